/* SPDX-License-Identifier: GPL-2.0-only */
/* One hwmon device for a chain, with the same channels for each node. */
#ifndef LEDCHAIN_HWMON_H
#define LEDCHAIN_HWMON_H

#include <linux/hwmon.h>

#include <ledchain/ledchain.h>

/**
 * struct ledchain_sensor - a channel that each node has
 * @type: hwmon_temp or hwmon_in
 * @attributes: HWMON_T_* or HWMON_I_*; the label is added
 * @writable: those of them that can be written
 * @name: follows "nodeK" in the label; NULL for a node's only channel of the type
 */
struct ledchain_sensor {
	enum hwmon_sensor_types type;
	u32 attributes;
	u32 writable;
	const char *name;
};

/**
 * struct ledchain_hwmon - a chip's sensors. The callbacks run with the chain locked.
 * @sensors: a callback's "sensor" is an index into these
 * @num_sensors: how many there are
 * @read: "attr" is hwmon_temp_input or its like
 * @write: optional
 */
struct ledchain_hwmon {
	const struct ledchain_sensor *sensors;
	unsigned int num_sensors;
	int (*read)(struct ledchain_node *node, unsigned int sensor, u32 attr, long *value);
	int (*write)(struct ledchain_node *node, unsigned int sensor, u32 attr, long value);
};

#if IS_REACHABLE(CONFIG_HWMON)
int devm_ledchain_hwmon_register(struct ledchain *chain, const struct ledchain_hwmon *hwmon);
#else
static inline int devm_ledchain_hwmon_register(struct ledchain *chain,
					       const struct ledchain_hwmon *hwmon)
{
	return 0;
}
#endif

#endif
