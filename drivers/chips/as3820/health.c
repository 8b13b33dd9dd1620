// SPDX-License-Identifier: GPL-2.0-only
/*
 * A check reads all registers of one chip: its flags give the faults, and any
 * difference from its image shows a reset, a dip of the supply or a stray write.
 */
#include <linux/bitfield.h>
#include <linux/jiffies.h>

#include "as3820.h"

/* A cleared flag takes a ramp of the supply and 32 ms of debounce to come back. */
#define REDETECT_MS	100
/* Clearing a flag may turn outputs on again; the chip's own retries are this far apart. */
#define RETRY_MS	1000
#define MAX_READINGS	4

#define COMP_SHORTS	(AS3820_COMP_SHORT(0) | AS3820_COMP_SHORT(1))

static bool is_silent_or_garbled(int err)
{
	return err == -ENXIO || err == -EBADMSG;
}

/* Measures the chain. Behind a break nothing drives MISO, so all chips are out of reach. */
int as3820_find_chips(struct as3820 *as)
{
	int length = as3820_measure(as);
	struct ledchain_node *node;

	if (length < 0)
		return length;
	if (length > as->length)
		as->stale = U64_MAX;
	if (length > as->chain->num_nodes && length != as->length)
		dev_err(&as->spi->dev, "%d chips answer, but chain-length is %u\n",
			length, as->chain->num_nodes);
	as->length = length;

	ledchain_for_each_node(as->chain, node) {
		if (node->number > length || length > as->chain->num_nodes)
			ledchain_set_faults(node, LEDCHAIN_FAULT_UNREACHABLE);
		else if (node->faults & LEDCHAIN_FAULT_UNREACHABLE)
			ledchain_set_faults(node, 0);
	}
	return 0;
}

/* The datasheet does not say whether a 1 or a 0 clears a flag, so both are written. */
int as3820_clear_flags(struct as3820 *as, u8 target, u8 reg)
{
	static const u8 ones[] = { 0xff, 0xff }, zeros[] = { 0, 0 };

	if (reg == AS3820_STATUS)
		return as3820_write_byte(as, target, reg, AS3820_STATUS_FLAGS) ?:
		       as3820_write_byte(as, target, reg, 0);
	return as3820_write(as, target, reg, ones, sizeof(ones)) ?:
	       as3820_write(as, target, reg, zeros, sizeof(zeros));
}

/* Clears every flag of every chip, also those that keep outputs off. */
int as3820_rearm(struct as3820 *as)
{
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node) {
		as3820_chip_of(node)->shorted = 0;
		as3820_chip_of(node)->cleared_at = jiffies;
	}
	return as3820_clear_flags(as, AS3820_ALL, AS3820_SHORTLED) ?:
	       as3820_clear_flags(as, AS3820_ALL, AS3820_OPENLED) ?:
	       as3820_clear_flags(as, AS3820_ALL, AS3820_STATUS);
}

static bool cleared_within(const struct as3820_chip *chip, unsigned int ms)
{
	return jiffies - chip->cleared_at < msecs_to_jiffies(ms);
}

static bool may_clear(const struct as3820_chip *chip, bool turns_off, bool retries)
{
	return !turns_off || (retries && !cleared_within(chip, RETRY_MS));
}

/* Flags are latched, so only clearing them tells whether their cause lasts. */
static int clear_what_was_read(struct ledchain_node *node, const u8 *regs)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 fault = chip->regs[AS3820_FAULT], comp = chip->regs[AS3820_COMP_CTRL];
	bool comp_off = (comp & AS3820_COMP_TURN_OFF) && (regs[AS3820_STATUS] & COMP_SHORTS);
	bool open = get_unaligned_le16(regs + AS3820_OPENLED) &&
		    may_clear(chip, fault & AS3820_OPEN_TURN_OFF, fault & AS3820_OPEN_RETRY);
	bool status = (regs[AS3820_STATUS] & AS3820_STATUS_FLAGS) &&
		      may_clear(chip, comp_off, comp & AS3820_COMP_RETRY);
	struct as3820 *as = as3820_of(node);
	int err = 0;

	if (open || status)
		chip->cleared_at = jiffies;
	if (open)
		err = as3820_clear_flags(as, node->number, AS3820_OPENLED);
	if (!err && status)
		err = as3820_clear_flags(as, node->number, AS3820_STATUS);
	/* The driver remembers these; left set, they would hold xFAULT low. */
	if (!err && get_unaligned_le16(regs + AS3820_SHORTLED) &&
	    !(chip->regs[AS3820_BIST_CTRL] & AS3820_BIST_TURN_OFF))
		err = as3820_clear_flags(as, node->number, AS3820_SHORTLED);
	return err;
}

