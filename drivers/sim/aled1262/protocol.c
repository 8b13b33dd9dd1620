// SPDX-License-Identifier: GPL-2.0-only
/*
 * The I2C messages of the ALED1262ZT (sections 16 and 17).
 *
 *   write   S  W  [W] [command] ([register]) [data]...           P
 *   read    S  W  [W] [command] ([register])  Sr  R  [data]...   P
 *
 * W and R are the address byte for writing and reading. In Hamming mode, each
 * byte in brackets travels as two code bytes, the high nibble first.
 */
#include <linux/i2c.h>
#include <linux/string.h>

#include "chip.h"

enum aled_action { DO_WRITE, DO_READ, DO_DIRECT, DO_BURN };

/* Stand-ins for the version byte, which has no direct address, and for no register. */
#define REG_VERSION	(REG_SAM_FIRST - 1)
#define REG_NONE	0xff

struct aled_command {
	u8 id;
	u8 action;
	u8 first_reg;
	u8 num_regs;
};

/* Table 29 */
static const struct aled_command commands[] = {
	{ 0x00, DO_WRITE, REG_CONF_1, 2 },
	{ 0x01, DO_WRITE, REG_GAIN_FIRST, NUM_CHANNELS },
	{ 0x02, DO_WRITE, REG_CONF_1, 2 + NUM_CHANNELS },
	{ 0x03, DO_WRITE, REG_FAULTY_1, 1 },
	{ 0x08, DO_READ, REG_STATUS, 1 },
	{ 0x09, DO_READ, REG_FAULTY_1, 2 },
	{ 0x0a, DO_READ, REG_CONF_1, 5 + NUM_CHANNELS },
	{ 0x0b, DO_READ, REG_GAIN_FIRST, NUM_CHANNELS },
	{ 0x20, DO_WRITE, REG_SAM_FIRST, SAM_SIZE },
	{ 0x21, DO_BURN },
	{ 0x28, DO_READ, REG_VERSION, 1 + SAM_SIZE },
	{ 0x81, DO_DIRECT },
};

/* Table 28 */
static const u8 code_bytes[16] = {
	0x00, 0x1e, 0x27, 0x39, 0x55, 0x4b, 0x72, 0x6c,
	0x93, 0x8d, 0xb4, 0xaa, 0xc6, 0xd8, 0xe1, 0xff,
};

/* Returns the register for the next data byte, or REG_NONE if the command has no more. */
static unsigned int sim_aled_next_register(struct aled_transfer *xfer)
{
	const struct aled_command *command = xfer->command;

	if (command->action == DO_DIRECT)
		return xfer->reg++;
	if (xfer->count == command->num_regs)
		return REG_NONE;
	/* The full write passes over the diagnostic registers. */
	if (command->action == DO_WRITE && xfer->reg == REG_STATUS)
		xfer->reg = REG_GAIN_FIRST;
	xfer->count++;
	return xfer->reg++;
}

static bool sim_aled_take_command(struct aled_chip *chip, u8 id)
{
	struct aled_transfer *xfer = &chip->xfer;
	const struct aled_command *command;

	for (command = commands; command < commands + ARRAY_SIZE(commands); command++) {
		if (command->id != id)
			continue;
		xfer->command = command;
		xfer->reg = command->first_reg;
		xfer->phase = command->action == DO_DIRECT ? PHASE_REGISTER : PHASE_DATA;
		if (command->action == DO_BURN)
			sim_aled_burn(chip);
		return true;
	}
	sim_violation(chip->model, "unknown command 0x%02x", id);
	return false;
}

static void sim_aled_take_data(struct aled_chip *chip, u8 byte)
{
	struct aled_transfer *xfer = &chip->xfer;
	u8 action = xfer->command->action;
	unsigned int reg = action == DO_READ ? REG_NONE : sim_aled_next_register(xfer);

	if (reg == REG_NONE && action != DO_DIRECT)
		chip->surplus++;
	else
		sim_aled_write_register(chip, reg, byte);
}

static bool sim_aled_take_byte(struct aled_chip *chip, u8 byte)
{
	struct aled_transfer *xfer = &chip->xfer;

	switch (xfer->phase) {
	case PHASE_ADDRESS:
		/* No violation: this is how a host finds out the framing. */
		xfer->phase = PHASE_COMMAND;
		return byte == sim_aled_address(chip) << 1;
	case PHASE_COMMAND:
		return sim_aled_take_command(chip, byte);
	case PHASE_REGISTER:
		xfer->phase = PHASE_DATA;
		xfer->reg = byte;
		if (sim_aled_register_exists(byte))
			return true;
		sim_violation(chip->model, "forbidden direct address 0x%02x", byte);
		return false;
	default:
		sim_aled_take_data(chip, byte);
		return true;
	}
}

static bool sim_aled_take_code_byte(struct aled_chip *chip, u8 code)
{
	const u8 *found = memchr(code_bytes, code, sizeof(code_bytes));
	struct aled_transfer *xfer = &chip->xfer;

	if (!found) {
		bool addressed = xfer->phase != PHASE_ADDRESS;

		if (addressed)
			sim_violation(chip->model, "0x%02x is not a Hamming code byte", code);
		chip->regs.status |= STATUS_MSG_ERR;
		xfer->phase = PHASE_DISCARD;
		return addressed && chip->readings.acks_bad_code;
	}

	xfer->byte = xfer->byte << 4 | (found - code_bytes);
	xfer->mid_byte = !xfer->mid_byte;
	return xfer->mid_byte || sim_aled_take_byte(chip, xfer->byte);
}

