// SPDX-License-Identifier: GPL-2.0-only
/* The pins DCDCEN and MODE3D as GPIO lines. Node K has the lines 2K - 2 and 2K - 1. */
#include <linux/bitfield.h>
#include <linux/gpio/driver.h>
#include <linux/pinctrl/pinconf-generic.h>

#include "as3820.h"

struct as3820_gpio {
	struct gpio_chip chip;
	struct as3820 *as;
	/* A read has shown that GPIO_CTRL gives the level of an input. */
	bool shows_levels;
	/* The lines that are open drain whenever they are outputs. */
	DECLARE_BITMAP(open_drain, AS3820_MAX_CHIPS * AS3820_PINS);
};

static u8 *as3820_pin_field(struct gpio_chip *chip, unsigned int line)
{
	struct as3820_gpio *gpio = gpiochip_get_data(chip);

	return &gpio->as->chips[line / AS3820_PINS].pins[line % AS3820_PINS];
}

static int as3820_write_pin(struct gpio_chip *chip, unsigned int line, u8 field)
{
	struct as3820_gpio *gpio = gpiochip_get_data(chip);
	struct as3820 *as = gpio->as;
	int err;

	WRITE_ONCE(*as3820_pin_field(chip, line), field);

	err = ledchain_lock(as->chain);
	/* The chain is suspended. Its resume sends the new value. */
	if (err == -EBUSY)
		return 0;
	if (err)
		return err;
	as3820_derive_images(as);
	err = as3820_write_locked(as, line / AS3820_PINS + 1, AS3820_GPIO_CTRL, 1);
	err = as3820_finish_change(as, err);
	ledchain_unlock(as->chain);
	return err;
}

static int as3820_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	if (READ_ONCE(*as3820_pin_field(chip, line)) & AS3820_PIN_INPUT)
		return GPIO_LINE_DIRECTION_IN;
	return GPIO_LINE_DIRECTION_OUT;
}

static int as3820_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return as3820_write_pin(chip, line, AS3820_PIN_INPUT);
}

static int as3820_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int high)
{
	struct as3820_gpio *gpio = gpiochip_get_data(chip);
	u8 field = 0;

	if (!test_bit(line, gpio->open_drain))
		field |= AS3820_PIN_PUSH_PULL;
	if (high)
		field |= AS3820_PIN_HIGH;
	return as3820_write_pin(chip, line, field);
}

/* Returns the pin's level bit as the chip gives it, or a negative error. */
static int as3820_read_level_bit(struct as3820 *as, unsigned int line)
{
	u8 value;
	int err;

	err = as3820_read(as, line / AS3820_PINS + 1, AS3820_GPIO_CTRL, &value, 1);
	if (err)
		return ledchain_user_result(as->chain, err);
	return (value >> AS3820_PIN_SHIFT(line % AS3820_PINS)) & AS3820_PIN_HIGH;
}

/* An input ignores its level bit, and a check does not compare it. */
static int as3820_write_level_bit(struct as3820 *as, unsigned int line, int level)
{
	u8 *gpio_ctrl = &as->chips[line / AS3820_PINS].regs[AS3820_GPIO_CTRL];
	unsigned int shift = AS3820_PIN_SHIFT(line % AS3820_PINS);
	int err;

	*gpio_ctrl = (*gpio_ctrl & ~(AS3820_PIN_HIGH << shift)) | level << shift;
	err = as3820_write_locked(as, line / AS3820_PINS + 1, AS3820_GPIO_CTRL, 1);
	return as3820_finish_change(as, err);
}

/*
 * Figure 91 draws an input buffer, but no register for it. If the level bit reads
 * otherwise than it was written, it shows the pin.
 */
static int as3820_sense_input(struct as3820_gpio *gpio, unsigned int line)
{
	int written, level, err;

	if (gpio->shows_levels)
		return as3820_read_level_bit(gpio->as, line);

	for (written = 1; written >= 0; written--) {
		err = as3820_write_level_bit(gpio->as, line, written);
		if (err)
			return err;
		level = as3820_read_level_bit(gpio->as, line);
		if (level < 0)
			return level;
		if (level != written) {
			gpio->shows_levels = true;
			return level;
		}
	}
	return -ENODATA;
}

