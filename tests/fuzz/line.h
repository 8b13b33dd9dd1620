/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws what a sampler sees of a line that idles high. Times are in samples. */
#ifndef FUZZ_LINE_H
#define FUZZ_LINE_H

#include <ledchain/runs.h>

/**
 * struct line - a capture that is being drawn
 * @samples: as in struct runs
 * @count: how many there are so far
 * @now: the end of what is drawn
 * @symbol_time: the length of a symbol
 * @rise_delay: how late each rising edge is; negative if early; less than a symbol
 */
struct line {
	u8 samples[4096];
	size_t count;
	double now;
	double symbol_time;
	double rise_delay;
};

void line_draw(struct line *line, bool level, double symbols);
void line_draw_junk(struct line *line);
void line_spoil(struct line *line);
struct runs line_capture(struct line *line);

size_t run_at(const struct runs *runs, size_t position);

#endif
