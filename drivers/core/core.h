/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside the class.
 *
 * Locks, from the outside in:
 *   bus_lock	a mutex; the chip driver, the faults, and what the worker keeps
 *   lock	a spinlock; the shadow frame and the queue of updates, which LED
 *		triggers and bus completions reach from atomic context
 *
 * Updates and polls start from one ordered workqueue. A poll queues itself again
 * after each step, and yields within one, so frames and exchanges take turns.
 */
#ifndef LEDCHAIN_CORE_H
#define LEDCHAIN_CORE_H

#include <linux/atomic.h>
#include <linux/cdev.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/vmalloc.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <ledchain/ledchain.h>
#include <ledchain/otp.h>

#define LEDCHAIN_MAX_CHAINS	128
#define LEDCHAIN_RGB		3

enum ledchain_state {
	/* Also before the first start. Frames and LED changes are taken, and wait. */
	LEDCHAIN_SUSPENDED,
	LEDCHAIN_RUNNING,
	LEDCHAIN_GONE,
};

enum ledchain_setup {
	LEDCHAIN_NEEDS_START,
	LEDCHAIN_NEEDS_RESTORE,
	LEDCHAIN_SET_UP,
};

struct ledchain_pixel {
	struct fwnode_handle *fwnode;
	u16 first_value;
	u8 color;
};

/* Fixed once the chain is registered. */
struct ledchain_layout {
	unsigned int num_pixels;
	unsigned int num_values;
	struct ledchain_pixel *pixels;
	/* For each output, its value in the frame; num_values if it has none. */
	u16 *source;
	/* Output N has value N. */
	bool in_pin_order;
};

/* An update between the shadow frame and the end of its last transfer. */
struct ledchain_flight {
	struct ledchain_update update;
	struct ledchain_core *core;
	u64 number;
	bool busy;
	bool counts;
};

/* Under lock. */
struct ledchain_queue {
	u16 *shadow;
	/* An update is due. */
	bool wanted;
	/* The user has changed the shadow since the last update took it. */
	bool changed;
	/* That change is a whole frame, which the next one must not replace. */
	bool frame_waiting;
	/* What the chips hold is unknown. */
	bool resend;
	bool failing;
	u64 started;
	struct ledchain_flight flights[2];
	int error;
	unsigned int error_count;
	/* No fsync has returned the error, and no newer change has come. */
	bool error_unreported;
	unsigned long last_frame;
	unsigned int idle_timeout_ms;
};

/* On the workqueue. */
struct ledchain_health {
	unsigned int interval_ms;
	struct ledchain_check check;
	/* Up to this time, the bus's share has been given out. */
	unsigned long granted_until;
	bool asked_for;
	struct delayed_work poll_work;
	struct delayed_work alarm_work;
	struct delayed_work step_work;
};

struct ledchain_statistics {
	atomic_long_t frames;
	atomic_long_t bus_errors;
	atomic_long_t partial_frames;
	atomic_long_t recoveries;
	atomic_long_t polls;
};

struct ledchain_core {
	struct ledchain chain;
	int id;
	const char *label;
	struct ledchain_layout layout;
	struct ledchain_statistics statistics;
	struct device *node_devices;

	struct cdev cdev;
	struct cdev cdev16;
	struct device dev16;

	struct regulator *vdd;
	struct gpio_desc *enable;
	bool powered;
	/* The chips keep their light: they were not stopped, and stay enabled. */
	bool retained;

	struct workqueue_struct *workqueue;
	struct delayed_work update_work;
	struct delayed_work idle_work;
	struct ledchain_health health;

	spinlock_t lock; /* see the top of the file */
	enum ledchain_state state;
	struct ledchain_queue queue;
	wait_queue_head_t wait;

	struct mutex bus_lock; /* likewise */
	enum ledchain_setup setup;
	bool recovering;
	/* A check is running, which may yield. Also read without the lock. */
	bool checking;
	u16 *snapshot;
	u16 *duty[2];
	u32 faults;
	u32 faults_seen;
	bool faults_changed;
	struct ledchain_node *otp_staged_for;
	u8 otp_staged[LEDCHAIN_OTP_MAX_USER_SIZE];
};

