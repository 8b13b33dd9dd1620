// SPDX-License-Identifier: GPL-2.0-only
/* ams OSRAM AS1163 and OSIRE E3731i, in any mix, over the Open System Protocol. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "osp.h"

/* 6.3 says 1 ms; a third party's chain needed 5 before its first RESET. */
#define POWER_ON_US	5000
/* Room in a burst beyond the duties: for broadcasts and SYNC, or for one node's settings. */
#define SPARE_TELEGRAMS	16

static const char *const osp_fault_names[] = { "mismatch", NULL };

static const struct ledchain_ops osp_ops = {
	.start = osp_start,
	.restore = osp_restore,
	.show = osp_show,
	.check = osp_check,
	.check_node = osp_check_node,
	.stop = osp_stop,
	.power_on_us = POWER_ON_US,
	.polls_skip_nodes = true,
	.rgb = true,
	.output_faults = LEDCHAIN_FAULT_OPEN | LEDCHAIN_FAULT_SHORT,
	.fault_names = osp_fault_names,
	.chain_groups = osp_chain_groups,
	.node_groups = osp_node_groups,
};

static int osp_register_features(struct osp *osp)
{
	struct osp_node *n;
	int err;

	osp_debugfs_add(osp);
	if (!osp->chain->readable)
		return 0;
	err = osp_hwmon_register(osp);
	if (err)
		return err;
	err = osp_iio_register(osp);
	if (err)
		return err;
	osp_for_each_node(osp, n) {
		if (!(n->config & OSP_CONFIG_I2C_BRIDGE))
			continue;
		err = osp_bridge_register(n);
		if (err)
			return err;
	}
	return 0;
}

static void osp_forget_password(void *data)
{
	struct osp *osp = data;

	memzero_explicit(osp->password, sizeof(osp->password));
}

static int osp_probe(struct spi_device *spi)
{
	enum osp_part default_part = spi_get_device_id(spi)->driver_data;
	struct osp *osp = devm_kzalloc(&spi->dev, sizeof(*osp), GFP_KERNEL);
	int err;

	if (!osp)
		return -ENOMEM;
	osp->dev = &spi->dev;
	osp->chain = devm_ledchain_alloc(osp->dev, osp_part_names[default_part], &osp_ops, osp);
	if (IS_ERR(osp->chain))
		return PTR_ERR(osp->chain);

	err = devm_add_action_or_reset(osp->dev, osp_forget_password, osp);
	if (err)
		return err;
	err = osp_link_init(osp, spi);
	if (err)
		return err;
	err = osp_find_nodes(osp, default_part);
	if (err)
		return err;
	err = osp_configure(osp);
	if (err)
		return err;
	err = spi_stream_set_capacity(osp->stream,
				      osp->chain->num_outputs / OSP_COLORS + SPARE_TELEGRAMS);
	if (err)
		return err;
	osp->chain->frame_time_ns = osp_frame_time_ns(osp);
	err = devm_ledchain_register(osp->chain);
	if (err)
		return err;
	return osp_register_features(osp);
}

static const struct of_device_id osp_of_match[] = {
	{ .compatible = "ams,as1163" },
	{ .compatible = "ams,e3731i" },
	{ }
};
MODULE_DEVICE_TABLE(of, osp_of_match);

static const struct spi_device_id osp_ids[] = {
	{ "as1163", OSP_AS1163 },
	{ "e3731i", OSP_E3731I },
	{ }
};
MODULE_DEVICE_TABLE(spi, osp_ids);

static struct spi_driver osp_driver = {
	.driver = {
		.name = "ledchain-osp",
		.of_match_table = osp_of_match,
	},
	.id_table = osp_ids,
	.probe = osp_probe,
};

static int __init osp_init(void)
{
	int err;

	osp_telegram_init();
	osp_manchester_init();
	err = osp_return_port_register();
	if (err)
		return err;
	err = spi_register_driver(&osp_driver);
	if (err)
		osp_return_port_unregister();
	return err;
}
module_init(osp_init);

static void __exit osp_exit(void)
{
	spi_unregister_driver(&osp_driver);
	osp_return_port_unregister();
}
module_exit(osp_exit);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("ams OSRAM AS1163 and OSIRE E3731i LED chains");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
