// SPDX-License-Identifier: GPL-2.0-only
/*
 * A virtual SPI target controller beside the host controller, for chips that
 * clock their own answers. It only receives, and has no chip select.
 *
 * It does without the SPI core's queue, so that a message is armed by the time
 * spi_async() returns, however busy the emulator is.
 */
#include <linux/hrtimer.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>

#include <ledchain/compat.h>

#include "bus.h"
#include "spi-target.h"

/**
 * struct sim_spi_target - the controller
 * @fwnode: its device-tree node
 * @timer: fires when @burst has ended
 * @lock: covers what follows
 * @message: the one that is armed, or NULL
 * @armed_ns: since when
 * @bits: how many it has received
 * @burst: what is on its way; the size is 0 for nothing
 */
struct sim_spi_target {
	struct fwnode_handle *fwnode;
	struct hrtimer timer;
	spinlock_t lock; /* see above */
	struct spi_message *message;
	u64 armed_ns;
	size_t bits;
	struct sim_spi_burst burst;
};

static struct spi_transfer *only_transfer(struct spi_message *message)
{
	return list_first_entry(&message->transfers, struct spi_transfer, transfer_list);
}

static void shift_in(struct sim_spi_target *target, bool level)
{
	struct spi_transfer *xfer = only_transfer(target->message);
	u8 *bytes = xfer->rx_buf, mask = 0x80 >> target->bits % BITS_PER_BYTE;
	size_t index = target->bits / BITS_PER_BYTE;

	if (index == xfer->len)
		return;
	bytes[index] = level ? bytes[index] | mask : bytes[index] & ~mask;
	target->bits++;
}

/* Under the lock. Returns whether the message is full now. */
static bool take_burst(struct sim_spi_target *target)
{
	struct sim_spi_burst *burst = &target->burst;
	unsigned int bit, bits = burst->size * BITS_PER_BYTE;

	burst->size = 0;
	if (!bits || !target->message || target->armed_ns > burst->start_ns)
		return false;
	if (burst->stray_clock)
		shift_in(target, false);
	for (bit = 0; bit < bits; bit++)
		shift_in(target, burst->data[bit / BITS_PER_BYTE] & (0x80 >> bit % BITS_PER_BYTE));
	return target->bits / BITS_PER_BYTE == only_transfer(target->message)->len;
}

/* Delivers the burst if it ends by the given time, and ends the message if full or aborted. */
static void advance(struct sim_spi_target *target, u64 until_ns, bool abort)
{
	struct spi_message *message = NULL;
	unsigned long flags;
	bool full;

	spin_lock_irqsave(&target->lock, flags);
	full = target->burst.end_ns <= until_ns && take_burst(target);
	if (target->message && (full || abort)) {
		swap(message, target->message);
		message->status = full ? 0 : -EINTR;
		message->actual_length = target->bits / BITS_PER_BYTE;
	}
	spin_unlock_irqrestore(&target->lock, flags);

	if (message && message->complete)
		message->complete(message->context);
}

static enum hrtimer_restart burst_ended(struct hrtimer *timer)
{
	advance(container_of(timer, struct sim_spi_target, timer), ktime_get_ns(), false);
	return HRTIMER_NORESTART;
}

bool sim_spi_target_exists(struct sim_model *model)
{
	return model->bus->spi_target;
}

static bool samples_at_falling_edge(const struct spi_device *spi)
{
	return !!(spi->mode & SPI_CPOL) != !!(spi->mode & SPI_CPHA);
}

void sim_spi_target_clock_in(struct sim_model *model, struct sim_spi_burst *burst)
{
	struct sim_spi_target *target = model->bus->spi_target;
	bool wrong_edge;

	/* Within one message the bus can run ahead of the timer. */
	advance(target, U64_MAX, false);
	sim_add_noise(model->bus, burst->data, burst->size);

	spin_lock_irq(&target->lock);
	target->burst = *burst;
	wrong_edge = target->message &&
		     samples_at_falling_edge(target->message->spi) != burst->falling_edge;
	spin_unlock_irq(&target->lock);

	if (wrong_edge)
		sim_violation(model, "the SPI target samples at the wrong clock edge");
	hrtimer_start(&target->timer, ns_to_ktime(burst->end_ns), HRTIMER_MODE_ABS);
}

static int target_arm(struct spi_device *spi, struct spi_message *message)
{
	struct sim_spi_target *target = spi_controller_get_devdata(spi->controller);
	unsigned long flags;
	int err = -EBUSY;

	if (!list_is_singular(&message->transfers) || !only_transfer(message)->rx_buf ||
	    !only_transfer(message)->len)
		return -EINVAL;

	spin_lock_irqsave(&target->lock, flags);
	if (!target->message) {
		target->message = message;
		target->armed_ns = ktime_get_ns();
		target->bits = 0;
		err = 0;
	}
	spin_unlock_irqrestore(&target->lock, flags);
	return err;
}

static int target_abort(struct spi_controller *ctlr)
{
	advance(spi_controller_get_devdata(ctlr), ktime_get_ns(), true);
	return 0;
}

static void stop_target(void *data)
{
	struct sim_spi_target *target = data;

	hrtimer_cancel(&target->timer);
	fwnode_handle_put(target->fwnode);
}

int sim_spi_target_create(struct sim_bus *bus)
{
	struct fwnode_handle *fwnode = device_get_named_child_node(bus->dev, "spi-target");
	struct sim_spi_target *target;
	struct spi_controller *ctlr;

	if (!fwnode)
		return 0;
	ctlr = devm_spi_alloc_target(bus->dev, sizeof(*target));
	if (!ctlr) {
		fwnode_handle_put(fwnode);
		return -ENOMEM;
	}
	target = spi_controller_get_devdata(ctlr);
	target->fwnode = fwnode;
	spin_lock_init(&target->lock);
	hrtimer_setup(&target->timer, burst_ended, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	bus->spi_target = target;

	device_set_node(&ctlr->dev, fwnode);
	ctlr->bus_num = -1;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_NO_CS;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->transfer = target_arm;
	ctlr->target_abort = target_abort;
	return devm_add_action_or_reset(bus->dev, stop_target, target) ?:
	       devm_spi_register_controller(bus->dev, ctlr);
}
