// SPDX-License-Identifier: GPL-2.0-only
/*
 * ST ALED1262ZT, a 12-channel LED driver on I2C. Each chip is a chain of one
 * node. Sections and tables are those of the datasheet, DS12631 Rev 4.
 */
#include <linux/module.h>

#include "aled1262.h"

/* Section 14 */
#define POWER_ON_US		80

static const struct ledchain_ops aled1262_ops = {
	.start = aled1262_start,
	.restore = aled1262_restore,
	.show = aled1262_show,
	.check = aled1262_check,
	.check_node = aled1262_check_node,
	.stop = aled1262_stop,
	.retain = aled1262_retain,
	.power_on_us = POWER_ON_US,
	.output_faults = LEDCHAIN_FAULT_OPEN,
	.fault_names = aled1262_fault_names,
	.chain_groups = aled1262_chain_groups,
	.node_groups = aled1262_node_groups,
};

static void aled1262_charge(void *chain, u64 ns)
{
	ledchain_charge(chain, ns);
}

static int aled1262_create_chain(struct aled1262 *chip)
{
	struct ledchain *chain;
	int err;

	chain = devm_ledchain_alloc(&chip->client->dev, "aled1262zt", &aled1262_ops, chip);
	if (IS_ERR(chain))
		return PTR_ERR(chain);
	chain->readable = true;
	err = ledchain_create_compact_nodes(chain, 1, ALED1262_OUTPUTS);
	if (err)
		return err;
	chip->node = ledchain_node_at(chain, 0);
	err = aled1262_read_unused_mask(chip);
	if (err)
		return err;
	err = ledchain_map_outputs(chain);
	if (err)
		return err;

	chip->chain = chain;
	chip->link.charge = aled1262_charge;
	chip->link.charge_context = chain;
	chip->node->otp = &aled1262_otp;
	chip->setup.enabled = chip->node->used_outputs;
	return aled1262_check_current_limits(chip);
}

/* Only a wrong chip fails the probe. If the chip is silent, each poll looks for it. */
static int aled1262_detect(struct aled1262 *chip)
{
	struct device *dev = &chip->client->dev;
	int err = aled1262_find(chip);

	if (err == -ENODEV)
		return dev_err_probe(dev, err, "the chip that answers is no ALED1262ZT\n");
	/* Sections 15 and 19.1.1 */
	if (i2c_link_is_nack(err) && chip->client->addr == ALED1262_BLANK_ADDRESS)
		dev_warn(dev, "no answer at 0x20; a blank chip may answer only while CS is high, and a programmed one has another address\n");
	return 0;
}

static int aled1262_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct aled1262 *chip;
	int err;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	chip->client = client;

	err = aled1262_read_properties(chip);
	if (err)
		return err;
	err = i2c_link_init(&chip->link, client, I2C_MAX_FAST_MODE_FREQ);
	if (err)
		return err;
	err = aled1262_create_chain(chip);
	if (err)
		return err;
	err = aled1262_address_init(chip);
	if (err)
		return err;
	err = aled1262_detect(chip);
	if (err)
		return err;
	err = devm_ledchain_register(chip->chain);
	if (err)
		return err;
	return aled1262_hwmon_register(chip);
}

static const struct of_device_id aled1262_of_match[] = {
	{ .compatible = "st,aled1262zt" },
	{ }
};
MODULE_DEVICE_TABLE(of, aled1262_of_match);

static const struct i2c_device_id aled1262_ids[] = {
	{ "aled1262zt" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, aled1262_ids);

static struct i2c_driver aled1262_driver = {
	.driver = {
		.name = "ledchain-aled1262",
		.of_match_table = aled1262_of_match,
	},
	.LEDCHAIN_I2C_PROBE = aled1262_probe,
	.id_table = aled1262_ids,
};
module_i2c_driver(aled1262_driver);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("ST ALED1262ZT LED driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
