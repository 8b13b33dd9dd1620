// SPDX-License-Identifier: GPL-2.0-only
/* The platform driver: builds the models and the controller that a bus's entry describes. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/sort.h>
#include <linux/xarray.h>

#include "bus.h"
#include "spi-target.h"

static DEFINE_XARRAY_ALLOC(sim_buses);

/**
 * sim_bus_find() - look up a virtual bus
 * @number: N in the name of its debugfs folder, busN
 *
 * No reference is taken, so the caller must keep the bus from being unbound.
 *
 * Return: the bus, or NULL if there is none with that number.
 */
struct sim_bus *sim_bus_find(unsigned int number)
{
	return xa_load(&sim_buses, number);
}
EXPORT_SYMBOL_GPL(sim_bus_find);

static u32 sim_read_reg(struct fwnode_handle *fwnode)
{
	u32 reg = 0;

	fwnode_property_read_u32(fwnode, "reg", &reg);
	return reg;
}

static struct fwnode_handle *sim_find_wired(struct sim_bus *bus, u32 reg)
{
	struct fwnode_handle *child;

	fwnode_for_each_child_node(bus->port, child)
		if (sim_read_reg(child) == reg)
			return child;
	return NULL;
}

static int sim_compare_models(const void *a, const void *b)
{
	const struct sim_model *first = a, *second = b;

	if (first->reg == second->reg)
		return 0;
	return first->reg < second->reg ? -1 : 1;
}

static int sim_find_models(struct sim_bus *bus, const struct sim_controller *controller)
{
	struct fwnode_handle *child;

	device_for_each_child_node(bus->dev, child) {
		const struct sim_model_ops *ops = sim_find_model(child);

		if (!fwnode_property_present(child, "compatible"))
			continue;
		if (!ops || !controller->accepts(ops) || bus->num_models == SIM_MAX_MODELS) {
			dev_err(bus->dev, "%pfwP: not a model for this bus, or more than %d\n",
				child, SIM_MAX_MODELS);
			fwnode_handle_put(child);
			return -EINVAL;
		}
		bus->models[bus->num_models++] = (struct sim_model) {
			.ops = ops,
			.bus = bus,
			.dev = bus->dev,
			.fwnode = fwnode_handle_get(child),
			.wired = sim_find_wired(bus, sim_read_reg(child)),
			.reg = sim_read_reg(child),
		};
	}
	sort(bus->models, bus->num_models, sizeof(*bus->models), sim_compare_models, NULL);
	return 0;
}

static void sim_put_fwnodes(void *data)
{
	struct sim_bus *bus = data;
	struct sim_model *model;

	sim_for_each_model(bus, model) {
		fwnode_handle_put(model->wired);
		fwnode_handle_put(model->fwnode);
	}
	fwnode_handle_put(bus->port);
}

static void sim_release_number(void *data)
{
	struct sim_bus *bus = data;

	xa_erase(&sim_buses, bus->number);
}

/* An injected stall must end first, or the chip drivers could not unbind. */
static void sim_release_stall(void *data)
{
	sim_bus_end_stall(data);
}

static int sim_bus_probe(struct platform_device *pdev)
{
	const struct sim_controller *controller = device_get_match_data(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct sim_model *model;
	struct sim_bus *bus;
	int err;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;
	bus->dev = dev;
	bus->now_ns = ktime_get_ns();
	mutex_init(&bus->lock);
	init_waitqueue_head(&bus->unstalled);
	platform_set_drvdata(pdev, bus);

	bus->port = device_get_named_child_node(dev, controller->name);
	if (!bus->port)
		return dev_err_probe(dev, -EINVAL, "no child node \"%s\"\n", controller->name);
	err = devm_add_action_or_reset(dev, sim_put_fwnodes, bus);
	if (err)
		return err;

	err = sim_find_models(bus, controller);
	if (err)
		return err;
	err = sim_wire_init(bus);
	if (err)
		return err;
	err = sim_pins_create(bus);
	if (err)
		return err;
	sim_for_each_model(bus, model) {
		err = model->ops->create(model);
		if (err)
			return err;
	}

	err = xa_alloc(&sim_buses, &bus->number, bus, xa_limit_31b, GFP_KERNEL);
	if (err)
		return err;
	err = devm_add_action_or_reset(dev, sim_release_number, bus);
	if (err)
		return err;
	err = sim_debugfs_add(bus);
	if (err)
		return err;
	err = sim_spi_target_create(bus);
	if (err)
		return err;
	err = controller->create(bus);
	if (err)
		return err;
	return devm_add_action_or_reset(dev, sim_release_stall, bus);
}

/*
 * At suspend and shutdown a test cannot read debugfs, so the number of lit outputs
 * goes to the kernel log. The chip drivers have already run by then.
 */
static void sim_log_lit_outputs(struct device *dev, const char *when)
{
	struct sim_bus *bus = dev_get_drvdata(dev);
	unsigned int node, output, lit = 0;
	u16 light[SIM_MAX_OUTPUTS];

	for (node = sim_bus_num_nodes(bus); node; node--)
		for (output = sim_bus_light(bus, node, light); output; output--)
			if (light[output - 1])
				lit++;
	dev_info(dev, "%u outputs lit at %s\n", lit, when);
}

static void sim_bus_shutdown(struct platform_device *pdev)
{
	sim_log_lit_outputs(&pdev->dev, "shutdown");
}

static int sim_bus_suspend(struct device *dev)
{
	sim_log_lit_outputs(dev, "suspend");
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_bus_pm, sim_bus_suspend, NULL);

static const struct of_device_id sim_bus_of_match[] = {
#if IS_ENABLED(CONFIG_I2C)
	{ .compatible = "ledchain,sim-i2c", .data = &sim_i2c_controller },
#endif
#if IS_ENABLED(CONFIG_SPI_MASTER)
	{ .compatible = "ledchain,sim-spi", .data = &sim_spi_controller },
#endif
#if IS_ENABLED(CONFIG_SERIAL_DEV_BUS)
	{ .compatible = "ledchain,sim-uart", .data = &sim_uart_controller },
#endif
	{ }
};
MODULE_DEVICE_TABLE(of, sim_bus_of_match);

static struct platform_driver sim_bus_driver = {
	.driver = {
		.name = "ledchain-sim",
		.of_match_table = sim_bus_of_match,
		.pm = pm_sleep_ptr(&sim_bus_pm),
	},
	.probe = sim_bus_probe,
	.shutdown = sim_bus_shutdown,
};

static int __init sim_init(void)
{
	int err;

	sim_debugfs_init();
	err = platform_driver_register(&sim_bus_driver);
	if (err)
		sim_debugfs_exit();
	return err;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	platform_driver_unregister(&sim_bus_driver);
	sim_debugfs_exit();
}
module_exit(sim_exit);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("Virtual buses and LED chip models");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
