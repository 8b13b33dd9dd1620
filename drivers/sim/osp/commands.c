// SPDX-License-Identifier: GPL-2.0-only
/* The telegrams of 7.10 and 7.11, serial casts aside, and who may be sent which. */
#include <linux/minmax.h>
#include <linux/string.h>

#include <ledchain/compat.h>

#include "osp.h"

#define ID_COUNT		0x80
/* An unknown ID up to this one raises no flag (6.5). */
#define ID_LAST_GENERIC		0x0f

#define RESET_NS		150000
#define AS1163_IDENTITY		0x00000040
#define E3731I_IDENTITY		0x00000000
#define MAX_LEVEL		4

enum port_mode { PORT_LVDS, PORT_EOL, PORT_MCU, PORT_USE };

/* In the answer that tells the modes of the two ports */
#define PORTS_LOOP		BIT(4)

/* A command may be sent to many, ask for the status, come before INIT, or name a channel. */
#define MANY		BIT(0)
#define STATUS		BIT(1)
#define EARLY		BIT(2)
#define CHANNEL		BIT(3)
/* Both the AS1163 and the E3731i have the command. */
#define BOTH		BIT(4)
/* 7.11 lets it be sent to many, and the section on the command does not. */
#define MAYBE_MANY	BIT(5)

struct command {
	osp_handler *run;
	u16 sizes;
	u8 flags;
};

/* Makes the PWM values last sent to a channel take effect. */
void sim_osp_node_latch(struct osp_node *node, unsigned int channel)
{
	struct osp_registers *regs = &node->regs;
	unsigned int output;

	for (output = channel * OSP_COLORS; output < (channel + 1) * OSP_COLORS; output++) {
		if (regs->adc_config && regs->running[output] != regs->pwm[output])
			sim_osp_adc_pwm_changes(node, output, regs->pwm[output]);
		regs->running[output] = regs->pwm[output];
	}
}

/* 6.9.2: a pulse on the sync line has ended. */
void sim_osp_latch_by_pin(struct sim_model *model)
{
	unsigned int number, channel;

	for (number = 1; number <= model->num_nodes; number++) {
		struct osp_node *node = sim_osp_node_now(model, number);

		if (node->e3731i || !(node->mirror[OTP_FUNCTIONS] & OTP_SYNC_PIN))
			continue;
		for (channel = 0; channel < OSP_CHANNELS; channel++)
			sim_osp_node_latch(node, channel);
		sim_osp_node_update(node);
	}
}

static void sim_osp_reset(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_chain *chain = node->chain;

	node->resets++;
	sim_osp_node_reset(node);
	sim_osp_set_busy(chain, RESET_NS, "RESET");
	if (!node->depth)
		chain->straps_until_ns = chain->now_ns + RESET_NS;
}

static void sim_osp_clear_errors(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel;

	node->regs.flags = 0;
	for (channel = 0; channel < OSP_CHANNELS; channel++)
		sim_osp_node_recheck_leds(node, channel);
}

static void sim_osp_check_dithering(struct osp_node *node, struct osp_telegram *t)
{
	const u16 *drive = node->regs.drive;

	if (node->regs.state == OSP_ACTIVE && (node->regs.setup & SETUP_FAST) &&
	    ((drive[0] | drive[1] | drive[2]) & CURRENT_DITHER))
		sim_osp_blame(node, t, "dithering needs the slow PWM rate");
}

static void sim_osp_go_sleep(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.state = OSP_SLEEP;
}

static void sim_osp_go_active(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel;

	if (node->regs.state == OSP_ACTIVE || sim_osp_node_trapped(node))
		return;
	node->regs.state = OSP_ACTIVE;
	for (channel = 0; channel < OSP_CHANNELS; channel++)
		node->regs.led_check_ns[channel] = node->chain->now_ns +
						   sim_osp_node_period_ns(node);
	sim_osp_check_dithering(node, t);
}

static void sim_osp_go_deep_sleep(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.state = OSP_DEEP_SLEEP;
}

static void sim_osp_identify(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->e3731i ? E3731I_IDENTITY : AS1163_IDENTITY, 4);
}

static void sim_osp_read_groups(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->regs.groups, 2);
}

