// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT as a test sees it: properties, pins, injected faults and state. */
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "chip.h"

#define LDD_VERSION		0x07	/* section 13.7 */
#define ROOM_MILLICELSIUS	25000
#define OVERTEMP_MILLICELSIUS	175000
#define MIN_MILLICELSIUS	(-55000)
#define MAX_MILLICELSIUS	250000

static void sim_aled_reset(struct aled_chip *chip)
{
	memset(&chip->regs, 0, sizeof(chip->regs));
	memcpy(chip->regs.sam, chip->otp.cells, SAM_SIZE);
	chip->otp.burn_end_ns = 0;
	memset(chip->out.gain, 0, sizeof(chip->out.gain));
	chip->out.alert = false;
	chip->out.shutdown = false;
}

static void sim_aled_set_power(struct aled_chip *chip, bool on)
{
	chip->faults.cut = !on;
	sim_aled_reset(chip);
	sim_aled_update(chip);
}

static void sim_aled_choose_readings(struct sim_model *model, struct aled_readings *readings)
{
	struct fwnode_handle *fwnode = model->fwnode;

	readings->acks_bad_code = sim_model_harsh_flag(model, "ledchain,acks-bad-code");
	readings->stretches_burn = sim_model_harsh_flag(model, "ledchain,stretches-burn");
	readings->reads_cells = sim_model_harsh_flag(model, "ledchain,reads-cells");
	readings->status_clears_faulty =
		sim_model_harsh_flag(model, "ledchain,status-clears-faulty");

	/* The driver cannot work fully under these, so a harsh model leaves them out. */
	readings->blank_needs_cs = fwnode_property_present(fwnode, "ledchain,blank-needs-cs");
	readings->low_nibble_first = fwnode_property_present(fwnode, "ledchain,low-nibble-first");
	readings->mode_reads_zero = fwnode_property_present(fwnode, "ledchain,mode-reads-zero");
	readings->heat_flags_once = fwnode_property_present(fwnode, "ledchain,heat-flags-once");

	/* Tests look at the light as soon as a frame is sent, so it leaves these out too. */
	readings->steps_need_output = fwnode_property_present(fwnode, "ledchain,steps-need-output");
	readings->steps_wait = readings->steps_need_output ||
			       fwnode_property_present(fwnode, "ledchain,steps-wait");

	/* These are kinder than the default. */
	readings->gpwm_keeps_global_en =
		fwnode_property_present(fwnode, "ledchain,gpwm-keeps-global-en");
	readings->note_3_bus_driven_only =
		fwnode_property_present(fwnode, "ledchain,overcurrent-bus-driven-only");
}

static int sim_aled_read_properties(struct sim_model *model, struct aled_chip *chip)
{
	struct fwnode_handle *fwnode = model->fwnode;
	u32 version = LDD_VERSION;

	if (fwnode_property_present(fwnode, "ledchain,otp") &&
	    (fwnode_property_count_u8(fwnode, "ledchain,otp") != SAM_SIZE ||
	     fwnode_property_read_u8_array(fwnode, "ledchain,otp", chip->otp.cells, SAM_SIZE)))
		return dev_err_probe(model->dev, -EINVAL, "%pfwP: ledchain,otp must be 4 bytes\n",
				     fwnode);

	fwnode_property_read_u32(fwnode, "ledchain,version", &version);
	if (version > U8_MAX)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: ledchain,version must be 0 to 255\n", fwnode);
	chip->version = version;

	chip->otp.cs_tied_high = fwnode_property_present(fwnode, "ledchain,cs-always-high");
	sim_aled_choose_readings(model, &chip->readings);
	return 0;
}

