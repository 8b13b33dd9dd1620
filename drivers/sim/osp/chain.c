// SPDX-License-Identifier: GPL-2.0-only
/* Hands a telegram to each node that it addresses, and runs the serial casts. */
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "osp.h"

/* From round trips measured in ams OSRAM's OSP_aospi and OSP_aoosp. */
#define RESEND_NS		3200
#define BYTE_NS			(BITS_PER_BYTE * NSEC_PER_USEC * 1000 / (OSP_BIT_RATE / 1000))

/* 6.4.1.1 */
#define FIRST_TEMPERATURE_NS	5700000

/* Every node that a bad telegram passes flags an error (7.3 and 7.5). */
static bool sim_osp_is_intact_for(struct osp_node *node, struct osp_telegram *t)
{
	if (sim_osp_node_swallows(node, t)) {
		sim_osp_blame(node, t, "an E3731i swallows a payload of 5 bytes");
		return false;
	}
	if (t->damaged || (t->bad_crc && (node->regs.setup & SETUP_CRC))) {
		sim_osp_reject(node, t, "damaged");
		return false;
	}
	return true;
}

static bool sim_osp_is_addressed(const struct osp_node *node, const struct osp_telegram *t)
{
	if (t->address == OSP_BROADCAST)
		return true;
	if (t->address >= OSP_FIRST_GROUP &&
	    (node->regs.groups & BIT(t->address - OSP_FIRST_GROUP)))
		return true;
	/* An unlocked node takes SETOTP whatever its address (7.13.21). */
	if (node->regs.unlocked && (t->id & ~OSP_WITH_STATUS) == SETOTP)
		return true;
	return t->address == node->regs.address;
}

/* Offers the telegram to each node in turn, as it may concern more than one. */
static void sim_osp_visit_all(struct osp_chain *chain, struct osp_telegram *t)
{
	struct osp_node *node, *next;

	for (node = sim_osp_next_receiver(chain, NULL, t); node; node = next) {
		/* A node forwards a telegram before it executes it. */
		next = sim_osp_next_receiver(chain, node, t);
		if (!sim_osp_is_intact_for(node, t) || !sim_osp_is_addressed(node, t))
			continue;
		t->delay_ns = sim_osp_hops_ns(chain, node->depth);
		sim_osp_execute(node, t);
		if (sim_osp_is_unicast(t->address) && !t->bad_crc)
			break;
	}
}

/* Captures show an AS1163 answering INIT before its first conversion. */
static bool sim_osp_has_no_temperature(const struct osp_node *node)
{
	const struct osp_chain *chain = node->chain;

	return !node->e3731i && (chain->readings.no_first_temperature ||
				 chain->now_ns < node->reset_ns + FIRST_TEMPERATURE_NS);
}

/* Each step of a serial cast returns whether the cast goes on. */
static bool sim_osp_cast_init(struct osp_node *node, struct osp_telegram *t)
{
	bool fresh = node->regs.state == OSP_UNADDRESSED;

	if (t->id == INITLOOP && node->chain->star)
		sim_osp_blame(node, t, "a star has no loop");
	if (!fresh && node->chain->readings.init_stops)
		return false;
	if (fresh) {
		node->regs.state = OSP_SLEEP;
		node->regs.address = t->address;
		node->regs.loop = t->id == INITLOOP;
		sim_osp_forget_routes(node->chain);
	}
	if (node->ends_line) {
		bool unmeasured = fresh && sim_osp_has_no_temperature(node);
		u8 temperature = unmeasured ? 0 : node->regs.temperature;

		sim_osp_answer(node, t, temperature << 8 | sim_osp_node_status(node), 2);
	}
	return !node->ends_line;
}

static bool sim_osp_cast_ping(struct osp_node *node, struct osp_telegram *t)
{
	bool may_answer = node->regs.state != OSP_UNADDRESSED ||
			  node->chain->readings.unaddressed_answers_ping;

	if (!node->ends_line && !(may_answer && sim_osp_node_trapped(node)))
		return true;
	sim_osp_answer(node, t, sim_osp_node_take_temp_status(node, false), 2);
	return false;
}

static bool sim_osp_cast_ask(struct osp_node *node, struct osp_telegram *t, u8 *highest, u8 *lowest)
{
	u8 value;

	if (node->e3731i) {
		sim_osp_blame(node, t, "unknown to an E3731i");
		return false;
	}
	value = t->id == ASKTINFO ? node->regs.temperature : sim_osp_adc_vf_max(node);
	*highest = max(*highest, value);
	*lowest = min(*lowest, value);
	t->size = 2;
	if (node->ends_line)
		sim_osp_answer(node, t, *highest << 8 | *lowest, 2);
	return !node->ends_line;
}

