# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# On type B, RESET can leave the first node deaf, so the raw-telegram file refuses it.
# boards: osp-type-b
. ./checks.sh

telegram=/sys/kernel/debug/ledchain/ledchain0/telegram
put $chain/poll_interval_ms 0

put $bus/wire ""
refused "a broadcast RESET is refused" "not permitted" put $telegram "a0 00 00"
refused "so is one for the first node" "not permitted" put $telegram "a0 04 00"
expect "neither reached the wire" "$(cat $bus/wire)" ""
check "another telegram is sent" put $telegram "a0 00 0f"
expect "the model saw no violation" "$(cat $bus/violations)" ""
