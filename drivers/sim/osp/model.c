// SPDX-License-Identifier: GPL-2.0-only
/* The OSP chain as the virtual bus sees it: its light, its state and its side pins. */
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/slab.h>

#include "../spi.h"
#include "osp.h"

#define PIN_SYNC		0
#define PIN_ARM_BURN		1
#define PIN_SUPPLY		2
#define MIN_SYNC_PULSE_NS	1250

static unsigned int sim_osp_get_light(struct sim_model *model, unsigned int number, u16 *light)
{
	struct osp_node *node = sim_osp_node_now(model, number);
	unsigned int output;

	for (output = 0; output < sim_osp_node_outputs(node); output++)
		light[output] = sim_osp_node_light(node, output);
	return output;
}

static unsigned int sim_osp_channels_with(const struct osp_node *node, u16 flag)
{
	unsigned int channel, mask = 0;

	for (channel = 0; channel < OSP_CHANNELS; channel++)
		if (node->regs.drive[channel] & flag)
			mask |= BIT(channel);
	return mask;
}

static void sim_osp_print_as1163_state(const struct osp_node *node, struct seq_buf *out)
{
	const struct osp_registers *regs = &node->regs;
	unsigned int channel;

	seq_buf_printf(out, " groups=%u sync=%u dither=%u clustering=%u", regs->groups,
		       sim_osp_channels_with(node, CURRENT_SYNC),
		       sim_osp_channels_with(node, CURRENT_DITHER), sim_osp_node_clustering(node));
	for (channel = 0; channel < OSP_CHANNELS; channel++)
		seq_buf_printf(out, " tcoeff%u=%u", channel, regs->coefficients[channel]);
	seq_buf_printf(out, " adc=%u adc_hung=%d i2c_config=%u i2c_hz=%u", regs->adc_config,
		       regs->adc_hung, regs->i2c_config, sim_osp_i2c_hz(node));
	seq_buf_printf(out, " unlocked=%d otp_mode=%u mirror=%u fuses=%u burns=%u", regs->unlocked,
		       regs->otp_mode, node->mirror[OTP_FUNCTIONS], node->fuses[OTP_FUNCTIONS],
		       node->burns);
}

static void sim_osp_print_state(struct sim_model *model, unsigned int number, struct seq_buf *out)
{
	struct osp_node *node = sim_osp_node_now(model, number);
	const struct osp_registers *regs = &node->regs;
	unsigned int output;

	seq_buf_printf(out, " flashes=%u dropouts=%u telegrams=%u resets=%u", node->flashes,
		       node->dropouts, node->telegrams, node->resets);
	seq_buf_printf(out, " e3731i=%d powered=%d address=%u state=%u loop=%d flags=%u",
		       node->e3731i, node->powered, regs->address, regs->state, regs->loop,
		       regs->flags);
	seq_buf_printf(out, " deaf=%d", number == 1 && node->chain->deaf);
	seq_buf_printf(out, " setup=%u crc=%d pwm_hz=%u", regs->setup,
		       regs->setup & SETUP_CRC ? 1 : 0,
		       DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, sim_osp_node_period_ns(node)));
	seq_buf_printf(out, " temp=%u ot_cycles=%u ot_low=%u ot_high=%u", regs->temperature,
		       regs->ot_cycles, regs->ot_low, regs->ot_high);
	for (output = 0; output < sim_osp_node_outputs(node); output++)
		seq_buf_printf(out, " pwm%u=%u current%u=%u", output, regs->pwm[output], output,
			       sim_osp_node_microamps(node, output));
	if (!node->e3731i)
		sim_osp_print_as1163_state(node, out);
}

/* 6.9.2 */
static void sim_osp_end_sync_pulse(struct osp_chain *chain)
{
	struct sim_model *model = chain->model;

	if (sim_now_ns(model) - chain->sync_fell_ns < MIN_SYNC_PULSE_NS) {
		sim_violation(model, "sync pulse shorter than %u ns", MIN_SYNC_PULSE_NS);
		return;
	}
	if (chain->sync_fell_ns < chain->pwm_arrives_ns)
		sim_violation(model, "sync pulse before the PWM values have reached their nodes");
	sim_osp_latch_by_pin(model);
}

static void sim_osp_switch_supply(struct osp_chain *chain, bool on)
{
	unsigned int number;

	chain->supply_off = !on;
	for (number = 1; number <= chain->model->num_nodes; number++)
		sim_osp_node_power(sim_osp_node_now(chain->model, number), on);
}

static void sim_osp_pin_changed(struct sim_model *model, unsigned int pin, bool level)
{
	struct osp_chain *chain = model->priv;

	if (pin == PIN_SYNC && level == chain->sync_low) {
		chain->sync_low = !level;
		if (level)
			sim_osp_end_sync_pulse(chain);
		else
			chain->sync_fell_ns = sim_now_ns(model);
	} else if (pin == PIN_ARM_BURN && level != chain->burn_armed) {
		chain->burn_armed = level;
		if (!level)
			chain->disarmed_ns = sim_now_ns(model);
	} else if (pin == PIN_SUPPLY && level == chain->supply_off) {
		sim_osp_switch_supply(chain, level);
	}
}

static void sim_osp_free_nodes(void *nodes)
{
	kvfree(nodes);
}

static int sim_osp_create(struct sim_model *model)
{
	struct osp_chain *chain;
	struct osp_node *node;
	int err;

	err = sim_model_read_length(model, OSP_LAST_UNICAST);
	if (err)
		return err;
	chain = devm_kzalloc(model->dev, sizeof(*chain), GFP_KERNEL);
	if (!chain)
		return -ENOMEM;
	chain->nodes = kvcalloc(model->num_nodes, sizeof(*node), GFP_KERNEL);
	if (!chain->nodes)
		return -ENOMEM;
	err = devm_add_action_or_reset(model->dev, sim_osp_free_nodes, chain->nodes);
	if (err)
		return err;

	chain->model = model;
	INIT_LIST_HEAD(&chain->i2c_targets);
	for (node = chain->nodes; node < chain->nodes + chain->model->num_nodes; node++) {
		node->chain = chain;
		node->number = node - chain->nodes + 1;
	}
	err = sim_osp_read_board(chain);
	if (err)
		return err;
	model->priv = chain;
	sim_osp_heal(model);
	/* A new chain has had power for a long time. */
	chain->powering_until_ns = 0;
	return 0;
}

static const struct sim_spi_ops osp_spi_ops = {
	.transfer = sim_osp_link_transfer,
};

const struct sim_model_ops sim_osp_ops = {
	.compatible = "ledchain,sim-osp",
	.create = sim_osp_create,
	.light = sim_osp_get_light,
	.state = sim_osp_print_state,
	.inject = sim_osp_inject,
	.heal = sim_osp_heal,
	.pin = sim_osp_pin_changed,
	.spi = &osp_spi_ops,
};
