/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain of AS1163 and E3731i. All state is under the chain's lock.
 *
 * Calls that read return -ENXIO if no answer comes or the link has none. Any
 * other error is the controller's.
 */
#ifndef OSP_OSP_H
#define OSP_OSP_H

#include <linux/ktime.h>

#include <ledchain/ledchain.h>
#include <ledchain/otp.h>
#include <ledchain/spi-stream.h>

#include "registers.h"
#include "telegram.h"

#define OSP_COLORS		3
#define AS1163_CHANNELS		3
#define AS1163_OUTPUTS		(AS1163_CHANNELS * OSP_COLORS)

#define OSP_MAX_BRANCHES	8
#define OSP_BRANCH_SIZE		0x80
/* The last of the 15 groups is the driver's: every AS1163 of a mixed chain. */
#define OSP_USER_GROUPS		14
#define OSP_AS1163_GROUP	14

#define OSP_SLOW_PWM_HZ		586
#define OSP_FAST_PWM_HZ		1172

#define OSP_FAULT_MISMATCH	LEDCHAIN_FAULT_OWN(0)

/* In osp_node.held, no triplet of duties. */
#define OSP_UNKNOWN		U64_MAX

enum osp_part {
	OSP_AS1163,
	OSP_E3731I,
	/* Not what the frame was laid out for. It stays dark. */
	OSP_FOREIGN,
};

enum osp_link {
	OSP_TYPE_A,
	OSP_TYPE_B,
	OSP_USE,
};

/**
 * struct osp_node - what the driver knows of a node
 * @held: for each channel, the duties that its PWM register holds
 * @first_output: as in @node; here for the sake of the cache
 * @address: likewise
 * @part: an &enum osp_part
 * @config: OTP byte 0x0d, which assigns the pins
 * @current_words: an AS1163's CURRENT registers, or an E3731i's day bits
 * @groups: the user's multicast groups
 * @setup: the SETUP register
 * @thresholds: the OTTH register, if @has_thresholds
 * @has_thresholds: the user has set some
 * @coefficients: the TCOEFF registers
 * @flags: from STAT, gathered from all answers, until the next examination
 * @identified: @part and @config have been read from the chip
 * @behind_e3731i: which swallows a payload of 5 bytes
 * @lost: waits for restore
 * @parked: asleep for a fault, with its traps off so that P4ERR gets past it
 * @watched: is examined ahead of its turn
 * @unlocked: may still have the password
 * @adc_selected: its ADC may still be on one input
 * @flags_cleared: when a read or a wake-up last started fault detection anew
 * @node: the class's side
 * @branch: the one that it is on
 */
struct osp_node {
	u64 held[AS1163_CHANNELS];
	u16 first_output;
	u16 address;
	u8 part;
	u8 config;
	u16 current_words[AS1163_CHANNELS];
	u16 groups;
	u8 setup;
	u8 thresholds[OSP_OTTH_SIZE];
	bool has_thresholds;
	u8 coefficients[AS1163_CHANNELS][OSP_TCOEFF_SIZE];
	u8 flags;
	bool identified;
	bool behind_e3731i;
	bool lost;
	bool parked;
	bool watched;
	bool unlocked;
	bool adc_selected;
	ktime_t flags_cleared;
	struct ledchain_node *node;
	struct osp_branch *branch;
};

/**
 * struct osp_branch - nodes with consecutive addresses; a plain chain is one branch
 * @nodes: its first
 * @address: of that node
 * @length: how many of the chain's nodes it has
 * @extent: how many a serial cast passes, which may be more
 * @trunk: at most this many nodes lie between it and the host
 * @reach: how many answer
 * @intact: how many answered all along, when it was last readdressed
 * @interrupted: a bus error broke that off, so the nodes behind those are yet to be asked
 * @was_reset: RESET has been tried since it was last whole
 */
struct osp_branch {
	struct osp_node *nodes;
	u16 address;
	u16 length;
	u16 extent;
	u16 trunk;
	u16 reach;
	u16 intact;
	bool interrupted;
	bool was_reset;
};

