// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "fuzz.h"

#define POISON		0xc5
#define MAX_FLIPS	3

static const u8 *input, *input_end;
static u64 sequel;
static void *buffers[32];
static unsigned int num_buffers;

int try_input(const u8 *data, size_t size) asm("LLVMFuzzerTestOneInput");

int try_input(const u8 *data, size_t size)
{
	input = data;
	input_end = data + size;
	sequel = 0;
	fuzz();
	while (num_buffers)
		free(buffers[--num_buffers]);
	return 0;
}

void fail(const char *file, int line)
{
	fprintf(stderr, "%s:%d: the property does not hold\n", file, line);
	abort();
}

/* After the input ends, a generator that it has seeded goes on. So any input makes a case. */
static u8 next_byte(void)
{
	sequel = sequel * 6364136223846793005ULL + 1442695040888963407ULL;
	if (input == input_end)
		return sequel >> 56;
	sequel ^= *input;
	return *input++;
}

u32 pick(u32 least, u32 most)
{
	u64 value = 0;
	u32 span;

	for (span = most - least; span; span >>= 8)
		value = value << 8 | next_byte();
	return least + value % (most - least + 1ULL);
}

/* Returns one of the two limits half of the time, because decoders fail there first. */
double pick_real(double least, double most)
{
	if (pick(0, 1))
		return pick(0, 1) ? least : most;
	return least + (most - least) * pick(0, 0xffff) / 0xffff;
}

void pick_bytes(u8 *bytes, size_t size)
{
	while (size--)
		*bytes++ = next_byte();
}

/* Flips @count different bits. */
void flip_bits(u8 *bytes, size_t size, unsigned int count)
{
	size_t flipped[MAX_FLIPS], bit;
	unsigned int done = 0, i;

	while (done < count) {
		bit = pick(0, 8 * size - 1);
		for (i = 0; i < done && flipped[i] != bit; i++)
			;
		if (i < done)
			continue;
		flip_bit(bytes, bit);
		flipped[done++] = bit;
	}
}

void *output_buffer(size_t size)
{
	void *buffer = malloc(size);

	require(buffer && num_buffers < ARRAY_SIZE(buffers));
	buffers[num_buffers++] = buffer;
	return memset(buffer, POISON, size);
}

void *exact_copy(const void *bytes, size_t size)
{
	return memcpy(output_buffer(size), bytes, size);
}

bool untouched(const void *output, size_t size)
{
	return !memchr_inv(output, POISON, size);
}

/* x^16 + x^15 + x^2 + 1, low bit first. It shares no code with the shim's crc16(). */
u16 crc16_ibm(u16 seed, const u8 *bytes, size_t size)
{
	u32 crc = __builtin_bitreverse16(seed);
	size_t bit;

	for (bit = 0; bit < 8 * size; bit++)
		crc = crc_step(crc, 0x18005, bit_at(bytes, bit ^ 7));
	return __builtin_bitreverse16(crc);
}
