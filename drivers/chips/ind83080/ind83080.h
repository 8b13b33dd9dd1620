/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The iND83080 driver's state. The chain's lock protects all of it, except what feeds
 * the watchdogs: feeding must go on while the chain is being registered. The link's
 * lock is taken inside the chain's.
 *
 * An "output" is a switch, numbered by its pin. A "channel" is a PWM generator, numbered
 * by its register, and a "width" is its duty in 12 bits. A "block" is three outputs or
 * three channels. The MTP says which block of channels drives each block of outputs.
 */
#ifndef IND83080_H
#define IND83080_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include <ledchain/ledchain.h>
#include <ledchain/otp.h>

#include "link.h"
#include "registers.h"

#define IND_OUTPUTS		12
#define IND_BLOCKS		4
#define IND_BLOCK_SIZE		3
#define IND_FULL_WIDTH		4095
#define IND_WIDTH_BYTES		24
#define IND_NO_OUTPUT		U8_MAX
#define IND_ANY_RATE		U8_MAX
#define IND_REPORT_SIZE		80

#define IND_FAULT_LIMP_HOME	LEDCHAIN_FAULT_OWN(0)
#define IND_FAULT_SAFE_MODE	LEDCHAIN_FAULT_OWN(1)
#define IND_FAULT_STANDALONE	LEDCHAIN_FAULT_OWN(2)
#define IND_FAULT_CHARGE_PUMP	LEDCHAIN_FAULT_OWN(3)

enum ind_setting {
	IND_SET_FREQUENCY,
	IND_SET_PHASE,
	IND_SET_DEGLITCH,
	IND_SET_WATCHDOG,
	IND_NUM_SETTINGS
};

/* Up to IND_COUNT_FRAMING, each value is the number of a bit in the ERROR register. */
enum ind_counter {
	IND_COUNT_STOP_BIT,
	IND_COUNT_CRC,
	IND_COUNT_TIMEOUT,
	IND_COUNT_PARITY,
	IND_COUNT_START_BIT = 5,
	IND_COUNT_FRAMING,
	IND_COUNT_ECC_CORRECTED,
	IND_COUNT_ECC_UNCORRECTED,
	IND_NUM_COUNTERS
};

enum ind_play_parameter {
	IND_PLAY_CURVE,
	IND_PLAY_START,
	IND_PLAY_STOP,
	IND_PLAY_STEP_MS,
	IND_PLAY_DECIMATION,
	IND_PLAY_DELAY_MS,
	IND_PLAY_HOLD_MS,
	IND_NUM_PLAY_PARAMETERS
};

enum ind_gain { IND_GAIN_14, IND_GAIN_22, IND_GAIN_31, IND_NUM_GAINS };
enum ind_reference { IND_REF_BANDGAP, IND_REF_DOUBLE_BANDGAP, IND_REF_VDD, IND_NUM_REFERENCES };

struct ind_adc_config {
	u8 gain;
	u8 reference;
	/* 1, 4, 8, 16 or 32 */
	u8 samples;
};

enum ind_chip_state {
	IND_MISSING,
	/* Answers, but may have lost its set-up. */
	IND_STALE,
	/* Set up, but not enabled until it has been sent a frame. */
	IND_WAITING,
	IND_WORKING,
};

struct ind_chip {
	struct ind *ind;
	struct ledchain_node *node;
	u8 id;
	enum ind_chip_state state;
	/* Searches for this chip since it was last found. */
	unsigned int searches;

	/* The members down to "break_errors" are valid. A reset or a loss clears this. */
	bool identified;
	u32 name;
	u16 revision;
	/* Error flags that the chip sets at every break, and that therefore mean nothing. */
	u8 break_errors;

	/* The members down to "source" are from the MTP. If not, they are defaults or old. */
	bool mtp_read;
	u8 power_on_rate;
	bool standalone;
	/* For each block of outputs, two bits that select its block of channels. */
	u8 blocks;
	/* For each channel, the output whose duty it takes. */
	u8 source[IND_OUTPUTS];

	/* The width registers as on the wire: the last frame, and the one being sent. */
	u8 widths[IND_WIDTH_BYTES];
	u8 next[IND_WIDTH_BYTES];

