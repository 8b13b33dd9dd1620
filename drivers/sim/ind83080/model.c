// SPDX-License-Identifier: GPL-2.0-only
/* The iND83080 on a virtual serial port: its device-tree node, and what can be observed. */
#include <linux/device.h>
#include <linux/property.h>

#include "../uart.h"
#include "inject.h"

#define MAX_MTP_PATCHES	32

struct ind_model {
	struct sim_model *model;
	struct ind_chain chain;
	struct ind_chip chips[];
};

void ind_violation(struct ind_chain *chain, const char *format, ...)
{
	struct va_format message = { .fmt = format };
	va_list args;

	va_start(args, format);
	message.va = &args;
	sim_violation(container_of(chain, struct ind_model, chain)->model, "%pV", &message);
	va_end(args);
}

static struct ind_chain *chain_now(struct sim_model *model)
{
	struct ind_model *ind = model->priv;

	ind_set_time(&ind->chain, sim_now_ns(model));
	return &ind->chain;
}

static struct ind_chip *chip_now(struct sim_model *model, unsigned int node)
{
	struct ind_chip *chip = &chain_now(model)->chips[node - 1];

	ind_catch_up(chip);
	return chip;
}

static int refuse(struct sim_model *model, const char *property, const char *allowed)
{
	return dev_err_probe(model->dev, -EINVAL, "%pfwP: %s must be %s\n", model->fwnode,
			     property, allowed);
}

/* Returns how many cells there are, 0 if the property is absent, or -EINVAL. */
static int read_cells(struct sim_model *model, const char *property, u32 *cells, int max)
{
	int count = fwnode_property_count_u32(model->fwnode, property);

	if (!fwnode_property_present(model->fwnode, property))
		return 0;
	if (count < 1 || count > max)
		return -EINVAL;
	return fwnode_property_read_u32_array(model->fwnode, property, cells, count) ?: count;
}

/* A list of fields that follow each other in the MTP from the low bits up. */
static int program_fields(struct sim_model *model, u8 *mtp, const char *property,
			  const char *allowed, int count, unsigned int bits, u32 max)
{
	u32 cells[IND_OUTPUTS];
	int i, found = read_cells(model, property, cells, count);

	if (found && found != count)
		return refuse(model, property, allowed);
	memset(mtp, 0, found * bits / 8);
	for (i = 0; i < found; i++) {
		if (cells[i] > max)
			return refuse(model, property, allowed);
		mtp[i * bits / 8] |= cells[i] << i * bits % 8;
	}
	return 0;
}

static int program_curves(struct sim_model *model, u8 *mtp)
{
	static const char allowed[] = "1 to 8 of <k0 k1 k2 k3>: 0 to 4095, then -4096 to 4095";
	u32 cells[4 * IND_CURVES];
	int i, count = read_cells(model, "ledchain,curves", cells, ARRAY_SIZE(cells));

	if (count < 0 || count % 4)
		return refuse(model, "ledchain,curves", allowed);
	for (i = 0; i < count; i++) {
		if ((s32)cells[i] > 4095 || (s32)cells[i] < (i % 4 ? -4096 : 0))
			return refuse(model, "ledchain,curves", allowed);
		mtp[MTP_CURVES + 2 * i] = cells[i] >> 8 & 0x1f;
		mtp[MTP_CURVES + 2 * i + 1] = cells[i];
	}
	return 0;
}

static int program_baud_rate(struct sim_model *model, u8 *mtp)
{
	u32 rate, baud = ind_baud(0);

	fwnode_property_read_u32(model->fwnode, "ledchain,baud-rate", &baud);
	for (rate = 0; rate < IND_RATES; rate++) {
		if (ind_baud(rate) == baud) {
			mtp[MTP_SPEEDS] |= FIELD_PREP(MTP_ELINS_SPEED, rate);
			return 0;
		}
	}
	return refuse(model, "ledchain,baud-rate", "1000000, halved up to five times");
}

static int program_bytes(struct sim_model *model, u8 *mtp, unsigned int node)
{
	static const char allowed[] = "1 to 32 of <node address byte>";
	u32 cells[3 * MAX_MTP_PATCHES];
	int i, count = read_cells(model, "ledchain,mtp", cells, ARRAY_SIZE(cells));

	if (count < 0 || count % 3)
		return refuse(model, "ledchain,mtp", allowed);
	for (i = 0; i < count; i += 3) {
		if (cells[i] > model->num_nodes || cells[i + 1] >= IND_MTP_SIZE ||
		    cells[i + 2] > U8_MAX)
			return refuse(model, "ledchain,mtp", allowed);
		if (!cells[i] || cells[i] == node)
			mtp[cells[i + 1]] = cells[i + 2];
	}
	return 0;
}

