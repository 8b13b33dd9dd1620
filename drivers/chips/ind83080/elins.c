// SPDX-License-Identifier: GPL-2.0-only
/*
 * ELINS frames (datasheet 5.18):
 *
 *	write      break 55 CMD DEVID ADDR data... CRC CRC   [011iiiii]
 *	broadcast  break 55 CMD DEVID ADDR data... CRC CRC
 *	read       break 55 CMD DEVID ADDR CRC CRC           data... CRC CRC
 *	           `------------- host ------------'         `---- chip ---'
 *
 *	CMD    P1 P0 length[2:0] command[2:0]
 *	DEVID  id[4:0] address[10:8]
 *
 * The CRC is CRC-16-IBM from CMD on.
 */
#include <linux/bitfield.h>
#include <linux/crc16.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "elins.h"

#define SYNC		0x55
#define ACK		0x60
#define MAX_ADDRESS	0x7ff

#define CMD_CODE	GENMASK(2, 0)
#define CMD_LENGTH	GENMASK(5, 3)
#define CMD_P0		BIT(6)
#define CMD_P1		BIT(7)
#define P0_COVERS	(BIT(0) | BIT(1) | BIT(2) | BIT(4))
#define P1_COVERS	(BIT(1) | BIT(3) | BIT(4) | BIT(5))

#define DEVID_ADDRESS	GENMASK(2, 0)
#define DEVID_ID	GENMASK(7, 3)

#define NUM_LENGTHS	8

enum { AT_SYNC, AT_CMD, AT_DEVID, AT_ADDRESS };
enum { CODE_WRITE = 2, CODE_READ, CODE_BROADCAST };

static const u8 lengths[NUM_LENGTHS] = { 1, 2, 3, 4, 12, 16, 25, 32 };

static unsigned int elins_length_code(unsigned int len)
{
	unsigned int code = 0;

	while (code < NUM_LENGTHS - 1 && lengths[code] < len)
		code++;
	return code;
}

/* Rounds a number of bytes up to a length that an ELINS frame can carry, at most 32. */
unsigned int elins_legal_length(unsigned int len)
{
	return lengths[elins_length_code(len)];
}

static bool elins_has_odd_parity(u8 bits)
{
	bits ^= bits >> 4;
	bits ^= bits >> 2;
	return (bits ^ bits >> 1) & 1;
}

static int elins_put_header(u8 *frame, u8 code, u8 id, u16 address, unsigned int len)
{
	u8 cmd = FIELD_PREP(CMD_CODE, code) | FIELD_PREP(CMD_LENGTH, elins_length_code(len));

	if (id >= ELINS_NUM_IDS || address > MAX_ADDRESS || elins_legal_length(len) != len)
		return -EINVAL;
	if (elins_has_odd_parity(cmd & P0_COVERS))
		cmd |= CMD_P0;
	if (!elins_has_odd_parity(cmd & P1_COVERS))
		cmd |= CMD_P1;

	frame[AT_SYNC] = SYNC;
	frame[AT_CMD] = cmd;
	frame[AT_DEVID] = FIELD_PREP(DEVID_ID, id) | FIELD_PREP(DEVID_ADDRESS, address >> 8);
	frame[AT_ADDRESS] = address;
	return 0;
}

static u16 elins_crc_seed(u8 variant)
{
	return variant & ELINS_SEED_FFFF ? 0xffff : 0;
}

static void elins_put_crc(u8 variant, u16 crc, u8 *bytes)
{
	if (variant & ELINS_CRC_HIGH_FIRST) {
		bytes[0] = crc >> 8;
		bytes[1] = crc;
	} else {
		bytes[0] = crc;
		bytes[1] = crc >> 8;
	}
}

static int elins_end_frame(u8 *frame, u8 variant, unsigned int size)
{
	u16 crc = crc16(elins_crc_seed(variant), frame + AT_CMD, size - AT_CMD);

	elins_put_crc(variant, crc, frame + size);
	return size + ELINS_CRC_SIZE;
}

/* Returns the size of the ELINS frame, or -EINVAL. */
int elins_encode_read(u8 *frame, u8 variant, u8 id, u16 address, unsigned int len)
{
	int err;

	err = elins_put_header(frame, CODE_READ, id, address, len);
	if (err)
		return err;
	return elins_end_frame(frame, variant, ELINS_HEADER_SIZE);
}

/* Returns the size of the ELINS frame, or -EINVAL. */
int elins_encode_write(u8 *frame, u8 variant, u8 id, u16 address, const u8 *data, unsigned int len)
{
	int err;

	if (id == ELINS_BROADCAST)
		err = elins_put_header(frame, CODE_BROADCAST, 0, address, len);
	else
		err = elins_put_header(frame, CODE_WRITE, id, address, len);
	if (err)
		return err;
	memcpy(frame + ELINS_HEADER_SIZE, data, len);
	return elins_end_frame(frame, variant, ELINS_HEADER_SIZE + len);
}

static unsigned int elins_data_length(const u8 *frame)
{
	return lengths[FIELD_GET(CMD_LENGTH, frame[AT_CMD])];
}

/* The number of bytes that a chip sends in answer to this ELINS frame. */
unsigned int elins_answer_size(const u8 *frame, bool acknowledged)
{
	u8 code = FIELD_GET(CMD_CODE, frame[AT_CMD]);

	if (code == CODE_READ)
		return elins_data_length(frame) + ELINS_CRC_SIZE;
	if (code == CODE_WRITE && acknowledged)
		return ELINS_ACK_SIZE;
	return 0;
}

bool elins_is_answer(u8 variant, const u8 *frame, const u8 *answer)
{
	unsigned int len = elins_data_length(frame);
	u16 crc = elins_crc_seed(variant);
	u8 expected[ELINS_CRC_SIZE];

	if (FIELD_GET(CMD_CODE, frame[AT_CMD]) != CODE_READ)
		return answer[0] == (ACK | FIELD_GET(DEVID_ID, frame[AT_DEVID]));
	if (variant & ELINS_CRC_CONTINUES)
		crc = crc16(crc, frame + AT_CMD, ELINS_HEADER_SIZE - AT_CMD);
	elins_put_crc(variant, crc16(crc, answer, len), expected);
	return !memcmp(answer + len, expected, sizeof(expected));
}

/* The position, in a register's value, of the byte that has this offset on the wire. */
static unsigned int elins_byte_shift(u8 variant, unsigned int offset)
{
	return 8 * (variant & ELINS_BIG_ENDIAN ? ELINS_REGISTER_SIZE - 1 - offset : offset);
}

u32 elins_get_register(u8 variant, const u8 *bytes)
{
	unsigned int offset;
	u32 value = 0;

	for (offset = 0; offset < ELINS_REGISTER_SIZE; offset++)
		value |= (u32)bytes[offset] << elins_byte_shift(variant, offset);
	return value;
}

void elins_put_register(u8 variant, u32 value, u8 *bytes)
{
	unsigned int offset;

	for (offset = 0; offset < ELINS_REGISTER_SIZE; offset++)
		bytes[offset] = value >> elins_byte_shift(variant, offset);
}

/* The shortest run of a register's bytes that holds all these bits. */
struct elins_span elins_span_of(u8 variant, u32 mask)
{
	struct elins_span span = { };
	unsigned int offset;

	for (offset = 0; offset < ELINS_REGISTER_SIZE; offset++) {
		if (!(u8)(mask >> elins_byte_shift(variant, offset)))
			continue;
		if (!span.len)
			span.offset = offset;
		span.len = offset + 1 - span.offset;
	}
	return span;
}