static int sim_aled_create(struct sim_model *model)
{
	struct aled_chip *chip = devm_kzalloc(model->dev, sizeof(*chip), GFP_KERNEL);
	int err;

	if (!chip)
		return -ENOMEM;
	err = sim_aled_read_properties(model, chip);
	if (err)
		return err;

	chip->model = model;
	chip->gpwm = true;
	chip->otp.cs_high = chip->otp.cs_tied_high;
	chip->faults.millicelsius = ROOM_MILLICELSIUS;
	sim_pin_drive(model, PIN_CS, chip->otp.cs_high);
	sim_pin_drive(model, PIN_OTP_SELECT, false);
	sim_pin_drive(model, PIN_RAISE_FLG, false);
	sim_aled_set_power(chip, true);
	/* Outputs that light at power-up do not count as flashes. */
	chip->out.flashes = 0;

	model->num_nodes = 1;
	model->priv = chip;
	return 0;
}

static unsigned int sim_aled_get_light(struct sim_model *model, unsigned int node, u16 *light)
{
	struct aled_chip *chip = model->priv;

	sim_aled_catch_up(chip);
	memcpy(light, chip->out.light, sizeof(chip->out.light));
	return NUM_CHANNELS;
}

static void sim_aled_print_otp(struct aled_chip *chip, struct seq_buf *out)
{
	struct aled_otp *otp = &chip->otp;
	unsigned int i;

	seq_buf_printf(out, " burning=%d", sim_aled_advance_burn(chip));
	seq_buf_printf(out, " burn_commands=%u burns=%u ecc_broken=%d cs=%d",
		       otp->burn_commands, otp->burns, otp->ecc_broken, otp->cs_high);
	for (i = 0; i < SAM_SIZE; i++)
		seq_buf_printf(out, " otp%u=%u sam%u=%u", i, otp->cells[i], i, chip->regs.sam[i]);
}

static void sim_aled_print_state(struct sim_model *model, unsigned int node, struct seq_buf *out)
{
	struct aled_chip *chip = model->priv;
	struct aled_registers *regs = &chip->regs;
	u8 response = sim_aled_response(chip);
	unsigned int i;

	sim_aled_catch_up(chip);
	seq_buf_printf(out, " flashes=%u dropouts=%u", chip->out.flashes, chip->out.dropouts);
	seq_buf_printf(out, " address=%u hamming=%d refused=%u surplus=%u", sim_aled_address(chip),
		       regs->sam[SAM_SETTING] & SETTING_HAMMING ? 1 : 0, chip->refused,
		       chip->surplus);
	seq_buf_printf(out, " bus_driven=%d pwm=%d pwm_hz=%d enabled=%u",
		       regs->conf_1 & CONF_BDM ? 1 : 0, regs->conf_1 & CONF_PWM ? 1 : 0,
		       regs->prescaler ? 110 : 220, sim_aled_enabled_channels(chip));
	seq_buf_printf(out, " outage=%d flg_driven=%d flg=%d recovering=%u recovery_current=%d",
		       response & RESPONSE_OUTAGE ? 1 : 0, response & RESPONSE_FLG ? 1 : 0,
		       chip->out.flg, chip->out.recovering, chip->out.recovery_current);
	seq_buf_printf(out, " overcurrents=%u", chip->out.overcurrents);
	seq_buf_printf(out, " status=%u faulty=%u gpwm=%d", regs->status, regs->faulty, chip->gpwm);
	for (i = 0; i < NUM_CHANNELS; i++)
		seq_buf_printf(out, " gain%u=%u", i, regs->gain[i]);
	sim_aled_print_otp(chip, out);
}

static bool sim_aled_in_range(int value, int min, int max)
{
	return value >= min && value <= max;
}

