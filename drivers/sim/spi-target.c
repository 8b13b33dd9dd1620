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
 * @fwnode: its device-tree entry
 * @timer: fires when @burst has ended
 * @lock: covers what follows
 * @message: the message that waits for bytes, or NULL
 * @armed_ns: when that message was submitted
 * @bits: how many it has received
 * @burst: the bytes that a chip is sending; their size is 0 if there are none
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

static struct spi_transfer *sim_spi_target_xfer(struct spi_message *message)
{
	return list_first_entry(&message->transfers, struct spi_transfer, transfer_list);
}

static void sim_spi_target_shift_in(struct sim_spi_target *target, bool level)
{
	struct spi_transfer *xfer = sim_spi_target_xfer(target->message);
	u8 *bytes = xfer->rx_buf, mask = 0x80 >> target->bits % BITS_PER_BYTE;
	size_t index = target->bits / BITS_PER_BYTE;

	if (index == xfer->len)
		return;
	bytes[index] = level ? bytes[index] | mask : bytes[index] & ~mask;
	target->bits++;
}

/* Under the lock. Returns whether the message is full now. */
static bool sim_spi_target_take_burst(struct sim_spi_target *target)
{
	struct sim_spi_burst *burst = &target->burst;
	unsigned int bit, bits = burst->size * BITS_PER_BYTE;

	burst->size = 0;
	if (!bits || !target->message || target->armed_ns > burst->start_ns)
		return false;
	if (burst->stray_clock)
		sim_spi_target_shift_in(target, false);
	for (bit = 0; bit < bits; bit++) {
		u8 byte = burst->data[bit / BITS_PER_BYTE];

		sim_spi_target_shift_in(target, byte & (0x80 >> bit % BITS_PER_BYTE));
	}
	return target->bits / BITS_PER_BYTE == sim_spi_target_xfer(target->message)->len;
}

/* Delivers the burst if it ends by the given time, and ends the message if full or aborted. */
static void sim_spi_target_advance(struct sim_spi_target *target, u64 until_ns, bool abort)
{
	struct spi_message *message = NULL;
	unsigned long flags;
	bool full;

	spin_lock_irqsave(&target->lock, flags);
	full = target->burst.end_ns <= until_ns && sim_spi_target_take_burst(target);
	if (target->message && (full || abort)) {
		swap(message, target->message);
		message->status = full ? 0 : -EINTR;
		message->actual_length = target->bits / BITS_PER_BYTE;
	}
	spin_unlock_irqrestore(&target->lock, flags);

	if (message && message->complete)
		message->complete(message->context);
}

static enum hrtimer_restart sim_spi_target_burst_ended(struct hrtimer *timer)
{
	sim_spi_target_advance(container_of(timer, struct sim_spi_target, timer), ktime_get_ns(),
			       false);
	return HRTIMER_NORESTART;
}

bool sim_spi_target_exists(struct sim_model *model)
{
	return model->bus->spi_target;
}

static bool sim_spi_target_samples_falling(const struct spi_device *spi)
{
	u32 mode = spi->mode & SPI_MODE_X_MASK;

	return mode == SPI_MODE_1 || mode == SPI_MODE_2;
}

void sim_spi_target_clock_in(struct sim_model *model, struct sim_spi_burst *burst)
{
	struct sim_spi_target *target = model->bus->spi_target;
	bool wrong_edge;

	/* Within one message the bus can run ahead of the timer. */
	sim_spi_target_advance(target, U64_MAX, false);
	sim_add_noise(model->bus, burst->data, burst->size);

	spin_lock_irq(&target->lock);
	target->burst = *burst;
	wrong_edge = target->message &&
		     sim_spi_target_samples_falling(target->message->spi) != burst->falling_edge;
	spin_unlock_irq(&target->lock);

	if (wrong_edge)
		sim_violation(model, "the SPI target samples at the wrong clock edge");
	hrtimer_start(&target->timer, ns_to_ktime(burst->end_ns), HRTIMER_MODE_ABS);
}

static int sim_spi_target_arm(struct spi_device *spi, struct spi_message *message)
{
	struct sim_spi_target *target = spi_controller_get_devdata(spi->controller);
	unsigned long flags;
	int err = -EBUSY;

	if (!list_is_singular(&message->transfers) || !sim_spi_target_xfer(message)->rx_buf ||
	    !sim_spi_target_xfer(message)->len)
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

static int sim_spi_target_abort(struct spi_controller *ctlr)
{
	sim_spi_target_advance(spi_controller_get_devdata(ctlr), ktime_get_ns(), true);
	return 0;
}

static void sim_spi_target_stop(void *data)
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
	int err;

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
	hrtimer_setup(&target->timer, sim_spi_target_burst_ended, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);
	bus->spi_target = target;

	device_set_node(&ctlr->dev, fwnode);
	ctlr->bus_num = -1;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_NO_CS;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->transfer = sim_spi_target_arm;
	ctlr->target_abort = sim_spi_target_abort;
	err = devm_add_action_or_reset(bus->dev, sim_spi_target_stop, target);
	if (err)
		return err;
	return devm_spi_register_controller(bus->dev, ctlr);
}
