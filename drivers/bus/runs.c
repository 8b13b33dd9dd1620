// SPDX-License-Identifier: GPL-2.0-only
/* Reads a capture of a line as runs: stretches of samples that have the same level. */
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/string.h>

#include <ledchain/runs.h>

/**
 * runs_take() - step over the run at the current place
 * @runs: the capture
 * @level: set to the run's level, or to true at the end of the capture
 *
 * Return: its length in samples, or 0 at the end. The last run may have
 * lasted longer on the line than the capture shows.
 */
size_t runs_take(struct runs *runs, bool *level)
{
	size_t start = runs->position, byte = start / 8;
	const u8 *other;
	u8 same, differs;

	*level = true;
	if (runs_ended(runs))
		return 0;
	*level = runs->samples[byte] & (0x80 >> start % 8);
	same = *level ? 0xff : 0;
	differs = (runs->samples[byte] ^ same) & (0xff >> start % 8);
	if (!differs) {
		other = memchr_inv(runs->samples + byte + 1, same, runs->count / 8 - byte - 1);
		if (!other) {
			runs->position = runs->count;
			return runs->count - start;
		}
		byte = other - runs->samples;
		differs = *other ^ same;
	}
	runs->position = 8 * byte + 8 - fls(differs);
	return runs->position - start;
}
EXPORT_SYMBOL_GPL(runs_take);

/**
 * runs_find_start() - move to the next falling edge that ends an idle
 * @runs: the capture
 * @min_idle: the fewest high samples that count as idle
 *
 * Return: true if there is such an edge, or false at the end of the capture.
 */
bool runs_find_start(struct runs *runs, size_t min_idle)
{
	size_t length;
	bool level;

	do
		length = runs_take(runs, &level);
	while (length && (!level || length < min_idle));
	return !runs_ended(runs);
}
EXPORT_SYMBOL_GPL(runs_find_start);
