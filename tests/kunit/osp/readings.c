// SPDX-License-Identifier: GPL-2.0-only
/* Where the sources allow two readings, the driver must work under both. */
#include "sent.h"
#include "sim/osp-host.h"

#define BY_RESET	DT_FLAG(CHAIN, "ams,recover-by-reset")

static void poll_times(struct board *board, unsigned int count)
{
	while (count--)
		chain_poll_once(board);
}

/* @least is the lowest duty whose pulses are longer than the 27 us of LED_Pers (section 5). */
static void expect_fault_kept_below(struct board *board, u16 least)
{
	struct kunit *test = board->test;
	const char *outputs = node_attr(test, 1, "open_outputs");

	chain_show_filled(board, least);
	board_inject(board, "open 1 0");
	msleep(20);
	EXPECT_ATTR(test, outputs, "0");

	chain_show_filled(board, least * 3 / 4);
	poll_times(board, 3);
	EXPECT_ATTR(test, outputs, "0");

	board_inject(board, "heal");
	chain_show_filled(board, least);
	poll_times(board, 3);
	EXPECT_ATTR(test, outputs, "");
	board_remove(board);
}

static void open_output_is_kept_while_its_pulses_are_too_short(struct kunit *test)
{
	expect_fault_kept_below(BOARD(test, "osp-fixture", NO_LEDS,
				      DT_U32(CHAIN, "pwm-frequency-hz", 1172)), 0x804);
	expect_fault_kept_below(BOARD(test, "osp-fixture", NO_LEDS,
				      DT_FLAG(CHAIN, "ams,dithering")), 0x2010);
	expect_fault_kept_below(BOARD(test, "osp-fixture", NO_LEDS, READING("fixed-thresholds"),
				      DT_FLAG(CHAIN, "ams,dithering")), 0x2010);
}

static void e3731i_may_drop_group_telegrams(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS, READING("e3731i-drops-groups"));

	attr_write(test, node_attr(test, 1, "multicast_groups"), "0");
	attr_write(test, node_attr(test, 9, "multicast_groups"), "0");
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 54);
	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

static void undescribed_e3731i_may_drop_them_too(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS, LENGTH(4),
				    DT_FLAG(CHAIN, "ams,skip-discovery"),
				    DT_U32(MODEL, "ledchain,e3731i", 2),
				    READING("e3731i-drops-groups"));

	poll_times(board, 2);
	EXPECT_ATTR(test, node_attr(test, 2, "faults"), "mismatch");
	/* Until then, the driver has sent that node what only an AS1163 knows. */
	board_take_violations(board);
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 3 * 9);
}

#define FLAGS_SYNC	READING("e3731i-flags-sync")

static void e3731i_may_flag_a_broadcast_sync(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS, READING("e3731i-drops-groups"),
				    FLAGS_SYNC);

	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 54);
	poll_times(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	board_remove(board);

	/* On a write-only link, the flag matters only to a node that sleeps for it. */
	board = BOARD(test, "as1163", NO_LEDS, LENGTH(3), FLAGS_SYNC,
		      DT_U32(MODEL, "ledchain,e3731i", 2), DT_U32(NODE(2), "reg", 2),
		      DT_STRING(NODE(2), "ams,part", "e3731i"));
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "flags"), 0x08);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 21);
	board_remove(board);

	board = BOARD(test, "as1163", NO_LEDS, LENGTH(3), FLAGS_SYNC,
		      DT_U32(MODEL, "ledchain,e3731i", 2), DT_U32(NODE(2), "reg", 2),
		      DT_STRING(NODE(2), "ams,part", "e3731i"),
		      DT_STRING(NODE(2), "ams,sleep-faults", "comm"));
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 21);
	board_inject(board, "power-cycle 3");
	poll_times(board, 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 21);
}

static void type_b_reports_no_flag_of_its_rate_test(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-loop", NO_LEDS, FLAGS_SYNC,
				    DT_STRING(CHAIN, "ams,link", "type-b"),
				    DT_U32(MODEL, "ledchain,e3731i", 6));

	KUNIT_ASSERT_TRUE(test, eventually(board_is_bound(board)));
	chain_poll(board, 2);
	EXPECT_ATTR(test, node_attr(test, 6, "faults_seen"), "none");
}

/* At 100 degrees such a node sends 213, and the vendor's formula is 1.08 * raw - 126. */
static void e3731i_may_count_whole_degrees(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS, READING("e3731i-whole-degrees"));

	board_inject(board, "temp 4 100000");
	poll_times(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "temp_peak_millicelsius", "104040");
}

static void expect_resets_found(struct board *board)
{
	static const unsigned int nodes[] = { 1, 4, 5, 9 };
	struct kunit *test = board->test;
	unsigned int i;

	chain_show_filled(board, 0x4000);
	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		board_inject(board, "power-cycle %u", nodes[i]);
		poll_times(board, 2);
		KUNIT_EXPECT_EQ_MSG(test, board_lit_outputs(board), 54, "node %u", nodes[i]);
		KUNIT_EXPECT_TRUE(test, has_word(attr_read(test, node_attr(test, nodes[i],
									   "faults_seen")),
						 "reset"));
	}
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "dropouts"), 0);
	board_remove(board);
}

