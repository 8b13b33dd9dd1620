// SPDX-License-Identifier: GPL-2.0-only
/* The contract: frames and LEDs. */
#include <linux/poll.h>

#include "contract.h"

static unsigned int values_per_pixel(struct contract *c)
{
	return c->row->rgb ? 3 : 1;
}

static void set_pixel(struct contract *c, struct frame *frame, unsigned int pixel, u16 duty)
{
	memset16(frame->value + pixel * values_per_pixel(c), duty, values_per_pixel(c));
}

/* Rounds the frame to 8 bits, and returns it as the bytes for the narrow device. */
static u8 *narrow(struct kunit *test, struct frame *frame)
{
	u8 *bytes = test_alloc(test, frame->count);
	size_t i;

	for (i = 0; i < frame->count; i++) {
		bytes[i] = frame->value[i] >> 8;
		frame->value[i] = bytes[i] * 257;
	}
	return bytes;
}

static long frames_shown(struct kunit *test)
{
	return attr_read_long(test, STATISTIC("frames"));
}

void starts_dark_and_describes_itself(struct kunit *test)
{
	struct contract *c = test->priv;
	const struct contract_board *row = c->row;

	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);
	KUNIT_EXPECT_EQ(test, board_state(&c->board, 1, "flashes"), 0);
	KUNIT_EXPECT_EQ(test, board_state(&c->board, row->nodes, "flashes"), 0);

	EXPECT_ATTR(test, CHAIN_DIR "chip", row->chip);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_nodes"), row->nodes);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_pixels"), row->pixels);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, CHAIN_DIR "num_values"),
			row->pixels * values_per_pixel(c));
	KUNIT_EXPECT_TRUE(test, file_exists(test, node_attr(test, row->nodes, "part")));
	KUNIT_EXPECT_FALSE(test, file_exists(test, node_attr(test, row->nodes + 1, "part")));
	EXPECT_ATTR(test, contract_led_attr(c, row->pixels - 1, "max_brightness"), "255");

	chain_poll(&c->board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults", row->readable ? "none" : "unknown");
	EXPECT_ATTR(test, node_attr(test, 1, "faults"), row->readable ? "none" : "unknown");
	if (!row->readable)
		KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 1, "open_outputs")),
				-ENODATA);
}

void random_frames_reach_the_light(struct kunit *test)
{
	struct contract *c = test->priv;
	long before = frames_shown(test);
	struct frame *frame, *back;
	unsigned int seed;
	size_t size;

	for (seed = 1; seed <= 3; seed++) {
		frame = frame_random(test, seed);
		chain_show(&c->board, frame);
		contract_expect_light(c, frame);
	}
	KUNIT_EXPECT_EQ(test, frames_shown(test), before + 3);

	back = frame_filled(test, 0);
	size = frame->count * sizeof(u16);
	KUNIT_ASSERT_EQ(test, file_load(test, FRAME_DEVICE_16, back->value, size), size);
	KUNIT_EXPECT_MEMEQ(test, back->value, frame->value, size);
}

void every_8_bit_value_arrives_unbent(struct kunit *test)
{
	struct file *file = file_open(test, FRAME_DEVICE, O_WRONLY);
	struct frame *frame = frame_filled(test, 0);
	struct contract *c = test->priv;
	unsigned int i, next = 0;

	while (next < 256) {
		for (i = 0; i < frame->count; i++)
			frame->value[i] = next++ << 8;
		KUNIT_ASSERT_EQ(test, file_write(file, narrow(test, frame), frame->count),
				frame->count);
		KUNIT_ASSERT_EQ(test, vfs_fsync(file, 0), 0);
		contract_expect_light(c, frame);
	}
}

void dimmest_value_is_not_off(struct kunit *test)
{
	struct frame *frame = frame_filled(test, 1);
	struct contract *c = test->priv;

	chain_show(&c->board, frame);
	contract_expect_light(c, frame);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), frame->count);
}

/* The last frame lands with no call after the write, and close blanks nothing. */
void any_chunking_gives_the_same_frames(struct kunit *test)
{
	struct frame *first = frame_random(test, 4), *last = frame_random(test, 5);
	struct file *file = file_open(test, FRAME_DEVICE, O_WRONLY | O_TRUNC);
	long partial = attr_read_long(test, STATISTIC("partial_frames"));
	size_t size = first->count, total = 2 * size + size / 2;
	long before = frames_shown(test);
	u8 *stream = test_alloc(test, total);
	struct contract *c = test->priv;

	memcpy(stream, narrow(test, first), size);
	memcpy(stream + size, narrow(test, last), size);
	memset(stream + 2 * size, 0xff, size / 2);

	KUNIT_ASSERT_EQ(test, file_write(file, stream, 1), 1);
	KUNIT_ASSERT_EQ(test, file_write(file, stream + 1, size - 2), size - 2);
	KUNIT_ASSERT_EQ(test, vfs_fsync(file, 0), 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);

	KUNIT_ASSERT_EQ(test, file_write(file, stream + size - 1, total - size + 1),
			total - size + 1);
	file_close(test, file);
	KUNIT_EXPECT_TRUE(test, eventually(frames_shown(test) == before + 2));
	contract_expect_light(c, last);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, STATISTIC("partial_frames")), partial + 1);
}

