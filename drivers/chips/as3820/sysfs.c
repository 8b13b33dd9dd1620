// SPDX-License-Identifier: GPL-2.0-only
/* See Documentation/ABI/testing/sysfs-class-ledchain-as3820. */
#include <linux/bitfield.h>
#include <linux/sysfs.h>

#include "as3820.h"

static ssize_t pwm_period_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct as3820 *as = to_ledchain(dev)->priv;

	if (as->pwm_ctrl & AS3820_DIRECT_PWM)
		return -ENODATA;
	return sysfs_emit(buf, "%u\n", as->period);
}
static DEVICE_ATTR_RO(pwm_period);

static ssize_t pwm_frequency_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct as3820 *as = to_ledchain(dev)->priv;

	if (as->pwm_ctrl & (AS3820_DIRECT_PWM | AS3820_CLOCK_HSYNC | AS3820_CLOCK_PLL))
		return -ENODATA;
	return sysfs_emit(buf, "%u\n", DIV_ROUND_CLOSEST(AS3820_OSCILLATOR_HZ, as->period));
}
static DEVICE_ATTR_RO(pwm_frequency_hz);

static ssize_t short_test_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	int err;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	err = as3820_short_test(to_ledchain(dev)->priv);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_WO(short_test);

static ssize_t rearm_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct ledchain *chain = to_ledchain(dev);
	int err;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	err = ledchain_lock(chain);
	if (err)
		return err;
	err = as3820_finish_change(chain->priv, as3820_rearm(chain->priv));
	ledchain_unlock(chain);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_WO(rearm);

static struct attribute *chain_attrs[] = {
	&dev_attr_pwm_period.attr,
	&dev_attr_pwm_frequency_hz.attr,
	&dev_attr_short_test.attr,
	&dev_attr_rearm.attr,
	NULL
};

static const struct attribute_group chain_group = {
	.attrs = chain_attrs,
};

const struct attribute_group *as3820_chain_groups[] = { &chain_group, NULL };

static ssize_t revision_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 id;
	int err;

	err = as3820_read_for_user(to_ledchain_node(dev), AS3820_ID, &id, 1);
	if (err)
		return err;
	return sysfs_emit(buf, "%lu\n", FIELD_GET(AS3820_ID_REVISION, id));
}
static DEVICE_ATTR_RO(revision);

static ssize_t current_permille_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(as3820_chip_of(to_ledchain_node(dev))->permille));
}

static ssize_t current_permille_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	struct as3820_chip *chip = as3820_chip_of(node);
	struct as3820 *as = as3820_of(node);
	u16 permille;
	int err;

	err = kstrtou16(buf, 10, &permille);
	if (err)
		return err;
	if (!permille || permille > AS3820_FULL_SHARE ||
	    as3820_dac_code(node, as->max_brightness, permille) > chip->max_dac)
		return -ERANGE;

	err = ledchain_lock(node->chain);
	if (err)
		return err;
	WRITE_ONCE(chip->permille, permille);
	err = as3820_write_current(as);
	ledchain_unlock(node->chain);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_RW(current_permille);

static struct attribute *node_attrs[] = {
	&dev_attr_current_permille.attr,
	&dev_attr_revision.attr,
	NULL
};

static const struct attribute_group node_group = {
	.attrs = node_attrs,
};

const struct attribute_group *as3820_node_groups[] = {
	&node_group,
	&as3820_feedback_group,
	NULL
};
