// SPDX-License-Identifier: GPL-2.0-only
/* The first node reads its pull resistors at power-up and at RESET, and must find them free. */
#include "sent.h"
#include "sim/osp-host.h"

#define AUTO_RELEASE	DT_FLAG(CHAIN, "ams,auto-release")

static void type_b_sends_no_reset(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-type-b", NO_LEDS, PI_LIKE, LENGTH(2),
				    DT_U32(CHAIN, "ams,min-transfer-size", 96));

	chain_suspend(board);
	chain_resume(board);
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 18);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "resets"), 0);
}

/* A node that has just got power checks no CRC, so one wrong bit could make a RESET. */
static void type_b_turns_the_crc_on_before_any_id_near_reset(struct kunit *test)
{
	struct wire *wire = board_take_wire(BOARD(test, "osp-type-b", NO_LEDS, LENGTH(1)));
	unsigned int i;

	for (i = 0; i < wire->count; i++) {
		const u8 *bytes = wire->record[i]->data;
		u8 id = bytes[2] & 0x7f;

		if (id == 0x4d && (bytes[3] & 0x20))
			return;
		KUNIT_EXPECT_GT_MSG(test, hweight8(id), 1, "telegram %u", i);
	}
	KUNIT_FAIL(test, "no SETSETUP turned the CRC on");
}

/* Sends SETOTTH past the driver, as an earlier bind with another device tree would have. */
static void lower_temperature_limit(struct board *board)
{
	struct osp_host *host = osp_host_attach(board);
	const char *telegram = osp_host_frame(host, 1, "4b 00 90 a0");

	host->samples = 8 * parse_hex(board->test, telegram, host->mosi, sizeof(host->mosi));
	host->xfer.delay.value = 10;
	osp_host_flush(host);
}

static void expect_clean_start(struct board *board)
{
	struct kunit *test = board->test;
	long flashes;

	attr_write(test, node_attr(test, 1, "multicast_groups"), "3");
	attr_write(test, node_attr(test, 1, "temp_references_raw"), "1 2 3");
	lower_temperature_limit(board);
	chain_show_filled(board, 0x4000);
	KUNIT_ASSERT_EQ(test, board_state(board, 1, "ot_high"), 0xa0);
	board_unbind(board);
	flashes = board_state(board, 1, "flashes") + board_state(board, 2, "flashes");

	board_bind(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes") + board_state(board, 2, "flashes"),
			flashes);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "groups") & 0x3fff, 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "tcoeff2"), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ot_high"), 0xf0);
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 8), 0x4000);
	board_remove(board);
}

static void type_b_starts_clean_without_reset(struct kunit *test)
{
	expect_clean_start(BOARD(test, "osp-type-b", NO_LEDS, LENGTH(2)));
	expect_clean_start(BOARD(test, "osp-type-b", NO_LEDS, LENGTH(2),
				 DT_U32(MODEL, "ledchain,e3731i", 2), DT_U32(NODE(2), "reg", 2),
				 DT_STRING(NODE(2), "ams,part", "e3731i")));
}

static void type_b_resets_if_the_board_releases_the_wires(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-type-b", NO_LEDS, AUTO_RELEASE,
				    DT_FLAG(MODEL, "ledchain,auto-release"));

	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 72);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "resets"), 1);
	board_remove(board);

	REFUSES("as1163", "ams,auto-release needs", AUTO_RELEASE);
	REFUSES("osp-type-b", "ams,auto-release needs", AUTO_RELEASE,
		DT_U32(CHAIN, "ams,min-transfer-size", 96));
	REFUSES("osp-type-b", "ams,recover-by-reset needs", DT_FLAG(CHAIN, "ams,recover-by-reset"));
}

static void e3731i_at_the_head_of_type_b_gets_a_warning(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-type-b", NO_LEDS, LENGTH(1),
				    DT_STRING(CHAIN, "ams,part", "e3731i"),
				    DT_U32(MODEL, "ledchain,e3731i", 1));

	KUNIT_EXPECT_EQ(test, board_log_count(board, "type-b needs an AS1163 as node 1"), 1);
	board_unbind(board);
	KUNIT_EXPECT_NOT_NULL(test, strstr(board_take_violations(board), "other MCU link type"));
}

static void frames_wait_while_no_node_answers(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS);

	chain_show_filled(board, 0x1000);
	board_inject(board, "cut 1");
	chain_poll(board, 1);
	board_take_wire(board);
	chain_show_filled(board, 0x2000);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 0);

	/* The nodes may be lit, with only their answers lost. */
	chain_show_filled(board, 0);
	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), 0x4f), 3);

	chain_show_filled(board, 0x3000);
	board_inject(board, "heal");
	chain_poll(board, 1);
	KUNIT_EXPECT_TRUE(test, eventually(board_light(board, 3, 8) == 0x3000));
}

static void deaf_chain_has_its_supply_cycled(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-switched", NO_LEDS,
				    DT_U32(MODEL, "ledchain,power-up-us", 1000));
	unsigned int polls;

	chain_show_filled(board, 0x4000);
	board_inject(board, "wrong-straps 1");
	for (polls = 0; polls < 4; polls++)
		chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "deaf"), 1);
	chain_poll_once(board);
	KUNIT_ASSERT_EQ(test, board_state(board, 1, "deaf"), 0);
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == 27));
}

/* Ten minutes, so that the next transfer falls within the power-up however slow the host is. */
#define LONG_POWER_UP	DT_U32(MODEL, "ledchain,power-up-us", 600 * USEC_PER_SEC)

static void frame_during_power_up_leaves_the_first_node_deaf(struct kunit *test)
{
	static const char *const boards[] = { "as1163", "osp-type-b", "osp-fixture" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		struct board *board = BOARD(test, boards[i], NO_LEDS, LENGTH(1), LONG_POWER_UP);

		board_inject(board, "power-cycle 1");
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "deaf"), 0);
		chain_show_filled(board, 0x4000);
		KUNIT_EXPECT_EQ_MSG(test, board_state(board, 1, "deaf"), 1, "%s", boards[i]);
		board_remove(board);
	}
}

static void held_frames_let_the_first_node_read_its_straps(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS, LONG_POWER_UP);

	board_inject(board, "cut 1");
	chain_poll_once(board);
	board_inject(board, "heal");
	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "deaf"), 0);
}

static struct kunit_case osp_straps_cases[] = {
	KUNIT_CASE(type_b_sends_no_reset),
	KUNIT_CASE(type_b_turns_the_crc_on_before_any_id_near_reset),
	KUNIT_CASE(type_b_starts_clean_without_reset),
	KUNIT_CASE(type_b_resets_if_the_board_releases_the_wires),
	KUNIT_CASE(e3731i_at_the_head_of_type_b_gets_a_warning),
	KUNIT_CASE(frames_wait_while_no_node_answers),
	KUNIT_CASE(deaf_chain_has_its_supply_cycled),
	KUNIT_CASE(frame_during_power_up_leaves_the_first_node_deaf),
	KUNIT_CASE(held_frames_let_the_first_node_read_its_straps),
	{ }
};

LEDCHAIN_SUITE("osp-straps", osp_straps_cases);
