// SPDX-License-Identifier: GPL-2.0-only
/* What can be wired to a node's I2C bridge: two EEPROMs and a temperature sensor. */
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include <ledchain/compat.h>

#include "osp.h"

/* What the vendor's examples wait, and the most that such an EEPROM may take. */
#define EEPROM_WRITE_NS		(2500 * NSEC_PER_USEC)
#define SLOW_EEPROM_WRITE_NS	(5 * NSEC_PER_MSEC)

enum lm75_register { LM75_TEMPERATURE, LM75_CONFIG, LM75_HYSTERESIS, LM75_LIMIT, LM75_REGISTERS };

static const struct geometry {
	unsigned int size;
	unsigned int page_size;
	unsigned int pointer_size;
} geometries[] = {
	[OSP_24C02] = { 256, 8, 1 },
	[OSP_24C32] = { 4096, 32, 2 },
	[OSP_LM75] = { 2 * LM75_REGISTERS, 2, 1 },
};

struct target {
	struct list_head link;
	struct osp_node *node;
	enum osp_i2c_kind kind;
	u8 address;
	unsigned int pointer;
	u64 ready_ns;
	u8 memory[];
};

int sim_osp_i2c_add_target(struct osp_node *node, enum osp_i2c_kind kind, u8 address)
{
	unsigned int size = geometries[kind].size;
	struct target *target;

	target = devm_kzalloc(node->chain->model->dev, struct_size(target, memory, size),
			      GFP_KERNEL);
	if (!target)
		return -ENOMEM;
	target->node = node;
	target->kind = kind;
	target->address = address;
	if (kind == OSP_LM75) {
		target->memory[2 * LM75_HYSTERESIS] = 75;
		target->memory[2 * LM75_LIMIT] = 80;
	} else {
		memset(target->memory, 0xff, size);
	}
	list_add_tail(&target->link, &node->chain->i2c_targets);
	return 0;
}

/* A write wraps within its page. The EEPROM then does not answer until it has stored it. */
static void sim_osp_eeprom_transact(struct target *target, const u8 *out, unsigned int out_size,
				    u8 *in, unsigned int in_size)
{
	const struct geometry *geometry = &geometries[target->kind];
	unsigned int i, in_page = geometry->page_size - 1, at = target->pointer;
	const struct osp_chain *chain = target->node->chain;
	u32 write_ns = chain->readings.slow_eeprom ? SLOW_EEPROM_WRITE_NS : EEPROM_WRITE_NS;

	if (out_size >= geometry->pointer_size)
		at = geometry->pointer_size == 2 ? get_unaligned_be16(out) % geometry->size : *out;
	for (i = geometry->pointer_size; i < out_size && !in_size; i++) {
		target->memory[at] = out[i];
		at = (at & ~in_page) | ((at + 1) & in_page);
		target->ready_ns = chain->now_ns + write_ns;
	}
	for (i = 0; i < in_size; i++) {
		in[i] = target->memory[at];
		at = (at + 1) % geometry->size;
	}
	target->pointer = at;
}

/* Temperatures are half degrees, in the top 9 bits of two bytes. */
static void sim_osp_lm75_transact(struct target *target, const u8 *out, unsigned int out_size,
				  u8 *in, unsigned int in_size)
{
	enum lm75_register reg = out[0] % LM75_REGISTERS;
	unsigned int i, size = reg == LM75_CONFIG ? 1 : 2;
	u8 *bytes = target->memory + 2 * reg;

	memcpy(bytes, out + 1, min(out_size - 1, size));
	bytes[1] &= 0x80;
	if (reg == LM75_TEMPERATURE)
		put_unaligned_be16(DIV_ROUND_CLOSEST(target->node->world.sensor_millicelsius, 500) *
				   128, bytes);
	for (i = 0; i < in_size; i++)
		in[i] = bytes[i % size];
}

/* Writes one or more bytes, then reads @in_size. Returns whether a target acknowledged. */
bool sim_osp_i2c_transact(struct osp_node *node, u8 address, const u8 *out, unsigned int out_size,
			  u8 *in, unsigned int in_size)
{
	struct target *target;

	list_for_each_entry(target, &node->chain->i2c_targets, link) {
		if (target->node != node || target->address != address ||
		    node->chain->now_ns < target->ready_ns)
			continue;
		if (target->kind == OSP_LM75)
			sim_osp_lm75_transact(target, out, out_size, in, in_size);
		else
			sim_osp_eeprom_transact(target, out, out_size, in, in_size);
		return true;
	}
	return false;
}
