// SPDX-License-Identifier: GPL-2.0-only
/* Diagnostics, the ADC and the MTP. */
#include "lamp.h"

#define HWMON(name)	"/sys/class/hwmon/hwmon*/" name
#define IIO(name)	CHAIN_DIR "node2/iio:device*/" name
#define NVMEM		"/sys/bus/nvmem/devices/ledchain0-node2/nvmem"
/* One step of the ADC is 3.06 C, and a temperature is the difference of two results. */
#define TEMP_TOLERANCE	3100

static void open_and_short_are_told_by_output(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(CHAIN, "indie,short-deglitch-us", 256));

	chain_show_filled(board, 0xffff);
	board_inject(board, "open 2 0");
	board_inject(board, "open 2 11");
	board_inject(board, "short 2 4");
	board_inject(board, "short 2 10");
	EXPECT_NODE(test, 2, "open_outputs", "0,11");
	EXPECT_NODE(test, 2, "shorted_outputs", "4,10");
	EXPECT_STATE(board, 2, "deglitch_us", 256);

	/* An LED that is off cannot be tested, so it keeps its last result. */
	chain_show_filled(board, 0);
	board_inject(board, "heal");
	chain_poll(board, 2);
	EXPECT_NODE(test, 2, "faults", "open short");
	chain_show_filled(board, 0xffff);
	EXPECT_NODE(test, 2, "faults", "none");
}

static void open_led_is_not_mended_by_a_frame_in_mid_check(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));

	chain_show_filled(board, 0xffff);
	board_inject(board, "open 1 0");
	msleep(20);
	EXPECT_ATTR(test, node_attr(test, 1, "faults"), "open");
	chain_expect_faults_outlast_lighting(board, "open");
}

static void pumps_and_heat_are_told_by_block(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(MODEL, "ledchain,mtp", 2, 0x62, 0x6c));

	EXPECT_ATTR(test, HWMON("temp1_max"), "160000");
	EXPECT_ATTR(test, HWMON("temp8_max"), "120000");
	board_inject(board, "pump-fault 2 3");
	board_inject(board, "block-temp 2 1 130000");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_reports(board, 0, "faults", "overtemp")));
	EXPECT_NODE(test, 2, "faults", "overtemp charge-pump");
	EXPECT_NODE(test, 2, "overtemp_blocks", "1");
	EXPECT_NODE(test, 2, "failed_charge_pumps", "3");
	EXPECT_ATTR(test, HWMON("temp6_max_alarm"), "1");
	EXPECT_ATTR(test, HWMON("temp7_max_alarm"), "0");

	board_inject(board, "heal");
	chain_poll(board, 2);
	EXPECT_NODE(test, 2, "faults", "none");
}

static void brown_out_is_told_from_power_on(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2));
	struct frame *frame = frame_random(test, 1);

	chain_show(board, frame);
	board_inject(board, "power-cycle 1");
	board_inject(board, "brown-out 2");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	EXPECT_NODE(test, 1, "faults_seen", "reset");
	EXPECT_NODE(test, 2, "faults_seen", "undervoltage reset");
	EXPECT_STATE(board, 2, "bor", 0);
}

static void each_error_flag_is_counted(struct kunit *test)
{
	static const char *const names[] = {
		"stop_bit", "crc", "timeout", "parity", NULL, "start_bit", "framing"
	};
	struct board *board = LAMP(test, CHIPS(2));
	const char *counter;
	unsigned int bit;

	for (bit = 0; bit < ARRAY_SIZE(names); bit++) {
		if (!names[bit])
			continue;
		counter = test_sprintf(test, CHAIN_DIR "node2/errors/%s", names[bit]);
		EXPECT_ATTR(test, counter, "0");
		board_inject(board, "comm-error 2 %u", 1 << bit);
		EXPECT_NODE(test, 2, "faults", "comm");
		EXPECT_ATTR(test, counter, "1");
	}
	chain_poll(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_NODE(test, 1, "faults_seen", "none");
}

/*
 * The second chip is absent. Searching for it makes the driver ignore the first chip's
 * error flags, so only the audit can find the lost writes.
 */
static void write_that_is_lost_without_a_trace_is_made_good(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), NO_ECHO, DT_U32(MODEL, "chain-length", 1));
	struct frame *frame = frame_random(test, 2);
	unsigned int searches;

	frame->count = OUTPUTS;
	board_inject(board, "noise 200000 1");
	chain_show(board, frame_random(test, 2));
	attr_write(test, CHAIN_DIR "short_deglitch_us", "32");
	board_inject(board, "heal");
	KUNIT_ASSERT_FALSE(test, lamp_shows(board, frame));

	for (searches = 0; searches < 8; searches++)
		EXPECT_NODE(test, 2, "faults", "unreachable");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
	EXPECT_STATE(board, 1, "deglitch_us", 32);
	EXPECT_NODE(test, 1, "faults_seen", "none");
}

static void expect_temperatures(struct board *board)
{
	static const int millicelsius[] = { -40000, 25000, 85000, 150000 };
	struct kunit *test = board->test;
	unsigned int block;
	long value;

	for (block = 0; block < 4; block++)
		board_inject(board, "block-temp 2 %u %d", block, millicelsius[block]);
	for (block = 0; block < 4; block++) {
		value = attr_read_long(test, test_sprintf(test, HWMON("temp%u_input"), 5 + block));
		KUNIT_EXPECT_LE_MSG(test, abs(value - millicelsius[block]), TEMP_TOLERANCE,
				    "block %u reads %ld", block, value);
	}
	EXPECT_ATTR(test, HWMON("temp8_label"), "node2 block3");

	board_inject(board, "cut 2");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, HWMON("temp5_input")), -ENODATA);
	board_remove(board);
}

