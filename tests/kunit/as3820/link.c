// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820's chain: its length, its frames on the wire, and a link that fails. */
#include "helpers.h"

/*
 * With a period of 4095 a PWM step is 16 values wide, so the light is within 8 of
 * the value. The exception is a small value above 0, which gets the first step.
 */
static void expect_light(struct board *board, const struct frame *frame, unsigned int chips)
{
	u16 light[SIM_MAX_OUTPUTS];
	unsigned int i;
	int expected;

	for (i = 0; i < chips * OUTPUTS; i++) {
		if (i % OUTPUTS == 0)
			sim_bus_light(board->bus, i / OUTPUTS + 1, light);
		expected = frame->value[i] ? max_t(int, frame->value[i], 16) : 0;
		KUNIT_ASSERT_LE_MSG(board->test, abs(light[i % OUTPUTS] - expected), 8,
				    "value %u", i);
	}
}

/* Expects the transfers since the wire was last taken, in hex, with " | " between them. */
static void expect_wire(struct board *board, const char *expected)
{
	struct wire *wire = board_take_wire(board);
	const char *seen = "";
	size_t i;

	for (i = 0; i < wire->count; i++)
		seen = test_sprintf(board->test, "%s%s%*ph", seen, i ? " | " : "",
				    (int)wire->record[i]->len, wire->record[i]->data);
	KUNIT_EXPECT_STREQ(board->test, seen, expected);
}

static void expect_one_transfer(struct board *board, unsigned int chips, size_t size)
{
	struct frame *frame = frame_random(board->test, chips);
	struct wire *wire;

	board_take_wire(board);
	chain_show(board, frame);
	wire = board_take_wire(board);
	KUNIT_EXPECT_EQ(board->test, wire->count, 1);
	KUNIT_EXPECT_LE(board->test, wire->bytes, size);
	expect_light(board, frame, chips);
}

static void measured_chains_take_a_frame_in_one_transfer(struct kunit *test)
{
	static const unsigned int lengths[] = { 1, 2, 61, 62 };
	struct board *board;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		board = THREE_CHIPS(test, NO_LEDS, DT_DELETE(CHAIN, "chain-length"),
				    DT_U32(MODEL, "chain-length", lengths[i]));
		KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), lengths[i]);
		expect_one_transfer(board, lengths[i], 33 * lengths[i] + 3);
		board_remove(board);
	}
}

static void write_only_chains_need_no_echo(struct kunit *test)
{
	struct board *board = BOARD(test, "as3820-62", NO_LEDS, WRITE_ONLY, NO_MISO);

	expect_one_transfer(board, 62, 33 * 62 + 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unknown");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "node1/revision"), -ENODATA);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "node1/fb1_microamp"), -ENODATA);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "1"), -ENODATA);
}

static void only_the_change_is_sent(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, WRITE_ONLY, NO_MISO);
	struct frame *frame = frame_filled(test, 0);

	board_take_wire(board);
	frame->value[1] = FULL;
	chain_show(board, frame);
	expect_wire(board, "01 02 39 ff 0f");

	frame->value[47] = 16;
	chain_show(board, frame);
	expect_wire(board, "43 55 01 00 00");

	/* 17 rounds to the same PWM step as 16, so nothing is sent. */
	frame->value[47] = 17;
	chain_show(board, frame);
	expect_wire(board, "");

	frame->value[0] = 32;
	frame->value[16] = 32;
	frame->value[32] = 32;
	chain_show(board, frame);
	expect_wire(board, "c0 37 02 00 00");

	frame->value[0] = 48;
	frame->value[16] = 64;
	chain_show(board, frame);
	expect_wire(board, "ff 37 03 04 02 00 00");

	frame->value[0] = 0;
	frame->value[47] = 0;
	chain_show(board, frame);
	expect_wire(board, "41 37 00 | 43 55 00 00 00");
	expect_light(board, frame, 3);
}

