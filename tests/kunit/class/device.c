// SPDX-License-Identifier: GPL-2.0-only
/* What the class does the same for every chip, shown once, on the as1163 board. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/spi/spi.h>

#include "harness/chain.h"
#include "harness/edits.h"
#include "harness/writer.h"

#define FRAME_SIZE	72
#define SUPPLY		"/sys/bus/platform/devices/ledchain-supply/regulator/regulator.*/"

static void concurrent_writers_never_mix_their_frames(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct writer *dim = writer_start(test, 0x10, 40, 0);
	struct writer *bright = writer_start(test, 0xc0, 40, 0);
	u8 frame[FRAME_SIZE];

	while (!completion_done(&dim->done) || !completion_done(&bright->done)) {
		KUNIT_ASSERT_EQ(test, file_load(test, FRAME_DEVICE, frame, FRAME_SIZE), FRAME_SIZE);
		KUNIT_ASSERT_NULL(test, memchr_inv(frame, frame[0], FRAME_SIZE));
		usleep_range(500, 1000);
	}
	chain_sync(board);
	EXPECT_ATTR(test, STATISTIC("frames"), "80");
	KUNIT_EXPECT_EQ(test, board_light(board, 8, 8), board_light(board, 1, 0));
}

static void huge_write_is_so_many_frames_in_order(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct file *file = file_open(test, FRAME_DEVICE, O_WRONLY);
	size_t frames = 200, size = frames * FRAME_SIZE + 1, i;
	u8 *bytes = test_alloc(test, size);

	/* The first output blinks, and the last counts. */
	for (i = 0; i < frames; i++) {
		bytes[i * FRAME_SIZE] = i % 2 ? 0 : 255;
		bytes[i * FRAME_SIZE + FRAME_SIZE - 1] = i + 1;
	}
	KUNIT_ASSERT_EQ(test, file_write(file, bytes, size), size);
	chain_sync(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flashes"), frames / 2);
	KUNIT_EXPECT_EQ(test, board_light(board, 8, 8), frames * 257);
	EXPECT_ATTR(test, STATISTIC("partial_frames"), "0");
	file_close(test, file);
	EXPECT_ATTR(test, STATISTIC("partial_frames"), "1");
}

static void read_sees_one_frame_and_then_the_end(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct file *file = file_open(test, FRAME_DEVICE, O_RDONLY);
	u8 bytes[FRAME_SIZE + 1];

	chain_show_filled(board, 1);
	KUNIT_ASSERT_EQ(test, file_read(file, bytes, 10), 10);
	chain_show_filled(board, 0x8080);
	KUNIT_ASSERT_EQ(test, file_read(file, bytes + 10, sizeof(bytes) - 10), FRAME_SIZE - 10);
	KUNIT_EXPECT_NULL(test, memchr_inv(bytes, 1, FRAME_SIZE));
	KUNIT_EXPECT_EQ(test, file_read(file, bytes, 1), 0);

	KUNIT_ASSERT_EQ(test, vfs_llseek(file, 0, SEEK_SET), 0);
	KUNIT_ASSERT_EQ(test, file_read(file, bytes, sizeof(bytes)), FRAME_SIZE);
	KUNIT_EXPECT_NULL(test, memchr_inv(bytes, 0x80, FRAME_SIZE));
}

static void fsync_tells_each_descriptor_of_an_error_once(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163");
	struct file *bystander = file_open(test, FRAME_DEVICE, O_WRONLY);

	board_inject(board, "bus-error 1");
	attr_write(test, led_attr(test, "rgb", 0, "brightness"), "9");
	KUNIT_EXPECT_EQ(test, chain_try_sync(board), -EIO);
	KUNIT_EXPECT_EQ(test, vfs_fsync(bystander, 0), -EIO);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);

	KUNIT_EXPECT_EQ(test, vfs_fsync(bystander, 0), 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 3);
	EXPECT_ATTR(test, STATISTIC("bus_errors"), "1");
}

static bool controller_has_a_message_queued(struct board *board)
{
	return !list_empty_careful(&to_spi_device(board_device(board))->controller->queue);
}

static void next_frame_is_encoded_while_the_last_is_on_the_wire(struct kunit *test)
{
	static const char *const boards[] = { "as1163", "seddled", "as3820" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		struct board *board = BOARD(test, boards[i], NO_LEDS);

		board_inject(board, "stall");
		chain_write(board, frame_random(test, 1));
		KUNIT_ASSERT_TRUE(test, eventually(sim_bus_is_held(board->bus)));
		KUNIT_EXPECT_FALSE(test, controller_has_a_message_queued(board));
		chain_write(board, frame_random(test, 2));
		KUNIT_EXPECT_TRUE_MSG(test, eventually(controller_has_a_message_queued(board)),
				      "%s", boards[i]);
		board_remove(board);
	}
}

static void bad_settings_change_nothing(struct kunit *test)
{
	static const char *const names[] = {
		CHAIN_DIR "poll_interval_ms", CHAIN_DIR "idle_timeout_ms",
	};
	unsigned int i;

	BOARD(test, "as1163", NO_LEDS);
	for (i = 0; i < ARRAY_SIZE(names); i++) {
		attr_write(test, names[i], "86400000\n");
		KUNIT_EXPECT_EQ(test, attr_try_write(test, names[i], "86400001"), -ERANGE);
		KUNIT_EXPECT_EQ(test, attr_try_write(test, names[i], "99999999999"), -ERANGE);
		KUNIT_EXPECT_EQ(test, attr_try_write(test, names[i], "-1"), -EINVAL);
		KUNIT_EXPECT_EQ(test, attr_try_write(test, names[i], "1 s"), -EINVAL);
		EXPECT_ATTR(test, names[i], "86400000");
	}
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "clear_faults", "all"), -EINVAL);
}

static void expect_powered(struct board *board, bool powered)
{
	struct gpio_device *pins = gpio_device_find_by_label(dev_name(sim_bus_device(board->bus)));

	KUNIT_ASSERT_NOT_NULL(board->test, pins);
	KUNIT_EXPECT_EQ(board->test, gpiod_get_raw_value_cansleep(gpio_device_get_desc(pins, 7)),
			powered);
	gpio_device_put(pins);
	/* A regulator with no switch is its own first user. */
	KUNIT_EXPECT_EQ(board->test, attr_read_long(board->test, SUPPLY "num_users"), 1 + powered);
}

static void supply_and_enable_pin_follow_the_chain(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163-powered");

	KUNIT_ASSERT_TRUE(test, eventually(board_is_bound(board)));
	expect_powered(board, true);
	chain_suspend(board);
	expect_powered(board, false);
	chain_resume(board);
	expect_powered(board, true);
	board_unbind(board);
	expect_powered(board, false);
}

static struct kunit_case device_cases[] = {
	KUNIT_CASE(concurrent_writers_never_mix_their_frames),
	KUNIT_CASE(huge_write_is_so_many_frames_in_order),
	KUNIT_CASE(read_sees_one_frame_and_then_the_end),
	KUNIT_CASE(fsync_tells_each_descriptor_of_an_error_once),
	KUNIT_CASE(next_frame_is_encoded_while_the_last_is_on_the_wire),
	KUNIT_CASE(bad_settings_change_nothing),
	KUNIT_CASE(supply_and_enable_pin_follow_the_chain),
	{ }
};

LEDCHAIN_SUITE("class-device", device_cases);
