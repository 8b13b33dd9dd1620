// SPDX-License-Identifier: GPL-2.0-only
/* What a user can read about a chip and the line, beyond the class's own attributes. */
#include <linux/ctype.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>

#include "ind83080.h"

/* Before traffic on a user's behalf, with the chain locked. */
int ind_may_ask(struct ind_chip *chip)
{
	if (chip->state == IND_MISSING)
		return -ENODATA;
	return ind_is_silent(chip->ind) ? -EBUSY : 0;
}

/* After it. Neither a silent chip nor a bad byte in its MTP is an error of the bus. */
int ind_user_result(struct ind_chip *chip, int err)
{
	ind_report(chip);
	if (err == -ENXIO)
		return -ENODATA;
	return err == -EBADMSG ? err : ledchain_bus_error(chip->ind->chain, err);
}

/* Brings a chip's faults up to date for a user. */
int ind_refresh(struct ind_chip *chip)
{
	return ind_may_ask(chip) ?: ind_user_result(chip, ind_check_node(chip->node)) ?:
	       chip->state == IND_MISSING ? -ENODATA : 0;
}

static ssize_t show_identity(struct device *dev, int (*format)(struct ind_chip *chip, char *buf),
			     char *buf)
{
	struct ind_chip *chip = dev_to_ind_chip(dev);
	int ret = ledchain_lock(chip->ind->chain);

	if (ret)
		return ret;
	ret = chip->identified ? format(chip, buf) : -ENODATA;
	ledchain_unlock(chip->ind->chain);
	return ret;
}

static int format_name(struct ind_chip *chip, char *buf)
{
	return sysfs_emit(buf, "0x%08x\n", chip->name);
}

static ssize_t asic_name_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_identity(dev, format_name, buf);
}
static DEVICE_ATTR_RO(asic_name);

static int format_revision(struct ind_chip *chip, char *buf)
{
	u8 first = chip->revision >> 8, second = chip->revision;

	if (isascii(first | second) && isalnum(first) && isalnum(second))
		return sysfs_emit(buf, "%c%c\n", first, second);
	return sysfs_emit(buf, "0x%04x\n", chip->revision);
}

static ssize_t revision_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_identity(dev, format_revision, buf);
}
static DEVICE_ATTR_RO(revision);

static ssize_t show_blocks(struct ind_chip *chip, const u8 *mask, char *buf)
{
	unsigned long blocks;
	int err = ledchain_lock(chip->ind->chain);

	if (err)
		return err;
	err = ind_refresh(chip);
	blocks = *mask;
	ledchain_unlock(chip->ind->chain);
	return err ?: sysfs_emit(buf, "%*pbl\n", IND_BLOCKS, &blocks);
}

static ssize_t overtemp_blocks_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ind_chip *chip = dev_to_ind_chip(dev);

	return show_blocks(chip, &chip->hot_blocks, buf);
}
static DEVICE_ATTR_RO(overtemp_blocks);

static ssize_t failed_charge_pumps_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct ind_chip *chip = dev_to_ind_chip(dev);

	return show_blocks(chip, &chip->failed_pumps, buf);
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

static ssize_t counter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n",
			  READ_ONCE(dev_to_ind_chip(dev)->counters[ind_attribute_index(attr)]));
}

#define COUNTER(name, counter)	IND_ATTRIBUTE(name, 0444, counter_show, NULL, counter)

COUNTER(stop_bit, IND_COUNT_STOP_BIT);
COUNTER(crc, IND_COUNT_CRC);
COUNTER(timeout, IND_COUNT_TIMEOUT);
COUNTER(parity, IND_COUNT_PARITY);
COUNTER(start_bit, IND_COUNT_START_BIT);
COUNTER(framing, IND_COUNT_FRAMING);
COUNTER(ecc_corrected, IND_COUNT_ECC_CORRECTED);
COUNTER(ecc_uncorrected, IND_COUNT_ECC_UNCORRECTED);

static struct attribute *errors_attrs[] = {
	&ind_attr_stop_bit.attr.attr,
	&ind_attr_crc.attr.attr,
	&ind_attr_timeout.attr.attr,
	&ind_attr_parity.attr.attr,
	&ind_attr_start_bit.attr.attr,
	&ind_attr_framing.attr.attr,
	&ind_attr_ecc_corrected.attr.attr,
	&ind_attr_ecc_uncorrected.attr.attr,
	NULL
};

const struct attribute_group ind_errors_group = {
	.name = "errors",
	.attrs = errors_attrs,
};

static int link_show(struct seq_file *file, void *unused)
{
	struct ind *ind = file->private;
	unsigned int bit;
	int err = ledchain_lock(ind->chain);

	if (err)
		return err;
	seq_printf(file, "echo: %s\n", ledchain_uart_echoes(ind->link.uart) ? "yes" : "no");
	seq_printf(file, "break: %s\n",
		   ledchain_uart_breaks_by_zero(ind->link.uart) ? "zero-byte" : "control");
	for (bit = 0; bit < ELINS_VARIANT_BITS; bit++)
		seq_printf(file, "%s: %s\n", ind_variants[bit].property,
			   ind->unsettled & BIT(bit) ? "unknown" :
			   ind_variants[bit].choices[ind->link.mode.variant >> bit & 1]);
	ledchain_unlock(ind->chain);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(link);

void ind_add_debugfs(struct ind *ind)
{
	debugfs_create_file("link", 0444, ind->chain->debugfs, ind, &link_fops);
}
