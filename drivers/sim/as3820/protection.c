// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS3820's supply feedback, fault detectors and automatic turn-offs. The
 * analogue side is taken as settled: ramps and debouncing take no time.
 */
#include <linux/math64.h>
#include <linux/minmax.h>

#include "chip.h"

#define OVERTEMP_MILLICELSIUS	140000
#define COOLED_MILLICELSIUS	130000
#define OPEN_MIN_PULSE_US	150
#define OPEN_DEBOUNCE_US	32000
#define SHORT_MIN_PULSE_US	300
#define PLL_MAX_HZ		8000000
#define RETRY_NS		NSEC_PER_SEC

static u64 sim_as3820_now_ns(const struct chip *chip)
{
	return sim_now_ns(chip->chain->model);
}

static void sim_as3820_set_status(struct chip *chip, u8 bit, bool set)
{
	chip->logic.reg[STATUS] = (chip->logic.reg[STATUS] & ~bit) | (set ? bit : 0);
}

u16 sim_as3820_enabled_outputs(const struct chip *chip)
{
	const struct logic *logic = &chip->logic;
	u16 off = logic->bist_off | logic->comp_off[0] | logic->comp_off[1];

	if (!sim_as3820_is_powered(chip) || !sim_as3820_dac_code(chip) ||
	    sim_as3820_is_set(chip, STATUS, STAT_NOVSYNC) ||
	    (sim_as3820_is_set(chip, STATUS, STAT_OT) &&
	     sim_as3820_is_set(chip, FAULT_1, AUTOTOFF_OT)))
		return 0;
	if (chip->chain->readings.open_cuts_pwm)
		off |= logic->open_off;
	if (chip->chain->readings.switches_wait_for_vsync &&
	    sim_as3820_is_set(chip, PWM_CTRL, UPDATE_ON_VSYNC))
		return logic->switches & ~off;
	return sim_as3820_reg_pair(chip, CUR_ON) & ~off;
}

/* Returns those of the candidate outputs that sink current at some time. */
static u16 sim_as3820_driven_outputs(const struct chip *chip, unsigned long candidates)
{
	unsigned int output;

	candidates &= sim_as3820_enabled_outputs(chip);
	for_each_set_bit(output, &candidates, NUM_OUTPUTS)
		if (!sim_as3820_duty(chip, output))
			__clear_bit(output, &candidates);
	return candidates;
}

static u16 sim_as3820_group_outputs(const struct chip *chip, unsigned int group)
{
	return group ? sim_as3820_reg_pair(chip, FB_SEL) : ~sim_as3820_reg_pair(chip, FB_SEL);
}

static u16 sim_as3820_group_members(const struct chip *chip, unsigned int group)
{
	return sim_as3820_group_outputs(chip, group) & sim_as3820_reg_pair(chip, FB_ON);
}

static void sim_as3820_watch_supply_and_heat(struct chip *chip)
{
	const struct surroundings *around = &chip->around;

	sim_as3820_set_status(chip, STAT_POWER_GOOD, !around->undervoltage);
	if (around->undervoltage && sim_as3820_is_set(chip, FAULT_1, AUTOTOFF_UV))
		sim_as3820_set_reg_pair(chip, CUR_ON, 0);

	if (around->millicelsius >= OVERTEMP_MILLICELSIUS)
		sim_as3820_set_status(chip, STAT_OT, true);
	else if (around->millicelsius < COOLED_MILLICELSIUS)
		sim_as3820_set_status(chip, STAT_OT, false);
}

static void sim_as3820_watch_vsync(struct chip *chip)
{
	const struct chain *chain = chip->chain;
	bool overdue = sim_as3820_now_ns(chip) >= chain->last_edge_ns + VSYNC_TIMEOUT_NS;

	sim_as3820_set_status(chip, STAT_NOVSYNC,
			      overdue && sim_as3820_is_set(chip, PWM_CTRL, VSYNC_DET));
	if (sim_as3820_is_set(chip, PWM_CTRL, CLOCK_PLL) &&
	    chain->vsync_hz * sim_as3820_pll_multiplier(chip) > PLL_MAX_HZ)
		sim_as3820_set_status(chip, STAT_VCNT, true);
}

void sim_as3820_start_self_test(struct chip *chip)
{
	struct logic *logic = &chip->logic;
	u64 step_ns = (sim_as3820_is_set(chip, BIST_CTRL1, BIST_SLOW_STEPS) ? 128 : 64) *
		      NSEC_PER_USEC;

	logic->bist_ramp_end_ns = sim_as3820_now_ns(chip) + logic->reg[BIST_MAXSTEP] * step_ns;
	logic->bist_edges_left = FIELD_GET(BIST_WAIT, logic->reg[BIST_CTRL1]);
}

