// SPDX-License-Identifier: GPL-2.0-only
/* Currents, PWM modes, clusters, groups and the other things that a node can be set to. */
#include "sent.h"

static long current_of(struct board *board, unsigned int node, unsigned int output)
{
	return board_state(board, node, test_sprintf(board->test, "current%u", output));
}

/* The levels are those of 6.6. */
static void current_is_the_lowest_or_the_highest_within_the_limit(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(3),
				    DT_U32(NODE(2), "reg", 2), LIMIT(NODE(2), 23999),
				    DT_U32(LED(5), "reg", 5), LIMIT(LED(5), 1500),
				    DT_U32(NODE(3), "reg", 3), LIMIT(NODE(3), 100000));

	KUNIT_EXPECT_EQ(test, current_of(board, 1, 0), 3000);
	KUNIT_EXPECT_EQ(test, current_of(board, 1, 8), 1500);
	KUNIT_EXPECT_EQ(test, current_of(board, 2, 1), 12000);
	KUNIT_EXPECT_EQ(test, current_of(board, 2, 5), 12000);
	KUNIT_EXPECT_EQ(test, current_of(board, 2, 6), 1500);
	KUNIT_EXPECT_EQ(test, current_of(board, 3, 2), 48000);
	KUNIT_EXPECT_EQ(test, current_of(board, 3, 3), 24000);
	EXPECT_ATTR(test, node_attr(test, 2, "current_microamp"),
		    "12000 12000 12000 12000 12000 12000 1500 1500 1500");
}

static void each_color_has_its_own_current(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, LENGTH(1), DT_U32(CHAIN, "color", 0),
				    DT_U32(LED(3), "reg", 3), LIMIT(LED(3), 3000),
				    DT_U32(LED(4), "reg", 4), LIMIT(LED(4), 6000));

	KUNIT_EXPECT_EQ(test, current_of(board, 1, 3), 3000);
	KUNIT_EXPECT_EQ(test, current_of(board, 1, 4), 6000);
	KUNIT_EXPECT_EQ(test, current_of(board, 1, 5), 1500);
	EXPECT_ATTR(test, node_attr(test, 1, "current_microamp"),
		    "3000 3000 3000 3000 6000 1500 1500 1500 1500");
}

static void fast_pwm_has_steps_twice_as_large(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", DT_U32(CHAIN, "pwm-frequency-hz", 1172));
	struct frame *frame = frame_filled(test, 0xffff);

	frame->value[0] = 1;
	frame->value[1] = 1001;
	frame->value[27] = 0x8000;
	chain_show(board, frame);
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "1172");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), 1172);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 4);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 1), 1002);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 2), 0xfffc);
	KUNIT_EXPECT_EQ(test, board_state(board, 4, "pwm0"), 0x2000);
	KUNIT_EXPECT_EQ(test, board_state(board, 4, "pwm1"), 0x3fff);
}

static void dithering_does_without_the_latch(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS, DT_FLAG(CHAIN, "ams,dithering"));
	struct frame *frame = frame_filled(test, 0x3000);

	memset16(frame->value + 18, 0, 9);
	board_take_wire(board);
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dither"), 7);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 7 * 9);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "flashes"), 0);
	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), 0x0f), 0);
}

/* Which value of the node each pin shows, from the figure in the vendor's training manual. */
static const char *const clusters[] = {
	"123456789", "123123456", "123456456", "111111111",
	"111222222", "123332211", "111222333", "112222333", "111111111",
};

static void expect_clusters(struct board *board)
{
	struct frame *frame = frame_filled(board->test, 0);
	unsigned int node, output, first = 0, most;

	KUNIT_ASSERT_EQ(board->test, frame->count, 9 + 6 + 6 + 1 + 2 + 3 + 3 + 3 + 1);
	for (output = 0; output < frame->count; output++)
		frame->value[output] = 1000 * (output + 1);
	chain_show(board, frame);
	for (node = 1; node <= ARRAY_SIZE(clusters); node++, first += most) {
		for (most = 0, output = 0; output < 9; output++) {
			unsigned int nth = clusters[node - 1][output] - '0';

			KUNIT_EXPECT_EQ_MSG(board->test, board_light(board, node, output),
					    1000 * (first + nth), "node %u output %u", node,
					    output);
			most = max(most, nth);
		}
	}
	KUNIT_EXPECT_EQ(board->test, board_state(board, 9, "pwm_hz"), 146);
	/* All nine pins of node 4 together: 18 mA at level 0, so 72 mA at level 2. */
	KUNIT_EXPECT_EQ(board->test, current_of(board, 4, 0), 12000);
	KUNIT_EXPECT_EQ(board->test, current_of(board, 4, 8), 6000);
}

