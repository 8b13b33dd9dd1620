// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"

/* seddLED3.0: 8 bits */

#define SEDDLED	.chip = "seddled", .rgb = true, .step = 257

CONTRACT_SUITE("seddled-contract", seddled, SEDDLED,
	       .board = "seddled", .nodes = 27, .pixels = 27, .readable = true);
CONTRACT_SUITE("seddled4079-contract", seddled_4079, SEDDLED,
	       .board = "seddled-4079", .nodes = 4079, .pixels = 4079,
	       .polls_to_recover = 24, .polls_to_cover = 12);

ENDURANCE_SUITE("endurance-seddled", seddled);
