// SPDX-License-Identifier: GPL-2.0-only
/* The seddLED3.0 model from outside: its properties, what it shows, and its faults. */
#include <linux/device.h>
#include <linux/prandom.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "seddled.h"

/* The fewest ticks that let the fastest LED wait for the replies of 4078 of the slowest. */
#define DEFAULT_TIMEOUT_TICKS	322
/* The same for an INIT that each LED receives whole before it sends its own. */
#define SLOW_INIT_TIMEOUT_TICKS	588
#define DEFAULT_PAUSE_PERCENT	43
/* NXP gives 16 idle bits between replies. The datasheet asks only for 6. */
#define DEFAULT_REPLY_GAP_BITS	16
#define MIN_REPLY_GAP_BITS	6
#define MAX_REPLY_GAP_BITS	255
/* IlasCodec.cs waits this long after RESET, and works. */
#define LONGEST_RESET_US	2000
/* Two buffers and a pull-up of 1 kOhm, with a wide margin. */
#define SLOW_RISE_NS		200

#define MAX_REPLY_DATA		0xfff
#define ROOM_MILLICELSIUS	25000
#define MIN_MILLICELSIUS	(-50000)
#define HOT_MILLICELSIUS	150000
#define MAX_MILLICELSIUS	200000
/* Gives 0x153 at 25 degrees, a reading seen on real parts. */
#define TEMP_OFFSET		266

enum clocks { NOMINAL, SLOWEST, FASTEST, RANDOM };

static const char *const clocks_names[] = { "nominal", "slowest", "fastest", "random" };
static const char *const reset_crc_names[] = { "either", "with", "without" };

/* The inverse of the conversion in github.com/sicreative/NXPISELEDDemo. */
static u16 sim_sedd_raw_temp(int millicelsius)
{
	return DIV_ROUND_CLOSEST(TEMP_OFFSET * 100000 + 9457000 - 87 * millicelsius, 100000);
}

static void sim_sedd_set_clock(struct sedd_led *led, u32 khz)
{
	led->clock_khz = khz;
	led->bit_ps = div_u64((u64)SEDD_CLOCKS_PER_BIT * NSEC_PER_SEC, khz);
}

static void sim_sedd_set_clocks(struct sedd_chain *chain, unsigned int first, enum clocks clocks,
				u32 seed)
{
	struct rnd_state random;
	unsigned int i;

	prandom_seed_state(&random, seed);
	for (i = first; i < chain->model->num_nodes; i++) {
		u32 khz = SEDD_SLOWEST_KHZ;

		if (clocks == NOMINAL)
			khz = SEDD_NOMINAL_KHZ;
		else if (clocks == FASTEST)
			khz = SEDD_FASTEST_KHZ;
		else if (clocks == RANDOM)
			khz += prandom_u32_state(&random) % (SEDD_FASTEST_KHZ - khz + 1);
		sim_sedd_set_clock(&chain->leds[i], khz);
	}
}

static int sim_sedd_find_clocks(const char *name)
{
	return match_string(clocks_names, ARRAY_SIZE(clocks_names), name);
}

static int sim_sedd_read_clocks(struct sim_model *model)
{
	const char *name = clocks_names[sim_model_is_harsh(model) ? SLOWEST : NOMINAL];

	fwnode_property_read_string(model->fwnode, "ledchain,clocks", &name);
	return sim_sedd_find_clocks(name);
}

static u32 sim_sedd_read_u32(struct sim_model *model, const char *name, u32 value)
{
	fwnode_property_read_u32(model->fwnode, name, &value);
	return value;
}

