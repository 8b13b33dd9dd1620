// SPDX-License-Identifier: GPL-2.0-only
/* What all chips of a chain have in common: from the device tree and sysfs to register fields. */
#include <linux/math.h>

#include <ledchain/sysfs.h>

#include "ind83080.h"

#define PWM_CLOCK_MHZ		10
#define SHORTEST_WATCHDOG_US	8192
/* The line is fed this many times in a timeout, which leaves the rest for a late host. */
#define FEEDS_PER_TIMEOUT	4

enum { FIELD_PWM, FIELD_WATCHDOG, FIELD_DEGLITCH, FIELD_SEQUENCE, FIELD_OVERTEMP, FIELD_SAR };
static_assert(FIELD_SAR + 1 == IND_NUM_COMMON_FIELDS);

/* A setting's values are in the order of their codes. */
struct setting {
	const char *property;
	const u32 *values;
	u8 count;
	u8 reset_code;
	u8 field;
};

static const u32 frequencies_hz[] = {
	2441, 1221, 814, 610, 488, 407, 349, 305, 271, 244, 222, 203, 188, 174, 163, 153
};

static const u32 phase_shifts[] = { 64, 128, 256, 341 };
static const u32 deglitch_times_us[] = { 32, 64, 128, 256 };
static const u32 watchdog_times_ms[] = { 8, 16, 32, 65, 131, 262, 524, 1048 };

static const struct setting settings[IND_NUM_SETTINGS] = {
	[IND_SET_FREQUENCY] = {
		"pwm-frequency-hz", frequencies_hz, ARRAY_SIZE(frequencies_hz), 4, FIELD_PWM
	},
	[IND_SET_PHASE] = {
		"indie,phase-shift-clocks", phase_shifts, ARRAY_SIZE(phase_shifts), 2, FIELD_PWM
	},
	[IND_SET_DEGLITCH] = {
		"indie,short-deglitch-us", deglitch_times_us, ARRAY_SIZE(deglitch_times_us), 2,
		FIELD_DEGLITCH
	},
	[IND_SET_WATCHDOG] = {
		"indie,watchdog-timeout-ms", watchdog_times_ms, ARRAY_SIZE(watchdog_times_ms), 7,
		FIELD_WATCHDOG
	},
};

unsigned int ind_pwm_period_us(const struct ind *ind)
{
	return DIV_ROUND_UP((ind->settings[IND_SET_FREQUENCY] + 1) * (IND_FULL_WIDTH + 1),
			    PWM_CLOCK_MHZ);
}

unsigned int ind_watchdog_us(const struct ind *ind)
{
	return SHORTEST_WATCHDOG_US << ind->settings[IND_SET_WATCHDOG];
}

struct ind_field ind_common_field(const struct ind *ind, unsigned int index)
{
	const u8 *code = ind->settings;

	switch (index) {
	case FIELD_PWM:
		return (struct ind_field) {
			IND_PWM, IND_PWM_PHASE | IND_PWM_FREQUENCY | IND_PWM_UPDATE_CODE,
			FIELD_PREP(IND_PWM_PHASE, code[IND_SET_PHASE]) |
			FIELD_PREP(IND_PWM_FREQUENCY, code[IND_SET_FREQUENCY]) |
			FIELD_PREP(IND_PWM_UPDATE_CODE, IND_MANUAL_UPDATE)
		};
	case FIELD_WATCHDOG:
		return (struct ind_field) {
			IND_WDT, IND_WDT_TIMEOUT,
			FIELD_PREP(IND_WDT_TIMEOUT, code[IND_SET_WATCHDOG]), IND_WDT_UPDATE
		};
	case FIELD_DEGLITCH:
		return (struct ind_field) {
			IND_LEDS, IND_LEDS_DEGLITCH,
			FIELD_PREP(IND_LEDS_DEGLITCH, code[IND_SET_DEGLITCH])
		};
	case FIELD_SEQUENCE:
		return (struct ind_field) {
			IND_SAR_SEQUENCE, IND_SAR_SEQUENCE_FIELDS, IND_SAR_SEQUENCE_ALL
		};
	case FIELD_OVERTEMP:
		return (struct ind_field) {
			IND_SAR_INT, IND_SAR_INT_OVERTEMP_ENABLE, IND_SAR_INT_OVERTEMP_ENABLE
		};
	default:
		/* Overtemperature is detected only while the ADC samples (datasheet 5.8.2). */
		return (struct ind_field) {
			IND_SAR, IND_SAR_SETTINGS, IND_SAR_ON | IND_SAR_AUTO_TRIGGER
		};
	}
}

