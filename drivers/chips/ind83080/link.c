// SPDX-License-Identifier: GPL-2.0-only
/* ELINS exchanges over the UART: timeouts, retries, and the frame that feeds the watchdog. */
#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "link.h"
#include "registers.h"

#define TRIES		3
/* How long all tries but the last wait for an echo or an answer. */
#define BRIEF_US	3000U
/* As long as the watchdogs allow, because a busy host may be slow to deliver bytes. */
#define PATIENT_US	UINT_MAX
/* TWCMIN at reset. A chip waits half a bit more than this before it answers. */
#define WAIT_BITS	2

const u32 elins_bauds[ELINS_NUM_RATES] = { 1000000, 500000, 250000, 125000, 62500, 31250 };

struct request {
	struct uart_exchange exchange;
	struct elins_mode mode;
	u8 id;
	u8 frame[ELINS_MAX_FRAME];
	u8 answer[ELINS_MAX_DATA + ELINS_CRC_SIZE];
};

static bool elins_answers_request(const struct uart_exchange *exchange, const u8 *bytes)
{
	const struct request *request = container_of(exchange, struct request, exchange);

	return elins_is_answer(request->mode.variant, request->frame, bytes);
}

/* "size" is what the encoder returned: the size of the ELINS frame, or an error. */
static int elins_finish_request(const struct elins_link *link, struct request *request, u8 id,
				int size)
{
	if (size < 0)
		return size;
	request->id = id;
	request->exchange = (struct uart_exchange) {
		.request = request->frame,
		.request_len = size,
		.answer_len = elins_answer_size(request->frame, link->acknowledged),
		.is_answer = elins_answers_request,
	};
	return 0;
}

static int elins_prepare_read(const struct elins_link *link, struct request *request, u8 id,
			      u16 address, unsigned int len)
{
	int size = elins_encode_read(request->frame, request->mode.variant, id, address, len);

	return elins_finish_request(link, request, id, size);
}

static int elins_prepare_bytes(const struct elins_link *link, struct request *request, u8 id,
			       u16 address, const u8 *data, unsigned int len)
{
	u8 variant = request->mode.variant;
	int size = elins_encode_write(request->frame, variant, id, address, data, len);

	return elins_finish_request(link, request, id, size);
}

static int elins_prepare_write(const struct elins_link *link, struct request *request, u8 id,
			       u16 reg, u32 mask, u32 value)
{
	struct elins_span span = elins_span_of(request->mode.variant, mask);
	u8 bytes[ELINS_REGISTER_SIZE];

	elins_put_register(request->mode.variant, value, bytes);
	return elins_prepare_bytes(link, request, id, reg + span.offset, bytes + span.offset,
				   span.len);
}

static u32 elins_exchange_time_ns(const struct elins_link *link, u8 rate, size_t request_len,
				  size_t answer_len)
{
	u32 baud = elins_bauds[rate];
	u32 time_ns = ledchain_uart_time_ns(link->uart, baud, request_len + answer_len);

	if (answer_len)
		time_ns += (2 * WAIT_BITS + 1) * ((u32)NSEC_PER_SEC / 2 / baud);
	return time_ns;
}

u32 elins_write_time_ns(const struct elins_link *link, u8 id, unsigned int len)
{
	size_t answer_len = 0;

	if (link->acknowledged && id != ELINS_BROADCAST)
		answer_len = ELINS_ACK_SIZE;
	return elins_exchange_time_ns(link, link->mode.rate, ELINS_OVERHEAD + len, answer_len);
}

static bool elins_is_working_mode(const struct elins_link *link, const struct request *request)
{
	return request->mode.rate == link->mode.rate && request->mode.variant == link->mode.variant;
}

static u32 elins_request_time_ns(const struct elins_link *link, const struct request *request)
{
	return elins_exchange_time_ns(link, request->mode.rate, request->exchange.request_len,
				      request->exchange.answer_len);
}

