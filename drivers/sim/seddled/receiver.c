// SPDX-License-Identifier: GPL-2.0-only
/*
 * The first LED's receiver. It sees only how long SIO_P stays at each level, and
 * takes a frame's bit time from the first four bits of its frequency sync.
 *
 *   ______                 _   _   _ _________ ______
 *    idle |_______________| |_| |_| X__body___X idle
 *            frame sync    1 0 1 0 1
 */
#include <linux/kernel.h>

#include "seddled.h"

#define IDLE_BITS		6
#define MAX_ZEROS		4
#define PULSES			4
#define NOMINAL_BIT_NS		500
#define LONGEST_BODY		(SEDD_COMMAND_BITS + SEDD_COMMAND_CRC_BITS)
/* Longer runs are cut to this. It changes no result, and keeps the arithmetic in 32 bits. */
#define FOREVER_NS		((u32)NSEC_PER_MSEC)
#define TIME_SHIFT		24

#define PULSES_NS(khz)		(PULSES * SEDD_CLOCKS_PER_BIT * (u32)USEC_PER_SEC / (khz))

/* What the next run of one level is taken for. */
enum phase { IDLE, FRAME_SYNC, FREQUENCY_SYNC, BODY, DAMAGED };

struct receiver {
	struct sedd_chain *chain;
	const struct sim_spi_transfer *xfer;
	enum phase phase;
	u64 start_ns;
	u32 idle_ns;
	u32 sync_ns;
	u32 pulse_ns[PULSES];
	u32 pulses_ns;
	unsigned int num_pulses;
	u64 bits;
	int num_bits;
};

#define reject(rx, ...) do {					\
	struct receiver *rx__ = (rx);				\
								\
	sim_violation(rx__->chain->model, __VA_ARGS__);		\
	rx__->chain->disturbed = true;				\
	rx__->phase = DAMAGED;					\
} while (0)

/* Converts a time to the nearest number of bits, but to no more than @limit. */
static unsigned int sim_sedd_bits_in(const struct receiver *rx, u32 ns, unsigned int limit)
{
	u32 boundary = rx->pulses_ns / 2;
	unsigned int count;

	for (count = 0; count < limit && ns * PULSES >= boundary; count++)
		boundary += rx->pulses_ns;
	return count;
}

static bool sim_sedd_pulses_are_even(const struct receiver *rx)
{
	unsigned int i;

	for (i = 0; i < PULSES; i++)
		if (sim_sedd_bits_in(rx, rx->pulse_ns[i], 2) != 1)
			return false;
	return true;
}

static void sim_sedd_begin_body(struct receiver *rx)
{
	rx->phase = BODY;
	rx->bits = 0;
	/* The last bit of the frequency sync is still to come. */
	rx->num_bits = -1;

	if (!sim_sedd_pulses_are_even(rx))
		reject(rx, "frequency sync: not 10101");
	else if (rx->pulses_ns < PULSES_NS(SEDD_FASTEST_KHZ) ||
		 rx->pulses_ns > PULSES_NS(SEDD_SLOWEST_KHZ) + 1)
		reject(rx, "rate: a bit of %u ns is outside 2 Mbit/s +/-30 %%",
		       rx->pulses_ns / PULSES);
	else if (sim_sedd_bits_in(rx, rx->idle_ns, IDLE_BITS) < IDLE_BITS)
		reject(rx, "idle: only %u ns high before a frame", rx->idle_ns);
	else if (sim_sedd_bits_in(rx, rx->sync_ns, SEDD_FRAME_SYNC_BITS + 1) !=
		 SEDD_FRAME_SYNC_BITS)
		reject(rx, "frame sync: %u ns low is not 15 bits", rx->sync_ns);
	else if (rx->start_ns < rx->chain->pause_until_ns)
		reject(rx, "gap: %llu ns short of the %u %% pause",
		       rx->chain->pause_until_ns - rx->start_ns, rx->chain->pause_percent);
}

/* The ones at the end of a frame look like the idle after it, so they are added here. */
static void sim_sedd_end_body(struct receiver *rx, u64 idle_from_ns)
{
	bool has_crc = rx->num_bits > SEDD_COMMAND_BITS;
	int length = has_crc ? LONGEST_BODY : SEDD_COMMAND_BITS;
	int ones = length - rx->num_bits;
	u32 nominal_ns = (SEDD_SYNC_BITS + length) * NOMINAL_BIT_NS;
	struct sedd_command command = {
		.start_ns = rx->start_ns,
		.end_ns = idle_from_ns + ones * rx->pulses_ns / PULSES,
		.bit_ps = rx->pulses_ns * (1000 / PULSES),
	};
	const char *error;

	if (ones >= IDLE_BITS - 1) {
		reject(rx, "run length: six ones at bit %d of a frame",
		       SEDD_SYNC_BITS + rx->num_bits);
		return;
	}
	error = sim_sedd_decode_command(rx->bits << ones | (BIT(ones) - 1), has_crc, &command);
	if (error) {
		reject(rx, "%s", error);
		return;
	}

	/*
	 * The pause counts from the nominal end of the frame at the earliest, because
	 * a faster host does not make the slowest LED relay faster.
	 */
	rx->chain->pause_until_ns = max(command.end_ns, command.start_ns + nominal_ns) +
				    nominal_ns * rx->chain->pause_percent / 100;
	sim_sedd_execute(rx->chain, &command);
	sim_sedd_drive_miso(rx->chain, rx->xfer);
}