static int as3820_get_input(struct as3820_gpio *gpio, unsigned int line)
{
	struct ledchain *chain = gpio->as->chain;
	int result;

	if (!chain->readable)
		return -ENODATA;
	result = ledchain_lock(chain);
	if (result)
		return result;
	result = as3820_sense_input(gpio, line);
	ledchain_unlock(chain);
	return result;
}

/* For an output, returns the level that was set. */
static int as3820_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	u8 field = READ_ONCE(*as3820_pin_field(chip, line));

	if (field & AS3820_PIN_INPUT)
		return as3820_get_input(gpiochip_get_data(chip), line);
	return FIELD_GET(AS3820_PIN_HIGH, field);
}

LEDCHAIN_GPIO_SETTER(as3820_gpio_set, as3820_gpio_direction_output)

/* gpiolib sets the drive just before it makes a line an output. */
static int as3820_gpio_set_config(struct gpio_chip *chip, unsigned int line, unsigned long config)
{
	enum pin_config_param param = pinconf_to_config_param(config);
	struct as3820_gpio *gpio = gpiochip_get_data(chip);

	if (param != PIN_CONFIG_DRIVE_OPEN_DRAIN && param != PIN_CONFIG_DRIVE_PUSH_PULL)
		return -ENOTSUPP;
	assign_bit(line, gpio->open_drain, param == PIN_CONFIG_DRIVE_OPEN_DRAIN);
	return 0;
}

/* A pin is free if the package has it and neither a comparator nor the converter uses it. */
static bool as3820_pin_is_free(struct as3820 *as, unsigned int line)
{
	const struct as3820_chip *chip = &as->chips[line / AS3820_PINS];

	if (line % AS3820_PINS == 0 && chip->enables_converter)
		return false;
	return chip->has_pins && !(chip->comparators & BIT(line % AS3820_PINS));
}

/* Older kernels heed the mask of valid lines only if there is this callback. */
static int as3820_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	return 0;
}

static int as3820_gpio_init_valid_mask(struct gpio_chip *chip, unsigned long *valid,
				       unsigned int count)
{
	struct as3820_gpio *gpio = gpiochip_get_data(chip);
	unsigned int line;

	for (line = 0; line < count; line++)
		if (!as3820_pin_is_free(gpio->as, line))
			clear_bit(line, valid);
	return 0;
}

static const char *const *as3820_name_lines(struct as3820 *as, unsigned int count)
{
	static const char *const pin_names[AS3820_PINS] = { "dcdcen", "mode3d" };
	struct device *dev = &as->spi->dev;
	const char **names = devm_kcalloc(dev, count, sizeof(*names), GFP_KERNEL);
	unsigned int line;

	if (!names)
		return NULL;
	for (line = 0; line < count; line++) {
		names[line] = devm_kasprintf(dev, GFP_KERNEL, "%s-node%u-%s",
					     dev_name(&as->chain->dev), line / AS3820_PINS + 1,
					     pin_names[line % AS3820_PINS]);
		if (!names[line])
			return NULL;
	}
	return names;
}

int as3820_gpio_register(struct as3820 *as)
{
	unsigned int line = 0, count = as->chain->num_nodes * AS3820_PINS;
	struct device *dev = &as->spi->dev;
	struct as3820_gpio *gpio;

	while (line < count && !as3820_pin_is_free(as, line))
		line++;
	if (line == count)
		return 0;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;
	gpio->as = as;
	gpio->chip = (struct gpio_chip) {
		.label = dev_name(&as->chain->dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = count,
		.names = as3820_name_lines(as, count),
		.can_sleep = true,
		.init_valid_mask = as3820_gpio_init_valid_mask,
		.request = as3820_gpio_request,
		.get_direction = as3820_gpio_get_direction,
		.direction_input = as3820_gpio_direction_input,
		.direction_output = as3820_gpio_direction_output,
		.get = as3820_gpio_get,
		.set = as3820_gpio_set,
		.set_config = as3820_gpio_set_config,
	};
	if (!gpio->chip.names)
		return -ENOMEM;
	return devm_gpiochip_add_data(dev, &gpio->chip, gpio);
}
