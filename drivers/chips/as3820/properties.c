// SPDX-License-Identifier: GPL-2.0-only
/* Reads the device tree into the register images. */
#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "as3820.h"

#define DEFAULT_PERIOD		4095
#define MIN_PERIOD		2
#define MIN_FREQUENCY_HZ	DIV_ROUND_UP(AS3820_OSCILLATOR_HZ, AS3820_MAX_PERIOD)
/* The DAC's voltage after a reset. */
#define DEFAULT_DAC_UV		250000
#define DEFAULT_BIST_WAIT	2

/* A boolean property. If it is present, these bits get the opposite of their default. */
struct flag {
	const char *name;
	u8 reg;
	u8 bits;
};

/* A property with a list of allowed values. The field is set to the index of the value. */
struct choice {
	const char *name;
	u8 reg;
	u8 mask;
	u8 count;
	u32 values[12];
};

#define CHOICE(_name, _reg, _mask, ...) \
	{ _name, _reg, _mask, sizeof((u32[]){ __VA_ARGS__ }) / sizeof(u32), { __VA_ARGS__ } }

/* The chip's values after a reset, except that open detection is on. */
static const u8 default_regs[AS3820_NUM_REGS] = {
	[AS3820_FAULT] = AS3820_UV_TURN_OFF | AS3820_OT_TURN_OFF | AS3820_OPEN_DETECT,
	[AS3820_FBLOOP_CTRL] = 0x05,
	[AS3820_BIST_STEPS] = 0xff,
	[AS3820_COMP_CTRL] = 0x0a,
};

static const struct flag flags[] = {
	{ "ams,bipolar-transistors", AS3820_CURR_CTRL,
	  AS3820_BIAS_COMPENSATION | AS3820_AC_FEEDBACK_OFF },
	{ "ams,dac-unbuffered", AS3820_CURR_CTRL, AS3820_DAC_UNBUFFERED },
	{ "ams,no-ac-feedback", AS3820_CURR_CTRL, AS3820_AC_FEEDBACK_OFF },
	{ "ams,no-open-detection", AS3820_FAULT, AS3820_OPEN_DETECT },
	{ "ams,no-overtemp-turn-off", AS3820_FAULT, AS3820_OT_TURN_OFF },
	{ "ams,no-undervoltage-turn-off", AS3820_FAULT, AS3820_UV_TURN_OFF },
};

static const struct choice choices[] = {
	CHOICE("ams,slew-time-us", AS3820_CURR_CTRL, AS3820_SLEW_RATE, 16, 8, 4, 2),
	CHOICE("ams,fb-trip-sixths", AS3820_FBLOOP_CTRL, AS3820_FB_TRIP, 5, 4, 3, 2),
	CHOICE("ams,fb-up-step-us", AS3820_FBLOOP_CTRL, AS3820_FB_UP_TIME, 1024, 256, 64, 16),
	CHOICE("ams,fb-down-step-us", AS3820_FBLOOP_CTRL, AS3820_FB_DOWN_TIME,
	       512, 2048, 4096, 8192),
	CHOICE("ams,short-test-step-us", AS3820_BIST_CTRL, AS3820_BIST_STEP_TIME, 64, 128),
	CHOICE("ams,short-test-wait-frames", AS3820_BIST_CTRL, AS3820_BIST_WAIT, 0, 1, 2, 3),
	CHOICE("ams,short-comparator-microvolt", AS3820_COMP_CTRL, AS3820_COMP_LEVEL,
	       2000000, 3000000, 4000000, 5000000, 6000000, 7000000, 8000000, 9000000,
	       10000000, 11000000, 12000000, 13000000),
};

enum action { REPORT, TURN_OFF, RETRY };
enum clock { INTERNAL, HSYNC, PLL };
enum drive { OPEN_DRAIN, PUSH_PULL };
enum edge { RISING, FALLING };
enum package { QFN48, LQFP44 };

static int as3820_refuse(struct as3820 *as, const char *name, const char *rule)
{
	struct device *dev = &as->spi->dev;

	return dev_err_probe(dev, -EINVAL, "%pfwP: %s %s\n", dev_fwnode(dev), name, rule);
}

