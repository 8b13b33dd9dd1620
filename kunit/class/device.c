// SPDX-License-Identifier: GPL-2.0-only
/* What the class does the same for every chip, shown once, on the as1163 board. */
#include <kunit/resource.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/kthread.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>

#include "harness/chain.h"
#include "harness/edits.h"

#define FRAME_SIZE	72
#define SUPPLY		"/sys/bus/platform/devices/ledchain-supply/regulator/regulator.*/"

/* Writes frames of one value each, in two parts, until it has written enough or fails. */
struct writer {
	struct task_struct *task;
	struct file *file;
	u8 value;
	unsigned int frames;
	unsigned int written;
	ssize_t result;
	struct completion done;
};

static int run_writer(void *data)
{
	struct writer *writer = data;
	u8 bytes[FRAME_SIZE];

	allow_signal(SIGKILL);
	while (writer->written < writer->frames) {
		memset(bytes, writer->value + writer->written, sizeof(bytes));
		writer->result = file_write(writer->file, bytes, 5);
		if (writer->result > 0)
			writer->result = file_write(writer->file, bytes, FRAME_SIZE - 5);
		if (writer->result < 0)
			break;
		WRITE_ONCE(writer->written, writer->written + 1);
	}
	complete(&writer->done);
	return 0;
}

static void end_writer(void *data)
{
	struct writer *writer = data;

	send_sig(SIGKILL, writer->task, 0);
	kthread_stop_put(writer->task);
}

static struct writer *start_writer(struct kunit *test, u8 value, unsigned int frames)
{
	struct writer *writer = test_alloc(test, sizeof(*writer));

	*writer = (struct writer) { .value = value, .frames = frames };
	writer->file = file_open(test, FRAME_DEVICE, O_WRONLY);
	init_completion(&writer->done);
	writer->task = kthread_create(run_writer, writer, "ledchain-writer");
	KUNIT_ASSERT_FALSE(test, IS_ERR(writer->task));
	get_task_struct(writer->task);
	wake_up_process(writer->task);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, end_writer, writer), 0);
	return writer;
}

static void concurrent_writers_never_mix_their_frames(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct writer *dim = start_writer(test, 0x10, 40), *bright = start_writer(test, 0xc0, 40);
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

static struct writer *start_blocked_writer(struct board *board)
{
	struct writer *writer;

	board_inject(board, "stall");
	writer = start_writer(board->test, 1, 3);
	KUNIT_ASSERT_TRUE(board->test, eventually(READ_ONCE(writer->written) == 2));
	msleep(50);
	KUNIT_ASSERT_FALSE(board->test, completion_done(&writer->done));
	return writer;
}

static void blocked_writer_can_be_killed(struct kunit *test)
{
	struct writer *writer = start_blocked_writer(BOARD(test, "as1163", NO_LEDS));

	send_sig(SIGKILL, writer->task, 0);
	KUNIT_ASSERT_TRUE(test, eventually(completion_done(&writer->done)));
	KUNIT_EXPECT_EQ(test, writer->result, -ERESTARTSYS);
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

static void dead_bus_is_logged_once_and_not_hammered(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_LEDS);
	struct frame *frame = frame_random(test, 1);
	ktime_t started = ktime_get();
	unsigned int i;

	board_inject(board, "bus-error 1000000");
	for (i = 0; i < 20; i++)
		KUNIT_EXPECT_EQ(test, chain_try_show(board, frame), -EIO);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(ktime_get(), started), 19 * 15);
	chain_poll(board, 3);
	KUNIT_EXPECT_LE(test, board_log_count(board, "bus error"), 1);
	KUNIT_EXPECT_GE(test, attr_read_long(test, STATISTIC("bus_errors")), 20);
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
	KUNIT_CASE(blocked_writer_can_be_killed),
	KUNIT_CASE(read_sees_one_frame_and_then_the_end),
	KUNIT_CASE(fsync_tells_each_descriptor_of_an_error_once),
	KUNIT_CASE(dead_bus_is_logged_once_and_not_hammered),
	KUNIT_CASE(bad_settings_change_nothing),
	KUNIT_CASE(supply_and_enable_pin_follow_the_chain),
	{ }
};

LEDCHAIN_SUITE("class-device", device_cases);
