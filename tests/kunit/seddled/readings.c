// SPDX-License-Identifier: GPL-2.0-only
/* The driver on LEDs that follow another reading of the sources than the model's default. */
#include "strip.h"

#define FORWARDED	DT_FLAG(MODEL, "ledchain,init-forwarded")
#define INIT_ONCE	DT_FLAG(MODEL, "ledchain,init-once")
#define SLOW_INIT	DT_FLAG(MODEL, "ledchain,slow-init")
#define SLOWEST		DT_STRING(MODEL, "ledchain,clocks", "slowest")
#define RESTS_LOW	DT_FLAG(BUS, "ledchain,mosi-rests-low")
#define NO_POLL_INIT	DT_FLAG(CHAIN, "dominant,no-periodic-init")
#define REINITIALIZE	CHAIN_DIR "reinitialize"

static void expect_showing(struct board *board, const u8 *frame, unsigned int leds)
{
	KUNIT_EXPECT_EQ(board->test, strip_leds_showing(board, frame), leds);
}

static void cycle_tail(struct board *board, unsigned int first)
{
	board_inject(board, "cut %u", first);
	board_inject(board, "heal");
}

static void reinitialize(struct board *board)
{
	attr_write(board->test, REINITIALIZE, "1");
	chain_sync(board);
}

static void a_tail_that_returns_gets_its_own_addresses(struct kunit *test)
{
	struct board *board = READABLE(test, FORWARDED);
	u8 *frame = strip_show_random(board, 1);

	cycle_tail(board, 20);
	chain_poll_once(board);
	expect_showing(board, frame, STRIP_LEDS);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "reset");
}

static void a_retained_chain_resumes_without_a_blink(struct kunit *test)
{
	struct board *board = READABLE(test, FORWARDED, DT_FLAG(CHAIN, "retain-state-suspended"));
	u8 *frame = strip_show_random(board, 2);

	chain_suspend(board);
	chain_resume(board);
	expect_showing(board, frame, STRIP_LEDS);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dropouts"), 0);

	chain_suspend(board);
	cycle_tail(board, 20);
	chain_resume(board);
	expect_showing(board, frame, STRIP_LEDS);
}

static void the_user_can_mend_a_write_only_chain(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 8, FORWARDED, SLOW_INIT, SLOWEST);
	u8 *frame = strip_show_random(board, 3);

	cycle_tail(board, 5);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 5, "address"), 1);
	reinitialize(board);
	expect_showing(board, frame, 8);

	board_inject(board, "power-cycle 4");
	board_inject(board, "power-cycle 8");
	reinitialize(board);
	expect_showing(board, frame, 8);
}

static void the_user_can_look_for_missing_leds_at_once(struct kunit *test)
{
	struct board *board = READABLE(test, NO_POLL_INIT);
	u8 *frame = strip_show_random(board, 4);

	board_inject(board, "cut 10");
	chain_poll_once(board);
	board_inject(board, "heal");
	chain_poll_once(board);
	expect_showing(board, frame, 9);
	reinitialize(board);
	expect_showing(board, frame, STRIP_LEDS);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

static void reinitialize_reports_what_is_wrong(struct kunit *test)
{
	static const char *const refused[] = { "\n", "0", "2", "11", "1 1" };
	struct board *board = READABLE(test);
	u8 *frame = strip_show_random(board, 5);
	unsigned int i;

	board_take_wire(board);
	for (i = 0; i < ARRAY_SIZE(refused); i++)
		KUNIT_EXPECT_EQ(test, attr_try_write(test, REINITIALIZE, "%s", refused[i]),
				-EINVAL);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 0);

	board_inject(board, "bus-error 1 2");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, REINITIALIZE, "1"), -EIO);
	chain_sync(board);
	expect_showing(board, frame, STRIP_LEDS);
}

static void polls_can_do_without_init(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 8, DT_FLAG(MODEL, "ledchain,init-darkens"),
					 NO_POLL_INIT);
	u8 *frame = strip_show_random(board, 6);
	long writes = board_state(board, 8, "writes");

	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 8, "dropouts"), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 8, "writes"), writes + 1);
	cycle_tail(board, 5);
	chain_poll_once(board);
	expect_showing(board, frame, 4);
	KUNIT_EXPECT_EQ(test, board_state(board, 5, "initialised"), 0);
}

static void only_the_supply_helps_if_a_timeout_undoes_init(struct kunit *test)
{
	struct board *board = READABLE(test, FORWARDED, DT_FLAG(MODEL, "ledchain,timeout-forgets"));
	u8 *frame = strip_show_random(board, 7);

	board_inject(board, "power-cycle 12");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, REINITIALIZE, "1"), -ENXIO);
	KUNIT_EXPECT_EQ(test, chain_try_sync(board), -ENXIO);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	cycle_tail(board, 1);
	chain_poll_once(board);
	expect_showing(board, frame, STRIP_LEDS);
}

static void a_late_rise_is_no_garbled_reply(struct kunit *test)
{
	struct board *board = READABLE(test, RESTS_LOW, DT_FLAG(MODEL, "ledchain,slow-rise"),
				       DT_U32(CHAIN, "chain-length", STRIP_LEDS),
				       DT_U32(BUS, "ledchain,max-transfer-size", 2048));
	u8 *frame = strip_show_random(board, 8);

	board_inject(board, "power-cycle 4");
	chain_poll_once(board);
	expect_showing(board, frame, STRIP_LEDS);
}

