// SPDX-License-Identifier: GPL-2.0-only
/* Fits a stream to its controller: the rates, and the size of a transfer. */
#include <linux/module.h>
#include <linux/slab.h>

#include "spi-stream.h"

/*
 * spi-bcm2835 splits a longer transfer, even in the middle of a packet. Before
 * Linux 6.12 it does not report this limit.
 */
#define MAX_TRANSFER	65532

/*
 * Sends a harmless transfer, after which the controller reports the rate that it
 * used. If it reports none, the requested rate is taken to be the true one.
 */
static int spi_stream_measure_rate(struct spi_stream *stream, struct stream_rate *rate)
{
	const struct spi_stream_config *config = &stream->config;
	struct spi_transfer transfer = {
		.len = SPI_STREAM_MIN_TRANSFER,
		.speed_hz = rate->request_hz,
		.delay = { .value = config->gap_ns, .unit = SPI_DELAY_UNIT_NSECS },
	};
	u8 *idle;
	int err;

	if (config->clocked)
		transfer.len = max(config->clocked_test_size, config->clocked_min_transfer);
	idle = kmalloc(transfer.len, GFP_KERNEL);
	if (!idle)
		return -ENOMEM;
	transfer.tx_buf = memset(idle, IDLE_BYTE, transfer.len);
	if (config->clocked)
		memcpy(idle, config->clocked_test, config->clocked_test_size);
	err = spi_sync_transfer(stream->spi, &transfer, 1);
	kfree(idle);
	if (transfer.effective_speed_hz)
		rate->true_hz = transfer.effective_speed_hz;
	else
		rate->true_hz = transfer.speed_hz;
	return err;
}

/*
 * Controllers round down. If the nominal rate comes out too low, asking for the
 * highest allowed may give the next divider. Returns -ERANGE if neither fits.
 */
static int spi_stream_find_rate(struct spi_stream *stream, unsigned int factor,
				struct stream_rate *rate)
{
	const struct spi_stream_config *config = &stream->config;
	const u32 wishes[] = { config->rate_hz, config->max_rate_hz };
	u32 ceiling = stream->spi->max_speed_hz;
	unsigned int i;
	int err;

	if (!ceiling)
		ceiling = U32_MAX;
	if (ceiling < factor * config->min_rate_hz)
		return -ERANGE;
	for (i = 0; i < ARRAY_SIZE(wishes); i++) {
		rate->request_hz = min(factor * wishes[i], ceiling);
		err = spi_stream_measure_rate(stream, rate);
		if (err)
			return dev_err_probe(&stream->spi->dev, err, "the first transfer failed\n");
		if (rate->true_hz >= factor * config->min_rate_hz &&
		    rate->true_hz <= factor * config->max_rate_hz)
			return 0;
	}
	return -ERANGE;
}

static int spi_stream_refuse_rate(struct spi_stream *stream, unsigned int factor,
				  const struct stream_rate *rate)
{
	/* No rate was measured if spi-max-frequency was too low to try. */
	u32 true_hz = rate->true_hz ? rate->true_hz : stream->spi->max_speed_hz;

	return dev_err_probe(&stream->spi->dev, -EINVAL,
			     "spi-max-frequency must allow a rate of %u to %u Hz, but %u gives %u\n",
			     factor * stream->config.min_rate_hz,
			     factor * stream->config.max_rate_hz, stream->spi->max_speed_hz,
			     true_hz);
}

static int spi_stream_find_listen_rate(struct spi_stream *stream)
{
	const u8 *factor, *best = stream->config.oversampling;
	struct stream_rate refused = { };
	int err;

	for (factor = best; *factor; factor++) {
		err = spi_stream_find_rate(stream, *factor, &stream->listen_rate);
		if (err != -ERANGE) {
			stream->oversampling = *factor;
			return err;
		}
		if (factor == best)
			refused = stream->listen_rate;
	}
	return spi_stream_refuse_rate(stream, *best, &refused);
}

static void spi_stream_set_idle_lengths(struct spi_stream *stream)
{
	const struct spi_stream_config *config = &stream->config;

	stream->gap = max_t(size_t, config->gap_symbols,
			    spi_stream_ns_to_symbols(config->gap_ns, stream->rate.true_hz));
	if (config->clocked)
		stream->lead = 0;
	else if (config->lead_symbols)
		stream->lead = config->lead_symbols;
	else
		stream->lead = stream->gap;
}

static int spi_stream_find_rates(struct spi_stream *stream)
{
	int err = spi_stream_find_rate(stream, 1, &stream->rate);

	if (err == -ERANGE)
		return spi_stream_refuse_rate(stream, 1, &stream->rate);
	if (err)
		return err;
	if (!stream->config.oversampling)
		return 0;
	return spi_stream_find_listen_rate(stream);
}

/* Returns a buffer size that holds @packets packets, or one packet with the longest hold. */
static size_t spi_stream_buffer_size(struct spi_stream *stream, unsigned int packets)
{
	const struct spi_stream_config *config = &stream->config;
	size_t one = config->packet_symbols + stream->gap;
	size_t held = one + spi_stream_ns_to_symbols(config->max_hold_ns, stream->rate.true_hz);

	if (config->clocked)
		return max(DIV_ROUND_UP(one, 8) + 1, (size_t)config->clocked_min_transfer);
	return max_t(size_t, DIV_ROUND_UP(stream->gap + max(packets * one, held), 8),
		     SPI_STREAM_MIN_TRANSFER);
}

