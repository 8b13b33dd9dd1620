// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands on the SPI bus. A command whose echo on MISO is wrong is sent again.
 *
 * During a check, a waiting frame may run before each command is encoded, but
 * never after a command. So no frame changes the images between a check's last
 * read and its comparison of that read with the images.
 */
#include <linux/math64.h>
#include <linux/slab.h>

#include "as3820.h"

/* Datasheet figure 13. */
#define MAX_SPEED_HZ	10000000
#define CS_SETUP_NS	50
#define CS_HOLD_NS	100
#define CS_INACTIVE_NS	100

#define ATTEMPTS	3

static void as3820_set_default_delay(struct spi_delay *delay, u16 ns)
{
	if (!delay->value)
		*delay = (struct spi_delay) { .value = ns, .unit = SPI_DELAY_UNIT_NSECS };
}

static int as3820_allocate_buffers(struct device *dev, u8 **mosi, u8 **miso)
{
	*mosi = devm_kzalloc(dev, AS3820_BUFFER_SIZE, GFP_KERNEL);
	*miso = devm_kzalloc(dev, AS3820_BUFFER_SIZE, GFP_KERNEL);
	if (!*mosi || !*miso)
		return -ENOMEM;
	return 0;
}

int as3820_link_init(struct as3820 *as)
{
	struct spi_device *spi = as->spi;
	struct as3820_flight *flight;
	int err;

	spi->mode &= ~SPI_MODE_X_MASK;
	spi->bits_per_word = BITS_PER_BYTE;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)MAX_SPEED_HZ);
	as3820_set_default_delay(&spi->cs_setup, CS_SETUP_NS);
	as3820_set_default_delay(&spi->cs_hold, CS_HOLD_NS);
	as3820_set_default_delay(&spi->cs_inactive, CS_INACTIVE_NS);
	err = spi_setup(spi);
	if (err)
		return dev_err_probe(&spi->dev, err, "cannot set SPI mode 0\n");

	for (flight = as->flights; flight < as->flights + ARRAY_SIZE(as->flights); flight++) {
		flight->as = as;
		err = as3820_allocate_buffers(&spi->dev, &flight->mosi, &flight->miso);
		if (err)
			return err;
	}
	return as3820_allocate_buffers(&spi->dev, &as->mosi, &as->miso);
}

static u64 as3820_clocks_to_ns(struct as3820 *as, unsigned int clocks)
{
	return div_u64((u64)clocks * NSEC_PER_SEC, as->spi->max_speed_hz);
}

u64 as3820_bus_time_ns(struct as3820 *as, unsigned int bytes)
{
	return as3820_clocks_to_ns(as, bytes * BITS_PER_BYTE);
}

/* Reports bus time to the class. Some controllers pause for a clock after each byte. */
void as3820_charge(struct as3820 *as, unsigned int bytes)
{
	ledchain_charge(as->chain, as3820_clocks_to_ns(as, bytes * (BITS_PER_BYTE + 1)));
}

/* Sends as->mosi. "size" is what the encoder returned, so it may be an error. */
static int as3820_exchange(struct as3820 *as, struct spi_transfer *transfer, int size)
{
	if (size < 0)
		return size;
	*transfer = (struct spi_transfer) {
		.tx_buf = as->mosi,
		.rx_buf = as->chain->readable ? as->miso : NULL,
		.len = size,
	};
	as3820_charge(as, size);
	return spi_sync_transfer(as->spi, transfer, 1);
}

/* Most of what a chain answers to the measuring read is zeros, even with some wrong bits. */
static bool as3820_is_noise(const u8 *miso, size_t len)
{
	size_t i, zeros = 0;

	for (i = 0; i < len; i++)
		if (!miso[i])
			zeros++;
	return zeros < len / 4;
}

static int as3820_measure_once(struct as3820 *as, const struct as3820_command *command)
{
	struct spi_transfer transfer;
	int err;

	ledchain_yield(as->chain, 0);
	err = as3820_exchange(as, &transfer, as3820_encode_read(command, as->mosi));
	if (err)
		return err;
	if (as3820_is_noise(as->miso, transfer.len))
		return 0;
	return as3820_count_chips(as->mosi, as->miso, transfer.len);
}

/* Returns the number of chips, 0 if nothing drives MISO, or a negative error. */
int as3820_measure(struct as3820 *as)
{
	size_t room = spi_max_transfer_size(as->spi) - AS3820_MAX_HEADER;
	const struct as3820_command command = {
		.chip = 1,
		.reg = AS3820_ID,
		.count = 1,
		.chips = min_t(size_t, room, AS3820_MAX_CHIPS),
	};
	int attempt, result = -EBADMSG;

	for (attempt = 0; attempt < ATTEMPTS && result == -EBADMSG; attempt++)
		result = as3820_measure_once(as, &command);
	return result;
}

/*
 * Returns -EBADMSG if a write's echo is wrong. May be called from any context.
 * "delay" is the length of the chain, or 0 if that is unknown. A silent MISO is
 * no error, because the chips ahead of a break in the chain still take writes.
 */