static bool as3820_chain_has(struct as3820 *as, const char *name)
{
	return device_property_present(&as->spi->dev, name);
}

static int as3820_read_chain_u32(struct as3820 *as, const char *name, u32 min, u32 max, u32 *value)
{
	return ledchain_read_u32(&as->spi->dev, dev_fwnode(&as->spi->dev), name, min, max, value);
}

static bool as3820_node_has(struct ledchain_node *node, const char *name)
{
	return fwnode_property_present(ledchain_property_owner(node, name), name);
}

static int as3820_read_node_u32(struct ledchain_node *node, const char *name, u32 min, u32 max,
				u32 *value)
{
	return ledchain_read_u32(node->chain->dev.parent, ledchain_property_owner(node, name),
				 name, min, max, value);
}

static int as3820_read_node_word(struct ledchain_node *node, const char *name,
				 const char *const *words, unsigned int count, unsigned int *index)
{
	return ledchain_read_string_choice(node->chain->dev.parent,
					   ledchain_property_owner(node, name), name, words, count,
					   index);
}

static int as3820_refuse_vsync_options(struct as3820 *as)
{
	static const char *const names[] = {
		"ams,vsync-loss-detection", "ams,no-vsync-loss-detection", "ams,immediate-updates",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (as3820_chain_has(as, names[i]))
			return as3820_refuse(as, names[i], "needs ams,vsync-edge");
	return 0;
}

static int as3820_read_vsync(struct as3820 *as)
{
	static const char *const edges[] = { [RISING] = "rising", [FALLING] = "falling" };
	struct device *dev = &as->spi->dev;
	unsigned int edge = RISING;
	int err;

	if (as3820_chain_has(as, "ams,direct-pwm"))
		as->pwm_ctrl |= AS3820_DIRECT_PWM;
	as->has_vsync = as3820_chain_has(as, "ams,vsync-edge");
	if (!as->has_vsync)
		return as3820_refuse_vsync_options(as);
	if (as->pwm_ctrl & AS3820_DIRECT_PWM)
		return as3820_refuse(as, "ams,vsync-edge", "must be absent with ams,direct-pwm");

	err = ledchain_read_string_choice(dev, dev_fwnode(dev), "ams,vsync-edge", edges,
					  ARRAY_SIZE(edges), &edge);
	if (err)
		return err;
	if (edge == FALLING)
		as->pwm_ctrl |= AS3820_VSYNC_FALLING;
	if (!as3820_chain_has(as, "ams,immediate-updates"))
		as->pwm_ctrl |= AS3820_UPDATE_ON_VSYNC;

	if (!as3820_chain_has(as, "ams,no-vsync-loss-detection"))
		as->pwm_ctrl |= AS3820_VSYNC_DETECT;
	else if (as3820_chain_has(as, "ams,vsync-loss-detection"))
		return as3820_refuse(as, "ams,no-vsync-loss-detection",
				     "contradicts ams,vsync-loss-detection");
	return 0;
}

/* VSYNC restarts the PWM counter (figure 46). Only the PLL fits the period to any frame. */
static unsigned int as3820_default_clock(struct as3820 *as)
{
	if (!as->has_vsync || as3820_chain_has(as, "ams,pwm-clock"))
		return INTERNAL;
	if (!as3820_chain_has(as, "pwm-frequency-hz"))
		return PLL;
	dev_warn(&as->spi->dev,
		 "VSYNC cuts PWM periods short, so duties are inexact; drop pwm-frequency-hz to use the PLL\n");
	return INTERNAL;
}

/* The chip watches VSYNC if it is told to, but nothing watches HSYNC. */
static bool as3820_may_freeze(u8 pwm_ctrl)
{
	if (pwm_ctrl & AS3820_CLOCK_HSYNC)
		return true;
	return (pwm_ctrl & (AS3820_UPDATE_ON_VSYNC | AS3820_CLOCK_PLL)) &&
	       !(pwm_ctrl & AS3820_VSYNC_DETECT);
}

static int as3820_read_clock(struct as3820 *as)
{
	static const char *const clocks[] = { "internal", "hsync", "pll" };
	unsigned int clock = as3820_default_clock(as);
	struct device *dev = &as->spi->dev;
	int err;

	err = ledchain_read_string_choice(dev, dev_fwnode(dev), "ams,pwm-clock", clocks,
					  ARRAY_SIZE(clocks), &clock);
	if (err)
		return err;
	if (clock == PLL && !as->has_vsync)
		return as3820_refuse(as, "ams,pwm-clock", "must not be pll without ams,vsync-edge");
	if (clock != PLL && as3820_chain_has(as, "ams,pll-multiplier"))
		return as3820_refuse(as, "ams,pll-multiplier", "needs the pll clock");
	if (as3820_chain_has(as, "pwm-frequency-hz") &&
	    (clock != INTERNAL || as3820_chain_has(as, "ams,pwm-period")))
		return as3820_refuse(as, "pwm-frequency-hz",
				     "needs the internal clock, and no ams,pwm-period");
	if (clock == HSYNC)
		as->pwm_ctrl |= AS3820_CLOCK_HSYNC;
	if (clock == PLL)
		as->pwm_ctrl |= AS3820_CLOCK_PLL | AS3820_USE_PLL_MULTI;
	as->may_freeze = as3820_may_freeze(as->pwm_ctrl);
	return 0;
}

static int as3820_read_period(struct as3820 *as, u8 *regs)
{
	u32 period = DEFAULT_PERIOD, frequency = 0, multiplier;
	int err;

	err = as3820_read_chain_u32(as, "ams,pwm-period", MIN_PERIOD, AS3820_MAX_PERIOD, &period);
	if (err)
		return err;
	err = as3820_read_chain_u32(as, "pwm-frequency-hz", MIN_FREQUENCY_HZ,
				    AS3820_OSCILLATOR_HZ / MIN_PERIOD, &frequency);
	if (err)
		return err;
	if (frequency)
		period = DIV_ROUND_CLOSEST(AS3820_OSCILLATOR_HZ, frequency);
	as->period = period;

	if (as3820_chain_has(as, "ams,pwm-inverted")) {
		/* An inverted output is off only if its high time can cover the whole period. */
		if (as->period > AS3820_MAX_TIME || (as->pwm_ctrl & AS3820_DIRECT_PWM))
			return as3820_refuse(as, "ams,pwm-inverted",
					     "needs a period of at most 4095, and no ams,direct-pwm");
		as->pwm_ctrl |= AS3820_INVERT;
	}

	/* One clock short, so that jitter starts no new period just before VSYNC (page 31). */
	multiplier = as->period - 1;
	err = as3820_read_chain_u32(as, "ams,pll-multiplier", 1, U16_MAX, &multiplier);
	if (err)
		return err;
	regs[AS3820_PWM_CTRL] = as->pwm_ctrl;
	put_unaligned_le16(as->period, regs + AS3820_PERIOD);
	put_unaligned_be16(multiplier, regs + AS3820_PLL_MULTI);
	if (as->has_vsync)
		u8p_replace_bits(regs + AS3820_BIST_CTRL, DEFAULT_BIST_WAIT, AS3820_BIST_WAIT);
	return 0;
}

/* A chip's outputs share one DAC code, so the lowest limit applies to all. 0 is no limit. */
static u32 as3820_lowest_limit_ua(struct ledchain_node *node)
{
	unsigned int output;
	u32 lowest = 0;

	for (output = 0; output < AS3820_OUTPUTS; output++)
		lowest = min_not_zero(lowest, ledchain_current_limit_ua(node, output));
	return lowest;
}

/* Microamps times microohms are picovolts. A DAC step is a whole number of those. */
static int as3820_read_node_current(struct ledchain_node *node, u32 step_pv)
{
	static const char shunt[] = "shunt-resistor-micro-ohms";
	u32 limit_ua = as3820_lowest_limit_ua(node), permille = AS3820_FULL_SHARE;
	struct as3820_chip *chip = as3820_chip_of(node);
	struct as3820 *as = as3820_of(node);
	struct device *dev = &as->spi->dev;
	int err;

	if (!as3820_chain_has(as, shunt)) {
		if (as3820_node_has(node, shunt))
			return as3820_refuse(as, shunt,
					     "of a node must also be in the chain's entry");
		if (limit_ua)
			return as3820_refuse(as, "led-max-microamp",
					     "needs shunt-resistor-micro-ohms");
	}
	chip->shunt_uohm = 1;
	err = as3820_read_node_u32(node, shunt, 1, U32_MAX, &chip->shunt_uohm);
	if (err)
		return err;
	err = as3820_read_node_u32(node, "ams,current-permille", 1, AS3820_FULL_SHARE, &permille);
	if (err)
		return err;
	chip->permille = permille;
	as->largest_shunt_uohm = max(as->largest_shunt_uohm, chip->shunt_uohm);

	chip->max_dac = AS3820_DAC_STEPS - 1;
	if (limit_ua)
		chip->max_dac = min_t(u64, chip->max_dac,
				      div_u64((u64)limit_ua * chip->shunt_uohm, step_pv));
	if (!chip->max_dac)
		return dev_err_probe(dev, -EINVAL, "%pfwP: led-max-microamp must be at least %u\n",
				     dev_fwnode(dev), (step_pv - 1) / chip->shunt_uohm + 1);
	return 0;
}

static u16 as3820_highest_brightness(struct as3820 *as)
{
	u16 brightness = AS3820_DAC_STEPS - 1;
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node) {
		const struct as3820_chip *chip = as3820_chip_of(node);

		while (as3820_dac_code(node, brightness, chip->permille) > chip->max_dac)
			brightness--;
	}
	return brightness;
}

