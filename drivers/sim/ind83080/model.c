// SPDX-License-Identifier: GPL-2.0-only
/* The iND83080 on a virtual serial port: its device-tree entry, and what can be observed. */
#include <linux/device.h>
#include <linux/property.h>

#include "../uart.h"
#include "inject.h"

#define MAX_MTP_PATCHES	32

/* The GPIO lines. They switch the LEDs' current source and the chips' own supply. */
enum { PIN_CURRENT, PIN_SUPPLY };

struct ind_model {
	struct ind_chain chain;
	struct ind_chip chips[];
};

static struct ind_chain *sim_ind_chain_now(struct sim_model *model)
{
	struct ind_model *ind = model->priv;

	sim_ind_set_time(&ind->chain, sim_now_ns(model));
	return &ind->chain;
}

static struct ind_chip *sim_ind_chip_now(struct sim_model *model, unsigned int node)
{
	struct ind_chip *chip = &sim_ind_chain_now(model)->chips[node - 1];

	sim_ind_catch_up(chip);
	return chip;
}

static int sim_ind_refuse_property(struct sim_model *model, const char *property,
				   const char *allowed)
{
	return dev_err_probe(model->dev, -EINVAL, "%pfwP: %s must be %s\n", model->fwnode,
			     property, allowed);
}

/* Returns how many cells there are, 0 if the property is absent, or -EINVAL. */
static int sim_ind_read_cells(struct sim_model *model, const char *property, u32 *cells, int max)
{
	int count = fwnode_property_count_u32(model->fwnode, property);
	int err;

	if (!fwnode_property_present(model->fwnode, property))
		return 0;
	if (count < 1 || count > max)
		return -EINVAL;
	err = fwnode_property_read_u32_array(model->fwnode, property, cells, count);
	if (err)
		return err;
	return count;
}

/* Stores the @count cells of a property in the MTP, @bits each, from the low bits up. */
static int sim_ind_program_fields(struct sim_model *model, u8 *mtp, const char *property,
				  const char *allowed, int count, unsigned int bits, u32 max)
{
	u32 cells[IND_OUTPUTS];
	int i, found = sim_ind_read_cells(model, property, cells, count);

	if (found && found != count)
		return sim_ind_refuse_property(model, property, allowed);
	memset(mtp, 0, found * bits / 8);
	for (i = 0; i < found; i++) {
		if (cells[i] > max)
			return sim_ind_refuse_property(model, property, allowed);
		mtp[i * bits / 8] |= cells[i] << i * bits % 8;
	}
	return 0;
}

static int sim_ind_program_curves(struct sim_model *model, u8 *mtp)
{
	static const char allowed[] = "1 to 8 of <k0 k1 k2 k3>: 0 to 4095, then -4096 to 4095";
	u32 cells[4 * IND_CURVES];
	int i, count = sim_ind_read_cells(model, "ledchain,curves", cells, ARRAY_SIZE(cells));

	if (count < 0 || count % 4)
		return sim_ind_refuse_property(model, "ledchain,curves", allowed);
	for (i = 0; i < count; i++) {
		if ((s32)cells[i] > 4095 || (s32)cells[i] < (i % 4 ? -4096 : 0))
			return sim_ind_refuse_property(model, "ledchain,curves", allowed);
		mtp[MTP_CURVES + 2 * i] = cells[i] >> 8 & 0x1f;
		mtp[MTP_CURVES + 2 * i + 1] = cells[i];
	}
	return 0;
}

static int sim_ind_program_baud_rate(struct sim_model *model, u8 *mtp)
{
	u32 rate, baud = sim_ind_baud(0);

	fwnode_property_read_u32(model->fwnode, "ledchain,baud-rate", &baud);
	for (rate = 0; rate < IND_RATES; rate++) {
		if (sim_ind_baud(rate) == baud) {
			mtp[MTP_SPEEDS] |= FIELD_PREP(MTP_ELINS_SPEED, rate);
			return 0;
		}
	}
	return sim_ind_refuse_property(model, "ledchain,baud-rate",
				       "1000000, halved up to five times");
}