static void sim_as3820_conclude_self_test(struct chip *chip)
{
	u16 found;

	chip->logic.bist_off = 0;
	found = sim_as3820_driven_outputs(chip, chip->around.shorted & ~chip->around.open);
	sim_as3820_set_reg_pair(chip, SHORTLED, sim_as3820_reg_pair(chip, SHORTLED) | found);
	if (sim_as3820_is_set(chip, BIST_CTRL1, AUTOTOFF_BIST))
		chip->logic.bist_off = found;
	chip->self_tests++;
}

static void sim_as3820_run_self_test(struct chip *chip)
{
	struct logic *logic = &chip->logic;
	u16 was_off = logic->bist_off;

	if (!sim_as3820_is_set(chip, FAULT_1, SHORT_BIST_EN) ||
	    sim_as3820_now_ns(chip) < logic->bist_ramp_end_ns || logic->bist_edges_left)
		return;
	logic->reg[FAULT_1] &= ~SHORT_BIST_EN;
	sim_as3820_conclude_self_test(chip);
	if (chip->chain->readings.short_outlasts_flag)
		logic->bist_off |= was_off;
}

static bool sim_as3820_comparator_trips(const struct chip *chip, unsigned int group)
{
	unsigned long shorted = chip->around.shorted & ~chip->around.open;
	u16 members = sim_as3820_group_members(chip, group);
	unsigned int output;

	if (chip->chain->wiring.lqfp44 || !sim_as3820_is_set(chip, FAULT_1, SHORT_CMP_EN(group)) ||
	    sim_as3820_gpio_config(chip, group) != COMPARATOR_INPUT)
		return false;

	/*
	 * The drain of an output that is switched off rises, as that of a shorted one does
	 * (Figure 20). If its PWM signal is switched off too, that masks the comparator.
	 */
	if (members & ~sim_as3820_reg_pair(chip, CUR_ON))
		return chip->chain->readings.comparator_sees_off_outputs &&
		       sim_as3820_high_together_us(chip, members) >= SHORT_MIN_PULSE_US;

	shorted = sim_as3820_driven_outputs(chip, shorted & members);
	for_each_set_bit(output, &shorted, NUM_OUTPUTS)
		if (chip->around.short_mv[output] > sim_as3820_comparator_mv(chip))
			return sim_as3820_high_together_us(chip, members) >= SHORT_MIN_PULSE_US;
	return false;
}

/* A comparator cannot tell its outputs apart, so it turns all of them off. */
static void sim_as3820_run_comparator(struct chip *chip, unsigned int group)
{
	if (!sim_as3820_comparator_trips(chip, group))
		return;
	sim_as3820_set_status(chip, STAT_SHORT(group), true);
	if (sim_as3820_is_set(chip, BIST_CTRL2, AUTOTOFF_COMP))
		chip->logic.comp_off[group] = sim_as3820_group_members(chip, group);
}

/*
 * Sets a feedback loop's counter. Returns the open outputs, for which even the highest
 * supply voltage is too low.
 */
static u16 sim_as3820_regulate(struct chip *chip, unsigned int group, u16 active)
{
	u16 served = active & sim_as3820_group_members(chip, group) & ~chip->logic.open_off;
	u8 *counter = &chip->logic.reg[FB_COUNTER + group];
	u16 open = served & chip->around.open;

	if (sim_as3820_is_set(chip, FBLOOP_CTRL, FB_MANUAL(group)))
		return *counter == U8_MAX ? open : 0;
	if (open)
		*counter = U8_MAX;
	else
		*counter = served ? chip->around.demand[group] : 0;
	return open;
}

/* The counter's ramp and the debounce go on only while the PWM signal is high. */
static bool sim_as3820_still_debounces(struct chip *chip, unsigned int output)
{
	u64 high_ns = (u64)(U8_MAX * sim_as3820_up_step_us(chip) + OPEN_DEBOUNCE_US) *
		      NSEC_PER_USEC;
	struct logic *logic = &chip->logic;
	u64 due_ns;

	if (!chip->chain->readings.slow_redetection || !(logic->open_cleared & BIT(output)))
		return false;
	due_ns = logic->open_cleared_ns +
		 div_u64(high_ns * FULL_DUTY, sim_as3820_duty(chip, output));
	if (sim_as3820_now_ns(chip) >= due_ns)
		return false;
	logic->open_due_ns = min_not_zero(logic->open_due_ns, due_ns);
	return true;
}

