/* SPDX-License-Identifier: GPL-2.0-only */
/* The AS3820 model. Figure numbers are those of the ams datasheet v2-00. */
#ifndef SIM_AS3820_CHIP_H
#define SIM_AS3820_CHIP_H

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/workqueue.h>

#include <ledchain/compat.h>

#include "../spi.h"

#define MAX_CHIPS		62
#define NUM_OUTPUTS		16
#define NUM_GROUPS		2	/* each has a feedback loop and a short comparator */
#define FULL_DUTY		U16_MAX
#define NEVER			U64_MAX
#define VSYNC_TIMEOUT_NS	(100 * NSEC_PER_MSEC)

/* Figure 115 */
#define CUR_ON			0x01
#define FAULT_1			0x03
#define   AUTOTOFF_UV		BIT(7)
#define   SHORT_BIST_EN		BIT(6)
#define   SHORT_CMP_EN(group)	BIT(4 + (group))
#define   RETRIAL_OPEN		BIT(3)
#define   AUTOTOFF_OT		BIT(2)
#define   OPEN_EN		BIT(1)
#define   AUTOTOFF_OPEN		BIT(0)
#define GPIO_CTRL		0x04
#define   XFAULT_CONFIG		GENMASK(7, 6)
#define   QFN_PINS		GENMASK(5, 0)
#define FB_SEL			0x05
#define CURR_CTRL		0x07
#define   FB_AC_OFF		BIT(5)
#define   IB_COMP		BIT(4)
#define   DAC_UNBUFFERED	BIT(3)
#define   DACREF_800MV		BIT(2)
#define   SLEW_RATE		GENMASK(1, 0)
#define SHORTLED		0x08
#define OPENLED			0x0a
#define VDAC_H			0x0c
#define VDAC_L			0x0d
#define FB_ON			0x0e
#define FB_COUNTER		0x10
#define FBLOOP_CTRL		0x12
#define   VTRIP			GENMASK(7, 6)
#define   FB_MANUAL(group)	BIT(4 + (group))
#define   FB_DOWN_TIME		GENMASK(3, 2)
#define   FB_UP_TIME		GENMASK(1, 0)
#define PWM_CTRL		0x13
#define   PLL_PER_SEL		BIT(7)
#define   CLOCK_PLL		BIT(6)
#define   PWM_REV		BIT(5)
#define   VSYNC_DET		BIT(4)
#define   VSYNC_FALLING		BIT(3)
#define   DIRECT_PWM		BIT(2)
#define   UPDATE_ON_VSYNC	BIT(1)
#define   CLOCK_HSYNC		BIT(0)
#define PWM_PERIOD		0x14
#define PWM_DELAY		0x16
#define LOCKUNLOCK		0x36
#define   LOCK_GROUP1		BIT(0)
#define   LOCK_GROUP2		BIT(1)
#define PWM_HIGH_TIME		0x37
#define ASIC_ID			0x57
#define NOT_USED		0x59
#define STATUS			0x60
#define   STAT_NOVSYNC		BIT(7)
#define   STAT_OT		BIT(6)
#define   STAT_OPEN		BIT(5)
#define   STAT_BIST		BIT(4)
#define   STAT_VCNT		BIT(3)
#define   STAT_SHORT(group)	BIT(1 + (group))
#define   STAT_LATCHED		GENMASK(3, 1)
#define   STAT_POWER_GOOD	BIT(0)
#define PLL_MULTI		0x61
#define BIST_CTRL1		0x63
#define   BIST_RETRIAL		BIT(4)
#define   BIST_SLOW_STEPS	BIT(3)
#define   AUTOTOFF_BIST		BIT(2)
#define   BIST_WAIT		GENMASK(1, 0)
#define BIST_MAXSTEP		0x64
#define BIST_CTRL2		0x65
#define   COMP_RETRIAL		BIT(5)
#define   AUTOTOFF_COMP		BIT(4)
#define   COMP_LEVEL		GENMASK(3, 0)
#define COMPREG			0x6c
#define NUM_REGS		0x6e

