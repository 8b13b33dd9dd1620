// SPDX-License-Identifier: GPL-2.0-only
/* The ways into and out of bus-driven mode. */
#include <linux/delay.h>

#include "aled1262.h"

/* Section 11: with the prescaler, at the slowest clock. */
#define LONGEST_PWM_PERIOD_US	10000

static int send_setup(struct aled1262 *chip, const struct aled1262_setup *setup)
{
	struct aled1262_message message;

	aled1262_encode_setup(&message, setup);
	return aled1262_send(chip, &message);
}

/* With every output disabled, bus-driven mode is dark whatever the gains have been. */
static int send_idle(struct aled1262 *chip, bool bus_driven)
{
	struct aled1262_setup idle = { .mode = chip->setup.mode & ~ALED1262_CONF_BUS_DRIVEN };

	if (bus_driven)
		idle.mode |= ALED1262_CONF_BUS_DRIVEN;
	return send_setup(chip, &idle);
}

/*
 * Enable bits act at once, but gains only at the end of a PWM period, and no
 * period ends in standalone mode (sections 11 and 17.3.4). Old gains would
 * flash if the outputs were enabled any sooner.
 */
static int blank(struct aled1262 *chip)
{
	int err = send_idle(chip, true);

	if (!err)
		fsleep(LONGEST_PWM_PERIOD_US);
	return err;
}

/* Does all that must come before aled1262_send_owed_setup(). */
static int prepare(struct aled1262 *chip, bool blank_first)
{
	int err = 0;

	chip->setup_owed = true;
	if (blank_first && (chip->setup.mode & ALED1262_CONF_BUS_DRIVEN))
		err = blank(chip);
	return err ?: i2c_link_write(&chip->link, ALED1262_WRITE_PRESCALER,
				     &chip->setup.prescaler, sizeof(chip->setup.prescaler));
}

int aled1262_send_owed_setup(struct aled1262 *chip)
{
	int err = send_setup(chip, &chip->setup);

	chip->setup_owed = err;
	return err;
}

static bool needs_blanking(struct aled1262 *chip, const struct aled1262_state *state)
{
	if (!(state->conf[0] & ALED1262_CONF_BUS_DRIVEN))
		return true;
	/* Table 14, note 3: all outputs would be left at the recovery current of 30 mA. */
	return (chip->setup.mode & ~state->conf[0] & ALED1262_CONF_OUTAGE) &&
	       (state->status & ALED1262_STATUS_LED_FAULT);
}

int aled1262_start(struct ledchain *chain)
{
	struct aled1262 *chip = chain->priv;
	int err = aled1262_find(chip) ?: prepare(chip, true);

	if (!err)
		ledchain_set_faults(chip->node, chip->node->faults & ~LEDCHAIN_FAULT_UNREACHABLE);
	return err;
}

int aled1262_restore(struct ledchain *chain)
{
	struct aled1262 *chip = chain->priv;
	struct aled1262_state state;

	return aled1262_find(chip) ?:
	       aled1262_read_state(chip, &state) ?:
	       prepare(chip, needs_blanking(chip, &state));
}

int aled1262_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct aled1262 *chip = chain->priv;
	bool dark = reason == LEDCHAIN_STOP_SUSPEND || !chip->standalone_on_exit;
	int err = 0;

	/* A power cycle may have moved the chip since the last poll. */
	if (!chip->present || send_idle(chip, dark))
		err = aled1262_find(chip) ?: send_idle(chip, dark);
	if (reason == LEDCHAIN_STOP_SHUTDOWN)
		aled1262_send_home(chip);
	return err;
}

/* Changes the mode bits and the prescaler now, or else not at all. */
int aled1262_configure(struct aled1262 *chip, u8 mode, u8 prescaler)
{
	struct aled1262_setup old = chip->setup;
	struct aled1262_state state;
	int err = aled1262_inspect(chip, &state);

	if (err)
		return err;
	chip->setup.mode = mode;
	chip->setup.prescaler = prescaler;
	err = prepare(chip, needs_blanking(chip, &state)) ?: aled1262_send_owed_setup(chip);
	if (err) {
		chip->setup = old;
		ledchain_request_restore(chip->chain);
	}
	return ledchain_bus_error(chip->chain, err);
}
