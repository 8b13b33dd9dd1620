// SPDX-License-Identifier: GPL-2.0-only
/*
 * From duties to writes. The registers of a frame, as byte offsets:
 *
 *	0    2    4          22    24
 *	| w0 | w1 | w2 | ... | w11 | UPDATE
 *
 * The chips are in manual update mode, so widths show only at UPDATE. Each chip
 * gets one write that covers what has changed, and one broadcast of UPDATE then
 * changes them all. That also lets a broadcast carry the widths that most chips
 * share, ahead of the writes that put the others right.
 */
#include <linux/delay.h>
#include <linux/string.h>

#include "ind83080.h"

#define LONGEST_WRITE	(IND_WIDTH_BYTES + 1)

static const struct elins_span all_widths = { .len = LONGEST_WRITE };

struct plan {
	bool whole;
	/* If not NULL, this chip's widths are broadcast first. */
	const struct ind_chip *model;
	struct elins_span shared;
	struct elins_span own[ELINS_NUM_IDS];
	unsigned int writes;
	u32 time_ns;
};

static void encode(struct ind_chip *chip, const u16 *duty)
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

/* A bit for each byte that differs. */
static u32 differences(const u8 *old, const u8 *new)
{
	unsigned int i;
	u32 bytes = 0;

	for (i = 0; i < IND_WIDTH_BYTES; i++)
		bytes |= (u32)(old[i] != new[i]) << i;
	return bytes;
}

/* The shortest legal write that has these bytes, and stays clear of UPDATE if it can. */
static struct elins_span cover(u32 bytes)
{
	unsigned int len;

	if (!bytes)
		return (struct elins_span){ };
	len = elins_legal_length(fls(bytes) - __ffs(bytes));
	if (len == LONGEST_WRITE)
		return all_widths;
	return (struct elins_span){ min_t(u8, __ffs(bytes), IND_WIDTH_BYTES - len), len };
}

static bool same_frame(const struct ind_chip *a, const struct ind_chip *b)
{
	return !memcmp(a->next, b->next, IND_WIDTH_BYTES);
}

/* The first of the largest group of chips with the same new frame, if there is a group. */
static const struct ind_chip *find_model(const struct ind *ind, const struct plan *plan)
{
	const struct ind_chip *model = NULL;
	unsigned int i, k, size, largest = 1;

	for (i = 0; i + largest < ind->num_chips; i++) {
		if (!plan->own[i].len)
			continue;
		for (size = 1, k = i + 1; k < ind->num_chips; k++)
			size += plan->own[k].len && same_frame(&ind->chips[i], &ind->chips[k]);
		if (size > largest) {
			largest = size;
			model = &ind->chips[i];
		}
	}
	return model;
}

static void add_write(const struct ind *ind, struct plan *plan, u8 id, struct elins_span span)
{
	if (!span.len)
		return;
	plan->writes++;
	plan->time_ns += elins_write_time_ns(&ind->link, id, span.len);
}

static struct elins_span plan_shared(const struct ind *ind, const struct plan *plan)
{
	const struct ind_chip *chip;
	u32 bytes = 0;

	if (plan->whole)
		return all_widths;
	ind_for_each_chip(ind, chip)
		if (same_frame(chip, plan->model))
			bytes |= differences(chip->widths, chip->next);
	return cover(bytes);
}

static struct elins_span plan_own(const struct ind_chip *chip, const struct plan *plan)
{
	struct elins_span shared = plan->shared;
	u8 held[IND_WIDTH_BYTES];

	/* Each frame would wait for the acknowledge. Without those, it may yet be listening. */
	if (chip->state == IND_MISSING && chip->ind->link.acknowledged)
		return (struct elins_span){ };
	if (!plan->model)
		return plan->whole ? all_widths : cover(differences(chip->widths, chip->next));

	memcpy(held, chip->widths, sizeof(held));
	memcpy(held + shared.offset, plan->model->next + shared.offset,
	       min_t(size_t, shared.len, sizeof(held)));
	return cover(differences(held, chip->next));
}

