// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips' side of ELINS (datasheet 5.18), 8N1:
 *
 *   write      break 55 CMD DEVID REGADDR data... CRC CRC    [ACK]
 *   broadcast  break 55 CMD DEVID REGADDR data... CRC CRC
 *   read       break 55 CMD DEVID REGADDR CRC CRC            data... CRC CRC
 *
 *   CMD    P1 P0 length[2:0] code[2:0]
 *   DEVID  id[4:0] address[10:8]
 *   ACK    0 1 1 id[4:0]
 *
 * One decoder follows the host, at whatever rate it sends. Chips that listen at
 * another rate only note an error.
 */
#include "chip.h"

#define SYNC			0x55
#define ACK			0x60
#define HEADER_SIZE		3
#define CRC_SIZE		2
#define CMD_CODE		GENMASK(2, 0)
#define CMD_LENGTH		GENMASK(5, 3)
#define CMD_WRITE		2
#define CMD_READ		3
#define CMD_BROADCAST		4
#define BREAK_HALF_BITS		19
#define TIMEOUT_BITS		200
#define TOLERANCE_PERCENT	5

/* Logs a violation, unless an injected fault may have caused it. */
#define line_violation(chain, ...) do {				\
	struct ind_chain *chain__ = (chain);			\
								\
	if (!chain__->rx.disturbed)				\
		sim_ind_violation(chain__, __VA_ARGS__);	\
} while (0)

static unsigned int sim_ind_data_length(u8 cmd)
{
	static const u8 lengths[] = { 1, 2, 3, 4, 12, 16, 25, 32 };

	return lengths[FIELD_GET(CMD_LENGTH, cmd)];
}

static unsigned int sim_ind_frame_length(u8 cmd)
{
	return HEADER_SIZE + (FIELD_GET(CMD_CODE, cmd) == CMD_READ ? 0 : sim_ind_data_length(cmd)) +
	       CRC_SIZE;
}

/* With its parity bit, P0's group has an even number of ones and P1's an odd one. */
static bool sim_ind_parity_holds(u8 cmd)
{
	return !(hweight8(cmd & 0x57) & 1) && (hweight8(cmd & 0xba) & 1);
}

static u16 sim_ind_crc_ibm(u16 crc, const u8 *data, unsigned int len)
{
	unsigned int bit;

	while (len--) {
		crc ^= *data++;
		for (bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xa001 : 0);
	}
	return crc;
}

static u16 sim_ind_crc_not_reflected(u16 crc, const u8 *data, unsigned int len)
{
	unsigned int bit;

	while (len--) {
		crc ^= *data++ << 8;
		for (bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x8005 : 0);
	}
	return crc;
}

static u16 sim_ind_crc(const struct ind_variant *variant, u16 crc, const u8 *data, unsigned int len)
{
	if (variant->crc_not_reflected)
		return sim_ind_crc_not_reflected(crc, data, len);
	return sim_ind_crc_ibm(crc, data, len);
}

static bool sim_ind_crc_fits(const struct ind_receiver *rx, const struct ind_variant *variant)
{
	const u8 *sent = rx->frame + rx->len - CRC_SIZE;
	u16 crc = variant->crc_high_first ? sent[0] << 8 | sent[1] : sent[1] << 8 | sent[0];

	return sim_ind_crc(variant, variant->crc_seed, rx->frame, rx->len - CRC_SIZE) == crc;
}

static bool sim_ind_crc_fits_a_variant(const struct ind_receiver *rx)
{
	static const struct ind_variant searched[] = {
		{ .crc_seed = 0 },
		{ .crc_seed = 0xffff },
		{ .crc_seed = 0, .crc_high_first = true },
		{ .crc_seed = 0xffff, .crc_high_first = true },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(searched); i++)
		if (sim_ind_crc_fits(rx, &searched[i]))
			return true;
	return false;
}

/* Returns a bit for each baud rate at which a chip can receive the frame. */
static unsigned int sim_ind_rates_hearing(const struct ind_receiver *rx)
{
	unsigned int rate;

	if (rx->baud == IND_ANY_BAUD)
		return BIT(IND_RATES) - 1;
	for (rate = 0; rate < IND_RATES; rate++)
		if (abs((int)(rx->baud - sim_ind_baud(rate))) <=
		    sim_ind_baud(rate) * TOLERANCE_PERCENT / 100)
			return BIT(rate);
	return 0;
}

static void sim_ind_flag_error(struct ind_chain *chain, unsigned int rates, u32 flag)
{
	struct ind_chip *chip;

	if (!(chain->rates & rates))
		return;
	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
		if (BIT(sim_ind_rate(chip)) & rates)
			REG(chip, ELINS_ERROR) |= flag;
}

static void sim_ind_drop_frame(struct ind_chain *chain, u32 flag)
{
	sim_ind_flag_error(chain, sim_ind_rates_hearing(&chain->rx), flag);
	chain->rx.in_frame = false;
	chain->rx.lost = true;
}

