// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS3820's frames, against figures 102 to 113 of its datasheet. The echo is
 * their only check, so the decoder cannot detect wrong values in a read.
 */
#include "as3820/codec.h"

#include "fuzz.h"

#define MAX_FRAME	160

/* Returns what a chain puts on MISO: a zero for each chip, then the bytes from MOSI. */
static u8 *through_chain(const u8 *mosi, size_t len, size_t chips)
{
	u8 *miso = output_buffer(len);
	size_t i;

	for (i = 0; i < len; i++)
		miso[i] = i < chips ? 0 : mosi[i - chips];
	return miso;
}

static bool is_stuck(const u8 *miso, size_t len)
{
	return !len || ((miso[0] == 0 || miso[0] == 0xff) && !memcmp(miso, miso + 1, len - 1));
}

static int verdict_on(const u8 *mosi, const u8 *miso, size_t len, size_t chips)
{
	if (!memcmp(miso, through_chain(mosi, len, chips), len))
		return 0;
	return is_stuck(miso, len) ? -ENXIO : -EBADMSG;
}

/* Makes the MISO of a stuck line, of a chain of another length, or of a noisy one. */
static const u8 *pick_miso(const u8 *mosi, size_t len)
{
	u8 *miso = through_chain(mosi, len, pick(0, AS3820_MAX_CHIPS + 2));
	size_t at = pick(0, len);

	if (!pick(0, 3))
		memset(miso, 0xff * pick(0, 1), len);
	if (pick(0, 1))
		pick_bytes(miso + at, pick(0, len - at));
	return miso;
}

static void check_echo(void)
{
	size_t len = pick(1, MAX_FRAME), chips = pick(1, AS3820_MAX_CHIPS);
	u8 *mosi = output_buffer(len), *echo;
	const u8 *miso;

	pick_bytes(mosi, len);
	echo = through_chain(mosi, len, chips);
	require(!as3820_check_echo(mosi, echo, len, chips));
	flip_bits(echo, len, pick(1, 3));
	require(as3820_check_echo(mosi, echo, len, chips));
	miso = pick_miso(mosi, len);
	require(as3820_check_echo(mosi, miso, len, chips) == verdict_on(mosi, miso, len, chips));
}

/* Returns whether the values, which begin at "start", are accepted. */
static bool check_decode(const struct as3820_command *command, const u8 *mosi, const u8 *miso,
			 size_t start)
{
	u8 *values = output_buffer(command->count);
	int err = as3820_decode_read(command, mosi, miso, values);

	require(err == verdict_on(mosi, miso, start, command->chips));
	if (err)
		require(untouched(values, command->count));
	else
		require(!memcmp(values, miso + start, command->count));
	return !err;
}

static void check_read(void)
{
	struct as3820_command command = { .chips = pick(1, AS3820_MAX_CHIPS) };
	u8 expected[MAX_FRAME] = { }, *mosi, *miso;
	size_t header = 0, start, len;

	command.chip = pick(1, command.chips);
	command.reg = pick(0x01, 0x58);
	command.count = pick(0, 1) ? 1 : pick(1, 0x59 - command.reg);
	expected[header++] = command.count == 1 ? 0x40 + command.chip : command.chip;
	if (command.count > 1)
		expected[header++] = command.count;
	expected[header++] = 0x80 + command.reg;
	start = command.chips + header;
	len = start + command.count;
	mosi = output_buffer(len);
	require(as3820_encode_read(&command, mosi) == len && !memcmp(mosi, expected, len));

	miso = through_chain(mosi, len, command.chips);
	pick_bytes(miso + start, command.count);
	require(check_decode(&command, mosi, miso, start));
	flip_bits(miso, start, pick(1, 3));
	require(!check_decode(&command, mosi, miso, start));
	check_decode(&command, mosi, pick_miso(mosi, len), start);
}

static int check_count(const u8 *mosi, const u8 *miso, size_t len)
{
	int chips = as3820_count_chips(mosi, miso, len);

	require((chips == 0) == is_stuck(miso, len));
	if (chips > 0)
		require(chips <= 62 && chips + 2 <= len &&
			!verdict_on(mosi, miso, chips + 2, chips));
	else
		require(!chips || chips == -EBADMSG);
	return chips;
}

static void check_counting(void)
{
	size_t chips = pick(1, AS3820_MAX_CHIPS), len = chips + 3 + pick(0, 8);
	u8 *mosi = memset(output_buffer(len), 0, len), *miso;

	mosi[0] = 0x41;
	mosi[1] = 0x80 + pick(0x01, 0x58);
	miso = through_chain(mosi, len, chips);
	pick_bytes(miso + chips + 2, 1);
	require(check_count(mosi, miso, len) == chips);
	/* Three wrong bits can turn 00 41 into 41 c1, which is the header one chip earlier. */
	flip_bits(miso, chips + 2, pick(1, 2));
	require(check_count(mosi, miso, len) <= 0);
	check_count(mosi, pick_miso(mosi, len), len);
}

void fuzz(void)
{
	static void (*const checks[])(void) = { check_echo, check_read, check_counting };

	checks[pick(0, ARRAY_SIZE(checks) - 1)]();
}
