// SPDX-License-Identifier: GPL-2.0-only
/* From the device tree and each node's OTP to its pins and its register values. */
#include <linux/bitfield.h>
#include <linux/gpio/consumer.h>
#include <linux/sysfs.h>

#include "osp.h"

#define AS1163_LEVEL_0_UA	1500
#define E3731I_NIGHT_UA		10000
#define E3731I_DAY_UA		50000

#define HAPTIC_CLUSTERING	3
#define HAPTIC_SLOWDOWN		4

/* Outputs are R0 G0 B0 R1 G1 B1 R2 G2 B2. */
#define BRANCH_MASK_PINS	GENMASK(4, 3)
#define SYNC_PIN		BIT(5)
#define BRIDGE_PINS		GENMASK(8, 6)

const char *const osp_part_names[OSP_FOREIGN] = {
	[OSP_AS1163] = "as1163",
	[OSP_E3731I] = "e3731i",
};

/* For each clustering mode (6.6.2), the output whose settings each output takes. */
static const u8 main_outputs[][AS1163_OUTPUTS] = {
	{ 0, 1, 2, 3, 4, 5, 6, 7, 8 },
	{ 0, 1, 2, 0, 1, 2, 6, 7, 8 },
	{ 0, 1, 2, 3, 4, 5, 3, 4, 5 },
	{ 0, 0, 0, 0, 0, 0, 0, 0, 0 },
	{ 0, 0, 0, 3, 3, 3, 3, 3, 3 },
	{ 0, 1, 2, 2, 2, 1, 1, 0, 0 },
	{ 0, 0, 0, 3, 3, 3, 6, 6, 6 },
	{ 0, 0, 3, 3, 3, 3, 6, 6, 6 },
};

/* The chips have one switch for open and short, and one for both voltage faults. */
static const struct {
	const char *word;
	u8 bit;
	bool as1163_only;
} sleep_faults[] = {
	{ "open", OSP_SETUP_SLEEP_LED },
	{ "short", OSP_SETUP_SLEEP_LED },
	{ "overtemp", OSP_SETUP_SLEEP_TEMP },
	{ "undervoltage", OSP_SETUP_SLEEP_VOLTAGE },
	{ "overvoltage", OSP_SETUP_SLEEP_VOLTAGE, true },
	{ "comm", OSP_SETUP_SLEEP_COMM },
	{ "memory", OSP_SETUP_SLEEP_OTP, true },
	{ "none" },
};

/* The bits of SETUP that make a fault put this node to sleep. */
u8 osp_sleep_bits(struct osp_node *n)
{
	return OSP_SETUP_SLEEP_COMM | OSP_SETUP_SLEEP_LED | OSP_SETUP_SLEEP_TEMP |
	       OSP_SETUP_SLEEP_VOLTAGE | (n->part == OSP_AS1163 ? OSP_SETUP_SLEEP_OTP : 0);
}

int osp_sleep_bit_of(const char *word)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sleep_faults); i++)
		if (!strcmp(word, sleep_faults[i].word))
			return sleep_faults[i].bit;
	return -EINVAL;
}

int osp_show_sleep_faults(struct osp_node *n, char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < ARRAY_SIZE(sleep_faults); i++)
		if ((n->setup & sleep_faults[i].bit) &&
		    (n->part == OSP_AS1163 || !sleep_faults[i].as1163_only))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
					     sleep_faults[i].word);
	return len + sysfs_emit_at(buf, len, len ? "\n" : "none\n");
}

unsigned int osp_main_output(struct osp_node *n, unsigned int output)
{
	if (n->config & OSP_CONFIG_HAPTIC)
		return main_outputs[HAPTIC_CLUSTERING][output];
	return main_outputs[FIELD_GET(OSP_CONFIG_CLUSTERING, n->config)][output];
}

/* Channel 0 has twice the current of the others (6.6). */
u32 osp_level_ua(unsigned int output, unsigned int level)
{
	return AS1163_LEVEL_0_UA << (level + (output < OSP_COLORS));
}

unsigned int osp_pwm_period_us(struct osp_node *n)
{
	unsigned int us = USEC_PER_SEC / (osp_of(n)->fast_pwm ? OSP_FAST_PWM_HZ : OSP_SLOW_PWM_HZ);

	/* The clock may be 5 % slow. */
	return (us + us / 16) * (n->config & OSP_CONFIG_HAPTIC ? HAPTIC_SLOWDOWN : 1);
}

static bool has_flag(struct osp_node *n, const char *name)
{
	return fwnode_property_present(ledchain_property_owner(n->node, name), name);
}

