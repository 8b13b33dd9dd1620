// SPDX-License-Identifier: GPL-2.0-only
/* Converting the parts' raw temperatures, and keeping the chain's peak temperature. */
#include "osp.h"

/* AS1163 (6.4.1.2): 25 C at 116, and 0.85 counts a degree. */
#define AS1163_RAW_AT_25_C	116
#define AS1163_COUNTS_PER_20_C	17
/* E3731i, from the vendor's library: 1.08 C a count, from -126 C. */
#define E3731I_MILLI_PER_COUNT	1080
#define E3731I_MILLI_AT_0	(-126000)

long osp_millicelsius(enum osp_part part, u8 raw)
{
	if (part == OSP_E3731I)
		return E3731I_MILLI_AT_0 + raw * E3731I_MILLI_PER_COUNT;
	return 25000 + DIV_ROUND_CLOSEST((raw - AS1163_RAW_AT_25_C) * 20000,
					 AS1163_COUNTS_PER_20_C);
}

int osp_raw_temperature(enum osp_part part, long millicelsius)
{
	if (part == OSP_E3731I)
		return DIV_ROUND_CLOSEST(millicelsius - E3731I_MILLI_AT_0, E3731I_MILLI_PER_COUNT);
	return AS1163_RAW_AT_25_C +
	       DIV_ROUND_CLOSEST((millicelsius - 25000) * AS1163_COUNTS_PER_20_C, 20000);
}

/* A raw value of 0 is ignored: it comes from a node that has not measured yet. */
void osp_note_temperature(struct osp *osp, enum osp_part part, u8 raw)
{
	long millicelsius = osp_millicelsius(part, raw);

	if (raw && (!osp->has_peak || millicelsius > osp->peak_millicelsius)) {
		osp->peak_millicelsius = millicelsius;
		osp->has_peak = true;
	}
}
