// SPDX-License-Identifier: GPL-2.0-only
/* The board that the contract's cases share, and how its light is judged. */
#include "contract.h"

/* Registering an LED walks all the others, which is slow under lockdep. */
#define MANY_PIXELS	200

static struct contract shared;

static bool shows(const struct contract_board *row, u16 duty, u16 light)
{
	if (!duty || !light)
		return duty == light;
	if (row->shows)
		return row->shows(duty, light);
	return abs(light - duty) <= row->step / 2 + 1 ||
	       (duty < row->step && light <= row->step + 1);
}

bool contract_light_is(struct contract *contract, const struct frame *frame, bool complain)
{
	const struct contract_board *row = contract->row;
	unsigned int node, output, count, value = 0;
	u16 light[SIM_MAX_OUTPUTS];

	for (node = 1; node <= row->nodes; node++) {
		u16 spare = row->spare_outputs ? row->spare_outputs(node) : 0;

		count = sim_bus_light(contract->board.bus, node, light);
		for (output = 0; output < count; output++) {
			bool in_frame = !(spare & BIT(output)) && value < frame->count;
			u16 duty = in_frame ? frame->value[value++] : 0;

			if (shows(row, duty, light[output]))
				continue;
			if (complain)
				KUNIT_FAIL(contract->board.test,
					   "node %u output %u emits %u, not %u",
					   node, output, light[output], duty);
			return false;
		}
	}
	KUNIT_EXPECT_EQ(contract->board.test, value, frame->count);
	return true;
}

void contract_expect_light(struct contract *contract, const struct frame *frame)
{
	contract_light_is(contract, frame, true);
}

const char *contract_led_attr(struct contract *contract, unsigned int pixel, const char *name)
{
	return led_attr(contract->board.test, contract->row->rgb ? "rgb" : "white", pixel, name);
}

static void load_board(struct kunit *test, const struct contract_board *row)
{
	const char *last = test_sprintf(test, CHAIN "/led@%x", row->pixels - 1);
	const struct dt_edit *few_leds = DT_EDITS(DT_FLAG(CHAIN, "no-pixel-leds"),
						  DT_U32(CHAIN "/led@0", "reg", 0),
						  DT_U32(last, "reg", row->pixels - 1));

	board_keep(board_load_variant(test, row->board, row->edits,
				      row->pixels > MANY_PIXELS ? few_leds : NULL), &shared.board);
}

int contract_case_init(struct kunit *test, const struct contract_board *row)
{
	test->priv = &shared;
	shared.row = row;
	shared.board.test = test;
	/* The last case brings its own. */
	if (!strcmp(test->name, "state_is_retained_if_the_device_tree_asks"))
		return 0;
	if (!shared.board.bus)
		load_board(test, row);
	KUNIT_ASSERT_TRUE(test, board_is_bound(&shared.board));

	/* The first try may report an error that the case before has left. */
	chain_try_sync(&shared.board);
	chain_show_filled(&shared.board, 0);
	attr_write(test, CHAIN_DIR "clear_faults", "1");
	board_take_wire(&shared.board);
	return 0;
}

void contract_case_exit(struct kunit *test)
{
	if (!shared.board.bus)
		return;
	sim_bus_inject(shared.board.bus, "heal");
	board_expect_no_violations(&shared.board);
	/* There is no telling what state a failed case has left. */
	if (test->status == KUNIT_FAILURE)
		board_discard(&shared.board);
}

void contract_suite_exit(struct kunit_suite *suite)
{
	if (shared.board.bus)
		board_discard(&shared.board);
}
