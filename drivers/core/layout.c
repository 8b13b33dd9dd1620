// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which outputs form which pixel.
 *
 * A "bundle" is an output together with those wired in parallel after it. On an RGB
 * node, each three bundles form a pixel if all three are in use and none is marked as
 * single-colour. Any other bundle in use is a single-colour pixel.
 */
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/leds.h>

#include "core.h"

#define NO_VALUE	U16_MAX

static const char *const color_orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };

struct wiring {
	u32 color;
	unsigned int order;
	u16 unused;
	u16 single;
	u16 parallel;
};

/* The chain's wiring does not apply to a part with its LEDs built in. */
static struct fwnode_handle *ledchain_wiring_owner(struct ledchain_node *node, const char *name)
{
	return node->fixed_colors ? node->fwnode : ledchain_property_owner(node, name);
}

/**
 * ledchain_read_outputs() - read a list of outputs, the node's own or else the chain's
 * @node: the node
 * @name: the property
 * @first: the lowest output that it may list
 * @mask: gains a bit for each output
 *
 * Return: 0, also if the property is absent, or -EINVAL, which has been logged.
 */
int ledchain_read_outputs(struct ledchain_node *node, const char *name, u32 first, u16 *mask)
{
	struct fwnode_handle *fwnode = ledchain_wiring_owner(node, name);
	u32 outputs[LEDCHAIN_MAX_OUTPUTS];
	int i, count;

	if (!fwnode_property_present(fwnode, name))
		return 0;
	count = fwnode_property_count_u32(fwnode, name);
	if (count < 1 || count > node->num_outputs ||
	    fwnode_property_read_u32_array(fwnode, name, outputs, count))
		goto wrong;
	for (i = 0; i < count; i++) {
		if (outputs[i] < first || outputs[i] >= node->num_outputs)
			goto wrong;
		*mask |= BIT(outputs[i]);
	}
	return 0;

wrong:
	return dev_err_probe(node->chain->dev.parent, -EINVAL,
			     "%pfwP: %s must list outputs from %u to %u\n",
			     fwnode, name, first, node->num_outputs - 1);
}
EXPORT_SYMBOL_GPL(ledchain_read_outputs);

static int ledchain_read_wiring(struct ledchain_node *node, struct wiring *wiring)
{
	struct device *dev = node->chain->dev.parent;
	int err;

	*wiring = (struct wiring) {
		.color = node->chain->ops->rgb ? LED_COLOR_ID_RGB : LED_COLOR_ID_WHITE,
		.unused = node->reserved_outputs,
	};
	err = ledchain_read_u32(dev, ledchain_wiring_owner(node, "color"), "color",
				0, LED_COLOR_ID_MAX - 1, &wiring->color);
	if (err)
		return err;
	err = ledchain_read_string_choice(dev, ledchain_wiring_owner(node, "color-order"),
					  "color-order", color_orders, ARRAY_SIZE(color_orders),
					  &wiring->order);
	if (err)
		return err;
	err = ledchain_read_outputs(node, "unused-outputs", 0, &wiring->unused);
	if (err)
		return err;
	err = ledchain_read_outputs(node, "single-color-outputs", 0, &wiring->single);
	if (err)
		return err;
	return ledchain_read_outputs(node, "parallel-outputs", 1, &wiring->parallel);
}

static unsigned int ledchain_add_pixel(struct ledchain_layout *layout, u8 color)
{
	unsigned int first = layout->num_values;

	layout->pixels[layout->num_pixels++] = (struct ledchain_pixel) {
		.first_value = first,
		.color = color,
	};
	layout->num_values += color == LED_COLOR_ID_RGB ? LEDCHAIN_RGB : 1;
	return first;
}

static void ledchain_assign_outputs(struct ledchain_node *node, unsigned long outputs,
				    unsigned int value)
{
	struct ledchain_layout *layout = &to_core(node->chain)->layout;
	unsigned int output;

	for_each_set_bit(output, &outputs, node->num_outputs)
		layout->source[node->first_output + output] = value;
	node->used_outputs |= outputs;
}

