/* SPDX-License-Identifier: GPL-2.0-only */
/* The telegrams on the wire, read back with none of the driver's code. */
#ifndef LEDCHAIN_KUNIT_OSP_SENT_H
#define LEDCHAIN_KUNIT_OSP_SENT_H

#include "harness/chain.h"
#include "harness/edits.h"

#define USE_MODE	DT_STRING(CHAIN, "ams,link", "use"), \
			DT_U32(CHAIN, "spi-max-frequency", 24000000)
#define FUSES(...)	DT_U32(MODEL, "ledchain,fuses", __VA_ARGS__)
#define LIMIT(path, ua)	DT_U32(path, "led-max-microamp", ua)
/* Selects one of the model's readings of the sources. */
#define READING(name)	DT_FLAG(MODEL, "ledchain," name)

struct sent {
	size_t count;
	/* As "a0 00 00 22" */
	char hex[][36];
};

struct sent *osp_take_sent(struct board *board);
unsigned int osp_count_sent(const struct sent *sent, const char *start);
unsigned int osp_count_id(const struct sent *sent, u8 id);

#endif
