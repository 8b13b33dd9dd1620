#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Raspberry Pi overlays: their parameters, the bindings, and the drivers on virtual buses.
set -eu -o pipefail
shopt -s inherit_errexit

top=$PWD
. tests/lib/common.sh
. tests/lib/kernels.sh
. tests/guest/checks.sh

need_packages make cpp device-tree-compiler dt-schema python3
need_kernel_source
export PYTHONDONTWRITEBYTECODE=1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# compile_base NAME OUTPUT [CPP_ARG...]
compile_base() {
	cpp -nostdinc -undef -x assembler-with-cpp "${@:3}" "tests/overlays/$1.dts" |
		dtc -q -@ -O dtb -o "$work/$2.dtb"
}

make_schema() {
	local bindings=Documentation/devicetree/bindings

	cp -r $bindings "$work/schemas"
	sed -i 's/- The ledchain authors$/& <nobody@example.invalid>/' "$work"/schemas/*/*.yaml
	(cd "$kernel_source/$bindings" && cp --parents -t "$work/schemas" \
		leds/common.yaml leds/backlight/common.yaml spi/spi-peripheral-props.yaml)
	sed -i '/^allOf:/,/^$/d' "$work/schemas/spi/spi-peripheral-props.yaml"
	dt-mk-schema -j "$work/schemas" >"$work/schema.json"
}

# objections SOURCE...: what the bindings have against those trees.
objections() {
	local source

	for source; do
		dtc -q -O dtb -o "$source.dtb" "$source"
	done
	dt-validate -s "$work/schema.json" "${@/%/.dtb}" 2>&1 || echo "(failed)"
}

expect "the overlays compile without a warning" \
	"$(make -s overlays OVERLAY_BUILD="$work" 2>&1)" ""
for model in 3 4 5; do
	compile_base pi pi$model -DPI=$model
done
/usr/bin/python3 tests/overlays/parameters.py "$work" Documentation/raspberry-pi.md

make_schema
expect "each result, bare and with every parameter, keeps to the bindings" \
	"$(objections "$work"/*-{default,full}.dts)" ""
for source in "$work"/*-full.dts; do
	sed 's/^color-order/colour-order/' "$source" >"${source%full.dts}misspelt.dts"
done
expect "the bindings would notice a property that does not exist, on every chip" \
	"$(objections "$work"/*-misspelt.dts | grep "'colour-order'" | cut -d: -f1 | sort -u)" \
	"$(printf '%s\n' "$work"/*-misspelt.dts.dtb | sort)"

compile_base models models
/usr/bin/python3 tests/overlays/firmware.py "$work/models.dtb" "$work" tests/overlays/models.txt \
	>"$work/board.dtso"
tools/vm run --add tests/guest/checks.sh --add tests/overlays/models.txt "$work/board.dtso" \
	tests/overlays/light.sh
