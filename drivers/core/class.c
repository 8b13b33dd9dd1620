// SPDX-License-Identifier: GPL-2.0-only
/*
 * The class, and the life of a chain. Open descriptors keep a chain's memory
 * after unbind, but no longer reach its driver.
 */
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "core.h"

static DEFINE_IDA(ledchain_ids);

static struct class ledchain_class = {
	.name = "ledchain",
	.dev_groups = ledchain_groups,
	.pm = pm_sleep_ptr(&ledchain_pm_ops),
	.shutdown_pre = ledchain_shutdown,
};

static void ledchain_release(struct device *dev)
{
	struct ledchain_core *core = dev_to_core(dev);

	kvfree(core->chain.nodes);
	kvfree(core->node_devices);
	kvfree(core->layout.pixels);
	kvfree(core->layout.source);
	kvfree(core->queue.shadow);
	mutex_destroy(&core->bus_lock);
	kfree(core);
}

static void ledchain_put(void *data)
{
	struct ledchain_core *core = data;

	if (core->id >= 0)
		ida_free(&ledchain_ids, core->id);
	put_device(&core->chain.dev);
}

/**
 * devm_ledchain_alloc() - begin a chain, and switch its supply on
 * @dev: the bus device
 * @chip: the name of the chip or family, in lower case and without dashes
 * @ops: the driver
 * @priv: the driver's state
 *
 * Return: the chain, ready for the driver's first transfers, or an ERR_PTR().
 */
struct ledchain *devm_ledchain_alloc(struct device *dev, const char *chip,
				     const struct ledchain_ops *ops, void *priv)
{
	struct ledchain_core *core = kzalloc(sizeof(*core), GFP_KERNEL);
	struct ledchain *chain;
	int err;

	if (!core)
		return ERR_PTR(-ENOMEM);
	spin_lock_init(&core->lock);
	init_waitqueue_head(&core->wait);

	chain = &core->chain;
	chain->ops = ops;
	chain->priv = priv;
	chain->chip = chip;
	device_initialize(&chain->dev);
	chain->dev.class = &ledchain_class;
	chain->dev.parent = dev;
	chain->dev.groups = ops->chain_groups;
	chain->dev.release = ledchain_release;
	ledchain_arbiter_init(core);

	core->id = ida_alloc_max(&ledchain_ids, LEDCHAIN_MAX_CHAINS - 1, GFP_KERNEL);
	err = devm_add_action_or_reset(dev, ledchain_put, core);
	if (err)
		return ERR_PTR(err);
	if (core->id < 0)
		return ERR_PTR(core->id);

	core->label = "";
	device_property_read_string(dev, "label", &core->label);
	err = dev_set_name(&chain->dev, "ledchain%d", core->id);
	if (err)
		return ERR_PTR(err);
	err = ledchain_power_init(core);
	if (err)
		return ERR_PTR(err);
	return chain;
}
EXPORT_SYMBOL_GPL(devm_ledchain_alloc);

static void ledchain_destroy_worker(void *data)
{
	struct ledchain_core *core = data;

	/* A failed probe does not halt the chain, but descriptors may already be open. */
	ledchain_set_state(core, LEDCHAIN_GONE);
	destroy_workqueue(core->workqueue);
}

static int ledchain_create_worker(struct ledchain_core *core)
{
	ledchain_health_init(core);
	core->workqueue = alloc_ordered_workqueue("%s", WQ_HIGHPRI, dev_name(&core->chain.dev));
	if (!core->workqueue)
		return -ENOMEM;
	return devm_add_action_or_reset(ledchain_parent(core), ledchain_destroy_worker, core);
}

static int ledchain_add_interfaces(struct ledchain_core *core)
{
	int err;

	err = ledchain_frames_add(core);
	if (err)
		return err;
	err = ledchain_nodes_add(core);
	if (err)
		return err;
	err = ledchain_leds_add(core);
	if (err)
		return err;
	return ledchain_debugfs_add(core);
}

static void ledchain_halt_for_unbind(void *core)
{
	ledchain_halt(core, LEDCHAIN_STOP_UNBIND);
}

/**
 * devm_ledchain_register() - start a chain and offer it to user space
 * @chain: with its outputs mapped
 *
 * Chips that do not answer are no reason to fail; they are tried again.
 *
 * Return: 0 or a negative error.
 */
int devm_ledchain_register(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);
	int err;

	/* Hold back the uevent until the node devices and LEDs exist. */
	dev_set_uevent_suppress(&chain->dev, true);
	err = ledchain_update_init(core);
	if (err)
		return err;
	err = ledchain_create_worker(core);
	if (err)
		return err;
	err = ledchain_add_interfaces(core);
	if (err)
		return err;
	err = ledchain_request_fault_irq(core);
	if (err)
		return err;

	/* Added last, so it runs first: removing the LEDs must not change the light. */
	err = devm_add_action_or_reset(ledchain_parent(core), ledchain_halt_for_unbind, core);
	if (err)
		return err;
	ledchain_run(core);

	dev_set_uevent_suppress(&chain->dev, false);
	kobject_uevent(&chain->dev.kobj, KOBJ_ADD);
	return 0;
}
EXPORT_SYMBOL_GPL(devm_ledchain_register);

static int __init ledchain_init(void)
{
	int err = class_register(&ledchain_class);

	if (err)
		return err;
	err = ledchain_frames_init();
	if (err) {
		class_unregister(&ledchain_class);
		return err;
	}
	ledchain_debugfs_init();
	return 0;
}
subsys_initcall(ledchain_init);

static void __exit ledchain_exit(void)
{
	ledchain_probe_later_exit();
	ledchain_debugfs_exit();
	ledchain_frames_exit();
	class_unregister(&ledchain_class);
	ida_destroy(&ledchain_ids);
}
module_exit(ledchain_exit);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("LED chain class");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
