// SPDX-License-Identifier: GPL-2.0-only
/*
 * The virtual I2C adapter. It has the limits of a Raspberry Pi's (i2c-bcm2835):
 * no clock stretching within a message, a time-out if the stop is held up, a read
 * only as the last message, and one error code for every missing ACK.
 */
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "bus.h"
#include "i2c.h"

#define CLOCKS_PER_BYTE		9
#define CLOCKS_PER_CONDITION	1	/* a start or a stop */
#define MIN_RATE_HZ		1000
#define STRETCH_TIMEOUT_NS	(35 * NSEC_PER_MSEC)

struct sim_i2c {
	struct i2c_adapter adapter;
	struct sim_bus *bus;
	u32 rate_hz;
	unsigned long listening;	/* a bit for each model */
};

static void sim_i2c_spend_clocks(struct sim_i2c *sim, unsigned int clocks)
{
	sim_bus_spend(sim->bus, clocks * DIV_ROUND_CLOSEST(NSEC_PER_SEC, sim->rate_hz));
}

static u8 sim_i2c_carry_byte(struct sim_i2c *sim, u8 byte)
{
	sim_i2c_spend_clocks(sim, CLOCKS_PER_BYTE);
	sim_add_noise(sim->bus, &byte, 1);
	return byte;
}

static bool sim_i2c_send_address(struct sim_i2c *sim, u8 byte)
{
	struct sim_bus *bus = sim->bus;
	struct sim_model *model;

	sim_i2c_spend_clocks(sim, CLOCKS_PER_CONDITION);
	byte = sim_i2c_carry_byte(sim, byte);
	sim->listening = 0;
	sim_for_each_model(bus, model) {
		if (!model->ops->i2c->start(model, byte, sim->rate_hz))
			continue;
		if (sim->listening)
			sim_violation(model, "two chips answer at address 0x%02x", byte >> 1);
		__set_bit(model - bus->models, &sim->listening);
	}
	return sim->listening;
}

static bool sim_i2c_send_byte(struct sim_i2c *sim, u8 byte)
{
	struct sim_model *models = sim->bus->models;
	unsigned int i;

	byte = sim_i2c_carry_byte(sim, byte);
	for_each_set_bit(i, &sim->listening, SIM_MAX_MODELS)
		if (!models[i].ops->i2c->write(&models[i], byte))
			__clear_bit(i, &sim->listening);
	return sim->listening;
}

static u8 sim_i2c_receive_byte(struct sim_i2c *sim)
{
	struct sim_model *models = sim->bus->models;
	unsigned int i;
	u8 byte = 0xff;

	for_each_set_bit(i, &sim->listening, SIM_MAX_MODELS)
		byte &= models[i].ops->i2c->read(&models[i]);
	return sim_i2c_carry_byte(sim, byte);
}

/*
 * The wire log gets the bytes that the host drove, up to the first NACK. For a read,
 * that is only the address.
 */
static int sim_i2c_run_message(struct sim_i2c *sim, struct i2c_msg *msg)
{
	u8 *sent = kvmalloc(1 + msg->len, GFP_KERNEL);
	unsigned int i, count = 1;
	bool acked;

	if (!sent)
		return -ENOMEM;
	sent[0] = i2c_8bit_addr_from_msg(msg);
	acked = sim_i2c_send_address(sim, sent[0]);
	for (i = 0; acked && i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			msg->buf[i] = sim_i2c_receive_byte(sim);
		} else {
			sent[count++] = msg->buf[i];
			acked = sim_i2c_send_byte(sim, msg->buf[i]);
		}
	}
	sim_wire_log(sim->bus, sim->rate_hz, sent, count, 0);
	kvfree(sent);
	return acked ? 0 : -EREMOTEIO;
}

/* Waits for the models to release the clock. Returns false at the time-out. */
static bool sim_i2c_await_clock(struct sim_i2c *sim)
{
	struct sim_model *model;
	u64 ns = 0;

	sim_for_each_model(sim->bus, model)
		if (model->ops->i2c->stretch_ns)
			ns = max(ns, model->ops->i2c->stretch_ns(model));
	sim_bus_spend(sim->bus, min_t(u64, ns, STRETCH_TIMEOUT_NS));
	return ns <= STRETCH_TIMEOUT_NS;
}

static int sim_i2c_run_transfer(struct sim_i2c *sim, struct i2c_msg *msgs, int count)
{
	struct sim_model *model;
	int i, err = 0;

	for (i = 0; i < count && !err; i++)
		err = sim_i2c_run_message(sim, &msgs[i]);
	if (!sim_i2c_await_clock(sim))
		err = -EIO;

	sim_i2c_spend_clocks(sim, CLOCKS_PER_CONDITION);
	sim_for_each_model(sim->bus, model)
		model->ops->i2c->stop(model);
	return err;
}

static int sim_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_i2c *sim = container_of(adapter, struct sim_i2c, adapter);
	int i, err;

	for (i = 0; i < count; i++) {
		u16 allowed = I2C_M_DMA_SAFE | (i == count - 1 ? I2C_M_RD : 0);

		if (msgs[i].flags & ~allowed)
			return -EOPNOTSUPP;
	}

	sim_message_begin(sim->bus);
	if (sim_transfer_fails(sim->bus))
		err = -EIO;
	else
		err = sim_i2c_run_transfer(sim, msgs, count);
	sim_message_end(sim->bus);
	if (err)
		return err;
	return count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_transfer,
	.functionality = sim_i2c_functionality,
};

static const struct i2c_adapter_quirks sim_i2c_quirks = {
	.flags = I2C_AQ_NO_CLK_STRETCH,
};

/*
 * While an overlay is applied, the I2C core also takes the children of the
 * adapter's parent for clients, unless they are marked as dealt with.
 */
static void sim_i2c_claim_child_entries(struct device *dev)
{
	struct device_node *child;

	for_each_child_of_node(dev_of_node(dev), child)
		of_node_set_flag(child, OF_POPULATED);
}

static int sim_i2c_create(struct sim_bus *bus)
{
	struct sim_i2c *sim = devm_kzalloc(bus->dev, sizeof(*sim), GFP_KERNEL);

	if (!sim)
		return -ENOMEM;
	sim->bus = bus;
	sim->rate_hz = I2C_MAX_STANDARD_MODE_FREQ;
	device_property_read_u32(bus->dev, "clock-frequency", &sim->rate_hz);
	if (sim->rate_hz < MIN_RATE_HZ || sim->rate_hz > I2C_MAX_FAST_MODE_PLUS_FREQ)
		return dev_err_probe(bus->dev, -EINVAL, "clock-frequency must be %u to %u\n",
				     MIN_RATE_HZ, I2C_MAX_FAST_MODE_PLUS_FREQ);

	sim_i2c_claim_child_entries(bus->dev);
	strscpy(sim->adapter.name, "ledchain-sim", sizeof(sim->adapter.name));
	sim->adapter.owner = THIS_MODULE;
	sim->adapter.algo = &sim_i2c_algorithm;
	sim->adapter.quirks = &sim_i2c_quirks;
	sim->adapter.dev.parent = bus->dev;
	device_set_node(&sim->adapter.dev, bus->port);
	return devm_i2c_add_adapter(bus->dev, &sim->adapter);
}

static bool sim_i2c_accepts(const struct sim_model_ops *ops)
{
	return ops->i2c;
}

const struct sim_controller sim_i2c_controller = {
	.name = "i2c",
	.accepts = sim_i2c_accepts,
	.create = sim_i2c_create,
};
