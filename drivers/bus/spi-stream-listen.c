// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends a request at a multiple of the symbol rate, and goes on clocking while
 * the answer arrives on MISO. Software could not turn the bus round in time.
 *
 *	MOSI	| gap | request | idle ...........  | idle ..........
 *	MISO	| ... | (echo)  | ... | answer | ... | ...
 *		 first transfer			      further ones
 */
#include <linux/export.h>
#include <linux/slab.h>

#include "spi-stream.h"

/* The start of the tx buffer, kept for the request. What follows is always idle. */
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

static int grow_capture(struct stream_capture *capture, size_t piece_size, unsigned int count)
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

static void draw_request(struct spi_stream *stream, const u8 *packet, unsigned int symbols)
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

/* Returns the number of transfers. */
static int plan_message(struct spi_stream *stream, size_t total, unsigned int attempt,
			struct spi_message *message)
{
	size_t request = spi_stream_request_size(stream);
	size_t later = stream->max_transfer - request;
	size_t len = min(total, stream->max_transfer);
	struct stream_capture *capture = &stream->capture;
	unsigned int i, count;
	int err;

	if (len < total && attempt % 2)
		len -= len / 4;
	count = 1 + DIV_ROUND_UP(total - len, later);
	err = grow_capture(capture, clamp(total, 2 * request, stream->max_transfer), count);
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
		spi_stream_add_time(stream, duration_ns(8 * capture->pieces[i].len,
							stream->listen_rate.true_hz));
		total -= len;
		len = min(total, later);
	}
	return count;
}

/**
 * spi_stream_exchange() - send one packet and listen
 * @stream: created with a choice of oversampling
 * @packet: the request
 * @symbols: its length
 * @listener: how long, and what to do with the samples
 *
 * Return: 0, whether or not anything was heard, or the controller's error.
 */
int spi_stream_exchange(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			struct spi_stream_listener *listener)
{
	size_t samples = (2 * stream->gap + symbols) * stream->oversampling +
			 symbols_in(listener->duration_ns, stream->listen_rate.true_hz);
	struct spi_message message;
	int i, count, err;

	count = plan_message(stream, DIV_ROUND_UP(samples, 8), listener->attempt, &message);
	if (count < 0)
		return count;
	draw_request(stream, packet, symbols);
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