/* Each of these returns whether the run was an idle. */
static bool sim_sedd_take_pulse(struct receiver *rx, bool high, u32 ns)
{
	if (high && ns * PULSES >= IDLE_BITS * PULSES_NS(SEDD_SLOWEST_KHZ)) {
		reject(rx, "frequency sync: missing after %u ns low", rx->sync_ns);
		return true;
	}
	rx->pulses_ns += ns;
	rx->pulse_ns[rx->num_pulses++] = ns;
	if (rx->num_pulses == PULSES)
		sim_sedd_begin_body(rx);
	return false;
}

static bool sim_sedd_take_bits(struct receiver *rx, bool high, u64 from_ns, u32 ns)
{
	int count = sim_sedd_bits_in(rx, ns, IDLE_BITS);

	if (high && count == IDLE_BITS) {
		sim_sedd_end_body(rx, from_ns);
		return true;
	}
	rx->bits = rx->bits << count | (high ? BIT(count) - 1 : 0);
	rx->num_bits += count;

	if (!count)
		reject(rx, "run length: a pulse of %u ns, under half a bit", ns);
	else if (!high && count > MAX_ZEROS)
		reject(rx, "run length: more than four zeros in a frame");
	else if (rx->num_bits > LONGEST_BODY)
		reject(rx, "length: no idle after 80 bits");
	return false;
}

static void sim_sedd_take_run(struct receiver *rx, bool high, u64 from_ns, u64 to_ns)
{
	u32 ns = min_t(u64, to_ns - from_ns, FOREVER_NS);
	bool idle = false;

	switch (rx->phase) {
	case IDLE:
		idle = true;
		break;
	case FRAME_SYNC:
		rx->start_ns = from_ns;
		rx->sync_ns = ns;
		rx->num_pulses = 0;
		rx->pulses_ns = 0;
		rx->phase = FREQUENCY_SYNC;
		break;
	case FREQUENCY_SYNC:
		idle = sim_sedd_take_pulse(rx, high, ns);
		break;
	case BODY:
		idle = sim_sedd_take_bits(rx, high, from_ns, ns);
		break;
	case DAMAGED:
		idle = high && ns >= IDLE_BITS * NOMINAL_BIT_NS;
		break;
	}
	if (idle) {
		rx->idle_ns = ns;
		rx->phase = FRAME_SYNC;
	}
}

/* The last run of a transfer goes on for as long as MOSI rests at its level. */
static void sim_sedd_take_last_run(struct receiver *rx, bool high, u64 from_ns, u64 end_ns)
{
	if (rx->xfer->mosi_rests_high) {
		if (!high)
			sim_sedd_take_run(rx, false, from_ns, end_ns);
		rx->chain->high_since_ns = high ? from_ns : end_ns;
		sim_sedd_take_run(rx, true, rx->chain->high_since_ns, U64_MAX);
		return;
	}

	/* MOSI resting low looks like a frame sync, until the next transfer begins with idle. */
	if (high)
		sim_sedd_take_run(rx, true, from_ns, end_ns);
	if (rx->phase == FREQUENCY_SYNC || rx->phase == BODY)
		reject(rx, "idle: MOSI falls to rest before a frame has ended in idle");
}

void sim_sedd_receive(struct sedd_chain *chain, const struct sim_spi_transfer *xfer)
{
	u64 period_time = div_u64((u64)NSEC_PER_SEC << TIME_SHIFT, xfer->rate_hz);
	u64 from_ns = xfer->mosi_rests_high ? chain->high_since_ns : xfer->start_ns;
	struct receiver rx = { .chain = chain, .xfer = xfer, .phase = IDLE };
	/* The first run is always high. If MOSI starts low, its length is 0. */
	size_t edge = sim_spi_mosi(xfer, 0) ? sim_spi_next_edge(xfer, 0) : 0;
	bool high = true;

	for (;;) {
		u64 to_ns = xfer->start_ns + (edge * period_time >> TIME_SHIFT);

		if (edge == sim_spi_periods(xfer)) {
			sim_sedd_take_last_run(&rx, high, from_ns, to_ns);
			return;
		}
		sim_sedd_take_run(&rx, high, from_ns, to_ns);
		from_ns = to_ns;
		high = !high;
		edge = sim_spi_next_edge(xfer, edge);
	}
}
