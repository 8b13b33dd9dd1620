// SPDX-License-Identifier: GPL-2.0-only
/* Each link and topology, and what discovery makes of it. */
#include "sent.h"

static bool reports(struct kunit *test, unsigned int node, const char *word)
{
	return has_word(attr_read(test, node_attr(test, node, "faults")), word);
}

static void expect_all_lit(struct board *board, unsigned int outputs)
{
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(board->test, board_lit_outputs(board), outputs);
}

/* The telegrams are those of the vendor's log in aomw_topodump.ino. */
static void discovery_finds_length_parts_and_pins(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed");
	struct sent *sent = osp_take_sent(board);
	unsigned int node;

	KUNIT_EXPECT_STREQ(test, sent->hex[1], "a0 04 02 a9");
	KUNIT_EXPECT_STREQ(test, sent->hex[2], "a0 04 07 3a");
	KUNIT_EXPECT_STREQ(test, sent->hex[3], "a0 04 d8 0d e2");
	for (node = 1; node <= 9; node++) {
		EXPECT_ATTR(test, node_attr(test, node, "part"),
			    node == 4 || (node >= 6 && node <= 8) ? "e3731i" : "as1163");
		KUNIT_EXPECT_EQ(test, attr_read_long(test, node_attr(test, node, "address")), node);
	}
	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "18");
}

/* Each read must succeed at the first try. A retry would show as a second transfer. */
static void expect_clean_reads(struct board *board)
{
	static const u32 rates[] = { 2310000, 2400000, 2550000 };
	static const u32 duties[] = { 400, 500, 550 };
	unsigned int i;

	for (i = 0; i < 18; i++) {
		board_inject(board, "answer-rate 1 %u", rates[i % 3]);
		board_inject(board, "answer-duty 1 %u", duties[i / 3 % 3]);
		board_inject(board, "answer-phase 1 %u", 17 * i);
		board_inject(board, "stray-edge 1 %u", i / 9);
		board_take_wire(board);
		EXPECT_ATTR(board->test, node_attr(board->test, 4, "pwm_raw"), "8192 8192 8192");
		KUNIT_EXPECT_EQ_MSG(board->test, board_take_wire(board)->count, 1, "round %u", i);
	}
}

static void use_mode_reads_on_every_pi_with_or_without_echo(struct kunit *test)
{
	static const u32 clocks_mhz[] = { 200, 250, 400, 500, 550 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(clocks_mhz); i++) {
		struct board *board = BOARD(test, "osp-mixed", NO_LEDS, PI_LIKE,
					    DT_U32(BUS, "clock-frequency", clocks_mhz[i] * 1000000),
					    DT_FLAG(MODEL, i % 2 ? "x" : "ledchain,echo"));

		expect_all_lit(board, 54);
		expect_clean_reads(board);
		board_remove(board);
	}
}

static void use_mode_reads_at_six_samples_a_bit(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS, DT_FLAG(MODEL, "ledchain,echo"),
				    DT_U32(CHAIN, "spi-max-frequency", 15000000));

	expect_all_lit(board, 54);
	expect_clean_reads(board);
}

/* With transfers this short, some answers arrive in the pause between two transfers. */
static void answer_between_two_transfers_is_asked_for_again(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS, LENGTH(30),
				    DT_U32(BUS, "ledchain,max-transfer-size", 1024));
	struct sent *sent = osp_take_sent(board);

	KUNIT_EXPECT_GT(test, osp_count_id(sent, 0x07) + osp_count_id(sent, 0x58), 2 * 30);
	chain_poll(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	expect_all_lit(board, 30 * 9);
}

