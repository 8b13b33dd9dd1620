// SPDX-License-Identifier: GPL-2.0-only
/* The virtual serial port, with no chip on it. */
#include "port.h"

#define PORT(test, ...)	port_open(BOARD(test, "ind83080", NO_DRIVER, \
					DT_DELETE(MODEL, "compatible"), ##__VA_ARGS__))

static void echoes_logs_and_counts_time(struct kunit *test)
{
	struct port *port = PORT(test, DT_U32(BUS, "ledchain,rx-chunk-size", 2));
	struct wire *wire;
	u8 echo[6];

	port_break(port);
	port_write(port, "hello", 5);
	port_take(port, echo, sizeof(echo));
	KUNIT_EXPECT_MEMEQ(test, echo, "\0hello", sizeof(echo));
	KUNIT_EXPECT_EQ(test, port->largest_chunk, 2);
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(port->board->bus), 14000 + 50000);

	wire = board_take_wire(port->board);
	KUNIT_ASSERT_EQ(test, wire->count, 2);
	KUNIT_EXPECT_EQ(test, wire->record[0]->len, 0);
	KUNIT_EXPECT_EQ(test, wire->record[1]->rate_hz, 1000000);
	KUNIT_EXPECT_MEMEQ(test, wire->record[1]->data, "hello", 5);
}

static void can_lack_echo_and_break_control(struct kunit *test)
{
	struct port *port = PORT(test, DT_DELETE(BUS, "ledchain,echo"),
				 DT_FLAG(BUS, "ledchain,no-break-control"));
	u8 first;

	KUNIT_EXPECT_EQ(test, serdev_device_break_ctl(port->serdev, -1), -EOPNOTSUPP);
	port_write(port, "x", 1);
	board_inject(port->board, "zeros 1");
	port_take(port, &first, 1);
	KUNIT_EXPECT_EQ(test, first, 0);
}

static void misuse_is_a_violation(struct kunit *test)
{
	struct port *port = PORT(test);

	serdev_device_set_flow_control(port->serdev, true);
	port_write(port, "x", 1);
	port_expect_violation(port, "flow control");
	serdev_device_set_flow_control(port->serdev, false);

	serdev_device_break_ctl(port->serdev, -1);
	port_write(port, "x", 1);
	port_expect_violation(port, "during a break");
	serdev_device_break_ctl(port->serdev, 0);

	/* Two seconds on the wire, which outlasts a stall of the host. */
	port_set_baud(port, 50);
	serdev_device_write_buf(port->serdev, "0123456789", 10);
	port_set_baud(port, 1000000);
	port_expect_violation(port, "baud rate change while");
	port_break(port);
	port_expect_violation(port, "break while");
}

static void injects_its_own_faults(struct kunit *test)
{
	struct port *port = PORT(test);
	u8 got[16];

	board_inject(port->board, "bus-error 1");
	KUNIT_EXPECT_EQ(test, serdev_device_write_buf(port->serdev, "a", 1), -EIO);
	board_inject(port->board, "bad-echo 1");
	port_write(port, "b", 1);
	port_write(port, "c", 1);
	port_take(port, got, 2);
	KUNIT_EXPECT_NE(test, got[0], 'b');
	KUNIT_EXPECT_EQ(test, got[1], 'c');

	board_inject(port->board, "junk 8 1");
	board_inject(port->board, "junk 8 1");
	port_take(port, got, 16);
	KUNIT_EXPECT_GT(test, memweight(got, 8), 0);
	KUNIT_EXPECT_MEMEQ(test, got, got + 8, 8);

	board_inject(port->board, "noise 1000000 1");
	port_write(port, "\x0f", 1);
	port_take(port, got, 1);
	KUNIT_EXPECT_EQ(test, got[0], 0xf0);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(port->board->bus, "zeros 0"), -ERANGE);
}

static void can_ignore_a_break(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(BUS, "ledchain,ignores-break"));
	u8 first;

	port_break(port);
	port_write(port, "x", 1);
	port_take(port, &first, 1);
	KUNIT_EXPECT_EQ(test, first, 'x');
	KUNIT_EXPECT_EQ(test, board_take_wire(port->board)->count, 1);
}

static void drops_and_delays_bytes(struct kunit *test)
{
	struct port *port = PORT(test, DT_U32(BUS, "ledchain,tx-delay-us", 20000));
	ktime_t start;
	u8 got[6];

	board_inject(port->board, "drop-echo 2 3");
	port_write(port, "abcdefg", 7);
	port_write(port, "hi", 2);
	port_write(port, "jk", 2);
	port_take(port, got, sizeof(got));
	KUNIT_EXPECT_MEMEQ(test, got, "abfgjk", sizeof(got));

	board_inject(port->board, "receive-late 100");
	start = ktime_get();
	port_write(port, "l", 1);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(ktime_get(), start), 20);
	port_write(port, "m", 1);
	port_take(port, got, 2);
	KUNIT_EXPECT_MEMEQ(test, got, "lm", 2);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(ktime_get(), start), 120);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(port->board->bus, "drop-echo 1 0"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(port->board->bus, "receive-late -1"), -ERANGE);
}

static struct kunit_case sim_uart_cases[] = {
	KUNIT_CASE(echoes_logs_and_counts_time),
	KUNIT_CASE(can_lack_echo_and_break_control),
	KUNIT_CASE(misuse_is_a_violation),
	KUNIT_CASE(injects_its_own_faults),
	KUNIT_CASE(can_ignore_a_break),
	KUNIT_CASE(drops_and_delays_bytes),
	{ }
};

LEDCHAIN_SUITE("sim-uart", sim_uart_cases);
