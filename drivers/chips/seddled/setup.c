// SPDX-License-Identifier: GPL-2.0-only
/*
 * RESET and INIT: numbering the LEDs, counting them, and recovering them.
 *
 * An LED that has lost power forwards nothing but INIT, so only an INIT reaches
 * the LEDs behind it. The datasheet does not say what a numbered LED does with
 * another INIT. A restore tries INIT first, because that may keep the light on.
 * It sends RESET only if no LED replies.
 */
#include "seddled.h"

/* If the length is unknown, the first INIT leaves time for this many replies. */
#define LIKELY_LEDS		256
/*
 * A second try leaves time for this many. At up to 8 us a hop each way, that is
 * long enough for the first reply of the longest chain to arrive.
 */
#define FIRST_REPLY_LEDS	1024
#define DISCOVERY_READS		4
/* The polls between two searches on LEDs that need a RESET for it, and so blink. */
#define BLINKING_SEARCH_DELAY	20

/* It is not known whether the LEDs expect a CRC, so RESET goes out with one and without. */
static int seddled_reset(struct seddled *sedd)
{
	static const struct seddled_command reset = { ISELED_RESET };
	int err;

	sedd->numbered = false;
	err = seddled_write(sedd, &reset, true, ISELED_RESET_US * NSEC_PER_USEC);
	if (err)
		return err;
	return seddled_write(sedd, &reset, false, ISELED_RESET_US * NSEC_PER_USEC);
}

static void seddled_store_init_replies(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;
	const struct seddled_reply *reply;

	/*
	 * Silence leaves the length as it is, because the LEDs may just have refused
	 * a second INIT. A doubtful answer can raise the length, but not lower it.
	 */
	if (answer->doubtful)
		sedd->length = max(sedd->length, answer->highest);
	else if (answer->highest)
		sedd->length = answer->highest;

	for (reply = answer->replies; reply < answer->replies + answer->count; reply++) {
		if (reply->address > sedd->chain->num_nodes)
			continue;
		sedd->leds[reply->address - 1].otp_config = reply->data;
		sedd->leds[reply->address - 1].has_otp_config = true;
	}
}

/* Sends INIT, and leaves time for @leds replies, even on a link that cannot hear them. */
int seddled_number_leds(struct seddled *sedd, unsigned int leds)
{
	struct seddled_command init = { ISELED_INIT, ISELED_FIRST_ADDRESS, sedd->config };
	int err;

	if (sedd->chain->readable) {
		err = seddled_ask(sedd, &init, leds);
		seddled_store_init_replies(sedd);
	} else {
		err = seddled_write(sedd, &init, true, seddled_reply_time_ns(leds));
	}
	if (err)
		return err;
	sedd->numbered = true;
	return 0;
}

/* Returns -ENXIO if the link has read-back and no LED replies. */
static int seddled_reset_and_number(struct seddled *sedd, unsigned int leds)
{
	int err;

	err = seddled_reset(sedd);
	if (err)
		return err;
	err = seddled_number_leds(sedd, leds);
	if (err)
		return err;
	if (sedd->chain->readable && !sedd->answer.highest)
		return -ENXIO;
	return 0;
}

/*
 * Resets and numbers the chain from any state. That can take two tries: RESET
 * does not pass an LED that has lost power until an INIT has numbered that LED.
 */
static int seddled_start_afresh(struct seddled *sedd)
{
	unsigned int leds = seddled_max_replies(sedd);
	int err;

	if (!leds)
		leds = LIKELY_LEDS;
	err = seddled_reset_and_number(sedd, leds);
	if (err == -ENXIO)
		err = seddled_reset_and_number(sedd, max_t(unsigned int, leds, FIRST_REPLY_LEDS));
	if (err)
		sedd->length = 0;
	return err;
}

/*
 * Counts the LEDs into @sedd->length, before the nodes exist. The count comes from
 * a single reply and fixes the number of nodes, so a read must confirm it.
 * Returns -ENXIO if there is no clear answer.
 */
int seddled_discover(struct seddled *sedd)
{
	static const struct seddled_command read = { ISELED_READ_TEMP };
	const struct seddled_answer *answer = &sedd->answer;
	unsigned int i;
	int err;

	err = seddled_start_afresh(sedd);
	if (err)
		return err;
	for (i = 0; i < DISCOVERY_READS; i++) {
		err = seddled_ask(sedd, &read, sedd->length);
		if (err)
			return err;
		if (answer->highest == sedd->length && !answer->doubtful)
			return 0;
		sedd->length = max(sedd->length, answer->highest);
	}
	return -ENXIO;
}

static void seddled_finish_setup(struct seddled *sedd, u32 faults)
{
	sedd->broken = false;
	sedd->refreshing = false;
	if (sedd->chain->readable)
		seddled_report_faults(sedd, faults);
}

int seddled_start(struct ledchain *chain)
{
	struct seddled *sedd = chain->priv;
	int err;

	err = seddled_start_afresh(sedd);
	if (err)
		return err;
	seddled_finish_setup(sedd, 0);
	return 0;
}

int seddled_restore(struct ledchain *chain)
{
	struct seddled *sedd = chain->priv;
	unsigned int length = sedd->length;
	bool fell_silent = sedd->broken;
	u32 faults = 0;
	int err;

	if (chain->readable && !length)
		return seddled_start(chain);

	sedd->search_delay = 0;
	err = seddled_number_leds(sedd, seddled_max_replies(sedd));
	if (err)
		return err;
	if (chain->readable && !sedd->answer.highest) {
		/* RESET makes the light blink, so garbled replies do not lead to one. */
		if (sedd->answer.doubtful)
			return -EIO;
		err = seddled_start_afresh(sedd);
		if (err)
			return err;
		sedd->search_delay = BLINKING_SEARCH_DELAY;
	}

	/*
	 * If the chain was silent although no LED is missing, an LED had lost its
	 * address. The driver cannot tell which one, so all nodes get the fault.
	 */
	if (fell_silent && sedd->length >= length)
		faults = LEDCHAIN_FAULT_RESET;
	seddled_finish_setup(sedd, faults);
	return 0;
}

/* Sets all LEDs to black, which is also their power-save mode. */
int seddled_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	static const struct seddled_command black = { ISELED_SET_RGB, ISELED_BROADCAST };
	struct seddled *sedd = chain->priv;
	int err;

	if (!sedd->numbered)
		return seddled_reset(sedd);
	err = seddled_write(sedd, &black, sedd->crc, 0);
	if (err)
		return err;

	/*
	 * An LED that has lost its address did not forward that command, and no
	 * poll will follow to repair it. Number the LEDs and send black again.
	 */
	err = seddled_number_leds(sedd, seddled_max_replies(sedd));
	if (err)
		return err;
	return seddled_write(sedd, &black, sedd->crc, 0);
}
