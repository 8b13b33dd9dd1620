// SPDX-License-Identifier: GPL-2.0-only
/* The line code, the CRCs and the receiver for the frames that codec.h draws. */
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/string.h>

#include <ledchain/compat.h>

#include "codec.h"

#define NIBBLE_BITS		4
#define NOT_A_SYMBOL		0xff
/* Commands are coded a byte at a time, which gives a pair of symbols. */
#define PAIR_BITS		(2 * ISELED_SYMBOL_BITS)
#define REPLY_SYMBOLS		((ISELED_ADDRESS_BITS + ISELED_REPLY_DATA_BITS) / NIBBLE_BITS)
#define REPLY_BITS		(REPLY_SYMBOLS * ISELED_SYMBOL_BITS)
/*
 * The receiver times the 1010 of the frequency sync. It lies between two rising
 * edges, so a slow pull-up does not change its length.
 */
#define TIMED_SYNC_BITS		(ISELED_FREQ_SYNC_BITS - 1)
/* Only a frame sync has this many zeros in a row, even if the rate is measured badly. */
#define LEAST_SYNC_ZEROS	(2 * ISELED_MAX_ZEROS)

static const u8 symbol_of[] = ISELED_SYMBOLS;
static u8 nibble_of[BIT(ISELED_SYMBOL_BITS)];
static u16 pair_of[BIT(8)];
/* The kernel's crc8() steps by bytes, but this CRC runs over whole pairs. */
static u8 crc_of_pair[BIT(PAIR_BITS)];

static u8 seddled_crc_by_bits(u8 crc, u8 poly, unsigned int width, u32 bits, unsigned int count)
{
	while (count--) {
		bool feedback = ((crc >> (width - 1)) ^ (bits >> count)) & 1;

		crc <<= 1;
		if (feedback)
			crc ^= poly;
	}
	return crc & GENMASK(width - 1, 0);
}

/* Fills the tables. Must be called before any other function of the codec. */
void seddled_codec_init(void)
{
	unsigned int i;

	memset(nibble_of, NOT_A_SYMBOL, sizeof(nibble_of));
	for (i = 0; i < BIT(NIBBLE_BITS); i++)
		nibble_of[symbol_of[i]] = i;
	for (i = 0; i < BIT(8); i++)
		pair_of[i] = symbol_of[i >> NIBBLE_BITS] << ISELED_SYMBOL_BITS | symbol_of[i & 0xf];
	for (i = 0; i < BIT(PAIR_BITS); i++)
		crc_of_pair[i] = seddled_crc_by_bits(0, ISELED_COMMAND_CRC_POLY,
						     ISELED_COMMAND_CRC_BITS, i, PAIR_BITS);
}

static __always_inline void seddled_append_byte(u64 *bits, u8 *crc, u8 byte)
{
	unsigned int pair = pair_of[byte];

	*bits = *bits << PAIR_BITS | pair;
	*crc = crc_of_pair[*crc << (PAIR_BITS - ISELED_COMMAND_CRC_BITS) ^ pair];
}

/* Always returns SEDDLED_MAX_BODY_BITS bits. If the CRC is off, ones take its place. */
static __always_inline u64 seddled_command_body(const struct seddled_command *command,
						bool with_crc)
{
	u8 crc = 0xff;
	u64 bits = 0;

	seddled_append_byte(&bits, &crc,
			    command->instruction << NIBBLE_BITS | command->address >> 8);
	seddled_append_byte(&bits, &crc, command->address);
	seddled_append_byte(&bits, &crc, command->data >> 16);
	seddled_append_byte(&bits, &crc, command->data >> 8);
	seddled_append_byte(&bits, &crc, command->data);
	return bits << PAIR_BITS | (with_crc ? pair_of[crc ^ 0xff] : GENMASK(PAIR_BITS - 1, 0));
}

/* The caller must make sure that each field fits its width. */
u64 seddled_encode_body(u8 instruction, u16 address, u32 data, bool crc)
{
	return seddled_command_body(&(struct seddled_command){ instruction, address, data }, crc);
}

/* Returns the frame's length in bits. */
unsigned int seddled_encode(const struct seddled_command *command, bool crc,
			    u8 frame[SEDDLED_FRAME_SIZE])
{
	u64 body = seddled_command_body(command, crc);

	put_unaligned_be64(seddled_first_word(body), frame);
	put_unaligned_be16(seddled_second_word(body) >> 48, frame + 8);
	return seddled_command_bits(crc);
}

bool seddled_is_echo(const struct seddled_body *body, const struct seddled_command *command,
		     bool crc)
{
	unsigned int unsent = SEDDLED_MAX_FRAME_BITS - seddled_command_bits(crc);

	return body->length == SEDDLED_MAX_BODY_BITS - unsent &&
	       body->bits == seddled_command_body(command, crc) >> unsent;
}

