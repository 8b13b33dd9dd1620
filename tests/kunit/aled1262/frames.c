// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT: probe, brightness, and what an update costs. */
#include <linux/i2c.h>
#include <linux/leds.h>
#include <linux/prandom.h>

#include "chips/aled1262/codec.c"
#include "common.h"

#define ZERO_GAINS	"00 00 00 00 00 00 00 00 00 00 00 00"
#define HALF_GAINS	"f2 f2 f2 f2 f2 f2 f2 f2 f2 f2 f2 f2"

/* Measures the model's light at each PWM step, without the driver. */
static void measure_steps(struct board *board, u16 *light)
{
	struct i2c_client *client = to_i2c_client(board_device(board));
	unsigned int step;

	for (step = 0; step < 128; step++) {
		const char message[] = { 0x42, 0x02, 0x9f, 0xfe, 0x80 | step };

		KUNIT_ASSERT_EQ(board->test, i2c_master_send(client, message, sizeof(message)),
				sizeof(message));
		light[step] = board_light(board, 1, 0);
	}
}

static void every_duty_gets_the_nearest_step(struct kunit *test)
{
	unsigned int duty, nearest = 0;
	u16 light[128];

	measure_steps(PLAIN(test, NO_DRIVER), light);
	KUNIT_EXPECT_EQ(test, aled1262_gain(0), 0);
	for (duty = 1; duty <= FULL; duty++) {
		u8 gain = aled1262_gain(duty);

		while (nearest < 127 && 2 * duty >= light[nearest] + light[nearest + 1])
			nearest++;
		/* The model's light is rounded, which can move a tie by one. */
		if (!(gain & 0x80) ||
		    abs(light[gain & 0x7f] - (int)duty) > abs(light[nearest] - (int)duty) + 1) {
			KUNIT_FAIL(test, "duty %u gives 0x%02x, not step %u", duty, gain, nearest);
			return;
		}
	}
}

static void values_reach_their_outputs(struct kunit *test)
{
	/* Steps 0, 20, 43, 55, 86, 100, 114, 115, 126 and 127 of Table 12. */
	static const u16 values[] = { 0, 1, 197, 680, 1311, 7000, 15106, 32768, 33500, 63000, 64000,
				      FULL };
	struct board *board = PLAIN(test);

	board_take_wire(board);
	chain_show(board, aled_frame(test, values));
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board),
			   "42 42 81 06 80 94 ab b7 d6 e4 f2 f3 fe ff ff");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xffe);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 7), STEP_114);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 11), FULL);
}

static void only_changed_steps_are_sent(struct kunit *test)
{
	struct board *board = PLAIN(test);
	u16 values[OUTPUTS] = { [11] = STEP_114 };

	board_take_wire(board);
	chain_show(board, aled_frame(test, values));
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board), "42 42 81 10 f2");
	values[11] += 100;
	chain_show(board, aled_frame(test, values));
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board), "");

	values[0] = FULL;
	values[2] = FULL;
	chain_show(board, aled_frame(test, values));
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board), "42 42 81 05 ff 00 ff");
	values[1] = 1;
	values[10] = 1;
	chain_show(board, aled_frame(test, values));
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board),
			   "42 42 81 06 80 ff 00 00 00 00 00 00 00 80");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xc07);
}

static void expect_bus_times(struct board *board, u64 output_ns, u64 frame_ns, u64 poll_ns)
{
	const u16 values[OUTPUTS] = { [4] = STEP_114 };
	struct kunit *test = board->test;
	u64 start = sim_bus_time_ns(board->bus);

	chain_show(board, aled_frame(test, values));
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(board->bus) - start, output_ns);
	start = sim_bus_time_ns(board->bus);
	chain_show_filled(board, FULL);
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(board->bus) - start, frame_ns);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "frame_time_us"),
			DIV_ROUND_UP_ULL(frame_ns, NSEC_PER_USEC));
	start = sim_bus_time_ns(board->bus);
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(board->bus) - start, poll_ns);
	board_remove(board);
}

static void bus_times_are_as_documented(struct kunit *test)
{
	expect_bus_times(PLAIN(test), 117500, 365000, 480000);
	expect_bus_times(HAMMING(test), 207500, 702500, 907500);
}

