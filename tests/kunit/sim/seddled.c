// SPDX-License-Identifier: GPL-2.0-only
/*
 * The seddLED3.0 model, by raw waveforms. No capture of a real chain is known, so
 * the frames were worked out from the bytewise rules of IlasCodec.cs (CRC start
 * values 0x27 and 0x7 over padded bits), which the model does not use.
 */
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#include "harness/board.h"

/* The 60 bits after the syncs. */
#define RESET		0xa10842108421272ULL
#define INIT		0x990892108422e93ULL	/* from address 1, word 5 */
#define INIT_WORD_0	0x990892108421091ULL
#define INIT_FROM_0	0x990842108422d31ULL
#define RGB_2		0x890944d244ef569ULL	/* 12 80 ff to address 2 */
#define RGB_ALL		0x89084224892279cULL	/* 01 01 01 to address 0 */
#define RGB_GROUP	0x8f7a42248922564ULL	/* to address 0xff0 */
#define READ_TEMP	0x910842108421094ULL
#define READ_OTHER	0x910842108422689ULL	/* with data 1 */
#define INSTRUCTION_3	0x5108421084211d1ULL

/* The 40 bits after the frame sync, from LEDs 3, 2 and 1. */
static const u64 otp_abc[] = { 0xa908ab3753, 0xa9094b375b, 0xa9089b375a };
static const u64 temp_153_16d_153[] = { 0xa908a4ad4a, 0xa90944bb6b, 0xa90894ad4e };

#define PAUSE		35
#define REPLY_TIME	400	/* in bits, for three LEDs at any rate */
#define SAMPLES		8
#define LISTEN_HZ	16000000
#define WAVE_SIZE	SZ_8K

#define THREE_LEDS(test, ...) \
	wave_on(BOARD(test, "seddled", NO_DRIVER, DT_U32(MODEL, "chain-length", 3), ##__VA_ARGS__))

struct wave {
	struct kunit *test;
	struct board *board;
	unsigned int samples_per_bit;
	u32 rate_hz;
	size_t count;
	size_t sent;
	size_t cursor;
	u8 *mosi;
	u8 *miso;
};

struct reply {
	u64 bits;
	size_t start;
	unsigned int sync_samples;
};

static struct wave *wave_on(struct board *board)
{
	struct wave *wave = test_alloc(board->test, sizeof(*wave));

	wave->test = board->test;
	wave->board = board;
	wave->samples_per_bit = SAMPLES;
	wave->rate_hz = LISTEN_HZ;
	wave->mosi = memset(test_alloc(board->test, WAVE_SIZE), 0xff, WAVE_SIZE);
	wave->miso = test_alloc(board->test, WAVE_SIZE);
	fsleep(150);
	return wave;
}

static void put_bits(struct wave *wave, u64 bits, unsigned int count)
{
	unsigned int i;

	while (count--)
		for (i = 0; i < wave->samples_per_bit; i++, wave->count++)
			if (!(bits & BIT_ULL(count)))
				wave->mosi[wave->count / 8] &= ~(0x80 >> wave->count % 8);
}

static void put_idle(struct wave *wave, unsigned int bits)
{
	wave->count += bits * wave->samples_per_bit;
}

static void put_frame(struct wave *wave, u64 body, unsigned int length, unsigned int idle)
{
	put_bits(wave, 0b10101, 20);
	put_bits(wave, body, length);
	put_idle(wave, idle);
}

/* Sends one transfer, or two with a pause in place of the @lost bytes at @from. */
static void send_with_hole(struct wave *wave, size_t from, size_t lost)
{
	size_t len = DIV_ROUND_UP(wave->count, 8), rest = from + lost;
	struct spi_transfer xfers[] = {
		{ .tx_buf = wave->mosi, .rx_buf = wave->miso, .len = lost ? from : len,
		  .speed_hz = wave->rate_hz, .delay = { lost * 500, SPI_DELAY_UNIT_NSECS } },
		{ .tx_buf = wave->mosi + rest, .rx_buf = wave->miso + rest, .len = len - rest,
		  .speed_hz = wave->rate_hz },
	};
	struct spi_device *spi = to_spi_device(board_device(wave->board));

	memset(wave->miso, 0xff, len);
	KUNIT_ASSERT_EQ(wave->test, spi_sync_transfer(spi, xfers, lost ? 2 : 1), 0);
	memset(wave->mosi, 0xff, len);
	wave->sent = wave->count;
	wave->count = 0;
	wave->cursor = 0;
}

static void send(struct wave *wave)
{
	send_with_hole(wave, 0, 0);
}

/* Sends a command, and moves the cursor past its echo on MISO. */
static void command(struct wave *wave, u64 body)
{
	put_idle(wave, 6);
	put_frame(wave, body, 60, REPLY_TIME);
	send(wave);
	wave->cursor = 86 * wave->samples_per_bit;
}

static bool sample(struct wave *wave, size_t at)
{
	return wave->miso[at / 8] & (0x80 >> at % 8);
}

static struct reply next_reply(struct wave *wave)
{
	struct reply reply = { .start = wave->cursor };
	unsigned int bit;

	while (reply.start < wave->sent && sample(wave, reply.start))
		reply.start++;
	if (reply.start == wave->sent)
		return reply;
	while (!sample(wave, reply.start + reply.sync_samples))
		reply.sync_samples++;
	for (bit = 15; bit < 55; bit++) {
		reply.bits <<= 1;
		if (sample(wave, reply.start + (2 * bit + 1) * reply.sync_samples / 30))
			reply.bits |= 1;
	}
	wave->cursor = reply.start + 56 * reply.sync_samples / 15;
	return reply;
}

static void expect_replies(struct wave *wave, const u64 *bits, unsigned int count)
{
	while (count--)
		KUNIT_EXPECT_EQ(wave->test, next_reply(wave).bits, *bits++);
	KUNIT_EXPECT_EQ(wave->test, next_reply(wave).sync_samples, 0);
}

static void expect_violation(struct wave *wave, const char *rule)
{
	const char *violations = board_take_violations(wave->board);

	KUNIT_EXPECT_TRUE_MSG(wave->test, strstarts(violations, rule), "wanted \"%s\", got \"%s\"",
			      rule, violations);
}

static void shows_colours_and_resets(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test);

	command(wave, INIT);
	command(wave, RGB_2);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 2, 0), 0x1212);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 2, 1), 0x8080);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 2, 2), 0xffff);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3);
	command(wave, RGB_ALL);
	command(wave, INIT);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 9);
	board_inject(wave->board, "open 3 1");
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 3, 1), 0);

	put_frame(wave, RESET >> 10, 50, REPLY_TIME);
	send(wave);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 0);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "flashes"), 3);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "dropouts"), 3);
	command(wave, INIT);
	command(wave, RESET);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 3, "resets"), 2);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 3, "initialised"), 0);
}