static int sim_ind_program_bytes(struct sim_model *model, u8 *mtp, unsigned int node)
{
	static const char allowed[] = "1 to 32 of <node address byte>";
	u32 cells[3 * MAX_MTP_PATCHES];
	int i, count = sim_ind_read_cells(model, "ledchain,mtp", cells, ARRAY_SIZE(cells));

	if (count < 0 || count % 3)
		return sim_ind_refuse_property(model, "ledchain,mtp", allowed);
	for (i = 0; i < count; i += 3) {
		if (cells[i] > model->num_nodes || cells[i + 1] >= IND_MTP_SIZE ||
		    cells[i + 2] > U8_MAX)
			return sim_ind_refuse_property(model, "ledchain,mtp", allowed);
		if (!cells[i] || cells[i] == node)
			mtp[cells[i + 1]] = cells[i + 2];
	}
	return 0;
}

static int sim_ind_program_mtp(struct sim_model *model, u8 *mtp, unsigned int node)
{
	int err;

	if (fwnode_property_present(model->fwnode, "ledchain,mtp-blank"))
		memset(mtp, 0, IND_MTP_SIZE);
	if (fwnode_property_present(model->fwnode, "ledchain,standalone"))
		mtp[MTP_SAM_CFG] |= SEL_SAM_NORM;

	err = sim_ind_program_baud_rate(model, mtp);
	if (err)
		return err;
	err = sim_ind_program_curves(model, mtp);
	if (err)
		return err;
	err = sim_ind_program_fields(model, mtp + MTP_CALI_BRI, "ledchain,calibration",
				     "12 of 0 to 31", IND_OUTPUTS, 8, 31);
	if (err)
		return err;
	err = sim_ind_program_fields(model, mtp + MTP_DEFWIDTH, "ledchain,limp-home-levels",
				     "12 of 0 to 15", IND_OUTPUTS, 4, 15);
	if (err)
		return err;
	err = sim_ind_program_fields(model, mtp + MTP_SEL_PWM_SW, "ledchain,pwm-blocks",
				     "4 of 0 to 3", IND_BLOCKS, 2, 3);
	if (err)
		return err;
	return sim_ind_program_bytes(model, mtp, node);
}

/* "ledchain,harsh" leaves these out. The model's page says what the driver does under each. */
static void sim_ind_read_harmful_readings(struct fwnode_handle *fwnode, struct ind_variant *variant)
{
	variant->limp_home_ignores_force =
		fwnode_property_present(fwnode, "ledchain,limp-home-ignores-force");
	variant->mode_needs_shadow_update =
		fwnode_property_present(fwnode, "ledchain,mode-needs-shadow-update");
	variant->trigger_blocks_convert =
		fwnode_property_present(fwnode, "ledchain,trigger-blocks-convert");
	variant->crc_not_reflected = fwnode_property_present(fwnode, "ledchain,crc-not-reflected");
	variant->whole_registers_only =
		fwnode_property_present(fwnode, "ledchain,whole-registers-only");
	variant->break_times_out = fwnode_property_present(fwnode, "ledchain,break-times-out");
	variant->mtp_data_high = fwnode_property_present(fwnode, "ledchain,mtp-data-high");
	variant->mtp_count_is_exact =
		fwnode_property_present(fwnode, "ledchain,mtp-count-is-exact");
	variant->calibration_by_channel =
		fwnode_property_present(fwnode, "ledchain,calibration-by-channel");
	variant->adc_unsigned = fwnode_property_present(fwnode, "ledchain,adc-unsigned");
	variant->step_period_is_exact =
		fwnode_property_present(fwnode, "ledchain,step-period-is-exact");
	variant->decimation_is_stride =
		fwnode_property_present(fwnode, "ledchain,decimation-is-stride");
	variant->play_restarts = fwnode_property_present(fwnode, "ledchain,play-restarts");
}

