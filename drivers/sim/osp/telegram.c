// SPDX-License-Identifier: GPL-2.0-only
/*
 * The format of a telegram, and the report of one that breaks a rule.
 *
 *   | 1010 | address:10 | size:3 | id:7 | payload: 0-6 or 8 bytes | CRC:8 |
 */
#include "osp.h"

#define CRC_POLYNOMIAL		0x2f

u8 sim_osp_checksum(const u8 *bytes, unsigned int size)
{
	unsigned int bit;
	u8 crc = 0;

	while (size--) {
		crc ^= *bytes++;
		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			crc = crc << 1 ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0);
	}
	return crc;
}

/*
 * Returns the size that the header gives. If the @known bytes are less than a header,
 * returns the size of the shortest telegram.
 */
unsigned int sim_osp_telegram_size(const u8 *bytes, unsigned int known)
{
	unsigned int code = known < OSP_HEADER_SIZE ? 0 : (bytes[1] & 3) << 1 | bytes[2] >> 7;

	return OSP_HEADER_SIZE + (code == 7 ? 8 : code) + 1;
}

/* Logs a violation, but at most one for each telegram. */
void sim_osp_blame(struct osp_node *node, struct osp_telegram *t, const char *rule)
{
	if (!t->blamed)
		sim_violation(node->chain->model, "node %u: telegram 0x%02x to 0x%03x: %s",
			      node->number, t->id, t->address, rule);
	t->blamed = true;
}

bool sim_osp_is_init(const struct osp_telegram *t)
{
	return t->id == INITBIDIR || t->id == INITLOOP;
}

bool sim_osp_is_ping(const struct osp_telegram *t)
{
	return t->id == P4ERRBIDIR || t->id == P4ERRLOOP;
}

bool sim_osp_is_serial_cast(const struct osp_telegram *t)
{
	return sim_osp_is_init(t) || sim_osp_is_ping(t) || t->id == ASKTINFO || t->id == ASKVINFO;
}
