# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# All five drivers at once, under KASAN: system suspend and module unload, in use.
# boards: five-chains
# options: --debug
. ./checks.sh

drivers='ledchain_osp ledchain_seddled ledchain_as3820 ledchain_ind83080 ledchain_aled1262'
buses='ledchain_spi_stream ledchain_uart ledchain_i2c_link'
# The kernel hands "soak" over from its command line.
rounds=$((${soak:-0} ? 20 : 2))

lit_on_all_buses() {
	cut -d: -f2 /sys/kernel/debug/ledchain-sim/*/light | tr ' ' '\n' | grep -c '^[1-9]'
}

all_lit() {
	[ "$(lit_on_all_buses)" = 55 ]
}

set_triggers() {
	for led in /sys/class/leds/ledchain*:indicator-0; do
		put "$led/trigger" "$1"
	done
}

put /sys/power/pm_test devices
put /sys/module/suspend/parameters/pm_test_delay 0

for round in $(seq $rounds); do
	for chain in /sys/class/ledchain/*; do
		fill 300 >"/dev/${chain##*/}"
	done
	check "round $round: every chain lights" eventually all_lit

	set_triggers heartbeat
	put /sys/power/state freeze
	expect "round $round: all are dark in suspend" \
		"$(dmesg -c | grep -c ' 0 outputs lit at suspend')" 5
	set_triggers default-on
	check "round $round: and lit after it" eventually all_lit

	set_triggers heartbeat
	exec 3>/dev/ledchain0 4>/dev/ledchain1 5>/dev/ledchain2 6>/dev/ledchain3 7>/dev/ledchain4
	# shellcheck disable=SC2086 # lists of words
	check "round $round: the drivers unload" rmmod $drivers $buses
	expect "round $round: and leave all dark" "$(lit_on_all_buses)" 0
	refused "round $round: the class waits for its descriptors" "can't unload" rmmod ledchain
	exec 3>&- 4>&- 5>&- 6>&- 7>&-
	check "round $round: and then unloads" rmmod ledchain
	# shellcheck disable=SC2086 # a list of words
	modprobe -a $drivers
done

expect "no model saw a violation" "$(cat /sys/kernel/debug/ledchain-sim/*/violations)" ""