/* What the chip changes by itself in good health is made to agree with the image. */
static int read_once(struct ledchain_node *node, u8 *regs)
{
	const u8 *image = as3820_chip_of(node)->regs;
	struct as3820 *as = as3820_of(node);
	unsigned int loop;
	int err;

	/* What frames change comes last, so that none can pass before it is compared. */
	err = as3820_read(as, node->number, AS3820_STATUS, regs + AS3820_STATUS,
			  AS3820_NUM_REGS - AS3820_STATUS) ?:
	      as3820_read(as, node->number, AS3820_CUR_ON, regs + AS3820_CUR_ON,
			  AS3820_ID + 2 - AS3820_CUR_ON);

	regs[AS3820_FAULT] &= ~AS3820_BIST_RUN;
	for (loop = 0; loop < AS3820_LOOPS; loop++)
		if (READ_ONCE(as->testing) ||
		    !(image[AS3820_FBLOOP_CTRL] & AS3820_FB_MANUAL(loop)))
			regs[AS3820_FB_COUNTER(loop)] = image[AS3820_FB_COUNTER(loop)];
	return err;
}

/* The flags are 0 in the image, so they count as a difference here. */
static bool is_healthy(const struct as3820_chip *chip, const u8 *regs)
{
	return regs[AS3820_STATUS] == AS3820_POWER_GOOD && !memcmp(regs, chip->regs, AS3820_ID) &&
	       !memcmp(regs + AS3820_PLL_MULTI, chip->regs + AS3820_PLL_MULTI,
		       AS3820_NUM_REGS - AS3820_PLL_MULTI);
}

/*
 * A reading in a form that a frame does not change. It leaves out the high
 * times, as a wrong reading of those only has the frame sent again.
 */
static void digest(const struct as3820_chip *chip, const u8 *regs, u8 *result)
{
	memcpy(result, regs, AS3820_NUM_REGS);
	memset(result + AS3820_HIGH_TIME, 0, AS3820_TIMES_SIZE);
	result[AS3820_CUR_ON] ^= chip->regs[AS3820_CUR_ON];
	result[AS3820_CUR_ON + 1] ^= chip->regs[AS3820_CUR_ON + 1];
}

/* Nothing protects the values of a read, so any news must be read twice. */
static int read_registers(struct ledchain_node *node, u8 *regs)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 before[AS3820_NUM_REGS], after[AS3820_NUM_REGS];
	unsigned int readings;
	int err;

	err = read_once(node, regs);
	if (err || (chip->id_checked && !node->faults && is_healthy(chip, regs)))
		return err;
	for (readings = 1; readings < MAX_READINGS; readings++) {
		digest(chip, regs, before);
		err = read_once(node, regs);
		digest(chip, regs, after);
		if (err || !memcmp(before, after, sizeof(before)))
			return err;
	}
	return -EBADMSG;
}

static void check_identity(struct ledchain_node *node, const u8 *regs)
{
	u16 id = get_unaligned_le16(regs + AS3820_ID);
	struct as3820_chip *chip = as3820_chip_of(node);

	/* No reason to give up: a later edition of the datasheet prints another value. */
	if (!chip->id_checked && FIELD_GET(AS3820_ID_PART, id) != AS3820_PART)
		dev_warn(node->chain->dev.parent, "node %u has ID 0x%04x, not an AS3820's\n",
			 node->number, id);
	chip->id_checked = true;
}

static bool differs(const struct as3820_chip *chip, const u8 *regs, u8 first, u8 last)
{
	return memcmp(regs + first, chip->regs + first, last - first + 1);
}

/* Returns the fault that explains why the chip has lost its set-up, or 0 if it has not. */
static u32 find_loss(const struct as3820_chip *chip, const u8 *regs)
{
	/* The driver never sets a period of 0, which is the one after reset. */
	if (!get_unaligned_le16(regs + AS3820_PERIOD))
		return LEDCHAIN_FAULT_RESET;
	if (differs(chip, regs, AS3820_FAULT, AS3820_CURR_CTRL) ||
	    differs(chip, regs, AS3820_VDAC, AS3820_LOCK) ||
	    differs(chip, regs, AS3820_PLL_MULTI, AS3820_COMP_CTRL))
		return LEDCHAIN_FAULT_COMM;
	if (!differs(chip, regs, AS3820_CUR_ON, AS3820_CUR_ON + 1))
		return 0;
	/* The lockout clears all these bits, and leaves no other trace (figure 8). */
	return get_unaligned_le16(regs + AS3820_CUR_ON) ? LEDCHAIN_FAULT_COMM :
							  LEDCHAIN_FAULT_UNDERVOLTAGE;
}

