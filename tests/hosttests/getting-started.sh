#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Follows Documentation/raspberry-pi.md word for word, and checks the package on the way.
# What comes between "sudo reboot" and the removal runs under QEMU; the rest in a chroot.
# shellcheck disable=SC2016 # what is in single quotes is for the shell in the chroot
set -eu -o pipefail
shopt -s inherit_errexit

top=$PWD
. tests/lib/common.sh
. tests/lib/system.sh
. tests/lib/mock-kernel.sh
. tests/guest/checks.sh

need_packages device-tree-compiler kmod lintian python3
work=$(mktemp -d)
trap 'as_root rm -rf --one-file-system "$work"' EXIT

# Splits the page's commands, with their output, into the files install, use and remove.
split_page() {
	awk -v work="$work" -v part=install '
		/^## Remove/ { part = "remove" }
		/^```/ { inside = $0 == "```console"; next }
		$0 == "$ sudo reboot" { part = "use"; next }
		inside { print >(work "/" part) }' Documentation/raspberry-pi.md
}

commands_of() {
	sed -n 's/^\$ //p' "$work/$1"
}

# Everything but the package manager's records, passwd's backups and depmod's lists.
list_system() {
	as_root find "$system"/{boot,etc,opt,usr,var} \( -path '*/var/lib/dpkg' -o -path '*/var/log' \
		-o -path '*/var/lib/apt' -o -path '*/var/cache' \) -prune -o \
		! -name '*-' ! -name 'modules.*' -print | sort
}

# follow PART: stops the test at the first command that fails.
follow() {
	local command

	while read -r command; do
		[[ $command != *.deb ]] || list_system >"$work/before"
		if ! in_system "cd ledchain && $command" >"$work/output" 2>&1; then
			tail -n 40 "$work/output" "$system"/var/lib/dkms/*/*/build/make.log || true
			echo "not ok $command"
			exit 1
		fi
		echo "ok $command"
	done < <(commands_of "$1")
}

set_up_pi() {
	make_system "$work/system" "$(commands_of install |
		sed -n 's/.*apt install linux-headers-[^)]*) //p' | tr ' ' ,)"
	echo "# Linux $system_kernel"
	clone_checkout "$work/ledchain"
	as_root mv "$work/ledchain" "$system/home/pi/"
	in_system 'sudo chown -R pi: ledchain && sudo mkdir -p /boot/firmware/overlays &&
		sudo touch /boot/firmware/config.txt /boot/firmware/overlays/other.dtbo &&
		sudo depmod "$(uname -r)"'
}

names_in() {
	find "$@" -printf '%f\n' | sed 's/\..*//; s/-overlay$//' | sort | xargs
}

check_package() {
	local log=("$system"/var/lib/dkms/ledchain/*/"$system_kernel"/*/log/make.log)

	expect "lintian has nothing to say" \
		"$(lintian --allow-root --display-info "$system"/home/pi/ledchain/build/*.deb 2>&1)" ""
	expect "DKMS has installed every module" \
		"$(names_in "$system/usr/lib/modules/$system_kernel/updates" -type f)" \
		"$(module_names)"
	expect "with the package's version" \
		"$(modinfo -F version "$system/usr/lib/modules/$system_kernel"/updates/*/* | uniq)" \
		"$(dpkg-deb --field "$system"/home/pi/ledchain/build/*.deb Version)"
	expect "they build against the newest headers without a warning" \
		"$(grep -Ei '(warning|error):' "${log[@]}" 2>&1)" ""
	# Debian's x86 kernel has no SPI target mode, but the Pi's has.
	expect "and so does the code for SPI target mode" "$(in_system '
		make -s -C /lib/modules/$(uname -r)/build M=$PWD/ledchain CONFIG_SPI_SLAVE=y \
			LEDCHAIN_VERSION=1 KCFLAGS=-DCONFIG_SPI_SLAVE \
			drivers/chips/osp/return-port.o drivers/sim/spi-target.o' 2>&1 || echo "(failed)")" ""
	expect "the firmware has every overlay" \
		"$(names_in "$system/boot/firmware/overlays" -name 'ledchain*')" \
		"$(names_in dts-overlays -name '*-overlay.dts')"
	check "the command, its manual and the udev rules are there" in_system 'ledchain --help |
		grep -q doctor && test -s /usr/share/man/man1/ledchain.1.gz &&
		cmp ledchain/udev/60-ledchain.rules /usr/lib/udev/rules.d/60-ledchain.rules'
	check "the user is in the group" in_system 'id -nG pi | grep -qw ledchain'
}

# What depends on the moment: the counts of frames, and the temperatures.
steady() {
	sed -E 's/frames [0-9]+/frames N/; s/ +[0-9]+\.[0-9] C / T C /'
}

# The guest prints each command before it runs it, so its output reads like the page.
use_in_guest() {
	local command

	echo '/dts-v1/; / { };' | dtc -o "$work/base.dtb" -O dtb
	python3 -B tests/overlays/firmware.py "$work/base.dtb" "$system/boot/firmware/overlays" \
		"$system/boot/firmware/config.txt" >"$work/board.dtso"
	{
		echo 'sudo() { "$@"; }'
		commands_of use | while read -r command; do
			printf 'cat <<"END"\n$ %s\nEND\n%s\n' "$command" "$command"
		done
		# The page ends on a fault, for which "ledchain status" exits with 1.
		echo 'exit 0'
	} | tools/vm run "$work/board.dtso" - >"$work/transcript"
	check "after the reboot, every command prints what the page shows" \
		diff <(steady <"$work/use") <(steady <"$work/transcript")
}

split_page
set_up_pi
follow install
check_package
use_in_guest
in_system 'printf "dtparam=%s\n" retain audio=on | sudo tee -a /boot/firmware/config.txt' >/dev/null
follow remove
check "the removal leaves nothing, and takes nothing else" diff "$work/before" <(list_system)
expect "nor a word in the groups, the module lists or config.txt" "$(as_root grep -ls ledchain \
	"$system"/{etc/group,boot/firmware/config.txt,usr/lib/modules/*/modules.*})" ""
expect "nor the parameters of our overlay" "$(cat "$system/boot/firmware/config.txt")" \
	$'[all]\ndtparam=audio=on'
