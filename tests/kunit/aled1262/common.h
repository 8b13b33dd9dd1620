/* SPDX-License-Identifier: GPL-2.0-only */
/* What the ALED1262ZT's suites share. Sections and tables are those of DS12631 Rev 4. */
#ifndef LEDCHAIN_KUNIT_ALED1262_COMMON_H
#define LEDCHAIN_KUNIT_ALED1262_COMMON_H

#include "harness/chain.h"
#include "harness/edits.h"

#define ALED_NODE		CHAIN_DIR "node1/"
#define ALED_NVMEM		"/sys/bus/nvmem/devices/ledchain0-node1/nvmem"

#define OUTPUTS			12
#define FULL			65535
#define STEP_114		32328	/* 49.33 % */

#define PLAIN(test, ...)	BOARD(test, "aled1262", ##__VA_ARGS__)
#define HAMMING(test, ...)	BOARD(test, "aled1262-hamming", ##__VA_ARGS__)
#define BLANK(test, ...)	BOARD(test, "aled1262-pins", ##__VA_ARGS__)
#define WIRED(test, ...)	BOARD(test, "aled1262-host-pins", ##__VA_ARGS__)

/* The model's GPIO lines. Those of a second model come 8 later. */
enum { LINE_CS = 1, LINE_GPWM = 3 };

/* An OTP for address 0x21, with outputs 0 and 11 lit in standalone mode. */
#define TWO_LIT			DT_BYTES(MODEL, "ledchain,otp", "\xf7\xfe\xff\x01")

/* The messages that the host has sent since the last call, in hex, with commas between. */
const char *aled_take_wire(struct board *board);

/* Returns a bit for each output that is lit. */
u16 aled_lit(struct board *board);

void aled_drive_line(struct board *board, unsigned int line, int level);

struct frame *aled_frame(struct kunit *test, const u16 *values);

#endif
