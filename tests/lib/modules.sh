# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top, $cache, $kernel and $cross come from the others
# Builds the modules and the boards for the kernel in $kernel, outside the checkout.

# build_modules NAME [MAKE_ARG...]: sets $objects to the directory with the result.
# Builds that differ in their arguments take different names.
build_modules() {
	local name

	name=$(basename "$kernel")-$1-$(cksum <<<"$top" | cut -d' ' -f1)
	objects=$cache/objects/$name
	shift
	[ -d "$objects" ] || say "building the modules"
	locked "$name" make_modules "$@"
}

# For the debug kernel. With COVERAGE set, the drivers count the lines that run.
# shellcheck disable=SC2016 # for make to expand
build_test_modules() {
	build_modules "tests${COVERAGE:+-gcov}" LEDCHAIN_KUNIT=m \
		${COVERAGE:+'GCOV_PROFILE=$(if $(filter %/sim %/kunit,$(obj)),n,y)'}
}

# Before 6.13, kbuild writes beside the source. So it gets a tree of links.
make_modules() {
	local output lean=

	# Debian's configuration asks for debug information, which the guest is not given.
	[ ! -d "$kernel/modules" ] || lean=1
	mkdir -p "$objects"
	find "$objects" -xtype l -delete
	# shellcheck disable=SC2016 # for the inner shell
	(cd "$top" && find Kbuild drivers include tests/kunit -type f \
		\( -name Kbuild -o -name '*.[ch]' \) ! -name '*.mod.c' -print0 |
		xargs -0 -r sh -c 'top=$1 objects=$2; shift 2
			for file; do
				[ -L "$objects/$file" ] && continue
				mkdir -p "$objects/${file%"${file##*/}"}"
				ln -s "$top/$file" "$objects/$file"
			done' sh "$top" "$objects")

	output=$(make -s -k -C "$kernel/build" M="$objects" "${cross[@]}" -j"$(nproc)" \
		CONFIG_DEBUG_INFO_BTF_MODULES= ${lean:+KCFLAGS=-g0} "$@" modules 2>&1) || {
		printf '%s\n' "${output//$objects\//}" >&2
		die "the modules did not build"
	}
	[ -z "$output" ] || printf '%s\n' "${output//$objects\//}" >&2
}

# board_source BOARD: the path of a board's overlay, given that or its name.
board_source() {
	local file

	for file in "$top/dts-overlays/sim/$1.dtso" "$top/tests/kunit/boards/$1.dtso" "$1"; do
		[ -f "$file" ] && echo "$file" && return
	done
	die "no board '$1'; there are:" \
		"$(basename -s .dtso "$top"/dts-overlays/sim/*.dtso | xargs)"
}

# compile_overlay SOURCE OUTPUT [DTC_ARG...]
compile_overlay() {
	local headers

	headers=$(find -L "$kernel/build/source/include" "$kernel"/usr/src/*-common/include \
		-maxdepth 1 -name dt-bindings -printf '%h' -quit 2>/dev/null) || true
	aarch64-linux-gnu-cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
		-I "$headers" -I "$top/include" -I "$top/dts-overlays/sim" "$1" |
		dtc -q -I dts -O dtb -o "$2" "${@:3}" || die "$1 did not compile"
}
