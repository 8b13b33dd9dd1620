// SPDX-License-Identifier: GPL-2.0-only
/*
 * One exchange at a time over serdev, 8N1:
 *
 *	--.            .--.  .-------.  .-------.     .-------.  .-------.--
 *	  `------------'  `--'request`--'request`-----'answer `--'answer '
 *	   break, 12 bits  delimiter, 2 bits
 *
 * Where the kernel or the port cannot make a break, a zero byte at half the rate
 * stands in: 18 bits low and 2 high.
 *
 * Neither a break nor a change of rate waits for the transmitter, and serdev's
 * own wait sleeps for whole jiffies. So an exchange ends on its echo, its answer
 * or a high-resolution timer, and always leaves the transmitter empty.
 *
 * Bytes that an exchange has waited for in vain may be lost, or only late. The link
 * is then "in doubt": the next exchange listens until the line is silent, and takes
 * the last answer, which is its own.
 */
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/smp.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include <ledchain/compat.h>
#include <ledchain/uart.h>

#define BYTE_BITS		10
#define BREAK_BITS		12
#define DELIMITER_BITS		2
/* A UART reports a partly filled receive FIFO after about this many bytes of idle. */
#define RX_IDLE_BYTES		4
/* Up to this time, spinning is cheaper than sleeping. */
#define SPIN_LIMIT_US		20

#define WRITE_TIMEOUT_MS	1000
/* Received bytes come by way of a workqueue, which a busy system can hold up. */
#define ECHO_TIMEOUT_US		500000
#define WRONG_TIMEOUT_US	5000U
#define DOUBT_TIMEOUT_US	5000U
#define PLAUSIBLE_TIMEOUT_US	200
/* A timeout runs in slices, so that a stall of the whole system uses up only one. */
#define TIMEOUT_SLICES		8
#define MIN_SLICE_US		1000U
/* A timeout ends when all CPUs have twice responded within this time. */
#define ROLL_CALL_US		500
#define PROMPT_ROLL_CALLS	2
#define MAX_ROLL_CALLS		8
/* The time that is allowed for a transmitter that starts late. */
#define MARGIN_STEP_US		20
#define MAX_MARGIN_US		620U
#define SENDS_TO_HALVE_MARGIN	4096
/* A wait for the transmitter that takes this long has slept. */
#define SLEPT_US		500
/* An exchange ends after this many bytes, even if the line never falls silent. */
#define MAX_RECEIVED		4096

struct ledchain_uart {
	struct serdev_device *serdev;
	void *owner;
	u32 baud;
	bool zero_break;
	bool break_refused;
	bool echoes;
	bool echo_failed;
	bool in_doubt; /* changes only while the link does not listen */
	unsigned int echo_patience_us;
	unsigned int margin_us;
	unsigned int prompt_sends;
	wait_queue_head_t wait;

	spinlock_t lock; /* for the members below */
	bool listening;
	size_t received;
	size_t ever_received;
	struct uart_parser parser;
};

/* The parser's state at one moment. */
struct progress {
	enum uart_verdict verdict;
	bool echo_due;
	size_t received;
};

static serdev_receive_buf_t ledchain_uart_receive_buf(struct serdev_device *serdev,
						      const u8 *bytes, size_t count)
{
	struct ledchain_uart *uart = serdev_device_get_drvdata(serdev);

	spin_lock(&uart->lock);
	uart->ever_received += count;
	if (uart->listening) {
		if (uart->in_doubt)
			uart_parser_feed_all(&uart->parser, bytes, count);
		else
			uart_parser_feed(&uart->parser, bytes, count);
		WRITE_ONCE(uart->received, uart->received + count);
	}
	spin_unlock(&uart->lock);
	wake_up(&uart->wait);
	return count;
}

static const struct serdev_device_ops client_ops = {
	.receive_buf = ledchain_uart_receive_buf,
	.write_wakeup = serdev_device_write_wakeup,
};

static unsigned int ledchain_uart_bits_to_us(const struct ledchain_uart *uart, unsigned int bits)
{
	return DIV_ROUND_UP(bits * (unsigned int)USEC_PER_SEC, uart->baud);
}

