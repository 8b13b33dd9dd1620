// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820's registers: defaults, locks, and what a write does. */
#include <linux/string.h>

#include "chip.h"

#define MAGIC_GROUP1	GENMASK(7, 4)
#define MAGIC_GROUP2	GENMASK(3, 0)
#define CMP_EN_BOTH	(SHORT_CMP_EN(0) | SHORT_CMP_EN(1))

/* "Direct PWM Mode" names the features; the register values follow from them. */
static void sim_as3820_start_in_direct_mode(struct chip *chip)
{
	u8 *reg = chip->logic.reg;

	sim_as3820_set_reg_pair(chip, CUR_ON, U16_MAX);
	sim_as3820_set_reg_pair(chip, FB_ON, U16_MAX);
	reg[FAULT_1] |= OPEN_EN | AUTOTOFF_OPEN | RETRIAL_OPEN | CMP_EN_BOTH;
	reg[GPIO_CTRL] = COMPARATOR_INPUT << 4 | COMPARATOR_INPUT << 1;
	reg[BIST_CTRL2] |= AUTOTOFF_COMP;
	reg[PWM_CTRL] = DIRECT_PWM;
}

void sim_as3820_reset(struct chip *chip)
{
	u8 *reg = chip->logic.reg;

	memset(&chip->logic, 0, sizeof(chip->logic));
	reg[FAULT_1] = 0x84;
	reg[VDAC_H] = 0x80;
	reg[FBLOOP_CTRL] = 0x05;
	reg[BIST_CTRL1] = 0x02;
	reg[BIST_MAXSTEP] = 0xff;
	reg[BIST_CTRL2] = 0x0a;
	sim_as3820_set_reg_pair(chip, ASIC_ID, chip->chain->wiring.id);
	if (chip->chain->wiring.variant_e)
		sim_as3820_start_in_direct_mode(chip);
}

/* Returns NULL if the access is allowed, or else a word for the kind of register. */
const char *sim_as3820_forbidden(unsigned int reg, bool write)
{
	switch (reg) {
	case CUR_ON ... ASIC_ID - 1:
	case STATUS ... BIST_CTRL2:
		return NULL;
	case ASIC_ID ... NOT_USED:
	case COMPREG ... COMPREG + 1:
		return write ? "read-only" : NULL;
	case 0:
		return "internal";
	case NOT_USED + 1 ... STATUS - 1:
		return "undefined";
	default:
		return "factory test";
	}
}

/* "Register Lock/Unlock" */
static u8 sim_as3820_lock_group(unsigned int reg)
{
	switch (reg) {
	case CUR_ON ... CURR_CTRL:
	case FB_ON ... PWM_CTRL:
	case BIST_CTRL1 ... BIST_CTRL2:
		return LOCK_GROUP1;
	case VDAC_H ... VDAC_L:
	case PWM_PERIOD ... PWM_PERIOD + 1:
	case PLL_MULTI ... PLL_MULTI + 1:
		return LOCK_GROUP2;
	default:
		return 0;
	}
}

static u8 sim_as3820_usable_bits(unsigned int reg)
{
	switch (reg) {
	case PWM_HIGH_TIME ... ASIC_ID - 1:
		return (reg - PWM_HIGH_TIME) % 2 ? 0x0f : 0xff;
	case PWM_DELAY ... LOCKUNLOCK - 1:
		return (reg - PWM_DELAY) % 2 ? 0x0f : 0xff;
	case VDAC_L:
		return 0x03;
	case PWM_PERIOD + 1:
	case BIST_CTRL1:
		return 0x1f;
	case CURR_CTRL:
	case BIST_CTRL2:
		return 0x3f;
	default:
		return 0xff;
	}
}

static const char *sim_as3820_value_error(const struct chip *chip, unsigned int reg, u8 value)
{
	if (value & ~sim_as3820_usable_bits(reg))
		return "reserved bits are set";
	if (reg == CURR_CTRL && (value & IB_COMP) && !(value & FB_AC_OFF))
		return "bias compensation needs AC feedback off";
	if (chip->chain->wiring.lqfp44 &&
	    ((reg == GPIO_CTRL && (value & QFN_PINS)) || (reg == FAULT_1 && (value & CMP_EN_BOTH))))
		return "the LQFP44 lacks these pins";
	return NULL;
}

