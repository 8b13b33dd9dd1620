// SPDX-License-Identifier: GPL-2.0-only
/* One node's power, fault flags and light. Outputs are in the order R0 G0 B0 R1 ... */
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "osp.h"

#define SETUP_DEFAULT		0x13
#define OT_CYCLES_DEFAULT	3
#define I2C_CONFIG_DEFAULT	0x0c
#define SLOW_PERIOD_NS		1706667
#define HAPTIC_CLUSTERING	3
#define DITHER_MAX		0xfff8
#define DITHER_PULSES		8
/* 6.11.4 says 512. That many clock periods are the 27 us of LED_Pers in section 5. */
#define DIAGNOSIS_MIN_DUTY	0x400

#define BRIDGE_OUTPUTS		GENMASK(8, 6)
#define STAR_OUTPUTS		GENMASK(4, 3)
#define SYNC_OUTPUT		BIT(5)

#define E3731I_DAY		BIT(15)
#define E3731I_DUTY		GENMASK(14, 0)

/* The output that each one copies; 6.6.2, and appendix 3 of ams OSRAM's OSP_aotop. */
static const u8 cluster_main[][OSP_OUTPUTS] = {
	{ 0, 1, 2, 3, 4, 5, 6, 7, 8 },
	{ 0, 1, 2, 0, 1, 2, 6, 7, 8 },
	{ 0, 1, 2, 3, 4, 5, 3, 4, 5 },
	{ 0, 0, 0, 0, 0, 0, 0, 0, 0 },
	{ 0, 0, 0, 3, 3, 3, 3, 3, 3 },
	{ 0, 1, 2, 2, 2, 1, 1, 0, 0 },
	{ 0, 0, 0, 3, 3, 3, 6, 6, 6 },
	{ 0, 0, 3, 3, 3, 3, 6, 6, 6 },
};

unsigned int sim_osp_node_outputs(const struct osp_node *node)
{
	return node->e3731i ? OSP_COLORS : OSP_OUTPUTS;
}

static u8 sim_osp_otp_functions(const struct osp_node *node)
{
	return node->e3731i ? 0 : node->mirror[OTP_FUNCTIONS];
}

unsigned int sim_osp_node_clustering(const struct osp_node *node)
{
	if (sim_osp_otp_functions(node) & OTP_HAPTIC)
		return HAPTIC_CLUSTERING;
	return FIELD_GET(OTP_CLUSTERING, sim_osp_otp_functions(node));
}

u32 sim_osp_node_period_ns(const struct osp_node *node)
{
	u32 period = sim_osp_otp_functions(node) & OTP_HAPTIC ? 4 * SLOW_PERIOD_NS : SLOW_PERIOD_NS;

	return node->regs.setup & SETUP_FAST ? period / 2 : period;
}

static u16 sim_osp_reassigned_outputs(const struct osp_node *node)
{
	return (sim_osp_otp_functions(node) & OTP_BRIDGE ? BRIDGE_OUTPUTS : 0) |
	       (sim_osp_otp_functions(node) & OTP_SYNC_PIN ? SYNC_OUTPUT : 0) |
	       (node->boot_functions & OTP_STAR ? STAR_OUTPUTS : 0);
}

static u16 sim_osp_e3731i_duty(const struct osp_node *node, unsigned int output)
{
	u32 full = node->regs.setup & SETUP_FAST ? E3731I_DUTY / 2 : E3731I_DUTY;
	u32 steps = min_t(u32, node->regs.running[output] & E3731I_DUTY, full);

	return DIV_ROUND_CLOSEST(steps * U16_MAX, full);
}

/* 6.7.1: the lowest bit in use is a half step, but not at either end of the range. */
static u16 sim_osp_as1163_duty(const struct osp_node *node, unsigned int output)
{
	u16 half = node->regs.setup & SETUP_FAST ? 2 : 1;
	u16 word = node->regs.running[output] & -half;

	if (word == half || word == (u16)-half)
		word -= half;
	if (node->regs.drive[output / OSP_COLORS] & CURRENT_DITHER)
		word = min_t(u16, word, DITHER_MAX);
	return word;
}

