/* SPDX-License-Identifier: GPL-2.0-only */
/* What a model sees of the virtual serial port. Times are on the clock of sim_now_ns(). */
#ifndef SIM_UART_H
#define SIM_UART_H

#include "model.h"

#define SIM_UART_MAX_ANSWER	64

/**
 * struct sim_uart_char - one character from the host
 * @start_ns: when its start bit begins
 * @baud: the port's rate
 * @value: the data bits, noise included
 * @has_parity: a parity bit follows them
 * @parity: the level of that bit
 */
struct sim_uart_char {
	u64 start_ns;
	u32 baud;
	u8 value;
	bool has_parity;
	bool parity;
};

/**
 * struct sim_uart_answer - what a model sends back, 8N1 at the port's rate
 * @len: 0 until the model says otherwise
 * @wait_ns: the pause before the first start bit
 * @data: the bytes
 */
struct sim_uart_answer {
	unsigned int len;
	u32 wait_ns;
	u8 data[SIM_UART_MAX_ANSWER];
};

/**
 * struct sim_uart_ops - a model's serial side
 * @receive: a character has ended
 * @line_break: a break of this length has ended
 * @collision: the host has begun to send before the model's answer was over
 * @disturbed: an injected fault has changed or lost bytes, in either direction
 */
struct sim_uart_ops {
	void (*receive)(struct sim_model *model, const struct sim_uart_char *c,
			struct sim_uart_answer *answer);
	void (*line_break)(struct sim_model *model, u64 low_ns);
	void (*collision)(struct sim_model *model);
	void (*disturbed)(struct sim_model *model);
};

#endif
