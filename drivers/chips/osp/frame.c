// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sending a frame in the fewest telegrams. One telegram sets a triplet, the three duties
 * of a channel, in one node, in a group or in all nodes. First a colour that most nodes
 * share, the background, is broadcast. Then each group of one colour is set, and then
 * whatever still differs. An AS1163 shows none of it before SYNC; an E3731i has no latch.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "osp.h"

/* 6.9.2 asks for 1.25 us. */
#define SYNC_PULSE_US	2
#define SAMPLED_PAIRS	12

/* The three duties of a channel as one number, to compare. */
static inline u64 osp_triplet(const u16 *duty)
{
	return duty[0] | (u64)duty[1] << 16 | (u64)duty[2] << 32;
}

static inline u64 osp_triplet_at(const u16 *duty, const struct osp_node *n, unsigned int channel)
{
	return osp_triplet(duty + (n->first_output + OSP_COLORS * channel));
}

/*
 * The PWM register takes the duty as it is, but the chip shows the lowest value as dark
 * (6.7.1), so that is rounded up. In fast mode the steps are twice as large.
 */
static inline u16 osp_as1163_word(bool fast, u16 duty)
{
	if (fast)
		return duty ? clamp((duty + 1) & ~1, 4, LEDCHAIN_FULL_DUTY) : 0;
	if (duty == 1)
		duty++;
	return duty;
}

static noinline void osp_put_pwm_unencoded(struct osp *osp, u16 address, u64 payload,
					   unsigned int size)
{
	struct osp_telegram telegram = { .address = address, .id = OSP_SETPWM, .size = size };

	put_unaligned_be64(payload, telegram.payload);
	osp_put(osp, &telegram);
}

/* The payload begins in the top byte. */
static __always_inline void osp_put_pwm(struct osp *osp, u16 address, u64 payload,
					unsigned int size)
{
	u64 first, second, third;

	if (osp->link == OSP_TYPE_B) {
		osp_put_pwm_unencoded(osp, address, payload, size);
		return;
	}
	osp_manchester_pack(osp_header(address, OSP_SETPWM, size), payload, size,
			    &first, &second, &third);
	spi_stream_put_words(osp->stream, first, second, third,
			     OSP_TELEGRAM_SIZE(size) * OSP_SYMBOLS_PER_BYTE);
}

static __always_inline void osp_put_as1163(struct osp *osp, u16 address, unsigned int channel,
					   u64 triplet)
{
	bool fast = osp->fast_pwm;

	osp_put_pwm(osp, address, (u64)(channel << 8 | OSP_PWM_PAD) << 48 |
		    (u64)osp_as1163_word(fast, triplet) << 32 |
		    (u64)osp_as1163_word(fast, triplet >> 16) << 16 |
		    osp_as1163_word(fast, triplet >> 32), 8);
}

static void osp_put_e3731i(struct osp *osp, u16 address, const struct osp_node *n, u64 triplet)
{
	u16 full_scale = osp->fast_pwm ? OSP_E3731I_FAST_FULL : OSP_E3731I_SLOW_FULL;
	unsigned int color;
	u64 words = 0;

	for (color = 0; color < OSP_COLORS; color++, triplet >>= 16)
		words = words << 16 | ledchain_scale(triplet, full_scale) | n->current_words[color];
	osp_put_pwm(osp, address, words << 16, 6);
}

/* The address of every AS1163. An E3731i would reject a broadcast of their SETPWM. */
static u16 osp_all_as1163(struct osp *osp)
{
	return osp->has_others ? OSP_GROUP(OSP_AS1163_GROUP) : OSP_BROADCAST;
}

static bool osp_is_dark(struct osp *osp)
{
	return !memchr_inv(osp->chain->duty, 0, osp->chain->num_outputs * sizeof(u16));
}

/*
 * A quick test that saves a long chain the search for a background. It compares a few
 * pairs of neighbours, and returns false if no pair shares a colour. It cannot miss a
 * background that has fewer exceptions than there are pairs.
 */
static bool osp_may_have_background(struct osp *osp, const u16 *duty, unsigned int channel)
{
	unsigned int i, stride = osp->num_nodes / SAMPLED_PAIRS;

	if (stride < 2)
		return true;
	for (i = 0; i < SAMPLED_PAIRS; i++) {
		/* The spacing is uneven, so that a regular pattern cannot hit every pair. */
		const struct osp_node *n = osp->nodes + i * stride + i % (stride - 1);

		if (n[0].part != OSP_AS1163 || n[1].part != OSP_AS1163 ||
		    osp_triplet_at(duty, n, channel) == osp_triplet_at(duty, n + 1, channel))
			return true;
	}
	return false;
}

