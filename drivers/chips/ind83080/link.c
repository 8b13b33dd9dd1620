// SPDX-License-Identifier: GPL-2.0-only
/* ELINS exchanges over the UART: timeouts, retries, and the frame that feeds the watchdog. */
#include <linux/minmax.h>
#include <linux/string.h>

#include "link.h"
#include "registers.h"

#define TRIES		3
/* TWCMIN at reset. A chip waits half a bit more than this before it answers. */
#define WAIT_BITS	2

const u32 elins_bauds[ELINS_NUM_RATES] = { 1000000, 500000, 250000, 125000, 62500, 31250 };

struct request {
	struct uart_exchange exchange;
	struct elins_mode mode;
	u8 frame[ELINS_MAX_FRAME];
	u8 answer[ELINS_MAX_DATA + ELINS_CRC_SIZE];
};

static bool is_answer(const struct uart_exchange *exchange, const u8 *bytes)
{
	const struct request *request = container_of(exchange, struct request, exchange);

	return elins_is_answer(request->mode.variant, request->frame, bytes);
}

/* "size" is the encoder's result. */
static int finish_request(const struct elins_link *link, struct request *request, int size)
{
	if (size < 0)
		return size;
	request->exchange = (struct uart_exchange) {
		.request = request->frame,
		.request_len = size,
		.answer_len = elins_answer_size(request->frame, link->acknowledged),
		.is_answer = is_answer,
	};
	return 0;
}

static int prepare_read(const struct elins_link *link, struct request *request, u8 id, u16 address,
			unsigned int len)
{
	return finish_request(link, request, elins_encode_read(request->frame,
							       request->mode.variant, id, address,
							       len));
}

static int prepare_bytes(const struct elins_link *link, struct request *request, u8 id, u16 address,
			 const u8 *data, unsigned int len)
{
	return finish_request(link, request, elins_encode_write(request->frame,
								request->mode.variant, id, address,
								data, len));
}

static int prepare_write(const struct elins_link *link, struct request *request, u8 id, u16 reg,
			 u32 mask, u32 value)
{
	struct elins_span span = elins_span_of(request->mode.variant, mask);
	u8 bytes[ELINS_REGISTER_SIZE];

	elins_put_register(request->mode.variant, value, bytes);
	return prepare_bytes(link, request, id, reg + span.offset, bytes + span.offset, span.len);
}

static u32 time_ns(const struct elins_link *link, u8 rate, size_t request_len, size_t answer_len)
{
	u32 baud = elins_bauds[rate];
	u32 wait_ns = answer_len ? (2 * WAIT_BITS + 1) * ((u32)NSEC_PER_SEC / 2 / baud) : 0;

	return ledchain_uart_time_ns(link->uart, baud, request_len + answer_len) + wait_ns;
}

u32 elins_write_time_ns(const struct elins_link *link, u8 id, unsigned int len)
{
	return time_ns(link, link->mode.rate, ELINS_OVERHEAD + len,
		       link->acknowledged && id != ELINS_BROADCAST);
}

static bool chain_understands(const struct elins_link *link, const struct request *request)
{
	return request->mode.rate == link->mode.rate && request->mode.variant == link->mode.variant;
}

static int transfer(struct elins_link *link, struct request *request, unsigned int patience_us)
{
	lockdep_assert_held(&link->lock);
	if (chain_understands(link, request))
		link->last_fed = ktime_get();
	return ledchain_uart_transfer(link->uart, elins_bauds[request->mode.rate],
				      &request->exchange, request->answer, patience_us);
}

static ktime_t next_feed(const struct elins_link *link)
{
	return ktime_add_us(link->last_fed, link->feed_interval_us);
}

/**
 * elins_feed() - keep the watchdogs from barking, if the line has been idle
 * @link: the link; the chain need not be locked
 * @next: when to call again
 *
 * Any frame with a good CRC will do (datasheet 5.9). This one waits for no chip
 * and changes nothing: it writes 0 to a bit that acts on 1.
 *
 * Return: 0 or the line's error.
 */
int elins_feed(struct elins_link *link, ktime_t *next)
{
	struct request request;
	int err = 0;

	mutex_lock(&link->lock);
	request.mode = link->mode;
	if (!ktime_before(ktime_get(), next_feed(link)))
		err = prepare_write(link, &request, ELINS_BROADCAST, IND_PUMP, IND_PUMP_CLEAR, 0) ?:
		      transfer(link, &request, 0);
	/* Or a dead port would be tried without a pause. */
	if (err)
		link->last_fed = ktime_get();
	*next = next_feed(link);
	mutex_unlock(&link->lock);
	return err;
}

