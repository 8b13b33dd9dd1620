// SPDX-License-Identifier: GPL-2.0-only
/* Endurance: probe and unbind, again and again, and with each step of a probe failing. */
#include <linux/device.h>
#include <linux/module.h>
#include <linux/sched.h>

#include "endurance.h"
#include "harness/edits.h"

#define SOAK_BATCHES	40
#define SOAK_SEEDS	10
#define SOAK_ROUNDS	1000
#define SHORT_ROUNDS	6

bool endurance_soak;
module_param_named(soak, endurance_soak, bool, 0444);
MODULE_PARM_DESC(soak, "Run the long form of the endurance suites");

/* The parameter is the batch's number, from 1. */
static const void *next_batch(const void *previous, char *description, unsigned int soak_count)
{
	unsigned int count = endurance_soak ? soak_count : 1;
	uintptr_t batch = (uintptr_t)previous + 1;

	snprintf(description, KUNIT_PARAM_DESC_SIZE, "batch %lu", batch);
	return batch <= count ? (const void *)batch : NULL;
}

const void *endurance_batches(const void *previous, char *description)
{
	return next_batch(previous, description, SOAK_BATCHES);
}

const void *endurance_seeds(const void *previous, char *description)
{
	return next_batch(previous, description, SOAK_SEEDS);
}

unsigned int endurance_batch(struct kunit *test)
{
	return (uintptr_t)test->param_value;
}

int endurance_case_init(struct kunit *test, const struct contract_board *row)
{
	struct contract *c = test_alloc(test, sizeof(*c));

	c->row = row;
	c->board = *board_load_variant(test, row->board, row->edits,
				       DT_EDITS(NO_LEDS, DT_U32(LED(0), "reg", 0),
						DT_U32(LED(2), "reg", 2)));
	test->priv = c;
	return 0;
}

void endurance_expect_working(struct contract *c)
{
	struct frame *frame = frame_random(c->board.test, 1);

	chain_show(&c->board, frame);
	contract_expect_light(c, frame);
}

void survives_bind_suspend_and_unbind(struct kunit *test)
{
	unsigned int round, rounds = endurance_soak ? SOAK_ROUNDS / SOAK_BATCHES : SHORT_ROUNDS;
	struct contract *c = test->priv;
	const char *trigger = contract_led_attr(c, 0, "trigger");
	const char *delay = contract_led_attr(c, 0, "delay_on");
	struct frame *frame = frame_random(test, endurance_batch(test));
	size_t size = frame->count * sizeof(u16);

	for (round = 0; round < rounds; round++) {
		struct file *file = file_open(test, FRAME_DEVICE_16, O_WRONLY);

		attr_write(test, trigger, "timer");
		attr_write(test, delay, "1");
		attr_write(test, CHAIN_DIR "poll_interval_ms", "%u", round % 3);
		KUNIT_ASSERT_EQ(test, file_write(file, frame->value, size), size);
		if (round % 4 == 1) {
			chain_suspend(&c->board);
			chain_resume(&c->board);
		}
		KUNIT_ASSERT_EQ(test, file_write(file, frame->value, size), size);

		board_unbind(&c->board);
		KUNIT_ASSERT_EQ_MSG(test, board_lit_outputs(&c->board), 0, "round %u", round);
		board_bind(&c->board);
		KUNIT_ASSERT_EQ(test, file_write(file, frame->value, size), -ENODEV);
		file_close(test, file);
	}
	endurance_expect_working(c);
}

/* The long form takes every step, shared among the batches; the short form ever fewer. */
static unsigned int next_step(unsigned int step)
{
	return step + (endurance_soak ? SOAK_BATCHES : 1 + step / 2);
}

/* Whether or not the probe got through, nothing of it may be left after this. */
static void undo_probe(struct contract *c)
{
	board_inject(&c->board, "heal");
	board_unbind(&c->board);
	KUNIT_ASSERT_FALSE(c->board.test, file_exists(c->board.test, FRAME_DEVICE));
}

static void expect_clean_probe(struct contract *c)
{
	/* A driver cannot know what the chips made of the half that they got. */
	board_take_violations(&c->board);
	board_bind(&c->board);
	endurance_expect_working(c);
}

void probe_survives_a_failed_allocation(struct kunit *test)
{
	struct contract *c = test->priv;
	struct device *dev = board_device(&c->board);
	unsigned int nth, failures = 0, left = 0;

	undo_probe(c);
	for (nth = endurance_batch(test); !left; nth = next_step(nth)) {
		WRITE_ONCE(current->fail_nth, nth);
		if (device_attach(dev) != 1)
			failures++;
		left = xchg(&current->fail_nth, 0);
		undo_probe(c);
	}
	KUNIT_EXPECT_GT(test, failures, 0);
	expect_clean_probe(c);
}

void probe_survives_a_failed_transfer(struct kunit *test)
{
	struct contract *c = test->priv;
	struct device *dev = board_device(&c->board);
	unsigned int transfers, nth;

	undo_probe(c);
	board_take_wire(&c->board);
	board_bind(&c->board);
	transfers = board_take_wire(&c->board)->count;
	KUNIT_ASSERT_GT(test, transfers, 0);
	undo_probe(c);

	for (nth = (endurance_batch(test) - 1) % transfers; nth < transfers; nth = next_step(nth)) {
		board_inject(&c->board, "bus-error 1 %u", nth);
		/* A probe that gets past the error must end with a chain that works. */
		if (device_attach(dev) == 1) {
			board_inject(&c->board, "heal");
			chain_try_sync(&c->board);
			chain_poll(&c->board, 1);
			chain_try_sync(&c->board);
			endurance_expect_working(c);
		}
		undo_probe(c);
	}
	expect_clean_probe(c);
}