	bool in_limp_home;
	bool in_safe_mode;
	/* A search in another mode may have set its error flags, so they are ignored once. */
	bool overheard_search;
	/* The outputs whose pulse was long enough for the test for shorts, at the last check. */
	u16 long_pulses;
	u8 hot_blocks;
	u8 failed_pumps;
	unsigned int counters[IND_NUM_COUNTERS];

	bool smart;
	u16 play_outputs;
	u16 play[IND_NUM_PLAY_PARAMETERS];
	struct ind_adc_config adc;
};

struct ind_watchdog {
	struct hrtimer timer;
	struct work_struct feed_work;
	bool feeding;

	struct delayed_work release_work;
	unsigned int limp_home_timeout_ms;
	bool limp_home_on_exit;
	unsigned long last_frame;
	/* The user's frames have stopped, so the driver lets the chips enter limp-home mode. */
	bool released;
	ktime_t silent_until;
};

struct ind {
	struct device *dev;
	struct ledchain *chain;
	struct elins_link link;
	struct ind_watchdog watchdog;

	/* The bits of the variant that are not yet known from the device tree or from a chip. */
	u8 unsettled;
	bool line_found;
	u8 wanted_rate;
	u8 found_rate;
	unsigned int search_cursor;
	/* What the last search for the line saw, if it failed. */
	char search_report[IND_REPORT_SIZE];
	bool search_reported;
	bool mtp_reported;

	u8 settings[IND_NUM_SETTINGS];
	bool frequency_chosen;
	bool waits_for_period;
	bool zero_break_only;

	/* The last update failed before its latch, so the chips may hold half of a frame. */
	bool torn;
	/* A latch is being sent. No frame may pass until latched_at has been set. */
	bool latching;
	ktime_t latched_at;

	unsigned int check_cursor;
	unsigned int audit_cursor;
	bool audited;

	unsigned int num_chips;
	struct ind_chip chips[ELINS_NUM_IDS];
};

/* Some bits of a register, and the value that they should hold. */
struct ind_field {
	u16 reg;
	u32 mask;
	u32 value;
	/* Bits that must be set in the same write for the value to take effect. */
	u32 trigger;
};

enum {
	IND_FIELD_PWM,
	IND_FIELD_WATCHDOG,
	IND_FIELD_DEGLITCH,
	IND_FIELD_SEQUENCE,
	IND_FIELD_ADC_FLAGS,
	IND_FIELD_SAR,
	IND_NUM_COMMON_FIELDS
};

/* A bit of the protocol's variant, as the device tree gives it. */
struct ind_variant {
	const char *property;
	const char *choices[2];
};

#define ind_for_each_chip(ind, chip) \
	for ((chip) = (ind)->chips; (chip) < (ind)->chips + (ind)->num_chips; (chip)++)

static inline struct ind_chip *ind_chip_of(struct ledchain_node *node)
{
	struct ind *ind = node->chain->priv;

	return &ind->chips[node->number - 1];
}

static inline struct ind_chip *ind_chip_of_dev(struct device *dev)
{
	return ind_chip_of(to_ledchain_node(dev));
}

static inline struct ind *ind_of_dev(struct device *dev)
{
	return to_ledchain(dev)->priv;
}

static inline int ind_read(struct ind_chip *chip, u16 reg, u32 mask, u32 *value)
{
	return elins_read(&chip->ind->link, chip->id, reg, mask, value);
}

static inline int ind_write(struct ind_chip *chip, u16 reg, u32 mask, u32 value)
{
	return elins_write(&chip->ind->link, chip->id, reg, mask, value);
}

static inline int ind_trigger(struct ind_chip *chip, u16 reg, u32 bits)
{
	return elins_trigger(&chip->ind->link, chip->id, reg, bits);
}

static inline int ind_write_field(struct ind *ind, u8 id, struct ind_field field)
{
	return elins_write(&ind->link, id, field.reg, field.mask | field.trigger,
			   field.value | field.trigger);
}

/* The files follow in the order of the Kbuild. Each uses only those above it. */

/* properties.c */
extern const struct ind_variant ind_variants[ELINS_VARIANT_BITS];
int ind_read_properties(struct ind *ind, bool *scan);

