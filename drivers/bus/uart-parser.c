// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the echo and the answer in what the host receives during one exchange:
 *
 *	[junk] [00] [request] [junk] [answer]
 *	        |    `- the echo, if TX and RX share a line
 *	        `- the echo of the break
 *
 * serdev drops the flags that mark a break or a framing error, and an answer has
 * no header. So after each byte the parser checks whether the latest bytes are
 * the echo or the answer.
 */
#include <linux/string.h>

#include <ledchain/uart-parser.h>

/* Begins an exchange. With @echo_due, the parser accepts no answer before the echo. */
void uart_parser_start(struct uart_parser *parser, const struct uart_exchange *exchange,
		       bool echo_due)
{
	parser->exchange = exchange;
	parser->verdict = UART_INCOMPLETE;
	parser->echo_due = echo_due;
	parser->echoed = false;
	parser->filled = 0;
}

static const u8 *uart_parser_latest(const struct uart_parser *parser, size_t count)
{
	return parser->recent + parser->filled - count;
}

static void uart_parser_remember(struct uart_parser *parser, u8 byte)
{
	if (parser->filled == sizeof(parser->recent)) {
		memcpy(parser->recent, uart_parser_latest(parser, UART_PACKET_MAX),
		       UART_PACKET_MAX);
		parser->filled = UART_PACKET_MAX;
	}
	parser->recent[parser->filled++] = byte;
}

static bool uart_parser_ends_in_echo(const struct uart_parser *parser)
{
	size_t len = parser->exchange->request_len;

	return parser->filled >= len &&
	       !memcmp(uart_parser_latest(parser, len), parser->exchange->request, len);
}

static enum uart_verdict uart_parser_judge_answer(const struct uart_parser *parser)
{
	const struct uart_exchange *exchange = parser->exchange;
	const u8 *answer;

	if (!exchange->answer_len || parser->filled < exchange->answer_len)
		return UART_INCOMPLETE;
	answer = uart_parser_answer(parser);
	if (!exchange->is_answer(exchange, answer))
		return UART_WRONG;
	/*
	 * Zero bytes in front do not change a CRC that starts from 0. So stray zeros
	 * and the first part of an answer can pass the check before the rest has come.
	 */
	return answer[0] ? UART_COMPLETE : UART_PLAUSIBLE;
}

static enum uart_verdict uart_parser_take_byte(struct uart_parser *parser, u8 byte)
{
	uart_parser_remember(parser, byte);
	if (!parser->echoed && uart_parser_ends_in_echo(parser)) {
		parser->echoed = true;
		parser->echo_due = false;
		parser->filled = 0;
		return parser->exchange->answer_len ? UART_INCOMPLETE : UART_COMPLETE;
	}
	if (!parser->echo_due)
		return uart_parser_judge_answer(parser);
	/* The break's echo is one more byte, so the echo is wrong only beyond that. */
	return parser->filled > parser->exchange->request_len ? UART_WRONG : UART_INCOMPLETE;
}

void uart_parser_feed(struct uart_parser *parser, const u8 *bytes, size_t count)
{
	while (count-- && parser->verdict != UART_COMPLETE)
		parser->verdict = uart_parser_take_byte(parser, *bytes++);
}

/*
 * For an exchange that may first receive the late bytes of an earlier one. This does not
 * stop at a complete answer, so the verdict is about the last echo and the last answer.
 */
void uart_parser_feed_all(struct uart_parser *parser, const u8 *bytes, size_t count)
{
	bool echoed = parser->echoed;

	while (count--) {
		parser->echoed = false;
		parser->verdict = uart_parser_take_byte(parser, *bytes++);
		echoed = echoed || parser->echoed;
	}
	parser->echoed = echoed;
}

/* Returns the answer. Valid only if the verdict is UART_PLAUSIBLE or UART_COMPLETE. */
const u8 *uart_parser_answer(const struct uart_parser *parser)
{
	return uart_parser_latest(parser, parser->exchange->answer_len);
}
