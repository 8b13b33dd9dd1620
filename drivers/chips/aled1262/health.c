// SPDX-License-Identifier: GPL-2.0-only
/*
 * One read gives the faults and every register that the driver writes. The read
 * also clears some faults in the chip, so every read reports what it found.
 */
#include "aled1262.h"

const char *const aled1262_fault_names[] = { "thermal-shutdown", "rext-short", "external", NULL };

static u32 aled1262_status_faults(u8 status)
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
	if (!(status & ALED1262_STATUS_GLOBAL_EN))
		faults |= LEDCHAIN_FAULT_UNDERVOLTAGE;
	return faults;
}

u16 aled1262_unmonitored_outputs(struct aled1262 *chip, const struct aled1262_state *state)
{
	u8 setting = chip->memory.last_read.otp[ALED1262_OTP_SETTING];

	return chip->node->used_outputs & ~aled1262_monitored_outputs(state, setting);
}

/* An open output is reported until the chip monitors it again and finds it sound. */
static u16 aled1262_open_outputs(struct aled1262 *chip, const struct aled1262_state *state)
{
	u16 faulty = aled1262_faulty_outputs(state), known = chip->node->open_outputs;

	/* A read clears a dimmed output's fault bit until that output's next pulse. */
	if (!faulty && (state->status & ALED1262_STATUS_LED_FAULT))
		return known;
	/* Standalone patterns may light outputs that the board leaves unconnected. */
	return (faulty & chip->node->used_outputs) |
	       (known & aled1262_unmonitored_outputs(chip, state));
}

static void aled1262_report_faults(struct aled1262 *chip, const struct aled1262_state *state)
{
	u32 faults = aled1262_status_faults(state->status);

	if (chip->memory.burn_lost)
		faults |= LEDCHAIN_FAULT_MEMORY;

	if (aled1262_was_reset(state, &chip->setup))
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_RESET);
	else if (!aled1262_holds(state, &chip->setup))
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_COMM);
	if (state->status & ALED1262_STATUS_MSG_ERR)
		ledchain_note_event(chip->node, LEDCHAIN_FAULT_COMM);

	ledchain_set_output_faults(chip->node, aled1262_open_outputs(chip, state), 0);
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

int aled1262_check_node(struct ledchain_node *node)
{
	struct aled1262_state state;
	int err = aled1262_inspect(node->chain->priv, &state);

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
