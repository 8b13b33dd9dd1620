// SPDX-License-Identifier: GPL-2.0-only
/* See Documentation/ABI/testing/sysfs-class-ledchain-seddled. */
#include <linux/sysfs.h>

#include "seddled.h"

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
