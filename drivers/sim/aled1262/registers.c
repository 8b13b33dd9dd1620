// SPDX-License-Identifier: GPL-2.0-only
/* The registers of the ALED1262ZT, by their direct addresses (section 13). */
#include "chip.h"

bool sim_aled_register_exists(unsigned int reg)
{
	return reg <= REG_GAIN_LAST || (reg >= REG_SAM_FIRST && reg <= REG_SAM_LAST);
}

void sim_aled_write_register(struct aled_chip *chip, unsigned int reg, u8 value)
{
	struct aled_registers *regs = &chip->regs;
	struct aled_transfer *xfer = &chip->xfer;

	switch (reg) {
	case REG_CONF_1:
		xfer->conf_1 = value;
		xfer->conf_1_pending = true;
		return;
	case REG_CONF_2:
		if (xfer->conf_1_pending)
			regs->conf_1 = xfer->conf_1;
		xfer->conf_1_pending = false;
		regs->conf_2 = value;
		break;
	case REG_FAULTY_1:
		if (value & ~FAULTY_PRESCALER)
			sim_violation(chip->model, "reserved bits in Faulty_ch_1: 0x%02x", value);
		regs->prescaler = value & FAULTY_PRESCALER;
		break;
	case REG_GAIN_FIRST ... REG_GAIN_LAST:
		regs->gain[reg - REG_GAIN_FIRST] = value;
		break;
	case REG_SAM_FIRST ... REG_SAM_LAST:
		regs->sam[reg - REG_SAM_FIRST] = value;
		chip->otp.emulated = true;
		break;
	default:
		sim_violation(chip->model, "write to %s register 0x%02x",
			      sim_aled_register_exists(reg) ? "read-only" : "forbidden", reg);
		return;
	}
	sim_aled_update(chip);
}

/* A dimmed channel is found open again only at its next pulse, at worst a period later. */
static void sim_aled_clear_faulty_until_next_pulse(struct aled_chip *chip)
{
	chip->regs.faulty = 0;
	chip->out.next_pulse_ns = sim_now_ns(chip->model) + sim_aled_period_ns(chip);
}

/* A flag that the read clears is set again at once if its cause lasts. */
u8 sim_aled_read_register(struct aled_chip *chip, unsigned int reg)
{
	struct aled_registers *regs = &chip->regs;
	u8 value;

	switch (reg) {
	case REG_CONF_1:
		value = chip->readings.mode_reads_zero ? 0 : regs->conf_1 & 0xf0;
		return value | (~sim_aled_enabled_channels(chip) >> 8 & 0x0f);
	case REG_CONF_2:
		return ~sim_aled_enabled_channels(chip) & 0xff;
	case REG_STATUS:
		value = regs->status;
		regs->status &= ~STATUS_LATCHED;
		chip->xfer.status_read = true;
		if (chip->readings.status_clears_faulty)
			sim_aled_clear_faulty_until_next_pulse(chip);
		break;
	case REG_FAULTY_1:
		value = (regs->prescaler ? FAULTY_PRESCALER : 0) | regs->faulty >> 8;
		regs->faulty &= 0x00ff;
		break;
	case REG_FAULTY_2:
		value = regs->faulty & 0xff;
		regs->faulty &= 0xff00;
		break;
	case REG_GAIN_FIRST ... REG_GAIN_LAST:
		return regs->gain[reg - REG_GAIN_FIRST];
	case REG_SAM_FIRST ... REG_SAM_LAST:
		return regs->sam[reg - REG_SAM_FIRST];
	default:
		return 0;
	}
	sim_aled_update(chip);
	return value;
}
