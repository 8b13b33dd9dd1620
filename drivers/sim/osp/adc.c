// SPDX-License-Identifier: GPL-2.0-only
/* The ADC of an AS1163 (6.4), with the hang that ams OSRAM's OSP_aoosp describes. */
#include <linux/kernel.h>

#include "osp.h"

#define ADC_INPUT		GENMASK(3, 0)
#define ADC_FREE_RUNNING	BIT(4)
#define ADC_CURRENTS		BIT(5)
#define INPUT_SCAN		0
#define INPUT_VDD		13

#define ADC_MAX			1023
#define ADC_OFFSET		2
#define DROP_UV_PER_STEP	3494
#define VDD_UV_PER_STEP		10640
/* Shorter pulses end before the sample is taken. */
#define MIN_DUTY		0x600
/* OSP_aoosp's example aoosp_adcpot has a free-running result after this time. */
#define FREE_RUNNING_NS		1000000
/* The model's own choice: no source gives this scale. */
#define MICROAMPS_PER_STEP	250

/* Inputs 1 to 9 are R0 R1 R2 B0 B1 B2 G0 G1 G2. Returns -1 for any other. */
static int sim_osp_adc_output(const struct osp_node *node)
{
	static const u8 outputs[OSP_OUTPUTS] = { 0, 3, 6, 2, 5, 8, 1, 4, 7 };
	unsigned int input = node->regs.adc_config & ADC_INPUT;

	return input >= 1 && input <= OSP_OUTPUTS ? outputs[input - 1] : -1;
}

static bool sim_osp_adc_awaits_edge(const struct osp_node *node)
{
	return sim_osp_adc_output(node) >= 0 && !(node->regs.adc_config & ADC_FREE_RUNNING);
}

/* The supply is no output, so an edge that its reading waits for never comes. */
static bool sim_osp_supply_is_measured(const struct osp_node *node)
{
	u8 config = node->regs.adc_config;

	return (config & ADC_INPUT) == INPUT_VDD &&
	       ((config & ADC_FREE_RUNNING) || !node->chain->readings.supply_needs_pulse);
}

static bool sim_osp_pulse_is_measurable(const struct osp_node *node, unsigned int output)
{
	return sim_osp_node_duty(node, output) >= sim_osp_node_threshold(node, output, MIN_DUTY);
}

static bool sim_osp_sample_finds_lit(const struct osp_node *node, unsigned int output)
{
	if (sim_osp_adc_awaits_edge(node))
		return sim_osp_pulse_is_measurable(node, output);
	return sim_osp_node_duty(node, output) >= U16_MAX / 2;
}

static bool sim_osp_adc_is_quick(const struct osp_node *node)
{
	return (node->regs.adc_config & ADC_FREE_RUNNING) && !node->chain->readings.slow_adc;
}

static u16 sim_osp_convert_drop(unsigned int millivolts)
{
	u32 steps = DIV_ROUND_CLOSEST(millivolts * 1000, DROP_UV_PER_STEP);

	return min_t(u32, steps + ADC_OFFSET, ADC_MAX);
}

static u16 sim_osp_convert_forward(const struct osp_node *node, unsigned int output)
{
	if (node->world.open & BIT(output))
		return ADC_MAX;
	if (node->world.shorted & BIT(output))
		return sim_osp_convert_drop(0);
	return sim_osp_convert_drop(node->world.forward_mv[output]);
}

/* Where no measurement can be made, the register keeps the last one. */
static void sim_osp_adc_convert(struct osp_node *node)
{
	struct osp_registers *regs = &node->regs;
	int output = sim_osp_adc_output(node);

	if (regs->adc_hung || regs->state == OSP_DEEP_SLEEP)
		return;
	if (sim_osp_supply_is_measured(node))
		regs->adc_data = DIV_ROUND_CLOSEST(node->world.vdd_mv * 1000, VDD_UV_PER_STEP);
	else if (output < 0)
		return;
	else if (sim_osp_sample_finds_lit(node, output))
		regs->adc_data = sim_osp_convert_forward(node, output);
	else if (!sim_osp_adc_awaits_edge(node))
		regs->adc_data = sim_osp_convert_drop(node->world.input_mv[output]);
}

static void sim_osp_adc_hang(struct osp_node *node, const char *cause)
{
	node->regs.adc_hung = true;
	sim_violation(node->chain->model, "node %u: the ADC hangs: %s while it waits for an edge",
		      node->number, cause);
}

void sim_osp_adc_configure(struct osp_node *node, struct osp_telegram *t)
{
	u8 config = t->payload[0], input = config & ADC_INPUT;
	struct osp_registers *regs = &node->regs;

	if (input > OSP_OUTPUTS && input != INPUT_VDD) {
		sim_osp_blame(node, t, "no such ADC input");
		return;
	}
	if (config & ADC_FREE_RUNNING)
		regs->adc_hung = false;
	else if (sim_osp_adc_awaits_edge(node) && input != (regs->adc_config & ADC_INPUT))
		sim_osp_adc_hang(node, "another input");
	regs->adc_config = config;
	regs->adc_unread = input != INPUT_SCAN;
	if (sim_osp_adc_is_quick(node))
		regs->adc_ready_ns = node->chain->now_ns + FREE_RUNNING_NS;
	else
		regs->adc_ready_ns = node->chain->now_ns + 2 * sim_osp_node_period_ns(node);
}

void sim_osp_adc_pwm_changes(struct osp_node *node, unsigned int output, u16 pwm)
{
	if (!sim_osp_adc_awaits_edge(node) || sim_osp_adc_output(node) != output)
		return;
	if (!pwm)
		sim_osp_adc_hang(node, "PWM 0");
	else if (node->regs.adc_unread)
		sim_violation(node->chain->model, "node %u: PWM changed before the ADC was read",
			      node->number);
}

void sim_osp_adc_read(struct osp_node *node, struct osp_telegram *t)
{
	if (node->chain->now_ns >= node->regs.adc_ready_ns)
		sim_osp_adc_convert(node);
	else if (sim_osp_adc_is_quick(node))
		sim_osp_blame(node, t, "the ADC needs 1 ms");
	else
		sim_osp_blame(node, t, "the ADC needs two PWM periods");
	node->regs.adc_unread = false;
	sim_osp_answer(node, t, node->regs.adc_data, 2);
}

/* Returns the highest forward voltage. While one input is selected, only that one counts. */
u8 sim_osp_adc_vf_max(struct osp_node *node)
{
	bool scanning = (node->regs.adc_config & ADC_INPUT) == INPUT_SCAN;
	unsigned int output;
	u16 highest = 0;

	if (node->regs.adc_hung)
		return node->regs.vf_max;
	for (output = 0; output < OSP_OUTPUTS; output++)
		if ((scanning || sim_osp_adc_output(node) == output) &&
		    sim_osp_pulse_is_measurable(node, output))
			highest = max(highest, sim_osp_convert_forward(node, output));
	node->regs.vf_max = highest / 4;
	return node->regs.vf_max;
}

u32 sim_osp_adc_currents(const struct osp_node *node, unsigned int channel)
{
	unsigned int output;
	u32 currents = 0;

	if (!(node->regs.adc_config & ADC_CURRENTS))
		return 0;
	for (output = channel * OSP_COLORS; output < (channel + 1) * OSP_COLORS; output++) {
		currents <<= BITS_PER_BYTE;
		if (sim_osp_pulse_is_measurable(node, output) && !(node->world.open & BIT(output)))
			currents |= sim_osp_node_microamps(node, output) / MICROAMPS_PER_STEP;
	}
	return currents;
}
