// SPDX-License-Identifier: GPL-2.0-only
/* The contract: nothing slow comes between a frame and the bus. */
#include <linux/kallsyms.h>
#include <linux/stacktrace.h>
#include <trace/events/kmem.h>

#include "contract.h"
#include "core/core.h"

#define BRIGHT		0xc000
/* A poll is interrupted after each of its first messages. Each try on a long chain is slow. */
#define PLACES		20
#define PLACES_IF_LONG	3
#define LONG_CHAIN	100

/* A frame that differs from the last in one value, and what it looks like on the wire. */
struct blink {
	struct frame *frame;
	struct sim_record *record;
	/* The same for the frame before, which is also the next. */
	struct sim_record *other_record;
};

static void toggle(struct blink *blink)
{
	blink->frame->value[0] ^= 0x2000;
	swap(blink->record, blink->other_record);
}

/* Its longest record is the one with the value, whatever latches it or keeps a chip alive. */
static void learn_blink(struct contract *c, struct blink *blink)
{
	struct sim_record **longest;
	unsigned int round, i;
	struct wire *wire;

	*blink = (struct blink) { .frame = frame_filled(c->board.test, BRIGHT) };
	chain_show(&c->board, blink->frame);
	for (round = 0; round < 2; round++) {
		toggle(blink);
		board_take_wire(&c->board);
		chain_show(&c->board, blink->frame);
		wire = board_take_wire(&c->board);
		KUNIT_ASSERT_GT(c->board.test, wire->count, 0);
		longest = &blink->record;
		for (i = 0; i < wire->count; i++)
			if (!*longest || wire->record[i]->len > (*longest)->len)
				*longest = wire->record[i];
	}
}

/* Ends the stall with a frame waiting. Returns how many records, breaks aside, precede it. */
static unsigned int records_ahead(struct contract *c, struct blink *blink)
{
	struct sim_record *wanted;
	unsigned int i, ahead = 0;
	struct wire *wire;

	toggle(blink);
	wanted = blink->record;
	chain_write(&c->board, blink->frame);
	board_take_wire(&c->board);
	board_inject(&c->board, "flow");
	chain_sync(&c->board);
	wire = board_take_wire(&c->board);
	for (i = 0; i < wire->count; i++) {
		if (wire->record[i]->len == wanted->len &&
		    !memcmp(wire->record[i]->data, wanted->data, wanted->len))
			return ahead;
		if (wire->record[i]->len)
			ahead++;
	}
	return UINT_MAX;
}

static void end_poll(struct contract *c)
{
	board_inject(&c->board, "flow");
	attr_write(c->board.test, CHAIN_DIR "poll_interval_ms", "0");
}

static void interrupt_polls(struct contract *c, struct blink *blink)
{
	unsigned int places = c->row->nodes > LONG_CHAIN ? PLACES_IF_LONG : PLACES;
	unsigned int place, tries, ahead, allowed = c->row->exchange_records ?: 1;

	for (place = 0; place < places; place++) {
		/* What a driver sends to keep alive may come between, but not every time. */
		tries = c->row->keeps_alive ? 4 : 1;
		do {
			if (!chain_poll_into_stall(&c->board, place)) {
				KUNIT_EXPECT_GT(c->board.test, place, 0);
				return end_poll(c);
			}
			ahead = records_ahead(c, blink);
			end_poll(c);
		} while (ahead > allowed && --tries);
		KUNIT_EXPECT_LE_MSG(c->board.test, ahead, allowed, "after %u messages", place);
	}
}

void check_holds_a_frame_for_one_exchange(struct kunit *test)
{
	long recoveries = attr_read_long(test, STATISTIC("recoveries"));
	struct contract *c = test->priv;
	struct blink blink;

	learn_blink(c, &blink);
	interrupt_polls(c, &blink);
	contract_expect_light(c, blink.frame);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", c->row->readable ? "none" : "unknown");

	/* A node with a fault takes the most exchanges. The frames must not pass for another. */
	if (c->row->finds & FINDS_OPEN) {
		board_inject(&c->board, "open 1 1");
		msleep(40);
		interrupt_polls(c, &blink);
		EXPECT_ATTR(test, node_attr(test, 1, "faults"), "open");
		EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "open");
		board_inject(&c->board, "heal");
		KUNIT_EXPECT_TRUE(test, eventually(!strcmp(attr_read(test,
								     node_attr(test, 1, "faults")),
							   "none")));
	}
	KUNIT_EXPECT_EQ(test, attr_read_long(test, STATISTIC("recoveries")), recoveries);
}

