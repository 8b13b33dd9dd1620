// SPDX-License-Identifier: GPL-2.0-only
/*
 * RESET and INIT: numbering the LEDs, counting them, and winning them back.
 *
 * An LED that has lost power forwards nothing but INIT, so it takes an INIT to
 * reach those behind it. The datasheet does not say what an LED that has its
 * number does with another INIT. One is tried first, as it would keep the light;
 * if that meets silence, RESET follows.
 */
#include "seddled.h"

/* Where the length is unknown, time for this many spares most chains a second try. */
#define LIKELY_LEDS		256
/* At up to 8 us a hop each way, this time takes in the longest chain's first reply. */
#define FIRST_REPLY_LEDS	1024
#define DISCOVERY_READS		4
/* In polls, where each search takes a RESET and so makes the light blink. */
#define BLINKING_SEARCH_DELAY	20

/* The chain may or may not expect a CRC, and may or may not insist. */
int seddled_reset(struct seddled *sedd)
{
	static const struct seddled_command reset = { ISELED_RESET };

	sedd->numbered = false;
	return seddled_write(sedd, &reset, true, ISELED_RESET_US * NSEC_PER_USEC) ?:
	       seddled_write(sedd, &reset, false, ISELED_RESET_US * NSEC_PER_USEC);
}

static void note_init_replies(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;
	const struct seddled_reply *reply;

	/* Silence counts only after a RESET, as the LEDs may just refuse a second INIT. */
	if (answer->highest > (answer->doubtful ? sedd->length : 0))
		sedd->length = answer->highest;
	for (reply = answer->replies; reply < answer->replies + answer->count; reply++) {
		if (reply->address > sedd->chain->num_nodes)
			continue;
		sedd->leds[reply->address - 1].otp_config = reply->data;
		sedd->leds[reply->address - 1].has_otp_config = true;
	}
}

/* Sends INIT, and leaves time for that many LEDs to reply, heard or not. */
int seddled_number(struct seddled *sedd, unsigned int leds)
{
	struct seddled_command init = { ISELED_INIT, ISELED_FIRST_ADDRESS, sedd->config };
	int err;

	if (sedd->chain->readable) {
		err = seddled_ask(sedd, &init, leds);
		note_init_replies(sedd);
	} else {
		err = seddled_write(sedd, &init, true, seddled_reply_time_ns(leds));
	}
	sedd->numbered |= !err;
	return err;
}

static int reset_and_number(struct seddled *sedd, unsigned int leds)
{
	int err = seddled_reset(sedd) ?: seddled_number(sedd, leds);

	return err ?: sedd->chain->readable && !sedd->answer.highest ? -ENXIO : 0;
}

/* The first INIT may get no further than to open the way for a second RESET. */
static int start_afresh(struct seddled *sedd)
{
	unsigned int leds = seddled_extent(sedd) ?: LIKELY_LEDS;
	int err = reset_and_number(sedd, leds);

	if (err == -ENXIO)
		err = reset_and_number(sedd, max_t(unsigned int, leds, FIRST_REPLY_LEDS));
	if (err)
		sedd->length = 0;
	return err;
}

/*
 * Counts the LEDs, before there are nodes. The count is final and rests on one
 * reply, so a read has to confirm it. Returns -ENXIO if there is no clear answer.
 */
int seddled_discover(struct seddled *sedd)
{
	static const struct seddled_command read = { ISELED_READ_TEMP };
	const struct seddled_answer *answer = &sedd->answer;
	unsigned int i;
	int err;

	err = start_afresh(sedd);
	for (i = 0; !err && i < DISCOVERY_READS; i++) {
		err = seddled_ask(sedd, &read, sedd->length);
		if (!err && answer->highest == sedd->length && !answer->doubtful)
			return 0;
		sedd->length = max(sedd->length, answer->highest);
	}
	return err ?: -ENXIO;
}

static void set_up(struct seddled *sedd, u32 faults)
{
	sedd->broken = false;
	sedd->refreshing = false;
	if (sedd->chain->readable)
		seddled_report(sedd, faults);
}

int seddled_start(struct ledchain *chain)
{
	struct seddled *sedd = chain->priv;
	int err = start_afresh(sedd);

	if (!err)
		set_up(sedd, 0);
	return err;
}

int seddled_restore(struct ledchain *chain)
{
	struct seddled *sedd = chain->priv;
	unsigned int length = sedd->length;
	bool fell_silent = sedd->broken;
	int err;

	if (chain->readable && !length)
		return seddled_start(chain);

	sedd->search_delay = 0;
	err = seddled_number(sedd, seddled_extent(sedd));
	if (!err && chain->readable && !sedd->answer.highest) {
		/* Noise is no reason to make the light blink. */
		err = sedd->answer.doubtful ? -EIO : start_afresh(sedd);
		sedd->search_delay = err ? 0 : BLINKING_SEARCH_DELAY;
	}
	if (err)
		return err;

	/* If no LED is missing, one had lost its number. Nothing tells which. */
	set_up(sedd, fell_silent && sedd->length >= length ? LEDCHAIN_FAULT_RESET : 0);
	return 0;
}

/* Black is also the LEDs' power-save mode. */
int seddled_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	static const struct seddled_command black = { ISELED_SET_RGB, ISELED_BROADCAST };
	struct seddled *sedd = chain->priv;

	if (!sedd->numbered)
		return seddled_reset(sedd);
	/* No poll will follow, and an LED that has lost its number shields those behind it. */
	return seddled_write(sedd, &black, sedd->crc, 0) ?:
	       seddled_number(sedd, seddled_extent(sedd)) ?:
	       seddled_write(sedd, &black, sedd->crc, 0);
}
