# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the caller sets $work and $host_arch
# A Debian archive of tiny packages in $archive, which becomes apt's only source.
# The packages are named, laid out and related as Debian's kernel packages are.

archive=$work/archive

# mock_package NAME VERSION ARCH DEPENDENCIES [FILE[=TEXT]...]. By default a file holds the
# package's name, version and architecture, so that a test can tell where it came from.
mock_package() {
	local name=$1 version=$2 arch=$3 depends=$4 tree=$work/package file text
	local deb=pool/${name}_${version}_$arch.deb

	shift 4
	rm -rf "$tree"
	mkdir -p "$tree/DEBIAN" "$archive/pool"
	chmod 755 "$tree/DEBIAN"
	printf '%s\n' "Package: $name" "Version: $version" "Architecture: $arch" \
		${depends:+"Depends: $depends"} 'Maintainer: test' 'Description: test' \
		>"$tree/DEBIAN/control"
	for file; do
		text="$name $version $arch"
		[[ $file != *=* ]] || text=${file#*=}
		file=$tree/${file%%=*}
		mkdir -p "${file%/*}"
		echo "$text" >"$file"
		if [[ $file == *.tar.xz ]]; then
			mv "$file" "$tree/DEBIAN/Makefile"
			tar -C "$tree" -cJf "$file" DEBIAN/Makefile
			rm "$tree/DEBIAN/Makefile"
		fi
	done
	dpkg-deb -Znone --root-owner-group --build "$tree" "$archive/$deb" >/dev/null
	{
		cat "$tree/DEBIAN/control"
		echo "Filename: $deb"
		echo "Size: $(stat -c %s "$archive/$deb")"
		echo "SHA256: $(sha256sum <"$archive/$deb" | cut -d' ' -f1)"
		echo
	} >"$archive/$deb.entry"
}

# mock_headers ABI VERSION ARCH FLAVOUR DEPENDENCIES
mock_headers() {
	local common=linux-headers-$1-common

	mock_package "linux-headers-$1-$4" "$2" "$3" "$common (= $2), $5, gcc-12" \
		"usr/src/linux-headers-$1-$4/Makefile=include /usr/src/$common/Makefile"
	mock_package "$common" "$2" all '' "usr/src/$common/Makefile"
}

# mock_release ABI VERSION KBUILD [RELATION]: all its packages, for arm64 and 32-bit arm.
mock_release() {
	local name arch tools=usr/lib/$3/scripts/mod

	mock_headers "$1" "$2" arm64 arm64 "$3${4:+ ($4 $2)}"
	mock_headers "$1" "$2" armhf armmp "$3${4:+ ($4 $2)}"
	for name in "linux-image-$1-arm64"{,-unsigned}; do
		mock_package "$name" "$2" arm64 kmod "boot/vmlinuz-$1-arm64" \
			"lib/modules/$1-arm64/modules.order"
	done
	for arch in armhf "$host_arch"; do
		mock_package "$3" "$2" "$arch" '' "$tools/modpost" "$tools/modpost.real-lsb-32"
	done
}

# publish [PATTERN...]: writes the lists, without the packages whose file names match.
publish() {
	local entry pattern entries=()

	for entry in "$archive"/pool/*.entry; do
		for pattern; do
			# shellcheck disable=SC2053 # a pattern
			[[ ${entry##*/} != $pattern ]] || continue 2
		done
		entries+=("$entry")
	done
	cat /dev/null "${entries[@]}" >"$archive/Packages"
	# apt takes a file of the same age as unchanged.
	published=$((${published:-1000000000} + 60))
	touch -d "@$published" "$archive/Packages"
}

use_mock_archive() {
	mkdir -p "$work/nothing"
	echo "deb file:$archive ./" >"$work/sources.list"
	export APT_CONFIG=$work/apt.conf
	cat >"$APT_CONFIG" <<END
Dir::Etc::main "/dev/null";
Dir::Etc::parts "$work/nothing";
Dir::Etc::preferences "/dev/null";
Dir::Etc::preferencesparts "$work/nothing";
Dir::Etc::sourcelist "$work/sources.list";
Dir::Etc::sourceparts "$work/nothing";
Acquire::AllowInsecureRepositories "true";
APT::Get::AllowUnauthenticated "true";
END
}
