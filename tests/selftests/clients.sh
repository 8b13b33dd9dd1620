# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# Debian's brightnessctl, lm-sensors, libiio's tools, and i2c-tools on the bridge.
# boards: osp-mixed
# options: --packages brightnessctl,lm-sensors,libiio-utils,i2c-tools
. ./checks.sh

# between DESCRIPTION NUMBER LOW HIGH
between() {
	expect "$1" "$(awk "BEGIN { print ($2 + 0 >= $3 && $2 + 0 <= $4) ? \"in range\" : \"$2\" }")" \
		"in range"
}

# sensor NODE FEATURE
sensor() {
	sensors -u | sed -n "/^node$1:/,/^node/s/^ *temp$1_$2: //p"
}

alarm_is_on() {
	[ "$(sensor "$1" crit_alarm)" = 1.000 ]
}

led=ledchain0:rgb:indicator-4
expect "brightnessctl lists every pixel" "$(brightnessctl -ml -c leds | grep -c ^ledchain0:)" 18
brightnessctl -q -d $led set 20%
settle
between "sets one" "$(light 2 | cut -d' ' -f4)" 13103 13111
expect "and no other" "$(lit_outputs)" 3
brightnessctl -q -d $led set +51
expect "and steps from what it reads" "$(brightnessctl -d $led get)" 102

inject temp 2 65000
inject temp 4 -10000
expect "sensors lists each node" "$(sensors | grep -o '^node[0-9]*' | xargs)" \
	"$(seq 9 | sed s/^/node/ | xargs)"
between "reads an AS1163" "$(sensor 2 input)" 64 66
between "and an E3731i below zero" "$(sensor 4 input)" -11 -9
cat >/tmp/sensors.conf <<END
chip "*-*"
	set temp2_crit_hyst 50
	set temp2_crit 60
END
check "sets a limit" sensors -c /tmp/sensors.conf -s
between "reads it back" "$(sensor 2 crit)" 59 61
check "and sees the alarm" eventually alarm_is_on 2
inject heal

iio_info >/tmp/iio 2>&1
expect "iio_info finds an ADC on each AS1163" "$(grep -c 'iio:device[0-9]*: as1163' /tmp/iio)" 5
device=$(basename "$(echo $chain/node1/iio:device*)")
iio() {
	iio_attr -u local: -c "$device" "$@"
}

ledchain set white
inject vf 1 0 2400
between "iio_attr reads an LED's forward voltage" \
	"($(iio voltage0 raw) + $(iio voltage0 offset)) * $(iio voltage0 scale)" 2350 2450

# Busybox has these too, and its shell would prefer them.
i2c=/usr/sbin/i2c
number=$(${i2c}detect -l | sed -n 's/^i2c-\([0-9]*\).*ledchain0-node5.*/\1/p')
check "i2cdetect lists the bridge" test -n "$number"
expect "and what it can do, which is no scan" \
	"$(${i2c}detect -F "$number" | sed -n 's/  *yes$//p' | tr '\n' ,)" \
	"I2C,SMBus Write Byte,SMBus Read Byte,SMBus Write Word,SMBus Read Word,"
refused "the EEPROM is in the kernel's hands" busy ${i2c}get -y "$number" 0x50 0
put /sys/bus/i2c/drivers/at24/unbind "$number-0050"

reads() {
	[ "$(${i2c}get -y "$number" 0x50 "$1" 2>&1)" = "$2" ]
}

check "i2cset writes a byte" ${i2c}set -y "$number" 0x50 0x10 0xa5
check "which i2cget reads" eventually reads 0x10 0xa5
check "i2ctransfer writes two" ${i2c}transfer -y "$number" w3@0x50 0x12 0x34 0x56
eventually reads 0x12 0x34
expect "and reads them" "$(${i2c}transfer -y "$number" w1@0x50 0x12 r2)" "0x34 0x56"
expect "i2cdump shows them all" \
	"$(${i2c}dump -y -r 0x10-0x13 "$number" 0x50 b | awk '/^10:/ { print $2, $4, $5 }')" "a5 34 56"
refused "an absent target is an error" "Read failed" ${i2c}get -y "$number" 0x51 0

expect "the model saw no violation" "$(cat $bus/violations)" ""
