// SPDX-License-Identifier: GPL-2.0-only
/* Smart mode. The board's curve 0 is 4095 x^2 / 65536, and its curve 3 is a constant 2048. */
#include "lamp.h"

#define SMART(name)	CHAIN_DIR "node2/smart/" name
#define MODE		CHAIN_DIR "node2/mode"

static void expect_width(struct board *board, unsigned int output, unsigned int width)
{
	KUNIT_EXPECT_EQ(board->test, board_light(board, 2, output),
			DIV_ROUND_CLOSEST(width * 65535, 4095));
}

static void play_with_every_parameter(struct board *board)
{
	struct kunit *test = board->test;

	attr_write(test, SMART("outputs"), "7");
	attr_write(test, SMART("start_step"), "100");
	attr_write(test, SMART("stop_step"), "200");
	attr_write(test, SMART("step_ms"), "10");
	attr_write(test, SMART("decimation"), "4");
	attr_write(test, SMART("delay_ms"), "30");
	attr_write(test, SMART("hold_ms"), "2500");
	attr_write(test, SMART("play"), "now");
	EXPECT_ATTR(test, MODE, "smart");
	EXPECT_ATTR(test, SMART("busy_outputs"), "7");
	EXPECT_STATE(board, 2, "play_delay_ms", 30);
	EXPECT_STATE(board, 2, "play_hold_ms", 2500);
	EXPECT_STATE(board, 1, "smart", 0);

	expect_width(board, 7, 0);
	board_inject(board, "elapse 2 35");
	expect_width(board, 7, 4095 * 100 * 100 / 65536);
	board_inject(board, "elapse 2 20");
	expect_width(board, 7, 4095 * 110 * 110 / 65536);
	board_inject(board, "elapse 2 500");
	expect_width(board, 7, 4095 * 200 * 200 / 65536);
	board_remove(board);
}

static void curve_plays_with_every_parameter(struct kunit *test)
{
	play_with_every_parameter(LAMP(test, CHIPS(2)));
	play_with_every_parameter(LAMP(test, CHIPS(2), DT_FLAG(MODEL, "ledchain,big-endian"),
				       ACKNOWLEDGED));
}

static void next_waits_and_now_does_not(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2));

	attr_write(test, SMART("outputs"), "0,10-11");
	attr_write(test, SMART("play"), "next");
	EXPECT_ATTR(test, SMART("busy_outputs"), "0,10-11");
	EXPECT_STATE(board, 2, "queued", 0);

	attr_write(test, SMART("curve"), "3");
	attr_write(test, SMART("outputs"), "10");
	attr_write(test, SMART("play"), "now");
	attr_write(test, SMART("outputs"), "11");
	attr_write(test, SMART("play"), "next");
	expect_width(board, 10, 2048);
	expect_width(board, 11, 0);

	board_inject(board, "elapse 2 300");
	EXPECT_ATTR(test, SMART("busy_outputs"), "11");
	expect_width(board, 11, 2048);
	board_inject(board, "elapse 2 300");
	EXPECT_ATTR(test, SMART("busy_outputs"), "");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static void direct_mode_brings_back_the_latest_frame(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2));
	struct frame *frame = frame_filled(test, 0x4000);

	attr_write(test, MODE, "smart");
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), OUTPUTS);

	board_inject(board, "power-cycle 2");
	KUNIT_EXPECT_TRUE(test, after_polls(board, board_state(board, 2, "enabled")));
	EXPECT_STATE(board, 2, "smart", 1);

	attr_write(test, SMART("curve"), "3");
	attr_write(test, SMART("play"), "now");
	chain_poll(board, 2);
	EXPECT_ATTR(test, SMART("busy_outputs"), "0-11");
	attr_write(test, MODE, "direct");
	KUNIT_EXPECT_TRUE(test, lamp_shows(board, frame));

	attr_write(test, SMART("play"), "now");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static void parameters_are_checked_and_rounded(struct kunit *test)
{
	LAMP(test, CHIPS(2));

	EXPECT_REFUSED(test, SMART("curve"), "8", -ERANGE);
	EXPECT_REFUSED(test, SMART("stop_step"), "256", -ERANGE);
	EXPECT_REFUSED(test, SMART("step_ms"), "0", -ERANGE);
	EXPECT_REFUSED(test, SMART("step_ms"), "65", -ERANGE);
	EXPECT_REFUSED(test, SMART("decimation"), "16", -ERANGE);
	EXPECT_REFUSED(test, SMART("hold_ms"), "16321", -ERANGE);
	EXPECT_REFUSED(test, SMART("delay_ms"), "-1", -EINVAL);
	EXPECT_REFUSED(test, SMART("outputs"), "12", -ERANGE);
	EXPECT_REFUSED(test, SMART("outputs"), "\n", -EINVAL);
	EXPECT_REFUSED(test, SMART("play"), "later", -EINVAL);
	EXPECT_REFUSED(test, MODE, "standalone", -EINVAL);
	EXPECT_ATTR(test, SMART("outputs"), "0-11");
	EXPECT_ATTR(test, SMART("step_ms"), "1");
	EXPECT_ATTR(test, MODE, "direct");

	attr_write(test, SMART("hold_ms"), "10000");
	EXPECT_ATTR(test, SMART("hold_ms"), "9984");
	attr_write(test, SMART("curve"), "1");
	EXPECT_ATTR(test, SMART("coefficients"), "4095 0 -4096 0");
}

static struct kunit_case ind83080_smart_cases[] = {
	KUNIT_CASE(curve_plays_with_every_parameter),
	KUNIT_CASE(next_waits_and_now_does_not),
	KUNIT_CASE(direct_mode_brings_back_the_latest_frame),
	KUNIT_CASE(parameters_are_checked_and_rounded),
	{ }
};

LEDCHAIN_SUITE("ind83080-smart", ind83080_smart_cases);
