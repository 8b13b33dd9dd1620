// SPDX-License-Identifier: GPL-2.0-only
/* Works out each node's pins and register values from the device tree and the node's OTP. */
#include <linux/bitfield.h>
#include <linux/gpio/consumer.h>

#include "osp.h"

/* A lower limit is surely one that was given in degrees. The upper one is the chip's default. */
#define MIN_OVERTEMP_MILLICELSIUS	1000
#define MAX_OVERTEMP_MILLICELSIUS	171000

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
		if (osp_main_output(n, output) != output ||
		    (n->empty_channels & BIT(output / OSP_COLORS)))
			node->reserved_outputs |= BIT(output);
	if (n->config & OSP_CONFIG_BRANCH_HEAD)
		node->reserved_outputs |= OSP_BRANCH_MASK_PINS;
	if (n->config & OSP_CONFIG_SYNC_PIN)
		node->reserved_outputs |= OSP_SYNC_PIN;
	if (n->config & OSP_CONFIG_I2C_BRIDGE)
		node->reserved_outputs |= OSP_BRIDGE_PINS;
}

/* A channel cannot both dither and wait for SYNC (6.6), and a haptic node cannot dither (6.1). */
static void osp_choose_pwm_mode(struct osp_node *n)
{
	u16 mode = OSP_CUR_SYNC;

	if (osp_of(n)->dithering)
		mode = n->config & OSP_CONFIG_HAPTIC ? 0 : OSP_CUR_DITHER;
	memset16(n->current_words, mode, AS1163_CHANNELS);
}

/* The limit is rounded down, and the node wakes as far below it as it does by default. */
static int osp_read_overtemp(struct osp_node *n)
{
	static const char limit_name[] = "ams,overtemp-millicelsius";
	static const char samples_name[] = "ams,overtemp-samples";
	u32 limit = 0, samples = OSP_OTTH_MAX_CYCLES + 1;
	struct device *dev = osp_of(n)->dev;
	int trip, err;

	err = ledchain_read_u32(dev, ledchain_property_owner(n->node, limit_name), limit_name,
				MIN_OVERTEMP_MILLICELSIUS, MAX_OVERTEMP_MILLICELSIUS, &limit);
	if (err)
		return err;
	err = ledchain_read_u32(dev, ledchain_property_owner(n->node, samples_name), samples_name,
				1, OSP_OTTH_MAX_CYCLES + 1, &samples);
	if (err)
		return err;
	if (!limit && osp_has_flag(n, samples_name))
		return dev_err_probe(dev, -EINVAL, "%s needs %s for node %u\n", samples_name,
				     limit_name, n->node->number);
	if (!limit)
		return 0;

	trip = osp_raw_temperature(n->part, limit);
	if (osp_millicelsius(n->part, min_t(int, trip, U8_MAX)) > limit)
		trip--;
	trip = min(trip, OSP_OTTH_MAX_TRIP);
	n->thresholds[OSP_OTTH_CYCLES] = samples - 1;
	n->thresholds[OSP_OTTH_RELEASE] = trip - (OSP_OTTH_MAX_TRIP - OSP_OTTH_MAX_RELEASE);
	n->thresholds[OSP_OTTH_TRIP] = trip;
	n->has_thresholds = true;
	return 0;
}

static void osp_choose_setup(struct osp_node *n)
{
	n->setup = osp_of(n)->base_setup;
	if (osp_of(n)->fast_pwm)
		n->setup |= OSP_SETUP_FAST_PWM;
	if (n->part == OSP_E3731I && osp_has_flag(n, "ams,fast-temperature-updates"))
		n->setup &= ~OSP_SETUP_SLOW_TEMP;
}

static int osp_read_sleep_faults(struct osp_node *n)
{
	static const char name[] = "ams,sleep-faults";
	struct fwnode_handle *fwnode = ledchain_property_owner(n->node, name);
	const char *words[OSP_SLEEP_WORDS];
	int count, bits = -EINVAL;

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
	osp->external_sync = device_property_present(osp->dev, "ams,external-sync");
	if (osp->external_sync && (osp->dithering || osp->sync_gpio))
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,external-sync rules out ams,dithering and ams,sync-gpios\n");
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
			if (n->behind_e3731i)
				osp->groups_may_stop = true;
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

static int osp_configure_node(struct osp_node *n, bool *lacks_limit)
{
	int err;

	n->first_output = n->node->first_output;
	err = osp_read_groups(n);
	if (err || n->part == OSP_FOREIGN)
		return err;

	if (n->part == OSP_AS1163) {
		if (osp_of(n)->external_sync && !(n->config & OSP_CONFIG_SYNC_PIN))
			return dev_err_probe(osp_of(n)->dev, -EINVAL,
					     "ams,external-sync needs a sync pin on node %u\n",
					     n->node->number);
		osp_choose_pwm_mode(n);
	}
	err = osp_choose_currents(n, lacks_limit);
	if (err)
		return err;
	err = osp_read_overtemp(n);
	if (err)
		return err;
	osp_choose_setup(n);
	return osp_read_sleep_faults(n);
}

/* For what the probe accepts, but what will not work as the user may expect. */
static void osp_warn_of_misfits(struct osp *osp)
{
	struct osp_node *n;

	if (osp->link == OSP_TYPE_B && osp->nodes[0].part == OSP_E3731I)
		dev_warn(osp->dev, "ams,link type-b needs an AS1163 as node 1; the chain stays dark\n");
	osp_for_each_node(osp, n) {
		if (osp->dithering && (n->config & OSP_CONFIG_HAPTIC)) {
			dev_warn(osp->dev, "ams,dithering does not apply to haptic nodes, such as node %u\n",
				 n->node->number);
			break;
		}
	}
}

int osp_configure(struct osp *osp)
{
	bool lacks_limit = false;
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
		err = osp_configure_node(n, &lacks_limit);
		if (err)
			return err;
	}
	if (lacks_limit)
		dev_info(osp->dev, "no led-max-microamp: an AS1163's outputs 0 to 2 get 3 mA, and 3 to 8 only 1.5 mA\n");
	osp_warn_of_misfits(osp);
	osp_summarize_parts(osp);
	osp_update_groups(osp);
	return 0;
}
