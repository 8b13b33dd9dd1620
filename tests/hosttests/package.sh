#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The package in a fresh Debian system with several mock kernels: upgrades, a boot partition
# that is read-only, a second copy, and a build that fails. getting-started has the real build.
# shellcheck disable=SC2016 # what is in single quotes is for the shell in the chroot
set -eu -o pipefail
shopt -s inherit_errexit

top=$PWD
. tests/lib/common.sh
. tests/lib/system.sh
. tests/lib/mock-kernel.sh
. tests/guest/checks.sh

need_packages git kmod build-essential debhelper dh-dkms device-tree-compiler
work=$(mktemp -d)
trap 'as_root rm -rf --one-file-system "$work"' EXIT
unset MAKEFLAGS LEDCHAIN_CHIPS
checkout="$work/my leds"
read_only='sudo mount --bind -o ro /boot/firmware /boot/firmware &&'

# make_deb NAME: commits, and puts the package into the system. Prints its version.
make_deb() {
	commit_all "$checkout"
	DEB_BUILD_OPTIONS="noopt nostrip" quietly make -C "$checkout" deb O="$work/kept"
	as_root cp "$checkout"/build/*.deb "$system/home/pi/$1.deb"
	dpkg-deb --field "$checkout"/build/*.deb Version
}

# The running kernel is one of three with headers. Two others cannot have the modules.
set_up_system() {
	local release

	make_system "$work/system" dkms,build-essential,debhelper,dh-dkms,device-tree-compiler
	for release in "$system_kernel" 6.1.0-old 99.0.0-next 5.10.0; do
		mock_kernel "$work/modules/$release/build" "$release"
	done
	mkdir -p "$work/modules/6.6.0-bare/kernel"
	as_root rm -r "$system/usr/lib/modules"
	as_root cp -r "$work/modules" "$system/usr/lib/"
	as_root cp "$(command -v mount)" "$system/usr/bin/"
	copy_checkout "$checkout"
	in_system 'sudo mkdir -p /boot/firmware/current/overlays &&
		echo os_prefix=current/ | sudo tee /boot/firmware/config.txt >/dev/null'
}

# does DESCRIPTION COMMAND: it succeeds in the system. Its output is kept for "said".
does() {
	if in_system "$2" >"$work/output" 2>&1; then
		echo "ok $1"
	else
		tail -n 30 "$work/output" | sed 's/^/# /'
		echo "not ok $1"
	fi
}

# said DESCRIPTION WORDS
said() {
	check "$1" grep -qF "$2" "$work/output"
}

# Each kernel that has the package's core module, and its version.
installed() {
	local module

	for module in "$system"/usr/lib/modules/*/updates/dkms/ledchain.ko*; do
		[ -e "$module" ] || continue
		echo "$(basename "${module%/updates/*}") $(modinfo -F version "$module")"
	done | sort
}

everywhere() {
	printf "%s $1\n" "$system_kernel" 6.1.0-old 99.0.0-next | sort
}

count_overlays() {
	find "$system/boot" -name '*ledchain*' | wc -l
}

test_upgrade() {
	does "the package installs while the boot partition is read-only" \
		"$read_only sudo dpkg -i first.deb"
	said "and tells how to add the overlays" 'run "sudo /usr/lib/ledchain/firmware-overlays add"'
	expect "every kernel with headers has the modules" "$(installed)" "$(everywhere "$first")"
	said "a kernel without headers is named" "install linux-headers-6.6.0-bare"
	said "and one that is too old" "Linux 5.10.0 has no ledchain modules. It is older than 6.1"
	does "the advice works" 'sudo /usr/lib/ledchain/firmware-overlays add &&
		diff -r /usr/lib/ledchain/overlays /boot/firmware/current/overlays'

	does "apt upgrades to the next commit's package" 'sudo apt-get install ./second.deb'
	expect "and DKMS builds the modules again" "$(installed)" "$(everywhere "$second")"
	expect "the command has that version too" "$(in_system 'ledchain --version')" "ledchain $second"
	does "the package is removed while the partition is read-only" \
		"$read_only sudo dpkg --purge ledchain-dkms"
	said "and says what stays" "Our overlays stay in /boot/firmware/current/overlays/"
	expect "no kernel keeps a module" "$(installed)" ""
}

# make install gets the same version as the package, which DKMS would decline to replace.
test_second_copy() {
	as_root cp -r "$checkout" "$system/home/pi/ledchain"
	in_system "sudo rm -r ledchain/.git && echo $second | sudo tee ledchain/VERSION &&
		sudo make -C ledchain install CFLAGS=-O0" >/dev/null 2>&1
	does "the package installs after make install" 'sudo dpkg -i second.deb'
	said "and names the other copy" "another copy in /lib/modules/$system_kernel/updates/ledchain"
	does "make uninstall works then" 'sudo make -C ledchain uninstall'
	expect "and leaves the package's modules" "$(installed)" "$(everywhere "$second")"
	expect "and its overlays" "$(count_overlays)" "$(find dts-overlays -name '*-overlay.dts' | wc -l)"
	does "the package is removed" 'sudo dpkg --purge ledchain-dkms'
	expect "and DKMS brings no module back" "$(modules_in "$system/usr/lib/modules")" ""
	expect "and no overlay is left" "$(count_overlays)" 0
}

# The release of DKMS in the host's Debian. Debian 12's differs most from the system's.
use_hosts_dkms() {
	once "$cache/dkms" unpack_dkms
	as_root cp "$cache/dkms/usr/sbin/dkms" "$system/usr/sbin/"
	as_root cp "$cache/dkms/usr/lib/dkms/common.postinst" "$system/usr/lib/dkms/"
}

unpack_dkms() {
	unpack_packages "$(dpkg --print-architecture)" "$1" dkms
}

# The paths and the command are those of Documentation/installing.md.
test_failed_build() {
	local config=/lib/modules/99.0.0-next/build/include/config/auto.conf

	in_system "echo CONFIG_BROKEN=y | sudo tee -a $config" >/dev/null
	does "a build that fails ends the installation" '! sudo dpkg -i second.deb'
	does "its log is where the manual says" \
		'grep "kbuild: 99.0.0-next" /var/lib/dkms/ledchain/*/build/make.log'
	does "and the manual's command builds again" \
		"sudo sed -i /BROKEN/d $config && sudo dpkg --configure ledchain-dkms"
	expect "for every kernel from 6.1 on, with the host's release of DKMS too" \
		"$(installed)" "$(everywhere "$second")"
}

set_up_system
mkdir "$work/kept"
touch "$work/kept/ledchain"
first=$(make_deb first)
second=$(make_deb second)
expect "the package has the tree's version" "$second" "$("$checkout/tools/version")"
check "its build leaves the user's O alone" test -e "$work/kept/ledchain"
test_upgrade
test_second_copy
use_hosts_dkms
test_failed_build
