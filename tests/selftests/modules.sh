# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash source-path=SCRIPTDIR/../guest
# Unloading, and loading by insmod in the order that the manual gives.
# boards: as1163
. ./checks.sh

check "all modules unload" rmmod ledchain_osp ledchain_spi_stream ledchain ledchain_sim

for module in ledchain ledchain-spi-stream ledchain-osp ledchain-sim; do
	check "insmod $module" insmod "/lib/modules/$(uname -r)/$module.ko"
done
fill 377 >/dev/ledchain0
settle
expect "the chain is back" "$(lit_outputs)" 72
