// SPDX-License-Identifier: GPL-2.0-only
/* See Documentation/ABI/testing/sysfs-class-ledchain-aled1262. */
#include <linux/bitfield.h>
#include <linux/kstrtox.h>
#include <linux/string.h>

#include <ledchain/sysfs.h>

#include "aled1262.h"

const char *const aled1262_framings[] = {
	[ALED1262_PLAIN] = "plain",
	[ALED1262_HAMMING] = "hamming",
};

const char *const aled1262_responses[] = {
	[ALED1262_RECOVERY] = "recovery",
	[ALED1262_OUTAGE] = "outage",
};

const u32 aled1262_pwm_frequencies_hz[] = {
	[ALED1262_FULL_RATE] = 220,
	[ALED1262_HALF_RATE] = 110,
};

static const char *const modes[] = { "standalone", "bus-driven" };
static const char *const flag_states[] = { "undriven", "driven" };

/* The order of a mode attribute's words. */
enum { WORD_CLEAR, WORD_SET, NUM_WORDS };

/* An attribute for one bit of BDM_conf_1. */
struct mode_attribute {
	struct device_attribute attr;
	const char *const *words;
	u8 bit;
};

static struct aled1262 *aled1262_from_chain(struct device *dev)
{
	return to_ledchain(dev)->priv;
}

static struct aled1262 *aled1262_from_node(struct device *dev)
{
	return to_ledchain_node(dev)->chain->priv;
}

static ssize_t mode_bit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mode_attribute *mode = container_of(attr, struct mode_attribute, attr);
	bool set = READ_ONCE(aled1262_from_chain(dev)->setup.mode) & mode->bit;

	return sysfs_emit(buf, "%s\n", mode->words[set ? WORD_SET : WORD_CLEAR]);
}

static ssize_t mode_bit_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct mode_attribute *mode = container_of(attr, struct mode_attribute, attr);
	int word = __sysfs_match_string(mode->words, NUM_WORDS, buf);
	struct aled1262 *chip = aled1262_from_chain(dev);
	u8 bits;
	int err;

	if (word < 0)
		return word;
	err = ledchain_lock(chip->chain);
	if (err)
		return err;
	bits = chip->setup.mode & ~mode->bit;
	if (word == WORD_SET)
		bits |= mode->bit;
	err = aled1262_configure(chip, bits, chip->setup.prescaler);
	ledchain_unlock(chip->chain);
	if (err)
		return err;
	return count;
}

#define MODE_ATTR(name, mode_bit, mode_words)					\
	struct mode_attribute mode_attr_##name = {				\
		.attr = __ATTR(name, 0644, mode_bit_show, mode_bit_store),	\
		.words = mode_words,						\
		.bit = mode_bit,						\
	}

static MODE_ATTR(mode, ALED1262_CONF_BUS_DRIVEN, modes);
static MODE_ATTR(fault_response, ALED1262_CONF_OUTAGE, aled1262_responses);
static MODE_ATTR(fault_pin, ALED1262_CONF_DRIVE_FLAG, flag_states);

static ssize_t pwm_frequency_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum aled1262_pwm_rate rate = ALED1262_FULL_RATE;

	if (READ_ONCE(aled1262_from_chain(dev)->setup.prescaler))
		rate = ALED1262_HALF_RATE;
	return sysfs_emit(buf, "%u\n", aled1262_pwm_frequencies_hz[rate]);
}

static ssize_t pwm_frequency_hz_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct aled1262 *chip = aled1262_from_chain(dev);
	u8 prescaler;
	u32 hz;
	int err;

	err = kstrtou32(buf, 10, &hz);
	if (err)
		return err;
	if (hz == aled1262_pwm_frequencies_hz[ALED1262_FULL_RATE])
		prescaler = 0;
	else if (hz == aled1262_pwm_frequencies_hz[ALED1262_HALF_RATE])
		prescaler = ALED1262_PRESCALER;
	else
		return -EINVAL;

	err = ledchain_lock(chip->chain);
	if (err)
		return err;
	err = aled1262_configure(chip, chip->setup.mode, prescaler);
	ledchain_unlock(chip->chain);
	if (err)
		return err;
	return count;
}
static DEVICE_ATTR_RW(pwm_frequency_hz);

static ssize_t standalone_on_exit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(aled1262_from_chain(dev)->standalone_on_exit));
}

static ssize_t standalone_on_exit_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	bool standalone;
	int err = kstrtobool(buf, &standalone);

	if (err)
		return err;
	if (standalone && device_property_present(dev->parent, "retain-state-shutdown"))
		return -EINVAL;
	WRITE_ONCE(aled1262_from_chain(dev)->standalone_on_exit, standalone);
	return count;
}
static DEVICE_ATTR_RW(standalone_on_exit);

