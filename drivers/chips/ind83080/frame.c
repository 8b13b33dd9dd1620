// SPDX-License-Identifier: GPL-2.0-only
/*
 * From duties to writes. The registers of a frame, as byte offsets:
 *
 *	0    2    4          22    24
 *	| w0 | w1 | w2 | ... | w11 | UPDATE
 *
 * The chips are in manual update mode: new widths show only after a write to
 * UPDATE, the "latch". Each chip gets one write that covers its changed bytes, and
 * one broadcast then latches all chips together. If several chips need the same
 * widths, these can be broadcast first, and the other chips corrected before the latch.
 */
#include <linux/delay.h>
#include <linux/string.h>

#include "ind83080.h"

#define LONGEST_WRITE	(IND_WIDTH_BYTES + 1)

static const struct elins_span all_widths = { .len = LONGEST_WRITE };

/* The writes of one update, and their cost. */
struct plan {
	/* What the chips hold is unknown, so all widths are sent. */
	bool whole;
	/* If not NULL, the bytes "shared" of this chip's widths are broadcast first. */
	const struct ind_chip *model;
	struct elins_span shared;
	/* The bytes that are written to each chip alone. */
	struct elins_span own[ELINS_NUM_IDS];
	unsigned int writes;
	u32 time_ns;
};

static void ind_encode_widths(struct ind_chip *chip, const u16 *duty)
{
	u16 width[IND_OUTPUTS];
	unsigned int i;

	for (i = 0; i < IND_OUTPUTS; i++)
		width[i] = chip->source[i] == IND_NO_OUTPUT ? 0 :
			   ledchain_scale(duty[chip->source[i]], IND_FULL_WIDTH);
	for (i = 0; i < IND_OUTPUTS; i += 2)
		elins_put_register(chip->ind->link.mode.variant,
				   FIELD_PREP(IND_PAIR_EVEN, width[i]) |
				   FIELD_PREP(IND_PAIR_ODD, width[i + 1]), chip->next + 2 * i);
}

/* Returns a mask in which bit N is set if byte N of the widths differs. */
static u32 ind_changed_bytes(const u8 *old, const u8 *new)
{
	unsigned int i;
	u32 bytes = 0;

	for (i = 0; i < IND_WIDTH_BYTES; i++)
		if (old[i] != new[i])
			bytes |= 1U << i;
	return bytes;
}

/* The shortest legal write that holds the bytes of this mask. Only the longest includes UPDATE. */
static struct elins_span ind_covering_span(u32 bytes)
{
	unsigned int len;

	if (!bytes)
		return (struct elins_span){ };
	len = elins_legal_length(fls(bytes) - __ffs(bytes));
	if (len == LONGEST_WRITE)
		return all_widths;
	return (struct elins_span){ min_t(u8, __ffs(bytes), IND_WIDTH_BYTES - len), len };
}

static bool ind_same_next_widths(const struct ind_chip *a, const struct ind_chip *b)
{
	return !memcmp(a->next, b->next, IND_WIDTH_BYTES);
}

/* Of the largest group of changed chips with equal new widths, returns the first; else NULL. */
static const struct ind_chip *ind_find_model(const struct ind *ind, const struct plan *plan)
{
	const struct ind_chip *model = NULL;
	unsigned int i, k, size, largest = 1;

	for (i = 0; i + largest < ind->num_chips; i++) {
		if (!plan->own[i].len)
			continue;
		size = 1;
		for (k = i + 1; k < ind->num_chips; k++)
			if (plan->own[k].len &&
			    ind_same_next_widths(&ind->chips[i], &ind->chips[k]))
				size++;
		if (size > largest) {
			largest = size;
			model = &ind->chips[i];
		}
	}
	return model;
}

static void ind_plan_add_write(const struct ind *ind, struct plan *plan, u8 id,
			       struct elins_span span)
{
	if (!span.len)
		return;
	plan->writes++;
	plan->time_ns += elins_write_time_ns(&ind->link, id, span.len);
}

static struct elins_span ind_plan_shared(const struct ind *ind, const struct plan *plan)
{
	const struct ind_chip *chip;
	u32 bytes = 0;

