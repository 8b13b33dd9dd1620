// SPDX-License-Identifier: GPL-2.0-only
/* What a frame costs, how it is latched, and the settings of the PWM. */
#include "lamp.h"

static struct traffic *traffic_for(struct board *board, const struct frame *frame)
{
	lamp_traffic(board);
	chain_show(board, frame);
	KUNIT_EXPECT_TRUE(board->test, lamp_shows(board, frame));
	return lamp_traffic(board);
}

static void expect_random_frame_cost(struct board *board, unsigned int chips)
{
	struct kunit *test = board->test;
	struct traffic *traffic = traffic_for(board, frame_random(test, 1));
	long latched_in = board_state(board, 1, "changed_in_frame");
	unsigned int i;

	KUNIT_ASSERT_EQ(test, traffic->count, chips + 1);
	KUNIT_EXPECT_EQ(test, traffic->breaks, chips + 1);
	for (i = 0; i < chips; i++) {
		KUNIT_EXPECT_EQ(test, traffic->frame[i]->len, 31);
		KUNIT_EXPECT_MEMEQ(test, traffic->frame[i]->data,
				   ((u8[]){ 0x55, 0x32, i << 3 | 1, 0x14 }), 4);
		EXPECT_STATE(board, i + 1, "changed_in_frame", latched_in);
	}
	KUNIT_EXPECT_EQ(test, traffic->frame[chips]->len, 7);
	KUNIT_EXPECT_EQ(test, traffic->of_kind[CMD_BROADCAST], 1);
	board_remove(board);
}

static void random_frame_is_31_bytes_a_chip_and_one_latch(struct kunit *test)
{
	expect_random_frame_cost(LAMP(test, CHIPS(6)), 6);
	expect_random_frame_cost(LAMP(test, NO_ECHO, DT_FLAG(MODEL, "ledchain,big-endian")), 4);
}

static void lone_chip_is_latched_by_its_own_write(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));
	struct frame *frame = frame_filled(test, 0);
	struct traffic *traffic;

	frame->value[0] = 0xffff;
	frame->value[1] = 0x8000;
	frame->value[11] = 1;
	traffic = traffic_for(board, frame);
	KUNIT_ASSERT_EQ(test, traffic->count, 1);
	KUNIT_EXPECT_MEMEQ(test, traffic->frame[0]->data, "\x55\x32\x01\x14\xff\x0f\x00\x08", 8);
	KUNIT_EXPECT_MEMEQ(test, traffic->frame[0]->data + AT_DATA + 22, "\x01\x00\x01", 3);
}

static void equal_chips_share_a_broadcast(struct kunit *test)
{
	struct board *board = LAMP(test);
	struct frame *frame = frame_filled(test, 0x1234);
	struct traffic *traffic = traffic_for(board, frame);

	KUNIT_EXPECT_EQ(test, traffic->bytes, 31);
	KUNIT_EXPECT_EQ(test, traffic->of_kind[CMD_BROADCAST], 1);

	/* Chip 2 stays lit while a broadcast darkens the others. It must not blink. */
	memset16(frame->value, 0, frame->count);
	memset16(frame->value + OUTPUTS, 0x1234, OUTPUTS);
	traffic = traffic_for(board, frame);
	KUNIT_EXPECT_EQ(test, traffic->bytes, 31 + 31 + 7);
	EXPECT_STATE(board, 2, "dropouts", 0);
}

static void one_pixel_is_a_short_write(struct kunit *test)
{
	struct board *board = LAMP(test);
	struct frame *frame = frame_filled(test, 0);

	frame->value[OUTPUTS] = 0xffff;
	KUNIT_EXPECT_EQ(test, traffic_for(board, frame)->bytes, (6 + 2) + 7);
	/* The last width lies next to UPDATE, so one write sets and latches it. */
	frame->value[OUTPUTS - 1] = 0xffff;
	KUNIT_EXPECT_EQ(test, traffic_for(board, frame)->bytes, 6 + 3);
	/* A change of less than one step of the chip sends nothing. */
	frame->value[OUTPUTS - 1] = 0xfffe;
	KUNIT_EXPECT_EQ(test, traffic_for(board, frame)->bytes, 0);
}

/* Uses few levels and copies one chip's values to others, so that broadcasts occur too. */
static void edit_at_random(struct frame *frame, struct rnd_state *random)
{
	static const u16 levels[] = { 0, 0x0100, 0x1000, 0xffff };
	u32 edits = 1 + prandom_u32_state(random) % 4, dice;
	unsigned int at, chip;

	while (edits--) {
		dice = prandom_u32_state(random);
		at = (dice >> 8) % frame->count;
		frame->value[at] = levels[dice % 4];
		for (chip = 0; dice & 4 && chip < 4; chip++)
			if (dice & 16 << chip)
				memmove(frame->value + chip * OUTPUTS,
					frame->value + rounddown(at, OUTPUTS),
					OUTPUTS * sizeof(u16));
	}
}

static void expect_random_edits_to_show(struct board *board, struct rnd_state *random)
{
	struct frame *frame = frame_filled(board->test, 0);
	unsigned int i;

	for (i = 0; i < 60; i++) {
		edit_at_random(frame, random);
		KUNIT_ASSERT_LE(board->test, traffic_for(board, frame)->bytes, 4 * 31 + 7);
	}
	board_remove(board);
}

