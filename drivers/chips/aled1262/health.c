// SPDX-License-Identifier: GPL-2.0-only
/*
 * One read gives the faults and every register that the driver writes. The read
 * also clears some faults in the chip, so every read reports what it found.
 */
#include <linux/string.h>

#include "aled1262.h"

const char *const aled1262_fault_names[] = { "thermal-shutdown", "rext-short", "external", NULL };

static u32 aled1262_status_faults(struct aled1262 *chip, u8 status)
{
	u32 faults = 0;

	if (status & ALED1262_STATUS_T_ALERT)
		faults |= LEDCHAIN_FAULT_OVERTEMP;
	if (status & ALED1262_STATUS_T_FAIL)
		faults |= LEDCHAIN_FAULT_OVERTEMP | ALED1262_FAULT_THERMAL_SHUTDOWN;
	if (status & ALED1262_STATUS_REXT_FAULT)
		faults |= ALED1262_FAULT_REXT_SHORT;
	if (status & ALED1262_STATUS_EXT_FAULT)
		faults |= ALED1262_FAULT_EXTERNAL;
	/* Between two pulses of GPWM or VDDA, the bit is low without any fault. */
	if (!(status & ALED1262_STATUS_GLOBAL_EN) && !chip->external_dimming)
		faults |= LEDCHAIN_FAULT_UNDERVOLTAGE;
	return faults;
}

static u8 aled1262_otp_setting(struct aled1262 *chip)
{
	return chip->memory.last_read.otp[ALED1262_OTP_SETTING];
}

/* Returns the reported faults of which the chip cannot tell now whether they have ended. */
static u32 aled1262_untested_faults(struct aled1262 *chip, const struct aled1262_state *state)
{
	u32 untested = 0;

	/* Section 8: the chip finds a short at R-EXT by the current in an output. */
	if (!aled1262_driven_outputs(state, aled1262_otp_setting(chip)))
		untested |= ALED1262_FAULT_REXT_SHORT;
	/* Table 16 */
	if (state->status & ALED1262_STATUS_REXT_FAULT)
		untested |= ALED1262_FAULT_EXTERNAL;
	return chip->node->faults & untested;
}

u16 aled1262_unmonitored_outputs(struct aled1262 *chip, const struct aled1262_state *state)
{
	return chip->node->used_outputs &
	       ~aled1262_monitored_outputs(state, aled1262_otp_setting(chip));
}

/* Standalone patterns may light outputs that the board leaves unconnected. */
static u16 aled1262_open_outputs(struct aled1262 *chip, const struct aled1262_state *state)
{
	return aled1262_faulty_outputs(state) & chip->node->used_outputs;
}

/*
 * An open output is reported until the chip monitors it again and finds it sound. While
 * any LED is open, a clear bit proves nothing; see aled1262_locate_open_outputs().
 */
static void aled1262_report_open_outputs(struct aled1262 *chip, const struct aled1262_state *state)
{
	u16 monitored = aled1262_monitored_outputs(state, aled1262_otp_setting(chip));
	u16 open = aled1262_open_outputs(chip, state);

	if (state->status & ALED1262_STATUS_LED_FAULT)
		ledchain_set_output_faults(chip->node, open | chip->node->open_outputs, 0);
	else
		ledchain_set_lit_output_faults(chip->node, monitored, open, 0);
}

static void aled1262_report_faults(struct aled1262 *chip, const struct aled1262_state *state)
{
	u32 faults = aled1262_status_faults(chip, state->status) |
		     aled1262_untested_faults(chip, state);

	if (chip->memory.burn_lost)
		faults |= LEDCHAIN_FAULT_MEMORY;

	if (aled1262_was_reset(state, &chip->setup))
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_RESET);
	else if (!aled1262_holds(state, &chip->setup))
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_COMM);
	if (state->status & ALED1262_STATUS_MSG_ERR)
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_COMM);

	aled1262_report_open_outputs(chip, state);
	ledchain_set_faults(chip->node, faults);
}

int aled1262_read_state(struct aled1262 *chip, struct aled1262_state *state)
{
	int err = -ENXIO;

	if (chip->present)
		err = i2c_link_read(&chip->link, ALED1262_READ_ALL, (u8 *)state, sizeof(*state));
	if (!err) {
		aled1262_report_faults(chip, state);
	} else if (err == -EBADMSG) {
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_COMM);
		ledchain_set_faults(chip->node, chip->node->faults | LEDCHAIN_FAULT_COMM);
	} else if (i2c_link_is_nack(err)) {
		chip->present = false;
		ledchain_set_faults(chip->node, LEDCHAIN_FAULT_UNREACHABLE);
	}
	return err;
}

/* Reads the state. Asks for a restore if the chip has lost its set-up or may have moved. */
int aled1262_inspect(struct aled1262 *chip, struct aled1262_state *state)
{
	int err = aled1262_read_state(chip, state);

	/* A garbled reply shows that the chip is still there, and nothing about its set-up. */
	if (err == -EBADMSG)
		return err;
	if (err || !aled1262_holds(state, &chip->setup))
		ledchain_request_restore(chip->chain);
	return err;
}

/* For attributes and sensors. Returns -ENODATA if the chip is silent. */
int aled1262_inspect_for_user(struct aled1262 *chip, struct aled1262_state *state)
{
	int err = aled1262_inspect(chip, state);

	if (i2c_link_is_nack(err))
		return -ENODATA;
	return ledchain_bus_error(chip->chain, err);
}

/*
 * A read clears a dimmed output's fault bit until that output's next pulse. Tables 17
 * and 18 can be read to say that the status byte, which comes first, already does so.
 * So this reads the bits again after a PWM period, and adds them to "state".
 */
static int aled1262_locate_open_outputs(struct aled1262 *chip, struct aled1262_state *state)
{
	u8 faulty[sizeof(state->faulty)];
	u16 monitored;
	int err;

	ledchain_yield(chip->chain, ALED1262_LONGEST_PERIOD_US);
	err = i2c_link_read(&chip->link, ALED1262_READ_FAULTY, faulty, sizeof(faulty));
	if (err)
		return err;
	state->faulty[0] |= faulty[0];
	state->faulty[1] |= faulty[1];

	/* A frame may have dimmed an output during the wait. */
	monitored = aled1262_monitored_outputs(state, aled1262_otp_setting(chip));
	memcpy(state->gains, chip->setup.gains, sizeof(state->gains));
	monitored &= aled1262_monitored_outputs(state, aled1262_otp_setting(chip));
	ledchain_set_lit_output_faults(chip->node, monitored,
				       aled1262_open_outputs(chip, state), 0);
	return 0;
}

int aled1262_check_node(struct ledchain_node *node)
{
	struct aled1262 *chip = node->chain->priv;
	struct aled1262_state state;
	int err = aled1262_inspect(chip, &state);

	if (!err && (state.status & ALED1262_STATUS_LED_FAULT))
		err = aled1262_locate_open_outputs(chip, &state);

	/* Silence is a fault of the node, not of the bus. */
	if (i2c_link_is_nack(err))
		return 0;
	return err;
}

int aled1262_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct aled1262 *chip = chain->priv;

	return aled1262_check_node(chip->node);
}
