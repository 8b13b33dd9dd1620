// SPDX-License-Identifier: GPL-2.0-only
/* ISELED frames, as bits and on a sampled line. iseled.h names the source of each fact. */
#include "seddled/codec.h"

#include "fuzz.h"
#include "line.h"

/* The host's rates are the driver's limits. The chip's rates are from the datasheet. */
#define MIN_HOST_MBPS	1.75
#define MAX_HOST_MBPS	2.01
#define MIN_CHIP_MBPS	1.4
#define MAX_CHIP_MBPS	2.6
/* How late the pull-up makes a rising edge. At six samples a bit, only half of this is tried. */
#define MAX_RISE_US	0.06

static const char symbols[16][6] = {
	"00100", "01001", "10100", "01010", "10001", "01011", "01110", "11001",
	"10010", "10011", "10110", "01101", "11010", "11011", "11100", "11101",
};

static bool with_crc;

static bool body_bit(const struct seddled_body *body, unsigned int bit)
{
	return body->bits >> (body->length - 1 - bit) & 1;
}

static void append(struct seddled_body *body, u64 value, unsigned int nibbles)
{
	const char *digit;

	while (nibbles--) {
		for (digit = symbols[value >> 4 * nibbles & 0xf]; *digit; digit++, body->length++) {
			body->bits <<= 1;
			if (*digit == '1')
				body->bits |= 1;
		}
	}
}

static struct seddled_body body_of(u64 value, unsigned int nibbles, u32 polynomial)
{
	unsigned int width = fls(polynomial) - 1, bit;
	struct seddled_body body = { };
	u32 crc = BIT(width) - 1;

	append(&body, value, nibbles);
	for (bit = 0; bit < body.length; bit++)
		crc = crc_step(crc, polynomial, body_bit(&body, bit));
	if (with_crc)
		append(&body, ~crc, width / 4);
	return body;
}

static struct seddled_body reply_body(u32 address_and_data)
{
	return body_of(address_and_data, 6, 0x13);
}

static bool same_body(const struct seddled_body *a, const struct seddled_body *b)
{
	return a->length == b->length && a->bits == b->bits;
}

/* Returns whether the body is accepted. Encoding the reply must then give the same body. */
static bool check_reply(const struct seddled_body *body)
{
	struct seddled_reply *reply = output_buffer(sizeof(*reply));
	int err = seddled_decode_reply(body, with_crc, reply);
	struct seddled_body expected;

	if (err) {
		require(err == -EBADMSG && untouched(reply, sizeof(*reply)));
		return false;
	}
	require(reply->address <= 0xfff && reply->data <= 0xfff);
	expected = reply_body(reply->address << 12 | reply->data);
	require(same_body(body, &expected));
	return true;
}

static void draw_frame(struct line *line, const struct seddled_body *body)
{
	unsigned int bit;

	/* A relay may stretch the frame sync. */
	line_draw(line, false, 15 + pick_real(0, 6));
	for (bit = 0; bit < 5; bit++)
		line_draw(line, bit % 2 == 0, 1);
	for (bit = 0; bit < body->length; bit++)
		line_draw(line, body_bit(body, bit), 1);
	line_draw(line, true, 6);
}

static bool is_about(double bits, unsigned int count)
{
	return bits > count - 0.65 && bits < count + 0.65;
}

/*
 * Requires both syncs, the body and an idle in the capture, from sample @at on.
 * Each run is measured against the mean length of the bits before it.
 */
static void check_presence(const struct runs *runs, size_t at, const struct seddled_body *body)
{
	const struct seddled_body rest = { body->bits | BIT_ULL(body->length), body->length + 1 };
	size_t zeros, start, length, sync[4];
	unsigned int bit, count;
	double bit_time;

	if (bit_at(runs->samples, at))
		at += run_at(runs, at);
	zeros = run_at(runs, at);
	start = at + zeros;
	for (at = start, bit = 0; bit < 4; at += sync[bit++])
		sync[bit] = run_at(runs, at);
	bit_time = (at - start) / 4.0;
	require(zeros > 7 * bit_time);
	for (bit = 0; bit < 4; bit++)
		require(is_about(sync[bit] / bit_time, 1));

	for (bit = 0; ; bit += count, at += length) {
		for (count = 0; bit + count < rest.length; count++)
			if (body_bit(&rest, bit + count) != body_bit(&rest, bit))
				break;
		length = run_at(runs, at);
		bit_time = (double)(at - start) / (4 + bit);
		if (!count || (bit + count == rest.length && body_bit(&rest, bit)))
			break;
		require(is_about(length / bit_time, count));
	}
	require(length > 5 * bit_time && bit_at(runs->samples, at));
	require(at + length == runs->position);
}

