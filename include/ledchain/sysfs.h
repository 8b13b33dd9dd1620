/* SPDX-License-Identifier: GPL-2.0-only */
/* For attributes that every chip has some of, so that they all look alike. */
#ifndef LEDCHAIN_SYSFS_H
#define LEDCHAIN_SYSFS_H

#include <linux/device.h>
#include <linux/sysfs.h>

/* One of several attributes that share their callbacks. */
struct ledchain_attribute {
	struct device_attribute attr;
	unsigned int index;
};

#define LEDCHAIN_ATTR(name, mode, show, store, which)			\
	static struct ledchain_attribute ledchain_attr_##name = {	\
		.attr = __ATTR(name, mode, show, store),		\
		.index = (which),					\
	}

static inline unsigned int ledchain_attr_index(struct device_attribute *attr)
{
	return container_of(attr, struct ledchain_attribute, attr)->index;
}

/* The bits that are set, as in "0,4-5". */
static inline ssize_t ledchain_emit_set(char *buf, unsigned long bits)
{
	return sysfs_emit(buf, "%*pbl\n", BITS_PER_LONG, &bits);
}

/* A number for each output or channel, with spaces between. */
static inline ssize_t ledchain_emit_values(char *buf, const unsigned int *values,
					   unsigned int count)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < count; i++)
		len += sysfs_emit_at(buf, len, "%u%c", values[i], i + 1 < count ? ' ' : '\n');
	return len;
}

#endif
