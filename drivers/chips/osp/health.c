// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a poll does with its share of the bus.
 *
 * A write-only chain is sent everything again, a slice at a time. Any other is
 * first swept, branch by branch, at a cost that does not grow with the square of
 * its length: the last node is read, which finds a cut or a lost address
 * anywhere, and P4ERR finds any node that a fault has put to sleep. The rest of
 * the share goes to visiting nodes in turn.
 */
#include "osp.h"

/* About 5 ms of bus time. */
#define REFRESH_SLICE		16
#define POLLS_PER_TEMPERATURE	16
#define VISITS_PER_TURN		4
/* With a share too small for the sweeps, visits would never come. */
#define MAX_POLLS_WITHOUT_VISIT	4

/* A brown-out traps every node, and finding them one by one would take minutes. */
#define MAX_TRAPS_PER_POLL	3
#define MANY_WOKEN		3
#define MANY_NODES		32

enum { SWEEP_REACH, SWEEP_TRAPS, NUM_SWEEPS };

static void refresh(struct osp_node *n)
{
	osp_put_wake_up(n);
	osp_put_duties(n);
}

static int refresh_slice(struct osp *osp)
{
	struct osp_patrol *patrol = &osp->patrol;
	unsigned int count;
	int err;

	/* Only INIT reaches a node that has lost its address; the others ignore it. */
	err = patrol->next_node ? 0 : osp_address_branch(osp, osp->branches) ?: osp_flush(osp);
	if (err)
		return err;
	for (count = 0; count < REFRESH_SLICE && patrol->next_node < osp->num_nodes; count++)
		refresh(&osp->nodes[patrol->next_node++]);
	osp_put_sync(osp);
	patrol->next_node %= osp->num_nodes;
	patrol->nodes_left -= min(count, patrol->nodes_left);
	return osp_flush(osp) ?: !!patrol->nodes_left;
}

static int sweep_traps(struct osp *osp, struct osp_branch *branch, s64 budget_ns)
{
	u32 cost_ns = osp_cast_ns(osp, branch, OSP_P4ERRBIDIR, branch->extent);
	struct osp_node *n;
	int err;

	/* On a long chain, every other poll has to do. */
	if (!branch->reach || (osp->patrol.polls % 2 && cost_ns > budget_ns / 2))
		return 0;
	err = osp_find_trapped(osp, branch, &n);
	if (err || !n || !n->watched || n->parked)
		return err;

	err = osp_examine(n, false);
	if (err)
		return err == -ENXIO ? 0 : err;
	/* It may have hidden another. */
	if (n == &branch->nodes[branch->reach - 1] ||
	    ++osp->patrol.traps_found >= MAX_TRAPS_PER_POLL)
		return 0;
	osp->patrol.next_sweep--;
	osp->patrol.sweeps_left++;
	return osp->patrol.traps_found == 1;
}

/* Returns 1 if it has dealt with something new. */
static int sweep(struct osp *osp, s64 budget_ns)
{
	unsigned int step = osp->patrol.next_sweep++ % (NUM_SWEEPS * osp->num_branches);
	struct osp_branch *branch = &osp->branches[step / NUM_SWEEPS];

	osp->patrol.sweeps_left--;
	if (step % NUM_SWEEPS == SWEEP_REACH)
		return osp_check_reach(osp, branch);
	return sweep_traps(osp, branch, budget_ns);
}

/* A telegram whose preamble was hit leaves no flag, so each visit also repeats the registers. */
static int visit(struct osp_node *n, bool retry_outputs)
{
	struct osp *osp = osp_of(n);
	int err = 0;

	/* The next sweep has yet to ask it whether it was reset. */
	if (n->branch->interrupted)
		return 0;
	if (osp_is_reachable(n)) {
		err = osp_examine(n, retry_outputs);
		if (err && err != -ENXIO)
			return err;
		if (n->lost)
			return 0;
		osp_put_settings(n);
		osp_put_duties(n);
	} else {
		/* It may still hear us. */
		refresh(n);
	}
	osp_put_sync(osp);
	return osp_flush(osp);
}

static struct osp_node *next_watched(struct osp *osp)
{
	struct osp_patrol *patrol = &osp->patrol;

	while (patrol->watched_left) {
		struct osp_node *n = &osp->nodes[patrol->next_watched];

		patrol->watched_left--;
		patrol->next_watched = (patrol->next_watched + 1) % osp->num_nodes;
		if (n->watched && osp_is_reachable(n))
			return n;
	}
	return NULL;
}

static int visit_in_turn(struct osp *osp)
{
	struct osp_patrol *patrol = &osp->patrol;
	struct osp_node *n = &osp->nodes[patrol->next_node];

	patrol->next_node = (patrol->next_node + 1) % osp->num_nodes;
	patrol->nodes_left -= !!patrol->nodes_left;
	return visit(n, false);
}

static int take_temperature(struct osp *osp)
{
	u8 highest, lowest;
	int err = osp_ask_extremes(osp, OSP_ASKTINFO, 1, &highest, &lowest);

	osp->patrol.temperature_due = false;
	if (!err)
		osp_note_temperature(osp, OSP_AS1163, highest);
	return err == -ENXIO ? 0 : err;
}

