// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the messages carry, inside the framing of i2c-link:
 *
 *	set-up		| 02 | conf 1 | conf 2 | gain 0 ... gain 11 |
 *	gains		| 81 | 05 + first | gain ... |
 *	emulated OTP	| 81 | 20 | 3 bytes of patterns | setting |
 *	state		| 0a | -> | conf 1, 2 | status | faulty 1, 2 | gain 0 ... gain 11 |
 *
 * The command is never taken from a register's address: 0x20 and 0x21 are both
 * registers and the commands that emulate and burn the OTP.
 */
#include <linux/bitfield.h>
#include <linux/string.h>

#include "codec.h"

#define FULL_DUTY		0xffffU
#define FULL_STEP_DUTY		10000U
#define NUM_STEPS		128
/* Section 8: below this the output is not on for long enough to be found open. */
#define FIRST_MONITORED_STEP	20

/* Table 12, in hundredths of a percent. */
static const u16 step_duty[NUM_STEPS] = {
	10, 11, 11, 12, 13, 13, 14, 15,
	15, 17, 17, 18, 19, 21, 21, 23,
	24, 25, 27, 28, 30, 31, 33, 35,
	37, 39, 41, 43, 46, 49, 51, 54,
	57, 61, 64, 67, 71, 75, 79, 84,
	89, 93, 99, 104, 110, 116, 123, 129,
	137, 144, 152, 161, 170, 179, 189, 200,
	210, 222, 235, 248, 262, 276, 292, 308,
	326, 344, 364, 384, 405, 428, 452, 477,
	503, 531, 561, 593, 625, 661, 697, 736,
	777, 821, 866, 914, 966, 1020, 1078, 1138,
	1201, 1268, 1339, 1413, 1492, 1575, 1664, 1757,
	1855, 1958, 2067, 2183, 2305, 2434, 2570, 2713,
	2864, 3025, 3194, 3372, 3560, 3760, 3969, 4191,
	4426, 4673, 4933, 5209, 5500, 5808, 6131, 6474,
	6835, 7217, 7620, 8046, 8495, 8970, 9471, 10000,
};

/* Returns the gain whose duty is nearest. A duty above 0 is never rounded to off. */
u8 aled1262_gain(u16 duty)
{
	unsigned int low = 0, high = NUM_STEPS - 1;

	if (!duty)
		return 0;
	while (low < high) {
		unsigned int step = (low + high) / 2;

		if (2 * duty * FULL_STEP_DUTY > (step_duty[step] + step_duty[step + 1]) * FULL_DUTY)
			low = step + 1;
		else
			high = step;
	}
	return ALED1262_GAIN_ON | low;
}

/*
 * Always sends the gains too. Command 0x00 would leave them out, but it is only
 * one wrong bit away from 0x20, which emulates the OTP.
 */
void aled1262_encode_setup(struct aled1262_message *message, const struct aled1262_setup *setup)
{
	u16 off = ~setup->enabled & ALED1262_ALL_OUTPUTS;

	message->command = ALED1262_WRITE_ALL;
	message->len = 2 + ALED1262_OUTPUTS;
	message->data[0] = setup->mode | off >> 8;
	message->data[1] = off & 0xff;
	memcpy(message->data + 2, setup->gains, ALED1262_OUTPUTS);
}

/*
 * Encodes the span of the gains that differ from "shown", or all gains if that is
 * NULL. Returns false if no gain differs.
 */
bool aled1262_encode_gains(struct aled1262_message *message, const u8 *gains, const u8 *shown)
{
	unsigned int first = 0, end = ALED1262_OUTPUTS;

	while (shown && first < end && gains[first] == shown[first])
		first++;
	while (shown && first < end && gains[end - 1] == shown[end - 1])
		end--;

	message->command = ALED1262_DIRECT;
	message->len = 1 + end - first;
	message->data[0] = ALED1262_REG_GAIN0 + first;
	memcpy(message->data + 1, gains + first, end - first);
	return first < end;
}

