// SPDX-License-Identifier: GPL-2.0-only
/* From the device tree to the images. */
#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "as3820.h"

#define DEFAULT_PERIOD		4095
#define MIN_PERIOD		2
#define MIN_FREQUENCY_HZ	DIV_ROUND_UP(AS3820_OSCILLATOR_HZ, AS3820_MAX_PERIOD)
/* What the DAC gives after reset. */
#define DEFAULT_DAC_UV		250000
#define DEFAULT_BIST_WAIT	2

/* A property that inverts bits of a register. */
struct flag {
	const char *name;
	u8 reg;
	u8 bits;
};

/* A property whose values stand for the codes of a field, in their order. */
struct choice {
	const char *name;
	u8 reg;
	u8 mask;
	u8 count;
	u32 values[12];
};

#define CHOICE(_name, _reg, _mask, ...) \
	{ _name, _reg, _mask, sizeof((u32[]){ __VA_ARGS__ }) / sizeof(u32), { __VA_ARGS__ } }

/* The chip's own, but with open outputs detected. */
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
enum package { QFN48, LQFP44 };

static int refuse(struct as3820 *as, const char *name, const char *rule)
{
	struct device *dev = &as->spi->dev;

	return dev_err_probe(dev, -EINVAL, "%pfwP: %s %s\n", dev_fwnode(dev), name, rule);
}

static bool chain_has(struct as3820 *as, const char *name)
{
	return device_property_present(&as->spi->dev, name);
}

static int chain_u32(struct as3820 *as, const char *name, u32 min, u32 max, u32 *value)
{
	return ledchain_read_u32(&as->spi->dev, dev_fwnode(&as->spi->dev), name, min, max, value);
}

static bool node_has(struct ledchain_node *node, const char *name)
{
	return fwnode_property_present(ledchain_property_owner(node, name), name);
}

static int node_u32(struct ledchain_node *node, const char *name, u32 min, u32 max, u32 *value)
{
	return ledchain_read_u32(node->chain->dev.parent, ledchain_property_owner(node, name),
				 name, min, max, value);
}

static int node_word(struct ledchain_node *node, const char *name, const char *const *words,
		     unsigned int count, unsigned int *index)
{
	return ledchain_read_string_choice(node->chain->dev.parent,
					   ledchain_property_owner(node, name), name, words, count,
					   index);
}

static int read_vsync(struct as3820 *as)
{
	static const char *const edges[] = { "rising", "falling" };
	struct device *dev = &as->spi->dev;
	unsigned int falling = false;
	int err;

	if (chain_has(as, "ams,direct-pwm"))
		as->pwm_ctrl |= AS3820_DIRECT_PWM;
	if (!chain_has(as, "ams,vsync-edge"))
		return chain_has(as, "ams,vsync-loss-detection") ?
		       refuse(as, "ams,vsync-loss-detection", "needs ams,vsync-edge") : 0;
	if (as->pwm_ctrl & AS3820_DIRECT_PWM)
		return refuse(as, "ams,vsync-edge", "must be absent with ams,direct-pwm");

	err = ledchain_read_string_choice(dev, dev_fwnode(dev), "ams,vsync-edge", edges,
					  ARRAY_SIZE(edges), &falling);
	as->pwm_ctrl |= AS3820_UPDATE_ON_VSYNC | (falling ? AS3820_VSYNC_FALLING : 0) |
			(chain_has(as, "ams,vsync-loss-detection") ? AS3820_VSYNC_DETECT : 0);
	return err;
}

static int read_clock(struct as3820 *as)
{
	static const char *const clocks[] = { "internal", "hsync", "pll" };
	struct device *dev = &as->spi->dev;
	unsigned int clock = INTERNAL;
	int err;

	err = ledchain_read_string_choice(dev, dev_fwnode(dev), "ams,pwm-clock", clocks,
					  ARRAY_SIZE(clocks), &clock);
	if (err)
		return err;
	if (clock == PLL && !(as->pwm_ctrl & AS3820_UPDATE_ON_VSYNC))
		return refuse(as, "ams,pwm-clock", "must not be pll without ams,vsync-edge");
	if (clock != PLL && chain_has(as, "ams,pll-multiplier"))
		return refuse(as, "ams,pll-multiplier", "needs the pll clock");
	if (chain_has(as, "pwm-frequency-hz") &&
	    (clock != INTERNAL || chain_has(as, "ams,pwm-period")))
		return refuse(as, "pwm-frequency-hz",
			      "needs the internal clock, and no ams,pwm-period");
	if (clock == HSYNC)
		as->pwm_ctrl |= AS3820_CLOCK_HSYNC;
	if (clock == PLL)
		as->pwm_ctrl |= AS3820_CLOCK_PLL | AS3820_USE_PLL_MULTI;
	return 0;
}

