/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside the class.
 *
 * Locks, from the outside in:
 *   bus_lock	a mutex. It covers the chip driver, the faults and the account of
 *		bus time. Only arbiter.c takes it.
 *   lock	a spinlock. It covers the shadow frame and the queue of updates,
 *		which LED triggers and bus completions reach from atomic context.
 *
 * Updates and polls run on one ordered workqueue. A poll queues itself again after
 * each step, and yields within a step, so frames and its exchanges take turns.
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
/* One update can be on the wire while the next is encoded. */
#define LEDCHAIN_FLIGHTS	2

enum ledchain_state {
	/* Also the state before the first start. Frames and LED changes are accepted, and wait. */
	LEDCHAIN_SUSPENDED,
	LEDCHAIN_RUNNING,
	LEDCHAIN_GONE,
};

enum ledchain_setup {
	LEDCHAIN_NEEDS_START,
	LEDCHAIN_NEEDS_RESTORE,
	LEDCHAIN_SET_UP,
};

/* Who has the bus, and is charged for it. */
enum ledchain_bus_user {
	/* All but the two below: a user's read or setting, the probe, the stop. */
	LEDCHAIN_BUS_REQUEST,
	LEDCHAIN_BUS_UPDATE,
	LEDCHAIN_BUS_POLL,
	LEDCHAIN_BUS_USERS,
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
	/* For each output, the index of its value in the frame; num_values if it has none. */
	u16 *source;
	/* source[N] is N for every output, so a frame needs no reordering. */
	bool in_pin_order;
};

/* An update between the shadow frame and the end of its last transfer. */
struct ledchain_flight {
	struct ledchain_update update;
	struct ledchain_core *core;
	u64 number;
	bool busy;
	/* It carries a frame or LED change from the user, and is not only a resend. */
	bool from_user;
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
	/* A transfer has failed, and no whole update has gone out since. */
	bool failing;
	/* The number of the latest update that has begun. */
	u64 started;
	struct ledchain_flight flights[LEDCHAIN_FLIGHTS];
	/* The latest error of an update, and how many there have been. */
	int error;
	unsigned int error_count;
	/* No fsync has returned the error, and no newer change has come. */
	bool error_unreported;
	unsigned long last_frame;
	unsigned int idle_timeout_ms;
};

/* Bus time, as the driver reckons it. */
struct ledchain_account {
	/* Under bus_lock. */
	enum ledchain_bus_user user;
	u64 spent_ns[LEDCHAIN_BUS_USERS];

	/* The polls' budget is in here. Only the workqueue touches this and what follows. */
	struct ledchain_check check;
	/* The polls have been given their share of the bus up to this time, in jiffies. */
	unsigned long granted_until;
	/* What the polls had spent when the present step began. */
	u64 step_start_ns;
	/* Not yet paid, of steps with LEDCHAIN_BILL_LATER and LEDCHAIN_BILL_SPARE. */
	u64 owed_later_ns;
	u64 owed_spare_ns;
};

struct ledchain_health {
	unsigned int interval_ms;
	/* The next poll gets a whole interval's share, however soon it comes. */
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
	/* Nodes without an entry in the device tree get no device. */
	bool few_node_devices;
	/* The devices of compact nodes, which embed none. */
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
	struct ledchain_account account;
	enum ledchain_setup setup;
	/* The next set-up that succeeds counts as a recovery. */
	bool recovering;
	/* A check is running, which may yield. Also read without the lock. */
	bool checking;
	u16 *snapshot;
	/* The buffers of the latest update, which chain.duty points to, and of the next. */
	u16 *duty;
	u16 *next_duty;
	u32 faults;
	u32 faults_seen;
	/* A node's faults have changed, and user space has not been told. */
	bool faults_changed;
	/* An event has been noted since the last poll began. */
	bool has_events;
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

/* The bus device, which owns the device-tree entry and the devm resources. */
static inline struct device *ledchain_parent(struct ledchain_core *core)
{
	return core->chain.dev.parent;
}

/*
 * Allocates a zeroed array, to be freed with kvfree(). kvcalloc() would round a long
 * chain's arrays up to a power of two. A failure is not logged here: it ends the
 * probe, and the driver core logs that.
 */
static inline void *ledchain_alloc_array(size_t count, size_t size)
{
	gfp_t flags = GFP_KERNEL | __GFP_NOWARN;

	if (count * size > PAGE_SIZE)
		return __vcalloc(count, size, flags);
	return kcalloc(count, size, flags);
}

/* The files, from the lowest layer up. */

/* probe-later.c */
void ledchain_probe_later_exit(void);

/* account.c */
void ledchain_grant_share(struct ledchain_core *core, unsigned int interval_ms, bool in_full);
bool ledchain_poll_has_budget(struct ledchain_core *core);
struct ledchain_check *ledchain_begin_step(struct ledchain_core *core);
void ledchain_bill_step(struct ledchain_core *core);

/* faults.c */
void ledchain_expire_events(struct ledchain_core *core);
void ledchain_publish_faults(struct ledchain_core *core);
void ledchain_clear_faults(struct ledchain_core *core);
ssize_t ledchain_show_faults(struct ledchain *chain, u32 faults, char *buf);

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

/* update.c */
int ledchain_update_init(struct ledchain_core *core);
void ledchain_run_update(struct ledchain_core *core);

/* arbiter.c */
void ledchain_arbiter_init(struct ledchain_core *core);
int ledchain_run_poll_step(struct ledchain_core *core);
void ledchain_stop_chips(struct ledchain_core *core, enum ledchain_stop_reason reason);

/* health.c */
void ledchain_health_init(struct ledchain_core *core);
int ledchain_request_fault_irq(struct ledchain_core *core);
void ledchain_health_start(struct ledchain_core *core);
void ledchain_health_cancel(struct ledchain_core *core);
void ledchain_set_poll_interval(struct ledchain_core *core, unsigned int ms);
int ledchain_check_now(struct ledchain_node *node);

/* power.c */
extern const struct dev_pm_ops ledchain_pm_ops;
int ledchain_power_init(struct ledchain_core *core);
void ledchain_run(struct ledchain_core *core);
void ledchain_halt(struct ledchain_core *core, enum ledchain_stop_reason reason);
int ledchain_shutdown(struct device *dev);

/* frames.c */
int ledchain_frames_init(void);
void ledchain_frames_exit(void);
int ledchain_frames_add(struct ledchain_core *core);

/* leds.c */
int ledchain_leds_add(struct ledchain_core *core);

/* otp.c */
extern const struct attribute_group ledchain_otp_group;
int ledchain_nvmem_add(struct ledchain_node *node);

/* nodes.c */
int ledchain_nodes_add(struct ledchain_core *core);

/* sysfs.c */
extern const struct attribute_group *ledchain_groups[];

/* debugfs.c */
void ledchain_debugfs_init(void);
void ledchain_debugfs_exit(void);
int ledchain_debugfs_add(struct ledchain_core *core);

#endif
