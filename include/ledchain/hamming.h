/* SPDX-License-Identifier: GPL-2.0-only */
/* The extended Hamming (8,4) code: each byte becomes two, high nibble first. */
#ifndef LEDCHAIN_HAMMING_H
#define LEDCHAIN_HAMMING_H

#include <linux/types.h>

#define HAMMING_CODES_PER_BYTE	2

/* "len" is the number of data bytes. There are twice as many codes. */
void ledchain_hamming_encode(u8 *codes, const u8 *data, size_t len);
int ledchain_hamming_decode(u8 *data, const u8 *codes, size_t len);

#endif
