// SPDX-License-Identifier: GPL-2.0-only
/* The chip's four comparators as hwmon alarms. It has no measured values to read. */
#include <ledchain/hwmon.h>

#include "aled1262.h"

/* Table 4, typical values. */
#define ALERT_MILLICELSIUS	140000
#define SHUTDOWN_MILLICELSIUS	170000

enum { JUNCTION, VDDA, POWER_GOOD };

static const struct ledchain_sensor aled1262_sensors[] = {
	[JUNCTION] = {
		.type = hwmon_temp,
		.attributes = HWMON_T_MAX | HWMON_T_MAX_ALARM | HWMON_T_CRIT | HWMON_T_CRIT_ALARM,
	},
	[VDDA] = { .type = hwmon_in, .attributes = HWMON_I_MIN_ALARM, .name = "vdda" },
	[POWER_GOOD] = { .type = hwmon_in, .attributes = HWMON_I_MIN_ALARM, .name = "pg" },
};

static bool aled1262_is_alarm(u8 status, unsigned int sensor, u32 attr)
{
	switch (sensor) {
	case VDDA:
		return !(status & ALED1262_STATUS_GLOBAL_EN);
	case POWER_GOOD:
		return !(status & ALED1262_STATUS_DIAG_EN);
	default:
		if (attr == hwmon_temp_max_alarm)
			return status & ALED1262_STATUS_T_ALERT;
		return status & ALED1262_STATUS_T_FAIL;
	}
}

static int aled1262_hwmon_read(struct ledchain_node *node, unsigned int sensor, u32 attr,
			       long *value)
{
	struct aled1262 *chip = node->chain->priv;
	struct aled1262_state state;
	bool alarm;
	int err;

	if (sensor == JUNCTION && (attr == hwmon_temp_max || attr == hwmon_temp_crit)) {
		*value = attr == hwmon_temp_max ? ALERT_MILLICELSIUS : SHUTDOWN_MILLICELSIUS;
		return 0;
	}
	err = aled1262_inspect_for_user(chip, &state);
	if (err)
		return err;
	alarm = aled1262_is_alarm(state.status, sensor, attr);
	/* The chip does not tell a low VDDA from the gap between two pulses. */
	if (alarm && sensor == VDDA && chip->external_dimming)
		return -ENODATA;
	*value = alarm ? 1 : 0;
	return 0;
}

static const struct ledchain_hwmon aled1262_hwmon = {
	.sensors = aled1262_sensors,
	.num_sensors = ARRAY_SIZE(aled1262_sensors),
	.read = aled1262_hwmon_read,
};

int aled1262_hwmon_register(struct aled1262 *chip)
{
	return devm_ledchain_hwmon_register(chip->chain, &aled1262_hwmon);
}
