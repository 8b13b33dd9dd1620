// SPDX-License-Identifier: GPL-2.0-only
/*
 * The shadow frame, and the updates that are due or under way. All of it is
 * under the spinlock.
 *
 * Frames and LED class changes only write the shadow and wake the worker. A
 * frame may be encoded while the one before is on the wire. LED class changes
 * wait for an idle bus instead, so that as many as possible share an update.
 */
#include <linux/export.h>

#include "core.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Keeps a writer from spinning on a bus that fails at once. */
#define FAILURE_PAUSE_MS	20

static unsigned int flights_busy(struct ledchain_queue *queue)
{
	return queue->flights[0].busy + queue->flights[1].busy;
}

static bool may_begin(struct ledchain_queue *queue)
{
	return queue->wanted && flights_busy(queue) <= queue->frame_waiting;
}

static void wake_worker(struct ledchain_core *core)
{
	unsigned int pause_ms = core->queue.failing ? FAILURE_PAUSE_MS : 0;

	lockdep_assert_held(&core->lock);
	if (core->state != LEDCHAIN_RUNNING || !may_begin(&core->queue))
		return;
	queue_delayed_work(core->workqueue, &core->update_work, msecs_to_jiffies(pause_ms));
	if (READ_ONCE(core->checking))
		wake_up_all(&core->wait);
}

/* Whether the worker would begin an update at once. */
bool ledchain_update_is_due(struct ledchain_core *core)
{
	bool due;

	spin_lock_irq(&core->lock);
	due = core->state == LEDCHAIN_RUNNING && may_begin(&core->queue) && !core->queue.failing;
	spin_unlock_irq(&core->lock);
	return due;
}

static void want_update(struct ledchain_core *core)
{
	core->queue.wanted = true;
	wake_worker(core);
}

static void shadow_changed(struct ledchain_core *core)
{
	core->queue.changed = true;
	core->queue.error_unreported = false;
	want_update(core);
}

/* Work is only ever queued under the lock, so none is once the state has left RUNNING. */
void ledchain_schedule(struct ledchain_core *core, struct delayed_work *work, unsigned int ms)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	if (core->state == LEDCHAIN_RUNNING)
		mod_delayed_work(core->workqueue, work, msecs_to_jiffies(ms));
	spin_unlock_irqrestore(&core->lock, flags);
}

static void restart_idle_timer(struct ledchain_core *core)
{
	struct ledchain_queue *queue = &core->queue;

	queue->last_frame = jiffies;
	if (core->state == LEDCHAIN_RUNNING && queue->idle_timeout_ms)
		mod_delayed_work(core->workqueue, &core->idle_work,
				 msecs_to_jiffies(queue->idle_timeout_ms));
}

void ledchain_set_state(struct ledchain_core *core, enum ledchain_state state)
{
	spin_lock_irq(&core->lock);
	WRITE_ONCE(core->state, state);
	restart_idle_timer(core);
	spin_unlock_irq(&core->lock);
	wake_up_all(&core->wait);
}

/**
 * ledchain_request_resend() - have the current frame sent whole
 * @chain: whose chips no longer hold what was last shown
 */
void ledchain_request_resend(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);

	spin_lock_irq(&core->lock);
	core->queue.resend = true;
	want_update(core);
	spin_unlock_irq(&core->lock);
}
EXPORT_SYMBOL_GPL(ledchain_request_resend);

/* Asks for the update that an earlier error has left owing, if there is one. */
void ledchain_repair(struct ledchain_core *core)
{
	spin_lock_irq(&core->lock);
	if (core->queue.resend)
		want_update(core);
	spin_unlock_irq(&core->lock);
}

/**
 * ledchain_bus_error() - count a failed transfer; the next update is sent whole
 * @chain: the chain
 * @err: the transfer's result; nothing happens unless it is negative
 *
 * Return: @err.
 */
