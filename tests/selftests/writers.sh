# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# Programs that write light: ffmpeg, and the ways of HyperHDR and OpenRGB.
# boards: as1163
# options: --packages ffmpeg --add Documentation/interface.md
. ./checks.sh

led=/sys/class/leds/ledchain0:rgb:indicator

# near DESCRIPTION ACTUAL EXPECTED: lists of duties, equal to within the chip's 14 bits.
near() {
	expect "$1" "$(echo "$2" | awk -v wanted="$3" '{
		split(wanted, duty)
		for (i = 1; i <= NF; i++)
			if ($i - duty[i] <= 4 && duty[i] - $i <= 4 && !$i == !duty[i])
				$i = duty[i]
		print
	}')" "$3"
}

# pixel NUMBER: its light.
pixel() {
	settle
	light $(($1 / 3 + 1)) | cut -d' ' -f$(($1 % 3 * 3 + 1))-$(($1 % 3 * 3 + 3))
}

all_light() {
	settle
	cut -d: -f2 $bus/light | xargs
}

# last_frame FILE BYTES: a raw video's last 72 values, as duties.
last_frame() {
	tail -c $((72 * $2)) "$1" | od -An -v -tu"$2" | xargs -n 72 |
		awk -v scale=$(($2 == 1 ? 257 : 1)) \
			'{ for (i = 1; i <= NF; i++) $i *= scale; print }'
}

statistic() {
	cat "$chain/statistics/$1"
}

# The same video goes to the chain and to a file.
play() {
	local format=$1 width=$2 device=$3 bytes=$4 frames

	frames=$(statistic frames)
	check "ffmpeg plays $format" ffmpeg -nostdin -v error -y \
		-f lavfi -i "testsrc=size=64x48:rate=10:duration=1,scale=$width:1,format=$format" \
		-f rawvideo "$device" -f rawvideo /tmp/video
	near "its last frame is the light" "$(all_light)" "$(last_frame /tmp/video "$bytes")"
	check "which is not dark" test "$(lit_outputs)" -gt 36
	expect "and all ten were shown" $(($(statistic frames) - frames)) 10
}

play rgb24 24 /dev/ledchain0 1
play rgb48le 24 /dev/ledchain0_16 2
play gray 72 /dev/ledchain0 1
# scene Y CB CR: four frames of one colour in YUV4MPEG form, from octal bytes. The frames
# are small, so that all scenes fit into a pipe that nobody reads.
scene() {
	local plane

	for _ in 1 2 3 4; do
		echo FRAME
		for plane; do
			head -c $((32 * 24)) /dev/zero | tr '\0' "\\$plane"
		done
	done
}

# shows_only OUTPUT: on every pixel, that output (0 to 2) is bright and the others are dark.
shows_only() {
	cut -d: -f2 $bus/light | xargs | awk -v lit="$1" '{
		for (i = 0; i < 72; i++)
			if (i % 3 == lit ? $(i + 1) < 60000 : $(i + 1) > 3000)
				exit 1
	}'
}

# The film is a pipe, and a scene goes into it only once the scene before has been seen.
# So ffmpeg cannot have reached the end, however slow or fast the machine is.
play_the_manuals_line() {
	local frames player

	ledchain set off
	frames=$(statistic frames)
	mkfifo film.mp4
	exec 3<>film.mp4
	sh -c "$(grep '^ffmpeg ' interface.md)" </dev/null >/tmp/ffmpeg.log 2>&1 3>&- &
	player=$!
	# Loading ffmpeg takes long on a busy machine. Its first output shows that it runs.
	until [ -s /tmp/ffmpeg.log ] || ! kill -0 $player; do
		usleep 50000
	done

	echo 'YUV4MPEG2 W32 H24 F25:1 C444' >&3
	scene 121 132 360 >&3
	check "the manual's line shows the red scene while the film plays" eventually shows_only 0
	scene 221 66 42 >&3
	check "then the green one" eventually shows_only 1
	scene 51 360 156 >&3
	check "then the blue one" eventually shows_only 2
	check "ffmpeg is still playing" kill -0 $player

	exec 3>&-
	check "it ends with the film" wait $player
	settle
	expect "and has shown all twelve frames" $(($(statistic frames) - frames)) 12
}

play_the_manuals_line
expect "no frame was left unfinished" "$(statistic partial_frames)" 0

# HyperHDR tries the device with one zero byte, and then opens it anew for each frame.
before=$(all_light)
printf '\0' >/dev/ledchain0
expect "HyperHDR's trial byte changes nothing" "$(all_light)" "$before"
frames=$(statistic frames)
for value in 1 2 3 4 5 6 7 10 20 40 100 200; do
	fill $value >/tmp/frame
	printf '\377' | dd of=/tmp/frame conv=notrunc 2>/dev/null
	dd if=/tmp/frame of=/dev/ledchain0 bs=72 2>/dev/null
done
near "nor does it shift the frames after it" "$(all_light)" "$(last_frame /tmp/frame 1)"
expect "each of which is shown" $(($(statistic frames) - frames)) 12
expect "only that byte was dropped" "$(statistic partial_frames)" 1

# OpenRGB keeps both files open, and writes brightness and then the colour.
ledchain set off
exec 3>$led-7/brightness 4>$led-7/multi_intensity
expect "OpenRGB finds the colours named" "$(cat $led-7/multi_index)" "red green blue"
printf 255 >&3
printf '255 128 0' >&4
near "and sets one" "$(pixel 7)" "65535 32896 0"
printf 255 >&3
printf '0 1 64' >&4
near "and another" "$(pixel 7)" "0 257 16448"
expect "on that pixel alone" "$(lit_outputs)" 2

expect "the model saw no violation" "$(cat $bus/violations)" ""
