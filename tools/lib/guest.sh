# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top, $cache, $kernel and $objects come from the others
# Lays out the guest's root file system.

# shellcheck disable=SC2034 # for the caller, who installs everything in one go
guest_packages=(qemu-system-arm cpio device-tree-compiler "${build_packages[@]}")

# The kernel's own modules that the guest is given, beside those that ours need.
guest_modules=(virtio_mmio virtio_console
	ledtrig-default-on ledtrig-heartbeat ledtrig-oneshot ledtrig-pattern ledtrig-timer
	at24 fixed i2c-dev lm75 tmp102)

fetch_busybox() {
	say "fetching busybox"
	unpack_packages arm64 "$1" busybox-static
}

# add_stock_module DIR NAME: and all that it depends on. A built-in one has no file.
add_stock_module() {
	local dir=$1 name=${2//-/_} file

	[ -d "$kernel/modules" ] && [ ! -e "$dir/$name.ko" ] || return 0
	file=$(find "$kernel/modules/" -name "${name//_/[-_]}.ko*" -print -quit)
	[ -n "$file" ] || return 0
	xz -dcf "$file" >"$dir/$name.ko"
	add_dependencies "$dir" "$dir/$name.ko"
}

add_dependencies() {
	local dir=$1 name

	shift
	for name in $(modinfo -F depends "$@" | tr , '\n' | grep -v ^ledchain | sort -u); do
		add_stock_module "$dir" "$name"
	done
}

add_modules() {
	local root=$1 release dir name

	release=$(cut -d'"' -f2 "$kernel/build/include/generated/utsrelease.h")
	dir=$root/lib/modules/$release
	mkdir -p "$dir"
	# Before 6.2, modules.order names the .ko; since then, the .o.
	sed 's/\.k\?o$/.ko/' "$objects/modules.order" | (cd "$objects" && xargs cp -t "$dir")
	aarch64-linux-gnu-strip --strip-debug "$dir"/*.ko
	add_dependencies "$dir" "$dir"/*.ko
	for name in "${guest_modules[@]}"; do
		add_stock_module "$dir" "$name"
	done
	touch "$dir"/modules.{order,builtin,builtin.modinfo}
	depmod -b "$root" "$release"
}

# make_root DIR
make_root() {
	local root=$1

	once "$cache/busybox" fetch_busybox
	mkdir -p "$root"/{bin,dev,etc,proc,root,sys,tmp}
	cp "$(find "$cache/busybox" -path '*/bin/busybox' -type f -print -quit)" "$root/bin/"
	cp "$top/tools/guest/init" "$root/"
	add_modules "$root"
}
