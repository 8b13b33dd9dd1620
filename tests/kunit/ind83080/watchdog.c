// SPDX-License-Identifier: GPL-2.0-only
/* The watchdog, and the modes in which a chip ignores the frame. */
#include <linux/smp.h>

#include "lamp.h"

#define IDLE_MS		10000
#define IDLE_TRIES	4
/* A third of the timeout. If the host stalls for longer, a missed feed is no driver fault. */
#define STALL_MS	350
#define PAST_TIMEOUT	"elapse 1 1100"

static void answer_call(void *unused)
{
}

/* Returns false as soon as any CPU of the guest has stood still. */
static bool idle_undisturbed(unsigned int ms)
{
	ktime_t now = ktime_get(), end = ktime_add_ms(now, ms), before;

	while (ktime_before(now, end)) {
		before = now;
		msleep(20);
		on_each_cpu(answer_call, NULL, true);
		now = ktime_get();
		if (ktime_ms_delta(now, before) > STALL_MS)
			return false;
	}
	return true;
}

static void ten_idle_seconds_never_reach_limp_home(struct kunit *test)
{
	struct board *board = LAMP(test, REAL_CLOCK, LIMP_LEVELS);
	struct frame *frame = frame_random(test, 1);
	unsigned int tries;
	long entries;

	chain_show(board, frame);
	for (tries = 0; tries < IDLE_TRIES; tries++) {
		KUNIT_ASSERT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
		entries = board_state(board, 4, "limp_homes");
		if (!lamp_shows(board, frame) || !idle_undisturbed(IDLE_MS))
			continue;
		EXPECT_STATE(board, 4, "limp_homes", entries);
		KUNIT_EXPECT_TRUE(test, lamp_shows(board, frame));
		return;
	}
	kunit_skip(test, "the host stalled in each of %d tries", IDLE_TRIES);
}

static bool was_fed(struct board *board)
{
	lamp_traffic(board);
	return eventually(lamp_traffic(board)->feeds);
}

/* This does not depend on the host's speed: the model's time advances only after a feed. */
static void feeds_reset_the_watchdog_without_polling(struct kunit *test)
{
	struct board *board = LAMP(test, LIMP_LEVELS, NO_ECHO);
	struct frame *frame = frame_random(test, 2);
	unsigned int ms;

	chain_show(board, frame);
	attr_write(test, CHAIN_DIR "watchdog_timeout_ms", "131");
	for (ms = 0; ms < 1000; ms += 125) {
		KUNIT_ASSERT_TRUE(test, was_fed(board));
		board_inject(board, "elapse 1 125");
	}
	EXPECT_STATE(board, 1, "limp_homes", 0);
	KUNIT_EXPECT_TRUE(test, lamp_shows(board, frame));
}

/* Counts the feeds in so many ms. A slow host lowers the count, so callers may try again. */
static unsigned int feeds_in(struct board *board, unsigned int ms)
{
	ktime_t start = ktime_get();
	unsigned int feeds;

	lamp_traffic(board);
	msleep(ms);
	feeds = lamp_traffic(board)->feeds;
	return feeds * ms / ktime_ms_delta(ktime_get(), start);
}

static void feeding_follows_the_timeout(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));

	KUNIT_EXPECT_LE(test, feeds_in(board, 300), 2);
	attr_write(test, CHAIN_DIR "watchdog_timeout_ms", "8");
	EXPECT_STATE(board, 1, "watchdog_us", 8192);
	KUNIT_EXPECT_TRUE(test, eventually(feeds_in(board, 40) >= 8));
	board_remove(board);

	board = LAMP(test, CHIPS(1), DT_U32(MODEL, "ledchain,baud-rate", 62500),
		     DT_U32(CHAIN, "indie,watchdog-timeout-ms", 8));
	EXPECT_ATTR(test, CHAIN_DIR "watchdog_timeout_ms", "32");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "watchdog timeout raised"), 1);
	EXPECT_REFUSED(test, CHAIN_DIR "watchdog_timeout_ms", "16", -ERANGE);
}

static void limp_home_is_reported_and_left(struct kunit *test)
{
	struct board *board = LAMP(test, LIMP_LEVELS);
	struct frame *frame = frame_filled(test, 0x8000);

	chain_show(board, frame);
	board_inject(board, "limp-home 3");
	KUNIT_EXPECT_EQ(test, board_light(board, 3, 1), LIMP_LIGHT);
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	EXPECT_NODE(test, 3, "faults_seen", "limp-home");
	EXPECT_NODE(test, 2, "faults_seen", "none");
	/* Output 0 went dark once, when limp-home mode began. */
	EXPECT_STATE(board, 3, "dropouts", 1);
	chain_poll(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

static void limp_home_is_left_at_probe(struct kunit *test)
{
	struct board *board = LAMP(test, LIMP_LEVELS,
				   DT_FLAG(MODEL, "ledchain,starts-in-limp-home"));

	EXPECT_STATE(board, 4, "limp_home", 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	lamp_check_frame(board, 3);
}

static void lamp_stays_dark_after_unbind_unless_asked(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), LIMP_LEVELS);

	board_unbind(board);
	board_inject(board, PAST_TIMEOUT);
	EXPECT_STATE(board, 1, "limp_home", 1);
	board_bind(board);
	EXPECT_STATE(board, 1, "limp_home", 0);
	EXPECT_STATE(board, 1, "flashes", 0);

	attr_write(test, CHAIN_DIR "limp_home_on_exit", "1");
	chain_suspend(board);
	board_inject(board, PAST_TIMEOUT);
	chain_resume(board);
	EXPECT_STATE(board, 1, "flashes", 0);

	chain_show_filled(board, 0xffff);
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, PAST_TIMEOUT);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 1), LIMP_LIGHT);
}

