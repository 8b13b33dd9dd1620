// SPDX-License-Identifier: GPL-2.0-only
/* Faults, sleep and temperatures. */
#include "sent.h"

#define HWMON		CHAIN_DIR "device/hwmon/hwmon*/"
#define LAST_REACHABLE	CHAIN_DIR "last_reachable_node"

static struct board *lit(struct board *board)
{
	chain_show_filled(board, 0x4000);
	return board;
}

/* faults_seen reads no chip, so it shows what the polls alone have found. */
static void expect_found(struct board *board, const char *event, unsigned int node,
			 const char *words)
{
	struct kunit *test = board->test;
	unsigned int others = sim_bus_num_nodes(board->bus), other;

	attr_write(test, CHAIN_DIR "clear_faults", "1");
	board_inject(board, "%s", event);
	msleep(20);
	chain_poll(board, 2);
	KUNIT_EXPECT_STREQ_MSG(test, attr_read(test, node_attr(test, node, "faults_seen")), words,
			       "after %s", event);
	KUNIT_EXPECT_STREQ_MSG(test, attr_read(test, CHAIN_DIR "faults_seen"), words,
			       "after %s", event);
	for (other = 1; other <= others; other++)
		if (other != node)
			EXPECT_ATTR(test, node_attr(test, other, "faults_seen"), "none");
}

static void expect_healed(struct board *board, unsigned int outputs)
{
	board_inject(board, "heal");
	msleep(20);
	chain_poll(board, 2);
	KUNIT_EXPECT_TRUE(board->test, eventually(board_lit_outputs(board) == outputs));
	EXPECT_ATTR(board->test, CHAIN_DIR "faults", "none");
}

static void every_flag_shows_on_its_node(struct kunit *test)
{
	static const struct {
		const char *event;
		unsigned int node;
		const char *word;
	} faults[] = {
		{ "overtemp", 2, "overtemp" }, { "overtemp", 7, "overtemp" },
		{ "undervoltage", 9, "undervoltage" }, { "undervoltage", 4, "undervoltage" },
		{ "overvoltage", 1, "overvoltage" },
		{ "otp-error", 3, "memory" }, { "otp-error", 6, "memory" },
		{ "comm-error", 5, "comm" }, { "comm-error", 8, "comm" },
		{ "power-cycle", 1, "reset" }, { "power-cycle", 7, "reset" },
		{ "power-cycle", 9, "reset" },
	};
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		expect_found(board, test_sprintf(test, "%s %u", faults[i].event, faults[i].node),
			     faults[i].node, faults[i].word);
		expect_healed(board, 54);
	}
}

static void open_and_short_show_on_their_output(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));

	board_inject(board, "open 2 0");
	board_inject(board, "open 2 4");
	board_inject(board, "open 2 5");
	expect_found(board, "short 2 8", 2, "open short");
	EXPECT_ATTR(test, node_attr(test, 2, "open_outputs"), "0,4-5");
	EXPECT_ATTR(test, node_attr(test, 2, "shorted_outputs"), "8");

	/* An output that is too dim to be tested keeps its fault. */
	chain_show_filled(board, 0x100);
	chain_poll(board, 2);
	EXPECT_ATTR(test, node_attr(test, 2, "open_outputs"), "0,4-5");
	expect_healed(lit(board), 54);
	EXPECT_ATTR(test, node_attr(test, 2, "open_outputs"), "");

	expect_found(board, "short 6 2", 6, "short");
	EXPECT_ATTR(test, node_attr(test, 6, "shorted_outputs"), "2");
}

static void open_led_is_not_mended_by_a_frame_in_mid_check(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));

	board_inject(board, "open 1 0");
	msleep(20);
	EXPECT_ATTR(test, node_attr(test, 1, "faults"), "open");
	chain_expect_faults_outlast_lighting(board, "open");
}