/* Fills in a mask of outputs for each bundle, and returns the number of bundles. */
static unsigned int ledchain_find_bundles(struct ledchain_node *node, const struct wiring *wiring,
					  u16 *bundles)
{
	unsigned int output, count = 0;

	for (output = 0; output < node->num_outputs; output++) {
		if (!(wiring->parallel & BIT(output)))
			count++;
		bundles[count - 1] |= BIT(output) & ~wiring->unused;
	}
	return count;
}

static bool ledchain_is_triplet(const struct wiring *wiring, const u16 *bundles)
{
	return bundles[0] && bundles[1] && bundles[2] &&
	       !((bundles[0] | bundles[1] | bundles[2]) & wiring->single);
}

static void ledchain_map_node(struct ledchain_node *node, const struct wiring *wiring)
{
	bool rgb = ledchain_is_multicolor(wiring->color);
	struct ledchain_layout *layout = &to_core(node->chain)->layout;
	u16 bundles[LEDCHAIN_MAX_OUTPUTS + LEDCHAIN_RGB] = { };
	unsigned int count = ledchain_find_bundles(node, wiring, bundles);
	const char *order = color_orders[wiring->order];
	u8 single_color = rgb ? LED_COLOR_ID_WHITE : wiring->color;
	unsigned int group, i, place, value;

	for (group = 0; group < count; group += LEDCHAIN_RGB) {
		if (rgb && ledchain_is_triplet(wiring, bundles + group)) {
			value = ledchain_add_pixel(layout, LED_COLOR_ID_RGB);
			for (i = 0; i < LEDCHAIN_RGB; i++) {
				place = strchr(order, "rgb"[i]) - order;
				ledchain_assign_outputs(node, bundles[group + place], value + i);
			}
			continue;
		}
		for (i = group; i < group + LEDCHAIN_RGB; i++)
			if (bundles[i])
				ledchain_assign_outputs(node, bundles[i],
							ledchain_add_pixel(layout, single_color));
	}
}

static void ledchain_put_pixel_fwnodes(void *data)
{
	struct ledchain_layout *layout = data;
	unsigned int i;

	for (i = 0; i < layout->num_pixels; i++)
		fwnode_handle_put(layout->pixels[i].fwnode);
}

static int ledchain_check_current_limit(struct device *dev, struct fwnode_handle *fwnode)
{
	u32 limit;

	return ledchain_read_u32(dev, fwnode, "led-max-microamp", 1, U32_MAX, &limit);
}

static int ledchain_attach_pixel_fwnode(struct ledchain_core *core, struct fwnode_handle *child)
{
	struct device *dev = ledchain_parent(core);
	struct ledchain_pixel *pixel;
	u32 index;
	int err;

	if (!fwnode_property_present(child, "reg"))
		return 0;
	err = ledchain_read_u32(dev, child, "reg", 0, core->layout.num_pixels - 1, &index);
	if (err)
		return err;
	err = ledchain_check_current_limit(dev, child);
	if (err)
		return err;

	pixel = &core->layout.pixels[index];
	if (pixel->fwnode)
		return dev_err_probe(dev, -EINVAL, "%pfwP: reg must differ from that of %pfwP\n",
				     child, pixel->fwnode);
	pixel->fwnode = fwnode_handle_get(child);
	return 0;
}

static int ledchain_attach_pixel_fwnodes(struct ledchain_core *core)
{
	struct device *dev = ledchain_parent(core);
	struct fwnode_handle *child;
	int err;

	err = devm_add_action_or_reset(dev, ledchain_put_pixel_fwnodes, &core->layout);
	if (err)
		return err;
	device_for_each_child_node(dev, child) {
		err = ledchain_attach_pixel_fwnode(core, child);
		if (err) {
			fwnode_handle_put(child);
			return err;
		}
	}
	return 0;
}