/* Boyer and Moore's majority vote. Returns false if a broadcast would save no telegram. */
static bool osp_find_background(struct osp *osp, const u16 *duty, unsigned int channel,
				u64 *background)
{
	unsigned int changed = 0, margin = 0, exceptions = 0;
	struct osp_node *n;
	u64 candidate = 0;

	osp_for_each_node(osp, n) {
		u64 triplet;

		if (n->part != OSP_AS1163)
			continue;
		triplet = osp_triplet_at(duty, n, channel);
		if (!margin)
			candidate = triplet;
		margin += triplet == candidate ? 1 : -1;
		if (triplet != n->held[channel])
			changed++;
	}
	if (changed < 2 || margin < 2)
		return false;

	osp_for_each_node(osp, n)
		if (n->part == OSP_AS1163 && osp_triplet_at(duty, n, channel) != candidate)
			exceptions++;
	*background = candidate;
	/* Unless the driver decides when to latch, the exceptions may show the background. */
	if (osp->dithering || osp->external_sync)
		return !exceptions;
	return 1 + exceptions < changed;
}

static bool osp_put_background(struct osp *osp, const u16 *duty, unsigned int channel)
{
	struct osp_node *n;
	u64 background;

	if (osp->groups_may_stop || !osp_may_have_background(osp, duty, channel) ||
	    !osp_find_background(osp, duty, channel, &background))
		return false;
	osp_put_as1163(osp, osp_all_as1163(osp), channel, background);
	osp_for_each_node(osp, n)
		if (n->part == OSP_AS1163)
			n->held[channel] = background;
	return true;
}

static bool osp_put_group(struct osp *osp, const u16 *duty, unsigned int group,
			  unsigned int channel)
{
	unsigned int changed = 0;
	u64 shared = OSP_UNKNOWN;
	struct osp_node *n;

	osp_for_each_node(osp, n) {
		if (!(n->groups & BIT(group)))
			continue;
		if (n->behind_e3731i && osp->groups_may_stop)
			return false;
		if (shared != OSP_UNKNOWN && shared != osp_triplet_at(duty, n, channel))
			return false;
		shared = osp_triplet_at(duty, n, channel);
		if (shared != n->held[channel])
			changed++;
	}
	if (changed < 2)
		return false;

	osp_put_as1163(osp, OSP_GROUP(group), channel, shared);
	osp_for_each_node(osp, n)
		if (n->groups & BIT(group))
			n->held[channel] = shared;
	return true;
}

/* Returns whether there is anything to latch. */
static bool osp_put_as1163_changes(struct osp *osp, const u16 *duty)
{
	unsigned long groups = osp->used_groups;
	unsigned int channel, group;
	struct osp_node *n;
	bool sent = false;

	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		if (osp_put_background(osp, duty, channel))
			sent = true;
		for_each_set_bit(group, &groups, OSP_USER_GROUPS)
			if (osp_put_group(osp, duty, group, channel))
				sent = true;
	}

	osp_for_each_node(osp, n) {
		const u16 *colors = duty + n->first_output;

		if (n->part != OSP_AS1163)
			continue;
		for (channel = 0; channel < AS1163_CHANNELS; channel++, colors += OSP_COLORS) {
			u64 triplet = osp_triplet(colors);

			if (triplet == n->held[channel])
				continue;
			osp_put_as1163(osp, n->address, channel, triplet);
			n->held[channel] = triplet;
			sent = true;
		}
	}
	return sent;
}

/* Whether the chain is all E3731i, and one telegram suits them all. */
static bool osp_e3731i_all_alike(struct osp *osp, const u16 *duty)
{
	const struct osp_node *first = osp->nodes, *n;

	osp_for_each_node(osp, n)
		if (n->part != OSP_E3731I ||
		    osp_triplet_at(duty, n, 0) != osp_triplet_at(duty, first, 0) ||
		    memcmp(n->current_words, first->current_words, sizeof(n->current_words)))
			return false;
	return true;
}

