// SPDX-License-Identifier: GPL-2.0-only
/* A chain's directory in debugfs, which shows the account of bus time. */
#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "core.h"

static struct dentry *ledchain_debugfs_root;

static int ledchain_bus_time_show(struct seq_file *file, void *unused)
{
	struct ledchain_core *core = file->private;
	const u64 *spent_ns = core->account.spent_ns;
	int err;

	err = ledchain_lock(&core->chain);
	if (err)
		return err;
	seq_printf(file, "updates: %llu\n", spent_ns[LEDCHAIN_BUS_UPDATE]);
	seq_printf(file, "polls: %llu\n", spent_ns[LEDCHAIN_BUS_POLL]);
	seq_printf(file, "requests: %llu\n", spent_ns[LEDCHAIN_BUS_REQUEST]);
	ledchain_unlock(&core->chain);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ledchain_bus_time);

static void ledchain_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int ledchain_debugfs_add(struct ledchain_core *core)
{
	struct ledchain *chain = &core->chain;

	chain->debugfs = debugfs_create_dir(dev_name(&chain->dev), ledchain_debugfs_root);
	debugfs_create_file("bus_time_ns", 0400, chain->debugfs, core, &ledchain_bus_time_fops);
	return devm_add_action_or_reset(ledchain_parent(core), ledchain_debugfs_remove,
					chain->debugfs);
}

void ledchain_debugfs_init(void)
{
	ledchain_debugfs_root = debugfs_create_dir("ledchain", NULL);
}

void ledchain_debugfs_exit(void)
{
	debugfs_remove(ledchain_debugfs_root);
}
