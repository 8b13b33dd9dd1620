#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make, make install and make clean in a fresh clone, for kernels that nothing else
# builds against. A build takes a minute or more, so each stands for several things:
#
#   here              32-bit arm, this release's own series, with all that is optional
#   here              arm64 6.12, with nothing that is optional
#   getting-started   the host's architecture, the newest headers, through DKMS
#   selftests, lint   arm64 6.1 and 6.12
set -eu -o pipefail
shopt -s inherit_errexit

top=$PWD
. tests/lib/common.sh
. tests/lib/kernels.sh
. tests/lib/system.sh
. tests/lib/mock-kernel.sh
. tests/guest/checks.sh

optional='IIO|HWMON|NVMEM|BACKLIGHT_CLASS_DEVICE|GPIOLIB|SPI_SLAVE'
optional_symbols='iio_|hwmon_|nvmem_|backlight_|gpiochip_|gpiod_|spi_(slave|target)_'

need_packages "${build_packages[@]}" gcc libc6-dev gcc-arm-linux-gnueabihf qemu-user \
	device-tree-compiler
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
clone=$work/clone
clone_checkout "$clone"
unset MAKEFLAGS LEDCHAIN_CHIPS

# copy_headers FROM TO: a copy whose configuration may be edited.
copy_headers() {
	local link

	cp -a "$1/." "$2"
	while read -r link; do
		ln -sfn "$(readlink -m "$1/$link")" "$2/$link"
	done < <(find "$2" -type l -printf '%P\n')
}

# switch_off HEADERS: the optional subsystems, and their symbols, so that modpost misses them.
switch_off() {
	sed -i -E "/^(#define )?CONFIG_($optional)(_\w+)?[= ]/d" \
		"$1/include/config/auto.conf" "$1/include/generated/autoconf.h"
	sed -i -E "/^\S+\s+\w*($optional_symbols)/d" "$1/Module.symvers"
}

# in_clone MAKE_ARG...: prints and logs what went wrong.
in_clone() {
	make -s -k -C "$clone" -j"$(nproc)" W=1 KCFLAGS=-g0 CONFIG_DEBUG_INFO_BTF_MODULES= "$@" 2>&1 |
		sed '/^Installed the modules/d; /^depmod: WARNING: could not open modules\./d' |
		tee >(cat >&2) || echo "(failed)"
}

imports() {
	find "$clone" -name '*.ko' -exec aarch64-linux-gnu-nm --undefined-only {} + |
		grep -oE "$optional_symbols" | sort -u | xargs
}

leftovers() {
	git -C "$clone" status --porcelain "$@"
}

# on_system MACHINE BITS MAKE_ARG...: make on a system that has no headers for its kernel.
on_system() {
	mkdir -p "$work/bin"
	# shellcheck disable=SC2016 # for the script
	printf '#!/bin/sh\n[ "$1" = -m ] && echo %s || echo 6.18.0+rpt-rpi-v8\n' "$1" >"$work/bin/uname"
	printf '#!/bin/sh\necho %s\n' "$2" >"$work/bin/getconf"
	chmod +x "$work"/bin/*
	PATH=$work/bin:$PATH make -s -C "$clone" "${@:3}"
}

all_modules=$(module_names)

refused "missing headers name their package" "apt install linux-headers-6.18.0+rpt-rpi-v8" \
	on_system aarch64 64
refused "a 32-bit system with a 64-bit kernel is told what to do" arm_64bit=0 on_system aarch64 32
refused "a wrong KDIR is named" "No kernel headers in $work/none" on_system x86_64 64 KDIR="$work/none"

once "$cache/headers-armhf" fetch_arm_headers
arm=(KDIR="$cache/headers-armhf/build" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
root="$work/my root: 100%"
mkdir -p "$root/boot/firmware/overlays"
expect "32-bit arm builds without a warning" "$(in_clone "${arm[@]}" all command)" ""
expect "with every module" "$(modules_in "$clone")" "$all_modules"
expect "and every optional subsystem" "$(imports)" \
	"backlight_ gpiochip_ gpiod_ hwmon_ iio_ nvmem_ spi_target_"
expect "each with the tree's version" \
	"$(find "$clone" -name '*.ko' -exec modinfo -F version {} + | uniq -c | xargs)" \
	"$(wc -w <<<"$all_modules") $("$clone/tools/version")"
expect "git ignores all that was built" "$(leftovers)" ""

# Debian's headers ask for signed modules, and have no key.
expect "make install works, and says one line about signatures" \
	"$(in_clone "${arm[@]}" DESTDIR="$root" install install-command 2>/dev/null | cut -d, -f1)" \
	"ledchain: The modules are not signed. That does no harm"
expect "it installs every module" "$(modules_in "$root")" "$all_modules"
check "where modprobe finds them by alias" \
	grep -q 'Cams,as1163 ledchain_osp$' "$root"/lib/modules/*/modules.alias
check "and the command, its manual, the udev rules and the overlays" stat --printf= \
	"$root"/usr/local/{bin/ledchain,share/man/man1/ledchain.1,lib/udev/rules.d/60-ledchain.rules} \
	"$root/boot/firmware/overlays/ledchain-virtual.dtbo"
in_clone "${arm[@]}" DESTDIR="$root" uninstall >/dev/null
expect "make uninstall removes them" "$(find "$root" -name '*ledchain*')" ""
expect "make clean leaves the clone as it came" "$(in_clone clean && leftovers --ignored)" ""

use_kernel 6.12
copy_headers "$kernel/build" "$work/bare"
switch_off "$work/bare"
expect "arm64 builds without IIO, hwmon, nvmem, backlight, gpiolib and SPI target" \
	"$(in_clone KDIR="$work/bare" "${cross[@]}" modules)" ""
expect "with every module" "$(modules_in "$clone")" "$all_modules"
expect "and no call into any of those" "$(imports)" ""
expect "make clean does so after that kernel too" "$(in_clone clean && leftovers --ignored)" ""
