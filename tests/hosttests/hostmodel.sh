#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The host build of the iND83080 model, through a socket of its own.
set -u
. tests/guest/checks.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
model=$work/ind83080-model

# talk OPTIONS FRAME...: sends each frame after a zero byte, and prints all that comes back.
# In a frame, "crc" stands for the CRC of what follows the sync byte.
talk() {
	local options

	read -ra options <<<"$1"
	shift
	timeout 60 "$model" --no-watchdog "${options[@]}" "$work/line" "$work/report" &
	# shellcheck disable=SC2016 # the variables are Perl's
	timeout 60 perl -MIO::Socket::UNIX -e '
		my $path = shift;
		my $line;
		select undef, undef, undef, 0.02 until $line = IO::Socket::UNIX->new(Peer => $path);
		for (@ARGV) {
			my $wants_crc = s/crc$//;
			my $frame = pack "H*", $_;
			my $crc = 0;
			for my $byte (unpack "xC*", $frame) {
				$crc ^= $byte;
				$crc = $crc >> 1 ^ ($crc & 1 ? 0xa001 : 0) for 1 .. 8;
			}
			print $line "\0", $frame, $wants_crc ? pack "v", $crc : "";
		}
		$line->shutdown(1);
		local $/;
		print unpack "H*", <$line> // "";
	' "$work/line" "$@"
	wait
}

check "builds without a warning" make -s -C tests/hostmodel O="$work" CFLAGS="-O1 -Werror"

read_rev=555b03487115
answer=$(talk "" $read_rev)
expect "answers a read of REV" "${answer:0:8} ${#answer}" "30410000 12"
expect "echoes ahead of the answer" "$(talk --echo $read_rev)" "00$read_rev$answer"
expect "ignores the other seed" "$(talk --crc-seed-ffff $read_rev)" ""

talk "--ids 3,31" 551af914ff0f0000crc 55caf9100010crc 5542f90400crc >/dev/null
expect "reports the light and the violations" "$(cat "$work/report")" \
	"1: 0 0 0 0 0 0 0 0 0 0 0 0
2: 65535 0 0 0 0 0 0 0 0 0 0 0
violation: id 31: write to unlisted register 0x104"

refused "refuses an id given twice" "distinct" "$model" --ids 1,1 "$work/line" "$work/report"