static void sparse_changes_add_up_to_the_frame(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, NO_LEDS, DT_U32(CHAIN, "chain-length", 12));
	struct frame *frame = frame_filled(test, 0);
	unsigned int round, i;
	const u16 *random;

	for (round = 1; round <= 20; round++) {
		random = frame_random(test, round)->value;
		for (i = 0; i < round; i++, random += 2)
			frame->value[random[0] % frame->count] = random[1];
		chain_show(board, frame);
		expect_light(board, frame, 12);
	}
}

static void a_frame_waits_for_vsync_in_one_transfer(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, WITH_VSYNC, NO_LOSS_DETECTION);
	struct frame *frame = frame_filled(test, 0);

	/* Without loss detection, the first lit frame also switches the outputs on. */
	chain_show_filled(board, FULL);
	frame->value[0] = FULL;
	frame->value[47] = FULL;
	board_take_wire(board);
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 1);
	EXPECT_LIT(board, 0);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	board_inject(board, "vsync 1");
	expect_light(board, frame, 3);

	/* Unbind goes dark without a VSYNC. The next bind must not show the old frame. */
	board_unbind(board);
	EXPECT_LIT(board, 0);
	board_bind(board);
	EXPECT_LIT(board, 0);
	EXPECT_STATE(board, 1, "flashes", 1);
}

static void the_clock_stays_within_10_mhz(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_U32(CHAIN, "spi-max-frequency", 50000000),
					  DT_FLAG(CHAIN, "spi-cpha"));

	KUNIT_EXPECT_EQ(test, board_take_wire(board)->record[0]->rate_hz, 10000000);
	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 48);
}

static void wrong_lengths_are_refused(struct kunit *test)
{
	expect_probe_refused(test, "as3820", DT_EDITS(DT_U32(MODEL, "chain-length", 5)),
			     "chain-length must be 5");
	expect_probe_refused(test, "as3820", DT_EDITS(DT_U32(MODEL, "chain-length", 3),
						      DT_U32(CHAIN, "chain-length", 63)),
			     "chain-length must be 1 to 62");
	expect_probe_refused(test, "as3820", DT_EDITS(DT_U32(MODEL, "chain-length", 3), WRITE_ONLY,
						      DT_DELETE(CHAIN, "chain-length")),
			     "a write-only link needs it");
	expect_probe_refused(test, "as3820",
			     DT_EDITS(DT_U32(BUS, "ledchain,max-transfer-size", 101)),
			     "need transfers of 102 bytes");
}

static void a_short_chain_works_as_far_as_it_goes(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_U32(MODEL, "chain-length", 2));
	struct frame *frame = frame_random(test, 1);

	KUNIT_EXPECT_EQ(test, board_log_count(board, "2 of 3 chips answer"), 1);
	chain_show(board, frame);
	expect_light(board, frame, 2);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "node3/faults", "unreachable");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
}

static void expect_cut_survived(struct board *board)
{
	struct kunit *test = board->test;
	struct frame *frame = frame_random(test, 2);

	board_inject(board, "cut 3");
	chain_show(board, frame);
	expect_light(board, frame, 2);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "node1/faults", "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "node3/revision"), -ENODATA);

	/* The chips ahead of the cut cannot be read, but each poll still sets them up. */
	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	expect_light(board, frame, 2);

	board_inject(board, "heal");
	chain_poll_once(board);
	expect_light(board, frame, 3);
	expect_polls_find(board, "none");
	board_remove(board);
}

static void a_cut_is_survived_at_either_level_of_miso(struct kunit *test)
{
	expect_cut_survived(THREE_CHIPS(test));
	expect_cut_survived(THREE_CHIPS(test, DT_FLAG(MODEL, "ledchain,miso-rests-low")));
}

