// SPDX-License-Identifier: GPL-2.0-only
/*
 * RESET and INIT: numbering the LEDs, counting them, and recovering them.
 *
 * An LED that has lost power forwards nothing but INIT, so only an INIT reaches
 * the LEDs behind it. The datasheet does not say what a numbered LED does with
 * another INIT: it may take the address again, ignore it, or pass it on unchanged.
 * A restore tries INIT first, because that may keep the light on. It sends RESET
 * only if the LEDs turn out not to take it.
 */
#include "seddled.h"

/* If the length is unknown, the first INIT leaves time for this many replies. */
#define LIKELY_LEDS		256
/*
 * A second try leaves time for this many. At up to 63 us for a hop down and back,
 * that is long enough for the first reply of the longest chain to arrive.
 */
#define FIRST_REPLY_LEDS	2200
#define DISCOVERY_READS		4
/* The polls between two searches on LEDs that need a RESET for it, and so blink. */
#define BLINKING_SEARCH_DELAY	20

/*
 * It is not known whether the LEDs expect a CRC, so RESET goes out with one and without.
 * If the first form works, noise cannot turn the second into a command that an LED takes.
 */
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
		err = seddled_write_init(sedd, &init, leds);
	}
	if (err)
		return err;
	sedd->numbered = true;
	return 0;
}

/* False if the host cannot hear the LEDs. It then drives them as on a write-only link. */
static bool seddled_can_hear(struct seddled *sedd)
{
	return sedd->chain->readable && !sedd->miso_dead;
}

/* Returns -ENXIO if the host can hear the LEDs and none replies. */
static int seddled_reset_and_number(struct seddled *sedd, unsigned int leds)
{
	int err;

	err = seddled_reset(sedd);
	if (err)
		return err;
	err = seddled_number_leds(sedd, leds);
	if (err)
		return err;
	if (seddled_can_hear(sedd) && !sedd->answer.highest)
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
	if (!sedd->length)
		return -ENXIO;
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

/* No LED has replied to a read, so the chain is cut or an LED has lost its address. */
void seddled_note_silence(struct seddled *sedd)
{
	sedd->broken = true;
	sedd->length_when_broken = sedd->length;
	sedd->remedy = max_t(enum seddled_remedy, sedd->remedy, SEDDLED_REMEDY_INIT);
}

static void seddled_finish_setup(struct seddled *sedd)
{
	u32 faults = 0;

	/*
	 * If the chain was silent although no LED is missing, an LED had lost its
	 * address. The driver cannot tell which one, so all nodes get the fault.
	 */
	if (sedd->broken && sedd->length >= sedd->length_when_broken)
		faults = LEDCHAIN_FAULT_RESET;
	sedd->broken = false;
	sedd->remedy = SEDDLED_REMEDY_READ;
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
	seddled_finish_setup(sedd);
	return 0;
}

/* Sends RESET and INIT because the user asks, and then has the core send the frame. */
int seddled_reinitialize(struct seddled *sedd)
{
	struct ledchain *chain = sedd->chain;
	int err;

	/* The first round numbers LEDs that have lost power, so that the next RESET passes them. */
	err = seddled_reset_and_number(sedd, seddled_max_replies(sedd));
	if (!seddled_can_hear(sedd))
		seddled_allow_for_timeout(sedd, ISELED_INIT);
	if (!err || err == -ENXIO)
		err = seddled_start(chain);
	if (err) {
		sedd->remedy = SEDDLED_REMEDY_RESET;
		ledchain_request_restore(chain);
		return err;
	}
	ledchain_request_resend(chain);
	return 0;
}

/* Returns 0 if the LEDs still have their addresses, -ENXIO if not, or an error of the bus. */
static int seddled_try_read(struct seddled *sedd)
{
	static const struct seddled_command read = { ISELED_READ_TEMP };
	const struct seddled_answer *answer = &sedd->answer;
	int err;

	if (!seddled_can_hear(sedd))
		return -ENXIO;
	err = seddled_ask(sedd, &read, seddled_max_replies(sedd));
	if (err)
		return err;
	if (answer->finished && answer->highest == sedd->length)
		return 0;
	if (seddled_can_hear(sedd) && seddled_is_silence(answer))
		seddled_note_silence(sedd);
	return -ENXIO;
}

/*
 * Returns -ENXIO if the LEDs need RESET. If numbered LEDs pass INIT on unchanged, those
 * that have lost power take the addresses from 1, and reply like a shorter chain. So
 * only the answer to a second INIT shows that the first LED takes part.
 */
static int seddled_try_init(struct seddled *sedd)
{
	unsigned int i;
	int err;

	for (i = 0; i < 2; i++) {
		err = seddled_number_leds(sedd, seddled_max_replies(sedd));
		if (err || !seddled_can_hear(sedd))
			return err;
		if (seddled_is_silence(&sedd->answer))
			return -ENXIO;
		/* RESET makes the light blink, so garbled replies do not lead to one. */
		if (!sedd->answer.highest)
			return -EIO;
	}
	return 0;
}

int seddled_restore(struct ledchain *chain)
{
	struct seddled *sedd = chain->priv;
	int err = -ENXIO;

	sedd->search_delay = 0;
	if (!sedd->numbered || (seddled_can_hear(sedd) && !sedd->length))
		return seddled_start(chain);

	if (sedd->remedy == SEDDLED_REMEDY_READ)
		err = seddled_try_read(sedd);
	if (err == -ENXIO && sedd->remedy != SEDDLED_REMEDY_RESET) {
		sedd->remedy = SEDDLED_REMEDY_INIT;
		err = seddled_try_init(sedd);
	}
	if (err == -ENXIO) {
		err = seddled_start_afresh(sedd);
		if (!err)
			sedd->search_delay = BLINKING_SEARCH_DELAY;
	}
	if (err)
		return err;
	seddled_finish_setup(sedd);
	return 0;
}

/* Sets all LEDs to black, which is also their power-save mode. RESET may not do that. */
int seddled_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	static const struct seddled_command black = { ISELED_SET_RGB, ISELED_BROADCAST };
	struct seddled *sedd = chain->priv;
	int err;

	if (sedd->numbered) {
		err = seddled_write(sedd, &black, sedd->crc, 0);
		if (err)
			return err;
	}

	/*
	 * An LED that has lost its address did not forward that command, and no
	 * poll will follow to repair it. Number the LEDs and send black again.
	 */
	err = seddled_reset_and_number(sedd, seddled_max_replies(sedd));
	if (err && err != -ENXIO)
		return err;
	/* If no poll sends INIT, there may be such an LED, and it may get no reply from behind. */
	if (!seddled_can_hear(sedd) && !sedd->periodic_init)
		seddled_allow_for_timeout(sedd, ISELED_INIT);
	return seddled_write(sedd, &black, sedd->crc, 0);
}
