// SPDX-License-Identifier: GPL-2.0-only
/* indie iND83080 matrix LED controllers on an ELINS bus. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>

#include "ind83080.h"

/* The deglitch of the supply and the start-up, 2 ms each (datasheet 5.3.2, 4.4). */
#define POWER_ON_US	4000

static const char *const fault_names[] = {
	"limp-home", "safe-mode", "standalone", "charge-pump", NULL
};

static const struct attribute_group *chain_groups[] = {
	&ind_settings_group,
	&ind_limp_home_group,
	NULL
};

static const struct attribute_group *node_groups[] = {
	&ind_status_group,
	&ind_errors_group,
	&ind_mtp_group,
	&ind_mode_group,
	&ind_smart_group,
	NULL
};

static const struct ledchain_ops ind_ops = {
	.start = ind_start,
	.restore = ind_restore,
	.user_update = ind_user_update,
	.show = ind_show,
	.check = ind_check,
	.check_node = ind_check_node,
	.stop = ind_stop,
	.power_on_us = POWER_ON_US,
	.lit_without_supply = true,
	.output_faults = LEDCHAIN_FAULT_OPEN | LEDCHAIN_FAULT_SHORT,
	.fault_names = fault_names,
	.chain_groups = chain_groups,
	.node_groups = node_groups,
};

static void ind_after_exchange(struct elins_link *link, u32 time_ns)
{
	struct ind *ind = container_of(link, struct ind, link);

	ledchain_charge(ind->chain, time_ns);
	ind_yield(ind, 0);
}

static int ind_open_link(struct ind *ind, struct serdev_device *serdev)
{
	mutex_init(&ind->link.lock);
	ind->link.after_exchange = ind_after_exchange;
	ind->link.uart = devm_ledchain_uart_open(serdev, ind, ind->zero_break_only);
	return PTR_ERR_OR_ZERO(ind->link.uart);
}

/* The MTP decides how many pixels a chip has. If it cannot be read now, the chip gets twelve. */
static void ind_describe_node(struct ind_chip *chip, bool line_works)
{
	struct ledchain_node *node = ledchain_node_at(chip->ind->chain, chip - chip->ind->chips);

	chip->node = node;
	node->address = chip->id;
	node->otp = &ind_otp;
	ind_route_blocks(chip, IND_MTP_BLOCKS_DEFAULT);
	chip->overheard_search = true;
	if (line_works && !ind_find_chip(chip, true))
		ind_identify(chip);
	node->reserved_outputs = ind_follower_outputs(chip);
}

static int ind_create_chain(struct ind *ind, bool scan)
{
	bool line_works = !ind_find_line(ind, scan);
	struct ind_chip *chip;
	int err;

	if (scan && (!line_works || ind_scan(ind)))
		return ledchain_probe_later(ind->dev, ind->search_report);
	/* Hundreds of LEDs can take longer to register than the watchdogs wait. */
	if (line_works)
		ind_start_feeding(ind);

	err = ledchain_create_compact_nodes(ind->chain, ind->num_chips, IND_OUTPUTS);
	if (err)
		return err;
	ind_for_each_chip(ind, chip)
		ind_describe_node(chip, line_works);
	err = ledchain_map_outputs(ind->chain);
	if (err)
		return err;
	ind_for_each_chip(ind, chip)
		ind_smart_init(chip);
	ind->chain->readable = true;
	ind_set_frame_time(ind);
	return 0;
}

static int ind_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct ind *ind = devm_kzalloc(dev, sizeof(*ind), GFP_KERNEL);
	bool scan;
	int err;

	if (!ind)
		return -ENOMEM;
	ind->dev = dev;
	err = ind_read_properties(ind, &scan);
	if (err)
		return err;
	err = ind_open_link(ind, serdev);
	if (err)
		return err;
	err = ind_read_settings(ind);
	if (err)
		return err;
	ind->chain = devm_ledchain_alloc(dev, "ind83080", &ind_ops, ind);
	if (IS_ERR(ind->chain))
		return PTR_ERR(ind->chain);

	err = ind_watchdog_init(ind);
	if (err)
		return err;
	err = ind_create_chain(ind, scan);
	if (err)
		return err;
	err = devm_ledchain_register(ind->chain);
	if (err)
		return err;

	ind_debugfs_add(ind);
	err = ind_hwmon_register(ind);
	if (err)
		return err;
	return ind_iio_register(ind);
}

/*
 * With retain-state-suspended the class does not call ind_stop(). The feeding must
 * stop even then, because the serial port is about to be suspended.
 */
static int ind_suspend(struct device *dev)
{
	ind_stop_feeding(ledchain_uart_owner(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ind_pm_ops, ind_suspend, NULL);

static const struct of_device_id ind_of_match[] = {
	{ .compatible = "indie,ind83080" },
	{ }
};
MODULE_DEVICE_TABLE(of, ind_of_match);

static struct serdev_device_driver ind_driver = {
	.driver = {
		.name = "ledchain-ind83080",
		.of_match_table = ind_of_match,
		.pm = pm_sleep_ptr(&ind_pm_ops),
	},
	.probe = ind_probe,
};
module_serdev_device_driver(ind_driver);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("indie iND83080 matrix LED controller");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