static int as3820_read_dac(struct as3820 *as, u8 *regs)
{
	static const u32 references_uv[] = { 500000, 800000 };
	struct device *dev = &as->spi->dev;
	struct ledchain_node *node;
	unsigned int reference = 0;
	u32 step_pv, brightness;
	int err;

	err = ledchain_read_u32_choice(dev, dev_fwnode(dev), "ams,dac-reference-microvolt",
				       references_uv, ARRAY_SIZE(references_uv), &reference);
	if (err)
		return err;
	u8p_replace_bits(regs + AS3820_CURR_CTRL, reference, AS3820_DAC_REF);

	step_pv = div_u64((u64)references_uv[reference] * MICRO, AS3820_DAC_STEPS);
	ledchain_for_each_node(as->chain, node) {
		err = as3820_read_node_current(node, step_pv);
		if (err)
			return err;
	}
	as->max_brightness = as3820_highest_brightness(as);

	brightness = min_t(u32, DEFAULT_DAC_UV * AS3820_DAC_STEPS / references_uv[reference],
			   as->max_brightness);
	err = as3820_read_chain_u32(as, "default-brightness", 0, as->max_brightness, &brightness);
	if (err)
		return err;
	as->brightness = brightness;
	return 0;
}

static void as3820_read_flag(struct ledchain_node *node, const struct flag *flag)
{
	u8 *reg = &as3820_chip_of(node)->regs[flag->reg];

	if (as3820_node_has(node, flag->name))
		*reg = (*reg & ~flag->bits) | (flag->bits & ~default_regs[flag->reg]);
}

