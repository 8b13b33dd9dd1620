/* SPDX-License-Identifier: GPL-2.0-only */
/* What every chain does, whatever its chip. Each chip's contract.c has its boards. */
#ifndef LEDCHAIN_KUNIT_CONTRACT_H
#define LEDCHAIN_KUNIT_CONTRACT_H

#include "harness/chain.h"

#define FINDS_OPEN	BIT(0)
#define FINDS_SHORT	BIT(1)
#define FINDS_OVERTEMP	BIT(2)
#define FINDS_ALL	(FINDS_OPEN | FINDS_SHORT | FINDS_OVERTEMP)

/**
 * struct contract_board - a row of the table
 * @board: its overlay
 * @edits: optional changes to it
 * @chip: what the attribute says
 * @nodes: how many
 * @pixels: how many; their outputs are in the model's order
 * @rgb: all pixels are RGB; otherwise all are white
 * @readable: the link carries answers
 * @finds: FINDS_*; the injected faults that a poll reports
 * @step: the most that two neighbouring levels of light are apart
 * @shows: in place of @step, whether the light is the step nearest to the duty
 * @spare_outputs: optional; a node's outputs that are not in the frame
 * @polls_to_recover: from a power cycle or a healed cut, if the manual says more than 2
 * @polls_to_cover: until polling has been to every node, if the manual says more than 2
 * @exchange_records: the most lines of the wire log that one exchange makes, if not 1
 * @recovery_blanks: the chips cannot bring one node back without a reset of all
 * @keeps_alive: the driver sends things even while polling is off
 */
struct contract_board {
	const char *board;
	const struct dt_edit *edits;
	const char *chip;
	unsigned int nodes;
	unsigned int pixels;
	bool rgb;
	bool readable;
	unsigned int finds;
	unsigned int step;
	bool (*shows)(u16 duty, u16 light);
	u16 (*spare_outputs)(unsigned int node);
	unsigned int polls_to_recover;
	unsigned int polls_to_cover;
	unsigned int exchange_records;
	bool recovery_blanks;
	bool keeps_alive;
};

/* A test's priv. The cases share one board, as a long chain takes long to probe. */
struct contract {
	const struct contract_board *row;
	struct board board;
};

bool contract_light_is(struct contract *contract, const struct frame *frame, bool complain);
void contract_expect_light(struct contract *contract, const struct frame *frame);
const char *contract_led_attr(struct contract *contract, unsigned int pixel, const char *name);
int contract_case_init(struct kunit *test, const struct contract_board *row);
void contract_case_exit(struct kunit *test);
void contract_suite_exit(struct kunit_suite *suite);

#define CONTRACT_CASES(apply)					\
	apply(starts_dark_and_describes_itself)			\
	apply(random_frames_reach_the_light)			\
	apply(every_8_bit_value_arrives_unbent)			\
	apply(dimmest_value_is_not_off)				\
	apply(any_chunking_gives_the_same_frames)		\
	apply(only_changes_are_sent)				\
	apply(frame_time_is_what_the_wire_takes)		\
	apply(leds_reach_their_own_pixel)			\
	apply(last_write_to_a_pixel_wins)			\
	apply(changes_share_an_update_while_the_bus_stalls)	\
	apply(writer_is_held_up_while_the_bus_stalls)		\
	apply(bus_error_is_reported_and_made_good)		\
	apply(polling_is_invisible_and_takes_a_tenth_at_most)	\
	apply(bus_time_is_charged_to_its_user)			\
	apply(check_holds_a_frame_for_one_exchange)		\
	apply(frames_allocate_nothing)				\
	apply(power_cycled_node_recovers)			\
	apply(cut_is_reported_and_healed)			\
	apply(faults_show_on_the_right_node)			\
	apply(idle_timeout_blanks)				\
	apply(suspend_is_dark_and_resume_restores)		\
	apply(light_is_right_again_after_noise)			\
	apply(unbind_is_dark_and_safe_with_a_descriptor_open)	\
	apply(shutdown_is_dark)					\
	apply(state_is_retained_if_the_device_tree_asks)

#define CONTRACT_DECLARE(name)	void name(struct kunit *test);
#define CONTRACT_CASE(name)	KUNIT_CASE(name),

CONTRACT_CASES(CONTRACT_DECLARE)

/* The name's first word decides which suites share a boot. */
#define CONTRACT_SUITE(suite_name, id, ...)					\
	static const struct contract_board id##_row = { __VA_ARGS__ };		\
	static int id##_init(struct kunit *test)				\
	{									\
		return contract_case_init(test, &id##_row);			\
	}									\
	static struct kunit_case id##_cases[] = {				\
		CONTRACT_CASES(CONTRACT_CASE)					\
		{ }								\
	};									\
	static struct kunit_suite id##_suite = {				\
		.name = suite_name,						\
		.init = id##_init,						\
		.exit = contract_case_exit,					\
		.suite_exit = contract_suite_exit,				\
		.test_cases = id##_cases,					\
	};									\
	kunit_test_suite(id##_suite)

#endif
