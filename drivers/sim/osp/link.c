// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wires between the host and the first node (6.5).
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

#include "../spi-target.h"
#include "../spi.h"
#include "osp.h"

#define MIN_GAP_NS		8300
#define TYPE_B_TIMEOUT_NS	416
#define ECHO_DELAY_NS		120
/* Low for this long, MOSI is at rest and no part of a telegram. */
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

void osp_link_busy(struct osp_chain *chain, u64 duration_ns, const char *with)
{
	if (chain->now_ns + duration_ns <= chain->busy_until_ns)
		return;
	chain->busy_until_ns = chain->now_ns + duration_ns;
	chain->busy_with = with;
}

static bool rate_is_allowed(struct osp_chain *chain, u32 rate)
{
	const struct link_limits *limits = &link_limits[chain->link];

	if (rate >= limits->min_rate && rate <= limits->max_rate)
		return true;
	sim_violation(chain->model, "bit rate %u is outside %u to %u", rate,
		      limits->min_rate, limits->max_rate);
	return false;
}

static bool first_node_listens(struct osp_chain *chain)
{
	enum osp_link burned = chain->nodes->boot_functions & OTP_TYPE_B ? OSP_TYPE_B : OSP_TYPE_A;

	if (chain->link == OSP_USE || chain->link == burned)
		return true;
	sim_violation(chain->model, "the first node's OTP selects the other MCU link type");
	return false;
}

static void receive(struct osp_chain *chain, const u8 *bytes, unsigned int size,
		    u64 start_ns, u64 end_ns)
{
	if (start_ns < chain->busy_until_ns) {
		sim_violation(chain->model, "telegram sent %llu ns too soon, during %s",
			      chain->busy_until_ns - start_ns, chain->busy_with);
		return;
	}
	/* Both times are rounded down. */
	if (start_ns + 1 < chain->idle_since_ns + MIN_GAP_NS)
		sim_violation(chain->model, "gap of %lld ns before a telegram, less than %u",
			      (s64)(start_ns - chain->idle_since_ns), MIN_GAP_NS);
	chain->now_ns = end_ns;
	if (first_node_listens(chain))
		osp_chain_receive(chain, bytes, size);
}

static void check_straps(struct osp_chain *chain, u64 low_ns)
{
	if (low_ns < chain->straps_until_ns)
		sim_violation(chain->model, "MOSI is low while the straps are read after RESET");
}

/*
 * Follows the edges in the middle of each bit for as long as they keep time.
 * Returns the number of bits, and leaves *middle at the last such edge.
 */
static unsigned int decode_bits(const struct sim_spi_transfer *xfer, size_t *middle,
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
static size_t skip_to_idle(const struct sim_spi_transfer *xfer, size_t at, size_t bit_length)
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

static bool duty_is_allowed(struct osp_chain *chain, size_t low, size_t bit_length)
{
	const struct link_limits *limits = &link_limits[chain->link];
	u32 duty = low < bit_length ? 1000 - low * 1000 / bit_length : 0;

	if (duty >= limits->min_duty && duty <= limits->max_duty)
		return true;
	sim_violation(chain->model, "duty cycle of %u/1000 is outside %u to %u", duty,
		      limits->min_duty, limits->max_duty);
	return false;
}

/* From a falling edge at start and the rise at middle; returns where to go on. */
static size_t decode_telegram(struct osp_chain *chain, const struct sim_spi_transfer *xfer,
			      size_t start, size_t middle)
{
	size_t bit_length = sim_spi_next_edge(xfer, middle) - middle;
	size_t low = middle - start, end, idle;
	u8 bytes[OSP_MAX_SIZE] = { };
	unsigned int bits, size;
	u64 end_ns;

	/* A lone pulse; what comes after it is judged afresh. */
	if (bit_length > 4 * low) {
		sim_violation(chain->model, "pulse on MOSI that starts no telegram");
		return middle;
	}
	if (!rate_is_allowed(chain, xfer->rate_hz / bit_length) ||
	    !duty_is_allowed(chain, low, bit_length))
		return skip_to_idle(xfer, middle, bit_length);

	bits = decode_bits(xfer, &middle, bit_length, bytes);
	end = middle + bit_length - low;
	end_ns = sim_spi_time_ns(xfer, end);
	receive(chain, bytes, min_t(unsigned int, bits / BITS_PER_BYTE, sizeof(bytes)),
		sim_spi_time_ns(xfer, start), end_ns);
	chain->idle_since_ns = end_ns;

	idle = skip_to_idle(xfer, end, bit_length);
	size = osp_telegram_size(bytes, sizeof(bytes)) * BITS_PER_BYTE;
	if (bits > size || (bits == size && idle != end))
		sim_violation(chain->model, "no gap after a telegram");
	return idle;
}

static void decode_manchester(struct osp_chain *chain, const struct sim_spi_transfer *xfer)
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
		check_straps(chain, sim_spi_time_ns(xfer, at));
		if (edge == end || edge - at >= rest) {
			chain->idle_since_ns = sim_spi_time_ns(xfer, edge);
			at = edge;
		} else {
			at = decode_telegram(chain, xfer, at, edge);
		}
	}
	if (!xfer->mosi_rests_high)
		check_straps(chain, sim_spi_time_ns(xfer, end));
}

