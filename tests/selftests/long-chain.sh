# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# 1000 AS1163 with all their LED class devices, through the virtual bus's own files.
# boards: as1163-1000 as1163-1000-pi
. ./checks.sh

put $chain/poll_interval_ms 0
put $bus/wire ""
# No value is 255, whose last half step the chip does not have.
awk 'BEGIN { srand(1); for (i = 0; i < 9000; i++) print int(rand() * 255) }' >/tmp/values
awk '{ printf "%02x", $1 }' /tmp/values | xxd -r -p >/tmp/frame

before=$(cat $bus/bus_time_ns)
dd if=/tmp/frame of=/dev/ledchain0 conv=fsync 2>/dev/null
took=$(($(cat $bus/bus_time_ns) - before))
expect "a random frame reads back from the light" \
	"$(cut -d' ' -f2- $bus/light | tr ' ' '\n' | md5sum)" \
	"$(awk '{ print $1 * 257 }' /tmp/values | md5sum)"

rate=$(head -n 1 $bus/wire | cut -d' ' -f1)
check "it takes at most 48.6 us a pixel, at 4.8 MHz" [ $((took * rate / 4800000)) -le 145800000 ]
expect "the wire's bytes account for that time" \
	"$(awk '{ ns += length($2) * 4e9 / $1 } END { print int(ns / 1000) }' $bus/wire)" \
	$((took / 1000))

put /sys/class/leds/ledchain0:rgb:indicator-2999/multi_intensity "2 4 6"
put /sys/class/leds/ledchain0:rgb:indicator-2999/brightness 255
settle
expect "the last pixel has its LED" "$(light 1000 | cut -d' ' -f7-)" "514 1028 1542"
expect "the model saw no violation" "$(cat $bus/violations)" ""
