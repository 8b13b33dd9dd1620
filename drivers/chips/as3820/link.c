// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands on the SPI bus, each repeated until its echo is right. A check lets
 * frames pass before a command is encoded, so that the images are as it found
 * them when its last command returns.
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

static void default_delay(struct spi_delay *delay, u16 ns)
{
	if (!delay->value)
		*delay = (struct spi_delay) { .value = ns, .unit = SPI_DELAY_UNIT_NSECS };
}

static int allocate_buffers(struct device *dev, u8 **mosi, u8 **miso)
{
	*mosi = devm_kzalloc(dev, AS3820_BUFFER_SIZE, GFP_KERNEL);
	*miso = devm_kzalloc(dev, AS3820_BUFFER_SIZE, GFP_KERNEL);
	return *mosi && *miso ? 0 : -ENOMEM;
}

int as3820_link_init(struct as3820 *as)
{
	struct spi_device *spi = as->spi;
	struct as3820_flight *flight;
	int err;

	spi->mode &= ~SPI_MODE_X_MASK;
	spi->bits_per_word = BITS_PER_BYTE;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)MAX_SPEED_HZ);
	default_delay(&spi->cs_setup, CS_SETUP_NS);
	default_delay(&spi->cs_hold, CS_HOLD_NS);
	default_delay(&spi->cs_inactive, CS_INACTIVE_NS);
	err = spi_setup(spi);
	if (err)
		return dev_err_probe(&spi->dev, err, "cannot set SPI mode 0\n");

	for (flight = as->flights; flight < as->flights + ARRAY_SIZE(as->flights); flight++) {
		flight->as = as;
		err = allocate_buffers(&spi->dev, &flight->mosi, &flight->miso);
		if (err)
			return err;
	}
	return allocate_buffers(&spi->dev, &as->mosi, &as->miso);
}

u64 as3820_bus_time_ns(struct as3820 *as, unsigned int bytes)
{
	return div_u64((u64)bytes * BITS_PER_BYTE * NSEC_PER_SEC, as->spi->max_speed_hz);
}

/* Sends what is in the buffer. Every encoder's result may be given as the size. */
static int exchange(struct as3820 *as, struct spi_transfer *transfer, int size)
{
	if (size < 0)
		return size;
	*transfer = (struct spi_transfer) {
		.tx_buf = as->mosi,
		.rx_buf = as->chain->readable ? as->miso : NULL,
		.len = size,
	};
	as->bytes += size;
	return spi_sync_transfer(as->spi, transfer, 1);
}

/* Returns the number of chips, 0 if MISO is silent, or a negative error. */
int as3820_measure(struct as3820 *as)
{
	size_t room = spi_max_transfer_size(as->spi) - AS3820_MAX_HEADER;
	const struct as3820_command command = {
		.chip = 1,
		.reg = AS3820_ID,
		.count = 1,
		.chips = min_t(size_t, room, AS3820_MAX_CHIPS),
	};
	struct spi_transfer transfer;
	int attempt, result = -EBADMSG;

	for (attempt = 0; attempt < ATTEMPTS && result == -EBADMSG; attempt++) {
		ledchain_yield(as->chain, 0);
		result = exchange(as, &transfer, as3820_encode_read(&command, as->mosi)) ?:
			 as3820_count_chips(as->mosi, as->miso, transfer.len);
	}
	return result;
}

/*
 * From any context; "delay" is the length of the chain, or 0 if it is unknown.
 * Silence is no failure, as the chips ahead of a break still take writes.
 */
int as3820_verify(struct as3820 *as, const struct spi_transfer *transfer, unsigned int delay)
{
	if (!delay ||
	    as3820_check_echo(transfer->tx_buf, transfer->rx_buf, transfer->len, delay) != -EBADMSG)
		return 0;
	atomic_set(&as->garbled, true);
	return -EBADMSG;
}

static struct as3820_command write_command(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	return (struct as3820_command) {
		.chip = target,
		.reg = reg,
		.count = count,
		.chips = as->chain->num_nodes,
		.echo = as->chain->readable,
	};
}

/* The shortest command that writes these registers from the images. */
struct as3820_command as3820_plan(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	unsigned int i;

	for (i = 1; target == AS3820_ALL && i < as->chain->num_nodes; i++)
		if (memcmp(as->chips[i].regs + reg, as->chips[0].regs + reg, count))
			target = AS3820_EACH;
	return write_command(as, target, reg, count);
}

int as3820_encode_image(struct as3820 *as, const struct as3820_command *command, u8 *mosi)
{
	bool broadcast = command->chip == AS3820_ALL || command->chip == AS3820_EACH;
	const struct as3820_chip *first = &as->chips[broadcast ? 0 : command->chip - 1];

	return as3820_encode_write(command, first->regs + command->reg, sizeof(*first), mosi);
}

static int encode_write(struct as3820 *as, u8 target, u8 reg, const u8 *values, u8 count)
{
	struct as3820_command command;

	if (values) {
		command = write_command(as, target, reg, count);
		return as3820_encode_write(&command, values, 0, as->mosi);
	}
	command = as3820_plan(as, target, reg, count);
	return as3820_encode_image(as, &command, as->mosi);
}

/* Without values, it writes those of the images. */
int as3820_write(struct as3820 *as, u8 target, u8 reg, const u8 *values, u8 count)
{
	struct spi_transfer transfer;
	int attempt, err = -EBADMSG;

	for (attempt = 0; attempt < ATTEMPTS && err == -EBADMSG; attempt++) {
		ledchain_yield(as->chain, 0);
		err = exchange(as, &transfer, encode_write(as, target, reg, values, count)) ?:
		      as3820_verify(as, &transfer, as->length);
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

/* Ends a run of unlocked writes, whose result is "err", even if they failed. */
int as3820_lock_groups(struct as3820 *as, u8 target, int err)
{
	int lock_err = as3820_write_byte(as, target, AS3820_LOCK, AS3820_LOCK_BOTH);

	return err ?: lock_err;
}

/* As as3820_write_image(), for registers of group 1. */
int as3820_write_locked(struct as3820 *as, u8 target, u8 reg, u8 count)
{
	int err = as3820_write_byte(as, target, AS3820_LOCK, AS3820_UNLOCK_GROUP1) ?:
		  as3820_write_image(as, target, reg, count);

	return as3820_lock_groups(as, target, err);
}

/* Gives -ENXIO if the chip does not answer, and -EBADMSG if the answer is garbled. */
int as3820_read(struct as3820 *as, u8 chip, u8 reg, u8 *values, u8 count)
{
	const struct as3820_command command = {
		.chip = chip,
		.reg = reg,
		.count = count,
		.chips = as->length,
	};
	struct spi_transfer transfer;
	int attempt, err = -EBADMSG;

	if (chip > as->length)
		return -ENXIO;
	for (attempt = 0; attempt < ATTEMPTS && err == -EBADMSG; attempt++) {
		ledchain_yield(as->chain, 0);
		err = exchange(as, &transfer, as3820_encode_read(&command, as->mosi)) ?:
		      as3820_decode_read(&command, as->mosi, as->miso, values);
		if (err == -EBADMSG)
			atomic_set(&as->garbled, true);
	}
	return err;
}

/* Takes the lock, and gives -ENODATA if the link or the chip cannot answer. */
int as3820_read_for_user(struct ledchain_node *node, u8 reg, u8 *values, u8 count)
{
	int err = ledchain_lock(node->chain);

	if (err)
		return err;
	err = as3820_read(as3820_of(node), node->number, reg, values, count);
	ledchain_unlock(node->chain);
	return ledchain_user_result(node->chain, err);
}
