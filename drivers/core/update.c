// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the shadow frame to the chip driver, with the chain locked: takes a
 * snapshot, puts it into pin order, and has the driver show it. The worker does
 * that, and so does a check that a frame would otherwise have to wait for.
 */
#include <linux/delay.h>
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

static int set_up_chips(struct ledchain_core *core)
{
	struct ledchain *chain = &core->chain;
	bool restore = core->setup == LEDCHAIN_NEEDS_RESTORE && chain->ops->restore;
	enum ledchain_setup needed = core->setup;
	struct ledchain_node *node;
	int err;

	/* Beforehand, as the driver may find that it needs another round. */
	core->setup = LEDCHAIN_SET_UP;
	err = restore ? chain->ops->restore(chain) : chain->ops->start(chain);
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

static void to_pin_order(struct ledchain_core *core, u16 *duty)
{
	const u16 *values = core->snapshot, *source = core->layout.source;
	unsigned int count = core->chain.num_outputs;

	if (core->layout.in_pin_order)
		memcpy(duty, values, count * sizeof(*duty));
	else
		while (count--)
			*duty++ = values[*source++];
}

static int show_snapshot(struct ledchain_core *core, struct ledchain_update *update, bool whole)
{
	struct ledchain *chain = &core->chain;
	u16 *duty = core->duty[chain->duty == core->duty[0]];
	int err;

	if (core->setup != LEDCHAIN_SET_UP) {
		err = set_up_chips(core);
		if (err)
			return err;
	}

	to_pin_order(core, duty);
	if (!whole && !memcmp(duty, chain->duty, chain->num_outputs * sizeof(*duty)))
		return 0;
	update->duty = duty;
	update->shown = whole ? NULL : chain->duty;
	chain->duty = duty;
	return chain->ops->show(chain, update);
}

static void run_update(struct ledchain_core *core)
{
	/* A check that is overtaken may yet take back what it has reported. */
	bool whole, provisional = core->faults_changed;
	struct ledchain_flight *flight;
	int err;

	flight = ledchain_begin_flight(core, &whole);
	if (!flight)
		return;
	if (flight->counts && core->chain.ops->user_update)
		core->chain.ops->user_update(&core->chain);
	err = show_snapshot(core, &flight->update, whole);
	if (err != -EINPROGRESS) {
		/* Whoever this wakes sees the faults that the update found. */
		if (!provisional)
			ledchain_publish_faults(core);
		ledchain_update_done(&flight->update, err);
	}
}

static void update_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core, update_work.work);

	if (ledchain_lock(&core->chain))
		return;
	run_update(core);
	ledchain_unlock(&core->chain);
}

/* A set-up must not begin in the middle of a check. */
static bool may_overtake(struct ledchain_core *core)
{
	return core->setup == LEDCHAIN_SET_UP && ledchain_update_is_due(core);
}

static void overtake(struct ledchain_core *core)
{
	/* The driver's show may pass the places where it yields. */
	WRITE_ONCE(core->checking, false);
	run_update(core);
	WRITE_ONCE(core->checking, true);
}

/**
 * ledchain_yield() - let updates pass in the middle of a check
 * @chain: locked
 * @us: for how long at least; with 0, only one that is waiting now
 *
 * Within check and check_node this calls user_update and show, which must not
 * ask for a restore before the show. Anywhere else it only sleeps.
 */
void ledchain_yield(struct ledchain *chain, unsigned int us)
{
	struct ledchain_core *core = to_core(chain);
	ktime_t end, left;

	if (!core->checking) {
		if (us)
			fsleep(us);
		return;
	}
	lockdep_assert_held(&core->bus_lock);
	end = ktime_add_us(ktime_get(), us);
	do {
		if (may_overtake(core))
			overtake(core);
		left = ktime_sub(end, ktime_get());
	} while (left > 0 && !wait_event_hrtimeout(core->wait, may_overtake(core), left));
}
EXPORT_SYMBOL_GPL(ledchain_yield);

int ledchain_update_init(struct ledchain_core *core)
{
	unsigned int values = core->layout.num_values, outputs = core->chain.num_outputs;
	u16 *memory;

	/* The snapshot's spare value stays 0, for the outputs that no pixel drives. */
	memory = ledchain_alloc_array(values + values + 1 + 2 * outputs, sizeof(*memory));
	if (!memory)
		return -ENOMEM;
	core->queue.shadow = memory;
	if (core->chain.starts_lit)
		memset16(core->queue.shadow, LEDCHAIN_FULL_DUTY, values);
	core->snapshot = core->queue.shadow + values;
	core->duty[0] = core->snapshot + values + 1;
	core->duty[1] = core->duty[0] + outputs;
	core->chain.duty = core->duty[0];

	INIT_DELAYED_WORK(&core->update_work, update_work);
	ledchain_queue_init(core);
	return 0;
}
