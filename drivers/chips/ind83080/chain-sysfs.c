// SPDX-License-Identifier: GPL-2.0-only
/* The chain's attributes for the settings that all its chips share. */
#include <ledchain/sysfs.h>

#include "ind83080.h"

static int ind_send_setting(struct ind *ind, enum ind_setting which)
{
	int err;

	/* The chips cannot be written to now. The next set-up sends the setting. */
	if (!ind->line_found || ind->watchdog.released)
		return 0;
	err = ind_write_field(ind, ELINS_BROADCAST, ind_setting_field(ind, which));
	if (err)
		return err;
	/* Like the widths, a new phase shift takes effect only at a latch. */
	if (which == IND_SET_PHASE && !ind->torn)
		return ind_latch(ind);
	return 0;
}

static int ind_change_setting(struct ind *ind, enum ind_setting which, u8 code)
{
	u8 old = ind->settings[which];
	int err;

	if (which == IND_SET_WATCHDOG && code < ind_shortest_watchdog(ind))
		return -ERANGE;
	WRITE_ONCE(ind->settings[which], code);
	err = ledchain_bus_error(ind->chain, ind_send_setting(ind, which));
	if (err) {
		WRITE_ONCE(ind->settings[which], old);
		ind_mark_all_stale(ind);
		return err;
	}

	if (which == IND_SET_FREQUENCY)
		ind->frequency_chosen = true;
	if (which == IND_SET_WATCHDOG) {
		ind_set_feed_interval(ind);
		if (ind->watchdog.feeding)
			ind_start_feeding(ind);
	}
	return 0;
}

static ssize_t ind_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum ind_setting which = ledchain_attr_index(attr);

	return sysfs_emit(buf, "%u\n", ind_setting_value(ind_of_dev(dev), which));
}

static ssize_t ind_setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
				 size_t count)
{
	enum ind_setting which = ledchain_attr_index(attr);
	struct ind *ind = ind_of_dev(dev);
	int code, err;
	u32 value;

	err = kstrtou32(buf, 10, &value);
	if (err)
		return err;
	code = ind_nearest_setting_code(which, value);
	if (code < 0)
		return code;
	err = ledchain_lock(ind->chain);
	if (err)
		return err;
	err = ind_change_setting(ind, which, code);
	ledchain_unlock(ind->chain);
	if (err)
		return err;
	return count;
}

#define SETTING(name, which) \
	LEDCHAIN_ATTR(name, 0644, ind_setting_show, ind_setting_store, which)

SETTING(pwm_frequency_hz, IND_SET_FREQUENCY);
SETTING(phase_shift_clocks, IND_SET_PHASE);
SETTING(short_deglitch_us, IND_SET_DEGLITCH);
SETTING(watchdog_timeout_ms, IND_SET_WATCHDOG);

static ssize_t baud_rate_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind *ind = ind_of_dev(dev);
	int ret = ledchain_lock(ind->chain);

	if (ret)
		return ret;
	if (ind->line_found)
		ret = sysfs_emit(buf, "%u\n", elins_bauds[ind->link.mode.rate]);
	else
		ret = -ENODATA;
	ledchain_unlock(ind->chain);
	return ret;
}
static DEVICE_ATTR_RO(baud_rate);

static struct attribute *settings_attrs[] = {
	&ledchain_attr_pwm_frequency_hz.attr.attr,
	&ledchain_attr_phase_shift_clocks.attr.attr,
	&ledchain_attr_short_deglitch_us.attr.attr,
	&ledchain_attr_watchdog_timeout_ms.attr.attr,
	&dev_attr_baud_rate.attr,
	NULL
};

const struct attribute_group ind_settings_group = {
	.attrs = settings_attrs,
};
