/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the seddLED3.0 driver share. The chain's lock guards all of it. */
#ifndef SEDDLED_SEDDLED_H
#define SEDDLED_SEDDLED_H

#include <linux/ktime.h>
#include <linux/spi/spi.h>

#include <ledchain/ledchain.h>
#include <ledchain/spi-stream.h>

#include "codec.h"

#define SEDDLED_COLORS	3

/**
 * struct seddled_answer - the replies to the latest read or INIT
 * @replies: in the order of their arrival; has room for the longest chain
 * @count: the number of @replies
 * @highest: the highest address among them, or 0 if there are none
 * @awaited: the number of LEDs that the host left time for
 * @transfers: the number of SPI transfers that the host listened in
 * @echoed: MISO carried the command itself, undamaged
 * @finished: the first LED has replied; its reply is the last to come
 * @doubtful: something was garbled before the first reply, so @highest may be too low
 */
struct seddled_answer {
	struct seddled_reply *replies;
	unsigned int count;
	unsigned int highest;
	unsigned int awaited;
	unsigned int transfers;
	bool echoed;
	bool finished;
	bool doubtful;
};

/**
 * struct seddled_led - what the driver has heard from one LED
 * @temperature_expires: the time at which @temperature becomes too old to use
 * @temperature: the raw value
 * @raw_at_25c: the raw value at 25 degrees, from the device tree; 0 if it gives none
 * @otp_config: the data of its reply to INIT
 * @has_otp_config: it has replied to INIT, so @otp_config is valid
 * @unheard: how many answers in a row lacked its reply; stops counting at two
 */
struct seddled_led {
	ktime_t temperature_expires;
	u16 temperature;
	u16 raw_at_25c;
	u16 otp_config;
	bool has_otp_config;
	u8 unheard;
};

/* What a restore begins with. If that does not help, it goes on to the next. */
enum seddled_remedy {
	SEDDLED_REMEDY_READ,
	SEDDLED_REMEDY_INIT,
	SEDDLED_REMEDY_RESET,
};

/**
 * struct seddled - a chain
 * @chain: its class device
 * @stream: its link
 * @config: the data of INIT
 * @crc: @config turns the CRC on
 * @periodic_init: polls may send INIT to look for LEDs that have no address
 * @busy_until: until then the LEDs take no command, as they send or await replies
 * @exchanges: the number of reads and INITs so far; varies where a long one is split
 * @answer: the latest replies; only with read-back
 * @miso_dead: MISO did not change during the latest read or INIT, not even for its echo
 * @leds: one for each node; only with read-back
 * @numbered: an INIT has gone out since the last RESET
 * @length: the number of LEDs known to be there; may differ from the number of nodes
 * @broken: no LED replied to a read, and no INIT has been answered since
 * @length_when_broken: what @length was when @broken became true
 * @remedy: the least that the next restore must do
 * @search_delay: the polls to go until the next search for missing LEDs
 * @setup_checked: the current poll has checked the set-up
 * @colors: the colour that was last sent to each node
 * @refreshing: the poll has checked the set-up, and is sending the colours again
 * @next_refresh: the index in @colors at which that goes on
 * @refresh_has_turn: this poll sends colours, although an INIT is not yet paid for
 */
struct seddled {
	struct ledchain *chain;
	struct spi_stream *stream;
	u32 config;
	bool crc;
	bool periodic_init;
	ktime_t busy_until;
	unsigned int exchanges;
	struct seddled_answer answer;
	bool miso_dead;
	struct seddled_led *leds;

	bool numbered;
	unsigned int length;
	bool broken;
	unsigned int length_when_broken;
	enum seddled_remedy remedy;
	unsigned int search_delay;
	bool setup_checked;

	u32 *colors;
	bool refreshing;
	unsigned int next_refresh;
	bool refresh_has_turn;
};

/* Returns the number of LEDs whose replies a read or an INIT must leave time for. */
static inline unsigned int seddled_max_replies(struct seddled *sedd)
{
	return max(sedd->length, sedd->chain->num_nodes);
}

/* True if no reply came at all, not even a garbled one. */
static inline bool seddled_is_silence(const struct seddled_answer *answer)
{
	return !answer->highest && !answer->doubtful;
}

/* link.c */
int seddled_link_init(struct seddled *sedd, struct spi_device *spi);
int seddled_size_link(struct seddled *sedd);
u64 seddled_reply_time_ns(u8 instruction, unsigned int leds);
void seddled_allow_for_timeout(struct seddled *sedd, u8 instruction);
void seddled_wait_for_chain(struct seddled *sedd);
int seddled_write(struct seddled *sedd, const struct seddled_command *command, bool crc,
		  u64 busy_ns);
int seddled_write_init(struct seddled *sedd, const struct seddled_command *init, unsigned int leds);
int seddled_ask(struct seddled *sedd, const struct seddled_command *command, unsigned int leds);

/* faults.c */
void seddled_report_faults(struct seddled *sedd, u32 faults);

/* setup.c */
int seddled_number_leds(struct seddled *sedd, unsigned int leds);
int seddled_discover(struct seddled *sedd);
void seddled_note_silence(struct seddled *sedd);
int seddled_reinitialize(struct seddled *sedd);
int seddled_start(struct ledchain *chain);
int seddled_restore(struct ledchain *chain);
int seddled_stop(struct ledchain *chain, enum ledchain_stop_reason reason);

/* frame.c */
int seddled_show(struct ledchain *chain, struct ledchain_update *update);
int seddled_refresh(struct seddled *sedd);

/* temperature.c */
int seddled_read_temperatures(struct seddled *sedd);
int seddled_get_temperature(struct seddled *sedd, unsigned int number, int *raw);

/* health.c */
int seddled_check(struct ledchain *chain, struct ledchain_check *check);

/* sysfs.c */
extern const struct attribute_group *seddled_chain_groups[];
extern const struct attribute_group *seddled_node_groups[];

/* iio.c */
#if IS_REACHABLE(CONFIG_IIO)
int seddled_iio_register(struct seddled *sedd);
#else
static inline int seddled_iio_register(struct seddled *sedd)
{
	return 0;
}
#endif

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
int seddled_debugfs_add(struct seddled *sedd);
#else
static inline int seddled_debugfs_add(struct seddled *sedd)
{
	return 0;
}
#endif

#endif
