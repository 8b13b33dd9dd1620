// SPDX-License-Identifier: GPL-2.0-only
/*
 * The last resorts for nodes that INIT does not bring back: RESET, and the supply. Both
 * darken nodes that work, so they are tried ever more rarely while a fault lasts.
 */
#include <linux/log2.h>

#include "osp.h"

#define MAX_POLLS_BETWEEN_TRIES	64
#define POLLS_BEFORE_SUPPLY	4
#define POLLS_PER_UNSEEN_RESET	16

static bool osp_try_is_due(unsigned int polls)
{
	return is_power_of_2(polls) || polls % MAX_POLLS_BETWEEN_TRIES == 0;
}

/*
 * For the start of a poll. A first node that got power while MOSI was low has chosen the
 * wrong mode for its port (6.5), and hears nothing until it loses power again.
 */
int osp_revive_by_supply(struct osp *osp)
{
	struct osp_poll *poll = &osp->poll;
	unsigned int polls = poll->silent_polls + 1;
	int err;

	if (!osp_seems_unpowered(osp)) {
		poll->silent_polls = 0;
		return 0;
	}
	if (polls >= POLLS_BEFORE_SUPPLY && osp_try_is_due(polls)) {
		err = ledchain_cycle_supply(osp->chain);
		/* The supply is off now. This poll is not counted, so the next one tries again. */
		if (err && err != -EOPNOTSUPP)
			return err;
	}
	poll->silent_polls = polls;
	return 0;
}

/* For a branch whose reach a poll has just checked. */
void osp_revive_by_reset(struct osp *osp, struct osp_branch *branch)
{
	if (!osp->recovers_by_reset || branch->reach == branch->length)
		return;
	if (osp_try_is_due(++branch->cut_polls))
		osp_request_reset(osp);
}

/* For the start of a poll on a write-only link. Returns whether a RESET replaces the poll. */
bool osp_revive_unseen(struct osp *osp)
{
	if (!osp->recovers_by_reset || ++osp->poll.polls_without_reset < POLLS_PER_UNSEEN_RESET)
		return false;
	osp->poll.polls_without_reset = 0;
	osp_request_reset(osp);
	return true;
}
