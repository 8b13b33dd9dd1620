#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fetching kernels from a mock archive, in the states that Debian's goes through at an update.
# shellcheck disable=SC2016 # what is in single quotes is for the shell that "fetch" starts
set -u -o pipefail

top=$PWD
. tests/lib/common.sh
. tests/lib/releases.sh
. tests/guest/checks.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
. tests/lib/mock-archive.sh
use_mock_archive
export LEDCHAIN_CACHE=$work/cache

# fetch COMMANDS: runs them as a script of ours would, and keeps the messages in $work/said.
fetch() {
	top=$top bash -eu -o pipefail -O inherit_errexit -c '
		for library in common kernels guest system; do
			. "$top/tests/lib/$library.sh"
		done
		'"$1" 2>"$work/said" || echo "status $?"
}

# image SERIES: the package that the kernel came from.
image() {
	fetch "need_stock_kernel $1"' && cut -d" " -f1 "$kernel/Image"'
}

default_series() {
	fetch 'need_default_kernel && echo "$series ${kernel##*/}"'
}

# said DESCRIPTION TEXT: the last fetch said so.
said() {
	expect "$1" "$(grep -oF -m1 -- "$2" "$work/said" || cat "$work/said")" "$2"
}

cached() {
	find "$LEDCHAIN_CACHE" -mindepth 1 -maxdepth 1 ! -name apt ! -name locks ! -name '.*' \
		-printf '%f\n' | sort | xargs
}

# start [PATTERN...]: an empty cache, and an archive that lists all but those packages.
start() {
	rm -rf "$LEDCHAIN_CACHE"
	find "$archive/pool" -name '*.gone' -exec sh -c 'mv "$1" "${1%.gone}"' sh {} \;
	publish "$@"
}

# lose PATTERN: the files go, and the lists still name them.
lose() {
	find "$archive/pool" -name "$1.deb" -exec mv {} {}.gone \;
}

# offline COMMAND...: any call of apt fails, and is written to $work/apt-calls.
offline() {
	PATH=$work/offline:$PATH "$@"
}

# Runs the real demo up to the point where it starts tools/vm, whose arguments it prints.
demo() {
	PATH=$work/installed:$PATH "$work/checkout/tests/demo" 2>"$work/said" </dev/null |
		grep -o -- '--kernel [0-9.]*' || echo "status ${PIPESTATUS[0]}"
}

script() {
	mkdir -p "${1%/*}"
	printf '#!/bin/sh\n%s\n' "$2" >"$1"
	chmod +x "$1"
}

script "$work/offline/apt-get" "echo \"\$*\" >>$work/apt-calls; exit 100"
cp "$work/offline/apt-get" "$work/offline/apt-cache"
script "$work/installed/dpkg-query" 'shift 3; printf "installed %s\n" "$@"'
script "$work/checkout/tools/vm" 'echo "$*"'
mkdir "$work/checkout/tests"
cp tests/demo "$work/checkout/tests/"
ln -s "$top/tests/lib" "$work/checkout/tests/"
ln -s "$top/drivers" "$top/dts-overlays" "$work/checkout/"

# As text, 99 would come after 122, and 9 after 10.
new=6.12.122+deb12 old=6.12.99+deb12
mock_release $new 6.12.122-1~deb12u1 linux-kbuild-$new
mock_release $old 6.12.99-1~deb12u1 linux-kbuild-$old
mock_release 6.1.0-10 6.1.100-1 linux-kbuild-6.1 '>='
mock_release 6.1.0-9 6.1.90-1 linux-kbuild-6.1 '>='
mock_headers 6.12.130+deb12 6.12.130-1 arm64 cloud-arm64 linux-kbuild-$new
# The meta-packages name a release of which only the signed image is left.
mock_package linux-image-6.12.121+deb12-arm64 6.12.121-1 arm64 '' boot/vmlinuz-6.12.121+deb12-arm64
for part in image headers; do
	mock_package linux-$part-6.12-arm64 6.12.121-1 arm64 "linux-$part-6.12.121+deb12-arm64"
done
for version in 6.12.122-1 6.12.99-1; do
	mock_package linux-source-6.12 $version all '' usr/src/linux-source-6.12.tar.xz
done
mock_package busybox-static 1 arm64 '' bin/busybox

start
expect "the newest release is taken, whatever the meta-packages say" "$(image 6.12)" \
	linux-image-$new-arm64
expect "its headers find their common part" \
	"$(cat "$(cut -d' ' -f2 "$LEDCHAIN_CACHE/stock-6.12/build/Makefile")")" \
	"linux-headers-$new-common 6.12.122-1~deb12u1 all"
expect "its kbuild is the host's" \
	"$(cat "$LEDCHAIN_CACHE"/stock-6.12/usr/lib/*/scripts/mod/modpost)" \
	"linux-kbuild-$new 6.12.122-1~deb12u1 $host_arch"
expect "6.1 is not taken for the start of 6.12" "$(image 6.1)" linux-image-6.1.0-10-arm64
expect "the demo takes 6.12" "$(demo)" "--kernel 6.12"
expect "the source is the newest" "$(fetch 'need_kernel_source; cat "$kernel_source/Makefile"')" \
	"linux-source-6.12 6.12.122-1 all"
