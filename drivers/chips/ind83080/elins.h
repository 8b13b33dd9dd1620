/* SPDX-License-Identifier: GPL-2.0-only */
/* The ELINS protocol as pure functions. */
#ifndef IND83080_ELINS_H
#define IND83080_ELINS_H

#include <linux/bits.h>
#include <linux/types.h>

#define ELINS_NUM_IDS		32
/* Given in place of an id, this addresses every chip. */
#define ELINS_BROADCAST		ELINS_NUM_IDS

#define ELINS_REGISTER_SIZE	4
#define ELINS_MAX_DATA		32
#define ELINS_HEADER_SIZE	4
#define ELINS_CRC_SIZE		2
#define ELINS_ACK_SIZE		1
#define ELINS_OVERHEAD		(ELINS_HEADER_SIZE + ELINS_CRC_SIZE)
#define ELINS_MAX_FRAME		(ELINS_OVERHEAD + ELINS_MAX_DATA)

/*
 * The datasheet leaves four details of the protocol open. A "variant" is a set of
 * these bits, one for each detail. Variant 0 is the likeliest.
 */
#define ELINS_SEED_FFFF		BIT(0)
#define ELINS_CRC_HIGH_FIRST	BIT(1)
#define ELINS_CRC_CONTINUES	BIT(2)
#define ELINS_BIG_ENDIAN	BIT(3)
#define ELINS_VARIANT_BITS	4

/* A range of bytes within one register, or within adjacent registers. */
struct elins_span {
	u8 offset;
	u8 len;
};

unsigned int elins_legal_length(unsigned int len);
int elins_encode_read(u8 *frame, u8 variant, u8 id, u16 address, unsigned int len);
int elins_encode_write(u8 *frame, u8 variant, u8 id, u16 address, const u8 *data, unsigned int len);
unsigned int elins_answer_size(const u8 *frame, bool acknowledged);
bool elins_is_answer(u8 variant, const u8 *frame, const u8 *answer);

u32 elins_get_register(u8 variant, const u8 *bytes);
void elins_put_register(u8 variant, u32 value, u8 *bytes);
struct elins_span elins_span_of(u8 variant, u32 mask);

#endif
