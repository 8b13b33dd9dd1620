// SPDX-License-Identifier: GPL-2.0-only
/*
 * A poll reads each chip's status and error flags, and the details only of what
 * is flagged. It then audits one chip.
 *
 * The chip latches its flags. Each is cleared once read, and comes back if its
 * cause is still there.
 */
#include <linux/bitops.h>
#include <linux/delay.h>

#include "ind83080.h"

#define LATCHED_FAULTS	(LEDCHAIN_FAULT_OPEN | LEDCHAIN_FAULT_SHORT | LEDCHAIN_FAULT_OVERTEMP | \
			 IND_FAULT_CHARGE_PUMP)
#define NEEDS_SET_UP	(IND_STATUS_POWER_ON | IND_STATUS_BROWN_OUT)

/* A check is not charged for the frames that pass. */
void ind_yield(struct ind *ind, unsigned int us)
{
	u64 spent_ns = ind->link.spent_ns;

	/* The frame that ends limp-home mode needs a set-up first. */
	if (!ind->watchdog.released && !ind->latching)
		ledchain_yield(ind->chain, us);
	else if (us)
		fsleep(us);
	ind->link.spent_ns = spent_ns;
}

void ind_report(struct ind_chip *chip)
{
	u32 faults = chip->events;

	if (chip->standalone)
		faults |= IND_FAULT_STANDALONE;
	if (chip->in_safe_mode)
		faults |= IND_FAULT_SAFE_MODE;
	if (chip->hot_blocks)
		faults |= LEDCHAIN_FAULT_OVERTEMP;
	if (chip->failed_pumps)
		faults |= IND_FAULT_CHARGE_PUMP;
	ledchain_set_faults(chip->node,
			    chip->state == IND_MISSING ? LEDCHAIN_FAULT_UNREACHABLE : faults);
}

int ind_read_status(struct ind_chip *chip, u32 *status)
{
	int err = ind_read(chip, IND_STATUS, IND_STATUS_FLAGS, status);

	if (err)
		return err;
	if (*status & NEEDS_SET_UP)
		chip->events |= LEDCHAIN_FAULT_RESET;
	/* Power-on sets both flags. */
	if ((*status & NEEDS_SET_UP) == IND_STATUS_BROWN_OUT)
		chip->events |= LEDCHAIN_FAULT_UNDERVOLTAGE;
	chip->in_limp_home = *status & IND_STATUS_LIMP_HOME;
	if (chip->in_limp_home)
		chip->events |= IND_FAULT_LIMP_HOME;
	return 0;
}

/* The register clears when it is read, so every read of it goes through here. */
int ind_read_errors(struct ind_chip *chip, bool *any)
{
	unsigned long flags;
	unsigned int bit;
	u32 value;
	int err;

	err = ind_read(chip, IND_ERRORS, IND_ERRORS_FLAGS, &value);
	if (err)
		return err;
	flags = chip->overheard_search ? 0 : value;
	chip->overheard_search = false;
	for_each_set_bit(bit, &flags, BITS_PER_BYTE)
		chip->counters[bit]++;
	*any = flags;
	if (!flags)
		return 0;
	chip->events |= LEDCHAIN_FAULT_COMM;
	/* What it failed to understand may have been meant for it. */
	if (chip->state == IND_WORKING)
		chip->state = IND_STALE;
	return 0;
}

/* CLR_SC shares its byte with the deglitch time. */
int ind_clear_led_flags(struct ind *ind, u8 id)
{
	u32 clear = IND_LEDS_CLEAR_OPEN | IND_LEDS_CLEAR_SHORTED;

	return elins_write(&ind->link, id, IND_LEDS, clear,
			   clear | FIELD_PREP(IND_LEDS_DEGLITCH, ind->settings[IND_SET_DEGLITCH]));
}

static u16 dark_outputs(const struct ind_chip *chip)
{
	const u16 *duty = chip->ind->chain->duty + chip->node->first_output;
	unsigned int output;
	u16 dark = 0;

	for (output = 0; output < IND_OUTPUTS; output++)
		dark |= !duty[output] << output;
	return chip->smart ? 0 : dark & chip->node->used_outputs;
}

