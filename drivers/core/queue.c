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
#include "trace.h"

/* Keeps a writer from spinning on a bus that fails at once. */
#define FAILURE_PAUSE_MS	20

static bool ledchain_bus_is_idle(struct ledchain_queue *queue)
{
	return !queue->flights[0].busy && !queue->flights[1].busy;
}

static bool ledchain_has_free_flight(struct ledchain_queue *queue)
{
	return !queue->flights[0].busy || !queue->flights[1].busy;
}

static bool ledchain_update_may_begin(struct ledchain_queue *queue)
{
	if (!queue->wanted)
		return false;
	if (queue->frame_waiting)
		return ledchain_has_free_flight(queue);
	return ledchain_bus_is_idle(queue);
}

static void ledchain_wake_worker(struct ledchain_core *core)
{
	unsigned int pause_ms = core->queue.failing ? FAILURE_PAUSE_MS : 0;

	lockdep_assert_held(&core->lock);
	if (core->state != LEDCHAIN_RUNNING || !ledchain_update_may_begin(&core->queue))
		return;
	queue_delayed_work(core->workqueue, &core->update_work, msecs_to_jiffies(pause_ms));
	/* A check that waits in ledchain_yield() occupies the worker, and runs the update. */
	if (READ_ONCE(core->checking))
		wake_up_all(&core->wait);
}

/* Whether the worker would begin an update at once. */
bool ledchain_update_is_due(struct ledchain_core *core)
{
	bool due;

	spin_lock_irq(&core->lock);
	due = core->state == LEDCHAIN_RUNNING && ledchain_update_may_begin(&core->queue) &&
	      !core->queue.failing;
	spin_unlock_irq(&core->lock);
	return due;
}

static void ledchain_want_update(struct ledchain_core *core)
{
	core->queue.wanted = true;
	ledchain_wake_worker(core);
}

static void ledchain_shadow_changed(struct ledchain_core *core)
{
	core->queue.changed = true;
	core->queue.error_unreported = false;
	ledchain_want_update(core);
}

/* Queues work, but only while the chain runs. The lock keeps that test and a halt apart. */
void ledchain_schedule(struct ledchain_core *core, struct delayed_work *work, unsigned int ms)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	if (core->state == LEDCHAIN_RUNNING)
		mod_delayed_work(core->workqueue, work, msecs_to_jiffies(ms));
	spin_unlock_irqrestore(&core->lock, flags);
}

static void ledchain_restart_idle_timer(struct ledchain_core *core)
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
	ledchain_restart_idle_timer(core);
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
	ledchain_want_update(core);
	spin_unlock_irq(&core->lock);
}
EXPORT_SYMBOL_GPL(ledchain_request_resend);

/* Resends the frame if an earlier bus error has left the chips' contents unknown. */
void ledchain_repair(struct ledchain_core *core)
{
	spin_lock_irq(&core->lock);
	if (core->queue.resend)
		ledchain_want_update(core);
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
		/* A later update sent only its difference from this one, so resend now. */
		if (flight->number != queue->started)
			queue->wanted = true;
	} else {
		if (!queue->resend)
			queue->failing = false;
		if (flight->from_user)
			atomic_long_inc(&core->statistics.frames);
	}
	ledchain_wake_worker(core);
	/* Wake before unlocking: a task that sees the last flight end may free the chain. */
	wake_up_all(&core->wait);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_GPL(ledchain_update_done);

/* Copies the shadow frame into the snapshot. Returns NULL if no update may begin. */
struct ledchain_flight *ledchain_begin_flight(struct ledchain_core *core, bool *whole)
{
	struct ledchain_queue *queue = &core->queue;
	struct ledchain_flight *flight = NULL;

