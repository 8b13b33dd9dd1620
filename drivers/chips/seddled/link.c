// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends commands and collects their replies on spi-stream, and keeps track of
 * the time for which the chain takes no command.
 *
 *	MOSI	| command |
 *	MISO	|  echo   | ... | reply of LED N | ... | reply of LED 1 |
 *
 * Each LED replies after the one behind it. If that reply never comes, the LED
 * ignores all commands until it times out, and sends no reply of its own.
 */
#include <linux/delay.h>
#include <linux/math64.h>

#include "seddled.h"

/* Sampling at six times this rate still gives over four samples to the fastest LED's bit. */
#define MIN_RATE_HZ		1750000
/* A higher rate gains nothing, as the pause after each command would have to grow. */
#define MAX_RATE_HZ		2010000
/* MOSI may rest low, so each transfer opens with the six idle bits and a margin. */
#define LEAD_BITS		16

/* NXP gives 245 ms for 4072 LEDs, which is 60 us each. */
#define REPLY_NS_PER_LED	65000
#define REPLY_MARGIN_NS		100000
/*
 * The LEDs' timeout is not published. An LED with the fastest clock must wait at
 * least 265 ms, the reply time of the longest chain. One with the slowest clock
 * then waits 1.3 / 0.7 times as long.
 */
#define TIMEOUT_NS		(500 * NSEC_PER_MSEC)

struct listening {
	struct spi_stream_listener listener;
	const struct seddled_command *command;
	bool crc;
	struct seddled_answer *answer;
};

u64 seddled_reply_time_ns(unsigned int leds)
{
	return REPLY_MARGIN_NS + (u64)leds * REPLY_NS_PER_LED;
}

static void seddled_mark_busy(struct seddled *sedd, u64 ns)
{
	sedd->busy_until = ktime_add_ns(ktime_get(), ns);
}

void seddled_wait_for_chain(struct seddled *sedd)
{
	s64 ns = ktime_to_ns(ktime_sub(sedd->busy_until, ktime_get()));

	if (ns > 0)
		fsleep(DIV_ROUND_UP_ULL(ns, NSEC_PER_USEC));
}

/* Sends one command, and then waits @busy_ns for the LEDs to carry it out. */
int seddled_write(struct seddled *sedd, const struct seddled_command *command, bool crc,
		  u64 busy_ns)
{
	u8 frame[SEDDLED_FRAME_SIZE];
	int err;

	seddled_wait_for_chain(sedd);
	spi_stream_put(sedd->stream, frame, seddled_encode(command, crc, frame));
	err = spi_stream_sync(sedd->stream);
	/* No other command can be sent during the wait, so it counts as bus time. */
	ledchain_charge(sedd->chain, busy_ns);
	seddled_mark_busy(sedd, busy_ns);
	seddled_wait_for_chain(sedd);
	return err;
}

/* Stores a reply, or skips the command's echo. Returns false if the frame is neither. */
static bool seddled_accept_frame(struct listening *listening, const struct seddled_body *body)
{
	struct seddled_answer *answer = listening->answer;
	struct seddled_reply reply;

	if (seddled_is_echo(body, listening->command, listening->crc))
		return true;
	if (seddled_decode_reply(body, listening->crc, &reply) ||
	    reply.address < ISELED_FIRST_ADDRESS || reply.address > ISELED_MAX_LEDS ||
	    answer->count == ISELED_MAX_LEDS)
		return false;

	answer->replies[answer->count++] = reply;
	answer->highest = max_t(unsigned int, answer->highest, reply.address);
	answer->finished = reply.address == ISELED_FIRST_ADDRESS;
	return true;
}

static bool seddled_decode_transfer(struct spi_stream_listener *listener, struct runs *runs)
{
	struct listening *listening = container_of(listener, struct listening, listener);
	struct seddled_answer *answer = listening->answer;
	struct seddled_body body;
	int err;

	answer->transfers++;
	while ((err = seddled_receive(runs, &body)) != -ENODATA) {
		if (!err && seddled_accept_frame(listening, &body))
			continue;
		if (!answer->count)
			answer->doubtful = true;
	}
	return answer->finished;
}

/**
 * seddled_ask() - send a read or an INIT, and collect the replies in @sedd->answer
 * @sedd: a chain with read-back
 * @command: what to ask
 * @leds: how many LEDs to leave time for
 *
 * Return: 0, whether or not any replied, or an error of the bus.
 */
int seddled_ask(struct seddled *sedd, const struct seddled_command *command, unsigned int leds)
{
	struct seddled_answer *answer = &sedd->answer;
	struct listening listening = {
		.listener = {
			.duration_ns = seddled_reply_time_ns(leds),
			.attempt = sedd->exchanges++,
			.decode = seddled_decode_transfer,
		},
		.command = command,
		.crc = sedd->crc || command->instruction == ISELED_INIT,
		.answer = answer,
	};
	u8 frame[SEDDLED_FRAME_SIZE];
	int err;

	*answer = (struct seddled_answer) { .replies = answer->replies, .awaited = leds };
	seddled_wait_for_chain(sedd);
	err = spi_stream_exchange(sedd->stream, frame,
				  seddled_encode(command, listening.crc, frame),
				  &listening.listener);
	/* After an error, the command may still have gone out, and the LEDs may be replying. */
	if (err)
		seddled_mark_busy(sedd, listening.listener.duration_ns);
	else if (!answer->finished)
		seddled_mark_busy(sedd, TIMEOUT_NS);
	return err;
}

static void seddled_charge(void *chain, u64 ns)
{
	ledchain_charge(chain, ns);
}

int seddled_link_init(struct seddled *sedd, struct spi_device *spi)
{
	static const u8 oversampling[] = { 8, 6, 10, 12, 16, 0 };
	bool readable = sedd->chain->readable;
	struct spi_stream_config config = {
		.rate_hz = ISELED_RATE_HZ,
		.min_rate_hz = MIN_RATE_HZ,
		.max_rate_hz = MAX_RATE_HZ,
		.gap_symbols = DIV_ROUND_UP(seddled_command_bits(sedd->crc) * ISELED_PAUSE_PERCENT,
					    100),
		.lead_symbols = LEAD_BITS,
		.packet_symbols = SEDDLED_MAX_FRAME_BITS,
		.oversampling = readable ? oversampling : NULL,
		.charge = seddled_charge,
		.charge_context = sedd->chain,
	};

	if (readable) {
		sedd->answer.replies = devm_kcalloc(&spi->dev, ISELED_MAX_LEDS,
						    sizeof(*sedd->answer.replies), GFP_KERNEL);
		if (!sedd->answer.replies)
			return -ENOMEM;
	}
	sedd->stream = devm_spi_stream_create(spi, &config);
	return PTR_ERR_OR_ZERO(sedd->stream);
}
