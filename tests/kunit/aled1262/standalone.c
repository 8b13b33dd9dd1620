// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT: standalone mode, by accident and on purpose. */
#include "common.h"

#define PATTERN		(BIT(0) | BIT(11))

static const u16 one_lit[OUTPUTS] = { [5] = STEP_114 };

static void supply_drop_is_reported_and_undone(struct kunit *test)
{
	static const char *const drops[] = { "vddd-dip 1", "power-cycle 1" };
	struct board *board = PLAIN(test, TWO_LIT);
	unsigned int i;
	long flashes;

	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "110");
	attr_write(test, CHAIN_DIR "fault_pin", "driven");
	chain_show(board, aled_frame(test, one_lit));
	for (i = 0; i < ARRAY_SIZE(drops); i++) {
		board_inject(board, "%s", drops[i]);
		KUNIT_EXPECT_EQ(test, aled_lit(board), PATTERN);
		flashes = board_state(board, 1, "flashes");

		chain_poll_once(board);
		EXPECT_ATTR(test, CHAIN_DIR "faults", "reset");
		KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(5));
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes"), flashes + 1);
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), 110);
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "flg_driven"), 1);
		chain_poll_once(board);
		EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	}
	EXPECT_ATTR(test, STATISTIC("recoveries"), "2");
}

static void user_hands_over_and_takes_back(struct kunit *test)
{
	struct board *board = PLAIN(test, TWO_LIT);
	long flashes;

	chain_show_filled(board, FULL);
	attr_write(test, CHAIN_DIR "mode", "standalone\n");
	EXPECT_ATTR(test, CHAIN_DIR "mode", "standalone");
	chain_show(board, aled_frame(test, one_lit));
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), PATTERN);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	EXPECT_ATTR(test, ALED_NODE "unmonitored_outputs", "1-10");

	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "reset");
	KUNIT_EXPECT_EQ(test, aled_lit(board), PATTERN);

	flashes = board_state(board, 1, "flashes");
	attr_write(test, CHAIN_DIR "mode", "bus-driven");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(5));
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes"), flashes + 1);
}

/* Returns how many outputs light when the chip, which last had all on, gets a frame with one. */
static long flashes_on_taking_back(struct board *board)
{
	struct kunit *test = board->test;
	long flashes;

	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "110");
	chain_show_filled(board, FULL);
	KUNIT_ASSERT_TRUE(test, eventually(aled_lit(board) == 0xfff));
	attr_write(test, CHAIN_DIR "mode", "standalone");
	chain_show(board, aled_frame(test, one_lit));

	flashes = board_state(board, 1, "flashes");
	attr_write(test, CHAIN_DIR "mode", "bus-driven");
	KUNIT_EXPECT_TRUE(test, eventually(aled_lit(board) == BIT(5)));
	flashes = board_state(board, 1, "flashes") - flashes;
	board_remove(board);
	return flashes;
}

static void old_steps_flash_only_if_the_counter_needs_an_output(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_FLAG(MODEL, "ledchain,steps-wait"));

	KUNIT_EXPECT_EQ(test, flashes_on_taking_back(board), 1);
	board = PLAIN(test, DT_FLAG(MODEL, "ledchain,steps-need-output"));
	KUNIT_EXPECT_EQ(test, flashes_on_taking_back(board), OUTPUTS);
}

static void chip_that_hides_its_mode_looks_reset_but_shows_frames(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_FLAG(MODEL, "ledchain,mode-reads-zero"));
	long recoveries;

	chain_show(board, aled_frame(test, one_lit));
	recoveries = attr_read_long(test, STATISTIC("recoveries"));
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "reset");
	KUNIT_EXPECT_EQ(test, attr_read_long(test, STATISTIC("recoveries")), recoveries + 2);
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(5));
}

static void settings_change_without_flicker(struct kunit *test)
{
	struct board *board = HAMMING(test);

	chain_show_filled(board, STEP_114);
	attr_write(test, CHAIN_DIR "fault_response", "recovery");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "outage"), 0);
	attr_write(test, CHAIN_DIR "fault_response", "outage");
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "110");
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "220");
	attr_write(test, CHAIN_DIR "mode", "bus-driven");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "outage"), 1);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), 220);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dropouts"), 0);
}

static void bad_settings_change_nothing(struct kunit *test)
{
	static const char *const files[] = {
		"mode", "fault_response", "fault_pin", "pwm_frequency_hz", "standalone_on_exit",
	};
	struct board *board = PLAIN(test, DT_FLAG(CHAIN, "retain-state-shutdown"));
	unsigned int i;

	board_take_wire(board);
	for (i = 0; i < ARRAY_SIZE(files); i++) {
		const char *path = test_sprintf(test, CHAIN_DIR "%s", files[i]);
		const char *before = attr_read(test, path);

		KUNIT_EXPECT_EQ(test, attr_try_write(test, path, "200"), -EINVAL);
		KUNIT_EXPECT_EQ(test, attr_try_write(test, path, "bus"), -EINVAL);
		KUNIT_EXPECT_EQ(test, attr_try_write(test, path, "\n"), -EINVAL);
		EXPECT_ATTR(test, path, before);
	}
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "standalone_on_exit", "1"), -EINVAL);
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board), "");
}

