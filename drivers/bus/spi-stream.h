/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of spi-stream share. */
#ifndef LEDCHAIN_BUS_SPI_STREAM_H
#define LEDCHAIN_BUS_SPI_STREAM_H

#include <linux/completion.h>
#include <linux/math64.h>
#include <linux/spi/spi.h>

#include <ledchain/spi-stream.h>

#define IDLE_BYTE	0xff

struct stream_rate {
	u32 request_hz;
	/* The rate that the controller really uses when asked for request_hz. */
	u32 true_hz;
};

/* One transfer of a burst. Beyond the length of its last transfer, data is all ones. */
struct stream_buffer {
	struct spi_stream *stream;
	u8 *data;
	struct spi_transfer transfer;
	struct spi_message message;
	struct completion free;
	/* Set in the last buffer of a burst. Only then are the members below used. */
	bool ends_burst;
	int result;
	void (*done)(void *context, int err);
	void *context;
};

/* The buffers for listening, one piece for each transfer. They grow and never shrink. */
struct stream_capture {
	u8 *tx;
	size_t piece_size;
	unsigned int num_pieces;
	struct spi_transfer *pieces;
};

struct spi_stream {
	struct spi_device *spi;
	struct spi_stream_config config;
	struct stream_rate rate;
	size_t max_transfer;
	/* The idle between packets, and at the start of a burst's transfers, in symbols. */
	unsigned int gap;
	unsigned int lead;
	u64 time_ns;

	/* One is filled while the other is on the wire. */
	struct stream_buffer buffers[2];
	unsigned int next_buffer;
	size_t capacity;
	struct stream_buffer *filling;
	/* Symbols in that buffer, and how many fit. A limit of 0 forces a new transfer. */
	size_t used;
	size_t limit;
	u32 pause_ns;
	/* The burst's first error. It needs no lock: only completions use it, one at a time. */
	int error;

	struct stream_rate listen_rate;
	unsigned int oversampling;
	struct stream_capture capture;
};

static inline size_t spi_stream_ns_to_symbols(u64 ns, u32 rate_hz)
{
	return DIV_ROUND_UP_ULL(ns * rate_hz, NSEC_PER_SEC);
}

static inline u64 spi_stream_symbols_to_ns(size_t symbols, u32 rate_hz)
{
	return div_u64((u64)symbols * NSEC_PER_SEC, rate_hz);
}

static inline void spi_stream_add_time(struct spi_stream *stream, u64 ns)
{
	stream->time_ns += ns;
	if (stream->config.charge)
		stream->config.charge(stream->config.charge_context, ns);
}

/* spi-stream-send.c */
void spi_stream_drain(struct spi_stream *stream);

/* spi-stream-listen.c */
size_t spi_stream_request_size(struct spi_stream *stream);
void spi_stream_free_capture(struct stream_capture *capture);

#endif
