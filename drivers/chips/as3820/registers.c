// SPDX-License-Identifier: GPL-2.0-only
/*
 * Registers that take more than a plain write: the two groups that must be
 * unlocked first, the latched fault flags, and the feedback counters.
 */
#include <linux/jiffies.h>

#include "as3820.h"

/*
 * Locks both groups after writes to them, even if those writes failed. Returns
 * their error, "write_err", or else its own.
 */
int as3820_lock_groups(struct as3820 *as, u8 target, int write_err)
{
	int err = as3820_write_byte(as, target, AS3820_LOCK, AS3820_LOCK_BOTH);

	if (write_err)
		return write_err;
	return err;
}

/* Unlocks group 1, writes registers of it from the images, and locks it again. */
int as3820_write_locked(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	int err;

	err = as3820_write_byte(as, target, AS3820_LOCK, AS3820_UNLOCK_GROUP1);
	if (!err)
		err = as3820_write_image(as, target, reg, count);
	return as3820_lock_groups(as, target, err);
}

/*
 * Writes CUR_ON, with group 1 unlocked. The comparators' enable bits are in the next
 * register, and must change in the same command. Writing that one ends a short test.
 */
int as3820_write_switches(struct as3820 *as)
{
	if (!as->has_comparators)
		return as3820_write_image(as, AS3820_ALL, AS3820_CUR_ON, 2);
	as->test_disturbed = true;
	return as3820_write_image(as, AS3820_ALL, AS3820_CUR_ON, 3);
}

/*
 * Figure 19 shows that a 1 clears an open flag. The datasheet does not say whether a 1
 * or a 0 clears the other flags, so both are written, to all flags alike.
 */
int as3820_clear_status_flags(struct as3820 *as, u8 target)
{
	int err;

	err = as3820_write_byte(as, target, AS3820_STATUS, AS3820_STATUS_FLAGS);
	if (err)
		return err;
	return as3820_write_byte(as, target, AS3820_STATUS, 0);
}

/* Clears OPENLED or SHORTLED, which have a flag for each output, with ones and then zeros. */
int as3820_clear_output_flags(struct as3820 *as, u8 target, u8 reg)
{
	static const u8 ones[] = { 0xff, 0xff }, zeros[] = { 0, 0 };
	int err;

	err = as3820_write(as, target, reg, ones, sizeof(ones));
	if (err)
		return err;
	return as3820_write(as, target, reg, zeros, sizeof(zeros));
}

/*
 * The datasheet does not say that clearing a short's flag turns its outputs on again.
 * So on the chips that turn outputs off, this clears the bit for that, and sets it again.
 */
static int as3820_end_turn_offs(struct as3820 *as, u8 target, u8 reg, u8 turn_off)
{
	struct ledchain_node *node;
	int err;

	ledchain_for_each_node(as->chain, node) {
		u8 value = as3820_chip_of(node)->regs[reg];

		if ((target != AS3820_ALL && target != node->number) || !(value & turn_off))
			continue;
		err = as3820_write_byte(as, node->number, AS3820_LOCK, AS3820_UNLOCK_GROUP1);
		if (!err)
			err = as3820_write_byte(as, node->number, reg, value & ~turn_off);
		if (!err)
			err = as3820_write_image(as, node->number, reg, 1);
		err = as3820_lock_groups(as, node->number, err);
		if (err)
			return err;
	}
	return 0;
}

/* Clears the short test's flags in all chips, and turns on what the test has turned off. */
int as3820_clear_test_results(struct as3820 *as)
{
	int err;

	err = as3820_clear_output_flags(as, AS3820_ALL, AS3820_SHORTLED);
	if (err)
		return err;
	return as3820_end_turn_offs(as, AS3820_ALL, AS3820_BIST_CTRL, AS3820_BIST_TURN_OFF);
}

/* Clears the flags in STATUS, and turns on what the comparators have turned off. */
int as3820_clear_comparators(struct as3820 *as, u8 target)
{
	int err;

	err = as3820_clear_status_flags(as, target);
	if (err)
		return err;
	return as3820_end_turn_offs(as, target, AS3820_COMP_CTRL, AS3820_COMP_TURN_OFF);
}

/* Clears every flag of every chip, including those that keep outputs off. */
int as3820_clear_all_flags(struct as3820 *as)
{
	struct ledchain_node *node;
	int err;

	ledchain_for_each_node(as->chain, node) {
		as3820_chip_of(node)->shorted = 0;
		as3820_chip_of(node)->open_flagged = false;
		as3820_chip_of(node)->cleared_at = jiffies;
	}
	err = as3820_clear_test_results(as);
	if (err)
		return err;
	err = as3820_clear_output_flags(as, AS3820_ALL, AS3820_OPENLED);
	if (err)
		return err;
	return as3820_clear_comparators(as, AS3820_ALL);
}

/* Also forgets the faults that the chips cannot test with the light that they show. */
int as3820_rearm(struct as3820 *as)
{
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node) {
		as3820_chip_of(node)->found = 0;
		as3820_chip_of(node)->shorted_before = 0;
	}
	return as3820_clear_all_flags(as);
}

static bool as3820_all_are_manual(struct as3820 *as, unsigned int loop)
{
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node)
		if (!as3820_loop_is_manual(node, loop))
			return false;
	return true;
}

static int as3820_write_counter(struct as3820 *as, u8 target, unsigned int loop)
{
	struct ledchain_node *node;
	int err;

	if (as3820_all_are_manual(as, loop))
		return as3820_write_image(as, target, AS3820_FB_COUNTER(loop), 1);

	ledchain_for_each_node(as->chain, node) {
		if (target != AS3820_ALL && target != node->number)
			continue;
		if (!as3820_loop_is_manual(node, loop))
			continue;
		err = as3820_write_image(as, node->number, AS3820_FB_COUNTER(loop), 1);
		if (err)
			return err;
	}
	return 0;
}

/*
 * Writes the counters of the feedback loops that are in manual mode. The caller
 * has unlocked group 1 and written the mode: an automatic loop ignores the value.
 */
int as3820_write_counters(struct as3820 *as, u8 target)
{
	unsigned int loop;
	int err;

	for (loop = 0; loop < AS3820_LOOPS; loop++) {
		err = as3820_write_counter(as, target, loop);
		if (err)
			return err;
	}
	return 0;
}
