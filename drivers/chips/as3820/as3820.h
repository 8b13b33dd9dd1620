/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver keeps an image of what each chip's registers should hold. Set-up
 * and frames are writes from the images; a check compares the chips with them.
 * regmap does not fit, as one command writes different values to many chips.
 *
 * All is under the chain's lock unless a comment says otherwise.
 */
#ifndef AS3820_H
#define AS3820_H

#include <linux/atomic.h>
#include <linux/spi/spi.h>

#include <ledchain/ledchain.h>

#include "codec.h"
#include "registers.h"

/* FB1 and FB2. Each has a short comparator, whose input is DCDCEN or MODE3D. */
#define AS3820_LOOPS		2
#define AS3820_PINS		2

#define AS3820_OSCILLATOR_HZ	500000

/* The most commands that an update is split into, when few chips change. */
#define AS3820_MAX_COMMANDS	8

/* A block of times for each chip, and the filler for its echo. */
#define AS3820_FRAME_SIZE(chips) (AS3820_MAX_HEADER + (AS3820_TIMES_SIZE + 1) * (chips))
#define AS3820_BUFFER_SIZE	AS3820_FRAME_SIZE(AS3820_MAX_CHIPS)

#define AS3820_FAULT_NO_VSYNC		LEDCHAIN_FAULT_OWN(0)
#define AS3820_FAULT_FAST_VSYNC		LEDCHAIN_FAULT_OWN(1)
#define AS3820_FAULT_COMP(loop)		LEDCHAIN_FAULT_OWN(2 + (loop))

/**
 * struct as3820_chip - one node
 * @regs: the image
 * @pins: the fields of DCDCEN and MODE3D; gpiolib sets them without the lock
 * @has_pins: the package is the QFN48
 * @id_checked: the identity has been read
 * @outputs: those that are on unless the backlight is off
 * @shorted: what the last short test found
 * @events: faults that are over, to be reported until the next poll
 * @status_flags: the latched bits of STATUS, as last reported
 * @cleared_at: when the flags were last cleared, in jiffies
 */
struct as3820_chip {
	u8 regs[AS3820_NUM_REGS];
	u8 pins[AS3820_PINS];
	bool has_pins;
	bool id_checked;
	u16 outputs;
	u16 shorted;
	u32 events;
	u8 status_flags;
	unsigned long cleared_at;
};

/* An update on its way. Its completion runs without the lock. */
struct as3820_flight {
	struct as3820 *as;
	struct ledchain_update *update;
	struct spi_message message;
	struct spi_transfer transfers[AS3820_MAX_COMMANDS];
	unsigned int count;
	unsigned int echo_delay;
	u8 *mosi;
	u8 *miso;
};

/**
 * struct as3820 - one chain
 * @spi: its chip select
 * @chain: its place in the class
 * @chips: node K is chips[K - 1]
 * @mosi: for all commands but those of updates
 * @miso: likewise
 * @flights: two, so that one is encoded while the other is on the wire
 * @next_flight: the index of the one to use next
 * @length: the chips that MISO last showed; 0 if it is silent or not wired
 * @bytes: sent by commands, since a check step began
 * @garbled: an echo was wrong since the last poll; set without the lock
 * @link_faults: what that means for every node in this poll
 * @period: of the PWM, in clocks
 * @pwm_ctrl: PWM_CTRL, which is the same on all chips
 * @max_dac: the highest code that keeps every output within its limit
 * @dac: the code that the backlight device asks for; set without the lock
 * @running: the chips have been set up and not stopped
 * @unlocked: set-up is being sent, and a frame that passes must not lock the groups
 * @cursor: the index of the node that polling comes to next
 * @stale: a bit for each chip that differs from its image
 * @testing: a short test is running; cleared without the lock
 * @test_disturbed: set-up has been sent since it began
 */
struct as3820 {
	struct spi_device *spi;
	struct ledchain *chain;
	struct as3820_chip *chips;
	u8 *mosi;
	u8 *miso;
	struct as3820_flight flights[2];
	unsigned int next_flight;
	unsigned int length;
	unsigned int bytes;
	atomic_t garbled;
	u32 link_faults;
	u16 period;
	u8 pwm_ctrl;
	u16 max_dac;
	u16 dac;
	bool running;
	bool unlocked;
	unsigned int cursor;
	u64 stale;
	bool testing;
	bool test_disturbed;
};

static inline struct as3820 *as3820_of(struct ledchain_node *node)
{
	return node->chain->priv;
}

static inline struct as3820_chip *as3820_chip_of(struct ledchain_node *node)
{
	return &as3820_of(node)->chips[node->number - 1];
}

/* link.c; "target" is a chip's number or AS3820_ALL. */
int as3820_link_init(struct as3820 *as);
u64 as3820_bus_time_ns(struct as3820 *as, unsigned int bytes);
int as3820_measure(struct as3820 *as);
int as3820_verify(struct as3820 *as, const struct spi_transfer *transfer, unsigned int delay);
struct as3820_command as3820_plan(struct as3820 *as, u8 target, u8 reg, u8 count);
int as3820_encode_image(struct as3820 *as, const struct as3820_command *command, u8 *mosi);
int as3820_write_image(struct as3820 *as, u8 target, u8 reg, u8 count);
int as3820_write(struct as3820 *as, u8 target, u8 reg, const u8 *values, u8 count);
int as3820_write_byte(struct as3820 *as, u8 target, u8 reg, u8 value);
int as3820_lock_groups(struct as3820 *as, u8 target, int err);
int as3820_write_locked(struct as3820 *as, u8 target, u8 reg, u8 count);
int as3820_read(struct as3820 *as, u8 chip, u8 reg, u8 *values, u8 count);
int as3820_read_for_user(struct ledchain_node *node, u8 reg, u8 *values, u8 count);

/* properties.c */
int as3820_read_properties(struct as3820 *as);

/* setup.c */
void as3820_derive_switches(struct as3820 *as);
void as3820_derive_images(struct as3820 *as);
int as3820_send_setup(struct as3820 *as, u8 target);
int as3820_changed(struct as3820 *as, int err);
int as3820_start(struct ledchain *chain);
int as3820_restore(struct ledchain *chain);
int as3820_stop(struct ledchain *chain, enum ledchain_stop_reason reason);

/* frame.c */
void as3820_darken_images(struct as3820 *as);
int as3820_show(struct ledchain *chain, struct ledchain_update *update);

/* health.c */
int as3820_find_chips(struct as3820 *as);
int as3820_clear_flags(struct as3820 *as, u8 target, u8 reg);
int as3820_rearm(struct as3820 *as);
int as3820_check(struct ledchain *chain, struct ledchain_check *check);
int as3820_check_node(struct ledchain_node *node);

/* feedback.c */
extern const struct attribute_group as3820_feedback_group;
int as3820_write_counters(struct as3820 *as, u8 target);

/* sysfs.c */
extern const struct attribute_group *as3820_chain_groups[];
extern const struct attribute_group *as3820_node_groups[];

/* short-test.c */
int as3820_short_test(struct as3820 *as);

#if IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE)
int as3820_backlight_register(struct as3820 *as);
#else
static inline int as3820_backlight_register(struct as3820 *as)
{
	return 0;
}
#endif

#if IS_ENABLED(CONFIG_GPIOLIB)
int as3820_gpio_register(struct as3820 *as);
#else
static inline int as3820_gpio_register(struct as3820 *as)
{
	return 0;
}
#endif

#endif
