// SPDX-License-Identifier: GPL-2.0-only
/* The driver on chips, ports and boards that are less kind than the default ones. */
#include "lamp.h"

#define IIO(name)	CHAIN_DIR "node1/iio:device*/" name

static void current_flows_only_while_the_chip_can_bypass_it(struct kunit *test)
{
	struct board *board = BOARD(test, "ind83080-powered");
	unsigned int round;
	long flashes;

	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, IIO("label"))));
	flashes = board_state(board, 1, "flashes");
	for (round = 0; round < 3; round++) {
		chain_suspend(board);
		EXPECT_STATE(board, 1, "powered", 0);
		chain_resume(board);
	}
	board_unbind(board);
	EXPECT_STATE(board, 1, "powered", 0);
	board_bind(board);
	EXPECT_STATE(board, 1, "flashes", flashes);
	lamp_check_frame(board, 1);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "fully on"), 0);
}

static void retained_lamp_goes_dark_if_unbind_takes_its_supply(struct kunit *test)
{
	struct board *board = BOARD(test, "ind83080-powered",
				    DT_FLAG(CHAIN, "retain-state-shutdown"));

	lamp_check_frame(board, 1);
	board_unbind(board);
	EXPECT_STATE(board, 1, "powered", 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static void supply_without_a_current_switch_is_warned_of(struct kunit *test)
{
	struct board *board = BOARD(test, "ind83080-supply-only");

	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, IIO("label"))));
	KUNIT_EXPECT_EQ(test, board_log_count(board, "fully on"), 1);
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), OUTPUTS);
}

static void expect_healthy(struct board *board)
{
	lamp_check_frame(board, 2);
	chain_poll(board, 2);
	EXPECT_ATTR(board->test, CHAIN_DIR "faults_seen", "none");
	EXPECT_ATTR(board->test, STATISTIC("recoveries"), "0");
}

static void unreadable_mtp_does_not_keep_the_lamp_dark(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), READING("mtp-stays-busy"));

	expect_healthy(board);
	EXPECT_NODE(test, 2, "revision", "A0");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "cannot read the MTP"), 1);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 1, "calibration")), -ENODATA);
}

static void error_that_every_break_sets_is_no_fault(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("break-sets-error"),
				   DT_U32(MODEL, "ledchain,mtp", 0, 0x0f, 0x09));

	expect_healthy(board);
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "244");
	board_inject(board, "comm-error 1 2");
	EXPECT_NODE(test, 1, "faults", "comm");
	EXPECT_NODE(test, 1, "errors/stop_bit", "0");
}

/* An ECC error at that address would start safe mode (datasheet 5.17). */
static void mtp_byte_0x0f_is_read_only_with_its_load_code(struct kunit *test)
{
	struct traffic *traffic = lamp_traffic(LAMP(test, CHIPS(1), READING("mtp-blank")));
	unsigned int i, addresses = 0;

	for (i = 0; i < traffic->count; i++) {
		if (memcmp(traffic->frame[i]->data, "\x55\xca\x05\x4c", AT_DATA))
			continue;
		addresses++;
		KUNIT_EXPECT_NE(test, traffic->frame[i]->data[AT_DATA], 0x0f);
	}
	KUNIT_EXPECT_GT(test, addresses, 0);
}

static void expect_millivolts_1000(struct board *board)
{
	board_inject(board, "adc 1 1 1000");
	EXPECT_ATTR(board->test, IIO("in_voltage1_raw"), "369");
	board_remove(board);
}

static void adc_has_its_preamplifier_and_done_flag_on(struct kunit *test)
{
	expect_millivolts_1000(LAMP(test, CHIPS(1), READING("adc-needs-preamp")));
	expect_millivolts_1000(LAMP(test, CHIPS(1), READING("adc-done-needs-enable")));
}

static void curve_moves_without_a_latch(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), READING("curves-need-update"));

	attr_write(test, node_attr(test, 1, "smart/play"), "now");
	/* A set-up must leave the curve moving. */
	board_inject(board, "comm-error 1 2");
	chain_poll(board, 2);
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "244");
	board_inject(board, "elapse 1 128");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0),
			DIV_ROUND_CLOSEST(4095 * 128 * 128 / 65536 * 65535, 4095));
	EXPECT_STATE(board, 2, "manual_update", 1);
	attr_write(test, node_attr(test, 1, "mode"), "direct");
	EXPECT_STATE(board, 1, "manual_update", 1);
}

