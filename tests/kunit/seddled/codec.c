// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ISELED codec. No capture of a real chain is known, so the frames were
 * worked out by the bytewise rules of IlasCodec.cs (CRC start values 0x27 and
 * 0x7 over padded bits), which the driver does not use.
 */
#include <linux/prandom.h>

#include "chips/seddled/codec.c"
#include "harness/board.h"

#define SYNC_AND_ONE	0x15ULL
#define CAPTURE_SIZE	512

static const struct {
	struct seddled_command command;
	bool crc;
	const char *frame;
} commands[] = {
	{ { 0x2, 0, 0 }, true, "00015a10842108421272" },
	{ { 0x2, 0, 0 }, false, "00015a108421084213ff" },
	{ { 0x9, 1, 5 }, true, "00015990892108422e93" },
	{ { 0x8, 0, 0 }, true, "00015910842108421094" },
	{ { 0x4, 0x123, 0x56789a }, true, "000158a68a5bb329dad4" },
	{ { 0x4, 0xfef, 0xbcde0f }, true, "000158f79d6eb7c27784" },
};

static const struct {
	struct seddled_reply reply;
	u64 bits;
} replies[] = {
	{ { 27, 0x153 }, 0x112d4ad49 },
	{ { 0xfef, 0x16d }, 0x779d4bb76 },
	{ { 0x248, 0x9ac }, 0x52329db54 },
	{ { 0x70b, 0xfff }, 0x648def7bd },
};

/* Times are in thousandths of a sample. */
struct line {
	u8 samples[CAPTURE_SIZE];
	unsigned int now;
	unsigned int bit_time;
	unsigned int rise_time;
};

static struct line *idle_line(struct kunit *test)
{
	struct line *line = test_alloc(test, sizeof(*line));

	seddled_codec_init();
	memset(line->samples, 0xff, CAPTURE_SIZE);
	line->bit_time = 8000;
	return line;
}

static void draw_bits(struct line *line, u64 bits, unsigned int count)
{
	unsigned int at;

	for (; count--; line->now += line->bit_time)
		if (!(bits & BIT_ULL(count)))
			for (at = DIV_ROUND_UP(line->now, 1000);
			     at * 1000 < line->now + line->bit_time + line->rise_time; at++)
				line->samples[at / 8] &= ~(0x80 >> at % 8);
}

static void draw_frame(struct line *line, unsigned int zeros, u64 body, unsigned int length)
{
	draw_bits(line, SYNC_AND_ONE, zeros + 5);
	draw_bits(line, body, length);
	draw_bits(line, U64_MAX, 8);
}

/* Returns how many replies there are, and the last of them. */
static unsigned int replies_in(const u8 *samples, size_t size, bool crc, struct seddled_reply *last)
{
	struct runs runs = { .samples = samples, .count = 8 * size };
	struct seddled_body body;
	unsigned int count = 0;
	int err;

	while ((err = seddled_receive(&runs, &body)) != -ENODATA)
		if (!err && !seddled_decode_reply(&body, crc, last))
			count++;
	return count;
}

static void commands_have_their_known_frames(struct kunit *test)
{
	u8 frame[SEDDLED_FRAME_SIZE];
	unsigned int i;

	seddled_codec_init();
	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		KUNIT_EXPECT_EQ(test, seddled_encode(&commands[i].command, commands[i].crc, frame),
				commands[i].crc ? 80 : 70);
		KUNIT_EXPECT_STREQ(test, test_sprintf(test, "%10phN", frame), commands[i].frame);
	}
}

static void any_wrong_bit_spoils_a_reply(struct kunit *test)
{
	struct seddled_reply reply;
	unsigned int i, bit;

	seddled_codec_init();
	for (i = 0; i < ARRAY_SIZE(replies); i++) {
		struct seddled_body body = { replies[i].bits, 35 };

		KUNIT_ASSERT_EQ(test, seddled_decode_reply(&body, true, &reply), 0);
		KUNIT_EXPECT_MEMEQ(test, &reply, &replies[i].reply, sizeof(reply));
		KUNIT_EXPECT_EQ(test, seddled_decode_reply(&body, false, &reply), -EBADMSG);
		for (bit = 0; bit < body.length; bit++) {
			body.bits = replies[i].bits ^ BIT_ULL(bit);
			KUNIT_EXPECT_EQ(test, seddled_decode_reply(&body, true, &reply), -EBADMSG);
		}
	}
}

static void the_line_code_is_checked_without_a_crc(struct kunit *test)
{
	struct seddled_body body = { replies[0].bits >> 5, 30 };
	struct seddled_reply reply;

	seddled_codec_init();
	KUNIT_ASSERT_EQ(test, seddled_decode_reply(&body, false, &reply), 0);
	KUNIT_EXPECT_MEMEQ(test, &reply, &replies[0].reply, sizeof(reply));
	body.bits = (body.bits & ~0x1f) | 0x15;
	KUNIT_EXPECT_EQ(test, seddled_decode_reply(&body, false, &reply), -EBADMSG);
}

