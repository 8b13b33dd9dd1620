#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The demo: through a pipe, and on a terminal, where it leaves a shell.
set -u
. tests/guest/checks.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# after COMMAND: the line that follows a command in the output.
after() {
	grep -A1 -F -- "$1" "$work/output" | tail -n 1
}

# count PATTERN: in standard input.
count() {
	grep -o -- "$1" | wc -l
}

# Types once the demo is over, and holds the terminal open until it has closed.
typist() {
	local deadline=$((SECONDS + 900))

	until grep -qs 'Ctrl-D ends it' "$work/terminal" || [ -e "$work/closed" ]; do
		[ $SECONDS -lt $deadline ] || return
		sleep 0.2
	done
	# shellcheck disable=SC2016 # for the guest's shell
	printf '%s\n' 'echo "pixels=$(cat /sys/class/ledchain/ledchain0/num_pixels)"; exit'
	until [ -e "$work/closed" ]; do
		sleep 0.2
	done
}

make -s demo >"$work/output" 2>"$work/progress"
expect "exits 0 without a terminal" "$?" 0
check "shows progress" grep -q 'booting as1163' "$work/progress"
expect "echo lights one white pixel of 24" \
	"$(after 'echo 255' | count '255;255;255m●') $(after 'echo 255' | count ·)" "1 23"
expect "set lights half of them orange" "$(after 'set orange' | count ';255;12[78];0m●')" 12
check "the animation moves" \
	test "$(sed '1,/test rainbow/d' "$work/output" | grep ● | sort -u | wc -l)" -ge 2
expect "its picture has a circle for each pixel drawn" \
	"$(tests/demo-picture <"$work/output" | count '<circle')" "$(count '●\|·' <"$work/output")"

typist | {
	timeout 900 script -qfec "stty rows 30 cols 100; tools/demo osp-mixed" "$work/terminal" \
		>/dev/null
	echo $? >"$work/closed"
}
check "on a terminal it draws in place" grep -q $'\033\\[A' "$work/terminal"
check "finds the injected fault" grep -q 'node1: open(0)' "$work/terminal"
check "and leaves a shell" grep -q 'pixels=18' "$work/terminal"
expect "whose end is the demo's" "$(cat "$work/closed")" 0

refused "an unknown board gets the list" "osp-mixed" tools/demo as9999
