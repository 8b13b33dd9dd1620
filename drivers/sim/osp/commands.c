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

/* A command may be sent to many, ask for the status, come before INIT, or name a channel. */
#define MANY		BIT(0)
#define STATUS		BIT(1)
#define EARLY		BIT(2)
#define CHANNEL		BIT(3)
/* An E3731i has it too. */
#define BOTH		BIT(4)

struct command {
	osp_handler *run;
	u16 sizes;
	u8 flags;
};

void osp_reject(struct osp_node *node, struct osp_telegram *t, const char *rule)
{
	osp_blame(node, t, rule);
	node->regs.flags |= STAT_COMM;
	osp_node_diagnose(node);
}

static void reset(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_chain *chain = node->chain;

	node->resets++;
	osp_node_reset(node);
	osp_link_busy(chain, RESET_NS, "RESET");
	if (!node->depth)
		chain->straps_until_ns = chain->now_ns + RESET_NS;
}

static void clear_errors(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel;

	node->regs.flags = 0;
	for (channel = 0; channel < OSP_CHANNELS; channel++)
		osp_node_recheck_leds(node, channel);
}

static void check_dithering(struct osp_node *node, struct osp_telegram *t)
{
	const u16 *drive = node->regs.drive;

	if (node->regs.state == OSP_ACTIVE && (node->regs.setup & SETUP_FAST) &&
	    ((drive[0] | drive[1] | drive[2]) & CURRENT_DITHER))
		osp_blame(node, t, "dithering needs the slow PWM rate");
}

static void go_sleep(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.state = OSP_SLEEP;
}

static void go_active(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel;

	if (node->regs.state == OSP_ACTIVE || osp_node_trapped(node))
		return;
	node->regs.state = OSP_ACTIVE;
	for (channel = 0; channel < OSP_CHANNELS; channel++)
		node->regs.led_check_ns[channel] = node->chain->now_ns + osp_node_period_ns(node);
	check_dithering(node, t);
}

static void go_deep_sleep(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.state = OSP_DEEP_SLEEP;
}

static void identify(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->e3731i ? E3731I_IDENTITY : AS1163_IDENTITY, 4);
}

static void read_groups(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->regs.groups, 2);
}

static void join_groups(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.groups = get_unaligned_be16(t->payload) & GENMASK(14, 0);
}

static void sync(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel;

	for (channel = 0; channel < OSP_CHANNELS; channel++)
		osp_node_latch(node, channel);
}

static void factory_only(struct osp_node *node, struct osp_telegram *t)
{
	osp_blame(node, t, "for the factory only");
}

static void read_status(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, osp_node_take_status(node), 1);
}

static void read_temp_status(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, osp_node_take_temp_status(node), 2);
}

static void read_ports(struct osp_node *node, struct osp_telegram *t)
{
	enum port_mode first = PORT_LVDS, second = PORT_LVDS;

	if (!node->depth)
		first = node->chain->link == OSP_USE ? PORT_USE : PORT_MCU;
	else if (node->starts_branch)
		first = PORT_USE;
	if (node->ends_line)
		second = PORT_EOL;
	else if (node[1].starts_branch)
		second = PORT_USE;
	osp_answer(node, t, (node->regs.loop && !node->e3731i) << 4 | second << 2 | first, 1);
}

static void read_led_status(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int channel = t->size ? t->payload[0] : 0;

	osp_answer(node, t, node->regs.led_status[channel], 1);
	osp_node_recheck_leds(node, channel);
}

static void read_temperature(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->regs.temperature, 1);
}

static void read_thresholds(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_registers *regs = &node->regs;

	osp_answer(node, t, regs->ot_cycles << 16 | regs->ot_low << 8 | regs->ot_high, 3);
}

static void set_thresholds(struct osp_node *node, struct osp_telegram *t)
{
	struct osp_registers *regs = &node->regs;

	regs->ot_cycles = t->payload[0] & 3;
	regs->ot_low = t->payload[1];
	regs->ot_high = t->payload[2];
	/* 6.11.3 */
	if (!node->e3731i && (regs->ot_low > OT_LOW_DEFAULT || regs->ot_high > OT_HIGH_DEFAULT))
		osp_blame(node, t, "temperature thresholds may only be lowered");
}

static void read_setup(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->regs.setup, 1);
}

