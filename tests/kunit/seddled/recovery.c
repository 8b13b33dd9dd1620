// SPDX-License-Identifier: GPL-2.0-only
/* Cuts, power cycles and noise, on LEDs that take a second INIT and on those that do not. */
#include "strip.h"

#define INIT_ONCE	DT_FLAG(MODEL, "ledchain,init-once")

/* Node 1 lies before every injected fault, so it goes dark only if the driver sends RESET. */
static void expect_no_blink(struct board *board, long dropouts)
{
	KUNIT_EXPECT_EQ(board->test, board_state(board, 1, "dropouts"), dropouts);
}

static void expect_whole(struct board *board, const u8 *frame)
{
	KUNIT_EXPECT_EQ(board->test, strip_leds_showing(board, frame), STRIP_LEDS);
	EXPECT_ATTR(board->test, CHAIN_DIR "faults", "none");
}

static void power_cycle_and_poll(struct board *board)
{
	u8 *frame = strip_show_random(board, 1);
	struct kunit *test = board->test;

	board_inject(board, "power-cycle 12");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), STRIP_LEDS);
	EXPECT_ATTR(test, node_attr(test, 12, "faults"), "reset");
	KUNIT_EXPECT_EQ(test, attr_read_long(test, STATISTIC("recoveries")), 1);
	chain_poll_once(board);
	expect_whole(board, frame);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ignored"), 0);
}

static void a_power_cycle_is_mended_without_a_blink(struct kunit *test)
{
	struct board *board = READABLE(test, DT_STRING(MODEL, "ledchain,clocks", "slowest"));

	power_cycle_and_poll(board);
	expect_no_blink(board, 0);
}

static void reset_follows_where_init_is_refused(struct kunit *test)
{
	power_cycle_and_poll(READABLE(test, INIT_ONCE));
}

static void reset_is_reported_although_the_first_restore_fails(struct kunit *test)
{
	struct board *board = READABLE(test);
	u8 *frame = strip_show_random(board, 10);

	board_inject(board, "cut 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "unreachable");
	board_inject(board, "heal");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), STRIP_LEDS);
	KUNIT_EXPECT_TRUE(test, has_word(attr_read(test, CHAIN_DIR "faults_seen"), "reset"));
}

static void a_cut_is_located_and_its_end_noticed(struct kunit *test)
{
	struct board *board = READABLE(test);
	u8 *frame = strip_show_random(board, 2);
	long dropouts;

	board_inject(board, "cut 10");
	chain_poll_once(board);
	EXPECT_ATTR(test, node_attr(test, 9, "faults"), "none");
	EXPECT_ATTR(test, node_attr(test, 10, "faults"), "unreachable");
	EXPECT_ATTR(test, node_attr(test, STRIP_LEDS, "faults"), "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_long(test, strip_temperature_file(board, 9)), 339);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, strip_temperature_file(board, 10)), -ENODATA);
	expect_no_blink(board, 0);

	frame = strip_show_random(board, 3);
	dropouts = board_state(board, 1, "dropouts");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), 9);
	board_inject(board, "heal");
	chain_poll_once(board);
	expect_whole(board, frame);
	expect_no_blink(board, dropouts);
}

static void searches_that_blink_are_rare(struct kunit *test)
{
	struct board *board = READABLE(test, INIT_ONCE);
	u8 *frame = strip_show_random(board, 4);
	unsigned int polls;
	long resets;

	board_inject(board, "cut 10");
	chain_poll_once(board);
	EXPECT_ATTR(test, node_attr(test, 10, "faults"), "unreachable");
	resets = board_state(board, 1, "resets");
	for (polls = 0; polls < 20; polls++)
		chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "resets"), resets);

	board_inject(board, "heal");
	board_inject(board, "cut 20");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), 19);
	resets = board_state(board, 1, "resets");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "resets"), resets);
}

static void a_bus_error_in_a_restore_brings_no_reset(struct kunit *test)
{
	struct board *board = READABLE(test, DT_FLAG(CHAIN, "retain-state-suspended"));
	u8 *frame = strip_show_random(board, 9);

	chain_suspend(board);
	board_inject(board, "bus-error 1");
	chain_resume(board);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, STATISTIC("bus_errors")), 1);
	expect_whole(board, frame);
	expect_no_blink(board, 0);
}

static void an_absent_chain_registers_and_recovers(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(CHAIN, "chain-length", STRIP_LEDS));

	board_unbind(board);
	board_inject(board, "cut 1");
	board_bind(board);
	EXPECT_ATTR(test, node_attr(test, 1, "faults"), "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, strip_temperature_file(board, 1)), -ENODATA);
	board_inject(board, "heal");
	chain_poll_once(board);
	expect_whole(board, strip_show_random(board, 5));
}

static void polling_makes_up_for_writes_lost_to_noise(struct kunit *test)
{
	struct board *board = READABLE(test);
	u8 *frame;

	board_inject(board, "noise 10000 1");
	frame = strip_show_random(board, 6);
	KUNIT_EXPECT_LT(test, strip_leds_showing(board, frame), STRIP_LEDS);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "comm");
	board_inject(board, "heal");
	chain_poll_once(board);
	expect_whole(board, frame);
	expect_no_blink(board, 0);
}

static void unbind_darkens_the_leds_behind_a_break(struct kunit *test)
{
	struct board *board = READABLE(test);

	strip_show_random(board, 7);
	board_inject(board, "power-cycle 5");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static void a_write_only_poll_mends_a_power_cycle(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 200, DT_STRING(MODEL, "ledchain,clocks", "slowest"));
	u8 *frame = strip_show_random(board, 8);

	board_inject(board, "power-cycle 150");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), 200);
	expect_no_blink(board, 0);
}

static struct kunit_case recovery_cases[] = {
	KUNIT_CASE(a_power_cycle_is_mended_without_a_blink),
	KUNIT_CASE(reset_follows_where_init_is_refused),
	KUNIT_CASE(reset_is_reported_although_the_first_restore_fails),
	KUNIT_CASE(a_cut_is_located_and_its_end_noticed),
	KUNIT_CASE(searches_that_blink_are_rare),
	KUNIT_CASE(a_bus_error_in_a_restore_brings_no_reset),
	KUNIT_CASE(an_absent_chain_registers_and_recovers),
	KUNIT_CASE(polling_makes_up_for_writes_lost_to_noise),
	KUNIT_CASE(unbind_darkens_the_leds_behind_a_break),
	KUNIT_CASE(a_write_only_poll_mends_a_power_cycle),
	{ }
};

LEDCHAIN_SUITE("seddled-recovery", recovery_cases);
