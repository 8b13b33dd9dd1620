// SPDX-License-Identifier: GPL-2.0-only
/* The nodeK devices and their attributes. */
#include <linux/export.h>

#include <ledchain/sysfs.h>

#include "core.h"

static ssize_t part_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_ledchain_node(dev)->part);
}
static DEVICE_ATTR_RO(part);

static ssize_t address_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_ledchain_node(dev)->address));
}
static DEVICE_ATTR_RO(address);

static ssize_t faults_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);

	return ledchain_check_now(node) ?:
	       ledchain_show_faults(node->chain, READ_ONCE(node->faults), buf);
}
static DEVICE_ATTR_RO(faults);

static ssize_t faults_seen_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);

	return ledchain_show_faults(node->chain, READ_ONCE(node->faults_seen), buf);
}
static DEVICE_ATTR_RO(faults_seen);

static ssize_t show_outputs(struct ledchain_node *node, u32 fault, const u16 *mask, char *buf)
{
	int err;

	if (!node->chain->readable || !(node->chain->ops->output_faults & fault))
		return -ENODATA;
	err = ledchain_check_now(node);
	if (err)
		return err;
	if (READ_ONCE(node->faults) & LEDCHAIN_FAULT_UNREACHABLE)
		return -ENODATA;
	return ledchain_emit_set(buf, READ_ONCE(*mask));
}

static ssize_t open_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);

	return show_outputs(node, LEDCHAIN_FAULT_OPEN, &node->open_outputs, buf);
}
static DEVICE_ATTR_RO(open_outputs);

static ssize_t shorted_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);

	return show_outputs(node, LEDCHAIN_FAULT_SHORT, &node->shorted_outputs, buf);
}
static DEVICE_ATTR_RO(shorted_outputs);

static struct attribute *node_attrs[] = {
	&dev_attr_part.attr,
	&dev_attr_address.attr,
	&dev_attr_faults.attr,
	&dev_attr_faults_seen.attr,
	&dev_attr_open_outputs.attr,
	&dev_attr_shorted_outputs.attr,
	NULL
};

static const struct attribute_group node_group = {
	.attrs = node_attrs,
};

static const struct attribute_group *node_groups[] = {
	&node_group,
	&ledchain_otp_group,
	NULL
};

/* A device's memory goes with the chain. */
static void node_release(struct device *dev)
{
	put_device(dev->parent);
}

static const struct device_type node_type = {
	.name = "ledchain_node",
	.groups = node_groups,
	.release = node_release,
};

static void remove_nodes(void *data)
{
	struct ledchain *chain = data;
	struct ledchain_node *node;

	ledchain_for_each_node(chain, node) {
		if (node->device)
			device_unregister(node->device);
		cond_resched();
	}
}

static int add_node(struct ledchain_node *node, struct device *dev)
{
	int err;

	device_initialize(dev);
	dev->type = &node_type;
	dev->parent = get_device(&node->chain->dev);
	dev->groups = node->chain->ops->node_groups;
	dev_set_drvdata(dev, node);
	device_set_pm_not_required(dev);

	err = dev_set_name(dev, "node%u", node->number) ?: device_add(dev);
	if (err) {
		put_device(dev);
		return err;
	}
	node->device = dev;
	return ledchain_nvmem_add(node);
}

int ledchain_nodes_add(struct ledchain_core *core)
{
	struct ledchain *chain = &core->chain;
	bool compact = chain->node_size < sizeof(*chain->nodes);
	struct ledchain_node *node;
	unsigned int count = 0;
	struct device *next;
	int err;

	/* Compact nodes have no room for a device, so those that want one share an array. */
	ledchain_for_each_node(chain, node)
		count += compact && node->fwnode;
	core->node_devices = ledchain_alloc_array(count, sizeof(*core->node_devices));
	if (!core->node_devices)
		return -ENOMEM;
	err = devm_add_action_or_reset(chain->dev.parent, remove_nodes, chain);

	next = core->node_devices;
	ledchain_for_each_node(chain, node) {
		if (!err && (!compact || node->fwnode))
			err = add_node(node, compact ? next++ : &node->dev);
		cond_resched();
	}
	return err;
}

static void put_node_fwnodes(void *data)
{
	struct ledchain *chain = data;
	struct ledchain_node *node;

	ledchain_for_each_node(chain, node)
		fwnode_handle_put(node->fwnode);
}

static int attach_fwnode(struct ledchain *chain, struct fwnode_handle *child)
{
	u32 number = 0;

	fwnode_property_read_u32(child, "reg", &number);
	if (number < 1 || number > chain->num_nodes || ledchain_node_at(chain, number - 1)->fwnode)
		return dev_err_probe(chain->dev.parent, -EINVAL,
				     "%pfwP: reg must be 1 to %u, and no other node's\n",
				     child, chain->num_nodes);
	ledchain_node_at(chain, number - 1)->fwnode = fwnode_handle_get(child);
	return 0;
}

static int attach_fwnodes(struct ledchain *chain)
{
	struct fwnode_handle *nodes = device_get_named_child_node(chain->dev.parent, "nodes");
	struct fwnode_handle *child;
	int err = 0;

	fwnode_for_each_available_child_node(nodes, child) {
		err = attach_fwnode(chain, child);
		if (err) {
			fwnode_handle_put(child);
			break;
		}
	}
	fwnode_handle_put(nodes);
	return err;
}

/**
 * ledchain_create_nodes() - give a chain its nodes, for the driver to fill in
 * @chain: the chain
 * @count: its length
 * @num_outputs: what each node starts with
 *
 * Return: 0 or a negative error, which has been logged.
 */
int ledchain_create_nodes(struct ledchain *chain, unsigned int count, unsigned int num_outputs)
{
	bool compact = chain->ops->compact_nodes &&
		       device_property_present(chain->dev.parent, "no-node-devices");
	struct ledchain_node *node;
	unsigned int number = 0;

	chain->node_size = compact ? offsetof(struct ledchain_node, dev) : sizeof(*node);
	chain->nodes = ledchain_alloc_array(count, chain->node_size);
	if (!chain->nodes)
		return -ENOMEM;
	chain->num_nodes = count;
	ledchain_for_each_node(chain, node) {
		node->chain = chain;
		node->number = ++number;
		node->address = node->number;
		node->part = chain->chip;
		node->num_outputs = num_outputs;
	}
	return devm_add_action_or_reset(chain->dev.parent, put_node_fwnodes, chain) ?:
	       attach_fwnodes(chain);
}
EXPORT_SYMBOL_GPL(ledchain_create_nodes);
