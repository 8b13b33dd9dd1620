// SPDX-License-Identifier: GPL-2.0-only
/* The virtual SPI controller, with no chip on it. Pi figures are those of spi-bcm2835. */
#include <linux/spi/spi.h>

#include "harness/board.h"

#define NO_CHIP		NO_DRIVER, DT_DELETE(MODEL, "compatible")
#define PI_LIKE		DT_FLAG(BUS, "ledchain,pi-like")

static int send(struct board *board, struct spi_transfer *xfer)
{
	if (!xfer->tx_buf)
		xfer->tx_buf = test_alloc(board->test, xfer->len);
	return spi_sync_transfer(to_spi_device(board_device(board)), xfer, 1);
}

static u64 time_to_send(struct board *board, struct spi_transfer xfer)
{
	u64 before = sim_bus_time_ns(board->bus);

	KUNIT_ASSERT_EQ(board->test, send(board, &xfer), 0);
	return sim_bus_time_ns(board->bus) - before;
}

static void logs_bytes_and_counts_time_with_delays(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_CHIP);
	static const u8 bytes[] = { 0x12, 0x34, 0x56 };
	struct spi_transfer xfer = {
		.tx_buf = bytes, .len = sizeof(bytes), .speed_hz = 1000000, .delay.value = 7,
	};
	struct wire *wire;

	KUNIT_EXPECT_EQ(test, time_to_send(board, xfer), 24000 + 7000);
	wire = board_take_wire(board);
	KUNIT_ASSERT_EQ(test, wire->count, 1);
	KUNIT_EXPECT_EQ(test, wire->record[0]->rate_hz, 1000000);
	KUNIT_ASSERT_EQ(test, wire->record[0]->len, sizeof(bytes));
	KUNIT_EXPECT_MEMEQ(test, wire->record[0]->data, bytes, sizeof(bytes));
}

static void pi_pauses_after_each_byte_below_96(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_CHIP, PI_LIKE);
	struct spi_transfer xfer = { .len = 95, .speed_hz = 1000000 };

	KUNIT_EXPECT_EQ(test, time_to_send(board, xfer), 95 * 9000);
	xfer.len = 96;
	KUNIT_EXPECT_EQ(test, time_to_send(board, xfer), 96 * 8000);
}

static void pi_divides_evenly_and_limits_the_size(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_CHIP, PI_LIKE);
	struct spi_transfer longest = { .len = 65532, .speed_hz = 4800000 };
	struct spi_transfer too_long = { .len = 65533, .speed_hz = 4800000 };

	KUNIT_EXPECT_EQ(test, send(board, &longest), 0);
	KUNIT_EXPECT_EQ(test, longest.effective_speed_hz, 500000000 / 106);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 1);
	/* The SPI core splits it, at the size that the controller gives. */
	KUNIT_EXPECT_EQ(test, send(board, &too_long), 0);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 2);
}

static void bus_errors_are_counted_down(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_CHIP);
	struct spi_transfer xfer = { .len = 4 };

	board_inject(board, "bus-error 2");
	KUNIT_EXPECT_EQ(test, send(board, &xfer), -EIO);
	KUNIT_EXPECT_EQ(test, send(board, &xfer), -EIO);
	KUNIT_EXPECT_EQ(test, send(board, &xfer), 0);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 1);
}

static void noise_flips_its_share_of_bits(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_CHIP);
	struct spi_transfer xfer = { .len = 12500, .rx_buf = test_alloc(test, 12500) };

	/* 100000 idle bits; the bounds are four standard deviations. */
	board_inject(board, "noise 5000 1");
	KUNIT_ASSERT_EQ(test, send(board, &xfer), 0);
	KUNIT_EXPECT_LE(test, abs(100000 - 500 - (int)memweight(xfer.rx_buf, xfer.len)), 90);

	board_inject(board, "heal");
	KUNIT_ASSERT_EQ(test, send(board, &xfer), 0);
	KUNIT_EXPECT_EQ(test, memweight(xfer.rx_buf, xfer.len), 100000);
}

static void bad_injections_are_refused(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", NO_CHIP);

	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, ""), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "explode"), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "cut one"), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "cut 1"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "noise 1000001 0"), -ERANGE);
}

static struct kunit_case sim_spi_cases[] = {
	KUNIT_CASE(logs_bytes_and_counts_time_with_delays),
	KUNIT_CASE(pi_pauses_after_each_byte_below_96),
	KUNIT_CASE(pi_divides_evenly_and_limits_the_size),
	KUNIT_CASE(bus_errors_are_counted_down),
	KUNIT_CASE(noise_flips_its_share_of_bits),
	KUNIT_CASE(bad_injections_are_refused),
	{ }
};

LEDCHAIN_SUITE("sim-spi", sim_spi_cases);