/* The duty cycle at the pin, whether or not the LED works. */
u16 sim_osp_node_duty(const struct osp_node *node, unsigned int output)
{
	if (node->regs.state != OSP_ACTIVE)
		return 0;
	if (node->e3731i)
		return sim_osp_e3731i_duty(node, output);
	if (sim_osp_reassigned_outputs(node) & BIT(output))
		return 0;
	return sim_osp_as1163_duty(node, cluster_main[sim_osp_node_clustering(node)][output]);
}

/* The duty whose pulses are as long as those of @slow_duty are at the slow rate (6.7). */
u32 sim_osp_node_threshold(const struct osp_node *node, unsigned int output, u16 slow_duty)
{
	unsigned int main = cluster_main[sim_osp_node_clustering(node)][output];

	if (node->chain->readings.fixed_thresholds)
		return slow_duty;
	if (node->regs.drive[main / OSP_COLORS] & CURRENT_DITHER)
		return DITHER_PULSES * slow_duty;
	return node->regs.setup & SETUP_FAST ? 2 * slow_duty : slow_duty;
}

u16 sim_osp_node_light(const struct osp_node *node, unsigned int output)
{
	if ((node->world.open | node->world.shorted) & BIT(output))
		return 0;
	return sim_osp_node_duty(node, output);
}

unsigned int sim_osp_node_level(const struct osp_node *node, unsigned int output)
{
	if (!(sim_osp_reassigned_outputs(node) & BIT(output)))
		output = cluster_main[sim_osp_node_clustering(node)][output];
	return node->regs.drive[output / OSP_COLORS] >> 4 * (2 - output % OSP_COLORS) & 0xf;
}

/* 6.6 */
unsigned int sim_osp_node_microamps(const struct osp_node *node, unsigned int output)
{
	if (node->e3731i)
		return node->regs.running[output] & E3731I_DAY ? 50000 : 10000;
	return (output < OSP_COLORS ? 3000 : 1500) << sim_osp_node_level(node, output);
}

static void sim_osp_count_flashes(struct osp_node *node)
{
	unsigned int output, outputs = sim_osp_node_outputs(node);
	u16 lit = 0;

	if (node->regs.state == OSP_ACTIVE)
		for (output = 0; output < outputs; output++)
			if (sim_osp_node_light(node, output))
				lit |= BIT(output);
	node->flashes += hweight16(lit & ~node->lit);
	node->dropouts += hweight16(node->lit & ~lit);
	node->lit = lit;
}

/* 7.13.8 */
bool sim_osp_node_trapped(const struct osp_node *node)
{
	u8 setup = node->regs.setup, traps = setup & SETUP_TRAPS;

	if (setup & SETUP_TRAP_SUPPLY)
		traps |= STAT_OVERVOLTAGE;
	if ((setup & SETUP_TRAP_OTP) && !node->e3731i)
		traps |= STAT_OTP;
	return node->regs.flags & traps;
}

/* 6.4.1.2; the E3731i's formulas are from Rutronik's RDK4 demo and ams OSRAM's OSP_aoosp. */
static void sim_osp_measure_temperature(struct osp_node *node)
{
	int millicelsius = node->world.millicelsius, raw;
	struct osp_registers *regs = &node->regs;

	if (node->e3731i && node->chain->readings.e3731i_whole_degrees)
		raw = DIV_ROUND_CLOSEST(millicelsius + 113000, 1000);
	else if (node->e3731i)
		raw = DIV_ROUND_CLOSEST(millicelsius + 126000, 1080);
	else
		raw = 116 + DIV_ROUND_CLOSEST((millicelsius - 25000) * 85, 100000);
	regs->temperature = clamp(raw, 0, 255);
	if (regs->temperature > regs->ot_high)
		regs->hot = true;
	else if (regs->temperature < regs->ot_low)
		regs->hot = false;
}

/* 7.13.4 */
static void sim_osp_check_leds(struct osp_node *node)
{
	unsigned long faulty = node->world.open | node->world.shorted;
	unsigned int output;

	for_each_set_bit(output, &faulty, OSP_OUTPUTS) {
		unsigned int channel = output / OSP_COLORS;
		u8 bit = node->world.open & BIT(output) ? BIT(6) : BIT(2);

		if (sim_osp_node_duty(node, output) >
		    sim_osp_node_threshold(node, output, DIAGNOSIS_MIN_DUTY) &&
		    node->chain->now_ns >= node->regs.led_check_ns[channel])
			node->regs.led_status[channel] |= bit >> output % OSP_COLORS;
	}
}

