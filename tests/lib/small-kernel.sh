# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the variables come with common.sh and kernels.sh
# A kernel tree to add the drivers to. It stays in the cache, so that a later run compiles only
# those of our files that changed. Its folder holds
#   linux        the source, as hard links to the shared one: replace its files, never edit them
#   base.config  the configuration without our options
#   built-in     a build with O=, for drivers that are built in
#   modular      a copy of that build, for drivers that are modules

small_config=$top/tests/lib/small-kernel.config

# Sets $small to that folder.
use_small_kernel() {
	need_packages "${build_packages[@]}" gcc libc6-dev flex bison bc perl
	need_kernel_source
	small=$cache/small-$(grep ^CONFIG "$small_config" | cksum | cut -d' ' -f1)
	once "$small" configure_small_kernel
}

configure_small_kernel() {
	local dir=$1 refused

	cp -al "$kernel_source" "$dir/linux"
	cat "$dir"/linux/kernel/configs/tiny{-base,}.config "$small_config" >"$dir/wanted.config"
	quietly make -C "$dir/linux" O="$dir/built-in" "${cross[@]}" \
		KCONFIG_ALLCONFIG="$dir/wanted.config" allnoconfig
	refused=$(grep ^CONFIG "$small_config" | grep -vxFf "$dir/built-in/.config") &&
		die "the kernel's configuration refused: $refused"
	cp "$dir/built-in/.config" "$dir/base.config"
}

# small_make BUILD ARG...
small_make() {
	make -s -C "$small/linux" O="$small/$1" "${cross[@]}" -j"$(nproc)" "${@:2}"
}

# Starts the modular build from the objects of the other, which saves compiling the kernel twice.
need_modular_build() {
	[ ! -d "$small/modular" ] || return 0
	rm -rf "$small/modular.new"
	cp -a "$small/built-in" "$small/modular.new"
	mv "$small/modular.new" "$small/modular"
}
