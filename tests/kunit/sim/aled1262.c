// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT model and the virtual I2C adapter. Sections are those of DS12631 Rev 4. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>

#include "harness/edits.h"

#define PLAIN(test, ...)	BOARD(test, "aled1262", NO_DRIVER, ##__VA_ARGS__)
#define HAMMING(test, ...)	BOARD(test, "aled1262-hamming", NO_DRIVER, ##__VA_ARGS__)
#define BLANK			DT_DELETE(MODEL, "ledchain,otp")
#define CS_HIGH			DT_FLAG(MODEL, "ledchain,cs-always-high")

#define MAX_MESSAGE		40
#define BURN_MS			81
#define STEP_114		32328	/* 49.33 % */

enum { FLG = 0, CS = 1, GPWM = 3 };

static void expect_state(struct board *board, const char *name, long value)
{
	KUNIT_EXPECT_EQ_MSG(board->test, board_state(board, 1, name), value, "%s", name);
}

/* Messages are in hex, address byte first. Returns what i2c_transfer() does. */
static int transfer(struct board *board, const char *hex, u8 *reply, u16 reply_len)
{
	u8 bytes[MAX_MESSAGE];
	size_t len = parse_hex(board->test, hex, bytes, sizeof(bytes));
	struct i2c_msg msgs[] = {
		{ .addr = bytes[0] >> 1, .buf = bytes + 1, .len = len - 1 },
		{ .addr = bytes[0] >> 1, .buf = reply, .len = reply_len, .flags = I2C_M_RD },
	};

	return i2c_transfer(to_i2c_client(board_device(board))->adapter, msgs, reply ? 2 : 1);
}

static void send(struct board *board, const char *hex)
{
	KUNIT_EXPECT_EQ_MSG(board->test, transfer(board, hex, NULL, 0), 1, "%s", hex);
}

static void expect_nack(struct board *board, const char *hex)
{
	KUNIT_EXPECT_EQ_MSG(board->test, transfer(board, hex, NULL, 0), -EREMOTEIO, "%s", hex);
}

static void expect_reply(struct board *board, const char *request, const char *hex)
{
	u8 expected[MAX_MESSAGE], reply[MAX_MESSAGE];
	size_t len = parse_hex(board->test, hex, expected, sizeof(expected));

	KUNIT_ASSERT_EQ_MSG(board->test, transfer(board, request, reply, len), 2, "%s", request);
	KUNIT_EXPECT_MEMEQ_MSG(board->test, reply, expected, len, "%s: %s", request, hex);
}

static void expect_violation(struct board *board, const char *text)
{
	const char *seen = board_take_violations(board);

	KUNIT_EXPECT_NOT_NULL_MSG(board->test, strstr(seen, text), "no \"%s\" in: %s", text, seen);
}

static struct gpio_desc *get_pin(struct board *board, unsigned int line)
{
	struct gpio_device *gpio = gpio_device_find_by_label(dev_name(sim_bus_device(board->bus)));
	struct gpio_desc *pin;

	KUNIT_ASSERT_NOT_NULL(board->test, gpio);
	pin = gpio_device_get_desc(gpio, line);
	/* The board holds a reference for as long as the test runs. */
	gpio_device_put(gpio);
	return pin;
}

static void drive_pin(struct board *board, unsigned int line, int level)
{
	KUNIT_ASSERT_EQ(board->test, gpiod_direction_output(get_pin(board, line), level), 0);
}

static void adapter_logs_times_and_fails(struct kunit *test)
{
	struct board *board = PLAIN(test);
	struct wire *wire;

	/* Two starts, five bytes of nine clocks and a stop, at 2.5 us. */
	expect_reply(board, "42 42 28", "07");
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(board->bus), 48 * 2500);
	expect_nack(board, "42 44 28");
	expect_nack(board, "44 44 28");
	board_inject(board, "bus-error 1");
	KUNIT_EXPECT_EQ(test, transfer(board, "42", NULL, 0), -EIO);

	wire = board_take_wire(board);
	KUNIT_ASSERT_EQ(test, wire->count, 4);
	KUNIT_ASSERT_EQ(test, wire->bytes, 3 + 1 + 2 + 1);
	KUNIT_EXPECT_EQ(test, wire->record[0]->rate_hz, 400000);
	KUNIT_EXPECT_MEMEQ(test, wire->record[0]->data, "\x42\x42\x28", 3);
	KUNIT_EXPECT_EQ(test, wire->record[1]->data[0], 0x43);
}