/* Where polling stands. */
struct osp_patrol {
	unsigned int polls;
	unsigned int polls_without_visit;
	unsigned int visits;
	unsigned int next_sweep;
	unsigned int sweeps_left;
	unsigned int traps_found;
	/* Nodes woken from a fault that had passed, in this poll and in a run of polls. */
	unsigned int woken_now;
	unsigned int woken;
	u64 sweeps_unpaid_ns;
	u64 visits_unpaid_ns;
	bool temperature_due;
	unsigned int next_watched;
	unsigned int watched_left;
	unsigned int next_node;
	unsigned int nodes_left;
};

struct osp {
	struct device *dev;
	struct ledchain *chain;

	enum osp_link link;
	struct spi_stream *stream;
	struct osp_return_port *return_port;
	/* Answers that did not come. After each, the link times the next wait differently. */
	unsigned int misses;
	u64 yielded_ns;
	struct gpio_desc *sync_gpio;
	struct gpio_desc *burn_gpio;

	struct osp_node *nodes;
	unsigned int num_nodes;
	struct osp_branch branches[OSP_MAX_BRANCHES];
	unsigned int num_branches;
	/* No node is lit before it has said what it is. */
	bool discovers;
	bool has_as1163;
	bool has_others;
	/* Not all AS1163 are latched by the pin. */
	bool needs_sync_telegram;
	u16 used_groups;

	bool fast_pwm;
	bool dithering;
	/* What the next restore does; with neither, every node is set up again. */
	bool restore_lost_only;
	bool restore_by_reset;

	struct osp_patrol patrol;
	bool has_peak;
	long peak_millicelsius;

	bool has_password;
	u8 password[OSP_PASSWORD_SIZE];
	u8 raw_answer[OSP_MAX_TELEGRAM];
	unsigned int raw_answer_size;
};

#define osp_for_each_node(osp, n) \
	for ((n) = (osp)->nodes; (n) < (osp)->nodes + (osp)->num_nodes; (n)++)
#define osp_for_each_branch(osp, b) \
	for ((b) = (osp)->branches; (b) < (osp)->branches + (osp)->num_branches; (b)++)

static inline struct osp *osp_of(struct osp_node *n)
{
	return n->node->chain->priv;
}

static inline struct osp_node *osp_node_of(struct ledchain_node *node)
{
	struct osp *osp = node->chain->priv;

	return &osp->nodes[node->number - 1];
}

static inline struct osp_node *dev_to_osp_node(struct device *dev)
{
	return osp_node_of(to_ledchain_node(dev));
}

static inline unsigned int osp_channels(const struct osp_node *n)
{
	return n->part == OSP_AS1163 ? AS1163_CHANNELS : n->part == OSP_E3731I;
}

static inline bool osp_is_reachable(const struct osp_node *n)
{
	return n - n->branch->nodes < n->branch->reach;
}

/* link.c */
int osp_link_init(struct osp *osp, struct spi_device *spi);
u64 osp_telegram_ns(struct osp *osp, unsigned int payload);
u32 osp_travel_ns(struct osp *osp);
u32 osp_cast_ns(struct osp *osp, struct osp_branch *branch, u8 id, unsigned int nodes);
void osp_put(struct osp *osp, const struct osp_telegram *telegram);
void osp_put_reset(struct osp *osp);
void osp_yield(struct osp *osp, unsigned int us);
u64 osp_spent_ns(struct osp *osp);
int osp_flush(struct osp *osp);
int osp_send(struct osp *osp, const struct osp_telegram *telegram);
int osp_exchange(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
		 struct osp_telegram *answer);
int osp_read_at(struct osp *osp, struct osp_branch *branch, const struct osp_telegram *request,
		unsigned int tries, u8 *data, size_t size);
int osp_read(struct osp_node *n, u8 id, u8 *data, size_t size);
int osp_read_selected(struct osp_node *n, u8 id, u8 selector, u8 *data, size_t size);
int osp_command(struct osp_node *n, const struct osp_telegram *telegram, unsigned int tries,
		u8 *status);
int osp_cast(struct osp *osp, struct osp_branch *branch, u8 id, unsigned int nodes,
	     unsigned int tries, struct osp_telegram *answer);
int osp_init_branch(struct osp *osp, struct osp_branch *branch, unsigned int tries);
int osp_ask_extremes(struct osp *osp, u8 id, unsigned int tries, u8 *highest, u8 *lowest);

/* How often a telegram that does no harm twice is sent before its node counts as silent. */
#define OSP_TRIES	3