static void sim_sedd_heal(struct sim_model *model)
{
	struct sedd_chain *chain = model->priv;
	unsigned int i;

	for (i = 0; i < model->num_nodes; i++) {
		struct sedd_led *led = &chain->leds[i];

		led->raw_temp = sim_sedd_raw_temp(ROOM_MILLICELSIUS);
		led->broken_outputs = 0;
		led->corrupts_replies = false;
		sim_sedd_update_light(led);
	}
	sim_sedd_set_clocks(chain, 0, sim_sedd_read_clocks(model),
			    sim_sedd_read_u32(model, "ledchain,clock-seed", 0));
	chain->own_rates = sim_model_harsh_flag(model, "ledchain,own-rates");
	if (chain->powered < model->num_nodes)
		chain->disturbed = true;
	chain->powered = model->num_nodes;
}

static void sim_sedd_free_arrays(void *data)
{
	struct sedd_chain *chain = data;

	kvfree(chain->leds);
	kvfree(chain->replies);
}

static int sim_sedd_read_init_properties(struct sim_model *model, struct sedd_chain *chain)
{
	struct fwnode_handle *fwnode = model->fwnode;
	u32 ticks;

	chain->init_once = fwnode_property_read_bool(fwnode, "ledchain,init-once");
	chain->init_forwarded = fwnode_property_read_bool(fwnode, "ledchain,init-forwarded");
	chain->init_darkens = fwnode_property_read_bool(fwnode, "ledchain,init-darkens");
	chain->timeout_forgets = fwnode_property_read_bool(fwnode, "ledchain,timeout-forgets");
	chain->slow_init = sim_model_harsh_flag(model, "ledchain,slow-init");
	ticks = chain->slow_init ? SLOW_INIT_TIMEOUT_TICKS : DEFAULT_TIMEOUT_TICKS;
	chain->init_timeout_ticks = sim_sedd_read_u32(model, "ledchain,timeout-ticks", ticks);

	if (chain->init_once && chain->init_forwarded)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: init-once and init-forwarded exclude each other\n",
				     fwnode);
	/* A host that hears nothing cannot know when such LEDs need RESET. */
	if (sim_model_is_harsh(model) && chain->miso_wired && !chain->init_once)
		chain->init_forwarded = true;
	if (chain->timeout_forgets && !chain->init_once && !chain->init_forwarded)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: timeout-forgets needs init-once or init-forwarded\n",
				     fwnode);
	return 0;
}

static int sim_sedd_read_reset_properties(struct sim_model *model, struct sedd_chain *chain)
{
	bool harsh = sim_model_is_harsh(model);
	const char *name = reset_crc_names[harsh ? SEDD_RESET_WITHOUT_CRC : SEDD_RESET_EITHER];
	int index;

	chain->reset_keeps_color = sim_model_harsh_flag(model, "ledchain,reset-keeps-color");
	chain->reset_us = sim_sedd_read_u32(model, "ledchain,reset-us",
					    harsh ? LONGEST_RESET_US : SEDD_START_UP_US);
	fwnode_property_read_string(model->fwnode, "ledchain,reset-crc", &name);
	index = match_string(reset_crc_names, ARRAY_SIZE(reset_crc_names), name);
	if (index < 0)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: reset-crc must be either, with or without\n",
				     model->fwnode);
	chain->reset_crc = index;
	return 0;
}