static void echoes_and_replies_from_the_far_end(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_U32(MODEL, "ledchain,otp-config", 0xabc));

	command(wave, INIT);
	expect_replies(wave, otp_abc, 3);
	wave->cursor = 0;
	KUNIT_EXPECT_EQ(test, next_reply(wave).bits, 0b10101ULL << 35 | INIT >> 25);

	board_inject(wave->board, "raw-temp 2 0x16d");
	command(wave, READ_TEMP);
	expect_replies(wave, temp_153_16d_153, 3);
	/* Two hops each way of 8 bits, then gaps of 16 before replies of 55. */
	wave->cursor = 86 * SAMPLES;
	KUNIT_EXPECT_EQ(test, next_reply(wave).start, (86 + 32 + 16) * SAMPLES);
	KUNIT_EXPECT_EQ(test, next_reply(wave).start, (86 + 32 + 16 + 71) * SAMPLES);

	board_inject(wave->board, "corrupt 3");
	command(wave, READ_TEMP);
	KUNIT_EXPECT_NE(test, next_reply(wave).bits, temp_153_16d_153[0]);
	expect_replies(wave, temp_153_16d_153 + 1, 2);
}

/* 15 bits at 11.2, 16 and 20.8 MHz are 171.4, 120 and 92.3 samples. */
static void expect_syncs(struct wave *wave, int third, int second, int first)
{
	command(wave, INIT);
	KUNIT_EXPECT_LE(wave->test, abs((int)next_reply(wave).sync_samples - third), 1);
	KUNIT_EXPECT_LE(wave->test, abs((int)next_reply(wave).sync_samples - second), 1);
	KUNIT_EXPECT_LE(wave->test, abs((int)next_reply(wave).sync_samples - first), 1);
}

