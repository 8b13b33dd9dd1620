// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the chips, their baud rate, the variant of the protocol and a break that
 * reaches them. Nothing is written until a chip has answered a read.
 */
#include "ind83080.h"

/* A chip does not answer a request in which one of these bits of the variant is wrong. */
#define REQUEST_VARIANTS	(ELINS_SEED_FFFF | ELINS_CRC_HIGH_FIRST)
#define SCAN_TRIES		2
/*
 * Only every fourth search for a chip tries an unlikely rate. Such a read sets error
 * flags in the other chips, and their real errors cannot be told from those.
 */
#define SEARCHES_PER_GUESS	4

static bool ind_is_no_answer(int err)
{
	return err == -ENXIO || err == -EBADMSG;
}

/*
 * Tests whether a chip answers in a mode, and corrects those bits of the variant that
 * only its answer shows. An answer does not name its sender, so a second, longer read
 * makes sure that the first was not a late answer to an earlier request.
 */
static int ind_try_mode(struct ind *ind, u8 id, struct elins_mode *mode, bool expected)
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
	if (!err)
		err = elins_try_read(link, *mode, id, IND_LEDS, more, sizeof(more), true);
	if (err == -EBADMSG)
		snprintf(ind->search_report, sizeof(ind->search_report),
			 "id %u answers at %u baud, but with a wrong CRC", id,
			 elins_bauds[mode->rate]);
	if (ind_is_no_answer(err))
		return -ENXIO;
	if (err)
		return err;

	/* The revision is two letters in the low half of its register. */
	if (ind->unsettled & ELINS_BIG_ENDIAN && !revision[0] && !revision[1])
		mode->variant |= ELINS_BIG_ENDIAN;
	return 0;
}

/* The port's own break is shorter than the zero byte, so it is used if the chip hears it. */
static int ind_try_true_break(struct ind *ind, u8 id, struct elins_mode *mode)
{
	struct elins_mode trial = *mode;
	int err;

	if (ind->zero_break_only)
		return 0;
	trial.zero_break = false;
	err = ind_try_mode(ind, id, &trial, true);
	if (!err)
		mode->zero_break = false;
	return err == -ENXIO ? 0 : err;
}

/* This uses the zero byte, which every port can send. Some only pretend to make a break. */
static int ind_try_every_mode(struct ind *ind, u8 id, struct elins_mode *mode)
{
	unsigned int rate, flips;
	int err;

	for (rate = 0; rate < ELINS_NUM_RATES; rate++) {
		for (flips = 0; flips <= REQUEST_VARIANTS; flips++) {
			if (flips & ~ind->unsettled)
				continue;
			*mode = (struct elins_mode){ rate, ind->link.mode.variant ^ flips, true };
			err = ind_try_mode(ind, id, mode, false);
			if (!err)
				return ind_try_true_break(ind, id, mode);
			if (err != -ENXIO)
				return err;
		}
	}
	return -ENXIO;
}

static int ind_find_mode(struct ind *ind, bool thorough, struct elins_mode *mode)
{
	unsigned int rounds = thorough ? ind->num_chips : 1;
	struct ind_chip *chip;
	int err;

	ind_for_each_chip(ind, chip) {
		*mode = ind->link.mode;
		err = ind_try_mode(ind, chip->id, mode, true);
		if (err != -ENXIO)
			return err;
	}
	while (rounds--) {
		chip = &ind->chips[ind->search_cursor++ % ind->num_chips];
		err = ind_try_every_mode(ind, chip->id, mode);
		if (err != -ENXIO)
			return err;
	}
	return -ENXIO;
}

static const char *ind_describe_silence(const struct elins_link *link)
{
	if (link->heard_junk)
		return "no chip answers, but stray bytes were received";
	if (ledchain_uart_echoes(link->uart))
		return "no chip answers; the host received only its own echo";
	return "no chip answers; nothing was received";
}

/**
 * ind_find_line() - find any one chip, and bring the line to the working rate
 * @ind: the driver
 * @thorough: try each id in each mode, which takes seconds if nothing is there.
 *	Otherwise each call tries every id in the link's mode, and one id in all modes.
 *
 * Return: 0, -ENXIO if no chip answers, or the line's error. With -ENXIO,
 * @ind->search_report says what the search saw.
 */
int ind_find_line(struct ind *ind, bool thorough)
{
	struct elins_mode mode;
	int err;

	ind->search_report[0] = '\0';
	ind->link.heard_junk = false;
	err = ind_find_mode(ind, thorough, &mode);
	if (!ind->search_report[0])
		strscpy(ind->search_report, ind_describe_silence(&ind->link),
			sizeof(ind->search_report));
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
	return elins_switch_rate(&ind->link, ind->found_rate);
}

static int ind_find_at_rate(struct ind_chip *chip, u8 rate, bool expected)
{
	struct ind *ind = chip->ind;
	struct elins_mode mode = ind->link.mode;
	int err;

	mode.rate = rate;
	err = ind_try_mode(ind, chip->id, &mode, expected);
	if (err || rate == ind->link.mode.rate)
		return err;
	return elins_switch_rate(&ind->link, rate);
}

/*
 * Looks for one chip, and switches it to the working rate. A chip that has lost power
 * listens at the rate in its MTP, so that rate is tried second.
 */
int ind_find_chip(struct ind_chip *chip, bool expected)
{
	struct ind *ind = chip->ind;
	u8 working = ind->link.mode.rate;
	u8 likely = chip->power_on_rate == IND_ANY_RATE ? ind->found_rate : chip->power_on_rate;
	u8 guess = ++chip->searches / SEARCHES_PER_GUESS % ELINS_NUM_RATES;
	int err = ind_find_at_rate(chip, working, expected);

	if (err == -ENXIO && likely != working)
		err = ind_find_at_rate(chip, likely, false);
	if (err == -ENXIO && !(chip->searches % SEARCHES_PER_GUESS) &&
	    guess != working && guess != likely)
		err = ind_find_at_rate(chip, guess, false);
	if (err)
		return err;
	chip->searches = 0;
	chip->state = IND_STALE;
	return 0;
}

/* A chip that has lost power since the last bind, or has another MTP, is at another rate. */
static int ind_scan_id(struct ind_chip *chip)
{
	u8 rate, working = chip->ind->link.mode.rate;
	unsigned int tries;
	int err = -ENXIO;

	for (tries = 0; err == -ENXIO && tries < SCAN_TRIES; tries++)
		err = ind_find_at_rate(chip, working, false);
	for (rate = 0; err == -ENXIO && rate < ELINS_NUM_RATES; rate++)
		if (rate != working)
			err = ind_find_at_rate(chip, rate, false);
	return err;
}

/* Removes the ids that do not answer from the table of chips. */
int ind_scan(struct ind *ind)
{
	unsigned int count = 0;
	struct ind_chip *chip;
	int err;

	ind_for_each_chip(ind, chip) {
		err = ind_scan_id(chip);
		if (!err)
			ind->chips[count++].id = chip->id;
		else if (err != -ENXIO)
			return err;
	}
	ind->num_chips = count;
	return count ? 0 : -ENXIO;
}