int ledchain_bus_error(struct ledchain *chain, int err)
{
	struct ledchain_core *core = to_core(chain);
	unsigned long flags;
	bool was_failing;

	if (err >= 0)
		return err;
	spin_lock_irqsave(&core->lock, flags);
	was_failing = core->queue.failing;
	core->queue.failing = true;
	core->queue.resend = true;
	spin_unlock_irqrestore(&core->lock, flags);

	atomic_long_inc(&core->statistics.bus_errors);
	if (!was_failing)
		dev_err_ratelimited(chain->dev.parent, "%s: bus error %pe\n",
				    dev_name(&chain->dev), ERR_PTR(err));
	return err;
}
EXPORT_SYMBOL_GPL(ledchain_bus_error);

/**
 * ledchain_update_done() - end an update for which show returned -EINPROGRESS
 * @update: the &struct ledchain_update, as a completion callback's context
 * @err: 0 if all of it went out
 */
void ledchain_update_done(void *update, int err)
{
	struct ledchain_flight *flight = container_of(update, struct ledchain_flight, update);
	struct ledchain_core *core = flight->core;
	struct ledchain_queue *queue = &core->queue;
	unsigned long flags;

	trace_ledchain_update_done(core->id, flight->number, err);
	ledchain_bus_error(&core->chain, err);

	spin_lock_irqsave(&core->lock, flags);
	flight->busy = false;
	if (err) {
		queue->error = err;
		queue->error_count++;
		queue->error_unreported = true;
		/* A later update has built on this one. */
		queue->wanted |= flight->number != queue->started;
	} else {
		queue->failing = queue->resend && queue->failing;
		atomic_long_add(flight->counts, &core->statistics.frames);
	}
	wake_worker(core);
	/* Inside the lock: whoever waits for the last flight may free the chain. */
	wake_up_all(&core->wait);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_GPL(ledchain_update_done);

/* Takes the snapshot. Returns NULL if no update may begin. */
struct ledchain_flight *ledchain_begin_flight(struct ledchain_core *core, bool *whole)
{
	struct ledchain_queue *queue = &core->queue;
	struct ledchain_flight *flight = NULL;

	spin_lock_irq(&core->lock);
	if (may_begin(queue)) {
		memcpy(core->snapshot, queue->shadow, core->layout.num_values * sizeof(u16));
		flight = &queue->flights[queue->flights[0].busy];
		flight->number = ++queue->started;
		flight->busy = true;
		flight->counts = queue->changed;
		*whole = queue->resend;
		queue->wanted = false;
		queue->changed = false;
		queue->frame_waiting = false;
		queue->resend = false;
	}
	spin_unlock_irq(&core->lock);
	if (flight) {
		trace_ledchain_update(core->id, flight->number, *whole);
		wake_up_all(&core->wait);
	}
	return flight;
}

/* Never sleeps. */
void ledchain_set_values(struct ledchain_core *core, unsigned int first, const u16 *values,
			 unsigned int count)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	memcpy(core->queue.shadow + first, values, count * sizeof(*values));
	shadow_changed(core);
	spin_unlock_irqrestore(&core->lock, flags);
}

static bool has_room(struct ledchain_queue *queue)
{
	return !queue->frame_waiting && flights_busy(queue) < ARRAY_SIZE(queue->flights);
}

/* Whether ledchain_put_frame() would give something other than -EAGAIN. */
bool ledchain_takes_frame(struct ledchain_core *core)
{
	bool takes;

	spin_lock_irq(&core->lock);
	takes = core->state == LEDCHAIN_GONE || has_room(&core->queue);
	spin_unlock_irq(&core->lock);
	return takes;
}

int ledchain_put_frame(struct ledchain_core *core, const u16 *values)
{
	int err = 0;

	spin_lock_irq(&core->lock);
	if (core->state == LEDCHAIN_GONE) {
		err = -ENODEV;
	} else if (!has_room(&core->queue)) {
		err = -EAGAIN;
	} else {
		memcpy(core->queue.shadow, values, core->layout.num_values * sizeof(*values));
		core->queue.frame_waiting = true;
		shadow_changed(core);
		restart_idle_timer(core);
	}
	spin_unlock_irq(&core->lock);
	return err;
}

