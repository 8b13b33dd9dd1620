// SPDX-License-Identifier: GPL-2.0-only
/* Power, resets and the watchdog (datasheet 5.4.3, 5.9, 5.15). */
#include "chip.h"

#define STARTUP_NS		(2 * NSEC_PER_MSEC)
#define SUPPLY_DEGLITCH_NS	(2 * NSEC_PER_MSEC)
#define WATCHDOG_TICK_NS	8000

void sim_ind_set_time(struct ind_chain *chain, u64 ns)
{
	chain->now_ns = ns + chain->skipped_ns;
	chain->slow_ns = chain->manual_clock ? chain->skipped_ns : chain->now_ns;
}

/* Adds an unpowered chip to chain->chips. Returns false if the id is taken or too high. */
bool sim_ind_add_chip(struct ind_chain *chain, unsigned int id)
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
	sim_ind_mtp_program_defaults(chip);
	return true;
}

void sim_ind_find_rates(struct ind_chain *chain)
{
	struct ind_chip *chip;

	chain->rates = 0;
	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
		if (chip->powered)
			chain->rates |= BIT(sim_ind_rate(chip));
}

/* The PWM frequency and the baud rate "can only be reset by hardware" (6.4.1, 6.7.1). */
static void sim_ind_reset_range(struct ind_chip *chip, u32 from, u32 to)
{
	u32 frequency = REG(chip, PWM_CTRL) & PWM_FREQ_SEL;
	u32 prescaler = REG(chip, ELINS_CTRL) & PRESCAL;

	sim_ind_reset_registers(chip, from, to);
	REG(chip, PWM_CTRL) = (REG(chip, PWM_CTRL) & ~PWM_FREQ_SEL) | frequency;
	REG(chip, ELINS_CTRL) = (REG(chip, ELINS_CTRL) & ~PRESCAL) | prescaler;
}

static void sim_ind_reset_pwm(struct ind_chip *chip)
{
	sim_ind_reset_range(chip, PWM_CTRL, SAR_CTRL);
	sim_ind_smart_stop(chip);
	sim_ind_latch_widths(chip);
	chip->update_done_ns = 0;
}

static void sim_ind_reset_all(struct ind_chip *chip)
{
	sim_ind_reset_range(chip, CP_CFG_STS, REGS_END);
	sim_ind_reset_pwm(chip);
	chip->converting = false;
	chip->work_mode = 0;
	chip->limp_home = false;
	chip->ecc_failed = false;
	chip->watchdog_sel = FIELD_GET(TIMEOUT_SEL, REG(chip, WDT_CTRL));
	chip->watchdog_from_ns = chip->chain->slow_ns;
	sim_ind_mtp_load(chip);
}

/* The start-up time is taken as over, so the chip answers at once. */
void sim_ind_power_up(struct ind_chip *chip, u32 flags)
{
	u8 speeds;

	chip->powered = true;
	chip->ready_ns = 0;
	sim_ind_reset_all(chip);
	speeds = chip->loaded[MTP_SPEEDS];
	REG(chip, CRGARSTN) |= flags;
	REG(chip, PWM_CTRL) &= ~PWM_FREQ_SEL;
	REG(chip, PWM_CTRL) |= FIELD_PREP(PWM_FREQ_SEL, FIELD_GET(MTP_PWM_FREQ, speeds));
	REG(chip, ELINS_CTRL) &= ~PRESCAL;
	REG(chip, ELINS_CTRL) |= FIELD_PREP(PRESCAL, FIELD_GET(MTP_ELINS_SPEED, speeds));
	sim_ind_find_rates(chip->chain);
	sim_ind_refresh_outputs(chip);
}

void sim_ind_power_down(struct ind_chip *chip)
{
	chip->powered = false;
	chip->upset = true;
	sim_ind_find_rates(chip->chain);
	sim_ind_refresh_outputs(chip);
}

/* The charge pumps need the supply's deglitch time and the start-up time (5.3.2, 4.4). */
void sim_ind_switch_supply(struct ind_chip *chip, bool on)
{
	if (!on) {
		sim_ind_power_down(chip);
	} else if (!chip->powered) {
		chip->starting = true;
		chip->started_ns = chip->chain->now_ns + SUPPLY_DEGLITCH_NS + STARTUP_NS;
		sim_ind_power_up(chip, POR_FLAG | BOR_FLAG);
	}
}

