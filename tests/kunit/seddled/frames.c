// SPDX-License-Identifier: GPL-2.0-only
/* Colours and set-up on the wire. The known frames were worked out as in codec.c. */
#include "strip.h"

#define FULL_CHAIN	4079
#define LED_BUDGET_NS	58000

static const char *wire_start(struct board *board, struct sim_record *record)
{
	return test_sprintf(board->test, "%14phN", record->data);
}

static void expect_one_command(struct board *board, const char *frame)
{
	struct wire *wire = board_take_wire(board);
	struct kunit *test = board->test;

	KUNIT_ASSERT_EQ(test, wire->count, 1);
	KUNIT_ASSERT_EQ(test, wire->bytes, 96);
	KUNIT_EXPECT_EQ(test, wire->record[0]->rate_hz, 2000000);
	KUNIT_EXPECT_STREQ(test, wire_start(board, wire->record[0]),
			   test_sprintf(test, "ffff%sffff", frame));
	KUNIT_EXPECT_NULL(test, memchr_inv(wire->record[0]->data + 12, 0xff, 96 - 12));
}

static void expect_frame_in_budget(struct board *board, unsigned int leds)
{
	u64 ns = sim_bus_time_ns(board->bus);
	u8 *frame = strip_show_random(board, leds);

	ns = sim_bus_time_ns(board->bus) - ns;
	kunit_info(board->test, "a frame for %u LEDs takes %llu ns\n", leds, ns);
	KUNIT_EXPECT_EQ(board->test, strip_leds_showing(board, frame), leds);
	KUNIT_EXPECT_LE(board->test, ns, (u64)leds * LED_BUDGET_NS);
}

static void start_is_reset_in_both_forms_init_and_black(struct kunit *test)
{
	static const char *const expected[] = {
		"ffff00015a10842108421272ffff",
		"ffff00015a108421084213ffffff",
		"ffff00015990892108422e93ffff",
	};
	struct board *board = WRITE_ONLY(test, 3);
	struct wire *wire = board_take_wire(board);
	unsigned int i;

	/* The first transfer only measures the rate. */
	KUNIT_ASSERT_GE(test, wire->count, 5);
	for (i = 0; i < ARRAY_SIZE(expected); i++)
		KUNIT_EXPECT_STREQ(test, wire_start(board, wire->record[1 + i]), expected[i]);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "address"), 3);
	KUNIT_EXPECT_GE(test, board_state(board, 3, "writes"), 1);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "flashes"), 0);
}

static void a_short_chain_takes_58_us_an_led(struct kunit *test)
{
	expect_frame_in_budget(READABLE(test), STRIP_LEDS);
}

static void the_longest_chain_takes_58_us_an_led(struct kunit *test)
{
	static const u8 led_5[] = { 0x01, 0x80, 0xff };
	struct board *board = WRITE_ONLY(test, FULL_CHAIN);
	u8 *frame = test_alloc(test, 3 * FULL_CHAIN);

	board_take_wire(board);
	memcpy(frame + 3 * 4, led_5, 3);
	strip_show(board, frame);
	expect_one_command(board, "000158908b22644ef524");

	expect_frame_in_budget(board, FULL_CHAIN);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 1);
}

static void the_last_led_lights_at_any_length(struct kunit *test)
{
	static const u32 lengths[] = { 1, 2, 255, 256 };
	struct board *board;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		board = WRITE_ONLY(test, lengths[i]);
		KUNIT_EXPECT_EQ(test, strip_leds_showing(board, strip_show_random(board, i)),
				lengths[i]);
		board_remove(board);
	}
}

static void equal_leds_take_one_broadcast(struct kunit *test)
{
	struct board *board = READABLE(test);
	u8 *frame = strip_show_random(board, 1);
	unsigned int i;

	for (i = 0; i < 3 * STRIP_LEDS; i++)
		frame[i] = 0x10 * (1 + i % 3);
	board_take_wire(board);
	strip_show(board, frame);
	expect_one_command(board, "000158908449284511bc");
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), STRIP_LEDS);

	memcpy(frame + 3 * 4, "\x01\x80\xff", 3);
	strip_show(board, frame);
	expect_one_command(board, "000158908b22644ef524");
}

