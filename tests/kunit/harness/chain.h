/* SPDX-License-Identifier: GPL-2.0-only */
/* ledchain0, as a program uses it. */
#ifndef LEDCHAIN_KUNIT_CHAIN_H
#define LEDCHAIN_KUNIT_CHAIN_H

#include <linux/prandom.h>

#include "board.h"

#define FRAME_DEVICE		"/dev/ledchain0"
#define FRAME_DEVICE_16		"/dev/ledchain0_16"
#define CHAIN_DIR		"/sys/class/ledchain/ledchain0/"
#define STATISTIC(name)		CHAIN_DIR "statistics/" name

/* These give paths. */
const char *node_attr(struct kunit *test, unsigned int node, const char *name);
const char *led_attr(struct kunit *test, const char *color, unsigned int pixel, const char *name);

struct frame {
	size_t count;
	u16 value[];
};

struct frame *frame_filled(struct kunit *test, u16 value);
struct frame *frame_random(struct kunit *test, u64 seed);

/* These write through the 16-bit device; all but the first then call fsync. */
void chain_write(struct board *board, const struct frame *frame);
int chain_try_show(struct board *board, const struct frame *frame);
void chain_show(struct board *board, const struct frame *frame);
void chain_show_filled(struct board *board, u16 value);
int chain_try_sync(struct board *board);
void chain_sync(struct board *board);

/* Runs polls, each with the budget of the default interval. A recovery may follow them. */
void chain_poll(struct board *board, unsigned int count);
bool chain_try_poll(struct board *board, unsigned int patience_ms);

/* An interval too long for the timer to add a second poll. */
#define LONE_POLL_MS	600000

/* Exactly one poll, with all the budget that it can use, and the update that it may ask for. */
void chain_poll_once(struct board *board);

/* Starts such a poll on a bus that stalls after so many messages. False if it has no more. */
bool chain_poll_into_stall(struct board *board, unsigned int messages);

/* Lights all outputs after each message of a poll in turn. The chain's faults must stay. */
void chain_expect_faults_outlast_lighting(struct board *board, const char *faults);

/* ledchain0 itself. */
struct device *chain_device(struct board *board);

/* What the power management core would call. */
void chain_suspend(struct board *board);
void chain_resume(struct board *board);
void chain_shutdown(struct board *board);

#define EXPECT_ATTR(test, path, text) \
	KUNIT_EXPECT_STREQ(test, attr_read(test, path), text)

#endif
