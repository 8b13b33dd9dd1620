// SPDX-License-Identifier: GPL-2.0-only
/*
 * A poll reads each chip's status and error flags. It reads further registers only
 * for the flags that are set. It then audits one chip; see audit.c.
 *
 * A flag stays set in the chip until it is cleared. The driver clears each after
 * reading it, and the chip sets it again if the cause is still there.
 */
#include <linux/bitops.h>
#include <linux/delay.h>

#include "ind83080.h"

#define LATCHED_FAULTS	(LEDCHAIN_FAULT_OPEN | LEDCHAIN_FAULT_SHORT | LEDCHAIN_FAULT_OVERTEMP | \
			 IND_FAULT_CHARGE_PUMP)

/* Waits for so many microseconds. During a check, waiting frames may be sent meanwhile. */
void ind_yield(struct ind *ind, unsigned int us)
{
	/* Released chips need a set-up before their next frame, so no frame may pass then. */
	if (!ind->watchdog.released && !ind->latching)
		ledchain_yield(ind->chain, us);
	else if (us)
		fsleep(us);
}

/*
 * The outputs that are known to be lit for at least so long in each PWM period. An output
 * that no pixel drives counts too, or it could never lose a fault.
 */
static u16 ind_outputs_lit_for(const struct ind_chip *chip, unsigned int us)
{
	const u16 *duty = chip->ind->chain->duty + chip->node->first_output;
	unsigned int output, leader, period_us = ind_pwm_period_us(chip->ind);
	u16 lit = 0;

	/* In these modes the frame does not tell. */
	if (chip->smart || chip->standalone || chip->in_limp_home || chip->in_safe_mode)
		return 0;
	for (output = 0; output < IND_OUTPUTS; output++) {
		leader = ind_leading_output(chip, output);
		if (!(chip->node->used_outputs & BIT(leader)) ||
		    duty[leader] * period_us > us * LEDCHAIN_FULL_DUTY)
			lit |= BIT(output);
	}
	return lit;
}

/*
 * The chip tests for a short only in a pulse that outlasts the deglitch time (datasheet
 * 5.6.2). Half as much again allows for the calibration, which takes up to a quarter off.
 */
static u16 ind_untested_shorts(struct ind_chip *chip)
{
	u32 deglitch_us = ind_setting_value(chip->ind, IND_SET_DEGLITCH);
	u16 before = chip->long_pulses;

	chip->long_pulses = ind_outputs_lit_for(chip, deglitch_us + deglitch_us / 2);
	return chip->node->shorted_outputs & ~(before & chip->long_pulses);
}

static int ind_check_leds(struct ind_chip *chip, u32 status)
{
	u32 flags = 0;
	int err;

	if (status & (IND_STATUS_OPEN | IND_STATUS_SHORT)) {
		err = ind_read(chip, IND_LEDS, IND_LEDS_OPEN | IND_LEDS_SHORTED, &flags);
		if (err)
			return err;
		err = ind_clear_led_flags(chip->ind, chip->id);
		if (err)
			return err;
	}
	ledchain_set_lit_output_faults(chip->node, ind_outputs_lit_for(chip, 0),
				       FIELD_GET(IND_LEDS_OPEN, flags),
				       FIELD_GET(IND_LEDS_SHORTED, flags) |
				       ind_untested_shorts(chip));
	return 0;
}

static int ind_check_pumps(struct ind_chip *chip, u32 status)
{
	u32 flags = 0;
	int err;

	if (status & IND_STATUS_PUMP) {
		err = ind_read(chip, IND_PUMP, IND_PUMP_FAILED, &flags);
		if (err)
			return err;
		err = ind_trigger(chip, IND_PUMP, IND_PUMP_CLEAR);
		if (err)
			return err;
	}
	chip->failed_pumps = flags;
	return 0;
}

/* Only a conversion sets the overtemperature flags. The next automatic one may be 128 ms away. */
static int ind_start_temperature_test(struct ind *ind, u8 id)
{
	return elins_trigger(&ind->link, id, IND_SAR, IND_SAR_ON | IND_SAR_CONVERT);
}

/* A block stays hot until a conversion has ended without flagging it. */
static int ind_check_temperature(struct ind_chip *chip, u32 status)
{
	unsigned int block;
	u32 flags;
	int err;

	if (!(status & IND_STATUS_OVERTEMP) && !chip->hot_blocks)
		return 0;
	err = ind_read(chip, IND_SAR_INT, IND_SAR_INT_OVERTEMPS | IND_SAR_INT_DONE, &flags);
	if (err)
		return err;
	if (flags & IND_SAR_INT_DONE)
		chip->hot_blocks = 0;
	for (block = 0; block < IND_BLOCKS; block++)
		if (flags & IND_SAR_INT_OVERTEMP(block))
			chip->hot_blocks |= BIT(block);
	if (!(flags & IND_SAR_INT_OVERTEMPS))
		return 0;

	err = ind_trigger(chip, IND_SAR_INT, IND_SAR_INT_CLEAR_OVERTEMP | IND_SAR_INT_CLEAR_DONE);
	if (err)
		return err;
	return ind_start_temperature_test(chip->ind, chip->id);
}

static int ind_check_memory(struct ind_chip *chip, u32 status)
{
	u32 flags;
	int err;

	if (!(status & IND_STATUS_MTP))
		return 0;
	err = ind_read(chip, IND_MTP_STATUS, IND_MTP_STATUS_CORRECTED | IND_MTP_STATUS_UNCORRECTED,
		       &flags);
	if (err)
		return err;
	err = ind_trigger(chip, IND_MTP_CLEAR, IND_MTP_CLEAR_FLAGS);
	if (err)
		return err;
	ledchain_note_event(chip->node, LEDCHAIN_FAULT_MEMORY);
	if (flags & IND_MTP_STATUS_CORRECTED)
		chip->counters[IND_COUNT_ECC_CORRECTED]++;
	if (flags & IND_MTP_STATUS_UNCORRECTED)
		chip->counters[IND_COUNT_ECC_UNCORRECTED]++;
	return 0;
}

