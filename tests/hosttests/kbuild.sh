#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the Kbuild says about a kernel that will not do, and tools/add-to-kernel on a mock tree.
set -u -o pipefail

top=$PWD
. tests/lib/common.sh
. tests/lib/kernels.sh
. tests/guest/checks.sh

use_kernel 6.12 || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS LEDCHAIN_CHIPS LEDCHAIN_VERSION
copy=$work/copy
mkdir "$copy"
find Kbuild VERSION tools/{version,add-to-kernel} drivers include -type f ! -name '*.o' \
	! -name '*.ko' ! -name '*.mod*' ! -name '.*' -exec cp --parents -t "$copy" {} +

# kbuild ARG...: prints our messages.
kbuild() {
	make -s -C "$kernel/build" M="$copy" "${cross[@]}" "$@" 2>&1 | sed -n 's/.* ledchain: //p'
}

# An object that is quick to compile, and that every build has.
echo 'const char version[] = LEDCHAIN_VERSION;' >"$copy/drivers/core/class.c"
version_built() {
	kbuild "$@" drivers/core/class.o
	aarch64-linux-gnu-objcopy -O binary -j .rodata "$copy/drivers/core/class.o" "$work/version"
	tr -d '\0' <"$work/version"
	rm "$copy/drivers/core/class.o"
}

expect "the version is that of tools/version" "$(version_built)" "$("$copy/tools/version")"
expect "unless the user gives one" "$(version_built LEDCHAIN_VERSION=7.8.9)" 7.8.9

expect "a kernel before 6.1 gets one line" "$(kbuild VERSION=5 PATCHLEVEL=10 modules)" \
	"the drivers need Linux 6.1 or later, and this is 5.10.  Stop."
expect "and so does 6.0" "$(kbuild PATCHLEVEL=0 modules)" \
	"the drivers need Linux 6.1 or later, and this is 6.0.  Stop."
expect "a missing multicolor class is named" "$(kbuild CONFIG_LEDS_CLASS_MULTICOLOR= modules)" \
	"the drivers need a kernel with CONFIG_LEDS_CLASS_MULTICOLOR.  Stop."
advice="Enable that, or set LEDCHAIN_CHIPS to the other chips.  Stop."
expect "so is CRC8" "$(kbuild CONFIG_CRC8= modules)" "osp needs a kernel with CONFIG_CRC8. $advice"
expect "and CRC16" "$(kbuild CONFIG_CRC16= modules)" \
	"ind83080 needs a kernel with CONFIG_CRC16. $advice"
expect "the other chips need neither" \
	"$(version_built CONFIG_CRC8= CONFIG_CRC16= LEDCHAIN_CHIPS='as3820 seddled' LEDCHAIN_VERSION=1)" 1
expect "nor does a kernel without those chips' buses" "$(version_built CONFIG_CRC8= CONFIG_CRC16= \
	CONFIG_SPI_MASTER= CONFIG_SERIAL_DEV_BUS= LEDCHAIN_VERSION=1)" 1
expect "a chip that was asked for is not left out in silence" \
	"$(version_built CONFIG_I2C= LEDCHAIN_CHIPS=aled1262 LEDCHAIN_VERSION=1)" \
	$'aled1262 is left out, as the kernel lacks CONFIG_I2C\n1'
expect "an unknown chip gets the list" "$(kbuild LEDCHAIN_CHIPS=ws2812 modules)" \
	"LEDCHAIN_CHIPS names \"ws2812\", but there are only: $(basename -a drivers/chips/* | xargs).  Stop."
check "kbuild's clean needs no configuration" \
	make -s -C "$kernel/build" M="$copy" "${cross[@]}" clean

# mock_tree DIR VERSION PATCHLEVEL
mock_tree() {
	mkdir -p "$1/drivers/leds"
	printf 'VERSION = %s\nPATCHLEVEL = %s\n' "$2" "$3" >"$1/Makefile"
	printf '%s\n' 'if NEW_LEDS' 'endif # NEW_LEDS' >"$1/drivers/leds/Kconfig"
	echo 'obj-y += blink/' >"$1/drivers/leds/Makefile"
	touch "$1/drivers/leds/led-core.c"
}

files_in() {
	(cd "$1" && find . -type f -printf '%p %i %s %T@\n' | sort)
}

add() {
	(cd "$work/trees" && "$copy/tools/add-to-kernel" "$@" >/dev/null)
}

name=$'-my \\t*;$x linux\n'
tree=$work/trees/$name
ours=$tree/drivers/leds/ledchain
mock_tree "$work/trees/-my" 6 1
cp -al "$work/trees/-my" "$tree"
before=$(files_in "$work/trees/-my")
check "the drivers go into a tree with any path" add "$name"
expect "a tree that shares its files by hard links stays as it was" \
	"$(files_in "$work/trees/-my")" "$before"
expect "the options are inside the menu for LEDs" "$(grep . "$tree/drivers/leds/Kconfig")" \
	$'if NEW_LEDS\nsource "drivers/leds/ledchain/Kconfig"\nendif # NEW_LEDS'
expect "the copy carries the version" "$(<"$ours/VERSION")" "$("$copy/tools/version")"

before=$(files_in "$tree")
add "$name"
expect "a second run touches no file" "$(files_in "$tree")" "$before"

touch "$ours/core/notes.txt"
mv "$copy/drivers/core/class.c" "$copy/drivers/core/renamed.c"
echo '/* new */' >>"$copy/include/ledchain/ledchain.h"
LEDCHAIN_VERSION=7.8.9 add "$name"
expect "an update brings the changes, removes our old files and keeps the user's" \
	"$(diff -r "$copy/drivers" "$ours" | sed -n 's/.*: //p' | LC_ALL=C sort | xargs
	diff -r "$copy/include" "$ours/include"
	cat "$ours/VERSION")" $'FILES VERSION include notes.txt\n7.8.9'

mock_tree "$work/trees/old" 5 15
mock_tree "$work/trees/taken" 6 12
mkdir "$work/trees/taken/drivers/leds/ledchain"
echo mine >"$work/trees/taken/drivers/leds/ledchain/Kconfig"
before=$(files_in "$work/trees")
refused "an old kernel is refused" "need Linux 6.1 or later, and this is 5.15" add old
refused "so is a folder that is no kernel" "is not the source of a Linux kernel" add .
refused "and somebody else's drivers/leds/ledchain" "this script did not make it" add taken
LEDCHAIN_VERSION='1"; x' refused "and a version that is not one" "A version has only" add -my
refused "and a second argument" usage: add -my old
expect "none of them changes a file" "$(files_in "$work/trees")" "$before"
