// SPDX-License-Identifier: GPL-2.0-only
/* Read-back: counting the LEDs, and what each of them tells. */
#include <linux/device.h>

#include "strip.h"

#define LONGEST_WHOLE	501

static long temperature(struct board *board, unsigned int node)
{
	return attr_read_long(board->test, strip_temperature_file(board, node));
}

static int temperature_error(struct board *board, unsigned int node)
{
	return attr_read_error(board->test, strip_temperature_file(board, node));
}

static unsigned int own_temperature(unsigned int node)
{
	return node * 151 % 4096;
}

/* Ends with a poll, so that the driver drops the readings that it has stored. */
static void give_own_temperatures(struct board *board, unsigned int leds)
{
	unsigned int node;

	for (node = 1; node <= leds; node++)
		board_inject(board, "raw-temp %u %u", node, own_temperature(node));
	chain_poll_once(board);
}

static void expect_own_temperatures(struct board *board, unsigned int first, unsigned int last)
{
	for (; first <= last; first++)
		KUNIT_EXPECT_EQ(board->test, temperature(board, first), own_temperature(first));
}

/* Only a transfer that listens runs above the LEDs' highest rate, 2.6 MHz. */
static unsigned int listening_transfers(struct board *board)
{
	struct wire *wire = board_take_wire(board);
	unsigned int i, count = 0;

	for (i = 0; i < wire->count; i++)
		if (wire->record[i]->rate_hz > 2600000)
			count++;
	return count;
}

static void sweep_clocks(struct board *board)
{
	unsigned int node;

	/* In steps of 369 kHz from 11.2 to 20.8 MHz, with no two neighbours alike. */
	for (node = 1; node <= STRIP_LEDS; node++)
		board_inject(board, "clock %u %u", node, 11200 + node * 13 % 27 * 9600 / 26);
	give_own_temperatures(board, STRIP_LEDS);
	expect_own_temperatures(board, 1, STRIP_LEDS);
	EXPECT_ATTR(board->test, CHAIN_DIR "faults_seen", "none");
}

static void every_led_may_have_its_own_clock(struct kunit *test)
{
	sweep_clocks(READABLE(test, DT_FLAG(MODEL, "ledchain,own-rates")));
}

static void the_lowest_sampling_rate_is_enough(struct kunit *test)
{
	sweep_clocks(READABLE(test, DT_FLAG(MODEL, "ledchain,own-rates"),
			      DT_U32(CHAIN, "spi-max-frequency", 10500000)));
}

static void a_reading_follows_the_led_without_polling(struct kunit *test)
{
	struct board *board = READABLE(test);

	KUNIT_EXPECT_EQ(test, temperature(board, 4), 339);
	board_inject(board, "raw-temp 4 365");
	KUNIT_EXPECT_TRUE(test, eventually(temperature(board, 4) == 365));
	KUNIT_EXPECT_STREQ(test, attr_read(test, "/sys/bus/iio/devices/iio:device*/label"),
			   "ledchain0");
	KUNIT_EXPECT_FALSE(test, file_exists(test, CHAIN_DIR "hwmon"));
}

static void a_corrupt_reply_is_a_fault_and_no_reading(struct kunit *test)
{
	struct board *board = READABLE(test);

	board_inject(board, "corrupt 7");
	give_own_temperatures(board, STRIP_LEDS);
	EXPECT_ATTR(test, node_attr(test, 7, "faults"), "comm");
	EXPECT_ATTR(test, node_attr(test, 8, "faults"), "none");
	KUNIT_EXPECT_TRUE(test, eventually(temperature_error(board, 7) == -ENODATA));
	expect_own_temperatures(board, 1, 6);

	board_inject(board, "heal");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

/* A wait for the LEDs' timeout takes 500 ms, however idle the host is. */
static bool failed_read_is_quick(struct board *board)
{
	ktime_t start = ktime_get();

	if (temperature_error(board, 1) != -ENODATA)
		return false;
	return ktime_ms_delta(ktime_get(), start) < 450;
}

static void a_garbled_last_reply_holds_nothing_up(struct kunit *test)
{
	static const u32 lengths[] = { 1, 3 };
	struct board *board;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		board = READABLE(test, DT_U32(MODEL, "chain-length", lengths[i]));
		board_inject(board, "corrupt 1");
		KUNIT_EXPECT_TRUE(test, eventually(failed_read_is_quick(board)));
		board_remove(board);
	}
}

static void a_garbled_command_holds_nothing_up(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(MODEL, "chain-length", 3));

	board_inject(board, "noise 50000 1");
	KUNIT_EXPECT_TRUE(test, eventually(failed_read_is_quick(board)));
	board_inject(board, "heal");
	board_take_violations(board);
}

static void the_leds_light_although_miso_is_dead(struct kunit *test)
{
	struct board *board = READABLE(test, DT_DELETE(MODEL, "ledchain,miso-wired"),
				       DT_U32(CHAIN, "chain-length", STRIP_LEDS));
	u8 *frame = strip_show_random(board, 1);

	board_inject(board, "power-cycle 12");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, strip_leds_showing(board, frame), STRIP_LEDS);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "dropouts"), 0);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "comm");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "MISO does not echo"), 1);
}

static void a_dead_miso_lights_no_led_beyond_the_length(struct kunit *test)
{
	struct board *board = READABLE(test, DT_DELETE(MODEL, "ledchain,miso-wired"),
				       DT_U32(CHAIN, "chain-length", 20));

	chain_show_filled(board, 0x4040);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 3 * 20);
}

