// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OSP model, by raw transfers. Whole telegrams are from the logs and captures
 * in ams OSRAM's OSP_aospi, OSP_aoosp and OSP_aomw.
 */
#include <linux/gpio/consumer.h>

#include "osp-host.h"

#define ALL		0
#define PASSWORD	"5f 01 23 45 67 89 ab"
#define NO_PASSWORD	"5f 00 00 00 00 00 00"

#define HOST(name, ...)		osp_host_attach(BOARD(test, name, NO_DRIVER, ##__VA_ARGS__))
#define MIXED(...)		wake(HOST("osp-mixed", ##__VA_ARGS__), "02")
#define READING(name)		DT_FLAG(MODEL, "ledchain," name)
#define SEND(address, body)	osp_host_send(host, address, body)
#define LIGHT(node, output)	board_light(host->board, node, output)
#define STATE(node, name)	board_state(host->board, node, name)
#define INJECT(...)		board_inject(host->board, __VA_ARGS__)

#define EXPECT_ANSWER(address, body, payload) \
	KUNIT_EXPECT_STREQ(test, SEND(address, body), payload)
#define EXPECT_RAW(request, answer) \
	KUNIT_EXPECT_STREQ(test, osp_host_raw(host, request), answer)

static struct osp_host *wake(struct osp_host *host, const char *init)
{
	SEND(1, init);
	SEND(ALL, "01");
	SEND(ALL, "05");
	return host;
}

static void expect_violation(struct osp_host *host, const char *text)
{
	const char *log = board_take_violations(host->board);

	KUNIT_EXPECT_NOT_NULL_MSG(host->board->test, strstr(log, text), "%s: %s", text, log);
}

static void type_a_lights_after_the_vendor_sequence(struct kunit *test)
{
	struct osp_host *host = HOST("as1163");

	osp_host_raw(host, "a0 00 00 22");
	osp_host_raw(host, "a0 04 03 86");
	osp_host_raw(host, "a0 07 cf 00 ff 00 11 08 88 00 11 17");
	osp_host_raw(host, "a0 00 05 b1");
	KUNIT_EXPECT_EQ_MSG(test, LIGHT(1, 1), 0, "the overvoltage flag blocks GOACTIVE");
	osp_host_raw(host, "a0 00 01 0d");
	osp_host_raw(host, "a0 00 05 b1");
	KUNIT_EXPECT_EQ(test, LIGHT(1, 0), 0x0011);
	KUNIT_EXPECT_EQ(test, LIGHT(1, 1), 0x0888);
	KUNIT_EXPECT_EQ(test, STATE(8, "address"), 8);
	SEND(ALL, "04");
	KUNIT_EXPECT_EQ(test, STATE(1, "flashes"), 3);
	KUNIT_EXPECT_EQ(test, STATE(1, "dropouts"), 3);
}

static void pwm_words_sync_and_groups(struct kunit *test)
{
	struct osp_host *host = MIXED();

	SEND(1, "4f 01 ff 00 01 00 03 ff ff");
	KUNIT_EXPECT_EQ(test, LIGHT(1, 3), 0);
	KUNIT_EXPECT_EQ(test, LIGHT(1, 4), 3);
	KUNIT_EXPECT_EQ(test, LIGHT(1, 5), 0xfffe);
	SEND(1, "4d 93");
	KUNIT_EXPECT_EQ(test, LIGHT(1, 4), 0);
	KUNIT_EXPECT_EQ(test, LIGHT(1, 5), 0xfffc);
	SEND(4, "4f ff ff 20 00 00 00");
	KUNIT_EXPECT_EQ(test, LIGHT(4, 0), 65535);
	KUNIT_EXPECT_EQ(test, LIGHT(4, 1), 16384);
	KUNIT_EXPECT_EQ(test, STATE(4, "current0"), 50000);

	SEND(9, "0d 00 04");
	SEND(9, "51 00 44 20");
	SEND(0x3f2, "4f 00 ff 12 34 00 00 00 00");
	EXPECT_ANSWER(9, "4e 00", "12 34 00 00 00 00");
	KUNIT_EXPECT_EQ(test, LIGHT(9, 0), 0);
	SEND(ALL, "0f");
	KUNIT_EXPECT_EQ(test, LIGHT(9, 0), 0x1234);
	KUNIT_EXPECT_EQ(test, LIGHT(2, 0), 0);
	KUNIT_EXPECT_EQ(test, STATE(9, "current0"), 48000);
	SEND(2, "53 01 74 01 02 03");
	EXPECT_ANSWER(2, "52 01", "74 01 02 03");
}

