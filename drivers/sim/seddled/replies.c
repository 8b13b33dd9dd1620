// SPDX-License-Identifier: GPL-2.0-only
/*
 * The upstream direction: when each reply reaches the host, and at which rate.
 *
 *   command | hops down | gap | hops up | reply N | gap | reply N-1 | ... | reply 1
 *
 * Replies are timed by the bus clock. The host misses those that fall between transfers.
 */
#include <linux/kernel.h>

#include "seddled.h"

#define HOP_BITS	8
#define INIT_BITS	(SEDD_SYNC_BITS + SEDD_COMMAND_BITS + SEDD_COMMAND_CRC_BITS)
#define TICK_CLOCKS	BIT(14)

static u32 sim_sedd_bits_ns(unsigned int bits, u32 bit_ps)
{
	return bits * bit_ps / 1000;
}

static u64 sim_sedd_reply_end_ns(const struct sedd_reply *reply)
{
	if (reply->absent)
		return reply->start_ns;
	return reply->start_ns + sim_sedd_bits_ns(sim_sedd_reply_length(reply), reply->bit_ps);
}

/* A relay sends at its own rate or at the one that it receives, whichever is slower. */
static u32 sim_sedd_round_trip_ns(const struct sedd_chain *chain, u32 host_bit_ps)
{
	unsigned int down_bits = chain->in_init && chain->slow_init ? INIT_BITS : HOP_BITS;
	unsigned int i, last = chain->reach - 1;
	u32 down_ps = host_bit_ps, up_ps = chain->leds[last].bit_ps, ns = 0;

	for (i = 0; i < last; i++) {
		down_ps = max(down_ps, chain->leds[i].bit_ps);
		up_ps = max(up_ps, chain->leds[last - 1 - i].bit_ps);
		ns += sim_sedd_bits_ns(down_bits, down_ps) + sim_sedd_bits_ns(HOP_BITS, up_ps);
	}
	return ns;
}

void sim_sedd_start_replies(struct sedd_chain *chain, const struct sedd_command *command)
{
	u64 ns = command->end_ns + sim_sedd_round_trip_ns(chain, command->bit_ps);
	bool init = chain->in_init;
	u32 slowest_ps = 0;
	unsigned int i;

	for (i = 0; i < chain->reach; i++) {
		struct sedd_led *led = &chain->leds[i];

		slowest_ps = max(slowest_ps, led->bit_ps);
		if (!init && led->answers)
			led->reads++;
		chain->replies[i] = (struct sedd_reply) {
			.bit_ps = chain->own_rates ? led->bit_ps : slowest_ps,
			.address = led->regs.address,
			.data = init ? chain->otp_config : led->raw_temp,
			.has_crc = init || led->regs.crc,
			.corrupt = led->corrupts_replies,
			.absent = !led->answers,
		};
	}
	while (i--) {
		struct sedd_reply *reply = &chain->replies[i];

		reply->start_ns = ns;
		if (!reply->absent)
			reply->start_ns += sim_sedd_bits_ns(chain->reply_gap_bits, reply->bit_ps);
		ns = sim_sedd_reply_end_ns(reply);
	}
	chain->replies_left = chain->reach;
	chain->replying_until_ns = ns;
}

/*
 * The first @waiting LEDs wait for replies that will not come. The chain takes
 * commands again when the slowest of them has timed out.
 */
void sim_sedd_start_timeout(struct sedd_chain *chain, unsigned int waiting, u64 from_ns)
{
	u32 ticks = chain->in_init ? chain->init_timeout_ticks : chain->timeout_ticks;
	u64 clocks = (u64)ticks * TICK_CLOCKS;
	u32 khz = SEDD_FASTEST_KHZ;

	if (!waiting)
		return;
	while (waiting--)
		khz = min(khz, chain->leds[waiting].clock_khz);
	chain->waiting_until_ns = from_ns + div_u64(clocks * USEC_PER_SEC, khz);
}

/*
 * The LED at @index has lost power. If it has not replied yet, the LEDs nearer the
 * host do not reply either.
 */
void sim_sedd_break_replies(struct sedd_chain *chain, unsigned int index)
{
	u64 now_ns = sim_now_ns(chain->model);

	if (!index)
		chain->waiting_until_ns = 0;
	if (index >= chain->replies_left || sim_sedd_reply_end_ns(&chain->replies[index]) <= now_ns)
		return;
	chain->replies_left = 0;
	chain->replying_until_ns = 0;
	sim_sedd_start_timeout(chain, index, now_ns);
}

/* MOSI has fallen to rest. Any replies that are still to come are lost, and the LEDs time out. */
void sim_sedd_hold_line_low(struct sedd_chain *chain, u64 from_ns)
{
	if (!chain->low_stops_replies || chain->replying_until_ns <= from_ns)
		return;
	sim_sedd_start_timeout(chain, chain->replies_left, from_ns);
	chain->replies_left = 0;
	chain->replying_until_ns = 0;
}

static void sim_sedd_drive_reply(const struct sedd_reply *reply,
				 const struct sim_spi_transfer *xfer)
{
	unsigned int bit, low_from = 0, length = sim_sedd_reply_length(reply);
	u64 bits = sim_sedd_encode_reply(reply);

	for (bit = 0; bit <= length; bit++) {
		if (bit < length && !(bits & BIT_ULL(length - 1 - bit)))
			continue;
		if (low_from < bit) {
			u64 from_ns = reply->start_ns + sim_sedd_bits_ns(low_from, reply->bit_ps);
			u64 to_ns = reply->start_ns + sim_sedd_bits_ns(bit, reply->bit_ps);

			sim_spi_pull_miso_low(xfer, from_ns, to_ns);
		}
		low_from = bit + 1;
	}
}

/* Puts on MISO the replies, or parts of replies, that fall within the transfer. */
void sim_sedd_drive_miso(struct sedd_chain *chain, const struct sim_spi_transfer *xfer)
{
	u64 end_ns;

	if (!chain->replies_left)
		return;
	end_ns = sim_spi_time_ns(xfer, sim_spi_periods(xfer));
	for (; chain->replies_left; chain->replies_left--) {
		const struct sedd_reply *reply = &chain->replies[chain->replies_left - 1];

		if (chain->miso_wired && !reply->absent &&
		    sim_sedd_reply_end_ns(reply) > xfer->start_ns)
			sim_sedd_drive_reply(reply, xfer);
		if (sim_sedd_reply_end_ns(reply) > end_ns)
			break;
	}
}