static void unbind_is_dark_or_standalone(struct kunit *test)
{
	struct board *board = PLAIN(test, TWO_LIT);

	attr_write(test, CHAIN_DIR "mode", "standalone");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);

	board_bind(board);
	chain_show(board, aled_frame(test, one_lit));
	attr_write(test, CHAIN_DIR "standalone_on_exit", "1");
	board_inject(board, "bus-error 1");
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), PATTERN);
}

static void shutdown_hands_over_at_the_burnt_address(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_FLAG(CHAIN, "st,standalone-on-exit"));

	EXPECT_ATTR(test, CHAIN_DIR "standalone_on_exit", "1");
	attr_write(test, ALED_NODE "otp_emulate", "f7 fe ff 89");
	chain_shutdown(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), PATTERN);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "address"), 0x21);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "hamming"), 0);
}

static void retained_chip_returns_to_its_burnt_address(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_FLAG(CHAIN, "retain-state-shutdown"));

	chain_show(board, aled_frame(test, one_lit));
	attr_write(test, ALED_NODE "otp_emulate", "f7 fe ff c9");
	chain_shutdown(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "address"), 0x21);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "hamming"), 0);
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(5));
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dropouts"), 0);
}

/* Table 14, note 3: with an LED open, a change from recovery to outage gives 30 mA. */
static void expect_no_overcurrent(struct board *board, const char *way)
{
	KUNIT_EXPECT_EQ_MSG(board->test, board_state(board, 1, "outage"), 1, "%s", way);
	KUNIT_EXPECT_EQ_MSG(board->test, aled_lit(board), BIT(11), "%s", way);
	KUNIT_EXPECT_EQ_MSG(board->test, board_state(board, 1, "overcurrents"), 0, "%s", way);
	board_remove(board);
}

/* Returns a board whose output 0 is open, and keeps the others off. */
static struct board *recovering(struct kunit *test, const struct dt_edit *reading, const char *otp)
{
	struct board *board = board_load(test, "aled1262", reading);

	attr_write(test, ALED_NODE "otp_emulate", "%s", otp);
	attr_write(test, CHAIN_DIR "fault_response", "recovery");
	chain_show_filled(board, FULL);
	board_inject(board, "open 1 0");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "recovering"), BIT(0));
	return board;
}

static void leave_recovery_in_every_way(struct kunit *test, const struct dt_edit *reading)
{
	struct board *board = recovering(test, reading, "f7 fe ff 41");

	attr_write(test, CHAIN_DIR "mode", "standalone");
	expect_no_overcurrent(board, "mode");

	board = recovering(test, reading, "f7 fe ff 41");
	attr_write(test, CHAIN_DIR "standalone_on_exit", "1");
	board_unbind(board);
	expect_no_overcurrent(board, "unbind");

	board = recovering(test, reading, "f7 fe ff 01");
	attr_write(test, CHAIN_DIR "mode", "standalone");
	attr_write(test, ALED_NODE "otp_emulate", "f7 fe ff c5");
	expect_no_overcurrent(board, "emulation");
}

static void leaving_recovery_never_raises_the_current(struct kunit *test)
{
	static const struct dt_edit kinder[] = {
		DT_FLAG(MODEL, "ledchain,overcurrent-bus-driven-only"), { }
	};

	leave_recovery_in_every_way(test, DT_EDITS());
	leave_recovery_in_every_way(test, kinder);
}

static void suspend_is_dark_and_keeps_the_mode(struct kunit *test)
{
	struct board *board = PLAIN(test, TWO_LIT, DT_FLAG(CHAIN, "st,standalone-on-exit"));

	attr_write(test, CHAIN_DIR "mode", "standalone");
	chain_suspend(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
	chain_resume(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), PATTERN);
}

static struct kunit_case aled1262_standalone_cases[] = {
	KUNIT_CASE(supply_drop_is_reported_and_undone),
	KUNIT_CASE(user_hands_over_and_takes_back),
	KUNIT_CASE(old_steps_flash_only_if_the_counter_needs_an_output),
	KUNIT_CASE(chip_that_hides_its_mode_looks_reset_but_shows_frames),
	KUNIT_CASE(settings_change_without_flicker),
	KUNIT_CASE(bad_settings_change_nothing),
	KUNIT_CASE(unbind_is_dark_or_standalone),
	KUNIT_CASE(shutdown_hands_over_at_the_burnt_address),
	KUNIT_CASE(retained_chip_returns_to_its_burnt_address),
	KUNIT_CASE(leaving_recovery_never_raises_the_current),
	KUNIT_CASE(suspend_is_dark_and_keeps_the_mode),
	{ }
};

LEDCHAIN_SUITE("aled1262-standalone", aled1262_standalone_cases);
