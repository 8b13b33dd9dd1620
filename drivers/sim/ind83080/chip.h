/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Up to 32 iND83080 on one ELINS line. Only violation.c, inject.c and model.c use the
 * kernel; the other files also build as a host program. There are no timers: a chip
 * works out what has happened meanwhile when it is addressed or observed.
 */
#ifndef SIM_IND83080_CHIP_H
#define SIM_IND83080_CHIP_H

#include "shim.h"
#include "regs.h"

#define IND_MAX_CHIPS		32
#define IND_OUTPUTS		12
#define IND_BLOCKS		4
#define IND_CURVES		8
#define IND_RATES		6
#define IND_MTP_SIZE		256
#define IND_MAX_DATA		32
#define IND_FULL_WIDTH		4095
#define IND_ROOM_MILLICELSIUS	25000
#define IND_WATCHDOG_MIN_NS	8192000U

/* The baud rate is unknown: every chip receives the frame, and no timing is checked. */
#define IND_ANY_BAUD		0

#define REG(chip, address)	((chip)->reg[(address) / 4])

struct sim_model;

/* A smart-mode sequence, with the settings that it started with. */
struct ind_play {
	u64 from_ns;
	u32 delay_ms;
	u32 step_ms;
	u32 hold_ms;
	u8 curve;
	u8 start;
	u8 stop;
	u8 stride;
};

/* The injected faults and inputs of a chip. A reset does not change them. */
struct ind_world {
	u16 open;
	u16 shorted;
	u8 weak_pumps;
	u8 bad_mtp_address;
	u8 bad_mtp_bits;
	bool waterfall;
	bool flashlight;
	u64 signal_from_ns;
	int millicelsius[IND_BLOCKS];
	u32 adc_microvolts[2];
};

/**
 * struct ind_chip - one iND83080
 * @chain: the line that it is on
 * @id: its address
 * @powered: false while it is cut off
 * @upset: an injected fault may have left it in a state that the host cannot
 *	know. Ends when the host clears the power-on flag.
 * @ready_ns: when a soft reset is over
 * @starting: its supply has been switched on, and its switches do not work yet
 * @started_ns: when they do
 * @world: faults and inputs
 * @mtp: the stored bytes
 * @loaded: the stored bytes of each area whose load code matched; defaults for the rest
 * @reg: the stored bits of each register
 * @limp_home: the watchdog has timed out
 * @safe_mode: MTP byte 0x0f is unreadable
 * @ecc_failed: the flag behind SYS_STATUS.MTP_ERROR
 * @work_mode: the WORK_MODE in force
 * @watchdog_sel: the TIMEOUT_SEL in force
 * @watchdog_from_ns: when the watchdog was started; see also &ind_chain.fed_ns
 * @width: the widths in force
 * @curve_width: where each curve stood when the widths were last latched
 * @phase_sel: the FPHASE_SEL in force
 * @update_done_ns: when UPDATE reads 0 again
 * @playing: a bit for each channel with a sequence
 * @queued: a bit for each channel with another sequence to follow
 * @play: the sequences
 * @last_play: the channel that started last
 * @converting: the ADC has a result to come
 * @converted_ns: when that result is ready
 * @light: what the outputs emit
 * @changed_in_frame: &ind_chain.frames when @light last changed
 * @flashes: changes from dark to lit
 * @dropouts: changes from lit to dark
 * @limp_homes: entries into limp-home mode
 * @plays: sequences started
 * @conversions: ADC sequences finished
 * @early_writes: writes to a width register while UPDATE was pending
 */
struct ind_chip {
	struct ind_chain *chain;
	u8 id;
	bool powered;
	bool upset;
	u64 ready_ns;
	bool starting;
	u64 started_ns;
	struct ind_world world;
	u8 mtp[IND_MTP_SIZE];
	u8 loaded[IND_MTP_SIZE];
	u32 reg[REGS_END / 4];

	bool limp_home;
	bool safe_mode;
	bool ecc_failed;
	u8 work_mode;
	u8 watchdog_sel;
	u64 watchdog_from_ns;
	u16 width[IND_OUTPUTS];
	u16 curve_width[IND_OUTPUTS];
	u8 phase_sel;
	u64 update_done_ns;
	u16 playing;
	u16 queued;
	struct ind_play play[IND_OUTPUTS];
	u8 last_play;
	bool converting;
	u64 converted_ns;

