/* SPDX-License-Identifier: GPL-2.0-only */
/* Short names for the edits that many suites make. */
#ifndef LEDCHAIN_KUNIT_EDITS_H
#define LEDCHAIN_KUNIT_EDITS_H

#include "board.h"

#define LENGTH(n)	DT_U32(CHAIN, "chain-length", n)
#define NO_LEDS		DT_FLAG(CHAIN, "no-pixel-leds")
#define PI_LIKE		DT_FLAG(BUS, "ledchain,pi-like")

/* Paths; the node needs its "reg" too. */
#define NODE(k)		CHAIN "/nodes/node@" #k
#define LED(p)		CHAIN "/led@" #p

#define REFUSES(board, message, ...) \
	expect_probe_refused(test, board, DT_EDITS(__VA_ARGS__), message)

/* The model takes the harshest reading of all that its sources leave open. */
#define HARSH		DT_FLAG(MODEL, "ledchain,harsh")

#endif
