# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top and $cache come with common.sh
# A fresh Debian system, of the release that Raspberry Pi OS is made from, with the
# newest kernel headers that Debian has for it. It is entered by chroot, as the user "pi".

. "$top/tests/lib/releases.sh"

system_release=trixie

# clone_checkout DIR: by git URL, and with the changes that are not committed yet.
clone_checkout() {
	local origin=$1.origin
	# A hook or a rebase sets these, and git would then commit to the user's repository.
	local git=(env -u GIT_DIR -u GIT_WORK_TREE -u GIT_INDEX_FILE git)

	need_packages git
	quietly mkdir "$origin"
	# tar would read a backslash after -C as an escape.
	(cd "$top" &&
		git -c safe.directory="$top" ls-files -z --cached --others --exclude-standard |
		tar --null --files-from - --ignore-failed-read -c) | tar -C "$origin" -x
	"${git[@]}" -C "$origin" init -q --initial-branch main
	"${git[@]}" -C "$origin" add --all
	"${git[@]}" -C "$origin" -c user.name=test -c user.email=test@example.invalid \
		commit -qm checkout
	"${git[@]}" clone -q "file://$origin" "$1"
	rm -rf "$origin"
}

# choose_system_headers MIRROR DIR: sets $release to the newest in backports that is complete.
# It downloads the packages to DIR, as only that shows that the mirror still has them.
choose_system_headers() {
	local apt_sources=$2/backports.list downloads=$2/downloads
	local keyring=/usr/share/keyrings/debian-archive-keyring.gpg

	echo "deb [signed-by=$keyring] $1 $system_release-backports main" >"$apt_sources"
	download_release "$host_arch" "$host_arch" ''
	rm -r "$apt_sources" "$downloads"
}

# bootstrap_system PACKAGES DIR: from the mirror, and by the rules, of the host's apt.
bootstrap_system() {
	local dir=$2 mirror release

	need_packages mmdebstrap
	update_lists "$host_arch"
	# shellcheck disable=SC2016 # the field is apt's
	mirror=$(private_apt "$host_arch" apt-get indextargets --format '$(REPO_URI)' \
		'Label: Debian' | sed -n 1p)
	[ -n "$mirror" ] || die "apt has no Debian mirror"
	choose_system_headers "$mirror" "$dir"
	{
		apt-config dump | grep -E '^Acquire::(Check-|https?::)' || true
		echo 'APT::Get::Assume-Yes "true"; APT::Install-Recommends "false";'
	} >"$dir/apt.conf"

	say "making a Debian $system_release system"
	quietly as_root mmdebstrap --variant=apt --aptopt="$dir/apt.conf" --dpkgopt=force-unsafe-io \
		--include="passwd,sudo,$1,linux-headers-$release/$system_release-backports" \
		"$system_release" "$dir/system.tar" "deb $mirror $system_release main" \
		"deb $mirror $system_release-backports main"
}

# make_system DIR PACKAGES: sets $system to DIR, and $system_kernel to its headers' release.
make_system() {
	local image

	image=$cache/system-$system_release-$(cksum <<<"$2" | cut -d' ' -f1)
	once "$image" bootstrap_system "$2"
	system=$1
	mkdir "$system"
	as_root tar -C "$system" --exclude='./dev/*' -xf "$image/system.tar"
	system_kernel=$(basename "$(dirname "$system"/usr/lib/modules/*/build)")
	as_root cp -L /etc/resolv.conf /etc/hosts "$system/etc/"
	as_root chroot "$system" useradd --create-home pi
	printf '%s\n' 'pi ALL=NOPASSWD: ALL' 'Defaults !fqdn, env_keep += "KBUILD_EXTRA_WARN"' |
		as_root tee "$system/etc/sudoers.d/pi" >/dev/null

	# The system is to believe that it runs the kernel of its headers.
	as_root mv "$system/usr/bin/uname" "$system/usr/bin/uname.real"
	as_root install /dev/stdin "$system/usr/bin/uname" <<END
#!/bin/sh
[ "\$1" = -r ] && echo $system_kernel || exec uname.real "\$@"
END
}

# in_system COMMAND: a shell command, run by "pi". Builds get W=1.
# The mounts end with the command. No /sys, so that DKMS sees no device to load a module for.
in_system() {
	# shellcheck disable=SC2016 # for the inner shell
	as_root unshare --mount sh -ec '
		mount -t proc proc "$1/proc"
		mount --rbind /dev "$1/dev"
		exec chroot --userspec=pi:pi "$1" env -i HOME=/home/pi USER=pi LANG=C.UTF-8 \
			PATH=/usr/local/bin:/usr/bin KBUILD_EXTRA_WARN=1 \
			bash -o pipefail -c "cd && $2"' sh "$system" "$1" </dev/null
}
