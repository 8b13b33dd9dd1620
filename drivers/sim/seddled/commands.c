// SPDX-License-Identifier: GPL-2.0-only
/* What the LEDs do with a well-formed command, and how far down the chain it gets. */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "seddled.h"

/* The only published instructions, from IlasCodec.cs. */
#define RESET		0x2
#define SET_RGB		0x4
#define READ_TEMP	0x8
#define INIT		0x9

#define BROADCAST	0

void sim_sedd_update_light(struct sedd_led *led)
{
	unsigned int output;
	u8 lit = 0;

	for (output = 0; output < SEDD_OUTPUTS; output++)
		if (led->regs.rgb[output])
			lit |= BIT(output);
	lit &= ~led->broken_outputs;
	led->flashes += hweight8(lit & ~led->lit_outputs);
	led->dropouts += hweight8(led->lit_outputs & ~lit);
	led->lit_outputs = lit;
}

static void sim_sedd_clear_led(struct sedd_led *led)
{
	led->regs = (struct sedd_registers){ };
	sim_sedd_update_light(led);
}

void sim_sedd_lose_power(struct sedd_chain *chain, unsigned int first, unsigned int end)
{
	unsigned int i;

	for (i = first; i < end; i++)
		sim_sedd_clear_led(&chain->leds[i]);
	sim_sedd_break_replies(chain, first);
	chain->reach = min(chain->reach, first);
	chain->disturbed = true;
}

/* Returns whether the last initialised LED found at INIT that it ends the chain. */
static bool sim_sedd_is_terminated(const struct sedd_chain *chain)
{
	return chain->reach && chain->leds[chain->reach - 1].regs.last;
}

/* An LED that awaits INIT takes anything else as undefined, and does not forward it. */
static void sim_sedd_stop_at_uninitialised(struct sedd_chain *chain)
{
	if (chain->reach < chain->powered && !sim_sedd_is_terminated(chain))
		chain->leds[chain->reach].regs.undefined_command = true;
}

static void sim_sedd_forget_init(struct sedd_led *led)
{
	struct sedd_registers cleared = { };

	memcpy(cleared.rgb, led->regs.rgb, sizeof(cleared.rgb));
	led->regs = cleared;
}

static void sim_sedd_run_reset(struct sedd_chain *chain, const struct sedd_command *command)
{
	unsigned int i;

	if (chain->reset_crc == (command->has_crc ? SEDD_RESET_WITHOUT_CRC : SEDD_RESET_WITH_CRC))
		return;
	for (i = 0; i < chain->reach; i++) {
		if (chain->reset_keeps_color)
			sim_sedd_forget_init(&chain->leds[i]);
		else
			sim_sedd_clear_led(&chain->leds[i]);
		chain->leds[i].resets++;
	}
	chain->reach = 0;
	chain->ready_ns = command->end_ns + (u64)chain->reset_us * NSEC_PER_USEC;
	chain->disturbed = false;
}

static void sim_sedd_take_init(struct sedd_chain *chain, unsigned int index, u16 address, u32 data)
{
	struct sedd_led *led = &chain->leds[index];

	if (chain->init_darkens)
		sim_sedd_clear_led(led);
	led->regs.initialised = true;
	led->regs.address = address;
	led->regs.config = data;
	led->regs.crc = data != chain->no_crc_config;
	led->regs.last = index == chain->powered - 1;
	led->answers = true;
	led->inits++;
}

/* Returns the number, from 1, of the furthest LED that took an address; or 0. */
static unsigned int sim_sedd_enumerate(struct sedd_chain *chain, const struct sedd_command *command)
{
	u16 address = command->address;
	unsigned int i, furthest = 0;

	for (i = 0; i < chain->powered; i++)
		chain->leds[i].answers = false;
	for (i = 0; i < chain->powered; i++) {
		struct sedd_registers *regs = &chain->leds[i].regs;

		if (regs->initialised && chain->init_once) {
			regs->undefined_command = true;
			break;
		}
		if (regs->initialised && chain->init_forwarded) {
			if (regs->last)
				break;
			continue;
		}
		sim_sedd_take_init(chain, i, address++, command->data);
		furthest = i + 1;
	}
	return furthest;
}

/* Returns the index from which the addresses ascend without a gap, as far as commands reach. */
static unsigned int sim_sedd_ordered_from(const struct sedd_chain *chain)
{
	unsigned int i = chain->reach;

	while (i > 1 && chain->leds[i - 1].regs.address == chain->leds[i - 2].regs.address + 1)
		i--;
	return i ? i - 1 : 0;
}

