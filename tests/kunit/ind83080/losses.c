// SPDX-License-Identifier: GPL-2.0-only
/* A line that loses bytes and breaks, and a host that is late. */
#include "lamp.h"

#define LONGEST_HOLD_US	20000
/* More bytes than any echo or answer has. */
#define ALL		"64"

/* Two frames that differ, so that each can follow the other. */
struct frames {
	struct frame *shown;
	struct frame *next;
};

static struct frames two_frames(struct kunit *test)
{
	return (struct frames) { frame_random(test, 1), frame_random(test, 2) };
}

static s64 time_frame_us(struct board *board, struct file *file, struct frames *frames,
			 const char *loss)
{
	size_t size = frames->next->count * sizeof(u16);
	ktime_t start;
	s64 us;

	swap(frames->shown, frames->next);
	if (loss)
		board_inject(board, "%s", loss);
	start = ktime_get();
	KUNIT_ASSERT_EQ(board->test, file_write(file, frames->shown->value, size), size);
	KUNIT_ASSERT_EQ_MSG(board->test, vfs_fsync(file, 0), 0, "%s", loss);
	us = ktime_us_delta(ktime_get(), start);
	KUNIT_ASSERT_TRUE_MSG(board->test, lamp_shows(board, frames->shown), "%s", loss);
	return us;
}

/* Load can only lengthen a frame, so the shortest of many shows what the driver waits. */
static void expect_short_hold(struct board *board, const char *loss)
{
	struct kunit *test = board->test;
	struct file *file = file_open(test, FRAME_DEVICE_16, O_WRONLY);
	struct frames frames = two_frames(test);

	KUNIT_EXPECT_TRUE_MSG(test, eventually(time_frame_us(board, file, &frames, loss) <
					       LONGEST_HOLD_US), "%s", loss);
	file_close(test, file);
	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "0");
}

static void lost_echo_holds_a_frame_under_20_ms(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));

	expect_short_hold(board, "drop-echo 1 1");
	expect_short_hold(board, "drop-echo 1 8");
	expect_short_hold(board, "drop-echo 1 " ALL);
}

static void lost_acknowledge_holds_a_frame_under_20_ms(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), ACKNOWLEDGED, NO_ECHO);

	expect_short_hold(board, "drop-answer 1 1");
	expect_short_hold(board, "drop-break 1");
	board_remove(board);
	expect_short_hold(LAMP(test, CHIPS(1), ACKNOWLEDGED), "drop-answer 1 1");
}

static s64 time_check_us(struct board *board, const char *loss)
{
	const char *path = node_attr(board->test, 1, "faults");
	struct file *file = file_open(board->test, path, O_RDONLY);
	char text[16] = "";
	ktime_t start;
	s64 us;

	board_inject(board, "%s", loss);
	start = ktime_get();
	file_read(file, text, sizeof(text) - 1);
	us = ktime_us_delta(ktime_get(), start);
	file_close(board->test, file);
	KUNIT_ASSERT_STREQ(board->test, text, "none\n");
	return us;
}

static void lost_answer_holds_the_bus_under_20_ms(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), NO_ECHO);

	KUNIT_EXPECT_TRUE(test, eventually(time_check_us(board, "drop-answer 1 1") <
					   LONGEST_HOLD_US));
	KUNIT_EXPECT_TRUE(test, eventually(time_check_us(board, "drop-answer 1 " ALL) <
					   LONGEST_HOLD_US));
}

static s64 time_unplugging_ms(struct board *board, unsigned int node)
{
	struct kunit *test = board->test;
	ktime_t start;

	board_inject(board, "heal");
	KUNIT_ASSERT_TRUE(test, after_polls(board, lamp_reports(board, 0, "faults", "none")));
	board_inject(board, "unplug %u", node);
	start = ktime_get();
	EXPECT_NODE(test, node, "faults", "unreachable");
	return ktime_ms_delta(ktime_get(), start);
}

/* The long wait is 262 ms. */
static void silent_chip_costs_no_long_wait_if_another_answers(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), NO_ECHO);

	KUNIT_EXPECT_TRUE(test, eventually(time_unplugging_ms(board, 1) < 200));
	EXPECT_NODE(test, 2, "faults_seen", "none");
	KUNIT_EXPECT_TRUE(test, eventually(time_unplugging_ms(board, 2) < 200));
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "0");
}

/* A wait for the transmitter sleeps for a jiffy. Nine of them would take 9 ms or more. */
static void late_transmitter_does_not_cost_a_jiffy_each_time(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(8), NO_ECHO,
				   DT_U32(BUS, "ledchain,tx-delay-us", 100));
	struct file *file = file_open(test, FRAME_DEVICE_16, O_WRONLY);
	struct frames frames = two_frames(test);

	KUNIT_EXPECT_TRUE(test, eventually(time_frame_us(board, file, &frames, NULL) < 8000));
}

/* Loses bytes after so many messages of the poll that finds a reset chip at its own rate. */
static s64 time_recovery_ms(struct board *board, const struct frame *frame, unsigned int messages,
			    const char *loss)
{
	struct kunit *test = board->test;
	ktime_t start;
	s64 ms;

	board_inject(board, "power-cycle 1");
	KUNIT_ASSERT_TRUE(test, chain_poll_into_stall(board, messages));
	board_inject(board, "%s", loss);
	start = ktime_get();
	board_inject(board, "flow");
	/* This read waits for the bus, and repeats the search if the poll has given it up. */
	attr_read(test, node_attr(test, 1, "faults"));
	ms = ktime_ms_delta(ktime_get(), start);
	attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
	board_inject(board, "heal");
	KUNIT_ASSERT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	return ms;
}