/* An ECC error starts safe mode, and the mode lasts after the error's flag is cleared. */
static int ind_check_safe_mode(struct ind_chip *chip, u32 status)
{
	u32 flag;
	int err;

	if (!(status & IND_STATUS_MTP) && !chip->in_safe_mode)
		return 0;
	err = ind_read(chip, IND_ENABLE, IND_ENABLE_SAFE_MODE, &flag);
	if (err)
		return err;
	chip->in_safe_mode = flag & IND_ENABLE_SAFE_MODE;
	return 0;
}

static int ind_check_details(struct ind_chip *chip, u32 status)
{
	int err;

	err = ind_check_leds(chip, status);
	if (err)
		return err;
	err = ind_check_pumps(chip, status);
	if (err)
		return err;
	err = ind_check_temperature(chip, status);
	if (err)
		return err;
	err = ind_check_safe_mode(chip, status);
	if (err)
		return err;
	return ind_check_memory(chip, status);
}

static int ind_read_health(struct ind_chip *chip)
{
	bool errors, limps;
	u32 status;
	int err;

	err = ind_read_status(chip, &status);
	if (err)
		return err;
	/* In standalone mode a pin selects limp-home mode, so a set-up would not end it. */
	limps = chip->in_limp_home && !chip->standalone;
	/* A released chip has not timed out yet, and this read has restarted its watchdog. */
	if (chip->ind->watchdog.released && !chip->in_limp_home && !chip->standalone)
		ind_keep_silent(chip->ind);

	/* A reset has cleared the chip's other flags, and has switched its acknowledges off. */
	if (status & IND_STATUS_WAS_RESET) {
		chip->identified = false;
		chip->state = IND_STALE;
		return 0;
	}
	/* Until its set-up has identified a chip, it is not known which flags are errors. */
	if (chip->identified)
		err = ind_read_errors(chip, &errors);
	if (err)
		return err;
	if (limps)
		chip->state = IND_STALE;
	return ind_check_details(chip, status);
}

static int ind_check_chip(struct ind_chip *chip)
{
	int err = -ENXIO;

	if (chip->state != IND_MISSING)
		err = ind_read_health(chip);
	/* A silent chip may have been reset, and then listens at its power-on rate. */
	if (err == -ENXIO) {
		err = ind_find_chip(chip, false);
		if (!err)
			err = ind_read_health(chip);
	}
	err = ind_handle_no_answer(chip, err);
	ind_report_faults(chip);
	return err;
}

/* This runs after the chips' checks, so that chips that were reset together share one set-up. */
static void ind_restore_stale_chips(struct ind *ind)
{
	struct ind_chip *chip;

	ind_for_each_chip(ind, chip)
		if (chip->state == IND_STALE)
			ind_mark_stale(chip);
}

/*
 * The first reading may find flags whose cause has gone, or miss flags that a poll has
 * just cleared. If such a fault is involved, a second reading follows two PWM periods later.
 */
int ind_check_node(struct ledchain_node *node)
{
	struct ind_chip *chip = ind_chip_of(node);
	u32 before = node->faults;
	int err;

	if (ind_is_silent(chip->ind))
		return 0;
	err = ind_check_chip(chip);
	if (!err && chip->state != IND_MISSING && (before | node->faults) & LATCHED_FAULTS) {
		ind_yield(chip->ind, 2 * ind_pwm_period_us(chip->ind));
		err = ind_check_chip(chip);
	}
	ind_restore_stale_chips(chip->ind);
	return err;
}

/* Brings a chip's faults up to date for a user. The chain must be locked. */
int ind_check_for_user(struct ind_chip *chip)
{
	int err;

	err = ind_begin_user_access(chip);
	if (err)
		return err;
	err = ind_end_user_access(chip, ledchain_check_node(chip->node));
	if (err)
		return err;
	if (chip->state == IND_MISSING)
		return -ENODATA;
	return 0;
}

static int ind_status_step(struct ind *ind)
{
	struct ind_chip *chip = &ind->chips[ind->check_cursor++];
	bool was_missing = chip->state == IND_MISSING;
	int err = 0;

	if (chip == ind->chips)
		err = ind_start_temperature_test(ind, ELINS_BROADCAST);
	if (!err)
		err = ind_check_chip(chip);
	/* Each poll waits for a missing chip's answer, and no frame can use the bus meanwhile. */
	if (was_missing && chip->state == IND_MISSING)
		ledchain_charge(ind->chain, ELINS_HASTY_US * NSEC_PER_USEC);
	if (err)
		return err;
	return LEDCHAIN_CHECK_MORE;
}

int ind_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct ind *ind = chain->priv;
	int result;

	if (ind_is_silent(ind))
		return 0;
	/*
	 * A poll may run out of bus time. The next one starts again at the first chip only if
	 * the audit has made a step since the last such start. Otherwise it carries on.
	 */
	if (check->first && ind->audited) {
		ind->audited = false;
		ind->check_cursor = 0;
	}
	if (ind->check_cursor < ind->num_chips)
		result = ind_status_step(ind);
	else
		result = ind_audit_step(ind);
	if (result < 0 || ledchain_budget_left_ns(chain) <= 0 ||
	    ind->check_cursor == ind->num_chips)
		ind_restore_stale_chips(ind);
	return result;
}