/* What discovery finds takes the place of this. */
int osp_read_description(struct osp_node *n, enum osp_part default_part)
{
	struct device *dev = osp_of(n)->dev;
	unsigned int part = default_part;
	u32 clustering = 0;
	int err;

	err = ledchain_read_string_choice(dev, ledchain_property_owner(n->node, "ams,part"),
					  "ams,part", osp_part_names, OSP_FOREIGN, &part) ?:
	      ledchain_read_u32(dev, ledchain_property_owner(n->node, "ams,clustering"),
				"ams,clustering", 0, ARRAY_SIZE(main_outputs) - 1, &clustering);
	n->part = part;
	if (err || part != OSP_AS1163)
		return err;

	n->config = FIELD_PREP(OSP_CONFIG_CLUSTERING, clustering);
	if (has_flag(n, "ams,haptic"))
		n->config |= OSP_CONFIG_HAPTIC;
	if (has_flag(n, "ams,sync-pin"))
		n->config |= OSP_CONFIG_SYNC_PIN;
	if (has_flag(n, "ams,i2c-bridge"))
		n->config |= OSP_CONFIG_I2C_BRIDGE;
	if (has_flag(n, "ams,branch-head") || (n == n->branch->nodes && n->address > 1))
		n->config |= OSP_CONFIG_BRANCH_HEAD;
	return 0;
}

static void assign_pins(struct osp_node *n)
{
	struct ledchain_node *node = n->node;
	unsigned int output;

	node->address = n->address;
	node->num_outputs = OSP_COLORS * osp_channels(n);
	node->fixed_colors = n->part != OSP_AS1163;
	node->part = "unknown";
	if (n->part == OSP_FOREIGN)
		return;
	node->part = osp_part_names[n->part];
	if (node->chain->readable)
		node->otp = &osp_otps[n->part];

	for (output = 0; output < node->num_outputs; output++)
		if (osp_main_output(n, output) != output)
			node->reserved_outputs |= BIT(output);
	if (n->config & OSP_CONFIG_BRANCH_HEAD)
		node->reserved_outputs |= BRANCH_MASK_PINS;
	if (n->config & OSP_CONFIG_SYNC_PIN)
		node->reserved_outputs |= SYNC_PIN;
	if (n->config & OSP_CONFIG_I2C_BRIDGE)
		node->reserved_outputs |= BRIDGE_PINS;
}

static int refuse_current(struct osp_node *n, unsigned int output, u32 least_ua)
{
	return dev_err_probe(osp_of(n)->dev, -EINVAL,
			     "led-max-microamp must be %u or more for output %u of node %u\n",
			     least_ua, output, n->node->number);
}

/* The highest level at which an output, with those that follow it, stays within the limit. */
static int choose_level(struct osp_node *n, unsigned int output)
{
	u32 limit_ua = ledchain_current_limit_ua(n->node, output), level_0_ua = 0;
	unsigned int other;

	if (!limit_ua)
		return 0;
	for (other = 0; other < AS1163_OUTPUTS; other++)
		if (osp_main_output(n, other) == output)
			level_0_ua += osp_level_ua(other, 0);
	if (limit_ua < level_0_ua)
		return refuse_current(n, output, level_0_ua);
	return min(fls(limit_ua / level_0_ua) - 1, OSP_CUR_MAX_LEVEL);
}

static int choose_as1163_currents(struct osp_node *n)
{
	unsigned int output;
	int level;

	for (output = 0; output < AS1163_OUTPUTS; output++) {
		/* The bridge's pins sink this current too (6.8.1). */
		if ((n->config & OSP_CONFIG_I2C_BRIDGE) && (BIT(output) & BRIDGE_PINS))
			level = OSP_CUR_MAX_LEVEL;
		else
			level = choose_level(n, output);
		if (level < 0)
			return level;
		/* A channel cannot both dither and wait for SYNC (6.6). */
		n->current_words[output / OSP_COLORS] |=
			level << OSP_CUR_SHIFT(output % OSP_COLORS) |
			(osp_of(n)->dithering ? OSP_CUR_DITHER : OSP_CUR_SYNC);
	}
	return 0;
}

static int choose_e3731i_currents(struct osp_node *n)
{
	unsigned int color;

	for (color = 0; color < OSP_COLORS; color++) {
		u32 limit_ua = ledchain_current_limit_ua(n->node, color);

		if (limit_ua && limit_ua < E3731I_NIGHT_UA)
			return refuse_current(n, color, E3731I_NIGHT_UA);
		n->current_words[color] = limit_ua >= E3731I_DAY_UA ? OSP_E3731I_DAY : 0;
	}
	return 0;
}