void aled1262_encode_shadow(struct aled1262_message *message, const u8 *otp)
{
	message->command = ALED1262_DIRECT;
	message->len = 1 + ALED1262_OTP_SIZE;
	message->data[0] = ALED1262_REG_OTP;
	memcpy(message->data + 1, otp, ALED1262_OTP_SIZE);
}

static u16 aled1262_outputs_of(const u8 *pair)
{
	return (pair[0] << 8 | pair[1]) & ALED1262_ALL_OUTPUTS;
}

static u16 aled1262_lit_outputs(const struct aled1262_state *state)
{
	return ~aled1262_outputs_of(state->conf) & ALED1262_ALL_OUTPUTS;
}

/* Returns the outputs whose gain is on, and at this step or above. */
static u16 aled1262_outputs_from_step(const u8 *gains, unsigned int step)
{
	unsigned int output;
	u16 outputs = 0;

	for (output = 0; output < ALED1262_OUTPUTS; output++)
		if ((gains[output] & ALED1262_GAIN_ON) &&
		    FIELD_GET(ALED1262_GAIN_STEP, gains[output]) >= step)
			outputs |= BIT(output);
	return outputs;
}

/* A dip of VDDD clears BDM_Flag. A full reset also clears PWM_En, which every set-up has. */
bool aled1262_was_reset(const struct aled1262_state *state, const struct aled1262_setup *setup)
{
	u8 lost = setup->mode & ~state->conf[0];

	return !(state->conf[0] & ALED1262_CONF_BUS_DRIVEN) &&
	       (lost & (ALED1262_CONF_BUS_DRIVEN | ALED1262_CONF_PWM));
}

bool aled1262_holds(const struct aled1262_state *state, const struct aled1262_setup *setup)
{
	if ((state->conf[0] & ALED1262_CONF_MODE) != setup->mode ||
	    (state->faulty[0] & ALED1262_PRESCALER) != setup->prescaler ||
	    memcmp(state->gains, setup->gains, ALED1262_OUTPUTS))
		return false;
	/* Table 25: an output reads as enabled only if its gain is on too. */
	return !(setup->mode & ALED1262_CONF_BUS_DRIVEN) ||
	       aled1262_lit_outputs(state) ==
	       (setup->enabled & aled1262_outputs_from_step(setup->gains, 0));
}

u16 aled1262_faulty_outputs(const struct aled1262_state *state)
{
	return aled1262_outputs_of(state->faulty);
}

/* Returns the outputs through which the chip tries to pass current now (Table 10). */
u16 aled1262_driven_outputs(const struct aled1262_state *state, u8 otp_setting)
{
	bool outage = otp_setting & ALED1262_SETTING_OUTAGE;
	u8 blanking = ALED1262_STATUS_REXT_FAULT | ALED1262_STATUS_T_FAIL;
	u16 outputs = aled1262_lit_outputs(state);

	if (state->conf[0] & ALED1262_CONF_BUS_DRIVEN)
		outage = state->conf[0] & ALED1262_CONF_OUTAGE;
	if (!outage && (state->status & ALED1262_STATUS_DIAG_EN)) {
		blanking |= ALED1262_STATUS_EXT_FAULT;
		if (state->status & ALED1262_STATUS_LED_FAULT)
			outputs &= aled1262_faulty_outputs(state);
	}
	if (!(state->status & ALED1262_STATUS_GLOBAL_EN) || (state->status & blanking))
		return 0;
	return outputs;
}

/* Returns the outputs on which the chip can detect an open LED now (section 8). */
u16 aled1262_monitored_outputs(const struct aled1262_state *state, u8 otp_setting)
{
	const u8 dimming = ALED1262_CONF_BUS_DRIVEN | ALED1262_CONF_PWM;
	u16 outputs = aled1262_driven_outputs(state, otp_setting);

	if (!(state->status & ALED1262_STATUS_DIAG_EN))
		return 0;
	if ((state->conf[0] & dimming) == dimming)
		outputs &= aled1262_outputs_from_step(state->gains, FIRST_MONITORED_STEP);
	return outputs;
}
