// SPDX-License-Identifier: GPL-2.0-only
/*
 * A check reads all registers of one chip. The flags give its faults. Any other
 * difference from its image shows a reset, a dip of the supply or a stray write.
 */
#include <linux/bitfield.h>
#include <linux/jiffies.h>

#include "as3820.h"

/* Clearing a flag may turn outputs on again. The chip's own retries are this far apart. */
#define RETRY_MS	1000
/* Each retry of an open output raises the LED supply to its maximum for about half a second. */
#define OPEN_RETRY_MS	5000
/* The longest that a user's read waits for cleared flags to come back. */
#define MAX_WAIT_MS	500
#define WAIT_STEP_US	20000
#define MAX_READINGS	4

static bool as3820_cleared_within(const struct as3820_chip *chip, unsigned int ms)
{
	return jiffies - chip->cleared_at < msecs_to_jiffies(ms);
}

/* A flag that keeps outputs off is cleared only if the device tree asks for retries. */
static bool as3820_may_clear_open(const struct as3820_chip *chip, bool user_asks)
{
	u8 fault = chip->regs[AS3820_FAULT];

	if (!(fault & AS3820_OPEN_TURN_OFF))
		return true;
	if (!(fault & AS3820_OPEN_RETRY))
		return false;
	return user_asks || jiffies - chip->flagged_at >= msecs_to_jiffies(OPEN_RETRY_MS);
}

static bool as3820_comparator_turned_off(const struct as3820_chip *chip, u8 status)
{
	return (chip->regs[AS3820_COMP_CTRL] & AS3820_COMP_TURN_OFF) &&
	       (status & AS3820_COMP_SHORTS);
}

static bool as3820_may_clear_status(const struct as3820_chip *chip, u8 status)
{
	if (!as3820_comparator_turned_off(chip, status))
		return true;
	return (chip->regs[AS3820_COMP_CTRL] & AS3820_COMP_RETRY) &&
	       !as3820_cleared_within(chip, RETRY_MS);
}

/* Flags are latched. The only way to learn whether a fault lasts is to clear its flag. */
static int as3820_clear_reported_flags(struct ledchain_node *node, const u8 *regs, bool user_asks)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	bool open = chip->open_flagged && as3820_may_clear_open(chip, user_asks);
	bool status = (regs[AS3820_STATUS] & AS3820_STATUS_FLAGS) &&
		      as3820_may_clear_status(chip, regs[AS3820_STATUS]);
	struct as3820 *as = as3820_of(node);
	int err;

	if (open || status)
		chip->cleared_at = jiffies;
	if (open) {
		chip->open_flagged = false;
		err = as3820_clear_output_flags(as, node->number, AS3820_OPENLED);
		if (err)
			return err;
	}
	if (status) {
		err = as3820_clear_status_flags(as, node->number);
		if (err)
			return err;
	}
	/* The short test's flags would hold xFAULT low, and the driver has its own copy. */
	if (get_unaligned_le16(regs + AS3820_SHORTLED) &&
	    !(chip->regs[AS3820_BIST_CTRL] & AS3820_BIST_TURN_OFF))
		return as3820_clear_output_flags(as, node->number, AS3820_SHORTLED);
	return 0;
}

/* The level bits of the pins that the chip does not drive. They may show the pins (figure 91). */
static u8 as3820_released_pins(u8 gpio_ctrl)
{
	unsigned int pin;
	u8 bits = 0;

	for (pin = 0; pin < AS3820_PINS; pin++) {
		u8 field = (gpio_ctrl >> AS3820_PIN_SHIFT(pin)) & AS3820_DCDCEN;

		if ((field & AS3820_PIN_INPUT) || field == AS3820_PIN_HIGH)
			bits |= AS3820_PIN_HIGH << AS3820_PIN_SHIFT(pin);
	}
	return bits;
}

/*
 * Reads all registers. A healthy chip changes the test's run bit, the feedback counters
 * and perhaps the levels of released pins by itself, so the reading is given the image's
 * values for those. So is the lock register, if the read has unlocked the chip.
 */
