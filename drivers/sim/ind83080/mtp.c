// SPDX-License-Identifier: GPL-2.0-only
/* The MTP (datasheet 5.17, 6.8): loading at power-up, reading, and ECC errors. */
#include "chip.h"

/* Area N is loaded if its code is in bytes 2 N and 2 N + 1. */
static const struct {
	u16 code;
	u8 first;
	u8 last;
} areas[] = {
	{ 0x8855, 0x0f, 0x0f },
	{ 0x26aa, 0x10, 0x65 },
	{ 0x4c5a, 0x70, 0x79 },
	{ 0x34a5, 0x80, 0x86 },
};

static const u8 defaults[IND_MTP_SIZE] = {
	[MTP_SPEEDS] = 0x04,
	[MTP_TS_CFG] = 0x68, 0x55, 0xaa, 0xe4,
	[MTP_SAM_DELAY] = 0x1f, 0x3f, 0x3f, 0x3f, 0x07, 0x05, 0x05, 0x05, 0x05,
};

/* The address of the high byte of an area's load code. */
static unsigned int sim_ind_code_high_address(const struct ind_chip *chip, unsigned int area)
{
	return chip->chain->variant.mtp_codes_low_first ? 2 * area + 1 : 2 * area;
}

static unsigned int sim_ind_code_low_address(const struct ind_chip *chip, unsigned int area)
{
	return chip->chain->variant.mtp_codes_low_first ? 2 * area : 2 * area + 1;
}

void sim_ind_mtp_program_defaults(struct ind_chip *chip)
{
	unsigned int i;

	memcpy(chip->mtp, defaults, IND_MTP_SIZE);
	for (i = 0; i < ARRAY_SIZE(areas); i++) {
		chip->mtp[sim_ind_code_high_address(chip, i)] = areas[i].code >> 8;
		chip->mtp[sim_ind_code_low_address(chip, i)] = areas[i].code;
	}
}

/* Sets the ECC flags as a read of the bytes from @first to @last would. */
void sim_ind_mtp_check(struct ind_chip *chip, unsigned int first, unsigned int last)
{
	const struct ind_world *world = &chip->world;

	REG(chip, MTP_STS) &= ~MTP_PERR;
	if (!world->bad_mtp_bits || world->bad_mtp_address < first || world->bad_mtp_address > last)
		return;
	REG(chip, MTP_STS) |= FIELD_PREP(MTP_PERR, world->bad_mtp_bits) |
			      (world->bad_mtp_bits == 1 ? FLAG_DATA_ERR_1B : FLAG_DATA_ERR_2B);
	chip->ecc_failed = true;
	if (world->bad_mtp_bits > 1 && world->bad_mtp_address == MTP_SPEEDS)
		chip->safe_mode = true;
}

void sim_ind_mtp_load(struct ind_chip *chip)
{
	unsigned int i;

	memcpy(chip->loaded, defaults, IND_MTP_SIZE);
	for (i = 0; i < ARRAY_SIZE(areas); i++) {
		u16 code = chip->mtp[sim_ind_code_high_address(chip, i)] << 8 |
			   chip->mtp[sim_ind_code_low_address(chip, i)];

		if (code == areas[i].code)
			memcpy(chip->loaded + areas[i].first, chip->mtp + areas[i].first,
			       areas[i].last - areas[i].first + 1);
	}
	chip->safe_mode = false;
	sim_ind_mtp_check(chip, 0, areas[ARRAY_SIZE(areas) - 1].last);
}

/*
 * MTP_RD has five undocumented bits above the byte. The model sets some of them, to
 * catch a host that does not mask them.
 */
static u32 sim_ind_mtp_read_word(const struct ind_chip *chip, unsigned int address)
{
	u8 byte = chip->mtp[address];

	if (chip->world.bad_mtp_bits > 1 && chip->world.bad_mtp_address == address)
		byte ^= 0x03;
	if (chip->chain->variant.mtp_data_high)
		return byte << 5 | 0x15;
	return 0x1500 | byte;
}

void sim_ind_mtp_written(struct ind_chip *chip, const struct ind_write *write)
{
	unsigned int first = FIELD_GET(MTP_FIRST, REG(chip, MTP_ADDR));
	unsigned int last = first + FIELD_GET(MTP_NUM_RD, REG(chip, MTP_ADDR));

	if (REG(chip, MTP_CTRL0) & MTP_MODE) {
		sim_ind_violation(chip->chain, "id %u: MTP_MODE other than read", chip->id);
		return;
	}
	if (!(write->set & MTP_START))
		return;
	if (chip->chain->variant.mtp_count_is_exact) {
		if (last == first)
			return;
		last--;
	}
	if (last >= IND_MTP_SIZE) {
		if (!chip->upset)
			sim_ind_violation(chip->chain, "id %u: MTP read past address 255",
					  chip->id);
		return;
	}
	sim_ind_mtp_check(chip, first, last);
	REG(chip, MTP_RD) = sim_ind_mtp_read_word(chip, last);
}