static int as3820_read_choice(struct ledchain_node *node, const struct choice *choice)
{
	u8 *reg = &as3820_chip_of(node)->regs[choice->reg];
	unsigned int shift = __ffs(choice->mask);
	unsigned int code = (*reg & choice->mask) >> shift;
	int err;

	err = ledchain_read_u32_choice(node->chain->dev.parent,
				       ledchain_property_owner(node, choice->name), choice->name,
				       choice->values, choice->count, &code);
	if (err)
		return err;
	*reg = (*reg & ~choice->mask) | code << shift;
	return 0;
}

static int as3820_read_fields(struct ledchain_node *node)
{
	static const char *const drives[] = { "open-drain", "push-pull", "off" };
	u8 *regs = as3820_chip_of(node)->regs;
	unsigned int i, drive = 0;
	u32 steps = regs[AS3820_BIST_STEPS];
	int err;

	err = as3820_read_node_word(node, "ams,fault-pin-drive", drives, ARRAY_SIZE(drives),
				    &drive);
	if (err)
		return err;
	err = as3820_read_node_u32(node, "ams,short-test-steps", 1, U8_MAX, &steps);
	if (err)
		return err;
	regs[AS3820_GPIO_CTRL] = FIELD_PREP(AS3820_XFAULT_MODE, drive);
	regs[AS3820_BIST_STEPS] = steps;

	for (i = 0; i < ARRAY_SIZE(flags); i++)
		as3820_read_flag(node, &flags[i]);
	for (i = 0; i < ARRAY_SIZE(choices); i++) {
		err = as3820_read_choice(node, &choices[i]);
		if (err)
			return err;
	}

	if ((regs[AS3820_BIST_CTRL] & AS3820_BIST_WAIT) && !as3820_of(node)->has_vsync &&
	    !(regs[AS3820_PWM_CTRL] & AS3820_DIRECT_PWM))
		return as3820_refuse(as3820_of(node), "ams,short-test-wait-frames",
				     "must be 0 without ams,vsync-edge");
	return 0;
}