static int as3820_read_registers(struct ledchain_node *node, u8 *regs)
{
	const u8 *image = as3820_chip_of(node)->regs;
	struct as3820 *as = as3820_of(node);
	u8 released = as3820_released_pins(image[AS3820_GPIO_CTRL]);
	unsigned int loop;
	int err;

	err = as3820_read(as, node->number, AS3820_STATUS, regs + AS3820_STATUS,
			  AS3820_NUM_REGS - AS3820_STATUS);
	if (err)
		return err;
	/* Frames change these. They are read last, so no frame runs before they are compared. */
	err = as3820_read(as, node->number, AS3820_CUR_ON, regs + AS3820_CUR_ON,
			  AS3820_ID + 2 - AS3820_CUR_ON);
	if (err)
		return err;

	regs[AS3820_FAULT] &= ~AS3820_BIST_RUN;
	regs[AS3820_GPIO_CTRL] &= ~released;
	regs[AS3820_GPIO_CTRL] |= image[AS3820_GPIO_CTRL] & released;
	if (as->reads_need_unlock)
		regs[AS3820_LOCK] = image[AS3820_LOCK];
	for (loop = 0; loop < AS3820_LOOPS; loop++)
		if (READ_ONCE(as->testing) || !as3820_loop_is_manual(node, loop))
			regs[AS3820_FB_COUNTER(loop)] = image[AS3820_FB_COUNTER(loop)];
	return 0;
}

/* True if the chip holds its image and has no flag set. All flags are 0 in the image. */
static bool as3820_is_healthy(const struct as3820_chip *chip, const u8 *regs)
{
	return regs[AS3820_STATUS] == AS3820_POWER_GOOD && !memcmp(regs, chip->regs, AS3820_ID) &&
	       !memcmp(regs + AS3820_PLL_MULTI, chip->regs + AS3820_PLL_MULTI,
		       AS3820_NUM_REGS - AS3820_PLL_MULTI);
}

/*
 * Copies a reading without what frames change, so that two readings can be
 * compared even if a frame ran between them. CUR_ON and FAULT become their
 * differences from the image. The high times are left out: misreading them only
 * resends the frame.
 */
static void as3820_digest(const struct as3820_chip *chip, const u8 *regs, u8 *result)
{
	memcpy(result, regs, AS3820_NUM_REGS);
	memset(result + AS3820_HIGH_TIME, 0, AS3820_TIMES_SIZE);
	result[AS3820_CUR_ON] ^= chip->regs[AS3820_CUR_ON];
	result[AS3820_CUR_ON + 1] ^= chip->regs[AS3820_CUR_ON + 1];
	result[AS3820_FAULT] ^= chip->regs[AS3820_FAULT];
}

/*
 * The values of a read have no checksum. One reading is enough if the chip was
 * healthy and still is. Otherwise two readings in a row must agree.
 */
static int as3820_read_confirmed(struct ledchain_node *node, u8 *regs)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 before[AS3820_NUM_REGS], after[AS3820_NUM_REGS];
	unsigned int readings;
	int err;

	err = as3820_read_registers(node, regs);
	if (err)
		return err;
	if (chip->id_checked && !node->faults && as3820_is_healthy(chip, regs))
		return 0;

	for (readings = 1; readings < MAX_READINGS; readings++) {
		as3820_digest(chip, regs, before);
		err = as3820_read_registers(node, regs);
		if (err)
			return err;
		as3820_digest(chip, regs, after);
		if (!memcmp(before, after, sizeof(before)))
			return 0;
	}
	return -EBADMSG;
}

static void as3820_check_identity(struct ledchain_node *node, const u8 *regs)
{
	u16 id = get_unaligned_le16(regs + AS3820_ID);
	struct as3820_chip *chip = as3820_chip_of(node);

	/* Only a warning, because a later edition of the datasheet prints another ID. */
	if (!chip->id_checked && FIELD_GET(AS3820_ID_PART, id) != AS3820_PART)
		dev_warn(node->chain->dev.parent, "node %u has ID 0x%04x, not an AS3820's\n",
			 node->number, id);
	chip->id_checked = true;
}

static bool as3820_differs(const struct as3820_chip *chip, const u8 *regs, u8 first, u8 last)
{
	return memcmp(regs + first, chip->regs + first, last - first + 1) != 0;
}

