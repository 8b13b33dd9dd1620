// SPDX-License-Identifier: GPL-2.0-only
/* Remembers the faults that drivers report, and tells user space of changes. */
#include <linux/export.h>
#include <linux/kobject.h>
#include <linux/sysfs.h>

#include "core.h"
#include "trace.h"

#define FAULT_TEXT_SIZE	256

static const char *const common_names[LEDCHAIN_COMMON_FAULTS] = {
	"open", "short", "overtemp", "undervoltage", "overvoltage", "comm", "memory", "reset",
	"unreachable",
};

static const char *ledchain_fault_name(struct ledchain *chain, unsigned int bit)
{
	if (bit < LEDCHAIN_COMMON_FAULTS)
		return common_names[bit];
	return chain->ops->fault_names[bit - LEDCHAIN_COMMON_FAULTS];
}

static void ledchain_format_faults(struct ledchain *chain, unsigned long faults, char *text,
				   size_t size)
{
	unsigned int bit, len = 0;

	if (!chain->readable || !faults) {
		strscpy(text, chain->readable ? "none" : "unknown", size);
		return;
	}
	for_each_set_bit(bit, &faults, BITS_PER_TYPE(u32))
		len += scnprintf(text + len, size - len, "%s%s", len ? " " : "",
				 ledchain_fault_name(chain, bit));
}

ssize_t ledchain_show_faults(struct ledchain *chain, u32 faults, char *buf)
{
	char text[FAULT_TEXT_SIZE];

	ledchain_format_faults(chain, faults, text, sizeof(text));
	return sysfs_emit(buf, "%s\n", text);
}

static void ledchain_store_faults(struct ledchain_node *node, u32 faults)
{
	struct ledchain_core *core = to_core(node->chain);

	lockdep_assert_held(&core->bus_lock);
	if (node->open_outputs)
		faults |= LEDCHAIN_FAULT_OPEN;
	if (node->shorted_outputs)
		faults |= LEDCHAIN_FAULT_SHORT;
	if (faults == node->faults)
		return;

	trace_ledchain_fault(core->id, node->number, node->faults, faults);
	WRITE_ONCE(node->faults, faults);
	WRITE_ONCE(node->faults_seen, node->faults_seen | faults);
	WRITE_ONCE(core->faults_seen, core->faults_seen | faults);
	core->faults_changed = true;
	if (node->device)
		sysfs_notify(&node->device->kobj, NULL, "faults");
}

/**
 * ledchain_forget_events() - drop a node's events before their time
 * @node: in a locked chain
 *
 * The node's next report leaves them out. This is for what is no fault after all,
 * such as the power-on flag that a first start finds.
 */
void ledchain_forget_events(struct ledchain_node *node)
{
	node->events = 0;
	node->events_expired = false;
}
EXPORT_SYMBOL_GPL(ledchain_forget_events);

/* Only a poll ends an event. A user who reads the faults must still find it. */
static void ledchain_drop_expired_events(struct ledchain_node *node)
{
	if (node->events_expired && to_core(node->chain)->account.user == LEDCHAIN_BUS_POLL)
		ledchain_forget_events(node);
}

/**
 * ledchain_note_event() - note a fault that is already over, such as a reset
 * @node: in a locked chain
 * @faults: LEDCHAIN_FAULT_*
 *
 * ledchain_set_faults() adds the event to each report on the node, until a later poll
 * reports on that node. With &ledchain_ops.polls_skip_nodes, the event ends when the
 * next poll begins.
 */
void ledchain_note_event(struct ledchain_node *node, u32 faults)
{
	ledchain_drop_expired_events(node);
	node->events |= faults;
	if (node->events)
		to_core(node->chain)->has_events = true;
}
EXPORT_SYMBOL_GPL(ledchain_note_event);

/* Called when a poll begins. */
void ledchain_expire_events(struct ledchain_core *core)
{
	struct ledchain_node *node;

	if (!core->has_events)
		return;
	core->has_events = false;
	ledchain_for_each_node(&core->chain, node) {
		if (!node->events)
			continue;
		if (core->chain.ops->polls_skip_nodes) {
			ledchain_store_faults(node, node->faults & ~node->events);
			ledchain_forget_events(node);
		} else {
			node->events_expired = true;
		}
	}
}

/**
 * ledchain_set_faults() - report all that is wrong with a node now
 * @node: in a locked chain
 * @faults: LEDCHAIN_FAULT_*. The class adds the node's events, and "open" and "short"
 *	from the outputs last reported. To an unreachable node it adds nothing, and it
 *	forgets that node's outputs.
 */
void ledchain_set_faults(struct ledchain_node *node, u32 faults)
{
	ledchain_drop_expired_events(node);
	if (faults & LEDCHAIN_FAULT_UNREACHABLE) {
		node->open_outputs = 0;
		node->shorted_outputs = 0;
	} else {
		faults |= node->events;
	}
	ledchain_store_faults(node, faults);
}
EXPORT_SYMBOL_GPL(ledchain_set_faults);

/**
 * ledchain_set_output_faults() - report which outputs are open or shorted now
 * @node: the node
 * @open: a bit for each output
 * @shorted: likewise
 */
void ledchain_set_output_faults(struct ledchain_node *node, u16 open, u16 shorted)
{
	if (open != node->open_outputs || shorted != node->shorted_outputs)
		to_core(node->chain)->faults_changed = true;
	node->open_outputs = open;
	node->shorted_outputs = shorted;
	ledchain_store_faults(node, node->faults & ~(LEDCHAIN_FAULT_OPEN | LEDCHAIN_FAULT_SHORT));
}
EXPORT_SYMBOL_GPL(ledchain_set_output_faults);

/**
 * ledchain_set_lit_output_faults() - report outputs, for a chip that tests only lit ones
 * @node: the node
 * @lit: the outputs that are bright enough for the test now
 * @open: a bit for each output that the chip has flagged
 * @shorted: likewise
 *
 * A frame may light an output just after the chip was read, so a clear flag proves
 * nothing yet. An output keeps its fault until it is lit at two calls in a row.
 */
void ledchain_set_lit_output_faults(struct ledchain_node *node, u16 lit, u16 open, u16 shorted)
{
	u16 untested = ~(lit & node->lit_outputs);

	node->lit_outputs = lit;
	ledchain_set_output_faults(node, open | (node->open_outputs & untested),
				   shorted | (node->shorted_outputs & untested));
}
EXPORT_SYMBOL_GPL(ledchain_set_lit_output_faults);

/* Sends one uevent for all that changed while the chain was locked. */
void ledchain_publish_faults(struct ledchain_core *core)
{
	char variable[FAULT_TEXT_SIZE] = "FAULTS=";
	struct ledchain *chain = &core->chain;
	size_t len = strlen(variable);
	struct ledchain_node *node;
	u32 faults = 0;

	if (!core->faults_changed)
		return;
	core->faults_changed = false;
	ledchain_for_each_node(chain, node)
		faults |= node->faults;
	WRITE_ONCE(core->faults, faults);

	sysfs_notify(&chain->dev.kobj, NULL, "faults");
	ledchain_format_faults(chain, faults, variable + len, sizeof(variable) - len);
	kobject_uevent_env(&chain->dev.kobj, KOBJ_CHANGE, (char *[]){ variable, NULL });
}

void ledchain_clear_faults(struct ledchain_core *core)
{
	struct ledchain_node *node;

	lockdep_assert_held(&core->bus_lock);
	ledchain_for_each_node(&core->chain, node)
		WRITE_ONCE(node->faults_seen, node->faults);
	WRITE_ONCE(core->faults_seen, core->faults);
}
