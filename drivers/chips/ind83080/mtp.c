// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the MTP (datasheet 5.17), a byte in three exchanges. The vendor
 * publishes no way to write it.
 */
#include <linux/string.h>

#include <ledchain/sysfs.h>

#include "ind83080.h"

#define TRIES		3
#define LIMP_HOME_STEP	(LEDCHAIN_FULL_DUTY / 15)

/* The chip loads a range only if its code is right. Code N is at address 2N. */
static const struct {
	u8 last;
	u16 code;
} ranges[] = {
	{ 0x0f, 0x8855 }, { 0x65, 0x26aa }, { 0x79, 0x4c5a },
};

/* A byte that its ECC cannot correct gives -EBADMSG. */
static int read_byte(struct ind_chip *chip, u8 address, u8 *byte)
{
	u32 regs[(IND_MTP_STATUS - IND_MTP_DATA) / ELINS_REGISTER_SIZE + 1];
	u32 *status = &regs[ARRAY_SIZE(regs) - 1];
	unsigned int tries = TRIES;
	int err;

	err = ind_write(chip, IND_MTP_ADDRESS, IND_MTP_ADDRESS_FIRST | IND_MTP_ADDRESS_MORE,
			address) ?:
	      ind_write(chip, IND_MTP_CONTROL, IND_MTP_CONTROL_MODE | IND_MTP_CONTROL_START,
			IND_MTP_CONTROL_START);
	do {
		err = err ?: elins_read_many(&chip->ind->link, chip->id, IND_MTP_DATA, regs,
					     ARRAY_SIZE(regs));
		if (err)
			return err;
	} while (*status & IND_MTP_STATUS_BUSY && --tries);

	if (!tries)
		return -ENXIO;
	*byte = regs[0];
	return FIELD_GET(IND_MTP_STATUS_ECC, *status) == IND_ECC_FAILED ? -EBADMSG : 0;
}

/* If the chip has missed one of the writes, it has given another address's byte. */
static int read_bytes(struct ind_chip *chip, u8 address, u8 *data, size_t len)
{
	bool errors = true;
	unsigned int tries;
	int err = 0;
	size_t i;

	if (chip->overheard_search)
		err = ind_read_errors(chip, &errors);
	for (tries = 0; !err && tries < TRIES; tries++) {
		for (i = 0; !err && i < len; i++)
			err = read_byte(chip, address + i, &data[i]);
		err = err ?: ind_read_errors(chip, &errors);
		if (!errors)
			return err;
	}
	return err ?: -EIO;
}

/* The datasheet does not give the byte order of the codes, so either counts. */
static int is_loaded(struct ind_chip *chip, u8 address, bool *loaded)
{
	unsigned int range = 0;
	u8 code[2];
	int err;

	while (range < ARRAY_SIZE(ranges) - 1 && address > ranges[range].last)
		range++;
	err = read_bytes(chip, range * sizeof(code), code, sizeof(code));
	*loaded = !err && (get_unaligned_be16(code) == ranges[range].code ||
			   get_unaligned_le16(code) == ranges[range].code);
	return err;
}

/* What the chip works with, for bytes of one range whose default is 0. */
int ind_mtp_read_loaded(struct ind_chip *chip, u8 address, u8 *data, size_t len)
{
	bool loaded;
	int err = is_loaded(chip, address, &loaded);

	memset(data, 0, len);
	return loaded ? read_bytes(chip, address, data, len) : err;
}

/* Leaves the default in place unless the chip loads something else, that can be read. */
static int read_setting(struct ind_chip *chip, u8 address, u8 *value)
{
	bool loaded = false;
	u8 stored;
	int err;

	err = read_bytes(chip, address, &stored, 1);
	if (!err && stored != *value)
		err = is_loaded(chip, address, &loaded);
	if (loaded)
		*value = stored;
	return err == -EBADMSG ? 0 : err;
}

/* Of the blocks of outputs that share channels, the channels' own leads, or else the first. */
void ind_route_blocks(struct ind_chip *chip, u8 selection)
{
	unsigned int block, channels, i;

	memset(chip->source, IND_NO_OUTPUT, sizeof(chip->source));
	for (block = 0; block < IND_BLOCKS; block++, selection >>= 2) {
		channels = selection % IND_BLOCKS;
		if (channels != block && chip->source[channels * IND_BLOCK_SIZE] != IND_NO_OUTPUT)
			continue;
		for (i = 0; i < IND_BLOCK_SIZE; i++)
			chip->source[channels * IND_BLOCK_SIZE + i] = block * IND_BLOCK_SIZE + i;
	}
}

