// SPDX-License-Identifier: GPL-2.0-only
/*
 * A write whose break was lost leaves no flag in the chip. So each poll also
 * reads one chip's set-up and widths back, an exchange at a time.
 */
#include <linux/string.h>

#include "ind83080.h"

/* The steps of an audit; those before these are the common fields. */
enum { AUDIT_MODE = IND_NUM_COMMON_FIELDS, AUDIT_ENABLE, AUDIT_WIDTHS, AUDIT_LATCH, AUDIT_STEPS };

static int audit_field(struct ind_chip *chip, struct ind_field field)
{
	u32 value;
	int err = ind_read(chip, field.reg, field.mask, &value);

	if (!err && value != field.value)
		ind_suspect(chip);
	return err;
}

/* Tried once, and against a copy, as a frame may pass after any exchange. */
static int audit_widths(struct ind_chip *chip)
{
	struct elins_link *link = &chip->ind->link;
	u8 bytes[IND_WIDTH_BYTES + 1], sent[IND_WIDTH_BYTES];
	unsigned int i;
	int err;

	memcpy(sent, chip->widths, sizeof(sent));
	err = elins_try_read(link, link->mode, chip->id, IND_WIDTHS, bytes, sizeof(bytes), true);
	for (i = 0; !err && i < IND_WIDTH_BYTES; i += ELINS_REGISTER_SIZE)
		if ((elins_get_register(link->mode.variant, bytes + i) &
		     (IND_PAIR_EVEN | IND_PAIR_ODD)) !=
		    elins_get_register(link->mode.variant, sent + i))
			ind_suspect(chip);
	return err == -EBADMSG ? 0 : err;
}

static int audit(struct ind_chip *chip, unsigned int step)
{
	switch (step) {
	case AUDIT_MODE:
		return audit_field(chip, ind_mode_field(chip->smart));
	case AUDIT_ENABLE:
		return audit_field(chip, ind_enable_field);
	case AUDIT_WIDTHS:
		return audit_widths(chip);
	case AUDIT_LATCH:
		/* No register tells whether the last one arrived. */
		return chip->ind->torn ? 0 : ind_latch(chip->ind);
	default:
		return audit_field(chip, ind_common_field(chip->ind, step));
	}
}

/* Returns as ledchain_ops.check does. */
int ind_audit_step(struct ind *ind)
{
	struct ind_chip *chip = &ind->chips[ind->audit_cursor / AUDIT_STEPS];
	unsigned int step = ind->audit_cursor % AUDIT_STEPS;
	int err = 0;

	ind->audit_cursor = (ind->audit_cursor + 1) % (ind->num_chips * AUDIT_STEPS);
	ind->audited = true;
	if (chip->state == IND_WORKING && !ind->watchdog.released)
		err = audit(chip, step);
	/* The next status check deals with a chip that has gone. */
	if (err)
		return err == -ENXIO ? 0 : err;
	return step == AUDIT_STEPS - 1 ? 0 : LEDCHAIN_CHECK_MORE;
}