static void elins_note_answer(struct elins_link *link, const struct request *request, int err)
{
	if (!request->exchange.answer_len || !elins_is_working_mode(link, request))
		return;
	if (err)
		link->answering &= ~BIT(request->id);
	else
		link->answering |= BIT(request->id);
}

/* The times are how late the echo and the answer may be. A bad echo gives -ECOMM. */
static int elins_transfer(struct elins_link *link, struct request *request, unsigned int echo_us,
			  unsigned int answer_us)
{
	struct ledchain_uart *uart = link->uart;
	int err;

	lockdep_assert_held(&link->lock);
	if (elins_is_working_mode(link, request))
		link->last_fed = ktime_get();
	ledchain_uart_set_echo_patience(uart, min(echo_us, link->feed_interval_us));
	ledchain_uart_set_zero_break(uart, request->mode.zero_break);
	err = ledchain_uart_transfer(uart, elins_bauds[request->mode.rate], &request->exchange,
				     request->answer, min(answer_us, link->feed_interval_us));
	ledchain_uart_set_zero_break(uart, link->mode.zero_break);
	if (ledchain_uart_echo_failed(uart))
		return -ECOMM;
	elins_note_answer(link, request, err);
	return err;
}

/* Lost bytes are sent again soon, and only the last try waits for a busy host. */
static unsigned int elins_patience_us(unsigned int try)
{
	return try < TRIES ? BRIEF_US : PATIENT_US;
}

static ktime_t elins_next_feed(const struct elins_link *link)
{
	return ktime_add_us(link->last_fed, link->feed_interval_us);
}

/* This write changes nothing and needs no answer: it puts 0 into a bit that acts only on 1. */
static int elins_send_feed(struct elins_link *link)
{
	struct request request = { .mode = link->mode };
	unsigned int try;
	int err;

	err = elins_prepare_write(link, &request, ELINS_BROADCAST, IND_PUMP, IND_PUMP_CLEAR, 0);
	if (err)
		return err;
	for (try = 1; try <= TRIES; try++) {
		err = elins_transfer(link, &request, elins_patience_us(try), BRIEF_US);
		if (err != -ECOMM)
			return err;
	}
	return -EIO;
}

/**
 * elins_feed() - restart the chips' watchdogs, if the line has been idle
 * @link: the link; the chain need not be locked
 * @next: set to the time at which to call again
 *
 * Any ELINS frame with a good CRC restarts the watchdogs (datasheet 5.9).
 *
 * Return: 0 or the line's error.
 */
int elins_feed(struct elins_link *link, ktime_t *next)
{
	int err = 0;

	mutex_lock(&link->lock);
	if (!ktime_before(ktime_get(), elins_next_feed(link)))
		err = elins_send_feed(link);
	/* Wait a whole interval after an error too, so that a dead port causes no busy loop. */
	if (err)
		link->last_fed = ktime_get();
	*next = elins_next_feed(link);
	mutex_unlock(&link->lock);
	return err;
}

void elins_set_feed_interval(struct elins_link *link, unsigned int us)
{
	mutex_lock(&link->lock);
	link->feed_interval_us = us;
	mutex_unlock(&link->lock);
}

/* Returns a bit for each other chip that should answer. A line with echo needs none. */
static u32 elins_witnesses(const struct elins_link *link, const struct request *request)
{
	if (!request->exchange.answer_len || ledchain_uart_echoes(link->uart))
		return 0;
	return link->answering & ~BIT(request->id);
}

/*
 * Without echo, a silent chip looks like a busy host. So the long wait is for the answer
 * of another chip, the "witness". Bytes arrive in order: if that answer is all that comes,
 * the first chip has sent nothing. No other answer is as long as the witness's, so no late
 * one can pass for it. The time of the further exchanges is added to "time_ns".
 */
