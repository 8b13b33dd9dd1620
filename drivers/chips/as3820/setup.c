// SPDX-License-Identifier: GPL-2.0-only
/* Writes the images to the chips, whatever state the chips are in. */
#include <linux/delay.h>

#include "as3820.h"

/* The longest period, at the oscillator's lowest rate of 400 kHz. */
#define LONGEST_CYCLE_US	20500

static int as3820_write_range(struct as3820 *as, u8 target, u8 first, u8 last)
{
	return as3820_write_image(as, target, first, last - first + 1);
}

static int as3820_write_timing(struct as3820 *as, u8 target)
{
	int err;

	err = as3820_write_image(as, target, AS3820_HIGH_TIME, AS3820_TIMES_SIZE);
	if (err)
		return err;
	err = as3820_write_image(as, target, AS3820_DELAY, AS3820_TIMES_SIZE);
	if (err)
		return err;
	return as3820_write_image(as, target, AS3820_PERIOD, 2);
}

/*
 * The order keeps the current within its limit: the DAC's code is written before
 * the DAC's reference, which may rise, and the outputs are switched on last.
 * Their comparators come on in the same command.
 */
static int as3820_write_settings(struct as3820 *as, u8 target)
{
	int err;

	err = as3820_write_range(as, target, AS3820_PLL_MULTI, AS3820_COMP_CTRL);
	if (err)
		return err;
	err = as3820_write_range(as, target, AS3820_VDAC, AS3820_FB_ON + 1);
	if (err)
		return err;
	err = as3820_write_range(as, target, AS3820_GPIO_CTRL, AS3820_CURR_CTRL);
	if (err)
		return err;
	err = as3820_write_range(as, target, AS3820_FBLOOP_CTRL, AS3820_PWM_CTRL);
	if (err)
		return err;
	err = as3820_write_counters(as, target);
	if (err)
		return err;
	return as3820_write_range(as, target, AS3820_CUR_ON, AS3820_FAULT);
}

/*
 * Writes the whole image. The light of a chip that already holds it does not
 * change. The timing goes first: a chip that was reset does not wait for VSYNC
 * until the settings tell it to, so it takes the timing at once.
 */
int as3820_send_setup(struct as3820 *as, u8 target)
{
	int err;

	as->test_disturbed = true;
	as3820_derive_images(as);
	err = as3820_write_byte(as, target, AS3820_LOCK, AS3820_UNLOCK_BOTH);
	if (err)
		goto lock;
	as->unlocked = true;
	err = as3820_write_timing(as, target);
	if (err)
		goto lock;
	err = as3820_write_settings(as, target);
lock:
	err = as3820_lock_groups(as, target, err);
	as->unlocked = false;
	return err;
}

/*
 * Takes the result of a change that the user asked for, and returns it. After an
 * error the chips may differ from their images, so all of them are set up again.
 */
int as3820_finish_change(struct as3820 *as, int err)
{
	if (ledchain_bus_error(as->chain, err)) {
		as->stale = U64_MAX;
		ledchain_request_restore(as->chain);
	}
	return err;
}

/* Sends a new brightness, or a node's new share of it. */
int as3820_write_current(struct as3820 *as)
{
	int err;

	as3820_derive_images(as);
	err = as3820_write_byte(as, AS3820_ALL, AS3820_LOCK, AS3820_UNLOCK_BOTH);
	if (err)
		goto lock;
	err = as3820_write_image(as, AS3820_ALL, AS3820_VDAC, 2);
	if (err)
		goto lock;
	err = as3820_write_switches(as);
lock:
	err = as3820_lock_groups(as, AS3820_ALL, err);
	return as3820_finish_change(as, err);
}

/*
 * Earlier software may have left high times latched in the chips, which would
 * flash when the outputs come on. This replaces them. With the internal clock
 * and without VSYNC, new times take over when the PWM cycle ends (figure 48).
 */
static int as3820_go_dark(struct as3820 *as)
{
	int err;

	as3820_derive_images(as);
	err = as3820_write_byte(as, AS3820_ALL, AS3820_LOCK, AS3820_UNLOCK_BOTH);
	if (err)
		goto lock;
	err = as3820_write_range(as, AS3820_ALL, AS3820_CUR_ON, AS3820_FAULT);
	if (err)
		goto lock;
	err = as3820_write_byte(as, AS3820_ALL, AS3820_PWM_CTRL, 0);
	if (err)
		goto lock;
	err = as3820_write_timing(as, AS3820_ALL);
lock:
	err = as3820_lock_groups(as, AS3820_ALL, err);
	if (err)
		return err;
	fsleep(LONGEST_CYCLE_US);
	return 0;
}

int as3820_start(struct ledchain *chain)
{
	struct as3820 *as = chain->priv;
	int err;

	as->running = false;
	as3820_darken_images(as);
	err = as3820_check_length(as);
	if (err)
		return err;
	if (!(as->pwm_ctrl & AS3820_DIRECT_PWM)) {
		err = as3820_go_dark(as);
		if (err)
			return err;
	}

	as->running = true;
	as->stale = 0;
	as->false_shorts = 0;
	err = as3820_send_setup(as, AS3820_ALL);
	if (!err)
		err = as3820_clear_all_flags(as);
	if (err)
		as->running = false;
	return err;
}

int as3820_restore(struct ledchain *chain)
{
	struct as3820 *as = chain->priv;
	u8 target = AS3820_ALL;
	int err;

	err = as3820_check_length(as);
	if (err)
		return err;

	/* One stale chip is addressed alone. Several share a broadcast. */
	if (hweight64(as->stale) == 1)
		target = fls64(as->stale);
	err = as3820_send_setup(as, target);
	if (err)
		return err;
	as->stale = 0;

	while (as->false_shorts) {
		target = fls64(as->false_shorts);
		err = as3820_clear_comparators(as, target);
		if (err)
			return err;
		as->false_shorts &= ~BIT_ULL(target - 1);
	}
	return 0;
}

/*
 * Switches off the outputs, their comparators and the converter, which acts at once.
 * Then sets the duties to 0, which may wait for VSYNC. Either darkens the chips, so
 * both are always tried.
 */
int as3820_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct as3820 *as = chain->priv;
	int switch_err, err;

	as->running = false;
	as3820_derive_images(as);
	as3820_darken_images(as);
	switch_err = as3820_write_locked(as, AS3820_ALL, AS3820_CUR_ON,
					 AS3820_GPIO_CTRL - AS3820_CUR_ON + 1);
	err = as3820_write_image(as, AS3820_ALL, AS3820_HIGH_TIME, AS3820_TIMES_SIZE);
	if (err)
		return err;
	return switch_err;
}
