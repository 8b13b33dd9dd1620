// SPDX-License-Identifier: GPL-2.0-only
/* The attributes of a chain. */
#include <linux/bitmap.h>
#include <linux/math64.h>

#include <ledchain/sysfs.h>

#include "core.h"

#define MAX_PERIOD_MS	(24 * 60 * 60 * MSEC_PER_SEC)

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_ledchain(dev)->chip);
}
static DEVICE_ATTR_RO(chip);

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_core(dev)->label);
}
static DEVICE_ATTR_RO(label);

static ssize_t num_nodes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_ledchain(dev)->num_nodes);
}
static DEVICE_ATTR_RO(num_nodes);

static ssize_t num_pixels_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_core(dev)->layout.num_pixels);
}
static DEVICE_ATTR_RO(num_pixels);

static ssize_t num_values_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_core(dev)->layout.num_values);
}
static DEVICE_ATTR_RO(num_values);

/* A mask, as a list of the longest chain's pixels might not fit in a page. */
static ssize_t rgb_pixel_mask_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ledchain_layout *layout = &dev_to_core(dev)->layout;
	unsigned long *mask = bitmap_zalloc(layout->num_pixels, GFP_KERNEL);
	unsigned int i;
	ssize_t len;

	if (!mask)
		return -ENOMEM;
	for (i = 0; i < layout->num_pixels; i++)
		if (layout->pixels[i].color == LED_COLOR_ID_RGB)
			__set_bit(i, mask);
	len = sysfs_emit(buf, "%*pb\n", layout->num_pixels, mask);
	bitmap_free(mask);
	return len;
}
static DEVICE_ATTR_RO(rgb_pixel_mask);

static ssize_t frame_time_us_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n",
			  DIV_ROUND_UP_ULL(to_ledchain(dev)->frame_time_ns, NSEC_PER_USEC));
}
static DEVICE_ATTR_RO(frame_time_us);

static ssize_t faults_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ledchain_show_faults(to_ledchain(dev), READ_ONCE(dev_to_core(dev)->faults), buf);
}
static DEVICE_ATTR_RO(faults);

static ssize_t faults_seen_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ledchain_show_faults(to_ledchain(dev), READ_ONCE(dev_to_core(dev)->faults_seen),
				    buf);
}
static DEVICE_ATTR_RO(faults_seen);

static ssize_t faulty_nodes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledchain *chain = to_ledchain(dev);
	struct ledchain_node *node;
	unsigned long *faulty;
	ssize_t len;

	if (!chain->readable)
		return -ENODATA;
	faulty = bitmap_zalloc(chain->num_nodes + 1, GFP_KERNEL);
	if (!faulty)
		return -ENOMEM;
	ledchain_for_each_node(chain, node)
		__assign_bit(node->number, faulty, READ_ONCE(node->faults));
	len = sysfs_emit(buf, "%*pbl\n", chain->num_nodes + 1, faulty);
	bitmap_free(faulty);
	/* Refuse a list that does not fit in the page: its last number might be cut. */
	return buf[len - 1] == '\n' ? len : -EFBIG;
}
static DEVICE_ATTR_RO(faulty_nodes);

static ssize_t clear_faults_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	bool clear;
	int err;

	err = kstrtobool(buf, &clear);
	if (err)
		return err;
	err = ledchain_lock(to_ledchain(dev));
	if (err)
		return err;
	if (clear)
		ledchain_clear_faults(dev_to_core(dev));
	ledchain_unlock(to_ledchain(dev));
	return count;
}
static DEVICE_ATTR_WO(clear_faults);

static ssize_t ledchain_store_period(struct device *dev, const char *buf, size_t count,
				     void (*set)(struct ledchain_core *core, unsigned int ms))
{
	unsigned int ms;
	int err = kstrtouint(buf, 10, &ms);

	if (err)
		return err;
	if (ms > MAX_PERIOD_MS)
		return -ERANGE;
	set(dev_to_core(dev), ms);
	return count;
}

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_core(dev)->health.interval_ms));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	return ledchain_store_period(dev, buf, count, ledchain_set_poll_interval);
}
static DEVICE_ATTR_RW(poll_interval_ms);

static ssize_t idle_timeout_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_core(dev)->queue.idle_timeout_ms));
}

static ssize_t idle_timeout_ms_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	return ledchain_store_period(dev, buf, count, ledchain_set_idle_timeout);
}
static DEVICE_ATTR_RW(idle_timeout_ms);

static struct attribute *chain_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_label.attr,
	&dev_attr_num_nodes.attr,
	&dev_attr_num_pixels.attr,
	&dev_attr_num_values.attr,
	&dev_attr_rgb_pixel_mask.attr,
	&dev_attr_frame_time_us.attr,
	&dev_attr_faults.attr,
	&dev_attr_faults_seen.attr,
	&dev_attr_faulty_nodes.attr,
	&dev_attr_clear_faults.attr,
	&dev_attr_poll_interval_ms.attr,
	&dev_attr_idle_timeout_ms.attr,
	NULL
};

static const struct attribute_group chain_group = {
	.attrs = chain_attrs,
};

static ssize_t statistic_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	void *statistics = &dev_to_core(dev)->statistics;
	atomic_long_t *counter = statistics + ledchain_attr_index(attr);

	return sysfs_emit(buf, "%lu\n", (unsigned long)atomic_long_read(counter));
}

#define STATISTIC(name) \
	LEDCHAIN_ATTR(name, 0444, statistic_show, NULL, offsetof(struct ledchain_statistics, name))

STATISTIC(frames);
STATISTIC(bus_errors);
STATISTIC(partial_frames);
STATISTIC(recoveries);
STATISTIC(polls);

static struct attribute *statistics_attrs[] = {
	&ledchain_attr_frames.attr.attr,
	&ledchain_attr_bus_errors.attr.attr,
	&ledchain_attr_partial_frames.attr.attr,
	&ledchain_attr_recoveries.attr.attr,
	&ledchain_attr_polls.attr.attr,
	NULL
};

static const struct attribute_group statistics_group = {
	.name = "statistics",
	.attrs = statistics_attrs,
};

const struct attribute_group *ledchain_groups[] = {
	&chain_group,
	&statistics_group,
	NULL
};