static void a_calibrated_led_gives_degrees(struct kunit *test)
{
	const char *input = "/sys/bus/iio/devices/iio:device*/in_temp3_input";
	struct board *board = READABLE(test, DT_U32(NODE(3), "reg", 3),
				       DT_U32(NODE(3), "dominant,raw-temp-at-25c", 365));

	/* The raw value falls by 87 for 100 degrees. */
	board_inject(board, "raw-temp 3 %u", 365 - 87);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, input), 125000);
	KUNIT_EXPECT_EQ(test, temperature(board, 3), 365 - 87);
	board_inject(board, "raw-temp 3 %u", 365 + 87);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, input), -75000);
	KUNIT_EXPECT_FALSE(test,
			   file_exists(test, "/sys/bus/iio/devices/iio:device*/in_temp4_input"));
}

static void a_bad_calibration_is_refused(struct kunit *test)
{
	REFUSES("seddled", "dominant,raw-temp-at-25c must be 1 to 4095", DT_U32(NODE(3), "reg", 3),
		DT_U32(NODE(3), "dominant,raw-temp-at-25c", 4096));
	REFUSES("seddled", "dominant,raw-temp-at-25c needs read-back", DT_U32(NODE(3), "reg", 3),
		DT_U32(NODE(3), "dominant,raw-temp-at-25c", 339), DT_DELETE(CHAIN, "read-back"),
		DT_U32(CHAIN, "chain-length", STRIP_LEDS));
}

static void the_longest_whole_read_is_one_transfer(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(MODEL, "chain-length", LONGEST_WHOLE),
				       DT_STRING(MODEL, "ledchain,clocks", "slowest"));

	KUNIT_ASSERT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), LONGEST_WHOLE);
	board_take_wire(board);
	give_own_temperatures(board, LONGEST_WHOLE);
	KUNIT_EXPECT_EQ(test, listening_transfers(board), 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	expect_own_temperatures(board, 1, 2);
	expect_own_temperatures(board, LONGEST_WHOLE - 1, LONGEST_WHOLE);
}

static void replies_between_transfers_come_with_the_next_read(struct kunit *test)
{
	struct board *board = READABLE(test, DT_U32(BUS, "ledchain,max-transfer-size", 1024));

	KUNIT_ASSERT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), STRIP_LEDS);
	board_take_wire(board);
	give_own_temperatures(board, STRIP_LEDS);
	KUNIT_EXPECT_GE(test, listening_transfers(board), 4);
	chain_poll_once(board);
	expect_own_temperatures(board, 1, STRIP_LEDS);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");

	board_inject(board, "corrupt 20");
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, node_attr(test, 20, "faults"), "comm");
}

static void a_single_led_is_counted(struct kunit *test)
{
	READABLE(test, DT_U32(MODEL, "chain-length", 1));
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), 1);
}

/*
 * An entry for node 4080 fails the probe with a message that gives the count.
 * That is much quicker than registering 4079 node devices.
 */
static void the_longest_chain_is_counted(struct kunit *test)
{
	expect_probe_refused(test, "seddled",
			     DT_EDITS(DT_U32(MODEL, "chain-length", 4079),
				      DT_STRING(MODEL, "ledchain,clocks", "slowest"),
				      DT_U32(CHAIN "/nodes/node@ff0", "reg", 4080)),
			     "reg must be 1 to 4079");
}

static void a_garbled_first_reply_gives_no_count(struct kunit *test)
{
	struct board *board = READABLE(test);

	board_unbind(board);
	board_inject(board, "corrupt %u", STRIP_LEDS);
	KUNIT_EXPECT_EQ(test, device_attach(board_device(board)), 0);
	board_inject(board, "heal");
	KUNIT_ASSERT_TRUE(test, eventually(file_exists(test, CHAIN_DIR "num_nodes")));
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), STRIP_LEDS);
}

static void init_brings_the_otp_word(struct kunit *test)
{
	READABLE(test, DT_U32(MODEL, "ledchain,otp-config", 0xa5c),
		 DT_U32(CHAIN, "chain-length", STRIP_LEDS + 1));
	EXPECT_ATTR(test, CHAIN_DIR "node27/otp_config", "0xa5c");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "node28/otp_config"), -ENODATA);
}

static void a_write_only_link_tells_nothing(struct kunit *test)
{
	struct board *board = WRITE_ONLY(test, 3);

	EXPECT_ATTR(test, node_attr(test, 1, "faults"), "unknown");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "node1/otp_config"), -ENODATA);
	KUNIT_EXPECT_FALSE(test, file_exists(test, strip_temperature_file(board, 1)));
}

static struct kunit_case replies_cases[] = {
	KUNIT_CASE(every_led_may_have_its_own_clock),
	KUNIT_CASE(the_lowest_sampling_rate_is_enough),
	KUNIT_CASE(a_reading_follows_the_led_without_polling),
	KUNIT_CASE(a_corrupt_reply_is_a_fault_and_no_reading),
	KUNIT_CASE(a_garbled_last_reply_holds_nothing_up),
	KUNIT_CASE(a_garbled_command_holds_nothing_up),
	KUNIT_CASE(the_leds_light_although_miso_is_dead),
	KUNIT_CASE(a_dead_miso_lights_no_led_beyond_the_length),
	KUNIT_CASE(a_calibrated_led_gives_degrees),
	KUNIT_CASE(a_bad_calibration_is_refused),
	KUNIT_CASE(the_longest_whole_read_is_one_transfer),
	KUNIT_CASE(replies_between_transfers_come_with_the_next_read),
	KUNIT_CASE(a_single_led_is_counted),
	KUNIT_CASE(the_longest_chain_is_counted),
	KUNIT_CASE(a_garbled_first_reply_gives_no_count),
	KUNIT_CASE(init_brings_the_otp_word),
	KUNIT_CASE(a_write_only_link_tells_nothing),
	{ }
};

LEDCHAIN_SUITE("seddled-replies", replies_cases);
