// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing nodes up and down. Each is woken by its own address, so that any
 * beyond the described length stay asleep, whatever is broadcast.
 */
#include "osp.h"

static void put_as1163_settings(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	u16 groups = n->groups | (osp->has_others ? BIT(OSP_AS1163_GROUP) : 0);
	unsigned int channel;

	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		const u8 *k = n->coefficients[channel];
		u16 word = n->current_words[channel];

		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETCURCHN, channel, word >> 8,
					  word & 0xff));
		if (memchr_inv(k, 0, OSP_TCOEFF_SIZE))
			osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETTCOEFFCHN, channel,
						  k[0], k[1], k[2], k[3]));
	}
	if (n->adc_selected) {
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETADC, OSP_ADC_NO_SYNC));
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETADC, 0));
	}
	if (groups || osp->used_groups)
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETMULT, groups >> 8, groups & 0xff));
}

/* Every register that the driver sets, but the duties. Sending them again shows nothing. */
void osp_put_settings(struct osp_node *n)
{
	u8 setup = n->setup & ~(n->parked ? osp_sleep_bits(n) : 0);
	struct osp *osp = osp_of(n);

	osp_put_relock(n);
	/* A part that we do not know is sent nothing. */
	if (!setup)
		return;
	osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETSETUP, setup));
	if (n->has_thresholds)
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETOTTH, n->thresholds[0],
					  n->thresholds[1], n->thresholds[2]));
	if (n->part == OSP_AS1163)
		put_as1163_settings(n);
}

/* An AS1163 leaves reset with its overvoltage flag set, which would refuse GOACTIVE (6.11.2). */
void osp_put_wake_up(struct osp_node *n)
{
	n->parked = false;
	osp_put_settings(n);
	if (n->part == OSP_FOREIGN || (osp_of(n)->discovers && !n->identified))
		return;
	osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_CLRERROR));
	osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_GOACTIVE));
}

static int wake_lost_nodes(struct osp *osp)
{
	struct osp_node *n;
	int err;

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
		n->watched = n->flags || (osp->discovers && !n->identified);
		n->flags_cleared = ktime_get();
	}
	osp->restore_lost_only = false;
	osp->restore_by_reset = false;
	return 0;
}

static int wake_all_nodes(struct osp *osp)
{
	struct osp_branch *branch;
	struct osp_node *n;
	int err;

	osp_for_each_branch(osp, branch) {
		err = osp_address_branch(osp, branch);
		if (err)
			return err;
	}
	osp_for_each_node(osp, n)
		n->lost = true;
	return wake_lost_nodes(osp);
}

int osp_start(struct ledchain *chain)
{
	struct osp *osp = chain->priv;
	struct osp_node *n;

	/* An unlocked node would keep RESET from those behind it. */
	osp_for_each_node(osp, n)
		osp_put_relock(n);
	osp_put_reset(osp);
	return osp_flush(osp) ?: wake_all_nodes(osp);
}

int osp_restore(struct ledchain *chain)
{
	struct osp *osp = chain->priv;
	int err;

	if (osp->restore_by_reset)
		return osp_start(chain);
	if (!osp->restore_lost_only)
		return wake_all_nodes(osp);

	err = wake_lost_nodes(osp);
	/* The class takes a failure to mean that all are unreachable. */
	osp->restore_lost_only = false;
	return err;
}

/* For a node that has an address, but no set-up. */
void osp_node_lost(struct osp_node *n)
{
	struct osp *osp = osp_of(n);

	n->lost = true;
	if (!osp->restore_lost_only) {
		osp->restore_lost_only = true;
		ledchain_request_restore(osp->chain);
	}
}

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
	/* Twice, as no later poll makes good a telegram that noise has spoilt. */
	osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, id));
	osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, id));
	/* The supply may go as soon as this returns. */
	spi_stream_pause(osp->stream, osp_travel_ns(osp) / NSEC_PER_USEC);
	return osp_flush(osp);
}
