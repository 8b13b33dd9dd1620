// SPDX-License-Identifier: GPL-2.0-only
/*
 * The virtual SPI controller. It is ideal unless the device tree gives it the
 * limits of a Raspberry Pi's, all together or one by one.
 */
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "bus.h"
#include "spi.h"

/* spi-bcm2835 on a Pi 4; below the DMA threshold it pauses after each byte. */
#define PI_CORE_CLOCK_HZ	500000000
#define PI_DMA_THRESHOLD	96
#define PI_MAX_TRANSFER_SIZE	65532

struct sim_spi {
	struct sim_bus *bus;
	u32 core_clock_hz;
	u32 gapless_from;
	u32 max_transfer_size;
	bool mosi_rests_high;
};

bool sim_spi_mosi(const struct sim_spi_transfer *xfer, size_t period)
{
	unsigned int bit = min_t(unsigned int, period % xfer->clocks_per_byte, 7);

	return xfer->mosi[period / xfer->clocks_per_byte] & (0x80 >> bit);
}

/* The first period after this one at the other level, or the end of the transfer. */
size_t sim_spi_next_edge(const struct sim_spi_transfer *xfer, size_t period)
{
	size_t byte = period / xfer->clocks_per_byte;
	unsigned int bit = min_t(unsigned int, period % xfer->clocks_per_byte, 7);
	u8 same = xfer->mosi[byte] & (0x80 >> bit) ? 0xff : 0;
	u8 differs = (xfer->mosi[byte] ^ same) & (0x7f >> bit);

	while (!differs) {
		if (++byte == xfer->len)
			return sim_spi_periods(xfer);
		differs = xfer->mosi[byte] ^ same;
	}
	return byte * xfer->clocks_per_byte + BITS_PER_BYTE - fls(differs);
}

/* The controller samples in the middle of each period. */
static size_t sim_spi_first_sample_from(const struct sim_spi_transfer *xfer, u64 ns)
{
	if (ns <= xfer->start_ns)
		return 0;
	ns = min_t(u64, ns - xfer->start_ns, 60ULL * NSEC_PER_SEC);
	return min_t(u64, sim_spi_periods(xfer),
		     div_u64(ns * xfer->rate_hz + NSEC_PER_SEC / 2 - 1, NSEC_PER_SEC));
}

/* Pulls MISO low for an interval. Any part of it outside the transfer is lost. */
void sim_spi_pull_miso_low(const struct sim_spi_transfer *xfer, u64 from_ns, u64 to_ns)
{
	size_t period, end = sim_spi_first_sample_from(xfer, to_ns);

	for (period = sim_spi_first_sample_from(xfer, from_ns); period < end; period++)
		xfer->miso[period / xfer->clocks_per_byte] &=
			~(0x80 >> period % xfer->clocks_per_byte);
}

/* The divider is even and rounds up, so the rate never exceeds the request. */
static u32 sim_spi_true_rate(const struct sim_spi *sim, u32 request_hz)
{
	if (!sim->core_clock_hz)
		return request_hz;
	return sim->core_clock_hz / round_up(DIV_ROUND_UP(sim->core_clock_hz, request_hz), 2);
}

static u32 sim_spi_delay_ns(struct spi_delay *delay, struct spi_transfer *xfer)
{
	int ns = spi_delay_to_ns(delay, xfer);

	/* A delay that cannot be converted counts as none. */
	if (ns < 0)
		return 0;
	return ns;
}

static int sim_spi_run_transfer(struct sim_spi *sim, struct sim_model *model,
				struct spi_device *spi, struct spi_transfer *xfer)
{
	struct sim_bus *bus = sim->bus;
	struct sim_spi_transfer seen = {
		.len = xfer->len,
		.rate_hz = sim_spi_true_rate(sim, xfer->speed_hz),
		.mode = spi->mode,
		.start_ns = bus->now_ns,
		.clocks_per_byte = xfer->len < sim->gapless_from ? 9 : 8,
		.mosi_rests_high = sim->mosi_rests_high,
	};
	u8 *mosi;

	xfer->effective_speed_hz = seen.rate_hz;
	if (!xfer->len)
		return 0;
	if (xfer->len > sim->max_transfer_size)
		return -EMSGSIZE;
	if (sim_transfer_fails(bus))
		return -EIO;

