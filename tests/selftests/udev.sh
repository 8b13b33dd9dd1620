# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# The udev rules, under Debian's udev: what a member of the group may do, and others may not.
# boards: two-chains
# options: --packages udev --add udev/60-ledchain.rules:/run/udev/rules.d/60-ledchain.rules
. ./checks.sh

cat >/etc/passwd <<END
root:x:0:0::/root:/bin/sh
member:x:1000:1000::/tmp:/bin/sh
other:x:1001:1001::/tmp:/bin/sh
END
cat >/etc/group <<END
root:x:0:
ledchain:x:900:member
END

# as USER COMMAND
as() {
	su "$1" -c "$2"
}

find_shelf() {
	shelf=$(dirname "$(grep -l 'top shelf' /sys/class/ledchain/*/label)")
	name=$(basename "$shelf")
	led=/sys/class/leds/$name:rgb:indicator-0
	bus=$(dirname "$(grep -l '^3:' /sys/kernel/debug/ledchain-sim/*/light)")
}

links() {
	echo "$(readlink /dev/ledchain/top_shelf) $(readlink /dev/ledchain/top_shelf_16)"
}

shelf_lights() {
	sync "/dev/$name"
	lit_outputs
}

udev_listens() {
	udevadm control --ping 2>/dev/null
}

faults_are() {
	[ "$(cat "$shelf/faults")" = "$1" ]
}

find_shelf
refused "without udev, only root has the chain" "join the group ledchain" \
	as member "ledchain set -c $name red"

/usr/lib/systemd/systemd-udevd --daemon 2>/tmp/udev.log
check "udev starts" eventually udev_listens
udevadm trigger --action=add -s ledchain -s ledchain_16
udevadm settle
expect "udev finds no fault with the rules" "$( (cat /tmp/udev.log; dmesg) | grep 60-ledchain)" ""

expect "the label gives stable names" "$(links)" "../$name ../${name}_16"
expect "for each chain" "$(cd /dev/ledchain && echo *)" "plain plain_16 top_shelf top_shelf_16"
as member "head -c 27 /dev/zero | tr '\0' x >/dev/ledchain/top_shelf"
expect "a member writes a frame" "$(shelf_lights)" 27
as member "ledchain set -c 'top shelf' red 0-1"
expect "and a 16-bit one" "$(shelf_lights)" 23
ledchain set -c "$name" off
as member "echo 255 >$led/brightness; echo 255 0 9 >$led/multi_intensity"
expect "and sets an LED" "$(shelf_lights)" 2
check "and a trigger" as member "echo timer >$led/trigger"
udevadm settle
check "and the trigger's own attributes" as member "echo 100 >$led/delay_on"
put "$led/trigger" none
for attribute in clear_faults idle_timeout_ms poll_interval_ms; do
	check "and $attribute" as member "echo 0 >$shelf/$attribute"
done
put "$shelf/poll_interval_ms" 100

check "the chain has OTP attributes" test -e "$shelf/otp_password" -a -e "$shelf/node1/otp_burn"
expect "but the group has nothing else outside the LEDs" \
	"$(find "$shelf/" "$shelf/device/" -name leds -prune -o -group ledchain -print |
		sed 's|.*/||' | sort -u | xargs)" "clear_faults idle_timeout_ms poll_interval_ms"
refused "so a member cannot burn" "Permission denied" as member "echo 00 >$shelf/node1/otp_burn"
refused "another user cannot write a frame" "Permission denied" as other "echo >/dev/$name"
refused "nor set an LED" "Permission denied" as other "echo 1 >$led/brightness"
expect "and doctor tells them why" "$(as other 'ledchain doctor' | grep -c '^PROBLEM  access')" 2

ledchain set -c "$name" white
inject open 1 0
eventually faults_are open
udevadm settle
expect "a fault's event leaves the names" "$(links)" "../$name ../${name}_16"
inject heal

driver=$(readlink -f "$shelf/device/driver")
device=$(basename "$(readlink -f "$shelf/device")")
put "$driver/unbind" "$device"
udevadm settle
expect "they go with the chain" "$(cd /dev/ledchain && echo *)" "plain plain_16"
put "$driver/bind" "$device"
udevadm settle
find_shelf
expect "and return with it" "$(links)" "../$name ../${name}_16"
as member "echo 255 >/sys/class/leds/$name:rgb:indicator-10/brightness"
expect "as does the access, up to the last LED" "$(shelf_lights)" 3
