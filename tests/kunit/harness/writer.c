// SPDX-License-Identifier: GPL-2.0-only
#include <kunit/resource.h>
#include <linux/kthread.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>

#include "writer.h"

#define FIRST_PART	5

static int run_writer(void *data)
{
	struct writer *writer = data;
	ssize_t result = 0;

	allow_signal(SIGKILL);
	while (result >= 0 && writer->written < writer->frames && !signal_pending(current)) {
		memset(writer->bytes, writer->value + writer->written, writer->size);
		result = file_write(writer->file, writer->bytes, FIRST_PART);
		if (result > 0)
			result = file_write(writer->file, writer->bytes, writer->size - FIRST_PART);
		if (result > 0)
			WRITE_ONCE(writer->written, writer->written + 1);
		if (result > 0 && (writer->flags & WRITER_SYNCS))
			result = vfs_fsync(writer->file, 0);
	}
	writer->result = result;
	complete(&writer->done);
	return 0;
}

void writer_kill(struct writer *writer)
{
	send_sig(SIGKILL, writer->task, 0);
}

static void end_writer(void *data)
{
	struct writer *writer = data;

	writer_kill(writer);
	kthread_stop_put(writer->task);
}

struct writer *writer_start(struct kunit *test, u8 value, unsigned int frames, unsigned int flags)
{
	struct writer *writer = test_alloc(test, sizeof(*writer));

	*writer = (struct writer) { .value = value, .frames = frames, .flags = flags };
	writer->size = attr_read_long(test, CHAIN_DIR "num_values");
	writer->bytes = test_alloc(test, writer->size);
	writer->file = file_open(test, FRAME_DEVICE, O_WRONLY);
	init_completion(&writer->done);
	writer->task = kthread_create(run_writer, writer, "ledchain-writer");
	KUNIT_ASSERT_FALSE(test, IS_ERR(writer->task));
	get_task_struct(writer->task);
	wake_up_process(writer->task);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, end_writer, writer), 0);
	return writer;
}