static void sim_osp_join_groups(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.groups = get_unaligned_be16(t->payload) & GENMASK(14, 0);
}

static void sim_osp_sync(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel;

	for (channel = 0; channel < OSP_CHANNELS; channel++)
		sim_osp_node_latch(node, channel);
}

static void sim_osp_factory_only(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_blame(node, t, "for the factory only");
}

static void sim_osp_read_status(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, sim_osp_node_take_status(node), 1);
}

static void sim_osp_read_temp_status(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, sim_osp_node_take_temp_status(node, true), 2);
}

static void sim_osp_read_ports(struct osp_node *node, struct osp_telegram *t)
{
	enum port_mode first = PORT_LVDS, second = PORT_LVDS;
	u8 loop = node->regs.loop && !node->e3731i ? PORTS_LOOP : 0;

	if (!node->depth)
		first = node->chain->link == OSP_USE ? PORT_USE : PORT_MCU;
	else if (node->starts_branch)
		first = PORT_USE;
	if (node->ends_line)
		second = PORT_EOL;
	else if (node[1].starts_branch)
		second = PORT_USE;
	sim_osp_answer(node, t, loop | second << 2 | first, 1);
}

static void sim_osp_read_led_status(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel = t->size ? t->payload[0] : 0;

	sim_osp_answer(node, t, node->regs.led_status[channel], 1);
	sim_osp_node_recheck_leds(node, channel);
}

static void sim_osp_read_temperature(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->regs.temperature, 1);
}

static void sim_osp_read_thresholds(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_registers *regs = &node->regs;

	sim_osp_answer(node, t, regs->ot_cycles << 16 | regs->ot_low << 8 | regs->ot_high, 3);
}

static void sim_osp_set_thresholds(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_registers *regs = &node->regs;

	regs->ot_cycles = t->payload[0] & 3;
	regs->ot_low = t->payload[1];
	regs->ot_high = t->payload[2];
	/* 6.11.3 */
	if (!node->e3731i && (regs->ot_low > OT_LOW_DEFAULT || regs->ot_high > OT_HIGH_DEFAULT))
		sim_osp_blame(node, t, "temperature thresholds may only be lowered");
}

static void sim_osp_read_setup(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->regs.setup, 1);
}

static void sim_osp_set_setup(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.setup = t->payload[0];
	sim_osp_check_dithering(node, t);
}

static u64 sim_osp_pack_channel(const u16 *words, unsigned int channel)
{
	words += channel * OSP_COLORS;
	return (u64)words[0] << 32 | (u32)words[1] << 16 | words[2];
}

/* The scale of the coefficients is unpublished, so the corrected values are the plain ones. */
static void sim_osp_read_pwm(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int selector = t->size ? t->payload[0] : 0;
	struct osp_registers *regs = &node->regs;

	if (selector < OSP_CHANNELS)
		sim_osp_answer(node, t, sim_osp_pack_channel(regs->pwm, selector), 6);
	else if (selector < 2 * OSP_CHANNELS && regs->state != OSP_ACTIVE)
		sim_osp_answer(node, t, 0, 6);
	else if (selector < 2 * OSP_CHANNELS)
		sim_osp_answer(node, t,
			       sim_osp_pack_channel(regs->running, selector - OSP_CHANNELS), 6);
	else if (selector < 3 * OSP_CHANNELS)
		sim_osp_answer(node, t, sim_osp_adc_currents(node, selector - 2 * OSP_CHANNELS), 3);
	else
		sim_osp_blame(node, t, "no such channel");
}

/* An AS1163 has a channel and a pad byte before the words. */
static void sim_osp_set_pwm(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int color, channel = node->e3731i ? 0 : t->payload[0];
	const u8 *words = t->payload + t->size - 2 * OSP_COLORS;
	u16 *pwm = node->regs.pwm + channel * OSP_COLORS;
	struct osp_chain *chain = node->chain;

	for (color = 0; color < OSP_COLORS; color++)
		pwm[color] = get_unaligned_be16(words + 2 * color);
	if (!(node->regs.drive[channel] & CURRENT_SYNC))
		sim_osp_node_latch(node, channel);
	else if (node->mirror[OTP_FUNCTIONS] & OTP_SYNC_PIN)
		chain->pwm_arrives_ns = max(chain->pwm_arrives_ns, chain->now_ns + t->delay_ns);
}

