// SPDX-License-Identifier: GPL-2.0-only
/* Brings the chips from any state to that of their images. */
#include <linux/bitfield.h>
#include <linux/delay.h>

#include "as3820.h"

/* The longest period, at the oscillator's lowest rate of 400 kHz. */
#define LONGEST_CYCLE_US	20500

/* Only CUR_ON. Another register may have a new value that its writer has yet to send. */
void as3820_derive_switches(struct as3820 *as)
{
	/* At code 0 the amplifier's offset could still pass some current. */
	bool on = as->running && READ_ONCE(as->dac);
	struct as3820_chip *chip;

	for (chip = as->chips; chip < as->chips + as->chain->num_nodes; chip++)
		put_unaligned_le16(on ? chip->outputs : 0, chip->regs + AS3820_CUR_ON);
}

/* Fills in the registers that follow from the backlight, the GPIOs and the chain's state. */
void as3820_derive_images(struct as3820 *as)
{
	u16 dac = READ_ONCE(as->dac);
	struct as3820_chip *chip;

	as3820_derive_switches(as);
	for (chip = as->chips; chip < as->chips + as->chain->num_nodes; chip++) {
		chip->regs[AS3820_VDAC] = dac >> 2;
		chip->regs[AS3820_VDAC + 1] = dac & 3;
		u8p_replace_bits(&chip->regs[AS3820_GPIO_CTRL], READ_ONCE(chip->pins[0]),
				 AS3820_DCDCEN);
		u8p_replace_bits(&chip->regs[AS3820_GPIO_CTRL], READ_ONCE(chip->pins[1]),
				 AS3820_MODE3D);
	}
}

static int write_range(struct as3820 *as, u8 target, u8 first, u8 last)
{
	return as3820_write_image(as, target, first, last - first + 1);
}

static int write_timing(struct as3820 *as, u8 target)
{
	return as3820_write_image(as, target, AS3820_HIGH_TIME, AS3820_TIMES_SIZE) ?:
	       as3820_write_image(as, target, AS3820_DELAY, AS3820_TIMES_SIZE) ?:
	       as3820_write_image(as, target, AS3820_PERIOD, 2);
}

/* The DAC code goes before its reference, which may rise, and the outputs go last. */
static int write_settings(struct as3820 *as, u8 target)
{
	return write_range(as, target, AS3820_PLL_MULTI, AS3820_COMP_CTRL) ?:
	       write_range(as, target, AS3820_VDAC, AS3820_FB_ON + 1) ?:
	       write_range(as, target, AS3820_FAULT, AS3820_CURR_CTRL) ?:
	       write_range(as, target, AS3820_FBLOOP_CTRL, AS3820_PWM_CTRL) ?:
	       as3820_write_counters(as, target) ?:
	       as3820_write_image(as, target, AS3820_CUR_ON, 2);
}

/*
 * Changes nothing on a chip that has it all already. A chip fresh from reset
 * takes the timing at once, as it does not yet wait for VSYNC.
 */
int as3820_send_setup(struct as3820 *as, u8 target)
{
	int err;

	as->test_disturbed = true;
	as3820_derive_images(as);
	err = as3820_write_byte(as, target, AS3820_LOCK, AS3820_UNLOCK_BOTH);
	as->unlocked = !err;
	err = err ?: write_timing(as, target) ?: write_settings(as, target);
	err = as3820_lock_groups(as, target, err);
	as->unlocked = false;
	return err;
}

/* Ends a change that the user asked for. If it failed, the class makes it good. */
int as3820_changed(struct as3820 *as, int err)
{
	if (ledchain_bus_error(as->chain, err)) {
		as->stale = U64_MAX;
		ledchain_request_restore(as->chain);
	}
	return err;
}

/*
 * Whatever ran before may have left high times latched, which must be gone
 * before the outputs come on. On the oscillator and without waiting for VSYNC,
 * new ones take over when the cycle ends (datasheet figure 48).
 */
static int go_dark(struct as3820 *as)
{
	int err;

	as3820_derive_images(as);
	err = as3820_write_byte(as, AS3820_ALL, AS3820_LOCK, AS3820_UNLOCK_BOTH) ?:
	      as3820_write_image(as, AS3820_ALL, AS3820_CUR_ON, 2) ?:
	      as3820_write_byte(as, AS3820_ALL, AS3820_PWM_CTRL, 0) ?:
	      write_timing(as, AS3820_ALL);
	err = as3820_lock_groups(as, AS3820_ALL, err);
	if (!err)
		fsleep(LONGEST_CYCLE_US);
	return err;
}

/* A broadcast would also light chips that the device tree knows nothing of. */
static int check_length(struct as3820 *as)
{
	int err = as->chain->readable ? as3820_find_chips(as) : 0;

	return err ?: as->length > as->chain->num_nodes ? -ERANGE : 0;
}

int as3820_start(struct ledchain *chain)
{
	struct as3820 *as = chain->priv;
	int err;

	as->running = false;
	as3820_darken_images(as);
	err = check_length(as);
	if (!err && !(as->pwm_ctrl & AS3820_DIRECT_PWM))
		err = go_dark(as);
	if (err)
		return err;

	as->running = true;
	as->stale = 0;
	err = as3820_send_setup(as, AS3820_ALL) ?: as3820_rearm(as);
	as->running = !err;
	return err;
}

int as3820_restore(struct ledchain *chain)
{
	struct as3820 *as = chain->priv;
	int err;

	err = check_length(as) ?:
	      as3820_send_setup(as, hweight64(as->stale) == 1 ? fls64(as->stale) : AS3820_ALL);
	if (!err)
		as->stale = 0;
	return err;
}

/* Either write alone darkens the chips, and the first does not wait for VSYNC. */
int as3820_stop(struct ledchain *chain, enum ledchain_stop_reason reason)
{
	struct as3820 *as = chain->priv;
	int err;

	as->running = false;
	as3820_derive_images(as);
	as3820_darken_images(as);
	err = as3820_write_locked(as, AS3820_ALL, AS3820_CUR_ON, 2);
	return as3820_write_image(as, AS3820_ALL, AS3820_HIGH_TIME, AS3820_TIMES_SIZE) ?: err;
}