static void sim_as3820_bad_write(struct chip *chip, unsigned int reg, u8 value, const char *error)
{
	if (error && !chip->upset)
		sim_violation(chip->chain->model, "chip %u: 0x%02x to register 0x%02x: %s",
			      chip->number, value, reg, error);
}

/* Figure 67: the two groups swap the meanings of 0xa and 0xc. */
static void sim_as3820_write_lock(struct chip *chip, u8 magic)
{
	u8 *unlocked = &chip->logic.reg[LOCKUNLOCK];

	if (FIELD_GET(MAGIC_GROUP1, magic) == 0xc)
		*unlocked |= LOCK_GROUP1;
	else if (FIELD_GET(MAGIC_GROUP1, magic) == 0xa)
		*unlocked &= ~LOCK_GROUP1;

	if (FIELD_GET(MAGIC_GROUP2, magic) == 0xa)
		*unlocked |= LOCK_GROUP2;
	else if (FIELD_GET(MAGIC_GROUP2, magic) == 0xc)
		*unlocked &= ~LOCK_GROUP2;

	if (*unlocked && !chip->chain->noisy)
		chip->upset = false;
}

u8 sim_as3820_read(const struct chip *chip, unsigned int reg)
{
	const struct readings *readings = &chip->chain->readings;
	const u8 *regs = chip->logic.reg;
	unsigned int pin;
	u8 value;

	if (reg >= NUM_REGS ||
	    (readings->locks_hide_registers && (sim_as3820_lock_group(reg) & ~regs[LOCKUNLOCK])))
		return 0;
	value = regs[reg];
	if (reg != GPIO_CTRL || !readings->pins_read_back || chip->chain->wiring.lqfp44)
		return value;

	for (pin = 0; pin < NUM_GROUPS; pin++) {
		value &= ~BIT(3 * pin);
		if (sim_as3820_gpio_level(chip, pin))
			value |= BIT(3 * pin);
	}
	return value;
}

static void sim_as3820_clear_open_flags(struct chip *chip, unsigned int reg, u8 cleared)
{
	struct logic *logic = &chip->logic;

	cleared &= logic->reg[reg];
	if (!cleared)
		return;
	logic->reg[reg] &= ~cleared;
	logic->open_cleared |= cleared << BITS_PER_BYTE * (reg - OPENLED);
	logic->open_cleared_ns = sim_now_ns(chip->chain->model);
}

void sim_as3820_write(struct chip *chip, unsigned int reg, u8 value)
{
	const struct chain *chain = chip->chain;
	u8 cleared = chain->readings.clear_on_zero ? ~value : value;
	u8 *regs = chip->logic.reg;

	if (sim_as3820_forbidden(reg, true))
		return;
	if (sim_as3820_lock_group(reg) & ~regs[LOCKUNLOCK]) {
		sim_as3820_bad_write(chip, reg, value, "its group is locked");
		return;
	}
	sim_as3820_bad_write(chip, reg, value, sim_as3820_value_error(chip, reg, value));

	switch (reg) {
	case LOCKUNLOCK:
		sim_as3820_write_lock(chip, value);
		break;
	case SHORTLED ... SHORTLED + 1:
		regs[reg] &= ~cleared;
		break;
	case OPENLED ... OPENLED + 1:
		sim_as3820_clear_open_flags(chip, reg, cleared);
		break;
	case PWM_CTRL:
		regs[reg] = value;
		if (chain->wiring.variant_e && chain->readings.direct_pwm_sticks)
			regs[reg] |= DIRECT_PWM;
		break;
	case STATUS:
		regs[reg] &= ~(cleared & STAT_LATCHED);
		break;
	case FB_COUNTER ... FB_COUNTER + 1:
		if (sim_as3820_is_set(chip, FBLOOP_CTRL, FB_MANUAL(reg - FB_COUNTER)))
			regs[reg] = value;
		break;
	case FAULT_1:
		if (value & ~regs[reg] & SHORT_BIST_EN)
			sim_as3820_start_self_test(chip);
		if (chain->readings.self_test_runs_on)
			value |= regs[reg] & SHORT_BIST_EN;
		regs[reg] = value;
		break;
	default:
		regs[reg] = value & sim_as3820_usable_bits(reg);
	}
}