static void ledchain_uart_pause_us(unsigned int us)
{
	if (us <= SPIN_LIMIT_US)
		udelay(us);
	else
		usleep_range(us, us + SPIN_LIMIT_US);
}

static void ledchain_uart_set_baud(struct ledchain_uart *uart, u32 baud)
{
	if (baud != uart->baud)
		serdev_device_set_baudrate(uart->serdev, baud);
	uart->baud = baud;
}

static int ledchain_uart_send(struct ledchain_uart *uart, const u8 *bytes, size_t count)
{
	ssize_t sent = serdev_device_write(uart->serdev, bytes, count,
					   msecs_to_jiffies(WRITE_TIMEOUT_MS));

	if (sent == count)
		return 0;
	serdev_device_write_flush(uart->serdev);
	return sent < 0 ? sent : -ETIMEDOUT;
}

/*
 * Waits for @count bytes to leave when no echo shows it. The pause normally covers
 * them, so that serdev's wait, which sleeps for whole jiffies, returns at once. If it
 * does sleep, the port is slow to start, and later pauses get a larger margin.
 */
static void ledchain_uart_wait_until_sent(struct ledchain_uart *uart, size_t count)
{
	unsigned int wire_us = ledchain_uart_bits_to_us(uart, count * BYTE_BITS + DELIMITER_BITS);
	ktime_t start;

	ledchain_uart_pause_us(wire_us + uart->margin_us);
	start = ktime_get();
	serdev_device_wait_until_sent(uart->serdev, msecs_to_jiffies(WRITE_TIMEOUT_MS));
	if (ktime_us_delta(ktime_get(), start) >= SLEPT_US) {
		uart->margin_us = min(2 * uart->margin_us + MARGIN_STEP_US, MAX_MARGIN_US);
		uart->prompt_sends = 0;
	} else if (++uart->prompt_sends == SENDS_TO_HALVE_MARGIN) {
		uart->margin_us /= 2;
		uart->prompt_sends = 0;
	}
}

static int ledchain_uart_send_zero_break(struct ledchain_uart *uart, u32 baud)
{
	static const u8 zero;
	int err;

	ledchain_uart_set_baud(uart, baud / 2);
	err = ledchain_uart_send(uart, &zero, 1);
	if (!err)
		ledchain_uart_wait_until_sent(uart, 1);
	ledchain_uart_set_baud(uart, baud);
	return err;
}

static int ledchain_uart_send_true_break(struct ledchain_uart *uart, u32 baud)
{
	int err;

	ledchain_uart_set_baud(uart, baud);
	/* The PL011 takes anything but -1 for the end of a break. */
	err = serdev_device_break_ctl(uart->serdev, -1);
	if (err)
		return err;
	ledchain_uart_pause_us(ledchain_uart_bits_to_us(uart, BREAK_BITS));
	err = serdev_device_break_ctl(uart->serdev, 0);
	ledchain_uart_pause_us(ledchain_uart_bits_to_us(uart, DELIMITER_BITS));
	return err;
}

static int ledchain_uart_send_break(struct ledchain_uart *uart, u32 baud)
{
	if (!ledchain_uart_breaks_by_zero(uart)) {
		int err = ledchain_uart_send_true_break(uart, baud);

		if (err != -EOPNOTSUPP)
			return err;
		uart->break_refused = true;
	}
	return ledchain_uart_send_zero_break(uart, baud);
}

static void ledchain_uart_start_listening(struct ledchain_uart *uart,
					  const struct uart_exchange *exchange)
{
	spin_lock(&uart->lock);
	uart_parser_start(&uart->parser, exchange, uart->echoes);
	uart->received = 0;
	uart->listening = true;
	spin_unlock(&uart->lock);
}

static void ledchain_uart_stop_listening(struct ledchain_uart *uart)
{
	spin_lock(&uart->lock);
	uart->listening = false;
	spin_unlock(&uart->lock);
	if (uart->parser.echoed)
		uart->echoes = true;
}

