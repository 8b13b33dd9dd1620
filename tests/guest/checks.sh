# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034 # the variables are for the selftests
# What the selftests share. Each check prints one "ok" or "not ok" line.

chain=/sys/class/ledchain/ledchain0
bus=/sys/kernel/debug/ledchain-sim/bus0

# expect DESCRIPTION ACTUAL EXPECTED
expect() {
	if [ "$2" = "$3" ]; then
		echo "ok $1"
	else
		printf '# expected: %.300s\n#      got: %.300s\nnot ok %s\n' "$3" "$2" "$1"
	fi
}

# check DESCRIPTION COMMAND...: it succeeds.
check() {
	local description=$1

	shift
	if "$@"; then
		echo "ok $description"
	else
		echo "not ok $description"
	fi
}

# refused DESCRIPTION MESSAGE COMMAND...: it fails, and says so in these words.
refused() {
	local description=$1 message=$2 output

	shift 2
	output=$("$@" 2>&1) && output=success
	case $output in
	*"$message"*) echo "ok $description" ;;
	*) expect "$description" "$output" "$message" ;;
	esac
}

# eventually COMMAND...: it succeeds within 30 s.
eventually() {
	local deadline=$(($(date +%s) + 30))

	until "$@"; do
		[ "$(date +%s)" -lt $deadline ] || return 1
		usleep 50000
	done
}

# put FILE TEXT
put() {
	echo "$2" >"$1"
}

inject() {
	put $bus/inject "$*"
}

# Waits until everything accepted is on the wire.
settle() {
	sync /dev/ledchain0
}

# light NODE: what its outputs emit.
light() {
	sed -n "s/^$1: //p" $bus/light
}

lit_outputs() {
	cut -d: -f2 $bus/light | tr ' ' '\n' | grep -c '^[1-9]'
}

lit_outputs_are() {
	[ "$(lit_outputs)" = "$1" ]
}

# fill OCTAL: a frame with that byte for every value.
fill() {
	head -c "$(cat $chain/num_values)" /dev/zero | tr '\0' "\\$1"
}
