// SPDX-License-Identifier: GPL-2.0-only
/*
 * Smart mode (datasheet 5.13): the chip plays one of the eight curves in its MTP.
 *
 * It has attributes of its own because it fits neither hw_pattern nor an LED trigger:
 * the host cannot give the chip a pattern, and the mode applies to all twelve outputs.
 */
#include <linux/bitmap.h>

#include <ledchain/sysfs.h>

#include "ind83080.h"

#define MAX_COUNT		255U
#define MAX_WAIT_MS		(MAX_COUNT * 64)
#define COEFFICIENTS		4
#define COEFFICIENT_SIGN_BIT	12

#define TIMING_FIELDS	(IND_SMART0_STEP_PERIOD | IND_SMART0_DECIMATION | IND_SMART0_DELAY_UNIT | \
			 IND_SMART0_HOLD_UNIT)

static const u8 units_ms[] = { 1, 2, 4, 6, 10, 16, 32, 64 };

enum { PLAY_NOW, PLAY_NEXT };

static const char *const modes[] = { [IND_MODE_DIRECT] = "direct", [IND_MODE_SMART] = "smart" };
static const char *const moments[] = { [PLAY_NOW] = "now", [PLAY_NEXT] = "next" };

static const struct {
	u16 min;
	u16 max;
	u16 initial;
} parameters[IND_NUM_PLAY_PARAMETERS] = {
	[IND_PLAY_CURVE] = { 0, 7, 0 },
	[IND_PLAY_START] = { 0, 255, 0 },
	[IND_PLAY_STOP] = { 0, 255, 255 },
	[IND_PLAY_STEP_MS] = { 1, 64, 1 },
	[IND_PLAY_DECIMATION] = { 0, 15, 0 },
	[IND_PLAY_DELAY_MS] = { 0, MAX_WAIT_MS, 0 },
	[IND_PLAY_HOLD_MS] = { 0, MAX_WAIT_MS, 0 },
};

struct wait {
	u8 unit;
	u8 count;
	int ms;
};

void ind_smart_init(struct ind_chip *chip)
{
	unsigned int i;

	for (i = 0; i < IND_NUM_PLAY_PARAMETERS; i++)
		chip->play[i] = parameters[i].initial;
	chip->play_outputs = chip->node->used_outputs;
}

static struct wait ind_nearest_wait(int ms)
{
	struct wait wait, best = { };

	for (wait.unit = 0; wait.unit < ARRAY_SIZE(units_ms); wait.unit++) {
		wait.count = min_t(u32, DIV_ROUND_CLOSEST(ms, units_ms[wait.unit]), MAX_COUNT);
		wait.ms = wait.count * units_ms[wait.unit];
		if (abs(wait.ms - ms) < abs(best.ms - ms))
			best = wait;
	}
	return best;
}

static int ind_play_channel(struct ind_chip *chip, unsigned int channel, u32 trigger)
{
	const u16 *play = chip->play;
	struct wait delay = ind_nearest_wait(play[IND_PLAY_DELAY_MS]);
	struct wait hold = ind_nearest_wait(play[IND_PLAY_HOLD_MS]);
	int err;

	err = ind_write(chip, IND_SMART1(channel), U32_MAX,
			FIELD_PREP(IND_SMART1_START, play[IND_PLAY_START]) |
			FIELD_PREP(IND_SMART1_STOP, play[IND_PLAY_STOP]) |
			FIELD_PREP(IND_SMART1_DELAY, delay.count) |
			FIELD_PREP(IND_SMART1_HOLD, hold.count));
	if (err)
		return err;
	err = ind_write(chip, IND_SMART0(channel), TIMING_FIELDS,
			FIELD_PREP(IND_SMART0_STEP_PERIOD, play[IND_PLAY_STEP_MS] - 1) |
			FIELD_PREP(IND_SMART0_DECIMATION, play[IND_PLAY_DECIMATION]) |
			FIELD_PREP(IND_SMART0_DELAY_UNIT, delay.unit) |
			FIELD_PREP(IND_SMART0_HOLD_UNIT, hold.unit));
	if (err)
		return err;
	/* The trigger goes in a write of its own, as it may act before later bytes are stored. */
	return ind_write(chip, IND_SMART0(channel), IND_SMART0_CURVE,
			 FIELD_PREP(IND_SMART0_CURVE, play[IND_PLAY_CURVE]) | trigger);
}

