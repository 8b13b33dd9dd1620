// SPDX-License-Identifier: GPL-2.0-only
/* Power, resets and the watchdog (datasheet 5.4.3, 5.9, 5.15). */
#include "chip.h"

#define STARTUP_NS		(2 * NSEC_PER_MSEC)
#define WATCHDOG_TICK_NS	8000

void ind_set_time(struct ind_chain *chain, u64 ns)
{
	chain->now_ns = ns + chain->skipped_ns;
	chain->slow_ns = chain->manual_clock ? chain->skipped_ns : chain->now_ns;
}

/* Takes the next entry of chain->chips, and leaves it unpowered. False for a bad id. */
bool ind_add_chip(struct ind_chain *chain, unsigned int id)
{
	struct ind_chip *chip = &chain->chips[chain->num_chips];
	unsigned int block;

	if (id >= IND_MAX_CHIPS || chain->by_id[id])
		return false;
	chain->num_chips++;
	chain->by_id[id] = chip;
	chip->chain = chain;
	chip->id = id;
	for (block = 0; block < IND_BLOCKS; block++)
		chip->world.millicelsius[block] = IND_ROOM_MILLICELSIUS;
	ind_mtp_program_defaults(chip);
	return true;
}

void ind_find_rates(struct ind_chain *chain)
{
	struct ind_chip *chip;

	chain->rates = 0;
	for (chip = chain->chips; chip < ind_chips_end(chain); chip++)
		if (chip->powered)
			chain->rates |= BIT(ind_rate(chip));
}

/* The two rates "can only be reset by hardware" (6.4.1, 6.7.1). */
static void reset_range(struct ind_chip *chip, u32 from, u32 to)
{
	u32 frequency = REG(chip, PWM_CTRL) & PWM_FREQ_SEL;
	u32 prescaler = REG(chip, ELINS_CTRL) & PRESCAL;

	ind_reset_registers(chip, from, to);
	REG(chip, PWM_CTRL) = (REG(chip, PWM_CTRL) & ~PWM_FREQ_SEL) | frequency;
	REG(chip, ELINS_CTRL) = (REG(chip, ELINS_CTRL) & ~PRESCAL) | prescaler;
}

static void reset_pwm(struct ind_chip *chip)
{
	reset_range(chip, PWM_CTRL, SAR_CTRL);
	ind_smart_stop(chip);
	ind_latch(chip);
	chip->update_done_ns = 0;
}

static void reset_all(struct ind_chip *chip)
{
	reset_range(chip, CP_CFG_STS, REGS_END);
	reset_pwm(chip);
	chip->converting = false;
	chip->limp_home = false;
	chip->ecc_failed = false;
	chip->watchdog_sel = FIELD_GET(TIMEOUT_SEL, REG(chip, WDT_CTRL));
	chip->watchdog_from_ns = chip->chain->slow_ns;
	ind_mtp_load(chip);
}

/* The chip comes out of this with its start-up time behind it. */
void ind_power_up(struct ind_chip *chip, u32 flags)
{
	u8 speeds;

	chip->powered = true;
	chip->ready_ns = 0;
	reset_all(chip);
	speeds = chip->loaded[MTP_SPEEDS];
	REG(chip, CRGARSTN) |= flags;
	REG(chip, PWM_CTRL) &= ~PWM_FREQ_SEL;
	REG(chip, PWM_CTRL) |= FIELD_PREP(PWM_FREQ_SEL, FIELD_GET(MTP_PWM_FREQ, speeds));
	REG(chip, ELINS_CTRL) &= ~PRESCAL;
	REG(chip, ELINS_CTRL) |= FIELD_PREP(PRESCAL, FIELD_GET(MTP_ELINS_SPEED, speeds));
	ind_find_rates(chip->chain);
	ind_refresh(chip);
}

void ind_power_down(struct ind_chip *chip)
{
	chip->powered = false;
	chip->upset = true;
	ind_find_rates(chip->chain);
	ind_refresh(chip);
}

void ind_reset_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & POR_FLAG_CLR) {
		REG(chip, CRGARSTN) &= ~POR_FLAG;
		chip->upset = false;
	}
	if (write->set & BOR_FLAG_CLR)
		REG(chip, CRGARSTN) &= ~BOR_FLAG;
	if (write->set & REQ_SOFT_RSTN) {
		reset_all(chip);
		chip->ready_ns = chip->chain->now_ns + STARTUP_NS;
	}
	if (write->set & REQ_MTP_RSTN)
		reset_range(chip, MTP_CTRL0, REGS_END);
	if (write->set & REQ_PWM_RSTN)
		reset_pwm(chip);
	if (write->set & REQ_ELINS_RSTN)
		reset_range(chip, ELINS_CTRL, MTP_CTRL0);
	if (write->set & REQ_ADC_RSTN) {
		reset_range(chip, SAR_CTRL, SYS_STATUS);
		chip->converting = false;
	}
}

bool ind_watchdog_runs(const struct ind_chip *chip)
{
	return chip->powered && !chip->limp_home && !ind_standalone(chip);
}

static u64 hungry_ns(const struct ind_chip *chip)
{
	const struct ind_chain *chain = chip->chain;

	if (!ind_watchdog_runs(chip))
		return 0;
	return chain->slow_ns - max(chip->watchdog_from_ns, chain->fed_ns[ind_rate(chip)]);
}

u32 ind_watchdog_count(const struct ind_chip *chip)
{
	return div_u64(hungry_ns(chip), WATCHDOG_TICK_NS);
}

void ind_enter_limp_home(struct ind_chip *chip)
{
	chip->limp_homes += !chip->limp_home;
	chip->limp_home = true;
	ind_smart_stop(chip);
	ind_refresh(chip);
}

void ind_limp_home_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (!(write->set & DEACTIVE_LHM))
		return;
	if (write->before != DEACTIVE_LHM_CODE || REG(chip, LHM_DEACTIVE) != DEACTIVE_LHM_CODE) {
		if (!chip->upset)
			ind_violation(chip->chain,
				      "id %u: DEACTIVE_LHM needs its code from an earlier write",
				      chip->id);
	} else if (!ind_standalone(chip)) {
		chip->limp_home = false;
	}
}

void ind_catch_up(struct ind_chip *chip)
{
	if (!chip->powered)
		return;
	if (hungry_ns(chip) >= IND_WATCHDOG_MIN_NS << chip->watchdog_sel)
		ind_enter_limp_home(chip);
	if (chip->converting)
		ind_adc_catch_up(chip);
	if (chip->playing || ind_standalone(chip)) {
		ind_smart_catch_up(chip);
		ind_refresh(chip);
	}
}

/* Any good frame feeds every chip that hears it. After a short gap, none can have barked. */
void ind_feed_watchdogs(struct ind_chain *chain, unsigned int rate)
{
	struct ind_chip *chip;

	if (chain->slow_ns - chain->fed_ns[rate] >= IND_WATCHDOG_MIN_NS)
		for (chip = chain->chips; chip < ind_chips_end(chain); chip++)
			ind_catch_up(chip);
	chain->fed_ns[rate] = chain->slow_ns;
}
