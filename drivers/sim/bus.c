// SPDX-License-Identifier: GPL-2.0-only
/* The state of a virtual bus: its lock, its clock, and the numbering of its nodes. */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include "bus.h"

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

/**
 * sim_bus_is_held() - tell whether an injected stall has caught a message
 * @bus: the virtual bus
 *
 * Return: true while a message waits for the stall to end.
 */
bool sim_bus_is_held(struct sim_bus *bus)
{
	bool held;

	sim_bus_lock(bus);
	held = bus->held > 0;
	sim_bus_unlock(bus);
	return held;
}
EXPORT_SYMBOL_GPL(sim_bus_is_held);

/*
 * Unlocks the bus, and sleeps until the message would have ended on a real wire. A
 * pause that the driver makes afterwards then has its full length on the bus clock.
 */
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

/*
 * Returns the model that has a node, and changes *node from its number on the bus to
 * its number in that model. Returns NULL if there is no such node.
 */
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

/* Whether the model is to take the harshest reading of each thing that its sources leave open. */
bool sim_model_is_harsh(struct sim_model *model)
{
	return fwnode_property_present(model->fwnode, "ledchain,harsh");
}

/* A flag that selects the harsher of two readings. "ledchain,harsh" sets every such flag. */
bool sim_model_harsh_flag(struct sim_model *model, const char *name)
{
	return sim_model_is_harsh(model) || fwnode_property_present(model->fwnode, name);
}

/* Sets num_nodes from the model's "chain-length", or else from the driver's. */
int sim_model_read_length(struct sim_model *model, unsigned int max)
{
	u32 length = 1;

	if (fwnode_property_read_u32(model->fwnode, "chain-length", &length)) {
		/* The driver refuses a wrong length in its own entry, so the model need not. */
		fwnode_property_read_u32(model->wired, "chain-length", &length);
		length = clamp(length, 1U, max);
	}
	if (length < 1 || length > max)
		return dev_err_probe(model->dev, -EINVAL, "%pfwP: chain-length must be 1 to %u\n",
				     model->fwnode, max);
	model->num_nodes = length;
	return 0;
}

/**
 * sim_bus_device() - get the device of a bus
 * @bus: the virtual bus
 *
 * Return: the platform device. No reference is taken.
 */
struct device *sim_bus_device(struct sim_bus *bus)
{
	return bus->dev;
}
EXPORT_SYMBOL_GPL(sim_bus_device);

/**
 * sim_bus_num_nodes() - count the nodes on a bus
 * @bus: the virtual bus
 *
 * Return: the number of nodes of all its models together.
 */
unsigned int sim_bus_num_nodes(struct sim_bus *bus)
{
	struct sim_model *model;
	unsigned int count = 0;

	sim_for_each_model(bus, model)
		count += model->num_nodes;
	return count;
}
EXPORT_SYMBOL_GPL(sim_bus_num_nodes);

/**
 * sim_bus_light() - read what the outputs of a node emit now
 * @bus: the virtual bus
 * @node: the number of the node on the bus, from 1
 * @light: receives a value from 0 to 65535 for each output
 *
 * Return: the number of outputs, or 0 if there is no such node.
 */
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

/**
 * sim_bus_state() - read what else can be observed of a node
 * @bus: the virtual bus
 * @node: the number of the node on the bus, from 1
 * @state: receives a string with " name=integer" for each value
 *
 * The string is empty if there is no such node.
 */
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

/**
 * sim_bus_time_ns() - read how long the wire has been in use
 * @bus: the virtual bus
 *
 * Return: the total since the bus was created, in ns.
 */
u64 sim_bus_time_ns(struct sim_bus *bus)
{
	u64 ns;

	sim_bus_lock(bus);
	ns = bus->busy_ns;
	sim_bus_unlock(bus);
	return ns;
}
EXPORT_SYMBOL_GPL(sim_bus_time_ns);
