/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands over I2C with a repeated address, plain or in Hamming code. The
 * caller serialises the use of a link.
 */
#ifndef LEDCHAIN_I2C_LINK_H
#define LEDCHAIN_I2C_LINK_H

#include <linux/errno.h>
#include <linux/i2c.h>
#include <linux/types.h>

#define I2C_LINK_MAX_DATA	17

/**
 * struct i2c_link - how to reach one chip
 * @adapter: the chip's bus
 * @rate_hz: the bus clock that the firmware gives, or 100 kHz if it gives none
 * @address: the 7-bit address. The caller may change it between messages.
 * @hamming: messages are in Hamming code. The caller may change this too.
 * @charge: optional; set it after i2c_link_init(). It is told the bus time of
 *	each transfer, in the caller's context. A failed transfer counts in full.
 * @charge_context: the first argument of @charge
 */
struct i2c_link {
	struct i2c_adapter *adapter;
	u32 rate_hz;
	u8 address;
	bool hamming;
	void (*charge)(void *context, u64 ns);
	void *charge_context;
};

/* Adapters return one of two errors for a missing acknowledge. */
static inline bool i2c_link_is_nack(int err)
{
	return err == -ENXIO || err == -EREMOTEIO;
}

int i2c_link_init(struct i2c_link *link, struct i2c_client *client, u32 max_rate_hz);
int i2c_link_write(const struct i2c_link *link, u8 command, const u8 *data, size_t len);
int i2c_link_read(const struct i2c_link *link, u8 command, u8 *data, size_t len);
int i2c_link_read_at(const struct i2c_link *link, u8 command, u8 reg, u8 *data, size_t len);
int i2c_link_run(const struct i2c_link *link, u8 command, unsigned int busy_ms);
int i2c_link_check_vacant(const struct i2c_link *link, u8 address);
u64 i2c_link_write_ns(const struct i2c_link *link, size_t len);
u64 i2c_link_read_ns(const struct i2c_link *link, size_t len);

#endif
