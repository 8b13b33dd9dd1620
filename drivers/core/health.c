// SPDX-License-Identifier: GPL-2.0-only
/*
 * Polling. A poll is a run of the driver's check steps, with frames between
 * them, until the driver is done or the poll's share of the bus is used up.
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/interrupt.h>

#include "core.h"

#define DEFAULT_INTERVAL_MS	500
/* Under a tenth, which leaves room for the step that overdraws. */
#define BUS_SHARE_PERCENT	9
#define ALARM_PAUSE_MS		100

static s64 share_ns(unsigned int ms)
{
	return (s64)ms * (NSEC_PER_MSEC / 100) * BUS_SHARE_PERCENT;
}

/* The share is of the time since the last poll, so a busy fault pin gains nothing. */
static void begin_poll(struct ledchain_core *core, unsigned int interval_ms)
{
	struct ledchain_health *health = &core->health;
	unsigned int ms = jiffies_to_msecs(jiffies - health->granted_until);

	if (READ_ONCE(health->asked_for) || ms > interval_ms)
		ms = interval_ms;
	WRITE_ONCE(health->asked_for, false);
	health->granted_until = jiffies;
	health->check.budget_ns = min(health->check.budget_ns + share_ns(ms),
				      share_ns(interval_ms));
	health->check.first = true;
	ledchain_repair(core);
	ledchain_schedule(core, &health->step_work, 0);
}

static void step_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core,
						  health.step_work.work);
	struct ledchain_check *check = &core->health.check;
	struct ledchain *chain = &core->chain;
	int result = 0;

	if (ledchain_lock(chain))
		return;
	if (core->setup == LEDCHAIN_SET_UP && check->budget_ns > 0) {
		WRITE_ONCE(core->checking, true);
		result = ledchain_bus_error(chain, chain->ops->check(chain, check));
		WRITE_ONCE(core->checking, false);
	}
	ledchain_unlock(chain);

	check->first = false;
	if (result == LEDCHAIN_CHECK_MORE)
		ledchain_schedule(core, &core->health.step_work, 0);
	else
		atomic_long_inc(&core->statistics.polls);
}

/**
 * ledchain_check_node() - call the driver's check_node, and let frames pass where it yields
 * @node: in a locked chain
 *
 * Return: what check_node does; an error has not been counted.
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

/* For a user who asks, as polling may take a while to come round to the node. */
int ledchain_check_now(struct ledchain_node *node)
{
	struct ledchain *chain = node->chain;
	struct ledchain_core *core = to_core(chain);
	int err;

	if (!chain->readable || !chain->ops->check_node)
		return 0;
	err = ledchain_lock(chain);
	if (err)
		return err;
	if (core->setup == LEDCHAIN_SET_UP)
		err = ledchain_bus_error(chain, ledchain_check_node(node));
	ledchain_unlock(chain);
	return err;
}

static void poll_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core,
						  health.poll_work.work);
	unsigned int interval_ms = READ_ONCE(core->health.interval_ms);

	if (!interval_ms)
		return;
	begin_poll(core, interval_ms);
	ledchain_schedule(core, &core->health.poll_work, interval_ms);
}

static void alarm_work(struct work_struct *work)
{
	begin_poll(container_of(work, struct ledchain_core, health.alarm_work.work),
		   DEFAULT_INTERVAL_MS);
}

static irqreturn_t fault_irq(int irq, void *data)
{
	struct ledchain_core *core = data;

	ledchain_schedule(core, &core->health.alarm_work, 0);
	/* The pin stays active for as long as the fault does. */
	msleep(ALARM_PAUSE_MS);
	return IRQ_HANDLED;
}

int ledchain_request_fault_irq(struct ledchain_core *core)
{
	struct device *dev = ledchain_parent(core);
	int irq;

	if (!device_property_present(dev, "interrupts") &&
	    !device_property_present(dev, "interrupts-extended"))
		return 0;
	irq = fwnode_irq_get(dev_fwnode(dev), 0);
	if (irq < 0)
		return dev_err_probe(dev, irq, "interrupts: cannot use the fault pin\n");
	return devm_request_threaded_irq(dev, irq, NULL, fault_irq, IRQF_ONESHOT,
					 dev_name(&core->chain.dev), core);
}

/* A write-only chain has just been sent all that its first poll would send. */
void ledchain_health_start(struct ledchain_core *core)
{
	WRITE_ONCE(core->health.asked_for, true);
	ledchain_schedule(core, &core->health.poll_work,
			  core->chain.readable ? 0 : READ_ONCE(core->health.interval_ms));
}

void ledchain_health_cancel(struct ledchain_core *core)
{
	cancel_delayed_work_sync(&core->health.poll_work);
	cancel_delayed_work_sync(&core->health.alarm_work);
	cancel_delayed_work_sync(&core->health.step_work);
}

/* Polls at once; or, for 0, returns when polling has left the bus. */
void ledchain_set_poll_interval(struct ledchain_core *core, unsigned int ms)
{
	struct ledchain_health *health = &core->health;

	WRITE_ONCE(health->interval_ms, ms);
	WRITE_ONCE(health->asked_for, true);
	if (!ms) {
		cancel_delayed_work_sync(&health->poll_work);
		cancel_delayed_work_sync(&health->step_work);
	}
	/* Read again, in case the cancelling has overtaken another writer. */
	if (READ_ONCE(health->interval_ms))
		ledchain_schedule(core, &health->poll_work, 0);
}

void ledchain_health_init(struct ledchain_core *core)
{
	core->health.interval_ms = DEFAULT_INTERVAL_MS;
	INIT_DELAYED_WORK(&core->health.poll_work, poll_work);
	INIT_DELAYED_WORK(&core->health.alarm_work, alarm_work);
	INIT_DELAYED_WORK(&core->health.step_work, step_work);
}
