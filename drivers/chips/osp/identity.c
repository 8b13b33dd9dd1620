// SPDX-License-Identifier: GPL-2.0-only
/* Asking a node which part it is, and how its OTP assigns its pins. */
#include <linux/bitfield.h>

#include "osp.h"

static int osp_read_pin_functions(struct osp *osp, struct osp_branch *branch, u16 address,
				  struct osp_identity *is)
{
	u8 row[OSP_MAX_PAYLOAD];
	int err;

	err = osp_read_otp_row(osp, branch, address, OSP_OTP_CONFIG, row);
	if (err)
		return err;
	is->config = row[0];
	if (!osp->skips_empty_channels)
		return 0;

	err = osp_read_otp_row(osp, branch, address, OSP_OTP_LOCK_BYTE, row);
	if (err)
		return err;
	is->empty_channels = FIELD_GET(OSP_OTP_EMPTY_CHANNELS, row[0]);
	return 0;
}

int osp_identify(struct osp *osp, struct osp_branch *branch, u16 address, struct osp_identity *is)
{
	u8 data[OSP_MAX_PAYLOAD];
	int err;

	err = osp_read_at(osp, branch, OSP_TELEGRAM(address, OSP_IDENTIFY), OSP_TRIES,
			  data, sizeof(__be32));
	if (err)
		return err;

	*is = (struct osp_identity) { };
	switch (FIELD_GET(OSP_ID_PART, get_unaligned_be32(data))) {
	case OSP_ID_AS1163:
		is->part = OSP_AS1163;
		return osp_read_pin_functions(osp, branch, address, is);
	case OSP_ID_E3731I:
		is->part = OSP_E3731I;
		return 0;
	default:
		is->part = OSP_FOREIGN;
		return 0;
	}
}

/* For a node that has turned out to be no AS1163. In a star, this marks later branches too. */
static void osp_mark_nodes_behind(struct osp_node *n)
{
	struct osp *osp = osp_of(n);

	for (n++; n < osp->nodes + osp->num_nodes; n++) {
		n->behind_e3731i = true;
		if (n->part == OSP_AS1163)
			osp->groups_may_stop = true;
	}
}

/*
 * Compares a node with its description in the device tree, unless it has been identified
 * before. A node that differs does not fit the frame's layout, and is kept dark.
 */
int osp_verify_identity(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	struct osp_node *other;
	struct osp_identity is;
	int err;

	if (n->identified)
		return 0;
	err = osp_identify(osp, n->branch, n->address, &is);
	if (err)
		return err;
	n->identified = true;
	if (is.part == n->part && !((is.config ^ n->config) & ~OSP_CONFIG_SPI_MODE))
		return 0;

	dev_warn_ratelimited(osp->dev, "node %u is not as described, and stays dark\n",
			     n->node->number);
	n->part = OSP_FOREIGN;
	n->groups = 0;
	n->has_thresholds = false;
	/* Turn its traps off, or it could answer P4ERR and hide the nodes behind it. */
	n->setup = is.part == OSP_FOREIGN ? 0 : osp->base_setup & ~OSP_SETUP_DEFAULT;
	if (is.part != OSP_AS1163)
		osp_mark_nodes_behind(n);
	osp_report_faults(n, OSP_FAULT_MISMATCH);
	if (!osp->has_others) {
		/* The AS1163 group now replaces broadcasts. The set-up makes nodes join it. */
		osp->has_others = true;
		osp_for_each_node(osp, other)
			osp_node_lost(other);
	}
	return osp_send(osp, OSP_TELEGRAM(n->address, OSP_GOSLEEP));
}
