// SPDX-License-Identifier: GPL-2.0-only
/* The register map (datasheet 6): which bits exist, and their values after a reset. */
#include "chip.h"

/* The datasheet gives no ASICNAME, so this one is plainly not a real chip's: "SIM0". */
#define MODEL_NAME	0x53494d30
#define MODEL_REV	0x4130

#define ONE(first)		.address = (first), .count = 1, .stride = 4
#define ROW(first, n, step)	.address = (first), .count = (n), .stride = (step)

/* The table is searched in order, so the registers that a frame writes come first. */
static const struct ind_reg_info registers[] = {
	{ ROW(PWMWIDTH(0), 6, 4), .rw = 0x0fff0fff },
	{ ONE(PWM_UPDATE), .dual = UPDATE },
	{ ONE(CRGARSTN), .wo = 0xdf, .ro = 0x300 },
	{ ONE(CP_CFG_STS), .wo = CLR_VCPP_ERROR, .ro = 0xf },
	{ ONE(WDT_CTRL), .reset = 7, .rw = 0x7, .dual = WDT_UPDATE, .ro = WDT_RUNNING },
	{ ONE(WDT_CNTVAL), .ro = 0xffffffff },
	{ ONE(PWM_CTRL), .reset = 0x42, .rw = 0xffff00f3 },
	{ ONE(ENA_REQ_STS), .rw = 0x4fff, .wo = 0x3000, .ro = 0x0fff8000 },
	{ ONE(SMARTBUSY), .ro = 0xfff },
	{ ROW(SRTCH0(0), IND_OUTPUTS, 8), .reset = 0x22000000, .rw = 0x770f3f70, .dual = 0x7 },
	{ ROW(SRTCH1(0), IND_OUTPUTS, 8), .reset = 0xff00, .rw = 0xffffffff },
	{ ONE(SAR_CTRL), .rw = 0x7f07, .wo = 0x18, .ro = SAR_BUSY },
	{ ONE(SAR_CFG), .reset = 0x157c01, .rw = 0xfffc0f },
	{ ONE(SAR_CHAN_CONF), .reset = 0x43213, .rw = 0x77773 },
	{ ROW(ADC_DATA(0), 5, 4), .ro = 0x0fff0fff },
	{ ONE(SAR_INT), .rw = 0x3, .wo = 0x300, .ro = 0x031f0000 },
	{ ONE(SYS_STATUS), .ro = 0x3ff },
	{ ONE(SYS_CFG), .reset = 0x07078000, .rw = 0x3f3f8003, .wo = UPDATE_SHADOW },
	{ ONE(LHM_DEACTIVE), .rw = 0xffff, .wo = DEACTIVE_LHM },
	{ ONE(FLAG_OV_SC), .reset = 0x40000000, .rw = 0x60000000, .wo = 0x10001000,
	  .ro = 0x0fff0fff },
	{ ONE(ASICNAME), .reset = MODEL_NAME, .ro = 0xffffffff },
	{ ONE(SILICON_REV), .reset = MODEL_REV, .ro = 0xffff },
	{ ONE(ELINS_CTRL), .reset = 0x01010020, .rw = 0x3f3f007f },
	{ ONE(ELINS_ERROR), .ro = ERROR_ALL },
	{ ONE(ELINS_ID), .rw = 0x3f },
	{ ONE(MTP_CTRL0), .rw = 0x7f, .wo = MTP_START },
	{ ONE(MTP_CTRL2), .wo = 0xc },
	{ ONE(MTP_ADDR), .reset = 0xff00, .rw = 0xffff },
	{ ONE(MTP_RD), .ro = 0x1fff },
	{ ONE(MTP_STS), .ro = 0xf02 },
};

const struct ind_reg_info *sim_ind_find_register(u32 address)
{
	const struct ind_reg_info *info;

	for (info = registers; info < registers + ARRAY_SIZE(registers); info++) {
		u32 offset = address - info->address;

		if (offset < (u32)info->count * info->stride && !(offset & (info->stride - 1)))
			return info;
	}
	return NULL;
}

void sim_ind_reset_registers(struct ind_chip *chip, u32 from, u32 to)
{
	const struct ind_reg_info *info;
	unsigned int i;

	for (info = registers; info < registers + ARRAY_SIZE(registers); info++)
		if (info->address >= from && info->address < to)
			for (i = 0; i < info->count; i++)
				REG(chip, info->address + i * info->stride) = info->reset;
}
