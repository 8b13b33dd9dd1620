/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain of ams OSRAM AS1163 and OSIRE E3731i nodes. Section numbers are those
 * of the AS1163 datasheet, DS001075 v2-00.
 *
 *   link.c -> chain.c -> commands.c -> node.c, adc.c, bridge.c, otp.c -> answer.c
 *   waveform  delivery   telegrams     one node's behaviour              waveform
 */
#ifndef SIM_OSP_H
#define SIM_OSP_H

#include <linux/bits.h>
#include <linux/list.h>

#include "../model.h"

#define OSP_BROADCAST		0x000
#define OSP_LAST_UNICAST	0x3ef
#define OSP_FIRST_GROUP		0x3f0
#define OSP_NO_ADDRESS		0x3ff
#define OSP_BRANCH_SHIFT	7

#define PREAMBLE		0xa
#define OSP_HEADER_SIZE		3
#define OSP_MAX_SIZE		12
#define OSP_WITH_STATUS		BIT(5)
#define OSP_BIT_RATE		2400000
#define OSP_HOP_NS		7500

/* The telegrams that are not delivered like the rest */
#define INITBIDIR		0x02
#define INITLOOP		0x03
#define P4ERRBIDIR		0x08
#define P4ERRLOOP		0x09
#define ASKTINFO		0x0a
#define ASKVINFO		0x0b
#define SETOTP			0x59

#define OSP_CHANNELS		3
#define OSP_COLORS		3
#define OSP_OUTPUTS		(OSP_CHANNELS * OSP_COLORS)

/* 7.13.1. An E3731i shows its direction in place of overvoltage. */
#define STAT_UNDERVOLTAGE	BIT(0)
#define STAT_OVERTEMP		BIT(1)
#define STAT_LED		BIT(2)
#define STAT_COMM		BIT(3)
#define STAT_OVERVOLTAGE	BIT(4)
#define STAT_E3731I_LOOP	BIT(4)
#define STAT_OTP		BIT(5)

/* 7.13.8 */
#define SETUP_TRAP_SUPPLY	BIT(0)
#define SETUP_TRAPS		GENMASK(3, 0)
#define SETUP_TRAP_OTP		BIT(4)
#define SETUP_CRC		BIT(5)
#define SETUP_INVERT_CLOCK	BIT(6)
#define SETUP_FAST		BIT(7)

/* 7.13.12 */
#define CURRENT_DITHER		BIT(12)
#define CURRENT_SYNC		BIT(14)
#define CURRENT_RESERVED	(BIT(15) | BIT(13))

/* 7.13.6 */
#define OT_LOW_DEFAULT		0xe6
#define OT_HIGH_DEFAULT		0xf0

/* 6.2 */
#define OTP_SIZE		32
#define OTP_FUNCTIONS		0x0d
#define OTP_BRIDGE		BIT(0)
#define OTP_STAR		BIT(1)
#define OTP_SYNC_PIN		BIT(2)
#define OTP_TYPE_B		BIT(3)
#define OTP_HAPTIC		BIT(4)
#define OTP_CLUSTERING		GENMASK(7, 5)
#define OTP_BRANCH		0x0e
#define OTP_BRANCH_MASK		GENMASK(2, 0)
#define OTP_BRANCH_VALID	BIT(3)
#define OSP_PASSWORD_SIZE	6

enum osp_link { OSP_TYPE_A, OSP_TYPE_B, OSP_USE };
enum osp_state { OSP_UNADDRESSED, OSP_SLEEP, OSP_ACTIVE, OSP_DEEP_SLEEP };
enum osp_otp_mode { OSP_OTP_IDLE, OSP_OTP_CUSTOMER, OSP_OTP_BURNING };
enum osp_i2c_kind { OSP_24C02, OSP_24C32, OSP_LM75 };

struct sim_spi_transfer;

/* What RESET clears. */
struct osp_registers {
	enum osp_state state;
	u16 address;
	u16 groups;
	bool loop;
	u8 setup;
	u8 flags;

	u16 pwm[OSP_OUTPUTS];
	u16 running[OSP_OUTPUTS];
	u16 drive[OSP_CHANNELS];
	u32 coefficients[OSP_CHANNELS];
	u8 led_status[OSP_CHANNELS];
	u64 led_check_ns[OSP_CHANNELS];

