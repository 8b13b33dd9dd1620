// SPDX-License-Identifier: GPL-2.0-only
/* The I2C bridge of an AS1163 (6.8, 7.12.16 to 7.12.18). */
#include <linux/string.h>
#include <linux/time64.h>

#include "osp.h"

#define I2CCFG_SPEED		GENMASK(3, 0)
#define I2CCFG_BUSY		BIT(4)
#define I2CCFG_NACK		BIT(5)
#define I2CCFG_12_BIT		BIT(6)
#define I2CCFG_INTERRUPT	BIT(7)

#define SYSTEM_CLOCK_HZ		19200000
#define MAX_READ		8
#define SDA_OUTPUT		6
#define SCL_OUTPUT		7

unsigned int sim_osp_i2c_hz(const struct osp_node *node)
{
	return SYSTEM_CLOCK_HZ / (16 * (u32)(node->regs.i2c_config & I2CCFG_SPEED) + 14);
}

static bool sim_osp_has_bridge(const struct osp_node *node)
{
	return node->mirror[OTP_FUNCTIONS] & OTP_BRIDGE;
}

static bool sim_osp_i2c_is_busy(const struct osp_node *node)
{
	return node->chain->now_ns < node->regs.i2c_done_ns;
}

void sim_osp_i2c_configure(struct osp_node *node, struct osp_telegram *t)
{
	if (!(t->payload[0] & I2CCFG_SPEED))
		sim_osp_blame(node, t, "I2C speed 0");
	else if (sim_osp_i2c_is_busy(node))
		sim_osp_blame(node, t, "the I2C bridge is busy");
	else
		node->regs.i2c_config = t->payload[0] & (I2CCFG_SPEED | I2CCFG_12_BIT);
}

void sim_osp_i2c_read_config(struct osp_node *node, struct osp_telegram *t)
{
	u8 config = node->regs.i2c_config;

	if (sim_osp_i2c_is_busy(node) || node->world.i2c_stuck)
		config |= I2CCFG_BUSY;
	else if (node->regs.i2c_nack)
		config |= I2CCFG_NACK;
	if (sim_osp_has_bridge(node) && node->world.i2c_interrupt)
		config |= I2CCFG_INTERRUPT;
	sim_osp_answer(node, t, config, 1);
}

static bool sim_osp_i2c_lacks_current(const struct osp_node *node)
{
	return node->chain->readings.i2c_needs_current &&
	       (!sim_osp_node_level(node, SDA_OUTPUT) || !sim_osp_node_level(node, SCL_OUTPUT));
}

static bool sim_osp_i2c_can_start(struct osp_node *node, struct osp_telegram *t)
{
	if (!sim_osp_has_bridge(node)) {
		if (sim_osp_is_unicast(t->address))
			sim_osp_blame(node, t, "the OTP enables no I2C bridge");
	} else if (sim_osp_i2c_lacks_current(node)) {
		sim_osp_blame(node, t, "SDA and SCL need current level 1 or more");
	} else if (sim_osp_i2c_is_busy(node)) {
		sim_osp_blame(node, t, "the I2C bridge is busy");
	} else {
		return !node->world.i2c_stuck;
	}
	return false;
}

/* Runs one I2C transaction. The bytes read are shifted into the result from the low end. */
static void sim_osp_i2c_start(struct osp_node *node, struct osp_telegram *t, const u8 *out,
			      unsigned int out_size, unsigned int in_size)
{
	struct osp_chain *chain = node->chain;
	struct osp_registers *regs = &node->regs;
	unsigned int i, bytes = 1;
	u8 address = t->payload[0] >> 1;
	u8 in[MAX_READ];
	u64 ns;

	regs->i2c_nack = !sim_osp_i2c_transact(node, address, out, out_size, in, in_size);
	if (!regs->i2c_nack) {
		bytes += out_size + (in_size ? 1 + in_size : 0);
		for (i = 0; i < in_size; i++)
			regs->i2c_data = regs->i2c_data << BITS_PER_BYTE | in[i];
	}
	/* Nine clocks a byte, a start and a stop. */
	ns = sim_osp_clocked_ns(chain, (9 * bytes + 2) * (NSEC_PER_SEC / sim_osp_i2c_hz(node)));
	regs->i2c_done_ns = chain->now_ns + ns;
	if (chain->readings.late_i2c_answer)
		t->delay_ns += ns;
}

void sim_osp_i2c_read(struct osp_node *node, struct osp_telegram *t)
{
	const u8 *payload = t->payload;
	u8 wide[] = { payload[1] >> 4, payload[1] << 4 | payload[2] >> 4 };
	unsigned int count = payload[2] & 0xf;

	if (!sim_osp_i2c_can_start(node, t))
		return;
	if (count < 1 || count > MAX_READ)
		sim_osp_blame(node, t, "an I2C read is of 1 to 8 bytes");
	else if (node->regs.i2c_config & I2CCFG_12_BIT)
		sim_osp_i2c_start(node, t, wide, sizeof(wide), count);
	else
		sim_osp_i2c_start(node, t, payload + 1, 1, count);
}

void sim_osp_i2c_write(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int size = t->size - 1;
	u8 out[OSP_MAX_SIZE];

	if (!sim_osp_i2c_can_start(node, t))
		return;
	memcpy(out, t->payload + 1, size);
	if (node->regs.i2c_config & I2CCFG_12_BIT) {
		if (size < 3) {
			sim_osp_reject(node, t, "an I2C write needs data");
			return;
		}
		out[0] &= 0xf;
	}
	sim_osp_i2c_start(node, t, out, size, 0);
}

void sim_osp_i2c_read_last(struct osp_node *node, struct osp_telegram *t)
{
	if (sim_osp_i2c_is_busy(node))
		sim_osp_blame(node, t, "the I2C bridge is busy");
	sim_osp_answer(node, t, node->regs.i2c_data, MAX_READ);
}
