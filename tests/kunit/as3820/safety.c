// SPDX-License-Identifier: GPL-2.0-only
/* What keeps an AS3820's LEDs and transistors safe. Each case runs on both kinds of model. */
#include "helpers.h"

#define HSYNC_CLOCK	DT_STRING(CHAIN, "ams,pwm-clock", "hsync")
#define OSCILLATOR	DT_STRING(CHAIN, "ams,pwm-clock", "internal")
#define HSYNC_RUNS	DT_U32(MODEL, "ledchain,hsync-hz", 135000)

/* Longer than the slowest flag in these cases takes to come back. */
#define RETEST_MS	1400

struct reading {
	const char *name;
	struct dt_edit edits[2];
};

static const struct reading readings[] = {
	{ "kind" },
	{ "harsh", { HARSH } },
};

KUNIT_ARRAY_PARAM_DESC(reading, readings, name);

static struct board *either_board(struct kunit *test, const struct dt_edit *edits)
{
	const struct reading *reading = test->param_value;

	return board_load_variant(test, "as3820", reading->edits, edits);
}

#define EITHER_BOARD(test, ...)	either_board(test, DT_EDITS(NO_LEDS, ##__VA_ARGS__))

/* Each read of a node's faults clears the flags, to see whether they come back. */
static void expect_faults_stay(struct board *board, const char *faults)
{
	struct kunit *test = board->test;
	const char *path = CHAIN_DIR "node2/faults";

	KUNIT_EXPECT_FALSE(test, within(RETEST_MS, strcmp(attr_read(test, path), faults)));
}

static void an_open_string_does_not_hold_the_supply_up(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test);

	chain_show_filled(board, FULL);
	board_inject(board, "open 1 3");
	EXPECT_STATE(board, 1, "fb1_counter", 128);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "open");
	KUNIT_ASSERT_TRUE(test, eventually(board_state(board, 1, "fb1_counter") == 128));

	board_inject(board, "heal");
	expect_polls_find(board, "none");
	EXPECT_LIT(board, 48);
}

static void an_open_stays_reported_while_it_cannot_be_tested(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test);

	chain_show_filled(board, FULL);
	board_inject(board, "open 2 3");
	chain_poll_once(board);

	/* 64 clocks are 128 us, and the chip needs more than 150. */
	chain_show_filled(board, 1024);
	expect_faults_stay(board, "open");
	chain_show_filled(board, 0);
	EXPECT_ATTR(test, CHAIN_DIR "node2/open_outputs", "3");

	/* At a tenth of the duty, the harsh chip takes a second to set the flag again. */
	chain_show_filled(board, FULL / 10);
	expect_faults_stay(board, "open");

	attr_write(test, BACKLIGHT("brightness"), "0");
	chain_show_filled(board, FULL);
	expect_faults_stay(board, "open");
	attr_write(test, CHAIN_DIR "rearm", "1");
	expect_polls_find(board, "none");
}

static void a_comparators_short_stays_reported_in_the_dark(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, DT_STRING(CHAIN, "ams,short-comparators", "fb1"));
	struct frame *frame = frame_filled(test, FULL);

	chain_show(board, frame);
	board_inject(board, "short 2 3");
	chain_poll_once(board);
	frame->value[16] = 0;
	chain_show(board, frame);
	expect_faults_stay(board, "short short-fb1");

	board_inject(board, "heal");
	chain_show_filled(board, FULL / 2);
	expect_polls_find(board, "none");
}

static void the_short_test_judges_only_lit_outputs(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test);
	struct frame *frame = frame_filled(test, FULL);

	board_inject(board, "short 1 7");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "1"), -ENODATA);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "short_test needs lit outputs"), 1);
	chain_show(board, frame);
	attr_write(test, CHAIN_DIR "short_test", "1");
	frame->value[7] = 0;
	chain_show(board, frame);
	attr_write(test, CHAIN_DIR "short_test", "1");
	EXPECT_ATTR(test, CHAIN_DIR "node1/shorted_outputs", "7");
}

static void a_short_test_that_fails_keeps_the_last_result(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, WITH_VSYNC, NO_LOSS_DETECTION, VSYNC_HZ(120),
					   DT_STRING(CHAIN, "ams,pwm-clock", "internal"));

	chain_show_filled(board, FULL);
	board_inject(board, "short 1 7");
	attr_write(test, CHAIN_DIR "short_test", "1");
	board_inject(board, "vsync-rate 1 0");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "1"), -ETIMEDOUT);
	EXPECT_ATTR(test, CHAIN_DIR "node1/shorted_outputs", "7");
}