void sim_osp_node_recheck_leds(struct osp_node *node, unsigned int channel)
{
	node->regs.led_status[channel] = 0;
	node->regs.led_check_ns[channel] = node->chain->now_ns + sim_osp_node_period_ns(node);
}

/* Catches up with the time that has passed. Call before looking at a node or changing it. */
void sim_osp_node_diagnose(struct osp_node *node)
{
	struct osp_registers *regs = &node->regs;

	if (!node->powered || regs->state == OSP_DEEP_SLEEP)
		return;
	if (!regs->adc_hung)
		sim_osp_measure_temperature(node);
	if (node->world.open | node->world.shorted)
		sim_osp_check_leds(node);

	regs->flags |= node->world.faults;
	if (regs->hot)
		regs->flags |= STAT_OVERTEMP;
	if (regs->led_status[0] | regs->led_status[1] | regs->led_status[2])
		regs->flags |= STAT_LED;
	if (regs->state == OSP_ACTIVE && sim_osp_node_trapped(node)) {
		regs->state = OSP_SLEEP;
		sim_osp_count_flashes(node);
	}
}

/* Returns a node, after bringing it up to the time of the bus. */
struct osp_node *sim_osp_node_now(struct sim_model *model, unsigned int number)
{
	struct osp_chain *chain = model->priv;
	struct osp_node *node = &chain->nodes[number - 1];

	chain->now_ns = sim_now_ns(model);
	sim_osp_node_diagnose(node);
	return node;
}

/* Logs a violation, and sets the node's communication error flag. */
void sim_osp_reject(struct osp_node *node, struct osp_telegram *t, const char *rule)
{
	sim_osp_blame(node, t, rule);
	node->regs.flags |= STAT_COMM;
	sim_osp_node_diagnose(node);
}

/* Call after changing a node. */
void sim_osp_node_update(struct osp_node *node)
{
	sim_osp_node_diagnose(node);
	sim_osp_count_flashes(node);
}

u8 sim_osp_node_status(const struct osp_node *node)
{
	const struct osp_registers *regs = &node->regs;

	return regs->state << 6 | regs->flags | (regs->unlocked ? STAT_OTP : 0) |
	       (node->e3731i && regs->loop ? STAT_E3731I_LOOP : 0);
}

u8 sim_osp_node_take_status(struct osp_node *node)
{
	u8 status = sim_osp_node_status(node);

	node->regs.flags = 0;
	sim_osp_node_diagnose(node);
	return status;
}

/* Captures have the temperature first, although 7.13.2 says otherwise. */
u16 sim_osp_node_take_temp_status(struct osp_node *node, bool is_read)
{
	const struct osp_readings *readings = &node->chain->readings;
	u8 status;

	if (is_read || !readings->only_reads_clear_flags)
		status = sim_osp_node_take_status(node);
	else
		status = sim_osp_node_status(node);
	if (readings->status_first && !node->e3731i)
		return status << 8 | node->regs.temperature;
	return node->regs.temperature << 8 | status;
}

void sim_osp_node_reset(struct osp_node *node)
{
	node->regs = (struct osp_registers) {
		.setup = SETUP_DEFAULT,
		/* 6.11.2 */
		.flags = node->e3731i ? 0 : STAT_OVERVOLTAGE,
		.ot_cycles = OT_CYCLES_DEFAULT,
		.ot_low = OT_LOW_DEFAULT,
		.ot_high = OT_HIGH_DEFAULT,
		.i2c_config = I2C_CONFIG_DEFAULT,
	};
	node->reset_ns = node->chain->now_ns;
	sim_osp_forget_routes(node->chain);
}

void sim_osp_node_power(struct osp_node *node, bool on)
{
	struct osp_chain *chain = node->chain;
	u8 branch = node->fuses[OTP_BRANCH];

	node->powered = on;
	if (node->number == 1) {
		chain->deaf = false;
		chain->powering_until_ns = 0;
		if (on && chain->power_up_us)
			chain->powering_until_ns = chain->now_ns +
						   (u64)chain->power_up_us * NSEC_PER_USEC;
	}
	memcpy(node->mirror, node->fuses, OTP_SIZE);
	node->boot_functions = sim_osp_otp_functions(node);
	node->branch_mask = branch & OTP_BRANCH_VALID ? branch & OTP_BRANCH_MASK : node->mask_pins;
	sim_osp_node_reset(node);
	sim_osp_node_update(node);
}
