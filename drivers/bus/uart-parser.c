// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the host hears of one exchange:
 *
 *	[junk] [00] [request] [junk] [answer]
 *	        |    `- the echo, if TX and RX share a line
 *	        `- the echo of the break
 *
 * serdev drops the flags that mark a break or a framing error, and an answer has
 * no header. So each new byte is tried as the last of the echo or the answer.
 */
#include <linux/string.h>

#include <ledchain/uart-parser.h>

void uart_parser_start(struct uart_parser *parser, const struct uart_exchange *exchange,
		       bool echo_due)
{
	parser->exchange = exchange;
	parser->verdict = UART_INCOMPLETE;
	parser->echo_due = echo_due;
	parser->echoed = false;
	parser->filled = 0;
}

static const u8 *latest(const struct uart_parser *parser, size_t count)
{
	return parser->recent + parser->filled - count;
}

static void remember(struct uart_parser *parser, u8 byte)
{
	if (parser->filled == sizeof(parser->recent)) {
		memcpy(parser->recent, latest(parser, UART_PACKET_MAX), UART_PACKET_MAX);
		parser->filled = UART_PACKET_MAX;
	}
	parser->recent[parser->filled++] = byte;
}

static bool ends_in_echo(const struct uart_parser *parser)
{
	size_t len = parser->exchange->request_len;

	return parser->filled >= len &&
	       !memcmp(latest(parser, len), parser->exchange->request, len);
}

static enum uart_verdict judge_answer(const struct uart_parser *parser)
{
	const struct uart_exchange *exchange = parser->exchange;
	const u8 *answer;

	if (!exchange->answer_len || parser->filled < exchange->answer_len)
		return UART_INCOMPLETE;
	answer = uart_parser_answer(parser);
	if (!exchange->is_answer(exchange, answer))
		return UART_WRONG;
	/*
	 * A CRC that starts from 0 is blind to zeros in front. Stray ones can
	 * pass for the start of an answer whose real end is still to come.
	 */
	return answer[0] ? UART_COMPLETE : UART_PLAUSIBLE;
}

static enum uart_verdict take_byte(struct uart_parser *parser, u8 byte)
{
	remember(parser, byte);
	if (!parser->echoed && ends_in_echo(parser)) {
		parser->echoed = true;
		parser->echo_due = false;
		parser->filled = 0;
		return parser->exchange->answer_len ? UART_INCOMPLETE : UART_COMPLETE;
	}
	if (!parser->echo_due)
		return judge_answer(parser);
	/* The break accounts for one byte. */
	return parser->filled > parser->exchange->request_len ? UART_WRONG : UART_INCOMPLETE;
}

void uart_parser_feed(struct uart_parser *parser, const u8 *bytes, size_t count)
{
	while (count-- && parser->verdict != UART_COMPLETE)
		parser->verdict = take_byte(parser, *bytes++);
}

/* For the verdicts UART_PLAUSIBLE and UART_COMPLETE. */
const u8 *uart_parser_answer(const struct uart_parser *parser)
{
	return latest(parser, parser->exchange->answer_len);
}