static inline struct ledchain_core *to_core(struct ledchain *chain)
{
	return container_of(chain, struct ledchain_core, chain);
}

static inline struct ledchain_core *dev_to_core(struct device *dev)
{
	return to_core(to_ledchain(dev));
}

static inline bool ledchain_is_multicolor(u32 color)
{
	return color == LED_COLOR_ID_RGB || color == LED_COLOR_ID_MULTI;
}

/* The bus device, which owns the device tree node and the devm resources. */
static inline struct device *ledchain_parent(struct ledchain_core *core)
{
	return core->chain.dev.parent;
}

/*
 * Zeroed, for kvfree(). kvcalloc() would round a long chain's arrays up to a power
 * of two. A failure ends the probe, and the driver core logs that.
 */
static inline void *ledchain_alloc_array(size_t count, size_t size)
{
	gfp_t flags = GFP_KERNEL | __GFP_NOWARN;

	if (count * size > PAGE_SIZE)
		return __vcalloc(count, size, flags);
	return kcalloc(count, size, flags);
}

/* faults.c */
void ledchain_publish_faults(struct ledchain_core *core);
void ledchain_clear_faults(struct ledchain_core *core);
ssize_t ledchain_show_faults(struct ledchain *chain, u32 faults, char *buf);

/* frames.c */
int ledchain_frames_init(void);
void ledchain_frames_exit(void);
int ledchain_frames_add(struct ledchain_core *core);

/* health.c */
void ledchain_health_init(struct ledchain_core *core);
int ledchain_request_fault_irq(struct ledchain_core *core);
void ledchain_health_start(struct ledchain_core *core);
void ledchain_health_cancel(struct ledchain_core *core);
void ledchain_set_poll_interval(struct ledchain_core *core, unsigned int ms);
int ledchain_check_now(struct ledchain_node *node);

/* leds.c */
int ledchain_leds_add(struct ledchain_core *core);

/* nodes.c */
int ledchain_nodes_add(struct ledchain_core *core);

/* otp.c */
extern const struct attribute_group ledchain_otp_group;
int ledchain_nvmem_add(struct ledchain_node *node);

/* power.c */
extern const struct dev_pm_ops ledchain_pm_ops;
int ledchain_power_init(struct ledchain_core *core);
void ledchain_run(struct ledchain_core *core);
void ledchain_halt(struct ledchain_core *core, enum ledchain_stop_reason reason);
int ledchain_shutdown(struct device *dev);

/* probe-later.c */
void ledchain_probe_later_exit(void);

/* queue.c */
void ledchain_queue_init(struct ledchain_core *core);
bool ledchain_update_is_due(struct ledchain_core *core);
struct ledchain_flight *ledchain_begin_flight(struct ledchain_core *core, bool *whole);
void ledchain_update_cancel(struct ledchain_core *core);
void ledchain_set_state(struct ledchain_core *core, enum ledchain_state state);
void ledchain_schedule(struct ledchain_core *core, struct delayed_work *work, unsigned int ms);
void ledchain_repair(struct ledchain_core *core);
void ledchain_set_values(struct ledchain_core *core, unsigned int first, const u16 *values,
			 unsigned int count);
bool ledchain_takes_frame(struct ledchain_core *core);
int ledchain_put_frame(struct ledchain_core *core, const u16 *values);
void ledchain_get_frame(struct ledchain_core *core, u16 *values);
void ledchain_flush(struct ledchain_core *core);
int ledchain_sync(struct ledchain_core *core, unsigned int *errors_seen);
void ledchain_set_idle_timeout(struct ledchain_core *core, unsigned int ms);

/* sysfs.c */
extern const struct attribute_group *ledchain_groups[];

/* update.c */
int ledchain_update_init(struct ledchain_core *core);

#endif
