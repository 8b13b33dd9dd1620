// SPDX-License-Identifier: GPL-2.0-only
/*
 * The class, and the life of a chain. Open descriptors keep a chain's memory
 * after unbind, but no longer reach its driver.
 */
#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "core.h"

static DEFINE_IDA(ledchain_ids);
static struct dentry *ledchain_debugfs;
static struct lock_class_key i2c_chain_lock_class;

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
	mutex_init(&core->bus_lock);
	/* A chain on I2C locks an adapter, and a bridge's adapter locks its own chain. */
	if (IS_REACHABLE(CONFIG_I2C) && i2c_verify_client(dev))
		lockdep_set_class(&core->bus_lock, &i2c_chain_lock_class);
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

	core->id = ida_alloc_max(&ledchain_ids, LEDCHAIN_MAX_CHAINS - 1, GFP_KERNEL);
	err = devm_add_action_or_reset(dev, ledchain_put, core);
	if (err)
		return ERR_PTR(err);
	if (core->id < 0)
		return ERR_PTR(core->id);

	core->label = "";
	device_property_read_string(dev, "label", &core->label);
	err = dev_set_name(&chain->dev, "ledchain%d", core->id) ?: ledchain_power_init(core);
	return err ? ERR_PTR(err) : chain;
}
EXPORT_SYMBOL_GPL(devm_ledchain_alloc);

static void destroy_worker(void *data)
{
	struct ledchain_core *core = data;

	/* After a failed probe, nothing else has told the open descriptors. */
	ledchain_set_state(core, LEDCHAIN_GONE);
	destroy_workqueue(core->workqueue);
}

static int create_worker(struct ledchain_core *core)
{
	ledchain_health_init(core);
	core->workqueue = alloc_ordered_workqueue("%s", WQ_HIGHPRI, dev_name(&core->chain.dev));
	if (!core->workqueue)
		return -ENOMEM;
	return devm_add_action_or_reset(ledchain_parent(core), destroy_worker, core);
}

static void remove_debugfs(void *dir)
{
	debugfs_remove(dir);
}

static int add_debugfs(struct ledchain *chain)
{
	chain->debugfs = debugfs_create_dir(dev_name(&chain->dev), ledchain_debugfs);
	return devm_add_action_or_reset(chain->dev.parent, remove_debugfs, chain->debugfs);
}

static void halt_for_unbind(void *core)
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

	/* udev hears of the chain when its nodes and LEDs are there. */
	dev_set_uevent_suppress(&chain->dev, true);
	err = ledchain_update_init(core) ?:
	      create_worker(core) ?:
	      ledchain_frames_add(core) ?:
	      ledchain_nodes_add(core) ?:
	      ledchain_leds_add(core) ?:
	      add_debugfs(chain) ?:
	      ledchain_request_fault_irq(core);
	if (err)
		return err;

	/* Last in, so first out: removing the LEDs must not change the light. */
	err = devm_add_action_or_reset(ledchain_parent(core), halt_for_unbind, core);
	if (err)
		return err;
	ledchain_run(core);

	dev_set_uevent_suppress(&chain->dev, false);
	kobject_uevent(&chain->dev.kobj, KOBJ_ADD);
	return 0;
}
EXPORT_SYMBOL_GPL(devm_ledchain_register);

/**
 * ledchain_lock() - get the bus for something other than a callback
 * @chain: the chain
 *
 * Return: 0; -ENODEV after unbind; -EBUSY during suspend; -EINTR if killed.
 */
int ledchain_lock(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);
	enum ledchain_state state;

	if (mutex_lock_killable(&core->bus_lock))
		return -EINTR;
	state = READ_ONCE(core->state);
	if (state == LEDCHAIN_RUNNING)
		return 0;
	mutex_unlock(&core->bus_lock);
	return state == LEDCHAIN_GONE ? -ENODEV : -EBUSY;
}
EXPORT_SYMBOL_GPL(ledchain_lock);

void ledchain_unlock(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);

	ledchain_publish_faults(core);
	mutex_unlock(&core->bus_lock);
}
EXPORT_SYMBOL_GPL(ledchain_unlock);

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
	ledchain_debugfs = debugfs_create_dir("ledchain", NULL);
	return 0;
}
subsys_initcall(ledchain_init);

static void __exit ledchain_exit(void)
{
	ledchain_probe_later_exit();
	debugfs_remove(ledchain_debugfs);
	ledchain_frames_exit();
	class_unregister(&ledchain_class);
	ida_destroy(&ledchain_ids);
}
module_exit(ledchain_exit);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("LED chain class");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
