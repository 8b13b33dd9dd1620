/* SPDX-License-Identifier: GPL-2.0-only */
/* What the AS3820's suites share. */
#ifndef LEDCHAIN_KUNIT_AS3820_HELPERS_H
#define LEDCHAIN_KUNIT_AS3820_HELPERS_H

#include <linux/device.h>

#include "harness/chain.h"

#define OUTPUTS		16
#define FULL		65535
#define BACKLIGHT(name)	"/sys/class/backlight/ledchain0/" name

#define THREE_CHIPS(test, ...)	BOARD(test, "as3820", ##__VA_ARGS__)
#define WRITE_ONLY		DT_DELETE(CHAIN, "read-back")
#define NO_MISO			DT_FLAG(MODEL, "ledchain,no-miso")
#define WITH_VSYNC		DT_STRING(CHAIN, "ams,vsync-edge", "rising")
#define NODE(number)		CHAIN "/nodes/node@" #number

#define EXPECT_STATE(the_board, node, name, value) ({				\
	struct board *board__ = (the_board);					\
										\
	KUNIT_EXPECT_EQ(board__->test, board_state(board__, node, name), value);	\
})

#define EXPECT_LIT(the_board, count) ({						\
	struct board *board__ = (the_board);					\
										\
	KUNIT_EXPECT_EQ(board__->test, board_lit_outputs(board__), count);	\
})

/* Exactly one poll however slow the host is, and then the repair that it asks for. */
static inline void poll_chips(struct board *board)
{
	struct kunit *test = board->test;
	long polls = attr_read_long(test, STATISTIC("polls"));

	attr_write(test, CHAIN_DIR "poll_interval_ms", "600000");
	KUNIT_ASSERT_TRUE(test, eventually(attr_read_long(test, STATISTIC("polls")) > polls));
	attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
	chain_try_sync(board);
}

static inline bool poll_finds(struct board *board, const char *faults)
{
	poll_chips(board);
	return !strcmp(attr_read(board->test, CHAIN_DIR "faults"), faults);
}

static inline void expect_polls_find(struct board *board, const char *faults)
{
	if (!eventually(poll_finds(board, faults)))
		EXPECT_ATTR(board->test, CHAIN_DIR "faults", faults);
}

#endif
