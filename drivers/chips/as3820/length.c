// SPDX-License-Identifier: GPL-2.0-only
/* Finds out how many chips answer and how, and compares that with the number of nodes. */
#include "as3820.h"

/*
 * Figure 67 can mean that a lock also hides registers from reads. These three are
 * locked, and are never all zeros or all ones, after a reset or after set-up.
 */
static int as3820_find_read_lock(struct as3820 *as)
{
	u8 regs[AS3820_NUM_REGS - AS3820_BIST_CTRL];
	int err;

	if (as->reads_need_unlock)
		return 0;
	err = as3820_read(as, 1, AS3820_BIST_CTRL, regs, sizeof(regs));
	if (err == -ENXIO || err == -EBADMSG)
		return 0;
	if (err)
		return err;
	as->reads_need_unlock = !memchr_inv(regs, 0, sizeof(regs)) ||
				!memchr_inv(regs, 0xff, sizeof(regs));
	return 0;
}

/*
 * Measures the chain, and reports which nodes are unreachable. Only the last
 * chip drives MISO, so a break anywhere makes all of them unreachable.
 */
int as3820_find_chips(struct as3820 *as)
{
	int length = as3820_measure(as);
	struct ledchain_node *node;

	if (length < 0)
		return length;
	if (length > as->length)
		as->stale = U64_MAX;
	if (length > as->chain->num_nodes && length != as->length)
		dev_err(&as->spi->dev, "%d chips answer, but chain-length is %u\n",
			length, as->chain->num_nodes);
	as->length = length;

	ledchain_for_each_node(as->chain, node) {
		if (node->number > length || length > as->chain->num_nodes)
			ledchain_set_faults(node, LEDCHAIN_FAULT_UNREACHABLE);
		else if (node->faults & LEDCHAIN_FAULT_UNREACHABLE)
			ledchain_set_faults(node, 0);
	}
	return as3820_find_read_lock(as);
}

/*
 * Returns -ERANGE if there are more chips than nodes. A broadcast would then
 * light chips that the device tree does not describe.
 */
int as3820_check_length(struct as3820 *as)
{
	int err;

	if (as->chain->readable) {
		err = as3820_find_chips(as);
		if (err)
			return err;
	}
	if (as->length > as->chain->num_nodes)
		return -ERANGE;
	return 0;
}
