// SPDX-License-Identifier: GPL-2.0-only
/* From the mode and the widths to light and LED faults (datasheet 5.6, 5.7, 5.10-5.16). */
#include "chip.h"

#define OUTPUTS_PER_BLOCK	3
#define PWM_STEPS		4096
#define CLOCK_NS		100
#define DEFWIDTH_STEP		273
#define DEGLITCH_MIN_NS		32000U

static u32 sim_ind_tick_ns(const struct ind_chip *chip)
{
	return CLOCK_NS * (FIELD_GET(PWM_FREQ_SEL, REG(chip, PWM_CTRL)) + 1);
}

u32 sim_ind_pwm_period_ns(const struct ind_chip *chip)
{
	return PWM_STEPS * sim_ind_tick_ns(chip);
}

bool sim_ind_manual_update(const struct ind_chip *chip)
{
	return FIELD_GET(CODE_MANU_UPDATE, REG(chip, PWM_CTRL)) == MANUAL_UPDATE_CODE;
}

void sim_ind_latch_widths(struct ind_chip *chip)
{
	unsigned int channel;

	for (channel = 0; channel < IND_OUTPUTS; channel++) {
		chip->width[channel] = REG(chip, PWMWIDTH(channel / 2)) >> 16 * (channel % 2);
		chip->curve_width[channel] = sim_ind_smart_width(chip, channel);
	}
	chip->phase_sel = FIELD_GET(FPHASE_SEL, REG(chip, PWM_CTRL));
}

/* The light changes at once, but UPDATE reads 1 for one more PWM period. */
void sim_ind_update_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (!(write->set & UPDATE))
		return;
	sim_ind_latch_widths(chip);
	chip->update_done_ns = chip->chain->now_ns + sim_ind_pwm_period_ns(chip);
}

/*
 * The waterfall and flashlight effects, as in level mode. Other modes are shown only
 * in figures that the text of the datasheet does not describe.
 */
static u32 sim_ind_standalone_width(const struct ind_chip *chip, unsigned int channel)
{
	u32 ms = div_u64(chip->chain->slow_ns - chip->world.signal_from_ns, NSEC_PER_MSEC);
	u32 on_ms = 4 * (chip->loaded[MTP_SAM_ON] + 1);
	u32 off_ms = 4 * (chip->loaded[MTP_SAM_OFF] + 1);
	u32 delay_ms = (chip->loaded[MTP_SAM_DELAY] & 0x3f) + 1;
	u32 level = FIELD_GET(SAM_CFG_WIDTH, chip->loaded[MTP_SAM_CFG]);

	if ((chip->world.flashlight && ms % (on_ms + off_ms) < on_ms) ||
	    (chip->world.waterfall && ms >= channel * delay_ms))
		return level ? 512 * level - 1 : IND_FULL_WIDTH;
	return 0;
}

static u32 sim_ind_channel_width(const struct ind_chip *chip, unsigned int channel)
{
	const struct ind_variant *variant = &chip->chain->variant;
	u32 enable = REG(chip, ENA_REQ_STS);

	/* FORCE_INACTIVE turns the outputs off (6.4.2). */
	if ((enable & FORCE_INACTIVE) && !(chip->limp_home && variant->limp_home_ignores_force))
		return 0;
	if (chip->limp_home || chip->safe_mode)
		return (chip->loaded[MTP_DEFWIDTH + channel / 2] >> 4 * (channel % 2) & 0xf) *
		       DEFWIDTH_STEP;
	if (sim_ind_standalone(chip))
		return sim_ind_standalone_width(chip, channel);
	if (!(enable & BIT(channel)))
		return 0;
	if (!sim_ind_smart_mode(chip))
		return chip->width[channel];
	if (variant->curves_need_update && sim_ind_manual_update(chip))
		return chip->curve_width[channel];
	return sim_ind_smart_width(chip, channel);
}

/* Only its block's charge pump can close a switch (5.1, 5.5). An open switch lights its LED. */
static bool sim_ind_switch_works(const struct ind_chip *chip, unsigned int output)
{
	if (!chip->powered || chip->starting)
		return false;
	return !chip->chain->variant.weak_pump_lights ||
	       !(chip->world.weak_pumps & BIT(output / OUTPUTS_PER_BLOCK));
}

static unsigned int sim_ind_channel_of(const struct ind_chip *chip, unsigned int output)
{
	unsigned int block = chip->loaded[MTP_SEL_PWM_SW] >> 2 * (output / OUTPUTS_PER_BLOCK) & 3;

	return block * OUTPUTS_PER_BLOCK + output % OUTPUTS_PER_BLOCK;
}

/* An open or shorted LED is detected only while it is on. */
static void sim_ind_detect_faults(struct ind_chip *chip, unsigned int output, u32 width)
{
	u32 deglitch_ns = DEGLITCH_MIN_NS << FIELD_GET(SEL_SC_DGH, REG(chip, FLAG_OV_SC));

	if (width)
		REG(chip, FLAG_OV_SC) |= FIELD_PREP(FLAG_OV, chip->world.open & BIT(output));
	if (width * sim_ind_tick_ns(chip) > deglitch_ns)
		REG(chip, FLAG_OV_SC) |= FIELD_PREP(FLAG_SC, chip->world.shorted & BIT(output));
}

static void sim_ind_set_light(struct ind_chip *chip, unsigned int output, u32 width)
{
	u16 light = DIV_ROUND_CLOSEST(width * 65535, IND_FULL_WIDTH);

	if (light == chip->light[output])
		return;
	if (!chip->light[output])
		chip->flashes++;
	if (!light)
		chip->dropouts++;
	chip->light[output] = light;
	chip->changed_in_frame = chip->chain->frames;
}

void sim_ind_refresh_outputs(struct ind_chip *chip)
{
	const struct ind_world *world = &chip->world;
	unsigned int output, bypassed = 0;

	/* An open LED closes every switch that is in parallel with its own. */
	for (output = 0; world->open >> output; output++)
		if (world->open & BIT(output))
			bypassed |= BIT(sim_ind_channel_of(chip, output));

	for (output = 0; output < IND_OUTPUTS; output++) {
		unsigned int channel = sim_ind_channel_of(chip, output);
		bool by_channel = chip->chain->variant.calibration_by_channel;
		u32 trim = chip->loaded[MTP_CALI_BRI + (by_channel ? channel : output)] & 0x1f;
		u32 width = DIV_ROUND_CLOSEST(sim_ind_channel_width(chip, channel) * (128 - trim),
					      128);

		if (world->open | world->shorted)
			sim_ind_detect_faults(chip, output, width);
		if (!sim_ind_switch_works(chip, output))
			width = IND_FULL_WIDTH;
		if ((bypassed & BIT(channel)) || (world->shorted & BIT(output)) ||
		    chip->chain->no_current)
			width = 0;
		sim_ind_set_light(chip, output, width);
	}
	REG(chip, CP_CFG_STS) |= world->weak_pumps;
}
