// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820's diagnostics. Cases with latched flags run twice: a 1 clears, and a 0 clears. */
#include <dt-bindings/interrupt-controller/irq.h>
#include <linux/spi/spi.h>

#include "helpers.h"

#define COMPARATORS	DT_STRING(CHAIN, "ams,short-comparators", "both")
#define HALF_ON_FB2	DT_U32(CHAIN, "ams,fb2-outputs", 8, 9, 10, 11, 12, 13, 14, 15)

struct polarity {
	const char *name;
	struct dt_edit edits[2];
};

static const struct polarity polarities[] = {
	{ "a 1 clears" },
	{ "a 0 clears", { DT_FLAG(MODEL, "ledchain,flags-clear-on-zero") } },
};

KUNIT_ARRAY_PARAM_DESC(polarity, polarities, name);

static struct board *lit_board(struct kunit *test, const struct dt_edit *edits)
{
	const struct polarity *polarity = test->param_value ? test->param_value : polarities;
	struct board *board = board_load_variant(test, "as3820", polarity->edits, edits);

	chain_show_filled(board, FULL);
	board_inject(board, "vsync 1");
	return board;
}

#define LIT_BOARD(test, ...)	lit_board(test, DT_EDITS(__VA_ARGS__))

static void open_outputs_come_and_go(struct kunit *test)
{
	struct board *board = LIT_BOARD(test);

	board_inject(board, "open 2 0");
	board_inject(board, "open 2 13");
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "open");
	EXPECT_ATTR(test, CHAIN_DIR "node2/open_outputs", "0,13");
	EXPECT_ATTR(test, CHAIN_DIR "node1/open_outputs", "");

	board_inject(board, "heal");
	expect_polls_find(board, "none");
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults_seen", "open");
	EXPECT_STATE(board, 2, "xfault", 1);
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
}

static void feedback_stays_off_after_an_open_until_rearmed(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, DT_STRING(CHAIN, "ams,open-action", "turn-off"));

	board_inject(board, "open 1 3");
	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_STATE(board, 1, "fb_turned_off", BIT(3));
	EXPECT_ATTR(test, CHAIN_DIR "node1/open_outputs", "3");

	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "rearm", "0"), -EINVAL);
	attr_write(test, CHAIN_DIR "rearm", "1");
	EXPECT_STATE(board, 1, "fb_turned_off", 0);
	expect_polls_find(board, "none");
}

static void retries_end_faults_unasked(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, COMPARATORS, HALF_ON_FB2,
					DT_STRING(CHAIN, "ams,open-action", "retry"),
					DT_STRING(CHAIN, "ams,short-comparator-action", "retry"));

	EXPECT_STATE(board, 1, "fault_ctrl", 0xbf);
	EXPECT_STATE(board, 1, "comp_ctrl", 0x3a);
	board_inject(board, "open 1 3");
	board_inject(board, "short 2 3");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "open short short-fb1");
	board_inject(board, "heal");
	expect_polls_find(board, "none");
	EXPECT_LIT(board, 48);
}

static void each_comparator_reports_its_group(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, COMPARATORS, HALF_ON_FB2,
					DT_U32(CHAIN, "ams,short-comparator-microvolt", 6000000));

	board_inject(board, "short 1 2 6500");
	board_inject(board, "short 2 2 5500");
	board_inject(board, "short 3 12 6500");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "node1/faults", "short short-fb1");
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "node3/faults", "short short-fb2");
	board_inject(board, "heal");
	expect_polls_find(board, "none");
}

static void polling_leaves_a_shorted_group_off(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, COMPARATORS, HALF_ON_FB2,
		DT_STRING(CHAIN, "ams,short-comparator-action", "turn-off"));

	board_inject(board, "short 3 12");
	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "short short-fb2");
	EXPECT_LIT(board, 40);
	attr_write(test, CHAIN_DIR "rearm", "1");
	EXPECT_LIT(board, 48);
	expect_polls_find(board, "none");
}