	u8 temperature;
	u8 ot_cycles;
	u8 ot_low;
	u8 ot_high;
	bool hot;

	u8 adc_config;
	u8 vf_max;
	u16 adc_data;
	bool adc_unread;
	bool adc_hung;
	u64 adc_ready_ns;

	u8 i2c_config;
	bool i2c_nack;
	u64 i2c_data;
	u64 i2c_done_ns;

	bool unlocked;
	enum osp_otp_mode otp_mode;
	bool supply_dropped;
	u64 burn_start_ns;
};

/*
 * The injected faults and inputs, which "heal" resets. @faults has STAT_* bits; @open
 * and @shorted have a bit for each output.
 */
struct osp_surroundings {
	u8 faults;
	u16 open;
	u16 shorted;
	int millicelsius;
	u16 vdd_mv;
	u16 forward_mv[OSP_OUTPUTS];
	u16 input_mv[OSP_OUTPUTS];
	int sensor_millicelsius;
	bool i2c_interrupt;
	bool i2c_stuck;
	bool burn_fails;
};

/**
 * struct osp_node - one chip
 * @chain: the chain that the node is in
 * @number: from 1
 * @depth: how many nodes lie between it and the host
 * @branch_end: the number of its branch's last node; 0 in the trunk
 * @starts_branch: it is wired to the end of the trunk
 * @ends_line: its second port has the EOL straps
 * @e3731i: the node is an E3731i, and not an AS1163
 * @behind_e3731i: an E3731i lies between the node and the host
 * @mask_pins: the branch mask that R1 and G1 are strapped to
 * @powered: not cut off
 * @boot_functions: OTP_FUNCTIONS at power-up
 * @branch_mask: as read at power-up
 * @fuses: the OTP
 * @mirror: its copy in RAM
 * @regs: what RESET clears
 * @world: the injected faults and inputs
 * @lit: a bit for each output that emits
 * @flashes: outputs that went from dark to lit
 * @dropouts: outputs that went from lit to dark
 * @telegrams: how many it has executed
 * @reset_ns: when it was last reset or powered up
 * @resets: how many RESET telegrams it has executed
 * @burns: how many burns have changed the fuses
 */
struct osp_node {
	struct osp_chain *chain;
	u16 number;
	u16 depth;
	u16 branch_end;
	bool starts_branch;
	bool ends_line;
	bool e3731i;
	bool behind_e3731i;
	u8 mask_pins;

	bool powered;
	u8 boot_functions;
	u8 branch_mask;
	u8 fuses[OTP_SIZE];
	u8 mirror[OTP_SIZE];
	struct osp_registers regs;
	struct osp_surroundings world;

	u16 lit;
	unsigned int flashes;
	unsigned int dropouts;
	unsigned int telegrams;
	u64 reset_ns;
	unsigned int resets;
	unsigned int burns;
};

/* How answers look on the wire. The duty is the share of a bit that is high. */
struct osp_answer_shape {
	u32 rate_hz;
	u32 duty_permille;
	u32 phase_ns;
	bool stray_edge;
};

/* Where the sources allow two readings, these select one. board.c has their properties. */
struct osp_readings {
	bool late_i2c_answer;
	bool e3731i_drops_groups;
	bool unaddressed_forwards;
	bool status_first;
	bool stray_clock;
	bool slow_clock;
	bool slow_target;
	bool unicast_currents;
	bool i2c_needs_current;
	bool slow_adc;
	bool slow_eeprom;
	bool no_first_temperature;
	bool e3731i_flags_sync;
	bool supply_needs_pulse;

	bool unaddressed_answers_ping;
	bool only_reads_clear_flags;
	bool fixed_thresholds;
	bool init_stops;
	bool lock_in_last_byte;
	bool e3731i_whole_degrees;
};

