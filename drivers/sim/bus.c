// SPDX-License-Identifier: GPL-2.0-only
/*
 * A virtual bus: builds the models and the controller that its device-tree
 * node describes, and keeps their time.
 */
#include <linux/delay.h>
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

void sim_bus_lock(struct sim_bus *bus)
{
	mutex_lock(&bus->lock);
	bus->locked_at_ns = ktime_get_ns();
	bus->now_ns = max(bus->now_ns, bus->locked_at_ns);
}

void sim_bus_unlock(struct sim_bus *bus)
{
	bus->model_ns += ktime_get_ns() - bus->locked_at_ns;
	mutex_unlock(&bus->lock);
}

void sim_message_begin(struct sim_bus *bus)
{
	sim_bus_lock(bus);
	if (bus->stall_after) {
		bus->stall_after--;
	} else if (READ_ONCE(bus->stalled)) {
		bus->held++;
		sim_bus_unlock(bus);
		wait_event_idle(bus->unstalled, !READ_ONCE(bus->stalled));
		sim_bus_lock(bus);
		bus->held--;
	}
}

void sim_bus_end_stall(struct sim_bus *bus)
{
	WRITE_ONCE(bus->stalled, false);
	wake_up_all(&bus->unstalled);
}

/* Whether a stall has caught a message. */
bool sim_bus_is_held(struct sim_bus *bus)
{
	bool held;

	sim_bus_lock(bus);
	held = bus->held;
	sim_bus_unlock(bus);
	return held;
}
EXPORT_SYMBOL_GPL(sim_bus_is_held);

/* A message takes as long as on a real wire, so that a driver's sleeps count in full. */
void sim_message_end(struct sim_bus *bus)
{
	s64 ahead_ns = bus->now_ns - ktime_get_ns();

	sim_bus_unlock(bus);
	if (ahead_ns > 0) {
		unsigned long us = DIV_ROUND_UP_ULL(ahead_ns, NSEC_PER_USEC);

		usleep_range(us, us + 10);
	}
}

void sim_bus_spend(struct sim_bus *bus, u64 ns)
{
	bus->now_ns += ns;
	bus->busy_ns += ns;
}

u64 sim_now_ns(struct sim_model *model)
{
	return model->bus->now_ns;
}

/* Turns a number on the bus into one within the model. NULL if out of range. */
struct sim_model *sim_model_of_node(struct sim_bus *bus, unsigned int *node)
{
	struct sim_model *model;

	sim_for_each_model(bus, model) {
		if (*node >= 1 && *node <= model->num_nodes)
			return model;
		*node -= model->num_nodes;
	}
	return NULL;
}

/* Sets num_nodes from the model's "chain-length", or else from the driver's. */
int sim_model_read_length(struct sim_model *model, unsigned int max)
{
	u32 length = 1;

	if (fwnode_property_read_u32(model->fwnode, "chain-length", &length)) {
		/* A wrong length there is for the driver to refuse. */
		fwnode_property_read_u32(model->wired, "chain-length", &length);
		length = clamp(length, 1U, max);
	}
	if (length < 1 || length > max)
		return dev_err_probe(model->dev, -EINVAL, "%pfwP: chain-length must be 1 to %u\n",
				     model->fwnode, max);
	model->num_nodes = length;
	return 0;
}

/* The caller keeps the bus from being unbound. */
struct sim_bus *sim_bus_find(unsigned int number)
{
	return xa_load(&sim_buses, number);
}
EXPORT_SYMBOL_GPL(sim_bus_find);

struct device *sim_bus_device(struct sim_bus *bus)
{
	return bus->dev;
}
EXPORT_SYMBOL_GPL(sim_bus_device);

unsigned int sim_bus_num_nodes(struct sim_bus *bus)
{
	struct sim_model *model;
	unsigned int count = 0;

	sim_for_each_model(bus, model)
		count += model->num_nodes;
	return count;
}
EXPORT_SYMBOL_GPL(sim_bus_num_nodes);

