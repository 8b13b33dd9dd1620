// SPDX-License-Identifier: GPL-2.0-only
/* From the device tree's wiring to pixels and LEDs, shown on the nine outputs of an AS1163. */
#include <linux/leds.h>

#include "harness/chain.h"
#include "harness/edits.h"

#define LEDS		"/sys/class/leds/"

/* Value number N of the frame is shown as 1000 * N, counting from 1. */
static void show_ramp(struct board *board)
{
	struct frame *frame = frame_filled(board->test, 0);
	size_t i;

	for (i = 0; i < frame->count; i++)
		frame->value[i] = 1000 * (i + 1);
	chain_show(board, frame);
}

static const char *values_on(struct board *board, unsigned int node)
{
	const char *text = "";
	unsigned int output;

	for (output = 0; output < 9; output++)
		text = test_sprintf(board->test, "%s%s%u", text, output ? " " : "",
				    board_light(board, node, output) / 1000);
	return text;
}

static void every_color_order_reaches_the_right_pins(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(6),
		DT_STRING(CHAIN, "color-order", "grb"),
		DT_U32(NODE(1), "reg", 1), DT_STRING(NODE(1), "color-order", "rgb"),
		DT_U32(NODE(2), "reg", 2), DT_STRING(NODE(2), "color-order", "rbg"),
		DT_U32(NODE(4), "reg", 4), DT_STRING(NODE(4), "color-order", "gbr"),
		DT_U32(NODE(5), "reg", 5), DT_STRING(NODE(5), "color-order", "brg"),
		DT_U32(NODE(6), "reg", 6), DT_STRING(NODE(6), "color-order", "bgr"));
	struct wire *first, *again;

	board_take_wire(board);
	show_ramp(board);
	first = board_take_wire(board);
	KUNIT_EXPECT_STREQ(test, values_on(board, 1), "1 2 3 4 5 6 7 8 9");
	KUNIT_EXPECT_STREQ(test, values_on(board, 2), "10 12 11 13 15 14 16 18 17");
	KUNIT_EXPECT_STREQ(test, values_on(board, 3), "20 19 21 23 22 24 26 25 27");
	KUNIT_EXPECT_STREQ(test, values_on(board, 4), "29 30 28 32 33 31 35 36 34");
	KUNIT_EXPECT_STREQ(test, values_on(board, 5), "39 37 38 42 40 41 45 43 44");
	KUNIT_EXPECT_STREQ(test, values_on(board, 6), "48 47 46 51 50 49 54 53 52");

	/* Reordering leaves the frame itself alone. */
	chain_show_filled(board, 0);
	board_take_wire(board);
	show_ramp(board);
	again = board_take_wire(board);
	KUNIT_ASSERT_EQ(test, again->count, 1);
	KUNIT_ASSERT_EQ(test, again->bytes, first->bytes);
	KUNIT_EXPECT_MEMEQ(test, again->record[0]->data, first->record[0]->data, first->bytes);
}

static void outputs_can_be_single_unused_or_parallel(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(3),
		DT_U32(NODE(1), "reg", 1), DT_U32(NODE(1), "single-color-outputs", 4),
		DT_U32(NODE(1), "unused-outputs", 7),
		DT_U32(NODE(2), "reg", 2), DT_U32(NODE(2), "parallel-outputs", 1, 2, 4, 5, 7, 8),
		DT_U32(NODE(3), "reg", 3), DT_U32(NODE(3), "color", LED_COLOR_ID_AMBER));

	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "16");
	EXPECT_ATTR(test, CHAIN_DIR "num_values", "20");
	show_ramp(board);
	KUNIT_EXPECT_STREQ(test, values_on(board, 1), "1 2 3 4 5 6 7 0 8");
	KUNIT_EXPECT_STREQ(test, values_on(board, 2), "9 9 9 10 10 10 11 11 11");
	KUNIT_EXPECT_STREQ(test, values_on(board, 3), "12 13 14 15 16 17 18 19 20");

	attr_write(test, led_attr(test, "white", 5, "brightness"), "255");
	attr_write(test, led_attr(test, "rgb", 6, "brightness"), "0");
	attr_write(test, led_attr(test, "amber", 15, "brightness"), "0");
	chain_sync(board);
	KUNIT_EXPECT_STREQ(test, values_on(board, 1), "1 2 3 4 5 6 7 0 65");
	KUNIT_EXPECT_STREQ(test, values_on(board, 2), "0 0 0 0 0 0 0 0 0");
	KUNIT_EXPECT_STREQ(test, values_on(board, 3), "12 13 14 15 16 17 18 19 0");
}