static void any_sequence_of_edits_shows_right(struct kunit *test)
{
	struct rnd_state random;

	prandom_seed_state(&random, 2);
	expect_random_edits_to_show(LAMP(test), &random);
	expect_random_edits_to_show(LAMP(test, DT_FLAG(MODEL, "ledchain,big-endian")), &random);
}

static void blocks_in_parallel_are_one_set_of_pixels(struct kunit *test)
{
	/* Switch blocks 0 and 2 share channels 6-8; block 1 has 9-11 and block 3 has 3-5. */
	struct board *board = LAMP(test, CHIPS(1),
				   DT_U32(MODEL, "ledchain,pwm-blocks", 2, 3, 2, 1));
	static const u8 pixel_of[OUTPUTS] = { 3, 4, 5, 0, 1, 2, 3, 4, 5, 6, 7, 8 };
	struct frame *frame = frame_filled(test, 0);
	unsigned int i;

	KUNIT_ASSERT_EQ(test, frame->count, 9);
	for (i = 0; i < frame->count; i++)
		frame->value[i] = (i + 1) * 0x1111;
	chain_show(board, frame);
	for (i = 0; i < OUTPUTS; i++)
		KUNIT_EXPECT_EQ(test, board_light(board, 1, i), frame->value[pixel_of[i]]);

	EXPECT_REFUSED(test, node_attr(test, 1, "smart/outputs"), "0", -EINVAL);
	attr_write(test, node_attr(test, 1, "smart/outputs"), "3");
	attr_write(test, node_attr(test, 1, "smart/play"), "now");
	EXPECT_STATE(board, 1, "playing", BIT(9));
	EXPECT_NODE(test, 1, "smart/busy_outputs", "3");
}

static void settings_in_the_mtp_count_only_with_their_load_code(struct kunit *test)
{
	struct board *board;

	board = LAMP(test, CHIPS(1), DT_FLAG(MODEL, "ledchain,mtp-blank"));
	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "12");
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "488");
	lamp_check_frame(board, 3);
	board_remove(board);

	board = LAMP(test, CHIPS(1), DT_FLAG(MODEL, "ledchain,mtp-codes-low-first"),
		     DT_U32(MODEL, "ledchain,mtp", 0, 0x0f, 0x09));
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "244");
	EXPECT_STATE(board, 1, "pwm_hz", 244);
}

static void expect_settings(struct board *board, long hz, long phase, long deglitch, long watchdog)
{
	unsigned int node;

	for (node = 1; node <= 2; node++) {
		EXPECT_STATE(board, node, "pwm_hz", hz);
		EXPECT_STATE(board, node, "phase_shift", phase);
		EXPECT_STATE(board, node, "deglitch_us", deglitch);
		EXPECT_STATE(board, node, "watchdog_us", watchdog);
	}
}

static void settings_reach_every_chip_and_last(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(CHAIN, "pwm-frequency-hz", 610),
				   DT_U32(CHAIN, "indie,phase-shift-clocks", 64),
				   DT_U32(CHAIN, "indie,short-deglitch-us", 64),
				   DT_U32(CHAIN, "indie,watchdog-timeout-ms", 524));

	expect_settings(board, 610, 64, 64, 524288);
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "250");
	attr_write(test, CHAIN_DIR "phase_shift_clocks", "341");
	attr_write(test, CHAIN_DIR "short_deglitch_us", "256");
	attr_write(test, CHAIN_DIR "watchdog_timeout_ms", "1000");
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "244");
	expect_settings(board, 244, 341, 256, 1048576);

	EXPECT_REFUSED(test, CHAIN_DIR "pwm_frequency_hz", "152", -ERANGE);
	EXPECT_REFUSED(test, CHAIN_DIR "phase_shift_clocks", "342", -ERANGE);
	EXPECT_REFUSED(test, CHAIN_DIR "short_deglitch_us", "long", -EINVAL);
	board_inject(board, "bus-error 1000");
	EXPECT_REFUSED(test, CHAIN_DIR "short_deglitch_us", "32", -EIO);
	board_inject(board, "heal");
	EXPECT_ATTR(test, CHAIN_DIR "short_deglitch_us", "256");

	attr_write(test, CHAIN_DIR "watchdog_timeout_ms", "524");
	board_inject(board, "power-cycle 2");
	KUNIT_EXPECT_TRUE(test, after_polls(board, board_state(board, 2, "enabled")));
	expect_settings(board, 244, 341, 256, 524288);

	chain_suspend(board);
	board_inject(board, "power-cycle 1");
	chain_resume(board);
	expect_settings(board, 244, 341, 256, 524288);
}

static struct kunit_case ind83080_frames_cases[] = {
	KUNIT_CASE(random_frame_is_31_bytes_a_chip_and_one_latch),
	KUNIT_CASE(lone_chip_is_latched_by_its_own_write),
	KUNIT_CASE(equal_chips_share_a_broadcast),
	KUNIT_CASE(one_pixel_is_a_short_write),
	KUNIT_CASE(any_sequence_of_edits_shows_right),
	KUNIT_CASE(blocks_in_parallel_are_one_set_of_pixels),
	KUNIT_CASE(settings_in_the_mtp_count_only_with_their_load_code),
	KUNIT_CASE(settings_reach_every_chip_and_last),
	{ }
};

LEDCHAIN_SUITE("ind83080-frames", ind83080_frames_cases);
