# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# What a shell script can rely on, with any chip, on a stock kernel.
# boards: as1163-pi osp-mixed seddled as3820 aled1262 ind83080
# kernels: all
. ./checks.sh

values=$(cat $chain/num_values)
led=$(echo /sys/class/leds/ledchain0:*:indicator-0)
per_pixel=$((values / $(cat $chain/num_pixels)))
driver=$(readlink -f $chain/device/driver)
device=$(basename "$(readlink -f $chain/device)")

expect "the modules load by their aliases, and the chain starts dark" "$(lit_outputs)" 0
expect "the class lists the chain once" "$(ls /sys/class/ledchain)" ledchain0

put "$led/brightness" 255
settle
expect "brightness lights one pixel" "$(lit_outputs)" "$per_pixel"

put "$led/trigger" timer
check "a trigger turns the pixel off" eventually lit_outputs_are 0
check "a trigger turns the pixel on" eventually lit_outputs_are "$per_pixel"
put "$led/trigger" none

fill 377 >/dev/ledchain0
settle
expect "a frame lights everything" "$(lit_outputs)" "$values"
check "and its bus time is in debugfs" \
	grep -q '^updates: [1-9]' /sys/kernel/debug/ledchain/ledchain0/bus_time_ns

head -c "$values" /dev/urandom >/tmp/frame
dd if=/tmp/frame of=/dev/ledchain0 bs=7 conv=fsync 2>/dev/null
check "a frame reads back as it was written" cmp /tmp/frame /dev/ledchain0
expect "the wide device has two bytes a value" "$(wc -c </dev/ledchain0_16)" $((2 * values))

printf 12345 >/dev/ledchain0
check "an unfinished frame changes nothing" cmp /tmp/frame /dev/ledchain0
expect "it is counted" "$(cat $chain/statistics/partial_frames)" 1
expect "and the log gives the right size" "$(dmesg | grep -c "a frame has $values\$")" 1

head -c $((10 * values)) /dev/urandom >/tmp/burst
fill 0 >>/tmp/burst
cat /tmp/burst >/dev/ledchain0
check "the last frame of a burst lands, with no call after it" eventually lit_outputs_are 0

fill 200 >/dev/ledchain0
settle
inject power-cycle 1
check "a power-cycled node comes back unasked" eventually lit_outputs_are "$values"

put /sys/power/pm_test devices
put /sys/module/suspend/parameters/pm_test_delay 0
put /sys/power/state freeze
expect "the system suspends with the chain dark" "$(dmesg | grep -c ' 0 outputs lit at suspend')" 1
check "and resumes with it lit" eventually lit_outputs_are "$values"

exec 3>/dev/ledchain0
put "$driver/unbind" "$device"
expect "unbind leaves the chain dark" "$(lit_outputs)" 0
refused "an open descriptor finds the chain gone" "No such device" sh -c 'dd if=/tmp/frame >&3'
exec 3>&-
put "$driver/bind" "$device"
fill 377 >/dev/ledchain0
settle
expect "the chain works again after bind" "$(lit_outputs)" "$values"

module=$(basename "$(readlink -f "$driver/module")")
check "the driver unloads" rmmod "$module"
expect "and leaves the chain dark" "$(lit_outputs)" 0

expect "the model saw no violation" "$(cat $bus/violations)" ""
