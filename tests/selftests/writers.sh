# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# Programs that write light: ffmpeg, and the ways of HyperHDR and OpenRGB.
# boards: as1163
# options: --packages ffmpeg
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
		awk -v scale=$(($2 == 1 ? 257 : 1)) '{ for (i = 1; i <= NF; i++) $i *= scale; print }'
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