static void messages_have_the_form_of_section_19(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_STRING(CHAIN, "st,fault-response", "recovery"),
				    DT_FLAG(CHAIN, "st,drive-fault-pin"));

	chain_show_filled(board, STEP_114);
	board_take_wire(board);
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "110");
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board),
			   "42 42 0a, 43, 42 42 03 80, 42 42 02 b0 00 " HALF_GAINS);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), 110);
	board_remove(board);

	board = HAMMING(test);
	board_take_wire(board);
	chain_show(board, aled_frame(test, (u16[OUTPUTS]) { STEP_114 }));
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board), "42 55 27 93 1e 00 4b ff 27");
}

static void probe_never_flashes(struct kunit *test)
{
	struct board *board = PLAIN(test);
	struct i2c_client *client = to_i2c_client(board_device(board));

	KUNIT_EXPECT_EQ(test, board_state(board, 1, "bus_driven"), 1);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes"), 0);

	/* Probe again, with the chip in standalone mode and bright gains in its registers. */
	board_unbind(board);
	KUNIT_ASSERT_EQ(test, i2c_master_send(client, "\x42\x02\x10\x00\xff\xff\xff", 7), 7);
	board_take_wire(board);
	board_bind(board);
	KUNIT_EXPECT_NOT_NULL(test, strstr(aled_take_wire(board),
					   "42 42 02 df ff " ZERO_GAINS
					   ", 42 42 03 00, 42 42 02 d0 00 " ZERO_GAINS));
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes"), 0);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
}

static void outputs_form_pixels_and_gangs(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_U32(CHAIN, "color", LED_COLOR_ID_RGB),
				    DT_STRING(CHAIN, "color-order", "grb"),
				    DT_U32(CHAIN, "parallel-outputs", 1, 3, 5),
				    DT_U32(CHAIN, "unused-outputs", 9, 10, 11));

	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "2");
	chain_show(board, aled_frame(test, (u16[6]) { FULL, [5] = FULL }));
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(2) | BIT(3) | BIT(8));
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

static void mask_adds_to_the_unused_outputs(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_U32(CHAIN, "st,unused-output-mask", 0xc02),
				    DT_U32(CHAIN, "unused-outputs", 4));

	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "8");
	chain_show_filled(board, FULL);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0x3ed);
}

static void framing_is_detected_or_demanded(struct kunit *test)
{
	struct board *board = HAMMING(test);

	chain_poll_once(board);
	EXPECT_ATTR(test, ALED_NODE "framing", "hamming");
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	board_remove(board);

	board = PLAIN(test, DT_STRING(CHAIN, "st,framing", "plain"));
	EXPECT_ATTR(test, ALED_NODE "framing", "plain");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "refused"), 0);
	board_remove(board);

	board = PLAIN(test, DT_STRING(CHAIN, "st,framing", "hamming"));
	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_EQ(test, attr_read_error(test, ALED_NODE "framing"), -ENODATA);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, ALED_NODE "revision"), -ENODATA);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "bus_driven"), 0);
}

static void node_describes_the_chip(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_U32(CHAIN, "reg", 0x3f),
				    DT_BYTES(MODEL, "ledchain,otp", "\xff\xff\xff\x1f"),
				    DT_U32(MODEL, "ledchain,version", 5),
				    DT_U32(CHAIN, "st,rext-ohms", 14808),
				    DT_U32(CHAIN, "led-max-microamp", 20000),
				    DT_U32(CHAIN, "pwm-frequency-hz", 110));

	EXPECT_ATTR(test, CHAIN_DIR "chip", "aled1262zt");
	EXPECT_ATTR(test, ALED_NODE "address", "63");
	EXPECT_ATTR(test, ALED_NODE "revision", "5");
	/* Table 8 gives 20 mA for this resistor. */
	EXPECT_ATTR(test, ALED_NODE "current_microamp", "20000");
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "pwm_hz"), 110);
	board_remove(board);

	PLAIN(test);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, ALED_NODE "current_microamp"), -ENODATA);
}

#define expect_refused(test, message, ...) \
	expect_probe_refused(test, "aled1262", DT_EDITS(__VA_ARGS__), message)

