// SPDX-License-Identifier: GPL-2.0-only
/* The register file (datasheet 6): which bits exist, and what touching them does. */
#include "chip.h"

#define ADDRESS_MASK	0x7ff
/* The datasheet gives no ASICNAME, so this one is plainly not a real chip's: "SIM0". */
#define MODEL_NAME	0x53494d30
#define MODEL_REV	0x4130

/**
 * struct reg_info - one register, or a row of equal ones
 * @address: of the first
 * @count: how many
 * @stride: the distance between them
 * @reset: the stored bits after a reset
 * @rw: bits that keep what is written
 * @wo: bits that act when written as 1, and are undefined when read
 * @dual: bits that act when written as 1, and show a state when read
 * @ro: bits that ignore writes
 * @written: called after the @rw bits are stored
 */
struct reg_info {
	u16 address;
	u8 count;
	u8 stride;
	u32 reset;
	u32 rw;
	u32 wo;
	u32 dual;
	u32 ro;
	void (*written)(struct ind_chip *chip, const struct ind_write *write);
};

static void pump_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & CLR_VCPP_ERROR)
		REG(chip, CP_CFG_STS) = 0;
}

static void watchdog_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & WDT_UPDATE)
		chip->watchdog_sel = FIELD_GET(TIMEOUT_SEL, REG(chip, WDT_CTRL));
}

static void enable_written(struct ind_chip *chip, const struct ind_write *write)
{
	if ((write->set & ENA_REQ_ALL) && (write->set & CLR_REQ_ALL))
		ind_violation(chip->chain, "id %u: ENA_REQ_ALL together with CLR_REQ_ALL",
			      chip->id);
	if (write->set & ENA_REQ_ALL)
		REG(chip, ENA_REQ_STS) |= ENA_REQ;
	if (write->set & CLR_REQ_ALL)
		REG(chip, ENA_REQ_STS) &= ~ENA_REQ;
}

static void interrupts_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & INT_OT_CLR)
		REG(chip, SAR_INT) &= ~STS_OT_ALL;
	if (write->set & INT_SAR_DONE_CLR)
		REG(chip, SAR_INT) &= ~STS_SAR_DONE;
}

static void config_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & UPDATE_SHADOW)
		ind_violation(chip->chain, "id %u: UPDATE_SHADOW is not documented", chip->id);
	if (FIELD_GET(WORK_MODE, REG(chip, SYS_CFG)) > WORK_MODE_SMART)
		ind_violation(chip->chain, "id %u: WORK_MODE must be 0 or 1", chip->id);
	if (!ind_smart_mode(chip))
		ind_smart_stop(chip);
}

static void led_flags_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & CLR_SC)
		REG(chip, FLAG_OV_SC) &= ~FLAG_SC;
	if (write->set & CLR_OV)
		REG(chip, FLAG_OV_SC) &= ~FLAG_OV;
}

static void ecc_flags_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & CLR_ECC_FAIL)
		chip->ecc_failed = false;
	if (write->set & CLR_DATA_ERR)
		REG(chip, MTP_STS) &= ~(FLAG_DATA_ERR_1B | FLAG_DATA_ERR_2B);
}

#define ONE(first)		.address = (first), .count = 1, .stride = 4
#define ROW(first, n, step)	.address = (first), .count = (n), .stride = (step)

