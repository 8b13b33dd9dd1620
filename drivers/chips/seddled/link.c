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
#include <linux/string.h>

#include "seddled.h"

/* Sampling at six times this rate still gives over four samples to the fastest LED's bit. */
#define MIN_RATE_HZ		1750000
/* A higher rate gains nothing, as the pause after each command would have to grow. */
#define MAX_RATE_HZ		2010000
/* MOSI may rest low, so each transfer opens with the six idle bits and a margin. */
#define LEAD_BITS		16

/* NXP gives 245 ms for 4072 LEDs, which is 60 us each. */
#define REPLY_NS_PER_LED	65000
/*
 * The datasheet says that an LED takes its address and "afterwards" sends the next
 * INIT. That makes a hop 80 bits, and the total 114 us at the slowest clock.
 */
#define INIT_NS_PER_LED		120000
#define REPLY_MARGIN_NS		100000
/*
 * The LEDs' timeouts are not published. An LED with the fastest clock must wait for
 * the replies of the longest chain: 265 ms for a read and 490 ms for INIT. One with
 * the slowest clock then waits 1.3 / 0.7 times as long.
 */
#define READ_TIMEOUT_NS		(500 * NSEC_PER_MSEC)
#define INIT_TIMEOUT_NS		(910 * NSEC_PER_MSEC)
/* Up to this length, a write-only link sends idle for as long as the LEDs reply. */
#define MAX_HELD_LEDS		400
/* Frames wait for a sleep, so it must not take twice as long, as fsleep() may. */
#define SLEEP_SLACK_US		100

struct listening {
	struct spi_stream_listener listener;
	const struct seddled_command *command;
	bool crc;
	struct seddled_answer *answer;
};

u64 seddled_reply_time_ns(u8 instruction, unsigned int leds)
{
	u64 led_ns = instruction == ISELED_INIT ? INIT_NS_PER_LED : REPLY_NS_PER_LED;

	return REPLY_MARGIN_NS + leds * led_ns;
}

static void seddled_mark_busy(struct seddled *sedd, u64 ns)
{
	sedd->busy_until = ktime_add_ns(ktime_get(), ns);
}

/* Holds the next command back, because LEDs may be waiting for replies that do not come. */
void seddled_allow_for_timeout(struct seddled *sedd, u8 instruction)
{
	seddled_mark_busy(sedd, instruction == ISELED_INIT ? INIT_TIMEOUT_NS : READ_TIMEOUT_NS);
}