static bool ind_channel_drives(const struct ind_chip *chip, unsigned int channel, u16 outputs)
{
	return chip->source[channel] != IND_NO_OUTPUT && outputs & BIT(chip->source[channel]);
}

static int ind_set_mode(struct ind_chip *chip, int mode)
{
	bool smart = mode == IND_MODE_SMART;
	int err = ind_write_mode(chip, smart);

	if (err)
		ind_mark_stale(chip);
	else
		WRITE_ONCE(chip->smart, smart);
	return err;
}

static int ind_play(struct ind_chip *chip, int moment)
{
	unsigned int channel;
	u32 busy, trigger;
	int err;

	err = ind_set_mode(chip, IND_MODE_SMART);
	if (err)
		return err;
	err = ind_read(chip, IND_SMART_BUSY, IND_SMART_BUSY_CHANNELS, &busy);
	if (err)
		return err;

	for (channel = 0; channel < IND_OUTPUTS; channel++) {
		if (!ind_channel_drives(chip, channel, chip->play_outputs))
			continue;
		/* A busy channel gets PLAY too, in case its curve has ended since the read. */
		trigger = IND_SMART0_PLAY;
		if (busy & BIT(channel))
			trigger |= moment == PLAY_NEXT ? IND_SMART0_NEXT : IND_SMART0_NOW;
		err = ind_play_channel(chip, channel, trigger);
		if (err)
			return err;
	}
	return 0;
}

static int ind_run_action(struct ind_chip *chip, int (*action)(struct ind_chip *chip, int choice),
			  int choice)
{
	int err;

	if (chip->ind->watchdog.released || chip->standalone || chip->in_safe_mode)
		return -EBUSY;
	/* Like a frame, an action shows that the user's program is alive, and delays limp-home. */
	ind_user_update(chip->ind->chain);
	err = ind_begin_user_access(chip);
	if (err)
		return err;
	return ind_end_user_access(chip, action(chip, choice));
}

/* "choice" is the result of sysfs_match_string(): the index of the user's word, or an error. */
static ssize_t ind_store_action(struct device *dev,
				int (*action)(struct ind_chip *chip, int choice), int choice,
				size_t count)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);
	int err;

	if (choice < 0)
		return choice;
	err = ledchain_lock(chip->ind->chain);
	if (err)
		return err;
	err = ind_run_action(chip, action, choice);
	ledchain_unlock(chip->ind->chain);
	if (err)
		return err;
	return count;
}

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);

	if (READ_ONCE(chip->standalone))
		return sysfs_emit(buf, "standalone\n");
	if (READ_ONCE(chip->smart))
		return sysfs_emit(buf, "%s\n", modes[IND_MODE_SMART]);
	return sysfs_emit(buf, "%s\n", modes[IND_MODE_DIRECT]);
}

static ssize_t mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	return ind_store_action(dev, ind_set_mode, sysfs_match_string(modes, buf), count);
}
static DEVICE_ATTR_RW(mode);

static struct attribute *mode_attrs[] = {
	&dev_attr_mode.attr,
	NULL
};

const struct attribute_group ind_mode_group = {
	.attrs = mode_attrs,
};

static ssize_t play_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	return ind_store_action(dev, ind_play, sysfs_match_string(moments, buf), count);
}
static DEVICE_ATTR_WO(play);

static ssize_t ind_store_parameter(struct ind_chip *chip, u16 *parameter, u16 value, size_t count)
{
	int err = ledchain_lock(chip->ind->chain);

	if (err)
		return err;
	WRITE_ONCE(*parameter, value);
	ledchain_unlock(chip->ind->chain);
	return count;
}

static ssize_t ind_parameter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n",
			  READ_ONCE(ind_chip_of_dev(dev)->play[ledchain_attr_index(attr)]));
}

static ssize_t ind_parameter_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	unsigned int value, which = ledchain_attr_index(attr);
	struct ind_chip *chip = ind_chip_of_dev(dev);
	int err = kstrtouint(buf, 10, &value);

	if (err)
		return err;
	if (value < parameters[which].min || value > parameters[which].max)
		return -ERANGE;
	if (which == IND_PLAY_DELAY_MS || which == IND_PLAY_HOLD_MS)
		value = ind_nearest_wait(value).ms;
	return ind_store_parameter(chip, &chip->play[which], value, count);
}