static void the_short_test_names_the_outputs(struct kunit *test)
{
	struct board *board = LIT_BOARD(test);

	board_inject(board, "short 1 7");
	board_inject(board, "short 3 8");
	board_inject(board, "short 3 9");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "2"), -EINVAL);

	attr_write(test, CHAIN_DIR "short_test", "1");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "short");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "node1/shorted_outputs", "7");
	EXPECT_ATTR(test, CHAIN_DIR "node2/shorted_outputs", "");
	EXPECT_ATTR(test, CHAIN_DIR "node3/shorted_outputs", "8-9");
	EXPECT_STATE(board, 3, "self_tests", 1);
	EXPECT_STATE(board, 3, "xfault", 1);
	EXPECT_STATE(board, 3, "unlocked", 0);

	board_inject(board, "heal");
	attr_write(test, CHAIN_DIR "short_test", "1");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

static void the_short_test_can_turn_outputs_off(struct kunit *test)
{
	struct board *board = LIT_BOARD(test,
					DT_STRING(CHAIN, "ams,short-test-action", "turn-off"));

	board_inject(board, "short 2 5");
	attr_write(test, CHAIN_DIR "short_test", "1");
	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_STATE(board, 2, "turned_off", BIT(5));
	attr_write(test, CHAIN_DIR "short_test", "1");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_LIT(board, 48);
}

static void the_short_test_needs_the_vsync_that_it_waits_for(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, WITH_VSYNC, NO_LOSS_DETECTION);

	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "1"), -ETIMEDOUT);
	EXPECT_STATE(board, 1, "fault_ctrl", 0x8f);
	board_inject(board, "vsync-rate 1 120");
	board_inject(board, "short 2 5");
	attr_write(test, CHAIN_DIR "short_test", "1");
	EXPECT_ATTR(test, CHAIN_DIR "node2/shorted_outputs", "5");
}

static void a_short_test_that_runs_on_reports_late(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, WITH_VSYNC, NO_LOSS_DETECTION,
					OPTION("self-test-runs-on"));

	board_inject(board, "short 2 5");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "1"), -ETIMEDOUT);
	EXPECT_STATE(board, 1, "fault_ctrl", 0xcf);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	board_inject(board, "vsync-rate 1 120");
	expect_polls_find(board, "short");
}

static void a_short_test_on_a_reset_chip_has_no_result(struct kunit *test)
{
	struct board *board = LIT_BOARD(test);

	board_inject(board, "short 3 5");
	board_inject(board, "power-cycle 3");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "short_test", "1"), -EAGAIN);
}

static void overtemperature_turns_off_unless_told_not_to(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, DT_U32(NODE(3), "reg", 3),
					DT_FLAG(NODE(3), "ams,no-overtemp-turn-off"));

	board_inject(board, "overtemp 1");
	board_inject(board, "overtemp 3");
	EXPECT_ATTR(test, CHAIN_DIR "node1/faults", "overtemp");
	EXPECT_ATTR(test, CHAIN_DIR "node3/faults", "overtemp");
	EXPECT_LIT(board, 32);
	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_LIT(board, 48);
}

static void outputs_come_back_after_undervoltage(struct kunit *test)
{
	struct board *board = LIT_BOARD(test);

	board_inject(board, "undervoltage 2");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "undervoltage");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
	board_inject(board, "heal");
	EXPECT_LIT(board, 32);
	chain_poll_once(board);
	EXPECT_LIT(board, 48);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");

	/* The supply dips and recovers between two polls. */
	board_inject(board, "brownout 3");
	chain_poll_once(board);
	EXPECT_LIT(board, 48);
	EXPECT_ATTR(test, CHAIN_DIR "node3/faults", "undervoltage");
	EXPECT_STATE(board, 1, "dropouts", 0);
}

static void resets_are_reported_for_one_poll(struct kunit *test)
{
	struct board *board = LIT_BOARD(test);

	board_inject(board, "power-cycle 1");
	board_inject(board, "power-cycle 3");
	chain_poll_once(board);
	EXPECT_LIT(board, 48);
	EXPECT_ATTR(test, CHAIN_DIR "node1/faults", "reset");
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "node3/faults", "reset");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "1");
	EXPECT_STATE(board, 2, "dropouts", 0);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

static void write_behind_the_driver(struct board *board, u8 reg, u8 value)
{
	const u8 command[] = { 0x41, reg, value };
	struct spi_device *spi = to_spi_device(board_device(board));

	KUNIT_ASSERT_EQ(board->test, spi_write_then_read(spi, command, 3, NULL, 0), 0);
}

