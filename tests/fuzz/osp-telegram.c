// SPDX-License-Identifier: GPL-2.0-only
/* OSP telegrams as bytes. */
#include "fuzz.h"
#include "osp-oracle.h"

/* Returns the telegram, or NULL if it is refused. Packing it must give the same bytes again. */
static const struct osp_telegram *check_unpack(const u8 *bytes, size_t size)
{
	struct osp_telegram *telegram = output_buffer(sizeof(*telegram));
	int err = osp_unpack(exact_copy(bytes, size), size, telegram);
	u8 expected[OSP_MAX_TELEGRAM];

	if (err) {
		require(err == -EBADMSG && untouched(telegram, sizeof(*telegram)));
		return NULL;
	}
	require(telegram_bytes(telegram, expected) == size && !memcmp(bytes, expected, size));
	return telegram;
}

/* Tries random bytes, and then the same with a correct CRC, to reach the other checks. */
static void check_any_bytes(void)
{
	u8 bytes[2 * OSP_MAX_TELEGRAM];
	size_t size = pick(0, sizeof(bytes) - 1), bit;
	u32 crc = 0;

	pick_bytes(bytes, size);
	check_unpack(bytes, size);
	for (bit = 0; bit < 8 * size; bit++)
		crc = crc_step(crc, 0x12f, bit_at(bytes, bit));
	bytes[size] = crc;
	check_unpack(bytes, size + 1);
}

static void check_valid_telegram(void)
{
	u8 bytes[OSP_MAX_TELEGRAM], *packed = output_buffer(OSP_MAX_TELEGRAM);
	const struct osp_telegram sent = pick_telegram(), *heard;
	size_t size = telegram_bytes(&sent, bytes);

	require(osp_pack(&sent, packed) == size && !memcmp(packed, bytes, size));
	heard = check_unpack(bytes, size);
	require(heard && same_telegram(heard, &sent));
	require(!check_unpack(bytes, pick(0, size - 1)));

	/* In up to 127 bits, this CRC detects any three wrong bits. */
	flip_bits(bytes, size, pick(1, 3));
	require(!check_unpack(bytes, size));
}

static void __attribute((constructor)) set_up(void)
{
	osp_telegram_init();
}

void fuzz(void)
{
	if (pick(0, 1))
		check_any_bytes();
	else
		check_valid_telegram();
}
