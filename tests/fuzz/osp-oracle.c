// SPDX-License-Identifier: GPL-2.0-only
/* OSP telegrams by section 6.11 of the AS1163's datasheet, with the CRC of ams-OSRAM's aoosp. */
#include "fuzz.h"
#include "osp-oracle.h"

struct osp_telegram pick_telegram(void)
{
	static const u8 sizes[] = { 0, 1, 2, 3, 4, 5, 6, 8 };
	struct osp_telegram telegram = { };

	telegram.size = sizes[pick(0, 7)];
	telegram.address = pick(0, 0x3fe);
	telegram.id = pick(0, 0x7f);
	pick_bytes(telegram.payload, telegram.size);
	return telegram;
}

size_t telegram_bytes(const struct osp_telegram *telegram, u8 bytes[OSP_MAX_TELEGRAM])
{
	unsigned int psi = telegram->size == 8 ? 7 : telegram->size;
	size_t size = 3 + telegram->size, bit;
	u32 crc = 0;

	require(telegram->address < 0x400 && telegram->id < 0x80);
	require(telegram->size <= 6 || telegram->size == 8);
	bytes[0] = 0xa0 + telegram->address / 64;
	bytes[1] = telegram->address % 64 * 4 + psi / 2;
	bytes[2] = psi % 2 * 0x80 + telegram->id;
	memcpy(bytes + 3, telegram->payload, telegram->size);
	for (bit = 0; bit < 8 * size; bit++)
		crc = crc_step(crc, 0x12f, bit_at(bytes, bit));
	bytes[size] = crc;
	return size + 1;
}

bool same_telegram(const struct osp_telegram *a, const struct osp_telegram *b)
{
	return a->address == b->address && a->id == b->id && a->size == b->size &&
	       !memcmp(a->payload, b->payload, a->size);
}
