// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a poll does with its share of the bus.
 *
 * A write-only chain is sent all settings and duties again, a slice of nodes at a time.
 *
 * A chain that answers first gets two sweeps for each branch. A sweep checks a whole
 * branch with one request. One reads the last node, which finds a cut or a lost address
 * anywhere. The other sends P4ERR, which finds a trapped node. The rest of the share
 * goes to visits. A visit examines one node, and sends it its settings and duties again.
 */
#include "osp.h"

/* This many nodes take about 5 ms of bus time. */
#define REFRESH_SLICE		16
#define POLLS_PER_TEMPERATURE	16
/* One in this many visits goes to the next node in turn, even if watched nodes wait. */
#define VISITS_PER_TURN		4
/* After this many polls a visit comes first, in case the sweeps use up every share. */
#define MAX_POLLS_WITHOUT_VISIT	4

/* A dip in the supply traps every node, and finding them one by one would take minutes. */
#define MAX_TRAPS_PER_POLL	3
#define MANY_WOKEN		3
#define MANY_NODES		32

enum { SWEEP_REACH, SWEEP_TRAPS, NUM_SWEEPS };

static void osp_put_refresh(struct osp_node *n)
{
	osp_put_wake_up(n);
	osp_put_duties(n);
}

static int osp_refresh_slice(struct osp *osp)
{
	struct osp_poll *poll = &osp->poll;
	unsigned int count;
	int err;

	/* Each round begins with INIT, for any node that has lost its address. */
	if (!poll->next_node) {
		err = osp_address_branch(osp, osp->branches);
		if (err)
			return err;
		err = osp_flush(osp);
		if (err)
			return err;
	}
	for (count = 0; count < REFRESH_SLICE && poll->next_node < osp->num_nodes; count++)
		osp_put_refresh(&osp->nodes[poll->next_node++]);
	osp_put_sync(osp, &osp->nodes[poll->next_node - count], count);
	poll->next_node %= osp->num_nodes;
	poll->nodes_left -= min(count, poll->nodes_left);
	err = osp_flush(osp);
	if (err)
		return err;
	return poll->nodes_left ? LEDCHAIN_CHECK_MORE : 0;
}

/* Sets @found_change for the poll's first trapped node, if P4ERR has to be sent again for it. */
static int osp_sweep_traps(struct osp *osp, struct osp_branch *branch, s64 budget_ns,
			   bool *found_change)
{
	u32 cost_ns = osp_cast_ns(osp, branch, OSP_P4ERRBIDIR);
	struct osp_poll *poll = &osp->poll;
	struct osp_node *n;
	int err;

	/* If P4ERR takes more than half of the budget, only every other poll sends it. */
	if (!branch->reach || (poll->number % 2 && cost_ns > budget_ns / 2))
		return 0;
	err = osp_find_trapped(osp, branch, &n);
	if (err || !n || !n->watched || n->parked)
		return err;

	err = osp_examine(n, false);
	if (err)
		return osp_ignore_silence(err);
	if (n == &branch->nodes[branch->reach - 1])
		return 0;
	if (++poll->traps_found >= MAX_TRAPS_PER_POLL)
		return 0;

	/* P4ERR stopped at this node. Repeat the sweep, for the nodes behind it. */
	poll->next_sweep--;
	poll->sweeps_left++;
	*found_change = poll->traps_found == 1;
	return 0;
}

static int osp_sweep_step(struct osp *osp, struct ledchain_check *check)
{
	struct osp_poll *poll = &osp->poll;
	unsigned int sweep = poll->next_sweep++ % (NUM_SWEEPS * osp->num_branches);
	struct osp_branch *branch = &osp->branches[sweep / NUM_SWEEPS];
	bool found_change = false;
	int err;

	poll->sweeps_left--;
	if (sweep % NUM_SWEEPS == SWEEP_REACH)
		err = osp_check_reach(osp, branch, &found_change);
	else
		err = osp_sweep_traps(osp, branch, check->budget_ns, &found_change);
	if (err)
		return err;
	if (sweep % NUM_SWEEPS == SWEEP_REACH)
		osp_revive_by_reset(osp, branch);

	/* The time spent on a change is not billed, or it would delay finding the next. */
	check->waived = found_change;
	/* The sweeps are billed together, so that the budget cannot run out between them. */
	if (poll->sweeps_left)
		check->billing = LEDCHAIN_BILL_LATER;
	return LEDCHAIN_CHECK_MORE;
}

/*
 * A node drops a telegram with a corrupted preamble, and sets no flag for that. So each
 * visit sends the settings and duties again.
 */
