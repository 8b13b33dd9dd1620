// SPDX-License-Identifier: GPL-2.0-only
/* Each node's temperature, and the limits at which it flags overtemperature. */
#include <ledchain/hwmon.h>

#include "osp.h"

static int osp_read_temperature(struct osp_node *n, long *value)
{
	u8 raw;
	int err;

	err = osp_read(n, OSP_READTEMP, &raw, 1);
	if (err)
		return err;
	/* The node has not measured yet. */
	if (!raw)
		return -ENODATA;
	*value = osp_millicelsius(n->part, raw);
	return 0;
}

static int osp_read_alarm(struct osp_node *n, long *value)
{
	int err;

	err = ledchain_check_node(n->node);
	if (err)
		return err;
	if (!osp_is_reachable(n))
		return -ENODATA;
	*value = n->node->faults & LEDCHAIN_FAULT_OVERTEMP ? 1 : 0;
	return 0;
}

/* @limit is OSP_OTTH_TRIP or OSP_OTTH_RELEASE. */
static int osp_read_limit(struct osp_node *n, unsigned int limit, long *value)
{
	u8 otth[OSP_OTTH_SIZE];
	int err;

	err = osp_read(n, OSP_READOTTH, otth, sizeof(otth));
	if (err)
		return err;
	*value = osp_millicelsius(n->part, otth[limit]);
	return 0;
}

static int osp_hwmon_read(struct ledchain_node *node, unsigned int sensor, u32 attr, long *value)
{
	struct osp_node *n = osp_node_of(node);
	int err;

	if (n->part == OSP_FOREIGN || !osp_is_reachable(n))
		return -ENODATA;

	switch (attr) {
	case hwmon_temp_input:
		err = osp_read_temperature(n, value);
		break;
	case hwmon_temp_crit_alarm:
		err = osp_read_alarm(n, value);
		break;
	case hwmon_temp_crit:
		err = osp_read_limit(n, OSP_OTTH_TRIP, value);
		break;
	default:
		err = osp_read_limit(n, OSP_OTTH_RELEASE, value);
	}
	return ledchain_user_result(node->chain, err);
}

/* As is usual in hwmon, writing the critical limit moves the release limit by as much. */
static int osp_hwmon_write(struct ledchain_node *node, unsigned int sensor, u32 attr, long value)
{
	struct osp_node *n = osp_node_of(node);
	u8 otth[OSP_OTTH_SIZE];
	int raw, err;

	if (n->part == OSP_FOREIGN)
		return -ENODATA;
	raw = osp_raw_temperature(n->part, clamp(value, -1000000L, 1000000L));
	if (raw < 0 || raw > (attr == hwmon_temp_crit ? OSP_OTTH_MAX_TRIP : OSP_OTTH_MAX_RELEASE))
		return -ERANGE;
	err = osp_read(n, OSP_READOTTH, otth, sizeof(otth));
	if (err)
		return ledchain_user_result(n->node->chain, err);

	if (attr == hwmon_temp_crit) {
		otth[OSP_OTTH_RELEASE] = clamp(otth[OSP_OTTH_RELEASE] + raw - otth[OSP_OTTH_TRIP],
					       0, min(raw, OSP_OTTH_MAX_RELEASE));
		otth[OSP_OTTH_TRIP] = raw;
	} else if (raw <= otth[OSP_OTTH_TRIP]) {
		otth[OSP_OTTH_RELEASE] = raw;
	} else {
		return -ERANGE;
	}

	err = osp_command(n, OSP_TELEGRAM(n->address, OSP_SETOTTH, otth[0], otth[1], otth[2]),
			  OSP_TRIES, NULL);
	if (err)
		return ledchain_user_result(n->node->chain, err);
	memcpy(n->thresholds, otth, sizeof(otth));
	n->has_thresholds = true;
	return 0;
}

static const struct ledchain_sensor osp_sensor = {
	.type = hwmon_temp,
	.attributes = HWMON_T_INPUT | HWMON_T_CRIT | HWMON_T_CRIT_HYST | HWMON_T_CRIT_ALARM,
	.writable = HWMON_T_CRIT | HWMON_T_CRIT_HYST,
};

static const struct ledchain_hwmon osp_hwmon = {
	.sensors = &osp_sensor,
	.num_sensors = 1,
	.read = osp_hwmon_read,
	.write = osp_hwmon_write,
};

int osp_hwmon_register(struct osp *osp)
{
	return devm_ledchain_hwmon_register(osp->chain, &osp_hwmon);
}
