#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# No path that a user gives, whatever its characters, makes us touch what is not ours.
# shellcheck disable=SC2016 # a $ in single quotes is part of a name
set -u

. tests/lib/common.sh
. tests/lib/mock-kernel.sh
. tests/guest/checks.sh

need_packages make binutils git kmod device-tree-compiler
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS LEDCHAIN_CHIPS
checkout=$work/checkout
home=$work/home
copy_checkout "$checkout"
mock_kernel "$work/kernel" 6.12.0

# A compiler that only writes the file after -o.
cat >"$work/cc" <<'END'
#!/bin/sh
while [ "$1" != -o ]; do shift; done
echo command >"$2"
END
# depmod warns of the kernel's own lists, which an empty root lacks.
printf '#!/bin/sh\nexec depmod "$@" 2>/dev/null\n' >"$work/depmod"
chmod +x "$work/cc" "$work/depmod"
export DEPMOD=$work/depmod

# Each name begins "my", and the shell or make could cut it down to that folder, the user's.
# The second word is how a refusal names the character.
names=(
	'my root' 'a space' $'my\troot' 'a tab' $'my\nroot' 'a newline' $'my\n' 'a newline'
	"my'" "character '" 'my""' 'character "' 'my$x' 'character $' 'm*' 'character *'
	'm[y]' 'character [' 'my;true' 'character ;' 'my`true`' 'character `' 'my%' 'character %'
	'my:x' 'character :' 'my#' 'character #' 'm\y' "character \\" 'my,a=b' 'character ,'
)
mkdir -p "$home"/my/{bin,lib/ledchain,usr/local/bin}
echo "the user's" | tee "$home"/my/{file,ledchain,bin/ledchain,usr/local/bin/ledchain} >/dev/null

# run MAKE_ARG...: prints the errors. There is always a DESTDIR, to keep this system safe.
run() {
	{ DESTDIR=$work/system make -s -C "$checkout" KDIR="$work/kernel" CC="$work/cc" "$@" \
		>/dev/null; } 2>&1
}

snapshot() {
	find "$home" "$checkout" -type f -printf '%p %s\n' -o -printf '%p\n' | sort | cksum
}

count_files() {
	find "$1" -type f ! -name 'modules.*' -printf . | wc -c
}

run all
overlays=$(count_files "$checkout/build/overlays")
modules=$(module_names | wc -w)
before=$(snapshot)

# leaves_no_trace FOLDER: removes it, and tells whether all else is as it was.
leaves_no_trace() {
	rm -rf "$1"
	[ "$(snapshot)" = "$before" ] && echo untouched
}

# refusal MAKE_ARG...: what we say, without make's own line.
refusal() {
	run "$@" | grep -v '^make'
}

# names_character DESCRIPTION WORDS OUTPUT
names_character() {
	expect "$1" "$(wc -l <<<"$3") $(grep -cF "$2" <<<"$3")" "1 1"
}

for ((i = 0; i < ${#names[@]}; i += 2)); do
	folder=$home/${names[i]} character=${names[i + 1]} shown=${names[i]@Q}

	given=(DESTDIR="$folder" PREFIX="/${names[i]}" O= OVERLAY_BUILD=)
	expect "DESTDIR and PREFIX $shown" "$(run install "${given[@]}"
		count_files "$folder/${names[i]}"; count_files "$folder/lib"
		run uninstall "${given[@]}"; count_files "$folder"; leaves_no_trace "$folder")" \
		"$(printf '%s\n' $((overlays + 3)) "$modules" 0 untouched)"

	expect "INSTALL_MOD_PATH and MODLIB $shown" "$(
		run modules_install DESTDIR= INSTALL_MOD_PATH="$folder"
		run modules_install MODLIB="$folder/usr/lib/modules/6.12.0"
		count_files "$folder"; leaves_no_trace "$folder")" $((2 * modules))$'\nuntouched'

	expect "O and OVERLAY_BUILD $shown" "$(run command overlays O="$folder" OVERLAY_BUILD="$folder"
		count_files "$folder"; run -C tools/ledchain clean O="$folder"
		count_files "$folder"; leaves_no_trace "$folder")" \
		"$(printf '%s\n' $((overlays + 1)) "$overlays" untouched)"

	cp -r "$work/kernel" "$folder"
	names_character "KDIR $shown is refused" "$character" "$(refusal modules KDIR="$folder")"
	names_character "and so is a kernel's O" "$character" "$(refusal modules O="$folder")"
	rm -r "$folder"

	mv "$checkout" "$folder"
	names_character "and modules in such a checkout" "$character" \
		"$(checkout=$folder refusal install)"
	expect "whose other parts install" "$(checkout=$folder run install-command install-overlays
		count_files "$work/system"; checkout=$folder run uninstall
		count_files "$work/system")" $((overlays + 3))$'\n0'
	mv "$folder" "$checkout"
	expect "and nothing else has changed" "$(snapshot)" "$before"
done

for variable in DESTDIR PREFIX O OVERLAY_BUILD KDIR INSTALL_MOD_PATH MODLIB BOARD; do
	names_character "$variable with a reference of make's is refused" "$variable has \"\$(\"" \
		"$(run install "$variable=$home/my\$(shell touch $home/made)")"
done
refused "PREFIX may not lead out of DESTDIR" 'PREFIX has ".."' \
	run uninstall DESTDIR="$home/my/lib" PREFIX=/..
expect "none of that changed anything" "$(snapshot)" "$before"

expect "a relative path may begin with a dash" "$(run install-overlays DESTDIR=-rf OVERLAY_BUILD=-rf
	count_files "$checkout/-rf"; leaves_no_trace "$checkout/-rf")" $((2 * overlays))$'\nuntouched'
expect "a relative PREFIX stays below DESTDIR" "$(run install-command DESTDIR="$home/m" PREFIX=y
	count_files "$home/m/y"; leaves_no_trace "$home/m")" $'3\nuntouched'
expect "a ~ that the shell left is HOME" "$(HOME="$home/my home" run install-command DESTDIR=\~/x
	count_files "$home/my home/x"; leaves_no_trace "$home/my home")" $'3\nuntouched'
expect "a path from the environment is not expanded" "$(DESTDIR=$home/'my$x' make -s \
	-C "$checkout" uninstall; snapshot)" "$before"
mkdir "$home/my tmp"
expect "TMPDIR may have a space" "$(TMPDIR="$home/my tmp" run install-modules DESTDIR="$home/my tmp"
	count_files "$home/my tmp"; leaves_no_trace "$home/my tmp")" "$modules"$'\nuntouched'
expect "make -n installs nothing" "$(run -n install DESTDIR="$home/x"; snapshot)" "$before"
ln -s "$work/kernel" "$work/my kernel"
check "KDIR may be a link with any name" run modules KDIR="$work/my kernel"
mv "$checkout" "$work/lämpchen+1.0~a@b"
checkout=$work/lämpchen+1.0~a@b check "a checkout may have other letters" run modules
