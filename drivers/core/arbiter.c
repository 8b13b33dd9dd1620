// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides who uses the bus next. Every call into a chip driver passes through here.
 *
 *	update	runs when the queue has one due, and also in the middle of a check,
 *		wherever the driver yields
 *	poll	runs a step at a time, for as long as its budget lasts
 *	request	anything that calls ledchain_lock(); waits its turn for the mutex
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/i2c.h>

#include "core.h"

static struct lock_class_key ledchain_i2c_lock_class;

static int ledchain_take_bus(struct ledchain_core *core, enum ledchain_bus_user user)
{
	enum ledchain_state state;

	if (mutex_lock_killable(&core->bus_lock))
		return -EINTR;
	state = READ_ONCE(core->state);
	if (state != LEDCHAIN_RUNNING) {
		mutex_unlock(&core->bus_lock);
		return state == LEDCHAIN_GONE ? -ENODEV : -EBUSY;
	}
	core->account.user = user;
	return 0;
}

/**
 * ledchain_lock() - get the bus for something other than a callback
 * @chain: the chain
 *
 * Return: 0; -ENODEV after unbind; -EBUSY during suspend; -EINTR if killed.
 */
int ledchain_lock(struct ledchain *chain)
{
	return ledchain_take_bus(to_core(chain), LEDCHAIN_BUS_REQUEST);
}
EXPORT_SYMBOL_GPL(ledchain_lock);

/**
 * ledchain_unlock() - give the bus back, and tell user space of faults that have changed
 * @chain: locked by ledchain_lock()
 */
void ledchain_unlock(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);

	ledchain_publish_faults(core);
	mutex_unlock(&core->bus_lock);
}
EXPORT_SYMBOL_GPL(ledchain_unlock);

static void ledchain_update_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core, update_work.work);

	if (ledchain_take_bus(core, LEDCHAIN_BUS_UPDATE))
		return;
	ledchain_run_update(core);
	ledchain_unlock(&core->chain);
}

/* An update that needs a set-up first has to wait: a set-up would upset the check. */
static bool ledchain_update_may_pass(struct ledchain_core *core)
{
	return core->setup == LEDCHAIN_SET_UP && ledchain_update_is_due(core);
}

static void ledchain_let_update_pass(struct ledchain_core *core)
{
	enum ledchain_bus_user checker = core->account.user;

	/* The driver's show may call ledchain_yield() too, which must not start another. */
	WRITE_ONCE(core->checking, false);
	core->account.user = LEDCHAIN_BUS_UPDATE;
	ledchain_run_update(core);
	core->account.user = checker;
	WRITE_ONCE(core->checking, true);
}

/**
 * ledchain_yield() - let updates pass in the middle of a check
 * @chain: locked
 * @us: the least time to wait; with 0, only an update that is due now passes
 *
 * Within check and check_node, this may call the driver's user_update and show.
 * user_update must not ask for a restore then. The check is not charged for their
 * bus time. Anywhere else, this only sleeps.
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
	for (;;) {
		if (ledchain_update_may_pass(core))
			ledchain_let_update_pass(core);
		left = ktime_sub(end, ktime_get());
		if (left <= 0)
			return;
		if (wait_event_hrtimeout(core->wait, ledchain_update_may_pass(core), left))
			return;
	}
}
EXPORT_SYMBOL_GPL(ledchain_yield);

/**
 * ledchain_check_node() - call the driver's check_node, and let frames pass where it yields
 * @node: in a locked chain
 *
 * Return: the result of check_node. An error is not yet counted as a bus error.
 */
int ledchain_check_node(struct ledchain_node *node)
{
	struct ledchain_core *core = to_core(node->chain);
	int err;

	WRITE_ONCE(core->checking, true);
	err = node->chain->ops->check_node(node);
	WRITE_ONCE(core->checking, false);
	return err;
}
EXPORT_SYMBOL_GPL(ledchain_check_node);

static int ledchain_call_check(struct ledchain_core *core)
{
	struct ledchain_check *check = ledchain_begin_step(core);
	struct ledchain *chain = &core->chain;
	int result;

	if (check->first)
		ledchain_expire_events(core);
	WRITE_ONCE(core->checking, true);
	result = ledchain_bus_error(chain, chain->ops->check(chain, check));
	WRITE_ONCE(core->checking, false);
	ledchain_bill_step(core);
	return result;
}

/*
 * Returns LEDCHAIN_CHECK_MORE if the poll goes on, 0 if it is over for any reason, or
 * a negative error if the chain is not running.
 */
int ledchain_run_poll_step(struct ledchain_core *core)
{
	int result = 0;
	int err;

	err = ledchain_take_bus(core, LEDCHAIN_BUS_POLL);
	if (err)
		return err;
	if (core->setup == LEDCHAIN_SET_UP && ledchain_poll_has_budget(core))
		result = ledchain_call_check(core);
	core->account.check.first = false;
	ledchain_unlock(&core->chain);
	return result == LEDCHAIN_CHECK_MORE ? result : 0;
}

/* The last use of the bus, once the chain has left the running state. */
void ledchain_stop_chips(struct ledchain_core *core, enum ledchain_stop_reason reason)
{
	struct ledchain *chain = &core->chain;

	mutex_lock(&core->bus_lock);
	core->account.user = LEDCHAIN_BUS_REQUEST;
	if (!core->retained) {
		ledchain_bus_error(chain, chain->ops->stop(chain, reason));
		core->setup = LEDCHAIN_NEEDS_START;
	} else {
		if (chain->ops->retain)
			ledchain_bus_error(chain, chain->ops->retain(chain, reason));
		/* The chips stay lit but are not polled, so they may lose their set-up unseen. */
		if (core->setup == LEDCHAIN_SET_UP)
			core->setup = LEDCHAIN_NEEDS_RESTORE;
	}
	mutex_unlock(&core->bus_lock);
}

void ledchain_arbiter_init(struct ledchain_core *core)
{
	mutex_init(&core->bus_lock);
	/*
	 * A chain on I2C holds its lock while it takes the adapter's. If the adapter is
	 * another chain's bridge, that chain's lock comes third, so the two need classes
	 * of their own for lockdep.
	 */
	if (IS_REACHABLE(CONFIG_I2C) && i2c_verify_client(ledchain_parent(core)))
		lockdep_set_class(&core->bus_lock, &ledchain_i2c_lock_class);
	INIT_DELAYED_WORK(&core->update_work, ledchain_update_work);
}
