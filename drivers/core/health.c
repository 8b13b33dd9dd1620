// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to poll: at each interval, and when the fault pin fires. A poll is a run of
 * the driver's check steps, until the driver is done or the budget is used up.
 */
#include <linux/delay.h>
#include <linux/interrupt.h>

#include "core.h"

#define DEFAULT_INTERVAL_MS	500
#define ALARM_PAUSE_MS		100

static void ledchain_begin_poll(struct ledchain_core *core, unsigned int interval_ms)
{
	struct ledchain_health *health = &core->health;

	ledchain_grant_share(core, interval_ms, READ_ONCE(health->asked_for));
	WRITE_ONCE(health->asked_for, false);
	ledchain_repair(core);
	ledchain_schedule(core, &health->step_work, 0);
}

static void ledchain_poll_step_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core,
						  health.step_work.work);
	int result = ledchain_run_poll_step(core);

	/* Each step is a work item of its own, so that a waiting update runs in between. */
	if (result == LEDCHAIN_CHECK_MORE)
		ledchain_schedule(core, &core->health.step_work, 0);
	else if (!result)
		atomic_long_inc(&core->statistics.polls);
}

/* Checks one node for a user. On a long chain, its last poll may be long ago. */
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

static void ledchain_poll_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core,
						  health.poll_work.work);
	unsigned int interval_ms = READ_ONCE(core->health.interval_ms);

	if (!interval_ms)
		return;
	ledchain_begin_poll(core, interval_ms);
	ledchain_schedule(core, &core->health.poll_work, interval_ms);
}

static void ledchain_alarm_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core,
						  health.alarm_work.work);

	ledchain_begin_poll(core, DEFAULT_INTERVAL_MS);
}

static irqreturn_t ledchain_fault_irq(int irq, void *data)
{
	struct ledchain_core *core = data;

	ledchain_schedule(core, &core->health.alarm_work, 0);
	/* The pin stays active while the fault lasts. Keep it masked, or it would storm. */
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
	return devm_request_threaded_irq(dev, irq, NULL, ledchain_fault_irq, IRQF_ONESHOT,
					 dev_name(&core->chain.dev), core);
}

/* A write-only chain waits one interval: its first poll would only repeat the start. */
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

/* An interval above 0 starts a poll at once. With 0, no poll is running on return. */
void ledchain_set_poll_interval(struct ledchain_core *core, unsigned int ms)
{
	struct ledchain_health *health = &core->health;

	WRITE_ONCE(health->interval_ms, ms);
	WRITE_ONCE(health->asked_for, true);
	if (!ms) {
		cancel_delayed_work_sync(&health->poll_work);
		cancel_delayed_work_sync(&health->step_work);
	}
	/* Another writer may have set an interval meanwhile, and had its poll cancelled. */
	if (READ_ONCE(health->interval_ms))
		ledchain_schedule(core, &health->poll_work, 0);
}

void ledchain_health_init(struct ledchain_core *core)
{
	core->health.interval_ms = DEFAULT_INTERVAL_MS;
	INIT_DELAYED_WORK(&core->health.poll_work, ledchain_poll_work);
	INIT_DELAYED_WORK(&core->health.alarm_work, ledchain_alarm_work);
	INIT_DELAYED_WORK(&core->health.step_work, ledchain_poll_step_work);
}
