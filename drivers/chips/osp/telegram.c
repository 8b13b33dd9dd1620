// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/crc8.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "telegram.h"

#define HEADER_PREAMBLE		GENMASK(23, 20)
#define HEADER_ADDRESS		GENMASK(19, 10)
#define HEADER_PSI		GENMASK(9, 7)
#define HEADER_ID		GENMASK(6, 0)

#define PREAMBLE		0xa
#define PSI_8_BYTES		7
#define INVALID_ADDRESS		0x3ff
#define CRC_POLYNOMIAL		0x2f

DECLARE_CRC8_TABLE(osp_crc_table);

void osp_telegram_init(void)
{
	crc8_populate_msb(osp_crc_table, CRC_POLYNOMIAL);
}

u8 osp_crc(const u8 *bytes, size_t size)
{
	return crc8(osp_crc_table, bytes, size, 0);
}

/* Returns the telegram's size, or -EINVAL if it cannot be coded. */
int osp_pack(const struct osp_telegram *telegram, u8 bytes[OSP_MAX_TELEGRAM])
{
	unsigned int size = telegram->size;
	u32 header;

	if (size == PSI_8_BYTES || size > OSP_MAX_PAYLOAD || telegram->address >= INVALID_ADDRESS ||
	    !FIELD_FIT(HEADER_ID, telegram->id))
		return -EINVAL;

	header = FIELD_PREP(HEADER_PREAMBLE, PREAMBLE) |
		 FIELD_PREP(HEADER_ADDRESS, telegram->address) |
		 FIELD_PREP(HEADER_PSI, size == OSP_MAX_PAYLOAD ? PSI_8_BYTES : size) |
		 FIELD_PREP(HEADER_ID, telegram->id);
	bytes[0] = header >> 16;
	bytes[1] = header >> 8;
	bytes[2] = header;
	memcpy(bytes + OSP_HEADER_SIZE, telegram->payload, OSP_MAX_PAYLOAD);
	size += OSP_HEADER_SIZE;
	bytes[size] = osp_crc(bytes, size);
	return size + 1;
}

static u32 header_of(const u8 *bytes)
{
	return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

/* The size of the whole telegram that begins so. */
unsigned int osp_announced_size(const u8 header[OSP_HEADER_SIZE])
{
	unsigned int psi = FIELD_GET(HEADER_PSI, header_of(header));

	return OSP_TELEGRAM_SIZE(psi == PSI_8_BYTES ? OSP_MAX_PAYLOAD : psi);
}

/* Leaves the telegram alone unless the bytes are exactly one, and intact. */
int osp_unpack(const u8 *bytes, size_t size, struct osp_telegram *telegram)
{
	if (size < OSP_TELEGRAM_SIZE(0) || size != osp_announced_size(bytes) ||
	    FIELD_GET(HEADER_PREAMBLE, header_of(bytes)) != PREAMBLE ||
	    osp_crc(bytes, size))
		return -EBADMSG;

	*telegram = (struct osp_telegram) {
		.address = FIELD_GET(HEADER_ADDRESS, header_of(bytes)),
		.id = FIELD_GET(HEADER_ID, header_of(bytes)),
		.size = size - OSP_TELEGRAM_SIZE(0),
	};
	memcpy(telegram->payload, bytes + OSP_HEADER_SIZE, telegram->size);
	return 0;
}
