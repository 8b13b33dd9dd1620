# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# The raw-telegram file. The bytes are from the vendor's log in aomw_topodump.ino.
# boards: osp-mixed
. ./checks.sh

telegram=/sys/kernel/debug/ledchain/ledchain0/telegram
put $chain/poll_interval_ms 0

put $telegram "A0 04 07 3A"
expect "a whole telegram is answered" "$(cat $telegram)" "a0 06 07 00 00 00 40 aa"
put $telegram a01007
expect "the CRC may be left off" "$(cat $telegram)" "a0 12 07 00 00 00 00 e0"
put $telegram "a0 00 05"
refused "a broadcast has no answer" "No data" cat $telegram

put $bus/wire ""
refused "a wrong CRC is refused" "Invalid argument" put $telegram "a0 04 07 3b"
refused "so is text" "Invalid argument" put $telegram "identify"
refused "BURN is refused" "not permitted" put $telegram "a0 04 14"
refused "also with a status request" "not permitted" put $telegram "a0 04 34"
refused "also as a broadcast" "not permitted" put $telegram "a0 00 14"
expect "none of these reached the wire" "$(cat $bus/wire)" ""
expect "the model saw no violation" "$(cat $bus/violations)" ""
