/* SPDX-License-Identifier: GPL-2.0-only */
/* What a model sees of the virtual SPI controller. */
#ifndef SIM_SPI_H
#define SIM_SPI_H

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "model.h"

/**
 * struct sim_spi_transfer - one transfer, as it is on the wires
 * @mosi: the bytes, noise included
 * @miso: all ones until the model drives it
 * @len: the size of both
 * @rate_hz: the true clock rate
 * @mode: the device's SPI_* mode bits
 * @start_ns: when the first bit begins, on the clock of sim_now_ns()
 * @clocks_per_byte: 8, or 9 if the clock pauses after each byte. MOSI then
 *	keeps the last bit's level, and nobody samples MISO.
 * @mosi_rests_high: the level of MOSI before and after the transfer
 */
struct sim_spi_transfer {
	const u8 *mosi;
	u8 *miso;
	size_t len;
	u32 rate_hz;
	u32 mode;
	u64 start_ns;
	unsigned int clocks_per_byte;
	bool mosi_rests_high;
};

/**
 * struct sim_spi_ops - a model's SPI side
 * @select: optional; the chip select has changed
 * @transfer: the bus clock moves to the transfer's end afterwards
 */
struct sim_spi_ops {
	void (*select)(struct sim_model *model, bool selected);
	void (*transfer)(struct sim_model *model, const struct sim_spi_transfer *xfer);
};

/*
 * A chip without a clock wire sees a waveform. These count in clock periods
 * from the start of the transfer, pauses included.
 */
static inline size_t sim_spi_periods(const struct sim_spi_transfer *xfer)
{
	return xfer->len * xfer->clocks_per_byte;
}

static inline u64 sim_spi_time_ns(const struct sim_spi_transfer *xfer, size_t period)
{
	return xfer->start_ns + div_u64((u64)period * NSEC_PER_SEC, xfer->rate_hz);
}

bool sim_spi_mosi(const struct sim_spi_transfer *xfer, size_t period);
size_t sim_spi_next_edge(const struct sim_spi_transfer *xfer, size_t period);
void sim_spi_pull_miso_low(const struct sim_spi_transfer *xfer, u64 from_ns, u64 to_ns);

#endif
