#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# ledchain doctor, on fake Raspberry Pis with one thing wrong at a time.
set -u
. tests/lib/fake-root.sh

release=6.12.0+rpt-rpi-v8
spi=soc/spi@7e204000
uart=soc/serial@7e201000

config() {
	file boot/firmware/config.txt "$@"
}

model() {
	property . model "Raspberry Pi $1"
	property . compatible raspberrypi,board "brcm,$2"
}

# sound_pi BUS COMPATIBLE MODULE: a Pi 4 with a working chain, and nothing wrong.
sound_pi() {
	rm -rf "$root"
	model "4 Model B Rev 1.4" bcm2711
	config core_freq=500 core_freq_min=500
	file proc/sys/kernel/osrelease $release
	file lib/modules/$release/modules.dep updates/ledchain.ko.xz: "updates/ledchain-$3.ko.xz:"
	mkdir -p "$root/sys/module/ledchain_$3"
	property aliases serial0 /$uart
	property aliases uart0 /$uart
	property aliases uart3 /soc/serial@7e201600
	property "$1" status okay
	property "$1/led-controller@0" compatible "$2"
	property "$1/led-controller@0" reg 0
	fake_chain 0
	ln -s "$tree/$1/led-controller@0" "$root/sys/class/ledchain/ledchain0/device/of_node"
}

osp_pi() {
	sound_pi $spi ams,as1163 osp
}

spidev() {
	property "$spi/spidev@$1" compatible spidev
	property "$spi/spidev@$1" reg "$1"
	property "$spi/spidev@$1" status "$2"
}

# passes DESCRIPTION
passes() {
	expect "$1" "$(ledchain doctor | grep -v '^ok '; echo "${PIPESTATUS[0]}")" $'No problem found.\n0'
}

# finds DESCRIPTION CHECK WORDS: that problem alone, with those words in its fix.
finds() {
	local report status

	report=$(ledchain doctor --json)
	status=$?
	# shellcheck disable=SC2016 # the variable is jq's
	expect "$1" "$status $(jq -r --arg words "$3" '.problems, (.checks[] | select(.ok | not) |
		.check, (.fix | if contains($words) then $words else . end))' <<<"$report")" \
		"1 1"$'\n'"$2"$'\n'"$3"
}

check "builds without a warning" build_command

osp_pi
passes "a sound Pi passes"
config
finds "an unpinned Pi 4" core-clock "core_freq=500 and core_freq_min=500"
expect "the text has the fix too" "$(ledchain doctor | grep -A1 '^PROBLEM  core-clock' |
	grep -c 'fix: .* /boot/firmware/config.txt')" 1
for lines in core_freq_fixed=1 force_turbo=1 core_freq_min=500 "[pi4] core_freq_fixed=1" \
	"[pi5] arm_boost=1 [all] core_freq_fixed=1" "[pi3] [pi4] core_freq_fixed=1"; do
	config "${lines// /$'\r\n'}"
	passes "pinned by $lines"
done
for lines in "#core_freq_fixed=1" "core_freq_fixed=1 core_freq_fixed=0" core_freq=500 \
	"core_freq=550 core_freq_min=500" "[pi3] core_freq_fixed=1" "[cm4] core_freq_fixed=1" \
	"[none] [pi4] core_freq_fixed=1"; do
	config "${lines// /$'\n'}"
	finds "not pinned by $lines" core-clock core_freq_min
done
config "include extra.txt"
file boot/firmware/extra.txt "include config.txt" core_freq_fixed=1
passes "pinned in an included file, even with a loop"
config
model "5 Model B Rev 1.0" bcm2712
passes "a Pi 5 needs no pinning"
model "3 Model B Plus Rev 1.3" bcm2837
finds "an unpinned Pi 3" core-clock core_freq_min=400
rm -r "${root:?}/boot"
file boot/config.txt core_freq=250
passes "a Pi 3 held at its idle rate, in the older place"

osp_pi
spidev 0 disabled
spidev 1 disabled
passes "disabled spidev entries are harmless"
spidev 1 okay
finds "any spidev clashes with a chain without chip select" spidev "last SPI line"
spidev 1 disabled
property $spi/display@1 compatible ilitek,ili9341
finds "so does a display" bus "another bus"
sound_pi $spi ams,as3820 as3820
config
spidev 1 okay
passes "a chain with a chip select shares its bus, at any core clock"
spidev 0 okay
finds "but not its chip select" spidev "last SPI line"
osp_pi
property $spi compatible brcm,bcm2835-aux-spi
finds "SPI1 has no DMA" bus "to SPI0, the only"
property $spi compatible brcm,bcm2835-spi
finds "nor have SPI3 to SPI6 of a Pi 4" bus "to SPI0, the only"
property $spi dmas channels
passes "but SPI0 has"
sound_pi $spi ams,as3820 as3820
property $spi compatible brcm,bcm2835-spi
passes "the AS3820 needs none"
osp_pi
property $spi status disabled
finds "a disabled bus" bus "enable it"

