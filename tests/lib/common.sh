# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2154 # the caller sets $top to the checkout
# Messages, the cache and Debian packages.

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

# awkward_character PATH: prints the first character that means something to make or to a
# shell, and fails if there is none. The kernel's build hands paths to both without quotes.
awkward_character() {
	local LC_ALL=C plain=$'[A-Za-z0-9/._+@~\x80-\xff-]' found

	found=${1//$plain/}
	[ -n "$found" ] && printf '%s' "${found:0:1}"
}

# plain_path PATH: prints it absolute, and without links unless it is awkward anyway.
# A / follows, as $(...) would drop a newline at the end and so name another folder.
plain_path() {
	local path=$1

	[[ $path == /* ]] || path=$PWD/$path
	awkward_character "$path" >/dev/null || IFS= read -r -d '' path < <(realpath -zm "$path")
	printf '%s/' "$path"
}

# path_trouble PATH: prints why the kernel's build cannot work there, and fails if it can.
path_trouble() {
	local character

	character=$(awkward_character "$1" && echo .) || return 1
	character=${character%.}
	echo "the kernel's build cannot work in ${1@Q}, because of the ${character@Q} in that path"
}

# may_be_cache DIR: it holds nobody else's files. The first release left locks, but no tag.
may_be_cache() {
	[ -e "$1" ] || return 0
	[ -d "$1" ] || return 1
	[ -z "$(find "$1/" -mindepth 1 ! -name lost+found -print -quit)" ] ||
		[ -e "$1/$cache_tag" ] || [ -e "$1/locks/apt-arm64" ]
}

# Sets $cache, and creates nothing. In a folder that holds other files, the cache gets a
# folder of its own: we replace what is in the cache, and a user may have a linux-source-6.12.
find_cache() {
	local home=~

	cache=$(plain_path "${LEDCHAIN_CACHE:-${XDG_CACHE_HOME:-$home/.cache}/ledchain}")
	cache=${cache%/}
	may_be_cache "$cache" || cache=${cache%/}/ledchain-cache
	# A script that we start may be in another directory.
	export LEDCHAIN_CACHE=$cache
}

# Comes before anything is written to the cache.
open_cache() {
	local trouble

	trouble=$(path_trouble "$cache") && die "$trouble. Set LEDCHAIN_CACHE to another folder."
	[ ! -e "$cache/$cache_tag" ] || return 0
	may_be_cache "$cache" ||
		die "$cache holds files that are not ours. Set LEDCHAIN_CACHE to another folder."
	{ mkdir -p "$cache" && touch "$cache/$cache_tag"; } 2>/dev/null ||
		die "cannot write to $cache. Set LEDCHAIN_CACHE to another folder."
	[[ $cache != */ledchain-cache ]] || say "the cache is in $cache, apart from your other files"
}

# The tests build in temporary folders too, and name them in QEMU's lists of options.
check_tmpdir() {
	local trouble

	[ -n "${TMPDIR:-}" ] || return 0
	TMPDIR=$(plain_path "$TMPDIR")
	TMPDIR=${TMPDIR%/}
	trouble=$(path_trouble "$TMPDIR") || return 0
	say "$trouble. Using /tmp in place of this TMPDIR."
	TMPDIR=/tmp
}

# locked NAME COMMAND...: one at a time, among all users of the cache.
locked() {
	local name=$1

	shift
	open_cache
	mkdir -p "$cache/locks"
	(
		flock 9
		"$@"
	) 9>>"$cache/locks/$name"
}

# once DIR COMMAND...: fills DIR by "COMMAND... DIR", unless an earlier run finished that.
# If the command fails, DIR is removed.
once() {
	open_cache
	[ -e "$1/.done" ] || locked "$(basename "$1")" fill_directory "$@"
}

# Runs in the subshell of "locked", so the trap and the variable end with it.
fill_directory() {
	local status

	unfinished=$1
	shift
	[ ! -e "$unfinished/.done" ] || return 0
	trap '[ -e "$unfinished/.done" ] || rm -rf "$unfinished"' EXIT
	rm -rf "$unfinished"
	mkdir -p "$unfinished" || exit
	"$@" "$unfinished"
	# "set -e" has no effect for a caller that tests our result.
	status=$?
	[ $status = 0 ] || exit $status
	touch "$unfinished/.done"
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

# apt_state ARCH: the folder with our package lists.
apt_state() {
	echo "$cache/apt/$1${apt_sources:+-$(cksum <"$apt_sources" | cut -d' ' -f1)}"
}

# private_apt ARCH TOOL ARG...: apt-get or apt-cache with state of its own, so that it needs
# no root and leaves the host's dpkg alone. It reads the host's sources, or the file that a
# caller names in $apt_sources.
private_apt() {
	local arch=$1 tool=$2 state

	shift 2
	open_cache
	state=$(apt_state "$arch")
	mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
	[ -e "$state/status" ] || touch "$state/status"
	"$tool" -c "$top/tests/lib/apt.conf" \
		-o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status" \
		-o Dir::Cache="$state/cache" \
		${apt_sources:+-o Dir::Etc::sourcelist="$apt_sources" -o Dir::Etc::sourceparts=-} "$@"
}

# refresh_lists ARCH. A source that fails is no reason to stop: the others may have all we need.
refresh_lists() {
	local output

	need_debian
	open_cache
	if output=$(locked "apt-$1" private_apt "$1" apt-get update 2>&1 </dev/null); then
		touch "$(apt_state "$1")/updated"
	else
		say "apt could not update all its lists: $(apt_error "$output")"
	fi
}

# update_lists ARCH: unless they are from the last hour.
update_lists() {
	[ -n "$(find "$(apt_state "$1")/updated" -mmin -60 2>/dev/null)" ] || refresh_lists "$1"
}

# apt_error OUTPUT: the line of apt's output that tells most.
apt_error() {
	grep -m1 '^E: ' <<<"$1" || echo "${1##*$'\n'}"
}

# download_packages ARCH DIR PACKAGE...: puts their files into DIR, or prints why it cannot.
download_packages() {
	local arch=$1 dir=$2 output

	shift 2
	output=$(mkdir -p "$dir" && cd "$dir" &&
		private_apt "$arch" apt-get download "$@" 2>&1 </dev/null) && return
	apt_error "$output"
	return 1
}

# unpack_downloads FROM DIR: unpacks the packages in FROM, and then removes that folder.
unpack_downloads() {
	local deb

	for deb in "$1"/*.deb; do
		quietly dpkg-deb -x "$deb" "$2"
	done
	rm -r "$1"
}

# unpack_packages ARCH DIR PACKAGE...
unpack_packages() {
	local arch=$1 dir=$2 error

	shift 2
	update_lists "$arch"
	if ! download_packages "$arch" "$dir/downloads" "$@" >/dev/null; then
		# A version leaves the mirrors as soon as there is a newer one.
		refresh_lists "$arch"
		rm -rf "$dir/downloads"
		error=$(download_packages "$arch" "$dir/downloads" "$@") ||
			die "cannot download for $arch: $error"
	fi
	unpack_downloads "$dir/downloads" "$dir"
}

cache_tag=.ledchain-cache
find_cache
check_tmpdir
