/* SPDX-License-Identifier: GPL-2.0-only */
/* What the AS3820's suites share. */
#ifndef LEDCHAIN_KUNIT_AS3820_HELPERS_H
#define LEDCHAIN_KUNIT_AS3820_HELPERS_H

#include <linux/device.h>

#include "harness/chain.h"
#include "harness/edits.h"

#define OUTPUTS		16
#define FULL		65535
#define BACKLIGHT(name)	"/sys/class/backlight/ledchain0/" name

#define THREE_CHIPS(test, ...)	BOARD(test, "as3820", ##__VA_ARGS__)
#define WRITE_ONLY		DT_DELETE(CHAIN, "read-back")
#define NO_MISO			DT_FLAG(MODEL, "ledchain,no-miso")
#define WITH_VSYNC		DT_STRING(CHAIN, "ams,vsync-edge", "rising")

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

static inline bool poll_finds(struct board *board, const char *faults)
{
	chain_poll_once(board);
	return !strcmp(attr_read(board->test, CHAIN_DIR "faults"), faults);
}

static inline void expect_polls_find(struct board *board, const char *faults)
{
	if (!eventually(poll_finds(board, faults)))
		EXPECT_ATTR(board->test, CHAIN_DIR "faults", faults);
}

#endif