static int ledchain_allocate_layout(struct ledchain_core *core)
{
	struct ledchain_layout *layout = &core->layout;
	struct ledchain *chain = &core->chain;
	struct ledchain_node *node;

	ledchain_for_each_node(chain, node) {
		if (WARN_ON(node->num_outputs > LEDCHAIN_MAX_OUTPUTS))
			return -EINVAL;
		node->first_output = chain->num_outputs;
		chain->num_outputs += node->num_outputs;
	}
	if (WARN_ON(chain->num_outputs >= NO_VALUE))
		return -EINVAL;

	layout->pixels = ledchain_alloc_array(chain->num_outputs, sizeof(*layout->pixels));
	layout->source = ledchain_alloc_array(chain->num_outputs, sizeof(*layout->source));
	if (!layout->pixels || !layout->source)
		return -ENOMEM;
	memset16(layout->source, NO_VALUE, chain->num_outputs);
	return 0;
}

static int ledchain_finish_layout(struct ledchain_core *core)
{
	struct ledchain_layout *layout = &core->layout;
	struct ledchain_pixel *pixels;
	unsigned int i;

	layout->in_pin_order = layout->num_values == core->chain.num_outputs;
	for (i = 0; i < core->chain.num_outputs; i++) {
		if (layout->source[i] == NO_VALUE)
			layout->source[i] = layout->num_values;
		if (layout->source[i] != i)
			layout->in_pin_order = false;
	}

	/* Shrink the array, which had room for every output to be a pixel. */
	pixels = ledchain_alloc_array(layout->num_pixels, sizeof(*pixels));
	if (!pixels)
		return -ENOMEM;
	memcpy(pixels, layout->pixels, layout->num_pixels * sizeof(*pixels));
	kvfree(layout->pixels);
	layout->pixels = pixels;
	return 0;
}

/**
 * ledchain_map_outputs() - form the pixels, from the nodes and the device tree
 * @chain: with its nodes filled in
 *
 * Return: 0 or a negative error, which has been logged.
 */
int ledchain_map_outputs(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);
	struct device *dev = ledchain_parent(core);
	struct ledchain_node *node;
	struct wiring wiring;
	int err;

	err = ledchain_check_current_limit(dev, dev_fwnode(dev));
	if (err)
		return err;
	err = ledchain_allocate_layout(core);
	if (err)
		return err;
	ledchain_for_each_node(chain, node) {
		err = ledchain_read_wiring(node, &wiring);
		if (err)
			return err;
		err = ledchain_check_current_limit(dev, node->fwnode);
		if (err)
			return err;
		ledchain_map_node(node, &wiring);
	}
	if (!core->layout.num_pixels)
		return dev_err_probe(dev, -EINVAL,
				     "unused-outputs must leave at least one pixel\n");
	err = ledchain_finish_layout(core);
	if (err)
		return err;
	return ledchain_attach_pixel_fwnodes(core);
}
EXPORT_SYMBOL_GPL(ledchain_map_outputs);

static struct ledchain_pixel *ledchain_pixel_of_value(struct ledchain_layout *layout,
						      unsigned int value)
{
	unsigned int low = 0, high = layout->num_pixels;

	while (high - low > 1) {
		unsigned int middle = (low + high) / 2;

		if (layout->pixels[middle].first_value <= value)
			low = middle;
		else
			high = middle;
	}
	return &layout->pixels[low];
}

/**
 * ledchain_current_limit_ua() - the "led-max-microamp" that applies to an output
 * @node: of a chain whose outputs are mapped
 * @output: a pin; each of several in parallel gets an equal share
 *
 * Return: the pixel's limit, or else the node's, or else the chain's; or 0 if
 * there is none or the output is not in use.
 */
u32 ledchain_current_limit_ua(struct ledchain_node *node, unsigned int output)
{
	struct ledchain_layout *layout = &to_core(node->chain)->layout;
	const u16 *source = layout->source + node->first_output;
	static const char name[] = "led-max-microamp";
	unsigned int i, sharers = 0;
	struct ledchain_pixel *pixel;
	u32 limit;

	if (!(node->used_outputs & BIT(output)))
		return 0;
	pixel = ledchain_pixel_of_value(layout, source[output]);
	if (fwnode_property_read_u32(pixel->fwnode, name, &limit) &&
	    fwnode_property_read_u32(ledchain_property_owner(node, name), name, &limit))
		return 0;
	for (i = 0; i < node->num_outputs; i++)
		if (source[i] == source[output])
			sharers++;
	return max(limit / sharers, 1U);
}
EXPORT_SYMBOL_GPL(ledchain_current_limit_ua);
