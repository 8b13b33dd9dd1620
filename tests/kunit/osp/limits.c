// SPDX-License-Identifier: GPL-2.0-only
/* Limits of current and temperature. The currents are those of 6.6. */
#include "sent.h"

#define BY_OUTPUT(path, ...)	DT_U32(path, "ams,output-max-microamp", __VA_ARGS__)
#define OVERTEMP(path, value)	DT_U32(path, "ams,overtemp-millicelsius", value)
#define NO_LIMIT_LINE		"no led-max-microamp"

/* What the model's outputs are set to, in microamps. */
static const char *currents_of(struct board *board, unsigned int node, unsigned int outputs)
{
	struct kunit *test = board->test;
	const char *text = "";
	unsigned int i;

	for (i = 0; i < outputs; i++)
		text = test_sprintf(test, "%s%s%ld", text, i ? " " : "",
				    board_state(board, node, test_sprintf(test, "current%u", i)));
	return text;
}

static void probe_names_the_missing_limit_once(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);

	KUNIT_EXPECT_EQ(test, board_log_count(board, NO_LIMIT_LINE), 1);
	KUNIT_EXPECT_STREQ(test, currents_of(board, 8, 6), "3000 3000 3000 1500 1500 1500");
	board_remove(board);

	board = BOARD(test, "as1163", NO_LEDS, LIMIT(CHAIN, 3000),
		      DT_U32(CHAIN, "unused-outputs", 8));
	KUNIT_EXPECT_EQ(test, board_log_count(board, NO_LIMIT_LINE), 0);
}

static void each_color_of_a_pixel_has_its_own_limit(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS,
				    BY_OUTPUT(CHAIN, 50000, 12000, 10000),
				    DT_U32(NODE(2), "reg", 2), LIMIT(NODE(2), 12000),
				    DT_U32(NODE(3), "reg", 3),
				    BY_OUTPUT(NODE(3), 3000, 6000, 12000, 1500, 3000, 6000,
					      24000, 24000, 1500));

	KUNIT_EXPECT_STREQ(test, currents_of(board, 1, 6), "48000 12000 6000 24000 12000 6000");
	KUNIT_EXPECT_STREQ(test, currents_of(board, 2, 3), "12000 12000 6000");
	KUNIT_EXPECT_STREQ(test, currents_of(board, 3, 9),
			   "3000 6000 12000 1500 3000 6000 24000 24000 1500");
	KUNIT_EXPECT_STREQ(test, currents_of(board, 4, 3), "50000 10000 10000");
	board_remove(board);

	REFUSES("as1163", "ams,output-max-microamp must list 3 or 9", BY_OUTPUT(CHAIN, 6000, 6000));
	REFUSES("as1163", "ams,output-max-microamp must list 3 or 9", BY_OUTPUT(CHAIN, 0, 0, 6000));
	REFUSES("as1163", "ams,output-max-microamp must be 3000 or more for output 1",
		BY_OUTPUT(CHAIN, 6000, 1500, 6000));
}

static void as1163_currents_change_up_to_the_limit(struct kunit *test)
{
	static const char lower[] = "3000 6000 12000 1500 3000 6000 12000 12000 1500";
	struct board *board = BOARD(test, "as1163", NO_LEDS, LIMIT(CHAIN, 12000));
	const char *attr = node_attr(test, 2, "current_microamp");

	attr_write(test, attr, "%s\n", lower);
	KUNIT_EXPECT_STREQ(test, currents_of(board, 2, 9), lower);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr,
					     "3000 3000 3000 3000 3000 3000 3000 3000 24000"),
			-ERANGE);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr,
					     "1500 3000 3000 3000 3000 3000 3000 3000 3000"),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr, "3000 3000 3000"), -EINVAL);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr, "\n"), -EINVAL);

	board_inject(board, "power-cycle 2");
	chain_poll_once(board);
	EXPECT_ATTR(test, attr, lower);
	KUNIT_EXPECT_STREQ(test, currents_of(board, 2, 9), lower);
	attr_write(test, attr, "12000 12000 12000 12000 12000 12000 12000 12000 12000");
	KUNIT_EXPECT_STREQ(test, currents_of(board, 2, 4), "12000 12000 12000 12000");
}

