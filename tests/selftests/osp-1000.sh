# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# 1000 AS1163 that answer: what polling costs, and how soon it finds each fault.
# boards: osp-1000
. ./checks.sh

polled_since() {
	local now

	read -r now <$chain/statistics/polls
	[ "$now" -gt "$1" ]
}

# One poll at a time, each with the share of the default interval.
poll() {
	local before

	for _ in $(seq "$1"); do
		read -r before <$chain/statistics/polls
		put $chain/poll_interval_ms 500
		eventually polled_since "$before"
		put $chain/poll_interval_ms 0
	done
}

# found EVENT NODE WORD. faults_seen reads no chip, so only polling can have filled it.
found() {
	put $chain/clear_faults 1
	inject "$1" "$2"
	poll 2
	expect "$1 at node $2 is found within two polls" "$(cat "$chain/node$2/faults_seen")" "$3"
}

all_lit() {
	! grep -q ' 0' $bus/light
}

healed() {
	inject heal
	poll 2
	check "and is over within two polls of its end" eventually all_lit
	poll 1
}

# A sleeper has to be visited, and a poll has time for about one far node.
woken() {
	inject heal
	for _ in 1 2 3 4; do
		poll 2
		all_lit && break
	done
	check "and they wake within eight polls of its end" eventually all_lit
	poll 1
}

put $chain/poll_interval_ms 0
expect "discovery counts the chain" "$(cat $chain/num_nodes)" 1000
fill 100 >/dev/ledchain0
settle

polls=$(cat $chain/statistics/polls)
before=$(cat $bus/bus_time_ns)
put $chain/poll_interval_ms 500
eventually polled_since $((polls + 9))
put $chain/poll_interval_ms 0
share=$((($(cat $bus/bus_time_ns) - before) / ($(cat $chain/statistics/polls) - polls) / 500000))
echo "# polling takes $share per mille of the bus"
check "polling takes a tenth of the bus at most" [ $share -le 100 ]

for node in 1 500 1000; do
	found overtemp $node overtemp
	woken
	found power-cycle $node reset
	healed
	found cut $node unreachable
	expect "the last node that answers is named" "$(cat $chain/last_reachable_node)" $((node - 1))
	healed
done

found overtemp 300 overtemp
found overtemp 800 overtemp
woken

for node in $(seq 1000); do
	inject undervoltage "$node"
done
expect "a dip of the supply puts all to sleep" "$(lit_outputs)" 0
woken

inject open 999 7
usleep 10000
expect "reading a node finds an open LED at once" "$(cat $chain/node999/open_outputs)" 7
inject temp 777 65000
expect "one cast finds the hottest node" "$(cat $chain/temp_highest_millicelsius)" 65000
expect "the model saw no violation" "$(cat $bus/violations)" ""
