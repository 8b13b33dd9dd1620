// SPDX-License-Identifier: GPL-2.0-only
/*
 * The faults of each node. The LEDs' status word has no published instruction,
 * so the only evidence is which LEDs replied to the latest read or INIT.
 */
#include "seddled.h"

/*
 * The host itself can miss a reply that falls between two transfers, or that
 * comes after it has stopped listening. It does not miss the same one twice in a row.
 */
#define MAX_UNHEARD	2

static void seddled_count_unheard(struct seddled *sedd)
{
	const struct seddled_answer *answer = &sedd->answer;
	unsigned int i, count = sedd->chain->num_nodes;

	for (i = 0; i < count; i++) {
		if (i >= sedd->length)
			sedd->leds[i].unheard = 0;
		else if (sedd->leds[i].unheard < MAX_UNHEARD)
			sedd->leds[i].unheard++;
	}
	for (i = 0; i < answer->count; i++)
		if (answer->replies[i].address <= count)
			sedd->leds[answer->replies[i].address - 1].unheard = 0;
}

/*
 * Sets each node's faults from the latest answer. Every node that can be reached
 * also gets @faults. Needs read-back.
 */
void seddled_report_faults(struct seddled *sedd, u32 faults)
{
	const struct seddled_answer *answer = &sedd->answer;
	bool host_may_have_missed = answer->transfers > 1 || answer->highest > answer->awaited;
	unsigned int unheard_limit = host_may_have_missed ? MAX_UNHEARD : 1;
	struct ledchain_node *node;

	seddled_count_unheard(sedd);
	ledchain_for_each_node(sedd->chain, node) {
		if (sedd->miso_dead)
			ledchain_set_faults(node, LEDCHAIN_FAULT_COMM);
		else if (node->number > sedd->length)
			ledchain_set_faults(node, LEDCHAIN_FAULT_UNREACHABLE);
		else if (sedd->leds[node->number - 1].unheard >= unheard_limit)
			ledchain_set_faults(node, faults | LEDCHAIN_FAULT_COMM);
		else
			ledchain_set_faults(node, faults);
	}
}