/* An address, a count, a register and the longest block for every chip. */
#define MAX_COMMAND		(3 + MAX_CHIPS * U8_MAX)

enum pin_config { OPEN_DRAIN, PUSH_PULL, COMPARATOR_INPUT };

/**
 * struct surroundings - what is done to a chip from outside
 * @open: outputs whose string is broken
 * @shorted: outputs whose string is shorted
 * @short_mv: the voltage that each of those puts on its comparator
 * @demand: the counter value at which each supply is high enough
 * @millicelsius: the die temperature
 * @pins_held_low: a bit for each of DCDCEN and MODE3D that the board pulls low
 * @undervoltage: VDD is below the lockout level, but the logic runs
 */
struct surroundings {
	u16 open;
	u16 shorted;
	u16 short_mv[NUM_OUTPUTS];
	u8 demand[NUM_GROUPS];
	int millicelsius;
	u8 pins_held_low;
	bool undervoltage;
};

/**
 * struct logic - what a chip forgets without power
 * @reg: the registers, as they read
 * @period: as latched into the PWM generators
 * @delay: as latched into the PWM generators
 * @high_time: as latched into the PWM generators
 * @switches: the CURR bits when those were latched
 * @latch_pending: the registers have been written since they were latched
 * @open_off: outputs that open detection has taken out of the feedback loops
 * @open_cleared: outputs whose open flag the host has cleared since it was last set
 * @open_cleared_ns: when the host last cleared one
 * @open_due_ns: when the next of those flags is set again, or 0
 * @bist_off: outputs that the self-test has turned off
 * @comp_off: outputs that each comparator has turned off
 * @retry_ns: when the outputs that are turned off are tried again, or 0
 * @bist_ramp_end_ns: when the running self-test has stepped down
 * @bist_edges_left: the VSYNC edges that it waits for after that
 */
struct logic {
	u8 reg[NUM_REGS];
	u16 period;
	u16 delay[NUM_OUTPUTS];
	u16 high_time[NUM_OUTPUTS];
	u16 switches;
	bool latch_pending;
	u16 open_off;
	u16 open_cleared;
	u64 open_cleared_ns;
	u64 open_due_ns;
	u16 bist_off;
	u16 comp_off[NUM_GROUPS];
	u64 retry_ns;
	u64 bist_ramp_end_ns;
	unsigned int bist_edges_left;
};

/**
 * struct chip - one AS3820
 * @chain: the chain that the chip is in
 * @number: from 1
 * @around: the injected conditions
 * @logic: registers and timers
 * @upset: a reset or noise has changed it, and the host has not unlocked it since
 * @light: what each output emits
 * @flashes: how often an output went from dark to lit
 * @dropouts: how often an output went from lit to dark
 * @self_tests: how many have ended
 * @retries: how often it has tried outputs again
 */
struct chip {
	struct chain *chain;
	unsigned int number;
	struct surroundings around;
	struct logic logic;
	bool upset;
	u16 light[NUM_OUTPUTS];
	unsigned int flashes;
	unsigned int dropouts;
	unsigned int self_tests;
	unsigned int retries;
};

/**
 * struct wiring - the model's device-tree properties; see its binding
 * @variant_e: the chips start in direct PWM mode
 * @lqfp44: they lack DCDCEN and MODE3D
 * @dcdcen_powers_leds: the LEDs have no supply while DCDCEN of chip 1 is low
 * @no_miso: the last SDO is not wired
 * @miso_rests_low: the level of MISO when nothing drives it
 * @length_misstated: the driver was told another length, which it may be unable to check
 * @id: registers 0x58 and 0x57
 * @vsync_hz: 0 if there is no signal
 * @hsync_hz: 0 if there is no signal
 * @direct_duty: of the signal at VSYNC, for direct PWM mode
 */
