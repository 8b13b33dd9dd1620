// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the chips, their baud rate and the variant of the protocol. Nothing is
 * written until a chip has answered a read.
 */
#include "ind83080.h"

/* The bits of a variant without which a chip does not answer at all. */
#define REQUEST_VARIANTS	(ELINS_SEED_FFFF | ELINS_CRC_HIGH_FIRST)
#define SCAN_TRIES		2
/* Frames at a foreign rate hide the other chips' real errors, so guess seldom. */
#define SEARCHES_PER_GUESS	4

static bool is_silence(int err)
{
	return err == -ENXIO || err == -EBADMSG;
}

/*
 * Completes the mode from how the chip answers. An answer does not say whom it is
 * from, so a longer read makes sure that it was no late one to an earlier question.
 */
static int greet(struct ind *ind, u8 id, struct elins_mode *mode, bool expected)
{
	u8 revision[ELINS_REGISTER_SIZE], more[3 * ELINS_REGISTER_SIZE];
	struct elins_link *link = &ind->link;
	struct ind_chip *chip;
	int err;

	if (mode->rate != link->mode.rate || mode->variant != link->mode.variant)
		ind_for_each_chip(ind, chip)
			chip->overheard_search = true;

	err = elins_try_read(link, *mode, id, IND_REVISION, revision, sizeof(revision), expected);
	if (err == -EBADMSG && ind->unsettled & ELINS_CRC_CONTINUES) {
		mode->variant ^= ELINS_CRC_CONTINUES;
		err = elins_try_read(link, *mode, id, IND_REVISION, revision, sizeof(revision),
				     true);
	}
	err = err ?: elins_try_read(link, *mode, id, IND_LEDS, more, sizeof(more), true);
	if (err)
		return is_silence(err) ? -ENXIO : err;

	/* The revision is two letters in the low half of its register. */
	if (ind->unsettled & ELINS_BIG_ENDIAN && !revision[0] && !revision[1])
		mode->variant |= ELINS_BIG_ENDIAN;
	return 0;
}

static int try_every_mode(struct ind *ind, u8 id, struct elins_mode *mode)
{
	unsigned int rate, flips;
	int err;

	for (rate = 0; rate < ELINS_NUM_RATES; rate++) {
		for (flips = 0; flips <= REQUEST_VARIANTS; flips++) {
			if (flips & ~ind->unsettled)
				continue;
			*mode = (struct elins_mode){ rate, ind->link.mode.variant ^ flips };
			err = greet(ind, id, mode, false);
			if (err != -ENXIO)
				return err;
		}
	}
	return -ENXIO;
}

static int find_mode(struct ind *ind, bool thorough, struct elins_mode *mode)
{
	unsigned int rounds = thorough ? ind->num_chips : 1;
	struct ind_chip *chip;
	int err = -ENXIO;

	for (chip = ind->chips; err == -ENXIO && chip < ind->chips + ind->num_chips; chip++) {
		*mode = ind->link.mode;
		err = greet(ind, chip->id, mode, true);
	}
	while (err == -ENXIO && rounds--)
		err = try_every_mode(ind, ind->chips[ind->search_cursor++ % ind->num_chips].id,
				     mode);
	return err;
}

/**
 * ind_find_line() - find any one chip, and bring the line to the working rate
 * @ind: the driver
 * @thorough: try each id in each mode, which takes seconds if nothing is there.
 *	Otherwise only one id is tried in the other modes, and the next one next time.
 *
 * Return: 0, -ENXIO if no chip answers, or the line's error.
 */
int ind_find_line(struct ind *ind, bool thorough)
{
	struct elins_mode mode;
	int err = find_mode(ind, thorough, &mode);

	if (err)
		return err;
	ind->unsettled = 0;
	ind->line_found = true;
	ind->found_rate = mode.rate;
	if (ind->wanted_rate == IND_ANY_RATE)
		ind->wanted_rate = mode.rate;

	mode.rate = ind->wanted_rate;
	elins_set_mode(&ind->link, mode);
	ind_fit_settings_to_rate(ind);
	return elins_call_over(&ind->link, ind->found_rate);
}

static int find_at_rate(struct ind_chip *chip, u8 rate, bool expected)
{
	struct ind *ind = chip->ind;
	struct elins_mode mode = { rate, ind->link.mode.variant };
	int err = greet(ind, chip->id, &mode, expected);

	if (err || rate == ind->link.mode.rate)
		return err;
	return elins_call_over(&ind->link, rate);
}

/* A chip that has lost power is back at the rate in its MTP. */
int ind_find_chip(struct ind_chip *chip, bool expected)
{
	struct ind *ind = chip->ind;
	u8 working = ind->link.mode.rate;
	u8 likely = chip->power_on_rate == IND_ANY_RATE ? ind->found_rate : chip->power_on_rate;
	u8 guess = ++chip->searches / SEARCHES_PER_GUESS % ELINS_NUM_RATES;
	int err = find_at_rate(chip, working, expected);

	if (err == -ENXIO && likely != working)
		err = find_at_rate(chip, likely, false);
	if (err == -ENXIO && !(chip->searches % SEARCHES_PER_GUESS) &&
	    guess != working && guess != likely)
		err = find_at_rate(chip, guess, false);
	if (err)
		return err;
	chip->searches = 0;
	chip->state = IND_STALE;
	return 0;
}

/* Of the ids in the table of chips, keeps those that answer. */
int ind_scan(struct ind *ind)
{
	unsigned int tries, count = 0;
	struct ind_chip *chip;
	int err;

	ind_for_each_chip(ind, chip) {
		err = -ENXIO;
		for (tries = 0; err == -ENXIO && tries < SCAN_TRIES; tries++)
			err = find_at_rate(chip, ind->link.mode.rate, false);
		if (!err)
			ind->chips[count++].id = chip->id;
		else if (err != -ENXIO)
			return err;
	}
	ind->num_chips = count;
	return count ? 0 : -ENXIO;
}