static ssize_t aled1262_store_line(struct device *dev, struct aled1262_line *line, bool active,
				   size_t count)
{
	struct ledchain *chain = to_ledchain(dev);
	int err = ledchain_lock(chain);

	if (err)
		return err;
	aled1262_set_line(line, active);
	ledchain_unlock(chain);
	return count;
}

static ssize_t standalone_pattern_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool second = READ_ONCE(aled1262_from_chain(dev)->otp_select.active);

	return sysfs_emit(buf, "%u\n", second ? 2 : 1);
}

static ssize_t standalone_pattern_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	u32 pattern;
	int err = kstrtou32(buf, 10, &pattern);

	if (err)
		return err;
	if (pattern != 1 && pattern != 2)
		return -EINVAL;
	return aled1262_store_line(dev, &aled1262_from_chain(dev)->otp_select, pattern == 2, count);
}
static DEVICE_ATTR_RW(standalone_pattern);

static ssize_t raise_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(aled1262_from_chain(dev)->raise_fault.active));
}

static ssize_t raise_fault_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	bool raise;
	int err = kstrtobool(buf, &raise);

	if (err)
		return err;
	return aled1262_store_line(dev, &aled1262_from_chain(dev)->raise_fault, raise, count);
}
static DEVICE_ATTR_RW(raise_fault);

static struct attribute *chain_attrs[] = {
	&mode_attr_mode.attr.attr,
	&mode_attr_fault_response.attr.attr,
	&mode_attr_fault_pin.attr.attr,
	&dev_attr_pwm_frequency_hz.attr,
	&dev_attr_standalone_on_exit.attr,
	&dev_attr_standalone_pattern.attr,
	&dev_attr_raise_fault.attr,
	NULL
};

static umode_t aled1262_chain_attr_is_visible(struct kobject *kobj, struct attribute *attr,
					      int index)
{
	struct aled1262 *chip = aled1262_from_chain(kobj_to_dev(kobj));

	if (attr == &dev_attr_standalone_pattern.attr && !chip->otp_select.gpio)
		return 0;
	if (attr == &dev_attr_raise_fault.attr && !chip->raise_fault.gpio)
		return 0;
	return attr->mode;
}

static const struct attribute_group chain_group = {
	.attrs = chain_attrs,
	.is_visible = aled1262_chain_attr_is_visible,
};

const struct attribute_group *aled1262_chain_groups[] = { &chain_group, NULL };

static ssize_t framing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum aled1262_framing framing = ALED1262_PLAIN;
	struct aled1262 *chip = aled1262_from_node(dev);

	if (!READ_ONCE(chip->memory.known))
		return -ENODATA;
	if (READ_ONCE(chip->link.hamming))
		framing = ALED1262_HAMMING;
	return sysfs_emit(buf, "%s\n", aled1262_framings[framing]);
}
static DEVICE_ATTR_RO(framing);

static ssize_t revision_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct aled1262_memory *memory = &aled1262_from_node(dev)->memory;
	u8 version = READ_ONCE(memory->last_read.version);

	if (!READ_ONCE(memory->known))
		return -ENODATA;
	return sysfs_emit(buf, "%lu\n", FIELD_GET(ALED1262_VERSION_REVISION, version));
}
static DEVICE_ATTR_RO(revision);

static ssize_t current_microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u32 current_ua = aled1262_from_node(dev)->current_ua;

	if (!current_ua)
		return -ENODATA;
	return sysfs_emit(buf, "%u\n", current_ua);
}
static DEVICE_ATTR_RO(current_microamp);

static ssize_t unmonitored_outputs_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct aled1262 *chip = aled1262_from_node(dev);
	struct aled1262_state state;
	u16 outputs = 0;
	int err = ledchain_lock(chip->chain);

	if (err)
		return err;
	err = aled1262_inspect_for_user(chip, &state);
	if (!err)
		outputs = aled1262_unmonitored_outputs(chip, &state);
	ledchain_unlock(chip->chain);
	if (err)
		return err;
	return ledchain_emit_set(buf, outputs);
}
static DEVICE_ATTR_RO(unmonitored_outputs);

static struct attribute *node_attrs[] = {
	&dev_attr_framing.attr,
	&dev_attr_revision.attr,
	&dev_attr_current_microamp.attr,
	&dev_attr_unmonitored_outputs.attr,
	NULL
};

static const struct attribute_group node_group = {
	.attrs = node_attrs,
};

const struct attribute_group *aled1262_node_groups[] = { &node_group, NULL };