static void decode_type_b(struct osp_chain *chain, const struct sim_spi_transfer *xfer)
{
	/* From a byte's last edge to the next one's first. */
	u32 pause_ns = (2 * (xfer->clocks_per_byte - BITS_PER_BYTE) + 1) *
		       (NSEC_PER_SEC / 2 / xfer->rate_hz);
	size_t size = min_t(size_t, xfer->len, OSP_MAX_SIZE);

	if (!rate_is_allowed(chain, xfer->rate_hz))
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
	receive(chain, xfer->mosi, size, xfer->start_ns,
		sim_spi_time_ns(xfer, min_t(size_t, size, osp_telegram_size(xfer->mosi, size)) *
				      xfer->clocks_per_byte));
	chain->idle_since_ns = sim_spi_time_ns(xfer, sim_spi_periods(xfer));
}

/* Thousandths of a bit, at the node's clock. */
static u64 answer_time_ns(const struct osp_chain *chain, u32 permille)
{
	return div_u64((u64)permille * (NSEC_PER_SEC / 1000), chain->shape.rate_hz);
}

/* A wrong duty moves the rising edges, as a transceiver does. */
static void pull_low(struct osp_chain *chain, const struct sim_spi_transfer *xfer, u64 origin_ns,
		     unsigned int first_half, unsigned int halves)
{
	u32 from = first_half * 500, to = from + halves * 500 + 500 - chain->shape.duty_permille;

	sim_spi_pull_miso_low(xfer, origin_ns + answer_time_ns(chain, from),
			      origin_ns + answer_time_ns(chain, to));
}

static bool answer_is_low(const struct osp_chain *chain, unsigned int half)
{
	unsigned int bit = half / 2;

	if (bit >= chain->answer_size * BITS_PER_BYTE)
		return false;
	return !!(chain->answer[bit / BITS_PER_BYTE] & (0x80 >> bit % BITS_PER_BYTE)) != half % 2;
}

static void drive_miso(struct osp_chain *chain, const struct sim_spi_transfer *xfer)
{
	unsigned int half, halves = 2 * BITS_PER_BYTE * chain->answer_size;

	if (!halves || chain->answer_ns + answer_time_ns(chain, halves * 500) < xfer->start_ns)
		return;
	if (chain->shape.stray_edge)
		pull_low(chain, xfer, chain->answer_ns - answer_time_ns(chain, 2000), 0, 1);
	for (half = 0; half < halves; half++) {
		unsigned int length;

		if (!answer_is_low(chain, half))
			continue;
		length = 1 + answer_is_low(chain, half + 1);
		pull_low(chain, xfer, chain->answer_ns, half, length);
		half += length;
	}
}

static void echo_mosi(const struct sim_spi_transfer *xfer)
{
	unsigned int delay = min_t(u32, xfer->rate_hz / (NSEC_PER_SEC / ECHO_DELAY_NS), 8);
	u32 window = xfer->mosi_rests_high ? 0xff : 0;
	size_t i;

	for (i = 0; i < xfer->len; i++) {
		window = window << BITS_PER_BYTE | xfer->mosi[i];
		xfer->miso[i] &= window >> delay;
	}
}

void osp_link_transfer(struct sim_model *model, const struct sim_spi_transfer *xfer)
{
	struct osp_chain *chain = model->priv;

	chain->xfer = xfer;
	drive_miso(chain, xfer);
	if (chain->echo)
		echo_mosi(xfer);
	if (chain->link == OSP_TYPE_B)
		decode_type_b(chain, xfer);
	else
		decode_manchester(chain, xfer);
	chain->xfer = NULL;
}

/* Returns when the answer starts. */
static u64 await_answer(struct osp_chain *chain, unsigned int size, u64 delay_ns)
{
	delay_ns += chain->shape.phase_ns;
	osp_link_busy(chain, delay_ns + answer_time_ns(chain, size * BITS_PER_BYTE * 1000),
		      "a pending answer");
	return chain->now_ns + delay_ns;
}

void osp_link_answer_back(struct osp_chain *chain, const u8 *bytes, unsigned int size,
			  u64 delay_ns)
{
	if (chain->link != OSP_USE) {
		sim_violation(chain->model, "a BiDir answer fights the host's MOSI");
		return;
	}
	memcpy(chain->answer, bytes, size);
	chain->answer_size = size;
	chain->answer_ns = await_answer(chain, size, delay_ns);
	drive_miso(chain, chain->xfer);
}

/* The last node's EOL port sends data and clock (6.5.4), to whatever is wired there. */
void osp_link_answer_onward(struct osp_chain *chain, const u8 *bytes, unsigned int size,
			    u64 delay_ns)
{
	struct osp_node *last = &chain->nodes[chain->model->num_nodes - 1];
	struct sim_spi_burst burst = {
		.size = size,
		.stray_clock = chain->shape.stray_edge,
		.falling_edge = last->regs.setup & SETUP_INVERT_CLOCK,
	};

	if (!sim_spi_target_exists(chain->model))
		return;
	memcpy(burst.data, bytes, size);
	burst.start_ns = await_answer(chain, size, delay_ns);
	burst.end_ns = chain->busy_until_ns;
	sim_spi_target_clock_in(chain->model, &burst);
}