static void sim_osp_read_current(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->regs.drive[t->payload[0]], 2);
}

static void sim_osp_set_current(struct osp_node *node, struct osp_telegram *t)
{
	u16 value = get_unaligned_be16(t->payload + 1);

	if ((value & CURRENT_RESERVED) || (value >> 8 & 0xf) > MAX_LEVEL ||
	    (value >> 4 & 0xf) > MAX_LEVEL || (value & 0xf) > MAX_LEVEL) {
		sim_osp_blame(node, t, "reserved bit or current level");
		return;
	}
	/* 6.6 */
	if ((value & CURRENT_SYNC) && (value & CURRENT_DITHER))
		sim_osp_blame(node, t, "dithering is not available with sync");
	/* 6.1 */
	if ((value & CURRENT_DITHER) && (node->mirror[OTP_FUNCTIONS] & OTP_HAPTIC))
		sim_osp_blame(node, t, "dithering is not available in haptic mode");
	node->regs.drive[t->payload[0]] = value;
	if (!(value & CURRENT_SYNC))
		sim_osp_node_latch(node, t->payload[0]);
	sim_osp_check_dithering(node, t);
}

static void sim_osp_read_coefficients(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->regs.coefficients[t->payload[0]], 4);
}

static void sim_osp_set_coefficients(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.coefficients[t->payload[0]] = get_unaligned_be32(t->payload + 1);
}

static void sim_osp_read_adc_config(struct osp_node *node, struct osp_telegram *t)
{
	sim_osp_answer(node, t, node->regs.adc_config, 1);
}

/* The second column has a bit for each length of payload that is allowed. */
static const struct command commands[ID_COUNT] = {
	[0x00] = { sim_osp_reset,		BIT(0), BOTH | MANY | EARLY },
	[0x01] = { sim_osp_clear_errors,	BIT(0), BOTH | MANY | EARLY | STATUS },
	[0x04] = { sim_osp_go_sleep,		BIT(0), BOTH | MANY | STATUS },
	[0x05] = { sim_osp_go_active,		BIT(0), BOTH | MANY | STATUS },
	[0x06] = { sim_osp_go_deep_sleep,	BIT(0), BOTH | MANY | STATUS },
	[0x07] = { sim_osp_identify,		BIT(0), BOTH },
	[0x0c] = { sim_osp_read_groups,		BIT(0) },
	[0x0d] = { sim_osp_join_groups,		BIT(2), STATUS },
	[0x0f] = { sim_osp_sync,		BIT(0), MANY },
	[0x11] = { sim_osp_otp_idle,		BIT(0), STATUS },
	[0x12] = { sim_osp_factory_only,	BIT(0), STATUS },
	[0x13] = { sim_osp_otp_customer,	BIT(0), STATUS },
	[0x14] = { sim_osp_otp_burn,		BIT(0), STATUS },
	[0x15] = { sim_osp_factory_only,	BIT(0), STATUS },
	[0x16] = { sim_osp_otp_load,		BIT(0), STATUS },
	[0x17] = { sim_osp_otp_set_margin,	BIT(0), STATUS },
	[0x18] = { sim_osp_i2c_read,		BIT(3), MANY | STATUS },
	[0x19] = { sim_osp_i2c_write,		GENMASK(8, 3), MANY | STATUS },
	[0x1e] = { sim_osp_i2c_read_last,	BIT(0) },
	[0x40] = { sim_osp_read_status,		BIT(0), BOTH },
	[0x42] = { sim_osp_read_temp_status,	BIT(0), BOTH },
	[0x44] = { sim_osp_read_ports,		BIT(0), BOTH },
	[0x46] = { sim_osp_read_led_status,	BIT(1), CHANNEL },
	[0x48] = { sim_osp_read_temperature,	BIT(0), BOTH },
	[0x4a] = { sim_osp_read_thresholds,	BIT(0), BOTH },
	[0x4b] = { sim_osp_set_thresholds,	BIT(3), BOTH | MANY | EARLY | STATUS },
	[0x4c] = { sim_osp_read_setup,		BIT(0), BOTH },
	[0x4d] = { sim_osp_set_setup,		BIT(1), BOTH | MANY | EARLY | STATUS },
	[0x4e] = { sim_osp_read_pwm,		BIT(1) },
	[0x4f] = { sim_osp_set_pwm,		BIT(8), MANY | EARLY | STATUS | CHANNEL },
	[0x50] = { sim_osp_read_current,	BIT(1), CHANNEL },
	[0x51] = { sim_osp_set_current,		BIT(3), MAYBE_MANY | STATUS | CHANNEL },
	[0x52] = { sim_osp_read_coefficients,	BIT(1), CHANNEL },
	[0x53] = { sim_osp_set_coefficients,	BIT(5), MANY | EARLY | STATUS | CHANNEL },
	[0x54] = { sim_osp_read_adc_config,	BIT(0) },
	[0x55] = { sim_osp_adc_configure,	BIT(1), STATUS },
	[0x56] = { sim_osp_i2c_read_config,	BIT(0) },
	[0x57] = { sim_osp_i2c_configure,	BIT(1), STATUS },
	[0x58] = { sim_osp_otp_read,		BIT(1), BOTH },
	[0x59] = { sim_osp_otp_write,		BIT(8), MANY | STATUS },
	[0x5c] = { sim_osp_adc_read,		BIT(0) },
	[0x5f] = { sim_osp_otp_password,	BIT(6), STATUS },
};

