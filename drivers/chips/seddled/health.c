// SPDX-License-Identifier: GPL-2.0-only
/*
 * Polling. PING and the status word have no published instruction, but a read of
 * the temperatures is answered only by a chain that is whole. No LED can say
 * that it has dropped a write, so the colours are sent again on any link.
 */
#include "seddled.h"

/* A reading is given out for this many times as long as it took to get. */
#define READING_LIFE	10

static void count_unheard(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;
	unsigned int i, count = sedd->chain->num_nodes;

	for (i = 0; i < count; i++)
		sedd->leds[i].unheard = i < sedd->length ? min(sedd->leds[i].unheard + 1, 2) : 0;
	for (i = 0; i < answer->count; i++)
		if (answer->replies[i].address <= count)
			sedd->leds[answer->replies[i].address - 1].unheard = 0;
}

/* Sets each node's faults by the latest answer. Those within reach get these as well. */
void seddled_report(struct seddled *sedd, u32 faults)
{
	const struct seddled_answer *answer = &sedd->answer;
	/* The host itself may miss a reply, but not the same one twice running. */
	unsigned int excused = answer->transfers > 1 || answer->highest > answer->awaited;
	struct ledchain_node *node;

	count_unheard(sedd);
	ledchain_for_each_node(sedd->chain, node) {
		if (node->number > sedd->length)
			ledchain_set_faults(node, LEDCHAIN_FAULT_UNREACHABLE);
		else if (sedd->leds[node->number - 1].unheard > excused)
			ledchain_set_faults(node, faults | LEDCHAIN_FAULT_COMM);
		else
			ledchain_set_faults(node, faults);
	}
}

static void note_temperatures(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;
	ktime_t expires = ktime_add_ns(ktime_get(),
				       READING_LIFE * seddled_reply_time_ns(answer->awaited));
	const struct seddled_reply *reply;

	for (reply = answer->replies; reply < answer->replies + answer->count; reply++) {
		if (reply->address > sedd->chain->num_nodes)
			continue;
		sedd->leds[reply->address - 1].temperature = reply->data;
		sedd->leds[reply->address - 1].temperature_expires = expires;
	}
}

/* A command that went out well, and got not so much as a broken reply. */
static bool met_silence(const struct seddled_answer *answer)
{
	return !answer->highest && !answer->doubtful;
}

int seddled_read_temperatures(struct seddled *sedd)
{
	static const struct seddled_command read = { ISELED_READ_TEMP };
	int err = seddled_ask(sedd, &read, seddled_extent(sedd));

	if (err)
		return err;
	if (met_silence(&sedd->answer)) {
		sedd->broken = true;
		ledchain_request_restore(sedd->chain);
		return 0;
	}
	sedd->length = max(sedd->length, sedd->answer.highest);
	note_temperatures(sedd);
	seddled_report(sedd, 0);
	return 0;
}

/* The LED before a cut takes itself for the last until the next INIT. */
static int search_for_missing(struct seddled *sedd)
{
	unsigned int length = sedd->length;
	int err = seddled_number(sedd, seddled_extent(sedd));

	if (err)
		return err;
	if (met_silence(&sedd->answer) || sedd->length > length) {
		ledchain_request_restore(sedd->chain);
		return 0;
	}
	seddled_report(sedd, 0);
	return LEDCHAIN_CHECK_MORE;
}

/* A poll that asks for a restore ends there. */
static int check_setup(struct seddled *sedd, struct ledchain_check *check)
{
	if (!sedd->chain->readable) {
		/* Replies take their time on the wire even if nobody listens. */
		check->budget_ns -= seddled_reply_time_ns(seddled_extent(sedd));
		return seddled_number(sedd, seddled_extent(sedd)) ?: LEDCHAIN_CHECK_MORE;
	}
	if (sedd->length < sedd->chain->num_nodes) {
		if (!sedd->search_delay)
			return search_for_missing(sedd);
		sedd->search_delay--;
	}
	return seddled_read_temperatures(sedd) ?: sedd->broken ? 0 : LEDCHAIN_CHECK_MORE;
}

/* Set-up and colours take turns. A poll that only ends an earlier round begins the next. */
int seddled_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct seddled *sedd = chain->priv;
	u64 start_ns;
	int result;

	/* A frame that has waited out the last exchange's timeout goes first. */
	seddled_wait_for_chain(sedd);
	ledchain_yield(chain, 0);
	start_ns = spi_stream_time_ns(sedd->stream);

	if (check->first)
		sedd->setup_checked = false;
	if (sedd->refreshing) {
		result = seddled_refresh(sedd, check->budget_ns);
		sedd->refreshing = result != 0;
		if (!result && !sedd->setup_checked)
			result = LEDCHAIN_CHECK_MORE;
	} else {
		result = check_setup(sedd, check);
		sedd->refreshing = result == LEDCHAIN_CHECK_MORE;
		sedd->setup_checked = true;
	}
	check->budget_ns -= spi_stream_time_ns(sedd->stream) - start_ns;
	return result;
}