static void temperatures_read_right_in_either_layout(struct kunit *test)
{
	expect_temperatures(LAMP(test, CHIPS(2)));
	expect_temperatures(LAMP(test, CHIPS(2), DT_FLAG(MODEL, "ledchain,adc-pairs"),
				 DT_FLAG(MODEL, "ledchain,big-endian")));
}

static void expect_code(struct kunit *test, const char *path, long code)
{
	long value = attr_read_long(test, path);

	KUNIT_EXPECT_LE_MSG(test, abs(value - code), 1, "%s is %ld, not %ld", path, value, code);
}

/* A code is 2048 x input x gain / reference. */
static void pins_follow_gain_reference_and_averaging(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2));

	board_inject(board, "adc 2 1 1000");
	board_inject(board, "adc 2 2 4000");
	EXPECT_ATTR(test, IIO("label"), "node2");
	EXPECT_ATTR(test, IIO("in_voltage_scale"), "2.706473214");
	expect_code(test, IIO("in_voltage1_raw"), 369);
	expect_code(test, IIO("in_voltage2_raw"), 1478);
	EXPECT_STATE(board, 2, "adc_gain_sel", 0);

	attr_write(test, IIO("in_voltage_hardwaregain"), "0.6875");
	attr_write(test, IIO("in_voltage_reference"), "vdd");
	EXPECT_ATTR(test, IIO("in_voltage_scale"), "3.551136363");
	expect_code(test, IIO("in_voltage2_raw"), 1126);

	attr_write(test, IIO("in_voltage_hardwaregain"), "0.96875");
	attr_write(test, IIO("in_voltage_reference"), "bandgap");
	attr_write(test, IIO("in_voltage_oversampling_ratio"), "16");
	EXPECT_REFUSED(test, IIO("in_voltage_hardwaregain"), "0.5", -EINVAL);
	EXPECT_REFUSED(test, IIO("in_voltage_oversampling_ratio"), "2", -EINVAL);
	attr_read(test, HWMON("temp5_input"));
	lamp_traffic(board);
	expect_code(test, IIO("in_voltage1_raw"), 1636);
	/* SAR_CTRL: enabled, with the pre-amplifier, EN_AVER and an AVER_SEL of 2. */
	KUNIT_EXPECT_MEMEQ(test, lamp_traffic(board)->frame[0]->data, "\x55\xca\x0a\x80\x07\x60",
			   6);

	/* After a reading, the ADC triggers itself again, and so detects overtemperature. */
	board_inject(board, "overtemp 2");
	KUNIT_EXPECT_TRUE(test, eventually(board_state(board, 2, "overtemp")));
}

static void mtp_is_readable_whole_and_by_name(struct kunit *test)
{
	struct board *board;
	u8 mtp[257];

	board = LAMP(test, CHIPS(2), DT_U32(MODEL, "ledchain,mtp", 2, 0xff, 0xa5),
		     DT_U32(MODEL, "ledchain,calibration", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 31),
		     DT_U32(MODEL, "ledchain,limp-home-levels", 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3,
			    15));
	KUNIT_ASSERT_EQ(test, file_load(test, NVMEM, mtp, sizeof(mtp)), 256);
	KUNIT_EXPECT_MEMEQ(test, mtp, "\x88\x55\x26\xaa\x4c\x5a\x34\xa5", 8);
	KUNIT_EXPECT_EQ(test, mtp[0x5b], 31);
	KUNIT_EXPECT_EQ(test, mtp[0xff], 0xa5);
	KUNIT_EXPECT_TRUE(test, IS_ERR(file_try_open(test, NVMEM, O_WRONLY)));
	KUNIT_EXPECT_FALSE(test, file_exists(test, node_attr(test, 2, "otp_burn")));

	EXPECT_NODE(test, 2, "calibration", "1 2 3 4 5 6 7 8 9 10 11 31");
	EXPECT_NODE(test, 2, "limp_home_duties", "4369 0 0 0 0 0 0 0 0 0 13107 65535");
	EXPECT_NODE(test, 2, "asic_name", "0x53494d30");

	board_inject(board, "mtp-error 2 80 1");
	EXPECT_NODE(test, 2, "faults", "memory");
	EXPECT_NODE(test, 2, "errors/ecc_corrected", "1");
	EXPECT_NODE(test, 2, "errors/ecc_uncorrected", "0");
	EXPECT_NODE(test, 2, "calibration", "1 2 3 4 5 6 7 8 9 10 11 31");
	board_inject(board, "mtp-error 2 81 2");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 2, "calibration")), -EBADMSG);
	EXPECT_NODE(test, 2, "faults", "memory");
	EXPECT_NODE(test, 2, "errors/ecc_uncorrected", "1");
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "0");
}

static struct kunit_case ind83080_health_cases[] = {
	KUNIT_CASE(open_and_short_are_told_by_output),
	KUNIT_CASE(open_led_is_not_mended_by_a_frame_in_mid_check),
	KUNIT_CASE(pumps_and_heat_are_told_by_block),
	KUNIT_CASE(brown_out_is_told_from_power_on),
	KUNIT_CASE(each_error_flag_is_counted),
	KUNIT_CASE(write_that_is_lost_without_a_trace_is_made_good),
	KUNIT_CASE(temperatures_read_right_in_either_layout),
	KUNIT_CASE(pins_follow_gain_reference_and_averaging),
	KUNIT_CASE(mtp_is_readable_whole_and_by_name),
	{ }
};

LEDCHAIN_SUITE("ind83080-health", ind83080_health_cases);
