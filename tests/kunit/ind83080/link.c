// SPDX-License-Identifier: GPL-2.0-only
/* The line: variants, baud rates, breaks, echo, acknowledges and ids. */
#include "lamp.h"

static const u32 bauds[] = { 1000000, 500000, 250000, 125000, 62500, 31250 };

static const struct {
	struct dt_edit model;
	struct dt_edit override;
} variants[] = {
	{
		DT_U32(MODEL, "ledchain,crc-seed", 0xffff),
		DT_STRING(CHAIN, "indie,crc-seed", "ones")
	}, {
		DT_FLAG(MODEL, "ledchain,crc-high-first"),
		DT_STRING(CHAIN, "indie,crc-byte-order", "big-endian")
	}, {
		DT_FLAG(MODEL, "ledchain,crc-continues"),
		DT_STRING(CHAIN, "indie,answer-crc-covers", "command-and-data")
	}, {
		DT_FLAG(MODEL, "ledchain,big-endian"),
		DT_STRING(CHAIN, "indie,register-byte-order", "big-endian")
	},
};

static void expect_no_fault_seen(struct board *board)
{
	chain_poll(board, 1);
	EXPECT_ATTR(board->test, CHAIN_DIR "faults_seen", "none");
	EXPECT_ATTR(board->test, STATISTIC("bus_errors"), "0");
}

/* The model counts a write in a wrong variant as a violation, so the search may only read. */
static void every_variant_is_settled_by_reads(struct kunit *test)
{
	unsigned int set, bit, count;
	struct board *board;

	for (set = 0; set < BIT(ARRAY_SIZE(variants)); set++) {
		struct dt_edit edits[ARRAY_SIZE(variants) + 3] = { CHIPS(1), NO_ECHO };

		/* Half of the variants keep NO_ECHO. The others overwrite it. */
		count = hweight8(set) % 2 ? 2 : 1;
		edits[count] = (struct dt_edit){ };
		for (bit = 0; bit < ARRAY_SIZE(variants); bit++)
			if (set & BIT(bit))
				edits[count++] = variants[bit].model;
		board = lamp_load(test, edits);

		lamp_check_frame(board, set);
		EXPECT_NODE(test, 1, "revision", "A0");
		expect_no_fault_seen(board);
		board_remove(board);
	}
}

static void device_tree_overrides_the_search(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), variants[0].model, variants[0].override,
				   variants[1].model, variants[1].override, variants[2].model,
				   variants[2].override, variants[3].model, variants[3].override);
	struct traffic *traffic = lamp_traffic(board);

	KUNIT_EXPECT_MEMEQ(test, traffic->frame[0]->data, "\x55\x5b\x03\x48\xd5\x00", 6);
	lamp_check_frame(board, 1);
	board_remove(board);

	board = LAMP(test, CHIPS(1), variants[0].override);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "baud_rate"), -ENODATA);
	board_unbind(board);
	traffic = lamp_traffic(board);
	KUNIT_EXPECT_GT(test, traffic->count, 0);
	KUNIT_EXPECT_EQ(test, traffic->of_kind[CMD_READ], traffic->count + traffic->feeds);
}

static void every_rate_is_found_and_switched_to(struct kunit *test)
{
	struct board *board;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bauds); i++) {
		u32 wanted = bauds[(i + 1) % ARRAY_SIZE(bauds)];

		board = LAMP(test, CHIPS(2), DT_U32(MODEL, "ledchain,baud-rate", bauds[i]),
			     DT_U32(CHAIN, "current-speed", wanted));
		EXPECT_STATE(board, 2, "baud", wanted);
		KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "baud_rate"), wanted);
		lamp_check_frame(board, i);
		expect_no_fault_seen(board);
		board_remove(board);
	}
}

static void rate_in_use_stays_unless_one_is_given(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), DT_U32(MODEL, "ledchain,baud-rate", 125000));

	EXPECT_STATE(board, 1, "baud", 125000);
	/* One break of 14 bits and 31 bytes, at 8 us a bit. */
	EXPECT_ATTR(test, CHAIN_DIR "frame_time_us", "2592");
	lamp_check_frame(board, 1);
}