	mosi = kvmalloc_array(2, xfer->len, GFP_KERNEL);
	if (!mosi)
		return -ENOMEM;
	seen.mosi = mosi;
	seen.miso = memset(mosi + xfer->len, 0xff, xfer->len);
	if (xfer->tx_buf)
		memcpy(mosi, xfer->tx_buf, xfer->len);
	else
		memset(mosi, 0, xfer->len);

	sim_wire_log(bus, seen.rate_hz, mosi, xfer->len, sim_spi_delay_ns(&xfer->delay, xfer));
	sim_add_noise(bus, mosi, xfer->len);
	if (model)
		model->ops->spi->transfer(model, &seen);
	if (xfer->rx_buf) {
		sim_add_noise(bus, seen.miso, xfer->len);
		memcpy(xfer->rx_buf, seen.miso, xfer->len);
	}
	sim_bus_spend(bus, sim_spi_time_ns(&seen, sim_spi_periods(&seen)) - seen.start_ns);
	kvfree(mosi);
	return 0;
}

static void sim_spi_select_model(struct sim_model *model, bool selected)
{
	if (model && model->ops->spi->select)
		model->ops->spi->select(model, selected);
}

static struct sim_model *sim_spi_model_of(struct sim_bus *bus, struct spi_device *spi)
{
	struct sim_model *model;

	sim_for_each_model(bus, model)
		if (model->reg == spi_get_chipselect(spi, 0))
			return model;
	return NULL;
}

static int sim_spi_transfer_message(struct spi_controller *ctlr, struct spi_message *message)
{
	struct sim_spi *sim = spi_controller_get_devdata(ctlr);
	struct sim_model *model = sim_spi_model_of(sim->bus, message->spi);
	struct spi_transfer *xfer;

	sim_message_begin(sim->bus);
	sim_spi_select_model(model, true);
	list_for_each_entry(xfer, &message->transfers, transfer_list) {
		message->status = sim_spi_run_transfer(sim, model, message->spi, xfer);
		if (message->status)
			break;
		message->actual_length += xfer->len;
		sim_bus_spend(sim->bus, sim_spi_delay_ns(&xfer->delay, xfer));

		if (xfer->cs_change && !list_is_last(&xfer->transfer_list, &message->transfers)) {
			sim_spi_select_model(model, false);
			sim_bus_spend(sim->bus, sim_spi_delay_ns(&xfer->cs_change_delay, xfer));
			sim_spi_select_model(model, true);
		}
	}
	sim_spi_select_model(model, false);
	sim_message_end(sim->bus);

	spi_finalize_current_message(ctlr);
	return 0;
}

static size_t sim_spi_max_transfer_size(struct spi_device *spi)
{
	struct sim_spi *sim = spi_controller_get_devdata(spi->controller);

	return sim->max_transfer_size;
}

static int sim_spi_create(struct sim_bus *bus)
{
	struct device *dev = bus->dev;
	struct spi_controller *ctlr;
	struct sim_spi *sim;

	ctlr = devm_spi_alloc_host(dev, sizeof(*sim));
	if (!ctlr)
		return -ENOMEM;
	sim = spi_controller_get_devdata(ctlr);
	sim->bus = bus;
	sim->max_transfer_size = INT_MAX;
	if (device_property_read_bool(dev, "ledchain,pi-like")) {
		sim->core_clock_hz = PI_CORE_CLOCK_HZ;
		sim->gapless_from = PI_DMA_THRESHOLD;
		sim->max_transfer_size = PI_MAX_TRANSFER_SIZE;
	}
	device_property_read_u32(dev, "clock-frequency", &sim->core_clock_hz);
	device_property_read_u32(dev, "ledchain,max-transfer-size", &sim->max_transfer_size);
	sim->mosi_rests_high = !device_property_read_bool(dev, "ledchain,mosi-rests-low");

	device_set_node(&ctlr->dev, bus->port);
	ctlr->bus_num = -1;
	ctlr->num_chipselect = SIM_MAX_MODELS;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_NO_CS;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->max_speed_hz = 125000000;
	ctlr->max_transfer_size = sim_spi_max_transfer_size;
	ctlr->transfer_one_message = sim_spi_transfer_message;
	return devm_spi_register_controller(dev, ctlr);
}

static bool sim_spi_accepts(const struct sim_model_ops *ops)
{
	return ops->spi;
}

const struct sim_controller sim_spi_controller = {
	.name = "spi",
	.accepts = sim_spi_accepts,
	.create = sim_spi_create,
};