/* "Open LED Detection" */
static void sim_as3820_detect_open(struct chip *chip, unsigned long starved)
{
	unsigned int output;

	for_each_set_bit(output, &starved, NUM_OUTPUTS) {
		if (sim_as3820_high_together_us(chip, BIT(output)) <= OPEN_MIN_PULSE_US ||
		    sim_as3820_still_debounces(chip, output))
			continue;
		chip->logic.open_cleared &= ~BIT(output);
		sim_as3820_set_reg_pair(chip, OPENLED,
					sim_as3820_reg_pair(chip, OPENLED) | BIT(output));
		if (sim_as3820_is_set(chip, FAULT_1, AUTOTOFF_OPEN))
			chip->logic.open_off |= BIT(output);
	}
}

static void sim_as3820_run_feedback(struct chip *chip)
{
	u16 active = sim_as3820_driven_outputs(chip, U16_MAX);
	u16 tripped = active & chip->around.open;
	unsigned int group;

	chip->logic.open_due_ns = 0;
	for (group = 0; group < NUM_GROUPS; group++) {
		u16 starved = sim_as3820_regulate(chip, group, active);

		if (starved && sim_as3820_is_set(chip, FAULT_1, OPEN_EN)) {
			sim_as3820_detect_open(chip, starved);
			sim_as3820_regulate(chip, group, active);
		}
		if (chip->logic.reg[FB_COUNTER + group] < chip->around.demand[group])
			tripped |= active & sim_as3820_group_members(chip, group);
	}
	sim_as3820_set_reg_pair(chip, COMPREG, tripped);
}

/* An automatic turn-off ends when its fault flag or its enable bit is cleared. */
static void sim_as3820_release_turn_offs(struct chip *chip)
{
	bool needs_flag = !chip->chain->readings.short_outlasts_flag;
	struct logic *logic = &chip->logic;
	unsigned int group;

	if (sim_as3820_is_set(chip, FAULT_1, AUTOTOFF_OPEN))
		logic->open_off &= sim_as3820_reg_pair(chip, OPENLED);
	else
		logic->open_off = 0;
	if (!sim_as3820_is_set(chip, BIST_CTRL1, AUTOTOFF_BIST))
		logic->bist_off = 0;
	else if (needs_flag)
		logic->bist_off &= sim_as3820_reg_pair(chip, SHORTLED);
	for (group = 0; group < NUM_GROUPS; group++)
		if (!sim_as3820_is_set(chip, BIST_CTRL2, AUTOTOFF_COMP) ||
		    (needs_flag && !sim_as3820_is_set(chip, STATUS, STAT_SHORT(group))))
			logic->comp_off[group] = 0;
}

static bool sim_as3820_wants_retry(const struct chip *chip)
{
	const struct logic *logic = &chip->logic;

	return (logic->open_off && sim_as3820_is_set(chip, FAULT_1, RETRIAL_OPEN)) ||
	       (logic->bist_off && sim_as3820_is_set(chip, BIST_CTRL1, BIST_RETRIAL)) ||
	       ((logic->comp_off[0] | logic->comp_off[1]) &&
		sim_as3820_is_set(chip, BIST_CTRL2, COMP_RETRIAL));
}

static void sim_as3820_retry_outputs(struct chip *chip)
{
	struct logic *logic = &chip->logic;

	if (sim_as3820_is_set(chip, FAULT_1, RETRIAL_OPEN))
		logic->open_off = 0;
	if (sim_as3820_is_set(chip, BIST_CTRL2, COMP_RETRIAL)) {
		logic->comp_off[0] = 0;
		logic->comp_off[1] = 0;
	}
	if (logic->bist_off && sim_as3820_is_set(chip, BIST_CTRL1, BIST_RETRIAL))
		sim_as3820_conclude_self_test(chip);
	logic->retry_ns = 0;
	chip->retries++;
}

/* Brings flags, counters and turn-offs in line with the registers and the surroundings. */
void sim_as3820_protect(struct chip *chip)
{
	struct logic *logic = &chip->logic;
	unsigned int group;

	sim_as3820_watch_supply_and_heat(chip);
	sim_as3820_watch_vsync(chip);
	sim_as3820_release_turn_offs(chip);
	if (logic->retry_ns && sim_as3820_now_ns(chip) >= logic->retry_ns)
		sim_as3820_retry_outputs(chip);

	sim_as3820_run_self_test(chip);
	for (group = 0; group < NUM_GROUPS; group++)
		sim_as3820_run_comparator(chip, group);
	sim_as3820_run_feedback(chip);
	sim_as3820_set_status(chip, STAT_OPEN, sim_as3820_reg_pair(chip, OPENLED));
	sim_as3820_set_status(chip, STAT_BIST, sim_as3820_reg_pair(chip, SHORTLED));

	if (!sim_as3820_wants_retry(chip))
		logic->retry_ns = 0;
	else if (!logic->retry_ns)
		logic->retry_ns = sim_as3820_now_ns(chip) + RETRY_NS;
}
