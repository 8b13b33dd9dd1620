// SPDX-License-Identifier: GPL-2.0-only
/* What reading and writing each register does (datasheet 6). */
#include "chip.h"

#define ADDRESS_MASK	0x7ff

static void sim_ind_pump_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & CLR_VCPP_ERROR)
		REG(chip, CP_CFG_STS) = 0;
}

static void sim_ind_watchdog_written(struct ind_chip *chip, const struct ind_write *write)
{
	if ((write->set & WDT_UPDATE) || chip->chain->variant.watchdog_needs_no_update)
		chip->watchdog_sel = FIELD_GET(TIMEOUT_SEL, REG(chip, WDT_CTRL));
}

static void sim_ind_enable_written(struct ind_chip *chip, const struct ind_write *write)
{
	if ((write->set & ENA_REQ_ALL) && (write->set & CLR_REQ_ALL))
		sim_ind_violation(chip->chain, "id %u: ENA_REQ_ALL together with CLR_REQ_ALL",
				  chip->id);
	if (write->set & ENA_REQ_ALL)
		REG(chip, ENA_REQ_STS) |= ENA_REQ;
	if (write->set & CLR_REQ_ALL)
		REG(chip, ENA_REQ_STS) &= ~ENA_REQ;
}

static void sim_ind_interrupts_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & INT_OT_CLR)
		REG(chip, SAR_INT) &= ~STS_OT_ALL;
	if (write->set & INT_SAR_DONE_CLR)
		REG(chip, SAR_INT) &= ~STS_SAR_DONE;
}

static void sim_ind_config_written(struct ind_chip *chip, const struct ind_write *write)
{
	bool shadowed = chip->chain->variant.mode_needs_shadow_update;

	if ((write->set & UPDATE_SHADOW) && !shadowed)
		sim_ind_violation(chip->chain, "id %u: UPDATE_SHADOW is not documented", chip->id);
	if ((write->set & UPDATE_SHADOW) || !shadowed)
		chip->work_mode = FIELD_GET(WORK_MODE, REG(chip, SYS_CFG));
	if (FIELD_GET(WORK_MODE, REG(chip, SYS_CFG)) > WORK_MODE_SMART)
		sim_ind_violation(chip->chain, "id %u: WORK_MODE must be 0 or 1", chip->id);
	if (!sim_ind_smart_mode(chip))
		sim_ind_smart_stop(chip);
}

static void sim_ind_led_flags_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & CLR_SC)
		REG(chip, FLAG_OV_SC) &= ~FLAG_SC;
	if (write->set & CLR_OV)
		REG(chip, FLAG_OV_SC) &= ~FLAG_OV;
}

static void sim_ind_ecc_flags_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & CLR_ECC_FAIL)
		chip->ecc_failed = false;
	if (write->set & CLR_DATA_ERR)
		REG(chip, MTP_STS) &= ~(FLAG_DATA_ERR_1B | FLAG_DATA_ERR_2B);
}

/* Acts on a write to a register of this row. The read-write bits are already stored. */
static void sim_ind_act_on_write(struct ind_chip *chip, const struct ind_reg_info *info,
				 const struct ind_write *write)
{
	switch (info->address) {
	case CRGARSTN:
		sim_ind_reset_written(chip, write);
		break;
	case CP_CFG_STS:
		sim_ind_pump_written(chip, write);
		break;
	case WDT_CTRL:
		sim_ind_watchdog_written(chip, write);
		break;
	case ENA_REQ_STS:
		sim_ind_enable_written(chip, write);
		break;
	case PWMWIDTH(0):
		if (chip->chain->now_ns < chip->update_done_ns)
			chip->early_writes++;
		break;
	case PWM_UPDATE:
		sim_ind_update_written(chip, write);
		break;
	case SRTCH0(0):
		sim_ind_smart_written(chip, write);
		break;
	case SAR_CTRL:
		sim_ind_adc_written(chip, write);
		break;
	case SAR_INT:
		sim_ind_interrupts_written(chip, write);
		break;
	case SYS_CFG:
		sim_ind_config_written(chip, write);
		break;
	case LHM_DEACTIVE:
		sim_ind_limp_home_written(chip, write);
		break;
	case FLAG_OV_SC:
		sim_ind_led_flags_written(chip, write);
		break;
	case MTP_CTRL0:
		sim_ind_mtp_written(chip, write);
		break;
	case MTP_CTRL2:
		sim_ind_ecc_flags_written(chip, write);
		break;
	}
}

static u32 sim_ind_system_status(const struct ind_chip *chip)
{
	return REG(chip, CRGARSTN) | STATUS_PWM_RUNNING |
	       (sim_ind_watchdog_runs(chip) ? STATUS_WDT_RUNNING : 0) |
	       (chip->limp_home ? STATUS_LHM_MODE : 0) |
	       (chip->ecc_failed ? STATUS_MTP_ERROR : 0) |
	       (REG(chip, CP_CFG_STS) ? STATUS_VCPP_ERROR : 0) |
	       (REG(chip, SAR_INT) & STS_OT_ALL ? STATUS_OT : 0) |
	       (REG(chip, FLAG_OV_SC) & FLAG_SC ? STATUS_SC : 0) |
	       (REG(chip, FLAG_OV_SC) & FLAG_OV ? STATUS_OV : 0);
}

