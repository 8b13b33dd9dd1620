/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a sampled line that idles high as runs of equal samples. Does no I/O. */
#ifndef LEDCHAIN_RUNS_H
#define LEDCHAIN_RUNS_H

#include <linux/types.h>

/**
 * struct runs - a place in a capture; a copy of the struct saves the place
 * @samples: eight to a byte, the earliest in the top bit
 * @count: the number of samples; a multiple of 8
 * @position: the next sample
 */
struct runs {
	const u8 *samples;
	size_t count;
	size_t position;
};

static inline bool runs_ended(const struct runs *runs)
{
	return runs->position >= runs->count;
}

size_t runs_take(struct runs *runs, bool *level);
bool runs_find_start(struct runs *runs, size_t min_idle);

#endif
