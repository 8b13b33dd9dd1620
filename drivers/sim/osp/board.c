// SPDX-License-Identifier: GPL-2.0-only
/* What the model's device-tree entry says about the parts and their wiring. */
#include <linux/device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "osp.h"

#define MAX_I2C_ADDRESS	0x7f

static int sim_osp_set_e3731i(struct osp_node *node, const u32 *args)
{
	node->e3731i = true;
	return 0;
}

static int sim_osp_set_fuses(struct osp_node *node, const u32 *args)
{
	if (args[0] >= OTP_SIZE || args[1] > U8_MAX)
		return -EINVAL;
	node->fuses[args[0]] = args[1];
	return 0;
}

static int sim_osp_start_branch(struct osp_node *node, const u32 *args)
{
	if (node->e3731i || args[0] > OTP_BRANCH_MASK)
		return -EINVAL;
	node->chain->star = true;
	node->starts_branch = true;
	node->mask_pins = args[0];
	node->fuses[OTP_FUNCTIONS] |= OTP_STAR;
	return 0;
}

static int sim_osp_add_board_target(struct osp_node *node, enum osp_i2c_kind kind, u32 address)
{
	if (node->e3731i || address > MAX_I2C_ADDRESS)
		return -EINVAL;
	return sim_osp_i2c_add_target(node, kind, address);
}

static int sim_osp_add_24c02(struct osp_node *node, const u32 *args)
{
	return sim_osp_add_board_target(node, OSP_24C02, args[0]);
}

static int sim_osp_add_24c32(struct osp_node *node, const u32 *args)
{
	return sim_osp_add_board_target(node, OSP_24C32, args[0]);
}

static int sim_osp_add_lm75(struct osp_node *node, const u32 *args)
{
	return sim_osp_add_board_target(node, OSP_LM75, args[0]);
}

/*
 * Each property is a list of rows, and a row starts with a node's number. They are
 * read in this order, because later ones check what earlier ones have set.
 */
static const struct node_property {
	const char *name;
	unsigned int row_size;
	int (*apply)(struct osp_node *node, const u32 *args);
} node_properties[] = {
	{ "ledchain,e3731i", 1, sim_osp_set_e3731i },
	{ "ledchain,fuses", 3, sim_osp_set_fuses },
	{ "ledchain,branches", 2, sim_osp_start_branch },
	{ "ledchain,eeprom-24c02", 2, sim_osp_add_24c02 },
	{ "ledchain,eeprom-24c32", 2, sim_osp_add_24c32 },
	{ "ledchain,sensor-lm75", 2, sim_osp_add_lm75 },
};

static int sim_osp_read_rows(struct osp_chain *chain, const struct node_property *property)
{
	struct sim_model *model = chain->model;
	int count = fwnode_property_count_u32(model->fwnode, property->name);
	u32 *cells, *row;
	int err;

	if (count <= 0)
		return 0;
	if (count % property->row_size)
		return -EINVAL;
	cells = kcalloc(count, sizeof(*cells), GFP_KERNEL);
	if (!cells)
		return -ENOMEM;
	err = fwnode_property_read_u32_array(model->fwnode, property->name, cells, count);
	for (row = cells; !err && row < cells + count; row += property->row_size) {
		if (row[0] >= 1 && row[0] <= model->num_nodes)
			err = property->apply(&chain->nodes[row[0] - 1], row + 1);
		else
			err = -EINVAL;
	}
	kfree(cells);
	return err;
}

static int sim_osp_read_link(struct osp_chain *chain)
{
	static const char *const names[] = {
		[OSP_TYPE_A] = "type-a", [OSP_TYPE_B] = "type-b", [OSP_USE] = "use",
	};
	struct sim_model *model = chain->model;
	const char *name = names[OSP_TYPE_A];
	int link;

	if (fwnode_property_read_string(model->fwnode, "ledchain,link", &name)) {
		/* The driver refuses a wrong name in its own entry, so the model need not. */
		fwnode_property_read_string(model->wired, "ams,link", &name);
		link = match_string(names, ARRAY_SIZE(names), name);
		if (link < 0)
			link = OSP_TYPE_A;
	} else {
		link = match_string(names, ARRAY_SIZE(names), name);
	}
	if (link < 0)
		return link;
	chain->link = link;
	if (link == OSP_TYPE_B && !chain->nodes->e3731i)
		chain->nodes->fuses[OTP_FUNCTIONS] |= OTP_TYPE_B;
	return 0;
}

/* Every branch hangs off the last node of the trunk, or off the host if there is no trunk. */
static void sim_osp_wire_up(struct osp_chain *chain)
{
	unsigned int count = chain->model->num_nodes, end = count, i;
	struct osp_node *node, *trunk_end = NULL;
	bool in_trunk = true;

	for (node = chain->nodes; node < chain->nodes + chain->model->num_nodes; node++) {
		struct osp_node *before = node->number > 1 ? node - 1 : NULL;

		if (node->starts_branch) {
			in_trunk = false;
			before = trunk_end;
		} else if (in_trunk) {
			trunk_end = node;
		}
		if (before) {
			node->depth = before->depth + 1;
			node->behind_e3731i = before->e3731i || before->behind_e3731i;
		}
	}

	chain->nodes[count - 1].ends_line = true;
	for (i = count; i > (trunk_end ? trunk_end->number : 0); i--) {
		node = &chain->nodes[i - 1];
		node->branch_end = end;
		node->ends_line = i == end;
		if (node->starts_branch)
			end = i - 1;
	}
}

