// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"
#include "harness/edits.h"

/* seddLED3.0: 8 bits */

#define SEDDLED	.chip = "seddled", .rgb = true, .step = 257

CONTRACT_SUITE("seddled-contract", seddled, SEDDLED,
	       .board = "seddled", .nodes = 27, .pixels = 27, .readable = true);
CONTRACT_SUITE("seddled4079-contract", seddled_4079, SEDDLED,
	       .board = "seddled-4079", .nodes = 4079, .pixels = 4079,
	       .polls_to_recover = 34, .polls_to_cover = 17);

#define RESTS_LOW	DT_FLAG(BUS, "ledchain,mosi-rests-low")

static const struct dt_edit harsh_edits[] = {
	HARSH, RESTS_LOW, DT_U32(MODEL, "chain-length", 16), { }
};

static const struct dt_edit harsh_write_only_edits[] = {
	HARSH, RESTS_LOW, DT_U32(CHAIN, "chain-length", 16), { }
};

/* These LEDs need RESET for a search, so only every 21st poll looks behind a cut. */
CONTRACT_SUITE("seddled-harsh-contract", seddled_harsh, SEDDLED,
	       .board = "seddled", .edits = harsh_edits, .nodes = 16, .pixels = 16,
	       .readable = true, .polls_to_recover = 21);
CONTRACT_SUITE("seddled-harsh-write-only-contract", seddled_harsh_write_only, SEDDLED,
	       .board = "seddled-4079", .edits = harsh_write_only_edits, .nodes = 16, .pixels = 16);

ENDURANCE_SUITE("endurance-seddled", seddled);
STORM_SUITE("endurance-seddled-harsh", seddled_harsh);
