/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver keeps an image of what each chip's registers should hold. Set-up
 * and frames write the images to the chips. A check compares the chips with them.
 * regmap does not fit, because one command writes different values to many chips.
 *
 * The chain's lock covers all state and calls, unless a comment says otherwise.
 */
#ifndef AS3820_H
#define AS3820_H

#include <linux/atomic.h>
#include <linux/spi/spi.h>

#include <ledchain/ledchain.h>

#include "codec.h"
#include "registers.h"

/* The feedback loops FB1 and FB2. The pins DCDCEN and MODE3D feed their short comparators. */
#define AS3820_LOOPS		2
#define AS3820_PINS		2

#define AS3820_OSCILLATOR_HZ	500000

/* A node's share of the backlight's current is given in thousandths. */
#define AS3820_FULL_SHARE	1000

/* A mask of detectors has a bit for each output's open detector, and then one per comparator. */
#define AS3820_OPEN_DETECTORS	GENMASK(15, 0)
#define AS3820_COMPARATORS	GENMASK(17, 16)
#define AS3820_COMPARATOR(loop)	BIT(16 + (loop))

/* The least time that a cleared flag is given to come back. */
#define AS3820_REDETECT_MS	100

/* The most commands that an update is split into, when few chips change. */
#define AS3820_MAX_COMMANDS	8

/* A header, and for each chip its high times and a byte of filler for the echo. */
#define AS3820_FRAME_SIZE(chips) (AS3820_MAX_HEADER + (AS3820_TIMES_SIZE + 1) * (chips))
#define AS3820_BUFFER_SIZE	AS3820_FRAME_SIZE(AS3820_MAX_CHIPS)

#define AS3820_FAULT_NO_VSYNC		LEDCHAIN_FAULT_OWN(0)
#define AS3820_FAULT_FAST_VSYNC		LEDCHAIN_FAULT_OWN(1)
#define AS3820_FAULT_COMP(loop)		LEDCHAIN_FAULT_OWN(2 + (loop))

/**
 * struct as3820_chip - one node
 * @regs: the image
 * @pins: the fields of DCDCEN and MODE3D; gpiolib sets them without the lock
 * @has_pins: the package is the QFN48, which has DCDCEN and MODE3D
 * @enables_converter: DCDCEN is high while the chain runs, and is no GPIO line
 * @comparators: a bit for each loop that has a short comparator
 * @id_checked: the identity has been read
 * @shunt_uohm: the sense resistor, or 1 if the device tree gives none
 * @permille: the share of the backlight's current; read without the lock
 * @max_dac: the highest code that keeps every output within its limit
 * @outputs: a bit for each output that is switched on while the backlight is on
 * @shorted: a bit for each output that a short test found shorted
 * @shorted_before: what @shorted was when the running test began
 * @status_flags: the latched bits of STATUS, as last reported
 * @blanked: at the last check, the chip itself had turned outputs off
 * @open_flagged: at the last check, an open flag was set and was left so
 * @found: the detectors that have found a fault, and have not yet shown that it is gone
 * @working: the detectors that could find a fault; kept up to date only while @found is set
 * @working_at: when one of @found last began to work, in jiffies
 * @flagged_at: when @open_flagged was set, in jiffies
 * @cleared_at: when the flags were last cleared, in jiffies
 */
struct as3820_chip {
	u8 regs[AS3820_NUM_REGS];
	u8 pins[AS3820_PINS];
	bool has_pins;
	bool enables_converter;
	u8 comparators;
	bool id_checked;
	u32 shunt_uohm;
	u16 permille;
	u16 max_dac;
	u16 outputs;
	u16 shorted;
	u16 shorted_before;
	u8 status_flags;
	bool blanked;
	bool open_flagged;
	u32 found;
	u32 working;
	unsigned long working_at;
	unsigned long flagged_at;
	unsigned long cleared_at;
};

/* An update that the SPI controller is sending. Its completion runs without the lock. */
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
 * @spi: the SPI device
 * @chain: the class device
 * @chips: node K is chips[K - 1]
 * @mosi: what is sent, for all commands but those of @flights
 * @miso: what is received, for the same commands
 * @flights: two, so that one is encoded while the other is on the wire
 * @next_flight: the index of the one to use next
 * @length: the number of chips last measured; 0 if MISO is silent or not wired
 * @garbled: an echo was wrong since the last poll; set without the lock
 * @link_faults: reported for every node in this poll: comm if @garbled was set, or 0
 * @reads_need_unlock: the chips hide locked registers from reads
 * @period: of the PWM, in clocks
 * @pwm_ctrl: PWM_CTRL, which is the same on all chips
 * @has_vsync: VSYNC is wired, and carries the frame pulse
 * @may_freeze: if an outside signal stops, the outputs stay lit and take no new high times
 * @has_comparators: a chip of the chain uses a short comparator
 * @largest_shunt_uohm: of all chips; at full share, such a chip's DAC code is @brightness
 * @max_brightness: the highest that keeps every output within its limit
 * @brightness: what the backlight device asks for; set without the lock
 * @running: the chips have been set up and not stopped
 * @unlocked: set-up is being sent, so a frame that runs meanwhile must not lock the groups
 * @cursor: the index of the node that the poll checks next
 * @stale: a bit for each chip that differs from its image
 * @false_shorts: a bit for each chip whose comparators tripped after it lost CUR_ON
 * @testing: a short test is running; cleared without the lock
 * @test_disturbed: set-up has been sent since the short test began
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
	atomic_t garbled;
	u32 link_faults;
	bool reads_need_unlock;
	u16 period;
	u8 pwm_ctrl;
	bool has_vsync;
	bool may_freeze;
	bool has_comparators;
	u32 largest_shunt_uohm;
	u16 max_brightness;
	u16 brightness;
	bool running;
	bool unlocked;
	unsigned int cursor;
	u64 stale;
	u64 false_shorts;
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