static void child_nodes_name_and_preset_their_leds(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(2), DT_FLAG(CHAIN, "no-pixel-leds"),
		DT_STRING(CHAIN, "label", "dashboard"),
		DT_U32(LED(0), "reg", 0), DT_STRING(LED(0), "label", "door"),
		DT_STRING(LED(0), "default-state", "on"),
		DT_U32(LED(1), "reg", 1), DT_U32(LED(1), "color", LED_COLOR_ID_RGB),
		DT_STRING(LED(1), "function", "status"),
		DT_U32(LED(2), "reg", 2), DT_U32(LED(2), "color", LED_COLOR_ID_RGB),
		DT_STRING(LED(2), "linux,default-trigger", "default-on"),
		DT_U32(LED(3), "reg", 3), DT_STRING(LED(3), "default-state", "keep"));

	EXPECT_ATTR(test, CHAIN_DIR "label", "dashboard");
	EXPECT_ATTR(test, LEDS "door/brightness", "255");
	EXPECT_ATTR(test, LEDS "ledchain0:rgb:status/multi_index", "red green blue");
	EXPECT_ATTR(test, led_attr(test, "rgb", 3, "brightness"), "0");
	KUNIT_EXPECT_TRUE(test, file_exists(test, led_attr(test, "rgb", 2, "brightness")));
	KUNIT_EXPECT_FALSE(test, file_exists(test, led_attr(test, "rgb", 4, "brightness")));
	KUNIT_EXPECT_STREQ(test, values_on(board, 1), "65 65 65 0 0 0 65 65 65");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 6);
}

static void brightness_times_intensity_has_16_bits(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", LENGTH(1),
		DT_U32(LED(1), "reg", 1), DT_U32(LED(1), "max-brightness", 65535),
		DT_U32(LED(2), "reg", 2), DT_U32(LED(2), "max-brightness", 51));

	attr_write(test, led_attr(test, "rgb", 0, "multi_intensity"), "1 100 -1");
	attr_write(test, led_attr(test, "rgb", 0, "brightness"), "10");
	attr_write(test, led_attr(test, "rgb", 1, "brightness"), "1234");
	attr_write(test, led_attr(test, "rgb", 2, "brightness"), "255");
	chain_sync(board);

	/* 65535 * (10 / 255) * (1, 100 and 255) / 255 */
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 10);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 1), 1008);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 2), 2570);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 3), 1234);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 6), 65535 / 5);
}

static void wrong_wiring_fails_the_probe(struct kunit *test)
{
	REFUSES("as1163", "color-order must be one of rgb, rbg,",
		DT_STRING(CHAIN, "color-order", "rgbw"));
	REFUSES("as1163", "color must be 0 to", DT_U32(CHAIN, "color", 99));
	REFUSES("as1163", "unused-outputs must list outputs from 0 to 8",
		DT_U32(CHAIN, "unused-outputs", 9));
	REFUSES("as1163", "parallel-outputs must list outputs from 1",
		DT_U32(CHAIN, "parallel-outputs", 0));
	REFUSES("as1163", "must leave at least one pixel",
		DT_U32(CHAIN, "unused-outputs", 0, 1, 2, 3, 4, 5, 6, 7, 8));
	REFUSES("as1163", "node@9: reg must be 1 to 8", DT_U32(NODE(9), "reg", 9));
	REFUSES("as1163", "led-max-microamp must be 1 to", DT_U32(CHAIN, "led-max-microamp", 0));
}

static void wrong_led_fails_the_probe(struct kunit *test)
{
	REFUSES("as1163", "led@18: reg must be 0 to 23", DT_U32(LED(18), "reg", 24));
	REFUSES("as1163", "reg must differ", DT_U32(LED(1), "reg", 1), DT_U32(LED(2), "reg", 1));
	REFUSES("as1163", "color must be RGB", DT_U32(LED(1), "reg", 1),
		DT_U32(LED(1), "color", LED_COLOR_ID_RED));
	REFUSES("as1163", "max-brightness must be 1 to 65535",
		DT_U32(CHAIN, "max-brightness", 65536));
	REFUSES("as1163", "default-state must be one of", DT_U32(LED(0), "reg", 0),
		DT_STRING(LED(0), "default-state", "dim"));
}

static struct kunit_case layout_cases[] = {
	KUNIT_CASE(every_color_order_reaches_the_right_pins),
	KUNIT_CASE(outputs_can_be_single_unused_or_parallel),
	KUNIT_CASE(child_nodes_name_and_preset_their_leds),
	KUNIT_CASE(brightness_times_intensity_has_16_bits),
	KUNIT_CASE(wrong_wiring_fails_the_probe),
	KUNIT_CASE(wrong_led_fails_the_probe),
	{ }
};

LEDCHAIN_SUITE("class-layout", layout_cases);
