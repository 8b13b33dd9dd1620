// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decodes the telegrams that the host sends to the first node (6.5).
 *
 * Type A and USE mode are Manchester coded, and every telegram starts with 1010:
 *
 *   idle  |  1  |  0  |  1  |  0  |
 *   ------+  +-----+     +-----+
 *         +--+     +-----+     +--- ...
 *            |<--->| one bit
 *
 * Type B is plain SPI in mode 0, one telegram to a burst of clocks.
 */
#include <linux/minmax.h>
#include <linux/spi/spi.h>

#include "../spi.h"
#include "osp.h"

#define MIN_GAP_NS		8300
#define TYPE_B_TIMEOUT_NS	416
#define ECHO_DELAY_NS		120
/* If MOSI is low for this long, it is at rest and not part of a telegram. */
#define REST_NS			2000

/* Section 5; the duty is in thousandths. */
static const struct link_limits {
	u32 min_rate;
	u32 max_rate;
	u32 min_duty;
	u32 max_duty;
} link_limits[] = {
	[OSP_TYPE_A] = { 2230000, 2620000, 475, 525 },
	[OSP_TYPE_B] = { 2230000, 2620000 },
	[OSP_USE] = { 2310000, 2550000, 400, 550 },
};

static bool sim_osp_rate_is_allowed(struct osp_chain *chain, u32 rate)
{
	const struct link_limits *limits = &link_limits[chain->link];

	if (rate >= limits->min_rate && rate <= limits->max_rate)
		return true;
	sim_violation(chain->model, "bit rate %u is outside %u to %u", rate,
		      limits->min_rate, limits->max_rate);
	return false;
}

static bool sim_osp_first_node_listens(struct osp_chain *chain)
{
	enum osp_link burned = chain->nodes->boot_functions & OTP_TYPE_B ? OSP_TYPE_B : OSP_TYPE_A;

	if (chain->link == OSP_USE || chain->link == burned)
		return true;
	sim_violation(chain->model, "the first node's OTP selects the other MCU link type");
	return false;
}

static void sim_osp_receive_telegram(struct osp_chain *chain, const u8 *bytes, unsigned int size,
				     u64 start_ns, u64 end_ns)
{
	if (chain->deaf)
		return;
	if (start_ns < chain->busy_until_ns) {
		sim_violation(chain->model, "telegram sent %llu ns too soon, during %s",
			      chain->busy_until_ns - start_ns, chain->busy_with);
		return;
	}
	/* Allow 1 ns, because both times are rounded down. */
	if (chain->min_gap_ns && start_ns + 1 < chain->idle_since_ns + chain->min_gap_ns) {
		sim_violation(chain->model, "telegram lost, as this chain needs a gap of %u ns",
			      chain->min_gap_ns);
		return;
	}
	if (start_ns + 1 < chain->idle_since_ns + MIN_GAP_NS)
		sim_violation(chain->model, "gap of %lld ns before a telegram, less than %u",
			      (s64)(start_ns - chain->idle_since_ns), MIN_GAP_NS);
	chain->now_ns = end_ns;
	if (sim_osp_first_node_listens(chain))
		sim_osp_chain_receive(chain, bytes, size);
}

/* A host cannot know that the supply has come back, so this is no violation. */
static void sim_osp_disturb_power_up(struct osp_chain *chain, u64 ns)
{
	if (ns < chain->powering_until_ns)
		chain->deaf = true;
}

static void sim_osp_check_straps(struct osp_chain *chain, u64 low_ns)
{
	sim_osp_disturb_power_up(chain, low_ns);
	if (low_ns < chain->straps_until_ns)
		sim_violation(chain->model, "MOSI is low while the straps are read after RESET");
}

/*
 * Decodes bits from the edge in the middle of each, until such an edge is early, late
 * or missing. Returns the number of bits, and leaves *middle at the last good edge.
 */
static unsigned int sim_osp_decode_bits(const struct sim_spi_transfer *xfer, size_t *middle,
					size_t bit_length, u8 *bytes)
{
	size_t end = sim_spi_periods(xfer), slack = bit_length / 20, at = *middle;
	unsigned int count = 0;
	bool level = true;

	for (;;) {
		size_t edge = sim_spi_next_edge(xfer, at);

		if (level && count < OSP_MAX_SIZE * BITS_PER_BYTE)
			bytes[count / BITS_PER_BYTE] |= 0x80 >> count % BITS_PER_BYTE;
		count++;

		if (edge < end && 4 * (edge - at) < 3 * bit_length)
			edge = sim_spi_next_edge(xfer, edge);
		else
			level = !level;
		if (edge == end || edge - at + slack < bit_length || edge - at > bit_length + slack)
			break;
		at = edge;
	}
	*middle = at;
	return count;
}

/* Whatever follows a telegram without a pause is discarded (7.4). */
static size_t sim_osp_skip_to_idle(const struct sim_spi_transfer *xfer, size_t at,
				   size_t bit_length)
{
	size_t end = sim_spi_periods(xfer);

	while (at < end) {
		size_t edge = sim_spi_next_edge(xfer, at);

		if (edge - at > 2 * bit_length || edge == end)
			break;
		at = edge;
	}
	return at;
}

static bool sim_osp_duty_is_allowed(struct osp_chain *chain, size_t low, size_t bit_length)
{
	const struct link_limits *limits = &link_limits[chain->link];
	u32 duty = low < bit_length ? 1000 - low * 1000 / bit_length : 0;

	if (duty >= limits->min_duty && duty <= limits->max_duty)
		return true;
	sim_violation(chain->model, "duty cycle of %u/1000 is outside %u to %u", duty,
		      limits->min_duty, limits->max_duty);
	return false;
}