static bool sim_ind_any_upset(const struct ind_chain *chain)
{
	const struct ind_chip *chip;

	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
		if (chip->upset)
			return true;
	return false;
}

static bool sim_ind_chip_receives(struct ind_chip *chip, unsigned int rates)
{
	if (!chip || !chip->powered || !(BIT(sim_ind_rate(chip)) & rates))
		return false;
	if (chip->chain->now_ns < chip->ready_ns) {
		sim_ind_violation(chip->chain, "id %u: addressed within 2 ms of a soft reset",
				  chip->id);
		return false;
	}
	sim_ind_catch_up(chip);
	return true;
}

static void sim_ind_answer_read(struct ind_chip *chip, u32 address, struct ind_answer *answer)
{
	const struct ind_variant *variant = &chip->chain->variant;
	const u8 *command = chip->chain->rx.frame;
	unsigned int len = sim_ind_data_length(command[0]);
	u16 crc = variant->crc_seed;

	sim_ind_read(chip, address, answer->data, len);
	if (variant->crc_continues)
		crc = sim_ind_crc(variant, crc, command, HEADER_SIZE);
	crc = sim_ind_crc(variant, crc, answer->data, len);
	if (variant->crc_high_first) {
		answer->data[len] = crc >> 8;
		answer->data[len + 1] = crc;
	} else {
		answer->data[len] = crc;
		answer->data[len + 1] = crc >> 8;
	}
	answer->len = len + CRC_SIZE;
}

static void sim_ind_execute_frame(struct ind_chain *chain, unsigned int rates,
				  struct ind_answer *answer)
{
	const u8 *frame = chain->rx.frame, *data = frame + HEADER_SIZE;
	unsigned int code = FIELD_GET(CMD_CODE, frame[0]), len = sim_ind_data_length(frame[0]);
	struct ind_chip *chip = chain->by_id[frame[1] >> 3];
	u32 control, address = (frame[1] & 7) << 8 | frame[2];

	if (code == CMD_BROADCAST) {
		for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++) {
			if (!sim_ind_chip_receives(chip, rates))
				continue;
			sim_ind_write(chip, address, data, len, true);
			/* The write may have changed the baud rate, so restart the watchdog. */
			chip->watchdog_from_ns = chain->slow_ns;
		}
		sim_ind_find_rates(chain);
		return;
	}
	if (!sim_ind_chip_receives(chip, rates))
		return;

	control = REG(chip, ELINS_CTRL);
	answer->wait_ns = (2 * FIELD_GET(TWCMIN, control) + 1) * chain->rx.bit_ns / 2;
	if (code == CMD_READ) {
		sim_ind_answer_read(chip, address, answer);
		return;
	}
	sim_ind_write(chip, address, data, len, false);
	if (control & ACKENA) {
		answer->data[0] = ACK | chip->id;
		answer->len = 1;
	}
}

/*
 * A write at the wrong baud rate is a violation. A read is not, because a host finds
 * the right rate by reading at each one.
 */
static void sim_ind_check_write_rate(struct ind_chain *chain, unsigned int rates)
{
	const struct ind_receiver *rx = &chain->rx;
	const struct ind_chip *chip = chain->by_id[rx->frame[1] >> 3];
	bool missed = !(chain->rates & rates);

	if (FIELD_GET(CMD_CODE, rx->frame[0]) == CMD_WRITE && chip)
		missed = !(BIT(sim_ind_rate(chip)) & rates);
	if (missed && !sim_ind_any_upset(chain))
		sim_ind_violation(chain, "write at the wrong baud rate, %u", rx->baud);
}

static void sim_ind_end_frame(struct ind_chain *chain, struct ind_answer *answer)
{
	struct ind_receiver *rx = &chain->rx;
	bool is_read = FIELD_GET(CMD_CODE, rx->frame[0]) == CMD_READ;
	unsigned int rate, rates = sim_ind_rates_hearing(rx);

	if (!sim_ind_crc_fits(rx, &chain->variant)) {
		if (!is_read || !sim_ind_crc_fits_a_variant(rx))
			line_violation(chain, "wrong CRC in a %s", is_read ? "read" : "write");
		sim_ind_flag_error(chain, rates, ERROR_CHK);
		return;
	}
	if (!is_read)
		sim_ind_check_write_rate(chain, rates);
	rx->disturbed = false;
	for (rate = 0; rate < IND_RATES; rate++)
		if (rates & BIT(rate))
			sim_ind_feed_watchdogs(chain, rate);
	chain->frames++;
	sim_ind_execute_frame(chain, rates, answer);
}

