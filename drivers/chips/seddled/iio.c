// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each LED's raw temperature, as IIO channel K for node K. There is no scale or
 * offset, and so no hwmon: degrees need a parameter of each chip whose read
 * instruction is not published.
 */
#include <linux/iio/iio.h>
#include <linux/slab.h>

#include "seddled.h"

/* A reply that falls between two transfers of one read does not in the next. */
#define READ_ATTEMPTS	2

static int get_temperature(struct seddled *sedd, unsigned int number, int *raw)
{
	struct seddled_led *led = &sedd->leds[number - 1];
	unsigned int attempts = 0;
	ktime_t now = ktime_get();
	int err;

	for (;;) {
		if (!sedd->numbered || sedd->broken || number > sedd->length)
			return -ENODATA;
		if (ktime_before(now, led->temperature_expires))
			break;
		if (attempts++ == READ_ATTEMPTS)
			return -ENODATA;
		err = seddled_read_temperatures(sedd);
		if (err)
			return ledchain_bus_error(sedd->chain, err);
	}
	*raw = led->temperature;
	return 0;
}

static int seddled_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel,
			    int *val, int *val2, long mask)
{
	struct seddled *sedd = iio_device_get_drvdata(iio);
	int err = ledchain_lock(sedd->chain);

	if (err)
		return err;
	err = get_temperature(sedd, channel->channel, val);
	ledchain_unlock(sedd->chain);
	return err ?: IIO_VAL_INT;
}

static const struct iio_info seddled_iio_info = {
	.read_raw = seddled_read_raw,
};

static void free_channels(void *channels)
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
	/* Over half a megabyte for the longest chain. */
	channels = kvcalloc(count, sizeof(*channels), GFP_KERNEL);
	if (!channels || devm_add_action_or_reset(dev, free_channels, channels))
		return -ENOMEM;
	iio = devm_iio_device_alloc(dev, 0);
	if (!iio)
		return -ENOMEM;
	next = channels;
	ledchain_for_each_node(chain, node) {
		if (!node->device)
			continue;
		*next++ = (struct iio_chan_spec) {
			.type = IIO_TEMP,
			.indexed = true,
			.channel = node->number,
			.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),
		};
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
