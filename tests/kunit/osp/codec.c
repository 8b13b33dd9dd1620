// SPDX-License-Identifier: GPL-2.0-only
/* The OSP codec against the vendor's captures and logs. */
#include <linux/prandom.h>

#include "chips/osp/manchester.c"
#include "chips/osp/telegram.c"
#include "harness/board.h"

#define CAPTURE_SIZE	320
#define PS_PER_SEC	1000000000000ULL

/* From ams OSRAM's OSP_aospi (extras/aospi-txrx.bidir.sal) and OSP_aoosp (aoosp_i2c12.ino). */
static const struct {
	struct osp_telegram fields;
	const char *hex;
} captured[] = {
	{ { 0x000, 0x00 }, "A0 00 00 22" },
	{ { 0x001, 0x02 }, "A0 04 02 A9" },
	{ { 0x002, 0x02, 2, { 0x00, 0x50 } }, "A0 09 02 00 50 6D" },
	{ { 0x001, 0x07, 4, { 0, 0, 0, 0x40 } }, "A0 06 07 00 00 00 40 AA" },
	{ { 0x001, 0x1e, 8, { 0xc0, 0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7 } },
	  "A0 07 9E C0 C1 C2 C3 C4 C5 C6 C7 18" },
};

static void init_codec(void)
{
	osp_telegram_init();
	osp_manchester_init();
}

static void expect_bytes(struct kunit *test, const struct osp_telegram *fields, const char *hex)
{
	u8 expected[OSP_MAX_TELEGRAM], packed[OSP_MAX_TELEGRAM];
	size_t size = parse_hex(test, hex, expected, sizeof(expected));
	struct osp_telegram unpacked;

	KUNIT_ASSERT_EQ_MSG(test, osp_pack(fields, packed), size, "%s", hex);
	KUNIT_EXPECT_MEMEQ(test, packed, expected, size);
	KUNIT_ASSERT_EQ_MSG(test, osp_unpack(expected, size, &unpacked), 0, "%s", hex);
	KUNIT_EXPECT_MEMEQ(test, &unpacked, fields, sizeof(unpacked));
}

static void gives_the_captured_bytes(struct kunit *test)
{
	static const u8 reset[] = { 0xa0, 0x00, 0x00, 0x22 };
	static const u8 waveform[] = { 0x66, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xa6, 0xa6 };
	__be16 symbols[sizeof(reset)];
	unsigned int i;

	init_codec();
	for (i = 0; i < ARRAY_SIZE(captured); i++)
		expect_bytes(test, &captured[i].fields, captured[i].hex);
	KUNIT_EXPECT_EQ(test, osp_crc((const u8 *)"123456789", 9), 0x3e);
	osp_manchester_encode(reset, sizeof(reset), symbols);
	KUNIT_EXPECT_MEMEQ(test, symbols, waveform, sizeof(waveform));
}

static void refuses_what_cannot_be_a_telegram(struct kunit *test)
{
	u8 bytes[OSP_MAX_TELEGRAM] = { };
	struct osp_telegram telegram;
	unsigned int bit;
	size_t size;

	init_codec();
	/* Four zeros have a right CRC, but no preamble. */
	KUNIT_EXPECT_EQ(test, osp_unpack(bytes, 4, &telegram), -EBADMSG);
	KUNIT_EXPECT_EQ(test, osp_pack(OSP_TELEGRAM(0x3ff, 0), bytes), -EINVAL);
	KUNIT_EXPECT_EQ(test, osp_pack(OSP_TELEGRAM(1, 0x80), bytes), -EINVAL);
	KUNIT_EXPECT_EQ(test, osp_pack(OSP_TELEGRAM(1, 0, 1, 2, 3, 4, 5, 6, 7), bytes), -EINVAL);

	size = parse_hex(test, captured[4].hex, bytes, sizeof(bytes));
	for (bit = 0; bit < 8 * size; bit++) {
		bytes[bit / 8] ^= BIT(bit % 8);
		KUNIT_EXPECT_EQ(test, osp_unpack(bytes, size, &telegram), -EBADMSG);
		bytes[bit / 8] ^= BIT(bit % 8);
	}
	while (size--)
		KUNIT_EXPECT_EQ(test, osp_unpack(bytes, size, &telegram), -EBADMSG);
}

