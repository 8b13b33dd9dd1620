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
#define VSYNC_HZ(hz)		DT_U32(MODEL, "ledchain,vsync-hz", hz)
/* For a test that sends each VSYNC edge itself, and may take long between two. */
#define NO_LOSS_DETECTION	DT_FLAG(CHAIN, "ams,no-vsync-loss-detection")
#define OPTION(name)		DT_FLAG(MODEL, "ledchain," name)
#define AS3820E			OPTION("as3820e")
#define DIRECT_PWM		DT_FLAG(CHAIN, "ams,direct-pwm")
#define SHUNT(ohms)		DT_U32(CHAIN, "shunt-resistor-micro-ohms", 1000000 * (ohms))

#define EXPECT_REFUSED(test, message, ...) \
	expect_probe_refused(test, "as3820", DT_EDITS(__VA_ARGS__), message)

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

/* The pause keeps the wait for a retry, which takes seconds, to few polls. */
static inline bool poll_finds(struct board *board, const char *faults)
{
	chain_poll_once(board);
	if (!strcmp(attr_read(board->test, CHAIN_DIR "faults"), faults))
		return true;
	msleep(250);
	return false;
}

static inline void expect_polls_find(struct board *board, const char *faults)
{
	if (!eventually(poll_finds(board, faults)))
		EXPECT_ATTR(board->test, CHAIN_DIR "faults", faults);
}

#endif
