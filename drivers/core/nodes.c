// SPDX-License-Identifier: GPL-2.0-only
/* A chain's nodes, and the nodeK device of each with its attributes. */
#include <linux/export.h>

#include <ledchain/sysfs.h>

#include "core.h"

/* How a driver without LEDCHAIN_OPAQUE_NODES sees struct ledchain_node. */
struct ledchain_full_node {
	struct ledchain_node node;
	struct device dev;
};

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
	int err = ledchain_check_now(node);

	if (err)
		return err;
	return ledchain_show_faults(node->chain, READ_ONCE(node->faults), buf);
}
static DEVICE_ATTR_RO(faults);

static ssize_t faults_seen_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);

	return ledchain_show_faults(node->chain, READ_ONCE(node->faults_seen), buf);
}
static DEVICE_ATTR_RO(faults_seen);

static ssize_t ledchain_show_outputs(struct ledchain_node *node, u32 fault, const u16 *mask,
				     char *buf)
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

	return ledchain_show_outputs(node, LEDCHAIN_FAULT_OPEN, &node->open_outputs, buf);
}
static DEVICE_ATTR_RO(open_outputs);

static ssize_t shorted_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain_node *node = to_ledchain_node(dev);

	return ledchain_show_outputs(node, LEDCHAIN_FAULT_SHORT, &node->shorted_outputs, buf);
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

/* The chain owns the device's memory, and frees it when its last reference goes. */
static void ledchain_node_release(struct device *dev)
{
	put_device(dev->parent);
}

static const struct device_type node_type = {
	.name = "ledchain_node",
	.groups = node_groups,
	.release = ledchain_node_release,
};

static void ledchain_remove_nodes(void *data)
{
	struct ledchain *chain = data;
	struct ledchain_node *node;

	ledchain_for_each_node(chain, node) {
		if (node->device)
			device_unregister(node->device);
		cond_resched();
	}
}

static int ledchain_add_node(struct ledchain_node *node, struct device *dev)
{
	int err;

	device_initialize(dev);
	dev->type = &node_type;
	dev->parent = get_device(&node->chain->dev);
	dev->groups = node->chain->ops->node_groups;
	dev_set_drvdata(dev, node);
	device_set_pm_not_required(dev);

	err = dev_set_name(dev, "node%u", node->number);
	if (!err)
		err = device_add(dev);
	if (err) {
		put_device(dev);
		return err;
	}
	node->device = dev;
	return ledchain_nvmem_add(node);
}

static bool ledchain_node_gets_device(struct ledchain_node *node)
{
	return node->fwnode || !to_core(node->chain)->few_node_devices;
}

static int ledchain_alloc_node_devices(struct ledchain_core *core)
{
	struct ledchain_node *node;
	unsigned int count = 0;

	ledchain_for_each_node(&core->chain, node)
		if (ledchain_node_gets_device(node))
			count++;
	core->node_devices = ledchain_alloc_array(count, sizeof(*core->node_devices));
	return core->node_devices ? 0 : -ENOMEM;
}

int ledchain_nodes_add(struct ledchain_core *core)
{
	bool compact = core->chain.node_size == sizeof(struct ledchain_node);
	struct ledchain_node *node;
	unsigned int count = 0;
	struct device *dev;
	int err;

	if (compact) {
		err = ledchain_alloc_node_devices(core);
		if (err)
			return err;
	}
	err = devm_add_action_or_reset(ledchain_parent(core), ledchain_remove_nodes, &core->chain);
	if (err)
		return err;

	ledchain_for_each_node(&core->chain, node) {
		if (!ledchain_node_gets_device(node))
			continue;
		if (compact)
			dev = &core->node_devices[count++];
		else
			dev = &container_of(node, struct ledchain_full_node, node)->dev;
		err = ledchain_add_node(node, dev);
		if (err)
			return err;
		cond_resched();
	}
	return 0;
}

static void ledchain_put_node_fwnodes(void *data)
{
	struct ledchain *chain = data;
	struct ledchain_node *node;

	ledchain_for_each_node(chain, node)
		fwnode_handle_put(node->fwnode);
}

static int ledchain_attach_node_fwnode(struct ledchain *chain, struct fwnode_handle *child)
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

static int ledchain_attach_node_fwnodes(struct ledchain *chain)
{
	struct fwnode_handle *nodes = device_get_named_child_node(chain->dev.parent, "nodes");
	struct fwnode_handle *child;
	int err = 0;

	fwnode_for_each_available_child_node(nodes, child) {
		err = ledchain_attach_node_fwnode(chain, child);
		if (err) {
			fwnode_handle_put(child);
			break;
		}
	}
	fwnode_handle_put(nodes);
	return err;
}

static int ledchain_init_nodes(struct ledchain *chain, unsigned int count,
			       unsigned int num_outputs)
{
	struct ledchain_node *node;
	unsigned int number = 0;
	int err;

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
	err = devm_add_action_or_reset(chain->dev.parent, ledchain_put_node_fwnodes, chain);
	if (err)
		return err;
	return ledchain_attach_node_fwnodes(chain);
}

/**
 * ledchain_create_compact_nodes() - give a chain its nodes, for the driver to fill in
 * @chain: of a driver that is built with LEDCHAIN_OPAQUE_NODES
 * @count: its length
 * @num_outputs: what each node starts with
 *
 * With "no-node-devices" in the device tree, a node's device may stay NULL.
 *
 * Return: 0 or a negative error, which has been logged.
 */
int ledchain_create_compact_nodes(struct ledchain *chain, unsigned int count,
				  unsigned int num_outputs)
{
	to_core(chain)->few_node_devices = device_property_present(chain->dev.parent,
								   "no-node-devices");
	chain->node_size = sizeof(struct ledchain_node);
	return ledchain_init_nodes(chain, count, num_outputs);
}
EXPORT_SYMBOL_GPL(ledchain_create_compact_nodes);

/**
 * ledchain_create_nodes() - give a chain an array of nodes that each embed a device
 * @chain: the chain
 * @count: its length
 * @num_outputs: what each node starts with
 *
 * "no-node-devices" takes effect only with &ledchain_ops.compact_nodes.
 *
 * Return: 0 or a negative error, which has been logged.
 */
int ledchain_create_nodes(struct ledchain *chain, unsigned int count, unsigned int num_outputs)
{
	to_core(chain)->few_node_devices = chain->ops->compact_nodes &&
		device_property_present(chain->dev.parent, "no-node-devices");
	chain->node_size = sizeof(struct ledchain_full_node);
	return ledchain_init_nodes(chain, count, num_outputs);
}
EXPORT_SYMBOL_GPL(ledchain_create_nodes);
