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
 * struct seddled_answer - what the chain made of the latest read or INIT
 * @replies: in the order of their arrival; room for the longest chain
 * @count: the number of @replies
 * @highest: the highest address among them, or 0 for silence
 * @awaited: the number of LEDs that the host left time for
 * @transfers: the number of pieces that it listened in
 * @finished: the first LED has replied, which it does last
 * @doubtful: something was garbled before the first reply, so @highest may be low
 */
struct seddled_answer {
	struct seddled_reply *replies;
	unsigned int count;
	unsigned int highest;
	unsigned int awaited;
	unsigned int transfers;
	bool finished;
	bool doubtful;
};

/**
 * struct seddled_led - what an LED has told
 * @temperature_expires: until then @temperature may be given out
 * @temperature: raw
 * @otp_config: from its reply to INIT, if @has_otp_config
 * @has_otp_config: it has replied to INIT
 * @unheard: the answers in a row, up to two, that lacked its reply
 */
struct seddled_led {
	ktime_t temperature_expires;
	u16 temperature;
	u16 otp_config;
	bool has_otp_config;
	u8 unheard;
};

/**
 * struct seddled - a chain
 * @chain: its class device
 * @stream: its link
 * @config: the data of INIT
 * @crc: @config turns the CRC on
 * @busy_until: till then the LEDs may be replying, or waiting for replies
 * @exchanges: counts them, so that two in a row break at different times
 * @answer: only with read-back
 * @leds: likewise; one for each node
 * @numbered: an INIT has gone out since the last RESET
 * @length: the LEDs that are known to be there, which need not be the nodes
 * @broken: a read has met silence, and no INIT has been answered since
 * @search_delay: the polls to go until the next search for missing LEDs
 * @setup_checked: in this poll
 * @colors: what each node was last sent
 * @refreshing: polling is done with the set-up, and has come to the colours
 * @next_refresh: an index into @colors
 */
struct seddled {
	struct ledchain *chain;
	struct spi_stream *stream;
	u32 config;
	bool crc;
	ktime_t busy_until;
	unsigned int exchanges;
	struct seddled_answer answer;
	struct seddled_led *leds;

	bool numbered;
	unsigned int length;
	bool broken;
	unsigned int search_delay;
	bool setup_checked;

	u32 *colors;
	bool refreshing;
	unsigned int next_refresh;
};

/* The most LEDs that may reply. */
static inline unsigned int seddled_extent(struct seddled *sedd)
{
	return max(sedd->length, sedd->chain->num_nodes);
}

/* link.c */
int seddled_link_init(struct seddled *sedd, struct spi_device *spi);
u64 seddled_reply_time_ns(unsigned int leds);
void seddled_wait_for_chain(struct seddled *sedd);
int seddled_write(struct seddled *sedd, const struct seddled_command *command, bool crc,
		  u64 busy_ns);
int seddled_ask(struct seddled *sedd, const struct seddled_command *command, unsigned int leds);

/* setup.c */
int seddled_reset(struct seddled *sedd);
int seddled_number(struct seddled *sedd, unsigned int leds);
int seddled_discover(struct seddled *sedd);
int seddled_start(struct ledchain *chain);
int seddled_restore(struct ledchain *chain);
int seddled_stop(struct ledchain *chain, enum ledchain_stop_reason reason);

/* frame.c */
int seddled_show(struct ledchain *chain, struct ledchain_update *update);
int seddled_refresh(struct seddled *sedd, s64 budget_ns);

/* health.c */
void seddled_report(struct seddled *sedd, u32 faults);
int seddled_read_temperatures(struct seddled *sedd);
int seddled_check(struct ledchain *chain, struct ledchain_check *check);

/* sysfs.c */
extern const struct attribute_group *seddled_node_groups[];

#if IS_REACHABLE(CONFIG_IIO)
int seddled_iio_register(struct seddled *sedd);
#else
static inline int seddled_iio_register(struct seddled *sedd)
{
	return 0;
}
#endif

#ifdef CONFIG_DEBUG_FS
int seddled_debugfs_add(struct seddled *sedd);
#else
static inline int seddled_debugfs_add(struct seddled *sedd)
{
	return 0;
}
#endif

#endif
