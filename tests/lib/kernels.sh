# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top and $cache come with common.sh
# The guest kernels. Each is a cache directory that holds
#   Image    the kernel
#   build    a tree to build modules against
#   modules  its own modules, if it has any

. "$top/tests/lib/debug-kernel.sh"

cross=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
build_packages=(make gcc-aarch64-linux-gnu kmod xz-utils libelf-dev)
kernel_source=$cache/linux-source-6.12

# use_kernel 6.1|6.12|debug: sets $kernel to that directory, filled.
use_kernel() {
	need_packages "${build_packages[@]}"
	if [ "$1" = debug ]; then
		use_debug_kernel
	else
		kernel=$cache/stock-$1
		once "$kernel" fetch_stock_kernel "$1"
	fi
}

need_kernel_source() {
	once "$kernel_source" fetch_kernel_source
}

fetch_kernel_source() {
	local dir=$1

	say "fetching the kernel source"
	unpack_packages arm64 "$dir" linux-source-6.12
	tar -C "$dir" --strip-components=1 -xf "$dir/usr/src/linux-source-6.12.tar.xz"
	rm -r "${dir:?}/usr/src" "${dir:?}/usr/share"
}

fetch_stock_kernel() {
	local series=$1 dir=$2 meta image release headers tree

	update_lists arm64
	# A release's own series has the plain name; a later one has its number.
	for meta in "linux-image-$series-arm64" linux-image-arm64; do
		image=$(dependency_of arm64 "$meta" "^linux-image-${series/./[.]}[.]") || true
		[ -n "$image" ] && break
	done
	[ -n "$image" ] || die "this Debian release has no Linux $series"
	release=${image#linux-image-}
	headers=linux-headers-$release

	say "fetching Debian's kernel $release and its headers"
	unpack_packages arm64 "$dir" "$image" "$headers" \
		"$(dependency_of arm64 "$headers" '^linux-headers-.*-common$')"
	unpack_packages "$(dpkg --print-architecture)" "$dir" \
		"$(dependency_of arm64 "$headers" '^linux-kbuild-')"

	# The headers expect to be installed under /usr/src.
	tree=$dir/usr/src/$headers
	sed -i "s| /usr/src/| $dir/usr/src/|" "$tree/Makefile"
	ln -s "$tree" "$dir/build"
	ln -s "boot/vmlinuz-$release" "$dir/Image"
	ln -s "$(find "$dir" -type d -path "*/lib/modules/$release")" "$dir/modules"
}