/* "action" is the default. "turn_off" and "retry" are the fault's bits in the register. */
static int as3820_read_action(struct ledchain_node *node, const char *name, unsigned int action,
			      u8 reg, u8 turn_off, u8 retry)
{
	static const char *const actions[] = { "report", "turn-off", "retry" };
	u8 *regs = as3820_chip_of(node)->regs;
	int err;

	err = as3820_read_node_word(node, name, actions, ARRAY_SIZE(actions), &action);
	if (err)
		return err;
	if (action != REPORT)
		regs[reg] |= turn_off;
	if (action == RETRY)
		regs[reg] |= retry;
	return 0;
}

static int as3820_read_dcdcen(struct ledchain_node *node)
{
	static const char *const drives[] = { "open-drain", "push-pull" };
	static const char name[] = "ams,dcdcen-drive";
	struct as3820_chip *chip = as3820_chip_of(node);
	unsigned int drive = OPEN_DRAIN;
	int err;

	chip->enables_converter = as3820_node_has(node, name);
	err = as3820_read_node_word(node, name, drives, ARRAY_SIZE(drives), &drive);
	if (err)
		return err;
	if (drive == PUSH_PULL)
		chip->pins[0] = AS3820_PIN_PUSH_PULL;
	return 0;
}

/* In direct PWM mode the comparators are on by default, as the AS3820E starts (page 34). */
static int as3820_read_pins(struct ledchain_node *node)
{
	static const char *const packages[] = { "qfn48", "lqfp44" };
	/* Each word's index has a bit for each loop whose comparator it enables. */
	static const char *const comparators[] = { "none", "fb1", "fb2", "both" };
	struct as3820_chip *chip = as3820_chip_of(node);
	unsigned int package = QFN48, enabled = 0, loop;
	struct as3820 *as = as3820_of(node);
	int err;

	err = as3820_read_node_word(node, "ams,package", packages, ARRAY_SIZE(packages), &package);
	if (err)
		return err;
	chip->has_pins = package == QFN48;
	err = as3820_read_dcdcen(node);
	if (err)
		return err;

	if ((as->pwm_ctrl & AS3820_DIRECT_PWM) && chip->has_pins)
		enabled = chip->enables_converter ? BIT(1) : BIT(0) | BIT(1);
	/* A package without the comparators' input pins allows only "none". */
	err = as3820_read_node_word(node, "ams,short-comparators", comparators,
				    chip->has_pins ? ARRAY_SIZE(comparators) : 1, &enabled);
	if (err)
		return err;
	if (chip->enables_converter && (!chip->has_pins || (enabled & BIT(0))))
		return as3820_refuse(as, "ams,dcdcen-drive",
				     "needs the pin DCDCEN: the QFN48, and no comparator on FB1");

	chip->comparators = enabled;
	if (enabled)
		as->has_comparators = true;
	for (loop = 0; loop < AS3820_LOOPS; loop++)
		if (enabled & BIT(loop))
			chip->pins[loop] = AS3820_PIN_INPUT;
	return 0;
}

