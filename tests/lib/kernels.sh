# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top and $cache come with common.sh
# The guest kernels. Each is a cache directory that holds
#   Image    the kernel
#   build    a tree to build modules against
#   modules  its own modules, if it has any

. "$top/tests/lib/debug-kernel.sh"
. "$top/tests/lib/releases.sh"

cross=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
build_packages=(make gcc-aarch64-linux-gnu kmod xz-utils libelf-dev)
kernel_source=$cache/linux-source-6.12
default_series=6.12
spare_series=6.1

# use_kernel 6.1|6.12|debug: sets $kernel to that directory, filled. It takes no other series.
use_kernel() {
	[[ $1 =~ ^(debug|[0-9]+\.[0-9]+)$ ]] || die "${1@Q} is not a kernel series, such as 6.12"
	need_packages "${build_packages[@]}"
	if [ "$1" = debug ]; then
		use_debug_kernel
	else
		need_stock_kernel "$1"
	fi
}

# For those to whom any stock kernel will do: sets $series, and $kernel as use_kernel does.
use_default_kernel() {
	need_packages "${build_packages[@]}"
	need_default_kernel
}

need_stock_kernel() {
	kernel=$cache/stock-$1
	once "$kernel" fetch_stock_kernel "$1"
}

# The cache remembers that the spare series stood in, so that the next run needs no network.
need_default_kernel() {
	local stood_in=$cache/stock-$spare_series/.stood-in

	series=$default_series
	if [ -e "$cache/stock-$series/.done" ] || [ ! -e "$stood_in" ]; then
		need_stock_kernel "$series" && return
	fi
	series=$spare_series
	need_stock_kernel "$series" || die "found no kernel to boot"
	touch "$stood_in"
	say "using Linux $series, as $default_series could not be fetched." \
		"To try again, run tools/vm with --kernel $default_series."
}

need_kernel_source() {
	once "$kernel_source" fetch_kernel_source
}

fetch_kernel_source() {
	local dir=$1 name=${kernel_source##*/} downloads=$1/downloads lack
	local -A listed

	say "fetching the kernel source"
	read_lists arm64
	download_first arm64 '' '' "$name" || die "cannot fetch the kernel source: $lack"
	unpack_downloads "$downloads/arm64" "$downloads"
	quietly tar -C "$dir" --strip-components=1 -xf "$downloads/usr/src/$name.tar.xz"
	rm -r "$downloads"
}

# fetch_stock_kernel SERIES DIR
fetch_stock_kernel() {
	local dir=$2 downloads=$2/downloads release modules

	download_release arm64 arm64 "$1" download_image
	unpack_downloads "$downloads/arm64" "$dir"
	link_headers "$dir"
	modules=$(find "$dir" -type d -path "*/lib/modules/$release")
	[[ -f $dir/boot/vmlinuz-$release && -d $modules ]] ||
		die "the packages of $release hold no kernel, or no modules"
	ln -s "boot/vmlinuz-$release" "$dir/Image" && ln -s "$modules" "$dir/modules"
}

# A signed image reaches the archive some hours after the unsigned one. QEMU boots either.
download_image() {
	download_first arm64 = "$version" "linux-image-$release" "linux-image-$release-unsigned"
}

# link_headers DIR: adds the host's tools to the headers of $release, and makes DIR/build.
link_headers() {
	local tree=$1/usr/src/linux-headers-$release

	[ ! -d "$downloads/$host_arch" ] || unpack_downloads "$downloads/$host_arch" "$1"
	quietly rmdir "$downloads"
	# The headers expect to be installed under /usr/src.
	quietly sed -i "s| /usr/src/| $1/usr/src/|" "$tree/Makefile"
	quietly ln -s "$tree" "$1/build"
}

# fetch_arm_headers DIR: for 32-bit arm, of the series that this Debian release came with.
fetch_arm_headers() {
	local dir=$1 downloads=$1/downloads series=6.12 release modpost

	! grep -qsx VERSION_CODENAME=bookworm /etc/os-release || series=6.1
	download_release armhf armmp "$series" download_kbuild armhf
	unpack_downloads "$downloads/armhf" "$dir"

	# The tools are the host's, but for modpost: a 64-bit one misreads 32-bit device tables.
	modpost=$(echo "$dir"/usr/lib/linux-kbuild-*/scripts/mod/modpost)
	quietly mv "$modpost.real-lsb-32" "$dir/modpost"
	link_headers "$dir"
	printf '#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf %q "$@"\n' "$dir/modpost" \
		>"$modpost"
}
