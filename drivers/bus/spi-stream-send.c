// SPDX-License-Identifier: GPL-2.0-only
/*
 * Packs packets into transfers, at symbol granularity:
 *
 *	| gap | packet | gap | packet | gap | idle up to the least size |
 *
 * The gap in front covers a MOSI that rested low. A packet is never split.
 */
#include <linux/export.h>
#include <linux/string.h>

#include <ledchain/compat.h>

#include "spi-stream.h"

/* What spi_stream_put_words() writes, whatever the packet's length. */
#define WORDS_REACH	(BITS_PER_BYTE + 3 * BITS_PER_TYPE(u64))

static void buffer_sent(void *context)
{
	struct stream_buffer *buffer = context;
	struct spi_stream *stream = buffer->stream;

	stream->error = stream->error ?: buffer->message.status;
	if (buffer->ends_burst) {
		buffer->result = stream->error;
		stream->error = 0;
		if (buffer->done)
			buffer->done(buffer->context, buffer->result);
	}
	complete(&buffer->free);
}

static void wait_until_free(struct stream_buffer *buffer)
{
	wait_for_completion(&buffer->free);
	complete(&buffer->free);
}

void spi_stream_drain(struct spi_stream *stream)
{
	wait_until_free(&stream->buffers[0]);
	wait_until_free(&stream->buffers[1]);
}

static void set_pause(struct spi_transfer *transfer, u32 ns)
{
	bool fine = ns <= U16_MAX;

	transfer->delay.unit = fine ? SPI_DELAY_UNIT_NSECS : SPI_DELAY_UNIT_USECS;
	transfer->delay.value = fine ? ns : DIV_ROUND_UP(ns, NSEC_PER_USEC);
}

static void send_buffer(struct spi_stream *stream, bool ends_burst)
{
	const struct spi_stream_config *config = &stream->config;
	struct stream_buffer *buffer = stream->filling;
	struct spi_transfer *transfer = &buffer->transfer;
	int err;

	*transfer = (struct spi_transfer) {
		.tx_buf = buffer->data,
		.len = max_t(size_t, DIV_ROUND_UP(stream->used, 8), config->clocked ?
			     config->clocked_min_transfer : SPI_STREAM_MIN_TRANSFER),
		.speed_hz = stream->rate.request_hz,
	};
	set_pause(transfer, stream->pause_ns);
	spi_stream_add_time(stream, duration_ns(8 * transfer->len, stream->rate.true_hz) +
			    stream->pause_ns);
	stream->filling = NULL;
	stream->limit = 0;

	spi_message_init_with_transfers(&buffer->message, transfer, 1);
	buffer->message.complete = buffer_sent;
	buffer->message.context = buffer;
	buffer->ends_burst = ends_burst;
	err = spi_async(stream->spi, &buffer->message);
	if (err) {
		/* Completions must stay in order. */
		wait_until_free(&stream->buffers[stream->next_buffer]);
		buffer->message.status = err;
		buffer_sent(buffer);
	}
}

static noinline void begin_buffer(struct spi_stream *stream)
{
	struct stream_buffer *buffer;

	if (stream->filling)
		send_buffer(stream, false);
	buffer = &stream->buffers[stream->next_buffer];
	stream->next_buffer ^= 1;
	wait_for_completion(&buffer->free);
	memset(buffer->data, IDLE_BYTE, buffer->transfer.len);

	stream->filling = buffer;
	stream->pause_ns = 0;
	stream->used = stream->config.clocked ? 0 : stream->config.lead_symbols ?: stream->gap;
	stream->limit = stream->config.clocked ? 0 : 8 * stream->capacity;
}

/* The line is idle before and after the place, so no bits there need keeping. */
static __always_inline void place(struct spi_stream *stream, const u8 *packet,
				  unsigned int symbols, size_t idle)
{
	unsigned int shift, bits = IDLE_BYTE, size = DIV_ROUND_UP(symbols, 8);
	u8 *out;

	if (stream->used + symbols + idle > stream->limit)
		begin_buffer(stream);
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

/* The idle after the packet lasts at least that long, within the same transfer. */
void spi_stream_put_and_hold(struct spi_stream *stream, const u8 *packet, unsigned int symbols,
			     u32 hold_ns)
{
	size_t idle = max_t(size_t, stream->gap, symbols_in(hold_ns, stream->rate.true_hz));

	place(stream, packet, symbols, stream->config.clocked ? 0 : idle);
	if (stream->config.clocked)
		stream->pause_ns = max(hold_ns, stream->config.gap_ns);
}
EXPORT_SYMBOL_GPL(spi_stream_put_and_hold);

void spi_stream_put(struct spi_stream *stream, const u8 *packet, unsigned int symbols)
{
	if (stream->config.clocked)
		spi_stream_put_and_hold(stream, packet, symbols, 0);
	else
		place(stream, packet, symbols, stream->gap);
}
EXPORT_SYMBOL_GPL(spi_stream_put);

static noinline void put_words_as_bytes(struct spi_stream *stream, u64 first, u64 second, u64 third,
					unsigned int symbols)
{
	const __be64 packet[] = { cpu_to_be64(first), cpu_to_be64(second), cpu_to_be64(third) };

	spi_stream_put(stream, (const u8 *)packet, symbols);
}

/* Two shifts, as one of 64 is undefined. */
static inline u64 shift_in(u64 before, u64 word, unsigned int shift)
{
	return before << 1 << (63 - shift) | word >> shift;
}

/*
 * A quicker spi_stream_put(), for 192 symbols at most and a gap of 7 at least. The
 * earliest symbol is the top bit of the first word, and ones follow the last.
 */
void spi_stream_put_words(struct spi_stream *stream, u64 first, u64 second, u64 third,
			  unsigned int symbols)
{
	size_t used = stream->used, next = used + stream->gap;
	unsigned int shift = used % 8;
	u8 *out;

	if (next + WORDS_REACH > stream->limit) {
		put_words_as_bytes(stream, first, second, third, symbols);
		return;
	}
	out = stream->filling->data + used / 8;
	stream->used = next + symbols;
	put_unaligned_be64(shift_in(U64_MAX, first, shift), out);
	put_unaligned_be64(shift_in(first, second, shift), out + 8);
	put_unaligned_be64(shift_in(second, third, shift), out + 16);
	out[24] = (third << 8 | IDLE_BYTE) >> shift;
}
EXPORT_SYMBOL_GPL(spi_stream_put_words);

/* Ends the transfer after the last packet, and leaves the bus quiet for that long. */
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
 * @context: for @done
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
	send_buffer(stream, true);
	return -EINPROGRESS;
}
EXPORT_SYMBOL_GPL(spi_stream_submit);

/* Ends a burst, waits until it has been sent, and returns its first error. */
int spi_stream_sync(struct spi_stream *stream)
{
	struct stream_buffer *buffer = stream->filling;

	if (!spi_stream_submit(stream, NULL, NULL))
		return 0;
	wait_until_free(buffer);
	return buffer->result;
}
EXPORT_SYMBOL_GPL(spi_stream_sync);
