// SPDX-License-Identifier: GPL-2.0-only
/* The debugfs file "link" shows what the driver has detected about the line. */
#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "ind83080.h"

static const char *ind_variant_choice(const struct ind *ind, unsigned int bit)
{
	if (ind->unsettled & BIT(bit))
		return "unknown";
	return ind_variants[bit].choices[(ind->link.mode.variant >> bit) & 1];
}

static int ind_link_show(struct seq_file *file, void *unused)
{
	struct ind *ind = file->private;
	unsigned int bit;
	int err = ledchain_lock(ind->chain);

	if (err)
		return err;
	seq_printf(file, "echo: %s\n", ledchain_uart_echoes(ind->link.uart) ? "yes" : "no");
	seq_printf(file, "break: %s\n",
		   ledchain_uart_breaks_by_zero(ind->link.uart) ? "zero-byte" : "control");
	for (bit = 0; bit < ELINS_VARIANT_BITS; bit++)
		seq_printf(file, "%s: %s\n", ind_variants[bit].property,
			   ind_variant_choice(ind, bit));
	ledchain_unlock(ind->chain);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ind_link);

void ind_debugfs_add(struct ind *ind)
{
	debugfs_create_file("link", 0444, ind->chain->debugfs, ind, &ind_link_fops);
}