/* Returns the fault that explains why the chip has lost its set-up, or 0 if it has not. */
static u32 as3820_find_loss(const struct as3820_chip *chip, const u8 *regs)
{
	/* The period is 0 after a reset, and the driver never sets it to 0. */
	if (!get_unaligned_le16(regs + AS3820_PERIOD))
		return LEDCHAIN_FAULT_RESET;
	if (as3820_differs(chip, regs, AS3820_FAULT, AS3820_CURR_CTRL) ||
	    as3820_differs(chip, regs, AS3820_VDAC, AS3820_LOCK) ||
	    as3820_differs(chip, regs, AS3820_PLL_MULTI, AS3820_COMP_CTRL))
		return LEDCHAIN_FAULT_COMM;
	if (!as3820_differs(chip, regs, AS3820_CUR_ON, AS3820_CUR_ON + 1))
		return 0;
	/* The undervoltage lockout clears all of CUR_ON, and leaves no other trace (figure 8). */
	if (!get_unaligned_le16(regs + AS3820_CUR_ON))
		return LEDCHAIN_FAULT_UNDERVOLTAGE;
	return LEDCHAIN_FAULT_COMM;
}

static u32 as3820_status_faults(u8 status)
{
	unsigned int loop;
	u32 faults = 0;

	if (!(status & AS3820_POWER_GOOD))
		faults |= LEDCHAIN_FAULT_UNDERVOLTAGE;
	if (status & AS3820_OVERTEMP)
		faults |= LEDCHAIN_FAULT_OVERTEMP;
	if (status & AS3820_NO_VSYNC)
		faults |= AS3820_FAULT_NO_VSYNC;
	if (status & AS3820_FAST_VSYNC)
		faults |= AS3820_FAULT_FAST_VSYNC;
	for (loop = 0; loop < AS3820_LOOPS; loop++)
		if (status & AS3820_COMP_SHORT(loop))
			faults |= LEDCHAIN_FAULT_SHORT | AS3820_FAULT_COMP(loop);
	return faults;
}

static bool as3820_is_blanked(const struct as3820_chip *chip, u8 status)
{
	if ((status & AS3820_OVERTEMP) && (chip->regs[AS3820_FAULT] & AS3820_OT_TURN_OFF))
		return true;
	return !(status & AS3820_POWER_GOOD) || (status & AS3820_NO_VSYNC) ||
	       as3820_comparator_turned_off(chip, status);
}

/* A fault counts until its detector has had the chance to find it again, and has not. */
static void as3820_note_flags(struct ledchain_node *node, const u8 *regs, bool lost_setup)
{
	u16 open = get_unaligned_le16(regs + AS3820_OPENLED);
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 status = regs[AS3820_STATUS];

	if (open && !chip->open_flagged)
		chip->flagged_at = jiffies;
	chip->open_flagged = open != 0;

	chip->blanked = lost_setup || as3820_is_blanked(chip, status);
	as3820_track_detectors(node);
	chip->found &= ~as3820_mended_faults(node);
	chip->found |= open | FIELD_PREP(AS3820_COMPARATORS, FIELD_GET(AS3820_COMP_SHORTS, status));
}

/*
 * Outputs that a dip of the supply has switched off can trip their comparator. Such a
 * flag is taken out of the reading, and cleared once the outputs are on again.
 */
static void as3820_drop_false_shorts(struct ledchain_node *node, u8 *regs)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 fresh = regs[AS3820_STATUS] & AS3820_COMP_SHORTS & ~chip->status_flags;

	if (!fresh || !as3820_differs(chip, regs, AS3820_CUR_ON, AS3820_CUR_ON + 1))
		return;
	regs[AS3820_STATUS] &= ~fresh;
	as3820_of(node)->false_shorts |= BIT_ULL(node->number - 1);
}

static void as3820_report_faults(struct ledchain_node *node, const u8 *regs)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u16 open = FIELD_GET(AS3820_OPEN_DETECTORS, chip->found);
	u8 status = regs[AS3820_STATUS];

	status |= FIELD_PREP(AS3820_COMP_SHORTS, FIELD_GET(AS3820_COMPARATORS, chip->found));

	/* Flags that were just cleared may not be back yet, so their faults are kept. */
	if (as3820_cleared_within(chip, AS3820_REDETECT_MS)) {
		open |= node->open_outputs;
		status |= chip->status_flags;
	}
	chip->status_flags = status & AS3820_STATUS_FLAGS;
	chip->shorted |= get_unaligned_le16(regs + AS3820_SHORTLED);

	if (open != node->open_outputs || chip->shorted != node->shorted_outputs)
		ledchain_set_output_faults(node, open, chip->shorted);
	ledchain_set_faults(node, as3820_status_faults(status) | as3820_of(node)->link_faults);
}

