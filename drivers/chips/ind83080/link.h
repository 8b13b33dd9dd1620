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
/* How long to wait for a chip that may be absent. One that is present answers within a few bits. */
#define ELINS_HASTY_US	5000U

/* The baud rates, indexed by their code in the chip's register. A "rate" is such a code. */
extern const u32 elins_bauds[ELINS_NUM_RATES];

struct elins_mode {
	u8 rate;
	u8 variant;
	/* A zero byte stands in for the break. */
	bool zero_break;
};

/**
 * struct elins_link - the line to the chips
 * @uart: the port
 * @acknowledged: a chip answers each write that is addressed to it alone
 * @after_exchange: called after each exchange with its time on the wire, and with
 *	@lock released. elins_feed() does not call it.
 * @lock: held during one exchange, and protects the members below. Except for
 *	@last_fed, they change only with the chain locked too, so either lock is
 *	enough to read them.
 * @mode: the rate, variant and break that the chain works in
 * @hasty: the last expected answer did not come, so no wait for an answer is long
 * @answering: a bit for each id that has answered its last request in @mode
 * @heard_junk: bytes have come that were neither an echo nor an answer
 * @feed_interval_us: how long the line may be idle before the watchdogs are fed
 * @last_fed: when the last ELINS frame was sent in @mode
 */
struct elins_link {
	struct ledchain_uart *uart;
	bool acknowledged;
	void (*after_exchange)(struct elins_link *link, u32 time_ns);
	struct mutex lock; /* see above */
	struct elins_mode mode;
	bool hasty;
	u32 answering;
	bool heard_junk;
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
int elins_read_once(struct elins_link *link, u8 id, u16 address, u8 *data, unsigned int len);
void elins_set_mode(struct elins_link *link, struct elins_mode mode);
int elins_switch_rate(struct elins_link *link, u8 from_rate);

void elins_set_feed_interval(struct elins_link *link, unsigned int us);
int elins_feed(struct elins_link *link, ktime_t *next);

u32 elins_write_time_ns(const struct elins_link *link, u8 id, unsigned int len);

#endif