#define CLUSTERED_CHAIN								\
	LENGTH(9), LIMIT(CHAIN, 100000),					\
	FUSES(2, 0x0d, 0x20, 3, 0x0d, 0x40, 4, 0x0d, 0x60, 5, 0x0d, 0x80,	\
	      6, 0x0d, 0xa0, 7, 0x0d, 0xc0, 8, 0x0d, 0xe0, 9, 0x0d, 0x10)
#define CLUSTERING(k, mode)	DT_U32(NODE(k), "reg", k), DT_U32(NODE(k), "ams,clustering", mode)

static void clusters_are_found_in_the_otp(struct kunit *test)
{
	expect_clusters(BOARD(test, "as1163", USE_MODE, CLUSTERED_CHAIN));
}

static void clusters_are_described_for_a_write_only_link(struct kunit *test)
{
	expect_clusters(BOARD(test, "as1163", CLUSTERED_CHAIN, CLUSTERING(2, 1), CLUSTERING(3, 2),
			      CLUSTERING(4, 3), CLUSTERING(5, 4), CLUSTERING(6, 5),
			      CLUSTERING(7, 6),
			      CLUSTERING(8, 7), DT_U32(NODE(9), "reg", 9),
			      DT_FLAG(NODE(9), "ams,haptic")));
}

static void parts_and_pins_are_described_for_a_write_only_link(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(3),
				    DT_STRING(CHAIN, "color-order", "bgr"),
		DT_U32(MODEL, "ledchain,e3731i", 2), FUSES(1, 0x0d, 0x01, 3, 0x0d, 0x04),
		DT_U32(NODE(1), "reg", 1), DT_FLAG(NODE(1), "ams,i2c-bridge"),
		DT_U32(NODE(2), "reg", 2), DT_STRING(NODE(2), "ams,part", "e3731i"),
		LIMIT(NODE(2), 50000),
		DT_U32(NODE(3), "reg", 3), DT_FLAG(NODE(3), "ams,sync-pin"));

	EXPECT_ATTR(test, CHAIN_DIR "num_values", "17");
	EXPECT_ATTR(test, node_attr(test, 2, "part"), "e3731i");
	chain_show_filled(board, 0x8000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 17);
	KUNIT_EXPECT_EQ(test, current_of(board, 2, 0), 50000);

	/* The chain's colour order is not for LEDs that are built in. */
	attr_write(test, led_attr(test, "rgb", 2, "multi_intensity"), "255 0 0");
	attr_write(test, led_attr(test, "rgb", 2, "brightness"), "255");
	chain_sync(board);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 0), 65535);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 2), 0);
}

/* The telegram is from a third party's bring-up log. */
static void e3731i_alone_share_a_broadcast(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(3), LIMIT(CHAIN, 50000),
				    DT_STRING(CHAIN, "compatible", "ams,e3731i"),
				    DT_U32(MODEL, "ledchain,e3731i", 1, 2, 3));
	struct frame *frame = frame_filled(test, 0);
	struct sent *sent;

	frame->value[0] = 2 * 0x0504;
	frame->value[3] = 2 * 0x0504;
	frame->value[6] = 2 * 0x0504;
	board_take_wire(board);
	chain_show(board, frame);
	sent = osp_take_sent(board);
	EXPECT_ATTR(test, CHAIN_DIR "chip", "e3731i");
	KUNIT_ASSERT_EQ(test, sent->count, 1);
	KUNIT_EXPECT_STREQ(test, sent->hex[0], "a0 03 4f 85 04 80 00 80 00 16");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 3);
}

static void mixed_chain_gets_a_group_in_place_of_broadcasts(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed");
	struct sent *sent;

	board_take_wire(board);
	chain_show_filled(board, 0x4000);
	sent = osp_take_sent(board);
	KUNIT_EXPECT_EQ(test, osp_count_sent(sent, "a0 00"), 0);
	KUNIT_EXPECT_EQ(test, osp_count_sent(sent, "a0 03"), 0);
	KUNIT_EXPECT_EQ(test, osp_count_sent(sent, "af fb cf"), 3);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 54);
	KUNIT_EXPECT_EQ(test, current_of(board, 4, 0), 10000);
}

