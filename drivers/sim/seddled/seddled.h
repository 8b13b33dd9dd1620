/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain of seddLED3.0. Documentation/models/seddled.md says which of its
 * behaviour is from the datasheet and which is assumed.
 */
#ifndef SIM_SEDDLED_H
#define SIM_SEDDLED_H

#include "../spi.h"

#define SEDD_MAX_LEDS		4079
#define SEDD_OUTPUTS		3

#define SEDD_SLOWEST_KHZ	11200
#define SEDD_NOMINAL_KHZ	16000
#define SEDD_FASTEST_KHZ	20800
#define SEDD_CLOCKS_PER_BIT	8

#define SEDD_FRAME_SYNC_BITS	15
#define SEDD_SYNC_BITS		20	/* frame sync and frequency sync */
#define SEDD_COMMAND_BITS	50	/* after the syncs, line-coded */
#define SEDD_COMMAND_CRC_BITS	10

#define SEDD_START_UP_US	150

/* The forms of RESET that the LEDs carry out. */
enum sedd_reset_crc { SEDD_RESET_EITHER, SEDD_RESET_WITH_CRC, SEDD_RESET_WITHOUT_CRC };

/* A well-formed downstream frame, with its times at the first LED. */
struct sedd_command {
	u64 start_ns;
	u64 end_ns;
	u32 bit_ps;
	u32 data;
	u16 address;
	u8 instruction;
	bool has_crc;
};

/* An upstream frame, with its times at the host. An absent one takes no time. */
struct sedd_reply {
	u64 start_ns;
	u32 bit_ps;
	u16 address;
	u16 data;
	bool has_crc;
	bool corrupt;
	bool absent;
};

struct sedd_led {
	/* What a reset clears */
	struct sedd_registers {
		u32 config;
		u16 address;
		u8 rgb[SEDD_OUTPUTS];
		bool initialised;
		bool last;
		bool crc;
		bool undefined_command;
	} regs;

	/* It takes part in the latest INIT or read */
	bool answers;

	/* The part and its surroundings */
	u32 clock_khz;
	u32 bit_ps;
	u16 raw_temp;
	u8 broken_outputs;
	bool corrupts_replies;

	/* What an observer has counted */
	u8 lit_outputs;
	u32 flashes;
	u32 dropouts;
	u32 inits;
	u32 resets;
	u32 writes;
	u32 reads;
};

/**
 * struct sedd_chain - the model's state; LEDs are indexed from 0
 * @model: for violations and the time
 * @leds: nearest the host first
 * @powered: how many LEDs are ahead of a cut
 * @reach: how many initialised LEDs a command passes through
 * @out_of_order: an INIT has left an LED whose address does not follow its neighbour's
 * @miso_wired: MISO samples SIO_P
 * @own_rates: a relay leaves a reply's rate alone
 * @init_once: an initialised LED refuses INIT
 * @init_forwarded: an initialised LED passes INIT on unchanged
 * @init_darkens: an LED that takes INIT goes dark
 * @slow_init: an LED receives all of INIT before it sends its own
 * @timeout_forgets: an LED whose first INIT times out drops its address
 * @reset_keeps_color: only a power cycle clears the colour
 * @slow_rise: SIO_P is still low when a transfer begins, if MOSI rested low
 * @low_stops_replies: replies do not survive a MOSI that rests low
 * @reset_crc: the forms of RESET that work
 * @reset_us: the time from RESET until INIT may come
 * @pause_percent: the least pause after a frame
 * @reply_gap_bits: the idle before each reply
 * @no_crc_config: the INIT word that turns the CRC off; U32_MAX if none does
 * @otp_config: the data of a reply to INIT
 * @timeout_ticks: how long an LED waits for the replies to a read
 * @init_timeout_ticks: the same for INIT
 * @in_init: the latest command that asks for replies was INIT
 * @high_since_ns: when SIO_P last rose
 * @pause_until_ns: the earliest start of the next frame
 * @ready_ns: the earliest start of INIT
 * @waiting_until_ns: the chain waits for replies that will not come
 * @replying_until_ns: the end of the last reply
 * @replies: the replies to the latest INIT or read. They are indexed like @leds, and the
 *	last LED's is sent first.
 * @replies_left: how many of them MISO may still see
 * @disturbed: a fault or a bad frame may have left the chain in need of INIT without the
 *	host's knowledge
 * @ignored: commands that came while the chain was waiting
 */
struct sedd_chain {
	struct sim_model *model;
	struct sedd_led *leds;
	unsigned int powered;
	unsigned int reach;
	bool out_of_order;

	bool miso_wired;
	bool own_rates;
	bool init_once;
	bool init_forwarded;
	bool init_darkens;
	bool slow_init;
	bool timeout_forgets;
	bool reset_keeps_color;
	bool slow_rise;
	bool low_stops_replies;
	enum sedd_reset_crc reset_crc;
	u32 reset_us;
	u32 pause_percent;
	u32 reply_gap_bits;
	u32 no_crc_config;
	u32 otp_config;
	u32 timeout_ticks;
	u32 init_timeout_ticks;

	bool in_init;
	u64 high_since_ns;
	u64 pause_until_ns;
	u64 ready_ns;
	u64 waiting_until_ns;
	u64 replying_until_ns;
	struct sedd_reply *replies;
	unsigned int replies_left;
	bool disturbed;
	u32 ignored;
};

/* code.c */
const char *sim_sedd_decode_command(u64 bits, bool has_crc, struct sedd_command *command);
unsigned int sim_sedd_reply_length(const struct sedd_reply *reply);
u64 sim_sedd_encode_reply(const struct sedd_reply *reply);

/* replies.c */
void sim_sedd_start_replies(struct sedd_chain *chain, const struct sedd_command *command);
void sim_sedd_start_timeout(struct sedd_chain *chain, unsigned int waiting, u64 from_ns);
void sim_sedd_break_replies(struct sedd_chain *chain, unsigned int index);
void sim_sedd_hold_line_low(struct sedd_chain *chain, u64 from_ns);
void sim_sedd_drive_miso(struct sedd_chain *chain, const struct sim_spi_transfer *xfer);

/* commands.c */
void sim_sedd_execute(struct sedd_chain *chain, const struct sedd_command *command);
void sim_sedd_update_light(struct sedd_led *led);
void sim_sedd_lose_power(struct sedd_chain *chain, unsigned int first, unsigned int end);

/* receiver.c */
void sim_sedd_receive(struct sedd_chain *chain, const struct sim_spi_transfer *xfer);

#endif