/*
 * An open output that stays in the feedback holds the LED supply at its maximum, and
 * the other outputs' transistors take the surplus. So by default the chip takes it out.
 */
static int as3820_read_actions(struct ledchain_node *node)
{
	bool direct = as3820_of(node)->pwm_ctrl & AS3820_DIRECT_PWM;
	struct as3820_chip *chip = as3820_chip_of(node);
	bool detects_open = chip->regs[AS3820_FAULT] & AS3820_OPEN_DETECT;
	int err;

	err = as3820_read_action(node, "ams,open-action", detects_open ? RETRY : REPORT,
				 AS3820_FAULT, AS3820_OPEN_TURN_OFF, AS3820_OPEN_RETRY);
	if (err)
		return err;
	err = as3820_read_action(node, "ams,short-test-action", REPORT, AS3820_BIST_CTRL,
				 AS3820_BIST_TURN_OFF, AS3820_BIST_RETRY);
	if (err)
		return err;
	return as3820_read_action(node, "ams,short-comparator-action",
				  direct && chip->comparators ? TURN_OFF : REPORT,
				  AS3820_COMP_CTRL, AS3820_COMP_TURN_OFF, AS3820_COMP_RETRY);
}

static int as3820_read_feedback(struct ledchain_node *node)
{
	static const char *const counters[] = { "ams,fb1-microamp", "ams,fb2-microamp" };
	u8 *regs = as3820_chip_of(node)->regs;
	u16 fb2 = 0, without = 0;
	unsigned int loop;
	int err;

	err = ledchain_read_outputs(node, "ams,fb2-outputs", 0, &fb2);
	if (err)
		return err;
	err = ledchain_read_outputs(node, "ams,no-feedback-outputs", 0, &without);
	if (err)
		return err;
	put_unaligned_le16(fb2, regs + AS3820_FB_SEL);
	put_unaligned_le16(node->used_outputs & ~without, regs + AS3820_FB_ON);

	for (loop = 0; loop < AS3820_LOOPS; loop++) {
		u32 counter = 0;

		if (as3820_node_has(node, counters[loop]))
			regs[AS3820_FBLOOP_CTRL] |= AS3820_FB_MANUAL(loop);
		err = as3820_read_node_u32(node, counters[loop], 0, U8_MAX, &counter);
		if (err)
			return err;
		regs[AS3820_FB_COUNTER(loop)] = counter;
	}
	return 0;
}

/* A delay must end before the next VSYNC. Only the PLL tells how many clocks that leaves. */
static unsigned int as3820_longest_delay(struct ledchain_node *node)
{
	const u8 *regs = as3820_chip_of(node)->regs;

	if (!(regs[AS3820_PWM_CTRL] & AS3820_CLOCK_PLL))
		return AS3820_MAX_TIME;
	return get_unaligned_be16(regs + AS3820_PLL_MULTI) - 1;
}

/*
 * Spreads the starts of the pixels' pulses evenly over the period. The outputs
 * of a bundle, which are wired in parallel, pulse together.
 */
static void as3820_stagger_delays(struct ledchain_node *node, u32 *delays)
{
	unsigned int span = min_t(unsigned int, as3820_of(node)->period, AS3820_MAX_TIME + 1);
	unsigned int output, count = 0;
	u16 parallel = 0, bundle_starts;

	if (span - DIV_ROUND_UP(span, AS3820_OUTPUTS) > as3820_longest_delay(node))
		span = as3820_longest_delay(node) + 1;

	/* This cannot fail: ledchain_map_outputs() has checked the list. */
	ledchain_read_outputs(node, "parallel-outputs", 1, &parallel);
	bundle_starts = node->used_outputs & ~parallel;
	for (output = 0; output < AS3820_OUTPUTS; output++) {
		if (bundle_starts & BIT(output))
			delays[output] = count++ * span / hweight16(bundle_starts);
		else if (parallel & BIT(output))
			delays[output] = delays[output - 1];
		else
			delays[output] = 0;
	}
}

