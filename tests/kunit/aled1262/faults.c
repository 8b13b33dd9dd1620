// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT: diagnostics, and recovery from what they find. */
#include <linux/i2c.h>
#include <linux/prandom.h>

#include "common.h"

#define HWMON	"/sys/class/hwmon/hwmon*/"

/* The first poll may still find a flag that the chip has latched. */
static void heal(struct board *board)
{
	board_inject(board, "heal");
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(board->test, CHAIN_DIR "faults", "none");
}

static const char *alarms(struct kunit *test)
{
	return test_sprintf(test, "%s %s %s %s", attr_read(test, HWMON "temp1_max_alarm"),
			    attr_read(test, HWMON "temp1_crit_alarm"),
			    attr_read(test, HWMON "in0_min_alarm"),
			    attr_read(test, HWMON "in1_min_alarm"));
}

static void each_status_bit_is_reported(struct kunit *test)
{
	static const struct {
		const char *inject, *faults, *alarms, *unmonitored;
	} rows[] = {
		{ "temp 1 150000", "overtemp", "1 0 0 0", "" },
		{ "temp 1 175000", "overtemp thermal-shutdown", "1 1 0 0", "0-11" },
		{ "rext-short 1", "rext-short", "0 0 0 0", "0-11" },
		{ "ext-fault 1", "external", "0 0 0 0", "" },
		{ "undervoltage 1", "undervoltage", "0 0 1 1", "0-11" },
		{ "power-bad 1", "none", "0 0 0 1", "0-11" },
		{ "msg-error 1", "comm", "0 0 0 0", "" },
	};
	struct board *board = HAMMING(test);
	unsigned int i;

	chain_show_filled(board, FULL);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		board_inject(board, "%s", rows[i].inject);
		chain_poll_once(board);
		EXPECT_ATTR(test, CHAIN_DIR "faults", rows[i].faults);
		KUNIT_EXPECT_STREQ_MSG(test, alarms(test), rows[i].alarms, "%s", rows[i].inject);
		EXPECT_ATTR(test, ALED_NODE "unmonitored_outputs", rows[i].unmonitored);
		heal(board);
	}
	EXPECT_ATTR(test, STATISTIC("recoveries"), "0");
	EXPECT_ATTR(test, HWMON "temp1_max", "140000");
	EXPECT_ATTR(test, HWMON "temp1_crit", "170000");
	EXPECT_ATTR(test, HWMON "in1_label", "node1 pg");
}

static void no_read_loses_a_latched_fault(struct kunit *test)
{
	struct board *board = PLAIN(test);

	board_inject(board, "temp 1 150000");
	board_inject(board, "heal");
	EXPECT_ATTR(test, HWMON "in0_min_alarm", "0");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "overtemp");
}

static void heat_that_is_flagged_once_stays_in_faults_seen(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_FLAG(MODEL, "ledchain,heat-flags-once"));

	board_inject(board, "temp 1 150000");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "overtemp");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "overtemp");
}

static void open_outputs_need_step_20(struct kunit *test)
{
	/* Output 0 is at PWM step 19, and output 1 at step 20. */
	u16 values[OUTPUTS] = { 183, 197, [7] = FULL, [8] = FULL, [10] = FULL, [11] = FULL };
	struct board *board = PLAIN(test);

	chain_show(board, aled_frame(test, values));
	board_inject(board, "open 1 0");
	board_inject(board, "open 1 1");
	board_inject(board, "open 1 8");
	board_inject(board, "open 1 11");
	EXPECT_ATTR(test, ALED_NODE "open_outputs", "1,8,11");
	EXPECT_ATTR(test, ALED_NODE "unmonitored_outputs", "0,2-6,9");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "open");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, ALED_NODE "shorted_outputs"), -ENODATA);
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(7) | BIT(10));
	heal(board);
}

static void open_output_stays_open_while_unmonitored(struct kunit *test)
{
	struct board *board = PLAIN(test);

	chain_show_filled(board, FULL);
	board_inject(board, "open 1 3");
	chain_poll_once(board);
	chain_show_filled(board, 0);
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, ALED_NODE "open_outputs", "3");

	chain_show_filled(board, FULL);
	board_inject(board, "power-bad 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, ALED_NODE "open_outputs", "3");
	heal(board);
}