static int sim_aled_inject_with_arguments(struct aled_chip *chip, const struct sim_event *event)
{
	struct aled_faults *faults = &chip->faults;
	const int *args = event->args;

	if (sim_event_is(event, "open", 1)) {
		if (!sim_aled_in_range(args[0], 0, NUM_CHANNELS - 1))
			return -ERANGE;
		faults->open |= BIT(args[0]);
	} else if (sim_event_is(event, "short", 1)) {
		if (!sim_aled_in_range(args[0], 0, NUM_CHANNELS - 1))
			return -ERANGE;
		faults->shorted |= BIT(args[0]);
	} else if (sim_event_is(event, "temp", 1)) {
		if (!sim_aled_in_range(args[0], MIN_MILLICELSIUS, MAX_MILLICELSIUS))
			return -ERANGE;
		faults->millicelsius = args[0];
	} else if (sim_event_is(event, "otp-select", 1)) {
		if (!sim_aled_in_range(args[0], 0, 1))
			return -ERANGE;
		chip->otp_select = args[0];
	} else if (sim_event_is(event, "burn-fails", 1)) {
		if (args[0] < 0)
			return -ERANGE;
		faults->failing_burns = args[0];
	} else if (sim_event_is(event, "corrupt-read", 2)) {
		if (args[0] < 0 || !sim_aled_in_range(args[1], 0, U8_MAX))
			return -ERANGE;
		faults->corrupt_index = args[0];
		faults->corrupt_mask = args[1];
	} else {
		return -EINVAL;
	}
	return 0;
}

static int sim_aled_apply_event(struct aled_chip *chip, const struct sim_event *event)
{
	struct aled_faults *faults = &chip->faults;

	if (sim_event_is(event, "cut", 0)) {
		sim_aled_set_power(chip, false);
	} else if (sim_event_is(event, "power-cycle", 0)) {
		bool was_on = !faults->cut;

		sim_aled_set_power(chip, false);
		sim_aled_set_power(chip, was_on);
	} else if (sim_event_is(event, "vddd-dip", 0) || sim_event_is(event, "vddd-off", 0)) {
		if (sim_event_is(event, "vddd-off", 0))
			faults->vddd_off = true;
		chip->regs.conf_1 &= ~CONF_BDM;
		chip->otp.burn_end_ns = 0;
	} else if (sim_event_is(event, "overtemp", 0)) {
		faults->millicelsius = OVERTEMP_MILLICELSIUS;
	} else if (sim_event_is(event, "undervoltage", 0)) {
		faults->undervoltage = true;
	} else if (sim_event_is(event, "power-bad", 0)) {
		faults->power_bad = true;
	} else if (sim_event_is(event, "rext-short", 0)) {
		faults->rext_short = true;
	} else if (sim_event_is(event, "ext-fault", 0)) {
		faults->external = true;
	} else if (sim_event_is(event, "msg-error", 0)) {
		chip->regs.status |= STATUS_MSG_ERR;
	} else {
		return sim_aled_inject_with_arguments(chip, event);
	}
	return 0;
}

static int sim_aled_inject(struct sim_model *model, const struct sim_event *event)
{
	struct aled_chip *chip = model->priv;
	int err;

	sim_aled_advance_burn(chip);
	err = sim_aled_apply_event(chip, event);
	sim_aled_update(chip);
	return err;
}

static void sim_aled_heal(struct sim_model *model)
{
	struct aled_chip *chip = model->priv;

	sim_aled_advance_burn(chip);
	if (chip->faults.cut)
		sim_aled_reset(chip);
	chip->faults = (struct aled_faults){ .millicelsius = ROOM_MILLICELSIUS };
	sim_aled_update(chip);
}

static void sim_aled_pin_changed(struct sim_model *model, unsigned int pin, bool level)
{
	struct aled_chip *chip = model->priv;

	if (pin == PIN_CS)
		sim_aled_drive_cs(chip, level);
	else if (pin == PIN_OTP_SELECT)
		chip->otp_select = level;
	else if (pin == PIN_GPWM)
		chip->gpwm = level;
	else if (pin == PIN_RAISE_FLG)
		chip->flg_raised = level;
	sim_aled_update(chip);
}

const struct sim_model_ops sim_aled1262_ops = {
	.compatible = "ledchain,sim-aled1262",
	.create = sim_aled_create,
	.light = sim_aled_get_light,
	.state = sim_aled_print_state,
	.inject = sim_aled_inject,
	.heal = sim_aled_heal,
	.pin = sim_aled_pin_changed,
	.i2c = &sim_aled_i2c_ops,
};
