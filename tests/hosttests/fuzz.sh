#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Every decoder under libFuzzer, ASan and UBSan. SOAK=1 makes twenty times as many runs.
set -u
. tests/lib/common.sh

runs=100000
[ "${SOAK:-}" != 1 ] || runs=$((20 * runs))

need_packages clang libclang-rt-dev make
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The decoders allocate nothing, and the leak check cannot run in some containers.
export ASAN_OPTIONS=detect_leaks=0

# A failure's log ends with its input, in Base64.
fuzz() {
	nice "$work/$1" -seed=1 -runs=$runs -max_len=256 -timeout=60 -verbosity=0 \
		-print_final_stats=1 -artifact_prefix="$work/" >"$work/log" 2>&1 &&
		grep -q "number_of_executed_units: $runs\$" "$work/log" && return
	tail -n 60 "$work/log" | sed 's/^/# /'
	return 1
}

if ! nice make -s -C tests/fuzz O="$work" CFLAGS="-O1 -g -Werror"; then
	echo "not ok builds without a warning"
	exit 1
fi
echo "ok builds without a warning"

status=0
for target in $(make -s --no-print-directory -C tests/fuzz list); do
	if fuzz "$target"; then
		echo "ok $target, $runs runs"
	else
		echo "not ok $target"
		status=1
	fi
done
exit $status
