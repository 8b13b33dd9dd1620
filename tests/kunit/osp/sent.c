// SPDX-License-Identifier: GPL-2.0-only
#include "sent.h"

static bool level_at(const struct sim_record *record, size_t sample)
{
	return sample >= 8 * record->len || record->data[sample / 8] & (0x80 >> sample % 8);
}

/* A bit's value is the level of its second half. Two equal halves end the telegram. */
static void read_record(struct sent *sent, const struct sim_record *record)
{
	unsigned int half = DIV_ROUND_CLOSEST(record->rate_hz, 4800000), bits;
	size_t at = 0;
	u8 bytes[12];

	while (at < 8 * record->len) {
		if (level_at(record, at)) {
			at += at % 8 || record->data[at / 8] != 0xff ? 1 : 8;
			continue;
		}
		for (bits = 0; bits < 96 && level_at(record, at) != level_at(record, at + half);
		     bits++, at += 2 * half) {
			bytes[bits / 8] <<= 1;
			if (level_at(record, at + half))
				bytes[bits / 8] |= 1;
		}
		sprintf(sent->hex[sent->count++], "%*ph", bits / 8, bytes);
		at++;
	}
}

/* Decodes what was sent since the last call. The link must be type A or USE. */
struct sent *osp_take_sent(struct board *board)
{
	struct wire *wire = board_take_wire(board);
	struct sent *sent = test_alloc(board->test, struct_size(sent, hex, wire->bytes / 8 + 1));
	size_t i;

	for (i = 0; i < wire->count; i++)
		read_record(sent, wire->record[i]);
	return sent;
}

unsigned int osp_count_sent(const struct sent *sent, const char *start)
{
	unsigned int i, count = 0;

	for (i = 0; i < sent->count; i++)
		if (strstarts(sent->hex[i], start))
			count++;
	return count;
}

/* Counts the telegrams with this ID, with or without the bit that asks for a status. */
unsigned int osp_count_id(const struct sent *sent, u8 id)
{
	unsigned int i, count = 0;
	u8 third;

	for (i = 0; i < sent->count; i++)
		if (!hex2bin(&third, sent->hex[i] + 6, 1) && (third & 0x5f) == id)
			count++;
	return count;
}
