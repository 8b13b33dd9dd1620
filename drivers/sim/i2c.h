/* SPDX-License-Identifier: GPL-2.0-only */
/* What a model sees of the virtual I2C adapter. */
#ifndef SIM_I2C_H
#define SIM_I2C_H

#include "model.h"

/**
 * struct sim_i2c_ops - a model's I2C side; the bus clock is at the end of the byte
 * @start: a start or repeated start, then the address byte with its direction
 *	bit. Every model gets each one, as its address may change. Returns the ACK.
 * @write: a data byte. A model gets it only if it has acknowledged every byte before.
 *	Returns the ACK.
 * @read: the next byte from a model that has acknowledged its address
 * @stretch_ns: optional; how long the model holds the clock low before the stop
 * @stop: ends the transfer, for every model
 */
struct sim_i2c_ops {
	bool (*start)(struct sim_model *model, u8 address_byte, u32 rate_hz);
	bool (*write)(struct sim_model *model, u8 byte);
	u8 (*read)(struct sim_model *model);
	u64 (*stretch_ns)(struct sim_model *model);
	void (*stop)(struct sim_model *model);
};

#endif
