// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820's PWM generators and their clock ("PWM Generators"). */
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "chip.h"

#define RC_OSCILLATOR_HZ	500000
#define ALWAYS			U32_MAX

/* The delays count from VSYNC, so they apply only in that update mode. */
void sim_as3820_latch(struct chip *chip)
{
	bool delayed = sim_as3820_is_set(chip, PWM_CTRL, UPDATE_ON_VSYNC);
	struct logic *logic = &chip->logic;
	unsigned int output;

	logic->latch_pending = false;
	logic->switches = sim_as3820_reg_pair(chip, CUR_ON);
	logic->period = sim_as3820_reg_pair(chip, PWM_PERIOD);
	for (output = 0; output < NUM_OUTPUTS; output++) {
		u16 delay = sim_as3820_reg_pair(chip, PWM_DELAY + 2 * output);

		logic->high_time[output] = sim_as3820_reg_pair(chip, PWM_HIGH_TIME + 2 * output);
		logic->delay[output] = delayed ? delay : 0;
	}
}

/* Equations 2 and 3. Unlike all other numbers, PLL_MULTI has its high byte first. */
u32 sim_as3820_pll_multiplier(const struct chip *chip)
{
	if (sim_as3820_is_set(chip, PWM_CTRL, PLL_PER_SEL))
		return get_unaligned_be16(&chip->logic.reg[PLL_MULTI]);
	return sim_as3820_reg_pair(chip, PWM_PERIOD);
}

u32 sim_as3820_clock_hz(const struct chip *chip)
{
	const struct chain *chain = chip->chain;

	if (sim_as3820_is_set(chip, PWM_CTRL, CLOCK_PLL)) {
		if (!chain->vsync_hz && chain->readings.pll_stops)
			return 0;
		return chain->pll_input_hz * sim_as3820_pll_multiplier(chip);
	}
	if (sim_as3820_is_set(chip, PWM_CTRL, CLOCK_HSYNC))
		return chain->hsync_hz;
	return RC_OSCILLATOR_HZ;
}

/* With a period of 0 the counter stays at 0, which is below any high time but 0. */
static unsigned int sim_as3820_period_clocks(const struct chip *chip)
{
	if (chip->chain->readings.period_one_longer)
		return chip->logic.period + 1;
	return max_t(unsigned int, chip->logic.period, 1);
}

static unsigned int sim_as3820_high_clocks(const struct chip *chip, unsigned int output)
{
	unsigned int period = sim_as3820_period_clocks(chip);
	unsigned int high = min_t(unsigned int, chip->logic.high_time[output], period);

	return sim_as3820_is_set(chip, PWM_CTRL, PWM_REV) ? period - high : high;
}

/* Figure 46: each VSYNC restarts the counter, which cuts the last period of a frame short. */
static u16 sim_as3820_duty_over_frame(const struct chip *chip, unsigned int output, u32 frame)
{
	u32 period = sim_as3820_period_clocks(chip);
	u32 pulse = min_t(u32, chip->logic.high_time[output], period);
	u32 high = frame / period * pulse + min(frame % period, pulse);

	if (sim_as3820_is_set(chip, PWM_CTRL, PWM_REV))
		high = frame - high;
	return DIV_ROUND_CLOSEST_ULL((u64)high * FULL_DUTY, frame);
}

/* The duty cycle of the PWM signal, whether or not the output is enabled. */
u16 sim_as3820_duty(const struct chip *chip, unsigned int output)
{
	u32 clock_hz = sim_as3820_clock_hz(chip);
	const struct chain *chain = chip->chain;

	if (sim_as3820_is_set(chip, PWM_CTRL, DIRECT_PWM))
		return chain->wiring.direct_duty;
	if (!clock_hz) {
		if (chain->readings.clock_stops_high && sim_as3820_high_clocks(chip, output))
			return FULL_DUTY;
		return 0;
	}
	if (chain->vsync_hz) {
		u32 frame = max(clock_hz / chain->vsync_hz, 1U);

		if (chip->logic.delay[output] < frame)
			return sim_as3820_duty_over_frame(chip, output, frame);
		/* Each VSYNC starts the delay again, so this counter is never restarted. */
		if (chain->readings.long_delay_is_dark)
			return 0;
	}
	return DIV_ROUND_CLOSEST(sim_as3820_high_clocks(chip, output) * FULL_DUTY,
				 sim_as3820_period_clocks(chip));
}

static unsigned int sim_as3820_rising_edge(const struct chip *chip, unsigned int output)
{
	unsigned int clock = chip->logic.delay[output];

	if (sim_as3820_is_set(chip, PWM_CTRL, PWM_REV))
		clock += chip->logic.high_time[output];
	return clock % sim_as3820_period_clocks(chip);
}

/* Returns for how many clocks after @clock the signals of all @outputs stay high. */
static u32 sim_as3820_high_clocks_from(const struct chip *chip, unsigned long outputs,
				       unsigned int clock)
{
	unsigned int period = sim_as3820_period_clocks(chip), output;
	u32 shortest = ALWAYS;

	for_each_set_bit(output, &outputs, NUM_OUTPUTS) {
		u32 high = sim_as3820_high_clocks(chip, output);
		u32 spent = (clock + period - sim_as3820_rising_edge(chip, output)) % period;

		if (high < period)
			shortest = min(shortest, high - min(high, spent));
	}
	return shortest;
}

static u32 sim_as3820_direct_pulse_us(const struct chain *chain)
{
	u32 duty = chain->wiring.direct_duty;

	if (duty == FULL_DUTY)
		return ALWAYS;
	return div_u64((u64)duty * USEC_PER_SEC, FULL_DUTY * chain->pll_input_hz);
}

/* The longest time for which these PWM signals are all high at once. */
u32 sim_as3820_high_together_us(const struct chip *chip, unsigned long outputs)
{
	u32 clock_hz = sim_as3820_clock_hz(chip), longest = 0;
	unsigned int output;

	if (sim_as3820_is_set(chip, PWM_CTRL, DIRECT_PWM))
		return sim_as3820_direct_pulse_us(chip->chain);
	if (!clock_hz)
		return 0;

	/* That time begins at the rising edge of one of the signals. */
	for_each_set_bit(output, &outputs, NUM_OUTPUTS) {
		unsigned int edge = sim_as3820_rising_edge(chip, output);

		longest = max(longest, sim_as3820_high_clocks_from(chip, outputs, edge));
	}
	return min_t(u64, div_u64((u64)longest * USEC_PER_SEC, clock_hz), ALWAYS);
}
