/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the echo of a request, and the answer to it, in what a UART receives. */
#ifndef LEDCHAIN_UART_PARSER_H
#define LEDCHAIN_UART_PARSER_H

#include <linux/types.h>

/* The most bytes in a request or an answer. */
#define UART_PACKET_MAX	40

/**
 * struct uart_exchange - a request, and what should come back
 * @request: the bytes after the break; the first is not zero
 * @request_len: at least 1
 * @answer_len: 0 if no answer is due
 * @is_answer: whether these @answer_len bytes pass the protocol's checks. Must not sleep.
 */
struct uart_exchange {
	const u8 *request;
	size_t request_len;
	size_t answer_len;
	bool (*is_answer)(const struct uart_exchange *exchange, const u8 *bytes);
};

/**
 * enum uart_verdict - the result of parsing the bytes so far
 * @UART_INCOMPLETE: too few have come
 * @UART_WRONG: enough have come, but they are wrong; further bytes may change that
 * @UART_PLAUSIBLE: the answer is there, provided that nothing follows
 * @UART_COMPLETE: all that is due has come, and further bytes are ignored
 */
enum uart_verdict {
	UART_INCOMPLETE,
	UART_WRONG,
	UART_PLAUSIBLE,
	UART_COMPLETE,
};

/**
 * struct uart_parser - the state of one exchange
 * @exchange: what to look for
 * @verdict: the result so far
 * @echo_due: no answer counts until the echo has come
 * @echoed: the echo has come, whether or not it was expected
 * @filled: the number of bytes in @recent
 * @recent: the latest bytes; emptied when the echo has come
 */
struct uart_parser {
	const struct uart_exchange *exchange;
	enum uart_verdict verdict;
	bool echo_due;
	bool echoed;
	size_t filled;
	u8 recent[2 * UART_PACKET_MAX];
};

void uart_parser_start(struct uart_parser *parser, const struct uart_exchange *exchange,
		       bool echo_due);
void uart_parser_feed(struct uart_parser *parser, const u8 *bytes, size_t count);
void uart_parser_feed_all(struct uart_parser *parser, const u8 *bytes, size_t count);
const u8 *uart_parser_answer(const struct uart_parser *parser);

#endif
