// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the class promises to a chip driver. The driver here has no bus: each step of its
 * polls follows a script. It is built without LEDCHAIN_OPAQUE_NODES.
 */
#include <kunit/device.h>
#include <linux/property.h>

#include <ledchain/ledchain.h>

#include "harness/chain.h"

/* A poll's share of the bus is 9 % of the interval. */
#define SHARE_S		(LONE_POLL_MS / MSEC_PER_SEC * 9 / 100)
#define NODES		3

/**
 * struct step - what one call of check does
 * @seconds: the bus time that it charges
 * @billing: how it asks to be billed
 * @waived: it asks not to be billed
 * @by_hand: it subtracts from the budget itself, in place of a charge
 * @frame_seconds: a frame that takes this long passes in the middle of it
 * @node: it reports on this node, if not 0
 * @event: and first notes this event there
 */
struct step {
	unsigned int seconds;
	enum ledchain_billing billing;
	bool waived;
	bool by_hand;
	unsigned int frame_seconds;
	unsigned int node;
	u32 event;
};

struct scripted {
	struct kunit *test;
	struct ledchain_ops ops;
	struct ledchain *chain;
	const struct step *next;
	const struct step *end;
	unsigned int frame_seconds;
	/* As the latest step found them. */
	s64 budget_ns;
	bool owes_spare;
};

static int start_nothing(struct ledchain *chain)
{
	return 0;
}

static int stop_nothing(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	return 0;
}

static int scripted_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct scripted *driver = chain->priv;

	ledchain_charge(chain, driver->frame_seconds * NSEC_PER_SEC);
	driver->frame_seconds = 0;
	return 0;
}

static int scripted_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct scripted *driver = chain->priv;
	const struct step *step = driver->next;

	if (step == driver->end)
		return 0;
	driver->next++;
	driver->budget_ns = check->budget_ns;
	driver->owes_spare = check->owes_spare;
	check->billing = step->billing;
	check->waived = step->waived;
	if (step->by_hand)
		check->budget_ns -= step->seconds * NSEC_PER_SEC;
	else
		ledchain_charge(chain, step->seconds * NSEC_PER_SEC);
	if (step->frame_seconds) {
		driver->frame_seconds = step->frame_seconds;
		ledchain_request_resend(chain);
		ledchain_yield(chain, 0);
		KUNIT_EXPECT_EQ_MSG(driver->test, driver->frame_seconds, 0, "no frame passed");
	}
	if (step->node) {
		ledchain_note_event(&chain->nodes[step->node - 1], step->event);
		ledchain_set_faults(&chain->nodes[step->node - 1], 0);
	}
	KUNIT_EXPECT_EQ(driver->test, ledchain_budget_left_ns(chain),
			driver->budget_ns - step->seconds * NSEC_PER_SEC);
	return driver->next == driver->end ? 0 : LEDCHAIN_CHECK_MORE;
}

/* The device tree says "no-node-devices". The options are the optional members of the ops. */
static struct scripted *probe_scripted(struct kunit *test, struct ledchain_ops options)
{
	static const struct property_entry flags[] = {
		PROPERTY_ENTRY_BOOL("no-node-devices"),
		{ }
	};
	struct scripted *driver = test_alloc(test, sizeof(*driver));
	struct device *dev = kunit_device_register(test, "scripted-driver");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_EQ(test, device_create_managed_software_node(dev, flags, NULL), 0);
	driver->test = test;
	driver->ops = options;
	driver->ops.start = start_nothing;
	driver->ops.show = scripted_show;
	driver->ops.check = scripted_check;
	driver->ops.stop = stop_nothing;
	driver->chain = devm_ledchain_alloc(dev, "scripted", &driver->ops, driver);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, driver->chain);
	driver->chain->readable = true;
	KUNIT_ASSERT_EQ(test, ledchain_create_nodes(driver->chain, NODES, 1), 0);
	KUNIT_ASSERT_EQ(test, ledchain_map_outputs(driver->chain), 0);
	KUNIT_ASSERT_EQ(test, devm_ledchain_register(driver->chain), 0);
	attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
	return driver;
}

#define PROBE(test, ...)	probe_scripted(test, (struct ledchain_ops) { __VA_ARGS__ })

/* Runs one poll, and returns how many of the steps it got to. */
static unsigned int run_script(struct scripted *driver, const struct step *steps, size_t count)
{
	struct board board = { .test = driver->test };

	driver->next = steps;
	driver->end = steps + count;
	chain_poll_once(&board);
	driver->end = driver->next;
	return driver->next - steps;
}

#define POLL(driver, ...) ({					\
	const struct step steps__[] = { __VA_ARGS__ };		\
								\
	run_script(driver, steps__, ARRAY_SIZE(steps__));	\
})

#define EXPECT_BUDGET(test, driver, seconds) \
	KUNIT_EXPECT_EQ(test, (driver)->budget_ns, (seconds) * NSEC_PER_SEC)

static void overdraft_ends_the_poll_and_comes_out_of_the_next(struct kunit *test)
{
	struct scripted *driver = PROBE(test);

	KUNIT_EXPECT_EQ(test, POLL(driver, { 30 }, { 30 }, { 1 }), 2);
	EXPECT_BUDGET(test, driver, SHARE_S - 30);
	KUNIT_EXPECT_EQ(test, POLL(driver, { 1 }), 1);
	EXPECT_BUDGET(test, driver, 2 * SHARE_S - 60);
	/* What a poll leaves does not add up beyond one share. */
	KUNIT_EXPECT_EQ(test, POLL(driver, { 1 }), 1);
	EXPECT_BUDGET(test, driver, SHARE_S);
}

