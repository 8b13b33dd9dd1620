// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the MTP, the chip's non-volatile memory (datasheet 5.17). Each byte takes
 * three exchanges. The vendor publishes no way to write it.
 */
#include <linux/string.h>

#include <ledchain/sysfs.h>

#include "ind83080.h"

#define TRIES		3
#define LIMP_HOME_STEP	(LEDCHAIN_FULL_DUTY / 15)

/*
 * The chip uses the settings in a range of addresses only if the MTP also holds that
 * range's load code. The code of range N is at address 2N.
 */
static const struct {
	u8 last;
	u16 code;
} ranges[] = {
	{ 0x0f, 0x8855 }, { 0x65, 0x26aa }, { 0x79, 0x4c5a },
};

/* A byte that its ECC cannot correct gives -EBADMSG, and an MTP that stays busy -ENODATA. */
static int ind_mtp_read_byte(struct ind_chip *chip, u8 address, u8 *byte)
{
	u32 regs[(IND_MTP_STATUS - IND_MTP_DATA) / ELINS_REGISTER_SIZE + 1];
	u32 *status = &regs[ARRAY_SIZE(regs) - 1];
	unsigned int tries = TRIES;
	int err;

	err = ind_write(chip, IND_MTP_ADDRESS, IND_MTP_ADDRESS_FIRST | IND_MTP_ADDRESS_MORE,
			address);
	if (err)
		return err;
	err = ind_write(chip, IND_MTP_CONTROL, IND_MTP_CONTROL_MODE | IND_MTP_CONTROL_START,
			IND_MTP_CONTROL_START);
	if (err)
		return err;
	do {
		err = elins_read_many(&chip->ind->link, chip->id, IND_MTP_DATA, regs,
				      ARRAY_SIZE(regs));
		if (err)
			return err;
	} while (*status & IND_MTP_STATUS_BUSY && --tries);

	if (!tries)
		return -ENODATA;
	*byte = regs[0];
	if (FIELD_GET(IND_MTP_STATUS_ECC, *status) == IND_ECC_FAILED)
		return -EBADMSG;
	return 0;
}

/*
 * A chip that misses the write of an address returns the byte at another address.
 * So all bytes are read again if the chip has flagged an error meanwhile. If it does
 * so each time, that gives -EPROTO.
 */
static int ind_mtp_read(struct ind_chip *chip, u8 address, u8 *data, size_t len)
{
	unsigned int tries;
	bool errors;
	size_t i;
	int err;

	/* Discard the flags that a search has caused, so that those read below count. */
	if (chip->overheard_search) {
		err = ind_read_errors(chip, &errors);
		if (err)
			return err;
	}
	for (tries = 0; tries < TRIES; tries++) {
		for (i = 0; i < len; i++) {
			err = ind_mtp_read_byte(chip, address + i, &data[i]);
			if (err)
				return err;
		}
		err = ind_read_errors(chip, &errors);
		if (err)
			return err;
		if (!errors)
			return 0;
	}
	return -EPROTO;
}

/* Tells whether the chip uses the range that holds this address. */
static int ind_mtp_is_loaded(struct ind_chip *chip, u8 address, bool *loaded)
{
	unsigned int range = 0;
	u8 code[2];
	int err;

	while (range < ARRAY_SIZE(ranges) - 1 && address > ranges[range].last)
		range++;
	err = ind_mtp_read(chip, range * sizeof(code), code, sizeof(code));
	if (err)
		return err;
	/* The datasheet does not give the byte order of the codes, so accept either. */
	*loaded = get_unaligned_be16(code) == ranges[range].code ||
		  get_unaligned_le16(code) == ranges[range].code;
	return 0;
}

/* Reads bytes within one range. If the chip does not use that range, they read as 0. */
static int ind_mtp_read_loaded(struct ind_chip *chip, u8 address, u8 *data, size_t len)
{
	bool loaded;
	int err;

	err = ind_mtp_is_loaded(chip, address, &loaded);
	if (err)
		return err;
	if (loaded)
		return ind_mtp_read(chip, address, data, len);
	memset(data, 0, len);
	return 0;
}

/*
 * Gives a user the values that the chip works with. The bytes must lie in one range,
 * and their default must be 0. The chain must be locked.
 */
int ind_mtp_read_for_user(struct ind_chip *chip, u8 address, u8 *data, size_t len)
{
	int err;

	err = ind_begin_user_access(chip);
	if (err)
		return err;
	return ind_end_user_access(chip, ind_mtp_read_loaded(chip, address, data, len));
}

/* "value" holds the default. It is kept if the chip does not use the byte, or that is damaged. */
static int ind_mtp_read_setting(struct ind_chip *chip, u8 address, u8 *value)
{
	bool loaded = false;
	u8 stored;
	int err;

	err = ind_mtp_read(chip, address, &stored, 1);
	if (!err && stored != *value)
		err = ind_mtp_is_loaded(chip, address, &loaded);
	if (loaded)
		*value = stored;
	if (err == -EBADMSG)
		return 0;
	return err;
}

/* An ECC error at this byte starts safe mode, so it is read only if the chip has loaded it. */
static int ind_mtp_read_rates(struct ind_chip *chip, u8 *rates)
{
	bool loaded = false;
	u8 stored;
	int err;

	err = ind_mtp_is_loaded(chip, IND_MTP_RATES, &loaded);
	if (loaded)
		err = ind_mtp_read(chip, IND_MTP_RATES, &stored, 1);
	if (loaded && !err)
		*rates = stored;
	if (err == -EBADMSG)
		return 0;
	return err;
}

/*
 * Fills chip->source from the MTP's byte that selects, for each block of outputs, the
 * block of channels that drives it. If several blocks of outputs share channels, the
 * duties come from the block with the channels' own number, or else from the first.
 */
