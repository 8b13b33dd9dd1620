# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# The ledchain command, on two chains of which one mixes RGB and single-colour pixels.
# boards: two-chains
. ./checks.sh

# The chains probe in either order.
shelf=$(dirname "$(grep -l 'top shelf' /sys/class/ledchain/*/label)")
name=$(basename "$shelf")
bus=$(dirname "$(grep -l '^3:' /sys/kernel/debug/ledchain-sim/*/light)")
plain_light=$(grep -L '^3:' /sys/kernel/debug/ledchain-sim/*/light)
dark='0 0 0 0 0 0 0 0 0'
# The AS1163 is never quite always on.
on=65534

shelf() {
	ledchain --chain 'top shelf' "$@"
}

# status_of COMMAND...
status_of() {
	"$@" >/tmp/output 2>&1
	echo $?
}

has() {
	grep -q -- "$2" "$1"
}

light_is() {
	[ "$(light "$1")" = "$2" ]
}

light_is_not() {
	! light_is "$@"
}

# row NODE: of the status table, with single spaces.
row() {
	shelf status | awk -v node="$1" '$1 == node { $1 = $1; print }'
}

expect "the mask tells RGB pixels from the rest" "$(cat "$shelf/rgb_pixel_mask")" 7c7
expect "list has a row a chain" "$(ledchain list | grep -c '^ledchain[01] ')" 2
expect "list gives the sizes" "$(shelf list | awk 'NR == 2 { print $2, $3, $5, $6, $7, $NF }')" \
	"top shelf 3 11 27 none"
expect "a number chooses a chain" "$(ledchain list -c "${name#ledchain}")" "$(shelf list)"
expect "a name chooses a chain" "$(ledchain list -c "$name")" "$(shelf list)"
expect "an unknown chain gives 3" "$(status_of ledchain list -c attic)" 3
expect "set does not guess among two chains" "$(status_of ledchain set red)" 2

shelf set red
expect "set lights red on RGB pixels" "$(light 1)" "$on 0 0 $on 0 0 $on 0 0"
expect "and all single-colour pixels" "$(light 2)" "$on $on $on $on 0 0 $on 0 0"
expect "and leaves the other chain dark" "$(cut -d: -f2 "$plain_light" | sort -u)" " $dark"
shelf set off
shelf set 00ffff 4,6-7,10-
expect "pixels count through a mixed node" "$(light 2)" "0 $on 0 0 $on $on 0 $on $on"
expect "and beyond it" "$(light 3)" "0 0 0 0 0 0 0 $on $on"
shelf set off
put "/sys/class/leds/$name:rgb:indicator-8/brightness" 255
shelf set blue 9
expect "pixels count as the LED class does" "$(light 3)" "$on $on $on 0 0 $on 0 0 0"

head -c 54 /dev/urandom >/tmp/frame
cat /tmp/frame >"/dev/${name}_16"
shelf set 1,2,50% 10
check "set keeps all 16 bits of other pixels" cmp -n 48 /tmp/frame "/dev/${name}_16"
expect "view reports the frame" "$(shelf view --json | grep -o '[^[]*]]}')" "257,514,32768]]}"
cat "/dev/${name}_16" >/tmp/frame
expect "a pixel past the end gives 2" "$(status_of shelf set red 0,11)" 2
check "and changes nothing" cmp /tmp/frame "/dev/${name}_16"

shelf set off
shelf set green 1
expect "view draws a cell a pixel" "$(shelf view | grep -o '48;2;[0-9;]*' | uniq -c | xargs)" \
	"1 48;2;0;0;0 1 48;2;0;255;0 9 48;2;0;0;0"
ledchain view -c "$name" --seconds 60 >/tmp/view &
eventually has /tmp/view '2;0;255;0m'
shelf set magenta 2
check "view follows the frame" eventually has /tmp/view '2;255;0;255m'
kill $!

shelf set off
shelf set blue 1
earlier=$(light 1)
ledchain test order -c "$name" --level 100 --step 400 --seconds 600 >/tmp/order &
check "test order shows red" eventually light_is 1 "$on 0 0 $on 0 0 $on 0 0"
check "and green" eventually light_is 1 "0 $on 0 0 $on 0 0 $on 0"
check "and blue" eventually light_is 1 "0 0 $on 0 0 $on 0 0 $on"
kill $!
wait $!
expect "and names them" "$(head -n 3 /tmp/order | xargs)" "red green blue"
expect "and puts the earlier frame back" "$(light 1)" "$earlier"

frames=$(cat "$shelf/statistics/frames")
expect "test walk names each pixel" "$(shelf test walk --step 1 | cut -d' ' -f2)" "$(seq 0 10)"
expect "in a frame of its own" $(($(cat "$shelf/statistics/frames") - frames)) 12
ledchain test walk -c "$name" --level 100 --step 60000 >/dev/null &
check "and lights that pixel alone" eventually light_is 1 "$on $on $on 0 0 0 0 0 0"
kill $!
wait $!

ledchain test rainbow -c "$name" &
eventually light_is_not 3 "$dark"
first=$(light 3)
check "test rainbow moves" eventually light_is_not 3 "$first"
expect "at a quarter of full duty" \
	"$(shelf view --json | awk -F'[][,]' '{ print $4 + $5 + $6 }')" 16384
kill $!
wait $!
expect "a signal puts the earlier frame back" "$?: $(light 1), $(light 3)" "0: $earlier, $dark"

expect "status gives 0 for a sound chain" "$(status_of shelf status)" 0
expect "a write-only chain has no readings" \
	"$(ledchain status -c plain | awk '$1 == 1 { print $4, $5 }')" "- unknown"
expect "nor can it be watched" "$(status_of ledchain watch -c plain)" 4
inject temp 3 65000
expect "status shows a node's temperature" "$(row 3)" "3 3 as1163 65.0 C none"

shelf set white
shelf watch --count 2 --seconds 60 >/tmp/watch &
inject open 2 4
check "watch tells of a fault" eventually has /tmp/watch "^..:..:.. $name node2: open(4)$"
expect "status shows it too" "$(row 2)" "2 2 as1163 25.0 C open(4)"
expect "and gives 1" "$(status_of shelf status)" 1
expect "as does doctor" "$(status_of ledchain doctor): $(grep PROBLEM /tmp/output)" \
	"1: PROBLEM  chain: $name reports open"
inject heal
wait $!
expect "watch tells of its end, and gives 1" "$?: $(sed -n '2s/^[^ ]* //p' /tmp/watch)" \
	"1: $name node2: none"
expect "status remembers it" "$(row 2)" "2 2 as1163 25.0 C none; earlier: open"
expect "a quiet watch gives 0" "$(status_of shelf watch --seconds 0.1): $(cat /tmp/output)" "0: "
expect "doctor finds a sound system sound" "$(status_of ledchain doctor)" 0

put "$shelf/poll_interval_ms" 0
inject bus-error 100
expect "a bus error gives 4" "$(status_of shelf set red)" 4
inject heal
put "$shelf/poll_interval_ms" 100
expect "the model saw no violation" "$(cat "$bus/violations")" ""

shelf set white
inject open 1 0
shelf watch --seconds 60 >/tmp/watch 2>&1 &
eventually has /tmp/watch 'node1: open'
put "$shelf/device/driver/unbind" "$(basename "$(readlink -f "$shelf/device")")"
wait $!
expect "watch ends with 3 when the chain goes" "$?" 3
ledchain doctor >/tmp/output
check "doctor misses that chain" has /tmp/output "^PROBLEM  driver: .*/ledchain-sim/spi/"
check "one chain needs no choosing" ledchain set red
