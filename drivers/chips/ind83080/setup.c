// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set-up and stop. No reset is used, and nothing here changes the light: a chip
 * is enabled, and taken out of limp-home mode, only once it holds the frame.
 */
#include "ind83080.h"

#define STOP_TRIES	2

const struct ind_field ind_enable_field = {
	.reg = IND_ENABLE,
	.mask = IND_ENABLE_CHANNELS | IND_ENABLE_FORCE_INACTIVE,
	.value = IND_ENABLE_CHANNELS,
};

struct ind_field ind_mode_field(bool smart)
{
	return (struct ind_field) {
		.reg = IND_CONFIG,
		.mask = IND_CONFIG_MODE | IND_CONFIG_SENSORS,
		.value = FIELD_PREP(IND_CONFIG_MODE, smart) | IND_CONFIG_SENSORS,
	};
}

/* Has a chip that may have missed a write set up again. */
void ind_suspect(struct ind_chip *chip)
{
	if (chip->state == IND_MISSING)
		return;
	chip->state = IND_STALE;
	if (!chip->ind->watchdog.released)
		ledchain_request_restore(chip->ind->chain);
}

void ind_suspect_all(struct ind *ind)
{
	struct ind_chip *chip;

	ind_for_each_chip(ind, chip)
		ind_suspect(chip);
}

static void forget(struct ind_chip *chip)
{
	chip->state = IND_MISSING;
	chip->identified = false;
	chip->events = 0;
	chip->in_safe_mode = false;
	chip->hot_blocks = 0;
	chip->failed_pumps = 0;
}

/* A chip that does not answer is a fault of that chip, and no error for the rest. */
int ind_absorb_loss(struct ind_chip *chip, int err)
{
	if (err != -ENXIO)
		return err;
	forget(chip);
	return 0;
}

/* The flags of a reset are cleared first, so that another one meanwhile is noticed. */
static int set_up_chip(struct ind_chip *chip, bool starting)
{
	bool errors;
	u32 status;
	int err;

	err = ind_read_status(chip, &status) ?:
	      ind_trigger(chip, IND_RESET, IND_RESET_CLEAR_FLAGS) ?:
	      ind_read_errors(chip, &errors) ?:
	      ind_identify(chip) ?:
	      ind_write_field(chip->ind, chip->id, ind_mode_field(chip->smart));
	/* Until a driver has started, these are no faults. */
	if (starting)
		chip->events = 0;
	return err;
}

static int set_up(struct ind *ind, bool starting)
{
	struct ind_chip *chip;
	unsigned int i;
	int err;

	ind_resume_watchdog(ind, starting);
	err = elins_call_over(&ind->link, ind->link.mode.rate);
	ind_for_each_chip(ind, chip)
		if (!err && chip->state == IND_STALE)
			err = ind_absorb_loss(chip, set_up_chip(chip, starting));
	for (i = 0; !err && i < IND_NUM_COMMON_FIELDS; i++)
		err = ind_write_field(ind, ELINS_BROADCAST, ind_common_field(ind, i));
	if (err)
		return err;

	ind_for_each_chip(ind, chip) {
		if (chip->state == IND_STALE)
			chip->state = IND_WAITING;
		ind_report(chip);
	}
	return 0;
}

int ind_start(struct ledchain *chain)
{
	struct ind *ind = chain->priv;
	struct ind_chip *chip;
	int err = ind_find_line(ind, false);

	if (err) {
		ind_for_each_chip(ind, chip)
			forget(chip);
		return err;
	}
	ind_set_frame_time(ind);
	ind_for_each_chip(ind, chip) {
		chip->overheard_search = true;
		/* The probe has just spoken to it. */
		if (chip->state == IND_STALE && chip->identified)
			continue;
		err = ind_absorb_loss(chip, ind_find_chip(chip, true));
		if (err)
			return err;
	}
	return set_up(ind, true) ?:
	       ind_clear_led_flags(ind, ELINS_BROADCAST) ?:
	       elins_trigger(&ind->link, ELINS_BROADCAST, IND_PUMP, IND_PUMP_CLEAR);
}

int ind_restore(struct ledchain *chain)
{
	struct ind *ind = chain->priv;

	/* The next frame asks again. */
	return ind->watchdog.released ? 0 : set_up(ind, false);
}

/* The datasheet (5.15) gives the code and the exit bit as two steps. */
static int leave_limp_home(struct ind_chip *chip)
{
	return ind_write(chip, IND_LIMP_HOME, IND_LIMP_HOME_CODE, IND_EXIT_CODE) ?:
	       ind_trigger(chip, IND_LIMP_HOME, IND_LIMP_HOME_EXIT);
}

/* In this order, or the limp-home levels that a stop has hidden would flash. */
int ind_light_up(struct ind_chip *chip)
{
	int err = 0;

	if (chip->in_limp_home && !chip->standalone)
		err = leave_limp_home(chip);
	err = err ?: ind_write_field(chip->ind, chip->id, ind_enable_field);
	if (!err)
		chip->state = IND_WORKING;
	return err;
}

/* The watchdog cannot be switched off. FORCE_INACTIVE keeps the LEDs dark when it barks. */
static int go_dark(struct ind *ind, bool may_limp_home)
{
	int err = 0;

	if (!may_limp_home)
		err = elins_write(&ind->link, ELINS_BROADCAST, IND_ENABLE, ind_enable_field.mask,
				  IND_ENABLE_FORCE_INACTIVE);
	return err ?: ind_blank_all(ind) ?:
	       ind_write_field(ind, ELINS_BROADCAST, ind_mode_field(false));
}

int ind_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct ind *ind = chain->priv;
	bool may_limp_home = ind->watchdog.limp_home_on_exit && reason != LEDCHAIN_STOP_SUSPEND;
	unsigned int tries = STOP_TRIES;
	int err;

	ind_stop_feeding(ind);
	if (!ind->line_found)
		return 0;
	do {
		err = go_dark(ind, may_limp_home);
	} while (err && --tries);
	return err;
}
