// SPDX-License-Identifier: GPL-2.0-only
#include "lamp.h"

/* Half a step of 12 bits, and the rounding of the model's light. */
#define TOLERANCE	9
#define FIRST_STEP	16

struct board *lamp_load(struct kunit *test, const struct dt_edit *edits)
{
	return board_load_variant(test, "ind83080",
				  DT_EDITS(DT_FLAG(MODEL, "ledchain,manual-clock"),
					   DT_FLAG(CHAIN, "no-pixel-leds")), edits);
}

/* The driver feeds the watchdog by broadcasting one zero byte to the charge pump's register. */
static bool is_feed(const struct sim_record *record)
{
	return record->len == 7 && !memcmp(record->data, "\x55\xc4\x00", 3) &&
	       (record->data[AT_ADDRESS] & ~3) == 0x40 && !record->data[AT_DATA];
}

static struct traffic *sort_wire(struct kunit *test, const struct wire *wire)
{
	struct traffic *traffic = test_alloc(test, struct_size(traffic, frame, wire->count));
	struct sim_record *record;
	size_t i;

	for (i = 0; i < wire->count; i++) {
		record = wire->record[i];
		/* Skip a feed's break. A break at the end of the log may be that of a feed too. */
		if (record->len <= 1 && (i + 1 == wire->count || is_feed(wire->record[i + 1])))
			continue;
		if (is_feed(record)) {
			traffic->feeds++;
		} else if (!record->len) {
			traffic->breaks++;
		} else if (record->len == 1) {
			traffic->zero_bytes++;
		} else {
			traffic->frame[traffic->count++] = record;
			traffic->bytes += record->len;
			traffic->of_kind[record->data[AT_CMD] & 7]++;
		}
	}
	return traffic;
}

struct traffic *lamp_traffic(struct board *board)
{
	return sort_wire(board->test, board_take_wire(board));
}

bool lamp_shows(struct board *board, const struct frame *frame)
{
	u16 light[SIM_MAX_OUTPUTS], duty;
	size_t i;

	for (i = 0; i < frame->count; i++) {
		if (!(i % OUTPUTS))
			sim_bus_light(board->bus, i / OUTPUTS + 1, light);
		duty = frame->value[i] ? max_t(u16, frame->value[i], FIRST_STEP) : 0;
		if (abs(light[i % OUTPUTS] - duty) > TOLERANCE)
			return false;
	}
	return true;
}

void lamp_check_frame(struct board *board, u64 seed)
{
	struct frame *frame = frame_random(board->test, seed);

	chain_show(board, frame);
	KUNIT_EXPECT_TRUE_MSG(board->test, lamp_shows(board, frame), "seed %llu", seed);
}

/* Tells whether an attribute contains a word. With node 0, it is the chain's attribute. */
bool lamp_reports(struct board *board, unsigned int node, const char *name, const char *word)
{
	struct kunit *test = board->test;
	const char *path;

	if (node)
		path = node_attr(test, node, name);
	else
		path = test_sprintf(test, CHAIN_DIR "%s", name);
	return has_word(attr_read(test, path), word);
}
