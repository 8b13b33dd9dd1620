// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the colours. The LEDs have no latch: each shows its new colour as soon as
 * the command passes. A broadcast followed by corrections would flicker, so the
 * driver broadcasts only if all LEDs have the same colour.
 */
#include <linux/math64.h>
#include <linux/string.h>

#include "seddled.h"

/* The most colours that one step of a poll sends. They hold up a frame for about 4 ms. */
#define REFRESH_SLICE_LEDS	64

static __always_inline u32 seddled_color_of(const u16 *duty)
{
	return ledchain_scale(duty[0], U8_MAX) << 16 | ledchain_scale(duty[1], U8_MAX) << 8 |
	       ledchain_scale(duty[2], U8_MAX);
}

static __always_inline void seddled_put_color(struct seddled *sedd, unsigned int address,
					      u32 color)
{
	u64 body = seddled_encode_body(ISELED_SET_RGB, address, color, sedd->crc);

	spi_stream_put_words(sedd->stream, seddled_first_word(body), seddled_second_word(body),
			     U64_MAX, seddled_command_bits(sedd->crc));
}

/*
 * LEDs beyond chain-length must stay dark. If there are any, or if a dead MISO may hide
 * some, only black may be broadcast.
 */
static bool seddled_may_broadcast(struct seddled *sedd, const u16 *duty)
{
	unsigned int i, count = sedd->chain->num_nodes;
	u32 color = seddled_color_of(duty);

	for (i = 1; i < count; i++)
		if (seddled_color_of(duty + i * SEDDLED_COLORS) != color)
			return false;
	return !color || (sedd->length <= count && !sedd->miso_dead);
}

static void seddled_put_broadcast(struct seddled *sedd, u32 color, bool whole)
{
	unsigned int i, count = sedd->chain->num_nodes;

	for (i = 0; !whole && sedd->colors[i] == color; i++)
		if (i == count - 1)
			return;
	memset32(sedd->colors, color, count);
	seddled_put_color(sedd, ISELED_BROADCAST, color);
}

static void seddled_put_changes(struct seddled *sedd, const u16 *duty, bool whole)
{
	unsigned int i, count = sedd->chain->num_nodes;
	u32 color, *colors = sedd->colors;

	for (i = 0; i < count; i++, duty += SEDDLED_COLORS) {
		color = seddled_color_of(duty);
		if (color == colors[i] && !whole)
			continue;
		colors[i] = color;
		seddled_put_color(sedd, ISELED_FIRST_ADDRESS + i, color);
	}
}

int seddled_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct seddled *sedd = chain->priv;

	seddled_wait_for_chain(sedd);
	if (seddled_may_broadcast(sedd, update->duty))
		seddled_put_broadcast(sedd, seddled_color_of(update->duty), !update->shown);
	else
		seddled_put_changes(sedd, update->duty, !update->shown);
	return spi_stream_submit(sedd->stream, ledchain_update_done, update);
}

/*
 * Sends the next few colours again. Returns LEDCHAIN_CHECK_MORE if some remain,
 * 0 after the last, or an error of the bus.
 */
int seddled_refresh(struct seddled *sedd)
{
	s64 budget_ns = ledchain_budget_left_ns(sedd->chain);
	u32 led_ns = spi_stream_packet_ns(sedd->stream, seddled_command_bits(sedd->crc));
	unsigned int slice = clamp_t(s64, div_s64(budget_ns, led_ns), 1, REFRESH_SLICE_LEDS);
	unsigned int count = sedd->chain->num_nodes, i = sedd->next_refresh;
	int err;

	seddled_wait_for_chain(sedd);
	if (seddled_may_broadcast(sedd, sedd->chain->duty)) {
		seddled_put_color(sedd, ISELED_BROADCAST, sedd->colors[0]);
		i = count;
	}
	for (; i < count && slice; i++, slice--)
		seddled_put_color(sedd, ISELED_FIRST_ADDRESS + i, sedd->colors[i]);
	sedd->next_refresh = i % count;
	err = spi_stream_sync(sedd->stream);
	if (err)
		return err;
	return i < count ? LEDCHAIN_CHECK_MORE : 0;
}