static void driver_may_subtract_its_own_time(struct kunit *test)
{
	struct scripted *driver = PROBE(test);

	KUNIT_EXPECT_EQ(test, POLL(driver, { 20, .by_hand = true }, { 0 }), 2);
	EXPECT_BUDGET(test, driver, SHARE_S - 20);
}

static void poll_pays_neither_for_frames_nor_for_waived_steps(struct kunit *test)
{
	struct scripted *driver = PROBE(test);

	KUNIT_EXPECT_EQ(test, POLL(driver, { 10, .frame_seconds = 500 }, { 500, .waived = true },
				   { 0 }), 3);
	EXPECT_BUDGET(test, driver, SHARE_S - 10);
}

static void steps_billed_later_are_not_cut_short(struct kunit *test)
{
	struct scripted *driver = PROBE(test);

	KUNIT_EXPECT_EQ(test, POLL(driver, { 60, LEDCHAIN_BILL_LATER },
				   { 20, LEDCHAIN_BILL_LATER }, { 5 }, { 1 }), 3);
	KUNIT_EXPECT_EQ(test, POLL(driver, { 0 }), 1);
	EXPECT_BUDGET(test, driver, 2 * SHARE_S - 85);
}

static void spare_step_owes_only_to_its_own_kind(struct kunit *test)
{
	struct scripted *driver = PROBE(test);

	KUNIT_EXPECT_EQ(test, POLL(driver, { SHARE_S + 30, LEDCHAIN_BILL_SPARE }, { 1 }), 1);
	KUNIT_EXPECT_EQ(test, POLL(driver, { 0 }), 1);
	EXPECT_BUDGET(test, driver, SHARE_S);
	KUNIT_EXPECT_TRUE(test, driver->owes_spare);
	KUNIT_EXPECT_EQ(test, POLL(driver, { 0, LEDCHAIN_BILL_SPARE }, { 0 }), 2);
	EXPECT_BUDGET(test, driver, SHARE_S - 30);
	KUNIT_EXPECT_FALSE(test, driver->owes_spare);
}

static void event_lasts_until_a_later_poll_reports_on_its_node(struct kunit *test)
{
	struct scripted *driver = PROBE(test);

	POLL(driver, { .node = 2, .event = LEDCHAIN_FAULT_RESET }, { .node = 2 });
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults", "reset");
	POLL(driver, { .node = 1 });
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults", "reset");

	/* A report for a user does not end it. */
	KUNIT_ASSERT_EQ(test, ledchain_lock(driver->chain), 0);
	ledchain_set_faults(&driver->chain->nodes[1], LEDCHAIN_FAULT_OVERTEMP);
	ledchain_unlock(driver->chain);
	EXPECT_ATTR(test, CHAIN_DIR "node2/faults", "overtemp reset");

	POLL(driver, { .node = 2, .event = LEDCHAIN_FAULT_COMM });
	EXPECT_ATTR(test, CHAIN_DIR "faults", "comm");
	POLL(driver, { .node = 2 });
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "overtemp comm reset");
}

static void event_ends_with_the_next_poll_if_polls_skip_nodes(struct kunit *test)
{
	struct scripted *driver = PROBE(test, .polls_skip_nodes = true);

	POLL(driver, { .node = 2, .event = LEDCHAIN_FAULT_RESET }, { .node = 2 });
	EXPECT_ATTR(test, CHAIN_DIR "faults", "reset");
	POLL(driver, { .node = 1 });
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

/* Such a driver may index the nodes, and hang devices of its own on them. */
static void driver_that_does_not_ask_gets_whole_nodes(struct kunit *test)
{
	struct ledchain *chain = PROBE(test)->chain;

	EXPECT_ATTR(test, CHAIN_DIR "node3/address", "3");
	KUNIT_ASSERT_EQ(test, chain->nodes[2].number, 3);
	KUNIT_EXPECT_STREQ(test, dev_name(&chain->nodes[2].dev), "node3");
	KUNIT_EXPECT_PTR_EQ(test, to_ledchain_node(&chain->nodes[2].dev), &chain->nodes[2]);
}

static void index_is_right_for_nodes_without_devices_too(struct kunit *test)
{
	struct ledchain *chain = PROBE(test, .compact_nodes = true)->chain;

	KUNIT_EXPECT_FALSE(test, file_exists(test, CHAIN_DIR "node3"));
	KUNIT_ASSERT_PTR_EQ(test, &chain->nodes[2], ledchain_node_at(chain, 2));
	KUNIT_EXPECT_EQ(test, chain->nodes[2].number, 3);
	KUNIT_EXPECT_NULL(test, chain->nodes[2].device);
}

static struct kunit_case drivers_cases[] = {
	KUNIT_CASE(overdraft_ends_the_poll_and_comes_out_of_the_next),
	KUNIT_CASE(driver_may_subtract_its_own_time),
	KUNIT_CASE(poll_pays_neither_for_frames_nor_for_waived_steps),
	KUNIT_CASE(steps_billed_later_are_not_cut_short),
	KUNIT_CASE(spare_step_owes_only_to_its_own_kind),
	KUNIT_CASE(event_lasts_until_a_later_poll_reports_on_its_node),
	KUNIT_CASE(event_ends_with_the_next_poll_if_polls_skip_nodes),
	KUNIT_CASE(driver_that_does_not_ask_gets_whole_nodes),
	KUNIT_CASE(index_is_right_for_nodes_without_devices_too),
	{ }
};

LEDCHAIN_SUITE("class-drivers", drivers_cases);