void sim_ind_reset_written(struct ind_chip *chip, const struct ind_write *write)
{
	if (write->set & POR_FLAG_CLR) {
		REG(chip, CRGARSTN) &= ~POR_FLAG;
		chip->upset = false;
	}
	if (write->set & BOR_FLAG_CLR)
		REG(chip, CRGARSTN) &= ~BOR_FLAG;
	if (write->set & REQ_SOFT_RSTN) {
		sim_ind_reset_all(chip);
		chip->ready_ns = chip->chain->now_ns + STARTUP_NS;
	}
	if (write->set & REQ_MTP_RSTN)
		sim_ind_reset_range(chip, MTP_CTRL0, REGS_END);
	if (write->set & REQ_PWM_RSTN)
		sim_ind_reset_pwm(chip);
	if (write->set & REQ_ELINS_RSTN)
		sim_ind_reset_range(chip, ELINS_CTRL, MTP_CTRL0);
	if (write->set & REQ_ADC_RSTN) {
		sim_ind_reset_range(chip, SAR_CTRL, SYS_STATUS);
		chip->converting = false;
	}
}

bool sim_ind_watchdog_runs(const struct ind_chip *chip)
{
	return chip->powered && !chip->limp_home && !sim_ind_standalone(chip);
}

static u64 sim_ind_watchdog_elapsed_ns(const struct ind_chip *chip)
{
	const struct ind_chain *chain = chip->chain;

	if (!sim_ind_watchdog_runs(chip))
		return 0;
	return chain->slow_ns - max(chip->watchdog_from_ns, chain->fed_ns[sim_ind_rate(chip)]);
}

u32 sim_ind_watchdog_count(const struct ind_chip *chip)
{
	return div_u64(sim_ind_watchdog_elapsed_ns(chip), WATCHDOG_TICK_NS);
}

void sim_ind_enter_limp_home(struct ind_chip *chip)
{
	if (!chip->limp_home)
		chip->limp_homes++;
	chip->limp_home = true;
	sim_ind_smart_stop(chip);
	sim_ind_refresh_outputs(chip);
}

void sim_ind_limp_home_written(struct ind_chip *chip, const struct ind_write *write)
{
	bool in_time = write->before == DEACTIVE_LHM_CODE || chip->chain->variant.exit_in_one_write;

	if (!(write->set & DEACTIVE_LHM))
		return;
	if (in_time && REG(chip, LHM_DEACTIVE) == DEACTIVE_LHM_CODE) {
		if (!sim_ind_standalone(chip))
			chip->limp_home = false;
	} else if (!chip->upset) {
		sim_ind_violation(chip->chain,
				  "id %u: DEACTIVE_LHM needs its code from an earlier write",
				  chip->id);
	}
}

void sim_ind_catch_up(struct ind_chip *chip)
{
	if (!chip->powered)
		return;
	if (chip->starting && chip->chain->now_ns >= chip->started_ns) {
		chip->starting = false;
		sim_ind_refresh_outputs(chip);
	}
	if (sim_ind_watchdog_elapsed_ns(chip) >= IND_WATCHDOG_MIN_NS << chip->watchdog_sel)
		sim_ind_enter_limp_home(chip);
	if (chip->converting)
		sim_ind_adc_catch_up(chip);
	if (chip->playing || sim_ind_standalone(chip)) {
		sim_ind_smart_catch_up(chip);
		sim_ind_refresh_outputs(chip);
	}
}

/*
 * A good frame restarts the watchdog of every chip that receives it. The chips need to
 * catch up first only if the gap was long enough for a watchdog to time out.
 */
void sim_ind_feed_watchdogs(struct ind_chain *chain, unsigned int rate)
{
	struct ind_chip *chip;

	if (chain->slow_ns - chain->fed_ns[rate] >= IND_WATCHDOG_MIN_NS)
		for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
			sim_ind_catch_up(chip);
	chain->fed_ns[rate] = chain->slow_ns;
}
