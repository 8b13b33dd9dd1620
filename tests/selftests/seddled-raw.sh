# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# boards: seddled
# The raw-instruction file, with published instructions only.
. ./checks.sh

raw=/sys/kernel/debug/ledchain/ledchain0/raw_instruction
allow=/sys/module/ledchain_seddled/parameters/allow_raw_instructions

put $chain/poll_interval_ms 0
settle
put $bus/wire ''

expect "only root may open it" "$(stat -c '%a %u' $raw)" "600 0"
refused "it is off by default" "not permitted" put $raw "write 4 2 1280ff"
put $allow Y
for line in "" "write" "write 4 2" "write 4 2 0 0" "send 4 2 0" "write 4 2 xyz" "write 4 -2 0" \
	"write 4 2 0000000000000000000000000000000000000000000000"; do
	refused "'$line' is invalid" "Invalid argument" put $raw "$line"
done
for line in "write 14 2 0" "write 4 1000 0" "write 4 2 1000000"; do
	refused "'$line' is out of range" "out of range" put $raw "$line"
done
expect "nothing refused was sent" "$(cat $bus/wire)" ""

put $raw "write 4 0x1b  1280ff"
expect "a write reaches its LED" "$(light 27)" "4626 32896 65535"
expect "and no other" "$(lit_outputs)" 3
expect "a write has no replies" "$(cat $raw)" ""

inject raw-temp 26 365
put $raw "read 8 0 0"
expect "a read has a reply from each LED" "$(wc -l <$raw)" 27
expect "the last LED's comes first" "$(head -n 2 $raw | xargs)" "01b 153 01a 16d"

inject raw-temp 26 100
put $chain/poll_interval_ms 100
check "polling brings the frame back" eventually lit_outputs_are 0
expect "and leaves the replies alone" "$(sed -n 2p $raw)" "01a 16d"

# Waiting for the LEDs' timeout would put 0.5 s between two reads.
two_reads_are_quick() {
	local start end

	read -r start _ </proc/uptime
	put $raw "read 8 0 0"
	put $raw "read 8 0 0"
	read -r end _ </proc/uptime
	[ $((${end%.*}${end#*.} - ${start%.*}${start#*.})) -lt 45 ]
}

put $chain/poll_interval_ms 0
for led in $(seq 26); do
	inject corrupt "$led"
done
check "a reply from the last LED alone, as to PING, ends a read" eventually two_reads_are_quick
expect "and is the only line" "$(cat $raw)" "01b 153"

put $allow N
refused "it can be switched off again" "not permitted" put $raw "read 8 0 0"
expect "no violations" "$(cat $bus/violations)" ""
