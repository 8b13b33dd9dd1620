// SPDX-License-Identifier: GPL-2.0-only
/* Endurance: a bus that fails every transfer, has no chips on it, or never answers. */
#include "endurance.h"
#include "harness/writer.h"

#define STREAM_MS	1000
#define SOAK_STREAM_MS	20000
/* The class pauses for 20 ms after an error, which jiffies may round down. */
#define LEAST_PAUSE_MS	10
/* The kernel's rate limit is 10 lines in 5 s; a bus that stays dead needs far fewer. */
#define MOST_LOG_LINES	3

/* Frames, a trigger and polls all ask for the bus. */
static void expect_calm(struct contract *c, const char *event)
{
	unsigned int lines = board_log_count(&c->board, "");
	struct kunit *test = c->board.test;
	long errors = attr_read_long(test, STATISTIC("bus_errors"));
	ktime_t started = ktime_get();
	struct writer *writer;

	board_inject(&c->board, "%s", event);
	attr_write(test, CHAIN_DIR "poll_interval_ms", "100");
	attr_write(test, contract_led_attr(c, 0, "trigger"), "heartbeat");
	writer = writer_start(test, 1, UINT_MAX, 0);
	msleep(endurance_soak ? SOAK_STREAM_MS : STREAM_MS);
	KUNIT_EXPECT_FALSE(test, completion_done(&writer->done));
	writer_kill(writer);
	KUNIT_ASSERT_TRUE(test, eventually(completion_done(&writer->done)));
	attr_write(test, contract_led_attr(c, 0, "trigger"), "none");
	attr_write(test, CHAIN_DIR "poll_interval_ms", "0");

	errors = attr_read_long(test, STATISTIC("bus_errors")) - errors;
	KUNIT_EXPECT_LE_MSG(test, errors, ktime_ms_delta(ktime_get(), started) / LEAST_PAUSE_MS,
			    "%s", event);
	KUNIT_EXPECT_LE_MSG(test, board_log_count(&c->board, "") - lines, MOST_LOG_LINES, "%s",
			    event);
}

void dead_bus_neither_floods_the_log_nor_spins(struct kunit *test)
{
	struct contract *c = test->priv;

	expect_calm(c, "bus-error 100000000");
	KUNIT_EXPECT_GT(test, attr_read_long(test, STATISTIC("bus_errors")), 0);
	KUNIT_EXPECT_EQ(test, board_log_count(&c->board, "bus error"), 1);
	board_inject(&c->board, "heal");
	expect_calm(c, "cut 1");
	endurance_expect_recovery(c, frame_random(test, 1));
}

static void expect_killable(struct contract *c, u8 value, unsigned int flags, unsigned int taken)
{
	struct kunit *test = c->board.test;
	struct writer *writer;

	board_inject(&c->board, "stall");
	writer = writer_start(test, value, UINT_MAX, flags);
	KUNIT_ASSERT_TRUE(test, eventually(READ_ONCE(writer->written) == taken));
	msleep(50);
	KUNIT_ASSERT_FALSE(test, completion_done(&writer->done));
	writer_kill(writer);
	KUNIT_ASSERT_TRUE(test, eventually(completion_done(&writer->done)));
	KUNIT_EXPECT_EQ(test, writer->written, taken);
	board_inject(&c->board, "heal");
	chain_sync(&c->board);
}

void blocked_writer_can_be_killed(struct kunit *test)
{
	expect_killable(test->priv, 0x40, 0, 2);
	expect_killable(test->priv, 0x80, WRITER_SYNCS, 1);
}
