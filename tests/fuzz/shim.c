// SPDX-License-Identifier: GPL-2.0-only
#include "shim.h"

void put_unaligned_be16(u16 value, void *bytes)
{
	value = htobe16(value);
	memcpy(bytes, &value, sizeof(value));
}

void put_unaligned_be64(u64 value, void *bytes)
{
	value = htobe64(value);
	memcpy(bytes, &value, sizeof(value));
}

void *memchr_inv(const void *start, int byte, size_t size)
{
	const u8 *at;

	for (at = start; size; size--, at++)
		if (*at != (u8)byte)
			return (void *)at;
	return NULL;
}

void crc8_populate_msb(u8 table[CRC8_TABLE_SIZE], u8 polynomial)
{
	unsigned int byte, bit;
	u8 crc;

	for (byte = 0; byte < CRC8_TABLE_SIZE; byte++) {
		for (crc = byte, bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x80 ? polynomial : 0);
		table[byte] = crc;
	}
}

u8 crc8(const u8 table[CRC8_TABLE_SIZE], const u8 *bytes, size_t size, u8 crc)
{
	while (size--)
		crc = table[crc ^ *bytes++];
	return crc;
}

u16 crc16(u16 crc, const u8 *bytes, size_t size)
{
	unsigned int bit;

	while (size--)
		for (crc ^= *bytes++, bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xa001 : 0);
	return crc;
}
