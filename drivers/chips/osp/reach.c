// SPDX-License-Identifier: GPL-2.0-only
/*
 * How far a branch answers. A cut and a node that has lost its address look
 * alike, as neither passes a unicast on; INIT tells them apart.
 */
#include "osp.h"

/* For asking nodes that are back whether they were reset. The rest are just set up. */
#define INQUIRY_NS	(20 * NSEC_PER_MSEC)
/* A branch that is cut is asked this often whether the cut has moved further out. */
#define POLLS_PER_PROBE	4

static int answers(struct osp_node *n, unsigned int tries)
{
	u8 status;
	int err = osp_read_at(osp_of(n), n->branch, OSP_TELEGRAM(n->address, OSP_READSTAT), tries,
			      &status, 1);

	if (err)
		return err == -ENXIO ? 0 : err;
	osp_note_status(n, status);
	return 1;
}

/* How many nodes answer, given that at least so many do. The likely ends are tried first. */
static int find_reach(struct osp_branch *branch, unsigned int least)
{
	unsigned int most = branch->length, guess, round;
	int answer;

	for (round = 0; least < most; round++) {
		guess = round == 0 ? most : round == 1 ? least + 1 : (least + most + 1) / 2;
		answer = answers(&branch->nodes[guess - 1], 2);
		if (answer < 0)
			return answer;
		if (answer)
			least = guess;
		else
			most = guess - 1;
	}
	return least;
}

static void set_reach(struct osp_branch *branch, unsigned int reach)
{
	struct osp_node *n;

	branch->reach = reach;
	branch->was_reset &= reach < branch->length;
	for (n = branch->nodes; n < branch->nodes + branch->length; n++) {
		u32 faults = n->node->faults & ~LEDCHAIN_FAULT_UNREACHABLE;

		if (!osp_is_reachable(n))
			faults = LEDCHAIN_FAULT_UNREACHABLE;
		else if (n->part == OSP_FOREIGN)
			faults = OSP_FAULT_MISMATCH;
		ledchain_set_faults(n->node, faults);
	}
}

/* After INIT, which returned "counted". */
static int measure_reach(struct osp_branch *branch, int counted, unsigned int least)
{
	if (counted < 0 && counted != -ENXIO)
		return counted;
	return find_reach(branch, least);
}

/* On a write-only link this only adds to the burst. */
int osp_address_branch(struct osp *osp, struct osp_branch *branch)
{
	int reach, counted = osp_init_branch(osp, branch, OSP_TRIES);

	if (!osp->chain->readable)
		return 0;
	reach = measure_reach(branch, counted, 0);
	if (reach < 0)
		return reach;
	branch->interrupted = false;
	set_reach(branch, reach);
	return 0;
}

/* Finds the first node that a fault has put to sleep, or else the last one, or none. */
int osp_find_trapped(struct osp *osp, struct osp_branch *branch, struct osp_node **found)
{
	u8 id = osp->link == OSP_USE ? OSP_P4ERRBIDIR : OSP_P4ERRLOOP;
	struct osp_telegram answer;
	unsigned int index;
	int err;

	*found = NULL;
	/* A cut may close at any moment, and the answer then comes from beyond it. */
	err = osp_cast(osp, branch, id, branch->extent, 1, &answer);
	if (err)
		return err == -ENXIO ? 0 : err;
	index = answer.address - branch->address;
	if (index < branch->reach) {
		*found = &branch->nodes[index];
		osp_note_status(*found, answer.payload[OSP_ANSWER_STATUS]);
	}
	return 0;
}

static int ask_for_resets(struct osp *osp, struct osp_branch *branch, unsigned int first)
{
	u64 deadline = osp_spent_ns(osp) + INQUIRY_NS;
	struct osp_node *n;
	int err = 0;

	for (n = branch->nodes + first; err >= 0 && n < branch->nodes + branch->reach; n++)
		if (osp_spent_ns(osp) < deadline || (osp->discovers && !n->identified))
			err = osp_verify_identity(n) ?:
			      n->part == OSP_FOREIGN ? 0 : osp_check_for_reset(n);
	/* In a loop all fall silent together. A reset AS1163 gives itself away by its flag. */
	if (err >= 0 && osp->return_port) {
		err = osp_find_trapped(osp, branch, &n);
		if (n && n->part != OSP_FOREIGN)
			err = osp_check_for_reset(n);
	}
	return err == -ENXIO ? 0 : min(err, 0);
}

/* Setting a node up wipes the trace of its reset, so that waits until all have been asked. */
static int welcome_back(struct osp *osp, struct osp_branch *branch, unsigned int first)
{
	int err = ask_for_resets(osp, branch, first);
	struct osp_node *n;

	for (n = branch->nodes + first; !err && n < branch->nodes + branch->reach; n++)
		osp_node_lost(n);
	return err;
}

/* The first nodes, up to "intact", have answered all along. Returns 1 if there is news. */
static int survey(struct osp *osp, struct osp_branch *branch, unsigned int intact, int counted)
{
	int reach = measure_reach(branch, counted, intact);
	bool moved = reach != branch->reach;

	if (reach < 0)
		return reach;
	set_reach(branch, reach);

	/* INIT came through, yet a node is silent: it must have taken a wrong address. */
	if (counted >= 0 && reach < min_t(int, counted, branch->length) && !branch->was_reset) {
		branch->was_reset = true;
		osp_request_reset(osp);
		return 1;
	}
	return reach > intact ? welcome_back(osp, branch, intact) ?: 1 : moved;
}

/* Once INIT is out, a reset node answers like any other. So a failed survey must be resumed. */
static int readdress(struct osp *osp, struct osp_branch *branch, unsigned int intact, int counted)
{
	int result = survey(osp, branch, intact, counted);

	branch->intact = intact;
	branch->interrupted = result < 0;
	return result;
}

/*
 * Returns 0 if all is as it was. Otherwise it finds the new state, which takes a
 * dozen exchanges, and returns 1.
 */
int osp_check_reach(struct osp *osp, struct osp_branch *branch)
{
	int intact, counted, answer = 1;

	if (branch->interrupted)
		return readdress(osp, branch, branch->intact, osp_init_branch(osp, branch, 1));
	if (branch->reach)
		answer = answers(&branch->nodes[branch->reach - 1], OSP_TRIES);
	if (answer < 0)
		return answer;
	if (!answer) {
		intact = find_reach(branch, 0);
		if (intact < 0)
			return intact;
		counted = osp_init_branch(osp, branch, 1);
		return readdress(osp, branch, min_t(int, intact, branch->reach), counted);
	}
	if (branch->reach == branch->length)
		return 0;

	counted = osp_init_branch(osp, branch, 1);
	if (counted < 0 && counted != -ENXIO)
		return counted;
	if (counted <= branch->reach) {
		/* A short wait is cheap enough for every poll. */
		if (branch->reach >= OSP_BRANCH_SIZE && osp->patrol.polls % POLLS_PER_PROBE)
			return 0;
		answer = answers(&branch->nodes[branch->reach], 1);
		if (answer <= 0)
			return answer;
	}
	return readdress(osp, branch, branch->reach, counted);
}
