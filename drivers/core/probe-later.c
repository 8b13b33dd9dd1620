// SPDX-License-Identifier: GPL-2.0-only
/*
 * Repeats a probe after a second. A chain of unknown length cannot be registered until
 * its chips answer. Deferred probing would try again only when another device binds.
 */
#include <linux/export.h>
#include <linux/slab.h>

#include "core.h"

#define RETRY_MS	1000

struct waiting_device {
	struct list_head link;
	struct device *dev;
	/* The latest probe called ledchain_probe_later() too. */
	bool asked_again;
};

static void ledchain_retry_probes(struct work_struct *work);

static LIST_HEAD(waiting_devices);
/* Not held during a probe. Only the work removes entries. */
static DEFINE_MUTEX(waiting_lock);
static DECLARE_DELAYED_WORK(retry_work, ledchain_retry_probes);

static void ledchain_stop_waiting(struct waiting_device *waiting)
{
	list_del(&waiting->link);
	put_device(waiting->dev);
	kfree(waiting);
}

static void ledchain_retry_probes(struct work_struct *work)
{
	struct waiting_device *waiting, *next;
	int bound;

	mutex_lock(&waiting_lock);
	list_for_each_entry_safe(waiting, next, &waiting_devices, link) {
		waiting->asked_again = false;
		mutex_unlock(&waiting_lock);
		bound = device_attach(waiting->dev);
		mutex_lock(&waiting_lock);
		if (bound > 0 || !waiting->asked_again)
			ledchain_stop_waiting(waiting);
	}
	mutex_unlock(&waiting_lock);
}

/* Returns the device's entry, which is new unless it was already waiting. */
static struct waiting_device *ledchain_start_waiting(struct device *dev, const char *reason)
{
	struct waiting_device *waiting;

	list_for_each_entry(waiting, &waiting_devices, link)
		if (waiting->dev == dev)
			return waiting;

	waiting = kzalloc(sizeof(*waiting), GFP_KERNEL);
	if (waiting) {
		waiting->dev = get_device(dev);
		list_add_tail(&waiting->link, &waiting_devices);
		dev_warn(dev, "%s; trying again every second\n", reason);
	}
	return waiting;
}

/**
 * ledchain_probe_later() - give up on this probe, and have another made
 * @dev: the bus device
 * @reason: logged the first time
 *
 * Return: the error for the probe to return.
 */
int ledchain_probe_later(struct device *dev, const char *reason)
{
	struct waiting_device *waiting;

	mutex_lock(&waiting_lock);
	waiting = ledchain_start_waiting(dev, reason);
	if (waiting) {
		waiting->asked_again = true;
		queue_delayed_work(system_freezable_wq, &retry_work, msecs_to_jiffies(RETRY_MS));
	}
	mutex_unlock(&waiting_lock);
	return waiting ? -ENODEV : -ENOMEM;
}
EXPORT_SYMBOL_GPL(ledchain_probe_later);

void ledchain_probe_later_exit(void)
{
	struct waiting_device *waiting, *next;

	cancel_delayed_work_sync(&retry_work);
	list_for_each_entry_safe(waiting, next, &waiting_devices, link)
		ledchain_stop_waiting(waiting);
}
