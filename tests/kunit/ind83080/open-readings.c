// SPDX-License-Identifier: GPL-2.0-only
/* What a user gets if an open inference is wrong. The model's page lists these results. */
#include "lamp.h"

#define SMART(name)	CHAIN_DIR "node1/smart/" name

static void expect_only_reads_and_no_chip(struct board *board)
{
	struct traffic *traffic = lamp_traffic(board);
	struct kunit *test = board->test;

	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "only its own echo"), 1);
	KUNIT_EXPECT_GT(test, traffic->count, 0);
	KUNIT_EXPECT_EQ(test, traffic->of_kind[CMD_READ], traffic->count);
}

static void chip_with_another_crc_is_not_found(struct kunit *test)
{
	expect_only_reads_and_no_chip(LAMP(test, CHIPS(1), READING("crc-not-reflected")));
}

/* At 1 Mbaud, the port sends each request 300 bit times after its break. */
static void chip_that_times_a_break_out_is_not_found_on_a_late_port(struct kunit *test)
{
	expect_only_reads_and_no_chip(LAMP(test, CHIPS(1), READING("break-times-out"),
					   DT_U32(BUS, "ledchain,tx-delay-us", 300)));
}

static void chip_that_takes_only_whole_registers_stays_dark(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("whole-registers-only"));

	chain_show_filled(board, 0xffff);
	chain_poll(board, 2);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	EXPECT_NODE(test, 1, "faults", "reset");
}

static void expect_blank_mtp(struct board *board)
{
	lamp_check_frame(board, 1);
	EXPECT_NODE(board->test, 1, "limp_home_duties", "0 0 0 0 0 0 0 0 0 0 0 0");
	EXPECT_NODE(board->test, 1, "faults", "none");
	board_remove(board);
}

static void mtp_that_is_read_in_another_way_looks_blank(struct kunit *test)
{
	expect_blank_mtp(LAMP(test, CHIPS(1), LIMP_LEVELS, READING("mtp-data-high")));
	expect_blank_mtp(LAMP(test, CHIPS(1), LIMP_LEVELS, READING("mtp-count-is-exact")));
}

/* Output 3 follows output 0, and a calibration of 16 takes an eighth off (datasheet 5.16). */
static void calibration_of_a_channel_dims_its_followers_too(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("calibration-by-channel"),
				   DT_U32(MODEL, "ledchain,pwm-blocks", 0, 0, 2, 3),
				   DT_U32(MODEL, "ledchain,mtp", 1, 0x50, 16));

	chain_show_filled(board, 0xffff);
	EXPECT_NODE(test, 1, "calibration", "16 0 0 0 0 0 0 0 0 0 0 0");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 3), DIV_ROUND_CLOSEST(3583 * 65535, 4095));
}

/* 1 V is 4096 x 14/32 / 2.425 steps. */
static void adc_of_twelve_bits_reads_twice_too_high(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("adc-unsigned"));

	board_inject(board, "adc 1 1 1000");
	board_inject(board, "adc 1 2 4000");
	EXPECT_ATTR(test, CHAIN_DIR "node1/iio:device*/in_voltage1_raw", "739");
	EXPECT_ATTR(test, CHAIN_DIR "node1/iio:device*/in_voltage2_raw", "0");
}

static void mode_that_needs_a_shadow_update_keeps_the_frame(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("mode-needs-shadow-update"));

	attr_write(test, node_attr(test, 1, "mode"), "smart");
	EXPECT_STATE(board, 1, "smart", 0);
	lamp_check_frame(board, 2);
}

static void curves_play_with_other_timing(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("step-period-is-exact"),
				   READING("decimation-is-stride"), READING("play-restarts"));

	attr_write(test, SMART("play"), "now");
	EXPECT_STATE(board, 1, "play_step_ms", 64);
	EXPECT_STATE(board, 1, "play_stride", 1);

	attr_write(test, SMART("step_ms"), "10");
	attr_write(test, SMART("decimation"), "4");
	attr_write(test, SMART("play"), "next");
	EXPECT_STATE(board, 1, "queued", 0);
	board_inject(board, "elapse 1 90");
	/* The board's curve 0 is 4095 x^2 / 65536, and ten steps of 9 ms have taken x to 40. */
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0),
			DIV_ROUND_CLOSEST(4095 * 40 * 40 / 65536 * 65535, 4095));
}

static struct kunit_case ind83080_open_readings_cases[] = {
	KUNIT_CASE(chip_with_another_crc_is_not_found),
	KUNIT_CASE(chip_that_times_a_break_out_is_not_found_on_a_late_port),
	KUNIT_CASE(chip_that_takes_only_whole_registers_stays_dark),
	KUNIT_CASE(mtp_that_is_read_in_another_way_looks_blank),
	KUNIT_CASE(calibration_of_a_channel_dims_its_followers_too),
	KUNIT_CASE(adc_of_twelve_bits_reads_twice_too_high),
	KUNIT_CASE(mode_that_needs_a_shadow_update_keeps_the_frame),
	KUNIT_CASE(curves_play_with_other_timing),
	{ }
};

LEDCHAIN_SUITE("ind83080-open-readings", ind83080_open_readings_cases);