static void a_duty_is_right_at_any_rate_of_vsync(struct kunit *test)
{
	static const unsigned int rates[] = { 60, 144, 240, 480 };
	struct board *board = EITHER_BOARD(test, WITH_VSYNC, VSYNC_HZ(60));
	unsigned int i;

	chain_show_filled(board, FULL / 4);
	KUNIT_ASSERT_TRUE(test, eventually(board_lit_outputs(board) == 48));
	for (i = 0; i < ARRAY_SIZE(rates); i++) {
		board_inject(board, "vsync-rate 1 %u", rates[i]);
		KUNIT_EXPECT_LE_MSG(test, abs(board_light(board, 3, 15) - FULL / 4), 16, "%u Hz",
				    rates[i]);
	}
}

/* The PLL's frame is one clock shorter than the period, and an inverted pulse is at its end. */
static void the_dimmest_inverted_pulse_outlasts_vsync(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, WITH_VSYNC, VSYNC_HZ(60),
					   DT_FLAG(CHAIN, "ams,pwm-inverted"));

	chain_show_filled(board, 1);
	board_inject(board, "vsync 1");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 16);
}

static void a_frequency_keeps_the_oscillator_with_a_warning(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, WITH_VSYNC, DT_DELETE(CHAIN, "ams,pwm-period"),
					   DT_U32(CHAIN, "pwm-frequency-hz", 2000));

	EXPECT_STATE(board, 1, "clock_hz", 500000);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "VSYNC cuts"), 1);
}

static void the_pll_can_go_with_immediate_updates(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, WITH_VSYNC, VSYNC_HZ(60),
					   DT_FLAG(CHAIN, "ams,immediate-updates"));

	EXPECT_STATE(board, 1, "vsync_update", 0);
	EXPECT_STATE(board, 1, "vsync_detect", 1);
	EXPECT_STATE(board, 1, "clock_hz", 60 * 4094);
	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 48);
}

static void a_lost_vsync_is_dark_and_reported(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, WITH_VSYNC, VSYNC_HZ(120));

	chain_show_filled(board, FULL / 2);
	KUNIT_ASSERT_TRUE(test, eventually(board_lit_outputs(board) == 48));
	board_inject(board, "vsync-rate 1 0");
	msleep(110);
	EXPECT_LIT(board, 0);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "no-vsync");
	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == 48));
}

static void expect_dark_without(struct board *board, const char *signal)
{
	chain_show_filled(board, FULL / 2);
	KUNIT_ASSERT_TRUE(board->test, eventually(board_lit_outputs(board) == 48));
	board_inject(board, "%s-rate 1 0", signal);
	chain_show_filled(board, 0);
	EXPECT_LIT(board, 0);
	chain_poll_once(board);
	EXPECT_ATTR(board->test, CHAIN_DIR "faults_seen", "none");

	board_inject(board, "heal");
	chain_show_filled(board, FULL / 2);
	KUNIT_EXPECT_TRUE(board->test, eventually(board_lit_outputs(board) == 48));
	board_inject(board, "%s-rate 1 0", signal);
	board_unbind(board);
	EXPECT_LIT(board, 0);
	board_remove(board);
}

static void a_dark_frame_needs_no_outside_signal(struct kunit *test)
{
	expect_dark_without(EITHER_BOARD(test, WITH_VSYNC, NO_LOSS_DETECTION, VSYNC_HZ(120)),
			    "vsync");
	expect_dark_without(EITHER_BOARD(test, HSYNC_CLOCK, HSYNC_RUNS), "hsync");
	expect_dark_without(EITHER_BOARD(test, HSYNC_CLOCK, HSYNC_RUNS, WITH_VSYNC, VSYNC_HZ(60)),
			    "hsync");
}

static void an_output_that_is_switched_off_is_no_short(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, AS3820E, DIRECT_PWM,
					   DT_U32(CHAIN, "ams,fb2-outputs", 14, 15));
	struct frame *frame = frame_filled(test, FULL);

	frame->value[3] = 0;
	chain_show(board, frame);
	EXPECT_LIT(board, 47);
	attr_write(test, BACKLIGHT("bl_power"), "4");
	attr_write(test, BACKLIGHT("bl_power"), "0");
	chain_suspend(board);
	EXPECT_STATE(board, 2, "xfault", 1);
	chain_resume(board);
	chain_poll_once(board);
	EXPECT_LIT(board, 47);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");

	/* The other comparator still works, and this one does again once all are on. */
	board_inject(board, "short 1 15");
	EXPECT_LIT(board, 45);
	board_inject(board, "short 1 0");
	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 32);
}