/* Node 1 has clustering 1, which joins channels 0 and 1, and an I2C bridge on channel 2. */
static void cluster_and_bridge_keep_their_rules(struct kunit *test)
{
	static const char lower[] = "6000 3000 3000 3000 1500 1500 24000 24000 24000";
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS, LIMIT(CHAIN, 18000),
				    FUSES(1, 0x0d, 0x21));
	const char *attr = node_attr(test, 1, "current_microamp");

	attr_write(test, attr, "%s", lower);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr,
					     "3000 3000 3000 3000 1500 1500 24000 24000 24000"),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr,
					     "3000 3000 3000 1500 1500 1500 1500 1500 1500"),
			-EINVAL);
	KUNIT_EXPECT_STREQ(test, currents_of(board, 1, 9), lower);
	EXPECT_ATTR(test, attr, lower);
}

static void e3731i_changes_between_day_and_night(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS, DT_U32(NODE(4), "reg", 4),
				    LIMIT(NODE(4), 50000));
	const char *attr = node_attr(test, 4, "current_microamp");
	u16 light;

	chain_show_filled(board, 0x4000);
	light = board_light(board, 4, 1);
	EXPECT_ATTR(test, attr, "50000 50000 50000");
	attr_write(test, attr, "50000 10000 10000");
	KUNIT_EXPECT_STREQ(test, currents_of(board, 4, 3), "50000 10000 10000");
	KUNIT_EXPECT_EQ(test, board_light(board, 4, 1), light);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, attr, "10000 10000 20000"), -EINVAL);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, node_attr(test, 6, "current_microamp"),
					     "10000 10000 50000"), -ERANGE);
	chain_show_filled(board, 0x2000);
	EXPECT_ATTR(test, attr, "50000 10000 10000");
}

/* By 7.13.6, 100 C is raw 179.75. The E3731i's formula gives 209.3. */
static void write_only_chain_has_a_temperature_limit(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS, LENGTH(3), OVERTEMP(CHAIN, 100000),
				    DT_U32(MODEL, "ledchain,e3731i", 3), DT_U32(NODE(3), "reg", 3),
				    DT_STRING(NODE(3), "ams,part", "e3731i"),
				    DT_U32(NODE(2), "reg", 2), OVERTEMP(NODE(2), 150000),
				    DT_U32(NODE(2), "ams,overtemp-samples", 1));

	board_inject(board, "power-cycle 1");
	chain_show_filled(board, 0x4000);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ot_high"), 179);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ot_low"), 169);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ot_cycles"), 3);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "ot_cycles"), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "ot_high"), 209);

	board_inject(board, "temp 1 102000");
	board_inject(board, "temp 2 102000");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 0);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 0), 0x4000);
	board_inject(board, "heal");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 0x4000);
	board_remove(board);

	REFUSES("as1163", "ams,overtemp-millicelsius must be 1000 to 171000",
		OVERTEMP(CHAIN, 125));
	REFUSES("as1163", "ams,overtemp-samples needs", DT_U32(CHAIN, "ams,overtemp-samples", 2));
}

static void empty_write_leaves_the_sleep_faults_on(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS, LENGTH(1));

	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, node_attr(test, 1, "sleep_faults"), "\n"),
			-EINVAL);
	board_inject(board, "overtemp 1");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static struct kunit_case osp_limits_cases[] = {
	KUNIT_CASE(probe_names_the_missing_limit_once),
	KUNIT_CASE(each_color_of_a_pixel_has_its_own_limit),
	KUNIT_CASE(as1163_currents_change_up_to_the_limit),
	KUNIT_CASE(cluster_and_bridge_keep_their_rules),
	KUNIT_CASE(e3731i_changes_between_day_and_night),
	KUNIT_CASE(write_only_chain_has_a_temperature_limit),
	KUNIT_CASE(empty_write_leaves_the_sleep_faults_on),
	{ }
};

LEDCHAIN_SUITE("osp-limits", osp_limits_cases);