/* The longest frame must fit between two feeds. */
static u8 shortest_watchdog(const struct ind *ind)
{
	u32 frame_ns = elins_write_time_ns(&ind->link, 0, ELINS_MAX_DATA);
	u8 code = 0;

	while ((SHORTEST_WATCHDOG_US << code) / FEEDS_PER_TIMEOUT < frame_ns / NSEC_PER_USEC)
		code++;
	return code;
}

static void set_feed_interval(struct ind *ind)
{
	elins_set_feed_interval(&ind->link, ind_watchdog_us(ind) / FEEDS_PER_TIMEOUT);
}

/* The chips' own rate may turn out to be too slow for the timeout in the device tree. */
void ind_fit_settings_to_rate(struct ind *ind)
{
	u8 shortest = shortest_watchdog(ind);

	if (ind->settings[IND_SET_WATCHDOG] >= shortest)
		return;
	dev_warn(ind->dev, "watchdog timeout raised to %u ms, the shortest at %u baud\n",
		 watchdog_times_ms[shortest], elins_bauds[ind->link.mode.rate]);
	ind->settings[IND_SET_WATCHDOG] = shortest;
	set_feed_interval(ind);
}

int ind_read_settings(struct ind *ind)
{
	struct fwnode_handle *fwnode = dev_fwnode(ind->dev);
	unsigned int i, code, first;
	int err;

	for (i = 0; i < IND_NUM_SETTINGS; i++) {
		first = i == IND_SET_WATCHDOG ? shortest_watchdog(ind) : 0;
		code = settings[i].reset_code - first;
		err = ledchain_read_u32_choice(ind->dev, fwnode, settings[i].property,
					       settings[i].values + first,
					       settings[i].count - first, &code);
		if (err)
			return err;
		ind->settings[i] = first + code;
	}
	ind->frequency_chosen = fwnode_property_present(fwnode,
							settings[IND_SET_FREQUENCY].property);
	set_feed_interval(ind);
	return 0;
}

static int nearest_code(const struct setting *setting, u32 value)
{
	u32 first = setting->values[0], last = setting->values[setting->count - 1];
	unsigned int code, best = 0;

	if (value < min(first, last) || value > max(first, last))
		return -ERANGE;
	for (code = 1; code < setting->count; code++)
		if (abs((int)(setting->values[code] - value)) <
		    abs((int)(setting->values[best] - value)))
			best = code;
	return best;
}

static int send_setting(struct ind *ind, enum ind_setting which)
{
	int err;

	/* The next set-up sends it. */
	if (!ind->line_found || ind->watchdog.released)
		return 0;
	err = ind_write_field(ind, ELINS_BROADCAST, ind_common_field(ind, settings[which].field));
	if (!err && which == IND_SET_PHASE && !ind->torn)
		err = ind_latch(ind);
	return err;
}

static int change_setting(struct ind *ind, enum ind_setting which, u8 code)
{
	u8 old = ind->settings[which];
	int err;

	if (which == IND_SET_WATCHDOG && code < shortest_watchdog(ind))
		return -ERANGE;
	WRITE_ONCE(ind->settings[which], code);
	err = ledchain_bus_error(ind->chain, send_setting(ind, which));
	if (err) {
		WRITE_ONCE(ind->settings[which], old);
		ind_suspect_all(ind);
		return err;
	}

	ind->frequency_chosen |= which == IND_SET_FREQUENCY;
	if (which == IND_SET_WATCHDOG) {
		set_feed_interval(ind);
		if (ind->watchdog.feeding)
			ind_start_feeding(ind);
	}
	return 0;
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum ind_setting which = ledchain_attr_index(attr);

	return sysfs_emit(buf, "%u\n",
			  settings[which].values[READ_ONCE(dev_to_ind(dev)->settings[which])]);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	enum ind_setting which = ledchain_attr_index(attr);
	struct ind *ind = dev_to_ind(dev);
	int code, err;
	u32 value;

	code = kstrtou32(buf, 10, &value) ?: nearest_code(&settings[which], value);
	if (code < 0)
		return code;
	err = ledchain_lock(ind->chain);
	if (err)
		return err;
	err = change_setting(ind, which, code);
	ledchain_unlock(ind->chain);
	return err ?: count;
}

#define SETTING(name, which)	LEDCHAIN_ATTR(name, 0644, setting_show, setting_store, which)

SETTING(pwm_frequency_hz, IND_SET_FREQUENCY);
SETTING(phase_shift_clocks, IND_SET_PHASE);
SETTING(short_deglitch_us, IND_SET_DEGLITCH);
SETTING(watchdog_timeout_ms, IND_SET_WATCHDOG);

static ssize_t baud_rate_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind *ind = dev_to_ind(dev);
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
