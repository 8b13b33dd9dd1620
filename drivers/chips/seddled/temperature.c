// SPDX-License-Identifier: GPL-2.0-only
/*
 * READ_TEMP, which all LEDs answer in turn. If the chain is broken anywhere, no
 * LED answers. So the read also checks the chain, in place of PING, whose
 * instruction is not published.
 */
#include "seddled.h"

/* A reading stays valid for this many times the duration of the read. */
#define READING_LIFE	10
/* If a reply falls between two transfers, the next read is split at other times. */
#define READ_ATTEMPTS	2

static void seddled_store_temperatures(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;
	u64 read_ns = seddled_reply_time_ns(ISELED_READ_TEMP, answer->awaited);
	ktime_t expires = ktime_add_ns(ktime_get(), READING_LIFE * read_ns);
	const struct seddled_reply *reply;

	for (reply = answer->replies; reply < answer->replies + answer->count; reply++) {
		if (reply->address > sedd->chain->num_nodes)
			continue;
		sedd->leds[reply->address - 1].temperature = reply->data;
		sedd->leds[reply->address - 1].temperature_expires = expires;
	}
}

/* Reads all LEDs and updates their faults. If none replies, asks the core for a restore. */
int seddled_read_temperatures(struct seddled *sedd)
{
	static const struct seddled_command read = { ISELED_READ_TEMP };
	int err;

	err = seddled_ask(sedd, &read, seddled_max_replies(sedd));
	if (err)
		return err;
	if (seddled_is_silence(&sedd->answer) && !sedd->miso_dead) {
		seddled_note_silence(sedd);
		ledchain_request_restore(sedd->chain);
		return 0;
	}
	sedd->length = max(sedd->length, sedd->answer.highest);
	seddled_store_temperatures(sedd);
	seddled_report_faults(sedd, 0);
	return 0;
}

/*
 * Gives a user the raw temperature of node @number, and reads the chain first if
 * the stored value has expired. Returns -ENODATA if the LED does not reply.
 */
int seddled_get_temperature(struct seddled *sedd, unsigned int number, int *raw)
{
	struct seddled_led *led = &sedd->leds[number - 1];
	unsigned int attempts = 0;
	ktime_t now = ktime_get();
	int err;

	for (;;) {
		if (!sedd->numbered || sedd->broken || number > sedd->length)
			return -ENODATA;
		if (ktime_before(now, led->temperature_expires))
			break;
		if (attempts++ == READ_ATTEMPTS)
			return -ENODATA;
		err = seddled_read_temperatures(sedd);
		if (err)
			return ledchain_bus_error(sedd->chain, err);
	}
	*raw = led->temperature;
	return 0;
}