u16 ind_follower_outputs(const struct ind_chip *chip)
{
	u16 followers = GENMASK(IND_OUTPUTS - 1, 0);
	unsigned int channel;

	for (channel = 0; channel < IND_OUTPUTS; channel++)
		if (chip->source[channel] != IND_NO_OUTPUT)
			followers &= ~BIT(chip->source[channel]);
	return followers;
}

static void adopt_settings(struct ind_chip *chip, u8 rates, u8 blocks, u8 standalone)
{
	struct ind *ind = chip->ind;

	chip->power_on_rate = min_t(u8, FIELD_GET(IND_MTP_RATES_ELINS, rates), ELINS_NUM_RATES - 1);
	chip->standalone = standalone & IND_MTP_STANDALONE_ON;
	if (!ind->frequency_chosen)
		WRITE_ONCE(ind->settings[IND_SET_FREQUENCY], FIELD_GET(IND_MTP_RATES_PWM, rates));
	ind->frequency_chosen = true;

	ind_route_blocks(chip, blocks);
	if (chip->node->used_outputs && ind_follower_outputs(chip) != chip->node->reserved_outputs)
		dev_warn_ratelimited(ind->dev, "node %u has other blocks in parallel than its pixels assume; bind again\n",
				     chip->node->number);
}

int ind_identify(struct ind_chip *chip)
{
	u8 rates = IND_MTP_RATES_DEFAULT, blocks = IND_MTP_BLOCKS_DEFAULT, standalone = 0;
	u32 revision;
	int err;

	if (chip->identified)
		return 0;
	err = ind_read(chip, IND_NAME, U32_MAX, &chip->name) ?:
	      ind_read(chip, IND_REVISION, U16_MAX, &revision) ?:
	      read_setting(chip, IND_MTP_RATES, &rates) ?:
	      read_setting(chip, IND_MTP_BLOCKS, &blocks) ?:
	      read_setting(chip, IND_MTP_STANDALONE, &standalone);
	if (err)
		return err;
	chip->revision = revision;
	adopt_settings(chip, rates, blocks, standalone);
	chip->identified = true;
	return 0;
}

static int read_memory(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len)
{
	struct ind_chip *chip = ind_chip_of(node);

	return ind_may_ask(chip) ?: ind_user_result(chip, read_bytes(chip, offset, data, len));
}

const struct ledchain_otp ind_otp = {
	.size = IND_MTP_SIZE,
	.read = read_memory,
};

static ssize_t show_per_output(struct device *dev, u8 address, size_t len,
			       unsigned int (*value)(const u8 *data, unsigned int output),
			       char *buf)
{
	struct ind_chip *chip = dev_to_ind_chip(dev);
	unsigned int output, values[IND_OUTPUTS];
	u8 data[IND_OUTPUTS];
	int err;

	err = ledchain_lock(chip->ind->chain);
	if (err)
		return err;
	err = ind_may_ask(chip) ?:
	      ind_user_result(chip, ind_mtp_read_loaded(chip, address, data, len));
	ledchain_unlock(chip->ind->chain);
	if (err)
		return err;

	for (output = 0; output < IND_OUTPUTS; output++)
		values[output] = value(data, output);
	return ledchain_emit_values(buf, values, IND_OUTPUTS);
}

static unsigned int calibration_of(const u8 *data, unsigned int output)
{
	return FIELD_GET(IND_MTP_CALIBRATION_VALUE, data[output]);
}

static ssize_t calibration_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_per_output(dev, IND_MTP_CALIBRATION, IND_OUTPUTS, calibration_of, buf);
}
static DEVICE_ATTR_RO(calibration);

static unsigned int limp_home_duty_of(const u8 *data, unsigned int output)
{
	return (data[output / 2] >> output % 2 * 4 & 0xf) * LIMP_HOME_STEP;
}

static ssize_t limp_home_duties_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_per_output(dev, IND_MTP_LIMP_HOME, IND_OUTPUTS / 2, limp_home_duty_of, buf);
}
static DEVICE_ATTR_RO(limp_home_duties);

static struct attribute *mtp_attrs[] = {
	&dev_attr_calibration.attr,
	&dev_attr_limp_home_duties.attr,
	NULL
};

const struct attribute_group ind_mtp_group = {
	.attrs = mtp_attrs,
};
