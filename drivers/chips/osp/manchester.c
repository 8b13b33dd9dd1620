// SPDX-License-Identifier: GPL-2.0-only
/*
 * Manchester code, as OSP has it. A symbol is half a bit.
 *
 *	idle    1     0     1     0
 *	-----.   .-----.     .-----.
 *	     |___|     |_____|     |__ ...
 */
#include <asm/byteorder.h>
#include <linux/kernel.h>

#include <ledchain/runs.h>

#include "telegram.h"

u16 osp_manchester_table[256];

void osp_manchester_init(void)
{
	unsigned int byte, bit;
	u16 symbols;

	for (byte = 0; byte < ARRAY_SIZE(osp_manchester_table); byte++) {
		for (symbols = 0, bit = 0x80; bit; bit >>= 1)
			symbols = symbols << 2 | (byte & bit ? 1 : 2);
		osp_manchester_table[byte] = symbols;
	}
}

void osp_manchester_encode(const u8 *bytes, unsigned int size, __be16 *symbols)
{
	while (size--)
		*symbols++ = cpu_to_be16(osp_manchester_table[*bytes++]);
}

struct reception {
	u8 bytes[OSP_MAX_TELEGRAM];
	unsigned int symbols;
	unsigned int expected;
	bool first_half;
};

static bool add_symbol(struct reception *rx, bool level)
{
	u8 *byte = &rx->bytes[rx->symbols / OSP_SYMBOLS_PER_BYTE];

	if (rx->symbols++ % 2 == 0) {
		rx->first_half = level;
		return true;
	}
	*byte = *byte << 1 | level;
	if (rx->symbols == OSP_HEADER_SIZE * OSP_SYMBOLS_PER_BYTE)
		rx->expected = osp_announced_size(rx->bytes) * OSP_SYMBOLS_PER_BYTE;
	return level != rx->first_half;
}

/*
 * Two runs in a row, of 2 to 4 symbols together, lie between edges of one kind.
 * So their length does not depend on the duty. Arrays are by number of symbols.
 */
struct run_pairs {
	unsigned int shortest[5];
	unsigned int longest[5];
	unsigned int samples;
	unsigned int symbols;
	unsigned int last_samples;
	unsigned int last_symbols;
};

static void add_run(struct run_pairs *pairs, unsigned int samples, unsigned int symbols)
{
	unsigned int length = pairs->last_samples + samples, n = pairs->last_symbols + symbols;

	if (pairs->last_symbols) {
		pairs->shortest[n] = min(pairs->shortest[n] ?: length, length);
		pairs->longest[n] = max(pairs->longest[n], length);
		pairs->samples += length;
		pairs->symbols += n;
	}
	pairs->last_samples = samples;
	pairs->last_symbols = symbols;
}

/* Whether each pair is within half a symbol of what the telegram's own rate makes it. */
static bool keeps_time(const struct run_pairs *pairs)
{
	unsigned int n;

	for (n = 2; n < ARRAY_SIZE(pairs->longest); n++)
		if (pairs->longest[n] &&
		    (2 * pairs->shortest[n] * pairs->symbols < (2 * n - 1) * pairs->samples ||
		     2 * pairs->longest[n] * pairs->symbols > (2 * n + 1) * pairs->samples))
			return false;
	return true;
}

/* limit[level] is the length, in tenths of a sample, above which a run is two symbols. */
static bool receive(struct runs *runs, const unsigned int limit[2], struct osp_telegram *telegram)
{
	struct reception rx = { .expected = OSP_MAX_TELEGRAM * OSP_SYMBOLS_PER_BYTE };
	struct run_pairs pairs = { };
	bool level, twice;
	size_t length;

	while (rx.symbols < rx.expected) {
		length = runs_take(runs, &level);
		if (!length || !add_symbol(&rx, level))
			return false;
		/* A last symbol that is high runs into the idle. */
		if (level && rx.symbols == rx.expected)
			break;
		twice = 10 * length > limit[level];
		if (twice && (10 * length > 2 * limit[level] || rx.symbols == rx.expected ||
			      !add_symbol(&rx, level)))
			return false;
		add_run(&pairs, length, 1 + twice);
	}
	return keeps_time(&pairs) &&
	       !osp_unpack(rx.bytes, rx.expected / OSP_SYMBOLS_PER_BYTE, telegram);
}

/*
 * A transceiver lengthens one level at the cost of the other, so no one limit
 * suits all. A wrong limit slips the phase. The code exposes that at the next
 * change of bit, but after the last one only the timing does.
 */
static bool receive_with_any_limit(struct runs *runs, unsigned int oversampling,
				   struct osp_telegram *telegram)
{
	static const u8 tenths_of_symbol[] = { 15, 13, 17 };
	unsigned int low, high;

	for (low = 0; low < ARRAY_SIZE(tenths_of_symbol); low++) {
		for (high = 0; high < ARRAY_SIZE(tenths_of_symbol); high++) {
			const unsigned int limit[2] = {
				tenths_of_symbol[low] * oversampling,
				tenths_of_symbol[high] * oversampling,
			};
			struct runs attempt = *runs;

			if (receive(&attempt, limit, telegram)) {
				*runs = attempt;
				return true;
			}
		}
	}
	return false;
}

/* Finds the next intact telegram. Any falling edge may begin one, so stray ones do no harm. */
bool osp_manchester_decode(struct runs *runs, unsigned int oversampling,
			   struct osp_telegram *telegram)
{
	struct runs ahead;
	bool level;

	for (ahead = *runs; runs_take(&ahead, &level); *runs = ahead)
		if (!level && receive_with_any_limit(runs, oversampling, telegram))
			return true;
	return false;
}
