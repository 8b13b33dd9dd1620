// SPDX-License-Identifier: GPL-2.0-only
#include "fuzz.h"
#include "line.h"

void line_draw(struct line *line, bool level, double symbols)
{
	double end;

	line->now += symbols * line->symbol_time;
	end = level ? line->now : line->now + line->rise_delay;
	require(end < 8 * sizeof(line->samples));
	for (; line->count < end; line->count++)
		if (level)
			flip_bit(line->samples, line->count);
}

/* Draws random runs. Most are about a symbol long; some are glitches, some as long as a sync. */
void line_draw_junk(struct line *line)
{
	unsigned int count = pick(0, 24);

	while (count--)
		line_draw(line, count % 2 != 0, pick(1, 20) / (pick(0, 7) ? 8.0 : 1.0));
}

/* Inverts a few stretches, and may cut the end off. */
void line_spoil(struct line *line)
{
	unsigned int count = pick(0, 3);
	size_t at, length;

	while (count--) {
		at = pick(0, line->count);
		for (length = pick(1, 2 * line->symbol_time); length && at < line->count; length--)
			flip_bit(line->samples, at++);
	}
	if (!pick(0, 3))
		line->count = pick(0, line->count);
}

/* Only whole bytes are captured. */
struct runs line_capture(struct line *line)
{
	size_t size = line->count / 8;

	return (struct runs) { .samples = exact_copy(line->samples, size), .count = 8 * size };
}

/* Counts the length of a run sample by sample, as a reference for runs_take(). */
size_t run_at(const struct runs *runs, size_t position)
{
	size_t end = position;

	while (end < runs->count && bit_at(runs->samples, end) == bit_at(runs->samples, position))
		end++;
	return end - position;
}