static void a_change_below_one_step_sends_nothing(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 2);
	struct frame *frame = frame_filled(test, 0);
	unsigned int led;

	/* The two LEDs differ in the first pass, and are equal in the second. */
	for (led = 0; led < 2; led++) {
		frame->value[3 * led] = 1;
		chain_show(board, frame);
		KUNIT_EXPECT_EQ(test, board_light(board, led + 1, 0), 257);

		board_take_wire(board);
		frame->value[3 * led] = 300;
		chain_show(board, frame);
		KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 0);
	}
}

static void leds_beyond_chain_length_stay_dark(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(CHAIN, "chain-length", 20));

	chain_show_filled(board, U16_MAX);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 60);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

static void each_raspberry_pi_clock_will_do(struct kunit *test)
{
	static const u32 core_mhz[] = { 200, 250, 400, 500, 550 };
	struct board *board;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(core_mhz); i++) {
		board = READABLE(test, DT_FLAG(BUS, "ledchain,pi-like"),
				 DT_FLAG(BUS, "ledchain,mosi-rests-low"),
				 DT_U32(BUS, "clock-frequency", core_mhz[i] * 1000000),
				 DT_STRING(MODEL, "ledchain,clocks", "fastest"));
		KUNIT_EXPECT_EQ(test, strip_leds_showing(board, strip_show_random(board, i)),
				STRIP_LEDS);
		EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
		board_remove(board);
	}
}

static void the_init_word_comes_from_the_device_tree(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(CHAIN, "dominant,init-config", 0xabcdef));

	KUNIT_EXPECT_EQ(test, board_state(board, STRIP_LEDS, "config"), 0xabcdef);
}

static void a_word_may_turn_the_crc_off(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(CHAIN, "dominant,init-config", 4),
				       DT_FLAG(CHAIN, "dominant,no-crc"),
				       DT_U32(MODEL, "ledchain,no-crc-config", 4));

	KUNIT_EXPECT_EQ(test, board_state(board, 1, "crc"), 0);
	expect_frame_in_budget(board, STRIP_LEDS);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, strip_temperature_file(board, 9)), 339);
}

static void bad_device_trees_are_refused(struct kunit *test)
{
	expect_probe_refused(test, "seddled-4079", DT_EDITS(DT_U32(CHAIN, "chain-length", 4080),
							    DT_U32(MODEL, "chain-length", 1)),
			     "chain-length must be 1 to 4079");
	expect_probe_refused(test, "seddled", DT_EDITS(DT_DELETE(CHAIN, "read-back")),
			     "a write-only link needs it");
	expect_probe_refused(test, "seddled",
			     DT_EDITS(DT_U32(CHAIN, "dominant,init-config", 0x1000000)),
			     "dominant,init-config must be 0 to 16777215");
	expect_probe_refused(test, "seddled", DT_EDITS(DT_FLAG(CHAIN, "dominant,no-crc")),
			     "dominant,no-crc needs");
	expect_probe_refused(test, "seddled", DT_EDITS(DT_U32(CHAIN, "spi-max-frequency", 8000000)),
			     "spi-max-frequency must allow a rate of 14000000");
	expect_probe_refused(test, "seddled", DT_EDITS(DT_U32(CHAIN, "led-max-microamp", 5000)),
			     "led-max-microamp must be absent");
}

static struct kunit_case frames_cases[] = {
	KUNIT_CASE(start_is_reset_in_both_forms_init_and_black),
	KUNIT_CASE(a_short_chain_takes_58_us_an_led),
	KUNIT_CASE(the_longest_chain_takes_58_us_an_led),
	KUNIT_CASE(the_last_led_lights_at_any_length),
	KUNIT_CASE(equal_leds_take_one_broadcast),
	KUNIT_CASE(a_change_below_one_step_sends_nothing),
	KUNIT_CASE(leds_beyond_chain_length_stay_dark),
	KUNIT_CASE(each_raspberry_pi_clock_will_do),
	KUNIT_CASE(the_init_word_comes_from_the_device_tree),
	KUNIT_CASE(a_word_may_turn_the_crc_off),
	KUNIT_CASE(bad_device_trees_are_refused),
	{ }
};

LEDCHAIN_SUITE("seddled-frames", frames_cases);
