// SPDX-License-Identifier: GPL-2.0-only
/* A daisy chain of ams AS3820: its board, and what can be done to it from outside. */
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "chip.h"

#define AS3820_ID		0x20a0
#define MAX_VSYNC_HZ		50000
#define MAX_HSYNC_HZ		2000000
#define ROOM_MILLICELSIUS	25000
#define HOT_MILLICELSIUS	150000
#define USUAL_DEMAND		128

static bool sim_as3820_in_range(int value, int low, int high)
{
	return value >= low && value <= high;
}

/* Leaves the chips from this one on without power. */
static void sim_as3820_cut_power(struct chain *chain, unsigned int node)
{
	while (chain->powered >= node) {
		struct chip *chip = &chain->chips[--chain->powered];

		sim_as3820_reset(chip);
		chip->upset = true;
	}
}

/* The outputs are dark while the power is off, even on a chip that starts lit. */
static void sim_as3820_power_cycle(struct chip *chip)
{
	sim_as3820_set_reg_pair(chip, CUR_ON, 0);
	sim_as3820_settle(chip);
	sim_as3820_reset(chip);
	chip->upset = true;
}

static void sim_as3820_brown_out(struct chip *chip)
{
	bool before = chip->around.undervoltage;

	chip->around.undervoltage = true;
	sim_as3820_settle(chip);
	chip->around.undervoltage = before;
}

static int sim_as3820_break_string(struct chip *chip, int output)
{
	if (!sim_as3820_in_range(output, 0, NUM_OUTPUTS - 1))
		return -ERANGE;
	chip->around.open |= BIT(output);
	return 0;
}

static int sim_as3820_short_string(struct chip *chip, int output, int millivolts)
{
	if (!sim_as3820_in_range(output, 0, NUM_OUTPUTS - 1) ||
	    !sim_as3820_in_range(millivolts, 0, U16_MAX))
		return -ERANGE;
	chip->around.shorted |= BIT(output);
	chip->around.short_mv[output] = millivolts;
	return 0;
}

static int sim_as3820_set_demand(struct chip *chip, int loop, int count)
{
	if (!sim_as3820_in_range(loop, 1, NUM_GROUPS) || !sim_as3820_in_range(count, 0, U8_MAX))
		return -ERANGE;
	chip->around.demand[loop - 1] = count;
	return 0;
}

static int sim_as3820_hold_pin_low(struct chip *chip, int line)
{
	if (!sim_as3820_in_range(line, 1, NUM_GROUPS))
		return -ERANGE;
	chip->around.pins_held_low |= BIT(line - 1);
	return 0;
}

static int sim_as3820_inject_into_chip(struct chip *chip, const struct sim_event *event)
{
	const int *args = event->args;

	if (sim_event_is(event, "open", 1))
		return sim_as3820_break_string(chip, args[0]);
	if (sim_event_is(event, "short", 1))
		return sim_as3820_short_string(chip, args[0], U16_MAX);
	if (sim_event_is(event, "short", 2))
		return sim_as3820_short_string(chip, args[0], args[1]);
	if (sim_event_is(event, "demand", 2))
		return sim_as3820_set_demand(chip, args[0], args[1]);
	if (sim_event_is(event, "pin-low", 1))
		return sim_as3820_hold_pin_low(chip, args[0]);

	if (sim_event_is(event, "overtemp", 0))
		chip->around.millicelsius = HOT_MILLICELSIUS;
	else if (sim_event_is(event, "temp", 1))
		chip->around.millicelsius = args[0];
	else if (sim_event_is(event, "undervoltage", 0))
		chip->around.undervoltage = true;
	else if (sim_event_is(event, "brownout", 0))
		sim_as3820_brown_out(chip);
	else if (sim_event_is(event, "power-cycle", 0))
		sim_as3820_power_cycle(chip);
	else
		return -EINVAL;
	return 0;
}

static int sim_as3820_inject(struct sim_model *model, const struct sim_event *event)
{
	struct chain *chain = model->priv;
	int err = 0;

	sim_as3820_catch_up(chain);
	if (sim_event_is(event, "cut", 0)) {
		sim_as3820_cut_power(chain, event->node);
	} else if (sim_event_is(event, "vsync", 0)) {
		sim_as3820_pulse_vsync(chain);
	} else if (sim_event_is(event, "vsync-before-write", 0)) {
		chain->edge_before_write = true;
	} else if (sim_event_is(event, "vsync-rate", 1)) {
		if (!sim_as3820_in_range(event->args[0], 0, MAX_VSYNC_HZ))
			return -ERANGE;
		sim_as3820_set_vsync(chain, event->args[0]);
	} else if (sim_event_is(event, "hsync-rate", 1)) {
		if (!sim_as3820_in_range(event->args[0], 0, MAX_HSYNC_HZ))
			return -ERANGE;
		chain->hsync_hz = event->args[0];
	} else {
		err = sim_as3820_inject_into_chip(&chain->chips[event->node - 1], event);
	}
	sim_as3820_settle_all(chain);
	return err;
}

static void sim_as3820_heal(struct sim_model *model)
{
	struct chain *chain = model->priv;
	struct chip *chip;

	sim_as3820_catch_up(chain);
	chain->powered = model->num_nodes;
	chain->hsync_hz = chain->wiring.hsync_hz;
	sim_as3820_set_vsync(chain, chain->wiring.vsync_hz);
	for (chip = chain->chips; chip < chain->chips + chain->powered; chip++)
		chip->around = (struct surroundings) {
			.demand = { USUAL_DEMAND, USUAL_DEMAND },
			.millicelsius = ROOM_MILLICELSIUS,
		};
	sim_as3820_settle_all(chain);
}