struct line {
	unsigned int oversampling;
	u64 sample_ps;
	u64 bit_ps;
	/* How much later than it should the line rises; negative for earlier. */
	s64 skew_ps;
	u64 start_ps;
};

static bool ideal_level(const u8 *bytes, size_t size, const struct line *line, s64 ps)
{
	u64 half = div64_u64(2 * (ps - line->start_ps), line->bit_ps);
	bool bit;

	if (ps < (s64)line->start_ps || half >= 16 * size)
		return true;
	bit = bytes[half / 16] & (0x80 >> half / 2 % 8);
	/* The second half of a bit has its level, and the first half the opposite. */
	return half % 2 ? bit : !bit;
}

static void sample(const u8 *bytes, size_t size, const struct line *line, u8 *capture)
{
	unsigned int i;

	memset(capture, 0, CAPTURE_SIZE);
	for (i = 0; i < 8 * CAPTURE_SIZE; i++) {
		bool now = ideal_level(bytes, size, line, i * line->sample_ps);
		bool then = ideal_level(bytes, size, line,
					i * line->sample_ps - abs(line->skew_ps));

		if (line->skew_ps > 0 ? now && then : now || then)
			capture[i / 8] |= 0x80 >> i % 8;
	}
}

/* Both clocks anywhere in 2.31 to 2.55 Mbit/s, a duty of 40 to 55 %, and any phase. */
static struct line random_line(struct rnd_state *random)
{
	struct line line = { .oversampling = 3 + prandom_u32_state(random) % 4 };
	u32 host_hz = 2310000 + prandom_u32_state(random) % 5 * 60000;
	u32 node_hz = 2310000 + prandom_u32_state(random) % 5 * 60000;
	int duty_permille = 400 + prandom_u32_state(random) % 7 * 25;

	line.sample_ps = div_u64(PS_PER_SEC, 2 * line.oversampling * host_hz);
	line.bit_ps = div_u64(PS_PER_SEC, node_hz);
	line.skew_ps = div_s64((s64)line.bit_ps * (500 - duty_permille), 1000);
	line.start_ps = 2000000 + prandom_u32_state(random) % 1000000;
	return line;
}

static void expect_decoding(struct kunit *test, const char *hex, unsigned int lines)
{
	u8 bytes[OSP_MAX_TELEGRAM], back[OSP_MAX_TELEGRAM];
	u8 *capture = test_alloc(test, CAPTURE_SIZE);
	size_t size = parse_hex(test, hex, bytes, sizeof(bytes));
	struct osp_telegram telegram;
	struct rnd_state random;

	prandom_seed_state(&random, bytes[size - 1]);
	while (lines--) {
		struct runs runs = { .samples = capture, .count = 8 * CAPTURE_SIZE };
		struct line line = random_line(&random);

		sample(bytes, size, &line, capture);
		/* Every other line has a stray pulse before the telegram. */
		capture[1] &= lines % 2 ? 0xc3 : 0xff;
		KUNIT_ASSERT_TRUE_MSG(test,
				      osp_manchester_decode(&runs, line.oversampling, &telegram),
				      "%s: %u samples of %llu ps, bits of %llu, skew %lld", hex,
				      line.oversampling, line.sample_ps, line.bit_ps, line.skew_ps);
		KUNIT_ASSERT_EQ(test, osp_pack(&telegram, back), size);
		KUNIT_ASSERT_MEMEQ(test, back, bytes, size);

		/* A telegram that is cut off in its last byte must not be decoded. */
		runs.position = 0;
		runs.count = round_down(div64_u64(line.start_ps + (8 * size - 2) * line.bit_ps,
						  line.sample_ps), 8);
		KUNIT_ASSERT_FALSE(test,
				   osp_manchester_decode(&runs, line.oversampling, &telegram));
	}
}

static void decodes_at_any_clock_duty_and_phase(struct kunit *test)
{
	unsigned int i;

	init_codec();
	for (i = 2; i < ARRAY_SIZE(captured); i++)
		expect_decoding(test, captured[i].hex, 300);
}

/*
 * The runs are of a3 74 54 eb, whose CRC should be ea. Near the end is a high of 7
 * samples. A decoder that took it for two symbols would see the right CRC.
 */