static void watchdog_works_on_chips_that_need_fewer_writes(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), LIMP_LEVELS, READING("exit-in-one-write"),
				   READING("watchdog-needs-no-update"),
				   DT_U32(CHAIN, "indie,watchdog-timeout-ms", 524));
	struct frame *frame = frame_random(test, 3);

	EXPECT_STATE(board, 1, "watchdog_us", 524288);
	chain_show(board, frame);
	board_inject(board, "limp-home 1");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_shows(board, frame)));
}

static void expect_short_to_be_kept(struct board *board, u16 duty)
{
	chain_show_filled(board, duty);
	chain_poll(board, 3);
	EXPECT_NODE(board->test, 1, "shorted_outputs", "4");
}

/* The chip tests for a short only in a pulse above the deglitch time (datasheet 5.6.2). */
static void short_is_remembered_while_it_cannot_be_tested(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1));

	board_inject(board, "short 1 4");
	expect_short_to_be_kept(board, 0xffff);
	expect_short_to_be_kept(board, 15 * 257);
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "2441");
	expect_short_to_be_kept(board, 75 * 257);
	attr_write(test, node_attr(test, 1, "mode"), "smart");
	expect_short_to_be_kept(board, 0xffff);

	attr_write(test, node_attr(test, 1, "mode"), "direct");
	board_inject(board, "heal");
	chain_poll(board, 3);
	EXPECT_NODE(test, 1, "faults", "none");
	board_remove(board);

	/* Output 4 has no pixel, and follows output 1. */
	board = LAMP(test, CHIPS(1), DT_U32(MODEL, "ledchain,pwm-blocks", 0, 0, 2, 3));
	board_inject(board, "short 1 4");
	expect_short_to_be_kept(board, 0xffff);
	expect_short_to_be_kept(board, 0);
}

static void zero_byte_is_found_for_a_port_that_ignores_breaks(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_FLAG(BUS, "ledchain,ignores-break"));

	expect_healthy(board);
	KUNIT_EXPECT_GT(test, lamp_traffic(board)->zero_bytes, 0);
	board_remove(board);

	/* A port that can make a break keeps to it, also after a long search. */
	board = LAMP(test, CHIPS(1), DT_U32(MODEL, "ledchain,baud-rate", 500000));
	lamp_traffic(board);
	expect_healthy(board);
	KUNIT_EXPECT_EQ(test, lamp_traffic(board)->zero_bytes, 0);
}

static void scan_finds_chips_at_different_rates(struct kunit *test)
{
	struct board *board = LAMP(test, DT_DELETE(CHAIN, "chain-length"),
				   DT_U32(MODEL, "chain-length", 3),
				   DT_U32(MODEL, "ledchain,mtp", 2, 0x0f, 0x24));

	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, IIO("label"))));
	EXPECT_ATTR(test, CHAIN_DIR "num_nodes", "3");
	EXPECT_STATE(board, 2, "baud", 1000000);
}

static void expect_search_report(struct board *board, const char *text)
{
	KUNIT_EXPECT_EQ_MSG(board->test, board_log_count(board, text), 1, "%s", text);
	board_remove(board);
}

static void failed_search_says_what_it_saw(struct kunit *test)
{
	const struct dt_edit elsewhere = DT_U32(MODEL, "ledchain,chip-ids", 9);
	struct board *board = LAMP(test, CHIPS(1));

	board_unbind(board);
	board_inject(board, "drop-answer 1000 3");
	board_bind(board);
	expect_search_report(board, "stray bytes");
	expect_search_report(LAMP(test, CHIPS(1), elsewhere, NO_ECHO), "nothing was received");
	expect_search_report(LAMP(test, CHIPS(1), elsewhere), "only its own echo");
	expect_search_report(LAMP(test, CHIPS(1), READING("crc-continues"),
				  DT_STRING(CHAIN, "indie,answer-crc-covers", "data")),
			     "id 0 answers at 1000000 baud, but with a wrong CRC");
}

/* Writes frames back to back, and counts the writes that came before a latch had taken effect. */
static long early_writes(struct board *board, struct file *file, struct frame **frames)
{
	long before = board_state(board, 1, "early_writes");
	unsigned int i;

	for (i = 0; i < 8; i++)
		file_write(file, frames[i % 2]->value, frames[0]->count * sizeof(u16));
	chain_sync(board);
	return board_state(board, 1, "early_writes") - before;
}

