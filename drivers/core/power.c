// SPDX-License-Identifier: GPL-2.0-only
/* The supply, and a chain's way into and out of the running state. */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/pm.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* For the chips' capacitors to discharge. No datasheet gives a time. */
#define SUPPLY_OFF_MS	200

static int ledchain_power_on(struct ledchain_core *core)
{
	int err;

	if (core->vdd) {
		err = regulator_enable(core->vdd);
		if (err)
			return err;
		if (core->enable && core->chain.ops->lit_without_supply)
			fsleep(core->chain.ops->power_on_us);
	}
	gpiod_set_value_cansleep(core->enable, 1);
	core->powered = true;
	/* Wait even without a regulator or pin: the supply may only just have come up. */
	fsleep(core->chain.ops->power_on_us);
	return 0;
}

/* With a retained state the pin stays on. The regulator core allows no such thing. */
static void ledchain_power_off(void *data)
{
	struct ledchain_core *core = data;

	if (!core->powered)
		return;
	core->powered = false;
	if (!core->retained)
		gpiod_set_value_cansleep(core->enable, 0);
	if (!core->vdd)
		return;
	regulator_disable(core->vdd);
	/* No state is retained without a supply, and these chips would leave the LEDs fully on. */
	if (core->chain.ops->lit_without_supply && regulator_is_enabled(core->vdd) <= 0)
		gpiod_set_value_cansleep(core->enable, 0);
}

/**
 * ledchain_cycle_supply() - switch the chips off and on again
 * @chain: locked
 *
 * This is for chips that take no command until then. The caller asks for a restore.
 *
 * Return: 0; -EOPNOTSUPP if the board has neither vdd-supply nor enable-gpios; or the
 * regulator's error, after which the supply stays off until the next call.
 */
int ledchain_cycle_supply(struct ledchain *chain)
{
	struct ledchain_core *core = to_core(chain);

	lockdep_assert_held(&core->bus_lock);
	if (!core->vdd && !core->enable)
		return -EOPNOTSUPP;
	ledchain_power_off(core);
	msleep(SUPPLY_OFF_MS);
	return ledchain_power_on(core);
}
EXPORT_SYMBOL_GPL(ledchain_cycle_supply);

int ledchain_power_init(struct ledchain_core *core)
{
	struct device *dev = ledchain_parent(core);
	int err;

	/* Without the property, the regulator core would log a line about a dummy supply. */
	if (device_property_present(dev, "vdd-supply")) {
		core->vdd = devm_regulator_get(dev, "vdd");
		if (IS_ERR(core->vdd))
			return dev_err_probe(dev, PTR_ERR(core->vdd), "cannot get vdd-supply\n");
	}
	core->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(core->enable))
		return dev_err_probe(dev, PTR_ERR(core->enable), "cannot get enable-gpios\n");

	err = ledchain_power_on(core);
	if (err)
		return dev_err_probe(dev, err, "cannot switch vdd-supply on\n");
	return devm_add_action_or_reset(dev, ledchain_power_off, core);
}

void ledchain_run(struct ledchain_core *core)
{
	ledchain_set_state(core, LEDCHAIN_RUNNING);
	ledchain_request_resend(&core->chain);
	ledchain_flush(core);
	ledchain_health_start(core);
}

static bool ledchain_retains_state(struct ledchain_core *core, enum ledchain_stop_reason reason)
{
	if (reason == LEDCHAIN_STOP_SUSPEND)
		return device_property_present(ledchain_parent(core), "retain-state-suspended");
	return device_property_present(ledchain_parent(core), "retain-state-shutdown");
}

void ledchain_halt(struct ledchain_core *core, enum ledchain_stop_reason reason)
{
	bool suspend = reason == LEDCHAIN_STOP_SUSPEND;
	bool running = core->state == LEDCHAIN_RUNNING;

	if (running) {
		core->retained = ledchain_retains_state(core, reason);
		if (core->retained)
			ledchain_flush(core);
	}
	ledchain_set_state(core, suspend ? LEDCHAIN_SUSPENDED : LEDCHAIN_GONE);
	if (!running)
		return;
	ledchain_health_cancel(core);
	ledchain_update_cancel(core);
	ledchain_stop_chips(core, reason);
}

static void ledchain_power_down(struct ledchain_core *core, enum ledchain_stop_reason reason)
{
	ledchain_halt(core, reason);
	if (!core->retained)
		ledchain_power_off(core);
}

int ledchain_shutdown(struct device *dev)
{
	ledchain_power_down(dev_to_core(dev), LEDCHAIN_STOP_SHUTDOWN);
	return 0;
}

static int ledchain_suspend(struct device *dev)
{
	ledchain_power_down(dev_to_core(dev), LEDCHAIN_STOP_SUSPEND);
	return 0;
}

static int ledchain_resume(struct device *dev)
{
	struct ledchain_core *core = dev_to_core(dev);
	int err;

	if (!core->powered) {
		err = ledchain_power_on(core);
		if (err)
			return err;
	}
	core->retained = false;
	ledchain_run(core);
	return 0;
}

const struct dev_pm_ops ledchain_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(ledchain_suspend, ledchain_resume)
};
