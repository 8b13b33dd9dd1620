/* SPDX-License-Identifier: GPL-2.0-only */
/* What the decoders take from the kernel's headers, for an ordinary program. */
#ifndef FUZZ_SHIM_H
#define FUZZ_SHIM_H

#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define u8	uint8_t
#define u16	uint16_t
#define u32	uint32_t
#define u64	uint64_t
#define __be16	uint16_t

#define ENXIO	6
#define EINVAL	22
#define ENODATA	61
#define EBADMSG	74

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define min(a, b)		((a) < (b) ? (a) : (b))
#define max(a, b)		((a) > (b) ? (a) : (b))

/* BIT() has 32 bits, so that UBSan reports shifts that would overflow on a 32-bit kernel. */
#define BIT(n)			(1U << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	(~0U >> (31 - (high)) & ~0U << (low))

#define CRC8_TABLE_SIZE			256
#define DECLARE_CRC8_TABLE(name)	static u8 name[CRC8_TABLE_SIZE]

static inline u32 FIELD_GET(u32 mask, u32 value)
{
	return (value & mask) >> __builtin_ctz(mask);
}

static inline u32 FIELD_PREP(u32 mask, u32 value)
{
	return value << __builtin_ctz(mask) & mask;
}

static inline bool FIELD_FIT(u32 mask, u32 value)
{
	return value <= FIELD_GET(mask, mask);
}

static inline int fls(u32 value)
{
	return value ? 32 - __builtin_clz(value) : 0;
}

static inline __be16 cpu_to_be16(u16 value)
{
	return htobe16(value);
}

void put_unaligned_be16(u16 value, void *bytes);
void put_unaligned_be64(u64 value, void *bytes);
void *memchr_inv(const void *start, int byte, size_t size);
void crc8_populate_msb(u8 table[CRC8_TABLE_SIZE], u8 polynomial);
u8 crc8(const u8 table[CRC8_TABLE_SIZE], const u8 *bytes, size_t size, u8 crc);
u16 crc16(u16 crc, const u8 *bytes, size_t size);

#endif
