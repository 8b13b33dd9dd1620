# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $top, $cache, $kernel and $cross come from the others
# Builds the modules and the boards for the kernel in $kernel, outside the checkout.

# build_modules NAME [MAKE_ARG...]: sets $objects to the directory with the result.
# Builds whose objects differ take different names.
build_modules() {
	objects=$(objects_of "$1")
	shift
	[ -d "$objects" ] || say "building the modules for $(basename "$kernel")"
	locked "$(basename "$objects")" make_modules "$@"
}

objects_of() {
	echo "$cache/objects/$(basename "$kernel")-$1-$(cksum <<<"$top" | cut -d' ' -f1)"
}

# with_modules_locked COMMAND...: for a build and the use of its result. A build with other
# LEDCHAIN_CHIPS must not come between the two.
with_modules_locked() {
	locked "$(basename "$(objects_of in-use)")" "$@"
}

# For a stock kernel. Debian's configuration asks for debug information, which the guest is
# not given.
build_stock_modules() {
	build_modules plain W=1 KCFLAGS=-g0 "$@"
}

# Runs sparse on every file. The compiler repeats a warning only if it compiles again.
recheck_modules() {
	[ ! -e "$(objects_of plain)/.warned" ] || rm -rf "$(objects_of plain)"
	build_stock_modules C=2
}

# For the debug kernel. With COVERAGE set, the drivers count the lines that run.
# shellcheck disable=SC2016 # for make to expand
build_test_modules() {
	build_modules "tests${COVERAGE:+-gcov}" LEDCHAIN_KUNIT=m \
		${COVERAGE:+'GCOV_PROFILE=$(if $(filter %/sim %/kunit,$(obj)),n,y)'}
}

# find_sources FIND_ACTION...: in the checkout.
find_sources() {
	(cd "$top" && find Kbuild drivers include tests/kunit -type f \
		\( -name Kbuild -o -name '*.[ch]' \) ! -name '*.mod.c' "$@")
}

# Before 6.13, kbuild writes beside the source. So it gets a tree of links.
link_sources() {
	mkdir -p "$objects"
	find "$objects" -xtype l -delete
	find_sources -printf '%h\0' | sort -zu | (cd "$objects" && xargs -0 mkdir -p)
	find_sources -print0 | while IFS= read -r -d '' file; do
		[ -L "$objects/$file" ] || ln -s "$top/$file" "$objects/$file"
	done
}

make_modules() {
	local output version inputs

	# kbuild takes seconds to find that there is nothing to do, and each boot asks.
	version=$(sh "$top/tools/version")
	inputs=$(find_sources -printf '%p %s %C@\n' | sort | cksum)
	inputs+=" $* $version ${LEDCHAIN_CHIPS-all} $(stat -c %Y "$kernel/.done")"
	[ "$(cat "$objects/.inputs" 2>/dev/null)" != "$inputs" ] || return 0
	rm -f "$objects/.inputs"

	link_sources
	output=$(make -s -k -C "$kernel/build" M="$objects" "${cross[@]}" -j"$(nproc)" \
		CONFIG_DEBUG_INFO_BTF_MODULES= LEDCHAIN_VERSION="$version" "$@" modules 2>&1) || {
		touch "$objects/.warned"
		printf '%s\n' "${output//$objects\//}" >&2
		die "the modules did not build"
	}
	if [ -n "$output" ]; then
		touch "$objects/.warned"
		printf '%s\n' "${output//$objects\//}" >&2
	fi
	echo "$inputs" >"$objects/.inputs"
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