/* The bits that are worked out when read, rather than stored. */
static u32 sim_ind_live_bits(const struct ind_chip *chip, u32 address)
{
	u32 stored = REG(chip, address);

	if (address >= SRTCH0(0) && address < SRTCH0(IND_OUTPUTS) && address % 8 == SRTCH0(0) % 8) {
		u16 channel = BIT((address - SRTCH0(0)) / 8);

		return (chip->playing & channel ? SMART_PLAY : 0) |
		       (chip->queued & channel ? SMART_NXT : 0);
	}
	switch (address) {
	case WDT_CTRL:
		return sim_ind_watchdog_runs(chip) ? WDT_RUNNING : 0;
	case WDT_CNTVAL:
		return sim_ind_watchdog_count(chip);
	case ENA_REQ_STS:
		return FIELD_PREP(ENA_STS, stored & ENA_REQ) | (chip->safe_mode ? SAFE_MODE : 0);
	case PWM_UPDATE:
		return chip->chain->now_ns < chip->update_done_ns ? UPDATE : 0;
	case SMARTBUSY:
		return chip->playing;
	case SAR_CTRL:
		return sim_ind_adc_busy(chip) ? SAR_BUSY : 0;
	case SAR_INT:
		return ((stored & INT_OT_ENA) && (stored & STS_OT_ALL) ? INT_OT : 0) |
		       ((stored & INT_SAR_DONE_ENA) && (stored & STS_SAR_DONE) ? INT_SAR_DONE : 0);
	case SYS_STATUS:
		return sim_ind_system_status(chip);
	case MTP_STS:
		return chip->chain->variant.mtp_stays_busy ? MTP_BUSY : 0;
	default:
		return 0;
	}
}

/* Undefined bits read as 1, so that a host that writes them back is caught. */
static u32 sim_ind_read_register(struct ind_chip *chip, u32 address)
{
	const struct ind_reg_info *info = sim_ind_find_register(address);
	u32 value;

	if (!info)
		return 0;
	value = REG(chip, address) | sim_ind_live_bits(chip, address) | info->wo;
	if (address == ELINS_ERROR)
		REG(chip, address) = 0;
	return value;
}

static unsigned int sim_ind_byte_shift(const struct ind_chip *chip, u32 address)
{
	return 8 * (chip->chain->variant.big_endian ? 3 - address % 4 : address % 4);
}

void sim_ind_read(struct ind_chip *chip, u32 address, u8 *data, unsigned int len)
{
	unsigned int i;
	u32 value = 0;

	for (i = 0; i < len; i++, address = (address + 1) & ADDRESS_MASK) {
		if (!i || address % 4 == 0)
			value = sim_ind_read_register(chip, address & ~3);
		data[i] = value >> sim_ind_byte_shift(chip, address);
	}
}

static void sim_ind_write_register(struct ind_chip *chip, u32 address, u32 value, u32 mask,
				   bool to_all)
{
	const struct ind_reg_info *info = sim_ind_find_register(address);
	struct ind_write write = { .address = address, .set = value };
	u32 reserved;

	if (!info || !(info->rw | info->wo | info->dual)) {
		sim_ind_violation(chip->chain, "id %u: write to %s register 0x%03x", chip->id,
				  info ? "read-only" : "unlisted", address);
		return;
	}
	if (chip->chain->variant.whole_registers_only && mask != 0xffffffff)
		return;
	reserved = value & ~(info->rw | info->wo | info->dual | info->ro);
	if (reserved)
		sim_ind_violation(chip->chain, "id %u: reserved bits 0x%08x set in register 0x%03x",
				  chip->id, reserved, address);

	write.before = REG(chip, address);
	mask &= info->rw;
	if (address == ELINS_CTRL && !to_all) {
		if (((value ^ write.before) & mask & (PRESCAL | ACKENA)) && !chip->upset)
			sim_ind_violation(chip->chain,
					  "id %u: only a broadcast sets PRESCAL or ACKENA",
					  chip->id);
		mask &= ~(PRESCAL | ACKENA);
	}
	REG(chip, address) = (write.before & ~mask) | (value & mask);
	sim_ind_act_on_write(chip, info, &write);
}

/* Writes the registers in the order of their addresses, and then updates the outputs. */
void sim_ind_write(struct ind_chip *chip, u32 address, const u8 *data, unsigned int len,
		   bool to_all)
{
	u32 value = 0, mask = 0;

	for (; len--; address = (address + 1) & ADDRESS_MASK) {
		value |= (u32)*data++ << sim_ind_byte_shift(chip, address);
		mask |= 0xffU << sim_ind_byte_shift(chip, address);
		if (!len || address % 4 == 3) {
			sim_ind_write_register(chip, address & ~3, value, mask, to_all);
			value = 0;
			mask = 0;
		}
	}
	if (!sim_ind_manual_update(chip))
		sim_ind_latch_widths(chip);
	sim_ind_refresh_outputs(chip);
}