static struct progress ledchain_uart_get_progress(struct ledchain_uart *uart)
{
	struct progress progress;

	spin_lock(&uart->lock);
	progress.verdict = uart->parser.verdict;
	progress.echo_due = uart->parser.echo_due;
	progress.received = uart->received;
	spin_unlock(&uart->lock);
	return progress;
}

/* Returns how long the line must stay silent before the current verdict is final. */
static unsigned int ledchain_uart_silence_us(struct ledchain_uart *uart,
					     const struct progress *progress,
					     unsigned int patience_us)
{
	const struct uart_exchange *exchange = uart->parser.exchange;
	size_t bytes = exchange->answer_len + RX_IDLE_BYTES;

	if (progress->verdict == UART_PLAUSIBLE && !uart->in_doubt)
		return ledchain_uart_bits_to_us(uart, bytes * BYTE_BITS) + PLAUSIBLE_TIMEOUT_US;
	if (progress->echo_due)
		patience_us = uart->echo_patience_us;
	/* Late answers may come as far apart as their requests went out. */
	if (progress->verdict >= UART_PLAUSIBLE)
		patience_us = min(2 * min(patience_us, DOUBT_TIMEOUT_US), DOUBT_TIMEOUT_US);
	else if (progress->verdict == UART_WRONG)
		patience_us = min(patience_us, WRONG_TIMEOUT_US);
	bytes += exchange->request_len;
	return ledchain_uart_bits_to_us(uart, bytes * BYTE_BITS) + patience_us;
}

static bool ledchain_uart_wait_for_bytes(struct ledchain_uart *uart, size_t received,
					 unsigned int timeout_us)
{
	unsigned int slice_us = max(timeout_us / TIMEOUT_SLICES, MIN_SLICE_US);

	for (; timeout_us; timeout_us -= slice_us) {
		slice_us = min(slice_us, timeout_us);
		if (!wait_event_hrtimeout(uart->wait, READ_ONCE(uart->received) != received,
					  ns_to_ktime((u64)slice_us * NSEC_PER_USEC)))
			return true;
	}
	return false;
}

/*
 * The bytes may be waiting for another CPU: one that has its interrupts off, or a virtual
 * one that is not running. So they count as lost only once every CPU is seen to run.
 */
static bool ledchain_uart_wait_for_cpus(struct ledchain_uart *uart, size_t received)
{
	unsigned int calls, prompt = 0;
	ktime_t start;

	for (calls = 0; calls < MAX_ROLL_CALLS && prompt < PROMPT_ROLL_CALLS; calls++) {
		start = ktime_get();
		kick_all_cpus_sync();
		if (ktime_us_delta(ktime_get(), start) < ROLL_CALL_US)
			prompt++;
		if (ledchain_uart_wait_for_bytes(uart, received, ROLL_CALL_US))
			return true;
	}
	return false;
}

static bool ledchain_uart_more_arrives(struct ledchain_uart *uart, const struct progress *progress,
				       unsigned int patience_us)
{
	unsigned int timeout_us = ledchain_uart_silence_us(uart, progress, patience_us);

	if (ledchain_uart_wait_for_bytes(uart, progress->received, timeout_us))
		return true;
	if (progress->verdict == UART_PLAUSIBLE && !uart->in_doubt)
		return false;
	return ledchain_uart_wait_for_cpus(uart, progress->received);
}

static void ledchain_uart_await_verdict(struct ledchain_uart *uart, unsigned int patience_us)
{
	struct progress progress;

	do {
		progress = ledchain_uart_get_progress(uart);
		if (progress.verdict == UART_COMPLETE && !uart->in_doubt)
			break;
	} while (progress.received < MAX_RECEIVED &&
		 ledchain_uart_more_arrives(uart, &progress, patience_us));

	/* A UART reports a byte in the middle of its stop bit, so let that bit end. */
	ledchain_uart_pause_us(ledchain_uart_bits_to_us(uart, 1));
	if (progress.verdict < UART_PLAUSIBLE || uart->in_doubt)
		serdev_device_wait_until_sent(uart->serdev, msecs_to_jiffies(WRITE_TIMEOUT_MS));
}

