/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A half-duplex UART link on which each request begins with a break. The link
 * learns from the traffic whether the line echoes. The caller serializes all calls.
 */
#ifndef LEDCHAIN_UART_H
#define LEDCHAIN_UART_H

#include <linux/serdev.h>

#include <ledchain/uart-parser.h>

struct ledchain_uart;

struct ledchain_uart *devm_ledchain_uart_open(struct serdev_device *serdev, void *owner,
					      bool zero_break);
void *ledchain_uart_owner(struct device *dev);
int ledchain_uart_transfer(struct ledchain_uart *uart, u32 baud,
			   const struct uart_exchange *exchange, u8 *answer,
			   unsigned int patience_us);
u32 ledchain_uart_time_ns(const struct ledchain_uart *uart, u32 baud, size_t bytes);
void ledchain_uart_set_echo_patience(struct ledchain_uart *uart, unsigned int us);
void ledchain_uart_set_zero_break(struct ledchain_uart *uart, bool zero_break);
bool ledchain_uart_echo_failed(const struct ledchain_uart *uart);
bool ledchain_uart_heard_junk(const struct ledchain_uart *uart);
size_t ledchain_uart_count_received(struct ledchain_uart *uart);
bool ledchain_uart_echoes(const struct ledchain_uart *uart);
bool ledchain_uart_breaks_by_zero(const struct ledchain_uart *uart);

#endif
