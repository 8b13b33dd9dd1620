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

static bool is_broadcast(const struct as3820_command *command)
{
	return command->chip == AS3820_ALL || command->chip == AS3820_EACH;
}

static bool lies_within(const struct as3820_command *command, unsigned int first, unsigned int end)
{
	return command->reg >= first && command->reg + command->count <= end;
}

/* Keeps every command away from the undefined addresses and the factory's. */
static bool is_allowed(const struct as3820_command *command, bool read)
{
	if (!command->count || !command->chips || command->chips > AS3820_MAX_CHIPS)
		return false;
	if (is_broadcast(command) ? read : command->chip > command->chips)
		return false;
	return lies_within(command, AS3820_CUR_ON, read ? AS3820_ID + 2 : AS3820_ID) ||
	       lies_within(command, AS3820_STATUS, AS3820_NUM_REGS) ||
	       (read && lies_within(command, AS3820_COMPREG, AS3820_COMPREG + 2));
}

static size_t header_size(const struct as3820_command *command)
{
	return command->count == 1 ? AS3820_MAX_HEADER - 1 : AS3820_MAX_HEADER;
}

static u8 *put_header(const struct as3820_command *command, bool read, u8 *mosi)
{
	*mosi++ = (is_broadcast(command) ? BROADCAST : 0) | (command->count == 1 ? SINGLE : 0) |
		  command->chip;
	if (command->count > 1)
		*mosi++ = command->count;
	*mosi++ = (read ? READ_BIT : 0) | command->reg;
	return mosi;
}

static unsigned int num_blocks(const struct as3820_command *command)
{
	return command->chip == AS3820_EACH ? command->chips : 1;
}

static size_t filler_size(const struct as3820_command *command)
{
	if (command->echo)
		return command->chips;
	return (is_broadcast(command) ? command->chips : command->chip) - 1;
}

size_t as3820_write_size(const struct as3820_command *command)
{
	return header_size(command) + num_blocks(command) * command->count + filler_size(command);
}

/*
 * With AS3820_EACH, a chip's values lie "stride" bytes after those of the chip
 * before. Returns the size, or -EINVAL.
 */
int as3820_encode_write(const struct as3820_command *command, const u8 *values, size_t stride,
			u8 *mosi)
{
	unsigned int block;

	if (!is_allowed(command, false))
		return -EINVAL;
	mosi = put_header(command, false, mosi);
	for (block = 0; block < num_blocks(command); block++, mosi += command->count)
		memcpy(mosi, values + block * stride, command->count);
	memset(mosi, 0, filler_size(command));
	return as3820_write_size(command);
}

/* Returns the size, or -EINVAL. */
int as3820_encode_read(const struct as3820_command *command, u8 *mosi)
{
	size_t filler = command->chips + command->count;

	if (!is_allowed(command, true))
		return -EINVAL;
	memset(put_header(command, true, mosi), 0, filler);
	return header_size(command) + filler;
}

static bool is_echo(const u8 *mosi, const u8 *miso, size_t len, size_t chips)
{
	if (len <= chips)
		return !memchr_inv(miso, 0, len);
	return !memchr_inv(miso, 0, chips) && !memcmp(miso + chips, mosi, len - chips);
}

/* Returns 0; -ENXIO if nothing drives MISO; or -EBADMSG. */
int as3820_check_echo(const u8 *mosi, const u8 *miso, size_t len, unsigned int chips)
{
	if (is_echo(mosi, miso, len, chips))
		return 0;
	return memchr_inv(miso, 0, len) && memchr_inv(miso, 0xff, len) ? -EBADMSG : -ENXIO;
}

/* Returns as as3820_check_echo(), which can vouch only for the header. */
int as3820_decode_read(const struct as3820_command *command, const u8 *mosi, const u8 *miso,
		       u8 *values)
{
	size_t start = command->chips + header_size(command);
	int err = as3820_check_echo(mosi, miso, start, command->chips);

	if (!err)
		memcpy(values, miso + start, command->count);
	return err;
}

/*
 * From the read of a single register, with filler for the longest chain that is
 * to be found. Returns the number of chips, 0 for silence, or -EBADMSG.
 */
int as3820_count_chips(const u8 *mosi, const u8 *miso, size_t len)
{
	const size_t header = AS3820_MAX_HEADER - 1;
	const u8 *first = memchr_inv(miso, 0, len);
	size_t chips;

	if (!first || !memchr_inv(miso, 0xff, len))
		return 0;
	chips = first - miso;
	if (!chips || chips > AS3820_MAX_CHIPS || chips + header > len ||
	    memcmp(first, mosi, header))
		return -EBADMSG;
	return chips;
}
