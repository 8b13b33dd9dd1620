// SPDX-License-Identifier: GPL-2.0-only
/*
 * ELINS frames, and the UART parser with ELINS as its protocol. The datasheet has
 * no worked frame; the expected bytes are computed from its section 5.18.
 */
#include <linux/prandom.h>

#include "harness/board.h"

#include "bus/uart-parser.c"
#include "chips/ind83080/elins.c"

/* A read of REV from chip 0, and its answer "A0". Both CRCs start from 0. */
static const u8 read_rev[] = { 0x55, 0x5b, 0x03, 0x48, 0x71, 0x15 };
static const u8 revision[] = { 0x30, 0x41, 0x00, 0x00, 0x5f, 0x14 };

static void command_bytes_have_their_length_and_parity(struct kunit *test)
{
	static const u8 sizes[] = { 1, 2, 3, 4, 12, 16, 25, 32 };
	static const u8 write[] = { 0x42, 0xca, 0x92, 0x1a, 0xe2, 0x6a, 0x32, 0xba };
	static const u8 read[] = { 0x03, 0x8b, 0xd3, 0x5b, 0xa3, 0x2b, 0x73, 0xfb };
	static const u8 broadcast[] = { 0xc4, 0x4c, 0x14, 0x9c, 0x64, 0xec, 0xb4, 0x3c };
	u8 frame[ELINS_MAX_FRAME], data[ELINS_MAX_DATA] = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		KUNIT_EXPECT_EQ(test, elins_encode_write(frame, 0, 31, 0x7ff, data, sizes[i]),
				6 + sizes[i]);
		KUNIT_EXPECT_MEMEQ(test, frame, ((u8[]){ 0x55, write[i], 0xff, 0xff }), 4);
		KUNIT_EXPECT_EQ(test, elins_answer_size(frame, false), 0);
		KUNIT_EXPECT_EQ(test, elins_answer_size(frame, true), 1);

		KUNIT_EXPECT_EQ(test, elins_encode_read(frame, 0, 5, 0x114, sizes[i]), 6);
		KUNIT_EXPECT_MEMEQ(test, frame, ((u8[]){ 0x55, read[i], 0x29, 0x14 }), 4);
		KUNIT_EXPECT_EQ(test, elins_answer_size(frame, false), sizes[i] + 2);

		elins_encode_write(frame, 0, ELINS_BROADCAST, 0x404, data, sizes[i]);
		KUNIT_EXPECT_MEMEQ(test, frame, ((u8[]){ 0x55, broadcast[i], 0x04, 0x04 }), 4);
		KUNIT_EXPECT_EQ(test, elins_answer_size(frame, true), 0);
	}
}

static void illegal_frames_are_refused(struct kunit *test)
{
	static const u8 sizes[] = { 0, 5, 8, 11, 13, 24, 26, 33, 255 };
	u8 frame[ELINS_MAX_FRAME], data[ELINS_MAX_DATA] = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		KUNIT_EXPECT_EQ(test, elins_encode_write(frame, 0, 0, 0, data, sizes[i]), -EINVAL);
		KUNIT_EXPECT_EQ(test, elins_encode_read(frame, 0, 0, 0, sizes[i]), -EINVAL);
	}
	KUNIT_EXPECT_EQ(test, elins_encode_read(frame, 0, ELINS_BROADCAST, 0, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, elins_encode_read(frame, 0, 0, 0x800, 1), -EINVAL);
}

static void crc_follows_the_variant(struct kunit *test)
{
	u8 frame[ELINS_MAX_FRAME];

	elins_encode_read(frame, ELINS_SEED_FFFF, 0, 0x348, 4);
	KUNIT_EXPECT_MEMEQ(test, frame + 4, "\x00\xd5", 2);
	elins_encode_read(frame, ELINS_CRC_HIGH_FIRST, 0, 0x348, 4);
	KUNIT_EXPECT_MEMEQ(test, frame + 4, "\x15\x71", 2);
	elins_encode_read(frame, 0, 0, 0x348, 4);
	KUNIT_EXPECT_MEMEQ(test, frame, read_rev, sizeof(read_rev));

	KUNIT_EXPECT_TRUE(test, elins_is_answer(0, frame, revision));
	KUNIT_EXPECT_FALSE(test, elins_is_answer(ELINS_CRC_CONTINUES, frame, revision));
	KUNIT_EXPECT_FALSE(test, elins_is_answer(ELINS_SEED_FFFF, frame, revision));
}