static void find_open_outputs(struct board *board)
{
	struct kunit *test = board->test;

	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "110");
	chain_show_filled(board, STEP_114);
	board_inject(board, "open 1 2");
	board_inject(board, "open 1 9");
	EXPECT_ATTR(test, ALED_NODE "open_outputs", "2,9");
	EXPECT_ATTR(test, HWMON "in0_min_alarm", "0");
	EXPECT_ATTR(test, ALED_NODE "open_outputs", "2,9");

	/* One LED is mended while the other stays open. */
	board_inject(board, "heal");
	board_inject(board, "open 1 9");
	chain_poll_once(board);
	EXPECT_ATTR(test, ALED_NODE "open_outputs", "9");
	heal(board);
	board_remove(board);
}

static void open_outputs_are_found_whichever_read_clears_them(struct kunit *test)
{
	find_open_outputs(PLAIN(test));
	find_open_outputs(PLAIN(test, HARSH));
}

/* The chip finds a short at R-EXT only by the current in an output (section 8). */
static void rext_short_stays_while_the_chain_is_dark(struct kunit *test)
{
	struct board *board = PLAIN(test);

	chain_show_filled(board, FULL);
	board_inject(board, "rext-short 1");
	chain_poll_once(board);
	chain_show_filled(board, 0);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "rext-short");
	chain_show_filled(board, FULL);
	heal(board);
}

/* Table 16: the chip does not show Ext_fault while it shows Rext_fault. */
static void external_fault_stays_during_a_rext_short(struct kunit *test)
{
	struct board *board = PLAIN(test);

	chain_show_filled(board, FULL);
	board_inject(board, "ext-fault 1");
	chain_poll_once(board);
	board_inject(board, "rext-short 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "rext-short external");
	heal(board);
}

static void lost_answer_neither_blanks_nor_holds_up_frames(struct kunit *test)
{
	struct board *board = PLAIN(test);
	u64 start_ns;

	chain_show_filled(board, STEP_114);
	start_ns = sim_bus_time_ns(board->bus);
	board_inject(board, "bus-error 1");
	chain_poll_once(board);
	chain_show_filled(board, FULL);
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "1");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 11), FULL);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dropouts"), 0);
	KUNIT_EXPECT_LT(test, sim_bus_time_ns(board->bus) - start_ns, 2 * NSEC_PER_MSEC);
}

static void recovery_response_darkens_the_rest(struct kunit *test)
{
	struct board *board = PLAIN(test);

	chain_show_filled(board, FULL);
	EXPECT_ATTR(test, CHAIN_DIR "fault_response", "outage");
	attr_write(test, CHAIN_DIR "fault_response", "recovery");
	board_inject(board, "ext-fault 1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
	EXPECT_ATTR(test, ALED_NODE "unmonitored_outputs", "0-11");
	heal(board);

	board_inject(board, "open 1 2");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "open");
	EXPECT_ATTR(test, ALED_NODE "unmonitored_outputs", "0-1,3-11");

	/* This change must not leave the outputs at the recovery current (Table 14, note 3). */
	attr_write(test, CHAIN_DIR "fault_response", "outage");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xffb);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "recovery_current"), 0);
}

static void fault_pin_is_driven_on_request(struct kunit *test)
{
	struct board *board = PLAIN(test);

	chain_show_filled(board, FULL);
	board_inject(board, "open 1 2");
	EXPECT_ATTR(test, CHAIN_DIR "fault_pin", "undriven");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flg"), 0);
	attr_write(test, CHAIN_DIR "fault_pin", "driven");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flg"), 1);
}

static void fault_pin_interrupts(struct kunit *test)
{
	struct board *board = BLANK(test);

	chain_show_filled(board, FULL);
	board_inject(board, "open 1 9");
	KUNIT_EXPECT_TRUE(test, eventually(!strcmp(attr_read(test, CHAIN_DIR "faults"), "open")));
}

static void bad_code_byte_is_an_error(struct kunit *test)
{
	struct board *board = HAMMING(test);

	/* If the driver took the corrupt byte for data, it would report an R-EXT short. */
	board_inject(board, "corrupt-read 1 4 128");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "comm");
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "1");
	board_inject(board, "corrupt-read 1 5 128");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, HWMON "temp1_max_alarm"), -EBADMSG);
	heal(board);
}

static void silent_chip_gives_no_readings(struct kunit *test)
{
	struct board *board = PLAIN(test);

	chain_show_filled(board, FULL);
	board_inject(board, "vddd-off 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, HWMON "temp1_max_alarm"), -ENODATA);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, ALED_NODE "unmonitored_outputs"), -ENODATA);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, ALED_NVMEM), -ENODATA);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "pwm_frequency_hz", "110"), -ENXIO);
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "220");

	heal(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "reset unreachable");
}