/* During a burn the chip would stretch the clock (18.2), which the adapter does not support. */
static bool sim_aled_interrupts_burn(struct aled_chip *chip)
{
	if (!sim_aled_advance_burn(chip))
		return false;
	sim_violation(chip->model, "traffic within 80 ms of a burn needs clock stretching");
	return true;
}

static bool sim_aled_i2c_write(struct sim_model *model, u8 byte)
{
	struct aled_chip *chip = model->priv;
	struct aled_transfer *xfer = &chip->xfer;

	/* Noise in the direction bit can leave both ends sending. */
	if (xfer->phase == PHASE_REPLY)
		return false;
	if (xfer->phase == PHASE_DISCARD)
		return true;
	if (!sim_aled_interrupts_burn(chip) &&
	    (xfer->hamming ? sim_aled_take_code_byte(chip, byte) : sim_aled_take_byte(chip, byte)))
		return true;

	chip->refused++;
	xfer->phase = PHASE_DISCARD;
	return false;
}

static u8 sim_aled_next_reply(struct aled_chip *chip)
{
	struct aled_transfer *xfer = &chip->xfer;
	unsigned int reg = sim_aled_next_register(xfer);

	if (xfer->command->action == DO_READ) {
		if (reg == REG_VERSION)
			return chip->version;
		if (chip->readings.reads_cells && reg >= REG_SAM_FIRST && reg <= REG_SAM_LAST)
			return chip->otp.cells[reg - REG_SAM_FIRST];
	}
	return sim_aled_read_register(chip, reg);
}

static u8 sim_aled_next_code_byte(struct aled_chip *chip)
{
	struct aled_transfer *xfer = &chip->xfer;

	xfer->mid_byte = !xfer->mid_byte;
	if (xfer->mid_byte)
		xfer->byte = sim_aled_next_reply(chip);
	if (xfer->mid_byte == chip->readings.low_nibble_first)
		return code_bytes[xfer->byte & 0xf];
	return code_bytes[xfer->byte >> 4];
}

static u8 sim_aled_i2c_read(struct sim_model *model)
{
	struct aled_chip *chip = model->priv;
	struct aled_transfer *xfer = &chip->xfer;
	u8 byte;

	if (xfer->phase != PHASE_REPLY || !xfer->command)
		return 0xff;

	byte = xfer->hamming ? sim_aled_next_code_byte(chip) : sim_aled_next_reply(chip);
	if (xfer->replied++ == chip->faults.corrupt_index) {
		byte ^= chip->faults.corrupt_mask;
		chip->faults.corrupt_mask = 0;
	}
	return byte;
}

static void sim_aled_end_message(struct aled_chip *chip)
{
	struct aled_transfer *xfer = &chip->xfer;

	if (xfer->phase != PHASE_DISCARD && xfer->phase != PHASE_ADDRESS) {
		if (xfer->mid_byte)
			sim_violation(chip->model, "message ends between two code bytes");
		if (xfer->conf_1_pending)
			sim_violation(chip->model, "BDM_conf_1 written without BDM_conf_2");
	}
	/* On one reading of Tables 17 and 18, a status read clears the faulty channels. */
	if (xfer->status_read) {
		chip->regs.faulty = 0;
		sim_aled_update(chip);
	}
	memset(xfer, 0, sizeof(*xfer));
}

static bool sim_aled_acks_address(struct aled_chip *chip, u8 address)
{
	if (chip->faults.cut || chip->faults.vddd_off || address != sim_aled_address(chip))
		return false;
	return address != BLANK_ADDRESS || !chip->readings.blank_needs_cs || chip->otp.cs_high;
}

static void sim_aled_start_reply(struct aled_chip *chip, const struct aled_transfer *request)
{
	struct aled_transfer *xfer = &chip->xfer;

	xfer->phase = PHASE_REPLY;
	if (request->phase == PHASE_DATA &&
	    (request->command->action == DO_READ || request->command->action == DO_DIRECT)) {
		xfer->command = request->command;
		xfer->reg = request->reg;
	} else if (request->phase != PHASE_DISCARD) {
		sim_violation(chip->model, "read without a read command in the same transfer");
	}
}

static bool sim_aled_i2c_start(struct sim_model *model, u8 address_byte, u32 rate_hz)
{
	struct aled_chip *chip = model->priv;
	struct aled_transfer previous = chip->xfer;

	sim_aled_end_message(chip);
	if (!sim_aled_acks_address(chip, address_byte >> 1) || sim_aled_interrupts_burn(chip))
		return false;
	/* A PWM period may have ended since the last message. */
	sim_aled_update(chip);
	if (rate_hz > I2C_MAX_FAST_MODE_FREQ)
		sim_violation(model, "clock of %u Hz is above 400 kHz", rate_hz);

	chip->xfer.hamming = chip->regs.sam[SAM_SETTING] & SETTING_HAMMING;
	if (address_byte & 1)
		sim_aled_start_reply(chip, &previous);
	else
		chip->xfer.phase = PHASE_ADDRESS;
	return true;
}

/* Section 18.2: the burn may begin before the host has ended the message that asks for it. */
static u64 sim_aled_i2c_stretch_ns(struct sim_model *model)
{
	struct aled_chip *chip = model->priv;

	if (!chip->readings.stretches_burn || !chip->xfer.command || !sim_aled_advance_burn(chip))
		return 0;
	return chip->otp.burn_end_ns - sim_now_ns(model);
}

static void sim_aled_i2c_stop(struct sim_model *model)
{
	sim_aled_end_message(model->priv);
}

const struct sim_i2c_ops sim_aled_i2c_ops = {
	.start = sim_aled_i2c_start,
	.write = sim_aled_i2c_write,
	.read = sim_aled_i2c_read,
	.stretch_ns = sim_aled_i2c_stretch_ns,
	.stop = sim_aled_i2c_stop,
};