/* On a line with echo, a late answer does no harm: it comes before the next request's echo. */
static void ledchain_uart_update_doubt(struct ledchain_uart *uart)
{
	const struct uart_parser *parser = &uart->parser;

	if (uart->echoes)
		uart->in_doubt = parser->echo_due;
	else if (parser->exchange->answer_len)
		uart->in_doubt = parser->verdict < UART_PLAUSIBLE;
}

static int ledchain_uart_take_answer(const struct uart_parser *parser, u8 *answer)
{
	if (parser->echo_due)
		return -EIO;
	if (!parser->exchange->answer_len)
		return 0;
	if (parser->verdict < UART_PLAUSIBLE)
		return parser->verdict == UART_WRONG ? -EBADMSG : -ENXIO;
	memcpy(answer, uart_parser_answer(parser), parser->exchange->answer_len);
	return 0;
}

/**
 * ledchain_uart_transfer() - send a break and a request, and take the answer
 * @uart: the link
 * @baud: the rate for this exchange
 * @exchange: the request, and how to know its answer
 * @answer: room for the answer, if one is due
 * @patience_us: how late the answer may be
 *
 * Return: 0; -ENXIO if no answer came; -EBADMSG if only a wrong one did; -EIO if
 * the line is known to echo and the echo differs or is missing; or the port's error.
 */
int ledchain_uart_transfer(struct ledchain_uart *uart, u32 baud,
			   const struct uart_exchange *exchange, u8 *answer,
			   unsigned int patience_us)
{
	int err;

	if (WARN_ON(max(exchange->request_len, exchange->answer_len) > UART_PACKET_MAX))
		return -EINVAL;

	ledchain_uart_start_listening(uart, exchange);
	err = ledchain_uart_send_break(uart, baud);
	if (!err)
		err = ledchain_uart_send(uart, exchange->request, exchange->request_len);
	if (!err && (uart->echoes || exchange->answer_len))
		ledchain_uart_await_verdict(uart, patience_us);
	else
		ledchain_uart_wait_until_sent(uart, exchange->request_len);
	ledchain_uart_stop_listening(uart);
	uart->echo_failed = !err && uart->parser.echo_due;
	if (err)
		return err;
	ledchain_uart_update_doubt(uart);
	return ledchain_uart_take_answer(&uart->parser, answer);
}
EXPORT_SYMBOL_GPL(ledchain_uart_transfer);

/**
 * ledchain_uart_time_ns() - what an exchange takes on the wire
 * @uart: the link
 * @baud: the rate
 * @bytes: of the request and the answer together
 *
 * Return: the time, with the break and without the host's delays.
 */
u32 ledchain_uart_time_ns(const struct ledchain_uart *uart, u32 baud, size_t bytes)
{
	unsigned int break_bits = BREAK_BITS + DELIMITER_BITS;

	if (ledchain_uart_breaks_by_zero(uart))
		break_bits = 2 * BYTE_BITS;
	return (break_bits + bytes * BYTE_BITS) * ((u32)NSEC_PER_SEC / baud);
}
EXPORT_SYMBOL_GPL(ledchain_uart_time_ns);

/**
 * ledchain_uart_set_echo_patience() - set how late the echo of later exchanges may be
 * @uart: the link
 * @us: the time. A link opens with half a second.
 */
void ledchain_uart_set_echo_patience(struct ledchain_uart *uart, unsigned int us)
{
	uart->echo_patience_us = us;
}
EXPORT_SYMBOL_GPL(ledchain_uart_set_echo_patience);

/**
 * ledchain_uart_set_zero_break() - choose how later exchanges make their break
 * @uart: the link
 * @zero_break: as for devm_ledchain_uart_open()
 *
 * The serial core reports success for a port that cannot make a break. So only a
 * chip's answer shows whether the port's break works.
 */
void ledchain_uart_set_zero_break(struct ledchain_uart *uart, bool zero_break)
{
	uart->zero_break = zero_break;
}
EXPORT_SYMBOL_GPL(ledchain_uart_set_zero_break);

