// SPDX-License-Identifier: GPL-2.0-only
/* A node's non-volatile memory: nvmem to read it, and the guards before a burn. */
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/nvmem-provider.h>
#include <linux/sysfs.h>

#include "core.h"

static bool allow_otp_burn;
module_param(allow_otp_burn, bool, 0644);
MODULE_PARM_DESC(allow_otp_burn, "Allow one-time memory to be burned, which cannot be undone");

/**
 * ledchain_parse_hex() - read bytes that a user wrote
 * @text: pairs of hex digits, with or without white space between them
 * @bytes: the result
 * @size: the room there
 *
 * Return: the number of bytes, or -EINVAL.
 */
int ledchain_parse_hex(const char *text, u8 *bytes, size_t size)
{
	size_t count = 0;

	for (text = skip_spaces(text); *text; text = skip_spaces(text + 2))
		if (count == size || hex2bin(&bytes[count++], text, 1))
			return -EINVAL;
	return count;
}
EXPORT_SYMBOL_GPL(ledchain_parse_hex);

/* Parses exactly one node's worth of data, and locks the chain if it is good. */
static int ledchain_otp_parse_and_lock(struct ledchain_node *node, const char *text, u8 *data)
{
	if (ledchain_parse_hex(text, data, LEDCHAIN_OTP_MAX_USER_SIZE) != node->otp->user_size)
		return -EINVAL;
	return ledchain_lock(node->chain);
}

static ssize_t otp_emulate_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	u8 data[LEDCHAIN_OTP_MAX_USER_SIZE];
	int err = ledchain_otp_parse_and_lock(node, buf, data);

	if (err)
		return err;
	err = node->otp->emulate(node, data);
	ledchain_unlock(node->chain);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_WO(otp_emulate);

static ssize_t otp_staged_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	struct ledchain_core *core = to_core(node->chain);
	int ret = ledchain_lock(node->chain);

	if (ret)
		return ret;
	if (core->otp_staged_for == node)
		ret = sysfs_emit(buf, "%*ph\n", (int)node->otp->user_size, core->otp_staged);
	else
		ret = sysfs_emit(buf, "\n");
	ledchain_unlock(node->chain);
	return ret;
}

/* A chain holds staged data for one node at a time. */
static ssize_t otp_staged_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	struct ledchain_core *core = to_core(node->chain);
	u8 data[LEDCHAIN_OTP_MAX_USER_SIZE];
	int err = ledchain_otp_parse_and_lock(node, buf, data);

	if (err)
		return err;
	memcpy(core->otp_staged, data, node->otp->user_size);
	core->otp_staged_for = node;
	ledchain_unlock(node->chain);
	return count;
}
static DEVICE_ATTR_ADMIN_RW(otp_staged);

static ssize_t otp_burn_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct ledchain_node *node = to_ledchain_node(dev);
	struct ledchain_core *core = to_core(node->chain);
	u8 data[LEDCHAIN_OTP_MAX_USER_SIZE];
	int err;

	if (!capable(CAP_SYS_RAWIO) || !READ_ONCE(allow_otp_burn))
		return -EPERM;
	err = ledchain_otp_parse_and_lock(node, buf, data);
	if (err)
		return err;

	if (core->otp_staged_for != node) {
		err = -ENODATA;
	} else if (memcmp(data, core->otp_staged, node->otp->user_size)) {
		err = -EINVAL;
	} else {
		core->otp_staged_for = NULL;
		err = node->otp->burn(node, data);
		dev_notice(ledchain_parent(core), "%s: OTP burn on node %u: %s\n",
			   dev_name(&node->chain->dev), node->number, err ? "failed" : "done");
	}
	ledchain_unlock(node->chain);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_WO(otp_burn);

static struct attribute *otp_attrs[] = {
	&dev_attr_otp_emulate.attr,
	&dev_attr_otp_staged.attr,
	&dev_attr_otp_burn.attr,
	NULL
};

static umode_t ledchain_otp_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct ledchain_otp *otp = to_ledchain_node(kobj_to_dev(kobj))->otp;

	if (!otp)
		return 0;
	if (attr == &dev_attr_otp_emulate.attr)
		return otp->emulate ? attr->mode : 0;
	return otp->burn ? attr->mode : 0;
}

const struct attribute_group ledchain_otp_group = {
	.attrs = otp_attrs,
	.is_visible = ledchain_otp_is_visible,
};

static int ledchain_nvmem_read(void *priv, unsigned int offset, void *data, size_t len)
{
	struct ledchain_node *node = priv;
	int err = ledchain_lock(node->chain);

	if (err)
		return err;
	err = node->otp->read(node, offset, data, len);
	ledchain_unlock(node->chain);
	return err;
}

int ledchain_nvmem_add(struct ledchain_node *node)
{
	char name[32];
	struct nvmem_config config = {
		.dev = node->device,
		.name = name,
		.id = NVMEM_DEVID_NONE,
		.owner = THIS_MODULE,
		.type = NVMEM_TYPE_OTP,
		.read_only = true,
		.ignore_wp = true,
		.reg_read = ledchain_nvmem_read,
		.priv = node,
	};

	if (!IS_ENABLED(CONFIG_NVMEM) || !node->otp)
		return 0;
	config.size = node->otp->size;
	snprintf(name, sizeof(name), "%s-%s", dev_name(&node->chain->dev), dev_name(node->device));
	return PTR_ERR_OR_ZERO(devm_nvmem_register(node->chain->dev.parent, &config));
}