/* settings.c */
extern const struct ind_field ind_enable_field;
struct ind_field ind_mode_field(bool smart);
unsigned int ind_pwm_period_us(const struct ind *ind);
unsigned int ind_watchdog_us(const struct ind *ind);
struct ind_field ind_common_field(const struct ind *ind, unsigned int index);
struct ind_field ind_pwm_field(const struct ind *ind, bool smart);
struct ind_field ind_setting_field(const struct ind *ind, enum ind_setting which);
u32 ind_setting_value(const struct ind *ind, enum ind_setting which);
u8 ind_shortest_watchdog(const struct ind *ind);
void ind_set_feed_interval(struct ind *ind);
void ind_fit_settings_to_rate(struct ind *ind);
int ind_read_settings(struct ind *ind);
int ind_nearest_setting_code(enum ind_setting which, u32 value);

/* watchdog.c */
void ind_start_feeding(struct ind *ind);
void ind_stop_feeding(struct ind *ind);
void ind_feeding_init(struct ind *ind);
void ind_keep_silent(struct ind *ind);
bool ind_is_silent(const struct ind *ind);

/* chip.c */
void ind_mark_stale(struct ind_chip *chip);
void ind_mark_all_stale(struct ind *ind);
void ind_mark_missing(struct ind_chip *chip);
int ind_handle_no_answer(struct ind_chip *chip, int err);
void ind_report_faults(struct ind_chip *chip);
int ind_read_status(struct ind_chip *chip, u32 *status);
int ind_learn_break_errors(struct ind_chip *chip);
int ind_read_errors(struct ind_chip *chip, bool *any);
int ind_clear_led_flags(struct ind *ind, u8 id);
int ind_write_mode(struct ind_chip *chip, bool smart);
int ind_begin_user_access(struct ind_chip *chip);
int ind_end_user_access(struct ind_chip *chip, int err);

/* search.c */
int ind_find_line(struct ind *ind, bool thorough);
int ind_find_chip(struct ind_chip *chip, bool expected);
int ind_scan(struct ind *ind);

/* mtp.c */
extern const struct ledchain_otp ind_otp;
extern const struct attribute_group ind_mtp_group;
int ind_mtp_read_for_user(struct ind_chip *chip, u8 address, u8 *data, size_t len);
void ind_route_blocks(struct ind_chip *chip, u8 selection);
unsigned int ind_leading_output(const struct ind_chip *chip, unsigned int output);
u16 ind_follower_outputs(const struct ind_chip *chip);
int ind_identify(struct ind_chip *chip);

/* limp-home.c */
extern const struct attribute_group ind_limp_home_group;
void ind_resume_watchdog(struct ind *ind, bool afresh);
void ind_user_update(struct ledchain *chain);
int ind_watchdog_init(struct ind *ind);

/* frame.c */
int ind_latch(struct ind *ind);
int ind_blank_all(struct ind *ind);
int ind_show(struct ledchain *chain, struct ledchain_update *update);
void ind_set_frame_time(struct ind *ind);

/* setup.c */
int ind_start(struct ledchain *chain);
int ind_restore(struct ledchain *chain);
int ind_stop(struct ledchain *chain, enum ledchain_stop_reason reason);

/* audit.c */
int ind_audit_step(struct ind *ind);

/* health.c */
void ind_yield(struct ind *ind, unsigned int us);
int ind_check_node(struct ledchain_node *node);
int ind_check_for_user(struct ind_chip *chip);
int ind_check(struct ledchain *chain, struct ledchain_check *check);

/* adc.c */
#define IND_GAIN_DENOMINATOR	32
#define IND_ADC_STEPS		2048
extern const u8 ind_gain_numerators[IND_NUM_GAINS];
extern const u32 ind_reference_uv[IND_NUM_REFERENCES];
int ind_read_pin(struct ind_chip *chip, unsigned int pin, int *code);
int ind_read_temperature(struct ind_chip *chip, unsigned int block, long *millicelsius);

/* hwmon.c */
int ind_hwmon_register(struct ind *ind);

/* iio.c */
#if IS_REACHABLE(CONFIG_IIO)
int ind_iio_register(struct ind *ind);
#else
static inline int ind_iio_register(struct ind *ind)
{
	return 0;
}
#endif

/* smart.c */
extern const struct attribute_group ind_mode_group;
extern const struct attribute_group ind_smart_group;
void ind_smart_init(struct ind_chip *chip);

/* chain-sysfs.c */
extern const struct attribute_group ind_settings_group;

/* sysfs.c */
extern const struct attribute_group ind_status_group;
extern const struct attribute_group ind_errors_group;

/* debugfs.c */
void ind_debugfs_add(struct ind *ind);

#endif
