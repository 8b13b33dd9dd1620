# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top, $cache, $kernel and $objects come from the others
# Lays out the guest's root file system.

guest_libc=libc6-dev-arm64-cross
[ "$HOSTTYPE" != aarch64 ] || guest_libc=libc6-dev
# shellcheck disable=SC2034 # for the caller, who installs everything in one go
guest_packages=(qemu-system-arm cpio device-tree-compiler "$guest_libc" "${build_packages[@]}")

# The kernel's own modules that the guest is given, beside those that ours need.
guest_modules=(virtio_mmio virtio_console
	ledtrig-default-on ledtrig-heartbeat ledtrig-oneshot ledtrig-pattern ledtrig-timer
	at24 fixed i2c-dev lm75 tmp102)

need_busybox() {
	once "$cache/busybox" fetch_busybox
}

fetch_busybox() {
	say "fetching busybox"
	unpack_packages arm64 "$1" busybox-static
}

# Sets $command_dir to a directory with a static build of this checkout's command.
use_command() {
	command_dir=$cache/command/command-$(cat "$top"/tools/ledchain/{Makefile,*.[ch]} |
		sha1sum | cut -c1-12)
	once "$command_dir" build_command
}

build_command() {
	quietly make -C "$top/tools/ledchain" O="$1" CC=aarch64-linux-gnu-gcc \
		CFLAGS=-O1 LDFLAGS="-static -s"
}

# use_packages PACKAGE...: sets $package_tree to a directory in which they are unpacked.
use_packages() {
	package_tree=$cache/packages/packages-$(printf '%s\n' "$@" | sort -u | sha1sum | cut -c1-12)
	once "$package_tree" fetch_packages "$@"
}

# fetch_packages PACKAGE... DIR. No maintainer script runs.
fetch_packages() {
	local dir=${!#} wanted=("${@:1:$#-1}") plan all part
	# Half of what ffmpeg brings is for a graphics card, which the guest lacks.
	local useless='^(libllvm|libz3|libgl1-mesa-dri|mesa-libgallium|fonts-)'

	say "fetching ${wanted[*]} for the guest"
	update_lists arm64
	plan=$(private_apt arm64 apt-get install -s --no-install-recommends "${wanted[@]}") ||
		die "cannot resolve the packages ${wanted[*]}"
	mapfile -t all < <(awk '$1 == "Inst" { print $2 }' <<<"$plan" | grep -Ev "$useless")
	unpack_packages arm64 "$dir" "${all[@]}"
	# Debian 12's packages still have files outside /usr.
	for part in bin sbin lib; do
		if [ -d "$dir/$part" ] && [ ! -L "$dir/$part" ]; then
			cp -aln "$dir/$part" "$dir/usr/"
			rm -r "${dir:?}/$part"
		fi
	done
	# What update-alternatives would link.
	for part in "$dir"/usr/lib/*/{blas,lapack}/*.so.3; do
		[ ! -e "$part" ] || ln -sr "$part" "${part%/*/*}/"
	done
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

	need_busybox
	mkdir -p "$root"/{bin,dev,etc,proc,root,sys,tmp}
	cp "$(find "$cache/busybox" -path '*/bin/busybox' -type f -print -quit)" "$root/bin/"
	use_command
	cp "$command_dir/ledchain" "$root/bin/"
	cp "$top/tests/guest/init" "$root/"
	add_modules "$root"
}