static void longest_chain_is_addressed_throughout(struct kunit *test)
{
	struct osp_host *host = HOST("as1163-1000");
	unsigned int node;

	host->xfer.delay.value = 17000;
	SEND(1, "03");
	host->xfer.delay.value = 0;
	SEND(ALL, "01");
	for (node = 1000; node; node -= 20) {
		osp_host_idle(host, 40);
		osp_host_put(host, osp_host_frame(host, node, "4f 02 ff 00 00 00 00 40 00"));
	}
	SEND(ALL, "05");
	KUNIT_EXPECT_EQ(test, LIGHT(1000, 8), 0x4000);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(host->board), 50);
}

static void answers_match_the_captures(struct kunit *test)
{
	struct osp_host *host = HOST("osp-mixed", READING("no-first-temperature"));

	EXPECT_RAW("a0 04 02 a9", "a0 25 02 00 50 30");
	/* Measured: 230 us to the end of this answer, of which it takes 20. */
	KUNIT_EXPECT_LE(test, abs((int)host->answer_at / 24 - 10 - 210), 2);
	EXPECT_RAW("a0 04 07 3a", "a0 06 07 00 00 00 40 aa");
	EXPECT_RAW("a0 10 07 ca", "a0 12 07 00 00 00 00 e0");
	EXPECT_RAW(osp_host_frame(host, 5, "58 0d"), "a0 17 d8 00 00 00 00 00 00 00 01 7f");
	EXPECT_ANSWER(5, "40", "50");
	/* Measured: 94 us, of which the answer takes 17. */
	KUNIT_EXPECT_LE(test, abs((int)host->answer_at / 24 - 10 - 77), 2);
	EXPECT_ANSWER(5, "42", "74 40");
	EXPECT_ANSWER(1, "44", "03");
	EXPECT_ANSWER(9, "44", "04");
	EXPECT_ANSWER(4, "48", "8c");
	EXPECT_ANSWER(1, "4a", "03 e6 f0");
}

/* The model decodes each valid captured request, and reports each invalid one. */
static void captured_requests_decode(struct kunit *test)
{
	struct vectors rows;
	struct osp_host *host;

	vectors_open(test, &rows, "osp.tsv");
	host = HOST("osp-mixed");
	while (vectors_next(&rows)) {
		const char *log;

		if (strcmp(rows.column[0], "host->node"))
			continue;
		osp_host_raw(host, rows.column[1]);
		log = board_take_violations(host->board);
		KUNIT_EXPECT_EQ_MSG(test, !strstr(log, "CRC") && !strstr(log, "pause"),
				    !strcmp(rows.column[2], "yes"), "%s: %s", rows.column[1], log);
	}
}

