/* SPDX-License-Identifier: GPL-2.0-only */
/* What the iND83080 suites share. */
#ifndef LEDCHAIN_KUNIT_IND83080_LAMP_H
#define LEDCHAIN_KUNIT_IND83080_LAMP_H

#include "harness/chain.h"

#define OUTPUTS		12

#define NO_ECHO		DT_DELETE(BUS, "ledchain,echo")
#define ACKNOWLEDGED	DT_FLAG(CHAIN, "indie,acknowledge-writes")
#define CHIPS(count)	DT_U32(CHAIN, "chain-length", count)
#define READING(name)	DT_FLAG(MODEL, "ledchain," name)
#define REAL_CLOCK	DT_DELETE(MODEL, "ledchain,manual-clock")
/* Limp-home levels that light every output at 1/3, except output 0, which is dark. */
#define LIMP_LEVELS \
	DT_U32(MODEL, "ledchain,limp-home-levels", 0, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5)
#define LIMP_LIGHT	21845

/* Loads a board of four chips, for which time passes only by the inject word "elapse". */
#define LAMP(test, ...)	lamp_load(test, DT_EDITS(__VA_ARGS__))

/* Offsets in an ELINS frame of the wire log, and the command codes (datasheet 5.18). */
enum { AT_CMD = 1, AT_DEVID, AT_ADDRESS, AT_DATA };
enum { CMD_WRITE = 2, CMD_READ, CMD_BROADCAST };

struct traffic {
	unsigned int count;
	unsigned int bytes;
	unsigned int breaks;
	unsigned int zero_bytes;
	unsigned int feeds;
	unsigned int of_kind[8];
	struct sim_record *frame[];
};

struct board *lamp_load(struct kunit *test, const struct dt_edit *edits);
/* The ELINS frames since the last call. Those that feed the watchdog count only in "feeds". */
struct traffic *lamp_traffic(struct board *board);
bool lamp_shows(struct board *board, const struct frame *frame);
void lamp_check_frame(struct board *board, u64 seed);
bool lamp_reports(struct board *board, unsigned int node, const char *name, const char *word);

/* Polls until the condition holds. */
#define after_polls(board, condition)	eventually((chain_poll(board, 1), (condition)))

#define EXPECT_STATE(board, node, name, value) \
	KUNIT_EXPECT_EQ((board)->test, board_state(board, node, name), value)
#define EXPECT_NODE(test, node, name, text) \
	EXPECT_ATTR(test, node_attr(test, node, name), text)
#define EXPECT_REFUSED(test, path, text, err) \
	KUNIT_EXPECT_EQ(test, attr_try_write(test, path, text), err)

#endif