static void set_setup(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.setup = t->payload[0];
	check_dithering(node, t);
}

static u64 triplet(const u16 *words, unsigned int channel)
{
	words += channel * OSP_COLORS;
	return (u64)words[0] << 32 | (u32)words[1] << 16 | words[2];
}

/* The scale of the coefficients is unpublished, so the corrected values are the plain ones. */
static void read_pwm(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int selector = t->size ? t->payload[0] : 0;
	struct osp_registers *regs = &node->regs;

	if (selector < OSP_CHANNELS)
		osp_answer(node, t, triplet(regs->pwm, selector), 6);
	else if (selector < 2 * OSP_CHANNELS)
		osp_answer(node, t, regs->state == OSP_ACTIVE ?
				    triplet(regs->running, selector - OSP_CHANNELS) : 0, 6);
	else if (selector < 3 * OSP_CHANNELS)
		osp_answer(node, t, osp_adc_currents(node, selector - 2 * OSP_CHANNELS), 3);
	else
		osp_blame(node, t, "no such channel");
}

/* An AS1163 has a channel and a pad byte before the words. */
static void set_pwm(struct osp_node *node, struct osp_telegram *t)
{
	unsigned int color, channel = node->e3731i ? 0 : t->payload[0];
	const u8 *words = t->payload + t->size - 2 * OSP_COLORS;
	u16 *pwm = node->regs.pwm + channel * OSP_COLORS;
	struct osp_chain *chain = node->chain;

	for (color = 0; color < OSP_COLORS; color++)
		pwm[color] = get_unaligned_be16(words + 2 * color);
	if (!(node->regs.drive[channel] & CURRENT_SYNC))
		osp_node_latch(node, channel);
	else if (node->mirror[OTP_FUNCTIONS] & OTP_SYNC_PIN)
		chain->pwm_arrives_ns = max(chain->pwm_arrives_ns, chain->now_ns + t->delay_ns);
}

static void read_current(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->regs.drive[t->payload[0]], 2);
}

static void set_current(struct osp_node *node, struct osp_telegram *t)
{
	u16 value = get_unaligned_be16(t->payload + 1);

	if ((value & CURRENT_RESERVED) || (value >> 8 & 0xf) > MAX_LEVEL ||
	    (value >> 4 & 0xf) > MAX_LEVEL || (value & 0xf) > MAX_LEVEL) {
		osp_blame(node, t, "reserved bit or current level");
		return;
	}
	/* 6.6 */
	if ((value & CURRENT_SYNC) && (value & CURRENT_DITHER))
		osp_blame(node, t, "dithering is not available with sync");
	node->regs.drive[t->payload[0]] = value;
	if (!(value & CURRENT_SYNC))
		osp_node_latch(node, t->payload[0]);
	check_dithering(node, t);
}

static void read_coefficients(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->regs.coefficients[t->payload[0]], 4);
}

static void set_coefficients(struct osp_node *node, struct osp_telegram *t)
{
	node->regs.coefficients[t->payload[0]] = get_unaligned_be32(t->payload + 1);
}

static void read_adc_config(struct osp_node *node, struct osp_telegram *t)
{
	osp_answer(node, t, node->regs.adc_config, 1);
}