static int read_period(struct as3820 *as, u8 *regs)
{
	u32 period = DEFAULT_PERIOD, frequency = 0, multiplier;
	int err;

	err = chain_u32(as, "ams,pwm-period", MIN_PERIOD, AS3820_MAX_PERIOD, &period) ?:
	      chain_u32(as, "pwm-frequency-hz", MIN_FREQUENCY_HZ,
			AS3820_OSCILLATOR_HZ / MIN_PERIOD, &frequency);
	if (err)
		return err;
	as->period = frequency ? DIV_ROUND_CLOSEST(AS3820_OSCILLATOR_HZ, frequency) : period;

	if (chain_has(as, "ams,pwm-inverted")) {
		/* Otherwise no high time would turn an output off. */
		if (as->period > AS3820_MAX_TIME || (as->pwm_ctrl & AS3820_DIRECT_PWM))
			return refuse(as, "ams,pwm-inverted",
				      "needs a period of at most 4095, and no ams,direct-pwm");
		as->pwm_ctrl |= AS3820_INVERT;
	}

	/* One less, so that jitter starts no new period just before VSYNC (page 31). */
	multiplier = as->period - 1;
	err = chain_u32(as, "ams,pll-multiplier", 1, U16_MAX, &multiplier);
	regs[AS3820_PWM_CTRL] = as->pwm_ctrl;
	put_unaligned_le16(as->period, regs + AS3820_PERIOD);
	put_unaligned_be16(multiplier, regs + AS3820_PLL_MULTI);
	if (as->pwm_ctrl & AS3820_UPDATE_ON_VSYNC)
		u8p_replace_bits(regs + AS3820_BIST_CTRL, DEFAULT_BIST_WAIT, AS3820_BIST_WAIT);
	return err;
}

/* The chain has one DAC code, so the tightest limit binds all outputs. 0 is none. */
static u32 lowest_limit_ua(struct ledchain *chain)
{
	struct ledchain_node *node;
	unsigned int output;
	u32 lowest = 0;

	ledchain_for_each_node(chain, node)
		for (output = 0; output < AS3820_OUTPUTS; output++)
			lowest = min_not_zero(lowest, ledchain_current_limit_ua(node, output));
	return lowest;
}

static int read_dac(struct as3820 *as, u8 *regs)
{
	static const u32 references_uv[] = { 500000, 800000 };
	u32 limit_ua = lowest_limit_ua(as->chain), shunt_uohm = 0, step_pv, brightness;
	struct device *dev = &as->spi->dev;
	unsigned int reference = 0;
	int err;

	err = ledchain_read_u32_choice(dev, dev_fwnode(dev), "ams,dac-reference-microvolt",
				       references_uv, ARRAY_SIZE(references_uv), &reference) ?:
	      chain_u32(as, "shunt-resistor-micro-ohms", 1, U32_MAX, &shunt_uohm);
	if (err)
		return err;
	if (limit_ua && !shunt_uohm)
		return refuse(as, "led-max-microamp", "needs shunt-resistor-micro-ohms");
	u8p_replace_bits(regs + AS3820_CURR_CTRL, reference, AS3820_DAC_REF);

	/* Microamps times microohms are picovolts, in which a step is a whole number. */
	step_pv = div_u64((u64)references_uv[reference] * MICRO, AS3820_DAC_STEPS);
	as->max_dac = AS3820_DAC_STEPS - 1;
	if (limit_ua)
		as->max_dac = min_t(u64, as->max_dac, div_u64((u64)limit_ua * shunt_uohm, step_pv));
	if (!as->max_dac)
		return dev_err_probe(dev, -EINVAL, "%pfwP: led-max-microamp must be at least %u\n",
				     dev_fwnode(dev), (step_pv - 1) / shunt_uohm + 1);

	brightness = min_t(u32, DEFAULT_DAC_UV * AS3820_DAC_STEPS / references_uv[reference],
			   as->max_dac);
	err = chain_u32(as, "default-brightness", 0, as->max_dac, &brightness);
	as->dac = brightness;
	return err;
}