static void wrong_telegrams_are_violations(struct kunit *test)
{
	static const struct {
		unsigned int address;
		const char *body, *rule;
	} wrong[] = {
		{ 0x3ff, "05", "invalid address" },
		{ ALL, "02", "needs a unicast" },
		{ ALL, "40", "needs a unicast" },
		{ ALL, "25", "needs a unicast" },
		{ ALL, "51 00 00 00", "needs a unicast" },
		{ ALL, "4f 00 ff 00 00 00 00 00 00", "wrong payload size" },
		{ 1, "4f 03 ff 00 00 00 00 00 00", "no such channel" },
		{ 1, "51 00 05 00", "current level" },
		{ 1, "51 00 50 00", "not available with sync" },
		{ 1, "4b 03 e6 f1", "only be lowered" },
		{ 1, "12", "factory" },
		{ 1, "5a", "unknown" },
		{ 1, "0a", "unknown to an E3731i" },
		{ 1, "57 00", "speed 0" },
		{ 1, "18 a0 00 01", "no I2C bridge" },
		{ 5, "18 a0 00 01", "current level 1" },
		{ 5, "53 00 00 00 00 00", "swallows" },
		{ 2, "08", "first node" },
	};
	struct osp_host *host = MIXED(READING("unicast-currents"), READING("i2c-needs-current"));
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wrong); i++) {
		SEND(wrong[i].address, wrong[i].body);
		expect_violation(host, wrong[i].rule);
	}
	SEND(1, "4d 93");
	SEND(1, "51 00 10 00");
	expect_violation(host, "slow PWM");
	osp_host_raw(host, "b0 00 00 22");
	expect_violation(host, "preamble");
}

static void crc_counts_once_enabled(struct kunit *test)
{
	struct osp_host *host = MIXED();

	osp_host_raw(host, "a0 05 0d 00 01 e2");
	osp_host_raw(host, "a0 04 cd 33 93");
	osp_host_raw(host, "a0 05 0d 00 02 91");
	expect_violation(host, "wrong CRC");
	EXPECT_ANSWER(1, "0c", "00 01");
	EXPECT_ANSWER(1, "40", "88");
	EXPECT_ANSWER(1, "40", "80");
}

static void send_pair(struct osp_host *host, const char *first, unsigned int gap)
{
	osp_host_idle(host, 48);
	osp_host_put(host, first);
	osp_host_idle(host, gap);
	osp_host_raw(host, "a0 00 01 0d");
}

static void wrong_timing_is_a_violation(struct kunit *test)
{
	struct osp_host *host = HOST("as1163");
	unsigned int gap;

	send_pair(host, "a0 04 03 86", 0);
	expect_violation(host, "during a serial cast");
	SEND(1, "08");
	expect_violation(host, "fights");
	send_pair(host, "a0 00 00 22", 600);
	expect_violation(host, "during RESET");
	send_pair(host, "a0 00 00 22", 672);

	for (gap = 40; gap >= 39; gap--) {
		KUNIT_EXPECT_STREQ(test, board_take_violations(host->board), "");
		osp_host_put(host, "a0 00 01 0d");
		osp_host_idle(host, gap);
		osp_host_put(host, "a0 00 01 0d");
		osp_host_idle(host, 48);
		osp_host_flush(host);
	}
	expect_violation(host, "gap of");
	osp_host_raw(host, "a0 00 01 0d a0 00 01 0d");
	expect_violation(host, "no gap");
	osp_host_raw(host, "a0 04 cd 33");
	expect_violation(host, "cut short");
	host->xfer.speed_hz = 4400000;
	SEND(ALL, "01");
	expect_violation(host, "bit rate");
}

static void pi_habits_break_short_transfers_and_reset(struct kunit *test)
{
	struct osp_host *host = HOST("as1163", DT_FLAG(BUS, "ledchain,pi-like"),
				     DT_FLAG(BUS, "ledchain,mosi-rests-low"));

	SEND(ALL, "00");
	SEND(1, "03");
	KUNIT_EXPECT_STREQ(test, board_take_violations(host->board), "");
	osp_host_idle(host, 48);
	osp_host_put(host, "a0 00 01 0d");
	osp_host_flush(host);
	expect_violation(host, "pause");
	osp_host_idle(host, 768);
	osp_host_put(host, "a0 00 00 22");
	osp_host_flush(host);
	expect_violation(host, "straps");
}

