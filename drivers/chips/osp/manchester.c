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

#define SYMBOLS_PER_BYTE	16

static __be16 symbols_of[256];

void osp_manchester_init(void)
{
	unsigned int byte, bit;
	u16 symbols;

	for (byte = 0; byte < ARRAY_SIZE(symbols_of); byte++) {
		for (symbols = 0, bit = 0x80; bit; bit >>= 1)
			symbols = symbols << 2 | (byte & bit ? 1 : 2);
		symbols_of[byte] = cpu_to_be16(symbols);
	}
}

void osp_manchester_encode(const u8 *bytes, unsigned int size, __be16 *symbols)
{
	while (size--)
		*symbols++ = symbols_of[*bytes++];
}

static inline u8 put_byte(__be16 *symbols, u8 byte, u8 crc)
{
	*symbols = symbols_of[byte];
	return osp_crc_table[crc ^ byte];
}

/*
 * osp_pack() and osp_manchester_encode() in one pass, with no loop, as most of
 * a frame's time goes here. The payload has 6 or 8 bytes, from the top one down.
 */
void osp_manchester_pack(u32 header, u64 payload, unsigned int size, __be16 *symbols)
{
	u8 crc = put_byte(symbols++, header >> 16, 0);

	crc = put_byte(symbols++, header >> 8, crc);
	crc = put_byte(symbols++, header, crc);
	crc = put_byte(symbols++, payload >> 56, crc);
	crc = put_byte(symbols++, payload >> 48, crc);
	crc = put_byte(symbols++, payload >> 40, crc);
	crc = put_byte(symbols++, payload >> 32, crc);
	crc = put_byte(symbols++, payload >> 24, crc);
	crc = put_byte(symbols++, payload >> 16, crc);
	if (size == OSP_MAX_PAYLOAD) {
		crc = put_byte(symbols++, payload >> 8, crc);
		crc = put_byte(symbols++, payload, crc);
	}
	*symbols = symbols_of[crc];
}

struct reception {
	u8 bytes[OSP_MAX_TELEGRAM];
	unsigned int symbols;
	unsigned int expected;
	bool first_half;
};

static bool add_symbol(struct reception *rx, bool level)
{
	u8 *byte = &rx->bytes[rx->symbols / SYMBOLS_PER_BYTE];

	if (rx->symbols++ % 2 == 0) {
		rx->first_half = level;
		return true;
	}
	*byte = *byte << 1 | level;
	if (rx->symbols == OSP_HEADER_SIZE * SYMBOLS_PER_BYTE)
		rx->expected = osp_announced_size(rx->bytes) * SYMBOLS_PER_BYTE;
	return level != rx->first_half;
}

/* limit[level] is the length, in tenths of a sample, above which a run is two symbols. */
static bool receive(struct runs *runs, const unsigned int limit[2], struct osp_telegram *telegram)
{
	struct reception rx = { .expected = OSP_MAX_TELEGRAM * SYMBOLS_PER_BYTE };
	size_t length;
	bool level;

	while (rx.symbols < rx.expected) {
		length = 10 * runs_take(runs, &level);
		if (!length || !add_symbol(&rx, level))
			return false;
		/* A last symbol that is high runs into the idle. */
		if (length <= limit[level] || (level && rx.symbols == rx.expected))
			continue;
		if (length > 2 * limit[level] || rx.symbols == rx.expected ||
		    !add_symbol(&rx, level))
			return false;
	}
	return !osp_unpack(rx.bytes, rx.expected / SYMBOLS_PER_BYTE, telegram);
}

/*
 * A transceiver lengthens one level at the cost of the other, so no one limit
 * suits all. A wrong limit slips the phase, which the code itself soon exposes.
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