static int sim_sedd_read_properties(struct sim_model *model, struct sedd_chain *chain)
{
	int err;

	chain->miso_wired = fwnode_property_read_bool(model->fwnode, "ledchain,miso-wired");
	chain->slow_rise = sim_model_harsh_flag(model, "ledchain,slow-rise");
	chain->low_stops_replies = sim_model_harsh_flag(model, "ledchain,low-stops-replies");
	chain->pause_percent = sim_sedd_read_u32(model, "ledchain,pause-percent",
						 DEFAULT_PAUSE_PERCENT);
	chain->reply_gap_bits = sim_sedd_read_u32(model, "ledchain,reply-gap-bits",
						  DEFAULT_REPLY_GAP_BITS);
	chain->no_crc_config = sim_sedd_read_u32(model, "ledchain,no-crc-config", U32_MAX);
	chain->otp_config = sim_sedd_read_u32(model, "ledchain,otp-config", 0);
	chain->timeout_ticks = sim_sedd_read_u32(model, "ledchain,timeout-ticks",
						 DEFAULT_TIMEOUT_TICKS);

	if (chain->otp_config > MAX_REPLY_DATA || chain->timeout_ticks > U16_MAX)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: otp-config must be 0 to 4095, timeout-ticks 0 to 65535\n",
				     model->fwnode);
	if (sim_sedd_read_clocks(model) < 0)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: clocks must be nominal, slowest, fastest or random\n",
				     model->fwnode);
	if (chain->pause_percent > 100)
		return dev_err_probe(model->dev, -EINVAL, "%pfwP: pause-percent must be 0 to 100\n",
				     model->fwnode);
	if (chain->reply_gap_bits < MIN_REPLY_GAP_BITS ||
	    chain->reply_gap_bits > MAX_REPLY_GAP_BITS)
		return dev_err_probe(model->dev, -EINVAL,
				     "%pfwP: reply-gap-bits must be 6 to 255\n", model->fwnode);
	err = sim_sedd_read_init_properties(model, chain);
	if (err)
		return err;
	err = sim_sedd_read_reset_properties(model, chain);
	if (err)
		return err;
	return sim_model_read_length(model, SEDD_MAX_LEDS);
}

static int sim_sedd_create(struct sim_model *model)
{
	struct sedd_chain *chain = devm_kzalloc(model->dev, sizeof(*chain), GFP_KERNEL);
	int err;

	if (!chain)
		return -ENOMEM;
	err = sim_sedd_read_properties(model, chain);
	if (err)
		return err;
	err = devm_add_action_or_reset(model->dev, sim_sedd_free_arrays, chain);
	if (err)
		return err;
	chain->leds = kvcalloc(model->num_nodes, sizeof(*chain->leds), GFP_KERNEL);
	chain->replies = kvcalloc(model->num_nodes, sizeof(*chain->replies), GFP_KERNEL);
	if (!chain->leds || !chain->replies)
		return -ENOMEM;

	model->priv = chain;
	chain->model = model;
	chain->powered = model->num_nodes;
	chain->ready_ns = sim_now_ns(model) + SEDD_START_UP_US * NSEC_PER_USEC;
	sim_sedd_heal(model);
	return 0;
}

static unsigned int sim_sedd_get_light(struct sim_model *model, unsigned int node, u16 *light)
{
	struct sedd_chain *chain = model->priv;
	const struct sedd_led *led = &chain->leds[node - 1];
	unsigned int output;

	for (output = 0; output < SEDD_OUTPUTS; output++)
		light[output] = led->lit_outputs & BIT(output) ? led->regs.rgb[output] * 257 : 0;
	return SEDD_OUTPUTS;
}

static void sim_sedd_print_state(struct sim_model *model, unsigned int node, struct seq_buf *out)
{
	struct sedd_chain *chain = model->priv;
	const struct sedd_led *led = &chain->leds[node - 1];
	const struct sedd_registers *regs = &led->regs;
	u64 now_ns = sim_now_ns(model);

	seq_buf_printf(out, " powered=%d initialised=%d address=%u last=%d config=%u crc=%d",
		       node <= chain->powered, regs->initialised, regs->address, regs->last,
		       regs->config, regs->crc);
	seq_buf_printf(out, " undefined_command=%d raw_temp=%u clock_khz=%u",
		       regs->undefined_command, led->raw_temp, led->clock_khz);
	seq_buf_printf(out, " inits=%u resets=%u writes=%u reads=%u flashes=%u dropouts=%u",
		       led->inits, led->resets, led->writes, led->reads, led->flashes,
		       led->dropouts);
	seq_buf_printf(out, " replying=%d waiting=%d ignored=%u", now_ns < chain->replying_until_ns,
		       now_ns < chain->waiting_until_ns, chain->ignored);
}

