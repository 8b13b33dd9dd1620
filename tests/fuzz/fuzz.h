/* SPDX-License-Identifier: GPL-2.0-only */
/* What the targets share: choices that the fuzzer makes, and tools for oracles. */
#ifndef FUZZ_H
#define FUZZ_H

#include <linux/types.h>

#define require(condition)	((condition) ? (void)0 : fail(__FILE__, __LINE__))

/* Each target defines this, which tries one case. */
void fuzz(void);
void fail(const char *file, int line);

u32 pick(u32 least, u32 most);
double pick_real(double least, double most);
void pick_bytes(u8 *bytes, size_t size);
void flip_bits(u8 *bytes, size_t size, unsigned int count);

/* These buffers are freed after the case. They have the exact size, so ASan sees any overrun. */
void *output_buffer(size_t size);
void *exact_copy(const void *bytes, size_t size);
bool untouched(const void *output, size_t size);

/* Bit 0 is the top bit of the first byte. */
static inline bool bit_at(const u8 *bytes, size_t bit)
{
	return bytes[bit / 8] >> (7 - bit % 8) & 1;
}

static inline void flip_bit(u8 *bytes, size_t bit)
{
	bytes[bit / 8] ^= 0x80 >> bit % 8;
}

/* Shifts one bit into a CRC's register. The polynomial includes its highest term. */
static inline u32 crc_step(u32 crc, u32 polynomial, bool bit)
{
	u32 top = BIT(fls(polynomial) - 1);

	crc = crc << 1 ^ (bit ? top : 0);
	return crc & top ? crc ^ polynomial : crc;
}

u16 crc16_ibm(u16 seed, const u8 *bytes, size_t size);

#endif
