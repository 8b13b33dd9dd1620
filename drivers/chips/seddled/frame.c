// SPDX-License-Identifier: GPL-2.0-only
/*
 * Colours. There is no latch: an LED takes its colour as the command passes. So
 * a broadcast cannot be corrected afterwards, and serves only if all are equal.
 */
#include <linux/math64.h>
#include <linux/string.h>

#include "seddled.h"

/* About 4 ms, for which a frame may have to wait. */
#define REFRESH_SLICE_LEDS	64

static __always_inline u32 color_of(const u16 *duty)
{
	return ledchain_scale(duty[0], U8_MAX) << 16 | ledchain_scale(duty[1], U8_MAX) << 8 |
	       ledchain_scale(duty[2], U8_MAX);
}

static __always_inline void put_color(struct seddled *sedd, unsigned int address, u32 color)
{
	u64 body = seddled_encode_body(ISELED_SET_RGB, address, color, sedd->crc);

	spi_stream_put_words(sedd->stream, seddled_first_word(body), seddled_second_word(body),
			     U64_MAX, seddled_command_bits(sedd->crc));
}

/* LEDs beyond the nodes that the device tree asks for stay dark. */
static bool may_broadcast(struct seddled *sedd, const u16 *duty)
{
	unsigned int i, count = sedd->chain->num_nodes;
	u32 color = color_of(duty);

	for (i = 1; i < count; i++)
		if (color_of(duty + i * SEDDLED_COLORS) != color)
			return false;
	return !color || sedd->length <= count;
}

static void put_broadcast(struct seddled *sedd, u32 color, bool whole)
{
	unsigned int i, count = sedd->chain->num_nodes;

	for (i = 0; !whole && sedd->colors[i] == color; i++)
		if (i == count - 1)
			return;
	memset32(sedd->colors, color, count);
	put_color(sedd, ISELED_BROADCAST, color);
}

static void put_changes(struct seddled *sedd, const u16 *duty, bool whole)
{
	unsigned int i, count = sedd->chain->num_nodes;
	u32 color, *colors = sedd->colors;

	for (i = 0; i < count; i++, duty += SEDDLED_COLORS) {
		color = color_of(duty);
		if (color == colors[i] && !whole)
			continue;
		colors[i] = color;
		put_color(sedd, ISELED_FIRST_ADDRESS + i, color);
	}
}

int seddled_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct seddled *sedd = chain->priv;

	seddled_wait_for_chain(sedd);
	if (may_broadcast(sedd, update->duty))
		put_broadcast(sedd, color_of(update->duty), !update->shown);
	else
		put_changes(sedd, update->duty, !update->shown);
	return spi_stream_submit(sedd->stream, ledchain_update_done, update);
}

/* Sends the next slice of the colours again. Returns as ledchain_ops.check does. */
int seddled_refresh(struct seddled *sedd, s64 budget_ns)
{
	u32 led_ns = spi_stream_packet_ns(sedd->stream, seddled_command_bits(sedd->crc));
	unsigned int slice = clamp_t(s64, div_s64(budget_ns, led_ns), 1, REFRESH_SLICE_LEDS);
	unsigned int count = sedd->chain->num_nodes, i = sedd->next_refresh;

	seddled_wait_for_chain(sedd);
	if (may_broadcast(sedd, sedd->chain->duty)) {
		put_color(sedd, ISELED_BROADCAST, sedd->colors[0]);
		i = count;
	}
	for (; i < count && slice; i++, slice--)
		put_color(sedd, ISELED_FIRST_ADDRESS + i, sedd->colors[i]);
	sedd->next_refresh = i % count;
	return spi_stream_sync(sedd->stream) ?: i < count ? LEDCHAIN_CHECK_MORE : 0;
}