unsigned int sim_bus_light(struct sim_bus *bus, unsigned int node, u16 light[SIM_MAX_OUTPUTS])
{
	struct sim_model *model = sim_model_of_node(bus, &node);
	unsigned int count;

	if (!model)
		return 0;
	sim_bus_lock(bus);
	count = model->ops->light(model, node, light);
	sim_bus_unlock(bus);
	return count;
}
EXPORT_SYMBOL_GPL(sim_bus_light);

void sim_bus_state(struct sim_bus *bus, unsigned int node, char state[SIM_STATE_SIZE])
{
	struct sim_model *model = sim_model_of_node(bus, &node);
	struct seq_buf out;

	seq_buf_init(&out, state, SIM_STATE_SIZE - 1);
	if (model) {
		sim_bus_lock(bus);
		model->ops->state(model, node, &out);
		sim_bus_unlock(bus);
	}
	state[seq_buf_used(&out)] = '\0';
}
EXPORT_SYMBOL_GPL(sim_bus_state);

u64 sim_bus_time_ns(struct sim_bus *bus)
{
	u64 ns;

	sim_bus_lock(bus);
	ns = bus->busy_ns;
	sim_bus_unlock(bus);
	return ns;
}
EXPORT_SYMBOL_GPL(sim_bus_time_ns);

static u32 reg_of(struct fwnode_handle *fwnode)
{
	u32 reg = 0;

	fwnode_property_read_u32(fwnode, "reg", &reg);
	return reg;
}

static struct fwnode_handle *find_wired(struct sim_bus *bus, u32 reg)
{
	struct fwnode_handle *child;

	fwnode_for_each_child_node(bus->port, child)
		if (reg_of(child) == reg)
			return child;
	return NULL;
}

static int compare_models(const void *a, const void *b)
{
	const struct sim_model *first = a, *second = b;

	return (first->reg > second->reg) - (first->reg < second->reg);
}

static int find_models(struct sim_bus *bus, const struct sim_controller *controller)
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
			.wired = find_wired(bus, reg_of(child)),
			.reg = reg_of(child),
		};
	}
	sort(bus->models, bus->num_models, sizeof(*bus->models), compare_models, NULL);
	return 0;
}

static void put_fwnodes(void *data)
{
	struct sim_bus *bus = data;
	struct sim_model *model;

	sim_for_each_model(bus, model) {
		fwnode_handle_put(model->wired);
		fwnode_handle_put(model->fwnode);
	}
	fwnode_handle_put(bus->port);
}

static void release_number(void *data)
{
	struct sim_bus *bus = data;

	xa_erase(&sim_buses, bus->number);
}

/* Otherwise a stall would keep the drivers from unbinding. */
static void end_stall(void *data)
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
	err = devm_add_action_or_reset(dev, put_fwnodes, bus);
	if (err)
		return err;

	err = find_models(bus, controller) ?: sim_wire_init(bus) ?: sim_pins_create(bus);
	if (err)
		return err;
	sim_for_each_model(bus, model) {
		err = model->ops->create(model);
		if (err)
			return err;
	}

	return xa_alloc(&sim_buses, &bus->number, bus, xa_limit_31b, GFP_KERNEL) ?:
	       devm_add_action_or_reset(dev, release_number, bus) ?:
	       sim_debugfs_add(bus) ?:
	       sim_spi_target_create(bus) ?:
	       controller->create(bus) ?:
	       devm_add_action_or_reset(dev, end_stall, bus);
}

/* The drivers have had their turn by now, and nobody can read debugfs any more. */
static void log_lit_outputs(struct device *dev, const char *when)
{
	struct sim_bus *bus = dev_get_drvdata(dev);
	unsigned int node, output, lit = 0;
	u16 light[SIM_MAX_OUTPUTS];

	for (node = sim_bus_num_nodes(bus); node; node--)
		for (output = sim_bus_light(bus, node, light); output; output--)
			lit += !!light[output - 1];
	dev_info(dev, "%u outputs lit at %s\n", lit, when);
}

static void sim_bus_shutdown(struct platform_device *pdev)
{
	log_lit_outputs(&pdev->dev, "shutdown");
}

static int sim_bus_suspend(struct device *dev)
{
	log_lit_outputs(dev, "suspend");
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