static void relays_keep_the_slowest_rate(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_STRING(MODEL, "ledchain,clocks", "fastest"));

	expect_syncs(wave, 92, 92, 92);
	board_inject(wave->board, "clocks-nominal 3");
	board_inject(wave->board, "clock 2 11200");
	expect_syncs(wave, 171, 171, 92);
	board_inject(wave->board, "own-rates 1");
	expect_syncs(wave, 120, 171, 92);
	board_inject(wave->board, "clocks-slowest 1");
	expect_syncs(wave, 171, 171, 171);
	board_inject(wave->board, "clocks-random 1 7");
	KUNIT_EXPECT_NE(test, board_state(wave->board, 1, "clock_khz"),
			board_state(wave->board, 2, "clock_khz"));
}

static void replies_between_transfers_are_lost(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_U32(MODEL, "ledchain,otp-config", 0xabc));
	const u64 outer[] = { otp_abc[0], otp_abc[2] };

	/* A byte is a bit here, and the second reply is bits 199 to 253. */
	put_frame(wave, INIT, 60, REPLY_TIME);
	send_with_hole(wave, 190, 70);
	wave->cursor = 80 * SAMPLES;
	expect_replies(wave, outer, 2);
}

static void a_cut_silences_reads_until_init(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_U32(MODEL, "ledchain,otp-config", 0xabc),
				       DT_U32(MODEL, "ledchain,timeout-ticks", 1));

	command(wave, INIT);
	board_inject(wave->board, "cut 3");
	/* One tick is 2048 bits: the first colour comes just inside it. */
	put_frame(wave, READ_TEMP, 60, 2040);
	put_frame(wave, RGB_ALL, 60, PAUSE);
	put_frame(wave, RGB_2, 60, PAUSE);
	send(wave);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 1, "ignored"), 1);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 1, "reads"), 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3);

	command(wave, INIT);
	expect_replies(wave, otp_abc + 1, 2);
	board_inject(wave->board, "heal");
	command(wave, RGB_ALL);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 6);
	command(wave, INIT);
	expect_replies(wave, otp_abc, 3);
}

static void a_power_cycled_led_forwards_nothing(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_U32(MODEL, "ledchain,timeout-ticks", 0));

	command(wave, INIT);
	command(wave, RGB_ALL);
	board_inject(wave->board, "power-cycle 2");
	command(wave, READ_TEMP);
	expect_replies(wave, NULL, 0);
	command(wave, RESET);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "undefined_command"), 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 3, 0), 257);

	command(wave, INIT);
	command(wave, RGB_ALL);
	board_inject(wave->board, "power-cycle 1");
	command(wave, RGB_2);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 2, 0), 257);
}

static void init_once_needs_a_second_reset(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(MODEL, "ledchain,init-once"),
				       DT_U32(MODEL, "ledchain,otp-config", 0xabc),
				       DT_U32(MODEL, "ledchain,timeout-ticks", 0));

	command(wave, INIT);
	board_inject(wave->board, "power-cycle 2");
	command(wave, RESET);
	command(wave, INIT);
	expect_replies(wave, NULL, 0);
	command(wave, RESET);
	command(wave, INIT);
	expect_replies(wave, otp_abc, 3);
}

static void a_forwarded_init_numbers_the_tail_from_1(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(MODEL, "ledchain,init-forwarded"),
				       DT_U32(MODEL, "ledchain,otp-config", 0xabc));

	command(wave, INIT);
	command(wave, INIT);
	expect_replies(wave, NULL, 0);
	board_inject(wave->board, "cut 2");
	board_inject(wave->board, "heal");
	command(wave, INIT);
	expect_replies(wave, otp_abc + 1, 2);
	command(wave, RGB_2);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 2, 2), 0);
	KUNIT_EXPECT_EQ(test, board_light(wave->board, 3, 2), 0xffff);
}

static void a_timeout_may_undo_init(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(MODEL, "ledchain,init-forwarded"),
				       DT_FLAG(MODEL, "ledchain,timeout-forgets"));

	command(wave, INIT);
	board_inject(wave->board, "power-cycle 2");
	command(wave, INIT);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "inits"), 2);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "initialised"), 0);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 3, "address"), 3);
}

static void a_slow_init_takes_80_bits_a_hop(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(MODEL, "ledchain,slow-init"));

	command(wave, INIT);
	KUNIT_EXPECT_EQ(test, next_reply(wave).start, (86 + 2 * (80 + 8) + 16) * SAMPLES);
	KUNIT_ASSERT_TRUE(test, eventually(!board_state(wave->board, 1, "replying")));
	command(wave, READ_TEMP);
	KUNIT_EXPECT_EQ(test, next_reply(wave).start, (86 + 2 * (8 + 8) + 16) * SAMPLES);
}

