# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# tools/vm itself, and what only shows once the guest has gone.

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# expect DESCRIPTION ACTUAL EXPECTED
expect() {
	[ "$2" = "$3" ] || printf '# expected: %s\n#      got: %s\nnot ' "$3" "$2"
	echo "ok $1"
}

cp dts-overlays/sim/as1163.dtso "$work/own.dtso"
output=$(tools/vm run --log "$work/log" "$work/own.dtso" - 2>/dev/null <<'END'
echo 255 >/sys/class/leds/ledchain0:rgb:indicator-0/brightness
sync /dev/ledchain0
head -n 1 /sys/kernel/debug/ledchain-sim/bus0/light
ls /sys/class/net
exit 7
END
)
expect "it exits with the script's status" $? 7
expect "it prints only the script's output, and the guest has no network" "$output" \
	$'1: 65534 65534 65534 0 0 0 0 0 0\nlo'
expect "power-off leaves the chain dark" "$(grep -c ' 0 outputs lit at shutdown' "$work/log")" 1

echo 'echo c >/proc/sysrq-trigger' | tools/vm run none - >/dev/null 2>&1
expect "a kernel crash fails the run" $? 125
echo 'sleep 1000' | tools/vm run --timeout 3 none - >/dev/null 2>&1
expect "so does a hang" $? 125
expect "an unknown board is named" "$(tools/vm run nothing - 2>&1 | grep -c "no board 'nothing'")" 1
