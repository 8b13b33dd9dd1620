// SPDX-License-Identifier: GPL-2.0-only
/* The run reader agrees with a count of single samples, from any place in any capture. */
#include "fuzz.h"
#include "line.h"

static void check_take(struct runs runs)
{
	size_t start, length;
	bool level;

	do {
		start = runs.position;
		length = runs_take(&runs, &level);
		require(length == run_at(&runs, start));
		require(runs.position == start + length);
		require(level == (!length || bit_at(runs.samples, start)));
	} while (length);
	require(runs_ended(&runs));
}

static void check_find_start(struct runs runs, size_t min_idle)
{
	size_t at, idle = 0;

	for (at = runs.position; at < runs.count; at++) {
		if (!bit_at(runs.samples, at) && idle && idle >= min_idle)
			break;
		idle = bit_at(runs.samples, at) ? idle + 1 : 0;
	}
	require(runs_find_start(&runs, min_idle) == (at < runs.count));
	require(runs.position == at);
}

void fuzz(void)
{
	size_t size = pick(0, 32), i;
	u8 *samples = output_buffer(size);
	struct runs runs = { .samples = samples, .count = 8 * size };

	/* Most bytes are all ones or all zeros, so that there are long runs. */
	for (i = 0; i < size; i++)
		samples[i] = pick(0, 2) ? 0xff * pick(0, 1) : pick(0, 0xff);
	runs.position = pick(0, runs.count + 9);
	check_take(runs);
	check_find_start(runs, pick(0, 40));
}