/* return-port.c */
#if IS_ENABLED(CONFIG_SPI_SLAVE)
int osp_return_port_register(void);
void osp_return_port_unregister(void);
int osp_return_port_attach(struct osp *osp);
int osp_return_port_exchange(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
			     struct osp_telegram *answer);
#else
static inline int osp_return_port_register(void)
{
	return 0;
}

static inline void osp_return_port_unregister(void) {}

static inline int osp_return_port_attach(struct osp *osp)
{
	return dev_err_probe(osp->dev, -EINVAL,
			     "ams,return-port needs a kernel with CONFIG_SPI_SLAVE\n");
}

static inline int osp_return_port_exchange(struct osp *osp, const struct osp_telegram *request,
					   u32 wait_ns, struct osp_telegram *answer)
{
	return -ENXIO;
}
#endif

/* discover.c */
int osp_find_nodes(struct osp *osp, enum osp_part default_part);
int osp_verify_identity(struct osp_node *n);

/* properties.c */
extern const char *const osp_part_names[OSP_FOREIGN];
int osp_read_description(struct osp_node *n, enum osp_part default_part);
int osp_configure(struct osp *osp);
unsigned int osp_main_output(struct osp_node *n, unsigned int output);
u32 osp_level_ua(unsigned int output, unsigned int level);
unsigned int osp_pwm_period_us(struct osp_node *n);
u8 osp_sleep_bits(struct osp_node *n);
int osp_sleep_bit_of(const char *word);
int osp_show_sleep_faults(struct osp_node *n, char *buf);
void osp_update_groups(struct osp *osp);

/* setup.c */
void osp_put_settings(struct osp_node *n);
void osp_put_wake_up(struct osp_node *n);
int osp_start(struct ledchain *chain);
int osp_restore(struct ledchain *chain);
int osp_stop(struct ledchain *chain, enum ledchain_stop_reason reason);
void osp_node_lost(struct osp_node *n);
void osp_request_reset(struct osp *osp);

/* frame.c */
int osp_show(struct ledchain *chain, struct ledchain_update *update);
void osp_put_duties(struct osp_node *n);
void osp_put_sync(struct osp *osp);
u64 osp_frame_time_ns(struct osp *osp);

/* status.c */
void osp_note_status(struct osp_node *n, u8 status);
int osp_check_for_reset(struct osp_node *n);
int osp_examine(struct osp_node *n, bool retry_outputs);

/* reach.c */
int osp_address_branch(struct osp *osp, struct osp_branch *branch);
int osp_check_reach(struct osp *osp, struct osp_branch *branch);
int osp_find_trapped(struct osp *osp, struct osp_branch *branch, struct osp_node **found);

/* health.c */
int osp_check(struct ledchain *chain, struct ledchain_check *check);
int osp_check_node(struct ledchain_node *node);

/* temperature.c */
long osp_millicelsius(enum osp_part part, u8 raw);
int osp_raw_temperature(enum osp_part part, long millicelsius);
void osp_note_temperature(struct osp *osp, enum osp_part part, u8 raw);

/* hwmon.c */
int osp_hwmon_register(struct osp *osp);

/* otp.c */
extern const struct ledchain_otp osp_otps[OSP_FOREIGN];
int osp_read_otp_row(struct osp *osp, struct osp_branch *branch, u16 address, u8 offset, u8 *data);
void osp_put_relock(struct osp_node *n);

/* sysfs-chain.c, sysfs-node.c, debugfs.c */
extern const struct attribute_group *osp_chain_groups[];
extern const struct attribute_group *osp_node_groups[];
void osp_debugfs_add(struct osp *osp);

/* gpio.c */
#ifdef CONFIG_GPIOLIB
int osp_gpio_register(struct osp_node *n, const char *label);
#else
static inline int osp_gpio_register(struct osp_node *n, const char *label)
{
	return 0;
}
#endif

/* i2c.c */
#if IS_REACHABLE(CONFIG_I2C)
int osp_bridge_register(struct osp_node *n);
#else
static inline int osp_bridge_register(struct osp_node *n)
{
	return 0;
}
#endif

/* iio.c */
#if IS_REACHABLE(CONFIG_IIO)
int osp_iio_register(struct osp *osp);
#else
static inline int osp_iio_register(struct osp *osp)
{
	return 0;
}
#endif

#endif