static int program_mtp(struct sim_model *model, u8 *mtp, unsigned int node)
{
	if (fwnode_property_present(model->fwnode, "ledchain,mtp-blank"))
		memset(mtp, 0, IND_MTP_SIZE);
	if (fwnode_property_present(model->fwnode, "ledchain,standalone"))
		mtp[MTP_SAM_CFG] |= SEL_SAM_NORM;

	return program_baud_rate(model, mtp) ?:
	       program_curves(model, mtp) ?:
	       program_fields(model, mtp + MTP_CALI_BRI, "ledchain,calibration",
			      "12 of 0 to 31", IND_OUTPUTS, 8, 31) ?:
	       program_fields(model, mtp + MTP_DEFWIDTH, "ledchain,limp-home-levels",
			      "12 of 0 to 15", IND_OUTPUTS, 4, 15) ?:
	       program_fields(model, mtp + MTP_SEL_PWM_SW, "ledchain,pwm-blocks",
			      "4 of 0 to 3", IND_BLOCKS, 2, 3) ?:
	       program_bytes(model, mtp, node);
}

static int read_variant(struct sim_model *model, struct ind_chain *chain)
{
	struct fwnode_handle *node = model->fwnode;
	u32 seed = 0;

	fwnode_property_read_u32(node, "ledchain,crc-seed", &seed);
	if (seed && seed != U16_MAX)
		return refuse(model, "ledchain,crc-seed", "0 or 0xffff");
	chain->variant = (struct ind_variant) {
		.crc_seed = seed,
		.crc_continues = fwnode_property_present(node, "ledchain,crc-continues"),
		.crc_high_first = fwnode_property_present(node, "ledchain,crc-high-first"),
		.big_endian = fwnode_property_present(node, "ledchain,big-endian"),
		.adc_pairs = fwnode_property_present(node, "ledchain,adc-pairs"),
		.mtp_codes_low_first =
			fwnode_property_present(node, "ledchain,mtp-codes-low-first"),
	};
	chain->manual_clock = fwnode_property_present(node, "ledchain,manual-clock");
	return 0;
}

static int add_chips(struct sim_model *model, struct ind_chain *chain, const u32 *ids)
{
	unsigned int i;
	int err;

	for (i = 0; i < model->num_nodes; i++) {
		struct ind_chip *chip = &chain->chips[i];

		if (!ind_add_chip(chain, ids ? ids[i] : i))
			return refuse(model, "ledchain,chip-ids", "distinct, and 0 to 31");
		err = program_mtp(model, chip->mtp, i + 1);
		if (err)
			return err;
		ind_power_up(chip, POR_FLAG | BOR_FLAG);
		if (fwnode_property_present(model->fwnode, "ledchain,starts-in-limp-home"))
			ind_enter_limp_home(chip);
	}
	return 0;
}

static int ind_model_create(struct sim_model *model)
{
	u32 ids[IND_MAX_CHIPS];
	int err, num_ids = read_cells(model, "ledchain,chip-ids", ids, IND_MAX_CHIPS);
	struct ind_model *ind;

	if (num_ids < 0)
		return refuse(model, "ledchain,chip-ids", "1 to 32 ids");
	model->num_nodes = num_ids;
	err = num_ids ? 0 : sim_model_read_length(model, IND_MAX_CHIPS);
	if (err)
		return err;

	ind = devm_kzalloc(model->dev, struct_size(ind, chips, model->num_nodes), GFP_KERNEL);
	if (!ind)
		return -ENOMEM;
	ind->model = model;
	ind->chain.chips = ind->chips;
	model->priv = ind;
	return read_variant(model, &ind->chain) ?:
	       add_chips(model, chain_now(model), num_ids ? ids : NULL);
}

static unsigned int ind_model_light(struct sim_model *model, unsigned int node, u16 *light)
{
	struct ind_chip *chip = chip_now(model, node);

	memcpy(light, chip->light, sizeof(chip->light));
	return IND_OUTPUTS;
}

static void put(struct seq_buf *out, const char *name, u32 value)
{
	seq_buf_printf(out, " %s=%u", name, value);
}

static void put_settings(struct seq_buf *out, const struct ind_chip *chip)
{
	static const u16 phase_shift[] = { 64, 128, 256, 341 };

	put(out, "baud", ind_baud(ind_rate(chip)));
	put(out, "ack", REG(chip, ELINS_CTRL) & ACKENA);
	put(out, "watchdog_us", IND_WATCHDOG_MIN_NS / 1000 << chip->watchdog_sel);
	put(out, "pwm_hz", DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, ind_pwm_period_ns(chip)));
	put(out, "phase_shift", phase_shift[chip->phase_sel]);
	put(out, "deglitch_us", 32 << FIELD_GET(SEL_SC_DGH, REG(chip, FLAG_OV_SC)));
	put(out, "manual_update", ind_manual_update(chip));
	put(out, "enabled", REG(chip, ENA_REQ_STS) & ENA_REQ);
	put(out, "adc_gain_sel", FIELD_GET(SAR_INPUT_GAIN, REG(chip, SAR_CFG)));
	put(out, "adc_vref_sel", FIELD_GET(ADC_VREF_SEL, REG(chip, SAR_CFG)));
	put(out, "adc_averaging", ind_adc_averaging(chip));
}

