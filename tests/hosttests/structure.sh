#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The lint of the tree's structure finds each thing that it is there to find.
set -u
. tests/guest/checks.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chip=$work/drivers/chips/acme

# A driver of two files that keeps every rule.
make_tree() {
	rm -rf "${work:?}"/*
	mkdir -p "$chip" "$work/tools/ledchain"
	echo 'ledchain-acme-y := link.o driver.o' >"$chip/Kbuild"
	define "$chip/link.c" 'int acme_send(void)' 'return 0; /* not acme_probe(), nor a ?: */'
	define "$chip/driver.c" 'int acme_probe(void)' 'return acme_send();'
	echo 'const int acme_ids[] = { 1 };' >>"$chip/driver.c"
}

# define FILE HEAD BODY
define() {
	printf '%s\n{\n\t%s\n}\n' "$2" "$3" >>"$1"
}

# finds DESCRIPTION MESSAGE: the lint fails on the tree as it is now.
finds() {
	refused "$1" "$2" tests/structure.py "$work"
	make_tree
}

make_tree
check "a tree in order passes" tests/structure.py "$work"

define "$chip/link.c" 'static int acme_retry(void)' 'return acme_probe();'
finds "a call upwards" "link.c: uses acme_probe of driver.c"
define "$chip/link.c" 'static int acme_id(void)' 'return acme_ids[0];'
finds "a table of a higher file" "link.c: uses acme_ids of driver.c"
define "$chip/acme.h" 'static inline int acme_again(void)' 'return acme_probe();'
define "$chip/link.c" 'static int acme_retry(void)' 'return acme_again();'
finds "a call upwards through a header" "link.c: uses acme_probe of driver.c"
define "$chip/extra.c" 'int acme_extra(void)' 'return 0;'
finds "a file that has no place in the order" "extra.c: Kbuild does not list it"

define "$chip/link.c" 'static int forget(void)' 'return 0;'
finds "a function without the prefix" "link.c:5: forget must begin with acme_"
echo 'EXPORT_SYMBOL_GPL(acme_send);' >>"$chip/link.c"
finds "an export without kernel-doc" "acme_send has no kernel-doc"
define "$chip/driver.c" 'static int acme_twice(void)' 'return acme_send() ?: acme_send();'
finds "a ?: in a driver" "write ?: out as an if"
define "$work/tools/ledchain/a.c" 'int a(int n)' 'return n > 1 ? 2 : n > 0 ? 1 : 0;'
finds "a chain of conditionals in the command" "a.c:3: write this chain"

define "$work/tools/ledchain/a.c" 'int a(void)' 'return b();'
define "$work/tools/ledchain/b.c" 'int b(void)' 'return a();'
finds "a circle in the command" "call each other in a circle"
