// SPDX-License-Identifier: GPL-2.0-only
/* Which nodes a telegram reaches on its way along the trunk and the branches. */
#include <linux/string.h>

#include "osp.h"

/* The first node of a branch takes only the unicasts that have its branch mask (6.5.1). */
static bool sim_osp_node_receives(const struct osp_node *node, const struct osp_telegram *t)
{
	if (!node->powered)
		return false;
	return !(node->boot_functions & OTP_STAR) || !sim_osp_is_unicast(t->address) ||
	       t->address >> OSP_BRANCH_SHIFT == node->branch_mask;
}

bool sim_osp_node_swallows(const struct osp_node *node, const struct osp_telegram *t)
{
	return node->e3731i && t->size == 5;
}

static bool sim_osp_node_forwards(const struct osp_node *node, const struct osp_telegram *t)
{
	const struct osp_readings *readings = &node->chain->readings;

	if (node->regs.unlocked || sim_osp_node_swallows(node, t))
		return false;
	if (node->e3731i && readings->e3731i_drops_groups && t->address >= OSP_FIRST_GROUP)
		return false;
	return node->regs.state != OSP_UNADDRESSED || t->address == OSP_BROADCAST ||
	       sim_osp_is_ping(t) || readings->unaddressed_forwards;
}

/*
 * Returns the next node that the telegram reaches after @node, or the first if @node
 * is NULL. A telegram that stops in one branch still reaches the others.
 */
struct osp_node *sim_osp_next_receiver(struct osp_chain *chain, struct osp_node *node,
				       const struct osp_telegram *t)
{
	unsigned int index = node ? node->number : 0;

	if (node && !sim_osp_node_forwards(node, t)) {
		if (!node->branch_end)
			return NULL;
		index = node->branch_end;
	}
	while (index < chain->model->num_nodes) {
		node = &chain->nodes[index];
		if (sim_osp_node_receives(node, t))
			return node;
		if (!node->branch_end)
			break;
		index = node->branch_end;
	}
	return NULL;
}

void sim_osp_forget_routes(struct osp_chain *chain)
{
	chain->known_routes = 0;
	chain->last_barrier = -1;
}

/*
 * Returns the node that a unicast reaches. All addresses with one branch mask take the
 * same path, so one walk along it fills the cache for all of them.
 */
struct osp_node *sim_osp_find_node(struct osp_chain *chain, u16 address)
{
	unsigned int mask = address >> OSP_BRANCH_SHIFT;
	struct osp_telegram probe = { .address = address };
	struct osp_node *node;

	if (chain->known_routes & BIT(mask))
		return chain->routes[address];

	memset(&chain->routes[mask << OSP_BRANCH_SHIFT], 0, sizeof(node) << OSP_BRANCH_SHIFT);
	for (node = sim_osp_next_receiver(chain, NULL, &probe); node;
	     node = sim_osp_next_receiver(chain, node, &probe)) {
		u16 own = node->regs.address;

		if (own >> OSP_BRANCH_SHIFT == mask && !chain->routes[own])
			chain->routes[own] = node;
	}
	chain->known_routes |= BIT(mask);
	return chain->routes[address];
}

bool sim_osp_reaches_far_end(struct osp_node *from)
{
	struct osp_telegram probe = { .address = OSP_LAST_UNICAST };
	struct osp_chain *chain = from->chain;
	struct osp_node *node;

	if (chain->last_barrier < 0) {
		chain->last_barrier = 0;
		for (node = chain->nodes; node < chain->nodes + chain->model->num_nodes; node++)
			if (!node->powered || !sim_osp_node_forwards(node, &probe))
				chain->last_barrier = node->number;
	}
	return !chain->star && from->number >= chain->last_barrier;
}
