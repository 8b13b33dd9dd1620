#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Follows Documentation/building.md on a small kernel: builds the drivers into it and as its
# modules, boots both, and then builds against it from outside as each build system does.
# shellcheck disable=SC2317 # "locked" and "check" call their functions by name
set -eu -o pipefail
shopt -s inherit_errexit

top=$PWD
. tests/lib/common.sh
. tests/lib/kernels.sh
. tests/lib/modules.sh
. tests/lib/guest.sh
. tests/lib/small-kernel.sh
. tests/lib/system.sh
. tests/guest/checks.sh

need_packages "${guest_packages[@]}"
need_busybox
use_small_kernel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
clone=$work/ledchain
unset MAKEFLAGS MAKELEVEL LEDCHAIN_CHIPS LEDCHAIN_VERSION
version=$(tools/version)

# Lines "OPTION MODULE", from the Kbuild files.
parts=$(sed -nE 's/^obj-\$\(CONFIG_(\w+)\)\s*\+= (ledchain\S*)\.o$/\1 \2/p' \
	drivers/*/Kbuild drivers/chips/*/Kbuild)
all_options=$(cut -d' ' -f1 <<<"$parts" | sort | xargs)
all_modules=$(cut -d' ' -f2 <<<"$parts" | sort | xargs)
read -ra chips < <(basename -a drivers/chips/*/ | xargs)
osp_modules="ledchain ledchain-i2c-link ledchain-osp ledchain-spi-stream ledchain-uart"

# example HEADING LANGUAGE: the code in that language, in that section of the page.
example() {
	awk -v heading="## $1" -v start="\`\`\`$2" '
		/^## / { section = $0 }
		/^```/ { inside = section == heading && $0 == start; next }
		inside' "$top/Documentation/building.md"
}

# succeeds DESCRIPTION COMMAND...: without a warning. A failure ends the test.
succeeds() {
	if "${@:2}" >"$work/output" 2>&1 </dev/null; then
		expect "$1" "$(grep -i 'warning' "$work/output")" ""
	else
		tail -n 40 "$work/output" | sed 's/^/# /'
		echo "not ok $1"
		exit 1
	fi
}

# follow HEADING BUILD: runs the section's commands, with BUILD as ~/linux-build.
follow() {
	local commands

	commands=$(example "$1" sh)
	[ -n "$commands" ] || return
	mkdir -p "$work/home"
	ln -sfn "$small/linux" "$work/home/linux"
	ln -sfn "$small/$2" "$work/home/linux-build"
	HOME=$work/home bash -ec "$commands"
}

# configuration SETTING...: the base configuration, with settings such as IIO=m.
configuration() {
	grep -vE "^(# )?CONFIG_($(IFS='|' && echo "${*%=*}"))[= ]" "$small/base.config"
	printf 'CONFIG_%s\n' "$@"
}

# options_in CONFIG VALUE: ours that have it.
options_in() {
	sed -n "s/^CONFIG_\(LEDCHAIN\w*\)=$2$/\1/p" "$1" | sort | xargs
}

# resolve SETTING...: what Kconfig makes of them, in $work/config.
resolve() {
	configuration "$@" >"$work/config"
	# The program that the build made, which is quicker than make.
	(cd "$small/built-in" && env srctree="$small/linux" KCONFIG_CONFIG="$work/config" \
		ARCH=arm64 SRCARCH=arm64 CC=aarch64-linux-gnu-gcc LD=aarch64-linux-gnu-ld \
		scripts/kconfig/conf -s --olddefconfig Kconfig)
}

modules_in() {
	find "$1" -name 'ledchain*.ko' -printf '%f\n' | sed 's/\.ko$//' | sort | xargs
}

# boot BUILD [MODULE...]: the guest prints its own results.
boot() {
	local build=$1 root=$work/$1-root
	local qemu=(qemu-system-aarch64 -M virt -cpu cortex-a72 -m 256 -nic none -no-reboot
		-display none -monitor none)

	shift
	mkdir -p "$root"/{bin,dev,proc,sys}
	cp "$(find "$cache/busybox" -path '*/bin/busybox' -type f -print -quit)" "$root/bin/"
	cp tests/guest/checks.sh "$root/"
	cp tests/guest/kernel-tree-init "$root/init"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"

	quietly "${qemu[@]}" -machine dumpdtb="$work/padded.dtb"
	dtc -q -I dtb -O dtb -o "$work/board.dtb" "$work/padded.dtb"
	# This model's time would otherwise stand still, and its outputs never change.
	sed '/manual-clock/d' tests/kunit/boards/five-chains.dtso |
		dtc -q -I dts -O dtb -o "$work/board.dtbo"
	quietly fdtoverlay -i "$work/board.dtb" -o "$work/board.dtb" "$work/board.dtbo"

	timeout 300 "${qemu[@]}" -kernel "$small/$build/arch/arm64/boot/Image" \
		-initrd "$work/initramfs" -dtb "$work/board.dtb" -serial "file:$work/log" \
		-append "console=ttyAMA0 panic=-1 kind=$build version=$version modules=\"$*\"" \
		</dev/null || true
	tr -d '\r' <"$work/log" | grep -aE '^(ok |not ok |# )' || true
	check "$build: the guest runs to its end" grep -q 'the guest has finished' "$work/log"
	expect "$build: the kernel does not complain" \
		"$(grep -aE -A5 'WARNING:|BUG|Oops|Kernel panic|Call trace:' "$work/log")" ""
}

