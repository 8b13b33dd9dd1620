// SPDX-License-Identifier: GPL-2.0-only
/*
 * Requests that get an answer, with their retries. A unicast goes to one node. A
 * serial cast is handed from node to node until one of them answers.
 */
#include "osp.h"

#define CAST_ANSWER_SIZE	2

static int osp_read_within(struct osp *osp, u32 wait_ns, const struct osp_telegram *request,
			   unsigned int tries, u8 *data, size_t size)
{
	struct osp_telegram answer;
	unsigned int attempt;
	int err;

	for (attempt = 0; attempt < tries; attempt++) {
		answer.size = size;
		err = osp_exchange(osp, request, wait_ns, &answer);
		if (!err && answer.address == request->address && answer.size == size) {
			memcpy(data, answer.payload, size);
			return 0;
		}
		if (err && err != -ENXIO)
			return err;
	}
	return -ENXIO;
}

/* Sends a unicast and takes its answer. Discovery uses this before any osp_node exists. */
int osp_read_at(struct osp *osp, struct osp_branch *branch, const struct osp_telegram *request,
		unsigned int tries, u8 *data, size_t size)
{
	return osp_read_within(osp, osp_unicast_ns(osp, branch, request->address), request, tries,
			       data, size);
}

int osp_read(struct osp_node *n, u8 id, u8 *data, size_t size)
{
	return osp_read_at(osp_of(n), n->branch, OSP_TELEGRAM(n->address, id), OSP_TRIES,
			   data, size);
}

int osp_read_selected(struct osp_node *n, u8 id, u8 selector, u8 *data, size_t size)
{
	return osp_read_at(osp_of(n), n->branch, OSP_TELEGRAM(n->address, id, selector), OSP_TRIES,
			   data, size);
}

static int osp_confirm(struct osp_node *n, const struct osp_telegram *telegram, u32 busy_ns,
		       unsigned int tries, u8 *status)
{
	u32 wait_ns = osp_unicast_ns(osp_of(n), n->branch, n->address) + busy_ns;
	u8 answer[OSP_ANSWER_TEMP_STATUS_SIZE];
	struct osp_telegram request = *telegram;
	int err;

	request.id |= OSP_STATUS_REQUEST;
	err = osp_read_within(osp_of(n), wait_ns, &request, tries, answer, sizeof(answer));
	memzero_explicit(&request, sizeof(request));
	if (err)
		return err;
	osp_order_answer(n, answer);
	if (status)
		*status = answer[OSP_ANSWER_STATUS];
	else
		osp_note_status(n, answer[OSP_ANSWER_STATUS]);
	return 0;
}

/*
 * Sends a write, and has the node confirm it with its status. The status goes to
 * @status, or to osp_note_status() if that is NULL.
 */
int osp_command(struct osp_node *n, const struct osp_telegram *telegram, unsigned int tries,
		u8 *status)
{
	return osp_confirm(n, telegram, 0, tries, status);
}

/*
 * Sends a command once that keeps the node busy for @busy_ns. The node may confirm it before
 * or after that time. This returns after that time in both cases.
 */
int osp_slow_command(struct osp_node *n, const struct osp_telegram *telegram, u32 busy_ns)
{
	return osp_confirm(n, telegram, busy_ns, 1, NULL);
}

/*
 * Sends a serial cast down a branch. It waits as long as the farthest node would
 * need, even on a cut branch, because a cut may close at any moment.
 */
int osp_cast(struct osp *osp, struct osp_branch *branch, u8 id, unsigned int tries,
	     struct osp_telegram *answer)
{
	unsigned int attempt;
	int err;

	for (attempt = 0; attempt < tries; attempt++) {
		answer->size = CAST_ANSWER_SIZE;
		err = osp_exchange(osp, OSP_TELEGRAM(branch->address, id),
				   osp_cast_ns(osp, branch, id), answer);
		if (!err && answer->size == CAST_ANSWER_SIZE)
			return 0;
		if (err && err != -ENXIO)
			return err;
	}
	return -ENXIO;
}

/* Sends ASKTINFO or ASKVINFO down every branch. An E3731i knows neither. */
int osp_ask_extremes(struct osp *osp, u8 id, unsigned int tries, u8 *highest, u8 *lowest)
{
	struct osp_telegram answer;
	struct osp_branch *branch;
	int err;

	if (osp->has_others)
		return -ENXIO;
	*highest = 0;
	*lowest = U8_MAX;
	osp_for_each_branch(osp, branch) {
		err = osp_cast(osp, branch, id, tries, &answer);
		if (err)
			return err;
		*highest = max(*highest, answer.payload[0]);
		*lowest = min(*lowest, answer.payload[1]);
	}
	return 0;
}
