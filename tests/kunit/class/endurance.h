/* SPDX-License-Identifier: GPL-2.0-only */
/* Abuse, for a row of the contract's table. The module parameter "soak" makes it long. */
#ifndef LEDCHAIN_KUNIT_ENDURANCE_H
#define LEDCHAIN_KUNIT_ENDURANCE_H

#include "contract.h"

extern bool endurance_soak;

/* The long form comes in batches, as KUnit gives a case five minutes. */
const void *endurance_batches(const void *previous, char *description);
const void *endurance_seeds(const void *previous, char *description);
unsigned int endurance_batch(struct kunit *test);
int endurance_case_init(struct kunit *test, const struct contract_board *row);
void endurance_expect_working(struct contract *contract);
/* Writes the frame while all is still wrong, then heals the board. */
void endurance_expect_recovery(struct contract *contract, const struct frame *frame);

void survives_everything_at_once(struct kunit *test);
void survives_bind_suspend_and_unbind(struct kunit *test);
void probe_survives_a_failed_allocation(struct kunit *test);
void probe_survives_a_failed_transfer(struct kunit *test);
void dead_bus_neither_floods_the_log_nor_spins(struct kunit *test);
void blocked_writer_can_be_killed(struct kunit *test);

#define ENDURANCE_CASES(suite_name, id, ...)					\
	static int id##_endurance_init(struct kunit *test)			\
	{									\
		return endurance_case_init(test, &id##_row);			\
	}									\
	static struct kunit_case id##_endurance_cases[] = { __VA_ARGS__, { } };	\
	static struct kunit_suite id##_endurance_suite = {			\
		.name = suite_name,						\
		.init = id##_endurance_init,					\
		.test_cases = id##_endurance_cases,				\
	};									\
	kunit_test_suite(id##_endurance_suite)

#define STORM_CASE	KUNIT_CASE_PARAM(survives_everything_at_once, endurance_seeds)

#define ENDURANCE_SUITE(suite_name, id)							\
	ENDURANCE_CASES(suite_name, id, STORM_CASE,					\
		KUNIT_CASE_PARAM(survives_bind_suspend_and_unbind, endurance_batches),	\
		KUNIT_CASE_PARAM(probe_survives_a_failed_allocation, endurance_batches), \
		KUNIT_CASE_PARAM(probe_survives_a_failed_transfer, endurance_batches),	\
		KUNIT_CASE(dead_bus_neither_floods_the_log_nor_spins),			\
		KUNIT_CASE(blocked_writer_can_be_killed))

/* Only the storm: for a harsh model, on which the other cases would test nothing new. */
#define STORM_SUITE(suite_name, id)	ENDURANCE_CASES(suite_name, id, STORM_CASE)

#endif
