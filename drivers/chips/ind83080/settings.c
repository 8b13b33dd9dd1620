// SPDX-License-Identifier: GPL-2.0-only
/* The chips' settings: their values, their properties, and the register fields that hold them. */
#include <linux/math.h>

#include "ind83080.h"

#define PWM_CLOCK_MHZ		10
#define SHORTEST_WATCHDOG_US	8192
/* Feeding this often within one timeout leaves three quarters of it for a host that is late. */
#define FEEDS_PER_TIMEOUT	4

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
		"pwm-frequency-hz", frequencies_hz, ARRAY_SIZE(frequencies_hz), 4, IND_FIELD_PWM
	},
	[IND_SET_PHASE] = {
		"indie,phase-shift-clocks", phase_shifts, ARRAY_SIZE(phase_shifts), 2,
		IND_FIELD_PWM
	},
	[IND_SET_DEGLITCH] = {
		"indie,short-deglitch-us", deglitch_times_us, ARRAY_SIZE(deglitch_times_us), 2,
		IND_FIELD_DEGLITCH
	},
	[IND_SET_WATCHDOG] = {
		"indie,watchdog-timeout-ms", watchdog_times_ms, ARRAY_SIZE(watchdog_times_ms), 7,
		IND_FIELD_WATCHDOG
	},
};

const struct ind_field ind_enable_field = {
	.reg = IND_ENABLE,
	.mask = IND_ENABLE_CHANNELS | IND_ENABLE_FORCE_INACTIVE,
	.value = IND_ENABLE_CHANNELS,
};

struct ind_field ind_mode_field(bool smart)
{
	u32 mode = smart ? IND_MODE_SMART : IND_MODE_DIRECT;

	return (struct ind_field) {
		.reg = IND_CONFIG,
		.mask = IND_CONFIG_MODE | IND_CONFIG_SENSORS,
		.value = FIELD_PREP(IND_CONFIG_MODE, mode) | IND_CONFIG_SENSORS,
	};
}

unsigned int ind_pwm_period_us(const struct ind *ind)
{
	return DIV_ROUND_UP((ind->settings[IND_SET_FREQUENCY] + 1) * (IND_FULL_WIDTH + 1),
			    PWM_CLOCK_MHZ);
}

unsigned int ind_watchdog_us(const struct ind *ind)
{
	return SHORTEST_WATCHDOG_US << ind->settings[IND_SET_WATCHDOG];
}

/* The fields that are the same in every chip. The index is below IND_NUM_COMMON_FIELDS. */
struct ind_field ind_common_field(const struct ind *ind, unsigned int index)
{
	const u8 *code = ind->settings;

	switch (index) {
	case IND_FIELD_PWM:
		return (struct ind_field) {
			IND_PWM, IND_PWM_PHASE | IND_PWM_FREQUENCY,
			FIELD_PREP(IND_PWM_PHASE, code[IND_SET_PHASE]) |
			FIELD_PREP(IND_PWM_FREQUENCY, code[IND_SET_FREQUENCY])
		};
	case IND_FIELD_WATCHDOG:
		return (struct ind_field) {
			IND_WDT, IND_WDT_TIMEOUT,
			FIELD_PREP(IND_WDT_TIMEOUT, code[IND_SET_WATCHDOG]), IND_WDT_UPDATE
		};
	case IND_FIELD_DEGLITCH:
		return (struct ind_field) {
			IND_LEDS, IND_LEDS_DEGLITCH,
			FIELD_PREP(IND_LEDS_DEGLITCH, code[IND_SET_DEGLITCH])
		};
	case IND_FIELD_SEQUENCE:
		return (struct ind_field) {
			IND_SAR_SEQUENCE, IND_SAR_SEQUENCE_FIELDS, IND_SAR_SEQUENCE_ALL
		};
	case IND_FIELD_ADC_FLAGS:
		return (struct ind_field) { IND_SAR_INT, IND_SAR_INT_ENABLES, IND_SAR_INT_ENABLES };
	default:
		/* Overtemperature is detected only while the ADC samples (datasheet 5.8.2). */
		return (struct ind_field) {
			IND_SAR, IND_SAR_SETTINGS, IND_SAR_ON | IND_SAR_AUTO_TRIGGER
		};
	}
}

/*
 * The whole of one chip's PWM register. Frames need manual update. Curves get automatic
 * update, because they may pass through the same latch and would then stand still.
 */
struct ind_field ind_pwm_field(const struct ind *ind, bool smart)
{
	struct ind_field field = ind_common_field(ind, IND_FIELD_PWM);

	field.mask |= IND_PWM_UPDATE_CODE;
	if (!smart)
		field.value |= FIELD_PREP(IND_PWM_UPDATE_CODE, IND_MANUAL_UPDATE);
	return field;
}

/* The common field that holds a setting. */
struct ind_field ind_setting_field(const struct ind *ind, enum ind_setting which)
{
	return ind_common_field(ind, settings[which].field);
}

/* The setting's present value, in the unit of its property. Needs no lock. */
u32 ind_setting_value(const struct ind *ind, enum ind_setting which)
{
	return settings[which].values[READ_ONCE(ind->settings[which])];
}

/* The code of the shortest timeout at which the longest ELINS frame fits between two feeds. */
u8 ind_shortest_watchdog(const struct ind *ind)
{
	u32 frame_ns = elins_write_time_ns(&ind->link, 0, ELINS_MAX_DATA);
	u8 code = 0;

	while ((SHORTEST_WATCHDOG_US << code) / FEEDS_PER_TIMEOUT < frame_ns / NSEC_PER_USEC)
		code++;
	return code;
}

void ind_set_feed_interval(struct ind *ind)
{
	elins_set_feed_interval(&ind->link, ind_watchdog_us(ind) / FEEDS_PER_TIMEOUT);
}

/* Raises the watchdog timeout if it is too short for the rate at which the chips were found. */
void ind_fit_settings_to_rate(struct ind *ind)
{
	u8 shortest = ind_shortest_watchdog(ind);

	if (ind->settings[IND_SET_WATCHDOG] >= shortest)
		return;
	dev_warn(ind->dev, "watchdog timeout raised to %u ms, the shortest at %u baud\n",
		 watchdog_times_ms[shortest], elins_bauds[ind->link.mode.rate]);
	ind->settings[IND_SET_WATCHDOG] = shortest;
	ind_set_feed_interval(ind);
}

int ind_read_settings(struct ind *ind)
{
	struct fwnode_handle *fwnode = dev_fwnode(ind->dev);
	unsigned int i, code, first;
	int err;

	for (i = 0; i < IND_NUM_SETTINGS; i++) {
		first = i == IND_SET_WATCHDOG ? ind_shortest_watchdog(ind) : 0;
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
	ind_set_feed_interval(ind);
	return 0;
}

/* Returns the code of the setting's nearest value, or -ERANGE outside its range. */
int ind_nearest_setting_code(enum ind_setting which, u32 value)
{
	const struct setting *setting = &settings[which];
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