static void bad_addresses_are_refused(struct kunit *test)
{
	expect_refused(test, "reg must be 0x20 to 0x3f", DT_U32(CHAIN, "reg", 0x1f));
	expect_refused(test, "reg must be 0x20 to 0x3f", DT_U32(CHAIN, "reg", 0x40));
	expect_refused(test, "the datasheet's address 0x40 includes the write bit, so use 0x20",
		       DT_U32(CHAIN, "reg", 0x40));
	expect_refused(test, "the datasheet's address 0x4a includes the write bit, so use 0x25",
		       DT_U32(CHAIN, "reg", 0x4a));
}

static void bad_boards_are_refused(struct kunit *test)
{
	expect_refused(test, "st,unused-output-mask must be 0 to 4094",
		       DT_U32(CHAIN, "st,unused-output-mask", 0xfff));
	expect_refused(test, "chain-length must be 1 to 1", DT_U32(CHAIN, "chain-length", 2));
	expect_refused(test, "pwm-frequency-hz must be one of 220, 110",
		       DT_U32(CHAIN, "pwm-frequency-hz", 200));
	expect_refused(test, "st,framing must be one of plain, hamming",
		       DT_STRING(CHAIN, "st,framing", "parity"));
	expect_refused(test, "st,fault-response must be one of recovery, outage",
		       DT_STRING(CHAIN, "st,fault-response", "none"));
	expect_refused(test, "st,rext-ohms must be 4990 to 49900",
		       DT_U32(CHAIN, "st,rext-ohms", 4989));
	expect_refused(test, "led-max-microamp must allow output 0 the 20000",
		       DT_U32(CHAIN, "st,rext-ohms", 14808),
		       DT_U32(CHAIN, "led-max-microamp", 19999));
	expect_refused(test, "must not come with retain-state-shutdown",
		       DT_FLAG(CHAIN, "st,standalone-on-exit"),
		       DT_FLAG(CHAIN, "retain-state-shutdown"));
	expect_refused(test, "clock-frequency must be at most 400000",
		       DT_U32(BUS, "clock-frequency", 1000000));
	expect_refused(test, "is no ALED1262ZT", DT_U32(MODEL, "ledchain,version", 0x0f));
	REFUSES("aled1262-hamming", "is no ALED1262ZT",
		DT_FLAG(MODEL, "ledchain,low-nibble-first"));
}

/* For every set of changed outputs, one message carries the change and writes only gains. */
static void updates_never_leave_the_gains(struct kunit *test)
{
	struct rnd_state random;
	unsigned int changed, output;

	prandom_seed_state(&random, 1262);
	for (changed = 1; changed < BIT(OUTPUTS); changed++) {
		u8 held[OUTPUTS], gains[OUTPUTS];
		struct aled1262_message message;
		const u8 *data = message.data;
		u8 first, len;

		prandom_bytes_state(&random, held, OUTPUTS);
		memcpy(gains, held, OUTPUTS);
		for (output = 0; output < OUTPUTS; output++)
			if (changed & BIT(output))
				gains[output]++;
		if (!aled1262_encode_gains(&message, gains, held))
			break;

		/* A direct write begins with the address of its first register. */
		if (message.command != 0x81)
			break;
		first = *data++ - 0x05;
		len = message.len - 1;
		if (first + len > OUTPUTS)
			break;
		memcpy(held + first, data, len);
		if (memcmp(held, gains, OUTPUTS))
			break;
	}
	KUNIT_EXPECT_EQ(test, changed, BIT(OUTPUTS));
}

static struct kunit_case aled1262_frames_cases[] = {
	KUNIT_CASE(every_duty_gets_the_nearest_step),
	KUNIT_CASE(values_reach_their_outputs),
	KUNIT_CASE(only_changed_steps_are_sent),
	KUNIT_CASE(bus_times_are_as_documented),
	KUNIT_CASE(messages_have_the_form_of_section_19),
	KUNIT_CASE(probe_never_flashes),
	KUNIT_CASE(outputs_form_pixels_and_gangs),
	KUNIT_CASE(mask_adds_to_the_unused_outputs),
	KUNIT_CASE(framing_is_detected_or_demanded),
	KUNIT_CASE(node_describes_the_chip),
	KUNIT_CASE(bad_addresses_are_refused),
	KUNIT_CASE(bad_boards_are_refused),
	KUNIT_CASE(updates_never_leave_the_gains),
	{ }
};

LEDCHAIN_SUITE("aled1262-frames", aled1262_frames_cases);