void ind_route_blocks(struct ind_chip *chip, u8 selection)
{
	unsigned int block, channels, i;

	chip->blocks = selection;
	memset(chip->source, IND_NO_OUTPUT, sizeof(chip->source));
	for (block = 0; block < IND_BLOCKS; block++, selection >>= 2) {
		channels = selection % IND_BLOCKS;
		if (channels != block && chip->source[channels * IND_BLOCK_SIZE] != IND_NO_OUTPUT)
			continue;
		for (i = 0; i < IND_BLOCK_SIZE; i++)
			chip->source[channels * IND_BLOCK_SIZE + i] = block * IND_BLOCK_SIZE + i;
	}
}

/* The output whose duty this one shows. That is the same output, unless it is a follower. */
unsigned int ind_leading_output(const struct ind_chip *chip, unsigned int output)
{
	unsigned int channels = (chip->blocks >> 2 * (output / IND_BLOCK_SIZE)) % IND_BLOCKS;

	return chip->source[channels * IND_BLOCK_SIZE + output % IND_BLOCK_SIZE];
}

/* The outputs that have no duty of their own, because they share another output's channel. */
u16 ind_follower_outputs(const struct ind_chip *chip)
{
	u16 followers = GENMASK(IND_OUTPUTS - 1, 0);
	unsigned int channel;

	for (channel = 0; channel < IND_OUTPUTS; channel++)
		if (chip->source[channel] != IND_NO_OUTPUT)
			followers &= ~BIT(chip->source[channel]);
	return followers;
}

static void ind_adopt_settings(struct ind_chip *chip, u8 rates, u8 blocks, u8 standalone)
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

static int ind_mtp_read_settings(struct ind_chip *chip)
{
	u8 rates = IND_MTP_RATES_DEFAULT, blocks = IND_MTP_BLOCKS_DEFAULT, standalone = 0;
	int err;

	err = ind_mtp_read_rates(chip, &rates);
	if (err)
		return err;
	err = ind_mtp_read_setting(chip, IND_MTP_BLOCKS, &blocks);
	if (err)
		return err;
	err = ind_mtp_read_setting(chip, IND_MTP_STANDALONE, &standalone);
	if (err)
		return err;

	ind_adopt_settings(chip, rates, blocks, standalone);
	chip->mtp_read = true;
	return 0;
}

static int ind_read_identity(struct ind_chip *chip)
{
	u32 revision;
	int err;

	err = ind_learn_break_errors(chip);
	if (err)
		return err;
	err = ind_read(chip, IND_NAME, U32_MAX, &chip->name);
	if (err)
		return err;
	err = ind_read(chip, IND_REVISION, U16_MAX, &revision);
	if (err)
		return err;

	chip->revision = revision;
	chip->identified = true;
	chip->mtp_read = false;
	return 0;
}

/*
 * Reads the chip's name, its revision and its settings in the MTP, unless they are known.
 * A chip can give light without the MTP, so one that cannot be read is no failure.
 */
int ind_identify(struct ind_chip *chip)
{
	struct ind *ind = chip->ind;
	int err = 0;

	if (!chip->identified)
		err = ind_read_identity(chip);
	if (err || chip->mtp_read)
		return err;

	err = ind_mtp_read_settings(chip);
	if (err != -ENODATA && err != -EPROTO)
		return err;
	if (!ind->mtp_reported)
		dev_warn(ind->dev, "cannot read the MTP of node %u, as %s; carrying on without it\n",
			 chip->node->number,
			 err == -ENODATA ? "it stays busy" : "the chip flags errors on the line");
	ind->mtp_reported = true;
	return 0;
}

static int ind_otp_read(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len)
{
	struct ind_chip *chip = ind_chip_of(node);
	int err;

	err = ind_begin_user_access(chip);
	if (err)
		return err;
	return ind_end_user_access(chip, ind_mtp_read(chip, offset, data, len));
}

const struct ledchain_otp ind_otp = {
	.size = IND_MTP_SIZE,
	.read = ind_otp_read,
};

static ssize_t ind_show_per_output(struct device *dev, u8 address, size_t len,
				   unsigned int (*value)(const u8 *data, unsigned int output),
				   char *buf)
{
	struct ind_chip *chip = ind_chip_of_dev(dev);
	unsigned int output, values[IND_OUTPUTS];
	u8 data[IND_OUTPUTS];
	int err;

	err = ledchain_lock(chip->ind->chain);
	if (err)
		return err;
	err = ind_mtp_read_for_user(chip, address, data, len);
	ledchain_unlock(chip->ind->chain);
	if (err)
		return err;

	for (output = 0; output < IND_OUTPUTS; output++)
		values[output] = value(data, output);
	return ledchain_emit_values(buf, values, IND_OUTPUTS);
}

static unsigned int ind_calibration_of(const u8 *data, unsigned int output)
{
	return FIELD_GET(IND_MTP_CALIBRATION_VALUE, data[output]);
}

static ssize_t calibration_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ind_show_per_output(dev, IND_MTP_CALIBRATION, IND_OUTPUTS, ind_calibration_of, buf);
}
static DEVICE_ATTR_RO(calibration);

static unsigned int ind_limp_home_duty_of(const u8 *data, unsigned int output)
{
	/* A byte holds the levels of two outputs, with the even one in the low four bits. */
	unsigned int shift = 4 * (output % 2);

	return ((data[output / 2] >> shift) & 0xf) * LIMP_HOME_STEP;
}

static ssize_t limp_home_duties_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ind_show_per_output(dev, IND_MTP_LIMP_HOME, IND_OUTPUTS / 2, ind_limp_home_duty_of,
				   buf);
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
