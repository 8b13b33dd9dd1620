// SPDX-License-Identifier: GPL-2.0-only
/* A write-only chain: the bytes, their timing, and different kinds of SPI controller. */
#include "sent.h"

#define RESET		"a0 00 00 22"
#define SYNC		"a0 00 0f"
#define SETPWM		0x4f

static void expect_exact_light(struct board *board, const struct frame *frame)
{
	size_t i;

	for (i = 0; i < frame->count; i++) {
		/* The chip has no half step at either end (6.7.1). */
		u16 expected = frame->value[i] == 1 ? 2 : min_t(u16, frame->value[i], 0xfffe);

		KUNIT_ASSERT_EQ_MSG(board->test, board_light(board, i / 9 + 1, i % 9), expected,
				    "value %zu", i);
	}
}

static u64 time_to_show(struct board *board, const struct frame *frame)
{
	u64 before = sim_bus_time_ns(board->bus);

	board_take_wire(board);
	chain_show(board, frame);
	expect_exact_light(board, frame);
	return sim_bus_time_ns(board->bus) - before;
}

/* The telegrams are those of the vendor's log in aomw_topodump.ino. */
static void start_up_resets_addresses_and_turns_the_crc_on(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct sent *sent = osp_take_sent(board);
	unsigned int node;

	KUNIT_EXPECT_STREQ(test, sent->hex[0], RESET);
	KUNIT_EXPECT_STREQ(test, sent->hex[1], "a0 04 03 86");
	KUNIT_EXPECT_EQ(test, osp_count_sent(sent, "a0 04 cd 33 93"), 1);
	KUNIT_EXPECT_EQ(test, osp_count_sent(sent, "a0 10 cd 33 4b"), 1);
	for (node = 1; node <= 8; node++) {
		KUNIT_EXPECT_EQ(test, board_state(board, node, "address"), node);
		KUNIT_EXPECT_EQ(test, board_state(board, node, "state"), 2);
		KUNIT_EXPECT_EQ(test, board_state(board, node, "flags"), 0);
		KUNIT_EXPECT_EQ(test, board_state(board, node, "crc"), 1);
		KUNIT_EXPECT_EQ(test, board_state(board, node, "sync"), 7);
	}
}

/* The telegram is from the vendor's capture aospi-txrx.bidir.sal. */
static void one_pixel_is_one_telegram_and_sync(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct frame *frame = frame_filled(test, 0);
	struct sent *sent;

	frame->value[0] = 0x0011;
	frame->value[1] = 0x0888;
	frame->value[2] = 0x0011;
	time_to_show(board, frame);
	sent = osp_take_sent(board);
	KUNIT_ASSERT_EQ(test, sent->count, 2);
	KUNIT_EXPECT_STREQ(test, sent->hex[0], "a0 07 cf 00 ff 00 11 08 88 00 11 17");
	KUNIT_EXPECT_TRUE(test, strstarts(sent->hex[1], SYNC));
}

static void last_node_updates_at_any_length(struct kunit *test)
{
	static const u32 lengths[] = { 1, 2, 255, 256, 1007 };
	u64 shortest_ns = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct board *board = BOARD(test, "as1163", NO_LEDS, PI_LIKE, LENGTH(lengths[i]));
		struct frame *frame = frame_random(test, i);
		u64 ns;

		time_to_show(board, frame);
		frame->value[frame->count - 1] ^= 0x4000;
		ns = time_to_show(board, frame);
		if (!shortest_ns)
			shortest_ns = ns;
		KUNIT_EXPECT_EQ(test, ns, shortest_ns);
		board_remove(board);
	}
}

static void long_frame_is_at_the_limit_of_the_wire(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163-1000", NO_LEDS);
	struct frame *frame = frame_random(test, 7);
	unsigned int i;

	KUNIT_EXPECT_LE(test, time_to_show(board, frame), 3000 * 48600);
	KUNIT_EXPECT_EQ(test, osp_take_sent(board)->count, 3000 + 1);

	for (i = 0; i < frame->count; i++)
		frame->value[i] = 1000 * (1 + i % 3);
	time_to_show(board, frame);
	KUNIT_EXPECT_EQ(test, osp_take_sent(board)->count, 4);
}

static void exceptions_to_a_background_never_show_it(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct frame *frame = frame_filled(test, 0x3000);
	struct sent *sent;

	/* Node 3 stays dark. */
	memset16(frame->value + 18, 0, 9);
	time_to_show(board, frame);
	sent = osp_take_sent(board);
	KUNIT_EXPECT_EQ(test, osp_count_sent(sent, "a0 03 cf"), 3);
	KUNIT_EXPECT_EQ(test, osp_count_id(sent, SETPWM), 3 + 3);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "flashes"), 0);
}

