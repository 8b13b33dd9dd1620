/* SPDX-License-Identifier: GPL-2.0-only */
/* What the seddLED3.0 suites share. Node K shows bytes 3K - 3 to 3K - 1 of a frame. */
#ifndef LEDCHAIN_KUNIT_SEDDLED_STRIP_H
#define LEDCHAIN_KUNIT_SEDDLED_STRIP_H

#include "harness/chain.h"
#include "harness/edits.h"

#define STRIP_LEDS	27

#define READABLE(test, ...)	BOARD(test, "seddled", NO_LEDS, ##__VA_ARGS__)
#define WRITE_ONLY(test, leds, ...) \
	BOARD(test, "seddled-4079", NO_LEDS, DT_U32(CHAIN, "chain-length", leds), \
	      ##__VA_ARGS__)

void strip_show(struct board *board, const u8 *frame);
u8 *strip_show_random(struct board *board, u64 seed);
unsigned int strip_leds_showing(struct board *board, const u8 *frame);
const char *strip_temperature_file(struct board *board, unsigned int node);

#endif
