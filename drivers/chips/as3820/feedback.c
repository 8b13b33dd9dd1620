// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two loops that steer the LED supply. Each has a counter that sets the
 * current which its pin sinks, at 1 uA a step.
 */
#include <ledchain/sysfs.h>

#include "as3820.h"

static const char *const modes[] = { "automatic", "manual" };

static bool is_manual(struct ledchain_node *node, unsigned int loop)
{
	return READ_ONCE(as3820_chip_of(node)->regs[AS3820_FBLOOP_CTRL]) & AS3820_FB_MANUAL(loop);
}

static int write_counter(struct as3820 *as, u8 target, unsigned int loop)
{
	struct ledchain_node *node;
	unsigned int manual = 0;
	int err;

	ledchain_for_each_node(as->chain, node)
		manual += is_manual(node, loop);
	if (manual == as->chain->num_nodes)
		return as3820_write_image(as, target, AS3820_FB_COUNTER(loop), 1);

	ledchain_for_each_node(as->chain, node) {
		if (!is_manual(node, loop) || (target != AS3820_ALL && target != node->number))
			continue;
		err = as3820_write_image(as, node->number, AS3820_FB_COUNTER(loop), 1);
		if (err)
			return err;
	}
	return 0;
}

/* With group 1 unlocked. A counter takes a value only once it is in manual mode. */
int as3820_write_counters(struct as3820 *as, u8 target)
{
	return write_counter(as, target, 0) ?: write_counter(as, target, 1);
}

static int write_loops(struct ledchain_node *node)
{
	struct as3820 *as = as3820_of(node);
	int err;

	err = as3820_write_byte(as, node->number, AS3820_LOCK, AS3820_UNLOCK_GROUP1) ?:
	      as3820_write_image(as, node->number, AS3820_FBLOOP_CTRL, 1) ?:
	      as3820_write_counters(as, node->number);
	return as3820_changed(as, as3820_lock_groups(as, node->number, err));
}

/* Where the counter can be read, manual mode holds it, so that the supply does not jump. */
static int set_mode(struct ledchain_node *node, unsigned int loop, bool manual)
{
	u8 *regs = as3820_chip_of(node)->regs;
	u8 counter = AS3820_FB_COUNTER(loop);
	int err;

	if (manual == is_manual(node, loop))
		return 0;
	if (manual) {
		err = as3820_read(as3820_of(node), node->number, counter, regs + counter, 1);
		if (err && err != -ENXIO)
			return ledchain_bus_error(node->chain, err);
	}
	regs[AS3820_FBLOOP_CTRL] ^= AS3820_FB_MANUAL(loop);
	return write_loops(node);
}

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool manual = is_manual(to_ledchain_node(dev), ledchain_attr_index(attr));

	return sysfs_emit(buf, "%s\n", modes[manual]);
}

static ssize_t mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	int manual = sysfs_match_string(modes, buf);
	int err;

	err = manual < 0 ? manual : ledchain_lock(node->chain);
	if (err)
		return err;
	err = set_mode(node, ledchain_attr_index(attr), manual);
	ledchain_unlock(node->chain);
	return err ?: count;
}

static ssize_t microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 counter, reg = AS3820_FB_COUNTER(ledchain_attr_index(attr));

	return as3820_read_for_user(to_ledchain_node(dev), reg, &counter, 1) ?:
	       sysfs_emit(buf, "%u\n", counter);
}

static ssize_t microamp_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	unsigned int loop = ledchain_attr_index(attr);
	u8 counter;
	int err;

	err = kstrtou8(buf, 10, &counter) ?: ledchain_lock(node->chain);
	if (err)
		return err;
	if (is_manual(node, loop)) {
		as3820_chip_of(node)->regs[AS3820_FB_COUNTER(loop)] = counter;
		err = write_loops(node);
	} else {
		err = -EBUSY;
	}
	ledchain_unlock(node->chain);
	return err ?: count;
}

LEDCHAIN_ATTR(fb1_mode, 0644, mode_show, mode_store, 0);
LEDCHAIN_ATTR(fb2_mode, 0644, mode_show, mode_store, 1);
LEDCHAIN_ATTR(fb1_microamp, 0644, microamp_show, microamp_store, 0);
LEDCHAIN_ATTR(fb2_microamp, 0644, microamp_show, microamp_store, 1);

static ssize_t fb_tripped_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 regs[2];
	int err;

	err = as3820_read_for_user(to_ledchain_node(dev), AS3820_COMPREG, regs, sizeof(regs));
	return err ?: ledchain_emit_set(buf, get_unaligned_le16(regs));
}
static DEVICE_ATTR_RO(fb_tripped_outputs);

static struct attribute *feedback_attrs[] = {
	&ledchain_attr_fb1_mode.attr.attr,
	&ledchain_attr_fb2_mode.attr.attr,
	&ledchain_attr_fb1_microamp.attr.attr,
	&ledchain_attr_fb2_microamp.attr.attr,
	&dev_attr_fb_tripped_outputs.attr,
	NULL
};

const struct attribute_group as3820_feedback_group = {
	.attrs = feedback_attrs,
};
