/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The ledchain class, as a chip driver sees it. A probe goes:
 *
 *	devm_ledchain_alloc()		powers the chips
 *	ledchain_create_compact_nodes()	then fill in each node
 *	ledchain_map_outputs()		applies the device tree's wiring
 *	devm_ledchain_register()	starts the chain; extras such as hwmon follow
 *
 * The class handles unbind, suspend and shutdown, so the driver needs no
 * callback for them.
 *
 * Build a driver with -DLEDCHAIN_OPAQUE_NODES. Its nodes are then small, and it
 * reaches them through ledchain_node_at() and ledchain_for_each_node(). A driver
 * without that flag calls ledchain_create_nodes(), and gets an array of nodes that
 * each embed a struct device. Either way, code that compiles indexes them rightly.
 */
#ifndef LEDCHAIN_LEDCHAIN_H
#define LEDCHAIN_LEDCHAIN_H

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/types.h>

#include <ledchain/compat.h>

#define LEDCHAIN_FULL_DUTY		U16_MAX
#define LEDCHAIN_MAX_OUTPUTS		16

#define LEDCHAIN_FAULT_OPEN		BIT(0)
#define LEDCHAIN_FAULT_SHORT		BIT(1)
#define LEDCHAIN_FAULT_OVERTEMP		BIT(2)
#define LEDCHAIN_FAULT_UNDERVOLTAGE	BIT(3)
#define LEDCHAIN_FAULT_OVERVOLTAGE	BIT(4)
#define LEDCHAIN_FAULT_COMM		BIT(5)
#define LEDCHAIN_FAULT_MEMORY		BIT(6)
#define LEDCHAIN_FAULT_RESET		BIT(7)
#define LEDCHAIN_FAULT_UNREACHABLE	BIT(8)
#define LEDCHAIN_COMMON_FAULTS		9
/* The fault that ledchain_ops.fault_names[n] names. */
#define LEDCHAIN_FAULT_OWN(n)		BIT(LEDCHAIN_COMMON_FAULTS + (n))

struct ledchain;
struct ledchain_node_list;
struct ledchain_otp;

/**
 * struct ledchain_node - one chip
 * @device: nodeK in sysfs, once the chain is registered. NULL if the device tree
 *	leaves it out; the node's sensors and memory are then not offered either.
 * @chain: the chain that it is in
 * @fwnode: the entry nodes/node@K of the device tree, or NULL
 * @number: K, from 1
 * @part: set by the driver; by default the chain's @chip
 * @address: set by the driver; by default @number
 * @otp: set by the driver if the node has such memory; see otp.h
 * @num_outputs: set by the driver, if not what it gave ledchain_create_nodes()
 * @reserved_outputs: set by the driver; those that have another function, or
 *	that the chip itself makes follow another output
 * @fixed_colors: set by the driver for a part with its LEDs built in, to which
 *	the wiring that is described for the whole chain does not apply
 * @used_outputs: from ledchain_map_outputs(); those that a pixel drives
 * @events_expired: a poll has begun since @events were noted
 * @first_output: from ledchain_map_outputs(); its place in an array of duties
 * @open_outputs: as last reported
 * @shorted_outputs: as last reported
 * @lit_outputs: as last reported
 * @faults: as last reported
 * @faults_seen: all that were reported since the user cleared them
 * @events: see ledchain_note_event()
 * @dev: what @device points to. It must be last: the class itself is built without it.
 */
struct ledchain_node {
	struct device *device;
	struct ledchain *chain;
	struct fwnode_handle *fwnode;
	const char *part;
	const struct ledchain_otp *otp;
	unsigned int number;
	unsigned int address;
	u8 num_outputs;
	bool fixed_colors;
	u16 reserved_outputs;
	u16 used_outputs;
	bool events_expired;
	unsigned int first_output;
	u16 open_outputs;
	u16 shorted_outputs;
	u16 lit_outputs;
	u32 faults;
	u32 faults_seen;
	u32 events;
#ifndef LEDCHAIN_OPAQUE_NODES
	struct device dev;
#endif
};

/**
 * struct ledchain_update - what to show
 * @duty: for every output of every node, by pin; 0 where no pixel drives it
 * @shown: what the last update asked for, or NULL if all must be sent
 *
 * The arrays last until show returns.
 */
struct ledchain_update {
	const u16 *duty;
	const u16 *shown;
};

/**
 * enum ledchain_billing - how a step of a poll is paid for out of the poll's budget
 * @LEDCHAIN_BILL_NOW: when the step returns. What it overdraws comes out of later polls.
 * @LEDCHAIN_BILL_LATER: together with the next step that is billed now. The budget
 *	then cannot run out in the middle of a group of steps.
 * @LEDCHAIN_BILL_SPARE: only from what this poll has left. The rest is owed by
 *	later steps of this kind, and never delays a step of another kind.
 */
enum ledchain_billing {
	LEDCHAIN_BILL_NOW,
	LEDCHAIN_BILL_LATER,
	LEDCHAIN_BILL_SPARE,
};