	u16 light[IND_OUTPUTS];
	u32 changed_in_frame;
	u32 flashes;
	u32 dropouts;
	u32 limp_homes;
	u32 plays;
	u32 conversions;
	u32 early_writes;
};

/* Choices where the datasheet can be read in two ways. The model's page explains each. */
struct ind_variant {
	u16 crc_seed;
	bool crc_continues;
	bool crc_high_first;
	bool big_endian;
	bool adc_pairs;
	bool mtp_codes_low_first;
	bool mtp_stays_busy;
	bool break_sets_error;
	bool adc_needs_preamp;
	bool adc_done_needs_enable;
	bool curves_need_update;
	bool weak_pump_lights;
	bool watchdog_needs_no_update;
	bool exit_in_one_write;
	bool limp_home_ignores_force;
	bool mode_needs_shadow_update;
	bool trigger_blocks_convert;
	bool crc_not_reflected;
	bool whole_registers_only;
	bool break_times_out;
	bool mtp_data_high;
	bool mtp_count_is_exact;
	bool calibration_by_channel;
	bool adc_unsigned;
	bool step_period_is_exact;
	bool decimation_is_stride;
	bool play_restarts;
};

/**
 * struct ind_receiver - the state of the frame decoder
 * @low_ns: the length of the last low pulse between frames, or 0
 * @high_from_ns: when that pulse, or the last character of the frame, ended
 * @baud: the rate of the frame's sync byte
 * @bit_ns: one bit at that rate
 * @in_frame: the sync byte has come
 * @lost: an error was reported, and all is ignored up to the next break
 * @disturbed: an injected fault has struck since the last good frame
 * @len: bytes in @frame
 * @frame: from CMD on
 */
struct ind_receiver {
	u64 low_ns;
	u64 high_from_ns;
	u32 baud;
	u32 bit_ns;
	bool in_frame;
	bool lost;
	bool disturbed;
	unsigned int len;
	u8 frame[3 + IND_MAX_DATA + 2];
};

/**
 * struct ind_chain - the line and its chips
 * @model: where violations are logged; NULL in the host program
 * @variant: how the chips read the datasheet; the same for all of them
 * @manual_clock: @slow_ns moves only with @skipped_ns
 * @no_current: the LEDs' current source is switched off
 * @skipped_ns: time that was injected
 * @now_ns: the clock of start-up, PWM periods and the ADC
 * @slow_ns: the clock of the watchdog, curves and standalone effects
 * @fed_ns: for each rate, when the last good frame came
 * @rates: a bit for each rate that a powered chip listens at
 * @frames: good frames so far
 * @rx: the decoder, which follows the host's rate
 * @by_id: NULL where there is no chip
 * @num_chips: the size of @chips
 * @chips: in the order of the nodes
 */
struct ind_chain {
	struct sim_model *model;
	struct ind_variant variant;
	bool manual_clock;
	bool no_current;
	u64 skipped_ns;
	u64 now_ns;
	u64 slow_ns;
	u64 fed_ns[IND_RATES];
	u8 rates;
	u32 frames;
	struct ind_receiver rx;
	struct ind_chip *by_id[IND_MAX_CHIPS];
	unsigned int num_chips;
	struct ind_chip *chips;
};

static inline struct ind_chip *sim_ind_chips_end(const struct ind_chain *chain)
{
	return chain->chips + chain->num_chips;
}

/* @low_bits counts the start bit and the low bits that follow it without a gap. */
struct ind_char {
	u64 start_ns;
	u32 baud;
	u8 value;
	u8 low_bits;
	bool has_parity;
};

struct ind_answer {
	unsigned int len;
	u32 wait_ns;
	u8 data[IND_MAX_DATA + 2];
};

/**
 * struct ind_reg_info - one register, or a row of equal ones
 * @address: the address of the first register
 * @count: how many registers the row has
 * @stride: the distance between them
 * @reset: the stored bits after a reset
 * @rw: bits that keep what is written
 * @wo: bits that act when written as 1, and are undefined when read
 * @dual: bits that act when written as 1, and show a state when read
 * @ro: bits that ignore writes
 */