static void osp_put_e3731i_changes(struct osp *osp, const u16 *duty)
{
	bool broadcast = osp_e3731i_all_alike(osp, duty), sent = false;
	struct osp_node *n;

	osp_for_each_node(osp, n) {
		if (n->part != OSP_E3731I || osp_triplet_at(duty, n, 0) == n->held[0])
			continue;
		n->held[0] = osp_triplet_at(duty, n, 0);
		if (!broadcast || !sent)
			osp_put_e3731i(osp, broadcast ? OSP_BROADCAST : n->address, n, n->held[0]);
		sent = true;
	}
}

/*
 * An E3731i does not know SYNC. It may ignore a broadcast one (6.5), or set its communication
 * flag (7.6). That flag does no harm if nobody reads it, and it puts no node to sleep.
 */
static bool osp_may_broadcast_sync(struct osp *osp)
{
	struct osp_node *n;

	if (osp->chain->readable)
		return false;
	osp_for_each_node(osp, n)
		if (n->part != OSP_AS1163 && (n->setup & OSP_SETUP_SLEEP_COMM))
			return false;
	return true;
}

/* Latches the duties of @count nodes from @first on, and of any others if that costs no more. */
void osp_put_sync(struct osp *osp, struct osp_node *first, unsigned int count)
{
	struct osp_node *n;

	if (!osp->has_as1163 || osp->dithering)
		return;
	/* The chain must be able to go dark even if the outside pulses have stopped. */
	if (osp->external_sync && !osp_is_dark(osp))
		return;

	if (!osp->groups_may_stop) {
		osp_put(osp, OSP_TELEGRAM(osp_all_as1163(osp), OSP_SYNC));
	} else if (osp_may_broadcast_sync(osp)) {
		osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, OSP_SYNC));
	} else {
		for (n = first; n < first + count; n++)
			if (n->part == OSP_AS1163)
				osp_put(osp, OSP_TELEGRAM(n->address, OSP_SYNC));
	}
}

/* The pulse reaches all nodes at once, so it waits until the last telegram has arrived. */
static int osp_latch_by_pin(struct osp *osp)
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
	/*
	 * The first node reads its straps when it gets power, and needs a quiet line for that.
	 * A dark frame goes out all the same, in case only the answers are lost.
	 */
	if (osp_seems_unpowered(osp) && !osp_is_dark(osp))
		return 0;

	latch = osp->has_as1163 && osp_put_as1163_changes(osp, update->duty) && !osp->dithering;
	/* The E3731i come last, so that they change as close to SYNC as possible. */
	if (osp->has_others)
		osp_put_e3731i_changes(osp, update->duty);
	if (latch && osp->needs_sync_telegram)
		osp_put_sync(osp, osp->nodes, osp->num_nodes);
	if (latch && osp->sync_gpio)
		return osp_latch_by_pin(osp);
	return spi_stream_submit(osp->stream, ledchain_update_done, update);
}

/* Adds one node's duties of the latest update to the burst. */
void osp_put_duties(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	unsigned int channel;

	for (channel = 0; channel < osp_channels(n); channel++) {
		n->held[channel] = osp_triplet_at(osp->chain->duty, n, channel);
		if (n->part == OSP_AS1163)
			osp_put_as1163(osp, n->address, channel, n->held[channel]);
		else
			osp_put_e3731i(osp, n->address, n, n->held[channel]);
	}
}

/* How many SYNC telegrams a frame takes. */
static unsigned int osp_count_syncs(struct osp *osp)
{
	unsigned int count = 0;
	struct osp_node *n;

	if (!osp->has_as1163 || osp->dithering)
		return 0;
	if (!osp->groups_may_stop || osp_may_broadcast_sync(osp))
		return 1;
	osp_for_each_node(osp, n)
		if (n->part == OSP_AS1163)
			count++;
	return count;
}

u64 osp_frame_time_ns(struct osp *osp)
{
	u64 ns = (u64)osp_count_syncs(osp) * osp_telegram_ns(osp, 0);
	unsigned int channel;
	struct osp_node *n;

	osp_for_each_node(osp, n)
		for (channel = 0; channel < osp_channels(n); channel++)
			if (n->node->used_outputs >> OSP_COLORS * channel & GENMASK(2, 0))
				ns += osp_telegram_ns(osp, n->part == OSP_AS1163 ? 8 : 6);
	return ns;
}