/**
 * struct osp_chain - the model
 * @model: the chain's place on the bus
 * @nodes: the trunk, then each branch
 * @link: between the host and the first node
 * @echo: MISO repeats MOSI, as behind a CAN transceiver
 * @auto_release: on type B, the board releases both wires as soon as the clock stops
 * @readings: what the chips do where the sources leave it open
 * @min_gap_ns: a telegram after a shorter gap is lost; 0 if none is lost for that
 * @power_up_us: for how long the first node reads its straps after it has got power
 * @powering_until_ns: the end of that time
 * @deaf: the first node has read wrong straps, and hears nothing until it loses power
 * @supply_off: the host has switched the supply of all nodes off
 * @star: there are branches
 * @has_password: there is a password; without one, no node can be unlocked
 * @password: in wire order
 * @i2c_targets: of all nodes
 * @xfer: the transfer that is being decoded
 * @now_ns: the time of the event that is being handled. Every telegram reaches a node with
 *	the same delay, so the times between them are right without that delay.
 * @idle_since_ns: when MOSI last became idle
 * @straps_until_ns: the end of the last RESET
 * @busy_until_ns: a telegram that starts sooner is lost
 * @busy_with: what the chain is busy with until then
 * @shape: how answers look on the wire
 * @answer: the latest answer on MISO
 * @answer_size: in bytes
 * @answer_ns: when it starts
 * @routes: the node that a unicast reaches, by address
 * @known_routes: a bit for each branch mask whose @routes are valid
 * @last_barrier: the last node that passes no answer on, 0 for none, -1 if unknown
 * @pwm_arrives_ns: when all PWM values sent so far have reached their nodes
 * @sync_low: the level of the sync line
 * @sync_fell_ns: the start of its pulse
 * @burn_armed: the fixture will drop the supply at BURN
 * @disarmed_ns: when @burn_armed last became false
 */
struct osp_chain {
	struct sim_model *model;
	struct osp_node *nodes;
	enum osp_link link;
	bool echo;
	bool auto_release;
	struct osp_readings readings;
	u32 min_gap_ns;
	u32 power_up_us;
	u64 powering_until_ns;
	bool deaf;
	bool supply_off;
	bool star;
	bool has_password;
	u8 password[OSP_PASSWORD_SIZE];
	struct list_head i2c_targets;

	const struct sim_spi_transfer *xfer;
	u64 now_ns;
	u64 idle_since_ns;
	u64 straps_until_ns;
	u64 busy_until_ns;
	const char *busy_with;
	struct osp_answer_shape shape;
	u8 answer[OSP_MAX_SIZE];
	unsigned int answer_size;
	u64 answer_ns;

	struct osp_node *routes[OSP_NO_ADDRESS + 1];
	u8 known_routes;
	int last_barrier;

	u64 pwm_arrives_ns;
	bool sync_low;
	u64 sync_fell_ns;
	bool burn_armed;
	u64 disarmed_ns;
};

/**
 * struct osp_telegram - a request on its way
 * @address: the destination; a serial cast adds 1 at each node
 * @id: with the bit that asks for the status
 * @payload: its bytes
 * @size: their number
 * @damaged: it is cut short
 * @bad_crc: the CRC is wrong, which matters only to nodes that check it
 * @delay_ns: how much later than the first node the present one has it
 * @blamed: a violation has been logged for the telegram, so no further one is
 */
struct osp_telegram {
	u16 address;
	u8 id;
	const u8 *payload;
	unsigned int size;
	bool damaged;
	bool bad_crc;
	u64 delay_ns;
	bool blamed;
};

static inline bool sim_osp_is_unicast(u16 address)
{
	return address != OSP_BROADCAST && address <= OSP_LAST_UNICAST;
}

/* How long something takes that a node with an exact clock does in @ns. */
static inline u64 sim_osp_clocked_ns(const struct osp_chain *chain, u32 ns)
{
	return chain->readings.slow_clock ? ns + ns / 20 : ns;
}

static inline u64 sim_osp_hops_ns(const struct osp_chain *chain, unsigned int hops)
{
	return sim_osp_clocked_ns(chain, hops * OSP_HOP_NS);
}

typedef void osp_handler(struct osp_node *node, struct osp_telegram *t);

/* telegram.c */
u8 sim_osp_checksum(const u8 *bytes, unsigned int size);
unsigned int sim_osp_telegram_size(const u8 *bytes, unsigned int known);
void sim_osp_blame(struct osp_node *node, struct osp_telegram *t, const char *rule);
bool sim_osp_is_init(const struct osp_telegram *t);
bool sim_osp_is_ping(const struct osp_telegram *t);
bool sim_osp_is_serial_cast(const struct osp_telegram *t);