static void put_flags(struct seq_buf *out, const struct ind_chip *chip)
{
	put(out, "por", !!(REG(chip, CRGARSTN) & POR_FLAG));
	put(out, "bor", !!(REG(chip, CRGARSTN) & BOR_FLAG));
	put(out, "open_flags", FIELD_GET(FLAG_OV, REG(chip, FLAG_OV_SC)));
	put(out, "short_flags", FIELD_GET(FLAG_SC, REG(chip, FLAG_OV_SC)));
	put(out, "pump_flags", REG(chip, CP_CFG_STS));
	put(out, "overtemp", !!(REG(chip, SAR_INT) & STS_OT_ALL));
	put(out, "ecc_failed", chip->ecc_failed);
	put(out, "comm_errors", REG(chip, ELINS_ERROR));
}

static void put_smart_mode(struct seq_buf *out, const struct ind_chip *chip)
{
	const struct ind_play *play = &chip->play[chip->last_play];

	put(out, "smart", ind_smart_mode(chip));
	put(out, "playing", chip->playing);
	put(out, "queued", chip->queued);
	put(out, "plays", chip->plays);
	put(out, "play_output", chip->last_play);
	put(out, "play_curve", play->curve);
	put(out, "play_start", play->start);
	put(out, "play_stop", play->stop);
	put(out, "play_stride", play->stride);
	put(out, "play_step_ms", play->step_ms);
	put(out, "play_delay_ms", play->delay_ms);
	put(out, "play_hold_ms", play->hold_ms);
}

static void ind_model_state(struct sim_model *model, unsigned int node, struct seq_buf *out)
{
	struct ind_chip *chip = chip_now(model, node);

	put(out, "id", chip->id);
	put(out, "powered", chip->powered);
	put(out, "flashes", chip->flashes);
	put(out, "dropouts", chip->dropouts);
	put(out, "frames", chip->chain->frames);
	put(out, "changed_in_frame", chip->changed_in_frame);
	put(out, "limp_home", chip->limp_home);
	put(out, "limp_homes", chip->limp_homes);
	put(out, "safe_mode", chip->safe_mode);
	put(out, "standalone", ind_standalone(chip));
	put(out, "conversions", chip->conversions);
	put_settings(out, chip);
	put_flags(out, chip);
	put_smart_mode(out, chip);
}

static int ind_model_inject(struct sim_model *model, const struct sim_event *event)
{
	return ind_inject(chain_now(model), event);
}

static void ind_model_heal(struct sim_model *model)
{
	ind_heal(chain_now(model));
}

static void ind_model_receive(struct sim_model *model, const struct sim_uart_char *c,
			      struct sim_uart_answer *answer)
{
	unsigned int levels = c->value | (!c->has_parity || c->parity) << 8 | BIT(9);
	struct ind_char seen = {
		.start_ns = c->start_ns,
		.baud = c->baud,
		.value = c->value,
		.low_bits = 1 + __ffs(levels),
		.has_parity = c->has_parity,
	};
	struct ind_answer reply = { };

	ind_receive(chain_now(model), &seen, &reply);
	if (reply.len) {
		answer->len = reply.len;
		answer->wait_ns = reply.wait_ns;
		memcpy(answer->data, reply.data, sizeof(reply.data));
	}
}

static void ind_model_break(struct sim_model *model, u64 low_ns)
{
	ind_break(chain_now(model), low_ns, sim_now_ns(model));
}

static void ind_model_collision(struct sim_model *model)
{
	ind_collision(chain_now(model));
}

static void ind_model_disturbed(struct sim_model *model)
{
	ind_disturb(chain_now(model));
}

static const struct sim_uart_ops ind_uart_ops = {
	.receive = ind_model_receive,
	.line_break = ind_model_break,
	.collision = ind_model_collision,
	.disturbed = ind_model_disturbed,
};

const struct sim_model_ops sim_ind83080_ops = {
	.compatible = "ledchain,sim-ind83080",
	.create = ind_model_create,
	.light = ind_model_light,
	.state = ind_model_state,
	.inject = ind_model_inject,
	.heal = ind_model_heal,
	.uart = &ind_uart_ops,
};