static void cut_names_the_last_node_that_answers(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));
	unsigned int node;

	for (node = 9; node >= 3; node -= 3) {
		board_inject(board, "cut %u", node);
		chain_poll(board, 1);
		KUNIT_EXPECT_EQ(test, attr_read_long(test, LAST_REACHABLE), node - 1);
		EXPECT_ATTR(test, node_attr(test, node, "faults"), "unreachable");
		KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, node, "open_outputs")),
				-ENODATA);
	}
	KUNIT_EXPECT_EQ(test, attr_read_error(test, HWMON "temp3_input"), -ENODATA);
	EXPECT_ATTR(test, node_attr(test, 2, "faults"), "none");
	expect_healed(board, 54);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "dropouts"), 0);
}

/*
 * Once the cut has closed, P4ERR runs on to the far end. The model counts a violation if
 * the driver sends another telegram before the answer is back.
 */
static void cut_may_close_before_any_exchange(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-1000", NO_LEDS, DT_FLAG(CHAIN, "no-node-devices"),
				    DT_FLAG(CHAIN, "ams,skip-discovery"), LENGTH(700),
				    DT_U32(MODEL, "chain-length", 700));
	unsigned int place;

	for (place = 0; place < 4; place++) {
		board_inject(board, "cut 3");
		KUNIT_ASSERT_TRUE(test, eventually((chain_poll(board, 1),
						    attr_read_long(test, LAST_REACHABLE) == 2)));
		KUNIT_ASSERT_TRUE(test, chain_poll_into_stall(board, place));
		board_inject(board, "heal");
		KUNIT_ASSERT_TRUE(test, eventually((chain_poll(board, 1),
						    attr_read_long(test, LAST_REACHABLE) == 700)));
		chain_sync(board);
		board_expect_no_violations(board);
	}
}

/* A new set-up hides that a node was reset, so the driver must ask the node first. */
static void bus_error_never_hides_a_reset(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));
	const char *seen = node_attr(test, 3, "faults_seen");
	unsigned int place, poll;

	for (place = 0; place < 30; place++) {
		attr_write(test, CHAIN_DIR "clear_faults", "1");
		board_inject(board, "power-cycle 3");
		board_inject(board, "bus-error 2 %u", place);
		for (poll = 0; poll < 4; poll++)
			chain_try_poll(board, 2000);
		KUNIT_EXPECT_TRUE_MSG(test, has_word(attr_read(test, seen), "reset"),
				      "after %u transfers", place);
		board_inject(board, "heal");
		chain_try_sync(board);
		expect_healed(board, 54);
	}
}

/* Finding the place of a cut takes a dozen reads. The frame is SETPWM for node 1. */
static void frame_passes_the_search_for_a_cut(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));
	struct frame *frame = frame_filled(test, 0x4000);
	unsigned int place;
	struct sent *sent;

	for (place = 0; place < 10; place++) {
		board_inject(board, "cut 6");
		KUNIT_ASSERT_TRUE(test, chain_poll_into_stall(board, place));
		frame->value[0] ^= 0x8000;
		chain_write(board, frame);
		board_take_wire(board);
		board_inject(board, "flow");
		chain_sync(board);
		sent = osp_take_sent(board);
		KUNIT_ASSERT_GE(test, sent->count, 2);
		KUNIT_EXPECT_TRUE_MSG(test, strstarts(sent->hex[1], "a0 07 cf 00 ff"),
				      "after %u messages: %s", place, sent->hex[1]);

		chain_poll(board, 1);
		EXPECT_ATTR(test, LAST_REACHABLE, "5");
		expect_healed(board, 54);
	}
}