static void type_b_is_a_transfer_a_telegram(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-type-b", NO_LEDS);
	struct frame *frame = frame_filled(test, 0);
	struct wire *wire;

	memset16(frame->value, 0x0333, 3);
	board_take_wire(board);
	chain_show(board, frame);
	wire = board_take_wire(board);
	KUNIT_ASSERT_EQ(test, wire->count, 2);
	KUNIT_EXPECT_EQ(test, wire->record[0]->rate_hz, 2400000);
	/* From the vendor's aoosp_min.ino */
	KUNIT_EXPECT_STREQ(test, test_sprintf(test, "%*ph", (int)wire->record[0]->len,
					      wire->record[0]->data),
			   "a0 07 cf 00 ff 03 33 03 33 03 33 51");
	board_remove(board);

	expect_all_lit(BOARD(test, "osp-type-b", NO_LEDS, PI_LIKE,
			     DT_U32(CHAIN, "ams,min-transfer-size", 96)), 72);
}

static void loop_reads_on_type_b_too_and_times_out_when_cut(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-loop", DT_STRING(CHAIN, "ams,link", "type-b"),
				    DT_U32(MODEL, "ledchain,e3731i", 3));

	KUNIT_ASSERT_TRUE(test, eventually(board_is_bound(board)));
	EXPECT_ATTR(test, node_attr(test, 3, "part"), "e3731i");
	KUNIT_EXPECT_EQ(test, board_state(board, 6, "loop"), 1);
	expect_all_lit(board, 48);
	/* In a loop, an E3731i sets the status bit that means overvoltage on an AS1163. */
	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");

	board_inject(board, "cut 5");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 1, "pwm_raw")), -ENODATA);
	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "last_reachable_node", "0");
	expect_all_lit(board, 30);
}

/* The model counts a violation for each answer that the target samples at the wrong edge. */
static void loop_can_have_its_clock_inverted(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-loop", NO_LEDS,
				    DT_DELETE(BUS "/spi-target/slave", "spi-cpol"),
				    DT_FLAG(CHAIN, "ams,invert-return-clock"));

	KUNIT_ASSERT_TRUE(test, eventually(board_is_bound(board)));
	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	KUNIT_EXPECT_EQ(test, board_state(board, 6, "setup"), 0x73);
	expect_all_lit(board, 54);
	board_remove(board);

	REFUSES("as1163", "ams,invert-return-clock needs",
		DT_FLAG(CHAIN, "ams,invert-return-clock"));
}

static void star_is_one_frame_across_its_branches(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-star", NO_LEDS);
	struct frame *frame = frame_random(test, 1);

	/* The first node of each branch uses R1 and G1 to select the branch's addresses. */
	KUNIT_ASSERT_EQ(test, frame->count, 10 * 9 - 3 * 2);
	EXPECT_ATTR(test, node_attr(test, 4, "address"), "4");
	EXPECT_ATTR(test, node_attr(test, 5, "address"), "128");
	EXPECT_ATTR(test, node_attr(test, 10, "address"), "386");
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, board_light(board, 5, 5), frame->value[4 * 9 - 2 + 3]);
	KUNIT_EXPECT_EQ(test, board_light(board, 10, 8), frame->value[frame->count - 1]);

	board_inject(board, "cut 6");
	board_inject(board, "overtemp 9");
	chain_poll(board, 2);
	KUNIT_EXPECT_TRUE(test, reports(test, 7, "unreachable"));
	KUNIT_EXPECT_TRUE(test, reports(test, 9, "overtemp"));
	KUNIT_EXPECT_TRUE(test, reports(test, 8, "none"));

	board_inject(board, "heal");
	board_inject(board, "power-cycle 1");
	chain_poll(board, 3);
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == frame->count));
}

static void star_can_have_eight_branches_and_no_trunk(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-star", NO_LEDS,
		DT_U32(CHAIN, "ams,branches", 0, 1, 2, 3, 4, 5, 6, 7),
		DT_U32(MODEL, "chain-length", 8),
		DT_U32(MODEL, "ledchain,branches", 1, 0, 2, 1, 3, 2, 4, 3, 5, 4, 6, 5, 7, 6, 8, 7));

	EXPECT_ATTR(test, node_attr(test, 8, "address"), "896");
	expect_all_lit(board, 8 * 7);
}

