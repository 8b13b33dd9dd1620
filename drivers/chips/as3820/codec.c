// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS3820's SPI frames (datasheet v2-00, figures 94 to 113).
 *
 *          7   6   5     0               7   6    0
 *        +---+---+--------+ - - - - - +---+--------+ - - - - - + - - - - - +
 *  MOSI  | B | S |  chip  |   count   | R |  reg   |  values   |   zeros   |
 *        +---+---+--------+ - - - - - +---+--------+ - - - - - + - - - - - +
 *                           unless S                 unless R
 *
 *  B: broadcast    S: a single register    R: read
 *
 * Each chip delays the stream by a byte, so the zeros push a command along the
 * chain, and MISO is a zero for each chip and then a copy of MOSI. In a read,
 * the chip puts its values in place of the first zeros.
 */
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "codec.h"
#include "registers.h"

#define BROADCAST	BIT(7)
#define SINGLE		BIT(6)
#define READ_BIT	BIT(7)

static bool as3820_is_broadcast(const struct as3820_command *command)
{
	return command->chip == AS3820_ALL || command->chip == AS3820_EACH;
}

static bool as3820_is_valid(const struct as3820_command *command)
{
	if (!command->count || !command->chips || command->chips > AS3820_MAX_CHIPS)
		return false;
	return as3820_is_broadcast(command) || command->chip <= command->chips;
}

static bool as3820_in_range(const struct as3820_command *command, unsigned int first,
			    unsigned int end)
{
	return command->reg >= first && command->reg + command->count <= end;
}

/* No write may reach an address that is undefined or is for factory use. */
static bool as3820_may_write(const struct as3820_command *command)
{
	if (!as3820_is_valid(command))
		return false;
	return as3820_in_range(command, AS3820_CUR_ON, AS3820_ID) ||
	       as3820_in_range(command, AS3820_STATUS, AS3820_NUM_REGS);
}

/* A read addresses one chip. It may also reach the ID and COMPREG. */
static bool as3820_may_read(const struct as3820_command *command)
{
	if (!as3820_is_valid(command) || as3820_is_broadcast(command))
		return false;
	return as3820_in_range(command, AS3820_CUR_ON, AS3820_ID + 2) ||
	       as3820_in_range(command, AS3820_STATUS, AS3820_NUM_REGS) ||
	       as3820_in_range(command, AS3820_COMPREG, AS3820_COMPREG + 2);
}

static size_t as3820_header_size(const struct as3820_command *command)
{
	return command->count == 1 ? AS3820_MAX_HEADER - 1 : AS3820_MAX_HEADER;
}

/* "direction" is READ_BIT or 0. Returns the end of the header. */
static u8 *as3820_put_header(const struct as3820_command *command, u8 direction, u8 *mosi)
{
	u8 address = command->chip;

	if (as3820_is_broadcast(command))
		address |= BROADCAST;
	if (command->count == 1) {
		*mosi++ = address | SINGLE;
	} else {
		*mosi++ = address;
		*mosi++ = command->count;
	}
	*mosi++ = direction | command->reg;
	return mosi;
}

static unsigned int as3820_num_blocks(const struct as3820_command *command)
{
	return command->chip == AS3820_EACH ? command->chips : 1;
}

static size_t as3820_filler_size(const struct as3820_command *command)
{
	if (command->echo)
		return command->chips;
	if (as3820_is_broadcast(command))
		return command->chips - 1;
	return command->chip - 1;
}

size_t as3820_write_size(const struct as3820_command *command)
{
	return as3820_header_size(command) + as3820_num_blocks(command) * command->count +
	       as3820_filler_size(command);
}

/*
 * With AS3820_EACH, a chip's values lie "stride" bytes after those of the chip
 * before. Returns the size, or -EINVAL.
 */
int as3820_encode_write(const struct as3820_command *command, const u8 *values, size_t stride,
			u8 *mosi)
{
	unsigned int block;

	if (!as3820_may_write(command))
		return -EINVAL;
	mosi = as3820_put_header(command, 0, mosi);
	for (block = 0; block < as3820_num_blocks(command); block++, mosi += command->count)
		memcpy(mosi, values + block * stride, command->count);
	memset(mosi, 0, as3820_filler_size(command));
	return as3820_write_size(command);
}

/* Returns the size, or -EINVAL. */
int as3820_encode_read(const struct as3820_command *command, u8 *mosi)
{
	size_t filler = command->chips + command->count;

	if (!as3820_may_read(command))
		return -EINVAL;
	memset(as3820_put_header(command, READ_BIT, mosi), 0, filler);
	return as3820_header_size(command) + filler;
}

static bool as3820_is_echo(const u8 *mosi, const u8 *miso, size_t len, size_t chips)
{
	if (len <= chips)
		return !memchr_inv(miso, 0, len);
	return !memchr_inv(miso, 0, chips) && !memcmp(miso + chips, mosi, len - chips);
}

/* If nothing drives MISO, it reads as all zeros or all ones. */
static bool as3820_is_silent(const u8 *miso, size_t len)
{
	return !memchr_inv(miso, 0, len) || !memchr_inv(miso, 0xff, len);
}

/* Returns 0; -ENXIO if nothing drives MISO; or -EBADMSG if the echo is wrong. */
int as3820_check_echo(const u8 *mosi, const u8 *miso, size_t len, unsigned int chips)
{
	if (as3820_is_echo(mosi, miso, len, chips))
		return 0;
	if (as3820_is_silent(miso, len))
		return -ENXIO;
	return -EBADMSG;
}

/* Returns what as3820_check_echo() does for the header. The values cannot be checked. */
int as3820_decode_read(const struct as3820_command *command, const u8 *mosi, const u8 *miso,
		       u8 *values)
{
	size_t start = command->chips + as3820_header_size(command);
	int err;

	err = as3820_check_echo(mosi, miso, start, command->chips);
	if (err)
		return err;
	memcpy(values, miso + start, command->count);
	return 0;
}

/*
 * Counts the zeros ahead of the echo, one for each chip. The transfer is the read
 * of a single register, with enough filler for the longest possible chain.
 * Returns the number of chips, 0 if MISO is silent, or -EBADMSG.
 */
int as3820_count_chips(const u8 *mosi, const u8 *miso, size_t len)
{
	const size_t header = AS3820_MAX_HEADER - 1;
	const u8 *first;
	size_t chips;

	if (as3820_is_silent(miso, len))
		return 0;
	first = memchr_inv(miso, 0, len);
	chips = first - miso;
	if (!chips || chips > AS3820_MAX_CHIPS || chips + header > len ||
	    memcmp(first, mosi, header))
		return -EBADMSG;
	return chips;
}