void elins_set_feed_interval(struct elins_link *link, unsigned int us)
{
	mutex_lock(&link->lock);
	link->feed_interval_us = us;
	mutex_unlock(&link->lock);
}

/*
 * An answer that is expected gets as long as the watchdogs can spare, as a busy
 * host may be slow to pass it on. Once one has failed to come, the line may be
 * cut, and the chips behind are not each given that long.
 */
static int run_once(struct elins_link *link, struct request *request, bool expected)
{
	const struct uart_exchange *exchange = &request->exchange;
	unsigned int hasty_us = min(link->feed_interval_us, ELINS_HASTY_US);
	int err;

	mutex_lock(&link->lock);
	err = transfer(link, request, expected && !link->hasty ? link->feed_interval_us : hasty_us);
	if (err == -ENXIO)
		link->hasty |= expected;
	else if (!err && exchange->answer_len)
		link->hasty = false;
	mutex_unlock(&link->lock);

	link->spent_ns += time_ns(link, request->mode.rate, exchange->request_len,
				  exchange->answer_len);
	link->after_exchange(link);
	return err;
}

static int run(struct elins_link *link, struct request *request)
{
	unsigned int tries;
	int err;

	for (tries = 0; tries < TRIES; tries++) {
		err = run_once(link, request, true);
		if (err != -ENXIO && err != -EBADMSG)
			return err;
	}
	return -ENXIO;
}

/* One attempt in any mode. An answer with a wrong CRC gives -EBADMSG. */
int elins_try_read(struct elins_link *link, struct elins_mode mode, u8 id, u16 address, u8 *data,
		   unsigned int len, bool expected)
{
	struct request request = { .mode = mode };
	int err = prepare_read(link, &request, id, address, len) ?:
		  run_once(link, &request, expected);

	if (!err)
		memcpy(data, request.answer, len);
	return err;
}

int elins_read_bytes(struct elins_link *link, u8 id, u16 address, u8 *data, unsigned int len)
{
	struct request request = { .mode = link->mode };
	int err = prepare_read(link, &request, id, address, len) ?: run(link, &request);

	if (!err)
		memcpy(data, request.answer, len);
	return err;
}

int elins_write_bytes(struct elins_link *link, u8 id, u16 address, const u8 *data, unsigned int len)
{
	struct request request = { .mode = link->mode };

	return prepare_bytes(link, &request, id, address, data, len) ?: run(link, &request);
}

/* Reads only the bytes that the mask reaches into, and gives only its bits. */
int elins_read(struct elins_link *link, u8 id, u16 reg, u32 mask, u32 *value)
{
	struct elins_span span = elins_span_of(link->mode.variant, mask);
	u8 bytes[ELINS_REGISTER_SIZE] = { };
	int err = elins_read_bytes(link, id, reg + span.offset, bytes + span.offset, span.len);

	*value = elins_get_register(link->mode.variant, bytes) & mask;
	return err;
}

/* 1, 3, 4 or 8 whole registers. */
int elins_read_many(struct elins_link *link, u8 id, u16 reg, u32 *values, unsigned int count)
{
	u8 bytes[ELINS_MAX_DATA];
	unsigned int i;
	int err;

	err = elins_read_bytes(link, id, reg, bytes, count * ELINS_REGISTER_SIZE);
	for (i = 0; !err && i < count; i++)
		values[i] = elins_get_register(link->mode.variant, bytes + i * ELINS_REGISTER_SIZE);
	return err;
}

/* Writes the bytes that the mask reaches into. They are written whole, from the value. */
int elins_write(struct elins_link *link, u8 id, u16 reg, u32 mask, u32 value)
{
	struct request request = { .mode = link->mode };

	return prepare_write(link, &request, id, reg, mask, value) ?: run(link, &request);
}

/* For bits that share their bytes with no setting. */
int elins_trigger(struct elins_link *link, u8 id, u16 reg, u32 bits)
{
	return elins_write(link, id, reg, bits, bits);
}

void elins_set_mode(struct elins_link *link, struct elins_mode mode)
{
	mutex_lock(&link->lock);
	link->mode = mode;
	mutex_unlock(&link->lock);
}

/* Has the chips that listen at a rate take the link's, and its setting for acknowledges. */
int elins_call_over(struct elins_link *link, u8 from_rate)
{
	struct request request = { .mode = { from_rate, link->mode.variant } };
	u32 value = FIELD_PREP(IND_ELINS_ACKNOWLEDGE, link->acknowledged) |
		    FIELD_PREP(IND_ELINS_RATE, link->mode.rate) |
		    FIELD_PREP(IND_ELINS_WAIT_BITS, WAIT_BITS);

	return prepare_write(link, &request, ELINS_BROADCAST, IND_ELINS, IND_ELINS_RATE, value) ?:
	       run(link, &request);
}
