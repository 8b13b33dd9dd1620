/* SPDX-License-Identifier: GPL-2.0-only */
/* A program that streams frames to ledchain0. It is killed when the test ends. */
#ifndef LEDCHAIN_KUNIT_WRITER_H
#define LEDCHAIN_KUNIT_WRITER_H

#include <linux/completion.h>

#include "chain.h"

#define WRITER_SYNCS	BIT(0)

/* Writes frames of one value each, in two parts, until it has written enough or fails. */
struct writer {
	struct task_struct *task;
	struct file *file;
	u8 *bytes;
	size_t size;
	u8 value;
	unsigned int frames;
	unsigned int flags;
	unsigned int written;
	ssize_t result;
	struct completion done;
};

struct writer *writer_start(struct kunit *test, u8 value, unsigned int frames, unsigned int flags);
void writer_kill(struct writer *writer);

#endif