/* The long wait is 262 ms. The short ones for a silent chip add up to far less. */
static void loss_in_a_search_costs_no_long_wait(struct kunit *test)
{
	static const char *const losses[] = { "drop-echo 1 2", "drop-answer 1 " ALL };
	struct board *board = LAMP(test, CHIPS(2), DT_U32(MODEL, "ledchain,baud-rate", 500000),
				   DT_U32(CHAIN, "current-speed", 1000000));
	struct frame *frame = frame_random(test, 3);
	unsigned int messages, i;

	chain_show(board, frame);
	for (messages = 4; messages < 9; messages++) {
		for (i = 0; i < ARRAY_SIZE(losses); i++) {
			const char *loss = losses[i];

			KUNIT_ASSERT_TRUE_MSG(test,
					      eventually(time_recovery_ms(board, frame, messages,
									  loss) < 200),
					      "%s after %u messages", loss, messages);
		}
	}
}

static s64 time_resume_ms(struct board *board)
{
	ktime_t start;

	chain_suspend(board);
	board_inject(board, "drop-answer 1 " ALL);
	start = ktime_get();
	chain_resume(board);
	return ktime_ms_delta(ktime_get(), start);
}

static void lost_answer_at_resume_costs_no_long_wait(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));

	KUNIT_EXPECT_TRUE(test, eventually(time_resume_ms(board) < 200));
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

static bool outlasts_overrun(struct board *board, struct frames *frames)
{
	long entries;

	/* A stall of the host may have started limp-home mode, in which no watchdog runs. */
	chain_poll(board, 1);
	entries = board_state(board, 1, "limp_homes");
	if (board_state(board, 1, "limp_home"))
		return false;
	swap(frames->shown, frames->next);
	board_inject(board, "drop-echo 1 8");
	chain_try_show(board, frames->shown);
	return board_state(board, 1, "limp_homes") == entries && lamp_shows(board, frames->shown);
}

static void overrun_lets_no_watchdog_expire(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), REAL_CLOCK, LIMP_LEVELS,
				   DT_U32(CHAIN, "indie,watchdog-timeout-ms", 65));
	struct frames frames = two_frames(test);

	KUNIT_EXPECT_TRUE(test, eventually(outlasts_overrun(board, &frames)));
}

/* An answer does not name its request, so a late one could pass for the answer to the next. */
static void expect_lateness_to_be_harmless(struct board *board)
{
	static const unsigned int delays_ms[] = { 3, 5, 8, 12, 16, 40, 150 };
	struct kunit *test = board->test;
	unsigned int i;

	board_inject(board, "open 2 9");
	for (i = 0; i < ARRAY_SIZE(delays_ms); i++) {
		board_inject(board, "receive-late %u", delays_ms[i]);
		chain_show_filled(board, 0xffff - 0x100 * i);
		board_inject(board, "receive-late %u", delays_ms[i]);
		EXPECT_NODE(test, 2, "open_outputs", "9");
		board_inject(board, "receive-late %u", delays_ms[i]);
		chain_poll(board, 1);
	}
	EXPECT_NODE(test, 1, "faults_seen", "none");
	EXPECT_NODE(test, 2, "faults_seen", "open");
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "0");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
	board_remove(board);
}

static void late_host_loses_no_chip_and_sees_no_fault(struct kunit *test)
{
	expect_lateness_to_be_harmless(LAMP(test, CHIPS(2)));
	expect_lateness_to_be_harmless(LAMP(test, CHIPS(2), NO_ECHO));
	expect_lateness_to_be_harmless(LAMP(test, CHIPS(2), NO_ECHO, ACKNOWLEDGED));
}

static void lost_broadcast_does_not_light_a_stopped_lamp(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), LIMP_LEVELS);

	chain_show_filled(board, 0xffff);
	board_inject(board, "drop-break 2");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "elapse 1 1100");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static struct kunit_case ind83080_losses_cases[] = {
	KUNIT_CASE(lost_echo_holds_a_frame_under_20_ms),
	KUNIT_CASE(lost_acknowledge_holds_a_frame_under_20_ms),
	KUNIT_CASE(lost_answer_holds_the_bus_under_20_ms),
	KUNIT_CASE(silent_chip_costs_no_long_wait_if_another_answers),
	KUNIT_CASE(late_transmitter_does_not_cost_a_jiffy_each_time),
	KUNIT_CASE_SLOW(loss_in_a_search_costs_no_long_wait),
	KUNIT_CASE(lost_answer_at_resume_costs_no_long_wait),
	KUNIT_CASE(overrun_lets_no_watchdog_expire),
	KUNIT_CASE_SLOW(late_host_loses_no_chip_and_sees_no_fault),
	KUNIT_CASE(lost_broadcast_does_not_light_a_stopped_lamp),
	{ }
};

LEDCHAIN_SUITE("ind83080-losses", ind83080_losses_cases);
