// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noticing that a branch has lost nodes or got them back. A cut and a node that
 * has lost its address look alike, if that node passes no unicast on. INIT tells them
 * apart: it gives the node its address again.
 */
#include "osp.h"

/* Bus time for asking nodes that are back whether they were reset. The rest are not asked. */
#define INQUIRY_NS		(20 * NSEC_PER_MSEC)
/* Far out on a cut branch, the first silent node is asked only once in so many polls. */
#define POLLS_PER_FAR_PING	4

/*
 * Sends P4ERR, which is answered by the first node that a fault has put to sleep,
 * or else by the last node. @found is NULL if no node within the reach answers.
 */
int osp_find_trapped(struct osp *osp, struct osp_branch *branch, struct osp_node **found)
{
	u8 id = osp->link == OSP_USE ? OSP_P4ERRBIDIR : OSP_P4ERRLOOP;
	struct osp_telegram answer;
	unsigned int index;
	int err;

	*found = NULL;
	err = osp_cast(osp, branch, id, 1, &answer);
	if (err)
		return osp_ignore_silence(err);
	index = answer.address - branch->address;
	if (index < branch->reach) {
		*found = &branch->nodes[index];
		osp_order_answer(*found, answer.payload);
		osp_note_status(*found, answer.payload[OSP_ANSWER_STATUS]);
	}
	return 0;
}

/* Asks the nodes from index @first up to the reach whether they were reset. */
static int osp_ask_for_resets(struct osp *osp, struct osp_branch *branch, unsigned int first)
{
	u64 deadline = ledchain_spent_ns(osp->chain) + INQUIRY_NS;
	struct osp_node *n;
	bool was_reset;
	int err;

	for (n = branch->nodes + first; n < branch->nodes + branch->reach; n++) {
		if (ledchain_spent_ns(osp->chain) >= deadline && !osp_awaits_identity(n))
			continue;
		err = osp_verify_identity(n);
		if (err)
			return err;
		if (n->part == OSP_FOREIGN)
			continue;
		err = osp_check_for_reset(n, &was_reset);
		if (err)
			return err;
	}
	if (!osp->return_port)
		return 0;

	/*
	 * In a loop, one reset node silences all, so it may be any of them. P4ERR finds
	 * an AS1163 that was reset, because reset sets its overvoltage flag.
	 */
	err = osp_find_trapped(osp, branch, &n);
	if (err || !n || n->part == OSP_FOREIGN)
		return err;
	return osp_check_for_reset(n, &was_reset);
}

/*
 * Has the nodes from index @first up to the reach set up again. They are asked
 * first, because after the set-up nothing shows that a node was reset.
 */
static int osp_recover_nodes(struct osp *osp, struct osp_branch *branch, unsigned int first)
{
	struct osp_node *n;
	int err;

	err = osp_ask_for_resets(osp, branch, first);
	if (osp_is_bus_error(err))
		return err;
	for (n = branch->nodes + first; n < branch->nodes + branch->reach; n++)
		osp_node_lost(n);
	return 0;
}

/* The first @intact nodes have answered all along. @counted is what osp_init_branch() gave. */
static int osp_update_reach(struct osp *osp, struct osp_branch *branch, unsigned int intact,
			    int counted, bool *changed)
{
	int reach;

	if (osp_is_bus_error(counted))
		return counted;
	reach = osp_find_reach(branch, intact);
	if (reach < 0)
		return reach;
	*changed = reach != branch->reach;
	osp_set_reach(branch, reach);

	/* If INIT has passed a node that stays silent, that node has taken a wrong address. */
	if (counted >= 0 && reach < min_t(int, counted, branch->length) && !branch->was_reset) {
		*changed = true;
		branch->was_reset = true;
		osp_request_reset(osp);
		return 0;
	}
	if (reach <= intact)
		return 0;
	*changed = true;
	return osp_recover_nodes(osp, branch, intact);
}

/*
 * After INIT, a node that was reset answers like any other. If a bus error ends the
 * recovery early, the next check would see nothing wrong. So it is told to resume.
 */
static int osp_follow_init(struct osp *osp, struct osp_branch *branch, unsigned int intact,
			   int counted, bool *changed)
{
	int err = osp_update_reach(osp, branch, intact, counted, changed);

	branch->intact = intact;
	branch->interrupted = err < 0;
	return err;
}

/* For a branch whose last reachable node has fallen silent. */
static int osp_locate_loss(struct osp *osp, struct osp_branch *branch, bool *changed)
{
	int intact, counted;

	intact = osp_find_reach(branch, 0);
	if (intact < 0)
		return intact;
	counted = osp_init_branch(osp, branch, 1);
	return osp_follow_init(osp, branch, min_t(int, intact, branch->reach), counted, changed);
}

/* For a cut branch: has the cut closed, or moved further out? */
static int osp_look_beyond_cut(struct osp *osp, struct osp_branch *branch, bool *changed)
{
	int counted, err;

	counted = osp_init_branch(osp, branch, 1);
	if (osp_is_bus_error(counted))
		return counted;
	if (counted <= branch->reach) {
		/* Waiting for a near node takes so little time that every poll can do it. */
		if (branch->reach >= OSP_BRANCH_SIZE && osp->poll.number % POLLS_PER_FAR_PING)
			return 0;
		err = osp_ping(&branch->nodes[branch->reach], 1);
		if (err)
			return osp_ignore_silence(err);
	}
	return osp_follow_init(osp, branch, branch->reach, counted, changed);
}

/*
 * Checks that the same nodes answer as before. If not, it finds the new reach, which
 * takes a dozen exchanges, and sets @changed.
 */
int osp_check_reach(struct osp *osp, struct osp_branch *branch, bool *changed)
{
	int counted, err;

	*changed = false;
	if (branch->interrupted) {
		counted = osp_init_branch(osp, branch, 1);
		return osp_follow_init(osp, branch, branch->intact, counted, changed);
	}
	if (branch->reach) {
		err = osp_ping(&branch->nodes[branch->reach - 1], OSP_TRIES);
		if (err == -ENXIO)
			return osp_locate_loss(osp, branch, changed);
		if (err)
			return err;
	}
	if (branch->reach == branch->length)
		return 0;
	return osp_look_beyond_cut(osp, branch, changed);
}

/*
 * For a node within the reach that has not answered. If the nodes behind it still answer, it
 * passes their telegrams on, and has either lost its address or taken a wrong one.
 */
int osp_check_silent_node(struct osp_node *n)
{
	struct osp_branch *branch = n->branch;
	struct osp *osp = osp_of(n);
	int counted, err;
	bool changed;

	err = osp_check_reach(osp, branch, &changed);
	if (err || changed || !osp_is_reachable(n))
		return err;
	err = osp_ping(n, OSP_TRIES);
	if (err != -ENXIO)
		return err;

	counted = osp_init_branch(osp, branch, 1);
	err = osp_follow_init(osp, branch, n - branch->nodes, counted, &changed);
	if (err || !osp_is_reachable(n) || n->reset_tried)
		return err;
	err = osp_ping(n, OSP_TRIES);
	if (err != -ENXIO)
		return err;
	n->reset_tried = true;
	osp_request_reset(osp);
	return 0;
}