static void reset_chip_is_fetched_from_its_own_rate(struct kunit *test)
{
	struct board *board = LAMP(test, DT_U32(MODEL, "ledchain,baud-rate", 250000),
				   DT_U32(CHAIN, "current-speed", 1000000), ACKNOWLEDGED);
	struct frame *frame = frame_random(test, 2);

	chain_show(board, frame);
	board_inject(board, "power-cycle 3");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	EXPECT_STATE(board, 3, "baud", 1000000);
	EXPECT_STATE(board, 3, "ack", 1);
	EXPECT_STATE(board, 2, "dropouts", 0);
	chain_poll(board, 1);
	KUNIT_EXPECT_TRUE(test, lamp_reports(board, 3, "faults_seen", "reset"));
	EXPECT_NODE(test, 2, "faults_seen", "none");
}

static void expect_zero_breaks(struct board *board)
{
	struct traffic *traffic;

	lamp_traffic(board);
	lamp_check_frame(board, 3);
	traffic = lamp_traffic(board);
	KUNIT_EXPECT_EQ(board->test, traffic->breaks, 0);
	KUNIT_EXPECT_EQ(board->test, traffic->zero_bytes, 5);
	/* Five breaks of 20 bits, 4 x 31 bytes and 7 more. */
	EXPECT_ATTR(board->test, CHAIN_DIR "frame_time_us", "1410");
	expect_no_fault_seen(board);
	board_remove(board);
}

static void zero_byte_stands_in_for_a_break(struct kunit *test)
{
	expect_zero_breaks(LAMP(test, DT_FLAG(BUS, "ledchain,no-break-control")));
	expect_zero_breaks(LAMP(test, DT_FLAG(CHAIN, "indie,zero-byte-break"), NO_ECHO));
}

static void expect_reads_despite_junk(struct board *board)
{
	static const char *const troubles[] = {
		"junk 300 1", "zeros 9", "answer-junk 100 2", "answer-zeros 1", "answer-zeros 40",
	};
	struct kunit *test = board->test;
	unsigned int i;

	chain_show_filled(board, 0xffff);
	board_inject(board, "open 1 9");
	for (i = 0; i < ARRAY_SIZE(troubles); i++) {
		board_inject(board, "%s", troubles[i]);
		EXPECT_NODE(test, 1, "open_outputs", "9");
	}
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "open");
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "0");
	board_remove(board);
}

static void junk_and_stray_zeros_do_no_harm(struct kunit *test)
{
	expect_reads_despite_junk(LAMP(test, CHIPS(1), DT_U32(BUS, "ledchain,rx-chunk-size", 1)));
	expect_reads_despite_junk(LAMP(test, CHIPS(1), DT_U32(BUS, "ledchain,rx-chunk-size", 5),
				       NO_ECHO));
}

static void wrong_echo_is_a_bus_error(struct kunit *test)
{
	struct board *board = LAMP(test);

	board_inject(board, "bad-echo 1000");
	KUNIT_EXPECT_EQ(test, chain_try_show(board, frame_random(test, 4)), -EIO);
	KUNIT_EXPECT_GT(test, attr_read_long(test, STATISTIC("bus_errors")), 0);
	/* The update failed before its latch, so nothing is lit. */
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "heal");
	lamp_check_frame(board, 4);
}

static void missing_acknowledge_fails_the_frame_once(struct kunit *test)
{
	struct board *board = LAMP(test, ACKNOWLEDGED, NO_ECHO);
	struct frame *frame = frame_filled(test, 0);

	EXPECT_STATE(board, 1, "ack", 1);
	lamp_check_frame(board, 5);
	board_inject(board, "unplug 2");
	KUNIT_EXPECT_EQ(test, chain_try_show(board, frame_random(test, 6)), -ENXIO);
	KUNIT_EXPECT_TRUE(test, eventually(lamp_reports(board, 0, "faults", "unreachable")));

	chain_show(board, frame);
	/* The others go dark. The chip without power cannot bypass its LEDs. */
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), OUTPUTS);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 0), 0xffff);
	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
}

static void ids_may_be_any_and_in_any_order(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(3), DT_U32(MODEL, "ledchain,chip-ids", 31, 0, 7),
				   DT_U32(CHAIN, "indie,chip-ids", 31, 0, 7));

	EXPECT_NODE(test, 1, "address", "31");
	EXPECT_NODE(test, 3, "address", "7");
	lamp_check_frame(board, 7);
}