struct wiring {
	bool variant_e;
	bool lqfp44;
	bool dcdcen_powers_leds;
	bool no_miso;
	bool miso_rests_low;
	bool length_misstated;
	u32 id;
	u32 vsync_hz;
	u32 hsync_hz;
	u32 direct_duty;
};

/**
 * struct readings - the second reading of each point that the datasheet leaves open
 * @clear_on_zero: a written 0 clears a flag, rather than a 1
 * @clock_stops_high: when the PWM clock stops, every output that has a pulse is in it
 * @pll_stops: the PLL gives no clock without VSYNC
 * @open_cuts_pwm: Autotoff_open switches the output off (Figure 19), not only its feedback
 * @slow_redetection: a cleared open flag is back only after the ramp and the debounce
 * @comparator_sees_off_outputs: PWMx reaches the comparator ahead of CURRx (Figure 18)
 * @pins_read_back: GPIO_CTRL shows the levels of DCDCEN and MODE3D (Figure 91)
 * @locks_hide_registers: a locked register reads as 0 (Figure 67)
 * @miso_floats: MISO picks up noise when nothing drives it
 * @exact_filler: a write with surplus filler is dropped
 * @block_needs_more_filler: a block for chip K alone needs K filler bytes, if K is above 1
 * @direct_pwm_sticks: the AS3820E cannot leave direct PWM mode
 * @period_one_longer: the counter runs up to and including the period
 * @short_outlasts_flag: clearing a short's flag does not end its turn-off
 * @switches_wait_for_vsync: the CURR bits are latched as the high times are (Figure 49)
 * @vsync_drops_write: a write just after a VSYNC edge is lost (Figure 48)
 * @long_delay_is_dark: an output gives no pulse if the next VSYNC comes before its delay ends
 * @self_test_runs_on: clearing the self-test's start bit does not end it
 */
struct readings {
	bool clear_on_zero;
	bool clock_stops_high;
	bool pll_stops;
	bool open_cuts_pwm;
	bool slow_redetection;
	bool comparator_sees_off_outputs;
	bool pins_read_back;
	bool locks_hide_registers;
	bool miso_floats;
	bool exact_filler;
	bool block_needs_more_filler;
	bool direct_pwm_sticks;
	bool period_one_longer;
	bool short_outlasts_flag;
	bool switches_wait_for_vsync;
	bool vsync_drops_write;
	bool long_delay_is_dark;
	bool self_test_runs_on;
};

/**
 * struct chain - the chips behind one chip select, which share VSYNC, HSYNC and xFAULT
 * @model: its place on the bus
 * @wiring: the board
 * @readings: how the chips behave where the datasheet does not say
 * @powered: how many chips are ahead of a cut
 * @faulting: the chips that pull xFAULT low, a bit each
 * @hsync_hz: the present rate of HSYNC
 * @vsync_hz: the present rate of VSYNC
 * @pll_input_hz: the last VSYNC rate above 0
 * @last_edge_ns: the time of the last VSYNC edge
 * @next_edge_ns: the time of the next VSYNC edge, or NEVER
 * @due_ns: the earliest time at which a chip changes by itself, apart from latching its
 *	PWM registers at VSYNC
 * @alarm: runs at @due_ns, so that xFAULT changes even if nothing accesses the model
 * @edge_before_write: a VSYNC edge comes just ahead of the next write
 * @noisy: the bytes since the chip select fell may not be the host's
 * @received: how many bytes have come since the chip select fell
 * @frame: those bytes, as far as they fit
 * @chips: in chain order
 */
struct chain {
	struct sim_model *model;
	struct wiring wiring;
	struct readings readings;
	unsigned int powered;
	u64 faulting;
	u32 hsync_hz;
	u32 vsync_hz;
	u32 pll_input_hz;
	u64 last_edge_ns;
	u64 next_edge_ns;
	u64 due_ns;
	struct delayed_work alarm;
	bool edge_before_write;
	bool noisy;
	size_t received;
	u8 frame[MAX_COMMAND];
	struct chip chips[];
};

