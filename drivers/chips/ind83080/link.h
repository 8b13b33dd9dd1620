/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Register access over ELINS. A chip that does not answer gives -ENXIO; any
 * other error is the line's.
 */
#ifndef IND83080_LINK_H
#define IND83080_LINK_H

#include <linux/ktime.h>
#include <linux/mutex.h>

#include <ledchain/uart.h>

#include "elins.h"

#define ELINS_NUM_RATES	6
/* The wait for a chip that may well not be there. A chip answers within a few bits. */
#define ELINS_HASTY_US	5000U

/* By the code in the chip's register. */
extern const u32 elins_bauds[ELINS_NUM_RATES];

struct elins_mode {
	u8 rate;
	u8 variant;
};

/**
 * struct elins_link - the line to the chips
 * @uart: the port
 * @acknowledged: a write to one chip is answered
 * @after_exchange: called with @lock free, but not after one that only feeds
 * @spent_ns: bus time so far, without what only fed the watchdog
 * @lock: for one exchange and the members below. Those but @last_fed are changed
 *	only with the chain locked too, so either lock is enough to read them.
 * @mode: in which the chain works
 * @hasty: the last answer that was expected did not come
 * @feed_interval_us: the longest silence to allow
 * @last_fed: when the chips last had a frame
 */
struct elins_link {
	struct ledchain_uart *uart;
	bool acknowledged;
	void (*after_exchange)(struct elins_link *link);
	u64 spent_ns;
	struct mutex lock; /* see above */
	struct elins_mode mode;
	bool hasty;
	unsigned int feed_interval_us;
	ktime_t last_fed;
};

int elins_read_bytes(struct elins_link *link, u8 id, u16 address, u8 *data, unsigned int len);
int elins_write_bytes(struct elins_link *link, u8 id, u16 address, const u8 *data,
		      unsigned int len);
int elins_read(struct elins_link *link, u8 id, u16 reg, u32 mask, u32 *value);
int elins_read_many(struct elins_link *link, u8 id, u16 reg, u32 *values, unsigned int count);
int elins_write(struct elins_link *link, u8 id, u16 reg, u32 mask, u32 value);
int elins_trigger(struct elins_link *link, u8 id, u16 reg, u32 bits);

int elins_try_read(struct elins_link *link, struct elins_mode mode, u8 id, u16 address, u8 *data,
		   unsigned int len, bool expected);
void elins_set_mode(struct elins_link *link, struct elins_mode mode);
int elins_call_over(struct elins_link *link, u8 from_rate);

void elins_set_feed_interval(struct elins_link *link, unsigned int us);
int elins_feed(struct elins_link *link, ktime_t *next);

u32 elins_write_time_ns(const struct elins_link *link, u8 id, unsigned int len);

#endif
