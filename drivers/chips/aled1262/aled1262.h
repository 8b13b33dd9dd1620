/* SPDX-License-Identifier: GPL-2.0-only */
/* The ALED1262ZT driver. Once the chain is registered, its lock covers all state. */
#ifndef ALED1262_H
#define ALED1262_H

#include <linux/gpio/consumer.h>

#include <ledchain/i2c-link.h>
#include <ledchain/ledchain.h>
#include <ledchain/otp.h>

#include "codec.h"

#define ALED1262_FAULT_THERMAL_SHUTDOWN	LEDCHAIN_FAULT_OWN(0)
#define ALED1262_FAULT_REXT_SHORT	LEDCHAIN_FAULT_OWN(1)
#define ALED1262_FAULT_EXTERNAL		LEDCHAIN_FAULT_OWN(2)

/* The first two are indexes into aled1262_framings. */
enum aled1262_framing {
	ALED1262_PLAIN,
	ALED1262_HAMMING,
	ALED1262_DETECT,
};

/* Indexes into aled1262_responses. */
enum aled1262_response {
	ALED1262_RECOVERY,
	ALED1262_OUTAGE,
};

/* Indexes into aled1262_pwm_frequencies_hz. */
enum aled1262_pwm_rate {
	ALED1262_FULL_RATE,
	ALED1262_HALF_RATE,
};

/**
 * struct aled1262_memory - what is known of the OTP
 * @last_read: the version and the shadow registers, which emulation changes
 * @burnt: what this driver has burnt, unless the chip has loaded other data since.
 *	Otherwise all zero, which no burn can have.
 * @known: the chip has answered at least once
 * @blank: the chip last loaded zeros from its cells, and has not been burnt since
 * @emulated: this driver has written the shadow registers since @last_read
 * @ever_emulated: it has written them at any time
 * @burn_unproven: the chip has not been seen to load its cells since the last burn
 * @burn_lost: after a burn, the chip loaded something other than what was burnt
 */
struct aled1262_memory {
	struct aled1262_identity last_read;
	u8 burnt[ALED1262_OTP_SIZE];
	bool known;
	bool blank;
	bool emulated;
	bool ever_emulated;
	bool burn_unproven;
	bool burn_lost;
};

/**
 * struct aled1262_line - a pin of the chip that the user sets through a GPIO
 * @gpio: NULL if the board has none
 * @active: what the GPIO was last set to
 */
struct aled1262_line {
	struct gpio_desc *gpio;
	bool active;
};

/**
 * struct aled1262 - one chip
 * @client: the device that the device tree describes. The chip may now be at
 *	another address.
 * @chain: its chain
 * @node: the chain's only node
 * @link: the address and framing that the chip has now
 * @home: the address and framing that it will have after a power cycle
 * @framing: an enum aled1262_framing; what to try at the client's address
 * @claims: dummy clients that keep other drivers off the addresses of @link and @home
 * @present: the chip has been identified at @link, and has answered ever since
 * @setup: what the chip's registers should hold
 * @setup_owed: the next update must send all of @setup
 * @standalone_on_exit: unbind and shutdown leave the chip in standalone mode, not dark
 * @memory: the OTP
 * @burn_gpio: puts 15 V on CS; optional
 * @otp_select: makes OTP1/2 high, for the second standalone pattern
 * @raise_fault: makes FLG high
 * @external_dimming: something else pulses GPWM or VDDA
 * @current_ua: of each output, or 0 if the device tree does not tell
 */
struct aled1262 {
	struct i2c_client *client;
	struct ledchain *chain;
	struct ledchain_node *node;
	struct i2c_link link;
	struct i2c_link home;
	unsigned int framing;
	struct i2c_client *claims[ALED1262_NUM_ADDRESSES];
	bool present;
	struct aled1262_setup setup;
	bool setup_owed;
	bool standalone_on_exit;
	struct aled1262_memory memory;
	struct gpio_desc *burn_gpio;
	struct aled1262_line otp_select;
	struct aled1262_line raise_fault;
	bool external_dimming;
	u32 current_ua;
};

static inline int aled1262_send(struct aled1262 *chip, const struct aled1262_message *message)
{
	return i2c_link_write(&chip->link, message->command, message->data, message->len);
}

static inline void aled1262_set_line(struct aled1262_line *line, bool active)
{
	gpiod_set_value_cansleep(line->gpio, active ? 1 : 0);
	WRITE_ONCE(line->active, active);
}

/* identity.c */
int aled1262_identify(struct aled1262 *chip, const struct i2c_link *link);

/* address.c */
int aled1262_find(struct aled1262 *chip);
int aled1262_verify_shadow(struct aled1262 *chip, const u8 *otp);
int aled1262_emulate(struct aled1262 *chip, const u8 *otp);
void aled1262_send_home(struct aled1262 *chip);
int aled1262_address_init(struct aled1262 *chip);

/* health.c */
extern const char *const aled1262_fault_names[];
u16 aled1262_unmonitored_outputs(struct aled1262 *chip, const struct aled1262_state *state);
int aled1262_read_state(struct aled1262 *chip, struct aled1262_state *state);
int aled1262_inspect(struct aled1262 *chip, struct aled1262_state *state);
int aled1262_inspect_for_user(struct aled1262 *chip, struct aled1262_state *state);
int aled1262_check_node(struct ledchain_node *node);
int aled1262_check(struct ledchain *chain, struct ledchain_check *check);

/* setup.c */
int aled1262_send_owed_setup(struct aled1262 *chip);
int aled1262_start(struct ledchain *chain);
int aled1262_restore(struct ledchain *chain);
int aled1262_stop(struct ledchain *chain, enum ledchain_stop_reason reason);
int aled1262_retain(struct ledchain *chain, enum ledchain_stop_reason reason);
int aled1262_configure(struct aled1262 *chip, u8 mode, u8 prescaler);

/* frame.c */
int aled1262_show(struct ledchain *chain, struct ledchain_update *update);

/* otp.c */
extern const struct ledchain_otp aled1262_otp;

/* hwmon.c */
int aled1262_hwmon_register(struct aled1262 *chip);

/* sysfs.c. The device tree offers the same choices as the attributes. */
extern const char *const aled1262_framings[2];
extern const char *const aled1262_responses[2];
extern const u32 aled1262_pwm_frequencies_hz[2];
extern const struct attribute_group *aled1262_chain_groups[];
extern const struct attribute_group *aled1262_node_groups[];

/* properties.c */
int aled1262_read_properties(struct aled1262 *chip);
int aled1262_read_unused_mask(struct aled1262 *chip);
int aled1262_check_current_limits(struct aled1262 *chip);

#endif