static void noise_is_no_violation(struct kunit *test)
{
	struct board *board = PLAIN(test);
	unsigned int i, failed = 0;
	u8 reply[17];

	board_inject(board, "noise 30000 1");
	for (i = 0; i < 50; i++) {
		if (transfer(board, "42 42 81 05 80 80 80 80", NULL, 0) < 0)
			failed++;
		if (transfer(board, "42 42 0A", reply, sizeof(reply)) < 0)
			failed++;
	}
	KUNIT_EXPECT_GT(test, failed, 0);
	KUNIT_EXPECT_STREQ(test, board_take_violations(board), "");
}

/* Sections 19.1.2 to 19.1.6 */
static void plain_examples(struct kunit *test)
{
	struct board *board = PLAIN(test);

	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	send(board, "42 42 00 A0 00");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 11), 65535);
	send(board, "42 42 03 80");
	expect_state(board, "pwm_hz", 110);

	/* The configuration acts before the gains arrive. */
	send(board, "42 42 02 B0 00 F2 F2 F2 F2 F2 F2 F2 F2 F2 F2 F2 F2 F2");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 11), STEP_114);
	expect_state(board, "dropouts", 12);
	expect_state(board, "flashes", 24);
	expect_state(board, "surplus", 1);

	send(board, "42 42 81 05 80 7F");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 66);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 1), 0);
	expect_reply(board, "42 42 0A", "B0 02 30 80 00 80 7F F2 F2 F2 F2 F2 F2 F2 F2 F2 F2 00");
	expect_reply(board, "42 42 0B", "80 7F F2");
	expect_reply(board, "42 42 81 22", "FF 01 00");
}

/* Section 19.2.1 */
static void hamming_example_and_bad_codes(struct kunit *test)
{
	struct board *board = HAMMING(test);

	send(board, "42 55 27 00 00 B4 00 00 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 12);
	expect_reply(board, "42 55 27 27 93", "00 6C FF FF FF FF FF FF 93 1E");

	expect_nack(board, "42 42 28");
	expect_reply(board, "42 55 27 00 93", "6C 00");
	expect_reply(board, "42 55 27 00 93", "39 00");
	board_inject(board, "corrupt-read 1 1 0x10");
	expect_reply(board, "42 55 27 00 93", "39 10");
	KUNIT_EXPECT_STREQ(test, board_take_violations(board), "");

	expect_nack(board, "42 55 27 00 00 B4 FF FF FE");
	expect_violation(board, "not a Hamming code");
	send(board, "42 55 27 00 1E FF");
	expect_violation(board, "between two code bytes");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 12);
	board_remove(board);

	board = HAMMING(test, DT_FLAG(MODEL, "ledchain,acks-bad-code"));
	send(board, "42 55 27 00 00 B5 00 00 00");
	expect_violation(board, "not a Hamming code");
	expect_reply(board, "42 55 27 00 93", "6C 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

static void replays_vectors(struct kunit *test)
{
	const char *request = NULL;
	struct vectors vectors;
	struct board *board;

	vectors_open(test, &vectors, "aled1262zt.tsv");
	board = PLAIN(test, BLANK, CS_HIGH);
	while (vectors_next(&vectors)) {
		const char *direction = vectors.column[0], *hex = vectors.column[1];
		u8 reply;

		if (strstr(vectors.column[2], "Hamming"))
			send(board, "42 42 20 00 00 00 81");
		if (!strcmp(direction, "read")) {
			KUNIT_ASSERT_NOT_NULL(test, request);
			expect_reply(board, request, hex + 2);
		} else if (!strcmp(direction, "write")) {
			send(board, hex);
			KUNIT_ASSERT_TRUE(test, eventually(!board_state(board, 1, "burning")));
		} else {
			request = hex;
			KUNIT_EXPECT_EQ(test, transfer(board, hex, &reply, 1), 2);
		}
	}
	expect_state(board, "otp3", 1);
	expect_state(board, "gain11", 0xf2);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), 65535);
}

static void open_needs_step_20_and_power_good(struct kunit *test)
{
	struct board *board = PLAIN(test);
	struct gpio_desc *flg = get_pin(board, FLG);

	send(board, "42 42 02 F0 00 FF 00 00 00 00 00 00 00 00 93");
	board_inject(board, "open 1 9");
	board_inject(board, "open 1 1");
	expect_reply(board, "42 42 81 02", "30 00 00");
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(flg), 0);

	send(board, "42 42 81 0E 94");
	expect_reply(board, "42 42 81 02", "31 02 00");
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(flg), 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 1);

	board_inject(board, "power-bad 1");
	expect_reply(board, "42 42 09", "02 00");
	expect_reply(board, "42 42 81 02", "21 00 00");

	board_inject(board, "heal");
	board_inject(board, "open 1 0");
	board_inject(board, "heal");
	expect_state(board, "faulty", 1);
	expect_reply(board, "42 42 08", "30");
	expect_state(board, "faulty", 0);
}

