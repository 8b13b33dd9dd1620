// SPDX-License-Identifier: GPL-2.0-only
/* An LED class device for each pixel. */
#include <linux/led-class-multicolor.h>
#include <linux/math64.h>

#include "core.h"

#define DEFAULT_MAX_BRIGHTNESS	255
#define NAME_SIZE		48

struct pixel_led {
	struct led_classdev_mc multi;
	struct mc_subled colors[LEDCHAIN_RGB];
	struct ledchain_core *core;
	u16 first_value;
	char name[NAME_SIZE];
};

struct pixel_leds {
	unsigned int count;
	struct pixel_led led[];
};

static struct pixel_led *ledchain_pixel_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct pixel_led, multi.led_cdev);
}

/*
 * A max-brightness above 255 makes the steps finer. One below 255 limits the duty, as
 * the common LED binding says. The LED core does not clamp an intensity, so this does.
 */
static u16 ledchain_led_duty(struct led_classdev *cdev, unsigned int brightness,
			     unsigned int intensity)
{
	u32 max = cdev->max_brightness;
	u32 full = max * max_t(u32, max, DEFAULT_MAX_BRIGHTNESS);
	u32 product = min(brightness, max) * min(intensity, max);
	u16 duty = div_u64((u64)product * LEDCHAIN_FULL_DUTY + full / 2, full);

	if (product && !duty)
		return 1;
	return duty;
}

static void ledchain_led_set_single(struct led_classdev *cdev, enum led_brightness brightness)
{
	u16 duty = ledchain_led_duty(cdev, brightness, cdev->max_brightness);
	struct pixel_led *led = ledchain_pixel_led(cdev);

	ledchain_set_values(led->core, led->first_value, &duty, 1);
}

static void ledchain_led_set_rgb(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct pixel_led *led = ledchain_pixel_led(cdev);
	u16 duty[LEDCHAIN_RGB];
	unsigned int i;

	for (i = 0; i < LEDCHAIN_RGB; i++)
		duty[i] = ledchain_led_duty(cdev, brightness, READ_ONCE(led->colors[i].intensity));
	ledchain_set_values(led->core, led->first_value, duty, LEDCHAIN_RGB);
}

static int ledchain_read_led_color(struct device *dev, const struct ledchain_pixel *pixel,
				   u32 *color)
{
	bool rgb = pixel->color == LED_COLOR_ID_RGB;
	int err;

	*color = pixel->color;
	err = ledchain_read_u32(dev, pixel->fwnode, "color", 0, LED_COLOR_ID_MAX - 1, color);
	if (!err && rgb != ledchain_is_multicolor(*color))
		return dev_err_probe(dev, -EINVAL, "%pfwP: color must be %s, as the pixel has %s\n",
				     pixel->fwnode, rgb ? "RGB" : "a single colour",
				     rgb ? "three outputs" : "one output");
	return err;
}

static void ledchain_init_led(struct pixel_led *led, u32 color, u32 max_brightness)
{
	struct led_classdev *cdev = &led->multi.led_cdev;
	unsigned int i;

	cdev->name = led->name;
	cdev->max_brightness = max_brightness;
	cdev->brightness_set = ledchain_led_set_single;
	if (!ledchain_is_multicolor(color))
		return;

	cdev->brightness_set = ledchain_led_set_rgb;
	led->multi.subled_info = led->colors;
	led->multi.num_colors = LEDCHAIN_RGB;
	for (i = 0; i < LEDCHAIN_RGB; i++) {
		led->colors[i].color_index = LED_COLOR_ID_RED + i;
		led->colors[i].channel = i;
		led->colors[i].intensity = max_brightness;
	}
}

static int ledchain_register_led(struct pixel_led *led, struct fwnode_handle *fwnode)
{
	struct device *dev = ledchain_parent(led->core);
	struct led_init_data naming = { .fwnode = fwnode };
	struct led_init_data *init_data = &naming;

	/* A label is the whole name. Any other name begins with the chain's. */
	if (!fwnode_property_present(fwnode, "label")) {
		naming.devicename = dev_name(&led->core->chain.dev);
		naming.devname_mandatory = true;
		naming.default_label = strchr(led->name, ':') + 1;
		/* From a colour alone, the LED core would make a name with no number. */
		if (fwnode_property_present(fwnode, "color") &&
		    !fwnode_property_present(fwnode, "function"))
			init_data = NULL;
	}

	if (led->multi.num_colors)
		return led_classdev_multicolor_register_ext(dev, &led->multi, init_data);
	return led_classdev_register_ext(dev, &led->multi.led_cdev, init_data);
}

static int ledchain_add_led(struct ledchain_core *core, struct pixel_led *led, unsigned int index,
			    u32 max_brightness)
{
	static const char *const states[] = { "on", "off", "keep" };
	const struct ledchain_pixel *pixel = &core->layout.pixels[index];
	struct led_classdev *cdev = &led->multi.led_cdev;
	struct device *dev = ledchain_parent(core);
	unsigned int state = 1;
	u32 color;
	int err;

	err = ledchain_read_led_color(dev, pixel, &color);
	if (err)
		return err;
	err = ledchain_read_u32(dev, pixel->fwnode, "max-brightness", 1, U16_MAX, &max_brightness);
	if (err)
		return err;
	err = ledchain_read_string_choice(dev, pixel->fwnode, "default-state", states,
					  ARRAY_SIZE(states), &state);
	if (err)
		return err;

	led->core = core;
	led->first_value = pixel->first_value;
	snprintf(led->name, sizeof(led->name), "%s:%s:" LED_FUNCTION_INDICATOR "-%u",
		 dev_name(&core->chain.dev), led_get_color_name(color), index);
	ledchain_init_led(led, color, max_brightness);
	fwnode_property_read_string(pixel->fwnode, "linux,default-trigger", &cdev->default_trigger);
	/* "keep" acts as "off", because a chain starts dark. */
	if (!strcmp(states[state], "on")) {
		cdev->brightness = max_brightness;
		cdev->brightness_set(cdev, max_brightness);
	}

	err = ledchain_register_led(led, pixel->fwnode);
	if (err)
		return dev_err_probe(dev, err, "cannot register the LED of pixel %u\n", index);
	return 0;
}

static void ledchain_remove_leds(void *data)
{
	struct pixel_leds *leds = data;

	while (leds->count)
		led_classdev_unregister(&leds->led[--leds->count].multi.led_cdev);
	kvfree(leds);
}

int ledchain_leds_add(struct ledchain_core *core)
{
	const struct ledchain_layout *layout = &core->layout;
	struct device *dev = ledchain_parent(core);
	bool all = !device_property_present(dev, "no-pixel-leds");
	u32 max_brightness = DEFAULT_MAX_BRIGHTNESS;
	unsigned int i, count = 0;
	struct pixel_leds *leds;
	int err;

	err = ledchain_read_u32(dev, dev_fwnode(dev), "max-brightness", 1, U16_MAX,
				&max_brightness);
	if (err)
		return err;

	for (i = 0; i < layout->num_pixels; i++)
		if (all || layout->pixels[i].fwnode)
			count++;
	leds = ledchain_alloc_array(1, struct_size(leds, led, count));
	if (!leds)
		return -ENOMEM;
	err = devm_add_action_or_reset(dev, ledchain_remove_leds, leds);
	if (err)
		return err;

	for (i = 0; i < layout->num_pixels; i++) {
		if (!all && !layout->pixels[i].fwnode)
			continue;
		err = ledchain_add_led(core, &leds->led[leds->count], i, max_brightness);
		if (err)
			return err;
		leds->count++;
		cond_resched();
	}
	return 0;
}