	if (plan->whole)
		return all_widths;
	ind_for_each_chip(ind, chip)
		if (ind_same_next_widths(chip, plan->model))
			bytes |= ind_changed_bytes(chip->widths, chip->next);
	return ind_covering_span(bytes);
}

static struct elins_span ind_plan_own(const struct ind_chip *chip, const struct plan *plan)
{
	struct elins_span shared = plan->shared;
	u8 held[IND_WIDTH_BYTES];

	/*
	 * With acknowledges, a missing chip would delay every frame. Without them it still
	 * gets its widths, because it may be able to hear though not to answer.
	 */
	if (chip->state == IND_MISSING && chip->ind->link.acknowledged)
		return (struct elins_span){ };
	if (!plan->model) {
		if (plan->whole)
			return all_widths;
		return ind_covering_span(ind_changed_bytes(chip->widths, chip->next));
	}

	memcpy(held, chip->widths, sizeof(held));
	memcpy(held + shared.offset, plan->model->next + shared.offset,
	       min_t(size_t, shared.len, sizeof(held)));
	return ind_covering_span(ind_changed_bytes(held, chip->next));
}

static void ind_make_plan(const struct ind *ind, struct plan *plan, bool whole,
			  const struct ind_chip *model)
{
	unsigned int i;

	*plan = (struct plan){ .whole = whole, .model = model };
	if (model)
		plan->shared = ind_plan_shared(ind, plan);
	ind_plan_add_write(ind, plan, ELINS_BROADCAST, plan->shared);
	for (i = 0; i < ind->num_chips; i++) {
		plan->own[i] = ind_plan_own(&ind->chips[i], plan);
		ind_plan_add_write(ind, plan, ind->chips[i].id, plan->own[i]);
	}
}

int ind_latch(struct ind *ind)
{
	int err;

	ind->latching = true;
	err = elins_trigger(&ind->link, ELINS_BROADCAST, IND_UPDATE, IND_UPDATE_TRIGGER);
	ind->latching = false;
	ind->latched_at = ktime_get();
	return err;
}

static int ind_write_widths(struct ind *ind, u8 id, const u8 *widths, struct elins_span span,
			    bool latch)
{
	u8 bytes[LONGEST_WRITE];

	memcpy(bytes, widths, IND_WIDTH_BYTES);
	bytes[IND_WIDTH_BYTES] = latch ? IND_UPDATE_TRIGGER : 0;
	return elins_write_bytes(&ind->link, id, IND_WIDTHS + span.offset, bytes + span.offset,
				 span.len);
}

/* For an update with only one write. That write is extended to include UPDATE if it saves time. */
static int ind_write_and_latch(struct ind *ind, u8 id, const u8 *widths, struct elins_span span)
{
	const struct elins_link *link = &ind->link;
	u8 len = elins_legal_length(LONGEST_WRITE - span.offset);
	struct elins_span extended = { LONGEST_WRITE - len, len };
	int err;

	/* With big-endian registers, the byte after the widths is not the one with the trigger. */
	if (link->mode.variant & ELINS_BIG_ENDIAN ||
	    elins_write_time_ns(link, id, len) > elins_write_time_ns(link, id, span.len) +
						 elins_write_time_ns(link, ELINS_BROADCAST, 1)) {
		err = ind_write_widths(ind, id, widths, span, false);
		if (err)
			return err;
		return ind_latch(ind);
	}

	err = ind_write_widths(ind, id, widths, extended, true);
	ind->latched_at = ktime_get();
	return err;
}

int ind_blank_all(struct ind *ind)
{
	static const u8 dark[IND_WIDTH_BYTES];

	return ind_write_and_latch(ind, ELINS_BROADCAST, dark, all_widths);
}

/* A latch takes effect when the PWM period ends, with the widths that the chip holds then. */
static void ind_wait_for_last_latch(struct ind *ind)
{
	s64 left_us = ind_pwm_period_us(ind) - ktime_us_delta(ktime_get(), ind->latched_at);

	if (left_us > 0)
		fsleep(left_us);
}

static int ind_send_shared(struct ind *ind, const struct plan *plan)
{
	if (plan->writes == 1)
		return ind_write_and_latch(ind, ELINS_BROADCAST, plan->model->next, plan->shared);
	/* The broadcast gives some chips wrong widths, which a pending latch would show. */
	ind_wait_for_last_latch(ind);
	return ind_write_widths(ind, ELINS_BROADCAST, plan->model->next, plan->shared, false);
}