static void ids_are_scanned_for_if_none_are_given(struct kunit *test)
{
	struct board *board = LAMP(test, DT_DELETE(CHAIN, "chain-length"),
				   DT_U32(MODEL, "ledchain,chip-ids", 1, 15, 31),
				   DT_U32(MODEL, "ledchain,baud-rate", 500000), variants[0].model);

	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, CHAIN_DIR "node3/iio:device*")));
	EXPECT_ATTR(test, CHAIN_DIR "num_nodes", "3");
	EXPECT_NODE(test, 2, "address", "15");
	lamp_check_frame(board, 8);
}

static void chain_that_is_absent_at_probe_is_found_later(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(MODEL, "ledchain,baud-rate", 500000),
				   variants[3].model);
	struct frame *frame;

	board_unbind(board);
	board_inject(board, "cut 1");
	board_bind(board);
	frame = frame_random(test, 9);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 1, "revision")), -ENODATA);
	KUNIT_EXPECT_EQ(test, chain_try_show(board, frame), -ENXIO);

	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "baud_rate", "500000");
}

static void chips_beyond_the_chain_stay_dark(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(MODEL, "chain-length", 3));

	chain_show_filled(board, 0xffff);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 2 * OUTPUTS);
}

#define EXPECT_BAD_TREE(test, message, ...) \
	expect_probe_refused(test, "ind83080", DT_EDITS(__VA_ARGS__), message)

static void bad_device_tree_is_refused(struct kunit *test)
{
	static const char ids[] = "indie,chip-ids must list a different id from 0 to 31";

	EXPECT_BAD_TREE(test, "chain-length must be 1 to 32", CHIPS(33),
			DT_U32(MODEL, "chain-length", 1));
	EXPECT_BAD_TREE(test, ids, DT_U32(CHAIN, "indie,chip-ids", 0, 1, 2, 32));
	EXPECT_BAD_TREE(test, ids, DT_U32(CHAIN, "indie,chip-ids", 0, 1, 2, 1));
	EXPECT_BAD_TREE(test, ids, DT_U32(CHAIN, "indie,chip-ids", 0, 1));
	EXPECT_BAD_TREE(test, "current-speed must be one of 1000000,",
			DT_U32(CHAIN, "current-speed", 115200));
	EXPECT_BAD_TREE(test, "indie,crc-seed must be one of zeros, ones",
			DT_STRING(CHAIN, "indie,crc-seed", "1"));
	EXPECT_BAD_TREE(test, "pwm-frequency-hz must be one of 2441,",
			DT_U32(CHAIN, "pwm-frequency-hz", 500));
	EXPECT_BAD_TREE(test, "indie,watchdog-timeout-ms must be one of 65,",
			DT_U32(CHAIN, "current-speed", 31250),
			DT_U32(CHAIN, "indie,watchdog-timeout-ms", 32));
}

static struct kunit_case ind83080_link_cases[] = {
	KUNIT_CASE_SLOW(every_variant_is_settled_by_reads),
	KUNIT_CASE(device_tree_overrides_the_search),
	KUNIT_CASE_SLOW(every_rate_is_found_and_switched_to),
	KUNIT_CASE(rate_in_use_stays_unless_one_is_given),
	KUNIT_CASE(reset_chip_is_fetched_from_its_own_rate),
	KUNIT_CASE(zero_byte_stands_in_for_a_break),
	KUNIT_CASE(junk_and_stray_zeros_do_no_harm),
	KUNIT_CASE(wrong_echo_is_a_bus_error),
	KUNIT_CASE(missing_acknowledge_fails_the_frame_once),
	KUNIT_CASE(ids_may_be_any_and_in_any_order),
	KUNIT_CASE(ids_are_scanned_for_if_none_are_given),
	KUNIT_CASE(chain_that_is_absent_at_probe_is_found_later),
	KUNIT_CASE(chips_beyond_the_chain_stay_dark),
	KUNIT_CASE(bad_device_tree_is_refused),
	{ }
};

LEDCHAIN_SUITE("ind83080-link", ind83080_link_cases);
