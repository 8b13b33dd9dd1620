// SPDX-License-Identifier: GPL-2.0-only
/* The interrupt pin of the AS1163's I2C bridge, as an input. */
#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "osp.h"

static int osp_gpio_get(struct gpio_chip *gpio, unsigned int line)
{
	struct osp_node *n = gpiochip_get_data(gpio);
	struct osp *osp = osp_of(n);
	u8 config;
	int err;

	err = ledchain_lock(osp->chain);
	if (err)
		return err;
	err = ledchain_user_result(osp->chain, osp_read(n, OSP_READI2CCFG, &config, 1));
	ledchain_unlock(osp->chain);
	if (err)
		return err;
	return config & OSP_I2C_INT_LOW ? 0 : 1;
}

static int osp_gpio_get_direction(struct gpio_chip *gpio, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int osp_gpio_direction_input(struct gpio_chip *gpio, unsigned int line)
{
	return 0;
}

int osp_gpio_register(struct osp_node *n, const char *label)
{
	struct osp *osp = osp_of(n);
	struct gpio_chip *gpio = devm_kzalloc(osp->dev, sizeof(*gpio), GFP_KERNEL);

	if (!gpio)
		return -ENOMEM;
	gpio->label = label;
	gpio->parent = n->node->device ? n->node->device : &osp->chain->dev;
	gpio->fwnode = n->node->fwnode;
	gpio->owner = THIS_MODULE;
	gpio->base = -1;
	gpio->ngpio = 1;
	gpio->can_sleep = true;
	gpio->get = osp_gpio_get;
	gpio->get_direction = osp_gpio_get_direction;
	gpio->direction_input = osp_gpio_direction_input;
	return devm_gpiochip_add_data(osp->dev, gpio, n);
}
