// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which nodes a telegram reaches, and how their answers get out.
 *
 *   | 1010 | address:10 | size:3 | id:7 | payload: 0-6 or 8 bytes | CRC:8 |
 */
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "osp.h"

#define PREAMBLE		0xa
#define CRC_POLYNOMIAL		0x2f

#define INITBIDIR		0x02
#define INITLOOP		0x03
#define P4ERRBIDIR		0x08
#define P4ERRLOOP		0x09
#define ASKTINFO		0x0a
#define ASKVINFO		0x0b
#define SETOTP			0x59

/* 6.5.3, and round trips measured in ams OSRAM's OSP_aospi and OSP_aoosp. */
#define AS1163_TURNAROUND_NS	5000
#define TURNAROUND_NS		1000
#define RESEND_NS		3200
#define BYTE_NS			(BITS_PER_BYTE * NSEC_PER_USEC * 1000 / (OSP_BIT_RATE / 1000))

static u8 checksum(const u8 *bytes, unsigned int size)
{
	unsigned int bit;
	u8 crc = 0;

	while (size--) {
		crc ^= *bytes++;
		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			crc = crc << 1 ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0);
	}
	return crc;
}

/* What the header promises; more than is known, if that is no whole header. */
unsigned int osp_telegram_size(const u8 *bytes, unsigned int known)
{
	unsigned int code = known < OSP_HEADER_SIZE ? 0 : (bytes[1] & 3) << 1 | bytes[2] >> 7;

	return OSP_HEADER_SIZE + (code == 7 ? 8 : code) + 1;
}

void osp_blame(struct osp_node *node, struct osp_telegram *t, const char *rule)
{
	if (!t->blamed)
		sim_violation(node->chain->model, "node %u: telegram 0x%02x to 0x%03x: %s",
			      node->number, t->id, t->address, rule);
	t->blamed = true;
}

static bool is_init(const struct osp_telegram *t)
{
	return t->id == INITBIDIR || t->id == INITLOOP;
}

static bool is_ping(const struct osp_telegram *t)
{
	return t->id == P4ERRBIDIR || t->id == P4ERRLOOP;
}

static bool is_serial_cast(const struct osp_telegram *t)
{
	return is_init(t) || is_ping(t) || t->id == ASKTINFO || t->id == ASKVINFO;
}

/* 6.5.1 */
static bool hears(const struct osp_node *node, const struct osp_telegram *t)
{
	if (!node->powered)
		return false;
	return !(node->boot_functions & OTP_STAR) || !osp_is_unicast(t->address) ||
	       t->address >> OSP_BRANCH_SHIFT == node->branch_mask;
}

static bool swallows(const struct osp_node *node, const struct osp_telegram *t)
{
	return node->e3731i && t->size == 5;
}

static bool forwards(const struct osp_node *node, const struct osp_telegram *t)
{
	if (node->regs.unlocked || swallows(node, t))
		return false;
	return node->regs.state != OSP_UNADDRESSED || t->address == OSP_BROADCAST || is_ping(t);
}

/* Where a telegram stops in one branch it still reaches the others. */
static struct osp_node *next_stop(struct osp_chain *chain, struct osp_node *node,
				  const struct osp_telegram *t)
{
	unsigned int index = node ? node->number : 0;

	if (node && !forwards(node, t)) {
		if (!node->branch_end)
			return NULL;
		index = node->branch_end;
	}
	while (index < chain->model->num_nodes) {
		node = &chain->nodes[index];
		if (hears(node, t))
			return node;
		if (!node->branch_end)
			break;
		index = node->branch_end;
	}
	return NULL;
}

void osp_forget_routes(struct osp_chain *chain)
{
	chain->known_routes = 0;
	chain->last_barrier = -1;
}

/* All addresses with one branch mask take the same way, so one walk finds them all. */
static struct osp_node *route(struct osp_chain *chain, u16 address)
{
	unsigned int mask = address >> OSP_BRANCH_SHIFT;
	struct osp_telegram probe = { .address = address };
	struct osp_node *node;

	if (chain->known_routes & BIT(mask))
		return chain->routes[address];

	memset(&chain->routes[mask << OSP_BRANCH_SHIFT], 0, sizeof(node) << OSP_BRANCH_SHIFT);
	for (node = next_stop(chain, NULL, &probe); node; node = next_stop(chain, node, &probe)) {
		u16 own = node->regs.address;

		if (own >> OSP_BRANCH_SHIFT == mask && !chain->routes[own])
			chain->routes[own] = node;
	}
	chain->known_routes |= BIT(mask);
	return chain->routes[address];
}

