// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which faults a chip can detect with the light that it shows. It tests only outputs
 * with long enough pulses, so a flag that stays clear does not always mean that the
 * fault is gone. Nothing here uses the bus.
 */
#include <linux/bitfield.h>
#include <linux/jiffies.h>

#include "as3820.h"

/* Datasheet page 16 and figure 10. */
#define OPEN_PULSE_US		150
#define OPEN_DEBOUNCE_US	32000
#define SHORT_PULSE_US		300

/* Figure 11. */
#define MAX_OSCILLATOR_KHZ	600
#define MAX_HSYNC_KHZ		2000
#define MAX_VSYNC_HZ		480

/* The duty of a direct PWM signal is unknown. It counts as full. */
static unsigned int as3820_lit_clocks(struct ledchain_node *node, unsigned int output)
{
	u16 time = get_unaligned_le16(as3820_chip_of(node)->regs + AS3820_HIGH_TIME + 2 * output);
	struct as3820 *as = as3820_of(node);

	if (as->pwm_ctrl & AS3820_DIRECT_PWM)
		return as->period;
	return as->pwm_ctrl & AS3820_INVERT ? as->period - time : time;
}

u16 as3820_lit_outputs(struct ledchain_node *node)
{
	u16 lit = get_unaligned_le16(as3820_chip_of(node)->regs + AS3820_CUR_ON);
	unsigned int output;

	for (output = 0; output < AS3820_OUTPUTS; output++)
		if (!as3820_lit_clocks(node, output))
			lit &= ~BIT(output);
	return lit;
}

/* Whether a pulse lasts longer than "us", even at the clock's highest rate. */
static bool as3820_pulse_exceeds(struct as3820 *as, unsigned int clocks, unsigned int us)
{
	u32 multiplier = get_unaligned_be16(as->chips->regs + AS3820_PLL_MULTI);
	u32 khz = MAX_OSCILLATOR_KHZ;

	if (as->pwm_ctrl & AS3820_CLOCK_PLL)
		khz = DIV_ROUND_UP(multiplier * MAX_VSYNC_HZ, 1000);
	else if (as->pwm_ctrl & AS3820_CLOCK_HSYNC)
		khz = MAX_HSYNC_KHZ;
	return clocks == as->period || clocks * 1000 > us * khz;
}

/* The least number of clocks for which these outputs are all lit without a gap. */
static unsigned int as3820_clocks_together(struct ledchain_node *node, unsigned long outputs)
{
	unsigned int output, shortest = UINT_MAX, gaps = 0;
	struct as3820 *as = as3820_of(node);

	for_each_set_bit(output, &outputs, AS3820_OUTPUTS) {
		shortest = min(shortest, as3820_lit_clocks(node, output));
		gaps += as->period - as3820_lit_clocks(node, output);
	}
	/* The delays apply only in this mode. They can put each output's gap anywhere. */
	if (!gaps || !(as->pwm_ctrl & AS3820_UPDATE_ON_VSYNC))
		return shortest;
	if (gaps >= as->period)
		return 0;
	return (as->period - gaps) / hweight_long(outputs);
}

static u32 as3820_working_detectors_of_loop(struct ledchain_node *node, unsigned int loop)
{
	const u8 *regs = as3820_chip_of(node)->regs;
	unsigned long members = as3820_loop_members(as3820_chip_of(node), loop);
	struct as3820 *as = as3820_of(node);
	unsigned int output;
	u32 working = 0;

	if (members && (regs[AS3820_FAULT] & AS3820_COMP_ENABLE(loop)) &&
	    as3820_pulse_exceeds(as, as3820_clocks_together(node, members), SHORT_PULSE_US))
		working |= AS3820_COMPARATOR(loop);

	/* An open is flagged only with the loop's counter at its maximum. */
	if (as3820_loop_is_manual(node, loop) && regs[AS3820_FB_COUNTER(loop)] != U8_MAX)
		return working;
	members &= get_unaligned_le16(regs + AS3820_CUR_ON);
	for_each_set_bit(output, &members, AS3820_OUTPUTS)
		if (as3820_pulse_exceeds(as, as3820_lit_clocks(node, output), OPEN_PULSE_US))
			working |= BIT(output);
	return working;
}

/* Called at each check, and after each change of the light while the chip has a fault. */
void as3820_track_detectors(struct ledchain_node *node)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	unsigned int loop;
	u32 working = 0;

	if (!chip->blanked)
		for (loop = 0; loop < AS3820_LOOPS; loop++)
			working |= as3820_working_detectors_of_loop(node, loop);
	if (working & ~chip->working & chip->found)
		chip->working_at = jiffies;
	chip->working = working;
}

/*
 * How long the slowest of these detectors may take to set its flag; those that do not
 * work are left out. For an open, the counter ramps up and the debounce follows. Both
 * may pause between pulses, and the oscillator that times them may be 20 % slow.
 */
unsigned int as3820_redetect_ms(struct ledchain_node *node, u32 detectors)
{
	static const u16 up_step_us[] = { 1024, 256, 64, 16 };
	const struct as3820_chip *chip = as3820_chip_of(node);
	u32 step_us = up_step_us[FIELD_GET(AS3820_FB_UP_TIME, chip->regs[AS3820_FBLOOP_CTRL])];
	u32 lit_ms = DIV_ROUND_UP((U8_MAX * step_us + OPEN_DEBOUNCE_US) * 5 / 4, 1000);
	unsigned long outputs = detectors & chip->working & AS3820_OPEN_DETECTORS;
	unsigned int output, ms = AS3820_REDETECT_MS;

	for_each_set_bit(output, &outputs, AS3820_OUTPUTS)
		ms = max(ms, lit_ms * as3820_of(node)->period / as3820_lit_clocks(node, output));
	return ms;
}

/* The detectors that have found a fault, and have since had the time to find it again. */
u32 as3820_mended_faults(struct ledchain_node *node)
{
	const struct as3820_chip *chip = as3820_chip_of(node);
	unsigned long waited = min(jiffies - chip->cleared_at, jiffies - chip->working_at);
	unsigned long candidates = chip->found & chip->working;
	unsigned int detector;
	u32 mended = 0;

	for_each_set_bit(detector, &candidates, AS3820_OUTPUTS + AS3820_LOOPS)
		if (waited >= msecs_to_jiffies(as3820_redetect_ms(node, BIT(detector))))
			mended |= BIT(detector);
	return mended;
}