static void chip_may_appear_after_the_probe(struct kunit *test)
{
	static const u16 values[OUTPUTS] = { [5] = FULL };
	struct board *board = PLAIN(test);

	board_unbind(board);
	board_inject(board, "cut 1");
	board_bind(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_LT(test, chain_try_show(board, aled_frame(test, values)), 0);
	heal(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(5));
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes"), 1);
}

static void changed_registers_are_written_again(struct kunit *test)
{
	static const char *const strays[] = {
		"42 81 09 81", "42 03 80", "42 00 d0 10", "42 00 d8 00", "42 00 c0 00",
		"42 00 90 00", "42 00 f0 00",
	};
	struct board *board = PLAIN(test);
	struct i2c_client *client = to_i2c_client(board_device(board));
	unsigned int i;

	chain_show_filled(board, STEP_114);
	for (i = 0; i < ARRAY_SIZE(strays); i++) {
		u8 bytes[4];
		int len = parse_hex(test, strays[i], bytes, sizeof(bytes));

		KUNIT_ASSERT_EQ(test, i2c_master_send(client, bytes, len), len);
		chain_poll_once(board);
		EXPECT_ATTR(test, CHAIN_DIR "faults", "comm");
		chain_poll_once(board);
		EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
		KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
		KUNIT_EXPECT_EQ(test, board_light(board, 1, 4), STEP_114);
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), 220);
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "outage"), 1);
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "flg_driven"), 0);
	}
}

static void survive_noise(struct board *board)
{
	struct kunit *test = board->test;
	unsigned int round, output, failed = 0;
	u16 values[OUTPUTS], lit = 0;
	struct rnd_state random;
	long hz = 220;

	prandom_seed_state(&random, 4);
	board_inject(board, "noise 2000 7");
	for (round = 0; round < 12; round++) {
		long wanted_hz = 330 - hz;

		lit = prandom_u32_state(&random) & 0xfff;
		for (output = 0; output < OUTPUTS; output++)
			values[output] = lit & BIT(output) ? STEP_114 : 0;
		if (chain_try_show(board, aled_frame(test, values)))
			failed++;
		if (attr_try_write(test, CHAIN_DIR "pwm_frequency_hz", "%ld", wanted_hz))
			failed++;
		else
			hz = wanted_hz;
		KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "pwm_frequency_hz"), hz);
	}
	KUNIT_EXPECT_GT(test, failed, 0);

	board_inject(board, "heal");
	chain_poll_once(board);
	chain_poll_once(board);
	for (output = 0; output < OUTPUTS; output++)
		KUNIT_EXPECT_EQ(test, board_light(board, 1, output), values[output]);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), hz);
	board_remove(board);
}

static void polling_undoes_noise(struct kunit *test)
{
	survive_noise(PLAIN(test));
	survive_noise(HAMMING(test));
	survive_noise(HAMMING(test, DT_FLAG(MODEL, "ledchain,acks-bad-code")));
}

static struct kunit_case aled1262_faults_cases[] = {
	KUNIT_CASE(each_status_bit_is_reported),
	KUNIT_CASE(no_read_loses_a_latched_fault),
	KUNIT_CASE(heat_that_is_flagged_once_stays_in_faults_seen),
	KUNIT_CASE(open_outputs_need_step_20),
	KUNIT_CASE(open_output_stays_open_while_unmonitored),
	KUNIT_CASE(open_outputs_are_found_whichever_read_clears_them),
	KUNIT_CASE(rext_short_stays_while_the_chain_is_dark),
	KUNIT_CASE(external_fault_stays_during_a_rext_short),
	KUNIT_CASE(lost_answer_neither_blanks_nor_holds_up_frames),
	KUNIT_CASE(recovery_response_darkens_the_rest),
	KUNIT_CASE(fault_pin_is_driven_on_request),
	KUNIT_CASE(fault_pin_interrupts),
	KUNIT_CASE(bad_code_byte_is_an_error),
	KUNIT_CASE(silent_chip_gives_no_readings),
	KUNIT_CASE(chip_may_appear_after_the_probe),
	KUNIT_CASE(changed_registers_are_written_again),
	KUNIT_CASE(polling_undoes_noise),
	{ }
};

LEDCHAIN_SUITE("aled1262-faults", aled1262_faults_cases);