/**
 * ledchain_uart_echo_failed() - tell a bad echo from an error of the port
 * @uart: the link
 *
 * Return: true if the last exchange was sent, and its echo differed or was missing.
 */
bool ledchain_uart_echo_failed(const struct ledchain_uart *uart)
{
	return uart->echo_failed;
}
EXPORT_SYMBOL_GPL(ledchain_uart_echo_failed);

/**
 * ledchain_uart_heard_junk() - tell a silent line from one that carries wrong bytes
 * @uart: the link
 *
 * Return: true if the last exchange ended on bytes that were neither its echo nor its answer.
 */
bool ledchain_uart_heard_junk(const struct ledchain_uart *uart)
{
	return uart->parser.verdict < UART_PLAUSIBLE && uart->parser.filled;
}
EXPORT_SYMBOL_GPL(ledchain_uart_heard_junk);

/**
 * ledchain_uart_count_received() - count all bytes, also those that came between exchanges
 * @uart: the link
 *
 * Return: the count. It wraps around, so use only the difference of two.
 */
size_t ledchain_uart_count_received(struct ledchain_uart *uart)
{
	size_t count;

	spin_lock(&uart->lock);
	count = uart->ever_received;
	spin_unlock(&uart->lock);
	return count;
}
EXPORT_SYMBOL_GPL(ledchain_uart_count_received);

/**
 * ledchain_uart_echoes() - tell whether the host receives what it sends
 * @uart: the link
 *
 * Return: true once any exchange has heard its own request.
 */
bool ledchain_uart_echoes(const struct ledchain_uart *uart)
{
	return uart->echoes;
}
EXPORT_SYMBOL_GPL(ledchain_uart_echoes);

/**
 * ledchain_uart_breaks_by_zero() - tell how the link makes a break
 * @uart: the link
 *
 * Return: true if it sends a zero byte at half the rate, either because it was
 * told to or because the port has refused to make a break.
 */
bool ledchain_uart_breaks_by_zero(const struct ledchain_uart *uart)
{
	return uart->zero_break || uart->break_refused;
}
EXPORT_SYMBOL_GPL(ledchain_uart_breaks_by_zero);

/**
 * ledchain_uart_owner() - find the chip driver's state
 * @dev: the serdev device of an open link
 *
 * The link uses the device's driver data, so chip drivers call this in place of
 * dev_get_drvdata().
 *
 * Return: the owner that was given to devm_ledchain_uart_open().
 */
void *ledchain_uart_owner(struct device *dev)
{
	struct ledchain_uart *uart = dev_get_drvdata(dev);

	return uart->owner;
}
EXPORT_SYMBOL_GPL(ledchain_uart_owner);

/**
 * devm_ledchain_uart_open() - open a serial port as a link
 * @serdev: the port's client; its driver data is the link's from now on
 * @owner: for ledchain_uart_owner()
 * @zero_break: use the zero byte even if the port claims that it can make a break
 *
 * Return: the link, or an ERR_PTR() that has been logged.
 */
struct ledchain_uart *devm_ledchain_uart_open(struct serdev_device *serdev, void *owner,
					      bool zero_break)
{
	struct device *dev = &serdev->dev;
	struct ledchain_uart *uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	int err;

	if (!uart)
		return ERR_PTR(-ENOMEM);
	uart->serdev = serdev;
	uart->owner = owner;
	uart->zero_break = zero_break;
	uart->echo_patience_us = ECHO_TIMEOUT_US;
	init_waitqueue_head(&uart->wait);
	spin_lock_init(&uart->lock);

	serdev_device_set_drvdata(serdev, uart);
	serdev_device_set_client_ops(serdev, &client_ops);
	err = devm_serdev_device_open(dev, serdev);
	if (err)
		return ERR_PTR(dev_err_probe(dev, err, "cannot open the serial port\n"));
	/* A port opens with RTS/CTS on. */
	serdev_device_set_flow_control(serdev, false);
	return uart;
}
EXPORT_SYMBOL_GPL(devm_ledchain_uart_open);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("Half-duplex UART links with a break, for LED chains");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