expect "a filled cache works offline" \
	"$(offline demo; offline image 6.1; offline fetch need_kernel_source)" \
	$'--kernel 6.12\nlinux-image-6.1.0-10-arm64'
check "without a call of apt" test ! -e "$work/apt-calls"

start "linux-image-$new-arm64_*"
expect "an unsigned image will do" "$(image 6.12)" linux-image-$new-arm64-unsigned
start
lose "linux-image-$new-arm64_*"
expect "also where the signed one is listed but gone" "$(image 6.12)" \
	linux-image-$new-arm64-unsigned

for package in linux-image-$new-arm64 linux-headers-$new-{arm64,common} linux-kbuild-$new; do
	start "$package*"
	expect "without $package in the lists, the release before is taken" "$(image 6.12)" \
		linux-image-$old-arm64
	start
	lose "$package*"
	expect "and so it is if only the file is gone" "$(image 6.12)" linux-image-$old-arm64
	said "which is said" "passing over $new-arm64: $package"
	expect "nothing of the newer release stays" \
		"$(find "$LEDCHAIN_CACHE/stock-6.12" -name '*6.12.122*')" ""
done

start 'linux-kbuild-6.1_6.1.100*'
expect "a kbuild that is older than the headers ask for does not count" "$(image 6.1)" \
	linux-image-6.1.0-9-arm64

start 'linux-kbuild-6.12*'
expect "a test that needs a series with no complete release fails" "$(image 6.12)" "status 125"
said "and says what is missing" "the archive lists no linux-kbuild-$old for $host_arch"
expect "it leaves nothing in the cache" "$(cached)" ""
expect "the demo takes another series" "$(demo)" "--kernel 6.1"
said "and says so" "using Linux 6.1, as 6.12 could not be fetched"
expect "it does so offline too" "$(offline demo)" "--kernel 6.1"
said "and says so again" "using Linux 6.1"
check "without a call of apt" test ! -e "$work/apt-calls"
publish
expect "once the archive is whole, the series is fetched at the next try" "$(image 6.12)" \
	linux-image-$new-arm64
expect "and is the default again" "$(default_series)" "6.12 stock-6.12"

start
image 6.1 >/dev/null
expect "offline, the default is the series that the cache has" "$(offline default_series)" \
	"6.1 stock-6.1"
said "and apt's failure is named" "apt could not update"

start 'linux-headers-*'
expect "with no complete release of any series, the demo fails" "$(demo)" "status 125"
said "and says what is missing" "Linux 6.1 for arm64 is complete: the archive lists no headers"

start
image=$archive/pool/linux-image-6.1.0-10-arm64_6.1.100-1_arm64.deb
lose 'linux-image-6.1.0-*'
head -c 1000 "$image.gone" >"$image"
expect "a download that breaks off fails" "$(image 6.1)" "status 125"
expect "and leaves nothing in the cache" "$(cached)" ""

start
lose 'linux-source-6.12_6.12.122*'
expect "the source is the newest that is still there" \
	"$(fetch 'need_kernel_source; cat "$kernel_source/Makefile"')" "linux-source-6.12 6.12.99-1 all"
mock_package busybox-static 2 arm64 '' bin/busybox
lose 'busybox-static_1_*'
publish 'busybox-static_1_*'
expect "a package that was replaced since the last update is found" \
	"$(fetch 'need_busybox; cat "$cache/busybox/bin/busybox"')" "busybox-static 2 arm64"
start 'linux-source-*'
expect "a missing source fails" "$(fetch need_kernel_source)" "status 125"
said "by name" "the archive lists no linux-source-6.12"

# Debian 12 came with 6.1, and Debian 13 with 6.12.
start "linux-kbuild-6.1_6.1.100-1_armhf*" "linux-kbuild-${new}_*_armhf*"
grep -qsx VERSION_CODENAME=bookworm /etc/os-release && abi=6.1.0-9 || abi=$old
expect "the headers for 32-bit arm need its own kbuild too" \
	"$(fetch 'once "$cache/arm" fetch_arm_headers; basename "$(readlink "$cache/arm/build")"
		cut -d" " -f3 "$cache/arm/modpost"')" "linux-headers-$abi-armmp"$'\n'armhf

# Backports has several series, and there the headers also need a package linux-base-RELEASE.
for abi in 7.10.1 7.9.2; do
	mock_headers $abi $abi-1 "$host_arch" "$host_arch" \
		"linux-base (>= 4.12~), linux-base-$abi-$host_arch (= $abi-1), linux-kbuild-$abi"
	mock_package "linux-base-$abi-$host_arch" $abi-1 "$host_arch" ''
	mock_package linux-kbuild-$abi $abi-1 "$host_arch" ''
done
mkdir -p "$archive/dists/trixie-backports/main/binary-$host_arch"
ln -sr "$archive/Packages" "$archive/dists/trixie-backports/main/binary-$host_arch/"
system_headers() {
	fetch "choose_system_headers file:$archive $work"'; echo "$release"'
}
start
expect "the test system gets the newest headers of any series" "$(system_headers)" \
	"7.10.1-$host_arch"
lose 'linux-base-7.10*'
expect "that are complete" "$(system_headers)" "7.9.2-$host_arch"
