// SPDX-License-Identifier: GPL-2.0-only
#include <kunit/resource.h>

#include "port.h"

static size_t port_receive(struct serdev_device *serdev, const u8 *data, size_t len)
{
	struct port *port = serdev_device_get_drvdata(serdev);
	size_t i, at = atomic_read(&port->received);

	for (i = 0; i < len; i++)
		port->ring[(at + i) % sizeof(port->ring)] = data[i];
	port->largest_chunk = max(port->largest_chunk, len);
	atomic_set_release(&port->received, at + len);
	return len;
}

static const struct serdev_device_ops port_ops = {
	.receive_buf = port_receive,
};

static void port_close(void *serdev)
{
	serdev_device_close(serdev);
}

struct port *port_open(struct board *board)
{
	struct kunit *test = board->test;
	struct port *port = test_alloc(test, sizeof(*port));

	port->test = test;
	port->board = board;
	port->serdev = to_serdev_device(board_device(board));
	serdev_device_set_drvdata(port->serdev, port);
	serdev_device_set_client_ops(port->serdev, &port_ops);
	KUNIT_ASSERT_EQ(test, serdev_device_open(port->serdev), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, port_close, port->serdev), 0);
	serdev_device_set_flow_control(port->serdev, false);
	port_set_baud(port, 1000000);
	return port;
}

void port_set_baud(struct port *port, u32 baud)
{
	port->baud = serdev_device_set_baudrate(port->serdev, baud);
}

void port_break(struct port *port)
{
	unsigned int bit_us = DIV_ROUND_UP(USEC_PER_SEC, port->baud);

	KUNIT_ASSERT_EQ(port->test, serdev_device_break_ctl(port->serdev, -1), 0);
	fsleep(13 * bit_us);
	KUNIT_ASSERT_EQ(port->test, serdev_device_break_ctl(port->serdev, 0), 0);
	fsleep(2 * bit_us);
}

/* Returns when the bytes are out. */
void port_write(struct port *port, const void *data, size_t len)
{
	KUNIT_ASSERT_EQ(port->test, serdev_device_write_buf(port->serdev, data, len), len);
	serdev_device_wait_until_sent(port->serdev, 0);
}

void port_take(struct port *port, u8 *data, size_t len)
{
	KUNIT_ASSERT_TRUE_MSG(port->test,
			      eventually(atomic_read_acquire(&port->received) >= port->taken + len),
			      "waiting for %zu bytes", len);
	while (len--)
		*data++ = port->ring[port->taken++ % sizeof(port->ring)];
}

void port_expect_violation(struct port *port, const char *text)
{
	const char *violations = board_take_violations(port->board);

	KUNIT_EXPECT_NOT_NULL_MSG(port->test, strstr(violations, text), "expected \"%s\" in: %s",
				  text, violations);
}
