// SPDX-License-Identifier: GPL-2.0-only
/* What a user can read about a chip, beyond the class's own attributes. */
#include <linux/ctype.h>

#include <ledchain/sysfs.h>

#include "ind83080.h"

static ssize_t ind_show_identity(struct device *dev,
				 int (*format)(struct ind_chip *chip, char *buf), char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);
	int ret = ledchain_lock(chip->ind->chain);

	if (ret)
		return ret;
	if (chip->identified)
		ret = format(chip, buf);
	else
		ret = -ENODATA;
	ledchain_unlock(chip->ind->chain);
	return ret;
}

static int ind_format_name(struct ind_chip *chip, char *buf)
{
	return sysfs_emit(buf, "0x%08x\n", chip->name);
}

static ssize_t asic_name_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ind_show_identity(dev, ind_format_name, buf);
}
static DEVICE_ATTR_RO(asic_name);

static int ind_format_revision(struct ind_chip *chip, char *buf)
{
	u8 first = chip->revision >> 8, second = chip->revision;

	if (isascii(first | second) && isalnum(first) && isalnum(second))
		return sysfs_emit(buf, "%c%c\n", first, second);
	return sysfs_emit(buf, "0x%04x\n", chip->revision);
}

static ssize_t revision_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ind_show_identity(dev, ind_format_revision, buf);
}
static DEVICE_ATTR_RO(revision);

static ssize_t ind_show_blocks(struct ind_chip *chip, const u8 *mask, char *buf)
{
	int err = ledchain_lock(chip->ind->chain);
	u8 blocks;

	if (err)
		return err;
	err = ind_check_for_user(chip);
	blocks = *mask;
	ledchain_unlock(chip->ind->chain);
	if (err)
		return err;
	return ledchain_emit_set(buf, blocks);
}

static ssize_t overtemp_blocks_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);

	return ind_show_blocks(chip, &chip->hot_blocks, buf);
}
static DEVICE_ATTR_RO(overtemp_blocks);

static ssize_t failed_charge_pumps_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);

	return ind_show_blocks(chip, &chip->failed_pumps, buf);
}
static DEVICE_ATTR_RO(failed_charge_pumps);

static struct attribute *status_attrs[] = {
	&dev_attr_asic_name.attr,
	&dev_attr_revision.attr,
	&dev_attr_overtemp_blocks.attr,
	&dev_attr_failed_charge_pumps.attr,
	NULL
};

const struct attribute_group ind_status_group = {
	.attrs = status_attrs,
};

static ssize_t ind_counter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n",
			  READ_ONCE(ind_chip_of_dev(dev)->counters[ledchain_attr_index(attr)]));
}

#define COUNTER(name, counter)	LEDCHAIN_ATTR(name, 0444, ind_counter_show, NULL, counter)

COUNTER(stop_bit, IND_COUNT_STOP_BIT);
COUNTER(crc, IND_COUNT_CRC);
COUNTER(timeout, IND_COUNT_TIMEOUT);
COUNTER(parity, IND_COUNT_PARITY);
COUNTER(start_bit, IND_COUNT_START_BIT);
COUNTER(framing, IND_COUNT_FRAMING);
COUNTER(ecc_corrected, IND_COUNT_ECC_CORRECTED);
COUNTER(ecc_uncorrected, IND_COUNT_ECC_UNCORRECTED);

static struct attribute *errors_attrs[] = {
	&ledchain_attr_stop_bit.attr.attr,
	&ledchain_attr_crc.attr.attr,
	&ledchain_attr_timeout.attr.attr,
	&ledchain_attr_parity.attr.attr,
	&ledchain_attr_start_bit.attr.attr,
	&ledchain_attr_framing.attr.attr,
	&ledchain_attr_ecc_corrected.attr.attr,
	&ledchain_attr_ecc_uncorrected.attr.attr,
	NULL
};

const struct attribute_group ind_errors_group = {
	.name = "errors",
	.attrs = errors_attrs,
};