static unsigned int sim_as3820_get_light(struct sim_model *model, unsigned int node, u16 *values)
{
	struct chain *chain = model->priv;

	sim_as3820_catch_up(chain);
	memcpy(values, chain->chips[node - 1].light, sizeof(chain->chips->light));
	return NUM_OUTPUTS;
}

/* The value stays as it is if the property is absent. */
static int sim_as3820_read_number(struct sim_model *model, const char *name, u32 limit, u32 *value)
{
	fwnode_property_read_u32(model->fwnode, name, value);
	if (*value > limit)
		return dev_err_probe(model->dev, -EINVAL, "%pfwP: %s must be 0 to %u\n",
				     model->fwnode, name, limit);
	return 0;
}

static int sim_as3820_read_wiring(struct sim_model *model, struct wiring *wiring)
{
	const struct fwnode_handle *fwnode = model->fwnode;
	u32 stated = model->num_nodes;
	int err;

	fwnode_property_read_u32(model->wired, "chain-length", &stated);
	wiring->length_misstated = stated != model->num_nodes;
	wiring->variant_e = fwnode_property_read_bool(fwnode, "ledchain,as3820e");
	wiring->lqfp44 = fwnode_property_read_bool(fwnode, "ledchain,lqfp44");
	wiring->dcdcen_powers_leds =
		fwnode_property_read_bool(fwnode, "ledchain,dcdcen-powers-leds");
	wiring->no_miso = fwnode_property_read_bool(fwnode, "ledchain,no-miso");
	wiring->miso_rests_low = fwnode_property_read_bool(fwnode, "ledchain,miso-rests-low");
	wiring->id = AS3820_ID;
	wiring->direct_duty = wiring->variant_e ? FULL_DUTY : 0;

	err = sim_as3820_read_number(model, "ledchain,id", U16_MAX, &wiring->id);
	if (err)
		return err;
	err = sim_as3820_read_number(model, "ledchain,vsync-hz", MAX_VSYNC_HZ, &wiring->vsync_hz);
	if (err)
		return err;
	err = sim_as3820_read_number(model, "ledchain,hsync-hz", MAX_HSYNC_HZ, &wiring->hsync_hz);
	if (err)
		return err;
	return sim_as3820_read_number(model, "ledchain,direct-duty", FULL_DUTY,
				      &wiring->direct_duty);
}

static void sim_as3820_choose_readings(struct sim_model *model, struct readings *readings)
{
	const struct fwnode_handle *fwnode = model->fwnode;

	readings->clear_on_zero = sim_model_harsh_flag(model, "ledchain,flags-clear-on-zero");
	readings->clock_stops_high = sim_model_harsh_flag(model, "ledchain,clock-stops-high");
	readings->pll_stops = sim_model_harsh_flag(model, "ledchain,pll-stops");
	readings->open_cuts_pwm = sim_model_harsh_flag(model, "ledchain,open-cuts-pwm");
	readings->slow_redetection = sim_model_harsh_flag(model, "ledchain,slow-redetection");
	readings->comparator_sees_off_outputs =
		sim_model_harsh_flag(model, "ledchain,comparator-sees-off-outputs");
	readings->pins_read_back = sim_model_harsh_flag(model, "ledchain,pins-read-back");
	readings->locks_hide_registers =
		sim_model_harsh_flag(model, "ledchain,locks-hide-registers");
	readings->miso_floats = sim_model_harsh_flag(model, "ledchain,miso-floats");
	readings->short_outlasts_flag = sim_model_harsh_flag(model, "ledchain,short-outlasts-flag");
	readings->vsync_drops_write = sim_model_harsh_flag(model, "ledchain,vsync-drops-write");

	/* The driver is not right under these on every board, so they are not in the harsh set. */
	readings->exact_filler = fwnode_property_read_bool(fwnode, "ledchain,exact-filler");
	readings->block_needs_more_filler =
		fwnode_property_read_bool(fwnode, "ledchain,block-needs-more-filler");
	readings->direct_pwm_sticks =
		fwnode_property_read_bool(fwnode, "ledchain,direct-pwm-sticks");
	readings->period_one_longer =
		fwnode_property_read_bool(fwnode, "ledchain,period-one-longer");
	readings->long_delay_is_dark =
		fwnode_property_read_bool(fwnode, "ledchain,long-delay-is-dark");
	readings->self_test_runs_on =
		fwnode_property_read_bool(fwnode, "ledchain,self-test-runs-on");
	readings->switches_wait_for_vsync =
		fwnode_property_read_bool(fwnode, "ledchain,switches-wait-for-vsync");
}

static int sim_as3820_create(struct sim_model *model)
{
	struct chain *chain;
	unsigned int i;
	int err;

	err = sim_model_read_length(model, MAX_CHIPS);
	if (err)
		return err;
	chain = devm_kzalloc(model->dev, struct_size(chain, chips, model->num_nodes), GFP_KERNEL);
	if (!chain)
		return -ENOMEM;
	chain->model = model;
	sim_as3820_choose_readings(model, &chain->readings);
	err = sim_as3820_read_wiring(model, &chain->wiring);
	if (err)
		return err;
	err = sim_as3820_time_init(chain);
	if (err)
		return err;

	for (i = 0; i < model->num_nodes; i++) {
		chain->chips[i].chain = chain;
		chain->chips[i].number = i + 1;
		sim_as3820_reset(&chain->chips[i]);
	}
	model->priv = chain;
	sim_as3820_heal(model);
	return 0;
}

const struct sim_model_ops sim_as3820_ops = {
	.compatible = "ledchain,sim-as3820",
	.create = sim_as3820_create,
	.light = sim_as3820_get_light,
	.state = sim_as3820_state,
	.inject = sim_as3820_inject,
	.heal = sim_as3820_heal,
	.spi = &sim_as3820_spi_ops,
};