static bool as3820_read_delay_list(struct fwnode_handle *fwnode, const char *name, u32 *delays)
{
	unsigned int output;

	if (fwnode_property_count_u32(fwnode, name) != AS3820_OUTPUTS ||
	    fwnode_property_read_u32_array(fwnode, name, delays, AS3820_OUTPUTS))
		return false;
	for (output = 0; output < AS3820_OUTPUTS; output++)
		if (delays[output] > AS3820_MAX_TIME)
			return false;
	return true;
}

static int as3820_read_delays(struct ledchain_node *node)
{
	static const char name[] = "ams,pwm-delays";
	struct fwnode_handle *fwnode = ledchain_property_owner(node, name);
	u32 delays[AS3820_OUTPUTS], longest = 0;
	unsigned int output;

	if (!fwnode_property_present(fwnode, name))
		as3820_stagger_delays(node, delays);
	else if (!as3820_read_delay_list(fwnode, name, delays))
		return dev_err_probe(node->chain->dev.parent, -EINVAL,
				     "%pfwP: %s must be %u values of 0 to %u\n",
				     fwnode, name, AS3820_OUTPUTS, AS3820_MAX_TIME);

	for (output = 0; output < AS3820_OUTPUTS; output++) {
		put_unaligned_le16(delays[output],
				   as3820_chip_of(node)->regs + AS3820_DELAY + 2 * output);
		longest = max(longest, delays[output]);
	}
	if (longest > as3820_longest_delay(node))
		dev_warn(node->chain->dev.parent,
			 "node %u: %s above %u outlast the time between VSYNC pulses; those outputs may stay dark\n",
			 node->number, name, as3820_longest_delay(node));
	return 0;
}

/* Fills in the registers that are the same on all chips. */
static int as3820_read_chain_properties(struct as3820 *as, u8 *regs)
{
	int err;

	err = as3820_read_vsync(as);
	if (err)
		return err;
	err = as3820_read_clock(as);
	if (err)
		return err;
	err = as3820_read_period(as, regs);
	if (err)
		return err;
	return as3820_read_dac(as, regs);
}

static int as3820_read_node_properties(struct ledchain_node *node)
{
	int err;

	err = as3820_read_fields(node);
	if (err)
		return err;
	err = as3820_read_pins(node);
	if (err)
		return err;
	err = as3820_read_actions(node);
	if (err)
		return err;
	err = as3820_read_feedback(node);
	if (err)
		return err;
	return as3820_read_delays(node);
}

/* Must be called before ledchain_map_outputs(). A Pi's overlay parameter cannot give a list. */
int as3820_read_unused_outputs(struct as3820 *as)
{
	struct ledchain_node *node;
	int err;

	ledchain_for_each_node(as->chain, node) {
		u32 mask = 0;

		err = as3820_read_node_u32(node, "ams,unused-output-mask", 0, U16_MAX, &mask);
		if (err)
			return err;
		node->reserved_outputs = mask;
	}
	return 0;
}

/* Must be called after ledchain_map_outputs(). */
int as3820_read_properties(struct as3820 *as)
{
	struct ledchain_node *node;
	u8 regs[AS3820_NUM_REGS];
	int err;

	memcpy(regs, default_regs, sizeof(regs));
	err = as3820_read_chain_properties(as, regs);
	if (err)
		return err;

	ledchain_for_each_node(as->chain, node) {
		memcpy(as3820_chip_of(node)->regs, regs, sizeof(regs));
		as3820_chip_of(node)->outputs = node->used_outputs;
		err = as3820_read_node_properties(node);
		if (err)
			return err;
	}
	return 0;
}
