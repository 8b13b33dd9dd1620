// SPDX-License-Identifier: GPL-2.0-only
/*
 * Starting, restoring and stopping the chain. Each node is woken by its own address, so
 * nodes beyond the described length stay asleep, and show nothing that is broadcast.
 */
#include "osp.h"

static int osp_wake_lost_nodes(struct osp *osp)
{
	struct osp_node *n;
	int err;

	err = osp_learn_answer_order(osp);
	if (err)
		return err;
	osp_for_each_node(osp, n)
		if (n->lost)
			osp_put_wake_up(n);
	err = osp_flush(osp);
	if (err)
		return err;

	osp_for_each_node(osp, n) {
		if (!n->lost)
			continue;
		n->lost = false;
		n->flags &= ~OSP_STAT_OVERVOLTAGE;
		n->watched = n->flags || osp_awaits_identity(n);
		n->flags_cleared = ktime_get();
	}
	osp->restore_lost_only = false;
	osp->restore_by_reset = false;
	return 0;
}

static int osp_address_all_nodes(struct osp *osp)
{
	struct osp_branch *branch;
	int err;

	osp_for_each_branch(osp, branch) {
		err = osp_address_branch(osp, branch);
		if (err)
			return err;
	}
	return 0;
}

static int osp_wake_all_nodes(struct osp *osp)
{
	struct osp_node *n;

	osp_for_each_node(osp, n)
		n->lost = true;
	return osp_wake_lost_nodes(osp);
}

int osp_start(struct ledchain *chain)
{
	struct osp *osp = chain->priv;
	struct osp_node *n;
	int err;

	/* An unlocked node would not pass RESET on. */
	osp_for_each_node(osp, n)
		osp_put_relock(n);
	osp_put_reset(osp);
	err = osp_flush(osp);
	if (err)
		return err;
	err = osp_address_all_nodes(osp);
	if (err)
		return err;
	err = osp_learn_group_reach(osp);
	if (err)
		return err;
	chain->frame_time_ns = osp_frame_time_ns(osp);
	if (!osp->can_reset)
		osp_put_defaults(osp);
	return osp_wake_all_nodes(osp);
}

int osp_restore(struct ledchain *chain)
{
	struct osp *osp = chain->priv;
	int err;

	if (osp->restore_by_reset)
		return osp_start(chain);
	if (!osp->restore_lost_only) {
		err = osp_address_all_nodes(osp);
		if (err)
			return err;
		return osp_wake_all_nodes(osp);
	}

	err = osp_wake_lost_nodes(osp);
	/* After a failure the core marks all nodes unreachable, so the next try covers all. */
	osp->restore_lost_only = false;
	return err;
}

/* Asks the core for a restore, which sets this node up again. It must have its address. */
void osp_node_lost(struct osp_node *n)
{
	struct osp *osp = osp_of(n);

	n->lost = true;
	if (!osp->restore_lost_only) {
		osp->restore_lost_only = true;
		ledchain_request_restore(osp->chain);
	}
}

/* Asks the core for a restore that begins with RESET. The whole chain goes dark for it. */
void osp_request_reset(struct osp *osp)
{
	osp->restore_by_reset = true;
	ledchain_request_restore(osp->chain);
}

int osp_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	u8 id = reason == LEDCHAIN_STOP_SUSPEND ? OSP_GODEEPSLEEP : OSP_GOSLEEP;
	struct osp *osp = chain->priv;
	struct osp_node *n;

	osp_for_each_node(osp, n)
		osp_put_relock(n);
	/* Sent twice, because no later poll repeats it if noise corrupts it. */
	osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, id));
	osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, id));
	/* The supply may be switched off as soon as this returns. */
	spi_stream_pause(osp->stream, osp_travel_ns(osp) / NSEC_PER_USEC);
	return osp_flush(osp);
}
