// SPDX-License-Identifier: GPL-2.0-only
/*
 * The extended Hamming (8,4) code of ST's DS12631, section 16:
 *
 *	bit   7    6    5    4    3    2    1    0
 *	    | D3 | D2 | D1 | P3 | D0 | P2 | P1 | P0 |
 *
 * Any two codes differ in four bits or more, so up to three wrong bits are
 * detected. Errors are not corrected: that would turn three wrong bits into
 * wrong data.
 */
#include <linux/errno.h>

#include <ledchain/hamming.h>

static u8 hamming_encode_nibble(u8 nibble)
{
	u8 d0 = nibble & 1, d1 = nibble >> 1 & 1, d2 = nibble >> 2 & 1, d3 = nibble >> 3 & 1;
	u8 p3 = d3 ^ d2 ^ d0, p2 = d2 ^ d1 ^ d0, p1 = d3 ^ d1 ^ d0;
	u8 p0 = d3 ^ d2 ^ d1 ^ p3 ^ d0 ^ p2 ^ p1;

	return d3 << 7 | d2 << 6 | d1 << 5 | p3 << 4 | d0 << 3 | p2 << 2 | p1 << 1 | p0;
}

static u8 hamming_data_bits(u8 code)
{
	return (code >> 5) << 1 | (code >> 3 & 1);
}

void ledchain_hamming_encode(u8 *codes, const u8 *data, size_t len)
{
	for (; len; len--, data++) {
		*codes++ = hamming_encode_nibble(*data >> 4);
		*codes++ = hamming_encode_nibble(*data & 0xf);
	}
}

/* If any code is bad, returns -EBADMSG and writes none of the data. */
int ledchain_hamming_decode(u8 *data, const u8 *codes, size_t len)
{
	size_t i;

	for (i = 0; i < len * HAMMING_CODES_PER_BYTE; i++)
		if (codes[i] != hamming_encode_nibble(hamming_data_bits(codes[i])))
			return -EBADMSG;
	for (; len; len--, codes += HAMMING_CODES_PER_BYTE)
		*data++ = hamming_data_bits(codes[0]) << 4 | hamming_data_bits(codes[1]);
	return 0;
}
