// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wires beside a virtual bus, such as a fault pin, as GPIO lines and
 * interrupts. A line that nobody has driven is pulled high.
 */
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/property.h>

#include <ledchain/compat.h>

#include "bus.h"

#define NUM_PINS	(SIM_MAX_MODELS * SIM_PINS_PER_MODEL)

struct sim_pins {
	struct sim_bus *bus;
	struct gpio_chip gpio;
	struct irq_domain *domain;
	struct irq_work deliver;
	DECLARE_BITMAP(low, NUM_PINS);
	DECLARE_BITMAP(output, NUM_PINS);
	DECLARE_BITMAP(unmasked, NUM_PINS);
	DECLARE_BITMAP(edge_seen, NUM_PINS);
	u8 trigger[NUM_PINS];
};

static void sim_pins_deliver_interrupts(struct irq_work *work)
{
	struct sim_pins *pins = container_of(work, struct sim_pins, deliver);
	unsigned int line;

	for_each_set_bit(line, pins->unmasked, NUM_PINS) {
		u8 level = test_bit(line, pins->low) ? IRQ_TYPE_LEVEL_LOW : IRQ_TYPE_LEVEL_HIGH;

		if (test_and_clear_bit(line, pins->edge_seen) || (pins->trigger[line] & level))
			generic_handle_domain_irq_safe(pins->domain, line);
	}
}

void sim_pin_drive(struct sim_model *model, unsigned int pin, bool level)
{
	unsigned int line = (model - model->bus->models) * SIM_PINS_PER_MODEL + pin;
	struct sim_pins *pins = model->bus->pins;
	bool was_high = !test_bit(line, pins->low);

	if (was_high == level)
		return;
	change_bit(line, pins->low);
	if (pins->trigger[line] & (level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
		set_bit(line, pins->edge_seen);
	if (test_bit(line, pins->unmasked))
		irq_work_queue(&pins->deliver);
}

static void sim_pin_mask(struct irq_data *data)
{
	struct sim_pins *pins = irq_data_get_irq_chip_data(data);

	clear_bit(irqd_to_hwirq(data), pins->unmasked);
}

static void sim_pin_unmask(struct irq_data *data)
{
	struct sim_pins *pins = irq_data_get_irq_chip_data(data);

	set_bit(irqd_to_hwirq(data), pins->unmasked);
	irq_work_queue(&pins->deliver);
}

static int sim_pin_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_pins *pins = irq_data_get_irq_chip_data(data);

	pins->trigger[irqd_to_hwirq(data)] = type;
	return 0;
}

static const struct irq_chip pin_irq_chip = {
	.name = "ledchain-sim",
	.irq_mask = sim_pin_mask,
	.irq_unmask = sim_pin_unmask,
	.irq_set_type = sim_pin_set_type,
};

static int sim_pin_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &pin_irq_chip, handle_level_irq);
	return irq_set_chip_data(irq, domain->host_data);
}

static const struct irq_domain_ops pin_domain_ops = {
	.map = sim_pin_map,
	.xlate = irq_domain_xlate_twocell,
};

static int sim_pin_get(struct gpio_chip *gpio, unsigned int line)
{
	struct sim_pins *pins = gpiochip_get_data(gpio);

	return !test_bit(line, pins->low);
}

static int sim_pin_direction_output(struct gpio_chip *gpio, unsigned int line, int level)
{
	struct sim_pins *pins = gpiochip_get_data(gpio);
	struct sim_model *model = &pins->bus->models[line / SIM_PINS_PER_MODEL];

	sim_bus_lock(pins->bus);
	set_bit(line, pins->output);
	assign_bit(line, pins->low, !level);
	if (model->priv && model->ops->pin)
		model->ops->pin(model, line % SIM_PINS_PER_MODEL, level);
	sim_bus_unlock(pins->bus);
	return 0;
}

LEDCHAIN_GPIO_SETTER(sim_pin_set, sim_pin_direction_output)

static int sim_pin_direction_input(struct gpio_chip *gpio, unsigned int line)
{
	struct sim_pins *pins = gpiochip_get_data(gpio);

	clear_bit(line, pins->output);
	return 0;
}

static int sim_pin_get_direction(struct gpio_chip *gpio, unsigned int line)
{
	struct sim_pins *pins = gpiochip_get_data(gpio);

	return test_bit(line, pins->output) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_pin_to_irq(struct gpio_chip *gpio, unsigned int line)
{
	struct sim_pins *pins = gpiochip_get_data(gpio);
	unsigned int irq = irq_create_mapping(pins->domain, line);

	if (!irq)
		return -ENXIO;
	return irq;
}

static void sim_pins_remove_domain(void *data)
{
	struct sim_pins *pins = data;
	unsigned int line;

	irq_work_sync(&pins->deliver);
	for (line = 0; line < NUM_PINS; line++)
		irq_dispose_mapping(irq_find_mapping(pins->domain, line));
	irq_domain_remove(pins->domain);
}

int sim_pins_create(struct sim_bus *bus)
{
	struct sim_pins *pins = devm_kzalloc(bus->dev, sizeof(*pins), GFP_KERNEL);
	int err;

	if (!pins)
		return -ENOMEM;
	bus->pins = pins;
	pins->bus = bus;
	init_irq_work(&pins->deliver, sim_pins_deliver_interrupts);
	if (!device_property_present(bus->dev, "gpio-controller") || !bus->num_models)
		return 0;

	pins->domain = irq_domain_create_linear(dev_fwnode(bus->dev), NUM_PINS,
						&pin_domain_ops, pins);
	if (!pins->domain)
		return -ENOMEM;
	err = devm_add_action_or_reset(bus->dev, sim_pins_remove_domain, pins);
	if (err)
		return err;

	pins->gpio.label = dev_name(bus->dev);
	pins->gpio.parent = bus->dev;
	pins->gpio.owner = THIS_MODULE;
	pins->gpio.base = -1;
	pins->gpio.ngpio = bus->num_models * SIM_PINS_PER_MODEL;
	pins->gpio.can_sleep = true;
	pins->gpio.get = sim_pin_get;
	pins->gpio.set = sim_pin_set;
	pins->gpio.get_direction = sim_pin_get_direction;
	pins->gpio.direction_input = sim_pin_direction_input;
	pins->gpio.direction_output = sim_pin_direction_output;
	pins->gpio.to_irq = sim_pin_to_irq;
	return devm_gpiochip_add_data(bus->dev, &pins->gpio, pins);
}