static void sim_sedd_run_init(struct sedd_chain *chain, const struct sedd_command *command)
{
	unsigned int i, furthest;

	if (command->start_ns < chain->ready_ns) {
		sim_violation(chain->model, "start-up: INIT is %llu ns early",
			      chain->ready_ns - command->start_ns);
		return;
	}
	if (command->address == BROADCAST ||
	    command->address + chain->powered - 1 > SEDD_MAX_LEDS) {
		sim_violation(chain->model, "address: INIT from %u numbers LEDs outside 1 to %u",
			      command->address, SEDD_MAX_LEDS);
		return;
	}

	chain->in_init = true;
	furthest = sim_sedd_enumerate(chain, command);
	if (furthest < chain->powered && chain->timeout_forgets)
		for (i = 0; i < furthest; i++)
			if (chain->leds[i].answers) {
				sim_sedd_forget_init(&chain->leds[i]);
				chain->disturbed = true;
			}
	while (chain->reach < chain->powered && chain->leds[chain->reach].regs.initialised)
		chain->reach++;
	chain->out_of_order = sim_sedd_ordered_from(chain) > 0;
	if (furthest == chain->powered)
		sim_sedd_start_replies(chain, command);
	else
		sim_sedd_start_timeout(chain, furthest, command->end_ns);
}

static void sim_sedd_write_rgb(struct sedd_led *led, u32 data)
{
	led->regs.rgb[0] = data >> 16;
	led->regs.rgb[1] = data >> 8;
	led->regs.rgb[2] = data;
	led->writes++;
	sim_sedd_update_light(led);
}

static void sim_sedd_run_set_rgb(struct sedd_chain *chain, const struct sedd_command *command)
{
	unsigned int i;

	if (command->address == BROADCAST || chain->out_of_order) {
		for (i = 0; i < chain->reach; i++)
			if (command->address == BROADCAST ||
			    command->address == chain->leds[i].regs.address)
				sim_sedd_write_rgb(&chain->leds[i], command->data);
		return;
	}
	i = command->address - chain->leds[0].regs.address;
	if (i < chain->reach && chain->leds[i].regs.address == command->address)
		sim_sedd_write_rgb(&chain->leds[i], command->data);
}

static void sim_sedd_run_read_temp(struct sedd_chain *chain, const struct sedd_command *command)
{
	unsigned int i, waiting = chain->reach;

	chain->in_init = false;
	if (sim_sedd_is_terminated(chain)) {
		/* An LED replies only after the reply that has its own address plus one. */
		waiting = sim_sedd_ordered_from(chain);
		for (i = 0; i < chain->reach; i++)
			chain->leds[i].answers = i >= waiting;
		sim_sedd_start_replies(chain, command);
	}
	sim_sedd_start_timeout(chain, waiting, command->end_ns);
}

/* An unpublished command might write the one-time memory, so it is a violation. */
static bool sim_sedd_is_published(const struct sedd_command *command)
{
	switch (command->instruction) {
	case RESET:
		return !command->address && !command->data;
	case SET_RGB:
		return command->address <= SEDD_MAX_LEDS;
	case READ_TEMP:
		return !command->data;
	default:
		return command->instruction == INIT;
	}
}

static bool sim_sedd_has_expected_crc(const struct sedd_chain *chain,
				      const struct sedd_command *command)
{
	if (command->instruction == INIT)
		return command->has_crc;
	return command->instruction == RESET || !chain->reach ||
	       command->has_crc == chain->leds[0].regs.crc;
}

static bool sim_sedd_is_accepted(struct sedd_chain *chain, const struct sedd_command *command)
{
	if (!sim_sedd_is_published(command))
		sim_violation(chain->model, "unknown instruction: %#x, address %#x, data %#x",
			      command->instruction, command->address, command->data);
	else if (command->start_ns < chain->replying_until_ns)
		sim_violation(chain->model, "replies pending: instruction %#x is %llu ns early",
			      command->instruction, chain->replying_until_ns - command->start_ns);
	else if (command->start_ns < chain->waiting_until_ns)
		chain->ignored++;
	else if (!sim_sedd_has_expected_crc(chain, command))
		sim_violation(chain->model, "CRC: instruction %#x must come %s one",
			      command->instruction, command->has_crc ? "without" : "with");
	else
		return chain->powered > 0;
	return false;
}

void sim_sedd_execute(struct sedd_chain *chain, const struct sedd_command *command)
{
	if (!sim_sedd_is_accepted(chain, command))
		return;
	if (command->instruction == INIT) {
		sim_sedd_run_init(chain, command);
		return;
	}

	sim_sedd_stop_at_uninitialised(chain);
	if (command->instruction == RESET)
		sim_sedd_run_reset(chain, command);
	else if (!chain->reach && !chain->disturbed)
		sim_violation(chain->model, "not initialised: instruction %#x before INIT",
			      command->instruction);
	else if (command->instruction == SET_RGB)
		sim_sedd_run_set_rgb(chain, command);
	else
		sim_sedd_run_read_temp(chain, command);
}