static u32 status_faults(u8 status)
{
	unsigned int loop;
	u32 faults = 0;

	if (!(status & AS3820_POWER_GOOD))
		faults |= LEDCHAIN_FAULT_UNDERVOLTAGE;
	if (status & AS3820_OVERTEMP)
		faults |= LEDCHAIN_FAULT_OVERTEMP;
	if (status & AS3820_NO_VSYNC)
		faults |= AS3820_FAULT_NO_VSYNC;
	if (status & AS3820_FAST_VSYNC)
		faults |= AS3820_FAULT_FAST_VSYNC;
	for (loop = 0; loop < AS3820_LOOPS; loop++)
		if (status & AS3820_COMP_SHORT(loop))
			faults |= LEDCHAIN_FAULT_SHORT | AS3820_FAULT_COMP(loop);
	return faults;
}

static void report(struct ledchain_node *node, const u8 *regs)
{
	u16 open = get_unaligned_le16(regs + AS3820_OPENLED);
	struct as3820_chip *chip = as3820_chip_of(node);
	u8 status = regs[AS3820_STATUS];

	if (cleared_within(chip, REDETECT_MS)) {
		open |= node->open_outputs;
		status |= chip->status_flags;
	}
	chip->status_flags = status & AS3820_STATUS_FLAGS;
	chip->shorted |= get_unaligned_le16(regs + AS3820_SHORTLED);

	if (open != node->open_outputs || chip->shorted != node->shorted_outputs)
		ledchain_set_output_faults(node, open, chip->shorted);
	ledchain_set_faults(node, status_faults(status) | chip->events |
			    as3820_of(node)->link_faults);
}

static int evaluate(struct ledchain_node *node, const u8 *regs)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	u32 loss = find_loss(chip, regs);

	check_identity(node, regs);
	chip->events |= loss;
	report(node, regs);

	/* While the supply is low, the lockout would only turn the outputs off again. */
	if (loss && (regs[AS3820_STATUS] & AS3820_POWER_GOOD))
		as3820_of(node)->stale |= BIT_ULL(node->number - 1);
	else if (!loss && differs(chip, regs, AS3820_HIGH_TIME, AS3820_ID - 1))
		ledchain_request_resend(node->chain);
	return clear_what_was_read(node, regs);
}

/* Returns only errors of the bus itself; the rest become faults. */
static int inspect(struct ledchain_node *node)
{
	struct as3820 *as = as3820_of(node);
	unsigned int length = as->length;
	u8 regs[AS3820_NUM_REGS] = { };
	int err;

	err = read_registers(node, regs) ?: evaluate(node, regs);
	if (!is_silent_or_garbled(err))
		return err;

	/* A chain of another length garbles every echo too. */
	err = as3820_find_chips(as);
	if (err && err != -EBADMSG)
		return err;
	if (as->length != length)
		atomic_set(&as->garbled, false);
	else if (node->number <= length)
		ledchain_set_faults(node, node->faults | LEDCHAIN_FAULT_COMM);
	return 0;
}

static int begin_poll(struct as3820 *as)
{
	int err = 0;

	as->link_faults = atomic_xchg(&as->garbled, false) ? LEDCHAIN_FAULT_COMM : 0;
	if (as->chain->readable && as->length < as->chain->num_nodes)
		err = as3820_find_chips(as);
	return err == -EBADMSG ? 0 : err;
}

static int check_next(struct as3820 *as)
{
	unsigned int reachable = min(as->length, as->chain->num_nodes);
	struct ledchain_node *node;
	int err;

	/* With no answers to go by, all is sent again. */
	if (!reachable)
		return as3820_send_setup(as, AS3820_ALL);

	if (as->cursor >= reachable)
		as->cursor = 0;
	node = ledchain_node_at(as->chain, as->cursor++);
	as3820_chip_of(node)->events = 0;
	err = inspect(node);
	return err ?: as->cursor < reachable && as->length ? LEDCHAIN_CHECK_MORE : 0;
}

int as3820_check(struct ledchain *chain, struct ledchain_check *check)
{
	struct as3820 *as = chain->priv;
	int result;

	as->bytes = 0;
	result = (check->first ? begin_poll(as) : 0) ?: check_next(as);
	/* Some controllers pause for a clock after each byte of a short transfer. */
	check->budget_ns -= as3820_bus_time_ns(as, as->bytes + as->bytes / BITS_PER_BYTE);

	/* Left to the end of the poll, so that one broadcast serves all that it has found. */
	if (as->stale && (result != LEDCHAIN_CHECK_MORE || check->budget_ns <= 0))
		ledchain_request_restore(chain);
	return result;
}

int as3820_check_node(struct ledchain_node *node)
{
	struct as3820_chip *chip = as3820_chip_of(node);
	int err;

	/* A poll goes by the last report while a flag may yet come back; the user can wait. */
	while ((node->open_outputs || chip->status_flags) && cleared_within(chip, REDETECT_MS))
		ledchain_yield(node->chain, REDETECT_MS / 5 * USEC_PER_MSEC);
	err = inspect(node);
	if (as3820_of(node)->stale)
		ledchain_request_restore(node->chain);
	return err;
}
