// SPDX-License-Identifier: GPL-2.0-only
/* Smart mode (datasheet 5.13): a delay, the steps of a stored curve, a hold, then dark. */
#include "chip.h"

static u32 sim_ind_play_steps(const struct ind_play *play)
{
	return abs(play->stop - play->start) / play->stride + 1;
}

static u64 sim_ind_play_end_ns(const struct ind_play *play)
{
	u32 ms = play->delay_ms + sim_ind_play_steps(play) * play->step_ms + play->hold_ms;

	return play->from_ns + (u64)ms * NSEC_PER_MSEC;
}

static void sim_ind_smart_start(struct ind_chip *chip, unsigned int channel, u64 from_ns)
{
	static const u8 unit_ms[] = { 1, 2, 4, 6, 10, 16, 32, 64 };
	u32 first = REG(chip, SRTCH0(channel)), second = REG(chip, SRTCH1(channel));
	const struct ind_variant *variant = &chip->chain->variant;
	struct ind_play *play = &chip->play[channel];

	*play = (struct ind_play) {
		.from_ns = from_ns,
		.delay_ms = FIELD_GET(SMART_DELAY, second) *
			    unit_ms[FIELD_GET(DELAY_TIMEUNIT_SEL, first)],
		.step_ms = FIELD_GET(STEP_PRD, first) + 1,
		.hold_ms = FIELD_GET(SMART_HOLD, second) *
			   unit_ms[FIELD_GET(HOLD_TIMEUNIT_SEL, first)],
		.curve = FIELD_GET(CUR_SEL, first),
		.start = FIELD_GET(START_STEP, second),
		.stop = FIELD_GET(STOP_STEP, second),
		.stride = FIELD_GET(NUM_DECIM, first) + 1,
	};
	if (variant->step_period_is_exact)
		play->step_ms = play->step_ms > 1 ? play->step_ms - 1 : 64;
	if (variant->decimation_is_stride && play->stride > 1)
		play->stride--;
	chip->playing |= BIT(channel);
	chip->queued &= ~BIT(channel);
	chip->last_play = channel;
	chip->plays++;
}

void sim_ind_smart_written(struct ind_chip *chip, const struct ind_write *write)
{
	unsigned int channel = (write->address - SRTCH0(0)) / 8;
	bool busy = chip->playing & BIT(channel);

	if (!(write->set & (SMART_PLAY | SMART_NOW | SMART_NXT)))
		return;
	if ((write->set & SMART_NOW) && (write->set & SMART_NXT)) {
		sim_ind_violation(chip->chain, "id %u: NOW together with NXT", chip->id);
		return;
	}
	if (!sim_ind_smart_mode(chip) && !chip->upset)
		sim_ind_violation(chip->chain, "id %u: a curve is played in direct mode", chip->id);
	if (!sim_ind_smart_mode(chip) || chip->limp_home)
		return;

	if (chip->chain->variant.play_restarts && (write->set & SMART_PLAY))
		busy = false;
	if (write->set & (busy ? SMART_NOW : SMART_PLAY))
		sim_ind_smart_start(chip, channel, chip->chain->slow_ns);
	else if (busy && (write->set & SMART_NXT))
		chip->queued |= BIT(channel);
}

void sim_ind_smart_catch_up(struct ind_chip *chip)
{
	unsigned int channel;

	for (channel = 0; chip->playing >> channel; channel++) {
		const struct ind_play *play = &chip->play[channel];

		while ((chip->playing & BIT(channel)) &&
		       sim_ind_play_end_ns(play) <= chip->chain->slow_ns) {
			if (chip->queued & BIT(channel))
				sim_ind_smart_start(chip, channel, sim_ind_play_end_ns(play));
			else
				chip->playing &= ~BIT(channel);
		}
	}
}

void sim_ind_smart_stop(struct ind_chip *chip)
{
	chip->playing = 0;
	chip->queued = 0;
}

/* k0 is a 12-bit integer. The others have 13 bits with the sign, in units of 2^-16. */
static u32 sim_ind_curve_at(const u8 *stored, int x)
{
	s64 sum = 0;
	int power;

	for (power = 3; power; power--) {
		int k = (stored[2 * power] & 0x1f) << 8 | stored[2 * power + 1];

		sum = (sum + (k < 4096 ? k : k - 8192)) * x;
	}
	sum += (s64)((stored[0] & 0xf) << 8 | stored[1]) << 16;
	return sum < 0 ? 0 : min_t(s64, sum >> 16, IND_FULL_WIDTH);
}

u32 sim_ind_smart_width(const struct ind_chip *chip, unsigned int channel)
{
	const struct ind_play *play = &chip->play[channel];
	u32 ms, distance;
	int x;

	if (!(chip->playing & BIT(channel)))
		return 0;
	ms = div_u64(chip->chain->slow_ns - play->from_ns, NSEC_PER_MSEC);
	if (ms < play->delay_ms)
		return 0;
	distance = min((ms - play->delay_ms) / play->step_ms, sim_ind_play_steps(play) - 1) *
		   play->stride;
	x = play->stop < play->start ? play->start - distance : play->start + distance;
	return sim_ind_curve_at(&chip->loaded[MTP_CURVES + 8 * play->curve], x);
}
