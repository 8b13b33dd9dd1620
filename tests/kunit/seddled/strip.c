// SPDX-License-Identifier: GPL-2.0-only
#include <linux/prandom.h>

#include "strip.h"

static unsigned int strip_length(struct board *board)
{
	return attr_read_long(board->test, CHAIN_DIR "num_nodes");
}

void strip_show(struct board *board, const u8 *frame)
{
	struct file *file = file_open(board->test, FRAME_DEVICE, O_WRONLY);
	size_t size = 3 * strip_length(board);

	KUNIT_ASSERT_EQ(board->test, file_write(file, frame, size), size);
	KUNIT_ASSERT_EQ(board->test, vfs_fsync(file, 0), 0);
	file_close(board->test, file);
}

u8 *strip_show_random(struct board *board, u64 seed)
{
	size_t size = 3 * strip_length(board);
	u8 *frame = test_alloc(board->test, size);
	struct rnd_state random;

	prandom_seed_state(&random, seed);
	prandom_bytes_state(&random, frame, size);
	strip_show(board, frame);
	return frame;
}

unsigned int strip_leds_showing(struct board *board, const u8 *frame)
{
	unsigned int leds = min(strip_length(board), sim_bus_num_nodes(board->bus));
	unsigned int node, count = 0;

	for (node = 1; node <= leds; node++, frame += 3)
		if (board_light(board, node, 0) == frame[0] * 257 &&
		    board_light(board, node, 1) == frame[1] * 257 &&
		    board_light(board, node, 2) == frame[2] * 257)
			count++;
	return count;
}

const char *strip_temperature_file(struct board *board, unsigned int node)
{
	return test_sprintf(board->test, "/sys/bus/iio/devices/iio:device*/in_temp%u_raw", node);
}
