// SPDX-License-Identifier: GPL-2.0-only
/*
 * The poll. It works in rounds of two parts, and a round may take several polls:
 *
 * 1. The set-up. With read-back, the driver reads the temperatures, or sends INIT
 *    to look for missing LEDs. Without it, the driver sends INIT. With
 *    "dominant,no-periodic-init", it sends neither of these INITs.
 * 2. The colours. No LED can report that it has dropped a write, so the driver
 *    sends them all again, with or without read-back.
 */
#include "seddled.h"

/* Only INIT finds LEDs that have come back. Until then, the LED before a cut acts as the last. */
static int seddled_search_for_missing(struct seddled *sedd)
{
	unsigned int length = sedd->length;
	int err;

	err = seddled_number_leds(sedd, seddled_max_replies(sedd));
	if (err)
		return err;
	if (seddled_is_silence(&sedd->answer) && !sedd->miso_dead) {
		sedd->remedy = SEDDLED_REMEDY_RESET;
	} else if (sedd->length != length) {
		sedd->remedy = SEDDLED_REMEDY_INIT;
	} else {
		seddled_report_faults(sedd, 0);
		return LEDCHAIN_CHECK_MORE;
	}
	ledchain_request_restore(sedd->chain);
	return 0;
}

/*
 * Returns LEDCHAIN_CHECK_MORE if the colours are to follow, 0 if it has asked for
 * a restore, which ends the poll, or an error of the bus.
 */
static int seddled_check_setup(struct seddled *sedd, struct ledchain_check *check)
{
	int err;

	if (!sedd->chain->readable) {
		if (!sedd->periodic_init)
			return LEDCHAIN_CHECK_MORE;
		check->billing = LEDCHAIN_BILL_SPARE;
		err = seddled_number_leds(sedd, seddled_max_replies(sedd));
		if (err)
			return err;
		return LEDCHAIN_CHECK_MORE;
	}
	if (sedd->periodic_init && sedd->length < sedd->chain->num_nodes) {
		if (!sedd->search_delay)
			return seddled_search_for_missing(sedd);
		sedd->search_delay--;
	}
	err = seddled_read_temperatures(sedd);
	if (err)
		return err;
	return sedd->broken ? 0 : LEDCHAIN_CHECK_MORE;
}

/*
 * INIT on a long write-only chain costs the budget of many polls. So that the refresh
 * does not stop for seconds, every other one of these polls first sends a few colours.
 */
static int seddled_pay_for_init(struct seddled *sedd, struct ledchain_check *check)
{
	int result;

	if (check->first)
		sedd->refresh_has_turn = !sedd->refresh_has_turn;
	if (!check->first || !sedd->refresh_has_turn) {
		check->billing = LEDCHAIN_BILL_SPARE;
		return LEDCHAIN_CHECK_MORE;
	}
	result = seddled_refresh(sedd);
	return result < 0 ? result : LEDCHAIN_CHECK_MORE;
}

int seddled_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct seddled *sedd = chain->priv;
	int result;

	/* The LEDs may still be timing out. A frame that arrives meanwhile is sent first. */
	seddled_wait_for_chain(sedd);
	ledchain_yield(chain, 0);

	if (check->first)
		sedd->setup_checked = false;
	if (check->owes_spare)
		return seddled_pay_for_init(sedd, check);
	if (sedd->refreshing) {
		result = seddled_refresh(sedd);
		sedd->refreshing = result != 0;
		/* If this poll has only finished an earlier round, it begins the next one. */
		if (!result && !sedd->setup_checked)
			result = LEDCHAIN_CHECK_MORE;
	} else {
		result = seddled_check_setup(sedd, check);
		sedd->refreshing = result == LEDCHAIN_CHECK_MORE;
		sedd->setup_checked = true;
	}
	return result;
}
