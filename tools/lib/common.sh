# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034 # the variables are for the scripts
# What tools/build, tools/install and tools/uninstall share. They work in the top folder.
#
# A path may hold any character. So every path is quoted, is made absolute before a command
# could take it for an option, and stays out of $(...), which would drop a final newline.

unset CDPATH
start=$PWD
cd -P -- "${0%/*}/.." || exit
top=$PWD
# depmod and groupadd are outside an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin
newline='
'

# say WORD...: always one line.
say() {
	printf 'ledchain: %s' "$*" | tr '\n' '?' >&2
	echo >&2
}

fail() {
	say "$@"
	exit 1
}

# absolute PATH BASE: sets $path. Some shells leave the ~ of NAME=~/folder to the program.
absolute() {
	case $1 in
	'' | /*) path=$1 ;;
	\~ | \~/*) path=${HOME:?}${1#?} ;;
	*) path=$2/$1 ;;
	esac
}

# is_plain PATH: whether kbuild, which quotes nothing, can use it. If not, sets $character.
is_plain() {
	character=$(printf %s "$1" | LC_ALL=C tr -d 'A-Za-z0-9/._+@~\200-\377-' && echo .)
	case $character in
	.) return 0 ;;
	' '*) character='a space' ;;
	'	'*) character='a tab' ;;
	"$newline"*) character='a newline' ;;
	[[:cntrl:]]*) character='a control character' ;;
	*) character="the character $(printf %.1s "$character")" ;;
	esac
	return 1
}

# need_plain WHAT PATH ADVICE
need_plain() {
	is_plain "$2" ||
		fail "The kernel's build system cannot work with $character in $1, \"$2\". $3"
}

# make_scratch PARENT: sets $scratch to a new folder with a plain path.
make_scratch() {
	absolute "$1" "$start"
	is_plain "$path" || path=/tmp
	scratch=$(mktemp -d "$path/ledchain.XXXXXX")
}

# Sets $command_file and $overlay_build, which tell where those parts are built.
find_outputs() {
	absolute "${O:-.}" "$top/tools/ledchain"
	command_file=$path/ledchain
	absolute "${OVERLAY_BUILD:-build/overlays}" "$top"
	overlay_build=$path
}

# Sets $root, which is empty for this system, and $prefix, which includes $root.
find_destination() {
	absolute "${DESTDIR:-${INSTALL_MOD_PATH:-}}" "$start"
	root=$path
	if [ -z "$root" ]; then
		absolute "${PREFIX-/usr/local}" "$start"
	else
		absolute "${PREFIX-/usr/local}" ""
		need_no_parent PREFIX "$path"
	fi
	prefix=$root$path

	module_folder=${INSTALL_MOD_DIR:-updates/ledchain}
	need_no_parent INSTALL_MOD_DIR "$module_folder"
	absolute "${MODLIB:-}" "$start"
	modlib=$path
}

# need_no_parent WHAT PATH
need_no_parent() {
	case /$2/ in
	*/../*) fail "$1 has \"..\" in it, which could lead out of the destination." ;;
	esac
}

# With PREFIX=/usr, our files have the same names as those of the package.
# Only the package installs check-headers.
need_own_prefix() {
	# shellcheck disable=SC3013 # dash, bash and busybox all have -ef
	if [ "$prefix/" -ef "$root/usr" ] && [ -e "$root/usr/lib/ledchain/check-headers" ]; then
		fail "The files in $prefix belong to the package ledchain-dkms." \
			"Remove that with apt, or choose another PREFIX."
	fi
}

# update_module_lists FOLDER: runs depmod for a folder such as /lib/modules/6.12.0.
update_module_lists() {
	set -- "${1%/}"
	case ${1%/*} in
	*/lib/modules) ${DEPMOD:-depmod} -b "${1%/lib/modules/*}/" "${1##*/}" ;;
	*) say "depmod was not run, because $1 is not in a folder lib/modules." ;;
	esac
}