static void sim_ind_check_command(struct ind_chain *chain, u8 cmd)
{
	unsigned int code = FIELD_GET(CMD_CODE, cmd);

	if (!sim_ind_parity_holds(cmd)) {
		line_violation(chain, "wrong parity in CMD 0x%02x", cmd);
		sim_ind_drop_frame(chain, ERROR_PARITY);
	} else if (code < CMD_WRITE || code > CMD_BROADCAST) {
		line_violation(chain, "invalid command code %u", code);
		sim_ind_drop_frame(chain, 0);
	}
}

static void sim_ind_begin_frame(struct ind_chain *chain, const struct ind_char *c)
{
	struct ind_receiver *rx = &chain->rx;
	bool lost = rx->lost;

	rx->baud = c->baud;
	rx->bit_ns = c->baud ? (u32)NSEC_PER_SEC / c->baud : 0;
	rx->lost = true;
	if (!rx->low_ns || 2 * rx->low_ns < (u64)BREAK_HALF_BITS * rx->bit_ns) {
		if (!lost)
			line_violation(chain, "sync byte without a break of 9.5 bit times");
	} else if (c->start_ns < rx->high_from_ns + rx->bit_ns) {
		line_violation(chain, "break delimiter shorter than a bit");
	} else if (c->has_parity) {
		line_violation(chain, "frame sent with a parity bit");
	} else if (chain->variant.break_times_out &&
		   c->start_ns + rx->low_ns > rx->high_from_ns + (u64)TIMEOUT_BITS * rx->bit_ns) {
		/* No host can prevent this, so what follows from it is no violation. */
		sim_ind_disturb(chain);
		sim_ind_drop_frame(chain, ERROR_TIMEOUT);
	} else {
		rx->lost = false;
		rx->in_frame = true;
		rx->len = 0;
		sim_ind_flag_error(chain, ~sim_ind_rates_hearing(rx), ERROR_BIT);
		/* A break has no stop bit where a byte would have one. */
		if (chain->variant.break_sets_error)
			sim_ind_flag_error(chain, sim_ind_rates_hearing(rx), ERROR_BIT);
	}
	rx->low_ns = 0;
	rx->high_from_ns = c->start_ns + 10ULL * rx->bit_ns;
}

/* A character that is a single low pulse may turn out to be a break, if it is slow enough. */
static void sim_ind_receive_between_frames(struct ind_chain *chain, const struct ind_char *c)
{
	struct ind_receiver *rx = &chain->rx;

	if (c->value == SYNC) {
		sim_ind_begin_frame(chain, c);
	} else if (c->baud && c->value == (u8)(0xff << (c->low_bits - 1))) {
		rx->low_ns = div_u64((u64)c->low_bits * NSEC_PER_SEC, c->baud);
		rx->high_from_ns = c->start_ns + rx->low_ns;
	} else {
		if (!rx->lost)
			line_violation(chain, "byte 0x%02x outside a frame", c->value);
		rx->low_ns = 0;
		rx->lost = true;
	}
}

static void sim_ind_drop_short_frame(struct ind_chain *chain)
{
	line_violation(chain, "frame cut short after %u bytes", chain->rx.len);
	sim_ind_drop_frame(chain, ERROR_FRAME);
}

void sim_ind_receive(struct ind_chain *chain, const struct ind_char *c, struct ind_answer *answer)
{
	struct ind_receiver *rx = &chain->rx;

	if (rx->in_frame && (c->baud != rx->baud || c->has_parity))
		sim_ind_drop_short_frame(chain);
	if (rx->in_frame && c->baud &&
	    c->start_ns > rx->high_from_ns + (u64)TIMEOUT_BITS * rx->bit_ns) {
		line_violation(chain, "pause of more than 200 bit times within a frame");
		sim_ind_drop_frame(chain, ERROR_TIMEOUT);
	}
	if (!rx->in_frame) {
		sim_ind_receive_between_frames(chain, c);
		return;
	}

	rx->high_from_ns = c->start_ns + 10ULL * rx->bit_ns;
	rx->frame[rx->len++] = c->value;
	if (rx->len == 1) {
		sim_ind_check_command(chain, c->value);
	} else if (rx->len == sim_ind_frame_length(rx->frame[0])) {
		rx->in_frame = false;
		sim_ind_end_frame(chain, answer);
	}
}

void sim_ind_break(struct ind_chain *chain, u64 low_ns, u64 end_ns)
{
	if (chain->rx.in_frame)
		sim_ind_drop_short_frame(chain);
	chain->rx.low_ns = low_ns;
	chain->rx.high_from_ns = end_ns;
	chain->rx.lost = false;
}

void sim_ind_collision(struct ind_chain *chain)
{
	if (!sim_ind_any_upset(chain))
		line_violation(chain, "the host sends while a chip answers");
}

void sim_ind_disturb(struct ind_chain *chain)
{
	struct ind_chip *chip;

	chain->rx.disturbed = true;
	for (chip = chain->chips; chip < sim_ind_chips_end(chain); chip++)
		chip->upset = true;
}
