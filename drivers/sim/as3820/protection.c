// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS3820's supply feedback, fault detectors and automatic turn-offs. The
 * analogue side is taken as settled: ramps and debouncing take no time.
 */
#include <linux/minmax.h>

#include "chip.h"

#define OVERTEMP_MILLICELSIUS	140000
#define COOLED_MILLICELSIUS	130000
#define OPEN_MIN_PULSE_US	150
#define SHORT_MIN_PULSE_US	300
#define PLL_MAX_HZ		8000000
#define RETRY_NS		NSEC_PER_SEC

static u64 now_ns(const struct chip *chip)
{
	return sim_now_ns(chip->chain->model);
}

static void set_status(struct chip *chip, u8 bit, bool set)
{
	chip->logic.reg[STATUS] = (chip->logic.reg[STATUS] & ~bit) | (set ? bit : 0);
}

u16 sim_as3820_enabled_outputs(const struct chip *chip)
{
	const struct logic *logic = &chip->logic;

	if (!is_powered(chip) || !dac_code(chip) || is_set(chip, STATUS, STAT_NOVSYNC) ||
	    (is_set(chip, STATUS, STAT_OT) && is_set(chip, FAULT_1, AUTOTOFF_OT)))
		return 0;
	return reg_pair(chip, CUR_ON) &
	       ~(logic->bist_off | logic->comp_off[0] | logic->comp_off[1]);
}

/* Those of the candidates that sink current at some time. */
static u16 driven(const struct chip *chip, unsigned long candidates)
{
	unsigned int output;

	candidates &= sim_as3820_enabled_outputs(chip);
	for_each_set_bit(output, &candidates, NUM_OUTPUTS)
		if (!sim_as3820_duty(chip, output))
			__clear_bit(output, &candidates);
	return candidates;
}

static u16 assigned_to(const struct chip *chip, unsigned int group)
{
	return group ? reg_pair(chip, FB_SEL) : ~reg_pair(chip, FB_SEL);
}

static u16 members_of(const struct chip *chip, unsigned int group)
{
	return assigned_to(chip, group) & reg_pair(chip, FB_ON);
}

static void watch_supply_and_heat(struct chip *chip)
{
	const struct surroundings *around = &chip->around;

	set_status(chip, STAT_POWER_GOOD, !around->undervoltage);
	if (around->undervoltage && is_set(chip, FAULT_1, AUTOTOFF_UV))
		set_reg_pair(chip, CUR_ON, 0);

	if (around->millicelsius >= OVERTEMP_MILLICELSIUS)
		set_status(chip, STAT_OT, true);
	else if (around->millicelsius < COOLED_MILLICELSIUS)
		set_status(chip, STAT_OT, false);
}

static void watch_vsync(struct chip *chip)
{
	const struct chain *chain = chip->chain;

	set_status(chip, STAT_NOVSYNC, is_set(chip, PWM_CTRL, VSYNC_DET) &&
		   now_ns(chip) >= chain->last_edge_ns + VSYNC_TIMEOUT_NS);
	if (is_set(chip, PWM_CTRL, CLOCK_PLL) &&
	    chain->vsync_hz * sim_as3820_pll_multiplier(chip) > PLL_MAX_HZ)
		set_status(chip, STAT_VCNT, true);
}

void sim_as3820_start_self_test(struct chip *chip)
{
	struct logic *logic = &chip->logic;
	u64 step_ns = (is_set(chip, BIST_CTRL1, BIST_SLOW_STEPS) ? 128 : 64) * NSEC_PER_USEC;

	logic->bist_ramp_end_ns = now_ns(chip) + logic->reg[BIST_MAXSTEP] * step_ns;
	logic->bist_edges_left = FIELD_GET(BIST_WAIT, logic->reg[BIST_CTRL1]);
}

static void conclude_self_test(struct chip *chip)
{
	u16 found;

	chip->logic.bist_off = 0;
	found = driven(chip, chip->around.shorted & ~chip->around.open);
	set_reg_pair(chip, SHORTLED, reg_pair(chip, SHORTLED) | found);
	if (is_set(chip, BIST_CTRL1, AUTOTOFF_BIST))
		chip->logic.bist_off = found;
	chip->self_tests++;
}

static void run_self_test(struct chip *chip)
{
	struct logic *logic = &chip->logic;

	if (!is_set(chip, FAULT_1, SHORT_BIST_EN) || now_ns(chip) < logic->bist_ramp_end_ns ||
	    logic->bist_edges_left)
		return;
	logic->reg[FAULT_1] &= ~SHORT_BIST_EN;
	conclude_self_test(chip);
}

static bool comparator_trips(const struct chip *chip, unsigned int group)
{
	unsigned long shorted = chip->around.shorted & ~chip->around.open;
	u16 members = members_of(chip, group);
	unsigned int output;

	if (chip->chain->wiring.lqfp44 || !is_set(chip, FAULT_1, SHORT_CMP_EN(group)) ||
	    gpio_config(chip, group) != COMPARATOR_INPUT)
		return false;

	shorted = driven(chip, shorted & members);
	for_each_set_bit(output, &shorted, NUM_OUTPUTS)
		if (chip->around.short_mv[output] > comparator_mv(chip))
			return sim_as3820_high_together_us(chip, members) >= SHORT_MIN_PULSE_US;
	return false;
}