static void group_of_one_color_costs_one_telegram(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS, DT_U32(NODE(1), "reg", 1),
				    DT_U32(NODE(1), "ams,groups", 4));
	struct frame *frame = frame_random(test, 1);

	attr_write(test, node_attr(test, 3, "multicast_groups"), "4");
	attr_write(test, node_attr(test, 8, "multicast_groups"), "0,4-5\n");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, node_attr(test, 8, "multicast_groups"), "14"),
			-ERANGE);
	EXPECT_ATTR(test, node_attr(test, 8, "multicast_groups"), "0,4-5");
	KUNIT_EXPECT_EQ(test, board_state(board, 8, "groups"), 0x31);
	chain_show(board, frame);

	memset16(frame->value, 1234, 3);
	memset16(frame->value + 18, 1234, 3);
	memset16(frame->value + 63, 1234, 3);
	board_take_wire(board);
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), 0x4f), 1);
	KUNIT_EXPECT_EQ(test, board_light(board, 8, 2), 1234);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 2), frame->value[11]);

	attr_write(test, node_attr(test, 8, "multicast_groups"), "\n");
	KUNIT_EXPECT_EQ(test, board_state(board, 8, "groups"), 0);
}

static void sync_pin_latches_in_place_of_the_telegram(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture",
				    FUSES(1, 0x0d, 0x04, 2, 0x0d, 0x04, 3, 0x0d, 0x04));

	board_take_wire(board);
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 3 * 8);
	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), 0x0f), 0);
	board_remove(board);

	board = BOARD(test, "osp-fixture", FUSES(2, 0x0d, 0x04));
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 9 + 8 + 9);
}

#define EXTERNAL_SYNC	DT_FLAG(CHAIN, "ams,external-sync")

static void outside_pulse_latches_all_but_a_dark_frame(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS, LENGTH(2), EXTERNAL_SYNC,
				    FUSES(1, 0x0d, 0x04, 2, 0x0d, 0x04));

	chain_show_filled(board, 0x4000);
	chain_poll(board, 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "sync-pulse 1");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 2 * 8);
	chain_show_filled(board, 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_remove(board);

	REFUSES("as1163", "ams,external-sync needs a sync pin on node 1", EXTERNAL_SYNC);
	REFUSES("osp-fixture", "ams,external-sync rules out", EXTERNAL_SYNC);
	REFUSES("as1163", "ams,external-sync rules out", EXTERNAL_SYNC,
		DT_FLAG(CHAIN, "ams,dithering"));
}

/* 6.1 */
static void haptic_node_does_not_dither(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS, FUSES(2, 0x0d, 0x10),
				    DT_FLAG(CHAIN, "ams,dithering"));

	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 27);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dither"), 7);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "dither"), 0);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "ams,dithering does not apply"), 1);
}

static void otp_can_mark_channels_as_empty(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS, FUSES(2, 0x1e, 0x05));

	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "9");
	board_remove(board);

	board = BOARD(test, "osp-fixture", NO_LEDS, FUSES(2, 0x1e, 0x05),
		      DT_FLAG(CHAIN, "ams,skip-empty-channels"));
	chain_show_filled(board, 0x4000);
	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "7");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 21);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 3), 0x4000);
	board_remove(board);

	REFUSES("as1163", "ams,skip-empty-channels needs",
		DT_FLAG(CHAIN, "ams,skip-empty-channels"));
}

/* On an AS1163, the same bit of SETUP is the trap for a memory fault. */
static void e3731i_can_measure_its_temperature_faster(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS,
				    DT_FLAG(CHAIN, "ams,fast-temperature-updates"));

	KUNIT_EXPECT_EQ(test, board_state(board, 4, "setup"), 0x23);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "setup"), 0x33);
}

static void temperature_coefficients_are_raw_and_survive_a_reset(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);
	const char *coefficients = node_attr(test, 2, "temp_coefficients_raw");

	attr_write(test, node_attr(test, 2, "temp_references_raw"), "116 117 118");
	attr_write(test, coefficients, "1 2 3 4 5 6 7 8 0xff");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, coefficients, "1 2 3"), -EINVAL);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, coefficients, "9 9 9 9 9 9 9 9 256"), -ERANGE);
	board_inject(board, "power-cycle 2");
	chain_poll(board, 1);
	chain_sync(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "tcoeff1"), 0x75040506);
	EXPECT_ATTR(test, coefficients, "1 2 3 4 5 6 7 8 255");
	EXPECT_ATTR(test, node_attr(test, 2, "temp_references_raw"), "116 117 118");

	/* The telegram has 5 bytes, and would not get past node 4. */
	KUNIT_EXPECT_EQ(test,
			attr_try_write(test, node_attr(test, 5, "temp_references_raw"), "1 2 3"),
			-EOPNOTSUPP);
	KUNIT_EXPECT_FALSE(test, file_exists(test, node_attr(test, 4, "temp_references_raw")));
}