/**
 * struct ledchain_check - one step of a poll
 * @first: this is the poll's first step
 * @budget_ns: the bus time that the poll had left when the step began. A driver
 *	that does not call ledchain_charge() subtracts the step's time itself.
 * @owes_spare: earlier steps with LEDCHAIN_BILL_SPARE are not paid off. Until they
 *	are, a step of that kind must send nothing.
 * @billing: the step may change this from LEDCHAIN_BILL_NOW
 * @waived: the step sets this if its own bus time is not to count, as when it has
 *	located a new fault
 */
struct ledchain_check {
	bool first;
	s64 budget_ns;
	bool owes_spare;
	enum ledchain_billing billing;
	bool waived;
};

/* What check returns to be called again in this poll, after any waiting frame. */
#define LEDCHAIN_CHECK_MORE	1

enum ledchain_stop_reason {
	LEDCHAIN_STOP_UNBIND,
	LEDCHAIN_STOP_SHUTDOWN,
	LEDCHAIN_STOP_SUSPEND,
};

/**
 * struct ledchain_ops - a chip driver. The callbacks run with the chain locked.
 * @start: sets the chips up and leaves them dark, whatever state they are in. A whole
 *	update follows. If it fails, the class tries again at each poll and each update.
 *	Missing nodes are faults to report, not a failure, as long as the others work.
 * @restore: optional; called in place of start after ledchain_request_restore().
 *	It must not change the light of nodes that lost nothing.
 * @user_update: optional; the user has written a frame or an LED, even with the same
 *	values. It is called before the set-up and the show of that update.
 * @show: sends an update. It may return -EINPROGRESS and call ledchain_update_done()
 *	later; one more update can then begin in the meantime.
 * @check: reads the chips' health or, on a write-only link, sends set-up and
 *	duties again. One call is one short step; the driver remembers where it
 *	was. Frames wait for it, so a step of several exchanges calls ledchain_yield()
 *	between them. Returns 0 if the poll is complete, LEDCHAIN_CHECK_MORE, or an
 *	error of the bus itself.
 * @check_node: optional; reads one node's faults now, because the user asks. It
 *	calls ledchain_yield() as check does.
 * @stop: makes the chain dark. Not called if the device tree says to retain the state.
 * @retain: optional; called in place of stop if the state is retained. It must not
 *	change the light.
 * @power_on_us: how long the chips need after their supply comes up
 * @lit_without_supply: the LEDs are on while the chips have no supply. If the board has
 *	both vdd-supply and enable-gpios, the pin then goes on only once the chips run.
 * @rgb: outputs form RGB pixels unless the device tree says otherwise
 * @compact_nodes: a driver that calls ledchain_create_nodes() allows for nodes whose
 *	device is NULL, so that "no-node-devices" can take effect
 * @polls_skip_nodes: many polls may pass before one reports on a given node. Events
 *	then end as soon as the next poll begins; see ledchain_note_event().
 * @output_faults: which of LEDCHAIN_FAULT_OPEN and _SHORT the chip can detect
 * @fault_names: the chip's own fault words, ending in NULL
 * @chain_groups: the chip's own attributes; see to_ledchain()
 * @node_groups: likewise; see to_ledchain_node()
 */
struct ledchain_ops {
	int (*start)(struct ledchain *chain);
	int (*restore)(struct ledchain *chain);
	void (*user_update)(struct ledchain *chain);
	int (*show)(struct ledchain *chain, struct ledchain_update *update);
	int (*check)(struct ledchain *chain, struct ledchain_check *check);
	int (*check_node)(struct ledchain_node *node);
	int (*stop)(struct ledchain *chain, enum ledchain_stop_reason reason);
	int (*retain)(struct ledchain *chain, enum ledchain_stop_reason reason);
	unsigned int power_on_us;
	bool lit_without_supply;
	bool rgb;
	bool compact_nodes;
	bool polls_skip_nodes;
	u32 output_faults;
	const char *const *fault_names;
	const struct attribute_group **chain_groups;
	const struct attribute_group **node_groups;
};

/**
 * struct ledchain - the chips behind one bus device
 * @dev: ledchainN in sysfs; its parent is the bus device
 * @ops: the driver
 * @priv: the driver's state
 * @chip: the name of the chip or family
 * @readable: set by the driver if the link carries answers
 * @starts_lit: set by the driver if it is to leave the chips lit as it finds them;
 *	the first frame is then all at full scale
 * @frame_time_ns: set by the driver; bus time for a frame in which all changes
 * @num_nodes: the length of the chain
 * @nodes: node K is nodes[K - 1]; with LEDCHAIN_OPAQUE_NODES, use ledchain_node_at()
 * @node_size: the distance in bytes from one node to the next
 * @num_outputs: the size of an array of duties
 * @duty: the latest update's duties, while the chain is locked
 * @debugfs: once registered, a directory for the driver's files
 */