/* A comparator cannot tell its outputs apart, so it turns all of them off. */
static void run_comparator(struct chip *chip, unsigned int group)
{
	if (!comparator_trips(chip, group))
		return;
	set_status(chip, STAT_SHORT(group), true);
	if (is_set(chip, BIST_CTRL2, AUTOTOFF_COMP))
		chip->logic.comp_off[group] = members_of(chip, group);
}

/* Returns the outputs that ask this loop for more voltage in vain. */
static u16 regulate(struct chip *chip, unsigned int group, u16 active)
{
	u16 served = active & members_of(chip, group) & ~chip->logic.open_off;
	u8 *counter = &chip->logic.reg[FB_COUNTER + group];
	u16 open = served & chip->around.open;

	if (is_set(chip, FBLOOP_CTRL, FB_MANUAL(group)))
		return *counter == U8_MAX ? open : 0;
	if (open)
		*counter = U8_MAX;
	else
		*counter = served ? chip->around.demand[group] : 0;
	return open;
}

/* "Open LED Detection" */
static void detect_open(struct chip *chip, unsigned long starved)
{
	unsigned int output;

	for_each_set_bit(output, &starved, NUM_OUTPUTS) {
		if (sim_as3820_high_together_us(chip, BIT(output)) <= OPEN_MIN_PULSE_US)
			continue;
		set_reg_pair(chip, OPENLED, reg_pair(chip, OPENLED) | BIT(output));
		if (is_set(chip, FAULT_1, AUTOTOFF_OPEN))
			chip->logic.open_off |= BIT(output);
	}
}

static void run_feedback(struct chip *chip)
{
	u16 active = driven(chip, U16_MAX);
	u16 tripped = active & chip->around.open;
	unsigned int group;

	for (group = 0; group < NUM_GROUPS; group++) {
		u16 starved = regulate(chip, group, active);

		if (starved && is_set(chip, FAULT_1, OPEN_EN)) {
			detect_open(chip, starved);
			regulate(chip, group, active);
		}
		if (chip->logic.reg[FB_COUNTER + group] < chip->around.demand[group])
			tripped |= active & members_of(chip, group);
	}
	set_reg_pair(chip, COMPREG, tripped);
}

/* A turn-off lasts no longer than its flag and its option. */
static void release_turn_offs(struct chip *chip)
{
	struct logic *logic = &chip->logic;
	unsigned int group;

	logic->open_off &= is_set(chip, FAULT_1, AUTOTOFF_OPEN) ? reg_pair(chip, OPENLED) : 0;
	logic->bist_off &= is_set(chip, BIST_CTRL1, AUTOTOFF_BIST) ? reg_pair(chip, SHORTLED) : 0;
	for (group = 0; group < NUM_GROUPS; group++)
		if (!is_set(chip, BIST_CTRL2, AUTOTOFF_COMP) ||
		    !is_set(chip, STATUS, STAT_SHORT(group)))
			logic->comp_off[group] = 0;
}

static bool wants_retry(const struct chip *chip)
{
	const struct logic *logic = &chip->logic;

	return (logic->open_off && is_set(chip, FAULT_1, RETRIAL_OPEN)) ||
	       (logic->bist_off && is_set(chip, BIST_CTRL1, BIST_RETRIAL)) ||
	       ((logic->comp_off[0] | logic->comp_off[1]) &&
		is_set(chip, BIST_CTRL2, COMP_RETRIAL));
}

static void retry(struct chip *chip)
{
	struct logic *logic = &chip->logic;

	if (is_set(chip, FAULT_1, RETRIAL_OPEN))
		logic->open_off = 0;
	if (is_set(chip, BIST_CTRL2, COMP_RETRIAL)) {
		logic->comp_off[0] = 0;
		logic->comp_off[1] = 0;
	}
	if (logic->bist_off && is_set(chip, BIST_CTRL1, BIST_RETRIAL))
		conclude_self_test(chip);
	logic->retry_ns = 0;
	chip->retries++;
}

/* Brings flags, counters and turn-offs in line with the registers and the surroundings. */
void sim_as3820_protect(struct chip *chip)
{
	struct logic *logic = &chip->logic;
	unsigned int group;

	watch_supply_and_heat(chip);
	watch_vsync(chip);
	release_turn_offs(chip);
	if (logic->retry_ns && now_ns(chip) >= logic->retry_ns)
		retry(chip);

	run_self_test(chip);
	for (group = 0; group < NUM_GROUPS; group++)
		run_comparator(chip, group);
	run_feedback(chip);
	set_status(chip, STAT_OPEN, reg_pair(chip, OPENLED));
	set_status(chip, STAT_BIST, reg_pair(chip, SHORTLED));

	if (!wants_retry(chip))
		logic->retry_ns = 0;
	else if (!logic->retry_ns)
		logic->retry_ns = now_ns(chip) + RETRY_NS;
}
