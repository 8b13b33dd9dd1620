// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends a request at a multiple of the symbol rate, and goes on clocking while
 * the answer arrives on MISO. A separate transfer for the answer would start too late.
 *
 *	MOSI	| lead | request | idle ...........  | idle ..........
 *	MISO	| .... | (echo)  | ... | answer | ... | ...
 *		 first transfer			      further ones
 */
#include <linux/export.h>
#include <linux/slab.h>

#include "spi-stream.h"

/* Returns how many bytes at the start of the tx buffer hold the request. The rest is idle. */
size_t spi_stream_request_size(struct spi_stream *stream)
{
	size_t samples = (stream->gap + stream->config.packet_symbols) * stream->oversampling;

	return round_up(DIV_ROUND_UP(samples, 8), 64);
}

void spi_stream_free_capture(struct stream_capture *capture)
{
	while (capture->num_pieces)
		kfree(capture->pieces[--capture->num_pieces].rx_buf);
	kfree(capture->pieces);
	kfree_sensitive(capture->tx);
	memset(capture, 0, sizeof(*capture));
}

static int spi_stream_grow_capture(struct stream_capture *capture, size_t piece_size,
				   unsigned int count)
{
	if (piece_size <= capture->piece_size && count <= capture->num_pieces)
		return 0;
	piece_size = max(piece_size, capture->piece_size);
	spi_stream_free_capture(capture);

	capture->tx = kmalloc(piece_size, GFP_KERNEL);
	capture->pieces = kcalloc(count, sizeof(*capture->pieces), GFP_KERNEL);
	if (!capture->tx || !capture->pieces)
		return -ENOMEM;
	memset(capture->tx, IDLE_BYTE, piece_size);
	for (; capture->num_pieces < count; capture->num_pieces++) {
		capture->pieces[capture->num_pieces].rx_buf = kmalloc(piece_size, GFP_KERNEL);
		if (!capture->pieces[capture->num_pieces].rx_buf)
			return -ENOMEM;
	}
	capture->piece_size = piece_size;
	return 0;
}

static void spi_stream_draw_request(struct spi_stream *stream, const u8 *packet,
				    unsigned int symbols)
{
	size_t sample = stream->gap * stream->oversampling;
	u8 *tx = stream->capture.tx;
	unsigned int symbol, i;

	memset(tx, IDLE_BYTE, spi_stream_request_size(stream));
	for (symbol = 0; symbol < symbols; symbol++, sample += stream->oversampling)
		if (!(packet[symbol / 8] & (0x80 >> symbol % 8)))
			for (i = 0; i < stream->oversampling; i++)
				tx[(sample + i) / 8] &= ~(0x80 >> (sample + i) % 8);
}

/* Splits @total bytes into the transfers of @message. Returns their number, or -ENOMEM. */
static int spi_stream_plan_message(struct spi_stream *stream, size_t total, unsigned int attempt,
				   struct spi_message *message)
{
	size_t request = spi_stream_request_size(stream);
	size_t later = stream->max_transfer - request;
	size_t len = min(total, stream->max_transfer);
	struct stream_capture *capture = &stream->capture;
	unsigned int i, count;
	u64 ns;
	int err;

	/* A shorter first transfer moves the times at which replies can be lost. */
	if (len < total && attempt % 2)
		len -= len / 4;
	count = 1 + DIV_ROUND_UP(total - len, later);
	err = spi_stream_grow_capture(capture, clamp(total, 2 * request, stream->max_transfer),
				      count);
	if (err)
		return err;

	spi_message_init(message);
	for (i = 0; i < count; i++) {
		capture->pieces[i] = (struct spi_transfer) {
			.tx_buf = capture->tx + (i ? request : 0),
			.rx_buf = capture->pieces[i].rx_buf,
			.len = max_t(size_t, len, SPI_STREAM_MIN_TRANSFER),
			.speed_hz = stream->listen_rate.request_hz,
		};
		spi_message_add_tail(&capture->pieces[i], message);
		ns = spi_stream_symbols_to_ns(8 * capture->pieces[i].len,
					      stream->listen_rate.true_hz);
		spi_stream_add_time(stream, ns);
		total -= len;
		len = min(total, later);
	}
	return count;
}

/**
 * spi_stream_exchange() - send one packet and listen
 * @stream: a stream whose config has oversampling, between bursts
 * @packet: the request
 * @symbols: the request's length
 * @listener: how long to listen, and what to do with the samples
 *
 * Return: 0, whether or not anything was heard; -ENOMEM; or the controller's error.
 */
int spi_stream_exchange(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			struct spi_stream_listener *listener)
{
	size_t wait = spi_stream_ns_to_symbols(listener->duration_ns, stream->listen_rate.true_hz);
	size_t samples = (2 * stream->gap + symbols) * stream->oversampling + wait;
	struct spi_message message;
	int i, count, err;

	count = spi_stream_plan_message(stream, DIV_ROUND_UP(samples, 8), listener->attempt,
					&message);
	if (count < 0)
		return count;
	spi_stream_draw_request(stream, packet, symbols);
	err = spi_sync(stream->spi, &message);
	if (err)
		return err;

	listener->oversampling = stream->oversampling;
	for (i = 0; i < count; i++) {
		struct spi_transfer *piece = &stream->capture.pieces[i];
		struct runs runs = { .samples = piece->rx_buf, .count = 8 * piece->len };

		listener->request_end = i ? 0 : (stream->gap + symbols) * stream->oversampling;
		if (listener->decode(listener, &runs))
			break;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(spi_stream_exchange);
