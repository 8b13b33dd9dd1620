#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make, make install and make uninstall, for mock kernels and into mock systems.
set -u

top=$PWD
. tests/lib/common.sh
. tests/lib/mock-kernel.sh
. tests/guest/checks.sh

need_packages make gcc libc6-dev binutils git kmod device-tree-compiler
work=$(mktemp -d)
trap 'as_root rm -rf "$work"' EXIT
unset MAKEFLAGS LEDCHAIN_CHIPS
checkout=$work/checkout
root=$work/root
boot=$root/boot/firmware
kernel=$root/lib/modules/6.12.0
copy_checkout "$checkout"
mkdir "$work/bin"
PATH=$work/bin:$PATH

# run MAKE_ARG...: prints all that we say, without depmod's warnings about the mock system.
run() {
	make -s -C "$checkout" KDIR="$kernel/build" DESTDIR="$root" CFLAGS=-O0 "$@" 2>&1 |
		grep -vE '^(make|depmod: WARNING: could not open modules\.)'
	return "${PIPESTATUS[0]}"
}

# messages MAKE_ARG...: only the warnings and errors.
messages() {
	run "$@" | sed -n 's/^ledchain: //p'
}

# new_system [OPTION=VALUE...]: with one kernel, which has those options.
new_system() {
	rm -rf "$root"
	mock_kernel "$kernel/build" 6.12.0 "$@"
}

# put PATH LINE...
put() {
	mkdir -p "${1%/*}"
	printf '%s\n' "${@:2}" >"$1"
}

# program NAME LINE: a mock program, first in PATH.
program() {
	put "$work/bin/$1" '#!/bin/sh' "$2"
	chmod +x "$work/bin/$1"
}

# Every file of the system, apart from headers and depmod's lists.
files() {
	find "$root" -name build -prune -o -type f ! -name 'modules.*' -printf '%P\n' | sort | xargs
}

folders_with_overlays() {
	find "$root/boot" -name '*ledchain-virtual.dtbo' -printf '%P\n' |
		sed 's/ledchain-virtual.dtbo//' | sort | xargs
}

test_old_kernels() {
	local release

	for release in 4.19.0 5.10.0-33-amd64 6.0.19; do
		mock_kernel "$work/old" $release
		expect "Linux $release is refused in one line" "$(run modules KDIR="$work/old")" \
			"ledchain: The drivers need Linux 6.1 or later, and this is $release."
	done
	for release in 6.1.0 6.10.0 10.0.0; do
		mock_kernel "$work/old" $release
		expect "Linux $release is not" "$(run modules KDIR="$work/old")" "kbuild: $release"
	done
}

# tools_for DESCRIPTION EXPECTED [MAKE_ARG...]
tools_for() {
	expect "$1" "$(run modules "${@:3}")" "kbuild: 6.12.0$2"
}