static int elins_transfer_with_witness(struct elins_link *link, struct request *request,
				       u32 *time_ns)
{
	size_t expected = ledchain_uart_count_received(link->uart);
	struct request witness = { .mode = link->mode };
	int err;

	err = elins_prepare_read(link, &witness, __ffs(elins_witnesses(link, request)),
				 IND_SMART0(0), ELINS_MAX_DATA);
	if (err)
		return err;
	err = elins_transfer(link, request, PATIENT_US, BRIEF_US);
	if (err != -ENXIO)
		return err;

	*time_ns += elins_request_time_ns(link, &witness);
	err = elins_transfer(link, &witness, PATIENT_US, PATIENT_US);
	if (!err)
		expected += witness.exchange.answer_len;
	else if (err != -ENXIO && err != -EBADMSG)
		return err;
	if (ledchain_uart_count_received(link->uart) == expected)
		return -ENXIO;

	/* Other bytes have come too, so the host was late. */
	*time_ns += elins_request_time_ns(link, request);
	return elins_transfer(link, request, PATIENT_US, PATIENT_US);
}

/*
 * After a chip has stayed silent in its last try, waits are short until an answer
 * arrives: a cut line would otherwise cost the long wait for every chip.
 */
static int elins_run_once(struct elins_link *link, struct request *request, unsigned int echo_us,
			  unsigned int answer_us)
{
	const struct uart_exchange *exchange = &request->exchange;
	u32 time_ns = elins_request_time_ns(link, request);
	int err;

	mutex_lock(&link->lock);
	if (link->hasty)
		answer_us = min(answer_us, ELINS_HASTY_US);
	if (answer_us == PATIENT_US && elins_witnesses(link, request))
		err = elins_transfer_with_witness(link, request, &time_ns);
	else
		err = elins_transfer(link, request, echo_us, answer_us);
	if (err == -ENXIO && answer_us == PATIENT_US)
		link->hasty = true;
	else if (!err && exchange->answer_len)
		link->hasty = false;
	if (err && ledchain_uart_heard_junk(link->uart))
		link->heard_junk = true;
	mutex_unlock(&link->lock);

	link->after_exchange(link, time_ns);
	return err;
}

static int elins_run(struct elins_link *link, struct request *request)
{
	bool echoes_came = ledchain_uart_echoes(link->uart);
	unsigned int try, answer_us;
	int err;

	for (try = 1; try <= TRIES; try++) {
		answer_us = elins_patience_us(try);
		/* Echoes that came in time show that the chip is silent, and the host not late. */
		if (echoes_came)
			answer_us = min(answer_us, ELINS_HASTY_US);
		err = elins_run_once(link, request, elins_patience_us(try), answer_us);
		if (err == -ECOMM)
			echoes_came = false;
		else if (err != -ENXIO && err != -EBADMSG)
			return err;
	}
	return err == -ECOMM ? -EIO : -ENXIO;
}

/*
 * Reads in the given mode. It tries again after a bad echo, and if an expected chip is
 * silent. An answer with a wrong CRC gives -EBADMSG.
 */
int elins_try_read(struct elins_link *link, struct elins_mode mode, u8 id, u16 address, u8 *data,
		   unsigned int len, bool expected)
{
	struct request request = { .mode = mode };
	bool persists = expected && !link->hasty;
	unsigned int try;
	int err;

	err = elins_prepare_read(link, &request, id, address, len);
	if (err)
		return err;
	for (try = 1; try <= TRIES; try++) {
		err = elins_run_once(link, &request, elins_patience_us(try),
				     persists ? elins_patience_us(try) : ELINS_HASTY_US);
		if (err != -ECOMM && !(err == -ENXIO && persists))
			break;
	}
	if (!err)
		memcpy(data, request.answer, len);
	return err == -ECOMM ? -EIO : err;
}

/* Reads in one brief exchange. If its bytes are lost, late or damaged, that gives -EAGAIN. */
int elins_read_once(struct elins_link *link, u8 id, u16 address, u8 *data, unsigned int len)
{
	struct request request = { .mode = link->mode };
	int err;

	err = elins_prepare_read(link, &request, id, address, len);
	if (err)
		return err;
	err = elins_run_once(link, &request, BRIEF_US, BRIEF_US);
	if (err == -ENXIO || err == -EBADMSG || err == -ECOMM)
		return -EAGAIN;
	if (err)
		return err;
	memcpy(data, request.answer, len);
	return 0;
}

