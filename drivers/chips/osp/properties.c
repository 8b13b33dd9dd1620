// SPDX-License-Identifier: GPL-2.0-only
/* Works out each node's pins and register values from the device tree and the node's OTP. */
#include <linux/bitfield.h>
#include <linux/gpio/consumer.h>

#include "osp.h"

#define E3731I_NIGHT_UA		10000
#define E3731I_DAY_UA		50000

/* Outputs are R0 G0 B0 R1 G1 B1 R2 G2 B2. */
#define BRANCH_MASK_PINS	GENMASK(4, 3)
#define SYNC_PIN		BIT(5)
#define BRIDGE_PINS		GENMASK(8, 6)

static bool osp_has_flag(struct osp_node *n, const char *name)
{
	return fwnode_property_present(ledchain_property_owner(n->node, name), name);
}

/* Takes the part and the OTP's settings from the device tree. Discovery may overwrite them. */
int osp_read_description(struct osp_node *n, enum osp_part default_part)
{
	struct device *dev = osp_of(n)->dev;
	unsigned int part = default_part;
	u32 clustering = 0;
	int err;

	err = ledchain_read_string_choice(dev, ledchain_property_owner(n->node, "ams,part"),
					  "ams,part", osp_part_names, OSP_FOREIGN, &part);
	if (err)
		return err;
	err = ledchain_read_u32(dev, ledchain_property_owner(n->node, "ams,clustering"),
				"ams,clustering", 0, OSP_MAX_CLUSTERING, &clustering);
	if (err)
		return err;
	n->part = part;
	if (part != OSP_AS1163)
		return 0;

	n->config = FIELD_PREP(OSP_CONFIG_CLUSTERING, clustering);
	if (osp_has_flag(n, "ams,haptic"))
		n->config |= OSP_CONFIG_HAPTIC;
	if (osp_has_flag(n, "ams,sync-pin"))
		n->config |= OSP_CONFIG_SYNC_PIN;
	if (osp_has_flag(n, "ams,i2c-bridge"))
		n->config |= OSP_CONFIG_I2C_BRIDGE;
	if (osp_has_flag(n, "ams,branch-head") || (n == n->branch->nodes && n->address > 1))
		n->config |= OSP_CONFIG_BRANCH_HEAD;
	return 0;
}

static void osp_assign_pins(struct osp_node *n)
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

static int osp_refuse_current(struct osp_node *n, unsigned int output, u32 least_ua)
{
	return dev_err_probe(osp_of(n)->dev, -EINVAL,
			     "led-max-microamp must be %u or more for output %u of node %u\n",
			     least_ua, output, n->node->number);
}

/* The highest current level at which an output's whole cluster stays within the limit. */
static int osp_choose_level(struct osp_node *n, unsigned int output)
{
	u32 limit_ua = ledchain_current_limit_ua(n->node, output), level_0_ua = 0;
	unsigned int other;

	if (!limit_ua)
		return 0;
	for (other = 0; other < AS1163_OUTPUTS; other++)
		if (osp_main_output(n, other) == output)
			level_0_ua += osp_level_ua(other, 0);
	if (limit_ua < level_0_ua)
		return osp_refuse_current(n, output, level_0_ua);
	return min(fls(limit_ua / level_0_ua) - 1, OSP_CUR_MAX_LEVEL);
}

static int osp_choose_as1163_currents(struct osp_node *n)
{
	unsigned int output;
	int level;

	for (output = 0; output < AS1163_OUTPUTS; output++) {
		/* The bridge's pins sink this current too (6.8.1). */
		if ((n->config & OSP_CONFIG_I2C_BRIDGE) && (BIT(output) & BRIDGE_PINS))
			level = OSP_CUR_MAX_LEVEL;
		else
			level = osp_choose_level(n, output);
		if (level < 0)
			return level;
		/* A channel cannot both dither and wait for SYNC (6.6). */
		n->current_words[output / OSP_COLORS] |=
			level << OSP_CUR_SHIFT(output % OSP_COLORS) |
			(osp_of(n)->dithering ? OSP_CUR_DITHER : OSP_CUR_SYNC);
	}
	return 0;
}

