# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# In the guest: every chain of models.txt lights all its outputs, and breaks no rule.
. ./checks.sh

has_chain() {
	grep -qx "$1" /sys/class/ledchain/*/label
}

lit_anywhere() {
	cut -d: -f2 /sys/kernel/debug/ledchain-sim/*/light | tr ' ' '\n' | grep -c '^[1-9]'
}

sed -n 's/.*label=//p' models.txt | while read -r label; do
	check "$label binds" eventually has_chain "$label"
	chain=$(dirname "$(grep -lx "$label" /sys/class/ledchain/*/label)")
	before=$(lit_anywhere)
	fill 377 | dd of="/dev/${chain##*/}" conv=fsync 2>/dev/null
	expect "$label lights its outputs" $(($(lit_anywhere) - before)) "${label##*-}"
done
expect "the models saw no violation" "$(cat /sys/kernel/debug/ledchain-sim/*/violations)" ""
