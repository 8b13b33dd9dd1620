// SPDX-License-Identifier: GPL-2.0-only
/* The faults and inputs that can be injected into an OSP chain. */
#include <linux/errno.h>
#include <linux/kernel.h>

#include "osp.h"

#define OVERTEMP_MILLICELSIUS	180000
#define MAX_MILLIVOLTS		6000

enum word {
	OPEN, SHORT, VF, INPUT,
	OVERTEMP, TEMP, POWER_CYCLE, CUT, UNDERVOLTAGE, COMM_ERROR, OTP_ERROR,
	OVERVOLTAGE, VDD, ADC_HANG, BURN_FAILS, I2C_INTERRUPT, I2C_STUCK, I2C_TEMP,
	ANSWER_RATE, ANSWER_DUTY, ANSWER_PHASE, STRAY_EDGE, WRONG_STRAPS, SYNC_PULSE,
};

#define OUTPUT		BIT(0)
#define VALUE		BIT(1)
#define AS1163_ONLY	BIT(2)

/* After the node come an output and a value, for the words that take them. */
static const struct syntax {
	const char *word;
	u8 flags;
	int min;
	int max;
} syntax[] = {
	[OPEN] = { "open", OUTPUT },
	[SHORT] = { "short", OUTPUT },
	[VF] = { "vf", OUTPUT | VALUE | AS1163_ONLY, 0, MAX_MILLIVOLTS },
	[INPUT] = { "input", OUTPUT | VALUE | AS1163_ONLY, 0, MAX_MILLIVOLTS },
	[OVERTEMP] = { "overtemp" },
	[TEMP] = { "temp", VALUE, -100000, 200000 },
	[POWER_CYCLE] = { "power-cycle" },
	[CUT] = { "cut" },
	[UNDERVOLTAGE] = { "undervoltage" },
	[COMM_ERROR] = { "comm-error" },
	[OTP_ERROR] = { "otp-error" },
	[OVERVOLTAGE] = { "overvoltage", AS1163_ONLY },
	[VDD] = { "vdd", VALUE | AS1163_ONLY, 4300, 5500 },
	[ADC_HANG] = { "adc-hang", AS1163_ONLY },
	[BURN_FAILS] = { "burn-fails", AS1163_ONLY },
	[I2C_INTERRUPT] = { "i2c-interrupt", VALUE | AS1163_ONLY, 0, 1 },
	[I2C_STUCK] = { "i2c-stuck", AS1163_ONLY },
	[I2C_TEMP] = { "i2c-temp", VALUE | AS1163_ONLY, -55000, 125000 },
	[ANSWER_RATE] = { "answer-rate", VALUE, 2000000, 3000000 },
	[ANSWER_DUTY] = { "answer-duty", VALUE, 300, 700 },
	[ANSWER_PHASE] = { "answer-phase", VALUE, 0, 10000 },
	[STRAY_EDGE] = { "stray-edge", VALUE, 0, 1 },
	[WRONG_STRAPS] = { "wrong-straps" },
	[SYNC_PULSE] = { "sync-pulse" },
};

/* The forward voltages are readings at 24 mA from ams OSRAM's OSP_aoosp. */
static const struct osp_surroundings healthy = {
	.millicelsius = 25000,
	.vdd_mv = 5000,
	.forward_mv = { 2107, 2631, 2858, 2107, 2631, 2858, 2107, 2631, 2858 },
	.sensor_millicelsius = 25000,
};

static void sim_osp_cut_line(struct osp_node *node)
{
	struct osp_chain *chain = node->chain;
	unsigned int i, end = node->branch_end ? node->branch_end : chain->model->num_nodes;

	for (i = node->number - 1; i < end; i++)
		sim_osp_node_power(&chain->nodes[i], false);
}

