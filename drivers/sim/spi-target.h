/* SPDX-License-Identifier: GPL-2.0-only */
/* What a model sees of the virtual SPI target controller. */
#ifndef SIM_SPI_TARGET_H
#define SIM_SPI_TARGET_H

#include "model.h"

#define SIM_SPI_BURST_SIZE	16

/**
 * struct sim_spi_burst - bytes that a chip sends with its own clock
 * @data: the bytes
 * @size: their number
 * @stray_clock: one more clock comes first, with the data line low
 * @falling_edge: the data is valid at the falling edge, not at the rising one
 * @start_ns: the first clock, on the clock of sim_now_ns()
 * @end_ns: the last one
 */
struct sim_spi_burst {
	u8 data[SIM_SPI_BURST_SIZE];
	unsigned int size;
	bool stray_clock;
	bool falling_edge;
	u64 start_ns;
	u64 end_ns;
};

#if IS_ENABLED(CONFIG_SPI_SLAVE)
int sim_spi_target_create(struct sim_bus *bus);
bool sim_spi_target_exists(struct sim_model *model);
void sim_spi_target_clock_in(struct sim_model *model, struct sim_spi_burst *burst);
#else
static inline int sim_spi_target_create(struct sim_bus *bus)
{
	return 0;
}

static inline bool sim_spi_target_exists(struct sim_model *model)
{
	return false;
}

static inline void sim_spi_target_clock_in(struct sim_model *model, struct sim_spi_burst *burst) {}
#endif

#endif