/* An E3731i has one channel, so it has these commands without the channel byte. */
static const struct command e3731i_commands[ID_COUNT] = {
	[0x46] = { sim_osp_read_led_status,	BIT(0) },
	[0x4e] = { sim_osp_read_pwm,		BIT(0) },
	[0x4f] = { sim_osp_set_pwm,		BIT(6), MANY | EARLY | STATUS },
};

static const struct command *sim_osp_find_command(const struct osp_node *node, u8 id)
{
	const struct command *command = &commands[id & ~OSP_WITH_STATUS];

	if (node->e3731i && !(command->flags & BOTH))
		command = &e3731i_commands[id & ~OSP_WITH_STATUS];
	if (!command->run || ((id & OSP_WITH_STATUS) && !(command->flags & STATUS)))
		return NULL;
	return command;
}

static bool sim_osp_may_go_to_many(const struct osp_node *node, const struct command *command)
{
	if (command->flags & MAYBE_MANY)
		return !node->chain->readings.unicast_currents;
	return command->flags & MANY;
}

static bool sim_osp_command_is_allowed(struct osp_node *node, struct osp_telegram *t,
				       const struct command *command)
{
	bool unicast = sim_osp_is_unicast(t->address);

	if (!command && t->id > ID_LAST_GENERIC) {
		sim_osp_reject(node, t, "unknown to this part");
	} else if (!command) {
		/* A host may broadcast SYNC to the AS1163 nodes around an E3731i. */
		if (unicast || !commands[t->id].run)
			sim_osp_blame(node, t, "unknown to this part");
		else if (node->chain->readings.e3731i_flags_sync)
			node->regs.flags |= STAT_COMM;
	} else if (!(command->sizes & BIT(t->size))) {
		sim_osp_reject(node, t, "wrong payload size");
	} else if (!unicast &&
		   (!sim_osp_may_go_to_many(node, command) || (t->id & OSP_WITH_STATUS))) {
		sim_osp_reject(node, t, "needs a unicast address");
	} else if ((command->flags & CHANNEL) && t->payload[0] >= OSP_CHANNELS) {
		sim_osp_blame(node, t, "no such channel");
	} else {
		return node->regs.state != OSP_UNADDRESSED || (command->flags & EARLY);
	}
	return false;
}

void sim_osp_execute(struct osp_node *node, struct osp_telegram *t)
{
	const struct command *command = sim_osp_find_command(node, t->id);

	sim_osp_node_diagnose(node);
	if (!sim_osp_command_is_allowed(node, t, command))
		return;
	node->telegrams++;
	command->run(node, t);
	sim_osp_node_update(node);
	if (t->id & OSP_WITH_STATUS)
		sim_osp_answer(node, t, sim_osp_node_take_temp_status(node, false), 2);
}