/* May be called without the lock. */
static inline bool as3820_loop_is_manual(struct ledchain_node *node, unsigned int loop)
{
	return READ_ONCE(as3820_chip_of(node)->regs[AS3820_FBLOOP_CTRL]) & AS3820_FB_MANUAL(loop);
}

/* The outputs that take part in a feedback loop, and that its short comparator checks. */
static inline u16 as3820_loop_members(const struct as3820_chip *chip, unsigned int loop)
{
	u16 fb2 = get_unaligned_le16(chip->regs + AS3820_FB_SEL);

	return get_unaligned_le16(chip->regs + AS3820_FB_ON) & (loop ? fb2 : ~fb2);
}

/* An inverted output is dark for its high time, and lit for the rest of the period. */
static inline u16 as3820_high_time(struct as3820 *as, u16 duty)
{
	u16 clocks = min_t(u16, ledchain_scale(duty, as->period), AS3820_MAX_TIME);

	if (!(as->pwm_ctrl & AS3820_INVERT))
		return clocks;
	/* With the PLL, VSYNC cuts the last clock off the period. */
	if (clocks == 1 && (as->pwm_ctrl & AS3820_CLOCK_PLL))
		clocks++;
	return as->period - clocks;
}

/* detectors.c */
u16 as3820_lit_outputs(struct ledchain_node *node);
void as3820_track_detectors(struct ledchain_node *node);
unsigned int as3820_redetect_ms(struct ledchain_node *node, u32 detectors);
u32 as3820_mended_faults(struct ledchain_node *node);

/* image.c */
u16 as3820_dac_code(struct ledchain_node *node, u16 brightness, u16 permille);
void as3820_derive_switches(struct as3820 *as);
void as3820_derive_images(struct as3820 *as);
void as3820_darken_images(struct as3820 *as);

/* link.c. From here on, "target" is a chip's number or AS3820_ALL. */
int as3820_link_init(struct as3820 *as);
u64 as3820_bus_time_ns(struct as3820 *as, unsigned int bytes);
void as3820_charge(struct as3820 *as, unsigned int bytes);
int as3820_measure(struct as3820 *as);
int as3820_verify(struct as3820 *as, const struct spi_transfer *transfer, unsigned int delay);
struct as3820_command as3820_plan(struct as3820 *as, u8 target, u8 reg, u8 count);
int as3820_encode_image(struct as3820 *as, const struct as3820_command *command, u8 *mosi);
int as3820_write(struct as3820 *as, u8 target, u8 reg, const u8 *values, u8 count);
int as3820_write_image(struct as3820 *as, u8 target, u8 reg, u8 count);
int as3820_write_byte(struct as3820 *as, u8 target, u8 reg, u8 value);
int as3820_read(struct as3820 *as, u8 chip, u8 reg, u8 *values, u8 count);
int as3820_read_for_user(struct ledchain_node *node, u8 reg, u8 *values, u8 count);

/* length.c */
int as3820_find_chips(struct as3820 *as);
int as3820_check_length(struct as3820 *as);

/* registers.c */
int as3820_lock_groups(struct as3820 *as, u8 target, int write_err);
int as3820_write_locked(struct as3820 *as, u8 target, u8 reg, u8 count);
int as3820_write_switches(struct as3820 *as);
int as3820_clear_status_flags(struct as3820 *as, u8 target);
int as3820_clear_output_flags(struct as3820 *as, u8 target, u8 reg);
int as3820_clear_test_results(struct as3820 *as);
int as3820_clear_comparators(struct as3820 *as, u8 target);
int as3820_clear_all_flags(struct as3820 *as);
int as3820_rearm(struct as3820 *as);
int as3820_write_counters(struct as3820 *as, u8 target);

/* setup.c */
int as3820_send_setup(struct as3820 *as, u8 target);
int as3820_finish_change(struct as3820 *as, int err);
int as3820_write_current(struct as3820 *as);
int as3820_start(struct ledchain *chain);
int as3820_restore(struct ledchain *chain);
int as3820_stop(struct ledchain *chain, enum ledchain_stop_reason reason);

/* frame.c */
int as3820_show(struct ledchain *chain, struct ledchain_update *update);

/* health.c */
int as3820_check(struct ledchain *chain, struct ledchain_check *check);
int as3820_check_node(struct ledchain_node *node);

/* feedback.c */
extern const struct attribute_group as3820_feedback_group;

/* short-test.c */
int as3820_short_test(struct as3820 *as);

/* sysfs.c */
extern const struct attribute_group *as3820_chain_groups[];
extern const struct attribute_group *as3820_node_groups[];

/* backlight.c */
#if IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE)
int as3820_backlight_register(struct as3820 *as);
#else
static inline int as3820_backlight_register(struct as3820 *as)
{
	return 0;
}
#endif

/* gpio.c */
#if IS_ENABLED(CONFIG_GPIOLIB)
int as3820_gpio_register(struct as3820 *as);
#else
static inline int as3820_gpio_register(struct as3820 *as)
{
	return 0;
}
#endif

/* properties.c */
int as3820_read_unused_outputs(struct as3820 *as);
int as3820_read_properties(struct as3820 *as);

#endif