static int sim_ind_read_variant(struct sim_model *model, struct ind_chain *chain)
{
	struct ind_variant *variant = &chain->variant;
	struct fwnode_handle *fwnode = model->fwnode;
	u32 seed = sim_model_is_harsh(model) ? U16_MAX : 0;

	fwnode_property_read_u32(fwnode, "ledchain,crc-seed", &seed);
	if (seed && seed != U16_MAX)
		return sim_ind_refuse_property(model, "ledchain,crc-seed", "0 or 0xffff");
	variant->crc_seed = seed;
	variant->crc_continues = sim_model_harsh_flag(model, "ledchain,crc-continues");
	variant->crc_high_first = sim_model_harsh_flag(model, "ledchain,crc-high-first");
	variant->big_endian = sim_model_harsh_flag(model, "ledchain,big-endian");
	variant->adc_pairs = sim_model_harsh_flag(model, "ledchain,adc-pairs");
	variant->mtp_codes_low_first = sim_model_harsh_flag(model, "ledchain,mtp-codes-low-first");
	variant->mtp_stays_busy = sim_model_harsh_flag(model, "ledchain,mtp-stays-busy");
	variant->break_sets_error = sim_model_harsh_flag(model, "ledchain,break-sets-error");
	variant->adc_needs_preamp = sim_model_harsh_flag(model, "ledchain,adc-needs-preamp");
	variant->adc_done_needs_enable =
		sim_model_harsh_flag(model, "ledchain,adc-done-needs-enable");
	variant->curves_need_update = sim_model_harsh_flag(model, "ledchain,curves-need-update");
	variant->weak_pump_lights = sim_model_harsh_flag(model, "ledchain,weak-pump-lights");

	/* These two readings are kinder than the default. */
	variant->watchdog_needs_no_update =
		fwnode_property_present(fwnode, "ledchain,watchdog-needs-no-update");
	variant->exit_in_one_write = fwnode_property_present(fwnode, "ledchain,exit-in-one-write");

	sim_ind_read_harmful_readings(fwnode, variant);
	chain->manual_clock = fwnode_property_present(fwnode, "ledchain,manual-clock");
	return 0;
}

static int sim_ind_add_chips(struct sim_model *model, struct ind_chain *chain, const u32 *ids)
{
	unsigned int i;
	int err;

	for (i = 0; i < model->num_nodes; i++) {
		struct ind_chip *chip = &chain->chips[i];

		if (!sim_ind_add_chip(chain, ids ? ids[i] : i))
			return sim_ind_refuse_property(model, "ledchain,chip-ids",
						       "distinct, and 0 to 31");
		err = sim_ind_program_mtp(model, chip->mtp, i + 1);
		if (err)
			return err;
		sim_ind_power_up(chip, POR_FLAG | BOR_FLAG);
		if (fwnode_property_present(model->fwnode, "ledchain,starts-in-limp-home"))
			sim_ind_enter_limp_home(chip);
	}
	return 0;
}

static int sim_ind_model_create(struct sim_model *model)
{
	u32 ids[IND_MAX_CHIPS];
	int err, num_ids = sim_ind_read_cells(model, "ledchain,chip-ids", ids, IND_MAX_CHIPS);
	struct ind_model *ind;

	if (num_ids < 0)
		return sim_ind_refuse_property(model, "ledchain,chip-ids", "1 to 32 ids");
	model->num_nodes = num_ids;
	if (!num_ids) {
		err = sim_model_read_length(model, IND_MAX_CHIPS);
		if (err)
			return err;
	}

	ind = devm_kzalloc(model->dev, struct_size(ind, chips, model->num_nodes), GFP_KERNEL);
	if (!ind)
		return -ENOMEM;
	ind->chain.model = model;
	ind->chain.chips = ind->chips;
	model->priv = ind;
	err = sim_ind_read_variant(model, &ind->chain);
	if (err)
		return err;
	return sim_ind_add_chips(model, sim_ind_chain_now(model), num_ids ? ids : NULL);
}

