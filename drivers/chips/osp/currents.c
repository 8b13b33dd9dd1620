// SPDX-License-Identifier: GPL-2.0-only
/*
 * The outputs' currents: the highest that the device tree allows, and changes below that.
 * "words" are in the form of osp_node.current_words. No I/O.
 */
#include "osp.h"

#define E3731I_NIGHT_UA		10000
#define E3731I_DAY_UA		50000

static const char pixel_limit_name[] = "led-max-microamp";
static const char output_limit_name[] = "ams,output-max-microamp";

/* The limit of one output, which is 0 if it has none, and the property that sets it. */
struct osp_limit {
	u32 ua;
	const char *name;
};

static bool osp_is_bridge_pin(struct osp_node *n, unsigned int output)
{
	return (n->config & OSP_CONFIG_I2C_BRIDGE) && (BIT(output) & OSP_BRIDGE_PINS);
}

unsigned int osp_current_level(const u16 *words, unsigned int output)
{
	return words[output / OSP_COLORS] >> OSP_CUR_SHIFT(output % OSP_COLORS) & OSP_CUR_LEVEL;
}

static void osp_set_level(u16 *words, unsigned int output, unsigned int level)
{
	unsigned int shift = OSP_CUR_SHIFT(output % OSP_COLORS);
	u16 *word = &words[output / OSP_COLORS];

	*word = (*word & ~(OSP_CUR_LEVEL << shift)) | level << shift;
}

/* The highest level at which a load that takes @level_0_ua at level 0 stays within @ua. */
static unsigned int osp_level_within(u32 ua, u32 level_0_ua)
{
	return clamp(fls(ua / level_0_ua) - 1, 0, OSP_CUR_MAX_LEVEL);
}

u32 osp_current_ua(struct osp_node *n, const u16 *words, unsigned int output)
{
	unsigned int source = output;

	if (n->part == OSP_E3731I)
		return words[output] & OSP_E3731I_DAY ? E3731I_DAY_UA : E3731I_NIGHT_UA;
	if (!osp_is_bridge_pin(n, output))
		source = osp_main_output(n, output);
	return osp_level_ua(output, osp_current_level(words, source));
}

/* Leaves @ua as it is if the property is absent. Three values stand for every channel. */
static int osp_read_output_limits(struct osp_node *n, u32 ua[AS1163_OUTPUTS])
{
	struct fwnode_handle *fwnode = ledchain_property_owner(n->node, output_limit_name);
	int i, count;

	if (!fwnode_property_present(fwnode, output_limit_name))
		return 0;
	count = fwnode_property_count_u32(fwnode, output_limit_name);
	if (count != OSP_COLORS && count != AS1163_OUTPUTS)
		goto wrong;
	if (fwnode_property_read_u32_array(fwnode, output_limit_name, ua, count))
		goto wrong;
	for (i = 0; i < AS1163_OUTPUTS; i++) {
		ua[i] = ua[i % count];
		if (!ua[i])
			goto wrong;
	}
	return 0;

wrong:
	return dev_err_probe(osp_of(n)->dev, -EINVAL,
			     "%pfwP: %s must list 3 or 9 currents above 0\n", fwnode,
			     output_limit_name);
}

/* The lower of the pixel's limit and @own_ua. An output that is not in use has none. */
static struct osp_limit osp_limit_of(struct osp_node *n, unsigned int output, u32 own_ua)
{
	u32 pixel_ua = ledchain_current_limit_ua(n->node, output);

	if ((n->node->used_outputs & BIT(output)) && own_ua && (!pixel_ua || own_ua < pixel_ua))
		return (struct osp_limit) { own_ua, output_limit_name };
	return (struct osp_limit) { pixel_ua, pixel_limit_name };
}

/* The lowest current of an output, together with the outputs that follow it in a cluster. */
static u32 osp_least_ua(struct osp_node *n, unsigned int output)
{
	unsigned int other;
	u32 ua = 0;

	if (n->part == OSP_E3731I)
		return E3731I_NIGHT_UA;
	for (other = 0; other < AS1163_OUTPUTS; other++)
		if (osp_main_output(n, other) == output)
			ua += osp_level_ua(other, 0);
	return ua;
}

static int osp_choose_current(struct osp_node *n, unsigned int output, struct osp_limit limit)
{
	u32 least_ua = osp_least_ua(n, output);

	if (limit.ua < least_ua)
		return dev_err_probe(osp_of(n)->dev, -EINVAL,
				     "%s must be %u or more for output %u of node %u\n",
				     limit.name, least_ua, output, n->node->number);
	if (n->part == OSP_AS1163)
		osp_set_level(n->current_words, output, osp_level_within(limit.ua, least_ua));
	else if (limit.ua >= E3731I_DAY_UA)
		n->current_words[output] = OSP_E3731I_DAY;
	return 0;
}

/*
 * Gives each output the highest current within its limit, or the lowest current if it has
 * no limit. Sets @lacks_limit if that is the case for an AS1163's output that is in use.
 */
int osp_choose_currents(struct osp_node *n, bool *lacks_limit)
{
	u32 own_ua[AS1163_OUTPUTS] = { };
	unsigned int output;
	int err;

	err = osp_read_output_limits(n, own_ua);
	if (err)
		return err;
	for (output = 0; output < n->node->num_outputs; output++) {
		struct osp_limit limit = osp_limit_of(n, output, own_ua[output]);

		if (osp_is_bridge_pin(n, output)) {
			/* The bridge's pins sink this current too (6.8.1). */
			osp_set_level(n->current_words, output, OSP_CUR_MAX_LEVEL);
		} else if (limit.ua) {
			err = osp_choose_current(n, output, limit);
			if (err)
				return err;
		} else if (n->part == OSP_AS1163 && (n->node->used_outputs & BIT(output))) {
			*lacks_limit = true;
		}
	}
	memcpy(n->max_current_words, n->current_words, sizeof(n->current_words));
	return 0;
}

/*
 * Takes a current for each output. Gives -ERANGE if one is above its limit, and -EINVAL
 * if the node cannot have exactly these currents. Nothing changes then.
 */
int osp_change_currents(struct osp_node *n, const u32 *ua)
{
	u16 words[AS1163_CHANNELS];
	unsigned int output;

	memcpy(words, n->current_words, sizeof(words));
	for (output = 0; output < n->node->num_outputs; output++) {
		if (ua[output] > osp_current_ua(n, n->max_current_words, output))
			return -ERANGE;
		if (n->part == OSP_E3731I)
			words[output] = ua[output] == E3731I_DAY_UA ? OSP_E3731I_DAY : 0;
		else if (osp_main_output(n, output) == output && !osp_is_bridge_pin(n, output))
			osp_set_level(words, output,
				      osp_level_within(ua[output], osp_level_ua(output, 0)));
	}
	for (output = 0; output < n->node->num_outputs; output++)
		if (osp_current_ua(n, words, output) != ua[output])
			return -EINVAL;
	memcpy(n->current_words, words, sizeof(words));
	return 0;
}