static void trunk_without_a_branch_0_has_no_end_to_answer(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-star", NO_LEDS, DT_U32(CHAIN, "ams,branches", 0, 2),
				    DT_U32(MODEL, "ledchain,branches", 4, 2));

	EXPECT_ATTR(test, node_attr(test, 4, "address"), "256");
	chain_poll(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	expect_all_lit(board, 10 * 9 - 2);
}

static void absent_chain_of_unknown_length_is_probed_again(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);

	board_unbind(board);
	board_inject(board, "cut 1");
	KUNIT_EXPECT_LE(test, device_attach(board_device(board)), 0);
	KUNIT_EXPECT_FALSE(test, file_exists(test, FRAME_DEVICE));

	board_inject(board, "heal");
	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, FRAME_DEVICE)));
	wait_for_device_probe();
	EXPECT_ATTR(test, CHAIN_DIR "num_nodes", "9");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "the chain does not answer"), 1);
}

static void short_chain_is_reported_and_completed_later(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS);

	board_unbind(board);
	board_inject(board, "cut 6");
	board_bind(board);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "8 nodes expected from address 1 on, but 5"),
			1);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	EXPECT_ATTR(test, CHAIN_DIR "last_reachable_node", "5");
	expect_all_lit(board, 5 * 9);

	board_inject(board, "heal");
	chain_poll(board, 2);
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == 8 * 9));
	EXPECT_ATTR(test, CHAIN_DIR "last_reachable_node", "8");
}

static void node_that_is_not_as_described_stays_dark(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS, FUSES(3, 0x0d, 0x60),
				    DT_FLAG(CHAIN, "ams,skip-discovery"));

	chain_poll(board, 2);
	EXPECT_ATTR(test, node_attr(test, 3, "faults"), "mismatch");
	expect_all_lit(board, 7 * 9);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "flashes"), 0);
}

static void wrong_links_fail_the_probe(struct kunit *test)
{
	REFUSES("as1163", "ams,link must be one of type-a, type-b, use",
		DT_STRING(CHAIN, "ams,link", "can"), DT_STRING(MODEL, "ledchain,link", "use"));
	REFUSES("osp-mixed", "spi-max-frequency must allow a rate of 18480000",
		DT_U32(CHAIN, "spi-max-frequency", 4800000));
	REFUSES("osp-type-b", "type B needs mode 0", DT_FLAG(CHAIN, "spi-cpha"));
	REFUSES("osp-loop", "ams,return-port needs", USE_MODE);
	REFUSES("as1163", "a star is bidirectional", DT_U32(CHAIN, "ams,branches", 0, 1));
	REFUSES("osp-star", "in rising order", DT_U32(CHAIN, "ams,branches", 1, 1));
	REFUSES("osp-star", "number 2 must be 1 to 128",
		DT_U32(CHAIN, "ams,branch-lengths", 4, 129, 3));
	REFUSES("osp-star", "chain-length must give way", LENGTH(10));
}

static struct kunit_case osp_links_cases[] = {
	KUNIT_CASE(discovery_finds_length_parts_and_pins),
	KUNIT_CASE(use_mode_reads_on_every_pi_with_or_without_echo),
	KUNIT_CASE(use_mode_reads_at_six_samples_a_bit),
	KUNIT_CASE(answer_between_two_transfers_is_asked_for_again),
	KUNIT_CASE(type_b_is_a_transfer_a_telegram),
	KUNIT_CASE(loop_reads_on_type_b_too_and_times_out_when_cut),
	KUNIT_CASE(loop_can_have_its_clock_inverted),
	KUNIT_CASE(star_is_one_frame_across_its_branches),
	KUNIT_CASE(star_can_have_eight_branches_and_no_trunk),
	KUNIT_CASE(trunk_without_a_branch_0_has_no_end_to_answer),
	KUNIT_CASE(absent_chain_of_unknown_length_is_probed_again),
	KUNIT_CASE(short_chain_is_reported_and_completed_later),
	KUNIT_CASE(node_that_is_not_as_described_stays_dark),
	KUNIT_CASE(wrong_links_fail_the_probe),
	{ }
};

LEDCHAIN_SUITE("osp-links", osp_links_cases);
