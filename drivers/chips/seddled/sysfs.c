// SPDX-License-Identifier: GPL-2.0-only
/* See Documentation/ABI/testing/sysfs-class-ledchain-seddled. */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "seddled.h"

static ssize_t reinitialize_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct ledchain *chain = to_ledchain(dev);
	int err;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	err = ledchain_lock(chain);
	if (err)
		return err;
	err = seddled_reinitialize(chain->priv);
	if (err != -ENXIO)
		ledchain_bus_error(chain, err);
	ledchain_unlock(chain);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_WO(reinitialize);

static struct attribute *chain_attrs[] = {
	&dev_attr_reinitialize.attr,
	NULL
};

static const struct attribute_group chain_group = {
	.attrs = chain_attrs,
};

const struct attribute_group *seddled_chain_groups[] = { &chain_group, NULL };

static ssize_t otp_config_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	struct seddled *sedd = node->chain->priv;
	struct seddled_led led = { };
	int err = ledchain_lock(node->chain);

	if (err)
		return err;
	if (node->number <= sedd->length)
		led = sedd->leds[node->number - 1];
	ledchain_unlock(node->chain);
	if (!led.has_otp_config)
		return -ENODATA;
	return sysfs_emit(buf, "0x%03x\n", led.otp_config);
}
static DEVICE_ATTR_RO(otp_config);

static struct attribute *node_attrs[] = {
	&dev_attr_otp_config.attr,
	NULL
};

static const struct attribute_group node_group = {
	.attrs = node_attrs,
};

const struct attribute_group *seddled_node_groups[] = { &node_group, NULL };
