/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ISELED frames. The codec does no I/O. Widths are in bits on the wire, where
 * each nibble takes five.
 *
 *		| frame sync | 10101 | instruction | address | data | (CRC) |
 *	command	|  15 zeros  |   5   |      5      |   15    |  30  |  10   |
 *	reply	|  15 zeros  |   5   |      -      |   15    |  15  |   5   |
 *				     |<------------- body ----------------->|
 */
#ifndef SEDDLED_CODEC_H
#define SEDDLED_CODEC_H

#include <linux/types.h>

#include <ledchain/runs.h>

#include "iseled.h"

#define SEDDLED_SYNC_BITS	(ISELED_FRAME_SYNC_BITS + ISELED_FREQ_SYNC_BITS)
#define SEDDLED_MAX_BODY_BITS	60
#define SEDDLED_MAX_FRAME_BITS	(SEDDLED_SYNC_BITS + SEDDLED_MAX_BODY_BITS)
#define SEDDLED_FRAME_SIZE	(SEDDLED_MAX_FRAME_BITS / 8)

struct seddled_command {
	u8 instruction;
	u16 address;
	u32 data;
};

struct seddled_reply {
	u16 address;
	u16 data;
};

/* The line-coded bits that follow the syncs. Bit 0 is the last on the wire. */
struct seddled_body {
	u64 bits;
	unsigned int length;
};

/* Returns the length of a command's frame on the wire. */
static inline unsigned int seddled_command_bits(bool crc)
{
	return SEDDLED_MAX_FRAME_BITS - (crc ? 0 : 2 * ISELED_SYMBOL_BITS);
}

/* Returns the first 64 bits of the frame for an encoded body, the earliest in the top bit. */
static inline u64 seddled_first_word(u64 body)
{
	return (u64)ISELED_FREQ_SYNC << (64 - SEDDLED_SYNC_BITS) |
	       body >> (SEDDLED_MAX_FRAME_BITS - 64);
}

/* Returns the rest of that frame, followed by ones, which are idle. */
static inline u64 seddled_second_word(u64 body)
{
	return ~(~body << (128 - SEDDLED_MAX_FRAME_BITS));
}

void seddled_codec_init(void);
u64 seddled_encode_body(u8 instruction, u16 address, u32 data, bool crc);
unsigned int seddled_encode(const struct seddled_command *command, bool crc,
			    u8 frame[SEDDLED_FRAME_SIZE]);
int seddled_receive(struct runs *runs, struct seddled_body *body);
bool seddled_is_echo(const struct seddled_body *body, const struct seddled_command *command,
		     bool crc);
int seddled_decode_reply(const struct seddled_body *body, bool crc, struct seddled_reply *reply);

#endif
