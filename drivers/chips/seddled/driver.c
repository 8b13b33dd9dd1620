// SPDX-License-Identifier: GPL-2.0-only
/* Dominant seddLED3.0: RGB LEDs with a controller built in, chained by ISELED. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "seddled.h"

static const struct ledchain_ops seddled_ops = {
	.start = seddled_start,
	.restore = seddled_restore,
	.show = seddled_show,
	.check = seddled_check,
	.stop = seddled_stop,
	.power_on_us = ISELED_POWER_UP_US,
	.rgb = true,
	.chain_groups = seddled_chain_groups,
	.node_groups = seddled_node_groups,
};

/* It is not published which bit of INIT's data turns the CRC on, so the device tree says. */
static int seddled_read_config(struct seddled *sedd, struct device *dev)
{
	int err;

	sedd->config = ISELED_DEFAULT_CONFIG;
	sedd->crc = !device_property_read_bool(dev, "dominant,no-crc");
	err = ledchain_read_u32(dev, dev_fwnode(dev), "dominant,init-config", 0,
				GENMASK(ISELED_COMMAND_DATA_BITS - 1, 0), &sedd->config);
	if (err)
		return err;
	if (!sedd->crc && sedd->config == ISELED_DEFAULT_CONFIG)
		return dev_err_probe(dev, -EINVAL,
				     "dominant,no-crc needs a dominant,init-config other than %u\n",
				     ISELED_DEFAULT_CONFIG);
	return 0;
}

static int seddled_find_length(struct seddled *sedd, struct device *dev, u32 *length)
{
	int err = ledchain_read_length(dev, ISELED_MAX_LEDS, !sedd->chain->readable, length);

	if (err)
		return err;
	if (*length)
		return 0;
	if (seddled_discover(sedd))
		return ledchain_probe_later(dev, "no LED answers, and there is no chain-length");
	*length = sedd->length;
	return 0;
}

/* The driver cannot set the current, so it refuses a limit and does not ignore it. */
static int seddled_refuse_current_limit(struct ledchain *chain)
{
	struct ledchain_node *node;
	unsigned int output;

	ledchain_for_each_node(chain, node)
		for (output = 0; output < SEDDLED_COLORS; output++)
			if (ledchain_current_limit_ua(node, output))
				return dev_err_probe(chain->dev.parent, -EINVAL,
						     "led-max-microamp must be absent; the current is fixed\n");
	return 0;
}

static int seddled_read_calibration(struct seddled *sedd, struct ledchain_node *node)
{
	static const char name[] = "dominant,raw-temp-at-25c";
	struct device *dev = sedd->chain->dev.parent;
	u32 raw = 0;
	int err;

	if (!node->fwnode)
		return 0;
	err = ledchain_read_u32(dev, node->fwnode, name, 1,
				GENMASK(ISELED_REPLY_DATA_BITS - 1, 0), &raw);
	if (err || !raw)
		return err;
	if (!sedd->chain->readable)
		return dev_err_probe(dev, -EINVAL, "%s needs read-back\n", name);
	sedd->leds[node->number - 1].raw_at_25c = raw;
	return 0;
}

static int seddled_create_nodes(struct seddled *sedd, struct device *dev, unsigned int count)
{
	struct ledchain *chain = sedd->chain;
	struct ledchain_node *node;
	int err;

	sedd->colors = devm_kcalloc(dev, count, sizeof(*sedd->colors), GFP_KERNEL);
	sedd->leds = devm_kcalloc(dev, chain->readable ? count : 0, sizeof(*sedd->leds),
				  GFP_KERNEL);
	if (!sedd->colors || !sedd->leds)
		return -ENOMEM;
	err = ledchain_create_compact_nodes(chain, count, SEDDLED_COLORS);
	if (err)
		return err;
	ledchain_for_each_node(chain, node) {
		node->fixed_colors = true;
		err = seddled_read_calibration(sedd, node);
		if (err)
			return err;
	}
	chain->frame_time_ns = count * spi_stream_packet_ns(sedd->stream,
							    seddled_command_bits(sedd->crc));
	err = ledchain_map_outputs(chain);
	if (err)
		return err;
	return seddled_refuse_current_limit(chain);
}

static int seddled_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct seddled *sedd;
	u32 length;
	int err;

	sedd = devm_kzalloc(dev, sizeof(*sedd), GFP_KERNEL);
	if (!sedd)
		return -ENOMEM;
	sedd->chain = devm_ledchain_alloc(dev, "seddled", &seddled_ops, sedd);
	if (IS_ERR(sedd->chain))
		return PTR_ERR(sedd->chain);
	sedd->chain->readable = device_property_read_bool(dev, "read-back");
	sedd->periodic_init = !device_property_read_bool(dev, "dominant,no-periodic-init");

	err = seddled_read_config(sedd, dev);
	if (err)
		return err;
	err = seddled_link_init(sedd, spi);
	if (err)
		return err;
	err = seddled_find_length(sedd, dev, &length);
	if (err)
		return err;
	err = seddled_create_nodes(sedd, dev, length);
	if (err)
		return err;
	err = seddled_size_link(sedd);
	if (err)
		return err;
	err = devm_ledchain_register(sedd->chain);
	if (err)
		return err;
	err = seddled_iio_register(sedd);
	if (err)
		return err;
	return seddled_debugfs_add(sedd);
}

static const struct of_device_id seddled_of_match[] = {
	{ .compatible = "dominant,seddled3" },
	{ }
};
MODULE_DEVICE_TABLE(of, seddled_of_match);

static const struct spi_device_id seddled_ids[] = {
	{ "seddled3" },
	{ }
};
MODULE_DEVICE_TABLE(spi, seddled_ids);

static struct spi_driver seddled_driver = {
	.driver = {
		.name = "ledchain-seddled",
		.of_match_table = seddled_of_match,
	},
	.id_table = seddled_ids,
	.probe = seddled_probe,
};

static int __init seddled_init(void)
{
	seddled_codec_init();
	return spi_register_driver(&seddled_driver);
}
module_init(seddled_init);

static void __exit seddled_exit(void)
{
	spi_unregister_driver(&seddled_driver);
}
module_exit(seddled_exit);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("Dominant seddLED3.0 chains over ISELED");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