static int as3820_read_and_report(struct ledchain_node *node, bool user_asks)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 regs[AS3820_NUM_REGS] = { };
	u32 loss;
	int err;

	err = as3820_read_confirmed(node, regs);
	if (err)
		return err;

	loss = as3820_find_loss(chip, regs);
	as3820_check_identity(node, regs);
	ledchain_note_event(node, loss);
	as3820_drop_false_shorts(node, regs);
	as3820_note_flags(node, regs, loss != 0);
	as3820_report_faults(node, regs);

	/* Restore only with a good supply, or the lockout would turn the outputs off again. */
	if (loss && (regs[AS3820_STATUS] & AS3820_POWER_GOOD))
		as3820_of(node)->stale |= BIT_ULL(node->number - 1);
	else if (!loss && as3820_differs(chip, regs, AS3820_HIGH_TIME, AS3820_ID - 1))
		ledchain_request_resend(node->chain);
	return as3820_clear_reported_flags(node, regs, user_asks);
}

/* Returns only errors of the SPI controller. A silent or garbled answer becomes a fault. */
static int as3820_inspect(struct ledchain_node *node, bool user_asks)
{
	struct as3820 *as = as3820_of(node);
	unsigned int length = as->length;
	int err;

	err = as3820_read_and_report(node, user_asks);
	if (err != -ENXIO && err != -EBADMSG)
		return err;

	/* Every echo also looks garbled if the chain's length has changed, so measure it. */
	err = as3820_find_chips(as);
	if (err && err != -EBADMSG)
		return err;
	if (as->length != length)
		atomic_set(&as->garbled, false);
	else if (node->number <= length)
		ledchain_set_faults(node, node->faults | LEDCHAIN_FAULT_COMM);
	return 0;
}

static int as3820_begin_poll(struct as3820 *as)
{
	int err;

	as->link_faults = 0;
	if (atomic_xchg(&as->garbled, false))
		as->link_faults = LEDCHAIN_FAULT_COMM;

	if (as->chain->readable && as->length < as->chain->num_nodes) {
		err = as3820_find_chips(as);
		if (err != -EBADMSG)
			return err;
	}
	return 0;
}

static int as3820_check_next(struct as3820 *as)
{
	unsigned int reachable = min(as->length, as->chain->num_nodes);
	int err;

	/* No chip can be read, so any of them may have lost its set-up. */
	if (!reachable)
		return as3820_send_setup(as, AS3820_ALL);

	if (as->cursor >= reachable)
		as->cursor = 0;
	err = as3820_inspect(ledchain_node_at(as->chain, as->cursor++), false);
	if (err)
		return err;
	if (as->cursor < reachable && as->length)
		return LEDCHAIN_CHECK_MORE;
	return 0;
}

int as3820_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct as3820 *as = chain->priv;
	int result = 0;

	if (check->first)
		result = as3820_begin_poll(as);
	if (!result)
		result = as3820_check_next(as);

	/* Restore at the end of the poll, so that all stale chips share one broadcast. */
	if (as->stale && (result != LEDCHAIN_CHECK_MORE || ledchain_budget_left_ns(chain) <= 0))
		ledchain_request_restore(chain);
	return result;
}

int as3820_check_node(struct ledchain_node *node)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	unsigned int wait_ms = min_t(unsigned int, as3820_redetect_ms(node, chip->found),
				     MAX_WAIT_MS);
	int err;

	/* Give flags that were just cleared the time to come back, so the answer is up to date. */
	while ((node->open_outputs || chip->status_flags) && as3820_cleared_within(chip, wait_ms))
		ledchain_yield(node->chain, WAIT_STEP_US);
	err = as3820_inspect(node, true);
	if (as3820_of(node)->stale)
		ledchain_request_restore(node->chain);
	return err;
}
