/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain of AS1163 and E3731i. The chain's lock protects all state.
 *
 * A function that reads returns -ENXIO if no answer comes, or if the link is
 * write-only. Any other error comes from the SPI controller.
 *
 * An osp_put_*() function only adds telegrams to a burst. osp_flush() sends the burst.
 *
 * A trap is a bit of SETUP that makes a fault put the node to sleep. A node that
 * sleeps for that reason is trapped, and is the one that answers P4ERR.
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
#define E3731I_CHANNELS		1
#define AS1163_OUTPUTS		(AS1163_CHANNELS * OSP_COLORS)

/* Outputs are R0 G0 B0 R1 G1 B1 R2 G2 B2. The OTP can give these another function. */
#define OSP_BRANCH_MASK_PINS	GENMASK(4, 3)
#define OSP_SYNC_PIN		BIT(5)
#define OSP_BRIDGE_PINS		GENMASK(8, 6)

#define OSP_MAX_BRANCHES	8
#define OSP_BRANCH_SIZE		0x80
/* The driver keeps the last of the 15 groups, for all AS1163 of a mixed chain. */
#define OSP_USER_GROUPS		14
#define OSP_AS1163_GROUP	14

#define OSP_SLOW_PWM_HZ		586
#define OSP_FAST_PWM_HZ		1172

#define OSP_FAULT_MISMATCH	LEDCHAIN_FAULT_OWN(0)

/* How often a telegram that is safe to repeat is sent before its node counts as silent. */
#define OSP_TRIES		3

/* The number of words that sleep_faults and ams,sleep-faults know. */
#define OSP_SLEEP_WORDS		8

/* In osp_node.held: it is not known what the register holds. No triplet has this value. */
#define OSP_UNKNOWN		U64_MAX

