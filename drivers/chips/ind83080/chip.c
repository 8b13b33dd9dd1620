// SPDX-License-Identifier: GPL-2.0-only
/* What the driver knows of one chip: its state, its status flags, and the faults to report. */
#include <linux/bitops.h>

#include "ind83080.h"

#define READS_TO_LEARN	3

/* Notes that a chip may have missed a write, and asks the core to have it set up again. */
void ind_mark_stale(struct ind_chip *chip)
{
	if (chip->state == IND_MISSING)
		return;
	chip->state = IND_STALE;
	if (!chip->ind->watchdog.released)
		ledchain_request_restore(chip->ind->chain);
}

void ind_mark_all_stale(struct ind *ind)
{
	struct ind_chip *chip;

	ind_for_each_chip(ind, chip)
		ind_mark_stale(chip);
}

void ind_mark_missing(struct ind_chip *chip)
{
	chip->state = IND_MISSING;
	chip->identified = false;
	ledchain_forget_events(chip->node);
	chip->in_safe_mode = false;
	chip->hot_blocks = 0;
	chip->failed_pumps = 0;
}

/*
 * Turns -ENXIO into the chip's fault "unreachable" and returns 0, so that the caller
 * goes on with the other chips. Returns any other result as it is.
 */
int ind_handle_no_answer(struct ind_chip *chip, int err)
{
	if (err != -ENXIO)
		return err;
	ind_mark_missing(chip);
	return 0;
}

void ind_report_faults(struct ind_chip *chip)
{
	u32 faults = 0;

	if (chip->standalone)
		faults |= IND_FAULT_STANDALONE;
	if (chip->in_safe_mode)
		faults |= IND_FAULT_SAFE_MODE;
	if (chip->hot_blocks)
		faults |= LEDCHAIN_FAULT_OVERTEMP;
	if (chip->failed_pumps)
		faults |= IND_FAULT_CHARGE_PUMP;
	if (chip->state == IND_MISSING)
		faults = LEDCHAIN_FAULT_UNREACHABLE;
	ledchain_set_faults(chip->node, faults);
}

int ind_read_status(struct ind_chip *chip, u32 *status)
{
	int err = ind_read(chip, IND_STATUS, IND_STATUS_FLAGS, status);

	if (err)
		return err;
	if (*status & IND_STATUS_WAS_RESET)
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_RESET);
	/* Power-on sets both flags. A brown-out sets only its own. */
	if ((*status & IND_STATUS_WAS_RESET) == IND_STATUS_BROWN_OUT)
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_UNDERVOLTAGE);
	chip->in_limp_home = *status & IND_STATUS_LIMP_HOME;
	if (chip->in_limp_home)
		ledchain_note_event(chip->node, IND_FAULT_LIMP_HOME);
	return 0;
}

/*
 * A chip may flag each break as a damaged byte. Such a flag is set again by the very
 * request that reads it. This also discards the flags that a search has caused.
 */
int ind_learn_break_errors(struct ind_chip *chip)
{
	u32 flags, lasting = IND_ERRORS_OF_BITS;
	unsigned int reads;
	int err;

	for (reads = 0; lasting && reads < READS_TO_LEARN; reads++) {
		err = ind_read(chip, IND_ERRORS, IND_ERRORS_FLAGS, &flags);
		if (err)
			return err;
		lasting &= flags;
	}
	chip->break_errors = lasting;
	chip->overheard_search = false;
	return 0;
}

/* Reading the ERROR register clears it, so later reads go through here to be counted. */
int ind_read_errors(struct ind_chip *chip, bool *any)
{
	unsigned long flags;
	unsigned int bit;
	u32 value;
	int err;

	err = ind_read(chip, IND_ERRORS, IND_ERRORS_FLAGS, &value);
	if (err)
		return err;
	flags = chip->overheard_search ? 0 : value & ~chip->break_errors;
	chip->overheard_search = false;
	for_each_set_bit(bit, &flags, BITS_PER_BYTE)
		chip->counters[bit]++;
	*any = flags != 0;
	if (!flags)
		return 0;
	ledchain_note_event(chip->node, LEDCHAIN_FAULT_COMM);
	/* The damaged ELINS frame may have been a write to this chip. */
	if (chip->state == IND_WORKING)
		chip->state = IND_STALE;
	return 0;
}

/* CLR_SC shares its byte with the deglitch time, which must therefore be written too. */
int ind_clear_led_flags(struct ind *ind, u8 id)
{
	u32 clear = IND_LEDS_CLEAR_OPEN | IND_LEDS_CLEAR_SHORTED;

	return elins_write(&ind->link, id, IND_LEDS, clear,
			   clear | FIELD_PREP(IND_LEDS_DEGLITCH, ind->settings[IND_SET_DEGLITCH]));
}

static int ind_write_two_fields(struct ind_chip *chip, struct ind_field first,
				struct ind_field second)
{
	int err = ind_write_field(chip->ind, chip->id, first);

	if (err)
		return err;
	return ind_write_field(chip->ind, chip->id, second);
}

/* In this order, the chip never shows its widths with automatic update on. */
int ind_write_mode(struct ind_chip *chip, bool smart)
{
	struct ind_field pwm = ind_pwm_field(chip->ind, smart);

	if (smart)
		return ind_write_two_fields(chip, ind_mode_field(true), pwm);
	return ind_write_two_fields(chip, pwm, ind_mode_field(false));
}

/* Call this with the chain locked, before any traffic that a user has asked for. */
int ind_begin_user_access(struct ind_chip *chip)
{
	if (chip->state == IND_MISSING)
		return -ENODATA;
	if (ind_is_silent(chip->ind))
		return -EBUSY;
	return 0;
}

/* Call this with the result of that traffic. Returns the error that the user gets. */
int ind_end_user_access(struct ind_chip *chip, int err)
{
	ind_report_faults(chip);
	/* This means a damaged byte in the MTP, which does not count as a bus error. */
	if (err == -EBADMSG)
		return err;
	if (err == -EPROTO)
		err = -EIO;
	return ledchain_user_result(chip->ind->chain, err);
}
