#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The version rises with each commit, in every form in which the source reaches a user.
set -u

top=$PWD
. tests/lib/common.sh
. tests/lib/mock-kernel.sh
. tests/guest/checks.sh

need_packages git make binutils
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS LEDCHAIN_VERSION
origin="$work/my leds"
release=$(cat VERSION)
copy_checkout "$origin"

version_of() {
	sh "$1/tools/version" 2>&1
}

# rises DESCRIPTION DATE: a commit of that date raises the version.
rises() {
	local old new

	old=$(version_of "$origin")
	commit_all "$origin" "$2"
	new=$(version_of "$origin")
	check "$1" dpkg --compare-versions "$new" gt "$old"
}

# dkms_value NAME TREE: what DKMS reads from its dkms.conf.
dkms_value() {
	(cd / && kernel_source_dir=$work/none bash -c ". \"\$0/dkms.conf\"; echo \"\$$1\"" "$2")
}

expect "a tarball has the release's version" "$(version_of "$origin")" "$release"
check "which is above the first release's" dpkg --compare-versions "$release" gt 0.1.0
expect "no other file of the build states it" \
	"$(grep -rlF "$release" Makefile Kbuild dkms.conf debian drivers include tools)" ""
commit_all "$work" "2020-01-01 00:00:00 +0000"
expect "a repository around the tree does not count" "$(version_of "$origin")" "$release"
rm -rf "$work/.git"

rises "the first commit raises it" "2030-01-31 23:59:58 +0000"
rises "and one in the same second" "2030-01-31 23:59:58 +0000"
rises "and one by a clock that is behind" "2029-01-01 00:00:00 +0000"
rises "and one in another time zone" "2030-01-31 19:00:05 -0500"
version=$release+git20300201.000005
expect "it names the time in UTC" "$(TZ=Asia/Tokyo version_of "$origin")" "$version"
expect "whatever repository the environment names" \
	"$(GIT_DIR=$work/none GIT_OBJECT_DIRECTORY=$work version_of "$origin")" "$version"

git clone -q --depth 1 "file://$origin" "$work/shallow"
expect "a shallow clone has the same" "$(version_of "$work/shallow")" "$version"
as_root chown -R 65534 "$work/shallow"
expect "and so has another user's clone, as under sudo" "$(version_of "$work/shallow")" "$version"
as_root rm -r "$work/shallow"
git -C "$origin" archive --prefix=archive/ HEAD | tar -C "$work" -xm
expect "and a git archive" "$(version_of "$work/archive")" "$version"
expect "and dkms.conf" "$(dkms_value PACKAGE_VERSION "$origin")" "$version"
for copy in "usr/src/ledchain-$version" "var/lib/dkms/ledchain/$version/build"; do
	mkdir -p "$work/$copy"
	cp -r "$origin"/{VERSION,dkms.conf,tools} "$work/$copy"
	expect "and the copy that 'dkms add' makes in ${copy%/ledchain*}" \
		"$(dkms_value PACKAGE_VERSION "$work/$copy")" "$version"
done

# A compiler whose result holds only the version.
cat >"$work/cc" <<'END'
#!/bin/bash
while [ "$2" != -o ]; do shift; done
echo compiled
printf 'ledchain %s\0' "$(cut -d'"' -f2 <<<"$1")" >"$3"
END
chmod +x "$work/cc"
make -s -C "$origin" command CC="$work/cc" >/dev/null
expect "the command is not built again for the same version" \
	"$(make -s -C "$origin" command CC="$work/cc")" ""
commit_all "$origin" "2030-02-01 00:00:05 +0000"
expect "but it is for a new one" "$(make -s -C "$origin" command CC="$work/cc")" compiled

git clone -q -c core.autocrlf=true "file://$origin" "$work/crlf"
expect "core.autocrlf changes no line end" "$(git -C "$work/crlf" ls-files --eol | grep w/crlf)" ""
mock_kernel "$work/kernel" 6.12.0
expect "and such a clone builds" "$(make -s -C "$work/crlf" KDIR="$work/kernel" modules 2>&1)" \
	"kbuild: 6.12.0"

pattern=$(dkms_value BUILD_EXCLUSIVE_KERNEL "$origin")
expect "DKMS builds for Linux 6.1 and later only" "$(printf '%s\n' 4.19.0 5.10.0-9-amd64 5.16.1 \
	6.0.19 6.1.0-rpi7 6.10.2 6.18.0+rpt-rpi-v8 7.0.1 10.0.0 | grep -E "$pattern" | xargs)" \
	"6.1.0-rpi7 6.10.2 6.18.0+rpt-rpi-v8 7.0.1 10.0.0"