static void frame_can_wait_for_the_last_one_to_show(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(2), DT_U32(CHAIN, "pwm-frequency-hz", 153));
	struct frame *frames[] = { frame_random(test, 4), frame_random(test, 5) };
	struct file *file = file_open(test, FRAME_DEVICE_16, O_WRONLY);

	KUNIT_EXPECT_TRUE(test, eventually(early_writes(board, file, frames)));
	file_close(test, file);
	board_remove(board);

	board = LAMP(test, CHIPS(2), DT_U32(CHAIN, "pwm-frequency-hz", 153),
		     DT_FLAG(CHAIN, "indie,wait-for-pwm-period"));
	file = file_open(test, FRAME_DEVICE_16, O_WRONLY);
	KUNIT_EXPECT_EQ(test, early_writes(board, file, frames), 0);
	KUNIT_EXPECT_TRUE(test, lamp_shows(board, frames[1]));
}

static void empty_write_changes_no_protection(struct kunit *test)
{
	LAMP(test, CHIPS(1), DT_FLAG(CHAIN, "indie,limp-home-on-exit"),
	     DT_U32(CHAIN, "indie,limp-home-timeout-ms", 600000));

	EXPECT_REFUSED(test, CHAIN_DIR "limp_home_on_exit", "\n", -EINVAL);
	EXPECT_REFUSED(test, CHAIN_DIR "limp_home_timeout_ms", "\n", -EINVAL);
	EXPECT_REFUSED(test, CHAIN_DIR "watchdog_timeout_ms", "\n", -EINVAL);
	EXPECT_ATTR(test, CHAIN_DIR "limp_home_on_exit", "1");
	EXPECT_ATTR(test, CHAIN_DIR "limp_home_timeout_ms", "600000");
}

static void overtemp_lasts_until_a_conversion_ends_it(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), READING("trigger-blocks-convert"));
	unsigned int i;

	board_inject(board, "block-temp 1 2 170000");
	KUNIT_ASSERT_TRUE(test, after_polls(board, lamp_reports(board, 0, "faults", "overtemp")));
	for (i = 0; i < 4; i++)
		EXPECT_NODE(test, 1, "overtemp_blocks", "2");
	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, after_polls(board, lamp_reports(board, 0, "faults", "none")));
}

static unsigned int lit_in_limp_home_after_unbind(struct board *board)
{
	unsigned int lit;

	lamp_check_frame(board, 1);
	board_unbind(board);
	board_inject(board, "elapse 1 1100");
	EXPECT_STATE(board, 1, "limp_home", 1);
	lit = board_lit_outputs(board);
	board_remove(board);
	return lit;
}

static void current_switch_darkens_a_lamp_that_ignores_force_inactive(struct kunit *test)
{
	struct board *board = LAMP(test, CHIPS(1), LIMP_LEVELS, READING("limp-home-ignores-force"));

	KUNIT_EXPECT_EQ(test, lit_in_limp_home_after_unbind(board), OUTPUTS - 1);
	board = BOARD(test, "ind83080-powered", LIMP_LEVELS, READING("limp-home-ignores-force"),
		      DT_FLAG("ledchain-supply", "regulator-always-on"));
	KUNIT_EXPECT_EQ(test, lit_in_limp_home_after_unbind(board), 0);
}

static struct kunit_case ind83080_readings_cases[] = {
	KUNIT_CASE(unreadable_mtp_does_not_keep_the_lamp_dark),
	KUNIT_CASE(error_that_every_break_sets_is_no_fault),
	KUNIT_CASE(mtp_byte_0x0f_is_read_only_with_its_load_code),
	KUNIT_CASE(adc_has_its_preamplifier_and_done_flag_on),
	KUNIT_CASE(curve_moves_without_a_latch),
	KUNIT_CASE(watchdog_works_on_chips_that_need_fewer_writes),
	KUNIT_CASE(short_is_remembered_while_it_cannot_be_tested),
	KUNIT_CASE(zero_byte_is_found_for_a_port_that_ignores_breaks),
	KUNIT_CASE_SLOW(scan_finds_chips_at_different_rates),
	KUNIT_CASE(failed_search_says_what_it_saw),
	KUNIT_CASE(frame_can_wait_for_the_last_one_to_show),
	KUNIT_CASE(empty_write_changes_no_protection),
	KUNIT_CASE(current_flows_only_while_the_chip_can_bypass_it),
	KUNIT_CASE(retained_lamp_goes_dark_if_unbind_takes_its_supply),
	KUNIT_CASE(overtemp_lasts_until_a_conversion_ends_it),
	KUNIT_CASE(current_switch_darkens_a_lamp_that_ignores_force_inactive),
	KUNIT_CASE(supply_without_a_current_switch_is_warned_of),
	{ }
};

LEDCHAIN_SUITE("ind83080-readings", ind83080_readings_cases);