static void reset_may_need_one_form_and_keep_the_colour(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_STRING(MODEL, "ledchain,reset-crc", "without"),
				       DT_FLAG(MODEL, "ledchain,reset-keeps-color"),
				       DT_U32(MODEL, "ledchain,reset-us", 2000));

	command(wave, INIT);
	command(wave, RGB_ALL);
	command(wave, RESET);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 3, "initialised"), 1);
	put_frame(wave, RESET >> 10, 50, 3990);
	put_frame(wave, INIT, 60, REPLY_TIME);
	send(wave);
	expect_violation(wave, "start-up");
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 3, "initialised"), 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 9);
}

static void a_low_rest_may_rise_late_and_stop_replies(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(BUS, "ledchain,mosi-rests-low"),
				       DT_FLAG(MODEL, "ledchain,slow-rise"),
				       DT_FLAG(MODEL, "ledchain,low-stops-replies"),
				       DT_U32(MODEL, "ledchain,timeout-ticks", 65535));

	command(wave, INIT);
	/* The samples at 31, 94 and 156 ns come before the line has risen. */
	KUNIT_EXPECT_EQ(test, wave->miso[0], 0x1f);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 1, "waiting"), 0);
	put_idle(wave, 6);
	put_frame(wave, READ_TEMP, 60, PAUSE);
	send(wave);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 1, "waiting"), 1);
}

static void bad_frames_are_violations(struct kunit *test)
{
	static const struct {
		u64 body;
		unsigned int length;
		const char *rule;
	} frames[] = {
		{ RGB_2 & ~GENMASK_ULL(34, 30), 60, "run length: more than four zeros" },
		{ RGB_2 | GENMASK_ULL(35, 30), 60, "run length: six ones" },
		{ RGB_2 << 4 | 0b1010, 64, "length" },
		{ RGB_2 ^ 0b11100, 60, "line code" },
		{ RGB_2 ^ 0b00010, 60, "CRC: does not match" },
		{ RGB_2 >> 10, 50, "CRC: instruction 0x4 must come with" },
		{ INIT >> 10, 50, "CRC: instruction 0x9 must come with" },
		{ INIT_FROM_0, 60, "address" },
		{ INSTRUCTION_3, 60, "unknown instruction" },
		{ READ_OTHER, 60, "unknown instruction" },
		{ RGB_GROUP, 60, "unknown instruction" },
	};
	struct wave *wave = THREE_LEDS(test);
	unsigned int i;

	command(wave, INIT);
	for (i = 0; i < ARRAY_SIZE(frames); i++) {
		put_frame(wave, frames[i].body, frames[i].length, PAUSE);
		send(wave);
		expect_violation(wave, frames[i].rule);
	}
	put_bits(wave, 0, 1);
	put_frame(wave, RGB_2, 60, PAUSE);
	send(wave);
	expect_violation(wave, "frame sync");
	put_bits(wave, 0, 15);
	send(wave);
	expect_violation(wave, "frequency sync");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 0);
}

static void commands_out_of_turn_are_violations(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test);

	command(wave, RGB_2);
	expect_violation(wave, "not initialised");
	put_frame(wave, RESET, 60, 299);
	put_frame(wave, INIT, 60, REPLY_TIME);
	send(wave);
	expect_violation(wave, "start-up");
	put_frame(wave, INIT, 60, 32 + 3 * 71 - 1);
	put_frame(wave, RGB_2, 60, PAUSE);
	send(wave);
	expect_violation(wave, "replies pending");

	put_frame(wave, RGB_2, 60, PAUSE);
	put_frame(wave, RGB_2, 60, PAUSE - 1);
	put_frame(wave, RGB_2, 60, PAUSE);
	send(wave);
	expect_violation(wave, "gap");
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "writes"), 2);
}

static void one_init_word_turns_the_crc_off(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_U32(MODEL, "ledchain,no-crc-config", 0));

	command(wave, INIT_WORD_0);
	command(wave, RGB_ALL);
	expect_violation(wave, "CRC: instruction 0x4 must come without");
	put_frame(wave, RGB_2 >> 10, 50, PAUSE);
	put_frame(wave, READ_TEMP >> 10, 50, REPLY_TIME);
	send(wave);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3);
	wave->cursor = (70 + PAUSE + 70) * SAMPLES;
	KUNIT_EXPECT_EQ(test, next_reply(wave).bits, temp_153_16d_153[0] | 0x1f);
}

