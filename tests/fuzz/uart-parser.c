// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UART parser, against a search of the whole stream at once. Answers end in
 * a CRC-16 that starts from 0: the hard case, as zeros in front do not change it.
 */
#include <ledchain/uart-parser.h>

#include "fuzz.h"

#define MAX_JUNK	100

struct stream {
	struct uart_exchange exchange;
	bool echo_due;
	u8 bytes[3 * MAX_JUNK + 2 * UART_PACKET_MAX];
	size_t size;
};

static bool is_answer(const struct uart_exchange *exchange, const u8 *bytes)
{
	return !crc16(0, bytes, exchange->answer_len);
}

static size_t end_of_echo(const struct stream *stream)
{
	size_t len = stream->exchange.request_len, end;

	for (end = len; end <= stream->size; end++)
		if (!memcmp(stream->bytes + end - len, stream->exchange.request, len))
			return end;
	return SIZE_MAX;
}

/*
 * Finds the first bytes that pass the answer's check and do not overlap the echo.
 * If an echo is due, they must follow it. If they begin with a zero, they must be
 * the last of the stream.
 */
static const u8 *find_answer(const struct stream *stream)
{
	size_t len = stream->exchange.answer_len, echo = end_of_echo(stream), at;

	if (!len)
		return echo <= stream->size ? stream->bytes + echo : NULL;
	for (at = 0; at + len <= stream->size; at++)
		if ((at >= echo || (!stream->echo_due && at + len < echo)) &&
		    (stream->bytes[at] || at + len == stream->size) &&
		    is_answer(&stream->exchange, stream->bytes + at))
			return stream->bytes + at;
	return NULL;
}

/* Returns where the accepted answer lies in the stream, or NULL. */
static const u8 *check_parse(const struct stream *stream)
{
	struct uart_parser *whole = output_buffer(sizeof(*whole));
	struct uart_parser *parser = output_buffer(sizeof(*parser));
	const u8 *bytes = exact_copy(stream->bytes, stream->size), *answer = find_answer(stream);
	size_t len = stream->exchange.answer_len, most = pick(1, 64), at, chunk;

	uart_parser_start(whole, &stream->exchange, stream->echo_due);
	uart_parser_feed(whole, bytes, stream->size);
	uart_parser_start(parser, &stream->exchange, stream->echo_due);
	for (at = 0; at < stream->size; at += chunk) {
		chunk = pick(0, most < stream->size - at ? most : stream->size - at);
		uart_parser_feed(parser, bytes + at, chunk);
	}
	require(parser->verdict == whole->verdict && parser->echoed == whole->echoed);

	if (!answer) {
		require(parser->verdict == UART_INCOMPLETE || parser->verdict == UART_WRONG);
		return NULL;
	}
	require(parser->verdict == (len && !*answer ? UART_PLAUSIBLE : UART_COMPLETE));
	require(!memcmp(uart_parser_answer(parser), answer, len));
	require(!memcmp(uart_parser_answer(whole), answer, len));
	return answer;
}

static u8 *add(struct stream *stream, size_t size)
{
	stream->size += size;
	return stream->bytes + stream->size - size;
}

/* Adds zeros, the start of an echo, or random bytes. */
static void add_junk(struct stream *stream)
{
	size_t size = pick(0, 3) ? pick(0, 3) : pick(0, MAX_JUNK);
	u8 *junk = add(stream, size);

	if (pick(0, 1))
		pick_bytes(junk, size);
	else if (size < stream->exchange.request_len && pick(0, 1))
		memcpy(junk, stream->exchange.request, size);
}

static u8 *add_echo(struct stream *stream)
{
	size_t len = stream->exchange.request_len;

	return memcpy(add(stream, len), stream->exchange.request, len);
}

static u8 *add_answer(struct stream *stream)
{
	size_t len = stream->exchange.answer_len;
	u8 *answer = add(stream, len);
	u16 crc;

	if (len) {
		pick_bytes(answer, len - 2);
		if (!pick(0, 3))
			memset(answer, 0, pick(1, len - 2));
		crc = htole16(crc16_ibm(0, answer, len - 2));
		memcpy(answer + len - 2, &crc, sizeof(crc));
	}
	return answer;
}

static void check_valid_exchange(struct stream *stream)
{
	bool echoes = stream->echo_due || !stream->exchange.answer_len || pick(0, 1);
	const u8 *sent, *heard;
	size_t echo;

	add_junk(stream);
	if (echoes)
		add_echo(stream);
	add_junk(stream);
	sent = add_answer(stream);
	heard = check_parse(stream);

	/* Junk can happen to pass for an answer, and an answer can hold the request. */
	echo = end_of_echo(stream);
	if (echo == SIZE_MAX || stream->bytes + echo <= sent)
		require(heard && heard <= sent);
}

static void check_damaged_answer(struct stream *stream)
{
	if (!stream->exchange.answer_len)
		return;
	if (stream->echo_due) {
		add(stream, pick(0, 1));
		add_echo(stream);
	}
	/* This CRC detects any three wrong bits. */
	flip_bits(add_answer(stream), stream->exchange.answer_len, pick(1, 3));
	require(!check_parse(stream));
}

static void check_any_stream(struct stream *stream)
{
	add_junk(stream);
	flip_bits(add_echo(stream), stream->exchange.request_len, pick(0, 1));
	add_junk(stream);
	add_answer(stream);
	add_junk(stream);
	if (!pick(0, 3))
		stream->size = pick(0, stream->size);
	check_parse(stream);
}

void fuzz(void)
{
	static void (*const checks[])(struct stream *stream) = {
		check_valid_exchange, check_damaged_answer, check_any_stream,
	};
	size_t len = pick(1, UART_PACKET_MAX);
	u8 *request = output_buffer(len);
	struct stream stream = {
		.exchange = { .request = request, .request_len = len, .is_answer = is_answer },
	};
	unsigned int check = pick(0, ARRAY_SIZE(checks) - 1);

	stream.exchange.answer_len = pick(0, 7) ? pick(3, UART_PACKET_MAX) : 0;
	stream.echo_due = pick(0, 1);
	request[0] = pick(1, 0xff);
	pick_bytes(request + 1, len - 1);
	checks[check](&stream);
}