static int sim_osp_refuse_property(struct osp_chain *chain, int err, const char *property)
{
	return dev_err_probe(chain->model->dev, err, "%pfwP: invalid %s\n", chain->model->fwnode,
			     property);
}

static void sim_osp_choose_readings(struct osp_readings *is, struct sim_model *model)
{
	struct fwnode_handle *fwnode = model->fwnode;

	is->late_i2c_answer = sim_model_harsh_flag(model, "ledchain,late-i2c-answer");
	is->e3731i_drops_groups = sim_model_harsh_flag(model, "ledchain,e3731i-drops-groups");
	is->unaddressed_forwards = sim_model_harsh_flag(model, "ledchain,unaddressed-forwards");
	is->status_first = sim_model_harsh_flag(model, "ledchain,status-first");
	is->stray_clock = sim_model_harsh_flag(model, "ledchain,stray-clock");
	is->slow_clock = sim_model_harsh_flag(model, "ledchain,slow-clock");
	is->slow_target = sim_model_harsh_flag(model, "ledchain,slow-target");
	is->unicast_currents = sim_model_harsh_flag(model, "ledchain,unicast-currents");
	is->i2c_needs_current = sim_model_harsh_flag(model, "ledchain,i2c-needs-current");
	is->slow_adc = sim_model_harsh_flag(model, "ledchain,slow-adc");
	is->slow_eeprom = sim_model_harsh_flag(model, "ledchain,slow-eeprom");
	is->no_first_temperature = sim_model_harsh_flag(model, "ledchain,no-first-temperature");
	is->e3731i_flags_sync = sim_model_harsh_flag(model, "ledchain,e3731i-flags-sync");
	is->supply_needs_pulse = sim_model_harsh_flag(model, "ledchain,supply-needs-pulse");

	/* For these three, the default is the harsher reading. */
	is->unaddressed_answers_ping =
		fwnode_property_present(fwnode, "ledchain,unaddressed-answers-p4err");
	is->only_reads_clear_flags =
		fwnode_property_present(fwnode, "ledchain,only-reads-clear-flags");
	is->fixed_thresholds = fwnode_property_present(fwnode, "ledchain,fixed-thresholds");
	/* With this one, no driver can bring a node back and keep the other nodes lit. */
	is->init_stops = fwnode_property_present(fwnode, "ledchain,init-stops");
	/* A driver cannot tell these two from the default. */
	is->lock_in_last_byte = fwnode_property_present(fwnode, "ledchain,lock-in-last-byte");
	is->e3731i_whole_degrees = fwnode_property_present(fwnode, "ledchain,e3731i-whole-degrees");
}

int sim_osp_read_board(struct osp_chain *chain)
{
	struct fwnode_handle *fwnode = chain->model->fwnode;
	unsigned int i;
	int err;

	for (i = 0; i < ARRAY_SIZE(node_properties); i++) {
		err = sim_osp_read_rows(chain, &node_properties[i]);
		if (err)
			return sim_osp_refuse_property(chain, err, node_properties[i].name);
	}
	err = sim_osp_read_link(chain);
	if (err)
		return sim_osp_refuse_property(chain, err, "ledchain,link");

	if (fwnode_property_present(fwnode, "ledchain,min-gap-ns") &&
	    fwnode_property_read_u32(fwnode, "ledchain,min-gap-ns", &chain->min_gap_ns))
		return sim_osp_refuse_property(chain, -EINVAL, "ledchain,min-gap-ns");
	if (fwnode_property_present(fwnode, "ledchain,power-up-us") &&
	    fwnode_property_read_u32(fwnode, "ledchain,power-up-us", &chain->power_up_us))
		return sim_osp_refuse_property(chain, -EINVAL, "ledchain,power-up-us");
	sim_osp_choose_readings(&chain->readings, chain->model);
	chain->auto_release = fwnode_property_present(fwnode, "ledchain,auto-release");
	chain->echo = fwnode_property_read_bool(fwnode, "ledchain,echo");
	chain->has_password = fwnode_property_present(fwnode, "ledchain,password");
	/* The password cannot be zero, because sending zero locks a node again. */
	if (chain->has_password &&
	    (fwnode_property_read_u8_array(fwnode, "ledchain,password", chain->password,
					   OSP_PASSWORD_SIZE) ||
	     !memchr_inv(chain->password, 0, OSP_PASSWORD_SIZE)))
		return sim_osp_refuse_property(chain, -EINVAL, "ledchain,password");

	sim_osp_wire_up(chain);
	return 0;
}
