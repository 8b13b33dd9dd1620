// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two things that the sources leave open, and that a link that can read finds out by trying.
 * A node that stays silent leaves the question open until the next set-up.
 */
#include "osp.h"

static struct osp_node *osp_first_lost_as1163(struct osp *osp)
{
	struct osp_node *n;

	osp_for_each_node(osp, n)
		if (n->lost && n->part == OSP_AS1163 && osp_is_reachable(n))
			return n;
	return NULL;
}

/*
 * 7.13.2 has an AS1163 send its status before its temperature, and the vendor's libraries
 * expect the opposite. The status is the byte that READSTAT gives as well.
 */
int osp_learn_answer_order(struct osp *osp)
{
	u8 pair[OSP_ANSWER_TEMP_STATUS_SIZE], status;
	struct osp_node *n;
	int err;

	if (osp->knows_answer_order)
		return 0;
	n = osp_first_lost_as1163(osp);
	if (!n)
		return 0;

	/* The first read clears old flags, so that the next two find the same status. */
	err = osp_ping(n, OSP_TRIES);
	if (!err)
		err = osp_read(n, OSP_READTEMPSTAT, pair, sizeof(pair));
	if (!err)
		err = osp_read(n, OSP_READSTAT, &status, 1);
	if (err)
		return osp_ignore_silence(err);
	osp_note_status(n, status);
	if (pair[0] != pair[1] && (pair[0] == status || pair[1] == status)) {
		osp->status_first = pair[0] == status;
		osp->knows_answer_order = true;
	}
	return 0;
}

/*
 * Groups are newer than the E3731i, and no source shows one passing a group telegram on.
 * This sends one to an AS1163 behind an E3731i, and reads back whether it has arrived. The
 * nodes must be asleep, and must get their settings afterwards.
 */
int osp_learn_group_reach(struct osp *osp)
{
	u8 setup, marked = osp->base_setup | OSP_SETUP_FAST_PWM;
	u16 groups = BIT(OSP_AS1163_GROUP);
	struct osp_node *n, *last = NULL;
	int err;

	if (!osp->groups_may_stop)
		return 0;
	osp_for_each_node(osp, n)
		if (n->part == OSP_AS1163 && n->behind_e3731i && osp_is_reachable(n))
			last = n;
	if (!last)
		return 0;

	osp_put(osp, OSP_TELEGRAM(last->address, OSP_SETSETUP, osp->base_setup));
	osp_put(osp, OSP_TELEGRAM(last->address, OSP_SETMULT, groups >> 8, groups & 0xff));
	err = osp_send(osp, OSP_TELEGRAM(OSP_GROUP(OSP_AS1163_GROUP), OSP_SETSETUP, marked));
	if (!err)
		err = osp_read(last, OSP_READSETUP, &setup, 1);
	if (err)
		return osp_ignore_silence(err);
	osp->groups_may_stop = setup != marked;
	return 0;
}
