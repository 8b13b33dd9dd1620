// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the chip's device-tree properties. */
#include "aled1262.h"

/* Tables 4 and 8: output current = 296.16 V / R-EXT. */
#define REXT_GAIN_MICROVOLT	296160000
#define REXT_MIN_OHMS		4990
#define REXT_MAX_OHMS		49900

static int aled1262_read_setup_properties(struct aled1262 *chip)
{
	struct device *dev = &chip->client->dev;
	unsigned int response = ALED1262_OUTAGE, rate = ALED1262_FULL_RATE;
	int err;

	err = ledchain_read_string_choice(dev, dev_fwnode(dev), "st,fault-response",
					  aled1262_responses, ARRAY_SIZE(aled1262_responses),
					  &response);
	if (err)
		return err;
	err = ledchain_read_u32_choice(dev, dev_fwnode(dev), "pwm-frequency-hz",
				       aled1262_pwm_frequencies_hz,
				       ARRAY_SIZE(aled1262_pwm_frequencies_hz), &rate);
	if (err)
		return err;

	chip->setup.prescaler = rate == ALED1262_HALF_RATE ? ALED1262_PRESCALER : 0;
	chip->setup.mode = ALED1262_CONF_BUS_DRIVEN | ALED1262_CONF_PWM;
	if (response == ALED1262_OUTAGE)
		chip->setup.mode |= ALED1262_CONF_OUTAGE;
	if (chip->client->irq > 0 || device_property_read_bool(dev, "st,drive-fault-pin"))
		chip->setup.mode |= ALED1262_CONF_DRIVE_FLAG;
	return 0;
}

static bool aled1262_is_address(unsigned int address)
{
	return address >= ALED1262_BLANK_ADDRESS &&
	       address < ALED1262_BLANK_ADDRESS + ALED1262_NUM_ADDRESSES;
}

static int aled1262_check_address(struct i2c_client *client)
{
	unsigned int address = client->addr;

	if (aled1262_is_address(address))
		return 0;
	if (address % 2 == 0 && aled1262_is_address(address / 2))
		return dev_err_probe(&client->dev, -EINVAL,
				     "reg must be 0x20 to 0x3f (addr on a Raspberry Pi); the datasheet's address 0x%02x includes the write bit, so use 0x%02x\n",
				     address, address / 2);
	return dev_err_probe(&client->dev, -EINVAL,
			     "reg must be 0x20 to 0x3f (addr on a Raspberry Pi)\n");
}

static int aled1262_get_gpio(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);
	return 0;
}

static int aled1262_read_pin_properties(struct aled1262 *chip)
{
	struct device *dev = &chip->client->dev;
	int err;

	chip->external_dimming = device_property_read_bool(dev, "st,external-dimming");
	err = aled1262_get_gpio(dev, "st,burn", &chip->burn_gpio);
	if (err)
		return err;
	err = aled1262_get_gpio(dev, "st,otp-select", &chip->otp_select.gpio);
	if (err)
		return err;
	return aled1262_get_gpio(dev, "st,raise-fault", &chip->raise_fault.gpio);
}

int aled1262_read_properties(struct aled1262 *chip)
{
	struct device *dev = &chip->client->dev;
	u32 length, ohms = 0;
	int err;

	/* This comes first, because it takes the 15 V off CS. */
	err = aled1262_read_pin_properties(chip);
	if (err)
		return err;
	err = aled1262_check_address(chip->client);
	if (err)
		return err;

	chip->standalone_on_exit = device_property_read_bool(dev, "st,standalone-on-exit");
	if (chip->standalone_on_exit && device_property_present(dev, "retain-state-shutdown"))
		return dev_err_probe(dev, -EINVAL,
				     "st,standalone-on-exit must not come with retain-state-shutdown\n");

	chip->framing = ALED1262_DETECT;
	err = ledchain_read_length(dev, 1, false, &length);
	if (err)
		return err;
	err = ledchain_read_string_choice(dev, dev_fwnode(dev), "st,framing", aled1262_framings,
					  ARRAY_SIZE(aled1262_framings), &chip->framing);
	if (err)
		return err;
	err = ledchain_read_u32(dev, dev_fwnode(dev), "st,rext-ohms", REXT_MIN_OHMS, REXT_MAX_OHMS,
				&ohms);
	if (err)
		return err;
	if (ohms)
		chip->current_ua = REXT_GAIN_MICROVOLT / ohms;
	return aled1262_read_setup_properties(chip);
}

/* Adds to unused-outputs. A parameter of a Raspberry Pi's overlay cannot give a list. */
int aled1262_read_unused_mask(struct aled1262 *chip)
{
	struct device *dev = &chip->client->dev;
	u32 mask = 0;
	int err;

	err = ledchain_read_u32(dev, dev_fwnode(dev), "st,unused-output-mask", 0,
				ALED1262_ALL_OUTPUTS - 1, &mask);
	if (err)
		return err;
	chip->node->reserved_outputs = mask;
	return 0;
}

/* R-EXT sets the current and the driver cannot lower it, so a lower limit is refused. */
int aled1262_check_current_limits(struct aled1262 *chip)
{
	unsigned int output;

	for (output = 0; output < ALED1262_OUTPUTS; output++) {
		u32 limit_ua = ledchain_current_limit_ua(chip->node, output);

		if (limit_ua && limit_ua < chip->current_ua)
			return dev_err_probe(&chip->client->dev, -EINVAL,
					     "led-max-microamp must allow output %u the %u that st,rext-ohms sets\n",
					     output, chip->current_ua);
	}
	return 0;
}