static bool is_sweeping(struct osp *osp)
{
	return osp->patrol.sweeps_left;
}

/* A node whose fault persists falls asleep again, and is found as before. */
static void wake_all_after_brown_out(struct osp *osp)
{
	struct osp_patrol *patrol = &osp->patrol;
	struct osp_node *n;

	if (osp->num_nodes < MANY_NODES || patrol->woken + patrol->woken_now < MANY_WOKEN)
		return;
	patrol->woken = 0;
	patrol->woken_now = 0;
	osp_for_each_node(osp, n)
		osp_node_lost(n);
}

static void begin_poll(struct osp *osp)
{
	struct osp_patrol *patrol = &osp->patrol;
	struct osp_node *n;

	patrol->nodes_left = osp->num_nodes;
	if (!osp->chain->readable)
		return;

	/* They go on where the last poll, slowed by a stream of frames, may have left off. */
	patrol->sweeps_left = NUM_SWEEPS * osp->num_branches;
	patrol->polls++;
	patrol->woken = patrol->woken_now ? patrol->woken + patrol->woken_now : 0;
	patrol->woken_now = 0;
	patrol->traps_found = 0;
	patrol->polls_without_visit++;
	patrol->watched_left = osp->num_nodes;
	patrol->temperature_due |= patrol->polls % POLLS_PER_TEMPERATURE == 1;

	/* These two are events, and have been shown for a poll. */
	osp_for_each_node(osp, n)
		if (n->node->faults & (LEDCHAIN_FAULT_RESET | LEDCHAIN_FAULT_COMM))
			ledchain_set_faults(n->node, n->node->faults &
					    ~(LEDCHAIN_FAULT_RESET | LEDCHAIN_FAULT_COMM));
}

/* Watched nodes come first, but leave every few visits to the others. */
static int patrol_step(struct osp *osp)
{
	struct osp_patrol *patrol = &osp->patrol;
	struct osp_node *n = NULL;
	int err;

	if (++patrol->visits % VISITS_PER_TURN)
		n = next_watched(osp);
	if (n)
		err = visit(n, true);
	else if (patrol->temperature_due)
		err = take_temperature(osp);
	else
		err = visit_in_turn(osp);
	return err ?: patrol->nodes_left || patrol->watched_left || is_sweeping(osp);
}

/* The sweeps are paid for together, so that the class lets all of them run. */
static int sweep_and_pay(struct osp *osp, struct ledchain_check *check)
{
	u64 before = osp_spent_ns(osp);
	struct osp_patrol *patrol = &osp->patrol;
	int result = sweep(osp, check->budget_ns);

	/* Finding a new fault's place is no routine, and must not delay finding the next. */
	if (result <= 0)
		patrol->sweeps_unpaid_ns += osp_spent_ns(osp) - before;
	if (result < 0 || !is_sweeping(osp)) {
		check->budget_ns -= patrol->sweeps_unpaid_ns;
		patrol->sweeps_unpaid_ns = 0;
	}
	return result < 0 ? result : LEDCHAIN_CHECK_MORE;
}

/* What a visit overdraws is paid by later visits, so that it never costs a sweep. */
static int visit_and_pay(struct osp *osp, struct ledchain_check *check)
{
	u64 before = osp_spent_ns(osp), paid_ns;
	struct osp_patrol *patrol = &osp->patrol;
	int result = patrol->visits_unpaid_ns ? LEDCHAIN_CHECK_MORE : patrol_step(osp);

	patrol->polls_without_visit = 0;
	patrol->visits_unpaid_ns += osp_spent_ns(osp) - before;
	paid_ns = min_t(u64, patrol->visits_unpaid_ns, check->budget_ns);
	patrol->visits_unpaid_ns -= paid_ns;
	check->budget_ns -= paid_ns;
	return result;
}

int osp_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct osp *osp = chain->priv;
	u64 before = osp_spent_ns(osp);
	int result;

	if (check->first)
		begin_poll(osp);
	if (!chain->readable) {
		result = refresh_slice(osp);
		check->budget_ns -= osp_spent_ns(osp) - before;
		return result;
	}

	if (is_sweeping(osp) && osp->patrol.polls_without_visit <= MAX_POLLS_WITHOUT_VISIT)
		result = sweep_and_pay(osp, check);
	else
		result = visit_and_pay(osp, check);
	wake_all_after_brown_out(osp);
	return result;
}

int osp_check_node(struct ledchain_node *node)
{
	u16 untested = (node->open_outputs | node->shorted_outputs) & ~node->lit_outputs;
	struct osp_node *n = osp_node_of(node);
	int err = osp_is_reachable(n) ? osp_examine(n, false) : 0;

	/* It takes a second look to clear an output that has been lit since the last. */
	if (!err && (untested & node->lit_outputs))
		err = osp_examine(n, false);
	if (err == -ENXIO)
		err = osp_check_reach(osp_of(n), n->branch);
	return min(err, 0);
}
