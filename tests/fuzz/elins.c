// SPDX-License-Identifier: GPL-2.0-only
/* ELINS frames in every variant, against section 5.18 of the iND83080's datasheet. */
#include "ind83080/elins.h"

#include "fuzz.h"

enum { WRITE, READ, BROADCAST };

static const u8 lengths[8] = { 1, 2, 3, 4, 12, 16, 25, 32 };
/* The CMD byte for each length, by the parity formulas of 5.18.3.3. */
static const u8 commands[][8] = {
	[WRITE]     = { 0x42, 0xca, 0x92, 0x1a, 0xe2, 0x6a, 0x32, 0xba },
	[READ]      = { 0x03, 0x8b, 0xd3, 0x5b, 0xa3, 0x2b, 0x73, 0xfb },
	[BROADCAST] = { 0xc4, 0x4c, 0x14, 0x9c, 0x64, 0xec, 0xb4, 0x3c },
};

static u8 variant;

static u16 seed(void)
{
	return variant & ELINS_SEED_FFFF ? 0xffff : 0;
}

static void append_crc(u16 start, u8 *bytes, size_t size)
{
	u16 crc = crc16_ibm(start, bytes, size);

	crc = variant & ELINS_CRC_HIGH_FIRST ? htobe16(crc) : htole16(crc);
	memcpy(bytes + size, &crc, sizeof(crc));
}

static const u8 *check_request(unsigned int kind, u8 id, unsigned int length_code)
{
	unsigned int len = lengths[length_code], sent = kind == READ ? 0 : len;
	u8 expected[ELINS_MAX_FRAME], *frame = output_buffer(6 + sent);
	u16 address = pick(0, 0x7ff);
	int size;

	expected[0] = 0x55;
	expected[1] = commands[kind][length_code];
	expected[2] = (kind == BROADCAST ? 0 : 8 * id) + address / 256;
	expected[3] = address % 256;
	pick_bytes(expected + 4, sent);
	append_crc(seed(), expected + 1, 3 + sent);

	if (kind == READ)
		size = elins_encode_read(frame, variant, id, address, len);
	else
		size = elins_encode_write(frame, variant, kind == WRITE ? id : ELINS_BROADCAST,
					  address, exact_copy(expected + 4, len), len);
	require(size == 6 + sent && !memcmp(frame, expected, size));
	return frame;
}

static void check_read_answer(const u8 *frame, unsigned int len)
{
	u16 start = variant & ELINS_CRC_CONTINUES ? crc16_ibm(seed(), frame + 1, 3) : seed();
	u8 *answer = output_buffer(len + 2), *mended;

	require(elins_answer_size(frame, pick(0, 1)) == len + 2);
	pick_bytes(answer, len + 2);
	mended = exact_copy(answer, len + 2);
	append_crc(start, mended, len);
	require(elins_is_answer(variant, frame, answer) == !memcmp(answer, mended, len + 2));
	require(elins_is_answer(variant, frame, mended));

	/* This CRC detects any three wrong bits. */
	flip_bits(mended, len + 2, pick(1, 3));
	require(!elins_is_answer(variant, frame, mended));
}

static void check_acknowledge(const u8 *frame, u8 id)
{
	u8 answer = 0x60 + id;

	require(elins_answer_size(frame, true) == 1 && !elins_answer_size(frame, false));
	require(elins_is_answer(variant, frame, &answer));
	answer ^= pick(1, 0xff);
	require(!elins_is_answer(variant, frame, &answer));
}

static void check_register(void)
{
	u32 value = pick(0, ~0U), written;
	u32 wire = variant & ELINS_BIG_ENDIAN ? htobe32(value) : htole32(value);

	elins_put_register(variant, value, (u8 *)&written);
	require(written == wire && elins_get_register(variant, (u8 *)&wire) == value);
}

void fuzz(void)
{
	unsigned int kind = pick(WRITE, BROADCAST), length_code = pick(0, 7);
	u8 id = pick(0, 31);
	const u8 *frame;

	variant = pick(0, BIT(ELINS_VARIANT_BITS) - 1);
	frame = check_request(kind, id, length_code);
	if (kind == READ)
		check_read_answer(frame, lengths[length_code]);
	else if (kind == WRITE)
		check_acknowledge(frame, id);
	else
		require(!elins_answer_size(frame, pick(0, 1)));
	check_register();
}