static int read_choice(struct ledchain_node *node, const struct choice *choice)
{
	u8 *reg = &as3820_chip_of(node)->regs[choice->reg];
	unsigned int shift = __ffs(choice->mask);
	unsigned int code = (*reg & choice->mask) >> shift;
	int err;

	err = ledchain_read_u32_choice(node->chain->dev.parent,
				       ledchain_property_owner(node, choice->name), choice->name,
				       choice->values, choice->count, &code);
	*reg = (*reg & ~choice->mask) | code << shift;
	return err;
}

static int read_fields(struct ledchain_node *node)
{
	static const char *const drives[] = { "open-drain", "push-pull", "off" };
	u8 *regs = as3820_chip_of(node)->regs;
	unsigned int i, drive = 0;
	u32 steps = regs[AS3820_BIST_STEPS];
	int err;

	err = node_word(node, "ams,fault-pin-drive", drives, ARRAY_SIZE(drives), &drive) ?:
	      node_u32(node, "ams,short-test-steps", 1, U8_MAX, &steps);
	regs[AS3820_GPIO_CTRL] = FIELD_PREP(AS3820_XFAULT_MODE, drive);
	regs[AS3820_BIST_STEPS] = steps;

	for (i = 0; i < ARRAY_SIZE(flags); i++)
		if (node_has(node, flags[i].name))
			regs[flags[i].reg] ^= flags[i].bits;
	for (i = 0; !err && i < ARRAY_SIZE(choices); i++)
		err = read_choice(node, &choices[i]);

	if (!err && (regs[AS3820_BIST_CTRL] & AS3820_BIST_WAIT) &&
	    !(regs[AS3820_PWM_CTRL] & (AS3820_UPDATE_ON_VSYNC | AS3820_DIRECT_PWM)))
		return refuse(as3820_of(node), "ams,short-test-wait-frames",
			      "must be 0 without ams,vsync-edge");
	return err;
}

static int read_action(struct ledchain_node *node, const char *name, unsigned int action,
		       u8 reg, u8 turn_off, u8 retry)
{
	static const char *const actions[] = { "report", "turn-off", "retry" };
	int err = node_word(node, name, actions, ARRAY_SIZE(actions), &action);

	as3820_chip_of(node)->regs[reg] |= (action != REPORT ? turn_off : 0) |
					   (action == RETRY ? retry : 0);
	return err;
}

/* In direct PWM mode the defaults are the protection that the AS3820E starts with (page 34). */
static int read_protection(struct ledchain_node *node)
{
	static const char *const packages[] = { "qfn48", "lqfp44" };
	/* An index is a mask of loops. */
	static const char *const comparators[] = { "none", "fb1", "fb2", "both" };
	bool direct = as3820_of(node)->pwm_ctrl & AS3820_DIRECT_PWM;
	struct as3820_chip *chip = as3820_chip_of(node);
	unsigned int package = QFN48, enabled, loop;
	int err;

	err = node_word(node, "ams,package", packages, ARRAY_SIZE(packages), &package);
	if (err)
		return err;
	chip->has_pins = package == QFN48;
	enabled = direct && chip->has_pins ? GENMASK(AS3820_LOOPS - 1, 0) : 0;
	err = node_word(node, "ams,short-comparators", comparators,
			chip->has_pins ? ARRAY_SIZE(comparators) : 1, &enabled);

	for (loop = 0; loop < AS3820_LOOPS; loop++) {
		if (!(enabled & BIT(loop)))
			continue;
		chip->regs[AS3820_FAULT] |= AS3820_COMP_ENABLE(loop);
		chip->pins[loop] = AS3820_PIN_INPUT;
	}
	return err ?:
	       read_action(node, "ams,open-action", direct ? RETRY : REPORT, AS3820_FAULT,
			   AS3820_OPEN_TURN_OFF, AS3820_OPEN_RETRY) ?:
	       read_action(node, "ams,short-test-action", REPORT, AS3820_BIST_CTRL,
			   AS3820_BIST_TURN_OFF, AS3820_BIST_RETRY) ?:
	       read_action(node, "ams,short-comparator-action",
			   direct && enabled ? TURN_OFF : REPORT, AS3820_COMP_CTRL,
			   AS3820_COMP_TURN_OFF, AS3820_COMP_RETRY);
}