static void registers_read_back(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);
	struct frame *frame = frame_filled(test, 0);

	frame->value[1] = 500;
	frame->value[8] = 600;
	frame->value[29] = 2000;
	chain_show(board, frame);
	EXPECT_ATTR(test, node_attr(test, 1, "pwm_raw"), "0 500 0 0 0 0 0 0 600");
	EXPECT_ATTR(test, node_attr(test, 1, "pwm_corrected_raw"), "0 500 0 0 0 0 0 0 600");
	EXPECT_ATTR(test, node_attr(test, 4, "pwm_raw"), "0 0 1000");
	EXPECT_ATTR(test, node_attr(test, 1, "port_modes"), "use lvds");
	EXPECT_ATTR(test, node_attr(test, 9, "port_modes"), "lvds eol");
}

static void suspend_is_deep_sleep(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);

	chain_suspend(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "state"), 3);
	KUNIT_EXPECT_EQ(test, board_state(board, 8, "state"), 3);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 1, "pwm_raw")), -EBUSY);
	chain_resume(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 8, "state"), 2);
}

static void wrong_options_fail_the_probe(struct kunit *test)
{
	REFUSES("as1163", "led-max-microamp must be 3000 or more", LIMIT(CHAIN, 2999));
	REFUSES("osp-mixed", "led-max-microamp must be 10000 or more", LIMIT(CHAIN, 9999));
	REFUSES("as1163", "pwm-frequency-hz must be one of 586, 1172",
		DT_U32(CHAIN, "pwm-frequency-hz", 1000));
	REFUSES("as1163", "must be 586 with ams,dithering", DT_U32(CHAIN, "pwm-frequency-hz", 1172),
		DT_FLAG(CHAIN, "ams,dithering"));
	REFUSES("as1163", "ams,clustering must be 0 to 7", DT_U32(CHAIN, "ams,clustering", 8));
	REFUSES("as1163", "ams,part must be one of", DT_STRING(CHAIN, "ams,part", "as1163b"));
	REFUSES("as1163", "ams,sleep-faults must be", DT_STRING(CHAIN, "ams,sleep-faults", "hot"));
	REFUSES("as1163", "ams,groups must list groups from 0 to 13", DT_U32(NODE(1), "reg", 1),
		DT_U32(NODE(1), "ams,groups", 14));
}

static struct kunit_case osp_options_cases[] = {
	KUNIT_CASE(current_is_the_lowest_or_the_highest_within_the_limit),
	KUNIT_CASE(each_color_has_its_own_current),
	KUNIT_CASE(fast_pwm_has_steps_twice_as_large),
	KUNIT_CASE(dithering_does_without_the_latch),
	KUNIT_CASE(clusters_are_found_in_the_otp),
	KUNIT_CASE(clusters_are_described_for_a_write_only_link),
	KUNIT_CASE(parts_and_pins_are_described_for_a_write_only_link),
	KUNIT_CASE(e3731i_alone_share_a_broadcast),
	KUNIT_CASE(mixed_chain_gets_a_group_in_place_of_broadcasts),
	KUNIT_CASE(group_of_one_color_costs_one_telegram),
	KUNIT_CASE(sync_pin_latches_in_place_of_the_telegram),
	KUNIT_CASE(outside_pulse_latches_all_but_a_dark_frame),
	KUNIT_CASE(haptic_node_does_not_dither),
	KUNIT_CASE(otp_can_mark_channels_as_empty),
	KUNIT_CASE(e3731i_can_measure_its_temperature_faster),
	KUNIT_CASE(temperature_coefficients_are_raw_and_survive_a_reset),
	KUNIT_CASE(registers_read_back),
	KUNIT_CASE(suspend_is_deep_sleep),
	KUNIT_CASE(wrong_options_fail_the_probe),
	{ }
};

LEDCHAIN_SUITE("osp-options", osp_options_cases);
