/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AS3820_CODEC_H
#define AS3820_CODEC_H

#include <linux/types.h>

#define AS3820_MAX_CHIPS	62

/* Broadcasts, in place of a chip's number. ALL sends one set of values, and EACH one per chip. */
#define AS3820_ALL		0x00
#define AS3820_EACH		0x3f

#define AS3820_MAX_HEADER	3

/**
 * struct as3820_command - what one pulse of the chip select does
 * @chip: from 1; or, for a write, AS3820_ALL or AS3820_EACH
 * @reg: the first register
 * @count: the number of registers, on each chip
 * @chips: the length of the chain
 * @echo: a write gets enough filler for all of it to come back on MISO
 */
struct as3820_command {
	u8 chip;
	u8 reg;
	u8 count;
	u8 chips;
	bool echo;
};

size_t as3820_write_size(const struct as3820_command *command);
int as3820_encode_write(const struct as3820_command *command, const u8 *values, size_t stride,
			u8 *mosi);
int as3820_encode_read(const struct as3820_command *command, u8 *mosi);

int as3820_check_echo(const u8 *mosi, const u8 *miso, size_t len, unsigned int chips);
int as3820_decode_read(const struct as3820_command *command, const u8 *mosi, const u8 *miso,
		       u8 *values);
int as3820_count_chips(const u8 *mosi, const u8 *miso, size_t len);

#endif
