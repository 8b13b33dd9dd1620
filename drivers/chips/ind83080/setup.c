// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set-up and stop. The set-up uses no reset and does not change the light. The
 * update that follows it enables each chip, once the chip holds the frame.
 */
#include "ind83080.h"

static int ind_set_up_chip(struct ind_chip *chip)
{
	bool errors;
	u32 status;
	int err;

	err = ind_read_status(chip, &status);
	if (err)
		return err;
	/* Clear the reset flags first, so that a poll notices a reset during the set-up. */
	err = ind_trigger(chip, IND_RESET, IND_RESET_CLEAR_FLAGS);
	if (err)
		return err;
	err = ind_identify(chip);
	if (err)
		return err;
	err = ind_read_errors(chip, &errors);
	if (err)
		return err;
	return ind_write_mode(chip, chip->smart);
}

static int ind_set_up_stale_chips(struct ind *ind, bool starting)
{
	struct ind_chip *chip;
	int err;

	ind_for_each_chip(ind, chip) {
		if (chip->state != IND_STALE)
			continue;
		err = ind_set_up_chip(chip);
		/* A reset or a watchdog timeout from before the start is not a fault. */
		if (starting)
			ledchain_forget_events(chip->node);
		err = ind_handle_no_answer(chip, err);
		if (err)
			return err;
	}
	return 0;
}

static int ind_set_up(struct ind *ind, bool starting)
{
	struct ind_chip *chip;
	unsigned int i;
	int err;

	ind_resume_watchdog(ind, starting);
	err = elins_switch_rate(&ind->link, ind->link.mode.rate);
	if (err)
		return err;
	err = ind_set_up_stale_chips(ind, starting);
	if (err)
		return err;
	for (i = 0; i < IND_NUM_COMMON_FIELDS; i++) {
		err = ind_write_field(ind, ELINS_BROADCAST, ind_common_field(ind, i));
		if (err)
			return err;
	}

	ind_for_each_chip(ind, chip) {
		if (chip->state == IND_STALE)
			chip->state = IND_WAITING;
		ind_report_faults(chip);
	}
	return 0;
}

int ind_start(struct ledchain *chain)
{
	struct ind *ind = chain->priv;
	struct ind_chip *chip;
	int err;

	err = ind_find_line(ind, false);
	if (err == -ENXIO && !ind->search_reported)
		dev_warn(ind->dev, "%s\n", ind->search_report);
	if (!err || err == -ENXIO)
		ind->search_reported = err == -ENXIO;
	if (err) {
		ind_for_each_chip(ind, chip)
			ind_mark_missing(chip);
		return err;
	}
	ind_set_frame_time(ind);
	ind_for_each_chip(ind, chip) {
		chip->overheard_search = true;
		/* The probe has just found this chip, so it needs no second search. */
		if (chip->state == IND_STALE && chip->identified)
			continue;
		err = ind_handle_no_answer(chip, ind_find_chip(chip, true));
		if (err)
			return err;
	}

	err = ind_set_up(ind, true);
	if (err)
		return err;
	err = ind_clear_led_flags(ind, ELINS_BROADCAST);
	if (err)
		return err;
	return elins_trigger(&ind->link, ELINS_BROADCAST, IND_PUMP, IND_PUMP_CLEAR);
}

int ind_restore(struct ledchain *chain)
{
	struct ind *ind = chain->priv;

	/* Released chips stay in limp-home mode. The user's next frame requests a new restore. */
	if (ind->watchdog.released)
		return 0;
	return ind_set_up(ind, false);
}

/* The watchdog cannot be switched off. FORCE_INACTIVE keeps the LEDs dark when it runs out. */
static int ind_go_dark(struct ind *ind, bool may_limp_home)
{
	int err;

	if (!may_limp_home) {
		err = elins_write(&ind->link, ELINS_BROADCAST, IND_ENABLE, ind_enable_field.mask,
				  IND_ENABLE_FORCE_INACTIVE);
		if (err)
			return err;
	}
	err = ind_blank_all(ind);
	if (err)
		return err;
	return ind_write_field(ind, ELINS_BROADCAST, ind_mode_field(false));
}

int ind_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct ind *ind = chain->priv;
	bool may_limp_home = ind->watchdog.limp_home_on_exit && reason != LEDCHAIN_STOP_SUSPEND;
	int err;

	ind_stop_feeding(ind);
	if (!ind->line_found)
		return 0;
	/* No chip confirms a broadcast, and no poll will make a lost one good. So send it twice. */
	err = ind_go_dark(ind, may_limp_home);
	if (!ind_go_dark(ind, may_limp_home))
		return 0;
	return err;
}
