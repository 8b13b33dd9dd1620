// SPDX-License-Identifier: GPL-2.0-only
#include <kunit/resource.h>
#include <linux/device.h>
#include <linux/kmsg_dump.h>
#include <linux/libfdt.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sizes.h>

#include "board.h"

#define POLL_INTERVAL	"/sys/class/ledchain/ledchain0/poll_interval_ms"
#define LOG_LINE_SIZE	512

static u64 find_log_end(void)
{
	struct kmsg_dump_iter iter;

	kmsg_dump_rewind(&iter);
	return iter.next_seq;
}

unsigned int board_log_count(struct board *board, const char *text)
{
	struct kmsg_dump_iter iter = { .cur_seq = board->log_start };
	unsigned int count = 0;
	char line[LOG_LINE_SIZE];
	size_t len;

	while (kmsg_dump_get_line(&iter, false, line, sizeof(line) - 1, &len))
		if (strnstr(line, text, len))
			count++;
	return count;
}

struct device *board_device(struct board *board)
{
	struct device_node *bus_node = dev_of_node(sim_bus_device(board->bus));
	struct device_node *node = of_find_node_by_name(of_node_get(bus_node), CHAIN);
	struct device *dev = node ? node->fwnode.dev : NULL;

	of_node_put(node);
	KUNIT_ASSERT_NOT_NULL(board->test, dev);
	return dev;
}

bool board_is_bound(struct board *board)
{
	return board_device(board)->driver;
}

static void stop_polling(struct board *board)
{
	if (file_exists(board->test, POLL_INTERVAL))
		attr_write(board->test, POLL_INTERVAL, "0");
}

void board_bind(struct board *board)
{
	KUNIT_ASSERT_EQ(board->test, device_attach(board_device(board)), 1);
	stop_polling(board);
}

void board_unbind(struct board *board)
{
	device_release_driver(board_device(board));
}

void board_expect_no_violations(struct board *board)
{
	char *violations = sim_bus_take_violations(board->bus);

	if (violations && *violations)
		KUNIT_FAIL(board->test, "the model saw violations:\n%.600s", violations);
	kfree(violations);
}

static void remove_board(void *data)
{
	struct board *board = data;

	if (board->bus) {
		sim_bus_inject(board->bus, "heal");
		board_unbind(board);
		board_expect_no_violations(board);
	}
	KUNIT_EXPECT_EQ(board->test, of_overlay_remove(&board->overlay), 0);
}

void board_keep(struct board *board, struct board *kept)
{
	kunit_remove_action(board->test, remove_board, board);
	*kept = *board;
}

void board_discard(struct board *kept)
{
	WARN_ON(of_overlay_remove(&kept->overlay));
	kept->bus = NULL;
}

void board_remove(struct board *board)
{
	kunit_release_action(board->test, remove_board, board);
}

struct board *board_load_variant(struct kunit *test, const char *name,
				 const struct dt_edit *first, const struct dt_edit *second)
{
	struct board *board = test_alloc(test, sizeof(*board));
	void *blob = test_alloc(test, SZ_32K);
	int err;

	KUNIT_ASSERT_GT(test, file_load(test, test_sprintf(test, "/boards/%s.dtbo", name),
					blob, SZ_32K), 0);
	blob = dt_edit_blob(test, dt_edit_blob(test, blob, first), second);

	board->test = test;
	board->log_start = find_log_end();
	err = of_overlay_fdt_apply(blob, fdt_totalsize(blob), &board->overlay, NULL);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_board, board), 0);
	KUNIT_ASSERT_EQ(test, err, 0);
	wait_for_device_probe();

	board->bus = sim_bus_find(0);
	KUNIT_ASSERT_NOT_NULL_MSG(test, board->bus, "the virtual bus did not come up");
	stop_polling(board);
	return board;
}

struct board *board_load(struct kunit *test, const char *name, const struct dt_edit *edits)
{
	return board_load_variant(test, name, edits, NULL);
}

/* The probe fails, lights nothing, and exactly one line of the log has the message. */
void expect_probe_refused(struct kunit *test, const char *name, const struct dt_edit *edits,
			  const char *message)
{
	struct board *board = board_load(test, name, edits);

	KUNIT_EXPECT_FALSE_MSG(test, board_is_bound(board), "expected: %s", message);
	KUNIT_EXPECT_EQ_MSG(test, board_log_count(board, message), 1, "expected: %s", message);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_remove(board);
}

void board_inject(struct board *board, const char *format, ...)
{
	char line[96];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	KUNIT_ASSERT_EQ_MSG(board->test, sim_bus_inject(board->bus, line), 0, "inject %s", line);
}

u16 board_light(struct board *board, unsigned int node, unsigned int output)
{
	u16 light[SIM_MAX_OUTPUTS];

	KUNIT_ASSERT_GT(board->test, sim_bus_light(board->bus, node, light), output);
	return light[output];
}

unsigned int board_lit_outputs(struct board *board)
{
	unsigned int node, output, lit = 0;
	u16 light[SIM_MAX_OUTPUTS];

	for (node = sim_bus_num_nodes(board->bus); node; node--)
		for (output = sim_bus_light(board->bus, node, light); output; output--)
			if (light[output - 1])
				lit++;
	return lit;
}

long board_state(struct board *board, unsigned int node, const char *name)
{
	char *state = kunit_kzalloc(board->test, SIM_STATE_SIZE, GFP_KERNEL);
	char key[48], *found;
	long value;

	KUNIT_ASSERT_NOT_NULL(board->test, state);
	sim_bus_state(board->bus, node, state);
	snprintf(key, sizeof(key), " %s=", name);
	found = strstr(state, key);
	KUNIT_ASSERT_NOT_NULL_MSG(board->test, found, "node %u has no %s in:%s", node, name, state);
	found += strlen(key);
	KUNIT_ASSERT_EQ(board->test, kstrtol(strsep(&found, " "), 0, &value), 0);
	kunit_kfree(board->test, state);
	return value;
}

static void free_records(void *data)
{
	struct wire *wire = data;

	while (wire->count)
		kvfree(wire->record[--wire->count]);
}

/* What the host has sent since the last call. */
struct wire *board_take_wire(struct board *board)
{
	struct sim_record *record;
	LIST_HEAD(records);
	struct wire *wire;

	sim_bus_take_wire(board->bus, &records);
	wire = test_alloc(board->test, struct_size(wire, record, list_count_nodes(&records)));
	list_for_each_entry(record, &records, link) {
		wire->record[wire->count++] = record;
		wire->bytes += record->len;
	}
	KUNIT_ASSERT_EQ(board->test, kunit_add_action_or_reset(board->test, free_records, wire), 0);
	return wire;
}

const char *board_take_violations(struct board *board)
{
	char *violations = sim_bus_take_violations(board->bus);
	const char *copy = test_sprintf(board->test, "%s", violations);

	kfree(violations);
	return copy;
}

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("KUnit suites for ledchain");
MODULE_LICENSE("GPL");
