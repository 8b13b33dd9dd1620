// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820's codec against the figures of its datasheet. */
#include "harness/board.h"

#include "chips/as3820/codec.c"

#define SIZE	80

struct figure {
	const char *mosi;
	const char *miso;
	struct as3820_command command;
	bool read;
	u8 values[6];
};

/* Figures 104 to 113, in their order. */
static const struct figure figures[] = {
	{ "41 02 03", "00 00 00", { 1, 2, 1, 3 }, false, { 3 } },
	{ "43 02 0F 00 00", "00 00 00 43 02", { 3, 2, 1, 3 }, false, { 15 } },
	{ "01 03 02 03 04 05", "00 00 00 01 03 02", { 1, 2, 3, 3 }, false, { 3, 4, 5 } },
	{ "FF 02 03 04 05 00 00", "00 00 00 FF 02 03 04", { AS3820_EACH, 2, 1, 3 }, false,
	  { 3, 4, 5 } },
	{ "BF 02 02 03 04 05 06 07 08 00 00", "00 00 00 BF 02 02 03 04 05 06 07",
	  { AS3820_EACH, 2, 2, 3 }, false, { 3, 4, 5, 6, 7, 8 } },
	{ "C0 02 03 00 00", "00 00 00 C0 02", { AS3820_ALL, 2, 1, 3 }, false, { 3 } },
	{ "80 03 02 03 04 05 00 00", "00 00 00 80 03 02 03 04", { AS3820_ALL, 2, 3, 3 }, false,
	  { 3, 4, 5 } },
	{ "41 82 00 00 00 00", "00 00 00 41 82 03", { 1, 2, 1, 3 }, true, { 3 } },
	{ "43 82 00 00 00 00", "00 00 00 43 82 0F", { 3, 2, 1, 3 }, true, { 15 } },
	{ "01 03 82 00 00 00 00 00 00", "00 00 00 01 03 82 03 04 05", { 1, 2, 3, 3 }, true,
	  { 3, 4, 5 } },
};

static void expect_figure(struct kunit *test, const struct figure *figure, const char *mosi_hex,
			  const char *miso_hex)
{
	const struct as3820_command *command = &figure->command;
	u8 expected[SIZE], mosi[SIZE], miso[SIZE], values[SIZE];
	int size = parse_hex(test, mosi_hex, expected, SIZE);

	KUNIT_ASSERT_EQ(test, parse_hex(test, miso_hex, miso, SIZE), size);
	memset(mosi, 0x55, SIZE);
	if (figure->read) {
		KUNIT_EXPECT_EQ(test, as3820_encode_read(command, mosi), size);
		KUNIT_EXPECT_EQ(test, as3820_decode_read(command, mosi, miso, values), 0);
		KUNIT_EXPECT_MEMEQ(test, values, figure->values, command->count);
	} else {
		KUNIT_EXPECT_EQ(test, size,
				as3820_encode_write(command, figure->values, command->count, mosi));
		KUNIT_EXPECT_EQ(test, as3820_check_echo(mosi, miso, size, 3), 0);
	}
	KUNIT_EXPECT_MEMEQ(test, mosi, expected, size);
	KUNIT_EXPECT_EQ(test, mosi[size], 0x55);
}

static void all_eight_forms_match_the_figures(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(figures); i++)
		expect_figure(test, &figures[i], figures[i].mosi, figures[i].miso);
}

static void all_vectors_are_reproduced(struct kunit *test)
{
	struct vectors vectors;
	unsigned int i = 0;
	const char *mosi;

	vectors_open(test, &vectors, "as3820.tsv");
	while (vectors_next(&vectors)) {
		mosi = vectors.column[1];
		KUNIT_ASSERT_TRUE(test, vectors_next(&vectors));
		KUNIT_ASSERT_LT(test, i, ARRAY_SIZE(figures));
		expect_figure(test, &figures[i++], mosi, vectors.column[1]);
	}
	KUNIT_EXPECT_EQ(test, i, ARRAY_SIZE(figures));
}