static void recovery_turns_the_others_off(struct kunit *test)
{
	struct board *board = PLAIN(test);

	send(board, "42 42 00 80 00");
	board_inject(board, "open 1 3");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	expect_state(board, "flg", 0);
	send(board, "42 42 00 C0 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 11);
	expect_state(board, "recovery_current", 1);

	board_inject(board, "heal");
	expect_state(board, "recovery_current", 0);
	board_inject(board, "ext-fault 1");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 12);
	send(board, "42 42 00 80 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	expect_reply(board, "42 42 08", "32");
	board_inject(board, "rext-short 1");
	expect_reply(board, "42 42 08", "B0");
	expect_state(board, "flg", 1);
}

static void heat_latches_with_hysteresis(struct kunit *test)
{
	struct board *board = PLAIN(test);

	send(board, "42 42 00 80 00");
	board_inject(board, "temp 1 141000");
	expect_reply(board, "42 42 08", "38");
	board_inject(board, "overtemp 1");
	board_inject(board, "temp 1 156000");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	expect_state(board, "flg", 1);
	board_inject(board, "temp 1 129000");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 12);
	expect_reply(board, "42 42 08", "3C");
	expect_reply(board, "42 42 08", "30");

	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "open 1 12"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "temp 1"), -EINVAL);
}

static void supply_loss_falls_back_to_standalone(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_BYTES(MODEL, "ledchain,otp", "\x7f\xfe\xfc\x01"));

	send(board, "42 42 02 D0 00 00 00 F2");
	board_inject(board, "vddd-off 1");
	expect_nack(board, "42");
	expect_state(board, "enabled", 0x001);
	board_inject(board, "otp-select 1 1");
	board_inject(board, "heal");
	expect_reply(board, "42 42 0A", "57 FC 30 00 00 00 00 F2");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 3);

	board_inject(board, "undervoltage 1");
	expect_reply(board, "42 42 08", "00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "cut 1");
	expect_nack(board, "42");
	board_inject(board, "heal");
	expect_reply(board, "42 42 0A", "07 FC 30 00 00 00 00 00");
	drive_pin(board, GPWM, 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
}

/* Section 19.1.1 */
static void only_a_burn_outlasts_a_power_cycle(struct kunit *test)
{
	struct board *board = PLAIN(test, BLANK, DT_FLAG(MODEL, "ledchain,blank-needs-cs"));

	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 12);
	expect_nack(board, "40");
	drive_pin(board, CS, 1);
	send(board, "40 40 20 00 00 00 01");
	expect_nack(board, "40");
	board_inject(board, "power-cycle 1");
	expect_nack(board, "42");

	board_inject(board, "burn-fails 1 1");
	send(board, "40 40 20 00 00 00 01");
	send(board, "42 42 21");
	msleep(BURN_MS);
	expect_state(board, "otp3", 0);
	send(board, "42 42 21");
	msleep(BURN_MS);
	board_inject(board, "power-cycle 1");
	expect_reply(board, "42 42 28", "07 00 00 00 01");
	expect_state(board, "burn_commands", 2);
	expect_state(board, "burns", 2);
}

static void bad_burns_are_violations(struct kunit *test)
{
	struct board *board = PLAIN(test);
	unsigned int try;

	drive_pin(board, CS, 0);
	send(board, "42 42 21");
	expect_violation(board, "without emulating");
	send(board, "42 42 20 FF FF FF 01");
	send(board, "42 42 21");
	expect_violation(board, "without 15 V");
	expect_state(board, "burns", 0);

	/* A busy host may let the 80 ms pass, and then the burn completes. */
	for (try = 0; try < 20 && board_state(board, 1, "burns") == try; try++) {
		drive_pin(board, CS, 1);
		send(board, "42 42 21");
		drive_pin(board, CS, 0);
	}
	expect_violation(board, "CS dropped");

	drive_pin(board, CS, 1);
	expect_nack(board, "42 42 21 00");
	expect_violation(board, "clock stretching");
	msleep(BURN_MS);

	send(board, "42 42 20 FF FF 00 01");
	send(board, "42 42 21");
	expect_violation(board, "different cells");
	msleep(BURN_MS);
	expect_state(board, "ecc_broken", 1);
}

