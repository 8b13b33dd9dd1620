// SPDX-License-Identifier: GPL-2.0-only
/* What the ALED1262ZT emits and what it detects, given its registers and the faults. */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "chip.h"

#define FULL_DUTY		10000
#define MIN_DETECTABLE_STEP	20	/* section 8 */

/* Table 4, in millicelsius */
#define ALERT_AT		140000
#define ALERT_HYSTERESIS	10000
#define SHUTDOWN_AT		170000
#define SHUTDOWN_HYSTERESIS	15000

/* The duty column of Table 12, in hundredths of a percent. */
static const u16 step_duty[GAIN_STEP + 1] = {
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

static bool sim_aled_is_dimming(const struct aled_chip *chip)
{
	return (chip->regs.conf_1 & CONF_BDM) && (chip->regs.conf_1 & CONF_PWM);
}

static bool sim_aled_counter_runs(const struct aled_chip *chip)
{
	u16 off = (chip->regs.conf_1 << 8 | chip->regs.conf_2) & ALL_CHANNELS;

	if (chip->readings.steps_need_output && off == ALL_CHANNELS)
		return false;
	return sim_aled_is_dimming(chip);
}

/* Section 11: the PWM generator takes new gains when its counter ends a period. */
static void sim_aled_take_gains(struct aled_chip *chip)
{
	struct aled_outputs *out = &chip->out;
	u64 now_ns = sim_now_ns(chip->model);

	if (!chip->readings.steps_wait || (out->gain_due_ns && now_ns >= out->gain_due_ns))
		memcpy(out->gain, chip->regs.gain, sizeof(out->gain));

	if (!sim_aled_counter_runs(chip) || !memcmp(out->gain, chip->regs.gain, sizeof(out->gain)))
		out->gain_due_ns = 0;
	else if (!out->gain_due_ns)
		out->gain_due_ns = now_ns + sim_aled_period_ns(chip);
}

/* Returns the channels that are dimmed to @step or above; without dimming, all of them. */
static u16 sim_aled_channels_from_step(const struct aled_chip *chip, u8 step)
{
	unsigned int channel;
	u16 channels = 0;

	if (!sim_aled_is_dimming(chip))
		return ALL_CHANNELS;
	for (channel = 0; channel < NUM_CHANNELS; channel++)
		if (chip->out.gain[channel] >= (GAIN_ON | step))
			channels |= BIT(channel);
	return channels;
}

/* Table 25, but with 1 for on. */
u16 sim_aled_enabled_channels(const struct aled_chip *chip)
{
	const struct aled_registers *regs = &chip->regs;
	u16 off;

	if (regs->conf_1 & CONF_BDM)
		off = regs->conf_1 << 8 | regs->conf_2;
	else if (chip->otp_select)
		off = (regs->sam[SAM_CONF_1_2] >> 4) << 8 | regs->sam[SAM_CONF_2];
	else
		off = regs->sam[SAM_CONF_1_2] << 8 | regs->sam[SAM_CONF_1];
	return sim_aled_channels_from_step(chip, 0) & ~off;
}

static u8 sim_aled_sense_supply(const struct aled_chip *chip)
{
	u8 status = 0;

	if (chip->faults.cut || chip->faults.undervoltage)
		return 0;
	if (chip->gpwm || chip->readings.gpwm_keeps_global_en)
		status |= STATUS_GLOBAL_EN;
	if (!chip->faults.power_bad)
		status |= STATUS_DIAG_EN;
	return status;
}

static u8 sim_aled_heat_flags(const struct aled_outputs *out)
{
	return (out->alert ? STATUS_T_ALERT : 0) | (out->shutdown ? STATUS_T_FAIL : 0);
}

static u8 sim_aled_sense_temperature(struct aled_chip *chip)
{
	int millicelsius = chip->faults.millicelsius;
	struct aled_outputs *out = &chip->out;
	u8 before = sim_aled_heat_flags(out);

	out->alert = millicelsius > ALERT_AT - (out->alert ? ALERT_HYSTERESIS : 0);
	out->shutdown = millicelsius > SHUTDOWN_AT - (out->shutdown ? SHUTDOWN_HYSTERESIS : 0);
	if (chip->readings.heat_flags_once)
		return sim_aled_heat_flags(out) & ~before;
	return sim_aled_heat_flags(out);
}

static bool sim_aled_flg_is_raised_outside(const struct aled_chip *chip)
{
	return chip->faults.external || chip->flg_raised;
}

/* Table 10: returns the channels that still sink current, and adds to the status. */
static u16 sim_aled_protect(struct aled_chip *chip, u8 *status)
{
	bool recovery = !(sim_aled_response(chip) & RESPONSE_OUTAGE);
	u16 active = sim_aled_enabled_channels(chip);

	if (!(*status & STATUS_GLOBAL_EN) || !chip->gpwm || chip->out.shutdown)
		active = 0;

	/* The chip knows of a short on R-EXT only by the current in a channel. */
	if (chip->faults.rext_short && active) {
		*status |= STATUS_REXT;
		return 0;
	}
	if (sim_aled_flg_is_raised_outside(chip)) {
		*status |= STATUS_EXT;
		if (recovery && (*status & STATUS_DIAG_EN))
			return 0;
	}
	return active;
}

/* Table 14, note 3. Returns whether a change from recovery to outage now gives 30 mA. */
static bool sim_aled_note_3_applies(const struct aled_chip *chip)
{
	if (!chip->out.recovering)
		return false;
	if (chip->readings.note_3_bus_driven_only)
		return chip->out.was_bus_driven && (chip->regs.conf_1 & CONF_BDM);
	return true;
}

/* Section 8. A channel in recovery runs at full duty, so its step no longer matters. */
static void sim_aled_detect_open(struct aled_chip *chip, u16 active, u8 *status)
{
	bool recovery = !(sim_aled_response(chip) & RESPONSE_OUTAGE);
	struct aled_outputs *out = &chip->out;
	u16 open = 0;

	if (*status & STATUS_DIAG_EN) {
		open = active & chip->faults.open &
		       (sim_aled_channels_from_step(chip, MIN_DETECTABLE_STEP) | out->recovering);
		if (open)
			*status |= STATUS_LED;
	} else {
		*status |= chip->regs.status & STATUS_LED;
	}
	if (sim_now_ns(chip->model) >= out->next_pulse_ns)
		chip->regs.faulty |= open;

	if (!open || recovery) {
		out->recovery_current = false;
	} else if (sim_aled_note_3_applies(chip)) {
		out->recovery_current = true;
		out->overcurrents++;
	}
	out->recovering = recovery ? open : 0;
	out->was_bus_driven = chip->regs.conf_1 & CONF_BDM;
}

static void sim_aled_drive_flg(struct aled_chip *chip, u8 status)
{
	bool open = (status & STATUS_LED) && (status & STATUS_DIAG_EN);

	chip->out.flg = !chip->faults.cut &&
			((status & STATUS_REXT) || chip->out.shutdown ||
			 (open && (sim_aled_response(chip) & RESPONSE_FLG)));
	sim_pin_drive(chip->model, PIN_FLG, chip->out.flg || sim_aled_flg_is_raised_outside(chip));
}

static void sim_aled_set_light(struct aled_chip *chip, u16 lit)
{
	struct aled_outputs *out = &chip->out;
	unsigned int channel;

	for (channel = 0; channel < NUM_CHANNELS; channel++) {
		u32 duty = FULL_DUTY;

		if (!(lit & BIT(channel)))
			duty = 0;
		else if (sim_aled_is_dimming(chip))
			duty = step_duty[out->gain[channel] & GAIN_STEP];

		if (duty && !out->light[channel])
			out->flashes++;
		if (!duty && out->light[channel])
			out->dropouts++;
		out->light[channel] = DIV_ROUND_CLOSEST(duty * U16_MAX, FULL_DUTY);
	}
}

/* Call after every change, so that a flash in the middle of a message is counted. */
void sim_aled_update(struct aled_chip *chip)
{
	u8 status = sim_aled_sense_supply(chip) | sim_aled_sense_temperature(chip);
	u16 active;

	sim_aled_take_gains(chip);
	active = sim_aled_protect(chip, &status);
	sim_aled_detect_open(chip, active, &status);
	sim_aled_drive_flg(chip, status);
	chip->regs.status &= STATUS_LATCHED;
	chip->regs.status |= status;

	if (chip->out.recovering)
		active = 0;
	sim_aled_set_light(chip, active & ~(chip->faults.open | chip->faults.shorted));
}

/* Call before showing the chip's light or state, because a PWM period may have ended. */
void sim_aled_catch_up(struct aled_chip *chip)
{
	if (chip->out.gain_due_ns)
		sim_aled_update(chip);
}
