// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/ledchainN and /dev/ledchainN_16. Each descriptor gathers a frame of its
 * own, so that the bytes of two writers never mix.
 */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "core.h"

#define VALUES_AT_ONCE		4
/* An even one for ledchainN, and the next for ledchainN_16. */
#define MINORS_PER_CHAIN	2
#define NUM_MINORS		(MINORS_PER_CHAIN * LEDCHAIN_MAX_CHAINS)

static dev_t first_devt;

/* A class of its own, so that /sys/class/ledchain lists each chain once. */
static struct class ledchain16_class = {
	.name = "ledchain_16",
};

struct frame_file {
	struct ledchain_core *core;
	/* Two bytes a value, as on ledchainN_16. */
	bool wide;
	size_t frame_size;
	unsigned int errors_seen;

	struct mutex write_lock; /* covers the next three */
	u8 *incoming;
	size_t filled;
	u16 *values;

	struct mutex read_lock; /* covers the next two */
	u16 *outgoing;
	bool have_outgoing;
};

static bool ledchain_is_gone(struct frame_file *ff)
{
	return READ_ONCE(ff->core->state) == LEDCHAIN_GONE;
}

/* Turns four bytes into four values, each 257 times its byte. Works in either byte order. */
static u64 ledchain_widen(u64 bytes)
{
	bytes = (bytes | bytes << 16) & 0x0000ffff0000ffffULL;
	bytes = (bytes | bytes << 8) & 0x00ff00ff00ff00ffULL;
	return bytes | bytes << 8;
}

static void ledchain_decode_frame(struct frame_file *ff)
{
	unsigned int i, count = ff->core->layout.num_values;
	const u8 *bytes = ff->incoming;
	u16 *values = ff->values;

	if (ff->wide)
		for (i = 0; i < count; i++)
			values[i] = get_unaligned_le16(bytes + 2 * i);
	else
		for (i = 0; i < count; i += VALUES_AT_ONCE)
			put_unaligned(ledchain_widen(get_unaligned((const u32 *)(bytes + i))),
				      (u64 *)(values + i));
}

static int ledchain_submit_frame(struct frame_file *ff, bool nonblock)
{
	int err;

	ledchain_decode_frame(ff);
	for (;;) {
		err = ledchain_put_frame(ff->core, ff->values);
		if (err != -EAGAIN || nonblock)
			return err;
		err = wait_event_interruptible(ff->core->wait, ledchain_takes_frame(ff->core));
		if (err)
			return err;
	}
}

/* The bytes that complete a frame count as written only once that frame is accepted. */
static ssize_t ledchain_write_part(struct frame_file *ff, struct iov_iter *from, bool nonblock)
{
	size_t size = min(iov_iter_count(from), ff->frame_size - ff->filled);
	int err;

	if (!copy_from_iter_full(ff->incoming + ff->filled, size, from))
		return -EFAULT;
	if (ff->filled + size < ff->frame_size) {
		ff->filled += size;
		return size;
	}

	err = ledchain_submit_frame(ff, nonblock);
	if (err) {
		iov_iter_revert(from, size);
		return err;
	}
	ff->filled = 0;
	return size;
}

static ssize_t ledchain_frame_write(struct kiocb *iocb, struct iov_iter *from)
{
	bool nonblock = iocb->ki_filp->f_flags & O_NONBLOCK;
	struct frame_file *ff = iocb->ki_filp->private_data;
	ssize_t part = 0, written = 0;

	if (ledchain_is_gone(ff))
		return -ENODEV;
	if (mutex_lock_interruptible(&ff->write_lock))
		return -ERESTARTSYS;
	while (iov_iter_count(from)) {
		part = ledchain_write_part(ff, from, nonblock);
		if (part < 0)
			break;
		written += part;
	}
	mutex_unlock(&ff->write_lock);
	if (written)
		return written;
	return part;
}

/* Converts in place. That is safe, as a value is read before its bytes are overwritten. */
static void ledchain_encode_frame(struct frame_file *ff)
{
	u8 *bytes = (u8 *)ff->outgoing;
	unsigned int i;

	for (i = 0; i < ff->core->layout.num_values; i++)
		if (ff->wide)
			put_unaligned_le16(ff->outgoing[i], bytes + 2 * i);
		else
			bytes[i] = ledchain_scale(ff->outgoing[i], U8_MAX);
}

static ssize_t ledchain_frame_read(struct kiocb *iocb, struct iov_iter *to)
{
	struct frame_file *ff = iocb->ki_filp->private_data;
	size_t copied;

	if (ledchain_is_gone(ff))
		return -ENODEV;
	if (iocb->ki_pos >= ff->frame_size || !iov_iter_count(to))
		return 0;
	if (mutex_lock_interruptible(&ff->read_lock))
		return -ERESTARTSYS;

	/* Copy the frame at offset 0 only, so that a read in pieces sees a single frame. */
	if (!iocb->ki_pos || !ff->have_outgoing) {
		ledchain_get_frame(ff->core, ff->outgoing);
		ledchain_encode_frame(ff);
		ff->have_outgoing = true;
	}
	copied = copy_to_iter((u8 *)ff->outgoing + iocb->ki_pos, ff->frame_size - iocb->ki_pos, to);
	mutex_unlock(&ff->read_lock);

	if (!copied)
		return -EFAULT;
	iocb->ki_pos += copied;
	return copied;
}

