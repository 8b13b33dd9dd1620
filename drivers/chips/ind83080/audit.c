// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip that misses a break ignores the write after it, and sets no error flag.
 * So each poll also reads back the set-up and widths of one chip, one exchange in
 * each step. This is the "audit".
 */
#include <linux/string.h>

#include "ind83080.h"

/* An audit's first steps read the common fields. These steps follow them. */
enum { AUDIT_MODE = IND_NUM_COMMON_FIELDS, AUDIT_ENABLE, AUDIT_WIDTHS, AUDIT_LATCH, AUDIT_STEPS };

static int ind_audit_field(struct ind_chip *chip, struct ind_field field)
{
	u32 value;
	int err = ind_read(chip, field.reg, field.mask, &value);

	if (!err && value != field.value)
		ind_mark_stale(chip);
	return err;
}

/*
 * A frame may pass after any exchange and change the widths. So the read is not
 * retried, and its result is compared with a copy that was taken before it.
 */
static int ind_audit_widths(struct ind_chip *chip)
{
	struct elins_link *link = &chip->ind->link;
	u8 bytes[IND_WIDTH_BYTES + 1], sent[IND_WIDTH_BYTES];
	unsigned int i;
	u32 held;
	int err;

	memcpy(sent, chip->widths, sizeof(sent));
	err = elins_read_once(link, chip->id, IND_WIDTHS, bytes, sizeof(bytes));
	if (err == -EAGAIN)
		return 0;
	if (err)
		return err;

	for (i = 0; i < IND_WIDTH_BYTES; i += ELINS_REGISTER_SIZE) {
		held = elins_get_register(link->mode.variant, bytes + i);
		held &= IND_PAIR_EVEN | IND_PAIR_ODD;
		if (held != elins_get_register(link->mode.variant, sent + i))
			ind_mark_stale(chip);
	}
	return 0;
}

static int ind_audit_chip(struct ind_chip *chip, unsigned int step)
{
	switch (step) {
	case IND_FIELD_PWM:
		return ind_audit_field(chip, ind_pwm_field(chip->ind, chip->smart));
	case AUDIT_MODE:
		return ind_audit_field(chip, ind_mode_field(chip->smart));
	case AUDIT_ENABLE:
		return ind_audit_field(chip, ind_enable_field);
	case AUDIT_WIDTHS:
		return ind_audit_widths(chip);
	case AUDIT_LATCH:
		/* A latch now would show half of a frame. */
		if (chip->ind->torn)
			return 0;
		/* No register tells whether the last latch arrived, so repeat it. */
		return ind_latch(chip->ind);
	default:
		return ind_audit_field(chip, ind_common_field(chip->ind, step));
	}
}

/* Returns LEDCHAIN_CHECK_MORE, 0 if the poll is complete, or the line's error. */
int ind_audit_step(struct ind *ind)
{
	struct ind_chip *chip = &ind->chips[ind->audit_cursor / AUDIT_STEPS];
	unsigned int step = ind->audit_cursor % AUDIT_STEPS;
	int err = 0;

	ind->audit_cursor = (ind->audit_cursor + 1) % (ind->num_chips * AUDIT_STEPS);
	ind->audited = true;
	if (chip->state == IND_WORKING && !ind->watchdog.released)
		err = ind_audit_chip(chip, step);
	/* If the chip has gone, the next poll's status step reports that. */
	if (err == -ENXIO)
		return 0;
	if (err)
		return err;
	return step == AUDIT_STEPS - 1 ? 0 : LEDCHAIN_CHECK_MORE;
}