static void a_dip_of_the_supply_is_no_short(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, AS3820E, DIRECT_PWM);

	board_inject(board, "brownout 2");
	chain_poll_once(board);
	EXPECT_LIT(board, 48);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "undervoltage");
}

static void outputs_that_a_short_turned_off_can_come_back(struct kunit *test)
{
	struct board *board = EITHER_BOARD(test, DT_U32(NODE(2), "reg", 2),
		DT_STRING(NODE(2), "ams,short-comparators", "fb1"),
		DT_STRING(NODE(2), "ams,short-comparator-action", "turn-off"),
		DT_STRING(CHAIN, "ams,short-test-action", "turn-off"));

	chain_show_filled(board, FULL);
	board_inject(board, "short 2 3");
	board_inject(board, "short 3 5");
	attr_write(test, CHAIN_DIR "short_test", "1");
	board_inject(board, "heal");
	EXPECT_LIT(board, 31);
	attr_write(test, CHAIN_DIR "short_test", "1");
	EXPECT_LIT(board, 32);

	board_inject(board, "short 3 5");
	attr_write(test, CHAIN_DIR "short_test", "1");
	board_inject(board, "heal");
	attr_write(test, CHAIN_DIR "rearm", "1");
	EXPECT_LIT(board, 48);
	EXPECT_STATE(board, 2, "unlocked", 0);

	/* The protection is on again. */
	board_inject(board, "short 2 3");
	EXPECT_LIT(board, 32);
}

static void expect_lost_writes_resent(struct board *board)
{
	struct kunit *test = board->test;

	board_inject(board, "vsync-before-write 1");
	attr_write(test, BACKLIGHT("brightness"), "100");
	chain_poll_once(board);
	EXPECT_STATE(board, 3, "dac", 100);

	chain_show_filled(board, FULL);
	board_inject(board, "vsync-before-write 1");
	chain_show_filled(board, FULL / 5);
	chain_poll_once(board);
	board_inject(board, "vsync 1");
	KUNIT_EXPECT_EQ(test, board_light(board, 3, 15), FULL / 5);
	board_remove(board);
}

static void a_write_just_after_vsync_does_no_lasting_harm(struct kunit *test)
{
	expect_lost_writes_resent(EITHER_BOARD(test, WITH_VSYNC, NO_LOSS_DETECTION, OSCILLATOR));
	expect_lost_writes_resent(EITHER_BOARD(test, WITH_VSYNC, NO_LOSS_DETECTION, OSCILLATOR,
					       WRITE_ONLY, NO_MISO));
}

static void an_empty_write_changes_nothing(struct kunit *test)
{
	static const char *const names[] = {
		CHAIN_DIR "rearm", CHAIN_DIR "short_test", CHAIN_DIR "node1/fb1_mode",
		CHAIN_DIR "node1/fb1_microamp",
	};
	struct board *board = EITHER_BOARD(test);
	unsigned int i;

	board_take_wire(board);
	for (i = 0; i < ARRAY_SIZE(names); i++)
		KUNIT_EXPECT_EQ_MSG(test, attr_try_write(test, names[i], "\n"), -EINVAL, "%s",
				    names[i]);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 0);
}

#define ON_BOTH(name)	KUNIT_CASE_PARAM(name, reading_gen_params)

static struct kunit_case as3820_safety_cases[] = {
	ON_BOTH(an_open_string_does_not_hold_the_supply_up),
	ON_BOTH(an_open_stays_reported_while_it_cannot_be_tested),
	ON_BOTH(a_comparators_short_stays_reported_in_the_dark),
	ON_BOTH(the_short_test_judges_only_lit_outputs),
	ON_BOTH(a_short_test_that_fails_keeps_the_last_result),
	ON_BOTH(a_duty_is_right_at_any_rate_of_vsync),
	ON_BOTH(the_dimmest_inverted_pulse_outlasts_vsync),
	ON_BOTH(a_frequency_keeps_the_oscillator_with_a_warning),
	ON_BOTH(the_pll_can_go_with_immediate_updates),
	ON_BOTH(a_lost_vsync_is_dark_and_reported),
	ON_BOTH(a_dark_frame_needs_no_outside_signal),
	ON_BOTH(an_output_that_is_switched_off_is_no_short),
	ON_BOTH(a_dip_of_the_supply_is_no_short),
	ON_BOTH(outputs_that_a_short_turned_off_can_come_back),
	ON_BOTH(a_write_just_after_vsync_does_no_lasting_harm),
	ON_BOTH(an_empty_write_changes_nothing),
	{ }
};

LEDCHAIN_SUITE("as3820-safety", as3820_safety_cases);