enum osp_part {
	OSP_AS1163,
	OSP_E3731I,
	/* An unknown part, or one that differs from its description. It stays dark. */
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
 * @first_output: a copy from @node, so that encoding a frame touches fewer cache lines
 * @address: a copy from @node, for the same reason
 * @part: an &enum osp_part
 * @config: OTP byte 0x0d, which assigns the pins
 * @empty_channels: a bit for each channel that the OTP marks as having no LED
 * @current_words: an AS1163's CURRENT registers, or an E3731i's day bits
 * @max_current_words: the same, at the highest currents that the device tree allows
 * @groups: the user's multicast groups
 * @setup: the SETUP register
 * @thresholds: the OTTH register, if @has_thresholds
 * @has_thresholds: the user has set temperature limits
 * @coefficients: the TCOEFF registers
 * @flags: the fault flags of all answers since osp_examine() last reported them
 * @identified: @part and @config have been read from the chip
 * @behind_e3731i: an E3731i lies before it, and drops telegrams with a payload of 5 bytes
 * @reset_tried: the chain has been reset for this node's sake since it last answered
 * @lost: the next restore has to set it up again
 * @parked: it sleeps for a lasting fault. Its traps are off, so that P4ERR passes it.
 * @watched: polls examine it ahead of its turn
 * @unlocked: it was sent the password, and has not confirmed the lock since
 * @adc_selected: its ADC may have been left on one input, rather than scanning
 * @flags_cleared: when a read or a wake-up last cleared the chip's fault flags
 * @node: the core's view of the node
 * @branch: the branch that it is on
 */
struct osp_node {
	u64 held[AS1163_CHANNELS];
	u16 first_output;
	u16 address;
	u8 part;
	u8 config;
	u8 empty_channels;
	u16 current_words[AS1163_CHANNELS];
	u16 max_current_words[AS1163_CHANNELS];
	u16 groups;
	u8 setup;
	u8 thresholds[OSP_OTTH_SIZE];
	bool has_thresholds;
	u8 coefficients[AS1163_CHANNELS][OSP_TCOEFF_SIZE];
	u8 flags;
	bool identified;
	bool behind_e3731i;
	bool reset_tried;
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
 * @nodes: its first node
 * @address: the address of its first node
 * @length: how many of the chain's nodes it has
 * @extent: how many nodes a serial cast passes, with any beyond the described length
 * @trunk: at most this many nodes lie between the host and its first node
 * @reach: how many nodes answer
 * @intact: how many nodes had kept answering when a check last sent INIT
 * @interrupted: a bus error ended that check before it had asked the nodes beyond @intact
 * @was_reset: RESET has been tried since all of its nodes last answered
 * @cut_polls: for how many polls in a row some of its nodes have been silent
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
	unsigned int cut_polls;
};

/* What a node says about itself; the members are those of &struct osp_node. */
struct osp_identity {
	u8 part;
	u8 config;
	u8 empty_channels;
};

/**
 * struct osp_poll - how far polling has come; health.c explains sweeps and visits
 * @number: counts the polls
 * @polls_without_visit: how many polls have begun since the last visit
 * @polls_without_reset: on a write-only link, how many have begun since the last RESET
 * @silent_polls: how many polls in a row have begun with no node answering
 * @visits: counts the visits
 * @next_sweep: counts the sweeps, and so selects the next one's branch and kind
 * @sweeps_left: how many sweeps this poll has yet to do
 * @traps_found: how many trapped nodes this poll has found
 * @woken_now: how many nodes this poll has woken because their fault had ended
 * @woken_before: the same for the unbroken run of polls before it that each woke some
 * @temperature_due: the chain's highest temperature is to be read
 * @next_watched: the index at which the search for a watched node goes on
 * @watched_left: how many nodes that search has yet to look at in this poll
 * @next_node: the index of the node whose turn is next
 * @nodes_left: how many nodes have yet to get their turn in this poll
 */
struct osp_poll {
	unsigned int number;
	unsigned int polls_without_visit;
	unsigned int polls_without_reset;
	unsigned int silent_polls;
	unsigned int visits;
	unsigned int next_sweep;
	unsigned int sweeps_left;
	unsigned int traps_found;
	unsigned int woken_now;
	unsigned int woken_before;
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
	/* The host's wires are free after a RESET, when the first node reads its straps. */
	bool can_reset;
	/* The SETUP register that a node gets before its own settings. */
	u8 base_setup;
	/* Answers that did not come. After each, the link times the next wait differently. */
	unsigned int misses;
	struct gpio_desc *sync_gpio;
	struct gpio_desc *burn_gpio;

	struct osp_node *nodes;
	unsigned int num_nodes;
	struct osp_branch branches[OSP_MAX_BRANCHES];
	unsigned int num_branches;
	/* The driver asks each node which part it is, and keeps it dark until then. */
	bool discovers;
	bool skips_empty_channels;
	bool has_as1163;
	bool has_others;
	/* At least one AS1163 is not latched by the sync pin. */
	bool needs_sync_telegram;
	u16 used_groups;

	/* learn.c finds these out. */
	bool groups_may_stop;
	bool knows_answer_order;
	bool status_first;

	bool fast_pwm;
	bool dithering;
	bool external_sync;
	bool recovers_by_reset;
	/* What the next restore does; with neither, every node is set up again. */
	bool restore_lost_only;
	bool restore_by_reset;

