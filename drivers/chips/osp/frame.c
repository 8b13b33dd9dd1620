// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame in the fewest telegrams. One telegram sets one triplet of one node, of
 * a group or of all. So: a colour that most nodes share is broadcast, then each
 * group of one colour is set, then whatever still differs. An AS1163 shows none
 * of it before SYNC; an E3731i has no latch.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "osp.h"

/* 6.9.2 asks for 1.25 us. */
#define SYNC_PULSE_US	2
#define SAMPLED_PAIRS	12

/* The three duties of a channel as one number, to compare. */
static inline u64 triplet_at(const u16 *duty, const struct osp_node *n, unsigned int channel)
{
	duty += n->first_output + OSP_COLORS * channel;
	return duty[0] | (u64)duty[1] << 16 | (u64)duty[2] << 32;
}

/*
 * The register is the duty itself, down to half a step, but the chip suppresses
 * the lowest half step (6.7.1). Fast mode has steps twice as large.
 */
static inline u16 as1163_word(bool fast, u16 duty)
{
	if (!fast)
		return duty + (duty == 1);
	return duty ? clamp((duty + 1) & ~1, 4, LEDCHAIN_FULL_DUTY) : 0;
}

static noinline void put_pwm_unencoded(struct osp *osp, u16 address, u64 payload, unsigned int size)
{
	struct osp_telegram telegram = { .address = address, .id = OSP_SETPWM, .size = size };

	put_unaligned_be64(payload, telegram.payload);
	osp_put(osp, &telegram);
}

/* The payload begins in the top byte. */
static __always_inline void put_pwm(struct osp *osp, u16 address, u64 payload, unsigned int size)
{
	u64 first, second, third;

	if (osp->link == OSP_TYPE_B) {
		put_pwm_unencoded(osp, address, payload, size);
		return;
	}
	osp_manchester_pack(osp_header(address, OSP_SETPWM, size), payload, size,
			    &first, &second, &third);
	spi_stream_put_words(osp->stream, first, second, third,
			     OSP_TELEGRAM_SIZE(size) * OSP_SYMBOLS_PER_BYTE);
}

static __always_inline void put_as1163(struct osp *osp, u16 address, unsigned int channel,
				       u64 triplet)
{
	bool fast = osp->fast_pwm;

	put_pwm(osp, address, (u64)(channel << 8 | OSP_PWM_PAD) << 48 |
		(u64)as1163_word(fast, triplet) << 32 |
		(u64)as1163_word(fast, triplet >> 16) << 16 | as1163_word(fast, triplet >> 32), 8);
}

static void put_e3731i(struct osp *osp, u16 address, const struct osp_node *n, u64 triplet)
{
	u16 full_scale = osp->fast_pwm ? OSP_E3731I_FAST_FULL : OSP_E3731I_SLOW_FULL;
	unsigned int color;
	u64 words = 0;

	for (color = 0; color < OSP_COLORS; color++, triplet >>= 16)
		words = words << 16 | ledchain_scale(triplet, full_scale) | n->current_words[color];
	put_pwm(osp, address, words << 16, 6);
}

/* An E3731i rejects the AS1163's form of SETPWM. */
static u16 all_as1163(struct osp *osp)
{
	return osp->has_others ? OSP_GROUP(OSP_AS1163_GROUP) : OSP_BROADCAST;
}

/*
 * Spares a long chain the vote, if no colour is shared in any of some pairs of
 * neighbours. With fewer exceptions than pairs, a background is never missed.
 */
static bool may_have_background(struct osp *osp, const u16 *duty, unsigned int channel)
{
	unsigned int i, stride = osp->num_nodes / SAMPLED_PAIRS;

	if (stride < 2)
		return true;
	for (i = 0; i < SAMPLED_PAIRS; i++) {
		/* Unevenly, or a mark on every so many nodes could spoil all pairs. */
		const struct osp_node *n = osp->nodes + i * stride + i % (stride - 1);

		if (n[0].part != OSP_AS1163 || n[1].part != OSP_AS1163 ||
		    triplet_at(duty, n, channel) == triplet_at(duty, n + 1, channel))
			return true;
	}
	return false;
}

/* Boyer and Moore's majority vote. Says no early if a broadcast can gain nothing. */
static bool find_background(struct osp *osp, const u16 *duty, unsigned int channel, u64 *background)
{
	unsigned int changed = 0, lead = 0, exceptions = 0;
	struct osp_node *n;
	u64 candidate = 0;

	osp_for_each_node(osp, n) {
		u64 triplet;

		if (n->part != OSP_AS1163)
			continue;
		triplet = triplet_at(duty, n, channel);
		changed += triplet != n->held[channel];
		if (!lead)
			candidate = triplet;
		lead += triplet == candidate ? 1 : -1;
	}
	if (changed < 2 || lead < 2)
		return false;

	osp_for_each_node(osp, n)
		exceptions += n->part == OSP_AS1163 && triplet_at(duty, n, channel) != candidate;
	*background = candidate;
	/* With no latch, the exceptions would show the background for a moment. */
	return osp->dithering ? !exceptions : 1 + exceptions < changed;
}

