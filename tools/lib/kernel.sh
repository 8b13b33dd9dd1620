# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # $top, $path and $start come with common.sh
# Finds the kernel to build for, and runs its build system, kbuild.

# resolve FOLDER: sets $path to where its links lead, as that is the path that kbuild uses.
resolve() {
	cd -P "$1" || exit
	path=$PWD
	cd "$top" || exit
}

# Sets $kernel_source and $kernel_output, which differ if the kernel was built with O=,
# and $release.
find_kernel() {
	need_plain "the path of this folder" "$top" "Move the folder, or use \"make deb\"."

	absolute "${KDIR:-${KERNEL_SRC:-${KERNEL_PATH:-}}}" "$top"
	kernel_source=${path:-/lib/modules/${LEDCHAIN_KERNEL:-$(uname -r)}/build}
	absolute "${KBUILD_OUTPUT:-$kernel_source}" "$kernel_source"
	kernel_output=$path
	tools/check-headers "$kernel_source" "$kernel_output" || exit

	resolve "$kernel_source"
	kernel_source=$path
	need_plain "the kernel's path" "$kernel_source" "Move that folder."
	resolve "$kernel_output"
	kernel_output=$path
	need_plain "the kernel's path" "$kernel_output" "Move that folder."
	release=$(cut -d'"' -f2 "$kernel_output/include/generated/utsrelease.h")
}

# option NAME: the value of the kernel's CONFIG_NAME.
option() {
	sed -n "s/^CONFIG_$1=//p" "$kernel_output/include/config/auto.conf" | tr -d '"'
}

has_program() {
	command -v "$1" >/dev/null
}

need_program() {
	has_program "$1" ||
		fail "Linux $release was built with $1, which its modules need too. Install it."
}

# major_version OPTION: 14 for an option with the value 140006.
major_version() {
	number=$(option "$1")
	echo $((${number:-0} / 10000))
}

choose_clang() {
	suffix=-$(major_version CLANG_VERSION)
	has_program "clang$suffix" || suffix=
	need_program "clang$suffix"
	if [ -z "$(option LD_IS_LLD)" ]; then
		toolchain=CC=clang$suffix
	else
		has_program "ld.lld$suffix" || suffix=
		need_program "ld.lld$suffix"
		toolchain=LLVM=${suffix:-1}
	fi
	[ -z "$(option AS_IS_GNU)" ] || toolchain="$toolchain LLVM_IAS=0"
}

choose_gcc() {
	gcc=${CROSS_COMPILE:-}gcc
	major=$(major_version GCC_VERSION)
	# Debian's headers name their compiler themselves, in .kernelvariables.
	if [ ! -e "$kernel_output/.kernelvariables" ] && is_plain "$gcc" &&
		has_program "$gcc-$major" &&
		[ "$("$gcc" -dumpversion 2>/dev/null | cut -d. -f1)" != "$major" ]; then
		toolchain=CC=$gcc-$major
	fi
	if [ -n "$(option LD_IS_LLD)" ]; then
		need_program ld.lld
		toolchain="$toolchain LD=ld.lld"
	fi
}

# Sets $toolchain to the arguments that select the tools with which the kernel was built.
choose_toolchain() {
	toolchain=
	if [ -n "${LEDCHAIN_TOOLCHAIN_GIVEN:-}" ]; then
		return
	elif [ -n "$(option CC_IS_CLANG)" ]; then
		choose_clang
	else
		choose_gcc
	fi
}

# kbuild ARGUMENT...: MAKEFLAGS passes on all that the user gave to make. The paths among
# that are replaced here by checked ones.
kbuild() {
	choose_toolchain
	[ -z "${KBUILD_OUTPUT:-}" ] || set -- O="$kernel_output" "$@"
	# shellcheck disable=SC2086 # $toolchain is a list of plain words
	"${MAKE:-make}" -C "$kernel_source" M="$top" INSTALL_MOD_PATH= $toolchain "$@"
}
