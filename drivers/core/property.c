// SPDX-License-Identifier: GPL-2.0-only
/* Reads device-tree properties, and refuses a wrong one in a line that says what is right. */
#include <linux/export.h>
#include <linux/string.h>

#include "core.h"

#define CHOICES_TEXT_SIZE	160

/**
 * ledchain_property_owner() - where to read a property that may differ by node
 * @node: the node
 * @name: the property
 *
 * Return: the node's own entry in the device tree if it has the property, or else the chain's.
 */
struct fwnode_handle *ledchain_property_owner(struct ledchain_node *node, const char *name)
{
	if (fwnode_property_present(node->fwnode, name))
		return node->fwnode;
	return dev_fwnode(node->chain->dev.parent);
}
EXPORT_SYMBOL_GPL(ledchain_property_owner);

static bool ledchain_read_one_cell(struct fwnode_handle *fwnode, const char *name, u32 *value)
{
	return fwnode_property_count_u32(fwnode, name) == 1 &&
	       !fwnode_property_read_u32(fwnode, name, value);
}

/**
 * ledchain_read_u32() - read a number that must lie in a range
 * @dev: the bus device, for the message
 * @fwnode: the entry in the device tree, or NULL
 * @name: the property
 * @min: the lowest value allowed
 * @max: the highest value allowed
 * @value: the result; unchanged if the property is absent
 *
 * Return: 0, or -EINVAL after logging the range.
 */
int ledchain_read_u32(struct device *dev, struct fwnode_handle *fwnode, const char *name,
		      u32 min, u32 max, u32 *value)
{
	u32 given;

	if (!fwnode_property_present(fwnode, name))
		return 0;
	if (!ledchain_read_one_cell(fwnode, name, &given) || given < min || given > max)
		return dev_err_probe(dev, -EINVAL, "%pfwP: %s must be %u to %u\n",
				     fwnode, name, min, max);
	*value = given;
	return 0;
}
EXPORT_SYMBOL_GPL(ledchain_read_u32);

/**
 * ledchain_read_u32_choice() - read a number that must be one of a list
 * @dev: the bus device, for the message
 * @fwnode: the entry in the device tree, or NULL
 * @name: the property
 * @choices: the values allowed
 * @count: how many there are
 * @index: the result, an index into @choices; unchanged if the property is absent
 *
 * Return: 0, or -EINVAL after logging the choices.
 */
int ledchain_read_u32_choice(struct device *dev, struct fwnode_handle *fwnode, const char *name,
			     const u32 *choices, unsigned int count, unsigned int *index)
{
	char text[CHOICES_TEXT_SIZE];
	unsigned int i, len = 0;
	bool readable;
	u32 given;

	if (!fwnode_property_present(fwnode, name))
		return 0;
	readable = ledchain_read_one_cell(fwnode, name, &given);
	for (i = 0; i < count; i++) {
		if (readable && given == choices[i]) {
			*index = i;
			return 0;
		}
		len += scnprintf(text + len, sizeof(text) - len, "%s%u", i ? ", " : "", choices[i]);
	}
	return dev_err_probe(dev, -EINVAL, "%pfwP: %s must be one of %s\n", fwnode, name, text);
}
EXPORT_SYMBOL_GPL(ledchain_read_u32_choice);

/**
 * ledchain_read_string_choice() - read a string that must be one of a list
 * @dev: the bus device, for the message
 * @fwnode: the entry in the device tree, or NULL
 * @name: the property
 * @choices: the values allowed
 * @count: how many there are
 * @index: the result, an index into @choices; unchanged if the property is absent
 *
 * Return: 0, or -EINVAL after logging the choices.
 */
int ledchain_read_string_choice(struct device *dev, struct fwnode_handle *fwnode, const char *name,
				const char *const *choices, unsigned int count,
				unsigned int *index)
{
	char text[CHOICES_TEXT_SIZE];
	unsigned int i, len = 0;
	const char *given = "";

	if (!fwnode_property_present(fwnode, name))
		return 0;
	fwnode_property_read_string(fwnode, name, &given);
	for (i = 0; i < count; i++) {
		if (!strcmp(given, choices[i])) {
			*index = i;
			return 0;
		}
		len += scnprintf(text + len, sizeof(text) - len, "%s%s", i ? ", " : "", choices[i]);
	}
	return dev_err_probe(dev, -EINVAL, "%pfwP: %s must be one of %s\n", fwnode, name, text);
}
EXPORT_SYMBOL_GPL(ledchain_read_string_choice);

/**
 * ledchain_read_length() - read "chain-length"
 * @dev: the bus device
 * @max: the longest chain that the chip can form
 * @required: the link cannot count the nodes itself
 * @length: the result; 0 if the property is absent
 *
 * Return: 0 or -EINVAL.
 */
int ledchain_read_length(struct device *dev, u32 max, bool required, u32 *length)
{
	*length = 0;
	if (required && !device_property_present(dev, "chain-length"))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: chain-length must be 1 to %u; a write-only link needs it\n",
				     dev_fwnode(dev), max);
	return ledchain_read_u32(dev, dev_fwnode(dev), "chain-length", 1, max, length);
}
EXPORT_SYMBOL_GPL(ledchain_read_length);