static void sweep_rates(struct kunit *test, unsigned int least, unsigned int most,
			unsigned int rise_time)
{
	struct line *line = idle_line(test);
	struct seddled_reply reply;
	struct rnd_state random;
	unsigned int i;

	prandom_seed_state(&random, 1);
	line->rise_time = rise_time;
	for (i = 0, line->bit_time = least; line->bit_time <= most; line->bit_time += 3, i++) {
		const typeof(replies[0]) *sent = &replies[i % ARRAY_SIZE(replies)];
		bool crc = i % 5 != 0;

		memset(line->samples, 0xff, CAPTURE_SIZE);
		line->now = prandom_u32_state(&random) % 8000;
		/* A relay may stretch the frame sync. */
		draw_frame(line, 15 + i % 7, sent->bits >> (crc ? 0 : 5), crc ? 35 : 30);
		KUNIT_ASSERT_EQ_MSG(test, replies_in(line->samples, CAPTURE_SIZE, crc, &reply), 1,
				    "at %u thousandths of a sample to a bit", line->bit_time);
		KUNIT_ASSERT_MEMEQ(test, &reply, &sent->reply, sizeof(reply));
	}
}

/* From 2.6 Mbit/s sampled at 10.5 MHz, to 1.4 Mbit/s sampled at 32 MHz. */
static void replies_decode_at_any_rate_and_phase(struct kunit *test)
{
	sweep_rates(test, 4038, 22860, 0);
}

/* At 16 MHz, with every rising edge 60 ns late. */
static void a_slow_pull_up_does_no_harm(struct kunit *test)
{
	sweep_rates(test, 6153, 11429, 960);
}

static void an_echo_is_no_reply(struct kunit *test)
{
	struct line *line = idle_line(test);
	struct runs runs = { .samples = line->samples, .count = 8 * CAPTURE_SIZE };
	struct seddled_reply reply;
	struct seddled_body body;

	draw_frame(line, 15, 0x910842108421094, 60);
	draw_frame(line, 15, 0x910842108421094 >> 10, 50);
	KUNIT_EXPECT_EQ(test, replies_in(line->samples, CAPTURE_SIZE, true, &reply), 0);
	KUNIT_EXPECT_EQ(test, replies_in(line->samples, CAPTURE_SIZE, false, &reply), 0);

	KUNIT_ASSERT_EQ(test, seddled_receive(&runs, &body), 0);
	KUNIT_EXPECT_TRUE(test, seddled_is_echo(&body, &commands[3].command, true));
	KUNIT_EXPECT_FALSE(test, seddled_is_echo(&body, &commands[2].command, true));
	KUNIT_ASSERT_EQ(test, seddled_receive(&runs, &body), 0);
	KUNIT_EXPECT_TRUE(test, seddled_is_echo(&body, &commands[3].command, false));
	KUNIT_EXPECT_FALSE(test, seddled_is_echo(&body, &commands[3].command, true));
	KUNIT_EXPECT_EQ(test, seddled_receive(&runs, &body), -ENODATA);
}

/* The CRC is off, so only the framing can refuse. A bit is one byte of samples, a reply 50. */
static void a_reply_that_is_cut_is_missing(struct kunit *test)
{
	struct line *line = idle_line(test);
	struct seddled_reply reply;
	unsigned int cut;

	draw_frame(line, 15, replies[0].bits >> 5, 30);
	draw_frame(line, 15, replies[1].bits >> 5, 30);
	for (cut = 15; cut <= 50; cut++) {
		KUNIT_EXPECT_EQ(test, replies_in(line->samples, cut, false, &reply), 0);
		KUNIT_ASSERT_EQ(test, replies_in(line->samples + cut, CAPTURE_SIZE - cut, false,
						 &reply), 1);
		KUNIT_EXPECT_MEMEQ(test, &reply, &replies[1].reply, sizeof(reply));
	}
}

static void junk_does_not_hide_the_next_reply(struct kunit *test)
{
	struct line *line = idle_line(test);
	struct seddled_reply reply;
	struct rnd_state random;
	unsigned int round;

	prandom_seed_state(&random, 2);
	line->now = 8 * 1000 * 300;
	draw_frame(line, 15, replies[2].bits, 35);
	for (round = 0; round < 200; round++) {
		prandom_bytes_state(&random, line->samples, 299);
		/* These zeros look like a frame sync, but junk follows them. */
		memset(line->samples + round, 0, 15);
		KUNIT_ASSERT_EQ(test, replies_in(line->samples, CAPTURE_SIZE, true, &reply), 1);
		KUNIT_ASSERT_MEMEQ(test, &reply, &replies[2].reply, sizeof(reply));
	}
}

static struct kunit_case codec_cases[] = {
	KUNIT_CASE(commands_have_their_known_frames),
	KUNIT_CASE(any_wrong_bit_spoils_a_reply),
	KUNIT_CASE(the_line_code_is_checked_without_a_crc),
	KUNIT_CASE(replies_decode_at_any_rate_and_phase),
	KUNIT_CASE(a_slow_pull_up_does_no_harm),
	KUNIT_CASE(an_echo_is_no_reply),
	KUNIT_CASE(a_reply_that_is_cut_is_missing),
	KUNIT_CASE(junk_does_not_hide_the_next_reply),
	{ }
};

LEDCHAIN_SUITE("seddled-codec", codec_cases);
