// SPDX-License-Identifier: GPL-2.0-only
/* Chains on which only some nodes, or none, have a device of their own. */
#include "harness/chain.h"
#include "harness/edits.h"

#define NO_NODES	NO_LEDS, DT_FLAG(CHAIN, "no-node-devices")
#define HWMON		CHAIN_DIR "device/hwmon/hwmon*/"
#define NVMEM(k)	"/sys/bus/nvmem/devices/ledchain0-node" #k

#define EXPECT_PRESENT(test, path)	KUNIT_EXPECT_TRUE(test, file_exists(test, path))
#define EXPECT_ABSENT(test, path)	KUNIT_EXPECT_FALSE(test, file_exists(test, path))

static void every_chip_works_without_them(struct kunit *test)
{
	static const struct {
		const char *board;
		const char *lost;
	} chains[] = {
		{ "osp-loop", "1-6" }, { "seddled", "27" }, { "as3820", "1-3" },
		{ "aled1262", "1" }, { "ind83080", "4" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chains); i++) {
		struct board *board = BOARD(test, chains[i].board, NO_NODES);

		EXPECT_ABSENT(test, CHAIN_DIR "node*");
		EXPECT_ABSENT(test, HWMON "name");
		EXPECT_ABSENT(test, NVMEM(1));
		chain_show_filled(board, 0xc000);
		KUNIT_EXPECT_EQ(test, board_lit_outputs(board),
				attr_read_long(test, CHAIN_DIR "num_values"));
		EXPECT_ATTR(test, CHAIN_DIR "faulty_nodes", "");

		board_inject(board, "cut %u", sim_bus_num_nodes(board->bus));
		chain_poll_once(board);
		EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
		EXPECT_ATTR(test, CHAIN_DIR "faulty_nodes", chains[i].lost);
		board_remove(board);
	}
}

/* The board describes node 5, for its EEPROM. */
static void described_node_keeps_all_that_it_has(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_NODES);

	EXPECT_ABSENT(test, CHAIN_DIR "node4");
	EXPECT_ABSENT(test, HWMON "temp4_input");
	EXPECT_ATTR(test, CHAIN_DIR "node5/part", "as1163");
	EXPECT_PRESENT(test, CHAIN_DIR "node5/iio:device*/in_voltage0_raw");
	EXPECT_PRESENT(test, NVMEM(5));
	board_inject(board, "temp 5 65000");
	EXPECT_ATTR(test, HWMON "temp5_label", "node5");
	EXPECT_ATTR(test, HWMON "temp5_input", "65000");

	board_inject(board, "overtemp 2");
	board_inject(board, "overtemp 3");
	board_inject(board, "overtemp 7");
	msleep(20);
	chain_poll(board, 2);
	EXPECT_ATTR(test, CHAIN_DIR "faulty_nodes", "2-3,7");
	board_remove(board);

	BOARD(test, "seddled", NO_NODES, DT_U32(NODE(3), "reg", 3));
	EXPECT_PRESENT(test, "/sys/bus/iio/devices/iio:device*/in_temp3_raw");
	EXPECT_ABSENT(test, "/sys/bus/iio/devices/iio:device*/in_temp1_raw");
}

static void write_only_link_names_no_faulty_nodes(struct kunit *test)
{
	BOARD(test, "as1163", NO_NODES);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "faulty_nodes"), -ENODATA);
}

static struct kunit_case nodes_cases[] = {
	KUNIT_CASE(every_chip_works_without_them),
	KUNIT_CASE(described_node_keeps_all_that_it_has),
	KUNIT_CASE(write_only_link_names_no_faulty_nodes),
	{ }
};

LEDCHAIN_SUITE("class-nodes", nodes_cases);