static void bad_messages_are_violations(struct kunit *test)
{
	static const char *const cases[][2] = {
		{ "42 42 04", "unknown command" },
		{ "42 42 81 11", "forbidden direct address" },
		{ "42 42 81 10 00 00", "forbidden register 0x11" },
		{ "42 42 81 01 FF 00", "read-only register 0x02" },
		{ "42 42 81 04 00", "read-only register 0x04" },
		{ "42 42 03 01", "reserved bits" },
		{ "42 42 00 80", "without BDM_conf_2" },
	};
	struct board *board = PLAIN(test);
	unsigned int i;
	u8 reply;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		transfer(board, cases[i][0], NULL, 0);
		expect_violation(board, cases[i][1]);
	}
	expect_state(board, "bus_driven", 0);
	send(board, "42 42 08");
	i2c_master_recv(to_i2c_client(board_device(board)), &reply, 1);
	expect_violation(board, "without a read command");
	board_remove(board);

	board = PLAIN(test, DT_U32(BUS, "clock-frequency", 1000000),
		      DT_STRING(BUS "/model@22", "compatible", "ledchain,sim-aled1262"),
		      DT_U32(BUS "/model@22", "reg", 0x22));
	send(board, "40 40 20 00 00 00 01");
	expect_violation(board, "above 400 kHz");
	send(board, "42");
	expect_violation(board, "two chips answer");
}

static void harsh_model_takes_the_other_readings(struct kunit *test)
{
	struct board *board = PLAIN(test, BLANK, CS_HIGH, HARSH);
	u64 start_ns;

	send(board, "40 40 00 C0 00");
	board_inject(board, "open 1 1");
	expect_reply(board, "40 40 0A", "C0 00 31 00 00");
	msleep(20);
	expect_reply(board, "40 40 09", "00 02");

	send(board, "40 40 20 00 00 00 41");
	expect_reply(board, "42 42 28", "07 00 00 00 00");
	expect_reply(board, "42 42 81 20", "00 00 00 41");

	/* A start, three bytes and a stop at 2.5 us a clock, and the adapter's time-out. */
	start_ns = sim_bus_time_ns(board->bus);
	KUNIT_EXPECT_EQ(test, transfer(board, "42 42 21", NULL, 0), -EIO);
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(board->bus) - start_ns, 29 * 2500 + 35000000);
	msleep(BURN_MS);
	expect_reply(board, "42 42 28", "07 00 00 00 41");
}

static void further_readings_have_switches(struct kunit *test)
{
	struct board *board = HAMMING(test, DT_FLAG(MODEL, "ledchain,low-nibble-first"));

	expect_reply(board, "42 55 27 27 93", "6C 00");
	board_remove(board);

	board = PLAIN(test, DT_FLAG(MODEL, "ledchain,mode-reads-zero"),
		      DT_FLAG(MODEL, "ledchain,heat-flags-once"),
		      DT_FLAG(MODEL, "ledchain,gpwm-keeps-global-en"));
	send(board, "42 42 00 C1 00");
	board_inject(board, "temp 1 150000");
	drive_pin(board, GPWM, 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	expect_reply(board, "42 42 0A", "01 00 38");
	expect_reply(board, "42 42 08", "30");
}

/* Table 14, note 3, from recovery in bus-driven mode to outage in standalone mode. */
static void expect_overcurrents_at_handover(struct board *board, long count)
{
	send(board, "42 42 20 00 00 00 41");
	send(board, "42 42 00 80 00");
	board_inject(board, "open 1 3");
	send(board, "42 42 00 00 00");
	expect_state(board, "overcurrents", count);
	board_remove(board);
}

static void overcurrent_may_cross_modes(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_FLAG(MODEL, "ledchain,overcurrent-bus-driven-only"));

	expect_overcurrents_at_handover(board, 0);
	expect_overcurrents_at_handover(PLAIN(test), 1);
}

static struct kunit_case sim_aled1262_cases[] = {
	KUNIT_CASE(adapter_logs_times_and_fails),
	KUNIT_CASE(noise_is_no_violation),
	KUNIT_CASE(plain_examples),
	KUNIT_CASE(hamming_example_and_bad_codes),
	KUNIT_CASE(replays_vectors),
	KUNIT_CASE(open_needs_step_20_and_power_good),
	KUNIT_CASE(recovery_turns_the_others_off),
	KUNIT_CASE(heat_latches_with_hysteresis),
	KUNIT_CASE(supply_loss_falls_back_to_standalone),
	KUNIT_CASE(only_a_burn_outlasts_a_power_cycle),
	KUNIT_CASE(bad_burns_are_violations),
	KUNIT_CASE(bad_messages_are_violations),
	KUNIT_CASE(harsh_model_takes_the_other_readings),
	KUNIT_CASE(further_readings_have_switches),
	KUNIT_CASE(overcurrent_may_cross_modes),
	{ }
};

LEDCHAIN_SUITE("sim-aled1262", sim_aled1262_cases);