/* Eleven nodes differ from the background and from each other, at regular distances. */
static void few_exceptions_never_hide_a_long_background(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS, LENGTH(60));
	unsigned int distance, i;

	for (distance = 1; distance <= 5; distance++) {
		struct frame *frame = frame_filled(test, 0x1000 * distance);

		for (i = 0; i < 11; i++)
			memset16(frame->value + 9 * distance * i, 0x8000 + 16 * (distance + i), 9);
		time_to_show(board, frame);
		KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), SETPWM), 3 + 3 * 11);
		KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), frame->value[0]);
		KUNIT_EXPECT_EQ(test, board_light(board, 60, 8), 0x1000 * distance);
	}
}

static void nodes_beyond_the_length_stay_dark(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS, DT_U32(MODEL, "chain-length", 10));

	chain_show_filled(board, 0x3000);
	chain_poll(board, 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 8 * 9);
}

/* The core clocks of every Raspberry Pi, and one that needs the next divider up. */
static void works_at_any_core_clock_and_resting_level(struct kunit *test)
{
	static const u32 clocks_mhz[] = { 50, 200, 250, 400, 500, 550 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(clocks_mhz); i++) {
		struct board *board = BOARD(test, "as1163-pi", NO_LEDS, LENGTH(1 + i),
					    DT_U32(BUS, "clock-frequency", clocks_mhz[i] * 1000000),
					    DT_U32(CHAIN, "spi-max-frequency", 10000000),
					    DT_FLAG(BUS, i % 2 ? "ledchain,mosi-rests-low" : "x"));

		time_to_show(board, frame_random(test, i));
		board_remove(board);
	}
}

static void small_transfers_split_only_between_telegrams(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163-pi", NO_LEDS,
				    DT_FLAG(BUS, "ledchain,mosi-rests-low"),
				    DT_U32(BUS, "ledchain,max-transfer-size", 150));

	time_to_show(board, frame_random(test, 8));
	KUNIT_EXPECT_GE(test, board_take_wire(board)->count, 24 * 29 / 150);
}

/* The rest of the failed frame still goes out. The next update must send all of it again. */
static void error_in_the_middle_of_a_frame_is_reported(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS,
				    DT_U32(BUS, "ledchain,max-transfer-size", 150));
	struct frame *frame = frame_random(test, 9);

	board_inject(board, "bus-error 1");
	KUNIT_EXPECT_EQ(test, chain_try_show(board, frame), -EIO);
	time_to_show(board, frame);
	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), SETPWM), 24);
}

static void wrong_length_or_controller_fails_the_probe(struct kunit *test)
{
	REFUSES("as1163", "chain-length must be 1 to 1007", LENGTH(0));
	REFUSES("as1163", "chain-length must be 1 to 1007", LENGTH(1008));
	REFUSES("as1163", "chain-length must be 1 to 1007", DT_DELETE(CHAIN, "chain-length"));
	REFUSES("as1163", "chain-length must be 1 to 1007", DT_STRING(CHAIN, "chain-length", "8"));
	REFUSES("as1163", "spi-max-frequency must allow a rate of 4460000 to 5240000 Hz",
		DT_U32(CHAIN, "spi-max-frequency", 4000000));
	REFUSES("as1163", "but 4800000 gives 4000000", DT_U32(BUS, "clock-frequency", 24000000));
	REFUSES("as1163", "must take transfers of", DT_U32(BUS, "ledchain,max-transfer-size", 64));
	REFUSES("as1163", "must take transfers of", DT_U32(BUS, "ledchain,max-transfer-size", 100));
}

static struct kunit_case osp_wire_cases[] = {
	KUNIT_CASE(start_up_resets_addresses_and_turns_the_crc_on),
	KUNIT_CASE(one_pixel_is_one_telegram_and_sync),
	KUNIT_CASE(last_node_updates_at_any_length),
	KUNIT_CASE(long_frame_is_at_the_limit_of_the_wire),
	KUNIT_CASE(exceptions_to_a_background_never_show_it),
	KUNIT_CASE(few_exceptions_never_hide_a_long_background),
	KUNIT_CASE(nodes_beyond_the_length_stay_dark),
	KUNIT_CASE(works_at_any_core_clock_and_resting_level),
	KUNIT_CASE(small_transfers_split_only_between_telegrams),
	KUNIT_CASE(error_in_the_middle_of_a_frame_is_reported),
	KUNIT_CASE(wrong_length_or_controller_fails_the_probe),
	{ }
};

LEDCHAIN_SUITE("as1163-wire", osp_wire_cases);
