// SPDX-License-Identifier: GPL-2.0-only
/* A backlight device that sets the current of all outputs, through the chips' DACs. */
#include <linux/backlight.h>

#include "as3820.h"

static int as3820_update_backlight(struct backlight_device *backlight)
{
	struct as3820 *as = bl_get_data(backlight);
	int err;

	/* The backlight core does not check a brightness that another driver sets. */
	WRITE_ONCE(as->brightness,
		   clamp_t(int, backlight_get_brightness(backlight), 0, as->max_brightness));

	err = ledchain_lock(as->chain);
	/* A panel may resume before the chain. The chain's own resume then sends the code. */
	if (err == -EBUSY)
		return 0;
	if (err)
		return err;
	err = as3820_write_current(as);
	ledchain_unlock(as->chain);
	return err;
}

static const struct backlight_ops backlight_ops = {
	.update_status = as3820_update_backlight,
};

int as3820_backlight_register(struct as3820 *as)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = as->max_brightness,
		.brightness = as->brightness,
	};
	struct device *dev = &as->spi->dev;
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(dev, dev_name(&as->chain->dev), dev, as,
						   &backlight_ops, &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");
	return 0;
}