static void type_b_needs_an_unbroken_clock(struct kunit *test)
{
	struct osp_host *host = HOST("as1163", DT_FLAG(BUS, "ledchain,pi-like"),
				     DT_STRING(MODEL, "ledchain,link", "type-b"));

	parse_hex(test, "a0 04 03 86", host->mosi, 4);
	host->xfer.speed_hz = 2400000;
	host->samples = 8 * 4;
	host->xfer.delay.value = 10;
	osp_host_flush(host);
	expect_violation(host, "clock pauses");
	KUNIT_EXPECT_EQ(test, STATE(8, "address"), 0);
	host->samples = 8 * 96;
	osp_host_flush(host);
	KUNIT_EXPECT_EQ(test, STATE(8, "address"), 8);
	to_spi_device(board_device(host->board))->mode |= SPI_CPHA;
	host->samples = 8 * 96;
	osp_host_flush(host);
	expect_violation(host, "mode 0");
}

/* The request ends at byte 70, and its answer runs from byte 85 to 135. */
static const char *read_in_two_transfers(struct osp_host *host, unsigned int pause_us)
{
	struct spi_transfer halves[] = {
		{ .tx_buf = host->mosi, .rx_buf = host->miso, .len = 100, .delay.value = pause_us },
		{ .tx_buf = host->mosi + 100, .rx_buf = host->miso + 100, .len = 100 },
	};

	osp_host_raw(host, "a0 04 40 11");
	spi_sync_transfer(to_spi_device(board_device(host->board)), halves, ARRAY_SIZE(halves));
	return osp_host_decode(host, 0);
}

static void answers_run_on_between_transfers(struct kunit *test)
{
	struct osp_host *host = MIXED();

	KUNIT_EXPECT_STREQ(test, read_in_two_transfers(host, 0), "a0 04 c0 80 65");
	KUNIT_EXPECT_STREQ(test, read_in_two_transfers(host, 20), "a0");

	/* A slower clock is still sending when the nominal one has finished. */
	osp_host_raw(host, "a0 04 40 11");
	KUNIT_EXPECT_EQ(test, host->miso[135], 0xff);
	INJECT("answer-rate 1 2310000");
	osp_host_raw(host, "a0 04 40 11");
	KUNIT_EXPECT_NE(test, host->miso[135], 0xff);
}

static void answers_take_their_shape_and_time(struct kunit *test)
{
	struct osp_host *host = MIXED(DT_FLAG(MODEL, "ledchain,echo"));
	size_t at, high;

	EXPECT_ANSWER(1, "40", "80");
	at = host->answer_at;
	high = memweight(host->miso, host->xfer.len);
	KUNIT_EXPECT_STREQ(test, osp_host_decode(host, 0), "a0 04 40 11");
	INJECT("answer-phase 1 1000");
	EXPECT_ANSWER(1, "40", "80");
	KUNIT_EXPECT_EQ(test, host->answer_at, at + 24);
	INJECT("answer-duty 1 400");
	osp_host_raw(host, "a0 04 40 11");
	KUNIT_EXPECT_LT(test, memweight(host->miso, host->xfer.len), high - 20);
	INJECT("heal");
	INJECT("stray-edge 1 1");
	osp_host_raw(host, "a0 04 40 11");
	KUNIT_EXPECT_EQ(test, host->answer_at, at - 20);
	send_pair(host, "a0 04 40 11", 0);
	expect_violation(host, "pending answer");

	/* The first bit is low for 7 of its 10 samples. */
	osp_host_idle(host, 48);
	osp_host_put(host, "a0 00 01 0d");
	host->mosi[29] &= ~3;
	osp_host_flush(host);
	expect_violation(host, "duty cycle");
}

