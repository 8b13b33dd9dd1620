// SPDX-License-Identifier: GPL-2.0-only
/* Puts the chip into bus-driven mode, and takes it out again. */
#include <linux/delay.h>

#include "aled1262.h"

/* Section 11: with the prescaler, at the slowest clock. */
#define LONGEST_PWM_PERIOD_US	10000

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
	fsleep(LONGEST_PWM_PERIOD_US);
	return 0;
}

/* Sends the first part of the set-up. aled1262_send_owed_setup() sends the rest. */
static int aled1262_begin_setup(struct aled1262 *chip, bool blank_first)
{
	int err;

	chip->setup_owed = true;
	if (blank_first && (chip->setup.mode & ALED1262_CONF_BUS_DRIVEN)) {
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
	if (!(state->conf[0] & ALED1262_CONF_BUS_DRIVEN))
		return true;
	/*
	 * Table 14, note 3: a change from recovery to outage during an LED fault would
	 * leave all outputs at the recovery current of 30 mA.
	 */
	return (chip->setup.mode & ~state->conf[0] & ALED1262_CONF_OUTAGE) &&
	       (state->status & ALED1262_STATUS_LED_FAULT);
}

int aled1262_start(struct ledchain *chain)
{
	struct aled1262 *chip = chain->priv;
	int err;

	err = aled1262_find(chip);
	if (err)
		return err;
	err = aled1262_begin_setup(chip, true);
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

int aled1262_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct aled1262 *chip = chain->priv;
	bool dark = reason == LEDCHAIN_STOP_SUSPEND || !chip->standalone_on_exit;
	int err;

	err = aled1262_make_idle(chip, dark);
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
