// SPDX-License-Identifier: GPL-2.0-only
/* Giving a branch's nodes their addresses, and measuring its reach: how many nodes answer. */
#include "osp.h"

#define SEARCH_TRIES	2

/*
 * Sends INIT, which gives an address to each node that has none. Returns the
 * number of nodes, or -ENXIO if the last one does not answer.
 *
 * On a write-only link INIT is only added to the burst. It is then INITLOOP, whose
 * answer leaves at the far end: an answer that came back would collide with MOSI.
 */
int osp_init_branch(struct osp *osp, struct osp_branch *branch, unsigned int tries)
{
	u8 id = osp->link == OSP_USE ? OSP_INITBIDIR : OSP_INITLOOP;
	struct osp_telegram answer;
	int err;

	if (!osp->chain->readable) {
		osp_put(osp, OSP_TELEGRAM(branch->address, id));
		spi_stream_pause(osp->stream, osp_cast_ns(osp, branch, id) / NSEC_PER_USEC);
		return -ENXIO;
	}
	err = osp_cast(osp, branch, id, tries, &answer);
	if (err)
		return err;
	if (answer.address < branch->address)
		return 0;
	return answer.address - branch->address + 1;
}

/* Returns 0 if the node answers, and -ENXIO if it is silent. */
int osp_ping(struct osp_node *n, unsigned int tries)
{
	u8 status;
	int err;

	err = osp_read_at(osp_of(n), n->branch, OSP_TELEGRAM(n->address, OSP_READSTAT), tries,
			  &status, 1);
	if (err)
		return err;
	osp_note_status(n, status);
	return 0;
}

/*
 * Returns how many nodes answer, given that the first @least do. The search tries
 * the two likely results first, all nodes and no further node, and then bisects.
 */
int osp_find_reach(struct osp_branch *branch, unsigned int least)
{
	unsigned int most = branch->length, guess, round;
	int err;

	for (round = 0; least < most; round++) {
		if (round == 0)
			guess = most;
		else if (round == 1)
			guess = least + 1;
		else
			guess = (least + most + 1) / 2;

		err = osp_ping(&branch->nodes[guess - 1], SEARCH_TRIES);
		if (!err)
			least = guess;
		else if (err == -ENXIO)
			most = guess - 1;
		else
			return err;
	}
	return least;
}

/* Records the reach, and reports the nodes beyond it as unreachable. */
void osp_set_reach(struct osp_branch *branch, unsigned int reach)
{
	struct osp_node *n;

	branch->reach = reach;
	if (reach >= branch->length) {
		branch->was_reset = false;
		branch->cut_polls = 0;
	}
	for (n = branch->nodes; n < branch->nodes + branch->length; n++) {
		u32 faults = n->node->faults & ~LEDCHAIN_FAULT_UNREACHABLE;

		if (!osp_is_reachable(n))
			faults = LEDCHAIN_FAULT_UNREACHABLE;
		else if (n->part == OSP_FOREIGN)
			faults = OSP_FAULT_MISMATCH;
		osp_report_faults(n, faults);
	}
}

/* Sends INIT and measures the reach. On a write-only link this only adds to the burst. */
int osp_address_branch(struct osp *osp, struct osp_branch *branch)
{
	int counted, reach;

	counted = osp_init_branch(osp, branch, OSP_TRIES);
	if (!osp->chain->readable)
		return 0;
	if (osp_is_bus_error(counted))
		return counted;
	reach = osp_find_reach(branch, 0);
	if (reach < 0)
		return reach;
	branch->interrupted = false;
	osp_set_reach(branch, reach);
	return 0;
}