static void faults_latch_and_trap(struct kunit *test)
{
	struct osp_host *host = MIXED();

	SEND(2, "4f 01 ff 80 00 80 00 02 00");
	INJECT("open 2 3");
	INJECT("short 2 4");
	INJECT("open 2 5");
	usleep_range(2000, 3000);
	EXPECT_ANSWER(2, "40", "84");
	INJECT("heal");
	EXPECT_ANSWER(2, "46 01", "42");
	EXPECT_ANSWER(2, "46 01", "00");

	EXPECT_ANSWER(1, "08", "74 80");
	INJECT("overtemp 2");
	KUNIT_EXPECT_EQ(test, LIGHT(2, 3), 0);
	EXPECT_ANSWER(1, "08", "f8 46");
	INJECT("heal");

	INJECT("power-cycle 3");
	EXPECT_ANSWER(4, "40", "");
	SEND(1, "02");
	EXPECT_ANSWER(3, "40", "50");
	EXPECT_ANSWER(4, "40", "80");
	INJECT("cut 4");
	EXPECT_ANSWER(4, "40", "");
	EXPECT_ANSWER(3, "40", "40");
	KUNIT_EXPECT_EQ(test, sim_bus_inject(host->board->bus, "open 4 3"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(host->board->bus, "vdd 4 5000"), -EINVAL);
}

static void adc_measures_and_hangs(struct kunit *test)
{
	struct osp_host *host = MIXED(READING("slow-adc"));

	SEND(1, "4f 00 ff 80 00 80 00 80 00");
	SEND(1, "55 24");
	usleep_range(4000, 5000);
	EXPECT_ANSWER(1, "5c", "03 34");
	EXPECT_ANSWER(1, "4e 06", "0c 0c 0c");
	SEND(1, "55 01");
	expect_violation(host, "hangs");
	INJECT("temp 1 45000");
	EXPECT_ANSWER(1, "48", "74");

	INJECT("input 1 3 1000");
	SEND(1, "55 12");
	usleep_range(4000, 5000);
	EXPECT_ANSWER(1, "5c", "01 20");
	EXPECT_ANSWER(1, "48", "85");
	osp_host_put(host, osp_host_frame(host, 1, "55 13"));
	SEND(1, "5c");
	expect_violation(host, "two PWM periods");
}

static void branches_are_addressed_one_by_one(struct kunit *test)
{
	struct osp_host *host = HOST("osp-1000", DT_U32(MODEL, "chain-length", 7),
				     READING("no-first-temperature"),
				     DT_U32(MODEL, "ledchain,branches", 3, 0, 5, 2));

	SEND(1, "02");
	KUNIT_EXPECT_EQ(test, STATE(4, "address"), 4);
	KUNIT_EXPECT_EQ(test, STATE(5, "address"), 0);
	EXPECT_ANSWER(0x100, "02", "00 50");
	KUNIT_EXPECT_EQ(test, STATE(7, "address"), 0x102);
	SEND(ALL, "01");
	SEND(ALL, "05");
	SEND(ALL, "4f 01 ff 80 00 00 00 00 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(host->board), 5);
	INJECT("temp 6 45000");
	EXPECT_ANSWER(0x100, "0a", "85 74");
	EXPECT_ANSWER(1, "0b", "97 00");
	SEND(0x100, "03");
	expect_violation(host, "no loop");
	INJECT("cut 3");
	EXPECT_ANSWER(0x102, "40", "80");
}

static struct gpio_desc *get_pin(struct osp_host *host, const char *name, enum gpiod_flags flags)
{
	struct gpio_desc *pin = gpiod_get(board_device(host->board), name, flags);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(host->board->test, pin);
	return pin;
}

static void burn(struct osp_host *host)
{
	SEND(2, PASSWORD);
	SEND(2, "59 00 00 00 00 00 00 a0 0d");
	SEND(2, "13");
	SEND(2, "14");
	usleep_range(5000, 6000);
	SEND(2, "11");
}

static void otp_unlocks_clusters_and_burns(struct kunit *test)
{
	struct osp_host *host = wake(HOST("osp-model-pins"), "02");
	struct gpio_desc *arm = get_pin(host, "burn", GPIOD_OUT_LOW);

	SEND(2, "59 00 00 00 00 00 00 a0 0d");
	KUNIT_EXPECT_EQ(test, STATE(2, "mirror"), 0);
	burn(host);
	KUNIT_EXPECT_EQ(test, STATE(2, "fuses"), 0);
	EXPECT_ANSWER(3, "40", "");
	SEND(2, NO_PASSWORD);
	EXPECT_ANSWER(3, "40", "80");
	SEND(2, "4f 00 ff 10 00 20 00 30 00");
	KUNIT_EXPECT_EQ(test, LIGHT(2, 8), 0x1000);
	KUNIT_EXPECT_EQ(test, LIGHT(2, 3), 0x3000);

	gpiod_set_value_cansleep(arm, 1);
	burn(host);
	SEND(2, "14");
	expect_violation(host, "CUST first");
	SEND(2, "13");
	osp_host_put(host, osp_host_frame(host, 2, "14"));
	SEND(2, "11");
	expect_violation(host, "5 ms");
	SEND(2, "59 00 00 00 00 00 00 01 00");
	expect_violation(host, "factory");
	INJECT("power-cycle 2");
	KUNIT_EXPECT_EQ(test, STATE(2, "clustering"), 5);
	gpiod_put(arm);
}

static void sync_pin_latches(struct kunit *test)
{
	struct osp_host *host = wake(HOST("osp-model-pins"), "02");
	struct gpio_desc *sync = get_pin(host, "sync", GPIOD_OUT_HIGH);

	SEND(1, "51 01 40 00");
	SEND(1, "4f 01 ff 10 00 10 00 10 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(host->board), 0);
	gpiod_set_value_cansleep(sync, 0);
	udelay(2);
	gpiod_set_value_cansleep(sync, 1);
	KUNIT_EXPECT_EQ_MSG(test, board_lit_outputs(host->board), 2, "B1 is the sync pin");
	gpiod_put(sync);
}

static void i2c_request(struct osp_host *host, const char *body)
{
	SEND(5, body);
	usleep_range(6000, 7000);
}

static void bridge_reaches_its_targets(struct kunit *test)
{
	struct osp_host *host = MIXED(DT_U32(MODEL, "ledchain,eeprom-24c32", 5, 0x54),
				      DT_U32(MODEL, "ledchain,sensor-lm75", 5, 0x48));

	osp_host_raw(host, "a0 15 d1 02 04 44 0b");
	i2c_request(host, "19 a0 07 11 22");
	i2c_request(host, "18 a0 00 08");
	EXPECT_ANSWER(5, "1e", "22 ff ff ff ff ff ff 11");
	INJECT("i2c-temp 5 -10500");
	i2c_request(host, "18 90 00 02");
	EXPECT_ANSWER(5, "1e", "ff ff ff ff ff 11 f5 80");
	i2c_request(host, "18 92 00 01");
	INJECT("i2c-interrupt 5 1");
	EXPECT_ANSWER(5, "56", "ac");

	SEND(5, "57 4c");
	i2c_request(host, "19 a8 01 05 d5 d6 d7 d8 d9");
	i2c_request(host, "18 a8 10 28");
	EXPECT_ANSWER(5, "1e", "ff ff ff d5 d6 d7 d8 d9");
	osp_host_put(host, osp_host_frame(host, 5, "18 a8 10 28"));
	SEND(5, "1e");
	expect_violation(host, "busy");
}

static void message_done(void *done)
{
	WRITE_ONCE(*(bool *)done, true);
}

static int is_target(struct device *dev, const void *unused)
{
	return spi_controller_is_target(to_spi_device(dev)->controller);
}

/* Returns what the SPI target received after a request, or "" if it had to be aborted. */
static const char *loop_read(struct osp_host *host, const char *request, size_t size)
{
	struct device *dev = bus_find_device(&spi_bus_type, NULL, NULL, is_target);
	struct kunit *test = host->board->test;
	struct spi_transfer xfer = { .rx_buf = test_alloc(test, size), .len = size };
	struct spi_message message;
	bool done = false;

	KUNIT_ASSERT_NOT_NULL(test, dev);
	spi_message_init_with_transfers(&message, &xfer, 1);
	message.complete = message_done;
	message.context = &done;
	KUNIT_ASSERT_EQ(test, spi_async(to_spi_device(dev), &message), 0);
	osp_host_raw(host, request);
	spi_target_abort(to_spi_device(dev));
	put_device(dev);
	KUNIT_EXPECT_TRUE(test, eventually(READ_ONCE(done)));
	return message.status ? "" : test_sprintf(test, "%*ph", (int)size, xfer.rx_buf);
}

static void loop_answers_reach_the_spi_target(struct kunit *test)
{
	struct osp_host *host = HOST("as1163", DT_U32(MODEL, "chain-length", 2),
				     READING("no-first-temperature"),
				     DT_STRING(BUS "/spi-target/slave", "compatible",
					       "ledchain,no-driver"));

	KUNIT_EXPECT_STREQ(test, loop_read(host, "a0 04 03 86", 6), "a0 09 03 00 50 63");
	osp_host_raw(host, "a0 08 07 6a");
	KUNIT_EXPECT_STREQ(test, loop_read(host, "a0 04 07 3a", 8), "a0 06 07 00 00 00 40 aa");
	KUNIT_EXPECT_STREQ(test, loop_read(host, "a0 04 07 3a", 9), "");
	INJECT("stray-edge 1 1");
	KUNIT_EXPECT_STREQ(test, loop_read(host, "a0 04 07 3a", 2), "50 03");
	SEND(2, "4d 53");
	loop_read(host, "a0 04 07 3a", 8);
	expect_violation(host, "wrong clock edge");
	INJECT("cut 2");
	KUNIT_EXPECT_STREQ(test, loop_read(host, "a0 04 07 3a", 8), "");
}

static void type_b_reset_leaves_the_first_node_deaf(struct kunit *test)
{
	struct osp_host *host = HOST("osp-type-b");

	parse_hex(test, "a0 00 00 22", host->mosi, 4);
	host->xfer.delay.value = 200;
	host->samples = 8 * 4;
	osp_host_flush(host);
	expect_violation(host, "straps");

	parse_hex(test, "a0 04 03 86", host->mosi, 4);
	host->samples = 8 * 4;
	osp_host_flush(host);
	KUNIT_EXPECT_EQ(test, STATE(1, "address"), 0);
	INJECT("power-cycle 1");
	host->samples = 8 * 4;
	osp_host_flush(host);
	KUNIT_EXPECT_EQ(test, STATE(1, "address"), 1);
}

/* Each step is from the output that an example of OSP_aoosp records from real chips. */
static void default_readings_are_the_vendors_recordings(struct kunit *test)
{
	struct osp_host *host = HOST("osp-model-pins", DT_U32(MODEL, "ledchain,fuses", 3, 0x0d, 1),
				     DT_U32(MODEL, "ledchain,eeprom-24c02", 3, 0x50));

	usleep_range(6000, 7000);
	EXPECT_ANSWER(1, "02", "74 50");
	SEND(3, "19 a0 00 5a");
	usleep_range(2500, 2600);
	SEND(3, "18 a0 00 01");
	usleep_range(1000, 1100);
	EXPECT_ANSWER(3, "1e", "00 00 00 00 00 00 00 5a");

	SEND(ALL, "51 00 04 44");
	KUNIT_EXPECT_EQ(test, STATE(2, "current0"), 48000);
	INJECT("input 1 0 1000");
	SEND(1, "55 11");
	usleep_range(1000, 1100);
	EXPECT_ANSWER(1, "5c", "01 20");
}

static void gload_alone_loads_nothing(struct kunit *test)
{
	struct osp_host *host = wake(HOST("osp-model-pins"), "02");

	SEND(2, PASSWORD);
	SEND(2, "59 00 00 00 00 00 00 10 0d");
	SEND(2, "13");
	SEND(2, "17");
	KUNIT_EXPECT_EQ(test, STATE(2, "mirror"), 0x10);
	SEND(2, "51 00 10 00");
	expect_violation(host, "haptic");
	SEND(2, "16");
	KUNIT_EXPECT_EQ(test, STATE(2, "mirror"), 0);
}

static void harsh_model_takes_the_other_readings(struct kunit *test)
{
	struct osp_host *host = MIXED(READING("harsh"));

	/* The stray edge would confuse this host's decoder. */
	INJECT("stray-edge 1 0");
	EXPECT_ANSWER(1, "42", "80 74");
	SEND(3, "0d 00 01");
	SEND(9, "0d 00 01");
	SEND(0x3f0, "4f 00 ff 10 00 00 00 00 00");
	KUNIT_EXPECT_EQ(test, LIGHT(3, 0), 0x1000);
	KUNIT_EXPECT_EQ(test, LIGHT(9, 0), 0);
	INJECT("power-cycle 2");
	EXPECT_ANSWER(3, "40", "80");

	/* The write takes 0.3 ms, which is longer than this host listens. */
	SEND(5, "51 02 04 44");
	EXPECT_ANSWER(5, "39 a0 00 5a", "");
}

static void supply_may_need_a_reading_that_waits_for_no_pulse(struct kunit *test)
{
	struct osp_host *host = MIXED(READING("supply-needs-pulse"));

	SEND(1, "55 0d");
	msleep(20);
	EXPECT_ANSWER(1, "5c", "00 00");
	SEND(1, "55 1d");
	msleep(20);
	EXPECT_ANSWER(1, "5c", "01 d6");
}

static void kinder_readings_can_be_chosen(struct kunit *test)
{
	struct osp_host *host = MIXED(READING("only-reads-clear-flags"),
				      READING("unaddressed-answers-p4err"));

	INJECT("comm-error 1");
	EXPECT_ANSWER(1, "25", "74 88");
	EXPECT_ANSWER(1, "42", "74 88");
	EXPECT_ANSWER(1, "25", "74 80");
	INJECT("power-cycle 2");
	EXPECT_ANSWER(1, "08", "74 10");
}

static struct kunit_case sim_osp_cases[] = {
	KUNIT_CASE(type_a_lights_after_the_vendor_sequence),
	KUNIT_CASE(pwm_words_sync_and_groups),
	KUNIT_CASE(longest_chain_is_addressed_throughout),
	KUNIT_CASE(answers_match_the_captures),
	KUNIT_CASE(captured_requests_decode),
	KUNIT_CASE(wrong_telegrams_are_violations),
	KUNIT_CASE(crc_counts_once_enabled),
	KUNIT_CASE(wrong_timing_is_a_violation),
	KUNIT_CASE(pi_habits_break_short_transfers_and_reset),
	KUNIT_CASE(type_b_needs_an_unbroken_clock),
	KUNIT_CASE(answers_run_on_between_transfers),
	KUNIT_CASE(answers_take_their_shape_and_time),
	KUNIT_CASE(faults_latch_and_trap),
	KUNIT_CASE(adc_measures_and_hangs),
	KUNIT_CASE(branches_are_addressed_one_by_one),
	KUNIT_CASE(otp_unlocks_clusters_and_burns),
	KUNIT_CASE(sync_pin_latches),
	KUNIT_CASE(bridge_reaches_its_targets),
	KUNIT_CASE(loop_answers_reach_the_spi_target),
	KUNIT_CASE(type_b_reset_leaves_the_first_node_deaf),
	KUNIT_CASE(default_readings_are_the_vendors_recordings),
	KUNIT_CASE(gload_alone_loads_nothing),
	KUNIT_CASE(harsh_model_takes_the_other_readings),
	KUNIT_CASE(supply_may_need_a_reading_that_waits_for_no_pulse),
	KUNIT_CASE(kinder_readings_can_be_chosen),
	{ }
};

LEDCHAIN_SUITE("sim-osp", sim_osp_cases);
