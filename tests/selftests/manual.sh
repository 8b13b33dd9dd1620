# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# Runs the examples of Documentation/interface.md as they are written there.
# writers.sh runs the ffmpeg line.
# boards: osp-mixed
# options: --add Documentation/interface.md
. ./checks.sh

led=/sys/class/leds/ledchain0:rgb:indicator-3

# example HEADING: the lines of the code blocks under that heading.
example() {
	awk -v wanted="$1" '
		/^```/ { inside = !inside; next }
		!inside && sub(/^#+ /, "") { heading = $0 }
		inside && heading == wanted' interface.md
}

# run HEADING: stops at the first command that fails.
run() {
	sh -ec "$(example "$1")"
}

# transcript HEADING: runs the commands of a console example, and prints each before its output.
transcript() (
	example "$1" | sed -n 's/^\$ //p' | while read -r command; do
		echo "\$ $command"
		eval "$command"
	done
)

frames_exceed() {
	[ "$(cat $chain/statistics/frames)" -gt "$1" ]
}

open_outputs_are() {
	[ "$(cat $chain/node3/open_outputs)" = "$1" ]
}

expect "the page has no example that is not run" \
	"$(awk 'sub(/^#+ /, "") { heading = $0 } /^```./ { print heading }' interface.md | xargs)" \
	"Frames Video LEDs Triggers Faults One-time memory Tracing"

check "Tracing runs" run Tracing

check "Frames runs" run Frames
settle
expect "it shows one whole frame" \
	"$(cat $chain/statistics/frames $chain/statistics/partial_frames | xargs)" "1 0"
check "which lights the chain" test "$(lit_outputs)" -gt 0
check "and is traced" grep -q "ledchain_update_done: ledchain0" /sys/kernel/tracing/trace

ledchain set off
check "LEDs runs" run LEDs
settle
# Pixel 3 is on the first three outputs of node 2.
expect "it lights red and green of pixel 3, and nothing else" \
	"$(light 2 | awk '{ print int($1 / 257 + 0.5), int($2 / 257 + 0.5) }') $(lit_outputs)" \
	"255 64 2"

frames=$(cat $chain/statistics/frames)
check "Triggers runs" run Triggers
check "it sets the trigger" grep -q '\[heartbeat\]' $led/trigger
check "which keeps changing the light" eventually frames_exceed $((frames + 4))
put $led/trigger none

# The chip tests only outputs that are lit.
ledchain set white
for output in 0 4 5; do
	inject open 3 $output
done
eventually open_outputs_are 0,4-5
expect "Faults prints what the page shows" "$(transcript Faults)" "$(example Faults)"
inject heal

# This board has no fixture for a burn. Its driver says so only after all guards have passed.
bytes=$(head -c 19 /dev/zero | xxd -p)
export bytes
refused "One-time memory gets as far as the chip's driver" "not supported" run "One-time memory"

expect "the model saw no violation" "$(cat $bus/violations)" ""
