// SPDX-License-Identifier: GPL-2.0-only
/* What can be observed of an AS3820 besides its light, in the datasheet's units. */
#include "chip.h"

/* The values of "clock_source" */
enum clock_source { SOURCE_INTERNAL, SOURCE_HSYNC, SOURCE_PLL };

static void sim_as3820_print(struct seq_buf *out, const char *name, int value)
{
	seq_buf_printf(out, " %s=%d", name, value);
}

static enum clock_source sim_as3820_clock_source(const struct chip *chip)
{
	if (sim_as3820_is_set(chip, PWM_CTRL, CLOCK_PLL))
		return SOURCE_PLL;
	return sim_as3820_is_set(chip, PWM_CTRL, CLOCK_HSYNC) ? SOURCE_HSYNC : SOURCE_INTERNAL;
}

static void sim_as3820_print_pwm(struct seq_buf *out, const struct chip *chip)
{
	unsigned int output;

	sim_as3820_print(out, "period", chip->logic.period);
	sim_as3820_print(out, "clock_source", sim_as3820_clock_source(chip));
	sim_as3820_print(out, "clock_hz", sim_as3820_clock_hz(chip));
	sim_as3820_print(out, "pll_multiplier", sim_as3820_pll_multiplier(chip));
	sim_as3820_print(out, "inverted", sim_as3820_is_set(chip, PWM_CTRL, PWM_REV));
	sim_as3820_print(out, "direct", sim_as3820_is_set(chip, PWM_CTRL, DIRECT_PWM));
	sim_as3820_print(out, "vsync_update", sim_as3820_is_set(chip, PWM_CTRL, UPDATE_ON_VSYNC));
	sim_as3820_print(out, "vsync_falling", sim_as3820_is_set(chip, PWM_CTRL, VSYNC_FALLING));
	sim_as3820_print(out, "vsync_detect", sim_as3820_is_set(chip, PWM_CTRL, VSYNC_DET));
	for (output = 0; output < NUM_OUTPUTS; output++)
		seq_buf_printf(out, " delay%u=%u", output,
			       sim_as3820_reg_pair(chip, PWM_DELAY + 2 * output));
}

/* Equation 1 and Figure 28 */
static void sim_as3820_print_current(struct seq_buf *out, const struct chip *chip)
{
	unsigned int reference_mv = sim_as3820_is_set(chip, CURR_CTRL, DACREF_800MV) ? 800 : 500;

	sim_as3820_print(out, "enabled", sim_as3820_reg_pair(chip, CUR_ON));
	sim_as3820_print(out, "dac", sim_as3820_dac_code(chip));
	sim_as3820_print(out, "dac_ref_mv", reference_mv);
	sim_as3820_print(out, "dac_uv", reference_mv * 1000 * sim_as3820_dac_code(chip) / 1024);
	sim_as3820_print(out, "dac_unbuffered", sim_as3820_is_set(chip, CURR_CTRL, DAC_UNBUFFERED));
	sim_as3820_print(out, "slew_us", 16 >> FIELD_GET(SLEW_RATE, chip->logic.reg[CURR_CTRL]));
	sim_as3820_print(out, "bias_compensation", sim_as3820_is_set(chip, CURR_CTRL, IB_COMP));
	sim_as3820_print(out, "ac_feedback", !sim_as3820_is_set(chip, CURR_CTRL, FB_AC_OFF));
}

/* Figure 38 */
static void sim_as3820_print_feedback(struct seq_buf *out, const struct chip *chip)
{
	static const u16 down_us[] = { 512, 2048, 4096, 8192 };
	u8 loop = chip->logic.reg[FBLOOP_CTRL];

	sim_as3820_print(out, "fb_enabled", sim_as3820_reg_pair(chip, FB_ON));
	sim_as3820_print(out, "fb2_outputs", sim_as3820_reg_pair(chip, FB_SEL));
	sim_as3820_print(out, "fb1_counter", chip->logic.reg[FB_COUNTER]);
	sim_as3820_print(out, "fb2_counter", chip->logic.reg[FB_COUNTER + 1]);
	sim_as3820_print(out, "fb1_manual", sim_as3820_is_set(chip, FBLOOP_CTRL, FB_MANUAL(0)));
	sim_as3820_print(out, "fb2_manual", sim_as3820_is_set(chip, FBLOOP_CTRL, FB_MANUAL(1)));
	sim_as3820_print(out, "trip_sixths", 5 - FIELD_GET(VTRIP, loop));
	sim_as3820_print(out, "fb_down_us", down_us[FIELD_GET(FB_DOWN_TIME, loop)]);
	sim_as3820_print(out, "fb_up_us", sim_as3820_up_step_us(chip));
}

static void sim_as3820_print_protection(struct seq_buf *out, const struct chip *chip)
{
	const struct logic *logic = &chip->logic;

	sim_as3820_print(out, "status", logic->reg[STATUS]);
	sim_as3820_print(out, "open_flags", sim_as3820_reg_pair(chip, OPENLED));
	sim_as3820_print(out, "short_flags", sim_as3820_reg_pair(chip, SHORTLED));
	sim_as3820_print(out, "fault_ctrl", logic->reg[FAULT_1]);
	sim_as3820_print(out, "bist_ctrl", logic->reg[BIST_CTRL1]);
	sim_as3820_print(out, "bist_steps", logic->reg[BIST_MAXSTEP]);
	sim_as3820_print(out, "comp_ctrl", logic->reg[BIST_CTRL2]);
	sim_as3820_print(out, "comp_mv", sim_as3820_comparator_mv(chip));
	sim_as3820_print(out, "turned_off",
			 logic->bist_off | logic->comp_off[0] | logic->comp_off[1]);
	sim_as3820_print(out, "fb_turned_off", logic->open_off);
	sim_as3820_print(out, "self_tests", chip->self_tests);
	sim_as3820_print(out, "retries", chip->retries);
}

static void sim_as3820_print_pins(struct seq_buf *out, const struct chip *chip)
{
	sim_as3820_print(out, "xfault", !(chip->chain->faulting & BIT_ULL(chip->number)));
	sim_as3820_print(out, "xfault_config",
			 FIELD_GET(XFAULT_CONFIG, chip->logic.reg[GPIO_CTRL]));
	sim_as3820_print(out, "dcdcen", sim_as3820_gpio_level(chip, 0));
	sim_as3820_print(out, "dcdcen_config", sim_as3820_gpio_config(chip, 0));
	sim_as3820_print(out, "mode3d", sim_as3820_gpio_level(chip, 1));
	sim_as3820_print(out, "mode3d_config", sim_as3820_gpio_config(chip, 1));
}

void sim_as3820_state(struct sim_model *model, unsigned int node, struct seq_buf *out)
{
	struct chain *chain = model->priv;
	const struct chip *chip = &chain->chips[node - 1];

	sim_as3820_catch_up(chain);
	sim_as3820_print(out, "flashes", chip->flashes);
	sim_as3820_print(out, "dropouts", chip->dropouts);
	sim_as3820_print(out, "powered", sim_as3820_is_powered(chip));
	sim_as3820_print(out, "unlocked", chip->logic.reg[LOCKUNLOCK]);
	sim_as3820_print_current(out, chip);
	sim_as3820_print_pwm(out, chip);
	sim_as3820_print_feedback(out, chip);
	sim_as3820_print_protection(out, chip);
	sim_as3820_print_pins(out, chip);
}
