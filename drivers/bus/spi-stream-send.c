// SPDX-License-Identifier: GPL-2.0-only
/*
 * Packs packets into transfers, at symbol granularity:
 *
 *	| lead | packet | gap | packet | gap | idle up to the least size |
 *
 * The lead gives the chips an idle line first, in case MOSI rested low. A packet
 * is never split between two transfers.
 */
#include <linux/export.h>
#include <linux/string.h>

#include <ledchain/compat.h>

#include "spi-stream.h"

/* spi_stream_put_words() writes this many bits, however short the packet is. */
#define WORDS_REACH	(BITS_PER_BYTE + 3 * BITS_PER_TYPE(u64))

static void spi_stream_buffer_sent(void *context)
{
	struct stream_buffer *buffer = context;
	struct spi_stream *stream = buffer->stream;

	if (!stream->error)
		stream->error = buffer->message.status;
	if (buffer->ends_burst) {
		buffer->result = stream->error;
		stream->error = 0;
		if (buffer->done)
			buffer->done(buffer->context, buffer->result);
	}
	complete(&buffer->free);
}

static void spi_stream_wait_until_free(struct stream_buffer *buffer)
{
	wait_for_completion(&buffer->free);
	complete(&buffer->free);
}

/* Waits until no transfer is in flight. */
void spi_stream_drain(struct spi_stream *stream)
{
	spi_stream_wait_until_free(&stream->buffers[0]);
	spi_stream_wait_until_free(&stream->buffers[1]);
}

static void spi_stream_set_pause(struct spi_transfer *transfer, u32 ns)
{
	/* The value has only 16 bits. */
	if (ns <= U16_MAX) {
		transfer->delay.unit = SPI_DELAY_UNIT_NSECS;
		transfer->delay.value = ns;
	} else {
		transfer->delay.unit = SPI_DELAY_UNIT_USECS;
		transfer->delay.value = DIV_ROUND_UP(ns, NSEC_PER_USEC);
	}
}

static void spi_stream_send_buffer(struct spi_stream *stream, bool ends_burst)
{
	const struct spi_stream_config *config = &stream->config;
	struct stream_buffer *buffer = stream->filling;
	struct spi_transfer *transfer = &buffer->transfer;
	size_t min_len = config->clocked ? config->clocked_min_transfer : SPI_STREAM_MIN_TRANSFER;
	u64 ns;
	int err;

	*transfer = (struct spi_transfer) {
		.tx_buf = buffer->data,
		.len = max_t(size_t, DIV_ROUND_UP(stream->used, 8), min_len),
		.speed_hz = stream->rate.request_hz,
	};
	spi_stream_set_pause(transfer, stream->pause_ns);
	ns = spi_stream_symbols_to_ns(8 * transfer->len, stream->rate.true_hz);
	spi_stream_add_time(stream, ns + stream->pause_ns);
	stream->filling = NULL;
	stream->limit = 0;

	spi_message_init_with_transfers(&buffer->message, transfer, 1);
	buffer->message.complete = spi_stream_buffer_sent;
	buffer->message.context = buffer;
	buffer->ends_burst = ends_burst;
	err = spi_async(stream->spi, &buffer->message);
	if (err) {
		/* Completions must come in order, so wait for the other buffer first. */
		spi_stream_wait_until_free(&stream->buffers[stream->next_buffer]);
		buffer->message.status = err;
		spi_stream_buffer_sent(buffer);
	}
}

static noinline void spi_stream_begin_buffer(struct spi_stream *stream)
{
	struct stream_buffer *buffer;

	if (stream->filling)
		spi_stream_send_buffer(stream, false);
	buffer = &stream->buffers[stream->next_buffer];
	stream->next_buffer ^= 1;
	wait_for_completion(&buffer->free);
	memset(buffer->data, IDLE_BYTE, buffer->transfer.len);

	stream->filling = buffer;
	stream->pause_ns = 0;
	stream->used = stream->lead;
	stream->limit = stream->config.clocked ? 0 : 8 * stream->capacity;
}

/*
 * Appends a packet and @idle symbols of idle. The bits just before and after the
 * packet are idle, so the bytes at both ends can be written without reading them.
 */
static __always_inline void spi_stream_append(struct spi_stream *stream, const u8 *packet,
					      unsigned int symbols, size_t idle)
{
	unsigned int shift, bits = IDLE_BYTE, size = DIV_ROUND_UP(symbols, 8);
	u8 *out;

	if (stream->used + symbols + idle > stream->limit)
		spi_stream_begin_buffer(stream);
	out = stream->filling->data + stream->used / 8;
	shift = stream->used % 8;
	stream->used += symbols + idle;

	if (!shift) {
		memcpy(out, packet, size);
		return;
	}
	while (size--) {
		bits = bits << 8 | *packet++;
		*out++ = bits >> shift;
	}
	*out = (bits << 8 | IDLE_BYTE) >> shift;
}