static int ind_send_own(struct ind_chip *chip, const struct plan *plan)
{
	struct ind *ind = chip->ind;
	struct elins_span span = plan->own[chip - ind->chips];

	if (!span.len)
		return 0;
	if (plan->writes == 1)
		return ind_write_and_latch(ind, chip->id, chip->next, span);
	return ind_write_widths(ind, chip->id, chip->next, span, false);
}

/* If a chip does not acknowledge, the others still get the frame, and the result is -ENXIO. */
static int ind_send_plan(struct ind *ind, const struct plan *plan)
{
	struct ind_chip *chip;
	int err, result = 0;

	/* Without this wait, the first chips may show this frame in place of the last. */
	if (ind->waits_for_period && plan->writes)
		ind_wait_for_last_latch(ind);
	if (plan->model) {
		err = ind_send_shared(ind, plan);
		if (err)
			goto torn;
	}
	ind_for_each_chip(ind, chip) {
		err = ind_send_own(chip, plan);
		if (err == -ENXIO) {
			ind_mark_stale(chip);
			result = err;
		} else if (err) {
			goto torn;
		}
	}
	if (plan->writes > 1) {
		err = ind_latch(ind);
		if (err)
			goto torn;
	}
	ind->torn = false;
	return result;

torn:
	ind->torn = true;
	return err;
}

static int ind_send_cheapest(struct ind *ind, bool whole)
{
	const struct ind_chip *model;
	struct plan separate, shared;

	ind_make_plan(ind, &separate, whole, NULL);
	model = ind_find_model(ind, &separate);
	if (!model)
		return ind_send_plan(ind, &separate);
	ind_make_plan(ind, &shared, whole, model);
	return ind_send_plan(ind, shared.time_ns < separate.time_ns ? &shared : &separate);
}

/* The datasheet (5.15) gives the code and the exit bit as two steps. */
static int ind_leave_limp_home(struct ind_chip *chip)
{
	int err;

	err = ind_write(chip, IND_LIMP_HOME, IND_LIMP_HOME_CODE, IND_EXIT_CODE);
	if (err)
		return err;
	return ind_trigger(chip, IND_LIMP_HOME, IND_LIMP_HOME_EXIT);
}

/*
 * Enables a chip that holds its first frame after a set-up. Limp-home mode must end
 * first: enabling clears FORCE_INACTIVE, and the limp-home levels would then flash.
 */
static int ind_light_up(struct ind_chip *chip)
{
	int err;

	if (chip->in_limp_home && !chip->standalone) {
		err = ind_leave_limp_home(chip);
		if (err)
			return err;
	}
	err = ind_write_field(chip->ind, chip->id, ind_enable_field);
	if (err)
		return err;
	chip->state = IND_WORKING;
	return 0;
}

int ind_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct ind *ind = chain->priv;
	bool whole = !update->shown;
	struct ind_chip *chip;
	int err;

	/* Released chips get nothing until the user's next frame has had them set up again. */
	if (ind->watchdog.released)
		return 0;

	ind_for_each_chip(ind, chip) {
		ind_encode_widths(chip, update->duty + chip->node->first_output);
		if (chip->state == IND_WAITING)
			whole = true;
	}
	err = ind_send_cheapest(ind, whole);
	ind_for_each_chip(ind, chip) {
		memcpy(chip->widths, chip->next, IND_WIDTH_BYTES);
		if (!err && chip->state == IND_WAITING) {
			err = ind_handle_no_answer(chip, ind_light_up(chip));
			ind_report_faults(chip);
		}
	}
	return err;
}

void ind_set_frame_time(struct ind *ind)
{
	const struct elins_link *link = &ind->link;
	u64 time_ns = (u64)ind->num_chips * elins_write_time_ns(link, 0, LONGEST_WRITE);

	if (ind->num_chips > 1 || link->mode.variant & ELINS_BIG_ENDIAN)
		time_ns += elins_write_time_ns(link, ELINS_BROADCAST, 1);
	ind->chain->frame_time_ns = time_ns;
}