static inline bool sim_as3820_is_powered(const struct chip *chip)
{
	return chip->number <= chip->chain->powered;
}

static inline bool sim_as3820_is_set(const struct chip *chip, unsigned int reg, u8 bits)
{
	return chip->logic.reg[reg] & bits;
}

/* Two registers, low byte first: a number, or a bit for each output. */
static inline u16 sim_as3820_reg_pair(const struct chip *chip, unsigned int reg)
{
	return get_unaligned_le16(&chip->logic.reg[reg]);
}

static inline void sim_as3820_set_reg_pair(struct chip *chip, unsigned int reg, u16 value)
{
	put_unaligned_le16(value, &chip->logic.reg[reg]);
}

static inline unsigned int sim_as3820_dac_code(const struct chip *chip)
{
	return chip->logic.reg[VDAC_H] << 2 | chip->logic.reg[VDAC_L];
}

/* Figure 42 */
static inline unsigned int sim_as3820_comparator_mv(const struct chip *chip)
{
	return min_t(unsigned int, 2 + (chip->logic.reg[BIST_CTRL2] & COMP_LEVEL), 13) * 1000;
}

/* Pin 0 is DCDCEN and pin 1 is MODE3D; each doubles as that group's comparator input. */
static inline unsigned int sim_as3820_gpio_config(const struct chip *chip, unsigned int pin)
{
	return chip->logic.reg[GPIO_CTRL] >> (3 * pin + 1) & 3;
}

/* The board pulls up a pin that the chip does not drive, unless it holds the pin low. */
static inline bool sim_as3820_gpio_level(const struct chip *chip, unsigned int pin)
{
	bool pulled_up = !(chip->around.pins_held_low & BIT(pin));
	unsigned int config = sim_as3820_gpio_config(chip, pin);

	if (!sim_as3820_is_powered(chip) || chip->chain->wiring.lqfp44 || config > PUSH_PULL)
		return pulled_up;
	return sim_as3820_is_set(chip, GPIO_CTRL, BIT(3 * pin)) &&
	       (config == PUSH_PULL || pulled_up);
}

/* Figure 38 */
static inline unsigned int sim_as3820_up_step_us(const struct chip *chip)
{
	return 1024 >> 2 * FIELD_GET(FB_UP_TIME, chip->logic.reg[FBLOOP_CTRL]);
}

/* pwm.c */
void sim_as3820_latch(struct chip *chip);
u32 sim_as3820_clock_hz(const struct chip *chip);
u32 sim_as3820_pll_multiplier(const struct chip *chip);
u16 sim_as3820_duty(const struct chip *chip, unsigned int output);
u32 sim_as3820_high_together_us(const struct chip *chip, unsigned long outputs);

/* protection.c */
void sim_as3820_start_self_test(struct chip *chip);
void sim_as3820_protect(struct chip *chip);
u16 sim_as3820_enabled_outputs(const struct chip *chip);

/* registers.c */
void sim_as3820_reset(struct chip *chip);
const char *sim_as3820_forbidden(unsigned int reg, bool write);
u8 sim_as3820_read(const struct chip *chip, unsigned int reg);
void sim_as3820_write(struct chip *chip, unsigned int reg, u8 value);

/* time.c */
int sim_as3820_time_init(struct chain *chain);
void sim_as3820_settle(struct chip *chip);
void sim_as3820_settle_all(struct chain *chain);
void sim_as3820_catch_up(struct chain *chain);
void sim_as3820_set_vsync(struct chain *chain, u32 hz);
void sim_as3820_pulse_vsync(struct chain *chain);

/* frame.c */
extern const struct sim_spi_ops sim_as3820_spi_ops;

/* state.c */
void sim_as3820_state(struct sim_model *model, unsigned int node, struct seq_buf *out);

#endif