build_in() {
	local others=("${chips[@]/#/LEDCHAIN_}" LEDCHAIN_SIM)

	[ -e "$small/built-in/vmlinux" ] ||
		say "building a small kernel; this happens once, and takes some minutes"
	# The page enables the core and the driver for OSP.
	others=("${others[@]^^}")
	configuration "${others[@]/%/=y}" | grep -v LEDCHAIN_OSP >"$small/built-in/.config"
	succeeds "the page's commands build the drivers into a kernel" \
		follow "In a kernel tree" built-in
	expect "with every part" "$(options_in "$small/built-in/.config" y)" "$all_options"
	expect "the shared source is as it was" \
		"$(grep -ril ledchain "$kernel_source/drivers/leds")" ""
	boot built-in
}

build_as_modules() {
	local options

	need_modular_build
	read -ra options <<<"$all_options"
	configuration "${options[@]/%/=m}" >"$small/modular/.config"
	small_make modular olddefconfig
	succeeds "they build there as modules" small_make modular Image modules
	small_make modular INSTALL_MOD_PATH="$work/modular-root" modules_install
	expect "and are installed with the kernel's" "$(modules_in "$work/modular-root")" "$all_modules"
	boot modular "${chips[@]/#/ledchain-}" ledchain-sim
}

# The options that a driver's module needs, by what it really imports.
options_needed_by() {
	local module

	for module in "$1" $(find "$work/modular-root" -name "$1.ko" -exec modinfo -F depends {} + |
		tr ,_ ' -'); do
		awk -v module="$module" '$2 == module { print $1 }' <<<"$parts"
	done | sort | xargs
}

check_kconfig() {
	local chip all=("${chips[@]/#/LEDCHAIN_}" LEDCHAIN_SIM LEDCHAIN)

	for chip in "${chips[@]}"; do
		resolve LEDCHAIN=y "LEDCHAIN_${chip^^}=y"
		expect "$chip alone selects just what it imports" "$(options_in "$work/config" y)" \
			"$(options_needed_by "ledchain-$chip")"
	done
	all=("${all[@]^^}")
	all=("${all[@]/%/=y}")
	resolve "${all[@]}" IIO=m BACKLIGHT_CLASS_DEVICE=m SERIAL_DEV_BUS=m
	expect "a driver is not built in if it uses a subsystem that is a module" \
		"$(options_in "$work/config" y)" "LEDCHAIN LEDCHAIN_ALED1262 LEDCHAIN_I2C_LINK"
	resolve "${all[@]}" HWMON=m
	expect "nor is the core" "$(options_in "$work/config" m)" "$all_options"
	resolve "${all[@]}" {IIO,BACKLIGHT_CLASS_DEVICE,HWMON,NVMEM,GPIOLIB,SPI_SLAVE}=n
	expect "every driver does without those subsystems" "$(options_in "$work/config" y)" \
		"$all_options"
	resolve "${all[@]}" {SPI,I2C,SERIAL_DEV_BUS}=n
	expect "but none without its bus" "$(options_in "$work/config" '[ym]')" "LEDCHAIN LEDCHAIN_SIM"
}