int elins_read_bytes(struct elins_link *link, u8 id, u16 address, u8 *data, unsigned int len)
{
	struct request request = { .mode = link->mode };
	int err;

	err = elins_prepare_read(link, &request, id, address, len);
	if (err)
		return err;
	err = elins_run(link, &request);
	if (err)
		return err;
	memcpy(data, request.answer, len);
	return 0;
}

int elins_write_bytes(struct elins_link *link, u8 id, u16 address, const u8 *data, unsigned int len)
{
	struct request request = { .mode = link->mode };
	int err;

	err = elins_prepare_bytes(link, &request, id, address, data, len);
	if (err)
		return err;
	return elins_run(link, &request);
}

/* Reads only the bytes that hold bits of the mask. All other bits of the value are 0. */
int elins_read(struct elins_link *link, u8 id, u16 reg, u32 mask, u32 *value)
{
	struct elins_span span = elins_span_of(link->mode.variant, mask);
	u8 bytes[ELINS_REGISTER_SIZE] = { };
	int err = elins_read_bytes(link, id, reg + span.offset, bytes + span.offset, span.len);

	*value = elins_get_register(link->mode.variant, bytes) & mask;
	return err;
}

/* Reads adjacent registers. The protocol's lengths allow a count of 1, 3, 4 or 8. */
int elins_read_many(struct elins_link *link, u8 id, u16 reg, u32 *values, unsigned int count)
{
	u8 bytes[ELINS_MAX_DATA];
	unsigned int i;
	int err;

	err = elins_read_bytes(link, id, reg, bytes, count * ELINS_REGISTER_SIZE);
	if (err)
		return err;
	for (i = 0; i < count; i++)
		values[i] = elins_get_register(link->mode.variant, bytes + i * ELINS_REGISTER_SIZE);
	return 0;
}

/* Writes the bytes that hold bits of the mask. Their other bits are taken from the value too. */
int elins_write(struct elins_link *link, u8 id, u16 reg, u32 mask, u32 value)
{
	struct request request = { .mode = link->mode };
	int err;

	err = elins_prepare_write(link, &request, id, reg, mask, value);
	if (err)
		return err;
	return elins_run(link, &request);
}

/* Sets bits, and writes 0 to the rest of their bytes. Those bytes must hold no setting. */
int elins_trigger(struct elins_link *link, u8 id, u16 reg, u32 bits)
{
	return elins_write(link, id, reg, bits, bits);
}

void elins_set_mode(struct elins_link *link, struct elins_mode mode)
{
	mutex_lock(&link->lock);
	link->mode = mode;
	ledchain_uart_set_zero_break(link->uart, mode.zero_break);
	mutex_unlock(&link->lock);
}

/* Tells all chips at "from_rate" to use the link's rate and its setting for acknowledges. */
int elins_switch_rate(struct elins_link *link, u8 from_rate)
{
	struct request request = { .mode = link->mode };
	u32 value = FIELD_PREP(IND_ELINS_RATE, link->mode.rate) |
		    FIELD_PREP(IND_ELINS_WAIT_BITS, WAIT_BITS);
	int err;

	request.mode.rate = from_rate;
	if (link->acknowledged)
		value |= IND_ELINS_ACKNOWLEDGE;
	err = elins_prepare_write(link, &request, ELINS_BROADCAST, IND_ELINS, IND_ELINS_RATE,
				  value);
	if (err)
		return err;
	if (from_rate == link->mode.rate)
		return elins_run(link, &request);

	/*
	 * Chips that have heard this would take a second try for noise, so a bad echo is
	 * ignored. A chip that has missed it falls silent, and a later search finds it again.
	 */
	err = elins_run_once(link, &request, BRIEF_US, BRIEF_US);
	return err == -ECOMM ? 0 : err;
}