static unsigned int sim_ind_model_light(struct sim_model *model, unsigned int node, u16 *light)
{
	struct ind_chip *chip = sim_ind_chip_now(model, node);

	memcpy(light, chip->light, sizeof(chip->light));
	return IND_OUTPUTS;
}

static void sim_ind_print(struct seq_buf *out, const char *name, u32 value)
{
	seq_buf_printf(out, " %s=%u", name, value);
}

static void sim_ind_print_settings(struct seq_buf *out, const struct ind_chip *chip)
{
	static const u16 phase_shift[] = { 64, 128, 256, 341 };

	sim_ind_print(out, "baud", sim_ind_baud(sim_ind_rate(chip)));
	sim_ind_print(out, "ack", REG(chip, ELINS_CTRL) & ACKENA);
	sim_ind_print(out, "watchdog_us", IND_WATCHDOG_MIN_NS / 1000 << chip->watchdog_sel);
	sim_ind_print(out, "pwm_hz",
		      DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, sim_ind_pwm_period_ns(chip)));
	sim_ind_print(out, "phase_shift", phase_shift[chip->phase_sel]);
	sim_ind_print(out, "deglitch_us", 32 << FIELD_GET(SEL_SC_DGH, REG(chip, FLAG_OV_SC)));
	sim_ind_print(out, "manual_update", sim_ind_manual_update(chip));
	sim_ind_print(out, "enabled", REG(chip, ENA_REQ_STS) & ENA_REQ);
	sim_ind_print(out, "adc_gain_sel", FIELD_GET(SAR_INPUT_GAIN, REG(chip, SAR_CFG)));
	sim_ind_print(out, "adc_vref_sel", FIELD_GET(ADC_VREF_SEL, REG(chip, SAR_CFG)));
	sim_ind_print(out, "adc_averaging", sim_ind_adc_averaging(chip));
}

static void sim_ind_print_flags(struct seq_buf *out, const struct ind_chip *chip)
{
	sim_ind_print(out, "por", FIELD_GET(POR_FLAG, REG(chip, CRGARSTN)));
	sim_ind_print(out, "bor", FIELD_GET(BOR_FLAG, REG(chip, CRGARSTN)));
	sim_ind_print(out, "open_flags", FIELD_GET(FLAG_OV, REG(chip, FLAG_OV_SC)));
	sim_ind_print(out, "short_flags", FIELD_GET(FLAG_SC, REG(chip, FLAG_OV_SC)));
	sim_ind_print(out, "pump_flags", REG(chip, CP_CFG_STS));
	sim_ind_print(out, "overtemp", REG(chip, SAR_INT) & STS_OT_ALL ? 1 : 0);
	sim_ind_print(out, "ecc_failed", chip->ecc_failed);
	sim_ind_print(out, "comm_errors", REG(chip, ELINS_ERROR));
}

static void sim_ind_print_smart_mode(struct seq_buf *out, const struct ind_chip *chip)
{
	const struct ind_play *play = &chip->play[chip->last_play];

	sim_ind_print(out, "smart", sim_ind_smart_mode(chip));
	sim_ind_print(out, "playing", chip->playing);
	sim_ind_print(out, "queued", chip->queued);
	sim_ind_print(out, "plays", chip->plays);
	sim_ind_print(out, "play_output", chip->last_play);
	sim_ind_print(out, "play_curve", play->curve);
	sim_ind_print(out, "play_start", play->start);
	sim_ind_print(out, "play_stop", play->stop);
	sim_ind_print(out, "play_stride", play->stride);
	sim_ind_print(out, "play_step_ms", play->step_ms);
	sim_ind_print(out, "play_delay_ms", play->delay_ms);
	sim_ind_print(out, "play_hold_ms", play->hold_ms);
}

