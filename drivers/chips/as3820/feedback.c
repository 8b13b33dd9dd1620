// SPDX-License-Identifier: GPL-2.0-only
/*
 * The attributes of the two feedback loops, which steer the LED supply. Each loop
 * has a counter that sets the current that its pin sinks, at 1 uA a step.
 */
#include <ledchain/sysfs.h>

#include "as3820.h"

enum { MODE_AUTOMATIC, MODE_MANUAL };

static const char *const modes[] = { [MODE_AUTOMATIC] = "automatic", [MODE_MANUAL] = "manual" };

static int as3820_write_loops(struct ledchain_node *node)
{
	struct as3820 *as = as3820_of(node);
	int err;

	err = as3820_write_byte(as, node->number, AS3820_LOCK, AS3820_UNLOCK_GROUP1);
	if (err)
		goto lock;
	err = as3820_write_image(as, node->number, AS3820_FBLOOP_CTRL, 1);
	if (err)
		goto lock;
	err = as3820_write_counters(as, node->number);
lock:
	err = as3820_lock_groups(as, node->number, err);
	return as3820_finish_change(as, err);
}

/* Manual mode starts from the counter's value, if that can be read, so the supply stays put. */
static int as3820_set_loop_mode(struct ledchain_node *node, unsigned int loop, bool manual)
{
	u8 *regs = as3820_chip_of(node)->regs;
	u8 counter = AS3820_FB_COUNTER(loop);
	int err;

	if (manual == as3820_loop_is_manual(node, loop))
		return 0;
	if (manual) {
		err = as3820_read(as3820_of(node), node->number, counter, regs + counter, 1);
		if (err && err != -ENXIO)
			return ledchain_bus_error(node->chain, err);
	}
	regs[AS3820_FBLOOP_CTRL] ^= AS3820_FB_MANUAL(loop);
	return as3820_write_loops(node);
}

static int as3820_set_counter(struct ledchain_node *node, unsigned int loop, u8 counter)
{
	if (!as3820_loop_is_manual(node, loop))
		return -EBUSY;
	as3820_chip_of(node)->regs[AS3820_FB_COUNTER(loop)] = counter;
	return as3820_write_loops(node);
}

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool manual = as3820_loop_is_manual(to_ledchain_node(dev), ledchain_attr_index(attr));

	return sysfs_emit(buf, "%s\n", modes[manual ? MODE_MANUAL : MODE_AUTOMATIC]);
}

static ssize_t mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	int mode = sysfs_match_string(modes, buf);
	int err;

	if (mode < 0)
		return mode;
	err = ledchain_lock(node->chain);
	if (err)
		return err;
	err = as3820_set_loop_mode(node, ledchain_attr_index(attr), mode == MODE_MANUAL);
	ledchain_unlock(node->chain);
	if (err)
		return err;
	return count;
}

static ssize_t microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 counter, reg = AS3820_FB_COUNTER(ledchain_attr_index(attr));
	int err;

	err = as3820_read_for_user(to_ledchain_node(dev), reg, &counter, 1);
	if (err)
		return err;
	return sysfs_emit(buf, "%u\n", counter);
}

static ssize_t microamp_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	u8 counter;
	int err;

	err = kstrtou8(buf, 10, &counter);
	if (err)
		return err;
	err = ledchain_lock(node->chain);
	if (err)
		return err;
	err = as3820_set_counter(node, ledchain_attr_index(attr), counter);
	ledchain_unlock(node->chain);
	if (err)
		return err;
	return count;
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
	if (err)
		return err;
	return ledchain_emit_set(buf, get_unaligned_le16(regs));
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
