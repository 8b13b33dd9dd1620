// SPDX-License-Identifier: GPL-2.0-only
/*
 * The frames of ISELED, with widths in wire bits. Five wire bits carry a nibble.
 *
 *		15 zeros  10101  instruction  address  data  [CRC]
 *   command	   15       5         5         15      30     10
 *   reply	   15       5                   15      15      5
 *
 * The syncs are from the datasheet. The widths, the line code and the CRCs are
 * from one published third-party codec, IlasCodec.cs.
 */
#include <linux/errno.h>
#include <linux/kernel.h>

#include "seddled.h"

#define SYMBOL_BITS	5
#define FREQUENCY_SYNC	0b10101
#define REPLY_BITS	30

static const u8 symbols[16] = {
	0b00100, 0b01001, 0b10100, 0b01010, 0b10001, 0b01011, 0b01110, 0b11001,
	0b10010, 0b10011, 0b10110, 0b01101, 0b11010, 0b11011, 0b11100, 0b11101,
};

static u64 sim_sedd_encode_symbols(u32 value, unsigned int nibbles)
{
	u64 bits = 0;

	while (nibbles--)
		bits = bits << SYMBOL_BITS | symbols[value >> 4 * nibbles & 0xf];
	return bits;
}

static s64 sim_sedd_decode_symbols(u64 bits, unsigned int count)
{
	s64 value = 0;

	while (count) {
		unsigned int nibble = 0;

		count -= SYMBOL_BITS;
		while (symbols[nibble] != (bits >> count & 0x1f))
			if (++nibble == ARRAY_SIZE(symbols))
				return -EILSEQ;
		value = value << 4 | nibble;
	}
	return value;
}

/* Both CRCs run over line-coded bits, start from all ones and are inverted. */
static u32 sim_sedd_crc(u64 bits, unsigned int count, unsigned int width, u32 polynomial)
{
	u32 ones = BIT(width) - 1, sum = ones;

	while (count--) {
		bool feedback = (sum >> (width - 1) ^ bits >> count) & 1;

		sum = sum << 1 ^ (feedback ? polynomial : 0);
	}
	return ~sum & ones;
}

/* Takes the bits after the syncs. Returns what is wrong with them, or NULL. */
const char *sim_sedd_decode_command(u64 bits, bool has_crc, struct sedd_command *command)
{
	u64 body = has_crc ? bits >> SEDD_COMMAND_CRC_BITS : bits;
	s64 sum = has_crc ? sim_sedd_decode_symbols(bits, SEDD_COMMAND_CRC_BITS) : 0;
	s64 fields = sim_sedd_decode_symbols(body, SEDD_COMMAND_BITS);

	if (fields < 0 || sum < 0)
		return "line code: five bits that are no symbol";
	if (has_crc && sum != sim_sedd_crc(body, SEDD_COMMAND_BITS, 8, 0x07))
		return "CRC: does not match the frame";

	command->instruction = fields >> 36;
	command->address = fields >> 24 & 0xfff;
	command->data = fields & 0xffffff;
	command->has_crc = has_crc;
	return NULL;
}

unsigned int sim_sedd_reply_length(const struct sedd_reply *reply)
{
	return SEDD_SYNC_BITS + REPLY_BITS + (reply->has_crc ? SYMBOL_BITS : 0);
}

/* The whole frame, with its last bit in bit 0. */
u64 sim_sedd_encode_reply(const struct sedd_reply *reply)
{
	u32 fields = reply->address << 12 | reply->data;
	u32 sum = sim_sedd_crc(sim_sedd_encode_symbols(fields, 6), REPLY_BITS, 4, 0x3);
	u64 bits;

	/* A corrupt reply has valid symbols, but data that its CRC does not fit. */
	if (reply->corrupt)
		do
			fields = (fields & ~0xff) | ((fields + 1) & 0xff);
		while (sim_sedd_crc(sim_sedd_encode_symbols(fields, 6), REPLY_BITS, 4, 0x3) == sum);

	bits = (u64)FREQUENCY_SYNC << REPLY_BITS | sim_sedd_encode_symbols(fields, 6);
	return reply->has_crc ? bits << SYMBOL_BITS | sim_sedd_encode_symbols(sum, 1) : bits;
}
