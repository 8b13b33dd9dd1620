// SPDX-License-Identifier: GPL-2.0-only
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/string.h>

#include "common.h"

const char *aled_take_wire(struct board *board)
{
	struct wire *wire = board_take_wire(board);
	size_t i, len = 0, size = 3 * wire->bytes + wire->count + 1;
	char *text = test_alloc(board->test, size);

	for (i = 0; i < wire->count; i++)
		len += scnprintf(text + len, size - len, "%s%*ph", i ? ", " : "",
				 (int)wire->record[i]->len, wire->record[i]->data);
	return text;
}

u16 aled_lit(struct board *board)
{
	unsigned int output;
	u16 lit = 0;

	for (output = 0; output < OUTPUTS; output++)
		if (board_light(board, 1, output))
			lit |= BIT(output);
	return lit;
}

void aled_drive_line(struct board *board, unsigned int line, int level)
{
	struct gpio_device *gpio = gpio_device_find_by_label(dev_name(sim_bus_device(board->bus)));
	struct kunit *test = board->test;

	KUNIT_ASSERT_NOT_NULL(test, gpio);
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(gpio_device_get_desc(gpio, line), level), 0);
	gpio_device_put(gpio);
}

struct frame *aled_frame(struct kunit *test, const u16 *values)
{
	struct frame *frame = frame_filled(test, 0);

	memcpy(frame->value, values, frame->count * sizeof(*values));
	return frame;
}
