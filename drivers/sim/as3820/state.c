// SPDX-License-Identifier: GPL-2.0-only
/* What can be observed of an AS3820 besides its light, in the datasheet's units. */
#include "chip.h"

static void show(struct seq_buf *out, const char *name, int value)
{
	seq_buf_printf(out, " %s=%d", name, value);
}

static void show_pwm(struct seq_buf *out, const struct chip *chip)
{
	unsigned int output;

	show(out, "period", chip->logic.period);
	show(out, "clock_source",
	     is_set(chip, PWM_CTRL, CLOCK_PLL) ? 2 : is_set(chip, PWM_CTRL, CLOCK_HSYNC));
	show(out, "clock_hz", sim_as3820_clock_hz(chip));
	show(out, "pll_multiplier", sim_as3820_pll_multiplier(chip));
	show(out, "inverted", is_set(chip, PWM_CTRL, PWM_REV));
	show(out, "direct", is_set(chip, PWM_CTRL, DIRECT_PWM));
	show(out, "vsync_update", is_set(chip, PWM_CTRL, UPDATE_ON_VSYNC));
	show(out, "vsync_falling", is_set(chip, PWM_CTRL, VSYNC_FALLING));
	show(out, "vsync_detect", is_set(chip, PWM_CTRL, VSYNC_DET));
	for (output = 0; output < NUM_OUTPUTS; output++)
		seq_buf_printf(out, " delay%u=%u", output, reg_pair(chip, PWM_DELAY + 2 * output));
}

/* Equation 1 and Figure 28 */
static void show_current(struct seq_buf *out, const struct chip *chip)
{
	unsigned int reference_mv = is_set(chip, CURR_CTRL, DACREF_800MV) ? 800 : 500;

	show(out, "enabled", reg_pair(chip, CUR_ON));
	show(out, "dac", dac_code(chip));
	show(out, "dac_ref_mv", reference_mv);
	show(out, "dac_uv", reference_mv * 1000 * dac_code(chip) / 1024);
	show(out, "dac_unbuffered", is_set(chip, CURR_CTRL, DAC_UNBUFFERED));
	show(out, "slew_us", 16 >> FIELD_GET(SLEW_RATE, chip->logic.reg[CURR_CTRL]));
	show(out, "bias_compensation", is_set(chip, CURR_CTRL, IB_COMP));
	show(out, "ac_feedback", !is_set(chip, CURR_CTRL, FB_AC_OFF));
}

/* Figure 38 */
static void show_feedback(struct seq_buf *out, const struct chip *chip)
{
	static const u16 down_us[] = { 512, 2048, 4096, 8192 };
	static const u16 up_us[] = { 1024, 256, 64, 16 };
	u8 loop = chip->logic.reg[FBLOOP_CTRL];

	show(out, "fb_enabled", reg_pair(chip, FB_ON));
	show(out, "fb2_outputs", reg_pair(chip, FB_SEL));
	show(out, "fb1_counter", chip->logic.reg[FB_COUNTER]);
	show(out, "fb2_counter", chip->logic.reg[FB_COUNTER + 1]);
	show(out, "fb1_manual", is_set(chip, FBLOOP_CTRL, FB_MANUAL(0)));
	show(out, "fb2_manual", is_set(chip, FBLOOP_CTRL, FB_MANUAL(1)));
	show(out, "trip_sixths", 5 - FIELD_GET(VTRIP, loop));
	show(out, "fb_down_us", down_us[FIELD_GET(FB_DOWN_TIME, loop)]);
	show(out, "fb_up_us", up_us[FIELD_GET(FB_UP_TIME, loop)]);
}

static void show_protection(struct seq_buf *out, const struct chip *chip)
{
	const struct logic *logic = &chip->logic;

	show(out, "status", logic->reg[STATUS]);
	show(out, "open_flags", reg_pair(chip, OPENLED));
	show(out, "short_flags", reg_pair(chip, SHORTLED));
	show(out, "fault_ctrl", logic->reg[FAULT_1]);
	show(out, "bist_ctrl", logic->reg[BIST_CTRL1]);
	show(out, "bist_steps", logic->reg[BIST_MAXSTEP]);
	show(out, "comp_ctrl", logic->reg[BIST_CTRL2]);
	show(out, "comp_mv", comparator_mv(chip));
	show(out, "turned_off", logic->bist_off | logic->comp_off[0] | logic->comp_off[1]);
	show(out, "fb_turned_off", logic->open_off);
	show(out, "self_tests", chip->self_tests);
	show(out, "retries", chip->retries);
}

static void show_pins(struct seq_buf *out, const struct chip *chip)
{
	show(out, "xfault", !(chip->chain->faulting & BIT_ULL(chip->number)));
	show(out, "xfault_config", FIELD_GET(XFAULT_CONFIG, chip->logic.reg[GPIO_CTRL]));
	show(out, "dcdcen", gpio_level(chip, 0));
	show(out, "dcdcen_config", gpio_config(chip, 0));
	show(out, "mode3d", gpio_level(chip, 1));
	show(out, "mode3d_config", gpio_config(chip, 1));
}

void sim_as3820_state(struct sim_model *model, unsigned int node, struct seq_buf *out)
{
	struct chain *chain = model->priv;
	const struct chip *chip = &chain->chips[node - 1];

	sim_as3820_catch_up(chain);
	show(out, "flashes", chip->flashes);
	show(out, "dropouts", chip->dropouts);
	show(out, "powered", is_powered(chip));
	show(out, "unlocked", chip->logic.reg[LOCKUNLOCK]);
	show_current(out, chip);
	show_pwm(out, chip);
	show_feedback(out, chip);
	show_protection(out, chip);
	show_pins(out, chip);
}
