// SPDX-License-Identifier: GPL-2.0-only
/* OSP telegrams on a sampled line, with the AS1163's tolerances for CAN mode (datasheet, 5). */
#include "fuzz.h"
#include "line.h"
#include "osp-oracle.h"

#define MIN_MBPS	2.31
#define MAX_MBPS	2.55
#define MIN_DUTY	0.40
#define MAX_DUTY	0.55
/* The 5 us that a node waits before it answers. */
#define IDLE_SYMBOLS	24

static unsigned int oversampling;

/* A one is low, then high. */
static bool symbol_at(const u8 *bytes, size_t symbol)
{
	bool second_half = symbol % 2 != 0;

	return bit_at(bytes, symbol / 2) == second_half;
}

static void draw_bytes(struct line *line, const u8 *bytes, size_t size)
{
	size_t symbol;

	for (symbol = 0; symbol < 16 * size; symbol++)
		line_draw(line, symbol_at(bytes, symbol), 1);
}

/* Tells whether the capture from @at to the decoder's position holds these bytes. */
static bool lies_at(const struct runs *runs, size_t at, const u8 *bytes, size_t size)
{
	size_t symbol, count, length, last = 16 * size - 1;
	bool level;

	for (symbol = 0; symbol <= last; symbol += count, at += length) {
		level = symbol_at(bytes, symbol);
		count = symbol < last && symbol_at(bytes, symbol + 1) == level ? 2 : 1;
		length = run_at(runs, at);
		if (length <= (count - 1) * oversampling || bit_at(runs->samples, at) != level)
			return false;
		if (length >= 2 * count * oversampling && !(level && symbol == last))
			return false;
	}
	return at == runs->position;
}

/* Returns whether the decoder finds another telegram. The capture must really contain it. */
static bool check_decode(struct runs *runs, struct osp_telegram *heard)
{
	struct osp_telegram *output = output_buffer(sizeof(*output));
	u8 bytes[OSP_MAX_TELEGRAM];
	size_t at = runs->position, size;

	if (!osp_manchester_decode(runs, oversampling, output)) {
		require(untouched(output, sizeof(*output)) && runs_ended(runs));
		return false;
	}
	size = telegram_bytes(output, bytes);
	for (; !lies_at(runs, at, bytes, size); at += run_at(runs, at))
		require(at < runs->position);
	*heard = *output;
	return true;
}

static void check_any_line(struct line *line)
{
	struct osp_telegram telegram;
	u8 bytes[OSP_MAX_TELEGRAM];
	unsigned int count;
	struct runs runs;

	line->symbol_time *= pick(6, 14) / 10.0;
	for (count = pick(0, 2); count; count--) {
		telegram = pick_telegram();
		line_draw_junk(line);
		line_draw(line, true, pick(0, 4));
		draw_bytes(line, bytes, telegram_bytes(&telegram, bytes));
	}
	line_draw_junk(line);
	line_spoil(line);
	for (runs = line_capture(line); check_decode(&runs, &telegram);)
		;
}

static void check_valid_telegram(struct line *line)
{
	struct osp_telegram sent = pick_telegram(), heard;
	u8 bytes[OSP_MAX_TELEGRAM];
	size_t size = telegram_bytes(&sent, bytes), start, symbol;
	__be16 *symbols = output_buffer(2 * size);
	struct runs runs;

	osp_manchester_encode(bytes, size, symbols);
	for (symbol = 0; symbol < 16 * size; symbol++)
		require(bit_at((u8 *)symbols, symbol) == symbol_at(bytes, symbol));

	line_draw_junk(line);
	line_draw(line, true, IDLE_SYMBOLS + pick_real(0, 1));
	start = line->count;
	draw_bytes(line, bytes, size);
	line_draw(line, true, IDLE_SYMBOLS);
	runs = line_capture(line);
	do
		require(check_decode(&runs, &heard));
	while (runs.position <= start);
	require(same_telegram(&heard, &sent) && !check_decode(&runs, &heard));
}

/*
 * The CRC is sure to catch three wrong bits only at the right length. About once
 * in a thousand, a part of the telegram is a valid one by itself. The driver
 * refuses that by its size.
 */
static void check_damaged_telegram(struct line *line)
{
	struct osp_telegram sent = pick_telegram(), heard;
	u8 bytes[OSP_MAX_TELEGRAM];
	size_t size = telegram_bytes(&sent, bytes);
	struct runs runs;

	flip_bits(bytes, size, pick(1, 3));
	line_draw(line, true, IDLE_SYMBOLS + pick_real(0, 1));
	draw_bytes(line, bytes, size);
	line_draw(line, true, IDLE_SYMBOLS);
	for (runs = line_capture(line); check_decode(&runs, &heard);)
		require(heard.size < sent.size);
}

static void __attribute((constructor)) set_up(void)
{
	osp_telegram_init();
	osp_manchester_init();
}

void fuzz(void)
{
	static void (*const checks[])(struct line *line) = {
		check_any_line, check_valid_telegram, check_damaged_telegram,
	};
	struct line line = { };

	oversampling = pick(3, 6);
	line.symbol_time = oversampling * pick_real(MIN_MBPS, MAX_MBPS);
	line.symbol_time /= pick_real(MIN_MBPS, MAX_MBPS);
	line.rise_delay = (1 - 2 * pick_real(MIN_DUTY, MAX_DUTY)) * line.symbol_time;
	checks[pick(0, ARRAY_SIZE(checks) - 1)](&line);
}
