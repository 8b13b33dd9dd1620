// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the shadow frame to the chip driver, with the chain locked: takes a
 * snapshot, puts it into pin order, and has the driver show it.
 */
#include <linux/export.h>

#include "core.h"

/**
 * ledchain_request_restore() - have the chain set up again and the frame resent
 * @chain: in which a node has lost its set-up
 */
void ledchain_request_restore(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);

	lockdep_assert_held(&core->bus_lock);
	if (core->setup == LEDCHAIN_SET_UP)
		core->setup = LEDCHAIN_NEEDS_RESTORE;
	core->recovering = true;
	ledchain_request_resend(chain);
}
EXPORT_SYMBOL_GPL(ledchain_request_restore);

static int ledchain_set_up_chips(struct ledchain_core *core)
{
	struct ledchain *chain = &core->chain;
	bool restore = core->setup == LEDCHAIN_NEEDS_RESTORE && chain->ops->restore;
	enum ledchain_setup needed = core->setup;
	struct ledchain_node *node;
	int err;

	/* Set first, because the driver may ask for another restore during this one. */
	core->setup = LEDCHAIN_SET_UP;
	if (restore)
		err = chain->ops->restore(chain);
	else
		err = chain->ops->start(chain);
	if (err) {
		core->setup = needed;
		core->recovering = true;
		if (chain->readable)
			ledchain_for_each_node(chain, node)
				ledchain_set_faults(node, LEDCHAIN_FAULT_UNREACHABLE);
	} else if (core->recovering && core->setup == LEDCHAIN_SET_UP) {
		core->recovering = false;
		atomic_long_inc(&core->statistics.recoveries);
	}
	return err;
}

static void ledchain_to_pin_order(struct ledchain_core *core, u16 *duty)
{
	const u16 *values = core->snapshot, *source = core->layout.source;
	unsigned int count = core->chain.num_outputs;

	if (core->layout.in_pin_order)
		memcpy(duty, values, count * sizeof(*duty));
	else
		while (count--)
			*duty++ = values[*source++];
}

static int ledchain_show_snapshot(struct ledchain_core *core, struct ledchain_update *update,
				  bool whole)
{
	struct ledchain *chain = &core->chain;
	int err;

	if (core->setup != LEDCHAIN_SET_UP) {
		err = ledchain_set_up_chips(core);
		if (err)
			return err;
	}

	ledchain_to_pin_order(core, core->next_duty);
	if (!whole && !memcmp(core->next_duty, core->duty, chain->num_outputs * sizeof(u16)))
		return 0;
	update->duty = core->next_duty;
	update->shown = whole ? NULL : core->duty;
	swap(core->duty, core->next_duty);
	chain->duty = core->duty;
	return chain->ops->show(chain, update);
}

/* Runs the update that is due, if there is one. */
void ledchain_run_update(struct ledchain_core *core)
{
	/*
	 * Faults that have changed before the update belong to a check that it interrupts.
	 * That check may still correct them, so it publishes them when it ends.
	 */
	bool check_owns_faults = core->faults_changed;
	struct ledchain_flight *flight;
	bool whole;
	int err;

	flight = ledchain_begin_flight(core, &whole);
	if (!flight)
		return;
	if (flight->from_user && core->chain.ops->user_update)
		core->chain.ops->user_update(&core->chain);
	err = ledchain_show_snapshot(core, &flight->update, whole);
	if (err == -EINPROGRESS)
		return;

	/* Publish first, so that a caller of fsync() finds the faults when it wakes. */
	if (!check_owns_faults)
		ledchain_publish_faults(core);
	ledchain_update_done(&flight->update, err);
}

int ledchain_update_init(struct ledchain_core *core)
{
	unsigned int values = core->layout.num_values, outputs = core->chain.num_outputs;
	u16 *memory;

	/* The snapshot has one extra value, always 0, for the outputs that no pixel drives. */
	memory = ledchain_alloc_array(values + values + 1 + 2 * outputs, sizeof(*memory));
	if (!memory)
		return -ENOMEM;
	core->queue.shadow = memory;
	if (core->chain.starts_lit)
		memset16(core->queue.shadow, LEDCHAIN_FULL_DUTY, values);
	core->snapshot = core->queue.shadow + values;
	core->duty = core->snapshot + values + 1;
	core->next_duty = core->duty + outputs;
	core->chain.duty = core->duty;

	ledchain_queue_init(core);
	return 0;
}
