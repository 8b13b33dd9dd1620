/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * OSP telegrams and their line code. No I/O.
 *
 *	 4 bits   10 bits   3 bits  7 bits  0-6 or 8 bytes  8 bits
 *	| 1010  | address  |  PSI  |  ID   |    payload    |  CRC  |
 *
 * The top bit goes first. PSI is the payload's size, with 7 standing for 8. An
 * answer has its sender's address and the request's ID.
 */
#ifndef OSP_TELEGRAM_H
#define OSP_TELEGRAM_H

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/types.h>

#define OSP_HEADER_SIZE		3
#define OSP_MAX_PAYLOAD		8
#define OSP_TELEGRAM_SIZE(payload)	(OSP_HEADER_SIZE + (payload) + 1)
#define OSP_MAX_TELEGRAM	OSP_TELEGRAM_SIZE(OSP_MAX_PAYLOAD)
#define OSP_SYMBOLS_PER_BYTE	16

#define OSP_HEADER_PREAMBLE	GENMASK(23, 20)
#define OSP_HEADER_ADDRESS	GENMASK(19, 10)
#define OSP_HEADER_PSI		GENMASK(9, 7)
#define OSP_HEADER_ID		GENMASK(6, 0)
#define OSP_PREAMBLE		0xa
#define OSP_PSI_8_BYTES		7

#define OSP_BROADCAST		0x000
#define OSP_MAX_ADDRESS		0x3ef
#define OSP_GROUP(n)		(0x3f0 + (n))

struct runs;

struct osp_telegram {
	u16 address;
	u8 id;
	u8 size;
	u8 payload[OSP_MAX_PAYLOAD];
};

/* For a payload that is known at compile time, or none. */
#define OSP_TELEGRAM(to, what, ...) (&(const struct osp_telegram) {	\
	.address = (to), .id = (what), .payload = { __VA_ARGS__ },	\
	.size = sizeof((const u8[]){ 0, ##__VA_ARGS__ }) - 1,		\
})

static inline u32 osp_header(u16 address, u8 id, unsigned int size)
{
	unsigned int psi = size == OSP_MAX_PAYLOAD ? OSP_PSI_8_BYTES : size;

	return FIELD_PREP(OSP_HEADER_PREAMBLE, OSP_PREAMBLE) |
	       FIELD_PREP(OSP_HEADER_ADDRESS, address) |
	       FIELD_PREP(OSP_HEADER_PSI, psi) |
	       FIELD_PREP(OSP_HEADER_ID, id);
}

extern u8 osp_crc_table[];
extern u16 osp_manchester_table[];

static __always_inline u64 osp_append_symbols(u64 word, u8 byte, u8 *crc)
{
	*crc = osp_crc_table[*crc ^ byte];
	return word << 16 | osp_manchester_table[byte];
}

/*
 * Does the work of osp_pack() and osp_manchester_encode() in one pass with no loop,
 * because encoding a frame spends most of its time here. The payload has 6 or 8
 * bytes, and begins in the top byte. The three words go to spi_stream_put_words().
 */
static __always_inline void osp_manchester_pack(u32 header, u64 payload, unsigned int size,
						u64 *first, u64 *second, u64 *third)
{
	u8 crc = 0;
	u64 word;

	word = osp_append_symbols(0, header >> 16, &crc);
	word = osp_append_symbols(word, header >> 8, &crc);
	word = osp_append_symbols(word, header, &crc);
	*first = osp_append_symbols(word, payload >> 56, &crc);
	word = osp_append_symbols(0, payload >> 48, &crc);
	word = osp_append_symbols(word, payload >> 40, &crc);
	word = osp_append_symbols(word, payload >> 32, &crc);
	*second = osp_append_symbols(word, payload >> 24, &crc);
	word = osp_append_symbols(0, payload >> 16, &crc);
	if (size == OSP_MAX_PAYLOAD) {
		word = osp_append_symbols(word, payload >> 8, &crc);
		word = osp_append_symbols(word, payload, &crc);
		*third = word << 16 | osp_manchester_table[crc];
	} else {
		*third = (word << 16 | osp_manchester_table[crc]) << 32 | GENMASK(31, 0);
	}
}

void osp_telegram_init(void);
u8 osp_crc(const u8 *bytes, size_t size);
int osp_pack(const struct osp_telegram *telegram, u8 bytes[OSP_MAX_TELEGRAM]);
unsigned int osp_announced_size(const u8 header[OSP_HEADER_SIZE]);
int osp_unpack(const u8 *bytes, size_t size, struct osp_telegram *telegram);

void osp_manchester_init(void);
void osp_manchester_encode(const u8 *bytes, unsigned int size, __be16 *symbols);
bool osp_manchester_decode(struct runs *runs, unsigned int oversampling,
			   struct osp_telegram *telegram);

#endif
