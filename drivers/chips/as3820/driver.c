// SPDX-License-Identifier: GPL-2.0-only
/* The ams AS3820, a 16-output backlight controller, in an SPI daisy chain. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "as3820.h"

/* The datasheet gives no start-up time; this is a margin for V3_2 to rise. */
#define POWER_ON_US	10000
/* Apart from frames, the longest command is a check's read of all registers up to the ID. */
#define CHECK_SIZE(chips)	(AS3820_MAX_HEADER + AS3820_ID + 1 + (chips))

/* In the order of AS3820_FAULT_*. */
static const char *const fault_names[] = {
	"no-vsync", "fast-vsync", "short-fb1", "short-fb2", NULL
};

static const struct ledchain_ops as3820_ops = {
	.start = as3820_start,
	.restore = as3820_restore,
	.show = as3820_show,
	.check = as3820_check,
	.check_node = as3820_check_node,
	.stop = as3820_stop,
	.power_on_us = POWER_ON_US,
	.output_faults = LEDCHAIN_FAULT_OPEN | LEDCHAIN_FAULT_SHORT,
	.fault_names = fault_names,
	.chain_groups = as3820_chain_groups,
	.node_groups = as3820_node_groups,
};

/* Returns the number of nodes, or a negative error. */
static int as3820_find_length(struct as3820 *as)
{
	struct device *dev = &as->spi->dev;
	int measured, err;
	u32 length;

	err = ledchain_read_length(dev, AS3820_MAX_CHIPS, !as->chain->readable, &length);
	if (err)
		return err;
	if (!as->chain->readable)
		return length;

	measured = as3820_measure(as);
	if (!length) {
		if (measured <= 0)
			return ledchain_probe_later(dev, "no chip answers");
		return measured;
	}
	if (measured > (int)length)
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: chain-length must be %d, as so many chips answer\n",
				     dev_fwnode(dev), measured);
	if (measured < (int)length)
		dev_warn(dev, "%d of %u chips answer\n", max(measured, 0), length);
	return length;
}

/* A command must fit into one transfer. If it were split, each part would act as a command. */
static int as3820_check_transfer_size(struct as3820 *as, unsigned int length)
{
	size_t needed = AS3820_FRAME_SIZE(length), most = spi_max_transfer_size(as->spi);

	if (as->chain->readable)
		needed = max_t(size_t, needed, CHECK_SIZE(length));
	if (needed > most)
		return dev_err_probe(&as->spi->dev, -EMSGSIZE,
				     "%u chips need transfers of %zu bytes; the controller allows %zu\n",
				     length, needed, most);
	return 0;
}

static int as3820_create_nodes(struct as3820 *as)
{
	struct ledchain *chain = as->chain;
	int length = as3820_find_length(as);
	unsigned int frame_size;
	int err;

	if (length < 0)
		return length;
	as->chips = devm_kcalloc(&as->spi->dev, length, sizeof(*as->chips), GFP_KERNEL);
	if (!as->chips)
		return -ENOMEM;

	/* On a write-only link no echo is needed, which saves the last byte of filler. */
	frame_size = AS3820_FRAME_SIZE(length);
	if (!chain->readable)
		frame_size--;
	chain->frame_time_ns = as3820_bus_time_ns(as, frame_size);

	err = as3820_check_transfer_size(as, length);
	if (err)
		return err;
	err = ledchain_create_compact_nodes(chain, length, AS3820_OUTPUTS);
	if (err)
		return err;
	err = as3820_read_unused_outputs(as);
	if (err)
		return err;
	return ledchain_map_outputs(chain);
}

static int as3820_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct as3820 *as;
	int err;

	as = devm_kzalloc(dev, sizeof(*as), GFP_KERNEL);
	if (!as)
		return -ENOMEM;
	as->spi = spi;
	as->chain = devm_ledchain_alloc(dev, "as3820", &as3820_ops, as);
	if (IS_ERR(as->chain))
		return PTR_ERR(as->chain);
	as->chain->readable = device_property_read_bool(dev, "read-back");

	err = as3820_link_init(as);
	if (err)
		return err;
	err = as3820_create_nodes(as);
	if (err)
		return err;
	err = as3820_read_properties(as);
	if (err)
		return err;
	as->chain->starts_lit = as->pwm_ctrl & AS3820_DIRECT_PWM;

	err = devm_ledchain_register(as->chain);
	if (err)
		return err;
	err = as3820_backlight_register(as);
	if (err)
		return err;
	return as3820_gpio_register(as);
}

static const struct of_device_id as3820_of_match[] = {
	{ .compatible = "ams,as3820" },
	{ }
};
MODULE_DEVICE_TABLE(of, as3820_of_match);

static const struct spi_device_id as3820_ids[] = {
	{ .name = "as3820" },
	{ }
};
MODULE_DEVICE_TABLE(spi, as3820_ids);

static struct spi_driver as3820_driver = {
	.driver = {
		.name = "ledchain-as3820",
		.of_match_table = as3820_of_match,
	},
	.id_table = as3820_ids,
	.probe = as3820_probe,
};
module_spi_driver(as3820_driver);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("ams AS3820 LED backlight controller chain");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
