// SPDX-License-Identifier: GPL-2.0-only
/* The boards that the contract runs on. A new chip adds its rows here. */
#include "endurance.h"

#define FINDS_ALL	(FINDS_OPEN | FINDS_SHORT | FINDS_OVERTEMP)

/* AS1163 and E3731i: 15 bits. A burst of writes is one exchange, in however many transfers. */

#define OSP	.chip = "as1163", .rgb = true, .step = 2

static u16 osp_mixed_spare_outputs(unsigned int node)
{
	return node == 5 ? GENMASK(8, 6) : 0;
}

CONTRACT_SUITE("as1163-contract", as1163, OSP,
	       .board = "as1163", .nodes = 8, .pixels = 24, .exchange_records = 2);
CONTRACT_SUITE("as1163-1000-contract", as1163_1000, OSP,
	       .board = "as1163-1000-pi", .nodes = 1000, .pixels = 3000,
	       .polls_to_recover = 16, .polls_to_cover = 8);
CONTRACT_SUITE("osp-mixed-contract", osp_mixed, OSP,
	       .board = "osp-mixed", .nodes = 9, .pixels = 18, .readable = true,
	       .finds = FINDS_ALL, .spare_outputs = osp_mixed_spare_outputs);
CONTRACT_SUITE("osp-type-b-contract", osp_type_b, OSP,
	       .board = "osp-type-b", .nodes = 8, .pixels = 24, .exchange_records = 8 * 9 + 1);
CONTRACT_SUITE("osp-loop-contract", osp_loop, OSP,
	       .board = "osp-loop", .nodes = 6, .pixels = 18, .readable = true,
	       .finds = FINDS_ALL);

/* seddLED3.0: 8 bits */

#define SEDDLED	.chip = "seddled", .rgb = true, .step = 257

CONTRACT_SUITE("seddled-contract", seddled, SEDDLED,
	       .board = "seddled", .nodes = 27, .pixels = 27, .readable = true);
CONTRACT_SUITE("seddled4079-contract", seddled_4079, SEDDLED,
	       .board = "seddled-4079", .nodes = 4079, .pixels = 4079,
	       .polls_to_recover = 24, .polls_to_cover = 12);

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

/* ALED1262ZT: from 0.1 %, each step is 5.6 % above the last, rounded to 0.01 % */

static bool aled1262_shows(u16 duty, u16 light)
{
	int wanted = max_t(int, duty, 66);

	return duty ? abs(light - wanted) <= wanted * 28 / 1000 + 7 : !light;
}

#define ALED1262	.chip = "aled1262zt", .nodes = 1, .pixels = 12, .readable = true, \
			.finds = FINDS_OPEN | FINDS_OVERTEMP, .shows = aled1262_shows, \
			.exchange_records = 2

CONTRACT_SUITE("aled1262-contract", aled1262, ALED1262, .board = "aled1262");
CONTRACT_SUITE("aled1262-hamming-contract", aled1262_hamming, ALED1262,
	       .board = "aled1262-hamming");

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

/* Endurance: each chip, and each way of watching it */

static const struct dt_edit ind83080_pair_edits[] = {
	IND83080_STILL, DT_U32(CHAIN, "chain-length", 2), { }
};

static const struct contract_board ind83080_pair_row = {
	IND83080, .board = "ind83080", .edits = ind83080_pair_edits, .nodes = 2, .pixels = 24
};

ENDURANCE_SUITE("endurance-as1163", as1163);
ENDURANCE_SUITE("endurance-osp-mixed", osp_mixed);
ENDURANCE_SUITE("endurance-seddled", seddled);
ENDURANCE_SUITE("endurance-as3820", as3820);
ENDURANCE_SUITE("endurance-aled1262", aled1262_hamming);
ENDURANCE_SUITE("endurance-ind83080", ind83080_pair);
