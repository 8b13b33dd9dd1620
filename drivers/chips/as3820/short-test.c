// SPDX-License-Identifier: GPL-2.0-only
/*
 * The built-in self-test for shorts. It steps the LED supply down, which the
 * chips of a chain may share, so it runs on all of them together. Frames and
 * checks go on meanwhile.
 */
#include <linux/delay.h>

#include "as3820.h"

/* The test takes at most 255 steps of 128 us and three frames. */
#define WAIT_MS		20
#define MAX_WAITS	25

static int write_run_bit(struct as3820 *as, bool run)
{
	unsigned int i;
	int err;

	for (i = 0; run && i < as->chain->num_nodes; i++)
		as->chips[i].regs[AS3820_FAULT] |= AS3820_BIST_RUN;
	err = as3820_write_locked(as, AS3820_ALL, AS3820_FAULT, 1);
	for (i = 0; i < as->chain->num_nodes; i++)
		as->chips[i].regs[AS3820_FAULT] &= ~AS3820_BIST_RUN;
	return as3820_changed(as, err);
}

static int begin(struct as3820 *as)
{
	unsigned int i;
	int err;

	if (READ_ONCE(as->testing))
		return -EBUSY;
	if (!as->running || as->length != as->chain->num_nodes)
		return -ENODATA;
	for (i = 0; i < as->chain->num_nodes; i++)
		as->chips[i].shorted = 0;
	err = as3820_changed(as, as3820_clear_flags(as, AS3820_ALL, AS3820_SHORTLED)) ?:
	      write_run_bit(as, true);
	as->testing = !err;
	as->test_disturbed = false;
	return err;
}

/* A chip clears the bit when it has finished. */
static int wait_for(struct ledchain_node *node, unsigned int *waits)
{
	u8 fault;
	int err;

	for (;;) {
		err = as3820_read_for_user(node, AS3820_FAULT, &fault, 1);
		if (err || !(fault & AS3820_BIST_RUN))
			return err;
		if (++*waits > MAX_WAITS)
			return -ETIMEDOUT;
		msleep(WAIT_MS);
	}
}

static int collect(struct ledchain_node *node)
{
	struct as3820 *as = as3820_of(node);
	int err = ledchain_lock(node->chain);

	if (err)
		return err;
	err = ledchain_bus_error(node->chain, ledchain_check_node(node));
	/* A chip that was reset or set up again has not run the whole test. */
	if (!err && (as->test_disturbed || as->stale || as->length != node->chain->num_nodes))
		err = -EAGAIN;
	ledchain_unlock(node->chain);
	return err;
}

/* Returns when each node's shorted outputs have been reported. */
int as3820_short_test(struct as3820 *as)
{
	struct ledchain *chain = as->chain;
	struct ledchain_node *node;
	unsigned int waits = 0;
	int err;

	err = ledchain_lock(chain);
	if (err)
		return err;
	err = begin(as);
	ledchain_unlock(chain);
	if (err)
		return err;

	ledchain_for_each_node(chain, node) {
		err = wait_for(node, &waits);
		/* A reset also makes a chip wait for VSYNC, and is the better explanation. */
		if (!err || err == -ETIMEDOUT)
			err = collect(node) ?: err;
		if (err)
			break;
	}
	if (err && !ledchain_lock(chain)) {
		write_run_bit(as, false);
		ledchain_unlock(chain);
	}
	WRITE_ONCE(as->testing, false);
	return err;
}