static int osp_visit(struct osp_node *n, bool retry_outputs)
{
	struct osp *osp = osp_of(n);
	int err;

	/* The next sweep has yet to ask it whether it was reset, and settings would hide that. */
	if (n->branch->interrupted)
		return 0;
	if (osp_is_reachable(n)) {
		err = osp_examine(n, retry_outputs);
		if (err == -ENXIO)
			err = osp_check_silent_node(n);
		if (err || n->lost)
			return err;
		osp_put_settings(n);
		osp_put_duties(n);
	} else {
		/* A node whose answers are lost may still receive. */
		osp_put_refresh(n);
	}
	osp_put_sync(osp, n, 1);
	return osp_flush(osp);
}

static struct osp_node *osp_next_watched(struct osp *osp)
{
	struct osp_poll *poll = &osp->poll;

	while (poll->watched_left) {
		struct osp_node *n = &osp->nodes[poll->next_watched];

		poll->watched_left--;
		poll->next_watched = (poll->next_watched + 1) % osp->num_nodes;
		if (n->watched && osp_is_reachable(n))
			return n;
	}
	return NULL;
}

static int osp_visit_in_turn(struct osp *osp)
{
	struct osp_poll *poll = &osp->poll;
	struct osp_node *n = &osp->nodes[poll->next_node];

	poll->next_node = (poll->next_node + 1) % osp->num_nodes;
	if (poll->nodes_left)
		poll->nodes_left--;
	return osp_visit(n, false);
}

static int osp_take_temperature(struct osp *osp)
{
	u8 highest, lowest;
	int err = osp_ask_extremes(osp, OSP_ASKTINFO, 1, &highest, &lowest);

	osp->poll.temperature_due = false;
	if (err)
		return osp_ignore_silence(err);
	osp_note_temperature(osp, OSP_AS1163, highest);
	return 0;
}

static int osp_visit_step(struct osp *osp, struct ledchain_check *check)
{
	struct osp_poll *poll = &osp->poll;
	struct osp_node *n = NULL;
	int err;

	poll->polls_without_visit = 0;
	/* Visits use only spare time, so that a long one never costs a later poll its sweeps. */
	check->billing = LEDCHAIN_BILL_SPARE;
	if (check->owes_spare)
		return LEDCHAIN_CHECK_MORE;

	if (++poll->visits % VISITS_PER_TURN)
		n = osp_next_watched(osp);
	if (n)
		err = osp_visit(n, true);
	else if (poll->temperature_due)
		err = osp_take_temperature(osp);
	else
		err = osp_visit_in_turn(osp);
	if (err)
		return err;
	if (poll->nodes_left || poll->watched_left || poll->sweeps_left)
		return LEDCHAIN_CHECK_MORE;
	return 0;
}

/*
 * If several nodes of a long chain slept for a fault that had ended, the supply has
 * probably dipped, and all nodes are woken at once. A node whose fault persists falls
 * asleep again, and P4ERR finds it.
 */
static void osp_wake_all_after_dip(struct osp *osp)
{
	struct osp_poll *poll = &osp->poll;
	struct osp_node *n;

	if (osp->num_nodes < MANY_NODES || poll->woken_before + poll->woken_now < MANY_WOKEN)
		return;
	poll->woken_before = 0;
	poll->woken_now = 0;
	osp_for_each_node(osp, n)
		osp_node_lost(n);
}

static void osp_begin_poll(struct osp *osp)
{
	struct osp_poll *poll = &osp->poll;

	poll->nodes_left = osp->num_nodes;
	if (!osp->chain->readable)
		return;

	/* next_sweep stays as it is: frames may have kept the last poll from finishing. */
	poll->sweeps_left = NUM_SWEEPS * osp->num_branches;
	poll->number++;
	poll->woken_before = poll->woken_now ? poll->woken_before + poll->woken_now : 0;
	poll->woken_now = 0;
	poll->traps_found = 0;
	poll->polls_without_visit++;
	poll->watched_left = osp->num_nodes;
	if (poll->number % POLLS_PER_TEMPERATURE == 1)
		poll->temperature_due = true;
}

int osp_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct osp *osp = chain->priv;
	int result;

	if (check->first) {
		if (!chain->readable && osp_revive_unseen(osp))
			return 0;
		result = osp_revive_by_supply(osp);
		if (result)
			return result;
		osp_begin_poll(osp);
	}
	if (!chain->readable)
		return osp_refresh_slice(osp);

	if (osp->poll.sweeps_left && osp->poll.polls_without_visit <= MAX_POLLS_WITHOUT_VISIT)
		result = osp_sweep_step(osp, check);
	else
		result = osp_visit_step(osp, check);
	osp_wake_all_after_dip(osp);
	return result;
}

int osp_check_node(struct ledchain_node *node)
{
	u16 untested = (node->open_outputs | node->shorted_outputs) & ~node->lit_outputs;
	struct osp_node *n = osp_node_of(node);
	int err;

	if (!osp_is_reachable(n))
		return 0;
	err = osp_examine(n, false);
	/* The core clears an output's fault only after two reports in a row that find it lit. */
	if (!err && (untested & node->lit_outputs))
		err = osp_examine(n, false);
	if (err == -ENXIO)
		return osp_check_silent_node(n);
	return err;
}