static void no_reading_of_a_run_mends_a_bad_crc(struct kunit *test)
{
	static const u8 lengths[] = {
		135, 5, 12, 10, 12, 5, 6, 5, 6, 11, 6, 5, 11, 11, 6, 5, 6, 5, 11, 11, 11, 5, 6, 5,
		6, 11, 12, 10, 12, 10, 12, 5, 6, 10, 6, 5, 6, 5, 12, 10, 12, 10, 7, 5,
	};
	u8 capture[80];
	struct runs runs = { .samples = capture, .count = 8 * sizeof(capture) };
	struct osp_telegram telegram;
	unsigned int run, i, at = 0;

	init_codec();
	memset(capture, 0xff, sizeof(capture));
	for (run = 0; run < ARRAY_SIZE(lengths); run++)
		for (i = 0; i < lengths[run]; i++, at++)
			if (run % 2)
				capture[at / 8] &= ~(0x80 >> at % 8);
	KUNIT_EXPECT_FALSE(test, osp_manchester_decode(&runs, 5, &telegram));
}

/* Takes the ID and the address from a row's description, and the payload from its bytes. */
static struct osp_telegram fields_of(struct kunit *test, const char *meaning, const u8 *bytes,
				     size_t size)
{
	static const struct {
		const char *name;
		u8 id;
	} ids[] = {
		{ "RESET", 0x00 }, { "CLRERROR", 0x01 }, { "INITBIDIR", 0x02 },
		{ "INITLOOP", 0x03 }, { "GOACTIVE", 0x05 }, { "IDENTIFY", 0x07 },
		{ "SETMULT", 0x0d }, { "I2CREAD", 0x18 }, { "I2CWRITE", 0x19 },
		{ "READLAST", 0x1e }, { "READSTAT", 0x40 }, { "READCOMST", 0x44 },
		{ "READSETUP", 0x4c }, { "SETSETUP", 0x4d }, { "READPWM", 0x4e },
		{ "SETPWMCHN", 0x4f }, { "SETPWM", 0x4f }, { "SETCURCHN", 0x51 },
		{ "READI2CCFG", 0x56 }, { "SETI2CCFG", 0x57 }, { "READOTP", 0x58 },
	};
	const char *address = strstr(meaning, "addr=");
	struct osp_telegram fields = { .size = size - 4 };
	unsigned int i;

	for (i = 0; !strstarts(meaning, ids[i].name); i++)
		KUNIT_ASSERT_LT_MSG(test, i + 1, ARRAY_SIZE(ids), "%s", meaning);
	fields.id = ids[i].id;
	KUNIT_ASSERT_NOT_NULL_MSG(test, address, "%s", meaning);
	address = test_sprintf(test, "%.5s", address + strlen("addr="));
	KUNIT_ASSERT_EQ(test, kstrtou16(address, 0, &fields.address), 0);
	memcpy(fields.payload, bytes + 3, fields.size);
	return fields;
}

static void replays_every_vector(struct kunit *test)
{
	struct osp_telegram fields;
	u8 bytes[OSP_MAX_TELEGRAM];
	struct vectors rows;
	size_t size;

	init_codec();
	vectors_open(test, &rows, "osp.tsv");
	while (vectors_next(&rows)) {
		size = parse_hex(test, rows.column[1], bytes, sizeof(bytes));
		if (strcmp(rows.column[2], "yes")) {
			KUNIT_EXPECT_EQ_MSG(test, osp_unpack(bytes, size, &fields), -EBADMSG, "%s",
					    rows.column[1]);
			continue;
		}
		fields = fields_of(test, rows.column[3], bytes, size);
		expect_bytes(test, &fields, rows.column[1]);
		if (strstarts(rows.column[0], "node"))
			expect_decoding(test, rows.column[1], 20);
	}
}

static struct kunit_case osp_codec_cases[] = {
	KUNIT_CASE(gives_the_captured_bytes),
	KUNIT_CASE(refuses_what_cannot_be_a_telegram),
	KUNIT_CASE(decodes_at_any_clock_duty_and_phase),
	KUNIT_CASE(no_reading_of_a_run_mends_a_bad_crc),
	KUNIT_CASE(replays_every_vector),
	{ }
};

LEDCHAIN_SUITE("osp-codec", osp_codec_cases);
