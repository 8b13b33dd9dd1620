// SPDX-License-Identifier: GPL-2.0-only
/* The temperature of each block of switches. */
#include <ledchain/hwmon.h>

#include "ind83080.h"

#define HIGHEST_LIMIT_MC	160000
#define LIMIT_STEP_MC		10000
#define ATTRIBUTES		(HWMON_T_INPUT | HWMON_T_MAX | HWMON_T_MAX_ALARM)

static const struct ledchain_sensor sensors[IND_BLOCKS] = {
	{ .type = hwmon_temp, .attributes = ATTRIBUTES, .name = "block0" },
	{ .type = hwmon_temp, .attributes = ATTRIBUTES, .name = "block1" },
	{ .type = hwmon_temp, .attributes = ATTRIBUTES, .name = "block2" },
	{ .type = hwmon_temp, .attributes = ATTRIBUTES, .name = "block3" },
};

static int ind_hwmon_read_limit(struct ind_chip *chip, long *millicelsius)
{
	u8 byte;
	int err;

	err = ind_mtp_read_for_user(chip, IND_MTP_THERMAL, &byte, 1);
	if (err)
		return err;
	*millicelsius = HIGHEST_LIMIT_MC - LIMIT_STEP_MC * FIELD_GET(IND_MTP_THERMAL_LIMIT, byte);
	return 0;
}

static int ind_hwmon_read_alarm(struct ind_chip *chip, unsigned int block, long *alarm)
{
	int err;

	err = ind_check_for_user(chip);
	if (err)
		return err;
	*alarm = chip->hot_blocks & BIT(block) ? 1 : 0;
	return 0;
}

static int ind_hwmon_read(struct ledchain_node *node, unsigned int block, u32 attr, long *value)
{
	struct ind_chip *chip = ind_chip_of(node);

	switch (attr) {
	case hwmon_temp_max:
		return ind_hwmon_read_limit(chip, value);
	case hwmon_temp_max_alarm:
		return ind_hwmon_read_alarm(chip, block, value);
	default:
		return ind_read_temperature(chip, block, value);
	}
}

static const struct ledchain_hwmon ind_hwmon = {
	.sensors = sensors,
	.num_sensors = ARRAY_SIZE(sensors),
	.read = ind_hwmon_read,
};

int ind_hwmon_register(struct ind *ind)
{
	return devm_ledchain_hwmon_register(ind->chain, &ind_hwmon);
}
