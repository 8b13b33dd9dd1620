// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an OSP node adds to nodeK in sysfs. Where the link can read, a setting
 * shows what the chip holds; otherwise, what it is sent.
 */
#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/slab.h>

#include <ledchain/sysfs.h>

#include "osp.h"

#define NEEDS_AS1163	BIT(0)
#define NEEDS_ANSWERS	BIT(1)

/* The callbacks run with the chain locked. After store, the node's settings are sent. */
struct node_attribute {
	struct device_attribute attr;
	unsigned int needs;
	int (*show)(struct osp_node *n, char *buf);
	int (*store)(struct osp_node *n, const char *buf);
};

static int osp_parse_numbers(const char *buf, u32 *numbers, int count, u32 max)
{
	int i, argc, err;
	char **argv = argv_split(GFP_KERNEL, buf, &argc);

	if (!argv)
		return -ENOMEM;
	err = argc == count ? 0 : -EINVAL;
	for (i = 0; i < count && !err; i++) {
		err = kstrtou32(argv[i], 0, &numbers[i]);
		if (!err && numbers[i] > max)
			err = -ERANGE;
	}
	argv_free(argv);
	return err;
}

static int osp_store_sleep_faults(struct osp_node *n, const char *buf)
{
	int argc, bits;
	char **argv = argv_split(GFP_KERNEL, buf, &argc);

	if (!argv)
		return -ENOMEM;
	bits = osp_parse_sleep_faults((const char *const *)argv, argc);
	argv_free(argv);
	if (bits < 0 || (bits & ~osp_sleep_bits(n)))
		return -EINVAL;
	n->setup = (n->setup & ~osp_sleep_bits(n)) | bits;
	/* This may have changed whether SYNC can be broadcast. */
	n->node->chain->frame_time_ns = osp_frame_time_ns(osp_of(n));
	return 0;
}

static int osp_show_groups(struct osp_node *n, char *buf)
{
	u16 groups = n->groups;
	u8 mask[2];
	int err;

	if (n->node->chain->readable) {
		err = osp_read(n, OSP_READMULT, mask, sizeof(mask));
		if (err)
			return err;
		groups = get_unaligned_be16(mask);
	}
	return ledchain_emit_set(buf, groups & GENMASK(OSP_USER_GROUPS - 1, 0));
}

static int osp_store_groups(struct osp_node *n, const char *buf)
{
	struct osp *osp = osp_of(n);
	unsigned long groups;
	int err = bitmap_parselist(buf, &groups, OSP_USER_GROUPS);

	if (err)
		return err == -ERANGE ? err : -EINVAL;
	/* osp_put_settings() sends no empty mask while no group is in use. */
	if (!groups && !osp->has_others)
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETMULT, 0, 0));
	n->groups = groups;
	osp_update_groups(osp);
	return 0;
}

/* Shows @count bytes of each channel's TCOEFF register, from byte @first on. */
static int osp_show_tcoeff(struct osp_node *n, unsigned int first, unsigned int count, char *buf)
{
	unsigned int values[AS1163_OUTPUTS], channel, i;
	u8 tcoeff[OSP_TCOEFF_SIZE];
	int err;

	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		memcpy(tcoeff, n->coefficients[channel], sizeof(tcoeff));
		if (n->node->chain->readable) {
			err = osp_read_selected(n, OSP_READTCOEFFCHN, channel, tcoeff,
						sizeof(tcoeff));
			if (err)
				return err;
		}
		for (i = 0; i < count; i++)
			values[channel * count + i] = tcoeff[first + i];
	}
	return ledchain_emit_values(buf, values, AS1163_CHANNELS * count);
}