static void stray_writes_are_undone(struct kunit *test)
{
	static const struct {
		u8 reg, value;
		const char *state;
		long expected;
	} strays[] = {
		{ 0x02, 0x7f, "enabled", 0xffff },
		{ 0x07, 0x04, "dac_ref_mv", 500 },
		{ 0x0c, 0xff, "dac", 512 },
		{ 0x35, 0x00, "delay15", 15 * 4095 / 16 },
		{ 0x65, 0x00, "comp_mv", 12000 },
	};
	struct board *board = LIT_BOARD(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(strays); i++) {
		write_behind_the_driver(board, 0x36, 0xca);
		write_behind_the_driver(board, strays[i].reg, strays[i].value);
		write_behind_the_driver(board, 0x36, 0xac);
		chain_poll_once(board);
		EXPECT_STATE(board, 1, strays[i].state, strays[i].expected);
		EXPECT_ATTR(test, CHAIN_DIR "faults", "comm");
	}
	write_behind_the_driver(board, 0x36, 0xca);
	chain_poll_once(board);
	EXPECT_STATE(board, 1, "unlocked", 0);
	write_behind_the_driver(board, 0x56, 0);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 15), FULL);
}

static void vsync_can_be_missing_or_too_fast(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, WITH_VSYNC,
					DT_FLAG(CHAIN, "ams,vsync-loss-detection"),
					DT_STRING(CHAIN, "ams,pwm-clock", "pll"),
					DT_U32(MODEL, "ledchain,vsync-hz", 60));

	EXPECT_LIT(board, 48);
	board_inject(board, "vsync-rate 1 0");
	expect_polls_find(board, "no-vsync");
	EXPECT_LIT(board, 0);

	/* The PLL ends at 8 MHz, which is 1954 Hz times 4094. */
	board_inject(board, "vsync-rate 1 2000");
	expect_polls_find(board, "fast-vsync");
	board_inject(board, "heal");
	expect_polls_find(board, "none");
	EXPECT_LIT(board, 48);
}

static void xfault_is_heard_without_polling(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, DT_U32(CHAIN, "interrupts", 0, IRQ_TYPE_LEVEL_LOW));

	board_inject(board, "open 3 1");
	KUNIT_EXPECT_TRUE(test, eventually(has_word(attr_read(test, CHAIN_DIR "faults"), "open")));
	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, eventually(board_state(board, 3, "xfault")));
}

static void only_another_part_is_warned_of(struct kunit *test)
{
	struct board *board = LIT_BOARD(test, DT_U32(MODEL, "ledchain,id", 0x20a3));

	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "node2/revision", "3");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "has ID"), 0);
	board_remove(board);

	board = LIT_BOARD(test, DT_U32(MODEL, "ledchain,id", 0x21a0));
	chain_poll_once(board);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "node 2 has ID 0x21a0"), 1);
	EXPECT_LIT(board, 48);
}

static struct kunit_case as3820_faults_cases[] = {
	KUNIT_CASE_PARAM(open_outputs_come_and_go, polarity_gen_params),
	KUNIT_CASE_PARAM(feedback_stays_off_after_an_open_until_rearmed, polarity_gen_params),
	KUNIT_CASE_PARAM(retries_end_faults_unasked, polarity_gen_params),
	KUNIT_CASE_PARAM(each_comparator_reports_its_group, polarity_gen_params),
	KUNIT_CASE_PARAM(polling_leaves_a_shorted_group_off, polarity_gen_params),
	KUNIT_CASE_PARAM(the_short_test_names_the_outputs, polarity_gen_params),
	KUNIT_CASE_PARAM(the_short_test_can_turn_outputs_off, polarity_gen_params),
	KUNIT_CASE(the_short_test_needs_the_vsync_that_it_waits_for),
	KUNIT_CASE(a_short_test_that_runs_on_reports_late),
	KUNIT_CASE(a_short_test_on_a_reset_chip_has_no_result),
	KUNIT_CASE(overtemperature_turns_off_unless_told_not_to),
	KUNIT_CASE(outputs_come_back_after_undervoltage),
	KUNIT_CASE(resets_are_reported_for_one_poll),
	KUNIT_CASE(stray_writes_are_undone),
	KUNIT_CASE_PARAM(vsync_can_be_missing_or_too_fast, polarity_gen_params),
	KUNIT_CASE(xfault_is_heard_without_polling),
	KUNIT_CASE(only_another_part_is_warned_of),
	{ }
};

LEDCHAIN_SUITE("as3820-faults", as3820_faults_cases);
