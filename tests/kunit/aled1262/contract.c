// SPDX-License-Identifier: GPL-2.0-only
/* The boards on which the class contract and the endurance suites run for this driver. */
#include "class/endurance.h"
#include "harness/edits.h"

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

static const struct dt_edit aled1262_harsh_edits[] = { HARSH, { } };

CONTRACT_SUITE("aled1262-harsh-contract", aled1262_harsh, ALED1262,
	       .board = "aled1262", .edits = aled1262_harsh_edits);
CONTRACT_SUITE("aled1262-hamming-harsh-contract", aled1262_hamming_harsh, ALED1262,
	       .board = "aled1262-hamming", .edits = aled1262_harsh_edits);

ENDURANCE_SUITE("endurance-aled1262", aled1262_hamming);
STORM_SUITE("endurance-aled1262-harsh", aled1262_hamming_harsh);