static int check_leds(struct ind_chip *chip, u32 status)
{
	u32 flags = 0;
	int err = 0;

	if (status & (IND_STATUS_OPEN | IND_STATUS_SHORT))
		err = ind_read(chip, IND_LEDS, IND_LEDS_OPEN | IND_LEDS_SHORTED, &flags) ?:
		      ind_clear_led_flags(chip->ind, chip->id);
	if (err)
		return err;
	ledchain_set_lit_output_faults(chip->node, ~dark_outputs(chip),
				       FIELD_GET(IND_LEDS_OPEN, flags),
				       FIELD_GET(IND_LEDS_SHORTED, flags));
	return 0;
}

static int check_pumps(struct ind_chip *chip, u32 status)
{
	u32 flags = 0;
	int err = 0;

	if (status & IND_STATUS_PUMP)
		err = ind_read(chip, IND_PUMP, IND_PUMP_FAILED, &flags) ?:
		      ind_trigger(chip, IND_PUMP, IND_PUMP_CLEAR);
	if (!err)
		chip->failed_pumps = flags;
	return err;
}

/* Only a conversion raises the flags, and the next automatic one may be 128 ms away. */
static int test_temperature(struct ind *ind, u8 id)
{
	return elins_trigger(&ind->link, id, IND_SAR, IND_SAR_ON | IND_SAR_CONVERT);
}

static int check_temperature(struct ind_chip *chip, u32 status)
{
	unsigned int block;
	u32 flags = 0;
	int err = 0;

	if (status & IND_STATUS_OVERTEMP)
		err = ind_read(chip, IND_SAR_INT, IND_SAR_INT_OVERTEMPS, &flags) ?:
		      ind_trigger(chip, IND_SAR_INT, IND_SAR_INT_CLEAR_OVERTEMP) ?:
		      test_temperature(chip->ind, chip->id);
	if (err)
		return err;
	chip->hot_blocks = 0;
	for (block = 0; block < IND_BLOCKS; block++)
		if (flags & IND_SAR_INT_OVERTEMP(block))
			chip->hot_blocks |= BIT(block);
	return 0;
}

static int check_memory(struct ind_chip *chip, u32 status)
{
	u32 flags;
	int err;

	if (!(status & IND_STATUS_MTP))
		return 0;
	err = ind_read(chip, IND_MTP_STATUS, IND_MTP_STATUS_CORRECTED | IND_MTP_STATUS_UNCORRECTED,
		       &flags) ?:
	      ind_trigger(chip, IND_MTP_CLEAR, IND_MTP_CLEAR_FLAGS);
	if (err)
		return err;
	chip->events |= LEDCHAIN_FAULT_MEMORY;
	chip->counters[IND_COUNT_ECC_CORRECTED] += !!(flags & IND_MTP_STATUS_CORRECTED);
	chip->counters[IND_COUNT_ECC_UNCORRECTED] += !!(flags & IND_MTP_STATUS_UNCORRECTED);
	return 0;
}

/* Safe mode begins with an ECC error, but outlasts its flag. */
static int check_safe_mode(struct ind_chip *chip, u32 status)
{
	u32 flag;
	int err;

	if (!(status & IND_STATUS_MTP) && !chip->in_safe_mode)
		return 0;
	err = ind_read(chip, IND_ENABLE, IND_ENABLE_SAFE_MODE, &flag);
	if (!err)
		chip->in_safe_mode = flag;
	return err;
}