static void noise_on_an_unwired_miso_does_not_keep_the_light_off(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, NO_MISO, OPTION("miso-floats"));
	struct frame *frame = frame_random(test, 4);

	chain_show(board, frame);
	expect_light(board, frame, 3);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
}

static void expect_late_start_survived(struct board *board)
{
	board_unbind(board);
	board_inject(board, "cut 1");
	board_bind(board);
	chain_show_filled(board, FULL);
	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_LIT(board, 48);
	board_remove(board);
}

static void chips_that_start_late_are_set_up_by_a_poll(struct kunit *test)
{
	expect_late_start_survived(THREE_CHIPS(test));
	expect_late_start_survived(THREE_CHIPS(test, HARSH));
	expect_late_start_survived(THREE_CHIPS(test, WRITE_ONLY, NO_MISO));
}

static void registers_that_a_lock_hides_are_read_unlocked(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, OPTION("locks-hide-registers"));

	chain_show_filled(board, FULL);
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb1_microamp", "128");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
	EXPECT_STATE(board, 2, "unlocked", 0);
}

static void expect_last_pixel_lit(struct board *board, unsigned int lit)
{
	struct frame *frame = frame_filled(board->test, 0);

	frame->value[47] = FULL;
	chain_show(board, frame);
	EXPECT_LIT(board, lit);
	board_remove(board);
}

static void read_back_chooses_the_amount_of_filler(struct kunit *test)
{
	expect_last_pixel_lit(THREE_CHIPS(test, OPTION("exact-filler")), 0);
	expect_last_pixel_lit(THREE_CHIPS(test, OPTION("exact-filler"), WRITE_ONLY), 1);
	expect_last_pixel_lit(THREE_CHIPS(test, OPTION("block-needs-more-filler")), 1);
	expect_last_pixel_lit(THREE_CHIPS(test, OPTION("block-needs-more-filler"), WRITE_ONLY), 0);
}

static void direct_pwm_serves_a_chip_that_cannot_leave_it(struct kunit *test)
{
	expect_last_pixel_lit(THREE_CHIPS(test, OPTION("direct-pwm-sticks"), AS3820E), 48);
	expect_last_pixel_lit(THREE_CHIPS(test, OPTION("direct-pwm-sticks"), AS3820E, DIRECT_PWM),
			      1);
}

static void a_chain_of_unknown_length_is_waited_for(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_DELETE(CHAIN, "chain-length"),
					  DT_U32(MODEL, "chain-length", 3));

	board_unbind(board);
	board_inject(board, "cut 1");
	KUNIT_EXPECT_EQ(test, device_attach(board_device(board)), 0);
	board_inject(board, "heal");
	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, BACKLIGHT("brightness"))));
	EXPECT_ATTR(test, CHAIN_DIR "num_nodes", "3");
}

static void chips_that_appear_beyond_the_length_are_not_lit(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_U32(MODEL, "chain-length", 4));

	board_inject(board, "cut 1");
	board_bind(board);
	chain_show_filled(board, FULL);
	board_inject(board, "heal");
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	EXPECT_STATE(board, 4, "flashes", 0);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "4 chips answer, but chain-length is 3"), 1);
}

static void a_garbled_echo_fails_the_frame(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test);
	struct frame *frame = frame_random(test, 3);

	board_inject(board, "noise 20000 1");
	KUNIT_EXPECT_EQ(test, chain_try_show(board, frame), -EBADMSG);
	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "comm");
	expect_light(board, frame, 3);
	expect_polls_find(board, "none");
}

static void expect_noise_survived(struct board *board)
{
	struct kunit *test = board->test;
	unsigned int seed, node;
	struct frame *frame;

	for (seed = 1; seed <= 6; seed++) {
		frame = frame_random(test, seed);
		board_inject(board, "noise %u %u", 3000 * seed, seed);
		chain_try_show(board, frame);
		attr_try_write(test, BACKLIGHT("brightness"), "%u", 100 * seed);
		chain_poll_once(board);
		board_inject(board, "heal");
		chain_poll_once(board);
		chain_poll_once(board);

		expect_light(board, frame, 3);
		for (node = 1; node <= 3; node++) {
			EXPECT_STATE(board, node, "dac", 100 * seed);
			EXPECT_STATE(board, node, "unlocked", 0);
		}
	}
}

