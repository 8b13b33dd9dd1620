// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS3820's SPI frames (Figures 94-113), one for each chip select pulse.
 *
 *   MOSI  | B S chip | count, unless S | R register | data ... | 00 ...
 *   MISO  | 00 for each chip | MOSI again, with the values of a read as its data
 *
 * With B, chip 0x00 gives every chip the same data and chip 0x3f gives each its
 * own. A chip delays the stream by a byte, so chip K misses the last K - 1.
 */
#include <linux/hash.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../bus.h"
#include "chip.h"

#define BROADCAST	BIT(7)
#define SINGLE_BYTE	BIT(6)
#define DEV_ADDR	GENMASK(5, 0)
#define ADDR_SAME	0x00
#define ADDR_EACH	0x3f
#define REG_READ	BIT(7)
#define MAX_SCLK_HZ	10000000

struct command {
	bool broadcast;
	bool read;
	unsigned int address;
	unsigned int count;
	unsigned int reg;
	size_t header_size;
};

static __printf(2, 3) void sim_as3820_frame_violation(struct chain *chain, const char *format, ...)
{
	va_list args;
	struct va_format text = { .fmt = format, .va = &args };

	if (chain->noisy)
		return;
	va_start(args, format);
	sim_violation(chain->model, "%pV", &text);
	va_end(args);
}

static bool sim_as3820_parse_header(const struct chain *chain, struct command *cmd)
{
	const u8 *frame = chain->frame;

	cmd->header_size = frame[0] & SINGLE_BYTE ? 2 : 3;
	if (chain->received < cmd->header_size)
		return false;
	cmd->broadcast = frame[0] & BROADCAST;
	cmd->address = frame[0] & DEV_ADDR;
	cmd->count = frame[0] & SINGLE_BYTE ? 1 : frame[1];
	cmd->read = frame[cmd->header_size - 1] & REG_READ;
	cmd->reg = frame[cmd->header_size - 1] & ~REG_READ;
	return true;
}

/* Returns the reason why no chip can act on this header, or NULL. */
static const char *sim_as3820_header_error(const struct command *cmd)
{
	bool for_all = cmd->address == ADDR_SAME || cmd->address == ADDR_EACH;

	if (cmd->broadcast != for_all)
		return "the broadcast bit and the chip address disagree";
	if (cmd->broadcast && cmd->read)
		return "broadcast read";
	if (!cmd->count)
		return "block of no bytes";
	return NULL;
}

static void sim_as3820_check_registers(struct chain *chain, const struct command *cmd)
{
	unsigned int reg;

	for (reg = cmd->reg; reg < cmd->reg + cmd->count; reg++) {
		const char *kind = sim_as3820_forbidden(reg, !cmd->read);

		if (kind) {
			sim_as3820_frame_violation(chain, "%s %s register 0x%02x",
						   cmd->read ? "read of" : "write to", kind, reg);
			return;
		}
	}
}

static void sim_as3820_check_length(struct chain *chain, const struct command *cmd)
{
	unsigned int chips = chain->model->num_nodes;
	size_t kept = min(chain->received, sizeof(chain->frame));
	size_t end = cmd->header_size, needed;

	if (cmd->read) {
		needed = end + cmd->count + chips;
	} else {
		end += cmd->count * (cmd->address == ADDR_EACH ? chips : 1);
		needed = end + (cmd->broadcast ? chips : cmd->address) - 1;
	}

	if (!cmd->broadcast && cmd->address > chips)
		sim_as3820_frame_violation(chain, "no chip %u in a chain of %u", cmd->address,
					   chips);
	else if (chain->received < needed)
		sim_as3820_frame_violation(chain, "frame cut short: %zu bytes of %zu",
					   chain->received, needed);
	else if (memchr_inv(chain->frame + end, 0, kept - end))
		sim_as3820_frame_violation(chain, "filler is not zero");
}

/* Two readings ask for another amount of filler than the figures' least. */
static bool sim_as3820_filler_suits(const struct chain *chain, const struct command *cmd)
{
	unsigned int chips = chain->model->num_nodes;
	unsigned int blocks = cmd->address == ADDR_EACH ? chips : 1;
	unsigned int last_chip = cmd->broadcast ? chips : cmd->address;
	size_t least = cmd->header_size + cmd->count * blocks + last_chip - 1;

	if (chain->readings.exact_filler)
		return chain->received == least;
	if (chain->readings.block_needs_more_filler && !cmd->broadcast && cmd->count > 1 &&
	    cmd->address > 1)
		return chain->received > least;
	return true;
}

static void sim_as3820_write_chip(struct chip *chip, const struct command *cmd)
{
	size_t start = cmd->header_size;
	struct chain *chain = chip->chain;
	unsigned int i;

	if (cmd->address == ADDR_EACH)
		start += (chip->number - 1) * cmd->count;
	if (start + cmd->count + chip->number - 1 > chain->received)
		return;

	for (i = 0; i < cmd->count; i++)
		sim_as3820_write(chip, cmd->reg + i, chain->frame[start + i]);
	chip->logic.latch_pending = true;
	sim_as3820_settle(chip);
}