/* The busiest come first. */
static const struct reg_info registers[] = {
	{ ROW(PWMWIDTH(0), 6, 4), .rw = 0x0fff0fff },
	{ ONE(PWM_UPDATE), .dual = 0x1, .written = ind_update_written },
	{ ONE(CRGARSTN), .wo = 0xdf, .ro = 0x300, .written = ind_reset_written },
	{ ONE(CP_CFG_STS), .wo = CLR_VCPP_ERROR, .ro = 0xf, .written = pump_written },
	{ ONE(WDT_CTRL), .reset = 7, .rw = 0x7, .dual = WDT_UPDATE, .ro = WDT_RUNNING,
	  .written = watchdog_written },
	{ ONE(WDT_CNTVAL), .ro = 0xffffffff },
	{ ONE(PWM_CTRL), .reset = 0x42, .rw = 0xffff00f3 },
	{ ONE(ENA_REQ_STS), .rw = 0x4fff, .wo = 0x3000, .ro = 0x0fff8000,
	  .written = enable_written },
	{ ONE(SMARTBUSY), .ro = 0xfff },
	{ ROW(SRTCH0(0), IND_OUTPUTS, 8), .reset = 0x22000000, .rw = 0x770f3f70, .dual = 0x7,
	  .written = ind_smart_written },
	{ ROW(SRTCH1(0), IND_OUTPUTS, 8), .reset = 0xff00, .rw = 0xffffffff },
	{ ONE(SAR_CTRL), .rw = 0x7f07, .wo = 0x18, .ro = SAR_BUSY, .written = ind_adc_written },
	{ ONE(SAR_CFG), .reset = 0x157c01, .rw = 0xfffc0f },
	{ ONE(SAR_CHAN_CONF), .reset = 0x43213, .rw = 0x77773 },
	{ ROW(ADC_DATA(0), 5, 4), .ro = 0x0fff0fff },
	{ ONE(SAR_INT), .rw = 0x3, .wo = 0x300, .ro = 0x031f0000, .written = interrupts_written },
	{ ONE(SYS_STATUS), .ro = 0x3ff },
	{ ONE(SYS_CFG), .reset = 0x07078000, .rw = 0x3f3f8003, .wo = UPDATE_SHADOW,
	  .written = config_written },
	{ ONE(LHM_DEACTIVE), .rw = 0xffff, .wo = DEACTIVE_LHM, .written = ind_limp_home_written },
	{ ONE(FLAG_OV_SC), .reset = 0x40000000, .rw = 0x60000000, .wo = 0x10001000,
	  .ro = 0x0fff0fff, .written = led_flags_written },
	{ ONE(ASICNAME), .reset = MODEL_NAME, .ro = 0xffffffff },
	{ ONE(SILICON_REV), .reset = MODEL_REV, .ro = 0xffff },
	{ ONE(ELINS_CTRL), .reset = 0x01010020, .rw = 0x3f3f007f },
	{ ONE(ELINS_ERROR), .ro = ERROR_ALL },
	{ ONE(ELINS_ID), .rw = 0x3f },
	{ ONE(MTP_CTRL0), .rw = 0x7f, .wo = MTP_START, .written = ind_mtp_written },
	{ ONE(MTP_CTRL2), .wo = 0xc, .written = ecc_flags_written },
	{ ONE(MTP_ADDR), .reset = 0xff00, .rw = 0xffff },
	{ ONE(MTP_RD), .ro = 0x1fff },
	{ ONE(MTP_STS), .ro = 0xf02 },
};

static const struct reg_info *find_register(u32 address)
{
	const struct reg_info *info;

	for (info = registers; info < registers + ARRAY_SIZE(registers); info++) {
		u32 offset = address - info->address;

		if (offset < (u32)info->count * info->stride && !(offset & (info->stride - 1)))
			return info;
	}
	return NULL;
}

void ind_reset_registers(struct ind_chip *chip, u32 from, u32 to)
{
	const struct reg_info *info;
	unsigned int i;

	for (info = registers; info < registers + ARRAY_SIZE(registers); info++)
		if (info->address >= from && info->address < to)
			for (i = 0; i < info->count; i++)
				REG(chip, info->address + i * info->stride) = info->reset;
}

static u32 system_status(const struct ind_chip *chip)
{
	return REG(chip, CRGARSTN) | STATUS_PWM_RUNNING |
	       (ind_watchdog_runs(chip) ? STATUS_WDT_RUNNING : 0) |
	       (chip->limp_home ? STATUS_LHM_MODE : 0) |
	       (chip->ecc_failed ? STATUS_MTP_ERROR : 0) |
	       (REG(chip, CP_CFG_STS) ? STATUS_VCPP_ERROR : 0) |
	       (REG(chip, SAR_INT) & STS_OT_ALL ? STATUS_OT : 0) |
	       (REG(chip, FLAG_OV_SC) & FLAG_SC ? STATUS_SC : 0) |
	       (REG(chip, FLAG_OV_SC) & FLAG_OV ? STATUS_OV : 0);
}

