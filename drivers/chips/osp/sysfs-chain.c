// SPDX-License-Identifier: GPL-2.0-only
/* What an OSP chain adds to ledchainN in sysfs. */
#include <linux/sysfs.h>

#include "osp.h"

static struct osp *osp_from_dev(struct device *dev)
{
	return to_ledchain(dev)->priv;
}

static ssize_t pwm_frequency_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n",
			  osp_from_dev(dev)->fast_pwm ? OSP_FAST_PWM_HZ : OSP_SLOW_PWM_HZ);
}
static DEVICE_ATTR_RO(pwm_frequency_hz);

static ssize_t last_reachable_node_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct osp *osp = osp_from_dev(dev);
	struct osp_node *n;

	osp_for_each_node(osp, n)
		if (READ_ONCE(n->node->faults) & LEDCHAIN_FAULT_UNREACHABLE)
			break;
	return sysfs_emit(buf, "%td\n", n - osp->nodes);
}
static DEVICE_ATTR_RO(last_reachable_node);

static ssize_t osp_show_extreme(struct osp *osp, bool show_lowest, char *buf)
{
	u8 highest, lowest, raw;
	int err;

	err = ledchain_lock(osp->chain);
	if (err)
		return err;
	err = osp_ask_extremes(osp, OSP_ASKTINFO, OSP_TRIES, &highest, &lowest);
	err = ledchain_user_result(osp->chain, err);
	ledchain_unlock(osp->chain);
	if (err)
		return err;

	/* A node that has not measured yet gives 0. */
	raw = show_lowest ? lowest : highest;
	if (!raw)
		return -ENODATA;
	return sysfs_emit(buf, "%ld\n", osp_millicelsius(OSP_AS1163, raw));
}

static ssize_t temp_highest_millicelsius_show(struct device *dev, struct device_attribute *attr,
					      char *buf)
{
	return osp_show_extreme(osp_from_dev(dev), false, buf);
}
static DEVICE_ATTR_RO(temp_highest_millicelsius);

static ssize_t temp_lowest_millicelsius_show(struct device *dev, struct device_attribute *attr,
					     char *buf)
{
	return osp_show_extreme(osp_from_dev(dev), true, buf);
}
static DEVICE_ATTR_RO(temp_lowest_millicelsius);

static ssize_t temp_peak_millicelsius_show(struct device *dev, struct device_attribute *attr,
					   char *buf)
{
	struct osp *osp = osp_from_dev(dev);
	int ret = ledchain_lock(osp->chain);

	if (ret)
		return ret;
	if (osp->has_peak)
		ret = sysfs_emit(buf, "%ld\n", osp->peak_millicelsius);
	else
		ret = -ENODATA;
	ledchain_unlock(osp->chain);
	return ret;
}

static ssize_t temp_peak_millicelsius_store(struct device *dev, struct device_attribute *attr,
					    const char *buf, size_t count)
{
	struct osp *osp = osp_from_dev(dev);
	int err;

	if (!sysfs_streq(buf, "reset"))
		return -EINVAL;
	err = ledchain_lock(osp->chain);
	if (err)
		return err;
	osp->has_peak = false;
	ledchain_unlock(osp->chain);
	return count;
}
static DEVICE_ATTR_RW(temp_peak_millicelsius);

static ssize_t otp_password_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct osp *osp = osp_from_dev(dev);
	u8 password[OSP_PASSWORD_SIZE] = { };
	int size = ledchain_parse_hex(buf, password, sizeof(password));
	int err = -EINVAL;

	if (size == 0 || size == sizeof(password))
		err = ledchain_lock(osp->chain);
	if (!err) {
		memcpy(osp->password, password, sizeof(password));
		osp->has_password = size != 0;
		ledchain_unlock(osp->chain);
	}
	memzero_explicit(password, sizeof(password));
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_WO(otp_password);

static struct attribute *osp_chain_attrs[] = {
	&dev_attr_pwm_frequency_hz.attr,
	&dev_attr_last_reachable_node.attr,
	&dev_attr_temp_highest_millicelsius.attr,
	&dev_attr_temp_lowest_millicelsius.attr,
	&dev_attr_temp_peak_millicelsius.attr,
	&dev_attr_otp_password.attr,
	NULL
};

static umode_t osp_chain_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	bool readable = to_ledchain(kobj_to_dev(kobj))->readable;

	return readable || attr == &dev_attr_pwm_frequency_hz.attr ? attr->mode : 0;
}

static const struct attribute_group osp_chain_group = {
	.attrs = osp_chain_attrs,
	.is_visible = osp_chain_is_visible,
};

const struct attribute_group *osp_chain_groups[] = {
	&osp_chain_group,
	NULL
};