sound_pi $uart indie,ind83080 ind83080
file proc/cmdline "console=tty0 console=ttyAMA3,115200 console=ttyS0 root=/dev/mmcblk0p2"
passes "consoles on other ports are harmless"
file proc/cmdline "console=tty1 console=ttyAMA0,115200"
finds "a console on the port" console "without console=ttyAMA0,115200"
file boot/firmware/cmdline.txt "console=serial0,115200 console=tty1"
finds "with its source" console "remove console=serial0,115200 from /boot/firmware/cmdline.txt"
config os_prefix=current/
finds "an os_prefix without a system is ignored" console "from /boot/firmware/cmdline.txt"
file boot/firmware/current/cmdline.txt "console=serial0,115200"
finds "else the source is below it" console "from /boot/firmware/current/cmdline.txt"
sound_pi $uart indie,ind83080 ind83080
property $uart/bluetooth compatible brcm,bcm43438-bt
finds "Bluetooth on the port" bus disable-bt
sound_pi $uart indie,ind83080 ind83080
property $uart compatible brcm,bcm2835-aux-uart
finds "the mini UART" bus uart0

osp_pi
rm -r "$root/sys/class"
finds "a driver that refused the chain" driver dmesg
rm -r "$root/sys/module"
finds "a module that is not loaded" module "modprobe ledchain-osp"
file lib/modules/$release/modules.dep kernel/other.ko:
finds "no module and no headers" module "apt install linux-headers-$release"
file lib/ld-linux-armhf.so.3
finds "a 32-bit system on a 64-bit kernel" module arm_64bit=0
file lib/modules/$release/build/Makefile
finds "headers, but no module" module "dkms autoinstall"
file var/lib/dkms/ledchain/1.2.3/build/make.log
finds "a build that failed" module "and /var/lib/dkms/ledchain/1.2.3/build/make.log tells"
for old in 5.10.103-v8+ 6.0.19; do
	file proc/sys/kernel/osrelease $old
	finds "Linux $old is too old" module "Linux 6.1 or later"
done
for recent in 6.1.0-rpi7-rpi-v7 6.18.0 10.0.0; do
	file proc/sys/kernel/osrelease $recent
	finds "Linux $recent is not" module "apt install linux-headers-$recent"
done

osp_pi
file lib/modules/$release/updates/dkms/ledchain.ko.xz
file usr/bin/ledchain
ln -s updates "$root/lib/modules/$release/build"
passes "one installation passes"
file lib/modules/$release/updates/ledchain/drivers/core/ledchain.ko
finds "two copies of the modules" copies "make uninstall"
file lib/modules/$release/modules.dep kernel/other.ko: updates/dkms/ledchain.ko.xz:
expect "both are named, and the one that is used" \
	"$(ledchain doctor | sed -n 's/^PROBLEM  copies: .* has //p')" \
	"updates/dkms/ledchain.ko.xz (which modprobe loads) and updates/ledchain/drivers/core/ledchain.ko"
rm -r "$root/lib/modules/$release/updates/ledchain"
file usr/local/bin/ledchain
finds "two copies of the command" copies "make uninstall"
ln -sf ../../bin/ledchain "$root/usr/local/bin/ledchain"
passes "a link to it is no copy"

osp_pi
rm -r "$root/sys/class" "$tree/soc"
finds "no overlay" overlay "dtoverlay=ledchain-as1163"
config dtoverlay=ledchain-as1136,length=8
finds "an overlay that does not exist" overlay "correct the name"
file boot/firmware/overlays/ledchain-as1136.dtbo
finds "an overlay that was not applied" overlay vclog

osp_pi
config core_freq_fixed=1 os_prefix=current/ "[tryboot]" os_prefix=new/ "[all]" \
	dtoverlay=ledchain-as1163
file boot/firmware/overlays/ledchain-as1163.dtbo
passes "os_prefix does not count for overlays without a README"
file boot/firmware/current/overlays/README
finds "with one, the shared folder is not read" overlay "firmware-overlays add"
mv "$root"/boot/firmware/{,current/}overlays/ledchain-as1163.dtbo
passes "but the one below os_prefix is"
config core_freq_fixed=1 overlay_prefix=my- dtoverlay=ledchain-as1163
finds "overlay_prefix moves them too" overlay "firmware-overlays add"
file boot/firmware/my-ledchain-as1163.dtbo
passes "and need not be a folder"

sound_pi ledchain-sim/spi ams,as1163 osp
config
property ledchain-sim compatible ledchain,sim-spi
mkdir "$root/sys/module/ledchain_sim"
passes "a virtual chain needs no pinned clock"
attributes sys/class/ledchain/ledchain0 faults="reset unreachable"
finds "a cut chain" chain "power and wiring"

# Each compatible that a driver has, and doctor does not know, would go unseen.
while IFS='"' read -r source compatible _; do
	sound_pi $spi "$compatible" "$(cut -d/ -f3 <<<"$source")"
	passes "knows $compatible and its module"
done < <(grep -r --include='*.c' '\.compatible = ' drivers/chips | grep -v return-port)
