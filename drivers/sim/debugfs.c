// SPDX-License-Identifier: GPL-2.0-only
/* /sys/kernel/debug/ledchain-sim/busN/ */
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include <ledchain/compat.h>

#include "bus.h"

#define INJECT_LINE_MAX	128

static struct dentry *sim_debugfs_root;

static int sim_light_show(struct seq_file *file, void *unused)
{
	struct sim_bus *bus = file->private;
	unsigned int node, output, count, number = 0;
	u16 light[SIM_MAX_OUTPUTS];
	struct sim_model *model;

	/* Locked throughout, so that all lines are from one moment. */
	sim_bus_lock(bus);
	sim_for_each_model(bus, model) {
		for (node = 1; node <= model->num_nodes; node++) {
			count = model->ops->light(model, node, light);
			seq_printf(file, "%u:", ++number);
			for (output = 0; output < count; output++)
				seq_printf(file, " %u", light[output]);
			seq_putc(file, '\n');
		}
	}
	sim_bus_unlock(bus);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_light);

static int sim_state_show(struct seq_file *file, void *unused)
{
	char *state = kmalloc(SIM_STATE_SIZE, GFP_KERNEL);
	struct sim_bus *bus = file->private;
	unsigned int node;

	if (!state)
		return -ENOMEM;
	for (node = 1; node <= sim_bus_num_nodes(bus); node++) {
		sim_bus_state(bus, node, state);
		seq_printf(file, "%u:%s\n", node, state);
	}
	kfree(state);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_state);

static int sim_bus_time_ns_show(struct seq_file *file, void *unused)
{
	seq_printf(file, "%llu\n", sim_bus_time_ns(file->private));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_bus_time_ns);

static void sim_show_record(struct seq_file *file, const struct sim_record *record)
{
	char hex[128];
	size_t done, step;

	if (!record->len) {
		seq_puts(file, "break\n");
		return;
	}
	seq_printf(file, "%u ", record->rate_hz);
	for (done = 0; done < record->len; done += step) {
		step = min(record->len - done, sizeof(hex) / 2);
		bin2hex(hex, record->data + done, step);
		seq_write(file, hex, 2 * step);
	}
	seq_putc(file, '\n');
}

static int sim_wire_show(struct seq_file *file, void *unused)
{
	struct sim_bus *bus = file->private;
	struct sim_record *record;

	sim_bus_lock(bus);
	list_for_each_entry(record, &bus->wire, link) {
		if (seq_has_overflowed(file))
			break;
		sim_show_record(file, record);
	}
	sim_bus_unlock(bus);
	return 0;
}

static int sim_wire_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_wire_show, inode->i_private);
}

static ssize_t sim_wire_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim_bus *bus = file_inode(file)->i_private;

	sim_bus_lock(bus);
	sim_wire_clear(bus);
	sim_bus_unlock(bus);
	return count;
}

static const struct file_operations wire_fops = {
	.owner = THIS_MODULE,
	.open = sim_wire_open,
	.read = seq_read,
	.write = sim_wire_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int sim_violations_show(struct seq_file *file, void *unused)
{
	struct sim_bus *bus = file->private;

	sim_bus_lock(bus);
	seq_write(file, bus->violations.buffer, seq_buf_used(&bus->violations));
	sim_bus_unlock(bus);
	return 0;
}

static int sim_violations_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_violations_show, inode->i_private);
}

static ssize_t sim_violations_write(struct file *file, const char __user *buf, size_t count,
				    loff_t *pos)
{
	kfree(sim_bus_take_violations(file_inode(file)->i_private));
	return count;
}

static const struct file_operations violations_fops = {
	.owner = THIS_MODULE,
	.open = sim_violations_open,
	.read = seq_read,
	.write = sim_violations_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static ssize_t sim_inject_write(struct file *file, const char __user *buf, size_t count,
				loff_t *pos)
{
	char *line;
	int err;

	if (count > INJECT_LINE_MAX)
		return -EINVAL;
	line = memdup_user_nul(buf, count);
	if (IS_ERR(line))
		return PTR_ERR(line);
	err = sim_bus_inject(file->private_data, line);
	kfree(line);
	if (err)
		return err;
	return count;
}

static const struct file_operations inject_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = sim_inject_write,
};

static void sim_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int sim_debugfs_add(struct sim_bus *bus)
{
	struct dentry *dir;
	char name[16];

	snprintf(name, sizeof(name), "bus%u", bus->number);
	dir = debugfs_create_dir(name, sim_debugfs_root);
	debugfs_create_file("light", 0444, dir, bus, &sim_light_fops);
	debugfs_create_file("state", 0444, dir, bus, &sim_state_fops);
	debugfs_create_file("wire", 0644, dir, bus, &wire_fops);
	debugfs_create_file("bus_time_ns", 0444, dir, bus, &sim_bus_time_ns_fops);
	debugfs_create_u64("model_time_ns", 0444, dir, &bus->model_ns);
	debugfs_create_file("violations", 0644, dir, bus, &violations_fops);
	debugfs_create_file("inject", 0200, dir, bus, &inject_fops);
	return devm_add_action_or_reset(bus->dev, sim_debugfs_remove, dir);
}

void sim_debugfs_init(void)
{
	sim_debugfs_root = debugfs_create_dir("ledchain-sim", NULL);
}

void sim_debugfs_exit(void)
{
	debugfs_remove(sim_debugfs_root);
}