/**
 * spi_stream_put_and_hold() - add a packet to the burst, with a longer idle after it
 * @stream: the stream
 * @packet: the symbols, which are copied
 * @symbols: their number
 * @hold_ns: the least idle after the packet; at most the config's max_hold_ns
 *
 * The idle is in the same transfer as the packet. On a clocked stream it is a pause
 * of the clock.
 */
void spi_stream_put_and_hold(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			     u32 hold_ns)
{
	size_t idle = max_t(size_t, stream->gap,
			    spi_stream_ns_to_symbols(hold_ns, stream->rate.true_hz));

	spi_stream_append(stream, packet, symbols, stream->config.clocked ? 0 : idle);
	if (stream->config.clocked)
		stream->pause_ns = max(hold_ns, stream->config.gap_ns);
}
EXPORT_SYMBOL_GPL(spi_stream_put_and_hold);

/**
 * spi_stream_put() - add a packet and a gap to the burst
 * @stream: the stream
 * @packet: the symbols, which are copied
 * @symbols: their number
 *
 * If the current transfer is full, this sends it, and may sleep until a buffer is free.
 */
void spi_stream_put(struct spi_stream *stream, const u8 *packet, unsigned int symbols)
{
	if (stream->config.clocked)
		spi_stream_put_and_hold(stream, packet, symbols, 0);
	else
		spi_stream_append(stream, packet, symbols, stream->gap);
}
EXPORT_SYMBOL_GPL(spi_stream_put);

static noinline void spi_stream_put_words_as_bytes(struct spi_stream *stream, u64 first,
						   u64 second, u64 third, unsigned int symbols)
{
	const __be64 packet[] = { cpu_to_be64(first), cpu_to_be64(second), cpu_to_be64(third) };

	spi_stream_put(stream, (const u8 *)packet, symbols);
}

/* Shifts @word right and fills it from @before. A shift by 64 is undefined, so it takes two. */
static inline u64 spi_stream_shift_in(u64 before, u64 word, unsigned int shift)
{
	return before << 1 << (63 - shift) | word >> shift;
}

/**
 * spi_stream_put_words() - a faster spi_stream_put() for short packets
 * @stream: a stream whose gap is at least 7 symbols
 * @first: the first 64 symbols, with the earliest in the top bit
 * @second: the next 64
 * @third: the last 64
 * @symbols: the packet's length, at most 192. All bits after that must be ones.
 */
void spi_stream_put_words(struct spi_stream *stream, u64 first, u64 second, u64 third,
			  unsigned int symbols)
{
	size_t used = stream->used, next = used + stream->gap;
	unsigned int shift = used % 8;
	u8 *out;

	if (next + WORDS_REACH > stream->limit) {
		spi_stream_put_words_as_bytes(stream, first, second, third, symbols);
		return;
	}
	out = stream->filling->data + used / 8;
	stream->used = next + symbols;
	put_unaligned_be64(spi_stream_shift_in(U64_MAX, first, shift), out);
	put_unaligned_be64(spi_stream_shift_in(first, second, shift), out + 8);
	put_unaligned_be64(spi_stream_shift_in(second, third, shift), out + 16);
	out[24] = (third << 8 | IDLE_BYTE) >> shift;
}
EXPORT_SYMBOL_GPL(spi_stream_put_words);

/**
 * spi_stream_pause() - end the transfer after the last packet, and leave the bus quiet
 * @stream: a stream with at least one packet in its burst
 * @us: the least time until the next transfer
 *
 * The burst goes on: the next packet begins a new transfer.
 */
void spi_stream_pause(struct spi_stream *stream, u16 us)
{
	stream->pause_ns = max_t(u32, stream->pause_ns, us * NSEC_PER_USEC);
	stream->limit = 0;
}
EXPORT_SYMBOL_GPL(spi_stream_pause);

/**
 * spi_stream_submit() - end a burst without waiting for it
 * @stream: the stream
 * @done: called, in any context, when all of the burst has been sent
 * @context: the first argument of @done; the second is the burst's first error, or 0
 *
 * Return: -EINPROGRESS; or 0 for an empty burst, and then @done is not called.
 */
int spi_stream_submit(struct spi_stream *stream, void (*done)(void *context, int err),
		      void *context)
{
	if (!stream->filling)
		return 0;
	stream->filling->done = done;
	stream->filling->context = context;
	spi_stream_send_buffer(stream, true);
	return -EINPROGRESS;
}
EXPORT_SYMBOL_GPL(spi_stream_submit);

/**
 * spi_stream_sync() - end a burst, and wait until it has been sent
 * @stream: the stream
 *
 * Return: 0, or the first error that the controller reported during the burst.
 */
int spi_stream_sync(struct spi_stream *stream)
{
	struct stream_buffer *buffer = stream->filling;

	if (!spi_stream_submit(stream, NULL, NULL))
		return 0;
	spi_stream_wait_until_free(buffer);
	return buffer->result;
}
EXPORT_SYMBOL_GPL(spi_stream_sync);