static int spi_stream_check_transfer_size(struct spi_stream *stream, size_t needed)
{
	if (needed <= stream->max_transfer)
		return 0;
	return dev_err_probe(&stream->spi->dev, -EINVAL,
			     "the SPI controller must take transfers of %zu bytes, not only %zu\n",
			     needed, stream->max_transfer);
}

/**
 * spi_stream_set_capacity() - size the buffers, so that a frame is one transfer
 * @stream: a stream that is between bursts
 * @packets: the packets in the longest usual burst. A longer one takes more transfers.
 *
 * Return: 0 or -ENOMEM.
 */
int spi_stream_set_capacity(struct spi_stream *stream, unsigned int packets)
{
	size_t size = min(spi_stream_buffer_size(stream, packets), stream->max_transfer);
	/* Not vmalloc: spi-bcm2835 would send the first bytes outside DMA, with pauses. */
	u8 *first = kmalloc(size, GFP_KERNEL), *second = kmalloc(size, GFP_KERNEL);
	int err = -ENOMEM;

	if (first && second) {
		spi_stream_drain(stream);
		swap(stream->buffers[0].data, first);
		swap(stream->buffers[1].data, second);
		memset(stream->buffers[0].data, IDLE_BYTE, size);
		memset(stream->buffers[1].data, IDLE_BYTE, size);
		stream->buffers[0].transfer.len = 0;
		stream->buffers[1].transfer.len = 0;
		stream->capacity = size;
		err = 0;
	}
	/* These are the old buffers, or after a failure the new ones. */
	kfree(first);
	kfree(second);
	return err;
}
EXPORT_SYMBOL_GPL(spi_stream_set_capacity);

static int spi_stream_fit_to_controller(struct spi_stream *stream)
{
	size_t needed = stream->config.clocked ? 1 : SPI_STREAM_MIN_TRANSFER;
	int err;

	/* Measuring a rate takes a transfer, and the full size depends on the rates. */
	err = spi_stream_check_transfer_size(stream, needed);
	if (err)
		return err;
	err = spi_stream_find_rates(stream);
	if (err)
		return err;
	spi_stream_set_idle_lengths(stream);
	needed = max(spi_stream_buffer_size(stream, 1), 4 * spi_stream_request_size(stream));
	err = spi_stream_check_transfer_size(stream, needed);
	if (err)
		return err;
	return spi_stream_set_capacity(stream, 1);
}

static void spi_stream_destroy(void *data)
{
	struct spi_stream *stream = data;

	spi_stream_drain(stream);
	kfree_sensitive(stream->buffers[0].data);
	kfree_sensitive(stream->buffers[1].data);
	spi_stream_free_capture(&stream->capture);
}

/**
 * devm_spi_stream_create() - create a stream, if the controller has the rates for it
 * @spi: the device; its "spi-max-frequency" is a ceiling, not the rate
 * @config: what the chips need; the stream keeps a copy
 *
 * Return: the stream, with room for one packet at a time; or an ERR_PTR(),
 * which has been logged.
 */
struct spi_stream *devm_spi_stream_create(struct spi_device *spi,
					  const struct spi_stream_config *config)
{
	struct spi_stream *stream = devm_kzalloc(&spi->dev, sizeof(*stream), GFP_KERNEL);
	unsigned int i;
	int err;

	if (!stream)
		return ERR_PTR(-ENOMEM);
	stream->spi = spi;
	stream->config = *config;
	stream->max_transfer = min_t(size_t, spi_max_transfer_size(spi), MAX_TRANSFER);
	for (i = 0; i < ARRAY_SIZE(stream->buffers); i++) {
		stream->buffers[i].stream = stream;
		init_completion(&stream->buffers[i].free);
		complete(&stream->buffers[i].free);
	}

	err = devm_add_action_or_reset(&spi->dev, spi_stream_destroy, stream);
	if (err)
		return ERR_PTR(err);
	err = spi_stream_fit_to_controller(stream);
	if (err)
		return ERR_PTR(err);
	return stream;
}
EXPORT_SYMBOL_GPL(devm_spi_stream_create);

/**
 * spi_stream_packet_ns() - work out the wire time of one packet in a burst
 * @stream: the stream
 * @symbols: the packet's length
 *
 * Return: the time in nanoseconds, including the gap after the packet.
 */
u64 spi_stream_packet_ns(struct spi_stream *stream, unsigned int symbols)
{
	const struct spi_stream_config *config = &stream->config;

	if (config->clocked) {
		symbols = max(symbols, 8 * config->clocked_min_transfer);
		return config->gap_ns + spi_stream_symbols_to_ns(symbols, stream->rate.true_hz);
	}
	return spi_stream_symbols_to_ns(symbols + stream->gap, stream->rate.true_hz);
}
EXPORT_SYMBOL_GPL(spi_stream_packet_ns);

/**
 * spi_stream_time_ns() - read the stream's total wire time
 * @stream: the stream
 *
 * Return: the nanoseconds that all bursts and exchanges so far take on the wire,
 * including transfers that the controller has been given but has not yet sent.
 */
u64 spi_stream_time_ns(struct spi_stream *stream)
{
	return stream->time_ns;
}
EXPORT_SYMBOL_GPL(spi_stream_time_ns);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("Self-clocked waveforms on an SPI controller");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