/* The bits that are worked out when read, rather than stored. */
static u32 live_bits(const struct ind_chip *chip, u32 address)
{
	u32 stored = REG(chip, address);

	if (address >= SRTCH0(0) && address < SRTCH0(IND_OUTPUTS) && address % 8 == SRTCH0(0) % 8) {
		u16 channel = BIT((address - SRTCH0(0)) / 8);

		return (chip->playing & channel ? SMART_PLAY : 0) |
		       (chip->queued & channel ? SMART_NXT : 0);
	}
	switch (address) {
	case WDT_CTRL:
		return ind_watchdog_runs(chip) ? WDT_RUNNING : 0;
	case WDT_CNTVAL:
		return ind_watchdog_count(chip);
	case ENA_REQ_STS:
		return FIELD_PREP(ENA_STS, stored & ENA_REQ) | (chip->safe_mode ? SAFE_MODE : 0);
	case PWM_UPDATE:
		return chip->chain->now_ns < chip->update_done_ns;
	case SMARTBUSY:
		return chip->playing;
	case SAR_CTRL:
		return ind_adc_busy(chip) ? SAR_BUSY : 0;
	case SAR_INT:
		return ((stored & INT_OT_ENA) && (stored & STS_OT_ALL) ? INT_OT : 0) |
		       ((stored & INT_SAR_DONE_ENA) && (stored & STS_SAR_DONE) ? INT_SAR_DONE : 0);
	case SYS_STATUS:
		return system_status(chip);
	default:
		return 0;
	}
}

/* Undefined bits read as 1, so that a host that writes them back is caught. */
static u32 read_register(struct ind_chip *chip, u32 address)
{
	const struct reg_info *info = find_register(address);
	u32 value;

	if (!info)
		return 0;
	value = REG(chip, address) | live_bits(chip, address) | info->wo;
	if (address == ELINS_ERROR)
		REG(chip, address) = 0;
	return value;
}

static unsigned int byte_shift(const struct ind_chip *chip, u32 address)
{
	return 8 * (chip->chain->variant.big_endian ? 3 - address % 4 : address % 4);
}

void ind_read(struct ind_chip *chip, u32 address, u8 *data, unsigned int len)
{
	unsigned int i;
	u32 value = 0;

	for (i = 0; i < len; i++, address = (address + 1) & ADDRESS_MASK) {
		if (!i || address % 4 == 0)
			value = read_register(chip, address & ~3);
		data[i] = value >> byte_shift(chip, address);
	}
}

static void write_register(struct ind_chip *chip, u32 address, u32 value, u32 mask, bool to_all)
{
	const struct reg_info *info = find_register(address);
	struct ind_write write = { .address = address, .set = value };
	u32 reserved;

	if (!info || !(info->rw | info->wo | info->dual)) {
		ind_violation(chip->chain, "id %u: write to %s register 0x%03x", chip->id,
			      info ? "read-only" : "unlisted", address);
		return;
	}
	reserved = value & ~(info->rw | info->wo | info->dual | info->ro);
	if (reserved)
		ind_violation(chip->chain, "id %u: reserved bits 0x%08x set in register 0x%03x",
			      chip->id, reserved, address);

	write.before = REG(chip, address);
	mask &= info->rw;
	if (address == ELINS_CTRL && !to_all) {
		if (((value ^ write.before) & mask & (PRESCAL | ACKENA)) && !chip->upset)
			ind_violation(chip->chain, "id %u: only a broadcast sets PRESCAL or ACKENA",
				      chip->id);
		mask &= ~(PRESCAL | ACKENA);
	}
	REG(chip, address) = (write.before & ~mask) | (value & mask);
	if (info->written)
		info->written(chip, &write);
}

/* Registers take their bytes in the order of their addresses. The outputs follow at the end. */
void ind_write(struct ind_chip *chip, u32 address, const u8 *data, unsigned int len, bool to_all)
{
	u32 value = 0, mask = 0;

	for (; len--; address = (address + 1) & ADDRESS_MASK) {
		value |= (u32)*data++ << byte_shift(chip, address);
		mask |= 0xffU << byte_shift(chip, address);
		if (!len || address % 4 == 3) {
			write_register(chip, address & ~3, value, mask, to_all);
			value = 0;
			mask = 0;
		}
	}
	if (!ind_manual_update(chip))
		ind_latch(chip);
	ind_refresh(chip);
}
