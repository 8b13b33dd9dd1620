// SPDX-License-Identifier: GPL-2.0-only
/* Packing and unpacking telegrams. telegram.h has a drawing of the format. */
#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/crc8.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "telegram.h"

#define INVALID_ADDRESS		0x3ff
#define CRC_POLYNOMIAL		0x2f

u8 osp_crc_table[CRC8_TABLE_SIZE];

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

	if (size == OSP_PSI_8_BYTES || size > OSP_MAX_PAYLOAD ||
	    telegram->address >= INVALID_ADDRESS || !FIELD_FIT(OSP_HEADER_ID, telegram->id))
		return -EINVAL;

	header = osp_header(telegram->address, telegram->id, size);
	bytes[0] = header >> 16;
	bytes[1] = header >> 8;
	bytes[2] = header;
	memcpy(bytes + OSP_HEADER_SIZE, telegram->payload, OSP_MAX_PAYLOAD);
	size += OSP_HEADER_SIZE;
	bytes[size] = osp_crc(bytes, size);
	return size + 1;
}

static u32 osp_get_header(const u8 *bytes)
{
	return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

/* The size of a whole telegram, according to its header. */
unsigned int osp_announced_size(const u8 header[OSP_HEADER_SIZE])
{
	unsigned int psi = FIELD_GET(OSP_HEADER_PSI, osp_get_header(header));

	return OSP_TELEGRAM_SIZE(psi == OSP_PSI_8_BYTES ? OSP_MAX_PAYLOAD : psi);
}

/* Returns -EBADMSG, and changes nothing, unless the bytes are exactly one intact telegram. */
int osp_unpack(const u8 *bytes, size_t size, struct osp_telegram *telegram)
{
	if (size < OSP_TELEGRAM_SIZE(0) || size != osp_announced_size(bytes) ||
	    FIELD_GET(OSP_HEADER_PREAMBLE, osp_get_header(bytes)) != OSP_PREAMBLE ||
	    osp_crc(bytes, size))
		return -EBADMSG;

	*telegram = (struct osp_telegram) {
		.address = FIELD_GET(OSP_HEADER_ADDRESS, osp_get_header(bytes)),
		.id = FIELD_GET(OSP_HEADER_ID, osp_get_header(bytes)),
		.size = size - OSP_TELEGRAM_SIZE(0),
	};
	memcpy(telegram->payload, bytes + OSP_HEADER_SIZE, telegram->size);
	return 0;
}