struct bus_times {
	u64 wire, updates, polls, requests;
};

/* From the account itself, as kernel_read() does not work on a file in debugfs. */
static struct bus_times read_bus_times(struct contract *c)
{
	const u64 *spent_ns = dev_to_core(chain_device(&c->board))->account.spent_ns;

	return (struct bus_times) {
		.wire = sim_bus_time_ns(c->board.bus),
		.updates = spent_ns[LEDCHAIN_BUS_UPDATE],
		.polls = spent_ns[LEDCHAIN_BUS_POLL],
		.requests = spent_ns[LEDCHAIN_BUS_REQUEST],
	};
}

static struct bus_times bus_times_since(struct contract *c, struct bus_times before)
{
	struct bus_times now = read_bus_times(c);

	return (struct bus_times) {
		.wire = now.wire - before.wire,
		.updates = now.updates - before.updates,
		.polls = now.polls - before.polls,
		.requests = now.requests - before.requests,
	};
}

/*
 * The charge may be above the wire's time: a driver also counts pauses that a controller may
 * make, and time for which the chips are busy. What only keeps chips alive is not charged.
 */
static void expect_charge_covers_wire(struct contract *c, u64 charged, u64 wire)
{
	KUNIT_EXPECT_GT(c->board.test, charged, 0);
	if (!c->row->keeps_alive)
		KUNIT_EXPECT_GE(c->board.test, charged, wire - wire / 20);
}

void bus_time_is_charged_to_its_user(struct kunit *test)
{
	struct contract *c = test->priv;
	struct bus_times times = read_bus_times(c);

	chain_show(&c->board, frame_random(test, 50));
	times = bus_times_since(c, times);
	expect_charge_covers_wire(c, times.updates, times.wire);
	KUNIT_EXPECT_LE(test, times.updates, times.wire + times.wire / 5);
	KUNIT_EXPECT_EQ(test, times.polls + times.requests, 0);

	times = read_bus_times(c);
	chain_poll_once(&c->board);
	times = bus_times_since(c, times);
	expect_charge_covers_wire(c, times.polls, times.wire);
	KUNIT_EXPECT_EQ(test, times.updates + times.requests, 0);

	/* These chips are asked when a user reads a node's faults. */
	if (!c->row->finds)
		return;
	times = read_bus_times(c);
	EXPECT_ATTR(test, node_attr(test, 1, "faults"), "none");
	times = bus_times_since(c, times);
	expect_charge_covers_wire(c, times.requests, times.wire);
	KUNIT_EXPECT_EQ(test, times.updates + times.polls, 0);
}

/* The innermost of our modules on the stack is the one that allocates. */
static void count_allocation(void *count, unsigned long call_site, const void *memory,
			     size_t wanted, size_t got, gfp_t flags, int node)
{
	char symbol[KSYM_SYMBOL_LEN];
	unsigned long calls[12];
	unsigned int i, depth = stack_trace_save(calls, ARRAY_SIZE(calls), 1);

	for (i = 0; i < depth; i++) {
		sprint_symbol(symbol, calls[i]);
		if (strstr(symbol, "[ledchain_sim") || strstr(symbol, "[ledchain_kunit"))
			return;
		if (strstr(symbol, "[ledchain"))
			return atomic_inc(count);
	}
}

void frames_allocate_nothing(struct kunit *test)
{
	struct frame *frames[] = { frame_random(test, 40), frame_random(test, 41) };
	atomic_t *count = test_alloc(test, sizeof(*count));
	size_t size = frames[0]->count * sizeof(u16);
	struct contract *c = test->priv;
	struct file *file;
	unsigned int i;
	int at_open;

	KUNIT_ASSERT_EQ(test, register_trace_kmalloc(count_allocation, count), 0);
	file = file_try_open(test, FRAME_DEVICE_16, O_WRONLY);
	at_open = atomic_xchg(count, 0);
	for (i = 0; !IS_ERR(file) && i < ARRAY_SIZE(frames); i++) {
		KUNIT_EXPECT_EQ(test, file_write(file, frames[i]->value, size), size);
		KUNIT_EXPECT_EQ(test, vfs_fsync(file, 0), 0);
	}
	unregister_trace_kmalloc(count_allocation, count);
	tracepoint_synchronize_unregister();

	/* The descriptor's own buffer shows that an allocation would be seen. */
	KUNIT_EXPECT_GT(test, at_open, 0);
	KUNIT_EXPECT_EQ(test, atomic_read(count), 0);
	contract_expect_light(c, frames[1]);
}