static bool put_background(struct osp *osp, const u16 *duty, unsigned int channel)
{
	struct osp_node *n;
	u64 background;

	if (!may_have_background(osp, duty, channel) ||
	    !find_background(osp, duty, channel, &background))
		return false;
	put_as1163(osp, all_as1163(osp), channel, background);
	osp_for_each_node(osp, n)
		if (n->part == OSP_AS1163)
			n->held[channel] = background;
	return true;
}

static bool put_group(struct osp *osp, const u16 *duty, unsigned int group, unsigned int channel)
{
	unsigned int changed = 0;
	u64 shared = OSP_UNKNOWN;
	struct osp_node *n;

	osp_for_each_node(osp, n) {
		if (!(n->groups & BIT(group)))
			continue;
		if (shared != OSP_UNKNOWN && shared != triplet_at(duty, n, channel))
			return false;
		shared = triplet_at(duty, n, channel);
		changed += shared != n->held[channel];
	}
	if (changed < 2)
		return false;

	put_as1163(osp, OSP_GROUP(group), channel, shared);
	osp_for_each_node(osp, n)
		if (n->groups & BIT(group))
			n->held[channel] = shared;
	return true;
}

/* Returns whether there is anything to latch. */
static bool put_as1163_changes(struct osp *osp, const u16 *duty)
{
	unsigned long groups = osp->used_groups;
	unsigned int channel, group;
	struct osp_node *n;
	bool sent = false;

	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		sent |= put_background(osp, duty, channel);
		for_each_set_bit(group, &groups, OSP_USER_GROUPS)
			sent |= put_group(osp, duty, group, channel);
	}

	osp_for_each_node(osp, n) {
		if (n->part != OSP_AS1163)
			continue;
		for (channel = 0; channel < AS1163_CHANNELS; channel++) {
			u64 triplet = triplet_at(duty, n, channel);

			if (triplet == n->held[channel])
				continue;
			put_as1163(osp, n->address, channel, triplet);
			n->held[channel] = triplet;
			sent = true;
		}
	}
	return sent;
}

/* Whether the chain is all E3731i, and one telegram suits them all. */
static bool e3731i_all_alike(struct osp *osp, const u16 *duty)
{
	const struct osp_node *first = osp->nodes, *n;

	osp_for_each_node(osp, n)
		if (n->part != OSP_E3731I || triplet_at(duty, n, 0) != triplet_at(duty, first, 0) ||
		    memcmp(n->current_words, first->current_words, sizeof(n->current_words)))
			return false;
	return true;
}

static void put_e3731i_changes(struct osp *osp, const u16 *duty)
{
	bool broadcast = e3731i_all_alike(osp, duty), sent = false;
	struct osp_node *n;

	osp_for_each_node(osp, n) {
		if (n->part != OSP_E3731I || triplet_at(duty, n, 0) == n->held[0])
			continue;
		n->held[0] = triplet_at(duty, n, 0);
		if (!broadcast || !sent)
			put_e3731i(osp, broadcast ? OSP_BROADCAST : n->address, n, n->held[0]);
		sent = true;
	}
}

void osp_put_sync(struct osp *osp)
{
	if (osp->has_as1163 && !osp->dithering)
		osp_put(osp, OSP_TELEGRAM(all_as1163(osp), OSP_SYNC));
}

/* The pin reaches all nodes at once, so it has to wait for the last telegram to. */
static int latch_by_pin(struct osp *osp)
{
	int err;

	spi_stream_pause(osp->stream, osp_travel_ns(osp) / NSEC_PER_USEC);
	err = spi_stream_sync(osp->stream);
	if (err)
		return err;
	gpiod_set_value_cansleep(osp->sync_gpio, 1);
	udelay(SYNC_PULSE_US);
	gpiod_set_value_cansleep(osp->sync_gpio, 0);
	return 0;
}

int osp_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct osp *osp = chain->priv;
	struct osp_node *n;
	bool latch;

	if (!update->shown)
		osp_for_each_node(osp, n)
			memset64(n->held, OSP_UNKNOWN, AS1163_CHANNELS);

	latch = osp->has_as1163 && put_as1163_changes(osp, update->duty) && !osp->dithering;
	/* Last, to be as near to the latch as they can. */
	if (osp->has_others)
		put_e3731i_changes(osp, update->duty);
	if (latch && osp->needs_sync_telegram)
		osp_put_sync(osp);
	if (latch && osp->sync_gpio)
		return latch_by_pin(osp);
	return spi_stream_submit(osp->stream, ledchain_update_done, update);
}

/* Repeats what one node was last sent. */
void osp_put_duties(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	unsigned int channel;

	for (channel = 0; channel < osp_channels(n); channel++) {
		n->held[channel] = triplet_at(osp->chain->duty, n, channel);
		if (n->part == OSP_AS1163)
			put_as1163(osp, n->address, channel, n->held[channel]);
		else
			put_e3731i(osp, n->address, n, n->held[channel]);
	}
}

u64 osp_frame_time_ns(struct osp *osp)
{
	u64 ns = osp->has_as1163 && !osp->dithering ? osp_telegram_ns(osp, 0) : 0;
	unsigned int channel;
	struct osp_node *n;

	osp_for_each_node(osp, n)
		for (channel = 0; channel < osp_channels(n); channel++)
			if (n->node->used_outputs >> OSP_COLORS * channel & GENMASK(2, 0))
				ns += osp_telegram_ns(osp, n->part == OSP_AS1163 ? 8 : 6);
	return ns;
}
