# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Messages, the cache and Debian packages. The caller sets $top to the checkout.

cache=${LEDCHAIN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ledchain}
# depmod and modinfo are outside an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf 'ledchain: %s\n' "$*" >&2
}

die() {
	say "$*"
	exit 125
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
	local output

	output=$("$@" 2>&1 </dev/null) && return
	printf '%s\n' "$output" | tail -n 60 >&2
	die "failed: $*"
}

# locked NAME COMMAND...: one at a time, among all users of the cache.
locked() {
	local name=$1

	shift
	mkdir -p "$cache/locks"
	(
		flock 9
		"$@"
	) 9>"$cache/locks/$name"
}

# once DIR COMMAND...: fills DIR by COMMAND, unless an earlier run finished that.
once() {
	[ -e "$1/.done" ] || locked "$(basename "$1")" fill_directory "$@"
}

fill_directory() {
	local dir=$1

	shift
	[ -e "$dir/.done" ] && return
	rm -rf "$dir"
	mkdir -p "$dir"
	"$@" "$dir"
	touch "$dir/.done"
}

need_debian() {
	grep -qx 'ID=debian' /etc/os-release 2>/dev/null && return
	die "this needs Debian 12 or later, whose packages supply the guest kernel." \
		"On another distribution, run it in a Debian container;" \
		"plain 'make' builds the modules anywhere."
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

# need_packages PACKAGE...: installs those that the host lacks.
need_packages() {
	local installed package missing=()

	need_debian
	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null) || true
	for package; do
		grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
	done
	[ ${#missing[@]} = 0 ] && return

	say "installing ${missing[*]}"
	if [ "$(id -u)" != 0 ]; then
		command -v sudo >/dev/null || die "install them as root, or install sudo"
		sudo -v
	fi
	locked apt quietly as_root apt-get update
	locked apt quietly as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}

# private_apt ARCH TOOL ARG...: apt-get or apt-cache with the host's sources but
# state of its own, so that it needs no root and leaves the host's dpkg alone.
private_apt() {
	local state=$cache/apt/$1 arch=$1 tool=$2

	shift 2
	mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
	touch "$state/status"
	"$tool" -o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status" \
		-o Dir::Cache="$state/cache" -o Acquire::Languages=none \
		-o Acquire::Retries=3 -o APT::Sandbox::User="$(id -un)" "$@"
}

# update_lists ARCH: at most hourly, as old versions leave the mirrors.
update_lists() {
	local stamp=$cache/apt/$1/updated

	need_debian
	[ -n "$(find "$stamp" -mmin -60 2>/dev/null)" ] && return
	locked "apt-$1" quietly private_apt "$1" apt-get update
	touch "$stamp"
}

# dependency_of ARCH PACKAGE PATTERN: the first dependency whose name matches.
dependency_of() {
	private_apt "$1" apt-cache depends "$2" 2>/dev/null |
		awk -v pattern="$3" '/Depends:/ && $2 ~ pattern && !found++ { print $2 }'
}

# unpack_packages ARCH DIR PACKAGE...
unpack_packages() {
	local arch=$1 dir=$2 deb

	shift 2
	update_lists "$arch"
	(cd "$dir" && quietly private_apt "$arch" apt-get download "$@")
	for deb in "$dir"/*.deb; do
		dpkg-deb -x "$deb" "$dir"
		rm "$deb"
	done
}
