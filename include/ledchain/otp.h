/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A node's non-volatile memory. The class makes it a read-only nvmem device,
 * and holds the guards against a burn by accident.
 */
#ifndef LEDCHAIN_OTP_H
#define LEDCHAIN_OTP_H

#include <ledchain/ledchain.h>

#define LEDCHAIN_OTP_MAX_USER_SIZE	32

/**
 * struct ledchain_otp - the callbacks run with the chain locked
 * @size: of the whole memory
 * @user_size: of the part that a user can set, and so of the data below
 * @read: any range within @size
 * @emulate: optional; makes the chip act on the data until its power goes
 * @burn: optional; irreversible, and reached only past every guard. It reads
 *	the result back, and returns -EIO if that differs.
 */
struct ledchain_otp {
	size_t size;
	size_t user_size;
	int (*read)(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len);
	int (*emulate)(struct ledchain_node *node, const u8 *data);
	int (*burn)(struct ledchain_node *node, const u8 *data);
};

int ledchain_parse_hex(const char *text, u8 *bytes, size_t size);

#endif
