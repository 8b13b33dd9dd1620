// SPDX-License-Identifier: GPL-2.0-only
/* One node's health: its flags, its outputs, and why it sleeps. */
#include <linux/bitfield.h>
#include <linux/bitrev.h>

#include "osp.h"

/* A flag that was cleared comes back with the next temperature, after 3.3 periods (6.4.1.1). */
#define SETTLE_PWM_PERIODS	4

static bool is_active(u8 status)
{
	return FIELD_GET(OSP_STAT_STATE, status) == OSP_STATE_ACTIVE;
}

static u8 flags_of(struct osp_node *n, u8 status)
{
	return status & OSP_STAT_FLAGS & ~(n->part == OSP_AS1163 ? 0 : OSP_STAT_OVERVOLTAGE);
}

/* Any answer with a status may have cleared the flags, so none can be thrown away. */
void osp_note_status(struct osp_node *n, u8 status)
{
	n->flags |= flags_of(n, status);
	if (n->part != OSP_FOREIGN && (n->flags || !is_active(status)))
		n->watched = true;
}

static u32 faults_of(u8 flags)
{
	return (flags & OSP_STAT_OTP ? LEDCHAIN_FAULT_MEMORY : 0) |
	       (flags & OSP_STAT_OVERVOLTAGE ? LEDCHAIN_FAULT_OVERVOLTAGE : 0) |
	       (flags & OSP_STAT_COMM ? LEDCHAIN_FAULT_COMM : 0) |
	       (flags & OSP_STAT_OVERTEMP ? LEDCHAIN_FAULT_OVERTEMP : 0) |
	       (flags & OSP_STAT_UNDERVOLTAGE ? LEDCHAIN_FAULT_UNDERVOLTAGE : 0);
}

/* Whether a fault that can be seen during sleep would send the node straight back there. */
static bool must_sleep(struct osp_node *n, u8 flags)
{
	u8 traps = n->setup & osp_sleep_bits(n);

	return ((traps & OSP_SETUP_SLEEP_OTP) && (flags & OSP_STAT_OTP)) ||
	       ((traps & OSP_SETUP_SLEEP_TEMP) && (flags & OSP_STAT_OVERTEMP)) ||
	       ((traps & OSP_SETUP_SLEEP_VOLTAGE) &&
		(flags & (OSP_STAT_UNDERVOLTAGE | OSP_STAT_OVERVOLTAGE)));
}

static unsigned int settle_us(struct osp_node *n)
{
	return SETTLE_PWM_PERIODS * osp_pwm_period_us(n);
}

/* A request whose answer was lost has cleared the flags all the same. */
static int read_flags(struct osp_node *n, const struct osp_telegram *request, u8 *data, size_t size)
{
	unsigned int tries = OSP_TRIES;
	int err;

	for (;;) {
		err = osp_read_at(osp_of(n), n->branch, request, 1, data, size);
		if (err != -ENXIO || !--tries)
			return err;
		osp_yield(osp_of(n), settle_us(n));
	}
}

static int read_status(struct osp_node *n, u8 *status)
{
	s64 wait_us = settle_us(n) - ktime_us_delta(ktime_get(), n->flags_cleared);
	u8 answer[OSP_ANSWER_TEMP_STATUS_SIZE];
	int err;

	/* Too soon after the last read, a fault that persists would seem to have gone. */
	if (wait_us > 0 && (n->node->faults || n->flags))
		osp_yield(osp_of(n), wait_us);
	err = read_flags(n, OSP_TELEGRAM(n->address, OSP_READTEMPSTAT), answer, sizeof(answer));
	if (err)
		return err;
	n->flags_cleared = ktime_get();
	*status = answer[OSP_ANSWER_STATUS];
	osp_note_temperature(osp_of(n), n->part, answer[OSP_ANSWER_TEMP]);
	return 0;
}

static u16 outputs_of(u8 red_first, unsigned int channel)
{
	return bitrev8(red_first) >> (BITS_PER_BYTE - OSP_COLORS) << OSP_COLORS * channel;
}