void seddled_wait_for_chain(struct seddled *sedd)
{
	s64 ns = ktime_to_ns(ktime_sub(sedd->busy_until, ktime_get()));
	unsigned long us;

	if (ns <= 0)
		return;
	us = DIV_ROUND_UP_ULL(ns, NSEC_PER_USEC);
	usleep_range(us, us + SLEEP_SLACK_US);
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

/* Returns how many packets of idle last as long as the replies of @leds LEDs to INIT. */
static unsigned int seddled_idle_packets(struct seddled *sedd, unsigned int leds)
{
	u32 packet_ns = spi_stream_packet_ns(sedd->stream, SEDDLED_MAX_FRAME_BITS);

	return DIV_ROUND_UP_ULL(seddled_reply_time_ns(ISELED_INIT, leds), packet_ns);
}

/*
 * Sends INIT on a write-only link, and returns when @leds LEDs have had time to reply.
 * The transfer lasts that long, because MOSI may pull the line low once it has ended.
 */
int seddled_write_init(struct seddled *sedd, const struct seddled_command *init, unsigned int leds)
{
	u64 reply_ns = seddled_reply_time_ns(ISELED_INIT, leds);
	u8 frame[SEDDLED_FRAME_SIZE];
	unsigned int count;
	int err;

	if (leds > MAX_HELD_LEDS)
		return seddled_write(sedd, init, true, reply_ns);

	seddled_wait_for_chain(sedd);
	spi_stream_put(sedd->stream, frame, seddled_encode(init, true, frame));
	memset(frame, 0xff, sizeof(frame));
	for (count = seddled_idle_packets(sedd, leds); count; count--)
		spi_stream_put(sedd->stream, frame, SEDDLED_MAX_FRAME_BITS);
	err = spi_stream_sync(sedd->stream);
	if (err)
		seddled_mark_busy(sedd, reply_ns);
	return err;
}

/* Stores a reply, or skips the command's echo. Returns false if the frame is neither. */
static bool seddled_accept_frame(struct listening *listening, const struct seddled_body *body)
{
	struct seddled_answer *answer = listening->answer;
	struct seddled_reply reply;

	if (seddled_is_echo(body, listening->command, listening->crc)) {
		answer->echoed = true;
		return true;
	}
	if (seddled_decode_reply(body, listening->crc, &reply) ||
	    reply.address < ISELED_FIRST_ADDRESS || reply.address > ISELED_MAX_LEDS ||
	    answer->count == ISELED_MAX_LEDS)
		return false;

	answer->replies[answer->count++] = reply;
	answer->highest = max_t(unsigned int, answer->highest, reply.address);
	answer->finished = reply.address == ISELED_FIRST_ADDRESS;
	return true;
}

/* If MOSI rested low, the line is still rising when a transfer begins. */
static void seddled_skip_rise(struct listening *listening, struct runs *runs)
{
	const struct spi_stream_listener *listener = &listening->listener;
	unsigned int bits = ISELED_IDLE_BITS + seddled_command_bits(listening->crc);

	/* The first transfer has a lead. In a later one, a reply may begin at once. */
	if (listener->request_end)
		runs->position = listener->request_end - bits * listener->oversampling;
	else
		runs->position = listener->oversampling;
}

static bool seddled_decode_transfer(struct spi_stream_listener *listener, struct runs *runs)
{
	struct listening *listening = container_of(listener, struct listening, listener);
	struct seddled_answer *answer = listening->answer;
	struct seddled_body body;
	int err;

	answer->transfers++;
	seddled_skip_rise(listening, runs);
	while ((err = seddled_receive(runs, &body)) != -ENODATA) {
		if (!err && seddled_accept_frame(listening, &body))
			continue;
		if (!answer->count)
			answer->doubtful = true;
	}
	return answer->finished;
}

/* For an answer without the first LED's reply: whether an LED may still wait for another. */
static bool seddled_may_be_waiting(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;

	/* The first LED waits only for the second one's reply, which it has passed on. */
	if (answer->count)
		return answer->replies[answer->count - 1].address != ISELED_FIRST_ADDRESS + 1;
	/* Until the LEDs are counted, their replies may come after the host has listened. */
	if (!sedd->chain->num_nodes)
		return true;
	/* The LEDs dropped a damaged command, or MISO says nothing about them. */
	if (!answer->echoed)
		return false;
	/* A single LED waits for no other. Its reply was garbled. */
	return !(answer->doubtful && answer->awaited == 1);
}

static void seddled_check_miso(struct seddled *sedd)
{
	bool dead = !sedd->answer.echoed && seddled_is_silence(&sedd->answer);

	if (dead && !sedd->miso_dead)
		dev_warn(sedd->chain->dev.parent,
			 "MISO does not echo the commands; check its wire, or remove read-back\n");
	sedd->miso_dead = dead;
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
			.duration_ns = seddled_reply_time_ns(command->instruction, leds),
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
	if (err) {
		seddled_mark_busy(sedd, listening.listener.duration_ns);
		return err;
	}

	seddled_check_miso(sedd);
	if (answer->finished)
		return 0;
	if (seddled_may_be_waiting(sedd))
		seddled_allow_for_timeout(sedd, command->instruction);
	else
		seddled_mark_busy(sedd, seddled_reply_time_ns(command->instruction, 1));
	return 0;
}

static void seddled_charge(void *chain, u64 ns)
{
	ledchain_charge(chain, ns);
}

/* Makes room for a frame in one transfer, and for INIT with the idle after it. */
int seddled_size_link(struct seddled *sedd)
{
	unsigned int leds = sedd->chain->num_nodes, packets = leds;

	if (!sedd->chain->readable && leds <= MAX_HELD_LEDS)
		packets = max(packets, 1 + seddled_idle_packets(sedd, leds));
	return spi_stream_set_capacity(sedd->stream, packets);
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