static bool sim_sedd_in_range(int value, int low, int high)
{
	return value >= low && value <= high;
}

static int sim_sedd_inject_into_led(struct sedd_led *led, const struct sim_event *event)
{
	int value = event->args[0];

	if (sim_event_is(event, "open", 1) || sim_event_is(event, "short", 1)) {
		if (!sim_sedd_in_range(value, 0, SEDD_OUTPUTS - 1))
			return -ERANGE;
		led->broken_outputs |= BIT(value);
		sim_sedd_update_light(led);
	} else if (sim_event_is(event, "overtemp", 0)) {
		led->raw_temp = sim_sedd_raw_temp(HOT_MILLICELSIUS);
	} else if (sim_event_is(event, "temp", 1)) {
		if (!sim_sedd_in_range(value, MIN_MILLICELSIUS, MAX_MILLICELSIUS))
			return -ERANGE;
		led->raw_temp = sim_sedd_raw_temp(value);
	} else if (sim_event_is(event, "raw-temp", 1)) {
		if (!sim_sedd_in_range(value, 0, MAX_REPLY_DATA))
			return -ERANGE;
		led->raw_temp = value;
	} else if (sim_event_is(event, "clock", 1)) {
		if (!sim_sedd_in_range(value, SEDD_SLOWEST_KHZ, SEDD_FASTEST_KHZ))
			return -ERANGE;
		sim_sedd_set_clock(led, value);
	} else if (sim_event_is(event, "corrupt", 0)) {
		led->corrupts_replies = true;
	} else {
		return -EINVAL;
	}
	return 0;
}

static int sim_sedd_inject(struct sim_model *model, const struct sim_event *event)
{
	size_t prefix = str_has_prefix(event->word, "clocks-");
	struct sedd_chain *chain = model->priv;
	unsigned int index = event->node - 1;

	if (sim_event_is(event, "power-cycle", 0)) {
		sim_sedd_lose_power(chain, index, index + 1);
	} else if (sim_event_is(event, "cut", 0)) {
		sim_sedd_lose_power(chain, index, model->num_nodes);
		chain->powered = min(chain->powered, index);
	} else if (sim_event_is(event, "own-rates", 0)) {
		chain->own_rates = true;
	} else if (prefix) {
		int clocks = sim_sedd_find_clocks(event->word + prefix);

		if (clocks < 0 || event->num_args != (clocks == RANDOM ? 1 : 0))
			return -EINVAL;
		sim_sedd_set_clocks(chain, index, clocks, event->args[0]);
	} else {
		return sim_sedd_inject_into_led(&chain->leds[index], event);
	}
	return 0;
}

static void sim_sedd_transfer(struct sim_model *model, const struct sim_spi_transfer *xfer)
{
	struct sedd_chain *chain = model->priv;

	/* Host and LEDs share SIO_P, and either can pull it low. */
	if (chain->miso_wired)
		memcpy(xfer->miso, xfer->mosi, xfer->len);
	if (chain->miso_wired && chain->slow_rise && !xfer->mosi_rests_high)
		sim_spi_pull_miso_low(xfer, xfer->start_ns, xfer->start_ns + SLOW_RISE_NS);
	sim_sedd_drive_miso(chain, xfer);
	sim_sedd_receive(chain, xfer);
	if (!xfer->mosi_rests_high)
		sim_sedd_hold_line_low(chain, sim_spi_time_ns(xfer, sim_spi_periods(xfer)));
}

static const struct sim_spi_ops sedd_spi_ops = {
	.transfer = sim_sedd_transfer,
};

const struct sim_model_ops sim_seddled_ops = {
	.compatible = "ledchain,sim-seddled",
	.create = sim_sedd_create,
	.light = sim_sedd_get_light,
	.state = sim_sedd_print_state,
	.inject = sim_sedd_inject,
	.heal = sim_sedd_heal,
	.spi = &sedd_spi_ops,
};
