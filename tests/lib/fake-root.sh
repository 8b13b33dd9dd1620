# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the host's tests of the ledchain command: builds it, and makes trees for its --root.

. tests/guest/checks.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The name has what a shell pattern or a format string would trip over.
root="$work/root [%s*]"
tree=$root/sys/firmware/devicetree/base

# shellcheck disable=SC2034 # common.sh wants $top
build_command() {
	(top=$PWD && . tests/lib/common.sh && need_packages make gcc libc6-dev jq perl) &&
		make -s -C tools/ledchain O="$work" \
			CFLAGS="-Werror -fsanitize=address,undefined -fno-sanitize-recover=all"
}

# The command leaves to its exit what it allocates once.
ledchain() {
	ASAN_OPTIONS=detect_leaks=0:exitcode=99 UBSAN_OPTIONS=exitcode=99 \
		timeout 60 "$work/ledchain" --root "$root" "$@"
}

status_of() {
	"$@" >/dev/null 2>&1
	echo $?
}

# file PATH LINE...: below the root.
file() {
	mkdir -p "$root/${1%/*}"
	printf '%s\n' "${@:2}" >"$root/$1"
}

# property NODE NAME STRING...
property() {
	mkdir -p "$tree/$1"
	printf '%s\0' "${@:3}" >"$tree/$1/$2"
}

# attributes DIRECTORY NAME=VALUE...
attributes() {
	local pair

	mkdir -p "$root/$1"
	for pair in "${@:2}"; do
		printf '%s\n' "${pair#*=}" >"$root/$1/${pair%%=*}"
	done
}

# fake_chain NUMBER: 2 nodes without a fault, and the pixels RGB, single, RGB.
fake_chain() {
	local dir=sys/class/ledchain/ledchain$1 node

	attributes "$dir" chip=as1163 label= num_nodes=2 num_pixels=3 num_values=7 \
		rgb_pixel_mask=5 frame_time_us=150 faults=none poll_interval_ms=500
	attributes "$dir/statistics" frames=9 bus_errors=1 partial_frames=0 recoveries=2
	for node in 1 2; do
		attributes "$dir/node$node" part=as1163 address=$node faults=none faults_seen=none
	done
	mkdir -p "$root/dev" "$root/$dir/device"
	head -c 7 /dev/zero >"$root/dev/ledchain$1"
	head -c 14 /dev/zero >"$root/dev/ledchain${1}_16"
}