/* A cast for one branch crosses the trunk unchanged (6.5.1). */
static bool sim_osp_joins_cast(const struct osp_node *node, const struct osp_telegram *t)
{
	if (node->regs.state == OSP_UNADDRESSED)
		return sim_osp_is_init(t) || sim_osp_is_ping(t);
	return t->address == node->regs.address ||
	       (sim_osp_is_init(t) && (!node->chain->star || node->branch_end));
}

static bool sim_osp_cast_is_valid(struct osp_node *node, struct osp_telegram *t)
{
	if (!sim_osp_is_unicast(t->address))
		sim_osp_reject(node, t, "a serial cast needs a unicast address");
	else if (t->size && (t->size != 2 || sim_osp_is_init(t) || sim_osp_is_ping(t)))
		sim_osp_reject(node, t, "wrong payload size");
	else
		return true;
	return false;
}

/* Each node takes in the whole telegram, and then sends its own to the next address. */
static void sim_osp_serial_cast(struct osp_chain *chain, struct osp_telegram *t)
{
	u8 highest = t->size == 2 ? t->payload[0] : 0;
	u8 lowest = t->size == 2 ? t->payload[1] : U8_MAX;
	bool begun = false, goes_on;
	struct osp_node *node;

	for (node = sim_osp_next_receiver(chain, NULL, t); node;
	     node = sim_osp_next_receiver(chain, node, t)) {
		if (!sim_osp_is_intact_for(node, t) || !sim_osp_cast_is_valid(node, t))
			break;
		if (!sim_osp_joins_cast(node, t)) {
			if (node->ends_line)
				break;
			t->delay_ns += sim_osp_hops_ns(chain, 1);
			continue;
		}
		if (sim_osp_is_ping(t) && !begun && node->depth && !node->starts_branch)
			sim_osp_blame(node, t, "P4ERR must start at the first node");
		begun = true;

		sim_osp_node_diagnose(node);
		node->telegrams++;
		if (sim_osp_is_init(t))
			goes_on = sim_osp_cast_init(node, t);
		else if (sim_osp_is_ping(t))
			goes_on = sim_osp_cast_ping(node, t);
		else
			goes_on = sim_osp_cast_ask(node, t, &highest, &lowest);
		if (!goes_on)
			break;
		t->address++;
		t->delay_ns += sim_osp_clocked_ns(chain, RESEND_NS +
						  (OSP_HEADER_SIZE + t->size + 1) * BYTE_NS);
	}
	sim_osp_set_busy(chain, t->delay_ns, "a serial cast");
}

static void sim_osp_dispatch(struct osp_chain *chain, struct osp_telegram *t)
{
	struct osp_node *node;

	if (sim_osp_is_serial_cast(t) && !t->damaged) {
		sim_osp_serial_cast(chain, t);
		return;
	}
	if (!sim_osp_is_unicast(t->address) || t->damaged || t->bad_crc ||
	    (t->id & ~OSP_WITH_STATUS) == SETOTP) {
		sim_osp_visit_all(chain, t);
		return;
	}
	node = sim_osp_find_node(chain, t->address);
	if (!node)
		return;
	if (t->size == 5 && (node->behind_e3731i || node->e3731i)) {
		sim_osp_visit_all(chain, t);
		return;
	}
	t->delay_ns = sim_osp_hops_ns(chain, node->depth);
	sim_osp_execute(node, t);
}

void sim_osp_chain_receive(struct osp_chain *chain, const u8 *received, unsigned int size)
{
	unsigned int promised = sim_osp_telegram_size(received, size);
	u8 bytes[OSP_MAX_SIZE] = { };
	struct osp_telegram t = { };

	memcpy(bytes, received, size);
	t.address = (bytes[0] & 0xf) << 6 | bytes[1] >> 2;
	t.id = bytes[2] & 0x7f;
	t.payload = bytes + OSP_HEADER_SIZE;
	t.size = promised - OSP_HEADER_SIZE - 1;
	t.damaged = size < promised;
	t.bad_crc = sim_osp_checksum(bytes, promised) != 0;

	/* 7.1 and 7.2 */
	if (bytes[0] >> 4 != PREAMBLE) {
		sim_violation(chain->model, "no preamble, or a pause in the first byte");
		return;
	}
	if (t.address == OSP_NO_ADDRESS) {
		sim_osp_blame(chain->nodes, &t, "invalid address");
		return;
	}
	if (t.damaged)
		sim_osp_blame(chain->nodes, &t, "cut short, or paused");
	else if (t.bad_crc)
		sim_osp_blame(chain->nodes, &t, "wrong CRC");
	sim_osp_dispatch(chain, &t);
}
