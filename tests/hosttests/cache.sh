#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# No path of the cache, of temporary files or of the checkout makes us touch a user's files.
# shellcheck disable=SC2016 # what is in single quotes is for the shell that "run" starts
set -u -o pipefail

top=$PWD
. tests/lib/common.sh
. tests/guest/checks.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
home=$work/home

# run COMMANDS [VARIABLE=VALUE...]: in $home, as a script of ours would.
run() {
	env -C "$home" -u LEDCHAIN_CACHE -u XDG_CACHE_HOME -u TMPDIR HOME="$home" top="$top" \
		"${@:2}" bash -eu -o pipefail -c '
		. "$top/tests/lib/common.sh"
		. "$top/tests/lib/kernels.sh"
		fill() { touch "$1/ours"; }
		'"$1" 2>&1 || echo "status $?"
}

files() {
	(cd "$home" && find . -printf '%p %y %s %T@\n' | sort)
}

mkdir -p "$home"/{my,src/linux-source-6.12,taken/ledchain-cache}
touch "$home"/{my,src/linux-source-6.12,taken/ledchain-cache}/precious
before=$(files)

fill='once "$kernel_source" fill'
for name in 'my cache' $'my\n' $'my\tcache' 'my;x' 'my:x' 'my,x' 'm*' 'm?' 'm[y]' 'my$x' 'my#x' \
	'my%x' 'my=x' 'my&x' 'my|x' "my'x" 'my"x' 'my`x`' 'my\x' 'my(x)' '{my,x}' 'my>x'; do
	outcomes=
	for variable in LEDCHAIN_CACHE XDG_CACHE_HOME HOME; do
		outcomes+=$(run "$fill" "$variable=$home/$name" |
			sed "s/^ledchain: the kernel's build cannot work in .* Set LEDCHAIN_CACHE .*/told/" |
			xargs -d '\n')/
	done
	expect "a cache in ${name@Q} is refused in one line" "$outcomes" \
		"told status 125/told status 125/told status 125/"
	expect "and as TMPDIR it is replaced, with a line that says so" \
		"$(run 'dirname "$(mktemp -u)"' TMPDIR="$home/$name" | sed 's/^ledchain: .* Using/Using/')" \
		$'Using /tmp in place of this TMPDIR.\n/tmp'
done
refused "a folder of the cache's own name with other files in it is refused" "are not ours" \
	eval 'run "$fill" LEDCHAIN_CACHE=taken; false'
refused "so is a series that is a path" "not a kernel series" \
	eval 'run "use_kernel 6.12/../../my"; false'
expect "none of that has touched a file" "$(files)" "$before"

mkdir "$home/my leds"
ln -s "my leds" "$home/link"
refused "a link does not hide such a path" "because of the ' '" \
	eval 'run "$fill" LEDCHAIN_CACHE=link; false'

expect "in a folder with other files, the cache gets a folder of its own" \
	"$(run "$fill" LEDCHAIN_CACHE=src; ls "$home/src/ledchain-cache/linux-source-6.12")" \
	"ledchain: the cache is in $home/src/ledchain-cache, apart from your other files"$'\nours'
expect "and the user's kernel source stays" "$(ls "$home/src/linux-source-6.12")" precious
for name in -rf 'caché+1@~'; do
	expect "a relative cache $name is the same for a script in another directory" \
		"$(run "$fill"'; cd /; bash -c ". \"\$top/tests/lib/common.sh\"; ls \$cache/*/ours"' \
			LEDCHAIN_CACHE="$name")" "$home/$name/linux-source-6.12/ours"
done
mkdir -p "$home/earlier/locks"
touch "$home/earlier/locks/apt-arm64"
expect "a cache that the first release filled is used as it is" \
	"$(run "$fill"'; echo "$cache"' LEDCHAIN_CACHE=earlier)" "$home/earlier"

expect "a step that fails leaves no folder, even for a caller that goes on" \
	"$(run 'fail() { fill "$1"; false; }; once "$cache/half" fail || ls "$cache"')" locks
expect "nor does one that is interrupted" \
	"$(run 'stop() { fill "$1"; kill $BASHPID; sleep 1; }
		{ once "$cache/half" stop; } 2>/dev/null || ls "$cache"')" locks

checkout=$home/$'my \\t*;$x\nleds'
mkdir -p "$checkout/tests"
cp -r tests/lib "$checkout/tests/"
need_packages git
git -C "$checkout" init -q
expect "a checkout may have any path" "$(run '. "$top/tests/lib/system.sh"
	clone_checkout "$HOME/clone"; diff -r "$top/tests" clone/tests' top="$checkout")" ""
