// SPDX-License-Identifier: GPL-2.0-only
/* The contract: errors, faults and recovery. */
#include "contract.h"

#define BRIGHT	0xc000

static unsigned int middle_node(struct contract *c)
{
	return c->row->nodes / 2 + 1;
}

/* Polling is off afterwards, so the wait is only for what these polls set going. */
static void expect_recovery(struct contract *c, const struct frame *frame, unsigned int polls)
{
	chain_poll(&c->board, polls ?: 2);
	if (!eventually(contract_light_is(c, frame, false)))
		contract_expect_light(c, frame);
}

static bool reports(struct kunit *test, const char *path, const char *word)
{
	return has_word(attr_read(test, path), word);
}

static void expect_healthy_again(struct contract *c)
{
	chain_poll(&c->board, 2);
	EXPECT_ATTR(c->board.test, CHAIN_DIR "faults", c->row->readable ? "none" : "unknown");
}

void bus_error_is_reported_and_made_good(struct kunit *test)
{
	long errors = attr_read_long(test, STATISTIC("bus_errors"));
	struct frame *frame = frame_random(test, 20);
	struct contract *c = test->priv;

	board_inject(&c->board, "bus-error 1000");
	KUNIT_EXPECT_LT(test, chain_try_show(&c->board, frame), 0);
	KUNIT_EXPECT_GT(test, attr_read_long(test, STATISTIC("bus_errors")), errors);
	board_inject(&c->board, "heal");

	/* Only a whole update can bring what the failed one lost. */
	frame->value[0] ^= 0x8000;
	chain_show(&c->board, frame);
	contract_expect_light(c, frame);

	frame = frame_random(test, 21);
	board_inject(&c->board, "bus-error 1000");
	KUNIT_EXPECT_LT(test, chain_try_show(&c->board, frame), 0);
	board_inject(&c->board, "heal");
	expect_recovery(c, frame, 1);
}

void polling_is_invisible_and_takes_a_tenth_at_most(struct kunit *test)
{
	struct contract *c = test->priv;
	struct frame *frame = frame_random(test, 22);
	unsigned int node = middle_node(c), polls = 8;
	unsigned long started;
	long dropouts;
	u64 before;

	chain_show(&c->board, frame);
	dropouts = board_state(&c->board, 1, "dropouts") + board_state(&c->board, node, "dropouts");
	before = sim_bus_time_ns(c->board.bus);
	started = jiffies;
	chain_poll(&c->board, polls);

	/* On a slow host, the timer adds polls of its own. */
	polls += jiffies_to_msecs(jiffies - started) / 500;
	KUNIT_EXPECT_GT(test, sim_bus_time_ns(c->board.bus), before);
	KUNIT_EXPECT_LE(test, sim_bus_time_ns(c->board.bus) - before, polls * 50 * NSEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, board_state(&c->board, 1, "dropouts") +
			      board_state(&c->board, node, "dropouts"), dropouts);
	contract_expect_light(c, frame);
}

void power_cycled_node_recovers(struct kunit *test)
{
	long recoveries = attr_read_long(test, STATISTIC("recoveries"));
	struct frame *frame = frame_random(test, 23);
	struct contract *c = test->priv;
	unsigned int node = middle_node(c);
	long dropouts;

	chain_show(&c->board, frame);
	dropouts = board_state(&c->board, 1, "dropouts");
	board_inject(&c->board, "power-cycle %u", node);
	KUNIT_EXPECT_FALSE(test, contract_light_is(c, frame, false));

	expect_recovery(c, frame, c->row->polls_to_recover);
	if (node > 1 && !c->row->recovery_blanks)
		KUNIT_EXPECT_EQ(test, board_state(&c->board, 1, "dropouts"), dropouts);
	expect_healthy_again(c);
	if (c->row->readable) {
		KUNIT_EXPECT_GT(test, attr_read_long(test, STATISTIC("recoveries")), recoveries);
		KUNIT_EXPECT_TRUE(test, reports(test, CHAIN_DIR "faults_seen", "reset"));
		KUNIT_EXPECT_TRUE(test,
				  reports(test, node_attr(test, node, "faults_seen"), "reset"));
	}
}

