// SPDX-License-Identifier: GPL-2.0-only
/* The pins ADC1 and ADC2, as an IIO device for each chip. */
#include <linux/iio/iio.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "ind83080.h"

#define GAIN_MICRO(numerator)	((numerator) * (int)MICRO / IND_GAIN_DENOMINATOR)

static const int gains[2 * IND_NUM_GAINS] = {
	0, GAIN_MICRO(14), 0, GAIN_MICRO(22), 0, GAIN_MICRO(31)
};

static const int sample_counts[] = { 1, 4, 8, 16, 32 };
static const char *const references[IND_NUM_REFERENCES] = { "bandgap", "double-bandgap", "vdd" };

static struct ind_chip *ind_iio_chip(struct iio_dev *iio)
{
	return *(struct ind_chip **)iio_priv(iio);
}

static int ind_iio_read_code(struct ind_chip *chip, unsigned int pin, int *code)
{
	int err = ledchain_lock(chip->ind->chain);

	if (err)
		return err;
	err = ind_read_pin(chip, pin, code);
	ledchain_unlock(chip->ind->chain);
	return err;
}

static int ind_iio_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel, int *val,
			    int *val2, long info)
{
	struct ind_chip *chip = ind_iio_chip(iio);
	u8 gain = ind_gain_numerators[READ_ONCE(chip->adc.gain)];
	int err;

	switch (info) {
	case IIO_CHAN_INFO_RAW:
		err = ind_iio_read_code(chip, channel->channel, val);
		if (err)
			return err;
		return IIO_VAL_INT;
	case IIO_CHAN_INFO_SCALE:
		*val = ind_reference_uv[READ_ONCE(chip->adc.reference)] * IND_GAIN_DENOMINATOR;
		*val2 = gain * IND_ADC_STEPS * MILLI;
		return IIO_VAL_FRACTIONAL;
	case IIO_CHAN_INFO_HARDWAREGAIN:
		*val = 0;
		*val2 = GAIN_MICRO(gain);
		return IIO_VAL_INT_PLUS_MICRO;
	case IIO_CHAN_INFO_OVERSAMPLING_RATIO:
		*val = READ_ONCE(chip->adc.samples);
		return IIO_VAL_INT;
	default:
		return -EINVAL;
	}
}

static int ind_iio_read_avail(struct iio_dev *iio, const struct iio_chan_spec *channel,
			      const int **values, int *type, int *length, long info)
{
	if (info == IIO_CHAN_INFO_HARDWAREGAIN) {
		*values = gains;
		*length = ARRAY_SIZE(gains);
		*type = IIO_VAL_INT_PLUS_MICRO;
	} else {
		*values = sample_counts;
		*length = ARRAY_SIZE(sample_counts);
		*type = IIO_VAL_INT;
	}
	return IIO_AVAIL_LIST;
}

/* This only notes the setting. Each conversion sends its settings to the chip. */
static int ind_iio_store(struct ind_chip *chip, u8 *setting, u8 value)
{
	int err = ledchain_lock(chip->ind->chain);

	if (err)
		return err;
	WRITE_ONCE(*setting, value);
	ledchain_unlock(chip->ind->chain);
	return 0;
}

static int ind_iio_write_raw(struct iio_dev *iio, const struct iio_chan_spec *channel, int val,
			     int val2, long info)
{
	struct ind_chip *chip = ind_iio_chip(iio);
	unsigned int i;

	if (info == IIO_CHAN_INFO_HARDWAREGAIN)
		for (i = 0; i < IND_NUM_GAINS; i++)
			if (val == gains[2 * i] && val2 == gains[2 * i + 1])
				return ind_iio_store(chip, &chip->adc.gain, i);
	if (info == IIO_CHAN_INFO_OVERSAMPLING_RATIO)
		for (i = 0; i < ARRAY_SIZE(sample_counts); i++)
			if (val == sample_counts[i] && !val2)
				return ind_iio_store(chip, &chip->adc.samples, val);
	return -EINVAL;
}

static int ind_iio_get_reference(struct iio_dev *iio, const struct iio_chan_spec *channel)
{
	return READ_ONCE(ind_iio_chip(iio)->adc.reference);
}

static int ind_iio_set_reference(struct iio_dev *iio, const struct iio_chan_spec *channel,
				 unsigned int reference)
{
	return ind_iio_store(ind_iio_chip(iio), &ind_iio_chip(iio)->adc.reference, reference);
}

static const struct iio_enum reference_enum = {
	.items = references,
	.num_items = ARRAY_SIZE(references),
	.get = ind_iio_get_reference,
	.set = ind_iio_set_reference,
};

static const struct iio_chan_spec_ext_info reference_info[] = {
	IIO_ENUM("reference", IIO_SHARED_BY_TYPE, &reference_enum),
	IIO_ENUM_AVAILABLE("reference", IIO_SHARED_BY_TYPE, &reference_enum),
	{ }
};

#define CHOICES	(BIT(IIO_CHAN_INFO_HARDWAREGAIN) | BIT(IIO_CHAN_INFO_OVERSAMPLING_RATIO))

#define PIN(number) {								\
	.type = IIO_VOLTAGE,							\
	.indexed = 1,								\
	.channel = (number),							\
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),				\
	.info_mask_shared_by_type = BIT(IIO_CHAN_INFO_SCALE) | CHOICES,		\
	.info_mask_shared_by_type_available = CHOICES,				\
	.ext_info = reference_info,						\
}

static const struct iio_chan_spec pins[] = { PIN(1), PIN(2) };

static const struct iio_info ind_iio_info = {
	.read_raw = ind_iio_read_raw,
	.read_avail = ind_iio_read_avail,
	.write_raw = ind_iio_write_raw,
};

static int ind_iio_register_chip(struct ind_chip *chip)
{
	struct device *dev = chip->ind->dev;
	struct iio_dev *iio = devm_iio_device_alloc(dev, sizeof(chip));

	if (!iio)
		return -ENOMEM;
	*(struct ind_chip **)iio_priv(iio) = chip;
	/* Start with the values that the chip has after a reset. */
	chip->adc = (struct ind_adc_config){ IND_GAIN_14, IND_REF_DOUBLE_BANDGAP, 1 };

	iio->dev.parent = chip->node->device;
	iio->name = chip->ind->chain->chip;
	iio->label = dev_name(chip->node->device);
	iio->info = &ind_iio_info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = pins;
	iio->num_channels = ARRAY_SIZE(pins);
	return devm_iio_device_register(dev, iio);
}

int ind_iio_register(struct ind *ind)
{
	struct ind_chip *chip;
	int err;

	ind_for_each_chip(ind, chip) {
		if (!chip->node->device)
			continue;
		err = ind_iio_register_chip(chip);
		if (err)
			return err;
	}
	return 0;
}
