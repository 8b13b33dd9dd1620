// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips' built-in test for shorted LEDs. It lowers the LED supply step by
 * step. The chips of a chain may share that supply, so all of them are tested
 * together. Frames and polls go on during the test.
 */
#include <linux/delay.h>

#include "as3820.h"

/* The test takes at most 255 steps of 128 us and three frames. */
#define WAIT_MS		20
#define MAX_WAITS	25

/* The chip clears the run bit by itself, so the bit never stays in the images. */
static int as3820_write_run_bit(struct as3820 *as, bool run)
{
	unsigned int i;
	int err;

	if (run)
		for (i = 0; i < as->chain->num_nodes; i++)
			as->chips[i].regs[AS3820_FAULT] |= AS3820_BIST_RUN;
	err = as3820_write_locked(as, AS3820_ALL, AS3820_FAULT, 1);
	for (i = 0; i < as->chain->num_nodes; i++)
		as->chips[i].regs[AS3820_FAULT] &= ~AS3820_BIST_RUN;
	return as3820_finish_change(as, err);
}

static bool as3820_any_output_is_lit(struct as3820 *as)
{
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node)
		if (as3820_lit_outputs(node))
			return true;
	return false;
}

static int as3820_begin_test(struct as3820 *as)
{
	struct ledchain_node *node;
	int err;

	if (READ_ONCE(as->testing))
		return -EBUSY;
	if (!as->running || as->length != as->chain->num_nodes)
		return -ENODATA;
	if (!as3820_any_output_is_lit(as)) {
		dev_warn_ratelimited(&as->spi->dev, "short_test needs lit outputs\n");
		return -ENODATA;
	}
	err = as3820_clear_test_results(as);
	if (err)
		return as3820_finish_change(as, err);
	err = as3820_write_run_bit(as, true);
	if (err)
		return err;

	/* The chips test only lit outputs. The others keep their last result. */
	ledchain_for_each_node(as->chain, node) {
		as3820_chip_of(node)->shorted_before = as3820_chip_of(node)->shorted;
		as3820_chip_of(node)->shorted &= ~as3820_lit_outputs(node);
	}
	as->testing = true;
	as->test_disturbed = false;
	return 0;
}

/* Waits until the chip clears its run bit. All nodes share the count of waits. */
static int as3820_wait_for_test(struct ledchain_node *node, unsigned int *waits)
{
	u8 fault;
	int err;

	for (;;) {
		err = as3820_read_for_user(node, AS3820_FAULT, &fault, 1);
		if (err)
			return err;
		if (!(fault & AS3820_BIST_RUN))
			return 0;
		if (++*waits > MAX_WAITS)
			return -ETIMEDOUT;
		msleep(WAIT_MS);
	}
}

static int as3820_report_test(struct ledchain_node *node)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	struct as3820 *as = as3820_of(node);
	int err;

	err = ledchain_lock(node->chain);
	if (err)
		return err;
	/* A frame may have darkened outputs since the test began. */
	chip->shorted |= chip->shorted_before & ~as3820_lit_outputs(node);
	err = ledchain_bus_error(node->chain, ledchain_check_node(node));
	/* A chip that was reset or set up again has not run the whole test. */
	if (!err && (as->test_disturbed || as->stale || as->length != node->chain->num_nodes))
		err = -EAGAIN;
	ledchain_unlock(node->chain);
	return err;
}

static int as3820_finish_test(struct ledchain_node *node, unsigned int *waits)
{
	int wait_err, err;

	wait_err = as3820_wait_for_test(node, waits);
	if (wait_err && wait_err != -ETIMEDOUT)
		return wait_err;

	/*
	 * A chip that was reset also times out, as its test waits for VSYNC. So check
	 * the chip after a time-out too, and return that error in preference.
	 */
	err = as3820_report_test(node);
	if (err)
		return err;
	return wait_err;
}

/* A test that did not end has not shown that any short is gone. */
static void as3820_abandon_test(struct as3820 *as)
{
	struct ledchain_node *node;

	if (ledchain_lock(as->chain))
		return;
	as3820_write_run_bit(as, false);
	ledchain_for_each_node(as->chain, node) {
		struct as3820_chip *chip = as3820_chip_of(node);

		chip->shorted |= chip->shorted_before;
		if (chip->shorted_before && !(node->faults & LEDCHAIN_FAULT_UNREACHABLE))
			ledchain_set_output_faults(node, node->open_outputs, chip->shorted);
	}
	ledchain_unlock(as->chain);
}

/* Returns when each node's shorted outputs have been reported. Takes the chain's lock. */
int as3820_short_test(struct as3820 *as)
{
	struct ledchain *chain = as->chain;
	struct ledchain_node *node;
	unsigned int waits = 0;
	int err;

	err = ledchain_lock(chain);
	if (err)
		return err;
	err = as3820_begin_test(as);
	ledchain_unlock(chain);
	if (err)
		return err;

	ledchain_for_each_node(chain, node) {
		err = as3820_finish_test(node, &waits);
		if (err)
			break;
	}
	if (err)
		as3820_abandon_test(as);
	WRITE_ONCE(as->testing, false);
	return err;
}
