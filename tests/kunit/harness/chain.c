// SPDX-License-Identifier: GPL-2.0-only
#include <kunit/resource.h>
#include <linux/device.h>
#include <linux/pm.h>

#include "chain.h"

#define DEFAULT_POLL_MS	500
#define LIGHTING_PLACES	12

const char *node_attr(struct kunit *test, unsigned int node, const char *name)
{
	return test_sprintf(test, CHAIN_DIR "node%u/%s", node, name);
}

const char *led_attr(struct kunit *test, const char *color, unsigned int pixel, const char *name)
{
	return test_sprintf(test, "/sys/class/leds/ledchain0:%s:indicator-%u/%s", color, pixel,
			    name);
}

struct frame *frame_filled(struct kunit *test, u16 value)
{
	size_t count = attr_read_long(test, CHAIN_DIR "num_values");
	struct frame *frame = test_alloc(test, struct_size(frame, value, count));

	frame->count = count;
	memset16(frame->value, value, count);
	return frame;
}

struct frame *frame_random(struct kunit *test, u64 seed)
{
	struct frame *frame = frame_filled(test, 0);
	struct rnd_state state;

	prandom_seed_state(&state, seed);
	prandom_bytes_state(&state, frame->value, frame->count * sizeof(u16));
	return frame;
}

/* The guest is little-endian. */
static struct file *open_and_write(struct board *board, const struct frame *frame)
{
	struct file *file = file_open(board->test, FRAME_DEVICE_16, O_WRONLY);
	size_t size = frame->count * sizeof(u16);

	KUNIT_ASSERT_EQ(board->test, file_write(file, frame->value, size), size);
	return file;
}

void chain_write(struct board *board, const struct frame *frame)
{
	file_close(board->test, open_and_write(board, frame));
}

int chain_try_show(struct board *board, const struct frame *frame)
{
	struct file *file = open_and_write(board, frame);
	int err = vfs_fsync(file, 0);

	file_close(board->test, file);
	return err;
}

void chain_show(struct board *board, const struct frame *frame)
{
	KUNIT_ASSERT_EQ(board->test, chain_try_show(board, frame), 0);
}

void chain_show_filled(struct board *board, u16 value)
{
	chain_show(board, frame_filled(board->test, value));
}

int chain_try_sync(struct board *board)
{
	struct file *file = file_open(board->test, FRAME_DEVICE, O_WRONLY);
	int err = vfs_fsync(file, 0);

	file_close(board->test, file);
	return err;
}

void chain_sync(struct board *board)
{
	KUNIT_ASSERT_EQ(board->test, chain_try_sync(board), 0);
}

bool chain_try_poll(struct board *board, unsigned int patience_ms)
{
	struct kunit *test = board->test;
	long before = attr_read_long(test, STATISTIC("polls"));
	/* On a slow host, each poll of a long chain may be overtaken by the next. */
	u64 enough_ns = sim_bus_time_ns(board->bus) + DEFAULT_POLL_MS * NSEC_PER_MSEC;
	bool done;

	attr_write(test, CHAIN_DIR "poll_interval_ms", "%d", DEFAULT_POLL_MS);
	done = within(patience_ms, attr_read_long(test, STATISTIC("polls")) > before ||
		      sim_bus_time_ns(board->bus) > enough_ns);
	attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
	return done;
}

void chain_poll(struct board *board, unsigned int count)
{
	while (count--)
		KUNIT_EXPECT_TRUE(board->test, chain_try_poll(board, PATIENCE_MS));
}

void chain_poll_once(struct board *board)
{
	struct kunit *test = board->test;
	long polls = attr_read_long(test, STATISTIC("polls"));

	attr_write(test, CHAIN_DIR "poll_interval_ms", "%d", LONE_POLL_MS);
	KUNIT_ASSERT_TRUE(test, eventually(attr_read_long(test, STATISTIC("polls")) > polls));
	attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
	chain_try_sync(board);
}

bool chain_poll_into_stall(struct board *board, unsigned int messages)
{
	struct kunit *test = board->test;
	long polls = attr_read_long(test, STATISTIC("polls"));

	board_inject(board, "stall %u", messages);
	attr_write(test, CHAIN_DIR "poll_interval_ms", "%d", LONE_POLL_MS);
	KUNIT_ASSERT_TRUE(test, eventually(sim_bus_is_held(board->bus) ||
					   attr_read_long(test, STATISTIC("polls")) > polls));
	return sim_bus_is_held(board->bus);
}

void chain_expect_faults_outlast_lighting(struct board *board, const char *faults)
{
	struct kunit *test = board->test;
	struct frame *bright = frame_filled(test, 0xffff);
	unsigned int place = 0;
	bool stalled;

	do {
		chain_show_filled(board, 0);
		chain_poll(board, 2);
		stalled = chain_poll_into_stall(board, place);
		chain_write(board, bright);
		board_inject(board, "flow");
		chain_sync(board);
		attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
		/* This takes the lock, and so waits for the check that the frame has passed. */
		attr_write(test, CHAIN_DIR "clear_faults", "1");
		KUNIT_EXPECT_STREQ_MSG(test, attr_read(test, CHAIN_DIR "faults"), faults,
				       "after %u messages", place);
	} while (stalled && ++place < LIGHTING_PLACES);
	KUNIT_EXPECT_GT(test, place, 1);
}

struct device *chain_device(struct board *board)
{
	struct device *dev = device_find_child_by_name(board_device(board), "ledchain0");

	KUNIT_ASSERT_NOT_NULL(board->test, dev);
	/* It stays for as long as the test leaves the driver bound. */
	put_device(dev);
	return dev;
}

void chain_suspend(struct board *board)
{
	struct device *dev = chain_device(board);

	KUNIT_ASSERT_EQ(board->test, dev->class->pm->suspend(dev), 0);
}

void chain_resume(struct board *board)
{
	struct device *dev = chain_device(board);

	KUNIT_ASSERT_EQ(board->test, dev->class->pm->resume(dev), 0);
}

void chain_shutdown(struct board *board)
{
	struct device *dev = chain_device(board);

	KUNIT_ASSERT_EQ(board->test, dev->class->shutdown_pre(dev), 0);
}
