// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"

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

ENDURANCE_SUITE("endurance-as1163", as1163);
ENDURANCE_SUITE("endurance-osp-mixed", osp_mixed);
