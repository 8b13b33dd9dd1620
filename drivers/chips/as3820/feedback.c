// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two loops that steer the LED supply. Each has a counter that sets the
 * current which its pin sinks, at 1 uA a step.
 */
#include <linux/sysfs.h>

#include "as3820.h"

struct loop_attribute {
	struct device_attribute attr;
	unsigned int loop;
};

#define LOOP_ATTR(_name, _kind, _loop)						\
	struct loop_attribute loop_attr_##_name = {				\
		.attr = __ATTR(_name, 0644, _kind##_show, _kind##_store),	\
		.loop = _loop,							\
	}

static const char *const modes[] = { "automatic", "manual" };

static unsigned int loop_of(struct device_attribute *attr)
{
	return container_of(attr, struct loop_attribute, attr)->loop;
}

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
	return sysfs_emit(buf, "%s\n", modes[is_manual(to_ledchain_node(dev), loop_of(attr))]);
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
	err = set_mode(node, loop_of(attr), manual);
	ledchain_unlock(node->chain);
	return err ?: count;
}

static ssize_t microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 counter;

	return as3820_read_for_user(to_ledchain_node(dev), AS3820_FB_COUNTER(loop_of(attr)),
				    &counter, 1) ?:
	       sysfs_emit(buf, "%u\n", counter);
}

static ssize_t microamp_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	u8 counter;
	int err;

	err = kstrtou8(buf, 10, &counter) ?: ledchain_lock(node->chain);
	if (err)
		return err;
	if (is_manual(node, loop_of(attr))) {
		as3820_chip_of(node)->regs[AS3820_FB_COUNTER(loop_of(attr))] = counter;
		err = write_loops(node);
	} else {
		err = -EBUSY;
	}
	ledchain_unlock(node->chain);
	return err ?: count;
}

static LOOP_ATTR(fb1_mode, mode, 0);
static LOOP_ATTR(fb2_mode, mode, 1);
static LOOP_ATTR(fb1_microamp, microamp, 0);
static LOOP_ATTR(fb2_microamp, microamp, 1);

static ssize_t fb_tripped_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long outputs;
	u8 regs[2];
	int err;

	err = as3820_read_for_user(to_ledchain_node(dev), AS3820_COMPREG, regs, sizeof(regs));
	if (err)
		return err;
	outputs = get_unaligned_le16(regs);
	return sysfs_emit(buf, "%*pbl\n", AS3820_OUTPUTS, &outputs);
}
static DEVICE_ATTR_RO(fb_tripped_outputs);

static struct attribute *feedback_attrs[] = {
	&loop_attr_fb1_mode.attr.attr,
	&loop_attr_fb2_mode.attr.attr,
	&loop_attr_fb1_microamp.attr.attr,
	&loop_attr_fb2_microamp.attr.attr,
	&dev_attr_fb_tripped_outputs.attr,
	NULL
};

const struct attribute_group as3820_feedback_group = {
	.attrs = feedback_attrs,
};
