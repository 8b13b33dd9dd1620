// SPDX-License-Identifier: GPL-2.0-only
/* The OTP, its mirror and the password that guards both (6.2, 7.13.20, 7.13.21). */
#include <linux/string.h>
#include <linux/time64.h>

#include "osp.h"

#define OTP_FIRST_CUSTOMER	0x0d
#define OTP_LOCK		0x1e
#define OTP_LOCKED		BIT(7)
#define READ_SIZE		8
#define WRITE_SIZE		7
#define ACCESS_NS		60000
#define BURN_NS			(5 * NSEC_PER_MSEC)

/* In reads and in writes, the byte with the highest address is sent first. */
void sim_osp_otp_read(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int i, start = t->payload[0];
	u64 value = 0;

	for (i = 0; i < READ_SIZE && start + i < OTP_SIZE; i++)
		value |= (u64)node->mirror[start + i] << i * BITS_PER_BYTE;
	sim_osp_answer(node, t, value, READ_SIZE);
	sim_osp_set_busy(node->chain, ACCESS_NS, "an OTP access");
}

void sim_osp_otp_write(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int i, start = t->payload[WRITE_SIZE];

	sim_osp_set_busy(node->chain, ACCESS_NS, "an OTP access");
	if (!node->regs.unlocked)
		return;
	for (i = 0; i < WRITE_SIZE && start + i < OTP_SIZE; i++) {
		u8 value = t->payload[WRITE_SIZE - 1 - i];

		if (start + i >= OTP_FIRST_CUSTOMER)
			node->mirror[start + i] = value;
		else if (node->mirror[start + i] != value)
			sim_osp_blame(node, t, "changes the factory's part of the OTP");
	}
}

void sim_osp_otp_password(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_chain *chain = node->chain;

	node->regs.unlocked = chain->has_password &&
			      !memcmp(t->payload, chain->password, OSP_PASSWORD_SIZE);
	sim_osp_forget_routes(chain);
}

void sim_osp_otp_customer(struct osp_node *node, struct osp_telegram *t)
{
	if (node->regs.unlocked)
		node->regs.otp_mode = OSP_OTP_CUSTOMER;
}

static bool sim_osp_is_in_customer_mode(struct osp_node *node, struct osp_telegram *t)
{
	if (!node->regs.unlocked)
		return false;
	if (node->regs.otp_mode == OSP_OTP_CUSTOMER)
		return true;
	sim_osp_blame(node, t, "needs CUST first");
	return false;
}

void sim_osp_otp_load(struct osp_node *node, struct osp_telegram *t)
{
	if (sim_osp_is_in_customer_mode(node, t))
		memcpy(node->mirror, node->fuses, OTP_SIZE);
}

/* GLOAD only selects a stricter margin for LOAD. The model has no weakly burned fuses. */
void sim_osp_otp_set_margin(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_is_in_customer_mode(node, t);
}

void sim_osp_otp_burn(struct osp_node *node, struct osp_telegram *t)
{
	if (!sim_osp_is_in_customer_mode(node, t))
		return;
	node->regs.otp_mode = OSP_OTP_BURNING;
	node->regs.supply_dropped = node->chain->burn_armed;
	node->regs.burn_start_ns = node->chain->now_ns;
}

static void sim_osp_finish_burn(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_chain *chain = node->chain;
	u64 end_ns = chain->burn_armed ? chain->now_ns : chain->disarmed_ns;
	unsigned int address, lock = chain->readings.lock_in_last_byte ? OTP_SIZE - 1 : OTP_LOCK;

	if (end_ns < node->regs.burn_start_ns + BURN_NS) {
		sim_osp_blame(node, t, "a burn takes 5 ms");
		return;
	}
	if (node->world.burn_fails || (node->fuses[lock] & OTP_LOCKED))
		return;
	for (address = OTP_FIRST_CUSTOMER; address < OTP_SIZE; address++)
		node->fuses[address] |= node->mirror[address];
	node->burns++;
}

/* Ends a burn. The fuses change only if the supply was lowered for it. */
void sim_osp_otp_idle(struct osp_node *node, struct osp_telegram *t)
{
	if (!node->regs.unlocked)
		return;
	if (node->regs.otp_mode == OSP_OTP_BURNING && node->regs.supply_dropped)
		sim_osp_finish_burn(node, t);
	node->regs.otp_mode = OSP_OTP_IDLE;
}
