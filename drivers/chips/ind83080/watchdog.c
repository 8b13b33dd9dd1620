// SPDX-License-Identifier: GPL-2.0-only
/*
 * Feeds the chips' watchdogs while the line is idle.
 *
 * Feeding takes only the link's lock. It uses a high-resolution timer, because
 * the shortest timeout is less than a jiffy on some kernels.
 */
#include "ind83080.h"

static enum hrtimer_restart ind_feed_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct ind_watchdog, timer)->feed_work);
	return HRTIMER_NORESTART;
}

static void ind_feed_work(struct work_struct *work)
{
	struct ind *ind = container_of(work, struct ind, watchdog.feed_work);
	ktime_t next;

	if (!READ_ONCE(ind->watchdog.feeding))
		return;
	ledchain_bus_error(ind->chain, elins_feed(&ind->link, &next));
	hrtimer_start(&ind->watchdog.timer, next, HRTIMER_MODE_ABS);
}

/* Call this again after a change of the feed interval, so that the timer follows it. */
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

void ind_feeding_init(struct ind *ind)
{
	hrtimer_setup(&ind->watchdog.timer, ind_feed_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	INIT_WORK(&ind->watchdog.feed_work, ind_feed_work);
}

/*
 * Bars all traffic until the watchdogs have run out, since even a read would restart
 * them. The extra quarter of a timeout allows for the tolerance of the chips' clocks.
 */
void ind_keep_silent(struct ind *ind)
{
	unsigned int timeout_us = ind_watchdog_us(ind);

	ind->watchdog.silent_until = ktime_add_us(ktime_get(), timeout_us + timeout_us / 4);
}

bool ind_is_silent(const struct ind *ind)
{
	return ind->watchdog.released && ktime_before(ktime_get(), ind->watchdog.silent_until);
}