	struct osp_poll poll;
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

static inline struct osp_node *osp_node_from_dev(struct device *dev)
{
	return osp_node_of(to_ledchain_node(dev));
}

static inline unsigned int osp_channels(const struct osp_node *n)
{
	if (n->part == OSP_AS1163)
		return AS1163_CHANNELS;
	if (n->part == OSP_E3731I)
		return E3731I_CHANNELS;
	return 0;
}

static inline bool osp_is_reachable(const struct osp_node *n)
{
	return n - n->branch->nodes < n->branch->reach;
}

/* In a loop one cut silences every node, so only the USE link can tell that no node runs. */
static inline bool osp_seems_unpowered(struct osp *osp)
{
	struct osp_branch *branch;

	if (osp->link != OSP_USE)
		return false;
	osp_for_each_branch(osp, branch)
		if (branch->reach)
			return false;
	return true;
}

static inline bool osp_awaits_identity(struct osp_node *n)
{
	return osp_of(n)->discovers && !n->identified;
}

/* Whether a result is an error other than a node's silence. */
static inline bool osp_is_bus_error(int result)
{
	return result < 0 && result != -ENXIO;
}

static inline int osp_ignore_silence(int err)
{
	return err == -ENXIO ? 0 : err;
}

/* parts.c */
extern const char *const osp_part_names[OSP_FOREIGN];
unsigned int osp_main_output(struct osp_node *n, unsigned int output);
u32 osp_level_ua(unsigned int output, unsigned int level);
unsigned int osp_pwm_period_us(struct osp_node *n);
u16 osp_duty_for_pulse(struct osp_node *n, unsigned int clocks);
u8 osp_sleep_bits(struct osp_node *n);

/* temperature.c */
long osp_millicelsius(enum osp_part part, u8 raw);
int osp_raw_temperature(enum osp_part part, long millicelsius);
void osp_note_temperature(struct osp *osp, enum osp_part part, u8 raw);

/* faults.c */
u8 osp_status_flags(struct osp_node *n, u8 status);
bool osp_status_is_active(u8 status);
void osp_order_answer(struct osp_node *n, u8 answer[OSP_ANSWER_TEMP_STATUS_SIZE]);
void osp_note_status(struct osp_node *n, u8 status);
u32 osp_faults_of(u8 flags);
void osp_report_faults(struct osp_node *n, u32 faults);

/* currents.c */
unsigned int osp_current_level(const u16 *words, unsigned int output);
u32 osp_current_ua(struct osp_node *n, const u16 *words, unsigned int output);
int osp_choose_currents(struct osp_node *n, bool *lacks_limit);
int osp_change_currents(struct osp_node *n, const u32 *ua);

/* return-port.c */
#if IS_ENABLED(CONFIG_SPI_SLAVE)
int osp_return_port_register(void);
void osp_return_port_unregister(void);
int osp_return_port_attach(struct osp *osp);
int osp_return_port_exchange(struct osp *osp, const u8 *request, unsigned int symbols, u32 wait_ns,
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

static inline int osp_return_port_exchange(struct osp *osp, const u8 *request, unsigned int symbols,
					   u32 wait_ns, struct osp_telegram *answer)
{
	return -ENXIO;
}
#endif

/* link.c */
int osp_link_init(struct osp *osp, struct spi_device *spi);
u64 osp_telegram_ns(struct osp *osp, unsigned int payload);
u32 osp_travel_ns(struct osp *osp);
u32 osp_unicast_ns(struct osp *osp, struct osp_branch *branch, u16 address);
u32 osp_cast_ns(struct osp *osp, struct osp_branch *branch, u8 id);
void osp_put(struct osp *osp, const struct osp_telegram *telegram);
void osp_put_reset(struct osp *osp);
int osp_flush(struct osp *osp);
int osp_send(struct osp *osp, const struct osp_telegram *telegram);
int osp_exchange(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
		 struct osp_telegram *answer);

/* request.c */
int osp_read_at(struct osp *osp, struct osp_branch *branch, const struct osp_telegram *request,
		unsigned int tries, u8 *data, size_t size);
int osp_read(struct osp_node *n, u8 id, u8 *data, size_t size);
int osp_read_selected(struct osp_node *n, u8 id, u8 selector, u8 *data, size_t size);
int osp_command(struct osp_node *n, const struct osp_telegram *telegram, unsigned int tries,
		u8 *status);
int osp_slow_command(struct osp_node *n, const struct osp_telegram *telegram, u32 busy_ns);
int osp_cast(struct osp *osp, struct osp_branch *branch, u8 id, unsigned int tries,
	     struct osp_telegram *answer);
int osp_ask_extremes(struct osp *osp, u8 id, unsigned int tries, u8 *highest, u8 *lowest);

/* otp-mirror.c */
int osp_read_otp_row(struct osp *osp, struct osp_branch *branch, u16 address, u8 offset, u8 *data);
int osp_read_mirror(struct osp_node *n, unsigned int offset, u8 *data, size_t len);
int osp_set_otp_mode(struct osp_node *n, u8 id);
int osp_write_mirror(struct osp_node *n, const u8 *data);
int osp_load_mirror(struct osp_node *n, bool strict);
int osp_unlock(struct osp_node *n);
int osp_relock(struct osp_node *n);
void osp_put_relock(struct osp_node *n);

/* settings.c */
int osp_parse_sleep_faults(const char *const *words, unsigned int count);
int osp_show_sleep_faults(struct osp_node *n, char *buf);
void osp_update_groups(struct osp *osp);
void osp_put_defaults(struct osp *osp);
void osp_put_settings(struct osp_node *n);
void osp_put_wake_up(struct osp_node *n);

/* frame.c */
void osp_put_sync(struct osp *osp, struct osp_node *first, unsigned int count);
int osp_show(struct ledchain *chain, struct ledchain_update *update);
void osp_put_duties(struct osp_node *n);
u64 osp_frame_time_ns(struct osp *osp);

/* branch.c */
int osp_init_branch(struct osp *osp, struct osp_branch *branch, unsigned int tries);
int osp_ping(struct osp_node *n, unsigned int tries);
int osp_find_reach(struct osp_branch *branch, unsigned int least);
void osp_set_reach(struct osp_branch *branch, unsigned int reach);
int osp_address_branch(struct osp *osp, struct osp_branch *branch);

/* learn.c */
int osp_learn_answer_order(struct osp *osp);
int osp_learn_group_reach(struct osp *osp);

/* setup.c */
int osp_start(struct ledchain *chain);
int osp_restore(struct ledchain *chain);
void osp_node_lost(struct osp_node *n);
void osp_request_reset(struct osp *osp);
int osp_stop(struct ledchain *chain, enum ledchain_stop_reason reason);

/* identity.c */
int osp_identify(struct osp *osp, struct osp_branch *branch, u16 address, struct osp_identity *is);
int osp_verify_identity(struct osp_node *n);

/* status.c */
int osp_check_for_reset(struct osp_node *n, bool *was_reset);
int osp_examine(struct osp_node *n, bool retry_outputs);

/* reach.c */
int osp_find_trapped(struct osp *osp, struct osp_branch *branch, struct osp_node **found);
int osp_check_reach(struct osp *osp, struct osp_branch *branch, bool *changed);
int osp_check_silent_node(struct osp_node *n);

/* revive.c */
int osp_revive_by_supply(struct osp *osp);
void osp_revive_by_reset(struct osp *osp, struct osp_branch *branch);
bool osp_revive_unseen(struct osp *osp);

/* health.c */
int osp_check(struct ledchain *chain, struct ledchain_check *check);
int osp_check_node(struct ledchain_node *node);

/* hwmon.c */
int osp_hwmon_register(struct osp *osp);

/* otp.c */
extern const struct ledchain_otp osp_otps[OSP_FOREIGN];

/* sysfs-chain.c, sysfs-node.c, debugfs.c */
extern const struct attribute_group *osp_chain_groups[];
extern const struct attribute_group *osp_node_groups[];
void osp_debugfs_add(struct osp *osp);

/* iio.c */
#if IS_REACHABLE(CONFIG_IIO)
int osp_iio_register(struct osp *osp);
#else
static inline int osp_iio_register(struct osp *osp)
{
	return 0;
}
#endif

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

/* properties.c */
int osp_read_description(struct osp_node *n, enum osp_part default_part);
int osp_configure(struct osp *osp);

/* discover.c */
int osp_find_nodes(struct osp *osp, enum osp_part default_part);

#endif
