// SPDX-License-Identifier: GPL-2.0-only
/* The Hamming code, against table 28 of ST's DS12631. */
#include <ledchain/hamming.h>

#include "fuzz.h"

static const u8 code_of[16] = {
	0x00, 0x1e, 0x27, 0x39, 0x55, 0x4b, 0x72, 0x6c,
	0x93, 0x8d, 0xb4, 0xaa, 0xc6, 0xd8, 0xe1, 0xff,
};

/* Returns whether the codes were accepted, which they are if the table has them all. */
static bool check_decode(const u8 *codes, size_t len)
{
	u8 *data = output_buffer(len);
	int err = ledchain_hamming_decode(data, codes, len);
	size_t i;

	for (i = 0; i < 2 * len; i++) {
		if (!memchr(code_of, codes[i], sizeof(code_of))) {
			require(err == -EBADMSG && untouched(data, len));
			return false;
		}
	}
	require(!err);
	for (i = 0; i < len; i++)
		require(codes[2 * i] == code_of[data[i] / 16] &&
			codes[2 * i + 1] == code_of[data[i] % 16]);
	return true;
}

void fuzz(void)
{
	size_t len = pick(0, 20);
	u8 *data = output_buffer(len), *codes = output_buffer(2 * len);
	u8 *decoded = output_buffer(len), *damaged;

	pick_bytes(data, len);
	ledchain_hamming_encode(codes, data, len);
	require(check_decode(codes, len));
	require(!ledchain_hamming_decode(decoded, codes, len) && !memcmp(decoded, data, len));
	if (!len)
		return;

	/* Any two codes differ in at least four bits, so up to three flips must be detected. */
	damaged = exact_copy(codes, 2 * len);
	flip_bits(damaged + pick(0, 2 * len - 1), 1, pick(1, 3));
	require(!check_decode(damaged, len));

	pick_bytes(codes, pick(1, 2 * len));
	check_decode(codes, len);
}
