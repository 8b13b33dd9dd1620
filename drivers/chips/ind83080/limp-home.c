// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets the chips enter limp-home mode when the user's frames stop, if the user
 * has asked for that. After limp_home_timeout_ms without a frame, the driver
 * "releases" the chips: it stops feeding their watchdogs and sends them no frame.
 * The user's next frame has them set up again.
 */
#include <linux/sysfs.h>

#include "ind83080.h"

#define MAX_TIMEOUT_MS	(24 * 60 * 60 * MSEC_PER_SEC)

static long ind_jiffies_to_release(const struct ind_watchdog *watchdog)
{
	return watchdog->last_frame + msecs_to_jiffies(watchdog->limp_home_timeout_ms) - jiffies;
}

static void ind_schedule_release(struct ind_watchdog *watchdog)
{
	if (watchdog->limp_home_timeout_ms)
		mod_delayed_work(system_freezable_wq, &watchdog->release_work,
				 max(ind_jiffies_to_release(watchdog), 0L));
}

static void ind_release_work(struct work_struct *work)
{
	struct ind *ind = container_of(work, struct ind, watchdog.release_work.work);
	struct ind_watchdog *watchdog = &ind->watchdog;

	if (ledchain_lock(ind->chain))
		return;
	if (ind_jiffies_to_release(watchdog) > 0) {
		ind_schedule_release(watchdog);
	} else if (watchdog->limp_home_timeout_ms && !watchdog->released) {
		watchdog->released = true;
		ind_stop_feeding(ind);
		ind_keep_silent(ind);
	}
	ledchain_unlock(ind->chain);
}

/* Called at each set-up, because a suspend stops both the feeding and the release's timer. */
void ind_resume_watchdog(struct ind *ind, bool afresh)
{
	if (afresh) {
		ind->watchdog.released = false;
		ind->watchdog.last_frame = jiffies;
	}
	ind_schedule_release(&ind->watchdog);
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
	ind_mark_all_stale(ind);
	/* The set-up restarts the feeding, so ask for one even if every chip is missing. */
	ledchain_request_restore(chain);
}

static ssize_t limp_home_timeout_ms_show(struct device *dev, struct device_attribute *attr,
					 char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(ind_of_dev(dev)->watchdog.limp_home_timeout_ms));
}

static ssize_t limp_home_timeout_ms_store(struct device *dev, struct device_attribute *attr,
					  const char *buf, size_t count)
{
	struct ind *ind = ind_of_dev(dev);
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
	ind_schedule_release(&ind->watchdog);
	ledchain_unlock(ind->chain);
	return count;
}
static DEVICE_ATTR_RW(limp_home_timeout_ms);

static ssize_t limp_home_on_exit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(ind_of_dev(dev)->watchdog.limp_home_on_exit));
}

static ssize_t limp_home_on_exit_store(struct device *dev, struct device_attribute *attr,
				       const char *buf, size_t count)
{
	bool allowed;
	int err = kstrtobool(buf, &allowed);

	if (err)
		return err;
	WRITE_ONCE(ind_of_dev(dev)->watchdog.limp_home_on_exit, allowed);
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

static void ind_cancel_watchdog(void *data)
{
	struct ind *ind = data;

	cancel_delayed_work_sync(&ind->watchdog.release_work);
	ind_stop_feeding(ind);
}

int ind_watchdog_init(struct ind *ind)
{
	struct ind_watchdog *watchdog = &ind->watchdog;
	int err;

	ind_feeding_init(ind);
	INIT_DELAYED_WORK(&watchdog->release_work, ind_release_work);
	watchdog->limp_home_on_exit = device_property_present(ind->dev, "indie,limp-home-on-exit");
	err = ledchain_read_u32(ind->dev, dev_fwnode(ind->dev), "indie,limp-home-timeout-ms",
				0, MAX_TIMEOUT_MS, &watchdog->limp_home_timeout_ms);
	if (err)
		return err;
	return devm_add_action_or_reset(ind->dev, ind_cancel_watchdog, ind);
}
