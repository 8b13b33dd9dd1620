// SPDX-License-Identifier: GPL-2.0-only
/* Builds a node's answer, and sends it back on MISO or onward to the SPI target. */
#include <linux/minmax.h>
#include <linux/string.h>

#include "../spi-target.h"
#include "../spi.h"
#include "osp.h"

/* 6.5.3, and round trips measured in ams OSRAM's OSP_aospi and OSP_aoosp. */
#define AS1163_TURNAROUND_NS	5000
#define TURNAROUND_NS		1000
/* With ledchain,slow-target, the SPI target must have had its message for this long. */
#define SLOW_TARGET_NS		500000

/* The chain takes no telegram for this long. @with names the cause in violations. */
void sim_osp_set_busy(struct osp_chain *chain, u64 duration_ns, const char *with)
{
	if (chain->now_ns + duration_ns <= chain->busy_until_ns)
		return;
	chain->busy_until_ns = chain->now_ns + duration_ns;
	chain->busy_with = with;
}

/* Converts thousandths of a bit to ns, at the node's clock rate. */
static u64 sim_osp_answer_time_ns(const struct osp_chain *chain, u32 permille)
{
	return div_u64((u64)permille * (NSEC_PER_SEC / 1000), chain->shape.rate_hz);
}

/* A wrong duty moves the rising edges, as a transceiver does. */
static void sim_osp_pull_miso_low(struct osp_chain *chain, const struct sim_spi_transfer *xfer,
				  u64 origin_ns, unsigned int first_half, unsigned int halves)
{
	u32 from = first_half * 500, to = from + halves * 500 + 500 - chain->shape.duty_permille;

	sim_spi_pull_miso_low(xfer, origin_ns + sim_osp_answer_time_ns(chain, from),
			      origin_ns + sim_osp_answer_time_ns(chain, to));
}

static bool sim_osp_answer_is_low(const struct osp_chain *chain, unsigned int half)
{
	unsigned int bit = half / 2;
	bool one;

	if (bit >= chain->answer_size * BITS_PER_BYTE)
		return false;
	one = chain->answer[bit / BITS_PER_BYTE] & (0x80 >> bit % BITS_PER_BYTE);
	/* A 1 is low in its first half, and a 0 in its second. */
	return half % 2 ? !one : one;
}

void sim_osp_drive_miso(struct osp_chain *chain, const struct sim_spi_transfer *xfer)
{
	unsigned int half, halves = 2 * BITS_PER_BYTE * chain->answer_size;

	if (!halves ||
	    chain->answer_ns + sim_osp_answer_time_ns(chain, halves * 500) < xfer->start_ns)
		return;
	if (chain->shape.stray_edge)
		sim_osp_pull_miso_low(chain, xfer,
				      chain->answer_ns - sim_osp_answer_time_ns(chain, 2000), 0, 1);
	for (half = 0; half < halves; half++) {
		unsigned int length;

		if (!sim_osp_answer_is_low(chain, half))
			continue;
		length = sim_osp_answer_is_low(chain, half + 1) ? 2 : 1;
		sim_osp_pull_miso_low(chain, xfer, chain->answer_ns, half, length);
		half += length;
	}
}

/* Returns when the answer starts. */
static u64 sim_osp_schedule_answer(struct osp_chain *chain, unsigned int size, u64 delay_ns)
{
	delay_ns += chain->shape.phase_ns;
	sim_osp_set_busy(chain,
			 delay_ns + sim_osp_answer_time_ns(chain, size * BITS_PER_BYTE * 1000),
			 "a pending answer");
	return chain->now_ns + delay_ns;
}

static void sim_osp_answer_back(struct osp_chain *chain, const u8 *bytes, unsigned int size,
				u64 delay_ns)
{
	if (chain->link != OSP_USE) {
		sim_violation(chain->model, "a BiDir answer fights the host's MOSI");
		return;
	}
	memcpy(chain->answer, bytes, size);
	chain->answer_size = size;
	chain->answer_ns = sim_osp_schedule_answer(chain, size, delay_ns);
	sim_osp_drive_miso(chain, chain->xfer);
}

/* The last node's EOL port sends data and clock (6.5.4), to whatever is wired there. */
static void sim_osp_answer_onward(struct osp_chain *chain, const u8 *bytes, unsigned int size,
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
	burst.start_ns = sim_osp_schedule_answer(chain, size, delay_ns);
	if (chain->readings.slow_target)
		burst.start_ns -= SLOW_TARGET_NS;
	burst.end_ns = chain->busy_until_ns;
	sim_spi_target_clock_in(chain->model, &burst);
}

void sim_osp_answer(struct osp_node *node, struct osp_telegram *t, u64 value, unsigned int size)
{
	u16 address = node->regs.address ? node->regs.address : t->address;
	unsigned int code = min(size, 7U), length = 0;
	struct osp_chain *chain = node->chain;
	bool loop = node->regs.loop;
	u64 delay_ns = t->delay_ns;
	u8 bytes[OSP_MAX_SIZE];

	bytes[length++] = PREAMBLE << 4 | address >> 6;
	bytes[length++] = address << 2 | code >> 1;
	bytes[length++] = code << 7 | t->id;
	while (size--)
		bytes[length++] = value >> size * BITS_PER_BYTE;
	bytes[length] = sim_osp_checksum(bytes, length);
	length++;

	if (sim_osp_is_init(t) || sim_osp_is_ping(t))
		loop = t->id == INITLOOP || t->id == P4ERRLOOP;
	if (!loop) {
		delay_ns += node->e3731i ? TURNAROUND_NS : AS1163_TURNAROUND_NS;
		delay_ns += sim_osp_hops_ns(chain, node->depth);
		sim_osp_answer_back(chain, bytes, length, delay_ns);
	} else if (sim_osp_reaches_far_end(node)) {
		delay_ns += TURNAROUND_NS;
		delay_ns += sim_osp_hops_ns(chain, chain->model->num_nodes - node->number);
		sim_osp_answer_onward(chain, bytes, length, delay_ns);
	}
}
