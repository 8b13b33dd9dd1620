// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"
#include "harness/edits.h"

/* AS3820: a period of 4095. A poll finds no shorts; that takes the test on request. */

#define AS3820	.chip = "as3820", .step = 17

static const struct dt_edit as3820_write_only[] = {
	DT_DELETE(CHAIN, "read-back"), DT_FLAG(MODEL, "ledchain,no-miso"), { }
};

CONTRACT_SUITE("as3820-contract", as3820, AS3820,
	       .board = "as3820", .nodes = 3, .pixels = 48, .readable = true,
	       .finds = FINDS_OPEN | FINDS_OVERTEMP);
CONTRACT_SUITE("as3820-62-contract", as3820_62, AS3820,
	       .board = "as3820-62", .nodes = 62, .pixels = 992, .readable = true,
	       .finds = FINDS_OPEN | FINDS_OVERTEMP);
CONTRACT_SUITE("as3820-write-only-contract", as3820_no_miso, AS3820,
	       .board = "as3820", .edits = as3820_write_only, .nodes = 3, .pixels = 48);

/* Chips whose locks hide registers are unlocked for each read, and locked after it. */
static const struct dt_edit as3820_harsh[] = { HARSH, { } };
static const struct dt_edit as3820_harsh_write_only[] = {
	HARSH, DT_DELETE(CHAIN, "read-back"), DT_FLAG(MODEL, "ledchain,no-miso"), { }
};

CONTRACT_SUITE("as3820-harsh-contract", as3820_harsh, AS3820,
	       .board = "as3820", .edits = as3820_harsh, .nodes = 3, .pixels = 48, .readable = true,
	       .finds = FINDS_OPEN | FINDS_OVERTEMP, .exchange_records = 3);
CONTRACT_SUITE("as3820-harsh-write-only-contract", as3820_harsh_no_miso, AS3820,
	       .board = "as3820", .edits = as3820_harsh_write_only, .nodes = 3, .pixels = 48);

ENDURANCE_SUITE("endurance-as3820", as3820);
STORM_SUITE("endurance-as3820-harsh", as3820_harsh);