test_compilers() {
	local clang=(CC_IS_CLANG=y CLANG_VERSION=990001)

	program clang true
	program ld.lld true
	new_system "${clang[@]}" LD_IS_LLD=y
	tools_for "a kernel from clang and lld gets LLVM" " LLVM=1"
	tools_for "unless the user names a compiler" " CC=mine" CC=mine
	tools_for "or a release of LLVM" " LLVM=-98" LLVM=-98
	program clang-99 true
	program ld.lld-99 true
	tools_for "the kernel's own release of it is preferred" " LLVM=-99"
	new_system "${clang[@]}" AS_IS_GNU=y
	tools_for "clang with binutils stays so" " CC=clang-99 LLVM_IAS=0"
	new_system GCC_VERSION=990100 LD_IS_LLD=y
	tools_for "and so does gcc with lld" " LD=ld.lld"
	new_system GCC_VERSION=990100
	program gcc-99 true
	tools_for "the kernel's own release of gcc is preferred" " CC=gcc-99"
	touch "$kernel/build/.kernelvariables"
	tools_for "but Debian's headers choose for themselves" ""
	rm "$work"/bin/*

	new_system "${clang[@]}"
	mkdir "$work/few"
	(cd "$work/few" && ln -s /usr/bin/{make,uname,id,stat,tr,cut,sed,grep} .)
	expect "a missing compiler is named" "$(PATH=$work/few run modules)" \
		"ledchain: Linux 6.12.0 was built with clang, which its modules need too. Install it."
}

# signing DESCRIPTION EXPECTED [MAKE_ARG...]
signing() {
	expect "$1" "$(run install-modules "${@:3}" | grep sign)" "$2"
}

test_signing() {
	local options=(MODULE_SIG=y MODULE_SIG_ALL=y MODULE_SIG_KEY=certs/key.pem)
	local unsigned="ledchain: The modules are not signed"
	local harmless="$unsigned. That does no harm, unless Linux 6.12.0 is started with Secure Boot."
	local refused="$unsigned, and Linux 6.12.0 will refuse them."

	refused+=' See "Signed modules" in installing.md.'
	new_system
	signing "a kernel that knows no signatures gets no word of them" ""
	new_system "${options[@]}"
	signing "without a key, nothing tries to sign" "$harmless"
	put "$root/sys/kernel/security/lockdown" '[none] integrity confidentiality'
	signing "a lockdown that is off changes nothing" "$harmless"
	put "$root/sys/kernel/security/lockdown" 'none [integrity] confidentiality'
	signing "with Secure Boot it matters" "$refused"
	new_system "${options[@]}" MODULE_SIG_FORCE=y
	signing "and for a kernel that always enforces signatures" "$refused"
	put "$work/key.pem" key
	signing "the user's key is used" "kbuild: signing" CONFIG_MODULE_SIG_KEY="$work/key.pem"
	put "$kernel/build/certs/key.pem" key
	signing "and so is the kernel's" "kbuild: signing"
}

test_other_kernels() {
	new_system
	mock_kernel "$root/lib/modules/6.13.0/build" 6.13.0
	mkdir -p "$root"/lib/modules/{6.14.0/kernel,5.10.0/kernel,6.2.0-removed}
	expect "make install names each other kernel" "$(messages install-modules)" \
		"Linux 5.10.0 has no ledchain modules. It is older than 6.1.
Linux 6.13.0 has no ledchain modules. To use it, run: sudo make install KDIR=/lib/modules/6.13.0/build
Linux 6.14.0 has no ledchain modules. It has no headers. To use it, install linux-headers-6.14.0."
	run install KDIR="$root/lib/modules/6.13.0/build" >/dev/null
	rm -r "$root"/lib/modules/*/build
	check "make uninstall needs no headers" eval 'run uninstall >/dev/null'
	expect "and clears every kernel" \
		"$(find "$root" -name '*ledchain*'; grep -rl ledchain "$root")" ""
}

# The first release put its files in these places, compressed as the kernel asked.
test_uninstall() {
	local chip name before

	new_system
	for name in "$kernel"/updates/{ledchain/drivers/core/notes,ledchain/ledchain-mine.ko} \
		"$root"/usr/local/{lib/ledchain/overlays/mine.dtbo,bin/ledchain-mine} \
		"$boot/overlays/ledchain-mine.dtbo"; do
		put "$name" "the user's"
	done
	before=$(files)
	for name in core/ledchain bus/ledchain-{i2c-link,spi-stream,uart} sim/ledchain-sim; do
		put "$kernel/updates/ledchain/drivers/$name.ko.xz"
	done
	for chip in aled1262 as3820 ind83080 osp seddled; do
		put "$kernel/updates/ledchain/drivers/chips/$chip/ledchain-$chip.ko.zst"
	done
	for name in {"$boot","$root/usr/local/lib/ledchain"}/overlays/ledchain-{aled1262,as1163}.dtbo \
		{"$boot","$root/usr/local/lib/ledchain"}/overlays/ledchain-{as3820,ind83080}.dtbo \
		{"$boot","$root/usr/local/lib/ledchain"}/overlays/ledchain-{seddled,virtual}.dtbo \
		"$root"/usr/local/{bin/ledchain,share/man/man1/ledchain.1} \
		"$root/usr/local/lib/udev/rules.d/60-ledchain.rules"; do
		put "$name"
	done
	run install-modules >/dev/null
	expect "make install replaces modules of another compression" \
		"$(modules_in "$kernel/updates/ledchain/drivers")" "$(module_names)"
	put "$kernel/updates/ledchain/drivers/core/ledchain.ko.gz"
	run uninstall >/dev/null
	expect "make uninstall removes the first release's files, and no others" "$(files)" "$before"
}

