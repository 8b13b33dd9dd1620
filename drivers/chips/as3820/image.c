// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parts of the register images that follow from the chain's state. Nothing
 * here uses the bus.
 */
#include <linux/bitfield.h>
#include <linux/math64.h>

#include "as3820.h"

/*
 * A chip with a smaller sense resistor needs a lower code for the same current.
 * The code is rounded down, but a brightness above 0 stays above 0.
 */
u16 as3820_dac_code(struct ledchain_node *node, u16 brightness, u16 permille)
{
	u64 scaled = (u64)brightness * permille * as3820_chip_of(node)->shunt_uohm;
	u16 code = div64_u64(scaled, (u64)AS3820_FULL_SHARE * as3820_of(node)->largest_shunt_uohm);

	if (code)
		return code;
	return brightness ? 1 : 0;
}

/*
 * A comparator sees the highest drain voltage of its outputs (figure 20). An output
 * that is switched off has a high one, which looks like a short. Clearing its FB_ON
 * bit would not disconnect its drain, so the comparator is disabled instead.
 */
static void as3820_derive_comparators(struct as3820_chip *chip)
{
	u16 off = ~get_unaligned_le16(chip->regs + AS3820_CUR_ON);
	unsigned int loop;

	for (loop = 0; loop < AS3820_LOOPS; loop++) {
		if ((chip->comparators & BIT(loop)) && !(as3820_loop_members(chip, loop) & off))
			chip->regs[AS3820_FAULT] |= AS3820_COMP_ENABLE(loop);
		else
			chip->regs[AS3820_FAULT] &= ~AS3820_COMP_ENABLE(loop);
	}
}

/*
 * Updates what switches the outputs and their comparators on and off, and nothing
 * else. The backlight or a GPIO may have a new value that is not yet sent, and a
 * check would report a fault if it found that value in the image.
 */
void as3820_derive_switches(struct as3820 *as)
{
	/* At DAC code 0 the amplifier's offset could still pass current, so switch off. */
	bool on = as->running && READ_ONCE(as->brightness);
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node) {
		struct as3820_chip *chip = as3820_chip_of(node);

		put_unaligned_le16(on ? chip->outputs : 0, chip->regs + AS3820_CUR_ON);
		as3820_derive_comparators(chip);
		if (chip->found)
			as3820_track_detectors(node);
	}
}

/* Fills in the registers that follow from the backlight, the GPIOs and the chain's state. */
void as3820_derive_images(struct as3820 *as)
{
	u16 brightness = READ_ONCE(as->brightness);
	struct ledchain_node *node;

	as3820_derive_switches(as);
	ledchain_for_each_node(as->chain, node) {
		struct as3820_chip *chip = as3820_chip_of(node);
		u16 dac = as3820_dac_code(node, brightness, chip->permille);
		u8 dcdcen = READ_ONCE(chip->pins[0]);

		if (chip->enables_converter && as->running)
			dcdcen |= AS3820_PIN_HIGH;
		chip->regs[AS3820_VDAC] = dac >> 2;
		chip->regs[AS3820_VDAC + 1] = dac & 3;
		u8p_replace_bits(&chip->regs[AS3820_GPIO_CTRL], dcdcen, AS3820_DCDCEN);
		u8p_replace_bits(&chip->regs[AS3820_GPIO_CTRL], READ_ONCE(chip->pins[1]),
				 AS3820_MODE3D);
	}
}

/* Gives every output the high time for a duty of 0. */
void as3820_darken_images(struct as3820 *as)
{
	struct ledchain_node *node;
	unsigned int output;

	ledchain_for_each_node(as->chain, node) {
		u8 *times = as3820_chip_of(node)->regs + AS3820_HIGH_TIME;

		for (output = 0; output < AS3820_OUTPUTS; output++)
			put_unaligned_le16(as3820_high_time(as, 0), times + 2 * output);
		as3820_track_detectors(node);
	}
}