static void every_flipped_bit_spoils_the_echo(struct kunit *test)
{
	static const u8 mosi[] = { 0x02, 0x02, 0x37, 0x34, 0x02, 0, 0, 0 };
	u8 miso[] = { 0, 0, 0, 0x02, 0x02, 0x37, 0x34, 0x02 };
	unsigned int bit;

	KUNIT_EXPECT_EQ(test, as3820_check_echo(mosi, miso, sizeof(miso), 3), 0);
	KUNIT_EXPECT_EQ(test, as3820_check_echo(mosi, miso, sizeof(miso), 2), -EBADMSG);
	for (bit = 0; bit < 8 * sizeof(miso); bit++) {
		miso[bit / 8] ^= BIT(bit % 8);
		KUNIT_EXPECT_EQ(test, as3820_check_echo(mosi, miso, sizeof(miso), 3), -EBADMSG);
		miso[bit / 8] ^= BIT(bit % 8);
	}
	KUNIT_EXPECT_EQ(test, as3820_check_echo(mosi, memset(miso, 0, 8), 8, 3), -ENXIO);
	KUNIT_EXPECT_EQ(test, as3820_check_echo(mosi, memset(miso, 0xff, 8), 8, 3), -ENXIO);
}

static void chips_are_counted_by_leading_zeros(struct kunit *test)
{
	const u8 mosi[65] = { 0x41, 0xd7 };
	unsigned int chips;
	u8 miso[65];

	for (chips = 0; chips <= 63; chips++) {
		memset(miso, 0, sizeof(miso));
		memcpy(miso + chips, mosi, 2);
		/* No delay is MOSI wired to MISO, and 63 is more than can be addressed. */
		KUNIT_EXPECT_EQ(test, as3820_count_chips(mosi, miso, 65),
				chips >= 1 && chips <= 62 ? (int)chips : -EBADMSG);
		miso[chips + 1] ^= 1;
		KUNIT_EXPECT_EQ(test, as3820_count_chips(mosi, miso, 65), -EBADMSG);
	}
	KUNIT_EXPECT_EQ(test, as3820_count_chips(mosi, memset(miso, 0, 65), 65), 0);
	KUNIT_EXPECT_EQ(test, as3820_count_chips(mosi, memset(miso, 0xff, 65), 65), 0);
}

static void factory_addresses_cannot_be_written(struct kunit *test)
{
	struct as3820_command command = { .chip = 1, .chips = 1 };
	u8 values[SIZE] = { }, mosi[SIZE];
	unsigned int reg, last;
	int size;

	for (reg = 0; reg < 256; reg++) {
		for (command.count = 1; command.count <= 8; command.count++) {
			command.reg = reg;
			last = reg + command.count - 1;
			size = as3820_encode_write(&command, values, 0, mosi);
			KUNIT_EXPECT_EQ_MSG(test, size > 0, (reg >= 1 && last <= 0x56) ||
					    (reg >= 0x60 && last <= 0x65), "%#x to %#x", reg, last);
		}
	}
}

static void undefined_commands_are_refused(struct kunit *test)
{
	static const struct as3820_command reads[] = {
		{ AS3820_ALL, 1, 1, 3 }, { AS3820_EACH, 1, 1, 3 }, { 4, 1, 1, 3 }, { 1, 1, 0, 3 },
		{ 1, 1, 1, 0 }, { 1, 1, 1, 63 }, { 1, 0, 1, 3 }, { 1, 0x5a, 1, 3 },
		{ 1, 0x65, 2, 3 }, { 1, 0x6d, 2, 3 },
	};
	unsigned int i;
	u8 mosi[SIZE];

	for (i = 0; i < ARRAY_SIZE(reads); i++)
		KUNIT_EXPECT_EQ_MSG(test, as3820_encode_read(&reads[i], mosi), -EINVAL, "%u", i);
}

static struct kunit_case as3820_codec_cases[] = {
	KUNIT_CASE(all_eight_forms_match_the_figures),
	KUNIT_CASE(all_vectors_are_reproduced),
	KUNIT_CASE(every_flipped_bit_spoils_the_echo),
	KUNIT_CASE(chips_are_counted_by_leading_zeros),
	KUNIT_CASE(factory_addresses_cannot_be_written),
	KUNIT_CASE(undefined_commands_are_refused),
	{ }
};

LEDCHAIN_SUITE("as3820-codec", as3820_codec_cases);