static void polling_undoes_noise(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test);

	expect_noise_survived(board);
	KUNIT_EXPECT_TRUE(test, has_word(attr_read(test, CHAIN_DIR "faults_seen"), "comm"));
	KUNIT_EXPECT_FALSE(test, has_word(attr_read(test, CHAIN_DIR "faults_seen"), "open"));
	expect_polls_find(board, "none");
}

static void polling_undoes_noise_without_miso(struct kunit *test)
{
	expect_noise_survived(THREE_CHIPS(test, WRITE_ONLY, NO_MISO));
}

static void the_groups_are_locked_after_a_failed_change(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test);
	struct wire *wire;

	board_take_wire(board);
	board_inject(board, "bus-error 1");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, BACKLIGHT("brightness"), "77"), -EIO);
	wire = board_take_wire(board);
	KUNIT_ASSERT_GE(test, wire->count, 1);
	KUNIT_EXPECT_MEMEQ(test, wire->record[0]->data, "\xc0\x36\xac", 3);
	KUNIT_EXPECT_TRUE(test, eventually(board_state(board, 3, "dac") == 77));
}

static void chains_on_two_chip_selects_are_apart(struct kunit *test)
{
	struct board *board = BOARD(test, "as3820-two");
	unsigned int first = attr_read_long(test, CHAIN_DIR "num_pixels");

	KUNIT_EXPECT_EQ(test, attr_read_long(test, "/sys/class/ledchain/ledchain1/num_pixels"),
			80 - first);
	chain_show_filled(board, FULL);
	EXPECT_LIT(board, first);
	attr_write(test, "/sys/class/leds/ledchain1:white:indicator-31/brightness", "255");
	attr_write(test, BACKLIGHT("brightness"), "0");
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == 1));
}

static struct kunit_case as3820_link_cases[] = {
	KUNIT_CASE(measured_chains_take_a_frame_in_one_transfer),
	KUNIT_CASE(write_only_chains_need_no_echo),
	KUNIT_CASE(only_the_change_is_sent),
	KUNIT_CASE(sparse_changes_add_up_to_the_frame),
	KUNIT_CASE(a_frame_waits_for_vsync_in_one_transfer),
	KUNIT_CASE(the_clock_stays_within_10_mhz),
	KUNIT_CASE(wrong_lengths_are_refused),
	KUNIT_CASE(a_short_chain_works_as_far_as_it_goes),
	KUNIT_CASE(a_cut_is_survived_at_either_level_of_miso),
	KUNIT_CASE(noise_on_an_unwired_miso_does_not_keep_the_light_off),
	KUNIT_CASE(chips_that_start_late_are_set_up_by_a_poll),
	KUNIT_CASE(registers_that_a_lock_hides_are_read_unlocked),
	KUNIT_CASE(read_back_chooses_the_amount_of_filler),
	KUNIT_CASE(direct_pwm_serves_a_chip_that_cannot_leave_it),
	KUNIT_CASE(a_chain_of_unknown_length_is_waited_for),
	KUNIT_CASE(chips_that_appear_beyond_the_length_are_not_lit),
	KUNIT_CASE(a_garbled_echo_fails_the_frame),
	KUNIT_CASE(polling_undoes_noise),
	KUNIT_CASE(polling_undoes_noise_without_miso),
	KUNIT_CASE(the_groups_are_locked_after_a_failed_change),
	KUNIT_CASE(chains_on_two_chip_selects_are_apart),
	{ }
};

LEDCHAIN_SUITE("as3820-link", as3820_link_cases);