static bool reaches_far_end(struct osp_node *from)
{
	struct osp_telegram probe = { .address = OSP_LAST_UNICAST };
	struct osp_chain *chain = from->chain;
	struct osp_node *node;

	if (chain->last_barrier < 0) {
		chain->last_barrier = 0;
		for (node = chain->nodes; node < chain->nodes + chain->model->num_nodes; node++)
			if (!node->powered || !forwards(node, &probe))
				chain->last_barrier = node->number;
	}
	return !chain->star && from->number >= chain->last_barrier;
}

void osp_answer(struct osp_node *node, struct osp_telegram *t, u64 value, unsigned int size)
{
	u16 address = node->regs.address ?: t->address;
	unsigned int code = min(size, 7U), length = 0;
	struct osp_chain *chain = node->chain;
	bool loop = node->regs.loop;
	u8 bytes[OSP_MAX_SIZE];

	bytes[length++] = PREAMBLE << 4 | address >> 6;
	bytes[length++] = address << 2 | code >> 1;
	bytes[length++] = code << 7 | t->id;
	while (size--)
		bytes[length++] = value >> size * BITS_PER_BYTE;
	bytes[length] = checksum(bytes, length);
	length++;

	if (is_init(t) || is_ping(t))
		loop = t->id == INITLOOP || t->id == P4ERRLOOP;
	if (!loop)
		osp_link_answer_back(chain, bytes, length, t->delay_ns + node->depth * OSP_HOP_NS +
				     (node->e3731i ? TURNAROUND_NS : AS1163_TURNAROUND_NS));
	else if (reaches_far_end(node))
		osp_link_answer_onward(chain, bytes, length, t->delay_ns + TURNAROUND_NS +
				       (chain->model->num_nodes - node->number) * OSP_HOP_NS);
}

/* 7.3 and 7.5: every node that a bad telegram passes takes note. */
static bool is_intact_for(struct osp_node *node, struct osp_telegram *t)
{
	if (swallows(node, t)) {
		osp_blame(node, t, "an E3731i swallows a payload of 5 bytes");
		return false;
	}
	if (t->damaged || (t->bad_crc && (node->regs.setup & SETUP_CRC))) {
		osp_reject(node, t, "damaged");
		return false;
	}
	return true;
}

static bool is_addressed(const struct osp_node *node, const struct osp_telegram *t)
{
	if (t->address == OSP_BROADCAST)
		return true;
	if (t->address >= OSP_FIRST_GROUP &&
	    (node->regs.groups & BIT(t->address - OSP_FIRST_GROUP)))
		return true;
	/* 7.13.21 */
	if (node->regs.unlocked && (t->id & ~OSP_WITH_STATUS) == SETOTP)
		return true;
	return t->address == node->regs.address;
}

/* The long way, for what may concern more than one node. */
static void visit_all(struct osp_chain *chain, struct osp_telegram *t)
{
	struct osp_node *node, *next;

	for (node = next_stop(chain, NULL, t); node; node = next) {
		/* It is passed on before it is executed. */
		next = next_stop(chain, node, t);
		if (!is_intact_for(node, t) || !is_addressed(node, t))
			continue;
		t->delay_ns = node->depth * OSP_HOP_NS;
		osp_execute(node, t);
		if (osp_is_unicast(t->address) && !t->bad_crc)
			break;
	}
}

/* Each step of a serial cast returns whether the cast goes on. */
static bool cast_init(struct osp_node *node, struct osp_telegram *t)
{
	bool fresh = node->regs.state == OSP_UNADDRESSED;

	if (t->id == INITLOOP && node->chain->star)
		osp_blame(node, t, "a star has no loop");
	if (fresh) {
		node->regs.state = OSP_SLEEP;
		node->regs.address = t->address;
		node->regs.loop = t->id == INITLOOP;
		osp_forget_routes(node->chain);
	}
	/* Captures show an AS1163 answering before its first conversion. */
	if (node->ends_line)
		osp_answer(node, t, (fresh && !node->e3731i ? 0 : node->regs.temperature << 8) |
				    osp_node_status(node), 2);
	return !node->ends_line;
}

static bool cast_ping(struct osp_node *node, struct osp_telegram *t)
{
	if (!node->ends_line && (node->regs.state == OSP_UNADDRESSED || !osp_node_trapped(node)))
		return true;
	osp_answer(node, t, osp_node_take_temp_status(node), 2);
	return false;
}