# The three builds from outside share their objects, but each links the modules again.
forget_modules() {
	find "$clone" \( -name '*.ko' -o -name Module.symvers -o -name modules.order \) -delete
}

cross_build() {
	local root=$work/home/rootfs modules=lib/modules/$release

	# A root file system has the lists that came with its kernel, and depmod reads them.
	mkdir -p "$root/$modules"
	cp "$work/modular-root/$modules"/modules.* "$root/$modules/"
	(cd "$clone" && succeeds "the page's cross build works" follow "Cross build" modular)
	expect "it installs the chosen driver, and no simulator" "$(modules_in "$root")" "$osp_modules"
	check "and the command, for arm64" \
		grep -q AArch64 <(aarch64-linux-gnu-readelf -h "$root/usr/local/bin/ledchain")
}

# The tasks do_compile and do_install of OpenEmbedded's module.bbclass.
yocto_tasks() (
	local tools=aarch64-linux-gnu- extra

	read -ra extra < <(example Yocto bitbake | sed -n 's/^EXTRA_OEMAKE += "\(.*\)"$/\1/p')
	export "${cross[@]}"
	set -- -C "$clone" -j"$(nproc)" KERNEL_SRC="$small/linux" "${extra[@]}" O="$small/modular" \
		CC=${tools}gcc LD=${tools}ld OBJCOPY=${tools}objcopy STRIP=${tools}strip \
		KBUILD_EXTRA_SYMBOLS=
	make "$@" KERNEL_PATH="$small/linux" KERNEL_VERSION="$release" AR=${tools}ar &&
		make "$@" DEPMOD=echo MODLIB="$work/yocto/lib/modules/$release" \
			INSTALL_FW_PATH="$work/yocto/lib/firmware" modules_install
)

yocto() {
	forget_modules
	succeeds "Yocto's make commands work" yocto_tasks
	expect "they install the recipe's modules" "$(modules_in "$work/yocto/lib/modules/$release")" \
		"$osp_modules"
	expect "and nothing else, which Yocto would refuse to package" \
		"$(find "$work/yocto" -type f ! -name '*.ko')" ""
	check "they leave the Module.symvers that Yocto installs" test -s "$clone/Module.symvers"
	check "the recipe has the licence's checksum" \
		grep -q "md5=$(md5sum <LICENSE | cut -d' ' -f1)\"" <(example Yocto bitbake)
}

# The build and install hooks of Buildroot's pkg-kernel-module.mk.
buildroot_hooks() {
	local options target

	read -ra options < <(example Buildroot make | sed -n 's/^LEDCHAIN_MODULE_MAKE_OPTS = //p')
	for target in modules modules_install; do
		make -C "$small/modular" -j"$(nproc)" "${cross[@]}" INSTALL_MOD_PATH="$work/buildroot" \
			DEPMOD=true "${options[@]}" PWD="$clone/." M="$clone/." $target || return
	done
}

buildroot() {
	local fixups

	forget_modules
	succeeds "Buildroot's make commands work" buildroot_hooks
	expect "they install the package's modules" "$(modules_in "$work/buildroot")" "$osp_modules"
	mapfile -t fixups < <(example Buildroot make | sed -n 's/.*ENABLE_OPT,CONFIG_\(\w*\))/\1=y/p')
	printf 'CONFIG_%s\n' "${fixups[@]}" >"$work/fixups"
	resolve "${fixups[@]}"
	expect "the kernel knows every option that the package enables" \
		"$(grep -vxFf "$work/config" "$work/fixups")" ""
}

run_all() {
	build_in
	build_as_modules
	check_kconfig

	release=$(<"$small/modular/include/config/kernel.release")
	clone_checkout "$clone"
	cross_build
	yocto
	buildroot
	refused "modules are refused for a kernel that has the drivers built in" \
		"has the drivers built in" small_make built-in M="$clone" modules
}

locked "${small##*/}" run_all
