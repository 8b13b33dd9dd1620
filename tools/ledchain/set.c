// SPDX-License-Identifier: GPL-2.0-only
/* ledchain set */
#include <fcntl.h>
#include <limits.h>

#include "ledchain.h"

static void set_pixels(struct frame *frame, const char *list, struct color color)
{
	unsigned int first, last, highest = frame->chain->num_pixels - 1;
	const char *rest = list;

	do {
		if (!parse_range(&rest, &first, &last))
			fail(EXIT_USAGE, "'%s' is no list of pixels, such as 0,4-7", list);
		if (last == UINT_MAX)
			last = highest;
		if (first > highest || last > highest)
			fail(EXIT_USAGE, "%s has pixels 0 to %u", frame->chain->name, highest);
		while (first <= last)
			set_pixel(frame, first++, color);
	} while (*rest);
}

int run_set(char **operands)
{
	struct color color;
	struct frame frame;

	if (!parse_color(operands[0], &color))
		fail(EXIT_USAGE, "'%s' is no colour, such as red, ff8000, 255,128,0 or 50%%",
		     operands[0]);
	frame_open(&frame, find_one_chain(), O_RDWR);
	set_pixels(&frame, operands[1] ?: "0-", color);
	frame_show(&frame);
	return EXIT_FINE;
}