static void rate_may_be_off_by_30_percent(struct kunit *test)
{
	static const u32 rates[] = { 1400000, 2600000, 1390000, 2610000 };
	struct wave *wave = THREE_LEDS(test);
	unsigned int i;

	command(wave, INIT);
	wave->samples_per_bit = 1;
	for (i = 0; i < ARRAY_SIZE(rates); i++) {
		wave->rate_hz = rates[i];
		command(wave, RGB_2);
		if (i >= 2)
			expect_violation(wave, "rate");
	}
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 2, "writes"), 2);
}

static void ninth_clock_breaks_a_short_transfer(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(BUS, "ledchain,pi-like"));

	command(wave, INIT);
	wave->samples_per_bit = 1;
	wave->rate_hz = 2000000;
	put_frame(wave, RGB_2, 60, 95 * 8 - 80);
	send(wave);
	/* The frame's first 1 bit ends a byte, so the pause makes it twice as long. */
	expect_violation(wave, "frequency sync");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 0);
	put_frame(wave, RGB_2, 60, 96 * 8 - 80);
	send(wave);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3);
}

static void low_rest_needs_idle_at_both_ends(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test, DT_FLAG(BUS, "ledchain,mosi-rests-low"));

	command(wave, INIT);
	put_idle(wave, 5);
	put_frame(wave, RGB_2, 60, PAUSE);
	send(wave);
	expect_violation(wave, "idle: only");
	put_idle(wave, 6);
	put_frame(wave, RGB_2, 60, 0);
	send(wave);
	expect_violation(wave, "idle: MOSI falls");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 0);
	command(wave, RGB_2);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3);
}

static void longest_chain_is_silent_without_miso(struct kunit *test)
{
	struct wave *wave = wave_on(BOARD(test, "seddled-4079", NO_DRIVER));

	wave->samples_per_bit = 1;
	wave->rate_hz = 2000000;
	command(wave, INIT);
	KUNIT_EXPECT_NULL(test, memchr_inv(wave->miso, 0xff, wave->sent / 8));
	KUNIT_ASSERT_TRUE(test, eventually(!board_state(wave->board, 1, "replying")));
	command(wave, RGB_ALL);
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 4079, "address"), 4079);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(wave->board), 3 * 4079);
}

static void injections_are_checked(struct kunit *test)
{
	struct wave *wave = THREE_LEDS(test);
	struct sim_bus *bus = wave->board->bus;

	KUNIT_EXPECT_EQ(test, sim_bus_inject(bus, "short 1 3"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(bus, "clock 1 11199"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(bus, "raw-temp 1 4096"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(bus, "clocks-random 1"), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(bus, "clocks-odd 1"), -EINVAL);
	board_inject(wave->board, "temp 1 125000");
	KUNIT_EXPECT_EQ(test, board_state(wave->board, 1, "raw_temp"), 0x153 - 87);
}

static struct kunit_case sim_seddled_cases[] = {
	KUNIT_CASE(shows_colours_and_resets),
	KUNIT_CASE(echoes_and_replies_from_the_far_end),
	KUNIT_CASE(relays_keep_the_slowest_rate),
	KUNIT_CASE(replies_between_transfers_are_lost),
	KUNIT_CASE(a_cut_silences_reads_until_init),
	KUNIT_CASE(a_power_cycled_led_forwards_nothing),
	KUNIT_CASE(init_once_needs_a_second_reset),
	KUNIT_CASE(a_forwarded_init_numbers_the_tail_from_1),
	KUNIT_CASE(a_timeout_may_undo_init),
	KUNIT_CASE(a_slow_init_takes_80_bits_a_hop),
	KUNIT_CASE(reset_may_need_one_form_and_keep_the_colour),
	KUNIT_CASE(a_low_rest_may_rise_late_and_stop_replies),
	KUNIT_CASE(bad_frames_are_violations),
	KUNIT_CASE(commands_out_of_turn_are_violations),
	KUNIT_CASE(one_init_word_turns_the_crc_off),
	KUNIT_CASE(rate_may_be_off_by_30_percent),
	KUNIT_CASE(ninth_clock_breaks_a_short_transfer),
	KUNIT_CASE(low_rest_needs_idle_at_both_ends),
	KUNIT_CASE(longest_chain_is_silent_without_miso),
	KUNIT_CASE(injections_are_checked),
	{ }
};

LEDCHAIN_SUITE("sim-seddled", sim_seddled_cases);