void cut_is_reported_and_healed(struct kunit *test)
{
	struct frame *frame = frame_random(test, 24);
	struct contract *c = test->priv;

	chain_show(&c->board, frame);
	board_inject(&c->board, "cut %u", middle_node(c));
	chain_poll(&c->board, c->row->polls_to_recover ?: 2);
	if (c->row->readable) {
		KUNIT_EXPECT_TRUE(test, reports(test, CHAIN_DIR "faults", "unreachable"));
		KUNIT_EXPECT_TRUE(test, reports(test, node_attr(test, c->row->nodes, "faults"),
						"unreachable"));
	}

	board_inject(&c->board, "heal");
	expect_recovery(c, frame, c->row->polls_to_recover);
	expect_healthy_again(c);
}

void light_is_right_again_after_noise(struct kunit *test)
{
	struct contract *c = test->priv;
	unsigned int seed, polls;
	struct frame *frame;

	/* About five flipped bits in a frame. */
	board_inject(&c->board, "noise %lu 1", max(200000 / frame_filled(test, 0)->count, 20UL));
	for (seed = 25; seed < 28; seed++) {
		frame = frame_random(test, seed);
		chain_try_show(&c->board, frame);
	}
	board_inject(&c->board, "heal");

	polls = max(c->row->polls_to_cover, c->row->polls_to_recover);
	expect_recovery(c, frame, max(polls, 2U));
	expect_healthy_again(c);
	/* Commands that noise made out of others may have left the chips in any state. */
	board_take_violations(&c->board);
}

static void expect_fault(struct contract *c, const char *event, const char *word, const char *list)
{
	unsigned int node = c->row->nodes;
	struct kunit *test = c->board.test;

	board_inject(&c->board, "%s %u%s", event, node, list ? " 1" : "");
	/* The chips look for faults once in a PWM period or so. */
	msleep(40);
	chain_poll(&c->board, 2);
	if (!c->row->polls_to_cover)
		KUNIT_EXPECT_TRUE_MSG(test, reports(test, CHAIN_DIR "faults", word), "%s", word);
	KUNIT_EXPECT_TRUE_MSG(test, reports(test, node_attr(test, node, "faults"), word), "%s",
			      word);
	KUNIT_EXPECT_TRUE_MSG(test, reports(test, CHAIN_DIR "faults", word), "%s", word);
	if (list)
		EXPECT_ATTR(test, node_attr(test, node, list), "1");
	if (node > 1)
		EXPECT_ATTR(test, node_attr(test, 1, "faults"), "none");

	board_inject(&c->board, "heal");
	msleep(40);
	chain_poll(&c->board, 2);
	/* A flag that the chip has latched is read once more. */
	attr_read(test, node_attr(test, node, "faults"));
	EXPECT_ATTR(test, node_attr(test, node, "faults"), "none");
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	KUNIT_EXPECT_TRUE(test, reports(test, node_attr(test, node, "faults_seen"), word));
	KUNIT_EXPECT_TRUE(test, reports(test, CHAIN_DIR "faults_seen", word));
	attr_write(test, CHAIN_DIR "clear_faults", "1");
	EXPECT_ATTR(test, node_attr(test, node, "faults_seen"), "none");
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

void faults_show_on_the_right_node(struct kunit *test)
{
	struct frame *frame = frame_filled(test, BRIGHT);
	struct contract *c = test->priv;

	chain_show(&c->board, frame);
	if (c->row->finds & FINDS_OPEN)
		expect_fault(c, "open", "open", "open_outputs");
	else
		KUNIT_EXPECT_EQ(test, attr_read_error(test, node_attr(test, 1, "open_outputs")),
				-ENODATA);
	if (c->row->finds & FINDS_SHORT)
		expect_fault(c, "short", "short", "shorted_outputs");
	if (c->row->finds & FINDS_OVERTEMP)
		expect_fault(c, "overtemp", "overtemp", NULL);
	expect_recovery(c, frame, 2);
}