static int read_sleep_faults(struct osp_node *n)
{
	static const char name[] = "ams,sleep-faults";
	struct fwnode_handle *fwnode = ledchain_property_owner(n->node, name);
	const char *words[ARRAY_SIZE(sleep_faults)];
	int count, bits = 0;

	if (n->part == OSP_FOREIGN)
		return 0;
	n->setup = OSP_SETUP_DEFAULT | OSP_SETUP_CRC;
	if (osp_of(n)->fast_pwm)
		n->setup |= OSP_SETUP_FAST_PWM;
	if (!fwnode_property_present(fwnode, name))
		return 0;

	count = fwnode_property_read_string_array(fwnode, name, words, ARRAY_SIZE(words));
	while (count > 0 && bits >= 0)
		bits |= osp_sleep_bit_of(words[--count]);
	if (count < 0 || bits < 0)
		return dev_err_probe(osp_of(n)->dev, -EINVAL,
				     "%pfwP: %s must be none, or from open, short, overtemp, undervoltage, overvoltage, comm, memory\n",
				     fwnode, name);
	n->setup = (n->setup & ~osp_sleep_bits(n)) | (bits & osp_sleep_bits(n));
	return 0;
}

static int read_groups(struct osp_node *n)
{
	static const char name[] = "ams,groups";
	int count = fwnode_property_count_u32(n->node->fwnode, name);
	u32 groups[OSP_USER_GROUPS];

	if (!fwnode_property_present(n->node->fwnode, name))
		return 0;
	if (n->part == OSP_AS1163 && count > 0 && count <= OSP_USER_GROUPS &&
	    !fwnode_property_read_u32_array(n->node->fwnode, name, groups, count)) {
		while (count && groups[count - 1] < OSP_USER_GROUPS)
			n->groups |= BIT(groups[--count]);
		if (!count)
			return 0;
	}
	return dev_err_probe(osp_of(n)->dev, -EINVAL,
			     "%pfwP: %s must list groups from 0 to %d, on an AS1163\n",
			     n->node->fwnode, name, OSP_USER_GROUPS - 1);
}

void osp_update_groups(struct osp *osp)
{
	struct osp_node *n;

	osp->used_groups = 0;
	osp_for_each_node(osp, n)
		osp->used_groups |= n->groups;
}

static int read_chain_options(struct osp *osp)
{
	static const u32 frequencies[] = { OSP_SLOW_PWM_HZ, OSP_FAST_PWM_HZ };
	unsigned int fast = 0;
	int err;

	err = ledchain_read_u32_choice(osp->dev, dev_fwnode(osp->dev), "pwm-frequency-hz",
				       frequencies, ARRAY_SIZE(frequencies), &fast);
	if (err)
		return err;
	osp->fast_pwm = fast;
	osp->dithering = device_property_present(osp->dev, "ams,dithering");
	if (osp->dithering && osp->fast_pwm)
		return dev_err_probe(osp->dev, -EINVAL,
				     "pwm-frequency-hz must be %d with ams,dithering\n",
				     OSP_SLOW_PWM_HZ);

	osp->sync_gpio = devm_gpiod_get_optional(osp->dev, "ams,sync", GPIOD_OUT_LOW);
	if (IS_ERR(osp->sync_gpio))
		return dev_err_probe(osp->dev, PTR_ERR(osp->sync_gpio),
				     "cannot get ams,sync-gpios\n");
	osp->burn_gpio = devm_gpiod_get_optional(osp->dev, "ams,burn", GPIOD_OUT_LOW);
	if (IS_ERR(osp->burn_gpio))
		return dev_err_probe(osp->dev, PTR_ERR(osp->burn_gpio),
				     "cannot get ams,burn-gpios\n");
	return 0;
}

static void survey_parts(struct osp *osp)
{
	bool e3731i_ahead = false, e3731i_in_trunk = false, in_trunk = true;
	struct osp_node *n;

	osp_for_each_node(osp, n) {
		if (n == n->branch->nodes)
			e3731i_ahead = e3731i_in_trunk;
		if (n->config & OSP_CONFIG_BRANCH_HEAD)
			in_trunk = false;
		n->behind_e3731i = e3731i_ahead;

		if (n->part == OSP_AS1163) {
			osp->has_as1163 = true;
			osp->needs_sync_telegram |= !osp->sync_gpio ||
						    !(n->config & OSP_CONFIG_SYNC_PIN);
		} else {
			osp->has_others = true;
			e3731i_ahead = true;
			e3731i_in_trunk |= in_trunk;
		}
	}
}

int osp_configure(struct osp *osp)
{
	struct osp_node *n;
	int err;

	osp_for_each_node(osp, n)
		assign_pins(n);
	err = read_chain_options(osp) ?: ledchain_map_outputs(osp->chain);
	if (err)
		return err;

	osp_for_each_node(osp, n) {
		n->first_output = n->node->first_output;
		if (n->part == OSP_AS1163)
			err = choose_as1163_currents(n);
		else if (n->part == OSP_E3731I)
			err = choose_e3731i_currents(n);
		err = err ?: read_sleep_faults(n) ?: read_groups(n);
		if (err)
			return err;
	}
	survey_parts(osp);
	osp_update_groups(osp);
	return 0;
}