/* Sizes have a bit for each length of payload that is allowed. */
static const struct command commands[ID_COUNT] = {
	[0x00] = { reset,		BIT(0), BOTH | MANY | EARLY },
	[0x01] = { clear_errors,	BIT(0), BOTH | MANY | EARLY | STATUS },
	[0x04] = { go_sleep,		BIT(0), BOTH | MANY | STATUS },
	[0x05] = { go_active,		BIT(0), BOTH | MANY | STATUS },
	[0x06] = { go_deep_sleep,	BIT(0), BOTH | MANY | STATUS },
	[0x07] = { identify,		BIT(0), BOTH },
	[0x0c] = { read_groups,		BIT(0) },
	[0x0d] = { join_groups,		BIT(2), STATUS },
	[0x0f] = { sync,		BIT(0), MANY },
	[0x11] = { osp_otp_idle,	BIT(0), STATUS },
	[0x12] = { factory_only,	BIT(0), STATUS },
	[0x13] = { osp_otp_customer,	BIT(0), STATUS },
	[0x14] = { osp_otp_burn,	BIT(0), STATUS },
	[0x15] = { factory_only,	BIT(0), STATUS },
	[0x16] = { osp_otp_load,	BIT(0), STATUS },
	[0x17] = { osp_otp_load,	BIT(0), STATUS },
	[0x18] = { osp_i2c_read,	BIT(3), MANY | STATUS },
	[0x19] = { osp_i2c_write,	GENMASK(8, 3), MANY | STATUS },
	[0x1e] = { osp_i2c_read_last,	BIT(0) },
	[0x40] = { read_status,		BIT(0), BOTH },
	[0x42] = { read_temp_status,	BIT(0), BOTH },
	[0x44] = { read_ports,		BIT(0), BOTH },
	[0x46] = { read_led_status,	BIT(1), CHANNEL },
	[0x48] = { read_temperature,	BIT(0), BOTH },
	[0x4a] = { read_thresholds,	BIT(0), BOTH },
	[0x4b] = { set_thresholds,	BIT(3), BOTH | MANY | EARLY | STATUS },
	[0x4c] = { read_setup,		BIT(0), BOTH },
	[0x4d] = { set_setup,		BIT(1), BOTH | MANY | EARLY | STATUS },
	[0x4e] = { read_pwm,		BIT(1) },
	[0x4f] = { set_pwm,		BIT(8), MANY | EARLY | STATUS | CHANNEL },
	[0x50] = { read_current,	BIT(1), CHANNEL },
	[0x51] = { set_current,		BIT(3), STATUS | CHANNEL },
	[0x52] = { read_coefficients,	BIT(1), CHANNEL },
	[0x53] = { set_coefficients,	BIT(5), MANY | EARLY | STATUS | CHANNEL },
	[0x54] = { read_adc_config,	BIT(0) },
	[0x55] = { osp_adc_configure,	BIT(1), STATUS },
	[0x56] = { osp_i2c_read_config,	BIT(0) },
	[0x57] = { osp_i2c_configure,	BIT(1), STATUS },
	[0x58] = { osp_otp_read,	BIT(1), BOTH },
	[0x59] = { osp_otp_write,	BIT(8), MANY | STATUS },
	[0x5c] = { osp_adc_read,	BIT(0) },
	[0x5f] = { osp_otp_password,	BIT(6), STATUS },
};

/* With one channel only, it has these in a shorter form. */
static const struct command e3731i_commands[ID_COUNT] = {
	[0x46] = { read_led_status,	BIT(0) },
	[0x4e] = { read_pwm,		BIT(0) },
	[0x4f] = { set_pwm,		BIT(6), MANY | EARLY | STATUS },
};

static const struct command *find_command(const struct osp_node *node, u8 id)
{
	const struct command *command = &commands[id & ~OSP_WITH_STATUS];

	if (node->e3731i && !(command->flags & BOTH))
		command = &e3731i_commands[id & ~OSP_WITH_STATUS];
	if (!command->run || ((id & OSP_WITH_STATUS) && !(command->flags & STATUS)))
		return NULL;
	return command;
}

static bool is_allowed(struct osp_node *node, struct osp_telegram *t, const struct command *command)
{
	bool unicast = osp_is_unicast(t->address);

	if (!command && t->id > ID_LAST_GENERIC) {
		osp_reject(node, t, "unknown to this part");
	} else if (!command) {
		/* So SYNC may be broadcast through an E3731i. */
		if (unicast || !commands[t->id].run)
			osp_blame(node, t, "unknown to this part");
	} else if (!(command->sizes & BIT(t->size))) {
		osp_reject(node, t, "wrong payload size");
	} else if (!unicast && (!(command->flags & MANY) || (t->id & OSP_WITH_STATUS))) {
		osp_reject(node, t, "needs a unicast address");
	} else if ((command->flags & CHANNEL) && t->payload[0] >= OSP_CHANNELS) {
		osp_blame(node, t, "no such channel");
	} else {
		return node->regs.state != OSP_UNADDRESSED || (command->flags & EARLY);
	}
	return false;
}

void osp_execute(struct osp_node *node, struct osp_telegram *t)
{
	const struct command *command = find_command(node, t->id);

	osp_node_diagnose(node);
	if (!is_allowed(node, t, command))
		return;
	node->telegrams++;
	command->run(node, t);
	osp_node_update(node);
	if (t->id & OSP_WITH_STATUS)
		read_temp_status(node, t);
}