static void make_plan(const struct ind *ind, struct plan *plan, bool whole,
		      const struct ind_chip *model)
{
	unsigned int i;

	*plan = (struct plan){ .whole = whole, .model = model };
	if (model)
		plan->shared = plan_shared(ind, plan);
	add_write(ind, plan, ELINS_BROADCAST, plan->shared);
	for (i = 0; i < ind->num_chips; i++) {
		plan->own[i] = plan_own(&ind->chips[i], plan);
		add_write(ind, plan, ind->chips[i].id, plan->own[i]);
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

static int write_widths(struct ind *ind, u8 id, const u8 *widths, struct elins_span span,
			bool latch)
{
	u8 bytes[LONGEST_WRITE];

	memcpy(bytes, widths, IND_WIDTH_BYTES);
	bytes[IND_WIDTH_BYTES] = latch ? IND_UPDATE_TRIGGER : 0;
	return elins_write_bytes(&ind->link, id, IND_WIDTHS + span.offset, bytes + span.offset,
				 span.len);
}

/* An update's only write can reach as far as UPDATE, where that is the quicker way. */
static int write_and_latch(struct ind *ind, u8 id, const u8 *widths, struct elins_span span)
{
	const struct elins_link *link = &ind->link;
	u8 len = elins_legal_length(LONGEST_WRITE - span.offset);
	int err;

	if (link->mode.variant & ELINS_BIG_ENDIAN ||
	    elins_write_time_ns(link, id, len) > elins_write_time_ns(link, id, span.len) +
						 elins_write_time_ns(link, ELINS_BROADCAST, 1))
		return write_widths(ind, id, widths, span, false) ?: ind_latch(ind);

	err = write_widths(ind, id, widths, (struct elins_span){ LONGEST_WRITE - len, len }, true);
	ind->latched_at = ktime_get();
	return err;
}

int ind_blank_all(struct ind *ind)
{
	static const u8 dark[IND_WIDTH_BYTES];

	return write_and_latch(ind, ELINS_BROADCAST, dark, all_widths);
}

/* UPDATE takes the widths as they are when the PWM period ends. */
static void wait_for_last_latch(struct ind *ind)
{
	s64 left_us = ind_pwm_period_us(ind) - ktime_us_delta(ktime_get(), ind->latched_at);

	if (left_us > 0)
		fsleep(left_us);
}

static int send_shared(struct ind *ind, const struct plan *plan)
{
	if (plan->writes == 1)
		return write_and_latch(ind, ELINS_BROADCAST, plan->model->next, plan->shared);
	/* For a moment, some chips will hold widths that they must never show. */
	wait_for_last_latch(ind);
	return write_widths(ind, ELINS_BROADCAST, plan->model->next, plan->shared, false);
}

static int send_own(struct ind_chip *chip, const struct plan *plan)
{
	struct ind *ind = chip->ind;
	struct elins_span span = plan->own[chip - ind->chips];

	if (!span.len)
		return 0;
	return plan->writes == 1 ? write_and_latch(ind, chip->id, chip->next, span) :
				   write_widths(ind, chip->id, chip->next, span, false);
}

/* A chip that fails to acknowledge fails the update, but does not hold up the others. */
static int send(struct ind *ind, const struct plan *plan)
{
	int err = plan->model ? send_shared(ind, plan) : 0;
	struct ind_chip *chip;
	int unacknowledged = 0;

	ind_for_each_chip(ind, chip) {
		err = err ?: send_own(chip, plan);
		if (err == -ENXIO) {
			ind_suspect(chip);
			unacknowledged = err;
			err = 0;
		}
	}
	if (!err && plan->writes > 1)
		err = ind_latch(ind);
	ind->torn = err;
	return err ?: unacknowledged;
}

static int send_cheapest(struct ind *ind, bool whole)
{
	const struct ind_chip *model;
	struct plan separate, shared;

	make_plan(ind, &separate, whole, NULL);
	model = find_model(ind, &separate);
	if (!model)
		return send(ind, &separate);
	make_plan(ind, &shared, whole, model);
	return send(ind, shared.time_ns < separate.time_ns ? &shared : &separate);
}

int ind_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct ind *ind = chain->priv;
	bool whole = !update->shown;
	struct ind_chip *chip;
	int err;

	/* The next frame from the user sets the chips up again. */
	if (ind->watchdog.released)
		return 0;

	ind_for_each_chip(ind, chip) {
		encode(chip, update->duty + chip->node->first_output);
		whole |= chip->state == IND_WAITING;
	}
	err = send_cheapest(ind, whole);
	ind_for_each_chip(ind, chip) {
		memcpy(chip->widths, chip->next, IND_WIDTH_BYTES);
		if (!err && chip->state == IND_WAITING) {
			err = ind_absorb_loss(chip, ind_light_up(chip));
			ind_report(chip);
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
