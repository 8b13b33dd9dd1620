// SPDX-License-Identifier: GPL-2.0-only
/*
 * How time passes for a chain of AS3820. There is no periodic timer. Code that reads
 * or changes the chips first calls sim_as3820_catch_up(), and afterwards calls
 * sim_as3820_settle() on each chip that it has changed.
 */
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>

#include "../bus.h"
#include "chip.h"

#define NOMINAL_VSYNC_HZ	60

enum { PIN_XFAULT, PIN_DCDCEN, PIN_MODE3D };

static void sim_as3820_update_light(struct chip *chip)
{
	u16 working = sim_as3820_enabled_outputs(chip) &
		      ~(chip->around.open | chip->around.shorted);
	const struct chain *chain = chip->chain;
	unsigned int output;

	if (chain->wiring.dcdcen_powers_leds && !sim_as3820_gpio_level(chain->chips, 0))
		working = 0;
	for (output = 0; output < NUM_OUTPUTS; output++) {
		u16 light = working & BIT(output) ? sim_as3820_duty(chip, output) : 0;

		if (light && !chip->light[output])
			chip->flashes++;
		if (!light && chip->light[output])
			chip->dropouts++;
		chip->light[output] = light;
	}
}

static void sim_as3820_update_pins(struct chip *chip)
{
	struct chain *chain = chip->chain;

	chain->faulting &= ~BIT_ULL(chip->number);
	if (sim_as3820_is_powered(chip) && (chip->logic.reg[STATUS] & ~STAT_POWER_GOOD) &&
	    FIELD_GET(XFAULT_CONFIG, chip->logic.reg[GPIO_CTRL]) <= PUSH_PULL)
		chain->faulting |= BIT_ULL(chip->number);
	sim_pin_drive(chain->model, PIN_XFAULT, !chain->faulting);

	if (chip->number == 1) {
		sim_pin_drive(chain->model, PIN_DCDCEN, sim_as3820_gpio_level(chip, 0));
		sim_pin_drive(chain->model, PIN_MODE3D, sim_as3820_gpio_level(chip, 1));
	}
}

/* When the chip's flags may next change with no help from the host. */
static u64 sim_as3820_next_change_ns(const struct chip *chip)
{
	const struct logic *logic = &chip->logic;
	const struct chain *chain = chip->chain;
	u64 timeout = chain->last_edge_ns + VSYNC_TIMEOUT_NS;
	u64 next = logic->retry_ns ? logic->retry_ns : NEVER;

	if (logic->open_due_ns)
		next = min(next, logic->open_due_ns);
	if (sim_as3820_is_set(chip, FAULT_1, SHORT_BIST_EN))
		next = min(next, logic->bist_edges_left ? chain->next_edge_ns :
							  logic->bist_ramp_end_ns);
	if (sim_as3820_is_set(chip, STATUS, STAT_NOVSYNC))
		next = min(next, chain->next_edge_ns);
	else if (sim_as3820_is_set(chip, PWM_CTRL, VSYNC_DET) && timeout < chain->next_edge_ns)
		next = min(next, timeout);
	return next;
}

static void sim_as3820_set_alarm(struct chain *chain)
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

	if (sim_as3820_is_powered(chip)) {
		/* Figure 48: in either update mode, new values need the PWM clock. */
		if (chip->logic.latch_pending && sim_as3820_clock_hz(chip) &&
		    !sim_as3820_is_set(chip, PWM_CTRL, UPDATE_ON_VSYNC))
			sim_as3820_latch(chip);
		sim_as3820_protect(chip);
		next = sim_as3820_next_change_ns(chip);
	}
	sim_as3820_update_light(chip);
	sim_as3820_update_pins(chip);
	if (next < chain->due_ns) {
		chain->due_ns = next;
		sim_as3820_set_alarm(chain);
	}
}

void sim_as3820_settle_all(struct chain *chain)
{
	unsigned int i;

	chain->due_ns = NEVER;
	for (i = 0; i < chain->model->num_nodes; i++)
		sim_as3820_settle(&chain->chips[i]);
}

static u32 sim_as3820_vsync_period_ns(const struct chain *chain)
{
	return (u32)NSEC_PER_SEC / chain->vsync_hz;
}

/*
 * Counts VSYNC edges for the self-test. The last of the @edges came at last_edge_ns,
 * and only those after the end of the ramp count.
 */
static void sim_as3820_count_self_test_edges(struct chip *chip, u64 edges)
{
	const struct chain *chain = chip->chain;
	struct logic *logic = &chip->logic;

	if (!logic->bist_edges_left || chain->last_edge_ns < logic->bist_ramp_end_ns)
		return;
	if (edges > 1)
		edges = min(edges, 1 + div_u64(chain->last_edge_ns - logic->bist_ramp_end_ns,
					       sim_as3820_vsync_period_ns(chain)));
	logic->bist_edges_left -= min_t(u64, logic->bist_edges_left, edges);
}

static void sim_as3820_take_vsync_edges(struct chain *chain, u64 edges)
{
	struct chip *chip;

	for (chip = chain->chips; chip < chain->chips + chain->powered; chip++) {
		sim_as3820_count_self_test_edges(chip, edges);
		if (chip->logic.latch_pending && sim_as3820_clock_hz(chip))
			sim_as3820_latch(chip);
		else if (!sim_as3820_is_set(chip, PWM_CTRL, VSYNC_DET) &&
			 !sim_as3820_is_set(chip, FAULT_1, SHORT_BIST_EN))
			continue;
		sim_as3820_settle(chip);
	}
}

void sim_as3820_catch_up(struct chain *chain)
{
	u64 now = sim_now_ns(chain->model);

	if (now >= chain->next_edge_ns) {
		u32 period = sim_as3820_vsync_period_ns(chain);
		u64 further = div_u64(now - chain->next_edge_ns, period);

		chain->last_edge_ns = chain->next_edge_ns + further * period;
		chain->next_edge_ns = chain->last_edge_ns + period;
		sim_as3820_take_vsync_edges(chain, 1 + further);
	}
	if (now >= chain->due_ns)
		sim_as3820_settle_all(chain);
}

void sim_as3820_pulse_vsync(struct chain *chain)
{
	chain->last_edge_ns = sim_now_ns(chain->model);
	sim_as3820_take_vsync_edges(chain, 1);
}

/* The caller settles the chips. */
void sim_as3820_set_vsync(struct chain *chain, u32 hz)
{
	if (hz == chain->vsync_hz)
		return;
	chain->vsync_hz = hz;
	if (hz) {
		chain->pll_input_hz = hz;
		chain->next_edge_ns = sim_now_ns(chain->model) + sim_as3820_vsync_period_ns(chain);
	} else {
		chain->next_edge_ns = NEVER;
	}
}

static void sim_as3820_alarm_work(struct work_struct *work)
{
	struct chain *chain = container_of(to_delayed_work(work), struct chain, alarm);

	sim_bus_lock(chain->model->bus);
	sim_as3820_catch_up(chain);
	sim_as3820_set_alarm(chain);
	sim_bus_unlock(chain->model->bus);
}

int sim_as3820_time_init(struct chain *chain)
{
	chain->last_edge_ns = sim_now_ns(chain->model);
	chain->next_edge_ns = NEVER;
	chain->due_ns = NEVER;
	chain->pll_input_hz = NOMINAL_VSYNC_HZ;
	return devm_delayed_work_autocancel(chain->model->dev, &chain->alarm,
					    sim_as3820_alarm_work);
}
