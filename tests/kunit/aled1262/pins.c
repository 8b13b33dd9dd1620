// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT: the pins GPWM, OTP1/2 and FLG, when the host or the board drives them. */
#include "common.h"

#define VDDA_ALARM		"/sys/class/hwmon/hwmon*/in0_min_alarm"
#define EXTERNAL_DIMMING	DT_FLAG(CHAIN, "st,external-dimming")

static void files_need_their_pins(struct kunit *test)
{
	PLAIN(test);
	KUNIT_EXPECT_FALSE(test, file_exists(test, CHAIN_DIR "standalone_pattern"));
	KUNIT_EXPECT_FALSE(test, file_exists(test, CHAIN_DIR "raise_fault"));
}

static void host_selects_the_standalone_pattern(struct kunit *test)
{
	static const char *const wrong[] = { "0", "3", "second", "\n" };
	struct board *board = WIRED(test);
	unsigned int i;

	attr_write(test, CHAIN_DIR "mode", "standalone");
	EXPECT_ATTR(test, CHAIN_DIR "standalone_pattern", "1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(0));
	attr_write(test, CHAIN_DIR "standalone_pattern", "2");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(1));
	attr_write(test, CHAIN_DIR "standalone_pattern", "1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(0));
	attr_write(test, CHAIN_DIR "standalone_pattern", "2\n");
	for (i = 0; i < ARRAY_SIZE(wrong); i++)
		KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "standalone_pattern", "%s",
						     wrong[i]), -EINVAL);
	EXPECT_ATTR(test, CHAIN_DIR "standalone_pattern", "2");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");

	attr_write(test, CHAIN_DIR "standalone_on_exit", "1");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(1));
}

/* Table 10: a raised FLG line turns the outputs off only with the recovery response. */
static void host_raises_the_fault_line(struct kunit *test)
{
	struct board *board = WIRED(test);

	chain_show_filled(board, FULL);
	EXPECT_ATTR(test, CHAIN_DIR "raise_fault", "0");
	attr_write(test, CHAIN_DIR "raise_fault", "1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "external");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	attr_write(test, CHAIN_DIR "fault_response", "recovery");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);

	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "raise_fault", "\n"), -EINVAL);
	chain_suspend(board);
	chain_resume(board);
	EXPECT_ATTR(test, CHAIN_DIR "raise_fault", "1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);

	attr_write(test, CHAIN_DIR "raise_fault", "0");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");

	/* Nobody could lower the line after unbind. The OTP's response is recovery too. */
	attr_write(test, CHAIN_DIR "raise_fault", "1");
	attr_write(test, CHAIN_DIR "standalone_on_exit", "1");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(0));
}

/* Without VDDD the chip shows its pattern (Table 9), unless GPWM is low. */
static void enable_pin_on_gpwm_keeps_a_lost_chip_dark(struct kunit *test)
{
	struct board *board = BOARD(test, "aled1262-gpwm");

	chain_show_filled(board, FULL);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	chain_suspend(board);
	board_inject(board, "vddd-dip 1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
	chain_resume(board);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");

	board_inject(board, "vddd-off 1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(0));
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
}

static void poll_between_two_pulses(struct board *board)
{
	struct kunit *test = board->test;

	chain_show_filled(board, FULL);
	aled_drive_line(board, LINE_GPWM, 0);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
	chain_poll_once(board);
	aled_drive_line(board, LINE_GPWM, 1);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	EXPECT_ATTR(test, VDDA_ALARM, "0");
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");

	/* The chip remembers what it found during the last pulse. */
	board_inject(board, "open 1 4");
	aled_drive_line(board, LINE_GPWM, 0);
	EXPECT_ATTR(test, ALED_NODE "faults", "open");
	board_remove(board);
}

static void global_dimming_is_no_undervoltage(struct kunit *test)
{
	struct board *board;

	poll_between_two_pulses(PLAIN(test, EXTERNAL_DIMMING));
	poll_between_two_pulses(PLAIN(test, EXTERNAL_DIMMING,
				      DT_FLAG(MODEL, "ledchain,gpwm-keeps-global-en")));

	/* Section 5 also allows dimming by pulses of VDDA. */
	board = PLAIN(test, EXTERNAL_DIMMING);
	board_inject(board, "undervoltage 1");
	EXPECT_ATTR(test, ALED_NODE "faults", "none");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, VDDA_ALARM), -ENODATA);
}

static struct kunit_case aled1262_pins_cases[] = {
	KUNIT_CASE(files_need_their_pins),
	KUNIT_CASE(host_selects_the_standalone_pattern),
	KUNIT_CASE(host_raises_the_fault_line),
	KUNIT_CASE(enable_pin_on_gpwm_keeps_a_lost_chip_dark),
	KUNIT_CASE(global_dimming_is_no_undervoltage),
	{ }
};

LEDCHAIN_SUITE("aled1262-pins", aled1262_pins_cases);