static void a_slow_init_is_heard_to_its_end(struct kunit *test)
{
	READABLE(test, SLOW_INIT, SLOWEST, DT_U32(MODEL, "ledchain,otp-config", 0xa5c));
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "node1/otp_config"), 0);
}

/* As in replies.c, the refusal of node 4080 gives the count. */
static void the_longest_chain_is_counted_with_a_slow_init(struct kunit *test)
{
	expect_probe_refused(test, "seddled",
			     DT_EDITS(DT_U32(MODEL, "chain-length", 4079), SLOW_INIT, SLOWEST,
				      DT_U32(CHAIN "/nodes/node@ff0", "reg", 4080)),
			     "reg must be 1 to 4079");
}

static void colours_wait_for_the_end_of_a_slow_init(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 2000, SLOW_INIT, SLOWEST,
					 DT_FLAG(CHAIN, "no-node-devices"));

	expect_showing(board, strip_show_random(board, 9), 2000);
}

static void mosi_stays_high_while_400_leds_reply(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 400, HARSH, RESTS_LOW,
					 DT_FLAG(BUS, "ledchain,pi-like"),
					 DT_FLAG(CHAIN, "no-node-devices"),
					 DT_U32(MODEL, "ledchain,timeout-ticks", 65535));

	chain_poll_once(board);
	expect_showing(board, strip_show_random(board, 10), 400);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ignored"), 0);
}

static void either_form_of_reset_and_either_pause_will_do(struct kunit *test)
{
	static const char *const forms[] = { "with", "without" };
	struct board *board;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(forms); i++) {
		board = READABLE(test, FORWARDED, DT_STRING(MODEL, "ledchain,reset-crc", forms[i]),
				 DT_U32(MODEL, "ledchain,reset-us", 2000),
				 DT_U32(MODEL, "ledchain,pause-percent", i ? 30 : 43));
		KUNIT_EXPECT_EQ(test, board_state(board, STRIP_LEDS, "resets"), 1);
		expect_showing(board, strip_show_random(board, i), STRIP_LEDS);
		board_remove(board);
	}
}

static void replies_may_follow_each_other_closely(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(MODEL, "ledchain,reply-gap-bits", 6));

	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), STRIP_LEDS);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

/* With 120 idle bits, a reply takes 95 us. The last ones come after the driver has listened. */
static void slow_replies_give_a_fault_and_the_right_light(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(MODEL, "ledchain,reply-gap-bits", 120),
				       DT_U32(CHAIN, "chain-length", STRIP_LEDS));

	chain_poll_once(board);
	EXPECT_ATTR(test, node_attr(test, 1, "faults"), "comm");
	EXPECT_ATTR(test, node_attr(test, STRIP_LEDS, "faults"), "none");
	expect_showing(board, strip_show_random(board, 14), STRIP_LEDS);
}

static void a_longer_timeout_only_delays_recovery(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(MODEL, "ledchain,timeout-ticks", 1000));
	u8 *frame = strip_show_random(board, 11);

	board_inject(board, "power-cycle 12");
	chain_poll_once(board);
	expect_showing(board, frame, STRIP_LEDS);
}

static void unbind_is_dark_if_reset_keeps_the_colour(struct kunit *test)
{
	struct board *board = READABLE(test, INIT_ONCE,
				       DT_FLAG(MODEL, "ledchain,reset-keeps-color"));

	strip_show_random(board, 12);
	board_inject(board, "power-cycle 5");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static void unbind_is_dark_behind_an_led_that_no_poll_numbered(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 8, FORWARDED, SLOW_INIT, SLOWEST, NO_POLL_INIT);

	strip_show_random(board, 13);
	board_inject(board, "power-cycle 5");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static struct kunit_case readings_cases[] = {
	KUNIT_CASE(a_tail_that_returns_gets_its_own_addresses),
	KUNIT_CASE(a_retained_chain_resumes_without_a_blink),
	KUNIT_CASE(the_user_can_mend_a_write_only_chain),
	KUNIT_CASE(the_user_can_look_for_missing_leds_at_once),
	KUNIT_CASE(reinitialize_reports_what_is_wrong),
	KUNIT_CASE(polls_can_do_without_init),
	KUNIT_CASE(only_the_supply_helps_if_a_timeout_undoes_init),
	KUNIT_CASE(a_late_rise_is_no_garbled_reply),
	KUNIT_CASE(a_slow_init_is_heard_to_its_end),
	KUNIT_CASE(the_longest_chain_is_counted_with_a_slow_init),
	KUNIT_CASE(colours_wait_for_the_end_of_a_slow_init),
	KUNIT_CASE(mosi_stays_high_while_400_leds_reply),
	KUNIT_CASE(either_form_of_reset_and_either_pause_will_do),
	KUNIT_CASE(replies_may_follow_each_other_closely),
	KUNIT_CASE(slow_replies_give_a_fault_and_the_right_light),
	KUNIT_CASE(a_longer_timeout_only_delays_recovery),
	KUNIT_CASE(unbind_is_dark_if_reset_keeps_the_colour),
	KUNIT_CASE(unbind_is_dark_behind_an_led_that_no_poll_numbered),
	{ }
};

LEDCHAIN_SUITE("seddled-readings", readings_cases);