static int osp_store_tcoeff(struct osp_node *n, unsigned int first, unsigned int count,
			    const char *buf)
{
	u32 values[AS1163_OUTPUTS];
	unsigned int channel, i;
	int err;

	if (n->behind_e3731i)
		return -EOPNOTSUPP;
	err = osp_parse_numbers(buf, values, AS1163_CHANNELS * count, U8_MAX);
	if (err)
		return err;
	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		for (i = 0; i < count; i++)
			n->coefficients[channel][first + i] = values[channel * count + i];
		/* osp_put_settings() does not send a register that is all zero. */
		if (!memchr_inv(n->coefficients[channel], 0, OSP_TCOEFF_SIZE))
			osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_SETTCOEFFCHN, channel,
							0, 0, 0, 0));
	}
	return 0;
}

static int osp_show_references(struct osp_node *n, char *buf)
{
	return osp_show_tcoeff(n, 0, 1, buf);
}

static int osp_store_references(struct osp_node *n, const char *buf)
{
	return osp_store_tcoeff(n, 0, 1, buf);
}

static int osp_show_coefficients(struct osp_node *n, char *buf)
{
	return osp_show_tcoeff(n, 1, OSP_COLORS, buf);
}

static int osp_store_coefficients(struct osp_node *n, const char *buf)
{
	return osp_store_tcoeff(n, 1, OSP_COLORS, buf);
}

/* Reads what the chip holds, in the form of osp_node.current_words. */
static int osp_read_current_words(struct osp_node *n, u16 *words)
{
	u8 bytes[2 * AS1163_CHANNELS];
	unsigned int i;
	int err = 0;

	if (n->part == OSP_E3731I)
		err = osp_read(n, OSP_READPWM, bytes, sizeof(bytes));
	else
		for (i = 0; i < AS1163_CHANNELS && !err; i++)
			err = osp_read_selected(n, OSP_READCURCHN, i, bytes + 2 * i, 2);
	if (err)
		return err;
	for (i = 0; i < AS1163_CHANNELS; i++)
		words[i] = get_unaligned_be16(bytes + 2 * i);
	return 0;
}

static int osp_show_currents(struct osp_node *n, char *buf)
{
	unsigned int values[AS1163_OUTPUTS], output;
	u16 words[AS1163_CHANNELS];
	int err;

	memcpy(words, n->current_words, sizeof(words));
	if (n->node->chain->readable) {
		err = osp_read_current_words(n, words);
		if (err)
			return err;
	}
	for (output = 0; output < n->node->num_outputs; output++) {
		if (n->part == OSP_AS1163 && osp_current_level(words, output) > OSP_CUR_MAX_LEVEL)
			return -ENODATA;
		values[output] = osp_current_ua(n, words, output);
	}
	return ledchain_emit_values(buf, values, n->node->num_outputs);
}

static int osp_store_currents(struct osp_node *n, const char *buf)
{
	u32 ua[AS1163_OUTPUTS];
	int err;

	err = osp_parse_numbers(buf, ua, n->node->num_outputs, U32_MAX);
	if (err)
		return err;
	err = osp_change_currents(n, ua);
	if (err)
		return err;
	/* An E3731i gets its currents together with its duties. */
	if (n->part == OSP_E3731I)
		osp_put_duties(n);
	return 0;
}

static int osp_show_pwm(struct osp_node *n, u8 selector, char *buf)
{
	unsigned int values[AS1163_OUTPUTS], channel, color;
	u8 words[2 * OSP_COLORS];
	int err;

	for (channel = 0; channel < osp_channels(n); channel++) {
		if (n->part == OSP_AS1163)
			err = osp_read_selected(n, OSP_READPWM, selector + channel, words,
						sizeof(words));
		else
			err = osp_read(n, OSP_READPWM, words, sizeof(words));
		if (err)
			return err;
		for (color = 0; color < OSP_COLORS; color++)
			values[channel * OSP_COLORS + color] =
				get_unaligned_be16(words + 2 * color);
	}
	return ledchain_emit_values(buf, values, OSP_COLORS * osp_channels(n));
}

static int osp_show_pwm_as_set(struct osp_node *n, char *buf)
{
	return osp_show_pwm(n, OSP_PWM_AS_SET, buf);
}

static int osp_show_pwm_corrected(struct osp_node *n, char *buf)
{
	return osp_show_pwm(n, OSP_PWM_CORRECTED, buf);
}