test_package_too() {
	new_system
	put "$root/usr/lib/ledchain/check-headers"
	put "$root/usr/bin/ledchain" package
	put "$root/usr/lib/ledchain/overlays/ledchain-virtual.dtbo" package
	put "$boot/overlays/ledchain-virtual.dtbo" package
	run modules >/dev/null
	install -D -t "$kernel/updates/dkms" "$checkout/drivers/core/ledchain.ko"
	messages install >"$work/said"
	check "make install names the package" grep -q 'package ledchain-dkms is installed' "$work/said"
	expect "and both copies, and which is loaded" "$(sed -n 's/.*more than once: //p' "$work/said")" \
		"updates/dkms/ledchain.ko updates/ledchain/drivers/core/ledchain.ko. modprobe loads $(
			grep -o '^[^:]*/ledchain\.ko' "$kernel/modules.dep")."
	refused "it does not overwrite the package" "belong to the package" run install PREFIX=/usr
	refused "nor remove it" "belong to the package" run uninstall PREFIX=/usr/
	run uninstall >/dev/null
	expect "make uninstall leaves the package whole" "$(modules_in "$kernel") $(
		cat "$root/usr/bin/ledchain" "$boot"/overlays/* | xargs)" "ledchain package package"
}

# overlays_go DESCRIPTION FOLDERS: where they are copied, and that they are removed again.
overlays_go() {
	expect "$1" "$(run install-overlays; folders_with_overlays; run uninstall
		find "$root" -name '*ledchain*')" "$2"
}

test_firmware() {
	new_system
	mkdir -p "$root/boot/overlays"
	overlays_go "an older Pi has its overlays in /boot" overlays/
	mkdir -p "$boot"/{current,new,old}/overlays
	put "$boot/config.txt" $'os_prefix=current/ \r' '#os_prefix=old/' 'include more.txt'
	put "$boot/more.txt" '[tryboot]' os_prefix=new/ os_prefix=absent/ 'include config.txt'
	overlays_go "each os_prefix gets them" "firmware/current/overlays/ firmware/new/overlays/"
	put "$boot/config.txt" overlay_prefix=my-
	overlays_go "overlay_prefix need not be a folder" firmware/my-
	put "$boot/config.txt" os_prefix=../
	expect "no prefix leads out of the partition" \
		"$(messages install-overlays | head -n 1; folders_with_overlays)" \
		"The overlays were not copied, because $boot has no folder for them."
	new_system
	put "$root/sys/firmware/devicetree/base/model" "Raspberry Pi 4 Model B"
	expect "a Pi without its boot partition is told so" "$(messages install-overlays | head -n 1)" \
		'The boot partition is not mounted. Run "sudo mount /boot/firmware".'
}

test_config_txt() {
	local overlay parameters

	new_system
	put "$boot/config.txt" dtparam=audio=on dtoverlay=other dtparam=speed=1 '[all]' \
		dtoverlay=ledchain-as1163,length=8 '# mine' dtparam=label=a,retain \
		$'dtparam=color=red,spi=on\r' dtparam=i2c_arm=on dtoverlay=other dtparam=speed=2 \
		'include more.txt'
	put "$boot/more.txt" ' dtoverlay=ledchain-virtual'
	run overlays
	for overlay in "$checkout"/build/overlays/*.dtbo; do
		parameters=$(fdtget -p "$overlay" /__overrides__ | paste -sd,)
		echo "dtparam=$parameters"
	done >>"$boot/more.txt"
	tools/firmware-overlays disable "$root"
	expect "our lines leave config.txt, and the others stay" "$(cat "$boot/config.txt")" \
		"$(printf '%s\n' dtparam=audio=on dtoverlay=other dtparam=speed=1 '[all]' '# mine' \
			$'dtparam=spi=on\r' dtparam=i2c_arm=on dtoverlay=other dtparam=speed=2 \
			'include more.txt')"
	expect "that holds for every parameter, and in an included file" "$(cat "$boot/more.txt")" ""
}

# As module.bbclass calls make: the kernel's source and its output are two folders.
test_yocto() {
	local source=$work/kernel-source image=$work/image
	local make=(make -s -C "$checkout" KERNEL_SRC="$source" O="$work/kernel-build"
		CC="cross-gcc -fuse-ld=bfd" LD=cross-ld.bfd)

	mock_kernel "$work/kernel-build" 6.6.0-yocto
	mkdir "$source"
	mv "$work/kernel-build/Makefile" "$source"
	run clean
	refused "modules_install does not build" "not built yet" "${make[@]}" modules_install \
		MODLIB="$image/usr/lib/modules/6.6.0-yocto"
	expect "Yocto's build works" "$("${make[@]}" KERNEL_PATH="$source" AR=cross-ar \
		KERNEL_VERSION=6.6.0-yocto 2>&1)" "kbuild: 6.6.0-yocto CC=cross-gcc -fuse-ld=bfd LD=cross-ld.bfd"
	expect "and makes nothing but modules" \
		"$(find "$checkout" "$work/kernel-build" -type f \( -name ledchain -o -name '*.dtbo' \))" ""
	expect "Yocto's installation works" "$("${make[@]}" -j2 DEPMOD=echo modules_install \
		MODLIB="$image/usr/lib/modules/6.6.0-yocto" INSTALL_FW_PATH="$image/usr/lib/firmware" \
		2>&1 >/dev/null; echo $?)" 0
	expect "it installs every module" "$(modules_in "$image/usr/lib/modules/6.6.0-yocto")" \
		"$(module_names)"
	expect "and no other file" "$(find "$image" -type f ! -name '*.ko')" ""
	refused "KERNEL_VERSION alone names an installed kernel" "/lib/modules/6.99.0/build" \
		make -s -C "$checkout" KERNEL_VERSION=6.99.0 modules
}

test_sudo() {
	local make=(as_root make -s -C "$checkout" KDIR="$kernel/build" DESTDIR="$work/by-root" CFLAGS=-O0)

	new_system
	run clean
	as_root chown -R 65534:65534 "$checkout"
	"${make[@]}" install >/dev/null 2>&1
	expect "sudo make install builds all" "$(modules_in "$checkout") $(
		find "$checkout" -type f -name ledchain -printf %f)" "$(module_names) ledchain"
	expect "and leaves no file of root's in the checkout" "$(find "$checkout" ! -user 65534)" ""
	"${make[@]}" command overlays O=out/command OVERLAY_BUILD="$work/outside"
	expect "nor in a folder that the user names there, and gives away nothing outside" \
		"$(find "$checkout" ! -user 65534; find "$work/outside" ! -user 0)" ""
	"${make[@]}" clean
	echo 'broken' | as_root tee -a "$checkout/dts-overlays/ledchain-virtual-overlay.dts" >/dev/null
	refused "a build as root may fail" "syntax error" "${make[@]}" overlays
	expect "and leaves none either" "$(find "$checkout" ! -user 65534)" ""
}

test_old_kernels
test_compilers
test_signing
test_other_kernels
test_uninstall
test_package_too
test_firmware
test_config_txt
test_yocto
test_sudo
