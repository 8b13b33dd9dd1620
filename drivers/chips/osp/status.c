// SPDX-License-Identifier: GPL-2.0-only
/* Examining one node: its fault flags, its outputs, and why it is asleep. */
#include <linux/bitfield.h>
#include <linux/bitrev.h>

#include "osp.h"

/* A flag that was cleared comes back with the next temperature, after 3.3 periods (6.4.1.1). */
#define SETTLE_PWM_PERIODS	4

/* Whether one of the flags would put the node straight back to sleep if it were woken. */
static bool osp_must_sleep(struct osp_node *n, u8 flags)
{
	u8 traps = n->setup & osp_sleep_bits(n);

	return ((traps & OSP_SETUP_SLEEP_OTP) && (flags & OSP_STAT_OTP)) ||
	       ((traps & OSP_SETUP_SLEEP_TEMP) && (flags & OSP_STAT_OVERTEMP)) ||
	       ((traps & OSP_SETUP_SLEEP_VOLTAGE) &&
		(flags & (OSP_STAT_UNDERVOLTAGE | OSP_STAT_OVERVOLTAGE)));
}

static unsigned int osp_settle_us(struct osp_node *n)
{
	return SETTLE_PWM_PERIODS * osp_pwm_period_us(n);
}

/*
 * Reads a register that reading clears. Even a request whose answer is lost may have
 * cleared it, so each retry waits until a lasting fault has set its flag again.
 */
static int osp_read_flags(struct osp_node *n, const struct osp_telegram *request, u8 *data,
			  size_t size)
{
	unsigned int tries = OSP_TRIES;
	int err;

	for (;;) {
		err = osp_read_at(osp_of(n), n->branch, request, 1, data, size);
		if (err != -ENXIO || !--tries)
			return err;
		ledchain_yield(n->node->chain, osp_settle_us(n));
	}
}

static int osp_read_status(struct osp_node *n, u8 *status)
{
	s64 wait_us = osp_settle_us(n) - ktime_us_delta(ktime_get(), n->flags_cleared);
	u8 answer[OSP_ANSWER_TEMP_STATUS_SIZE];
	int err;

	/* Too soon after the last read, a fault that persists would seem to have gone. */
	if (wait_us > 0 && (n->node->faults || n->flags))
		ledchain_yield(n->node->chain, wait_us);
	err = osp_read_flags(n, OSP_TELEGRAM(n->address, OSP_READTEMPSTAT), answer,
			     sizeof(answer));
	if (err)
		return err;
	n->flags_cleared = ktime_get();
	osp_order_answer(n, answer);
	n->reset_tried = false;
	*status = answer[OSP_ANSWER_STATUS];
	osp_note_temperature(osp_of(n), n->part, answer[OSP_ANSWER_TEMP]);
	return 0;
}

/* Turns three bits of LEDST, with red on top, into a mask of the node's outputs. */
static u16 osp_outputs_of(u8 red_first, unsigned int channel)
{
	return bitrev8(red_first) >> (BITS_PER_BYTE - OSP_COLORS) << OSP_COLORS * channel;
}

static u16 osp_outputs_under_test(struct osp_node *n)
{
	const u16 *duty = osp_of(n)->chain->duty + n->first_output;
	u16 least = osp_duty_for_pulse(n, OSP_DETECTION_CLOCKS);
	unsigned int output;
	u16 outputs = 0;

	for (output = 0; output < n->node->num_outputs; output++)
		if (duty[osp_main_output(n, output)] >= least)
			outputs |= BIT(output);
	return outputs;
}

static int osp_read_outputs(struct osp_node *n, bool active)
{
	u16 open = 0, shorted = 0;
	unsigned int channel;
	u8 ledst;
	int err;

	for (channel = 0; channel < osp_channels(n); channel++) {
		struct osp_telegram request = { .address = n->address, .id = OSP_READLEDST };

		if (n->part == OSP_AS1163)
			request.payload[request.size++] = channel;
		err = osp_read_flags(n, &request, &ledst, 1);
		if (err)
			return err;
		open |= osp_outputs_of(FIELD_GET(OSP_LEDST_OPEN, ledst), channel);
		shorted |= osp_outputs_of(FIELD_GET(OSP_LEDST_SHORT, ledst), channel);
	}
	n->flags_cleared = ktime_get();
	ledchain_set_lit_output_faults(n->node, active ? osp_outputs_under_test(n) : 0,
				       open, shorted);
	return 0;
}

/*
 * The driver always turns CRC checking on, and only a reset turns it off. A node that was
 * reset is reported, and marked for a new set-up.
 */
int osp_check_for_reset(struct osp_node *n, bool *was_reset)
{
	u8 setup;
	int err;

	err = osp_read(n, OSP_READSETUP, &setup, 1);
	if (err)
		return err;
	*was_reset = !(setup & OSP_SETUP_CRC);
	if (*was_reset) {
		osp_report_faults(n, LEDCHAIN_FAULT_RESET);
		osp_node_lost(n);
	}
	return 0;
}

static int osp_wake_node(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	int err;

	osp_put_duties(n);
	osp_put_sync(osp, n, 1);
	osp_put_wake_up(n);
	err = osp_flush(osp);
	n->flags_cleared = ktime_get();
	return err;
}

/* Wakes a sleeping node if its fault has gone, and parks it otherwise. */
static int osp_wake_or_park(struct osp_node *n, u8 flags, bool retry_outputs)
{
	bool for_outputs = (n->setup & OSP_SETUP_SLEEP_LED) &&
			   (n->node->open_outputs || n->node->shorted_outputs);
	u8 status;
	int err;

	/* A flag may be from a fault that has ended. A second read shows whether it has. */
	if (osp_must_sleep(n, flags)) {
		err = osp_read_status(n, &status);
		if (err)
			return err;
		flags = osp_status_flags(n, status);
		osp_report_faults(n, osp_faults_of(flags));
	}
	if (!osp_must_sleep(n, flags) && (!for_outputs || retry_outputs)) {
		if (!for_outputs)
			osp_of(n)->poll.woken_now++;
		return osp_wake_node(n);
	}
	if (n->parked)
		return 0;

	n->parked = true;
	osp_put_settings(n);
	return osp_flush(osp_of(n));
}

/*
 * Reads and reports the node's faults. A sleeping node is woken or parked, and stays
 * watched. An open or shorted output can be tested only while it is lit, so a node that
 * sleeps for such a fault is woken only if @retry_outputs is set.
 */
int osp_examine(struct osp_node *n, bool retry_outputs)
{
	struct ledchain_node *node = n->node;
	bool active, was_reset;
	u8 status, flags;
	int err;

	err = osp_verify_identity(n);
	if (err || n->part == OSP_FOREIGN || n->lost)
		return err;
	err = osp_read_status(n, &status);
	if (err)
		return err;
	n->flags |= osp_status_flags(n, status);
	active = osp_status_is_active(status);

	if (!active && !n->parked) {
		err = osp_check_for_reset(n, &was_reset);
		if (err || was_reset)
			return err;
	}
	if ((n->flags & OSP_STAT_LED) || node->open_outputs || node->shorted_outputs) {
		err = osp_read_outputs(n, active);
		if (err)
			return err;
	}

	flags = n->flags;
	n->flags = 0;
	osp_report_faults(n, osp_faults_of(flags) | (node->faults & LEDCHAIN_FAULT_RESET));
	n->watched = !active;
	if (active)
		return 0;
	return osp_wake_or_park(n, flags, retry_outputs);
}