static void sim_osp_apply_word(struct osp_node *node, enum word word, unsigned int output,
			       int value)
{
	struct osp_answer_shape *shape = &node->chain->shape;
	struct osp_surroundings *world = &node->world;

	switch (word) {
	case OPEN:
		world->open |= BIT(output);
		world->shorted &= ~BIT(output);
		break;
	case SHORT:
		world->shorted |= BIT(output);
		world->open &= ~BIT(output);
		break;
	case VF:
		world->forward_mv[output] = value;
		break;
	case INPUT:
		world->input_mv[output] = value;
		break;
	case OVERTEMP:
		world->millicelsius = OVERTEMP_MILLICELSIUS;
		break;
	case TEMP:
		world->millicelsius = value;
		break;
	case POWER_CYCLE:
		sim_osp_node_power(node, node->powered);
		break;
	case CUT:
		sim_osp_cut_line(node);
		break;
	case UNDERVOLTAGE:
		world->faults |= STAT_UNDERVOLTAGE;
		break;
	case COMM_ERROR:
		node->regs.flags |= STAT_COMM;
		break;
	case OTP_ERROR:
		world->faults |= STAT_OTP;
		break;
	case OVERVOLTAGE:
		world->faults |= STAT_OVERVOLTAGE;
		break;
	case VDD:
		world->vdd_mv = value;
		break;
	case ADC_HANG:
		node->regs.adc_hung = true;
		break;
	case BURN_FAILS:
		world->burn_fails = true;
		break;
	case I2C_INTERRUPT:
		world->i2c_interrupt = value;
		break;
	case I2C_STUCK:
		world->i2c_stuck = true;
		break;
	case I2C_TEMP:
		world->sensor_millicelsius = value;
		break;
	case ANSWER_RATE:
		shape->rate_hz = value;
		break;
	case ANSWER_DUTY:
		shape->duty_permille = value;
		break;
	case ANSWER_PHASE:
		shape->phase_ns = value;
		break;
	case STRAY_EDGE:
		shape->stray_edge = value;
		break;
	case WRONG_STRAPS:
		sim_osp_node_power(node->chain->nodes, node->chain->nodes->powered);
		node->chain->deaf = true;
		break;
	case SYNC_PULSE:
		sim_osp_latch_by_pin(node->chain->model);
		break;
	}
}

int sim_osp_inject(struct sim_model *model, const struct sim_event *event)
{
	struct osp_node *node = sim_osp_node_now(model, event->node);
	const struct syntax *form;
	int output, value;

	for (form = syntax; form < syntax + ARRAY_SIZE(syntax); form++)
		if (sim_event_is(event, form->word, hweight8(form->flags & (OUTPUT | VALUE))))
			break;
	if (form == syntax + ARRAY_SIZE(syntax) || (node->e3731i && (form->flags & AS1163_ONLY)))
		return -EINVAL;

	output = form->flags & OUTPUT ? event->args[0] : 0;
	value = form->flags & VALUE ? event->args[event->num_args - 1] : 0;
	if (output < 0 || output >= sim_osp_node_outputs(node) ||
	    value < form->min || value > form->max)
		return -ERANGE;
	sim_osp_apply_word(node, form - syntax, output, value);
	sim_osp_node_update(node);
	return 0;
}

/* Ends all injected faults. It also powers up every node that is off, as in a new chain. */
void sim_osp_heal(struct sim_model *model)
{
	struct osp_chain *chain = model->priv;
	unsigned int number;

	chain->shape = (struct osp_answer_shape) {
		.rate_hz = OSP_BIT_RATE,
		.duty_permille = 500,
		.stray_edge = chain->readings.stray_clock,
	};
	for (number = 1; number <= model->num_nodes; number++) {
		struct osp_node *node = sim_osp_node_now(model, number);

		node->world = healthy;
		node->regs.adc_hung = false;
		if (node->powered && !chain->deaf)
			sim_osp_node_update(node);
		else
			sim_osp_node_power(node, !chain->supply_off);
	}
}
