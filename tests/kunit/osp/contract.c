// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"
#include "harness/edits.h"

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

/* The harsh model, once for each link. On type A, an E3731i lies between two AS1163. */

static const struct dt_edit harsh[] = { HARSH, { } };
static const struct dt_edit harsh_short[] = { HARSH, LENGTH(3), { } };
static const struct dt_edit harsh_short_loop[] = { HARSH, DT_U32(MODEL, "chain-length", 3), { } };
static const struct dt_edit harsh_mixed[] = {
	HARSH, LENGTH(4), DT_U32(MODEL, "ledchain,e3731i", 2),
	DT_U32(NODE(2), "reg", 2), DT_STRING(NODE(2), "ams,part", "e3731i"), { }
};

CONTRACT_SUITE("as1163-harsh-contract", as1163_harsh, OSP,
	       .board = "as1163", .edits = harsh_mixed, .nodes = 4, .pixels = 10,
	       .exchange_records = 2);
CONTRACT_SUITE("osp-mixed-harsh-contract", osp_mixed_harsh, OSP,
	       .board = "osp-mixed", .edits = harsh, .nodes = 9, .pixels = 18, .readable = true,
	       .finds = FINDS_ALL, .spare_outputs = osp_mixed_spare_outputs);
CONTRACT_SUITE("osp-type-b-harsh-contract", osp_type_b_harsh, OSP,
	       .board = "osp-type-b", .edits = harsh_short, .nodes = 3, .pixels = 9,
	       .exchange_records = 3 * 9 + 1);
CONTRACT_SUITE("osp-loop-harsh-contract", osp_loop_harsh, OSP,
	       .board = "osp-loop", .edits = harsh_short_loop, .nodes = 3, .pixels = 9,
	       .readable = true, .finds = FINDS_ALL);

ENDURANCE_SUITE("endurance-as1163", as1163);
ENDURANCE_SUITE("endurance-osp-mixed", osp_mixed);
STORM_SUITE("endurance-osp-harsh", osp_mixed_harsh);
