# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# How a program hears of faults and updates: uevents and tracepoints.
# boards: osp-mixed
. ./checks.sh

tracing=/sys/kernel/tracing

logged() {
	grep -q "$2" "$1"
}

# shellcheck disable=SC2016 # uevent sets the variables
uevent sh -c 'echo "$ACTION $DEVNAME $FAULTS" >>/tmp/uevents' &
touch /tmp/uevents
listening() {
	put $chain/uevent change
	logged /tmp/uevents "^change ledchain0"
}
eventually listening
put $tracing/events/ledchain/enable 1

fill 200 >/dev/ledchain0
settle
check "an update is traced" logged $tracing/trace "ledchain_update: ledchain0 update=2 whole=0"
check "and so is its end" logged $tracing/trace "ledchain_update_done: ledchain0 update=2 error=0"

inject overtemp 3
check "a fault sends a uevent" eventually logged /tmp/uevents "^change ledchain0 overtemp$"
check "and is traced" logged $tracing/trace "ledchain_fault: ledchain0 node=3 before=0x0 now=0x4"
inject heal
check "so does its end" eventually logged /tmp/uevents "^change ledchain0 none$"
expect "it is remembered" "$(cat $chain/faults_seen $chain/node3/faults_seen | xargs)" \
	"overtemp overtemp"