	spin_lock_irq(&core->lock);
	if (ledchain_update_may_begin(queue)) {
		memcpy(core->snapshot, queue->shadow, core->layout.num_values * sizeof(u16));
		flight = queue->flights[0].busy ? &queue->flights[1] : &queue->flights[0];
		flight->number = ++queue->started;
		flight->busy = true;
		flight->from_user = queue->changed;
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

/* LED triggers call this from atomic context. */
void ledchain_set_values(struct ledchain_core *core, unsigned int first, const u16 *values,
			 unsigned int count)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	memcpy(core->queue.shadow + first, values, count * sizeof(*values));
	ledchain_shadow_changed(core);
	spin_unlock_irqrestore(&core->lock, flags);
}

static bool ledchain_has_room_for_frame(struct ledchain_queue *queue)
{
	return !queue->frame_waiting && ledchain_has_free_flight(queue);
}

/* Whether ledchain_put_frame() would give something other than -EAGAIN. */
bool ledchain_takes_frame(struct ledchain_core *core)
{
	bool takes;

	spin_lock_irq(&core->lock);
	takes = core->state == LEDCHAIN_GONE || ledchain_has_room_for_frame(&core->queue);
	spin_unlock_irq(&core->lock);
	return takes;
}

int ledchain_put_frame(struct ledchain_core *core, const u16 *values)
{
	int err = 0;

	spin_lock_irq(&core->lock);
	if (core->state == LEDCHAIN_GONE) {
		err = -ENODEV;
	} else if (!ledchain_has_room_for_frame(&core->queue)) {
		err = -EAGAIN;
	} else {
		memcpy(core->queue.shadow, values, core->layout.num_values * sizeof(*values));
		core->queue.frame_waiting = true;
		ledchain_shadow_changed(core);
		ledchain_restart_idle_timer(core);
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
static u64 ledchain_last_update(struct ledchain_core *core)
{
	u64 number;

	spin_lock_irq(&core->lock);
	number = core->queue.started;
	if (core->queue.wanted)
		number++;
	spin_unlock_irq(&core->lock);
	return number;
}

/* Whether all updates up to this number have ended. On a chain that is gone, none begins. */
static bool ledchain_updates_over(struct ledchain_core *core, u64 number)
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

/* Waits until all that was accepted is on the wire. The chain must be running. */
void ledchain_flush(struct ledchain_core *core)
{
	u64 number = ledchain_last_update(core);

	wait_event(core->wait, ledchain_updates_over(core, number));
}

static int ledchain_wait_and_report(struct ledchain_core *core, unsigned int *errors_seen)
{
	struct ledchain_queue *queue = &core->queue;
	u64 number = ledchain_last_update(core);
	int err;

	err = wait_event_interruptible(core->wait, READ_ONCE(core->state) == LEDCHAIN_GONE ||
				       ledchain_updates_over(core, number));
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

/* fsync(). It returns each bus error once to each descriptor. A second call resends the frame. */
int ledchain_sync(struct ledchain_core *core, unsigned int *errors_seen)
{
	int err = ledchain_wait_and_report(core, errors_seen);

	if (err || !READ_ONCE(core->queue.resend))
		return err;
	ledchain_repair(core);
	return ledchain_wait_and_report(core, errors_seen);
}

static void ledchain_idle_work(struct work_struct *work)
{
	struct ledchain_core *core = container_of(work, struct ledchain_core, idle_work.work);
	struct ledchain_queue *queue = &core->queue;

	spin_lock_irq(&core->lock);
	/* A frame may have come since the timer fired. */
	if (queue->idle_timeout_ms &&
	    time_after_eq(jiffies, queue->last_frame + msecs_to_jiffies(queue->idle_timeout_ms))) {
		memset(queue->shadow, 0, core->layout.num_values * sizeof(u16));
		ledchain_want_update(core);
	}
	spin_unlock_irq(&core->lock);
}

void ledchain_set_idle_timeout(struct ledchain_core *core, unsigned int ms)
{
	spin_lock_irq(&core->lock);
	WRITE_ONCE(core->queue.idle_timeout_ms, ms);
	ledchain_restart_idle_timer(core);
	spin_unlock_irq(&core->lock);
}

/* Waits for the updates under way. The chain must have left the running state. */
void ledchain_update_cancel(struct ledchain_core *core)
{
	cancel_delayed_work_sync(&core->idle_work);
	cancel_delayed_work_sync(&core->update_work);
	wait_event(core->wait, ledchain_updates_over(core, core->queue.started));
}

void ledchain_queue_init(struct ledchain_core *core)
{
	core->queue.flights[0].core = core;
	core->queue.flights[1].core = core;
	INIT_DELAYED_WORK(&core->idle_work, ledchain_idle_work);
}