static int osp_choose_e3731i_currents(struct osp_node *n)
{
	unsigned int color;

	for (color = 0; color < OSP_COLORS; color++) {
		u32 limit_ua = ledchain_current_limit_ua(n->node, color);

		if (limit_ua && limit_ua < E3731I_NIGHT_UA)
			return osp_refuse_current(n, color, E3731I_NIGHT_UA);
		n->current_words[color] = limit_ua >= E3731I_DAY_UA ? OSP_E3731I_DAY : 0;
	}
	return 0;
}

static int osp_read_sleep_faults(struct osp_node *n)
{
	static const char name[] = "ams,sleep-faults";
	struct fwnode_handle *fwnode = ledchain_property_owner(n->node, name);
	const char *words[OSP_SLEEP_WORDS];
	int count, bits = -EINVAL;

	if (n->part == OSP_FOREIGN)
		return 0;
	n->setup = OSP_SETUP_DEFAULT | OSP_SETUP_CRC;
	if (osp_of(n)->fast_pwm)
		n->setup |= OSP_SETUP_FAST_PWM;
	if (!fwnode_property_present(fwnode, name))
		return 0;

	count = fwnode_property_read_string_array(fwnode, name, words, ARRAY_SIZE(words));
	if (count >= 0)
		bits = osp_parse_sleep_faults(words, count);
	if (bits < 0)
		return dev_err_probe(osp_of(n)->dev, -EINVAL,
				     "%pfwP: %s must be none, or from open, short, overtemp, undervoltage, overvoltage, comm, memory\n",
				     fwnode, name);
	n->setup = (n->setup & ~osp_sleep_bits(n)) | (bits & osp_sleep_bits(n));
	return 0;
}

static int osp_read_groups(struct osp_node *n)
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

static int osp_read_chain_options(struct osp *osp)
{
	static const u32 frequencies[] = { OSP_SLOW_PWM_HZ, OSP_FAST_PWM_HZ };
	unsigned int choice = 0;
	int err;

	err = ledchain_read_u32_choice(osp->dev, dev_fwnode(osp->dev), "pwm-frequency-hz",
				       frequencies, ARRAY_SIZE(frequencies), &choice);
	if (err)
		return err;
	osp->fast_pwm = frequencies[choice] == OSP_FAST_PWM_HZ;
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

/* Notes which parts the chain has, and for each node whether an E3731i lies before it. */
static void osp_summarize_parts(struct osp *osp)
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
			if (!osp->sync_gpio || !(n->config & OSP_CONFIG_SYNC_PIN))
				osp->needs_sync_telegram = true;
		} else {
			osp->has_others = true;
			e3731i_ahead = true;
			if (in_trunk)
				e3731i_in_trunk = true;
		}
	}
}

static int osp_configure_node(struct osp_node *n)
{
	int err = 0;

	n->first_output = n->node->first_output;
	if (n->part == OSP_AS1163)
		err = osp_choose_as1163_currents(n);
	else if (n->part == OSP_E3731I)
		err = osp_choose_e3731i_currents(n);
	if (err)
		return err;
	err = osp_read_sleep_faults(n);
	if (err)
		return err;
	return osp_read_groups(n);
}

int osp_configure(struct osp *osp)
{
	struct osp_node *n;
	int err;

	osp_for_each_node(osp, n)
		osp_assign_pins(n);
	err = osp_read_chain_options(osp);
	if (err)
		return err;
	err = ledchain_map_outputs(osp->chain);
	if (err)
		return err;

	osp_for_each_node(osp, n) {
		err = osp_configure_node(n);
		if (err)
			return err;
	}
	osp_summarize_parts(osp);
	osp_update_groups(osp);
	return 0;
}
