// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"
#include "harness/edits.h"

/* iND83080: 12 bits. The model's clock stands still, or a stalled host would trip its watchdog. */

#define IND83080	.chip = "ind83080", .step = 16, .readable = true, .finds = FINDS_ALL, \
			.keeps_alive = true
#define IND83080_STILL	DT_FLAG(MODEL, "ledchain,manual-clock")
#define IND83080_SLOW	DT_U32(CHAIN, "current-speed", 31250)
#define IND83080_MUTE	DT_DELETE(BUS, "ledchain,echo")

static const struct dt_edit ind83080_edits[] = { IND83080_STILL, { } };
static const struct dt_edit ind83080_slow_edits[] = { IND83080_STILL, IND83080_SLOW, { } };
static const struct dt_edit ind83080_no_echo_edits[] = { IND83080_STILL, IND83080_MUTE, { } };
static const struct dt_edit ind83080_slow_no_echo_edits[] = {
	IND83080_STILL, IND83080_SLOW, IND83080_MUTE,
	DT_U32(MODEL, "ledchain,baud-rate", 31250), { }
};

CONTRACT_SUITE("ind83080-contract", ind83080, IND83080,
	       .board = "ind83080", .edits = ind83080_edits, .nodes = 4, .pixels = 48);
CONTRACT_SUITE("ind83080-slow-contract", ind83080_slow, IND83080,
	       .board = "ind83080", .edits = ind83080_slow_edits, .nodes = 4, .pixels = 48);
CONTRACT_SUITE("ind83080-no-echo-contract", ind83080_no_echo, IND83080,
	       .board = "ind83080", .edits = ind83080_no_echo_edits, .nodes = 4, .pixels = 48);
CONTRACT_SUITE("ind32-contract", ind83080_32, IND83080,
	       .board = "ind83080-32", .edits = ind83080_edits, .nodes = 32, .pixels = 384);
CONTRACT_SUITE("soak-ind32-slow-no-echo-contract", ind83080_32_slow, IND83080,
	       .board = "ind83080-32", .edits = ind83080_slow_no_echo_edits, .nodes = 32,
	       .pixels = 384, .polls_to_recover = 14, .polls_to_cover = 7);

static const struct dt_edit ind83080_pair_edits[] = {
	IND83080_STILL, DT_U32(CHAIN, "chain-length", 2), { }
};

static const struct contract_board ind83080_pair_row = {
	IND83080, .board = "ind83080", .edits = ind83080_pair_edits, .nodes = 2, .pixels = 24
};

ENDURANCE_SUITE("endurance-ind83080", ind83080_pair);

static const struct dt_edit ind83080_harsh_edits[] = { IND83080_STILL, HARSH, LENGTH(2), { } };
static const struct dt_edit ind83080_harsh_no_echo_edits[] = {
	IND83080_STILL, HARSH, LENGTH(2), IND83080_MUTE, DT_FLAG(BUS, "ledchain,ignores-break"), { }
};

CONTRACT_SUITE("ind83080-harsh-contract", ind83080_harsh, IND83080,
	       .board = "ind83080", .edits = ind83080_harsh_edits, .nodes = 2, .pixels = 24);
/* The zero byte that stands in for a break is a line of its own in the wire log. */
CONTRACT_SUITE("ind83080-harsh-no-echo-contract", ind83080_harsh_no_echo, IND83080,
	       .board = "ind83080", .edits = ind83080_harsh_no_echo_edits, .nodes = 2,
	       .pixels = 24, .exchange_records = 3);

STORM_SUITE("endurance-ind83080-harsh", ind83080_harsh);
