/* SPDX-License-Identifier: GPL-2.0-only */
/* The host's end of a virtual serial port, on a board with NO_DRIVER. */
#ifndef LEDCHAIN_KUNIT_SIM_PORT_H
#define LEDCHAIN_KUNIT_SIM_PORT_H

#include <linux/serdev.h>

#include "harness/board.h"

/* @received counts all bytes so far, and @taken those that port_take() has returned. */
struct port {
	struct kunit *test;
	struct board *board;
	struct serdev_device *serdev;
	u32 baud;
	size_t largest_chunk;
	atomic_t received;
	size_t taken;
	u8 ring[256];
};

/* At 1 Mbaud, without flow control. It is closed when the test ends. */
struct port *port_open(struct board *board);
void port_set_baud(struct port *port, u32 baud);
void port_break(struct port *port);
void port_write(struct port *port, const void *data, size_t len);
void port_take(struct port *port, u8 *data, size_t len);
void port_expect_violation(struct port *port, const char *text);

#endif
