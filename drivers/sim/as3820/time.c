// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a chain of AS3820 moves on. Nothing ticks: whoever is about to look at the
 * chips or change them catches up first, and settles each chip that it changes.
 */
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>

#include "../bus.h"
#include "chip.h"

#define NOMINAL_VSYNC_HZ	60

enum { PIN_XFAULT, PIN_DCDCEN, PIN_MODE3D };

static void update_light(struct chip *chip)
{
	u16 working = sim_as3820_enabled_outputs(chip) &
		      ~(chip->around.open | chip->around.shorted);
	unsigned int output;

	for (output = 0; output < NUM_OUTPUTS; output++) {
		u16 light = working & BIT(output) ? sim_as3820_duty(chip, output) : 0;

		chip->flashes += light && !chip->light[output];
		chip->dropouts += !light && chip->light[output];
		chip->light[output] = light;
	}
}

static void update_pins(struct chip *chip)
{
	struct chain *chain = chip->chain;

	chain->faulting &= ~BIT_ULL(chip->number);
	if (is_powered(chip) && (chip->logic.reg[STATUS] & ~STAT_POWER_GOOD) &&
	    FIELD_GET(XFAULT_CONFIG, chip->logic.reg[GPIO_CTRL]) <= PUSH_PULL)
		chain->faulting |= BIT_ULL(chip->number);
	sim_pin_drive(chain->model, PIN_XFAULT, !chain->faulting);

	if (chip->number == 1) {
		sim_pin_drive(chain->model, PIN_DCDCEN, gpio_level(chip, 0));
		sim_pin_drive(chain->model, PIN_MODE3D, gpio_level(chip, 1));
	}
}

/* When the chip's flags may next change with no help from the host. */
static u64 next_change_ns(const struct chip *chip)
{
	const struct logic *logic = &chip->logic;
	const struct chain *chain = chip->chain;
	u64 timeout = chain->last_edge_ns + VSYNC_TIMEOUT_NS;
	u64 next = logic->retry_ns ?: NEVER;

	if (is_set(chip, FAULT_1, SHORT_BIST_EN))
		next = min(next, logic->bist_edges_left ? chain->next_edge_ns :
							  logic->bist_ramp_end_ns);
	if (is_set(chip, STATUS, STAT_NOVSYNC))
		next = min(next, chain->next_edge_ns);
	else if (is_set(chip, PWM_CTRL, VSYNC_DET) && timeout < chain->next_edge_ns)
		next = min(next, timeout);
	return next;
}

static void set_alarm(struct chain *chain)
{
	u64 now = sim_now_ns(chain->model);

	if (chain->due_ns != NEVER)
		mod_delayed_work(system_freezable_wq, &chain->alarm,
				 nsecs_to_jiffies(max(chain->due_ns, now) - now) + 1);
}

void sim_as3820_settle(struct chip *chip)
{
	struct chain *chain = chip->chain;
	u64 next = NEVER;

	if (is_powered(chip)) {
		sim_as3820_protect(chip);
		next = next_change_ns(chip);
	}
	update_light(chip);
	update_pins(chip);
	if (next < chain->due_ns) {
		chain->due_ns = next;
		set_alarm(chain);
	}
}

void sim_as3820_settle_all(struct chain *chain)
{
	unsigned int i;

	chain->due_ns = NEVER;
	for (i = 0; i < chain->model->num_nodes; i++)
		sim_as3820_settle(&chain->chips[i]);
}

static u32 vsync_period_ns(const struct chain *chain)
{
	return (u32)NSEC_PER_SEC / chain->vsync_hz;
}

/* Of a run of edges that ends at last_edge_ns, only those after the ramp count. */
static void count_self_test_edges(struct chip *chip, u64 edges)
{
	const struct chain *chain = chip->chain;
	struct logic *logic = &chip->logic;

	if (!logic->bist_edges_left || chain->last_edge_ns < logic->bist_ramp_end_ns)
		return;
	if (edges > 1)
		edges = min(edges, 1 + div_u64(chain->last_edge_ns - logic->bist_ramp_end_ns,
					       vsync_period_ns(chain)));
	logic->bist_edges_left -= min_t(u64, logic->bist_edges_left, edges);
}

static void take_edges(struct chain *chain, u64 edges)
{
	struct chip *chip;

	for (chip = chain->chips; chip < chain->chips + chain->powered; chip++) {
		count_self_test_edges(chip, edges);
		if (chip->logic.latch_pending)
			sim_as3820_latch(chip);
		else if (!is_set(chip, PWM_CTRL, VSYNC_DET) &&
			 !is_set(chip, FAULT_1, SHORT_BIST_EN))
			continue;
		sim_as3820_settle(chip);
	}
}

void sim_as3820_catch_up(struct chain *chain)
{
	u64 now = sim_now_ns(chain->model);

	if (now >= chain->next_edge_ns) {
		u32 period = vsync_period_ns(chain);
		u64 further = div_u64(now - chain->next_edge_ns, period);

		chain->last_edge_ns = chain->next_edge_ns + further * period;
		chain->next_edge_ns = chain->last_edge_ns + period;
		take_edges(chain, 1 + further);
	}
	if (now >= chain->due_ns)
		sim_as3820_settle_all(chain);
}

void sim_as3820_pulse_vsync(struct chain *chain)
{
	chain->last_edge_ns = sim_now_ns(chain->model);
	take_edges(chain, 1);
}

/* The caller settles the chips. */
void sim_as3820_set_vsync(struct chain *chain, u32 hz)
{
	if (hz == chain->vsync_hz)
		return;
	chain->vsync_hz = hz;
	chain->pll_input_hz = hz ?: chain->pll_input_hz;
	chain->next_edge_ns = hz ? sim_now_ns(chain->model) + vsync_period_ns(chain) : NEVER;
}

static void ring_alarm(struct work_struct *work)
{
	struct chain *chain = container_of(to_delayed_work(work), struct chain, alarm);

	sim_bus_lock(chain->model->bus);
	sim_as3820_catch_up(chain);
	set_alarm(chain);
	sim_bus_unlock(chain->model->bus);
}

int sim_as3820_time_init(struct chain *chain)
{
	chain->last_edge_ns = sim_now_ns(chain->model);
	chain->next_edge_ns = NEVER;
	chain->due_ns = NEVER;
	chain->pll_input_hz = NOMINAL_VSYNC_HZ;
	return devm_delayed_work_autocancel(chain->model->dev, &chain->alarm, ring_alarm);
}
