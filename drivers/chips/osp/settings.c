// SPDX-License-Identifier: GPL-2.0-only
/* A node's settings: every register that the driver writes, apart from the duties. */
#include <linux/sysfs.h>

#include "osp.h"

/* The chips have one switch for open and short, and one for both voltage faults. */
static const struct {
	const char *word;
	u8 bit;
	bool as1163_only;
} sleep_faults[OSP_SLEEP_WORDS] = {
	{ "open", OSP_SETUP_SLEEP_LED },
	{ "short", OSP_SETUP_SLEEP_LED },
	{ "overtemp", OSP_SETUP_SLEEP_TEMP },
	{ "undervoltage", OSP_SETUP_SLEEP_VOLTAGE },
	{ "overvoltage", OSP_SETUP_SLEEP_VOLTAGE, true },
	{ "comm", OSP_SETUP_SLEEP_COMM },
	{ "memory", OSP_SETUP_SLEEP_OTP, true },
	{ "none" },
};

static int osp_sleep_bit_of(const char *word)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sleep_faults); i++)
		if (!strcmp(word, sleep_faults[i].word))
			return sleep_faults[i].bit;
	return -EINVAL;
}

/*
 * Returns the bits of SETUP that the words stand for, or -EINVAL if one is unknown. An empty
 * list is refused too, so that only the word "none" turns every protection off.
 */
int osp_parse_sleep_faults(const char *const *words, unsigned int count)
{
	unsigned int i;
	int bit, bits = 0;

	if (!count)
		return -EINVAL;
	for (i = 0; i < count; i++) {
		bit = osp_sleep_bit_of(words[i]);
		if (bit < 0)
			return bit;
		bits |= bit;
	}
	return bits;
}

int osp_show_sleep_faults(struct osp_node *n, char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < ARRAY_SIZE(sleep_faults); i++)
		if ((n->setup & sleep_faults[i].bit) &&
		    (n->part == OSP_AS1163 || !sleep_faults[i].as1163_only))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
					     sleep_faults[i].word);
	return len + sysfs_emit_at(buf, len, len ? "\n" : "none\n");
}

void osp_update_groups(struct osp *osp)
{
	struct osp_node *n;

	osp->used_groups = 0;
	osp_for_each_node(osp, n)
		osp->used_groups |= n->groups;
}

static void osp_put_adc_scan(struct osp_node *n)
{
	osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_SETADC, OSP_ADC_NO_SYNC));
	osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_SETADC, 0));
}

/* The defaults that an AS1163 also takes by broadcast. */
static void osp_put_shared_defaults(struct osp *osp, u16 address, bool behind_e3731i)
{
	unsigned int channel;

	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		osp_put(osp, OSP_TELEGRAM(address, OSP_SETPWM, channel, OSP_PWM_PAD,
					  0, 0, 0, 0, 0, 0));
		if (!behind_e3731i)
			osp_put(osp, OSP_TELEGRAM(address, OSP_SETTCOEFFCHN, channel, 0, 0, 0, 0));
	}
	osp_put(osp, OSP_TELEGRAM(address, OSP_SYNC));
	osp_put(osp, OSP_TELEGRAM(address, OSP_SETOTTH, OSP_OTTH_MAX_CYCLES, OSP_OTTH_MAX_RELEASE,
				  OSP_OTTH_MAX_TRIP));
}

/*
 * In place of RESET: clears the duties, and the registers that osp_put_settings() may leave
 * alone. An E3731i keeps its temperature limits, because their defaults are not published.
 */
void osp_put_defaults(struct osp *osp)
{
	struct osp_node *n;

	if (!osp->has_others)
		osp_put_shared_defaults(osp, OSP_BROADCAST, false);
	osp_for_each_node(osp, n) {
		if (n->part == OSP_E3731I)
			osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETPWM, 0, 0, 0, 0, 0, 0));
		if (n->part != OSP_AS1163)
			continue;
		if (osp->has_others)
			osp_put_shared_defaults(osp, n->address, n->behind_e3731i);
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETMULT, 0, 0));
		if (osp->chain->readable)
			osp_put_adc_scan(n);
	}
}

static void osp_put_as1163_settings(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	u16 groups = n->groups;
	unsigned int channel;

	for (channel = 0; channel < AS1163_CHANNELS; channel++) {
		const u8 *k = n->coefficients[channel];
		u16 word = n->current_words[channel];

		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETCURCHN, channel, word >> 8,
					  word & 0xff));
		if (memchr_inv(k, 0, OSP_TCOEFF_SIZE))
			osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETTCOEFFCHN, channel,
						  k[0], k[1], k[2], k[3]));
	}
	if (n->adc_selected)
		osp_put_adc_scan(n);
	if (osp->has_others)
		groups |= BIT(OSP_AS1163_GROUP);
	if (groups || osp->used_groups)
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETMULT, groups >> 8, groups & 0xff));
}

/* Adds all settings to the burst. Sending them again does not disturb the light. */
void osp_put_settings(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	u8 setup = n->setup;

	if (n->parked)
		setup &= ~osp_sleep_bits(n);
	osp_put_relock(n);
	/* A part that we do not know is sent nothing. */
	if (!setup)
		return;
	osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETSETUP, setup));
	if (n->has_thresholds)
		osp_put(osp, OSP_TELEGRAM(n->address, OSP_SETOTTH, n->thresholds[0],
					  n->thresholds[1], n->thresholds[2]));
	if (n->part == OSP_AS1163)
		osp_put_as1163_settings(n);
}

/*
 * Adds the settings and GOACTIVE to the burst. CLRERROR comes first, because reset sets
 * an AS1163's overvoltage flag, and the chip refuses GOACTIVE while that is set (6.11.2).
 */
void osp_put_wake_up(struct osp_node *n)
{
	n->parked = false;
	osp_put_settings(n);
	if (n->part == OSP_FOREIGN || osp_awaits_identity(n))
		return;
	osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_CLRERROR));
	osp_put(osp_of(n), OSP_TELEGRAM(n->address, OSP_GOACTIVE));
}