/*
 * Decodes a telegram whose first falling edge is at @start and whose first rising edge
 * is at @middle. Returns the clock period at which decoding continues.
 */
static size_t sim_osp_decode_telegram(struct osp_chain *chain, const struct sim_spi_transfer *xfer,
				      size_t start, size_t middle)
{
	size_t bit_length = sim_spi_next_edge(xfer, middle) - middle;
	size_t low = middle - start, end, idle;
	u8 bytes[OSP_MAX_SIZE] = { };
	unsigned int bits, size;
	u64 end_ns;

	/* This is a single pulse. Decoding starts again after it. */
	if (bit_length > 4 * low) {
		sim_violation(chain->model, "pulse on MOSI that starts no telegram");
		return middle;
	}
	if (!sim_osp_rate_is_allowed(chain, xfer->rate_hz / bit_length) ||
	    !sim_osp_duty_is_allowed(chain, low, bit_length))
		return sim_osp_skip_to_idle(xfer, middle, bit_length);

	bits = sim_osp_decode_bits(xfer, &middle, bit_length, bytes);
	end = middle + bit_length - low;
	end_ns = sim_spi_time_ns(xfer, end);
	sim_osp_receive_telegram(chain, bytes,
				 min_t(unsigned int, bits / BITS_PER_BYTE, sizeof(bytes)),
				 sim_spi_time_ns(xfer, start), end_ns);
	chain->idle_since_ns = end_ns;

	idle = sim_osp_skip_to_idle(xfer, end, bit_length);
	size = sim_osp_telegram_size(bytes, sizeof(bytes)) * BITS_PER_BYTE;
	if (bits > size || (bits == size && idle != end))
		sim_violation(chain->model, "no gap after a telegram");
	return idle;
}

static void sim_osp_decode_manchester(struct osp_chain *chain, const struct sim_spi_transfer *xfer)
{
	size_t rest = max_t(size_t, xfer->rate_hz / (NSEC_PER_SEC / REST_NS), BITS_PER_BYTE);
	size_t at = 0, end = sim_spi_periods(xfer);

	if (!xfer->mosi_rests_high)
		chain->idle_since_ns = xfer->start_ns;
	while (at < end) {
		size_t edge = sim_spi_next_edge(xfer, at);

		if (sim_spi_mosi(xfer, at)) {
			at = edge;
			continue;
		}
		sim_osp_check_straps(chain, sim_spi_time_ns(xfer, at));
		if (edge == end || edge - at >= rest) {
			chain->idle_since_ns = sim_spi_time_ns(xfer, edge);
			at = edge;
		} else {
			at = sim_osp_decode_telegram(chain, xfer, at, edge);
		}
	}
	if (!xfer->mosi_rests_high)
		sim_osp_check_straps(chain, sim_spi_time_ns(xfer, end));
}

/*
 * After RESET the first node reads its straps, and drives N itself for a while (OSP_aospi).
 * A buffer that chip select enables is still on then, and so is any that sends padding.
 */
static void sim_osp_check_release(struct osp_chain *chain, bool padded)
{
	if (chain->auto_release && !padded)
		return;
	chain->deaf = true;
	sim_violation(chain->model, "type B drives both wires while the straps are read");
}

static void sim_osp_decode_type_b(struct osp_chain *chain, const struct sim_spi_transfer *xfer)
{
	/* From a byte's last edge to the next one's first. */
	u32 pause_ns = (2 * (xfer->clocks_per_byte - BITS_PER_BYTE) + 1) *
		       (NSEC_PER_SEC / 2 / xfer->rate_hz);
	size_t size = min_t(size_t, xfer->len, OSP_MAX_SIZE);
	unsigned int resets = chain->nodes->resets;
	size_t used;

	sim_osp_disturb_power_up(chain, xfer->start_ns);
	if (!sim_osp_rate_is_allowed(chain, xfer->rate_hz))
		return;
	if (xfer->mode & SPI_MODE_X_MASK) {
		sim_violation(chain->model, "type B needs SPI mode 0");
		return;
	}
	if (pause_ns > TYPE_B_TIMEOUT_NS && size > 1) {
		sim_violation(chain->model, "clock pauses for %u ns in a telegram, more than %u",
			      pause_ns, TYPE_B_TIMEOUT_NS);
		size = 1;
	}
	used = min_t(size_t, size, sim_osp_telegram_size(xfer->mosi, size));
	sim_osp_receive_telegram(chain, xfer->mosi, size, xfer->start_ns,
				 sim_spi_time_ns(xfer, used * xfer->clocks_per_byte));
	chain->idle_since_ns = sim_spi_time_ns(xfer, sim_spi_periods(xfer));
	if (chain->nodes->resets != resets)
		sim_osp_check_release(chain, xfer->len > used);
}

static void sim_osp_echo_mosi(const struct sim_spi_transfer *xfer)
{
	unsigned int delay = min_t(u32, xfer->rate_hz / (NSEC_PER_SEC / ECHO_DELAY_NS), 8);
	u32 window = xfer->mosi_rests_high ? 0xff : 0;
	size_t i;

	for (i = 0; i < xfer->len; i++) {
		window = window << BITS_PER_BYTE | xfer->mosi[i];
		xfer->miso[i] &= window >> delay;
	}
}

void sim_osp_link_transfer(struct sim_model *model, const struct sim_spi_transfer *xfer)
{
	struct osp_chain *chain = model->priv;

	chain->xfer = xfer;
	sim_osp_drive_miso(chain, xfer);
	if (chain->echo)
		sim_osp_echo_mosi(xfer);
	if (chain->link == OSP_TYPE_B)
		sim_osp_decode_type_b(chain, xfer);
	else
		sim_osp_decode_manchester(chain, xfer);
	chain->xfer = NULL;
}