static bool cast_ask(struct osp_node *node, struct osp_telegram *t, u8 *highest, u8 *lowest)
{
	u8 value;

	if (node->e3731i) {
		osp_blame(node, t, "unknown to an E3731i");
		return false;
	}
	value = t->id == ASKTINFO ? node->regs.temperature : osp_adc_vf_max(node);
	*highest = max(*highest, value);
	*lowest = min(*lowest, value);
	t->size = 2;
	if (node->ends_line)
		osp_answer(node, t, *highest << 8 | *lowest, 2);
	return !node->ends_line;
}

/* A cast for one branch crosses the trunk unchanged (6.5.1). */
static bool takes_part(const struct osp_node *node, const struct osp_telegram *t)
{
	if (node->regs.state == OSP_UNADDRESSED)
		return is_init(t) || is_ping(t);
	return t->address == node->regs.address ||
	       (is_init(t) && (!node->chain->star || node->branch_end));
}

static bool cast_is_valid(struct osp_node *node, struct osp_telegram *t)
{
	if (!osp_is_unicast(t->address))
		osp_reject(node, t, "a serial cast needs a unicast address");
	else if (t->size && (t->size != 2 || is_init(t) || is_ping(t)))
		osp_reject(node, t, "wrong payload size");
	else
		return true;
	return false;
}

/* Each node takes in the whole telegram, and then sends its own to the next address. */
static void serial_cast(struct osp_chain *chain, struct osp_telegram *t)
{
	u8 highest = t->size == 2 ? t->payload[0] : 0;
	u8 lowest = t->size == 2 ? t->payload[1] : U8_MAX;
	bool begun = false, goes_on;
	struct osp_node *node;

	for (node = next_stop(chain, NULL, t); node; node = next_stop(chain, node, t)) {
		if (!is_intact_for(node, t) || !cast_is_valid(node, t))
			break;
		if (!takes_part(node, t)) {
			if (node->ends_line)
				break;
			t->delay_ns += OSP_HOP_NS;
			continue;
		}
		if (is_ping(t) && !begun && node->depth && !node->starts_branch)
			osp_blame(node, t, "P4ERR must start at the first node");
		begun = true;

		osp_node_diagnose(node);
		node->telegrams++;
		if (is_init(t))
			goes_on = cast_init(node, t);
		else if (is_ping(t))
			goes_on = cast_ping(node, t);
		else
			goes_on = cast_ask(node, t, &highest, &lowest);
		if (!goes_on)
			break;
		t->address++;
		t->delay_ns += (OSP_HEADER_SIZE + t->size + 1) * BYTE_NS + RESEND_NS;
	}
	osp_link_busy(chain, t->delay_ns, "a serial cast");
}

static void dispatch(struct osp_chain *chain, struct osp_telegram *t)
{
	struct osp_node *node;

	if (is_serial_cast(t) && !t->damaged) {
		serial_cast(chain, t);
		return;
	}
	if (!osp_is_unicast(t->address) || t->damaged || t->bad_crc ||
	    (t->id & ~OSP_WITH_STATUS) == SETOTP) {
		visit_all(chain, t);
		return;
	}
	node = route(chain, t->address);
	if (!node)
		return;
	if (t->size == 5 && (node->behind_e3731i || node->e3731i)) {
		visit_all(chain, t);
		return;
	}
	t->delay_ns = node->depth * OSP_HOP_NS;
	osp_execute(node, t);
}

void osp_chain_receive(struct osp_chain *chain, const u8 *received, unsigned int size)
{
	unsigned int promised = osp_telegram_size(received, size);
	u8 bytes[OSP_MAX_SIZE] = { };
	struct osp_telegram t = { };

	memcpy(bytes, received, size);
	t.address = (bytes[0] & 0xf) << 6 | bytes[1] >> 2;
	t.id = bytes[2] & 0x7f;
	t.payload = bytes + OSP_HEADER_SIZE;
	t.size = promised - OSP_HEADER_SIZE - 1;
	t.damaged = size < promised;
	t.bad_crc = checksum(bytes, promised);

	/* 7.1 and 7.2 */
	if (bytes[0] >> 4 != PREAMBLE) {
		sim_violation(chain->model, "no preamble, or a pause in the first byte");
		return;
	}
	if (t.address == OSP_NO_ADDRESS) {
		osp_blame(chain->nodes, &t, "invalid address");
		return;
	}
	if (t.damaged)
		osp_blame(chain->nodes, &t, "cut short, or paused");
	else if (t.bad_crc)
		osp_blame(chain->nodes, &t, "wrong CRC");
	dispatch(chain, &t);
}