static int read_health(struct ind_chip *chip)
{
	bool errors, limps;
	u32 status;
	int err;

	err = ind_read_status(chip, &status);
	if (err)
		return err;
	/* In standalone mode a pin decides, not the watchdog. */
	limps = chip->in_limp_home && !chip->standalone;
	if (chip->ind->watchdog.released && !chip->in_limp_home && !chip->standalone)
		ind_keep_silent(chip->ind);

	/* Its other flags have gone, and it would not acknowledge a write. */
	if (status & NEEDS_SET_UP) {
		chip->identified = false;
		chip->state = IND_STALE;
		return 0;
	}
	err = ind_read_errors(chip, &errors);
	if (err)
		return err;
	if (limps)
		chip->state = IND_STALE;
	return check_leds(chip, status) ?: check_pumps(chip, status) ?:
	       check_temperature(chip, status) ?: check_safe_mode(chip, status) ?:
	       check_memory(chip, status);
}

static int check_chip(struct ind_chip *chip)
{
	int err = chip->state == IND_MISSING ? -ENXIO : read_health(chip);

	/* It may only have gone back to another baud rate. */
	if (err == -ENXIO)
		err = ind_find_chip(chip, false) ?: read_health(chip);
	err = ind_absorb_loss(chip, err);
	ind_report(chip);
	return err;
}

/* Apart from the checks, so that the chips that were lost together share one set-up. */
static void restore_stale_chips(struct ind *ind)
{
	struct ind_chip *chip;

	ind_for_each_chip(ind, chip)
		if (chip->state == IND_STALE)
			ind_suspect(chip);
}

/* The first look may find flags that are old, or miss some that a poll has just cleared. */
int ind_check_node(struct ledchain_node *node)
{
	struct ind_chip *chip = ind_chip_of(node);
	u32 before = node->faults;
	int err;

	if (ind_is_silent(chip->ind))
		return 0;
	err = check_chip(chip);
	if (!err && chip->state != IND_MISSING && (before | node->faults) & LATCHED_FAULTS) {
		ind_yield(chip->ind, 2 * ind_pwm_period_us(chip->ind));
		err = check_chip(chip);
	}
	restore_stale_chips(chip->ind);
	return err;
}

/* Before traffic on a user's behalf, with the chain locked. */
int ind_may_ask(struct ind_chip *chip)
{
	if (chip->state == IND_MISSING)
		return -ENODATA;
	return ind_is_silent(chip->ind) ? -EBUSY : 0;
}

/* After it. A bad byte in the MTP is no error of the bus. */
int ind_user_result(struct ind_chip *chip, int err)
{
	ind_report(chip);
	return err == -EBADMSG ? err : ledchain_user_result(chip->ind->chain, err);
}

/* Brings a chip's faults up to date for a user. */
int ind_check_for_user(struct ind_chip *chip)
{
	return ind_may_ask(chip) ?: ind_user_result(chip, ledchain_check_node(chip->node)) ?:
	       chip->state == IND_MISSING ? -ENODATA : 0;
}

static int status_step(struct ind *ind, struct ledchain_check *check)
{
	struct ind_chip *chip = &ind->chips[ind->check_cursor++];
	bool was_missing = chip->state == IND_MISSING;
	int err = chip == ind->chips ? test_temperature(ind, ELINS_BROADCAST) : 0;

	chip->events = 0;
	err = err ?: check_chip(chip);
	/* Frames wait while a chip is looked for in vain, and that recurs at each poll. */
	if (was_missing && chip->state == IND_MISSING)
		check->budget_ns -= ELINS_HASTY_US * NSEC_PER_USEC;
	return err ?: LEDCHAIN_CHECK_MORE;
}

int ind_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct ind *ind = chain->priv;
	u64 spent_ns = ind->link.spent_ns;
	int result;

	if (ind_is_silent(ind))
		return 0;
	/* Where the bus time runs short, the status comes first, but the audit still moves. */
	if (check->first && ind->audited) {
		ind->audited = false;
		ind->check_cursor = 0;
	}
	result = ind->check_cursor < ind->num_chips ? status_step(ind, check) : ind_audit_step(ind);
	check->budget_ns -= ind->link.spent_ns - spent_ns;
	if (result < 0 || check->budget_ns <= 0 || ind->check_cursor == ind->num_chips)
		restore_stale_chips(ind);
	return result;
}