struct ind_reg_info {
	u16 address;
	u8 count;
	u8 stride;
	u32 reset;
	u32 rw;
	u32 wo;
	u32 dual;
	u32 ro;
};

/* The part of a write that falls on one register. @set has the bits written as 1. */
struct ind_write {
	u32 address;
	u32 before;
	u32 set;
};

static inline unsigned int sim_ind_rate(const struct ind_chip *chip)
{
	return min_t(u32, FIELD_GET(PRESCAL, REG(chip, ELINS_CTRL)), IND_RATES - 1);
}

static inline u32 sim_ind_baud(unsigned int rate)
{
	return 1000000 >> rate;
}

static inline bool sim_ind_standalone(const struct ind_chip *chip)
{
	return chip->loaded[MTP_SAM_CFG] & SEL_SAM_NORM;
}

static inline bool sim_ind_smart_mode(const struct ind_chip *chip)
{
	return chip->work_mode == WORK_MODE_SMART;
}

/* regs.c */
const struct ind_reg_info *sim_ind_find_register(u32 address);
void sim_ind_reset_registers(struct ind_chip *chip, u32 from, u32 to);

/* mtp.c */
void sim_ind_mtp_program_defaults(struct ind_chip *chip);
void sim_ind_mtp_load(struct ind_chip *chip);
void sim_ind_mtp_check(struct ind_chip *chip, unsigned int first, unsigned int last);
void sim_ind_mtp_written(struct ind_chip *chip, const struct ind_write *write);

/* adc.c */
void sim_ind_adc_written(struct ind_chip *chip, const struct ind_write *write);
void sim_ind_adc_catch_up(struct ind_chip *chip);
bool sim_ind_adc_busy(const struct ind_chip *chip);
unsigned int sim_ind_adc_averaging(const struct ind_chip *chip);

/* smart.c */
void sim_ind_smart_written(struct ind_chip *chip, const struct ind_write *write);
void sim_ind_smart_catch_up(struct ind_chip *chip);
void sim_ind_smart_stop(struct ind_chip *chip);
u32 sim_ind_smart_width(const struct ind_chip *chip, unsigned int channel);

/* pwm.c */
u32 sim_ind_pwm_period_ns(const struct ind_chip *chip);
bool sim_ind_manual_update(const struct ind_chip *chip);
void sim_ind_latch_widths(struct ind_chip *chip);
void sim_ind_update_written(struct ind_chip *chip, const struct ind_write *write);
void sim_ind_refresh_outputs(struct ind_chip *chip);

/* chip.c */
void sim_ind_set_time(struct ind_chain *chain, u64 ns);
bool sim_ind_add_chip(struct ind_chain *chain, unsigned int id);
void sim_ind_power_up(struct ind_chip *chip, u32 flags);
void sim_ind_power_down(struct ind_chip *chip);
void sim_ind_switch_supply(struct ind_chip *chip, bool on);
void sim_ind_reset_written(struct ind_chip *chip, const struct ind_write *write);
void sim_ind_find_rates(struct ind_chain *chain);
void sim_ind_catch_up(struct ind_chip *chip);
void sim_ind_feed_watchdogs(struct ind_chain *chain, unsigned int rate);
bool sim_ind_watchdog_runs(const struct ind_chip *chip);
u32 sim_ind_watchdog_count(const struct ind_chip *chip);
void sim_ind_enter_limp_home(struct ind_chip *chip);
void sim_ind_limp_home_written(struct ind_chip *chip, const struct ind_write *write);

/* access.c */
void sim_ind_read(struct ind_chip *chip, u32 address, u8 *data, unsigned int len);
void sim_ind_write(struct ind_chip *chip, u32 address, const u8 *data, unsigned int len,
		   bool to_all);

/* elins.c */
void sim_ind_receive(struct ind_chain *chain, const struct ind_char *c, struct ind_answer *answer);
void sim_ind_break(struct ind_chain *chain, u64 low_ns, u64 end_ns);
void sim_ind_collision(struct ind_chain *chain);
void sim_ind_disturb(struct ind_chain *chain);

#endif
