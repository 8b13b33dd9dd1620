# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the callers set $downloads
# Finds the newest kernel release of which Debian's archive has every package that we need.
#
# While Debian changes kernels, a meta-package may name a release whose packages have left or
# not yet come, and the lists may name files that are gone. So meta-packages are never read,
# and a package counts as there only once it is downloaded.
#
# The functions share these variables, which are local to a caller:
#   downloads  a folder, in which the packages go to a folder for each architecture
#   listed     for each architecture, the lines "NAME VERSION DEPENDENCIES", newest first
#   release    the release being tried, such as 6.1.0-50-arm64
#   version    the version of its packages, such as 6.1.176-1
#   depends    what its headers depend on
#   lack       why the last download failed

host_arch=$(dpkg --print-architecture 2>/dev/null) || true

# read_lists ARCH: fills $listed with the kernel's packages, from fresh lists.
read_lists() {
	refresh_lists "$1"
	# apt fails if no package matches.
	listed[$1]=$({ private_apt "$1" apt-cache show '?name(^linux-)' 2>/dev/null || true; } |
		awk -v arch="$1" -v RS= -F '\n' '{
			split("", field)
			for (i = 1; i <= NF; i++)
				if (match($i, /^[A-Za-z]+: /))
					field[substr($i, 1, RLENGTH - 2)] = substr($i, RLENGTH + 1)
			if (field["Architecture"] == arch || field["Architecture"] == "all")
				print field["Package"], field["Version"], field["Depends"]
		}' | LC_ALL=C sort -u -k2,2Vr -k1,1)
}

# download_first ARCH RELATION VERSION NAME...: the first of these packages that can be had,
# in its newest version that fits. RELATION is = or >=, or empty for any version.
download_first() {
	local arch=$1 relation=$2 wanted=$3 attempt=$downloads/attempt name offered error

	shift 3
	name=$*
	lack="the archive lists no ${name// / or } ${relation:+($relation $wanted) }for $arch"
	for name; do
		while read -r offered; do
			[ -z "$relation" ] || dpkg --compare-versions "$offered" "$relation" "$wanted" ||
				continue
			# A failed download can leave a file behind.
			if error=$(download_packages "$arch" "$attempt" "$name=$offered"); then
				mkdir -p "$downloads/$arch"
				quietly mv "$attempt"/*.deb "$downloads/$arch/"
				rm -r "$attempt"
				return 0
			fi
			rm -rf "$attempt"
			lack="$name $offered for $arch is listed, but cannot be downloaded ($error)"
		done < <(awk -v name="$name" '$1 == name { print $2 }' <<<"${listed[$arch]}")
	done
	return 1
}

# download_dependencies ARCH PATTERN: those of the headers whose names match.
download_dependencies() {
	local name relation wanted

	while read -r name relation wanted; do
		[[ $name =~ $2 ]] || continue
		download_first "$1" "$relation" "$wanted" "$name" || return
	done < <(tr -d '()' <<<"$depends" | tr , '\n')
}

# download_kbuild ARCH: the tools that build modules, to run on ARCH.
download_kbuild() {
	download_dependencies "$1" '^linux-kbuild-'
}

# headers_of ARCH FLAVOUR SERIES: their lines. Only real headers depend on common ones.
headers_of() {
	grep -E "^linux-headers-[0-9][^- ]*(-[0-9][^- ]*)?-$2 ${3:+${3/./[.]}[.~-]}.*-common\b" \
		<<<"${listed[$1]}"
}

# download_release ARCH FLAVOUR SERIES [COMMAND...]: sets $release to the newest one of SERIES,
# or of any series if that is empty, for which all downloads succeed: the headers, their common
# parts, the host's kbuild, and what COMMAND adds.
download_release() {
	local arch=$1 flavour=$2 series=$3 name version depends lack
	local -A listed

	shift 3
	read_lists "$arch"
	[ "$arch" = "$host_arch" ] || read_lists "$host_arch"
	lack="the archive lists no headers"
	while read -r name version depends; do
		release=${name#linux-headers-}
		say "fetching Debian's Linux $release"
		download_first "$arch" = "$version" "$name" &&
			download_dependencies "$arch" '^linux-(headers-.*-common$|base-[0-9])' &&
			download_kbuild "$host_arch" && "${@:-true}" && return
		say "passing over $release: $lack"
		lack="each lacks a package, as said above"
		rm -rf "$downloads"
	done < <(headers_of "$arch" "$flavour" "$series")
	die "no release of Linux ${series:+$series }for $flavour is complete: $lack"
}