/* Sends the VSYNC edge that is due ahead of this write. Returns whether the write is lost. */
static bool sim_as3820_edge_drops_write(struct chain *chain)
{
	struct chip *chip;

	if (!chain->edge_before_write)
		return false;
	chain->edge_before_write = false;
	sim_as3820_pulse_vsync(chain);
	if (!chain->readings.vsync_drops_write)
		return false;
	for (chip = chain->chips; chip < chain->chips + chain->powered; chip++)
		chip->upset = true;
	return true;
}

static void sim_as3820_end_frame(struct chain *chain)
{
	struct command cmd;
	const char *error;
	struct chip *chip;

	if (chain->noisy)
		for (chip = chain->chips; chip < chain->chips + chain->powered; chip++)
			chip->upset = true;
	if (!memchr_inv(chain->frame, 0, min(chain->received, sizeof(chain->frame))))
		return;

	if (!chain->frame[0])
		error = "padding ahead of the command";
	else if (!sim_as3820_parse_header(chain, &cmd))
		error = "frame cut short in its header";
	else
		error = sim_as3820_header_error(&cmd);
	if (error) {
		sim_as3820_frame_violation(chain, "%s", error);
		return;
	}

	sim_as3820_check_registers(chain, &cmd);
	if (!chain->wiring.length_misstated)
		sim_as3820_check_length(chain, &cmd);
	if (cmd.read || !sim_as3820_filler_suits(chain, &cmd) || sim_as3820_edge_drops_write(chain))
		return;
	if (cmd.broadcast) {
		for (chip = chain->chips; chip < chain->chips + chain->powered; chip++)
			sim_as3820_write_chip(chip, &cmd);
	} else if (cmd.address <= chain->powered) {
		sim_as3820_write_chip(&chain->chips[cmd.address - 1], &cmd);
	}
	if (chain->wiring.dcdcen_powers_leds)
		sim_as3820_settle_all(chain);
}

static void sim_as3820_chip_select(struct sim_model *model, bool selected)
{
	struct chain *chain = model->priv;

	sim_as3820_catch_up(chain);
	if (!selected)
		sim_as3820_end_frame(chain);
	chain->received = 0;
	chain->noisy = false;
}

/* Fills @miso with the delayed MOSI. The transfer begins at byte @first of the frame. */
static void sim_as3820_echo_mosi(const struct chain *chain, u8 *miso, size_t first, size_t len)
{
	size_t delay = chain->powered;
	size_t from = max(first, delay);
	size_t to = min(first + len, delay + sizeof(chain->frame));

	memset(miso, 0, len);
	if (from < to)
		memcpy(miso + from - first, chain->frame + from - delay, to - from);
}

static void sim_as3820_answer_read(const struct chain *chain, u8 *miso, size_t first, size_t len)
{
	struct command cmd;
	unsigned int i;

	if (!sim_as3820_parse_header(chain, &cmd) || !cmd.read || sim_as3820_header_error(&cmd) ||
	    cmd.address > chain->powered)
		return;

	for (i = 0; i < cmd.count; i++) {
		const struct chip *chip = &chain->chips[cmd.address - 1];
		size_t at = chain->powered + cmd.header_size + i;

		if (at >= first && at < first + len)
			miso[at - first] = sim_as3820_read(chip, cmd.reg + i);
	}
}

/* The bus has filled MISO with ones. The noise is the same in every run. */
static void sim_as3820_leave_miso_undriven(const struct chain *chain, u8 *miso, size_t len)
{
	size_t i;

	if (chain->wiring.miso_rests_low)
		memset(miso, 0, len);
	else if (chain->readings.miso_floats)
		for (i = 0; i < len; i++)
			miso[i] = hash_32(len + i, BITS_PER_BYTE);
}

static void sim_as3820_transfer(struct sim_model *model, const struct sim_spi_transfer *xfer)
{
	struct chain *chain = model->priv;
	size_t first = chain->received;

	if (xfer->rate_hz > MAX_SCLK_HZ)
		sim_violation(model, "SCLK at %u Hz is above 10 MHz", xfer->rate_hz);
	if (xfer->mode & (SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_NO_CS))
		sim_violation(model, "not SPI mode 0 with an active-low chip select");

	if (first < sizeof(chain->frame))
		memcpy(chain->frame + first, xfer->mosi,
		       min(xfer->len, sizeof(chain->frame) - first));
	chain->received += xfer->len;
	if (model->bus->noise_ppm)
		chain->noisy = true;

	if (chain->wiring.no_miso || chain->powered < model->num_nodes) {
		sim_as3820_leave_miso_undriven(chain, xfer->miso, xfer->len);
		return;
	}
	sim_as3820_echo_mosi(chain, xfer->miso, first, xfer->len);
	sim_as3820_answer_read(chain, xfer->miso, first, xfer->len);
}

const struct sim_spi_ops sim_as3820_spi_ops = {
	.select = sim_as3820_chip_select,
	.transfer = sim_as3820_transfer,
};
