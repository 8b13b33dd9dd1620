/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Self-clocked packets on an ordinary SPI controller: MOSI draws the waveform
 * and MISO samples the answer. The line idles high.
 *
 * A symbol is the shortest stretch of the line code: half a Manchester bit, for
 * example. Packets are given as symbols, eight to a byte with the earliest in
 * the top bit, and the last byte filled up with ones.
 *
 * A stream has one user at a time, who calls from process context.
 */
#ifndef LEDCHAIN_SPI_STREAM_H
#define LEDCHAIN_SPI_STREAM_H

#include <linux/types.h>

#include <ledchain/runs.h>

/* A Raspberry Pi pauses after each byte of a shorter transfer. */
#define SPI_STREAM_MIN_TRANSFER	96

struct spi_device;
struct spi_stream;

/**
 * struct spi_stream_config - what the chips demand of the waveform
 * @rate_hz: symbols a second
 * @min_rate_hz: the lowest that the chips take
 * @max_rate_hz: the highest
 * @gap_ns: the least idle between packets
 * @gap_symbols: the same, where it goes by the sender's clock; the longer counts
 * @lead_symbols: the idle that opens a burst's transfers, if less than a gap will do
 * @packet_symbols: the longest packet
 * @max_hold_ns: the longest that spi_stream_put_and_hold() will ask for
 * @oversampling: for a link that listens, the samples per symbol that the
 *	decoder can work with, best first and ending in 0; otherwise NULL
 * @clocked: the chips use the clock wire too. Each packet then is a transfer of
 *	its own with no idle in front, and the gap is a pause of the clock.
 * @clocked_test: with @clocked, a harmless packet to send for measuring the rate
 * @clocked_test_size: its bytes
 * @clocked_min_transfer: with @clocked, ones follow a packet up to this many bytes
 * @charge: optional; is told the wire time of each transfer, in the caller's context
 * @charge_context: its first argument
 */
struct spi_stream_config {
	u32 rate_hz;
	u32 min_rate_hz;
	u32 max_rate_hz;
	u32 gap_ns;
	unsigned int gap_symbols;
	unsigned int lead_symbols;
	unsigned int packet_symbols;
	u32 max_hold_ns;
	const u8 *oversampling;
	bool clocked;
	const u8 *clocked_test;
	unsigned int clocked_test_size;
	unsigned int clocked_min_transfer;
	void (*charge)(void *context, u64 ns);
	void *charge_context;
};

/**
 * struct spi_stream_listener - how to wait for an answer
 * @duration_ns: from the end of the request
 * @attempt: a long wait takes several transfers, and what arrives between two is
 *	lost. Odd and even attempts break at different times.
 * @decode: called for each transfer in turn, with MISO from the start of the
 *	request on, until it returns true. A symbol is @oversampling samples.
 * @oversampling: set by the stream
 * @request_end: set by the stream; the sample of this transfer at which the
 *	request, and so any echo of it, is over
 */
struct spi_stream_listener {
	u64 duration_ns;
	unsigned int attempt;
	bool (*decode)(struct spi_stream_listener *listener, struct runs *runs);
	unsigned int oversampling;
	size_t request_end;
};

struct spi_stream *devm_spi_stream_create(struct spi_device *spi,
					  const struct spi_stream_config *config);
int spi_stream_set_capacity(struct spi_stream *stream, unsigned int packets);
u64 spi_stream_packet_ns(struct spi_stream *stream, unsigned int symbols);
u64 spi_stream_time_ns(struct spi_stream *stream);

/* A burst is any number of these, ended by submit or sync, which report its errors. */
void spi_stream_put(struct spi_stream *stream, const u8 *packet, unsigned int symbols);
void spi_stream_put_words(struct spi_stream *stream, u64 first, u64 second, u64 third,
			  unsigned int symbols);
void spi_stream_put_and_hold(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			     u32 hold_ns);
void spi_stream_pause(struct spi_stream *stream, u16 us);
int spi_stream_submit(struct spi_stream *stream, void (*done)(void *context, int err),
		      void *context);
int spi_stream_sync(struct spi_stream *stream);

/* Between bursts. */
int spi_stream_exchange(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			struct spi_stream_listener *listener);

#endif