static void sim_ind_model_state(struct sim_model *model, unsigned int node, struct seq_buf *out)
{
	struct ind_chip *chip = sim_ind_chip_now(model, node);

	sim_ind_print(out, "id", chip->id);
	sim_ind_print(out, "powered", chip->powered);
	sim_ind_print(out, "flashes", chip->flashes);
	sim_ind_print(out, "dropouts", chip->dropouts);
	sim_ind_print(out, "frames", chip->chain->frames);
	sim_ind_print(out, "changed_in_frame", chip->changed_in_frame);
	sim_ind_print(out, "limp_home", chip->limp_home);
	sim_ind_print(out, "limp_homes", chip->limp_homes);
	sim_ind_print(out, "safe_mode", chip->safe_mode);
	sim_ind_print(out, "standalone", sim_ind_standalone(chip));
	sim_ind_print(out, "conversions", chip->conversions);
	sim_ind_print(out, "early_writes", chip->early_writes);
	sim_ind_print_settings(out, chip);
	sim_ind_print_flags(out, chip);
	sim_ind_print_smart_mode(out, chip);
}

static int sim_ind_model_inject(struct sim_model *model, const struct sim_event *event)
{
	return sim_ind_inject(sim_ind_chain_now(model), event);
}

static void sim_ind_model_heal(struct sim_model *model)
{
	sim_ind_heal(sim_ind_chain_now(model));
}

static void sim_ind_model_pin(struct sim_model *model, unsigned int pin, bool level)
{
	struct ind_chain *chain = sim_ind_chain_now(model);
	struct ind_chip *chip;

	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
		sim_ind_catch_up(chip);
	if (pin == PIN_CURRENT)
		chain->no_current = !level;
	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++) {
		if (pin == PIN_SUPPLY)
			sim_ind_switch_supply(chip, level);
		sim_ind_refresh_outputs(chip);
	}
}

/* Counts the start bit and the low bits that follow it without a gap. */
static unsigned int sim_ind_count_low_bits(const struct sim_uart_char *c)
{
	/* Bit 8 is the parity bit or the stop bit. By bit 9 the line is high. */
	unsigned int levels = c->value | BIT(9);

	if (!c->has_parity || c->parity)
		levels |= BIT(8);
	return 1 + __ffs(levels);
}

static void sim_ind_model_receive(struct sim_model *model, const struct sim_uart_char *c,
				  struct sim_uart_answer *answer)
{
	struct ind_char seen = {
		.start_ns = c->start_ns,
		.baud = c->baud,
		.value = c->value,
		.low_bits = sim_ind_count_low_bits(c),
		.has_parity = c->has_parity,
	};
	struct ind_answer reply = { };

	sim_ind_receive(sim_ind_chain_now(model), &seen, &reply);
	if (reply.len) {
		answer->len = reply.len;
		answer->wait_ns = reply.wait_ns;
		memcpy(answer->data, reply.data, sizeof(reply.data));
	}
}

static void sim_ind_model_break(struct sim_model *model, u64 low_ns)
{
	sim_ind_break(sim_ind_chain_now(model), low_ns, sim_now_ns(model));
}

static void sim_ind_model_collision(struct sim_model *model)
{
	sim_ind_collision(sim_ind_chain_now(model));
}

static void sim_ind_model_disturbed(struct sim_model *model)
{
	sim_ind_disturb(sim_ind_chain_now(model));
}

static const struct sim_uart_ops ind_uart_ops = {
	.receive = sim_ind_model_receive,
	.line_break = sim_ind_model_break,
	.collision = sim_ind_model_collision,
	.disturbed = sim_ind_model_disturbed,
};

const struct sim_model_ops sim_ind83080_ops = {
	.compatible = "ledchain,sim-ind83080",
	.create = sim_ind_model_create,
	.light = sim_ind_model_light,
	.state = sim_ind_model_state,
	.inject = sim_ind_model_inject,
	.heal = sim_ind_model_heal,
	.pin = sim_ind_model_pin,
	.uart = &ind_uart_ops,
};