struct ledchain {
	struct device dev;
	const struct ledchain_ops *ops;
	void *priv;
	const char *chip;
	bool readable;
	bool starts_lit;
	u64 frame_time_ns;
	unsigned int num_nodes;
#ifdef LEDCHAIN_OPAQUE_NODES
	struct ledchain_node_list *nodes;
#else
	struct ledchain_node *nodes;
#endif
	size_t node_size;
	unsigned int num_outputs;
	const u16 *duty;
	struct dentry *debugfs;
};

/* Node K has the index K - 1. */
static inline struct ledchain_node *ledchain_node_at(const struct ledchain *chain,
						     unsigned int index)
{
	return (void *)chain->nodes + index * chain->node_size;
}

#define ledchain_for_each_node(chain, node)				\
	for ((node) = ledchain_node_at(chain, 0);			\
	     (node) < ledchain_node_at(chain, (chain)->num_nodes);	\
	     (node) = (void *)(node) + (chain)->node_size)

static inline struct ledchain *to_ledchain(struct device *dev)
{
	return container_of(dev, struct ledchain, dev);
}

static inline struct ledchain_node *to_ledchain_node(struct device *dev)
{
	return dev_get_drvdata(dev);
}

static inline unsigned int ledchain_num_node_devices(struct ledchain *chain)
{
	struct ledchain_node *node;
	unsigned int count = 0;

	ledchain_for_each_node(chain, node)
		if (node->device)
			count++;
	return count;
}

/* Rounds a duty to the nearest of the steps 0 to full_scale. A duty above 0 stays above 0. */
static inline u16 ledchain_scale(u16 duty, u16 full_scale)
{
	u32 step = ((u32)duty * full_scale + LEDCHAIN_FULL_DUTY / 2) / LEDCHAIN_FULL_DUTY;
	u32 least = duty ? 1 : 0;

	return step ? step : least;
}

struct ledchain *devm_ledchain_alloc(struct device *dev, const char *chip,
				     const struct ledchain_ops *ops, void *priv);
int ledchain_create_nodes(struct ledchain *chain, unsigned int count, unsigned int num_outputs);
#ifdef LEDCHAIN_OPAQUE_NODES
int ledchain_create_compact_nodes(struct ledchain *chain, unsigned int count,
				  unsigned int num_outputs);
#endif
int ledchain_map_outputs(struct ledchain *chain);
int devm_ledchain_register(struct ledchain *chain);
int ledchain_probe_later(struct device *dev, const char *reason);

/*
 * The device tree. An absent property leaves the result as it is; a wrong one
 * is logged with what is allowed, and gives -EINVAL.
 */
int ledchain_read_u32(struct device *dev, struct fwnode_handle *fwnode, const char *name,
		      u32 min, u32 max, u32 *value);
int ledchain_read_u32_choice(struct device *dev, struct fwnode_handle *fwnode, const char *name,
			     const u32 *choices, unsigned int count, unsigned int *index);
int ledchain_read_string_choice(struct device *dev, struct fwnode_handle *fwnode, const char *name,
				const char *const *choices, unsigned int count,
				unsigned int *index);
int ledchain_read_length(struct device *dev, u32 max, bool required, u32 *length);
int ledchain_read_outputs(struct ledchain_node *node, const char *name, u32 first, u16 *mask);
struct fwnode_handle *ledchain_property_owner(struct ledchain_node *node, const char *name);
u32 ledchain_current_limit_ua(struct ledchain_node *node, unsigned int output);

/* For the driver's own attributes and devices. The lock fails once the chain has stopped. */
int ledchain_lock(struct ledchain *chain);
void ledchain_unlock(struct ledchain *chain);

/* With the chain locked. */
void ledchain_set_faults(struct ledchain_node *node, u32 faults);
void ledchain_set_output_faults(struct ledchain_node *node, u16 open, u16 shorted);
void ledchain_set_lit_output_faults(struct ledchain_node *node, u16 lit, u16 open, u16 shorted);
void ledchain_note_event(struct ledchain_node *node, u32 faults);
void ledchain_forget_events(struct ledchain_node *node);
int ledchain_check_node(struct ledchain_node *node);
void ledchain_request_restore(struct ledchain *chain);
void ledchain_request_resend(struct ledchain *chain);
int ledchain_cycle_supply(struct ledchain *chain);
void ledchain_yield(struct ledchain *chain, unsigned int us);

/* The account of bus time. With the chain locked, or before it is registered. */
void ledchain_charge(struct ledchain *chain, u64 ns);
u64 ledchain_spent_ns(struct ledchain *chain);
s64 ledchain_budget_left_ns(struct ledchain *chain);

/* From any context. The class itself counts the errors that its callbacks return. */
void ledchain_update_done(void *update, int err);
int ledchain_bus_error(struct ledchain *chain, int err);

/*
 * Turns the result of a transfer that a user asked for into the user's error.
 * -ENXIO means that a chip is silent. The user then gets -ENODATA, and no bus
 * error is counted.
 */
static inline int ledchain_user_result(struct ledchain *chain, int err)
{
	if (err == -ENXIO || err == -ENODATA)
		return -ENODATA;
	return ledchain_bus_error(chain, err);
}

#endif
