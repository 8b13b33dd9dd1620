// SPDX-License-Identifier: GPL-2.0-only
/* What follows from a node's part and its OTP: clusters, currents and the PWM period. No I/O. */
#include <linux/bitfield.h>

#include "osp.h"

#define AS1163_LEVEL_0_UA	1500

#define DITHER_PULSES		8

#define HAPTIC_CLUSTERING	3
#define HAPTIC_SLOWDOWN		4

const char *const osp_part_names[OSP_FOREIGN] = {
	[OSP_AS1163] = "as1163",
	[OSP_E3731I] = "e3731i",
};

/* For each clustering mode (6.6.2), the output whose settings each output takes. */
static const u8 main_outputs[OSP_MAX_CLUSTERING + 1][AS1163_OUTPUTS] = {
	{ 0, 1, 2, 3, 4, 5, 6, 7, 8 },
	{ 0, 1, 2, 0, 1, 2, 6, 7, 8 },
	{ 0, 1, 2, 3, 4, 5, 3, 4, 5 },
	{ 0, 0, 0, 0, 0, 0, 0, 0, 0 },
	{ 0, 0, 0, 3, 3, 3, 3, 3, 3 },
	{ 0, 1, 2, 2, 2, 1, 1, 0, 0 },
	{ 0, 0, 0, 3, 3, 3, 6, 6, 6 },
	{ 0, 0, 3, 3, 3, 3, 6, 6, 6 },
};

/* The output whose duty and current level this one copies. Outside a cluster that is itself. */
unsigned int osp_main_output(struct osp_node *n, unsigned int output)
{
	if (n->config & OSP_CONFIG_HAPTIC)
		return main_outputs[HAPTIC_CLUSTERING][output];
	return main_outputs[FIELD_GET(OSP_CONFIG_CLUSTERING, n->config)][output];
}

/* Each level doubles the current, and channel 0 has twice the current of the others (6.6). */
u32 osp_level_ua(unsigned int output, unsigned int level)
{
	u32 ua = AS1163_LEVEL_0_UA << level;

	return output < OSP_COLORS ? 2 * ua : ua;
}

/* The longest that a PWM period can take. The node's clock may be 5 % slow. */
unsigned int osp_pwm_period_us(struct osp_node *n)
{
	unsigned int us = USEC_PER_SEC / (osp_of(n)->fast_pwm ? OSP_FAST_PWM_HZ : OSP_SLOW_PWM_HZ);

	us += us / 16;
	if (n->config & OSP_CONFIG_HAPTIC)
		us *= HAPTIC_SLOWDOWN;
	return us;
}

/*
 * The duty at which each pulse lasts this many periods of the node's clock (6.7). In haptic
 * mode the pulses are longer still.
 */
u16 osp_duty_for_pulse(struct osp_node *n, unsigned int clocks)
{
	unsigned int slow_duty = 2 * clocks;

	if (n->part == OSP_AS1163 && (n->current_words[0] & OSP_CUR_DITHER))
		return DITHER_PULSES * slow_duty;
	return osp_of(n)->fast_pwm ? 2 * slow_duty : slow_duty;
}

/* The bits of SETUP that can make a fault put this node to sleep. */
u8 osp_sleep_bits(struct osp_node *n)
{
	u8 bits = OSP_SETUP_SLEEP_COMM | OSP_SETUP_SLEEP_LED | OSP_SETUP_SLEEP_TEMP |
		  OSP_SETUP_SLEEP_VOLTAGE;

	if (n->part == OSP_AS1163)
		bits |= OSP_SETUP_SLEEP_OTP;
	return bits;
}