int as3820_verify(struct as3820 *as, const struct spi_transfer *transfer, unsigned int delay)
{
	if (!delay ||
	    as3820_check_echo(transfer->tx_buf, transfer->rx_buf, transfer->len, delay) != -EBADMSG)
		return 0;
	atomic_set(&as->garbled, true);
	return -EBADMSG;
}

static struct as3820_command as3820_write_command(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	return (struct as3820_command) {
		.chip = target,
		.reg = reg,
		.count = count,
		.chips = as->chain->num_nodes,
		.echo = as->chain->readable,
	};
}

/* Returns the shortest command that writes these registers from the images. */
struct as3820_command as3820_plan(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	unsigned int i;

	for (i = 1; target == AS3820_ALL && i < as->chain->num_nodes; i++)
		if (memcmp(as->chips[i].regs + reg, as->chips[0].regs + reg, count))
			target = AS3820_EACH;
	return as3820_write_command(as, target, reg, count);
}

int as3820_encode_image(struct as3820 *as, const struct as3820_command *command, u8 *mosi)
{
	bool broadcast = command->chip == AS3820_ALL || command->chip == AS3820_EACH;
	const struct as3820_chip *first = &as->chips[broadcast ? 0 : command->chip - 1];

	return as3820_encode_write(command, first->regs + command->reg, sizeof(*first), mosi);
}

static int as3820_write_once(struct as3820 *as, u8 target, u8 reg, const u8 *values, u8 count)
{
	struct as3820_command command;
	struct spi_transfer transfer;
	int size, err;

	if (values) {
		command = as3820_write_command(as, target, reg, count);
		size = as3820_encode_write(&command, values, 0, as->mosi);
	} else {
		command = as3820_plan(as, target, reg, count);
		size = as3820_encode_image(as, &command, as->mosi);
	}
	err = as3820_exchange(as, &transfer, size);
	if (err)
		return err;
	return as3820_verify(as, &transfer, as->length);
}

/* If "values" is NULL, the values come from the images. */
int as3820_write(struct as3820 *as, u8 target, u8 reg, const u8 *values, u8 count)
{
	int attempt, err = -EBADMSG;

	for (attempt = 0; attempt < ATTEMPTS && err == -EBADMSG; attempt++) {
		ledchain_yield(as->chain, 0);
		err = as3820_write_once(as, target, reg, values, count);
	}
	return err;
}

int as3820_write_image(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	return as3820_write(as, target, reg, NULL, count);
}

int as3820_write_byte(struct as3820 *as, u8 target, u8 reg, u8 value)
{
	return as3820_write(as, target, reg, &value, 1);
}

static int as3820_read_once(struct as3820 *as, const struct as3820_command *command, u8 *values)
{
	struct spi_transfer transfer;
	int err;

	err = as3820_exchange(as, &transfer, as3820_encode_read(command, as->mosi));
	if (err)
		return err;
	return as3820_decode_read(command, as->mosi, as->miso, values);
}

/* No frame runs between these three commands, as it might lock the groups again. */
static int as3820_read_unlocked(struct as3820 *as, const struct as3820_command *command, u8 *values)
{
	const u8 unlock = AS3820_UNLOCK_BOTH, lock = AS3820_LOCK_BOTH;
	int err, lock_err;

	err = as3820_write_once(as, command->chip, AS3820_LOCK, &unlock, 1);
	if (!err)
		err = as3820_read_once(as, command, values);
	lock_err = as3820_write_once(as, command->chip, AS3820_LOCK, &lock, 1);
	if (err)
		return err;
	return lock_err;
}

/* Returns -ENXIO if the chip does not answer, and -EBADMSG if the answer is garbled. */
int as3820_read(struct as3820 *as, u8 chip, u8 reg, u8 *values, u8 count)
{
	const struct as3820_command command = {
		.chip = chip,
		.reg = reg,
		.count = count,
		.chips = as->length,
	};
	int attempt, err = -EBADMSG;

	if (chip > as->length)
		return -ENXIO;
	for (attempt = 0; attempt < ATTEMPTS && err == -EBADMSG; attempt++) {
		ledchain_yield(as->chain, 0);
		if (as->reads_need_unlock)
			err = as3820_read_unlocked(as, &command, values);
		else
			err = as3820_read_once(as, &command, values);
		if (err == -EBADMSG)
			atomic_set(&as->garbled, true);
	}
	return err;
}

/* Takes the chain's lock. Returns -ENODATA if the link is write-only or the chip is silent. */
int as3820_read_for_user(struct ledchain_node *node, u8 reg, u8 *values, u8 count)
{
	int err;

	err = ledchain_lock(node->chain);
	if (err)
		return err;
	err = as3820_read(as3820_of(node), node->number, reg, values, count);
	ledchain_unlock(node->chain);
	return ledchain_user_result(node->chain, err);
}
