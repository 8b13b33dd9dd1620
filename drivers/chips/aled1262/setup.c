// SPDX-License-Identifier: GPL-2.0-only
/* Puts the chip into bus-driven mode, and takes it out again. */
#include <linux/delay.h>

#include "aled1262.h"

static int aled1262_send_setup(struct aled1262 *chip, const struct aled1262_setup *setup)
{
	struct aled1262_message message;

	aled1262_encode_setup(&message, setup);
	return aled1262_send(chip, &message);
}

/* Disables every output. That is dark in bus-driven mode; standalone mode shows its pattern. */
static int aled1262_send_idle(struct aled1262 *chip, bool bus_driven)
{
	struct aled1262_setup idle = { .mode = chip->setup.mode & ~ALED1262_CONF_BUS_DRIVEN };

	if (bus_driven)
		idle.mode |= ALED1262_CONF_BUS_DRIVEN;
	return aled1262_send_setup(chip, &idle);
}

/*
 * Clears the old gains, which would flash when the outputs are enabled. Enable
 * bits act at once, but new gains only at the end of a PWM period, and the PWM
 * does not run in standalone mode (sections 11 and 17.3.4). So this spends one
 * period in bus-driven mode with the outputs disabled.
 */
static int aled1262_blank(struct aled1262 *chip)
{
	int err;

	err = aled1262_send_idle(chip, true);
	if (err)
		return err;
	fsleep(ALED1262_LONGEST_PERIOD_US);
	return 0;
}

/* Sends the first part of the set-up. aled1262_send_owed_setup() sends the rest. */
static int aled1262_begin_setup(struct aled1262 *chip, bool blank_first)
{
	int err;

	chip->setup_owed = true;
	if (blank_first) {
		err = aled1262_blank(chip);
		if (err)
			return err;
	}
	return i2c_link_write(&chip->link, ALED1262_WRITE_PRESCALER, &chip->setup.prescaler,
			      sizeof(chip->setup.prescaler));
}

int aled1262_send_owed_setup(struct aled1262 *chip)
{
	int err = aled1262_send_setup(chip, &chip->setup);

	chip->setup_owed = err != 0;
	return err;
}

static bool aled1262_needs_blanking(struct aled1262 *chip, const struct aled1262_state *state)
{
	bool to_bus_driven = chip->setup.mode & ALED1262_CONF_BUS_DRIVEN;

	if (!(state->conf[0] & ALED1262_CONF_BUS_DRIVEN))
		return to_bus_driven;
	/*
	 * Table 14, note 3: a change from recovery to outage during an LED fault would
	 * leave all outputs at the recovery current of 30 mA. Standalone mode has a response
	 * of its own, which may be outage.
	 */
	if (state->conf[0] & ALED1262_CONF_OUTAGE)
		return false;
	if (!to_bus_driven)
		return true;
	return (chip->setup.mode & ALED1262_CONF_OUTAGE) &&
	       (state->status & ALED1262_STATUS_LED_FAULT);
}

int aled1262_start(struct ledchain *chain)
{
	struct aled1262 *chip = chain->priv;
	int err;

	err = aled1262_find(chip);
	if (err)
		return err;
	err = aled1262_begin_setup(chip, chip->setup.mode & ALED1262_CONF_BUS_DRIVEN);
	if (err)
		return err;
	ledchain_set_faults(chip->node, chip->node->faults & ~LEDCHAIN_FAULT_UNREACHABLE);
	return 0;
}

int aled1262_restore(struct ledchain *chain)
{
	struct aled1262 *chip = chain->priv;
	struct aled1262_state state;
	int err;

	err = aled1262_find(chip);
	if (err)
		return err;
	err = aled1262_read_state(chip, &state);
	if (err)
		return err;
	return aled1262_begin_setup(chip, aled1262_needs_blanking(chip, &state));
}

static int aled1262_make_idle(struct aled1262 *chip, bool bus_driven)
{
	int err;

	if (chip->present) {
		err = aled1262_send_idle(chip, bus_driven);
		if (!err)
			return 0;
	}

	/* A power cycle may have moved the chip since the last poll. */
	err = aled1262_find(chip);
	if (err)
		return err;
	return aled1262_send_idle(chip, bus_driven);
}

static int aled1262_hand_over(struct aled1262 *chip)
{
	u8 mode = chip->setup.mode;
	int err;

	/* The outputs must be off when recovery ends; see aled1262_needs_blanking(). */
	if ((mode & ALED1262_CONF_BUS_DRIVEN) && !(mode & ALED1262_CONF_OUTAGE)) {
		err = aled1262_make_idle(chip, true);
		if (err)
			return err;
	}
	return aled1262_make_idle(chip, false);
}

/* Unbind returns the chip to its home too, through devm. */
int aled1262_retain(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	if (reason == LEDCHAIN_STOP_SHUTDOWN)
		aled1262_send_home(chain->priv);
	return 0;
}

int aled1262_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct aled1262 *chip = chain->priv;
	int err;

	if (reason == LEDCHAIN_STOP_SUSPEND)
		return aled1262_make_idle(chip, true);

	if (chip->standalone_on_exit)
		err = aled1262_hand_over(chip);
	else
		err = aled1262_make_idle(chip, true);
	/* Nobody could lower FLG afterwards, and it keeps other chips dark too. */
	aled1262_set_line(&chip->raise_fault, false);
	if (reason == LEDCHAIN_STOP_SHUTDOWN)
		aled1262_send_home(chip);
	return err;
}

/* Sends new mode bits and a new prescaler. After an error the old ones are restored. */
int aled1262_configure(struct aled1262 *chip, u8 mode, u8 prescaler)
{
	struct aled1262_setup old = chip->setup;
	struct aled1262_state state;
	int err = aled1262_inspect(chip, &state);

	if (err)
		return err;
	chip->setup.mode = mode;
	chip->setup.prescaler = prescaler;
	err = aled1262_begin_setup(chip, aled1262_needs_blanking(chip, &state));
	if (!err)
		err = aled1262_send_owed_setup(chip);
	if (err) {
		chip->setup = old;
		ledchain_request_restore(chip->chain);
	}
	return ledchain_bus_error(chip->chain, err);
}