/* The least of a few tries, so that what a driver sends to keep alive does not count. */
static size_t bytes_to_show(struct contract *c, struct frame *frame, u16 change_of_last)
{
	unsigned int tries = c->row->keeps_alive ? 4 : 1;
	size_t least = SIZE_MAX;

	while (tries--) {
		frame->value[frame->count - 1] ^= change_of_last;
		board_take_wire(&c->board);
		chain_show(&c->board, frame);
		least = min(least, board_take_wire(&c->board)->bytes);
		contract_expect_light(c, frame);
	}
	return least;
}

void only_changes_are_sent(struct kunit *test)
{
	struct frame *frame = frame_random(test, 6);
	struct contract *c = test->priv;
	size_t whole;

	chain_show(&c->board, frame);
	whole = board_take_wire(&c->board)->bytes;
	KUNIT_EXPECT_EQ(test, bytes_to_show(c, frame, 0), 0);
	KUNIT_EXPECT_LT(test, bytes_to_show(c, frame, 0x8000), whole / 2);
}

void frame_time_is_what_the_wire_takes(struct kunit *test)
{
	long published_us = attr_read_long(test, CHAIN_DIR "frame_time_us");
	struct contract *c = test->priv;
	u64 least_ns = U64_MAX, before;
	unsigned int seed;

	for (seed = 7; seed < (c->row->keeps_alive ? 11 : 8); seed++) {
		before = sim_bus_time_ns(c->board.bus);
		chain_show(&c->board, frame_random(test, seed));
		least_ns = min(least_ns, sim_bus_time_ns(c->board.bus) - before);
	}
	KUNIT_EXPECT_LE_MSG(test, abs((long)least_ns / 1000 - published_us), published_us / 20 + 1,
			    "%llu ns on the wire", least_ns);
}

void leds_reach_their_own_pixel(struct kunit *test)
{
	struct frame *frame = frame_filled(test, 0);
	struct contract *c = test->priv;
	unsigned int last = c->row->pixels - 1;

	attr_write(test, contract_led_attr(c, 0, "brightness"), "100");
	attr_write(test, contract_led_attr(c, last, "trigger"), "default-on");
	set_pixel(c, frame, 0, 100 * 257);
	set_pixel(c, frame, last, 65535);
	chain_sync(&c->board);
	contract_expect_light(c, frame);

	if (c->row->rgb) {
		attr_write(test, contract_led_attr(c, 0, "multi_intensity"), "999999 51 0");
		frame->value[1] = 100 * 257 / 5;
		frame->value[2] = 0;
		chain_sync(&c->board);
		contract_expect_light(c, frame);
		attr_write(test, contract_led_attr(c, 0, "multi_intensity"), "255 255 255");
	}

	attr_write(test, contract_led_attr(c, 0, "brightness"), "0");
	attr_write(test, contract_led_attr(c, last, "trigger"), "none");
	chain_sync(&c->board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);
}

void last_write_to_a_pixel_wins(struct kunit *test)
{
	struct frame *frame = frame_random(test, 12);
	struct contract *c = test->priv;

	/* A brightness that was left low does not dim the frame. */
	attr_write(test, contract_led_attr(c, 0, "brightness"), "3");
	chain_show(&c->board, frame);
	contract_expect_light(c, frame);

	attr_write(test, contract_led_attr(c, 0, "brightness"), "3");
	set_pixel(c, frame, 0, 3 * 257);
	chain_sync(&c->board);
	contract_expect_light(c, frame);
}

void changes_share_an_update_while_the_bus_stalls(struct kunit *test)
{
	struct frame *frame = frame_filled(test, 0);
	struct contract *c = test->priv;
	long before = frames_shown(test);
	unsigned int level;

	board_inject(&c->board, "stall");
	for (level = 200; level <= 220; level++)
		attr_write(test, contract_led_attr(c, 0, "brightness"), "%u", level);
	board_inject(&c->board, "heal");
	/* A driver may have timed out meanwhile. */
	chain_try_sync(&c->board);
	chain_sync(&c->board);

	KUNIT_EXPECT_LE(test, frames_shown(test), before + 2);
	set_pixel(c, frame, 0, 220 * 257);
	contract_expect_light(c, frame);
}

void writer_is_held_up_while_the_bus_stalls(struct kunit *test)
{
	struct file *file = file_open(test, FRAME_DEVICE_16, O_WRONLY | O_NONBLOCK);
	struct frame *frames[] = {
		frame_random(test, 13), frame_random(test, 14), frame_random(test, 15),
	};
	size_t size = frames[0]->count * sizeof(u16);
	struct contract *c = test->priv;

	/* One frame is on the wire, and one waits for it. */
	board_inject(&c->board, "stall");
	KUNIT_EXPECT_EQ(test, file_write(file, frames[0]->value, size), size);
	KUNIT_EXPECT_TRUE(test, eventually(vfs_poll(file, NULL) & EPOLLOUT));
	KUNIT_EXPECT_EQ(test, file_write(file, frames[1]->value, size), size);
	KUNIT_EXPECT_EQ(test, file_write(file, frames[2]->value, size), -EAGAIN);
	KUNIT_EXPECT_FALSE(test, vfs_poll(file, NULL) & EPOLLOUT);

	board_inject(&c->board, "heal");
	KUNIT_EXPECT_TRUE(test, eventually(vfs_poll(file, NULL) & EPOLLOUT));
	KUNIT_EXPECT_EQ(test, file_write(file, frames[2]->value, size), size);
	vfs_fsync(file, 0);
	chain_sync(&c->board);
	contract_expect_light(c, frames[2]);
}
