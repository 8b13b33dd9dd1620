// SPDX-License-Identifier: GPL-2.0-only
/* The inject words of the iND83080. */
#include <linux/errno.h>

#include "inject.h"

#define MIN_MILLICELSIUS	-55000
#define MAX_MILLICELSIUS	200000
#define HOT_MILLICELSIUS	170000

static void sim_ind_open_led(struct ind_chip *chip, const int *args)
{
	chip->world.open |= BIT(args[0]);
	chip->world.shorted &= ~BIT(args[0]);
}

static void sim_ind_short_led(struct ind_chip *chip, const int *args)
{
	chip->world.shorted |= BIT(args[0]);
	chip->world.open &= ~BIT(args[0]);
}

static void sim_ind_set_temperatures(struct ind_chip *chip, int millicelsius)
{
	unsigned int block;

	for (block = 0; block < IND_BLOCKS; block++)
		chip->world.millicelsius[block] = millicelsius;
}

static void sim_ind_overheat(struct ind_chip *chip, const int *args)
{
	sim_ind_set_temperatures(chip, HOT_MILLICELSIUS);
}

static void sim_ind_heat_chip(struct ind_chip *chip, const int *args)
{
	sim_ind_set_temperatures(chip, args[0]);
}

static void sim_ind_heat_block(struct ind_chip *chip, const int *args)
{
	chip->world.millicelsius[args[0]] = args[1];
}

static void sim_ind_restart_chip(struct ind_chip *chip, u32 flags)
{
	if (!chip->powered)
		return;
	sim_ind_power_down(chip);
	sim_ind_power_up(chip, flags);
}

static void sim_ind_power_cycle(struct ind_chip *chip, const int *args)
{
	sim_ind_restart_chip(chip, POR_FLAG | BOR_FLAG);
}

static void sim_ind_brown_out(struct ind_chip *chip, const int *args)
{
	sim_ind_restart_chip(chip, BOR_FLAG);
}

static void sim_ind_unplug(struct ind_chip *chip, const int *args)
{
	sim_ind_power_down(chip);
}

static void sim_ind_cut_line(struct ind_chip *chip, const int *args)
{
	struct ind_chain *chain = chip->chain;

	for (; chip < sim_ind_chips_end(chain); chip++)
		sim_ind_power_down(chip);
}

static void sim_ind_weaken_pump(struct ind_chip *chip, const int *args)
{
	chip->world.weak_pumps |= BIT(args[0]);
}

static void sim_ind_drive_adc(struct ind_chip *chip, const int *args)
{
	chip->world.adc_microvolts[args[0] - 1] = args[1] * 1000;
}

static void sim_ind_damage_mtp(struct ind_chip *chip, const int *args)
{
	chip->world.bad_mtp_address = args[0];
	chip->world.bad_mtp_bits = args[1];
	sim_ind_mtp_check(chip, 0, IND_MTP_SIZE - 1);
}

static void sim_ind_enter_safe_mode(struct ind_chip *chip, const int *args)
{
	static const int unreadable_speeds[] = { MTP_SPEEDS, 2 };

	sim_ind_damage_mtp(chip, unreadable_speeds);
}

static void sim_ind_inject_limp_home(struct ind_chip *chip, const int *args)
{
	sim_ind_enter_limp_home(chip);
}

static void sim_ind_inject_errors(struct ind_chip *chip, const int *args)
{
	REG(chip, ELINS_ERROR) |= args[0] & ERROR_ALL;
}

static void sim_ind_drive_waterfall(struct ind_chip *chip, const int *args)
{
	chip->world.waterfall = args[0];
	chip->world.signal_from_ns = chip->chain->slow_ns;
}

static void sim_ind_drive_flashlight(struct ind_chip *chip, const int *args)
{
	chip->world.flashlight = args[0];
	chip->world.signal_from_ns = chip->chain->slow_ns;
}

static void sim_ind_skip_time(struct ind_chip *chip, const int *args)
{
	chip->chain->skipped_ns += (u64)args[0] * NSEC_PER_MSEC;
}

static const struct word {
	const char *name;
	void (*act)(struct ind_chip *chip, const int *args);
	unsigned int num_args;
	struct { int min, max; } range[2];
} words[] = {
	{ "open", sim_ind_open_led, 1, { { 0, IND_OUTPUTS - 1 } } },
	{ "short", sim_ind_short_led, 1, { { 0, IND_OUTPUTS - 1 } } },
	{ "overtemp", sim_ind_overheat },
	{ "temp", sim_ind_heat_chip, 1, { { MIN_MILLICELSIUS, MAX_MILLICELSIUS } } },
	{ "block-temp", sim_ind_heat_block, 2,
	  { { 0, IND_BLOCKS - 1 }, { MIN_MILLICELSIUS, MAX_MILLICELSIUS } } },
	{ "power-cycle", sim_ind_power_cycle },
	{ "brown-out", sim_ind_brown_out },
	{ "unplug", sim_ind_unplug },
	{ "cut", sim_ind_cut_line },
	{ "pump-fault", sim_ind_weaken_pump, 1, { { 0, IND_BLOCKS - 1 } } },
	{ "adc", sim_ind_drive_adc, 2, { { 1, 2 }, { 0, 5500 } } },
	{ "mtp-error", sim_ind_damage_mtp, 2, { { 0, IND_MTP_SIZE - 1 }, { 1, 2 } } },
	{ "safe-mode", sim_ind_enter_safe_mode },
	{ "limp-home", sim_ind_inject_limp_home },
	{ "comm-error", sim_ind_inject_errors, 1, { { 1, ERROR_ALL } } },
	{ "waterfall", sim_ind_drive_waterfall, 1, { { 0, 1 } } },
	{ "flashlight", sim_ind_drive_flashlight, 1, { { 0, 1 } } },
	{ "elapse", sim_ind_skip_time, 1, { { 0, 3600000 } } },
};

static const struct word *sim_ind_find_word(const struct sim_event *event)
{
	const struct word *word;

	for (word = words; word < words + ARRAY_SIZE(words); word++)
		if (sim_event_is(event, word->name, word->num_args))
			return word;
	return NULL;
}

int sim_ind_inject(struct ind_chain *chain, const struct sim_event *event)
{
	const struct word *word = sim_ind_find_word(event);
	struct ind_chip *chip;
	unsigned int i;

	if (!word)
		return -EINVAL;
	for (i = 0; i < word->num_args; i++)
		if (event->args[i] < word->range[i].min || event->args[i] > word->range[i].max)
			return -ERANGE;

	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
		sim_ind_catch_up(chip);
	chip = &chain->chips[event->node - 1];
	word->act(chip, event->args);
	sim_ind_refresh_outputs(chip);
	return 0;
}

/* Fault flags and limp-home mode stay as they are, because the host has to clear them. */
void sim_ind_heal(struct ind_chain *chain)
{
	struct ind_chip *chip;

	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++) {
		sim_ind_catch_up(chip);
		chip->world = (struct ind_world) { };
		sim_ind_set_temperatures(chip, IND_ROOM_MILLICELSIUS);
		chip->safe_mode = false;
		if (!chip->powered)
			sim_ind_power_up(chip, POR_FLAG | BOR_FLAG);
		sim_ind_refresh_outputs(chip);
	}
}
