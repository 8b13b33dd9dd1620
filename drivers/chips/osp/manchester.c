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

#define SYMBOLS_OF_1	0x1
#define SYMBOLS_OF_0	0x2

u16 osp_manchester_table[256];

void osp_manchester_init(void)
{
	unsigned int byte, bit;
	u16 symbols;

	for (byte = 0; byte < ARRAY_SIZE(osp_manchester_table); byte++) {
		for (symbols = 0, bit = 0x80; bit; bit >>= 1)
			symbols = symbols << 2 | (byte & bit ? SYMBOLS_OF_1 : SYMBOLS_OF_0);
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

/* Returns false if both halves of a bit have the same level, which the code forbids. */
static bool osp_add_symbol(struct reception *rx, bool level)
{
	u8 *byte = &rx->bytes[rx->symbols / OSP_SYMBOLS_PER_BYTE];

	if (rx->symbols++ % 2 == 0) {
		rx->first_half = level;
		return true;
	}
	*byte <<= 1;
	if (level)
		*byte |= 1;
	if (rx->symbols == OSP_HEADER_SIZE * OSP_SYMBOLS_PER_BYTE)
		rx->expected = osp_announced_size(rx->bytes) * OSP_SYMBOLS_PER_BYTE;
	return level != rx->first_half;
}

/*
 * A run is a stretch of samples at one level. Two runs in a row lie between two edges
 * of the same direction, so their joint length does not depend on the signal's duty.
 * Such a pair has 2 to 4 symbols, and that number is the index into the arrays.
 */
struct run_pairs {
	unsigned int shortest[5];
	unsigned int longest[5];
	unsigned int samples;
	unsigned int symbols;
	unsigned int last_samples;
	unsigned int last_symbols;
};

static void osp_add_run(struct run_pairs *pairs, unsigned int samples, unsigned int symbols)
{
	unsigned int length = pairs->last_samples + samples, n = pairs->last_symbols + symbols;

	if (pairs->last_symbols) {
		if (!pairs->shortest[n] || length < pairs->shortest[n])
			pairs->shortest[n] = length;
		pairs->longest[n] = max(pairs->longest[n], length);
		pairs->samples += length;
		pairs->symbols += n;
	}
	pairs->last_samples = samples;
	pairs->last_symbols = symbols;
}

/* Whether each pair's length is right to half a symbol, at the telegram's average rate. */
static bool osp_keeps_time(const struct run_pairs *pairs)
{
	unsigned int n;

	for (n = 2; n < ARRAY_SIZE(pairs->longest); n++)
		if (pairs->longest[n] &&
		    (2 * pairs->shortest[n] * pairs->symbols < (2 * n - 1) * pairs->samples ||
		     2 * pairs->longest[n] * pairs->symbols > (2 * n + 1) * pairs->samples))
			return false;
	return true;
}

/*
 * Decodes one telegram from the start of @runs. A low run counts as two symbols if it
 * is longer than @low_limit, and a high run likewise. The limits are in tenths of a sample.
 */
static bool osp_receive(struct runs *runs, unsigned int low_limit, unsigned int high_limit,
			struct osp_telegram *telegram)
{
	struct reception rx = { .expected = OSP_MAX_TELEGRAM * OSP_SYMBOLS_PER_BYTE };
	struct run_pairs pairs = { };
	unsigned int limit;
	size_t length;
	bool level;

	while (rx.symbols < rx.expected) {
		length = runs_take(runs, &level);
		if (!length || !osp_add_symbol(&rx, level))
			return false;
		/* If the last symbol is high, the idle after it hides its length. */
		if (level && rx.symbols == rx.expected)
			break;

		limit = level ? high_limit : low_limit;
		if (10 * length <= limit) {
			osp_add_run(&pairs, length, 1);
			continue;
		}
		if (10 * length > 2 * limit || rx.symbols == rx.expected ||
		    !osp_add_symbol(&rx, level))
			return false;
		osp_add_run(&pairs, length, 2);
	}
	return osp_keeps_time(&pairs) &&
	       !osp_unpack(rx.bytes, rx.expected / OSP_SYMBOLS_PER_BYTE, telegram);
}

/*
 * A transceiver makes one level longer and the other shorter, so several limits are
 * tried. A wrong limit shifts the decoding by one symbol. That breaks the Manchester
 * code at the next change of bit; after the last change, only the timing check sees it.
 */
static bool osp_receive_with_any_limit(struct runs *runs, unsigned int oversampling,
				       struct osp_telegram *telegram)
{
	static const u8 tenths_of_symbol[] = { 15, 13, 17 };
	unsigned int low, high;

	for (low = 0; low < ARRAY_SIZE(tenths_of_symbol); low++) {
		for (high = 0; high < ARRAY_SIZE(tenths_of_symbol); high++) {
			struct runs attempt = *runs;

			if (osp_receive(&attempt, tenths_of_symbol[low] * oversampling,
					tenths_of_symbol[high] * oversampling, telegram)) {
				*runs = attempt;
				return true;
			}
		}
	}
	return false;
}

/* Finds the next intact telegram. It tries each falling edge, so a stray edge does no harm. */
bool osp_manchester_decode(struct runs *runs, unsigned int oversampling,
			   struct osp_telegram *telegram)
{
	struct runs ahead;
	bool level;

	for (ahead = *runs; runs_take(&ahead, &level); *runs = ahead)
		if (!level && osp_receive_with_any_limit(runs, oversampling, telegram))
			return true;
	return false;
}
