// SPDX-License-Identifier: GPL-2.0-only
/* From a node's STAT byte (7.13.1) to the faults that the core shows. No I/O. */
#include <linux/bitfield.h>

#include "osp.h"

/* The faults that are already over when they are found. */
#define EVENTS	(LEDCHAIN_FAULT_RESET | LEDCHAIN_FAULT_COMM)

/* The fault flags in a STAT byte. An E3731i uses the overvoltage bit for its direction. */
u8 osp_status_flags(struct osp_node *n, u8 status)
{
	u8 flags = status & OSP_STAT_FLAGS;

	if (n->part != OSP_AS1163)
		flags &= ~OSP_STAT_OVERVOLTAGE;
	return flags;
}

bool osp_status_is_active(u8 status)
{
	return FIELD_GET(OSP_STAT_STATE, status) == OSP_STATE_ACTIVE;
}

/* Puts an answer of temperature and status into the order of OSP_ANSWER_TEMP and its kin. */
void osp_order_answer(struct osp_node *n, u8 answer[OSP_ANSWER_TEMP_STATUS_SIZE])
{
	if (n->part == OSP_AS1163 && osp_of(n)->status_first)
		swap(answer[OSP_ANSWER_TEMP], answer[OSP_ANSWER_STATUS]);
}

/*
 * A node may clear its flags whenever it sends its status. So the flags of every
 * answer are kept, until osp_examine() reports them.
 */
void osp_note_status(struct osp_node *n, u8 status)
{
	n->flags |= osp_status_flags(n, status);
	if (n->part != OSP_FOREIGN && (n->flags || !osp_status_is_active(status)))
		n->watched = true;
}

u32 osp_faults_of(u8 flags)
{
	return (flags & OSP_STAT_OTP ? LEDCHAIN_FAULT_MEMORY : 0) |
	       (flags & OSP_STAT_OVERVOLTAGE ? LEDCHAIN_FAULT_OVERVOLTAGE : 0) |
	       (flags & OSP_STAT_COMM ? LEDCHAIN_FAULT_COMM : 0) |
	       (flags & OSP_STAT_OVERTEMP ? LEDCHAIN_FAULT_OVERTEMP : 0) |
	       (flags & OSP_STAT_UNDERVOLTAGE ? LEDCHAIN_FAULT_UNDERVOLTAGE : 0);
}

/* Replaces the node's last report, with its events. The next poll ends the new events. */
void osp_report_faults(struct osp_node *n, u32 faults)
{
	ledchain_forget_events(n->node);
	ledchain_note_event(n->node, faults & EVENTS);
	ledchain_set_faults(n->node, faults);
}
