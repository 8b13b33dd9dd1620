/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A virtual board for the length of one test. When the test ends, the board is
 * healed, unbound and removed, and any violation that is left fails the test.
 */
#ifndef LEDCHAIN_KUNIT_BOARD_H
#define LEDCHAIN_KUNIT_BOARD_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/jiffies.h>

#include <ledchain/sim.h>

#include "dt-edit.h"
#include "files.h"

/* tools/test finds the suites by this macro, and boots once for each first word. */
#define LEDCHAIN_SUITE(suite_name, cases)				\
	static struct kunit_suite cases##_suite = {			\
		.name = suite_name,					\
		.test_cases = cases,					\
	};								\
	kunit_test_suite(cases##_suite)

/* Generous, as the host may be busy. Nothing passes by waiting this long. */
#define PATIENCE_MS	40000

/* Whether the condition comes true in time. */
#define eventually(condition)	within(PATIENCE_MS, condition)

#define within(ms, condition) ({						\
	unsigned long deadline__ = jiffies + msecs_to_jiffies(ms);		\
	bool met__;								\
										\
	while (!(met__ = (condition)) && time_before(jiffies, deadline__))	\
		usleep_range(10000, 12000);					\
	met__;									\
})

struct board {
	struct kunit *test;
	struct sim_bus *bus;
	int overlay;
	u64 log_start;
};

struct wire {
	size_t count;
	size_t bytes;
	struct sim_record *record[];
};

/*
 * The name is from dts-overlays/sim or tests/kunit/boards, and the further arguments
 * are DT_U32() and its kin. A chain that comes up has its polling stopped, so
 * that the test decides what is on the wire.
 */
#define BOARD(test, name, ...)	board_load(test, name, DT_EDITS(__VA_ARGS__))

/* As an edit: no driver binds, and the test itself talks to the model. */
#define NO_DRIVER		DT_STRING(CHAIN, "compatible", "ledchain,no-driver")

struct board *board_load(struct kunit *test, const char *name, const struct dt_edit *edits);
struct board *board_load_variant(struct kunit *test, const char *name,
				 const struct dt_edit *first, const struct dt_edit *second);
void board_remove(struct board *board);

/* For a board that outlasts its test. Whoever keeps it sets its test, and discards it. */
void board_keep(struct board *board, struct board *kept);
void board_discard(struct board *kept);
void board_expect_no_violations(struct board *board);

struct device *board_device(struct board *board);
bool board_is_bound(struct board *board);
void board_bind(struct board *board);
void board_unbind(struct board *board);

__printf(2, 3) void board_inject(struct board *board, const char *format, ...);
u16 board_light(struct board *board, unsigned int node, unsigned int output);
unsigned int board_lit_outputs(struct board *board);
long board_state(struct board *board, unsigned int node, const char *name);
struct wire *board_take_wire(struct board *board);
const char *board_take_violations(struct board *board);

/* Lines of the kernel log, since the board was loaded, that contain the text. */
unsigned int board_log_count(struct board *board, const char *text);
void expect_probe_refused(struct kunit *test, const char *name, const struct dt_edit *edits,
			  const char *message);

#endif