/* Returns 0, or -EBADMSG for a wrong length, symbol or CRC. */
int seddled_decode_reply(const struct seddled_body *body, bool crc, struct seddled_reply *reply)
{
	unsigned int i, crc_bits = crc ? ISELED_SYMBOL_BITS : 0;
	const u8 symbol_mask = GENMASK(ISELED_SYMBOL_BITS - 1, 0);
	u32 coded = body->bits >> crc_bits, payload = 0;
	u8 nibble;

	if (body->length != REPLY_BITS + crc_bits)
		return -EBADMSG;
	if (crc) {
		nibble = seddled_crc_by_bits(0xf, ISELED_REPLY_CRC_POLY, ISELED_REPLY_CRC_BITS,
					     coded, REPLY_BITS);
		if ((body->bits & symbol_mask) != symbol_of[nibble ^ 0xf])
			return -EBADMSG;
	}
	for (i = 0; i < REPLY_SYMBOLS; i++, coded >>= ISELED_SYMBOL_BITS) {
		nibble = nibble_of[coded & symbol_mask];
		if (nibble == NOT_A_SYMBOL)
			return -EBADMSG;
		payload |= nibble << (i * NIBBLE_BITS);
	}
	reply->address = payload >> ISELED_REPLY_DATA_BITS;
	reply->data = payload & GENMASK(ISELED_REPLY_DATA_BITS - 1, 0);
	return 0;
}

/* A sender's rate: @bits bits took @samples samples. Each run is added, for precision. */
struct sender {
	size_t samples;
	unsigned int bits;
};

static size_t seddled_bits_in(const struct sender *sender, size_t samples)
{
	return (samples * sender->bits + sender->samples / 2) / sender->samples;
}

/*
 * Reads the frequency sync that should follow a run of @zeros samples, and takes
 * the sender's rate from it. The frame sync cannot give the rate, because an LED
 * that relays a frame may stretch it.
 */
static bool seddled_take_sync(struct runs *runs, size_t zeros, struct sender *sender)
{
	size_t run[TIMED_SYNC_BITS];
	unsigned int i;
	bool level;

	*sender = (struct sender) { .bits = TIMED_SYNC_BITS };
	for (i = 0; i < TIMED_SYNC_BITS; i++) {
		run[i] = runs_take(runs, &level);
		sender->samples += run[i];
	}
	for (i = 0; i < TIMED_SYNC_BITS; i++)
		if (seddled_bits_in(sender, run[i]) != 1)
			return false;
	return seddled_bits_in(sender, zeros) >= LEAST_SYNC_ZEROS;
}

/* Reads from the last bit of the frequency sync to the end of the idle after the frame. */
static bool seddled_take_body(struct runs *runs, struct sender *sender, struct seddled_body *body)
{
	unsigned int length = 0, ones;
	size_t samples, count;
	u64 bits = 0;
	bool level;

	for (;;) {
		samples = runs_take(runs, &level);
		count = seddled_bits_in(sender, samples);
		if (length && level && count >= ISELED_IDLE_BITS)
			break;
		if (!count || count >= ISELED_IDLE_BITS || (!level && count > ISELED_MAX_ZEROS) ||
		    length + count > 1 + SEDDLED_MAX_BODY_BITS)
			return false;
		bits = bits << count | (level ? BIT(count) - 1 : 0);
		length += count;
		sender->samples += samples;
		sender->bits += count;
	}

	/*
	 * Drop the bit of the frequency sync. Ones at the end of the frame were taken
	 * for idle. Every symbol has a zero, so only the last symbol needs filling up.
	 */
	length--;
	ones = (SEDDLED_MAX_BODY_BITS - length) % ISELED_SYMBOL_BITS;
	body->length = length + ones;
	body->bits = (bits << ones | (BIT(ones) - 1)) & (BIT_ULL(body->length) - 1);
	return true;
}

/**
 * seddled_receive() - read the next frame of either direction, at any rate
 * @runs: a capture with more than four samples to a bit
 * @body: the result
 *
 * Return: 0; -EBADMSG if the next zeros begin no whole frame, in which case they
 * are skipped; or -ENODATA at the end of the capture.
 */
int seddled_receive(struct runs *runs, struct seddled_body *body)
{
	struct sender sender;
	struct runs ahead;
	size_t zeros;
	bool level;

	zeros = runs_take(runs, &level);
	if (level)
		zeros = runs_take(runs, &level);
	if (runs_ended(runs))
		return -ENODATA;

	ahead = *runs;
	if (!seddled_take_sync(&ahead, zeros, &sender) ||
	    !seddled_take_body(&ahead, &sender, body))
		return -EBADMSG;
	*runs = ahead;
	return 0;
}