#define PARAMETER(name, which) \
	LEDCHAIN_ATTR(name, 0644, ind_parameter_show, ind_parameter_store, which)

PARAMETER(curve, IND_PLAY_CURVE);
PARAMETER(start_step, IND_PLAY_START);
PARAMETER(stop_step, IND_PLAY_STOP);
PARAMETER(step_ms, IND_PLAY_STEP_MS);
PARAMETER(decimation, IND_PLAY_DECIMATION);
PARAMETER(delay_ms, IND_PLAY_DELAY_MS);
PARAMETER(hold_ms, IND_PLAY_HOLD_MS);

static ssize_t outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ledchain_emit_set(buf, READ_ONCE(ind_chip_of_dev(dev)->play_outputs));
}

static ssize_t outputs_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);
	unsigned long outputs;
	int err = bitmap_parselist(buf, &outputs, IND_OUTPUTS);

	if (err)
		return err == -EOVERFLOW ? -ERANGE : err;
	if (!outputs || outputs & ~(unsigned long)chip->node->used_outputs)
		return -EINVAL;
	return ind_store_parameter(chip, &chip->play_outputs, outputs, count);
}
static DEVICE_ATTR_RW(outputs);

static int ind_read_busy_outputs(struct ind_chip *chip, unsigned long *outputs)
{
	unsigned int channel;
	u32 busy;
	int err;

	err = ind_begin_user_access(chip);
	if (err)
		return err;
	err = ind_read(chip, IND_SMART_BUSY, IND_SMART_BUSY_CHANNELS, &busy);
	err = ind_end_user_access(chip, err);
	if (err)
		return err;

	*outputs = 0;
	for (channel = 0; channel < IND_OUTPUTS; channel++)
		if (busy & BIT(channel) && ind_channel_drives(chip, channel, U16_MAX))
			*outputs |= BIT(chip->source[channel]);
	return 0;
}

static ssize_t busy_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);
	unsigned long outputs;
	int err;

	err = ledchain_lock(chip->ind->chain);
	if (err)
		return err;
	err = ind_read_busy_outputs(chip, &outputs);
	ledchain_unlock(chip->ind->chain);
	if (err)
		return err;
	return ledchain_emit_set(buf, outputs);
}
static DEVICE_ATTR_RO(busy_outputs);

/* k0 is an unsigned width. The other coefficients are signed. */
static int ind_coefficient(const __be16 *stored, unsigned int power)
{
	u16 bits = be16_to_cpu(stored[power]);

	return power ? sign_extend32(bits, COEFFICIENT_SIGN_BIT) : bits & IND_FULL_WIDTH;
}

static ssize_t coefficients_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);
	__be16 k[COEFFICIENTS];
	int err = ledchain_lock(chip->ind->chain);

	if (err)
		return err;
	err = ind_mtp_read_for_user(chip, IND_MTP_CURVE(chip->play[IND_PLAY_CURVE]), (u8 *)k,
				    sizeof(k));
	ledchain_unlock(chip->ind->chain);
	if (err)
		return err;
	return sysfs_emit(buf, "%d %d %d %d\n", ind_coefficient(k, 0), ind_coefficient(k, 1),
			  ind_coefficient(k, 2), ind_coefficient(k, 3));
}
static DEVICE_ATTR_RO(coefficients);

static struct attribute *smart_attrs[] = {
	&dev_attr_outputs.attr,
	&ledchain_attr_curve.attr.attr,
	&ledchain_attr_start_step.attr.attr,
	&ledchain_attr_stop_step.attr.attr,
	&ledchain_attr_step_ms.attr.attr,
	&ledchain_attr_decimation.attr.attr,
	&ledchain_attr_delay_ms.attr.attr,
	&ledchain_attr_hold_ms.attr.attr,
	&dev_attr_coefficients.attr,
	&dev_attr_play.attr,
	&dev_attr_busy_outputs.attr,
	NULL
};

const struct attribute_group ind_smart_group = {
	.name = "smart",
	.attrs = smart_attrs,
};