/* The offset applies to reads only. Writes ignore it. */
static loff_t ledchain_frame_llseek(struct file *file, loff_t offset, int whence)
{
	struct frame_file *ff = file->private_data;

	return fixed_size_llseek(file, offset, whence, ff->frame_size);
}

static __poll_t ledchain_frame_poll(struct file *file, poll_table *wait)
{
	struct frame_file *ff = file->private_data;
	__poll_t events = EPOLLIN | EPOLLRDNORM;

	poll_wait(file, &ff->core->wait, wait);
	if (ledchain_takes_frame(ff->core))
		events |= EPOLLOUT | EPOLLWRNORM;
	return ledchain_is_gone(ff) ? EPOLLERR | EPOLLHUP : events;
}

static int ledchain_frame_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct frame_file *ff = file->private_data;

	return ledchain_sync(ff->core, &ff->errors_seen);
}

static int ledchain_frame_open(struct inode *inode, struct file *file)
{
	bool wide = (inode->i_rdev - first_devt) % MINORS_PER_CHAIN == 1;
	struct ledchain_core *core;
	struct frame_file *ff;
	unsigned int count;

	/* The cdev holds a reference to its device, and so to the chain. */
	if (wide)
		core = container_of(inode->i_cdev, struct ledchain_core, cdev16);
	else
		core = container_of(inode->i_cdev, struct ledchain_core, cdev);
	if (READ_ONCE(core->state) == LEDCHAIN_GONE)
		return -ENODEV;

	count = round_up(core->layout.num_values, VALUES_AT_ONCE);
	ff = kvzalloc(sizeof(*ff) + 3 * count * sizeof(u16), GFP_KERNEL_ACCOUNT);
	if (!ff)
		return -ENOMEM;
	ff->core = core;
	ff->wide = wide;
	ff->frame_size = core->layout.num_values * (wide ? sizeof(u16) : sizeof(u8));
	ff->errors_seen = READ_ONCE(core->queue.error_count);
	ff->values = (u16 *)(ff + 1);
	ff->outgoing = ff->values + count;
	ff->incoming = (u8 *)(ff->outgoing + count);
	mutex_init(&ff->write_lock);
	mutex_init(&ff->read_lock);
	file->private_data = ff;
	return 0;
}

static int ledchain_frame_release(struct inode *inode, struct file *file)
{
	struct frame_file *ff = file->private_data;
	struct ledchain_core *core = ff->core;

	if (ff->filled) {
		atomic_long_inc(&core->statistics.partial_frames);
		pr_warn_ratelimited("ledchain%d%s: dropped an unfinished frame of %zu bytes; a frame has %zu\n",
				    core->id, ff->wide ? "_16" : "", ff->filled, ff->frame_size);
	}
	kvfree(ff);
	return 0;
}

static const struct file_operations ledchain_frame_fops = {
	.owner = THIS_MODULE,
	.open = ledchain_frame_open,
	.release = ledchain_frame_release,
	.read_iter = ledchain_frame_read,
	.write_iter = ledchain_frame_write,
	.splice_write = iter_file_splice_write,
	.llseek = ledchain_frame_llseek,
	.poll = ledchain_frame_poll,
	.fsync = ledchain_frame_fsync,
};

static void ledchain_release_dev16(struct device *dev)
{
	put_device(dev->parent);
}

static int ledchain_add_dev16(struct ledchain_core *core)
{
	struct device *dev = &core->dev16;
	int err;

	device_initialize(dev);
	dev->class = &ledchain16_class;
	dev->parent = get_device(&core->chain.dev);
	dev->devt = core->chain.dev.devt + 1;
	dev->release = ledchain_release_dev16;
	device_set_pm_not_required(dev);
	cdev_init(&core->cdev16, &ledchain_frame_fops);
	core->cdev16.owner = THIS_MODULE;

	err = dev_set_name(dev, "ledchain%d_16", core->id);
	if (!err)
		err = cdev_device_add(&core->cdev16, dev);
	if (err)
		put_device(dev);
	return err;
}

static void ledchain_remove_frame_devices(void *data)
{
	struct ledchain_core *core = data;

	cdev_device_del(&core->cdev16, &core->dev16);
	put_device(&core->dev16);
	cdev_device_del(&core->cdev, &core->chain.dev);
}

int ledchain_frames_add(struct ledchain_core *core)
{
	int err;

	core->chain.dev.devt = first_devt + MINORS_PER_CHAIN * core->id;
	cdev_init(&core->cdev, &ledchain_frame_fops);
	core->cdev.owner = THIS_MODULE;
	err = cdev_device_add(&core->cdev, &core->chain.dev);
	if (err)
		return err;

	err = ledchain_add_dev16(core);
	if (err) {
		cdev_device_del(&core->cdev, &core->chain.dev);
		return err;
	}
	return devm_add_action_or_reset(ledchain_parent(core), ledchain_remove_frame_devices, core);
}

int ledchain_frames_init(void)
{
	int err = alloc_chrdev_region(&first_devt, 0, NUM_MINORS, "ledchain");

	if (err)
		return err;
	err = class_register(&ledchain16_class);
	if (err)
		unregister_chrdev_region(first_devt, NUM_MINORS);
	return err;
}

void ledchain_frames_exit(void)
{
	class_unregister(&ledchain16_class);
	unregister_chrdev_region(first_devt, NUM_MINORS);
}