static bool is_left_alone(struct kunit *test)
{
	return attr_try_write(test, node_attr(test, 1, "mode"), "direct") == -EBUSY;
}

static void lamp_falls_to_limp_home_when_frames_stop(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), LIMP_LEVELS, REAL_CLOCK,
				   DT_FLAG(CHAIN, "indie,limp-home-on-exit"),
				   DT_U32(CHAIN, "indie,limp-home-timeout-ms", 600000));
	struct frame *frame = frame_random(test, 4);
	long flashes;

	EXPECT_ATTR(test, CHAIN_DIR "limp_home_on_exit", "1");
	EXPECT_ATTR(test, CHAIN_DIR "limp_home_timeout_ms", "600000");
	EXPECT_REFUSED(test, CHAIN_DIR "limp_home_timeout_ms", "86400001", -ERANGE);
	chain_show(board, frame);
	KUNIT_EXPECT_TRUE(test, was_fed(board));

	/* Polling must neither feed the watchdog nor end limp-home. */
	attr_write(test, CHAIN_DIR "poll_interval_ms", "50");
	attr_write(test, CHAIN_DIR "limp_home_timeout_ms", "200");
	KUNIT_ASSERT_TRUE(test, eventually(!board_light(board, 1, 0) &&
					   lamp_reports(board, 0, "faults", "limp-home") &&
					   is_left_alone(test)));
	chain_poll(board, 3);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 1), LIMP_LIGHT);

	/* Even an unchanged frame ends limp-home mode, so output 0 comes on. */
	flashes = board_state(board, 2, "flashes");
	KUNIT_EXPECT_TRUE(test, eventually(!chain_try_show(board, frame) &&
					   board_state(board, 2, "flashes") > flashes));
	attr_write(test, CHAIN_DIR "limp_home_timeout_ms", "0");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	KUNIT_EXPECT_TRUE(test, was_fed(board));
}

static void repeated_frames_put_limp_home_off(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));
	struct frame *frame = frame_random(test, 5);
	ktime_t start, last, now;
	bool stalled = false;

	chain_show(board, frame);
	start = ktime_get();
	attr_write(test, CHAIN_DIR "limp_home_timeout_ms", "1000");
	for (last = start; ktime_ms_delta(last, start) < 1500; last = now) {
		msleep(50);
		chain_show(board, frame);
		now = ktime_get();
		if (ktime_ms_delta(now, last) > STALL_MS)
			stalled = true;
	}
	/* Had the driver released the chips, the next frame would have counted as a recovery. */
	KUNIT_EXPECT_TRUE(test, stalled || !attr_read_long(test, STATISTIC("recoveries")));
}

static void safe_mode_is_reported_while_it_lasts(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), LIMP_LEVELS);
	struct frame *frame = frame_random(test, 6);

	chain_show(board, frame);
	board_inject(board, "safe-mode 2");
	chain_poll(board, 3);
	KUNIT_EXPECT_TRUE(test, lamp_reports(board, 2, "faults", "safe-mode"));
	EXPECT_NODE(test, 2, "faults_seen", "memory safe-mode");
	EXPECT_NODE(test, 1, "faults", "none");
	EXPECT_REFUSED(test, node_attr(test, 2, "mode"), "smart", -EBUSY);

	board_inject(board, "heal");
	chain_poll(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	KUNIT_EXPECT_TRUE(test, lamp_shows(board, frame));
}

static void standalone_chip_is_reported_and_left_alone(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(MODEL, "ledchain,mtp", 2, 0x70, 0x80));

	EXPECT_NODE(test, 1, "mode", "direct");
	EXPECT_NODE(test, 2, "mode", "standalone");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "standalone");
	EXPECT_REFUSED(test, node_attr(test, 2, "smart/play"), "now", -EBUSY);

	board_inject(board, "limp-home 2");
	chain_poll(board, 2);
	EXPECT_NODE(test, 2, "faults", "limp-home standalone");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
}

static struct kunit_case ind83080_watchdog_cases[] = {
	KUNIT_CASE_SLOW(ten_idle_seconds_never_reach_limp_home),
	KUNIT_CASE(feeds_reset_the_watchdog_without_polling),
	KUNIT_CASE(feeding_follows_the_timeout),
	KUNIT_CASE(limp_home_is_reported_and_left),
	KUNIT_CASE(limp_home_is_left_at_probe),
	KUNIT_CASE(lamp_stays_dark_after_unbind_unless_asked),
	KUNIT_CASE_SLOW(lamp_falls_to_limp_home_when_frames_stop),
	KUNIT_CASE_SLOW(repeated_frames_put_limp_home_off),
	KUNIT_CASE(safe_mode_is_reported_while_it_lasts),
	KUNIT_CASE(standalone_chip_is_reported_and_left_alone),
	{ }
};

LEDCHAIN_SUITE("ind83080-watchdog", ind83080_watchdog_cases);
