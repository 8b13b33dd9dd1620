// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parts of the register images that follow from the chain's state. Nothing
 * here uses the bus.
 */
#include <linux/bitfield.h>

#include "as3820.h"

/*
 * Updates CUR_ON, which switches the outputs on and off, and nothing else. The
 * backlight or a GPIO may have a new value that is not yet sent, and a check
 * would report a fault if it found that value in the image.
 */
void as3820_derive_switches(struct as3820 *as)
{
	/* At DAC code 0 the amplifier's offset could still pass current, so switch off. */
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

/* Gives every output the high time for a duty of 0. */
void as3820_darken_images(struct as3820 *as)
{
	unsigned int i, output;

	for (i = 0; i < as->chain->num_nodes; i++)
		for (output = 0; output < AS3820_OUTPUTS; output++)
			put_unaligned_le16(as3820_high_time(as, 0),
					   as->chips[i].regs + AS3820_HIGH_TIME + 2 * output);
}