static void node_without_address_may_forward_or_answer(struct kunit *test)
{
	expect_resets_found(BOARD(test, "osp-mixed", NO_LEDS, READING("unaddressed-forwards")));
	expect_resets_found(BOARD(test, "osp-mixed", NO_LEDS, READING("unaddressed-forwards"),
				  READING("unaddressed-answers-p4err")));
	expect_resets_found(BOARD(test, "osp-mixed", NO_LEDS,
				  READING("unaddressed-answers-p4err")));
}

/* The last node still answers, so only a visit can notice. The INIT is for address 0x11. */
static void node_with_a_wrong_address_is_reset(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS);

	chain_show_filled(board, 0x4000);
	board_inject(board, "power-cycle 2");
	osp_host_send(osp_host_attach(board), 0x11, "02");
	KUNIT_ASSERT_EQ(test, board_state(board, 2, "address"), 0x12);
	poll_times(board, 2);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 27);
}

static void expect_temperature_and_flags(struct board *board)
{
	struct kunit *test = board->test;

	chain_show_filled(board, 0x4000);
	board_inject(board, "temp 3 65000");
	board_inject(board, "comm-error 9");
	poll_times(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "comm");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "temp_peak_millicelsius", "65000");

	board_inject(board, "undervoltage 2");
	poll_times(board, 1);
	EXPECT_ATTR(test, node_attr(test, 2, "faults_seen"), "undervoltage");
	board_inject(board, "heal");
	poll_times(board, 2);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 54);
	board_remove(board);
}

static void status_may_come_first_or_keep_its_flags(struct kunit *test)
{
	expect_temperature_and_flags(BOARD(test, "osp-mixed", NO_LEDS, READING("status-first")));
	expect_temperature_and_flags(BOARD(test, "osp-mixed", NO_LEDS,
					   READING("only-reads-clear-flags")));
}

static void long_chain_may_have_slow_clocks(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS, LENGTH(300),
				    DT_FLAG(CHAIN, "no-node-devices"), READING("slow-clock"),
				    DT_FLAG(CHAIN, "ams,skip-discovery"));

	board_inject(board, "temp 300 65000");
	EXPECT_ATTR(test, CHAIN_DIR "last_reachable_node", "300");
	EXPECT_ATTR(test, CHAIN_DIR "temp_highest_millicelsius", "65000");
}

static void loop_may_have_a_stray_clock(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-loop", NO_LEDS);

	KUNIT_ASSERT_TRUE(test, eventually(board_is_bound(board)));
	board_inject(board, "stray-edge 1 1");
	chain_show_filled(board, 0x0102);
	EXPECT_ATTR(test, node_attr(test, 2, "pwm_raw"), "258 258 258 258 258 258 258 258 258");
}

static void init_may_stop_at_a_node_with_an_address(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS, READING("init-stops"), BY_RESET);
	long resets;

	chain_show_filled(board, 0x4000);
	poll_times(board, 2);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dropouts"), 0);
	board_inject(board, "power-cycle 2");
	poll_times(board, 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 27);

	/* A lasting cut gets a RESET at polls 1, 2, 4 and 8. */
	resets = board_state(board, 1, "resets");
	board_inject(board, "cut 3");
	poll_times(board, 7);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "resets"), resets + 3);
	board_inject(board, "heal");
	poll_times(board, 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 27);
	board_remove(board);

	board = BOARD(test, "as1163", NO_LEDS, READING("init-stops"), BY_RESET);
	chain_show_filled(board, 0x4000);
	board_inject(board, "power-cycle 2");
	poll_times(board, 16);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 72);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "resets"), 2);
}

#define GAP(ns)	DT_U32(CHAIN, "ams,telegram-gap-ns", ns), DT_U32(MODEL, "ledchain,min-gap-ns", ns)

static void chain_may_need_a_longer_gap(struct kunit *test)
{
	static const char *const boards[] = { "as1163", "osp-type-b", "osp-fixture" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		struct board *board = BOARD(test, boards[i], NO_LEDS, LENGTH(3), GAP(60000));

		chain_show_filled(board, 0x4000);
		poll_times(board, 1);
		KUNIT_EXPECT_EQ_MSG(test, board_lit_outputs(board), 27, "%s", boards[i]);
		board_remove(board);
	}
	REFUSES("as1163", "ams,telegram-gap-ns must be 8300 to 60000",
		DT_U32(CHAIN, "ams,telegram-gap-ns", 8299));
}

static struct kunit_case osp_readings_cases[] = {
	KUNIT_CASE(open_output_is_kept_while_its_pulses_are_too_short),
	KUNIT_CASE(e3731i_may_drop_group_telegrams),
	KUNIT_CASE(undescribed_e3731i_may_drop_them_too),
	KUNIT_CASE(e3731i_may_flag_a_broadcast_sync),
	KUNIT_CASE(type_b_reports_no_flag_of_its_rate_test),
	KUNIT_CASE(e3731i_may_count_whole_degrees),
	KUNIT_CASE(node_without_address_may_forward_or_answer),
	KUNIT_CASE(node_with_a_wrong_address_is_reset),
	KUNIT_CASE(status_may_come_first_or_keep_its_flags),
	KUNIT_CASE(long_chain_may_have_slow_clocks),
	KUNIT_CASE(loop_may_have_a_stray_clock),
	KUNIT_CASE(init_may_stop_at_a_node_with_an_address),
	KUNIT_CASE(chain_may_need_a_longer_gap),
	{ }
};

LEDCHAIN_SUITE("osp-readings", osp_readings_cases);
