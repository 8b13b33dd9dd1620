// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the chips' watchdogs fed, or lets them bark if the user wants that when
 * frames stop.
 *
 * Feeding takes only the link's lock, and a high-resolution timer, as the
 * shortest timeout is less than a jiffy on some kernels.
 */
#include <linux/sysfs.h>

#include "ind83080.h"

#define MAX_TIMEOUT_MS	(24 * 60 * 60 * MSEC_PER_SEC)

static enum hrtimer_restart feed_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct ind_watchdog, timer)->feed_work);
	return HRTIMER_NORESTART;
}

static void feed_work(struct work_struct *work)
{
	struct ind *ind = container_of(work, struct ind, watchdog.feed_work);
	ktime_t next;

	if (!READ_ONCE(ind->watchdog.feeding))
		return;
	ledchain_bus_error(ind->chain, elins_feed(&ind->link, &next));
	hrtimer_start(&ind->watchdog.timer, next, HRTIMER_MODE_ABS);
}

/* Also after a change of the interval. */
void ind_start_feeding(struct ind *ind)
{
	WRITE_ONCE(ind->watchdog.feeding, true);
	queue_work(system_highpri_wq, &ind->watchdog.feed_work);
}

void ind_stop_feeding(struct ind *ind)
{
	struct ind_watchdog *watchdog = &ind->watchdog;

	WRITE_ONCE(watchdog->feeding, false);
	/* The work may start the timer once more, and that may queue the work once more. */
	cancel_work_sync(&watchdog->feed_work);
	hrtimer_cancel(&watchdog->timer);
	cancel_work_sync(&watchdog->feed_work);
}

/* Any frame would feed the watchdogs, whose clock is not exact either. */
void ind_keep_silent(struct ind *ind)
{
	unsigned int timeout_us = ind_watchdog_us(ind);

	ind->watchdog.silent_until = ktime_add_us(ktime_get(), timeout_us + timeout_us / 4);
}

bool ind_is_silent(const struct ind *ind)
{
	return ind->watchdog.released && ktime_before(ktime_get(), ind->watchdog.silent_until);
}

static long jiffies_to_release(const struct ind_watchdog *watchdog)
{
	return watchdog->last_frame + msecs_to_jiffies(watchdog->limp_home_timeout_ms) - jiffies;
}

static void schedule_release(struct ind_watchdog *watchdog)
{
	if (watchdog->limp_home_timeout_ms)
		mod_delayed_work(system_freezable_wq, &watchdog->release_work,
				 max(jiffies_to_release(watchdog), 0L));
}

static void release_work(struct work_struct *work)
{
	struct ind *ind = container_of(work, struct ind, watchdog.release_work.work);
	struct ind_watchdog *watchdog = &ind->watchdog;

	if (ledchain_lock(ind->chain))
		return;
	if (jiffies_to_release(watchdog) > 0) {
		schedule_release(watchdog);
	} else if (watchdog->limp_home_timeout_ms && !watchdog->released) {
		watchdog->released = true;
		ind_stop_feeding(ind);
		ind_keep_silent(ind);
	}
	ledchain_unlock(ind->chain);
}

/* At each set-up, as a suspend stops both the feeding and the count of idle time. */
void ind_resume_watchdog(struct ind *ind, bool afresh)
{
	if (afresh) {
		ind->watchdog.released = false;
		ind->watchdog.last_frame = jiffies;
	}
	schedule_release(&ind->watchdog);
	ind_start_feeding(ind);
}

void ind_user_update(struct ledchain *chain)
{
	struct ind *ind = chain->priv;
	struct ind_watchdog *watchdog = &ind->watchdog;

	watchdog->last_frame = jiffies;
	if (!watchdog->released)
		return;
	watchdog->released = false;
	ind_suspect_all(ind);
	/* For the feeding, even if no chip is there. */
	ledchain_request_restore(chain);
}

static ssize_t limp_home_timeout_ms_show(struct device *dev, struct device_attribute *attr,
					 char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_ind(dev)->watchdog.limp_home_timeout_ms));
}

static ssize_t limp_home_timeout_ms_store(struct device *dev, struct device_attribute *attr,
					  const char *buf, size_t count)
{
	struct ind *ind = dev_to_ind(dev);
	unsigned int ms;
	int err;

	err = kstrtouint(buf, 10, &ms);
	if (err)
		return err;
	if (ms > MAX_TIMEOUT_MS)
		return -ERANGE;
	err = ledchain_lock(ind->chain);
	if (err)
		return err;
	WRITE_ONCE(ind->watchdog.limp_home_timeout_ms, ms);
	ind_user_update(ind->chain);
	schedule_release(&ind->watchdog);
	ledchain_unlock(ind->chain);
	return count;
}
static DEVICE_ATTR_RW(limp_home_timeout_ms);

static ssize_t limp_home_on_exit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_ind(dev)->watchdog.limp_home_on_exit));
}

static ssize_t limp_home_on_exit_store(struct device *dev, struct device_attribute *attr,
				       const char *buf, size_t count)
{
	bool allowed;
	int err = kstrtobool(buf, &allowed);

	if (err)
		return err;
	WRITE_ONCE(dev_to_ind(dev)->watchdog.limp_home_on_exit, allowed);
	return count;
}
static DEVICE_ATTR_RW(limp_home_on_exit);

static struct attribute *limp_home_attrs[] = {
	&dev_attr_limp_home_timeout_ms.attr,
	&dev_attr_limp_home_on_exit.attr,
	NULL
};

const struct attribute_group ind_limp_home_group = {
	.attrs = limp_home_attrs,
};

static void cancel_watchdog(void *data)
{
	struct ind *ind = data;

	cancel_delayed_work_sync(&ind->watchdog.release_work);
	ind_stop_feeding(ind);
}

int ind_watchdog_init(struct ind *ind)
{
	struct ind_watchdog *watchdog = &ind->watchdog;

	hrtimer_setup(&watchdog->timer, feed_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	INIT_WORK(&watchdog->feed_work, feed_work);
	INIT_DELAYED_WORK(&watchdog->release_work, release_work);
	watchdog->limp_home_on_exit = device_property_present(ind->dev, "indie,limp-home-on-exit");
	return ledchain_read_u32(ind->dev, dev_fwnode(ind->dev), "indie,limp-home-timeout-ms",
				 0, MAX_TIMEOUT_MS, &watchdog->limp_home_timeout_ms) ?:
	       devm_add_action_or_reset(ind->dev, cancel_watchdog, ind);
}
