// SPDX-License-Identifier: GPL-2.0-only
/* Lays a driver's sensors out as hwmon channels, node after node. */
#include <linux/export.h>

#include <ledchain/hwmon.h>

#include "core.h"

enum { TEMPERATURES, VOLTAGES, NUM_KINDS };

/* The channels of one hwmon type. */
struct sensor_kind {
	struct hwmon_channel_info info;
	/* A node's sensors of this type, as indices into the driver's table. */
	u8 *sensors;
	unsigned int per_node;
	/* NULL hides the channel of a node that has no device. */
	const char **labels;
};

struct chain_hwmon {
	struct ledchain *chain;
	const struct ledchain_hwmon *driver;
	struct sensor_kind kinds[NUM_KINDS];
	const struct hwmon_channel_info *infos[NUM_KINDS + 1];
	struct hwmon_chip_info chip;
};

static const struct sensor_kind *ledchain_hwmon_kind(const struct chain_hwmon *hwmon,
						     enum hwmon_sensor_types type)
{
	return &hwmon->kinds[type == hwmon_temp ? TEMPERATURES : VOLTAGES];
}

static unsigned int ledchain_hwmon_sensor(const struct sensor_kind *kind, int channel)
{
	return kind->sensors[channel % kind->per_node];
}

static umode_t ledchain_hwmon_is_visible(const void *data, enum hwmon_sensor_types type,
					 u32 attr, int channel)
{
	const struct chain_hwmon *hwmon = data;
	const struct sensor_kind *kind = ledchain_hwmon_kind(hwmon, type);

	if (!kind->labels[channel])
		return 0;
	if (hwmon->driver->sensors[ledchain_hwmon_sensor(kind, channel)].writable & BIT(attr))
		return 0644;
	return 0444;
}

static int ledchain_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			       int channel, long *value)
{
	struct chain_hwmon *hwmon = dev_get_drvdata(dev);
	const struct sensor_kind *kind = ledchain_hwmon_kind(hwmon, type);
	int err = ledchain_lock(hwmon->chain);

	if (err)
		return err;
	err = hwmon->driver->read(ledchain_node_at(hwmon->chain, channel / kind->per_node),
				  ledchain_hwmon_sensor(kind, channel), attr, value);
	ledchain_unlock(hwmon->chain);
	return err;
}

static int ledchain_hwmon_write(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				int channel, long value)
{
	struct chain_hwmon *hwmon = dev_get_drvdata(dev);
	const struct sensor_kind *kind = ledchain_hwmon_kind(hwmon, type);
	int err = ledchain_lock(hwmon->chain);

	if (err)
		return err;
	err = hwmon->driver->write(ledchain_node_at(hwmon->chain, channel / kind->per_node),
				   ledchain_hwmon_sensor(kind, channel), attr, value);
	ledchain_unlock(hwmon->chain);
	return err;
}

static int ledchain_hwmon_read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				     int channel, const char **label)
{
	*label = ledchain_hwmon_kind(dev_get_drvdata(dev), type)->labels[channel];
	return 0;
}

static const struct hwmon_ops ledchain_hwmon_ops = {
	.is_visible = ledchain_hwmon_is_visible,
	.read = ledchain_hwmon_read,
	.read_string = ledchain_hwmon_read_label,
	.write = ledchain_hwmon_write,
};

static int ledchain_hwmon_lay_out(struct chain_hwmon *hwmon, struct sensor_kind *kind,
				  enum hwmon_sensor_types type, u32 label_attribute)
{
	const struct ledchain_hwmon *driver = hwmon->driver;
	struct device *dev = hwmon->chain->dev.parent;
	unsigned int i, count;
	u32 *config;

	kind->sensors = devm_kzalloc(dev, driver->num_sensors, GFP_KERNEL);
	if (!kind->sensors)
		return -ENOMEM;
	for (i = 0; i < driver->num_sensors; i++)
		if (driver->sensors[i].type == type)
			kind->sensors[kind->per_node++] = i;

	count = kind->per_node * hwmon->chain->num_nodes;
	config = devm_kcalloc(dev, count + 1, sizeof(*config), GFP_KERNEL);
	kind->labels = devm_kcalloc(dev, count, sizeof(*kind->labels), GFP_KERNEL);
	if (!config || !kind->labels)
		return -ENOMEM;
	for (i = 0; i < count; i++) {
		struct ledchain_node *node = ledchain_node_at(hwmon->chain, i / kind->per_node);
		const struct ledchain_sensor *sensor;
		const char *label;

		sensor = &driver->sensors[ledchain_hwmon_sensor(kind, i)];
		config[i] = sensor->attributes | label_attribute;
		if (!node->device)
			continue;
		label = dev_name(node->device);
		if (sensor->name)
			label = devm_kasprintf(dev, GFP_KERNEL, "%s %s", label, sensor->name);
		if (!label)
			return -ENOMEM;
		kind->labels[i] = label;
	}

	kind->info.type = type;
	kind->info.config = config;
	hwmon->infos[kind - hwmon->kinds] = &kind->info;
	return 0;
}

/**
 * devm_ledchain_hwmon_register() - give a registered chain its hwmon device
 * @chain: the chain
 * @driver: the sensors that each node has
 *
 * Return: 0 or a negative error.
 */
int devm_ledchain_hwmon_register(struct ledchain *chain, const struct ledchain_hwmon *driver)
{
	struct device *dev = chain->dev.parent;
	struct chain_hwmon *hwmon;
	int err;

	if (!ledchain_num_node_devices(chain))
		return 0;
	hwmon = devm_kzalloc(dev, sizeof(*hwmon), GFP_KERNEL);
	if (!hwmon)
		return -ENOMEM;
	hwmon->chain = chain;
	hwmon->driver = driver;
	hwmon->chip.ops = &ledchain_hwmon_ops;
	hwmon->chip.info = hwmon->infos;

	err = ledchain_hwmon_lay_out(hwmon, &hwmon->kinds[TEMPERATURES], hwmon_temp, HWMON_T_LABEL);
	if (err)
		return err;
	err = ledchain_hwmon_lay_out(hwmon, &hwmon->kinds[VOLTAGES], hwmon_in, HWMON_I_LABEL);
	if (err)
		return err;
	return PTR_ERR_OR_ZERO(devm_hwmon_device_register_with_info(dev, chain->chip, hwmon,
								    &hwmon->chip, NULL));
}
EXPORT_SYMBOL_GPL(devm_ledchain_hwmon_register);
