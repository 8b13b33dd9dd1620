# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the variables come with common.sh and kernels.sh
# The kernel that KUnit runs on, built from Debian's source.

use_debug_kernel() {
	kernel=$cache/debug-$(grep ^CONFIG "$top/tests/kunit/.kunitconfig" | cksum | cut -d' ' -f1)
	once "$kernel" build_debug_kernel
}

build_debug_kernel() {
	local dir=$1 config=$top/tests/kunit/.kunitconfig refused
	local make=(make -C "$kernel_source" O="$dir/build" "${cross[@]}" -j"$(nproc)")

	need_packages gcc libc6-dev flex bison bc perl
	need_kernel_source
	say "building the debug kernel; this happens once, and takes about 10 minutes on 2 cores"
	quietly "${make[@]}" KCONFIG_ALLCONFIG="$config" allnoconfig
	refused=$(grep ^CONFIG "$config" | grep -vxFf "$dir/build/.config") &&
		die "the kernel's configuration refused: $refused"
	quietly "${make[@]}" Image modules
	ln -s build/arch/arm64/boot/Image "$dir/Image"
}
