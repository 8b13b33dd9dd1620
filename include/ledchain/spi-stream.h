/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Packets for chips without a clock input, on an SPI controller: MOSI draws the
 * waveform and MISO samples the answer. The line idles high. The controller's clock
 * must run without gaps between the bytes of a transfer; the stream cannot check that.
 *
 * A symbol is the shortest stretch of the line code: half a Manchester bit, for
 * example. Packets are given as symbols, eight to a byte with the earliest in
 * the top bit, and the last byte filled up with ones.
 *
 * A burst is a series of packets that ends with spi_stream_submit() or
 * spi_stream_sync(). Those two report any error of the burst.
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
 * @min_rate_hz: the lowest rate that the chips accept
 * @max_rate_hz: the highest rate that they accept
 * @gap_ns: the least idle between packets
 * @gap_symbols: the least idle between packets, in symbols; the longer of the two applies
 * @lead_symbols: the lead, which is the idle that opens each transfer of a burst;
 *	0 makes it as long as a gap
 * @packet_symbols: the length of the longest packet
 * @max_hold_ns: the longest hold that spi_stream_put_and_hold() will be given
 * @oversampling: for a link that listens, the samples per symbol that the
 *	decoder can work with, best first and ending in 0; otherwise NULL
 * @clocked: the chips use the clock wire too. Each packet then is a transfer of
 *	its own with no lead, and the gap is a pause of the clock.
 * @clocked_test: with @clocked, a harmless packet to send for measuring the rate
 * @clocked_test_size: the size of @clocked_test in bytes
 * @clocked_min_transfer: with @clocked, a packet is padded with ones to this many bytes
 * @charge: optional; called with the wire time of each transfer, in the caller's context
 * @charge_context: the first argument of @charge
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
 * @duration_ns: how long to listen, from the end of the request
 * @attempt: a long wait takes several transfers, and what arrives between two is
 *	lost. Odd and even attempts are split at different times.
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

/* These make up a burst. */
void spi_stream_put(struct spi_stream *stream, const u8 *packet, unsigned int symbols);
void spi_stream_put_words(struct spi_stream *stream, u64 first, u64 second, u64 third,
			  unsigned int symbols);
void spi_stream_put_and_hold(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			     u32 hold_ns);
void spi_stream_pause(struct spi_stream *stream, u16 us);
int spi_stream_submit(struct spi_stream *stream, void (*done)(void *context, int err),
		      void *context);
int spi_stream_sync(struct spi_stream *stream);

/* Only between bursts. */
int spi_stream_exchange(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			struct spi_stream_listener *listener);

#endif
