// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each LED's raw temperature, as IIO channel K for node K. Converting it to
 * degrees needs a calibration value from each LED, and the instruction that reads
 * it is not published. So only an LED whose device-tree entry gives such a value
 * has degrees, and there is no hwmon device.
 */
#include <linux/iio/iio.h>
#include <linux/slab.h>

#include "seddled.h"

static int seddled_millicelsius(const struct seddled_led *led, int raw)
{
	return 25000 + DIV_ROUND_CLOSEST((led->raw_at_25c - raw) * 100000,
					 ISELED_RAW_PER_100_DEGREES);
}

static int seddled_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel,
			    int *val, int *val2, long mask)
{
	struct seddled *sedd = iio_device_get_drvdata(iio);
	int err = ledchain_lock(sedd->chain);

	if (err)
		return err;
	err = seddled_get_temperature(sedd, channel->channel, val);
	ledchain_unlock(sedd->chain);
	if (err)
		return err;
	if (mask == IIO_CHAN_INFO_PROCESSED)
		*val = seddled_millicelsius(&sedd->leds[channel->channel - 1], *val);
	return IIO_VAL_INT;
}

static const struct iio_info seddled_iio_info = {
	.read_raw = seddled_read_raw,
};

static void seddled_free_channels(void *channels)
{
	kvfree(channels);
}

int seddled_iio_register(struct seddled *sedd)
{
	struct ledchain *chain = sedd->chain;
	struct device *dev = chain->dev.parent;
	unsigned int count = ledchain_num_node_devices(chain);
	struct iio_chan_spec *channels, *next;
	struct ledchain_node *node;
	struct iio_dev *iio;

	if (!chain->readable || !count)
		return 0;
	/* The longest chain needs over half a megabyte, which kmalloc may not have. */
	channels = kvcalloc(count, sizeof(*channels), GFP_KERNEL);
	if (!channels || devm_add_action_or_reset(dev, seddled_free_channels, channels))
		return -ENOMEM;
	iio = devm_iio_device_alloc(dev, 0);
	if (!iio)
		return -ENOMEM;
	next = channels;
	ledchain_for_each_node(chain, node) {
		if (!node->device)
			continue;
		*next = (struct iio_chan_spec) {
			.type = IIO_TEMP,
			.indexed = true,
			.channel = node->number,
			.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),
		};
		if (sedd->leds[node->number - 1].raw_at_25c)
			next->info_mask_separate |= BIT(IIO_CHAN_INFO_PROCESSED);
		next++;
	}

	iio_device_set_drvdata(iio, sedd);
	iio->name = chain->chip;
	iio->label = dev_name(&chain->dev);
	iio->info = &seddled_iio_info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = channels;
	iio->num_channels = count;
	return devm_iio_device_register(dev, iio);
}