static void which_faults_mean_sleep_is_a_setting(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS, DT_U32(NODE(1), "reg", 1),
					DT_STRING(NODE(1), "ams,sleep-faults", "none")));
	const char *setting = node_attr(test, 2, "sleep_faults");

	EXPECT_ATTR(test, setting, "overtemp undervoltage overvoltage memory");
	EXPECT_ATTR(test, node_attr(test, 4, "sleep_faults"), "overtemp undervoltage");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, setting, "open hot"), -EINVAL);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, node_attr(test, 4, "sleep_faults"), "memory"),
			-EINVAL);
	attr_write(test, setting, "short comm\n");
	EXPECT_ATTR(test, setting, "open short comm");
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "setup"), 0x2c);

	expect_found(board, "overtemp 1", 1, "overtemp");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 54);
	expect_healed(board, 54);

	/* Only a lit output can be tested, so each poll tries the node again. */
	expect_found(board, "short 2 3", 2, "short");
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == 54 - 9));
	board_inject(board, "heal");
	chain_poll(board, 1);
	expect_healed(board, 54);
}

/* 6.4.1.2 gives the AS1163's formula; the E3731i's is from the vendor's aoosp_prt.cpp. */
static void temperatures_and_limits_are_in_hwmon(struct kunit *test)
{
	struct board *board = lit(BOARD(test, "osp-mixed", NO_LEDS));

	board_inject(board, "temp 2 65000");
	board_inject(board, "temp 4 -18000");
	EXPECT_ATTR(test, HWMON "name", "as1163");
	EXPECT_ATTR(test, HWMON "temp2_label", "node2");
	EXPECT_ATTR(test, HWMON "temp2_input", "65000");
	EXPECT_ATTR(test, HWMON "temp4_input", "-18000");
	EXPECT_ATTR(test, HWMON "temp2_crit", "170882");
	EXPECT_ATTR(test, HWMON "temp2_crit_hyst", "159118");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, HWMON "temp2_crit", "175000"), -ERANGE);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "temp_highest_millicelsius"),
			-ENODATA);

	attr_write(test, HWMON "temp2_crit", "85000");
	attr_write(test, HWMON "temp2_crit_hyst", "45000");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, HWMON "temp2_crit_hyst", "90000"), -ERANGE);
	board_inject(board, "power-cycle 2");
	chain_poll(board, 1);
	chain_sync(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "ot_high"), 167);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "ot_low"), 133);
	EXPECT_ATTR(test, HWMON "temp2_crit_alarm", "0");

	board_inject(board, "temp 2 90000");
	EXPECT_ATTR(test, HWMON "temp2_crit_alarm", "1");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 54 - 9);
	expect_healed(board, 54);
}

static void chain_reports_its_extreme_temperatures(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-star", NO_LEDS);

	board_inject(board, "temp 3 5000");
	board_inject(board, "temp 9 105000");
	EXPECT_ATTR(test, CHAIN_DIR "temp_highest_millicelsius", "105000");
	EXPECT_ATTR(test, CHAIN_DIR "temp_lowest_millicelsius", "5000");
	chain_poll(board, 1);
	board_inject(board, "heal");
	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "temp_peak_millicelsius", "105000");
	attr_write(test, CHAIN_DIR "temp_peak_millicelsius", "reset");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "temp_peak_millicelsius"), -ENODATA);
}

static struct kunit_case osp_health_cases[] = {
	KUNIT_CASE(every_flag_shows_on_its_node),
	KUNIT_CASE(open_and_short_show_on_their_output),
	KUNIT_CASE(open_led_is_not_mended_by_a_frame_in_mid_check),
	KUNIT_CASE(cut_names_the_last_node_that_answers),
	KUNIT_CASE(cut_may_close_before_any_exchange),
	KUNIT_CASE(bus_error_never_hides_a_reset),
	KUNIT_CASE(frame_passes_the_search_for_a_cut),
	KUNIT_CASE(which_faults_mean_sleep_is_a_setting),
	KUNIT_CASE(temperatures_and_limits_are_in_hwmon),
	KUNIT_CASE(chain_reports_its_extreme_temperatures),
	{ }
};

LEDCHAIN_SUITE("osp-health", osp_health_cases);
