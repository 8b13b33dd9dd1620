#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The iND83080 driver on the kernel's own tty layer: QEMU's Raspberry Pi 3, with
# the host build of the model at the far end of its PL011. QEMU passes no break,
# so the zero byte stands in: by the device tree on 6.12, and unasked on 6.1.
set -eu -o pipefail
shopt -s inherit_errexit

top=$PWD
. tests/lib/common.sh
. tests/lib/kernels.sh
. tests/lib/modules.sh
. tests/lib/guest.sh
. tests/guest/checks.sh

timeout=900
ids=(0 7 31)
port=/soc/serial@7e201000

work=$(mktemp -d)
children=()
trap 'kill "${children[@]}" 2>/dev/null || true; rm -rf "$work"' EXIT

# make_guest DIR [FLAG...]: the flags are for the chain's node.
make_guest() {
	local dir=$1 node=$port/led-controller flag

	shift
	build_stock_modules
	make_root "$dir/root"
	cp tests/guest/pl011-init "$dir/root/init"
	cp tests/guest/checks.sh "$dir/root/"
	(cd "$dir/root" && find . | cpio --quiet -o -H newc -R 0:0) >"$dir/initramfs"

	cp "$(find "$kernel/" -name bcm2837-rpi-3-b.dtb -print -quit)" "$dir/pi.dtb"
	fdtput -r "$dir/pi.dtb" $port/bluetooth
	fdtput -c "$dir/pi.dtb" $node
	fdtput -t s "$dir/pi.dtb" $node compatible indie,ind83080
	fdtput -t u "$dir/pi.dtb" $node indie,chip-ids "${ids[@]}"
	for flag; do
		fdtput "$dir/pi.dtb" $node "$flag"
	done
}

# start_model DIR OPTION...: its watchdog stands still, as the guest may for seconds.
start_model() {
	local dir=$1

	shift
	timeout $timeout "$work/ind83080-model" --no-watchdog --ids "$(IFS=, && echo "${ids[*]}")" \
		"$@" "$dir/line" "$dir/report" &
	children+=($!)
	until [ -S "$dir/line" ]; do
		kill -0 $! || die "the model did not start"
		sleep 0.05
	done
}

# converse DIR LABEL: relays the guest's results, and answers its questions about the light.
converse() {
	local dir=$1 label=$2 line

	while IFS= read -r line; do
		line=${line%$'\r'}
		echo "$line" >>"$dir/log"
		case $line in
		"ok "* | "not ok "*) echo "$line ($label)" ;;
		"# "*) echo "$line" ;;
		"light?") grep -v ^violation "$dir/report" | xargs | md5sum | cut -c1-8 >&3 ;;
		end) return ;;
		esac
	done
	tail -n 30 "$dir/log" | sed 's/^/# /'
	return 1
}

# run SERIES ECHO MODEL_OPTIONS [FLAG...]
run() {
	local series=$1 echoes=$2 dir=$work/$1 label="Linux $1" options

	read -ra options <<<"$3"
	shift 3
	use_kernel "$series"
	with_modules_locked make_guest "$dir" "$@"
	start_model "$dir" "${options[@]}"

	# The first port is the PL011, and the second the console. The board cannot power off.
	mkfifo "$dir/in" "$dir/out"
	timeout $timeout qemu-system-aarch64 -M raspi3b -nic none -display none -monitor none \
		-kernel "$kernel/Image" -initrd "$dir/initramfs" -dtb "$dir/pi.dtb" \
		-serial "unix:$dir/line" -serial stdio \
		-append "console=ttyS1 quiet maxcpus=1 line_echoes=$echoes" \
		<"$dir/in" >"$dir/out" 2>&1 &
	children+=($!)
	check "the guest runs to its end ($label)" converse "$dir" "$label" 3>"$dir/in" <"$dir/out"
	kill "${children[@]}" 2>/dev/null || true
	wait
	children=()
	expect "the model saw no violation ($label)" "$(grep ^violation "$dir/report" 2>&1)" ""
}

need_packages "${guest_packages[@]}" gcc libc6-dev
quietly make -C tests/hostmodel O="$work"
run 6.12 yes "--echo --crc-seed-ffff --crc-continues" indie,zero-byte-break
run 6.1 no "" indie,acknowledge-writes