static int read_feedback(struct ledchain_node *node)
{
	static const char *const counters[] = { "ams,fb1-microamp", "ams,fb2-microamp" };
	u8 *regs = as3820_chip_of(node)->regs;
	u16 fb2 = 0, without = 0;
	unsigned int loop;
	int err;

	err = ledchain_read_outputs(node, "ams,fb2-outputs", 0, &fb2) ?:
	      ledchain_read_outputs(node, "ams,no-feedback-outputs", 0, &without);
	put_unaligned_le16(fb2, regs + AS3820_FB_SEL);
	put_unaligned_le16(node->used_outputs & ~without, regs + AS3820_FB_ON);

	for (loop = 0; !err && loop < AS3820_LOOPS; loop++) {
		u32 counter = 0;

		if (node_has(node, counters[loop]))
			regs[AS3820_FBLOOP_CTRL] |= AS3820_FB_MANUAL(loop);
		err = node_u32(node, counters[loop], 0, U8_MAX, &counter);
		regs[AS3820_FB_COUNTER(loop)] = counter;
	}
	return err;
}

/* Spreads the pixels evenly over the period. Outputs in parallel pulse together. */
static void stagger(struct ledchain_node *node, u32 *delays)
{
	unsigned int span = min_t(unsigned int, as3820_of(node)->period, AS3820_MAX_TIME + 1);
	unsigned int output, count = 0;
	u16 parallel = 0, leads;

	/* The class has already refused a wrong list. */
	ledchain_read_outputs(node, "parallel-outputs", 1, &parallel);
	leads = node->used_outputs & ~parallel;
	for (output = 0; output < AS3820_OUTPUTS; output++) {
		if (leads & BIT(output))
			delays[output] = count++ * span / hweight16(leads);
		else
			delays[output] = parallel & BIT(output) ? delays[output - 1] : 0;
	}
}

static int read_delays(struct ledchain_node *node)
{
	static const char name[] = "ams,pwm-delays";
	struct fwnode_handle *fwnode = ledchain_property_owner(node, name);
	u32 delays[AS3820_OUTPUTS];
	unsigned int output;
	bool wrong = false;

	if (!fwnode_property_present(fwnode, name))
		stagger(node, delays);
	else
		wrong = fwnode_property_count_u32(fwnode, name) != AS3820_OUTPUTS ||
			fwnode_property_read_u32_array(fwnode, name, delays, AS3820_OUTPUTS);

	for (output = 0; !wrong && output < AS3820_OUTPUTS; output++) {
		wrong = delays[output] > AS3820_MAX_TIME;
		put_unaligned_le16(delays[output],
				   as3820_chip_of(node)->regs + AS3820_DELAY + 2 * output);
	}
	if (wrong)
		return dev_err_probe(node->chain->dev.parent, -EINVAL,
				     "%pfwP: %s must be %u values of 0 to %u\n",
				     fwnode, name, AS3820_OUTPUTS, AS3820_MAX_TIME);
	return 0;
}

/* With the outputs mapped. */
int as3820_read_properties(struct as3820 *as)
{
	struct ledchain_node *node;
	u8 regs[AS3820_NUM_REGS];
	int err;

	memcpy(regs, default_regs, sizeof(regs));
	err = read_vsync(as) ?: read_clock(as) ?: read_period(as, regs) ?: read_dac(as, regs);
	if (err)
		return err;

	ledchain_for_each_node(as->chain, node) {
		memcpy(as3820_chip_of(node)->regs, regs, sizeof(regs));
		as3820_chip_of(node)->outputs = node->used_outputs;
		err = read_fields(node) ?: read_protection(node) ?: read_feedback(node) ?:
		      read_delays(node);
		if (err)
			return err;
	}
	return 0;
}
