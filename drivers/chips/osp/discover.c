// SPDX-License-Identifier: GPL-2.0-only
/* Finds out which nodes there are, by asking the chain or else from the device tree. */
#include <linux/slab.h>

#include "osp.h"

static unsigned int osp_max_length(struct osp *osp, struct osp_branch *branch)
{
	unsigned int last = OSP_MAX_ADDRESS;

	if (osp->num_branches > 1 || branch->address > 1)
		last = min(last, branch->address | (OSP_BRANCH_SIZE - 1U));
	return last - branch->address + 1;
}

/* Branch 0 includes the trunk, and so begins at address 1. */
static int osp_read_branches(struct osp *osp)
{
	int i, count = device_property_count_u32(osp->dev, "ams,branches");
	u32 masks[OSP_MAX_BRANCHES] = { };

	if (!device_property_present(osp->dev, "ams,branches"))
		count = 1;
	else if (count < 1 || count > OSP_MAX_BRANCHES ||
		 device_property_read_u32_array(osp->dev, "ams,branches", masks, count))
		count = 0;
	for (i = 0; i < count; i++) {
		if (masks[i] >= OSP_MAX_BRANCHES || (i && masks[i] <= masks[i - 1]))
			break;
		osp->branches[i].address = masks[i] ? masks[i] * OSP_BRANCH_SIZE : 1;
	}
	if (!count || i < count)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,branches must list masks from 0 to 7, in rising order\n");
	if (masks[count - 1] && osp->link != OSP_USE)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,branches needs an ams,link of use: a star is bidirectional\n");
	osp->num_branches = count;
	return 0;
}

/* Leaves the lengths at 0 if they are to be discovered. */
static int osp_read_lengths(struct osp *osp, bool required)
{
	static const char name[] = "ams,branch-lengths";
	u32 lengths[OSP_MAX_BRANCHES] = { };
	unsigned int i;
	int err;

	if (osp->num_branches == 1) {
		err = ledchain_read_length(osp->dev, osp_max_length(osp, osp->branches), required,
					   lengths);
		osp->branches[0].length = lengths[0];
		return err;
	}
	if (device_property_present(osp->dev, "chain-length"))
		return dev_err_probe(osp->dev, -EINVAL, "chain-length must give way to %s\n", name);
	if (!required && !device_property_present(osp->dev, name))
		return 0;

	if (device_property_count_u32(osp->dev, name) == osp->num_branches)
		device_property_read_u32_array(osp->dev, name, lengths, osp->num_branches);
	for (i = 0; i < osp->num_branches; i++) {
		if (!lengths[i] || lengths[i] > osp_max_length(osp, &osp->branches[i]))
			return dev_err_probe(osp->dev, -EINVAL,
					     "%s must have an entry for each branch; number %u must be 1 to %u\n",
					     name, i + 1, osp_max_length(osp, &osp->branches[i]));
		osp->branches[i].length = lengths[i];
	}
	return 0;
}

/* Addresses a branch and identifies its nodes. Its reach becomes the number identified. */
static int osp_explore_branch(struct osp *osp, struct osp_branch *branch,
			      struct osp_identity *found)
{
	int counted, limit, err;

	branch->extent = osp_max_length(osp, branch);
	counted = osp_init_branch(osp, branch, OSP_TRIES);
	if (osp_is_bus_error(counted))
		return counted;

	/* If the chain is not terminated, INIT has no answer but still gives out addresses. */
	if (counted > 0)
		branch->extent = min_t(int, counted, branch->extent);
	limit = branch->extent;
	if (branch->length)
		limit = min_t(int, limit, branch->length);
	for (; branch->reach < limit; branch->reach++) {
		err = osp_identify(osp, branch, branch->address + branch->reach, found++);
		if (err == -ENXIO)
			break;
		if (err)
			return err;
	}

	if (!branch->length && (!branch->reach || branch->reach < counted))
		return ledchain_probe_later(osp->dev, "the chain does not answer");
	if (branch->length && branch->length != max_t(int, counted, branch->reach))
		dev_warn(osp->dev, "%u nodes expected from address %u on, but %d found\n",
			 branch->length, branch->address, max_t(int, counted, branch->reach));
	else if (counted < 0 && osp->num_branches == 1)
		dev_warn(osp->dev, "no end of line after node %u: cut, or not terminated\n",
			 branch->reach);
	if (!branch->length)
		branch->length = branch->reach;
	branch->extent = max_t(int, branch->length, counted);
	return 0;
}

static unsigned int osp_trunk_before(struct osp *osp, struct osp_branch *branch)
{
	const struct osp_branch *first = osp->branches;

	return branch > first && first->address == 1 ? first->extent : 0;
}

static int osp_create_nodes(struct osp *osp, const struct osp_identity *found,
			    enum osp_part default_part)
{
	struct osp_branch *branch;
	struct osp_node *n;
	unsigned int i;
	int err;

	err = ledchain_create_compact_nodes(osp->chain, osp->num_nodes, AS1163_OUTPUTS);
	if (err)
		return err;
	osp->nodes = devm_kcalloc(osp->dev, osp->num_nodes, sizeof(*osp->nodes), GFP_KERNEL);
	if (!osp->nodes)
		return -ENOMEM;

	n = osp->nodes;
	osp_for_each_branch(osp, branch) {
		branch->nodes = n;
		for (i = 0; i < branch->length; i++, n++) {
			n->node = ledchain_node_at(osp->chain, n - osp->nodes);
			n->branch = branch;
			n->address = branch->address + i;
			err = osp_read_description(n, default_part);
			if (err)
				return err;
			if (i < branch->reach) {
				n->part = found[n - osp->nodes].part;
				n->config = found[n - osp->nodes].config;
				n->empty_channels = found[n - osp->nodes].empty_channels;
				n->identified = true;
			}
		}
	}
	return 0;
}

static int osp_count_nodes(struct osp *osp, struct osp_identity *found)
{
	struct osp_branch *branch;
	int err;

	if (osp->discovers) {
		osp_put_reset(osp);
		err = osp_flush(osp);
		if (err)
			return err;
	}
	osp_for_each_branch(osp, branch) {
		branch->trunk = osp_trunk_before(osp, branch);
		branch->extent = branch->length;
		if (osp->discovers) {
			err = osp_explore_branch(osp, branch, found + osp->num_nodes);
			if (err)
				return err;
		}
		osp->num_nodes += branch->length;
	}
	return 0;
}

int osp_find_nodes(struct osp *osp, enum osp_part default_part)
{
	struct osp_identity *found;
	int err;

	osp->discovers = osp->chain->readable &&
			 !device_property_present(osp->dev, "ams,skip-discovery");
	osp->skips_empty_channels = device_property_present(osp->dev, "ams,skip-empty-channels");
	if (osp->skips_empty_channels && !osp->discovers)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,skip-empty-channels needs a link that can read, and no ams,skip-discovery\n");
	err = osp_read_branches(osp);
	if (err)
		return err;
	err = osp_read_lengths(osp, !osp->discovers);
	if (err)
		return err;
	found = kcalloc(OSP_MAX_ADDRESS, sizeof(*found), GFP_KERNEL);
	if (!found)
		return -ENOMEM;
	err = osp_count_nodes(osp, found);
	if (!err)
		err = osp_create_nodes(osp, found, default_part);
	kfree(found);
	return err;
}