static int osp_show_port_modes(struct osp_node *n, char *buf)
{
	static const char *const modes[] = { "lvds", "eol", "mcu", "use" };
	u8 comst;
	int err;

	err = osp_read(n, OSP_READCOMST, &comst, 1);
	if (err)
		return err;
	return sysfs_emit(buf, "%s %s\n", modes[FIELD_GET(OSP_COMST_SIO1, comst)],
			  modes[FIELD_GET(OSP_COMST_SIO2, comst)]);
}

static ssize_t osp_node_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct osp_node *n = osp_node_from_dev(dev);
	int ret = ledchain_lock(n->node->chain);

	if (ret)
		return ret;
	ret = -ENODATA;
	if (n->part != OSP_FOREIGN)
		ret = container_of(attr, struct node_attribute, attr)->show(n, buf);
	ret = ledchain_user_result(n->node->chain, ret);
	ledchain_unlock(n->node->chain);
	return ret;
}

static ssize_t osp_node_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct osp_node *n = osp_node_from_dev(dev);
	int err = ledchain_lock(n->node->chain);

	if (err)
		return err;
	err = -ENODATA;
	if (n->part != OSP_FOREIGN)
		err = container_of(attr, struct node_attribute, attr)->store(n, buf);
	if (!err) {
		osp_put_settings(n);
		err = ledchain_user_result(n->node->chain, osp_flush(osp_of(n)));
	}
	ledchain_unlock(n->node->chain);
	if (err)
		return err;
	return count;
}

#define NODE_ATTR(name, mode, needed, show_fn, store_fn)		\
	static struct node_attribute node_attr_##name = {		\
		.attr = __ATTR(name, mode, osp_node_show, osp_node_store), \
		.needs = (needed), .show = (show_fn), .store = (store_fn), \
	}

NODE_ATTR(sleep_faults, 0644, 0, osp_show_sleep_faults, osp_store_sleep_faults);
NODE_ATTR(multicast_groups, 0644, NEEDS_AS1163, osp_show_groups, osp_store_groups);
NODE_ATTR(temp_references_raw, 0644, NEEDS_AS1163, osp_show_references, osp_store_references);
NODE_ATTR(temp_coefficients_raw, 0644, NEEDS_AS1163, osp_show_coefficients, osp_store_coefficients);
NODE_ATTR(current_microamp, 0644, 0, osp_show_currents, osp_store_currents);
NODE_ATTR(pwm_raw, 0444, NEEDS_ANSWERS, osp_show_pwm_as_set, NULL);
NODE_ATTR(pwm_corrected_raw, 0444, NEEDS_AS1163 | NEEDS_ANSWERS, osp_show_pwm_corrected, NULL);
NODE_ATTR(port_modes, 0444, NEEDS_ANSWERS, osp_show_port_modes, NULL);

static struct attribute *osp_node_attrs[] = {
	&node_attr_sleep_faults.attr.attr,
	&node_attr_multicast_groups.attr.attr,
	&node_attr_temp_references_raw.attr.attr,
	&node_attr_temp_coefficients_raw.attr.attr,
	&node_attr_current_microamp.attr.attr,
	&node_attr_pwm_raw.attr.attr,
	&node_attr_pwm_corrected_raw.attr.attr,
	&node_attr_port_modes.attr.attr,
	NULL
};

static umode_t osp_node_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	unsigned int needs = container_of(attr, struct node_attribute, attr.attr)->needs;
	struct osp_node *n = osp_node_from_dev(kobj_to_dev(kobj));

	if (((needs & NEEDS_AS1163) && n->part != OSP_AS1163) ||
	    ((needs & NEEDS_ANSWERS) && !n->node->chain->readable))
		return 0;
	return attr->mode;
}

static const struct attribute_group osp_node_group = {
	.attrs = osp_node_attrs,
	.is_visible = osp_node_is_visible,
};

const struct attribute_group *osp_node_groups[] = {
	&osp_node_group,
	NULL
};