static void acknowledge_names_the_chip(struct kunit *test)
{
	u8 frame[ELINS_MAX_FRAME], byte = 0;

	elins_encode_write(frame, 0, 21, 0x12c, &byte, 1);
	do {
		KUNIT_EXPECT_EQ(test, elins_is_answer(0, frame, &byte), byte == 0x75);
	} while (++byte);
}

static bool answers_read_rev(const struct uart_exchange *exchange, const u8 *bytes)
{
	return elins_is_answer(0, exchange->request, bytes);
}

static const struct uart_exchange rev_exchange = {
	read_rev, sizeof(read_rev), sizeof(revision), answers_read_rev
};

static size_t add_junk(struct rnd_state *random, u8 *bytes, bool zeros)
{
	size_t count = prandom_u32_state(random) % 100;

	if (zeros)
		memset(bytes, 0, count);
	else
		prandom_bytes_state(random, bytes, count);
	return count;
}

static void parser_survives_junk_zeros_and_any_chunking(struct kunit *test)
{
	struct uart_parser parser;
	struct rnd_state random;
	size_t len, at, chunk;
	unsigned int round;
	u8 line[256];

	prandom_seed_state(&random, 1);
	for (round = 0; round < 200; round++) {
		bool echo = round & BIT(0);
		bool zeros_before_echo = round & BIT(1);
		bool zeros_before_answer = round & BIT(2);
		bool echo_is_known = round & BIT(3);

		len = add_junk(&random, line, zeros_before_echo);
		memcpy(line + len, read_rev, sizeof(read_rev));
		if (echo)
			len += sizeof(read_rev);
		len += add_junk(&random, line + len, zeros_before_answer);
		memcpy(line + len, revision, sizeof(revision));
		len += sizeof(revision);

		uart_parser_start(&parser, &rev_exchange, echo && echo_is_known);
		for (at = 0; at < len; at += chunk) {
			KUNIT_ASSERT_NE(test, parser.verdict, UART_COMPLETE);
			chunk = min_t(size_t, 1 + prandom_u32_state(&random) % 20, len - at);
			uart_parser_feed(&parser, line + at, chunk);
		}
		uart_parser_feed(&parser, read_rev, 3);
		KUNIT_ASSERT_EQ(test, parser.verdict, UART_COMPLETE);
		KUNIT_ASSERT_EQ(test, parser.echoed, echo);
		KUNIT_ASSERT_MEMEQ(test, uart_parser_answer(&parser), revision, sizeof(revision));
	}
}

static void one_wrong_bit_is_never_accepted(struct kunit *test)
{
	u8 line[1 + sizeof(read_rev) + sizeof(revision)] = { };
	struct uart_parser parser;
	unsigned int bit;

	for (bit = 8; bit < 8 * sizeof(line); bit++) {
		memcpy(line + 1, read_rev, sizeof(read_rev));
		memcpy(line + 1 + sizeof(read_rev), revision, sizeof(revision));
		line[bit / 8] ^= BIT(bit % 8);
		uart_parser_start(&parser, &rev_exchange, true);
		uart_parser_feed(&parser, line, sizeof(line));
		KUNIT_EXPECT_EQ(test, parser.verdict, UART_WRONG);
		KUNIT_EXPECT_EQ(test, parser.echoed, bit / 8 > sizeof(read_rev));
	}
}

/* With a stray zero in front, the first five bytes of this answer pass the CRC too. */
static void stray_zero_does_not_shift_the_data(struct kunit *test)
{
	static const u8 line[] = { 0x00, 0x5b, 0x03, 0x48, 0x71, 0x15, 0x00 };
	struct uart_parser parser;

	uart_parser_start(&parser, &rev_exchange, false);
	uart_parser_feed(&parser, line, 6);
	KUNIT_EXPECT_EQ(test, parser.verdict, UART_PLAUSIBLE);
	uart_parser_feed(&parser, line + 6, 1);
	KUNIT_EXPECT_EQ(test, parser.verdict, UART_COMPLETE);
	KUNIT_EXPECT_MEMEQ(test, uart_parser_answer(&parser), line + 1, 6);
}

static struct kunit_case ind83080_codec_cases[] = {
	KUNIT_CASE(command_bytes_have_their_length_and_parity),
	KUNIT_CASE(illegal_frames_are_refused),
	KUNIT_CASE(crc_follows_the_variant),
	KUNIT_CASE(acknowledge_names_the_chip),
	KUNIT_CASE(parser_survives_junk_zeros_and_any_chunking),
	KUNIT_CASE(one_wrong_bit_is_never_accepted),
	KUNIT_CASE(stray_zero_does_not_shift_the_data),
	{ }
};

LEDCHAIN_SUITE("ind83080-codec", ind83080_codec_cases);