/* route.c */
bool sim_osp_node_swallows(const struct osp_node *node, const struct osp_telegram *t);
struct osp_node *sim_osp_next_receiver(struct osp_chain *chain, struct osp_node *node,
				       const struct osp_telegram *t);
void sim_osp_forget_routes(struct osp_chain *chain);
struct osp_node *sim_osp_find_node(struct osp_chain *chain, u16 address);
bool sim_osp_reaches_far_end(struct osp_node *from);

/* answer.c */
void sim_osp_set_busy(struct osp_chain *chain, u64 duration_ns, const char *with);
void sim_osp_drive_miso(struct osp_chain *chain, const struct sim_spi_transfer *xfer);
void sim_osp_answer(struct osp_node *node, struct osp_telegram *t, u64 value, unsigned int size);

/* node.c */
void sim_osp_node_power(struct osp_node *node, bool on);
void sim_osp_node_reset(struct osp_node *node);
void sim_osp_node_diagnose(struct osp_node *node);
struct osp_node *sim_osp_node_now(struct sim_model *model, unsigned int number);
void sim_osp_reject(struct osp_node *node, struct osp_telegram *t, const char *rule);
void sim_osp_node_update(struct osp_node *node);
void sim_osp_node_recheck_leds(struct osp_node *node, unsigned int channel);
bool sim_osp_node_trapped(const struct osp_node *node);
u8 sim_osp_node_status(const struct osp_node *node);
u8 sim_osp_node_take_status(struct osp_node *node);
u16 sim_osp_node_take_temp_status(struct osp_node *node, bool is_read);
unsigned int sim_osp_node_outputs(const struct osp_node *node);
u32 sim_osp_node_period_ns(const struct osp_node *node);
unsigned int sim_osp_node_clustering(const struct osp_node *node);
u16 sim_osp_node_duty(const struct osp_node *node, unsigned int output);
u32 sim_osp_node_threshold(const struct osp_node *node, unsigned int output, u16 slow_duty);
u16 sim_osp_node_light(const struct osp_node *node, unsigned int output);
unsigned int sim_osp_node_level(const struct osp_node *node, unsigned int output);
unsigned int sim_osp_node_microamps(const struct osp_node *node, unsigned int output);

/* adc.c */
osp_handler sim_osp_adc_configure, sim_osp_adc_read;
u32 sim_osp_adc_currents(const struct osp_node *node, unsigned int channel);
void sim_osp_adc_pwm_changes(struct osp_node *node, unsigned int output, u16 pwm);
u8 sim_osp_adc_vf_max(struct osp_node *node);

/* i2c-targets.c */
int sim_osp_i2c_add_target(struct osp_node *node, enum osp_i2c_kind kind, u8 address);
bool sim_osp_i2c_transact(struct osp_node *node, u8 address, const u8 *out, unsigned int out_size,
			  u8 *in, unsigned int in_size);

/* bridge.c */
osp_handler sim_osp_i2c_configure, sim_osp_i2c_read_config;
osp_handler sim_osp_i2c_read, sim_osp_i2c_write, sim_osp_i2c_read_last;
unsigned int sim_osp_i2c_hz(const struct osp_node *node);

/* otp.c */
osp_handler sim_osp_otp_read, sim_osp_otp_write, sim_osp_otp_password;
osp_handler sim_osp_otp_idle, sim_osp_otp_customer, sim_osp_otp_burn;
osp_handler sim_osp_otp_load, sim_osp_otp_set_margin;

/* commands.c */
void sim_osp_execute(struct osp_node *node, struct osp_telegram *t);
void sim_osp_node_latch(struct osp_node *node, unsigned int channel);
void sim_osp_latch_by_pin(struct sim_model *model);

/* chain.c */
void sim_osp_chain_receive(struct osp_chain *chain, const u8 *bytes, unsigned int size);

/* link.c */
void sim_osp_link_transfer(struct sim_model *model, const struct sim_spi_transfer *xfer);

/* board.c */
int sim_osp_read_board(struct osp_chain *chain);

/* inject.c */
int sim_osp_inject(struct sim_model *model, const struct sim_event *event);
void sim_osp_heal(struct sim_model *model);

#endif