void ledchain_get_frame(struct ledchain_core *core, u16 *values)
{
	spin_lock_irq(&core->lock);
	memcpy(values, core->queue.shadow, core->layout.num_values * sizeof(*values));
	spin_unlock_irq(&core->lock);
}

/* The number of the update that carries everything accepted so far. */
static u64 last_update(struct ledchain_core *core)
{
	u64 number;

	spin_lock_irq(&core->lock);
	number = core->queue.started + core->queue.wanted;
	spin_unlock_irq(&core->lock);
	return number;
}

/* Whether no update up to this number is in flight and, unless the chain is gone, all ran. */
static bool updates_over(struct ledchain_core *core, u64 number)
{
	struct ledchain_queue *queue = &core->queue;
	unsigned int i;
	bool over;

	spin_lock_irq(&core->lock);
	over = queue->started >= number || core->state == LEDCHAIN_GONE;
	for (i = 0; i < ARRAY_SIZE(queue->flights); i++)
		if (queue->flights[i].busy && queue->flights[i].number <= number)
			over = false;
	spin_unlock_irq(&core->lock);
	return over;
}

/* Only while the chain is running. */
void ledchain_flush(struct ledchain_core *core)
{
	u64 number = last_update(core);

	wait_event(core->wait, updates_over(core, number));
}

static int wait_and_report(struct ledchain_core *core, unsigned int *errors_seen)
{
	struct ledchain_queue *queue = &core->queue;
	u64 number = last_update(core);
	int err;

	err = wait_event_interruptible(core->wait, READ_ONCE(core->state) == LEDCHAIN_GONE ||
				       updates_over(core, number));
	if (err)
		return err;

	spin_lock_irq(&core->lock);
	if (core->state == LEDCHAIN_GONE)
		err = -ENODEV;
	else if (queue->error_unreported || *errors_seen != queue->error_count)
		err = queue->error;
	queue->error_unreported = false;
	*errors_seen = queue->error_count;
	spin_unlock_irq(&core->lock);
	return err;
}

/* Each descriptor hears of an error once. Asked again, it tries to make the error good. */
int ledchain_sync(struct ledchain_core *core, unsigned int *errors_seen)
{
	int err = wait_and_report(core, errors_seen);

	if (err || !READ_ONCE(core->queue.resend))
		return err;
	ledchain_repair(core);
	return wait_and_report(core, errors_seen);
}

static void idle_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core, idle_work.work);
	struct ledchain_queue *queue = &core->queue;

	spin_lock_irq(&core->lock);
	/* A frame may have come since the timer fired. */
	if (queue->idle_timeout_ms &&
	    time_after_eq(jiffies, queue->last_frame + msecs_to_jiffies(queue->idle_timeout_ms))) {
		memset(queue->shadow, 0, core->layout.num_values * sizeof(u16));
		want_update(core);
	}
	spin_unlock_irq(&core->lock);
}

void ledchain_set_idle_timeout(struct ledchain_core *core, unsigned int ms)
{
	spin_lock_irq(&core->lock);
	WRITE_ONCE(core->queue.idle_timeout_ms, ms);
	restart_idle_timer(core);
	spin_unlock_irq(&core->lock);
}

/* After the state has left RUNNING. */
void ledchain_update_cancel(struct ledchain_core *core)
{
	cancel_delayed_work_sync(&core->idle_work);
	cancel_delayed_work_sync(&core->update_work);
	wait_event(core->wait, updates_over(core, core->queue.started));
}

void ledchain_queue_init(struct ledchain_core *core)
{
	core->queue.flights[0].core = core;
	core->queue.flights[1].core = core;
	INIT_DELAYED_WORK(&core->idle_work, idle_work);
}