/* Returns whether there is another frame. */
static bool check_receive(struct runs *runs, struct seddled_body *heard)
{
	struct seddled_body *body = output_buffer(sizeof(*body));
	size_t start;
	int err;

	do {
		start = runs->position;
		err = seddled_receive(runs, body);
		require(!err || untouched(body, sizeof(*body)));
		require(err == -ENODATA || runs->position > start);
	} while (err == -EBADMSG);
	if (err) {
		require(err == -ENODATA && runs_ended(runs));
		return false;
	}
	require(body->length <= 60 && !(body->bits >> body->length));
	check_presence(runs, start, body);
	*heard = *body;
	return true;
}

static void check_survival(struct line *line, const struct seddled_body *sent)
{
	struct seddled_body heard;
	struct runs runs;
	size_t start;

	line_draw_junk(line);
	line_draw(line, true, 6 + pick_real(0, 1));
	start = line->count;
	draw_frame(line, sent);
	line_draw(line, true, 3);
	runs = line_capture(line);
	do
		require(check_receive(&runs, &heard));
	while (runs.position <= start);
	require(same_body(&heard, sent) && !check_receive(&runs, &heard));
}

static void check_valid_reply(struct line *line)
{
	struct seddled_body body = reply_body(pick(0, 0xffffff));

	require(check_reply(&body));
	check_survival(line, &body);
}

static void check_command(struct line *line)
{
	struct seddled_command command = { pick(0, 0xf), pick(0, 0xfff), pick(0, 0xffffff) };
	u64 value = (u64)(command.instruction << 12 | command.address) << 24 | command.data;
	struct seddled_body body = body_of(value, 10, 0x107);
	u8 *frame = output_buffer(SEDDLED_FRAME_SIZE);
	unsigned int bit;

	require(seddled_encode(&command, with_crc, frame) == 20 + body.length);
	for (bit = 0; bit < 20; bit++)
		require(bit_at(frame, bit) == (bit >= 15 && bit % 2));
	for (bit = 0; bit < body.length; bit++)
		require(bit_at(frame, 20 + bit) == body_bit(&body, bit));

	check_survival(line, &body);
	require(seddled_is_echo(&body, &command, with_crc) && !check_reply(&body));
	body.bits ^= BIT_ULL(pick(0, body.length - 1));
	require(!seddled_is_echo(&body, &command, with_crc));
}

/* A 4-bit CRC detects any single wrong bit, and any burst of up to four in the data. */
static void check_damaged_reply(struct line *line)
{
	struct seddled_body body;
	struct runs runs;

	with_crc = true;
	body = reply_body(pick(0, 0xffffff));
	if (pick(0, 1))
		body.bits ^= BIT_ULL(pick(0, 34));
	else
		body.bits ^= (u64)pick(1, 0xf) << pick(5, 31);
	require(!check_reply(&body));

	line_draw(line, true, 6 + pick_real(0, 1));
	draw_frame(line, &body);
	line_draw(line, true, 3);
	for (runs = line_capture(line); check_receive(&runs, &body);)
		require(!check_reply(&body));
}

static void check_any_line(struct line *line)
{
	struct seddled_body body = reply_body(pick(0, 0xffffff));
	struct runs runs;

	body.bits ^= (u64)pick(0, 0xff) << pick(0, body.length - 8);
	check_reply(&body);
	/* Frames of other lengths, up to one that is too long. */
	line->symbol_time *= pick(1, 10) / 10.0;
	line->rise_delay = 0;
	line_draw_junk(line);
	line_draw(line, true, pick(0, 8));
	if (pick(0, 1)) {
		body = (struct seddled_body) { };
		append(&body, (u64)pick(0, ~0U) << 20 | pick(0, 0xfffff), 13);
		body.length = pick(0, 64);
	}
	draw_frame(line, &body);
	line_draw_junk(line);
	line_spoil(line);
	for (runs = line_capture(line); check_receive(&runs, &body);)
		check_reply(&body);
}

static void __attribute((constructor)) set_up(void)
{
	seddled_codec_init();
}

void fuzz(void)
{
	static void (*const checks[])(struct line *line) = {
		check_valid_reply, check_command, check_damaged_reply, check_any_line,
	};
	static const u8 factors[] = { 6, 8, 10, 12, 16 };
	unsigned int oversampling = factors[pick(0, ARRAY_SIZE(factors) - 1)];
	double samples_per_us = oversampling * pick_real(MIN_HOST_MBPS, MAX_HOST_MBPS);
	struct line line = { };

	with_crc = pick(0, 1);
	line.symbol_time = samples_per_us / pick_real(MIN_CHIP_MBPS, MAX_CHIP_MBPS);
	line.rise_delay = samples_per_us * pick_real(0, MAX_RISE_US) / (oversampling == 6 ? 2 : 1);
	checks[pick(0, ARRAY_SIZE(checks) - 1)](&line);
}