static u16 outputs_under_test(struct osp_node *n)
{
	const u16 *duty = osp_of(n)->chain->duty + n->first_output;
	unsigned int output;
	u16 outputs = 0;

	for (output = 0; output < n->node->num_outputs; output++)
		if (duty[osp_main_output(n, output)] >= OSP_DETECTION_MIN_DUTY)
			outputs |= BIT(output);
	return outputs;
}

static int read_outputs(struct osp_node *n, bool active)
{
	u16 open = 0, shorted = 0;
	unsigned int channel;
	u8 ledst;
	int err;

	for (channel = 0; channel < osp_channels(n); channel++) {
		err = read_flags(n, n->part == OSP_AS1163 ?
				 OSP_TELEGRAM(n->address, OSP_READLEDST, channel) :
				 OSP_TELEGRAM(n->address, OSP_READLEDST), &ledst, 1);
		if (err)
			return err;
		open |= outputs_of(FIELD_GET(OSP_LEDST_OPEN, ledst), channel);
		shorted |= outputs_of(FIELD_GET(OSP_LEDST_SHORT, ledst), channel);
	}
	n->flags_cleared = ktime_get();
	ledchain_set_lit_output_faults(n->node, active ? outputs_under_test(n) : 0, open, shorted);
	return 0;
}

/* The driver always turns CRC checking on, and only a reset turns it off. Returns 1 if so. */
int osp_check_for_reset(struct osp_node *n)
{
	u8 setup;
	int err = osp_read(n, OSP_READSETUP, &setup, 1);

	if (err || (setup & OSP_SETUP_CRC))
		return err;
	ledchain_set_faults(n->node, LEDCHAIN_FAULT_RESET);
	osp_node_lost(n);
	return 1;
}

static int rouse(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	int err;

	osp_put_duties(n);
	osp_put_sync(osp);
	osp_put_wake_up(n);
	err = osp_flush(osp);
	n->flags_cleared = ktime_get();
	return err;
}

static int tend_sleeper(struct osp_node *n, u8 flags, bool retry_outputs)
{
	bool for_outputs = (n->setup & OSP_SETUP_SLEEP_LED) &&
			   (n->node->open_outputs || n->node->shorted_outputs);
	u8 status;
	int err;

	/* The flags tell of all the time since the last read. Is the fault still there? */
	if (must_sleep(n, flags)) {
		err = read_status(n, &status);
		if (err)
			return err;
		flags = flags_of(n, status);
		ledchain_set_faults(n->node, faults_of(flags));
	}
	if (!must_sleep(n, flags) && (!for_outputs || retry_outputs)) {
		osp_of(n)->patrol.woken_now += !for_outputs;
		return rouse(n);
	}
	if (n->parked)
		return 0;

	n->parked = true;
	osp_put_settings(n);
	return osp_flush(osp_of(n));
}

/*
 * Reports the node's faults. If it sleeps, it is woken or parked, and stays
 * watched. Only light tells whether an output is mended, so that try is optional.
 */
int osp_examine(struct osp_node *n, bool retry_outputs)
{
	struct ledchain_node *node = n->node;
	u8 status, flags;
	int err;

	err = osp_verify_identity(n);
	if (err || n->part == OSP_FOREIGN || n->lost)
		return err;
	err = read_status(n, &status);
	if (err)
		return err;
	n->flags |= flags_of(n, status);

	err = is_active(status) || n->parked ? 0 : osp_check_for_reset(n);
	if (err)
		return min(err, 0);
	if ((n->flags & OSP_STAT_LED) || node->open_outputs || node->shorted_outputs) {
		err = read_outputs(n, is_active(status));
		if (err)
			return err;
	}

	flags = n->flags;
	n->flags = 0;
	ledchain_set_faults(node, faults_of(flags) | (node->faults & LEDCHAIN_FAULT_RESET));
	n->watched = !is_active(status);
	return is_active(status) ? 0 : tend_sleeper(n, flags, retry_outputs);
}
