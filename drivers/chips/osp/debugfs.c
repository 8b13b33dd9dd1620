// SPDX-License-Identifier: GPL-2.0-only
/* "telegram" in debugfs, for bring-up: write one in hex, then read its answer. */
#include <linux/debugfs.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "osp.h"

#define MAX_TEXT_SIZE	128

/* If the text ends before the CRC, the CRC is added. */
static int osp_parse_telegram(const char *text, struct osp_telegram *telegram)
{
	u8 bytes[OSP_MAX_TELEGRAM];
	int size = ledchain_parse_hex(text, bytes, sizeof(bytes));

	if (size < OSP_HEADER_SIZE)
		return -EINVAL;
	if (size + 1 == osp_announced_size(bytes)) {
		bytes[size] = osp_crc(bytes, size);
		size++;
	}
	/* Packing it again rejects an address that must not be sent. */
	if (osp_unpack(bytes, size, telegram) || osp_pack(telegram, bytes) < 0)
		return -EINVAL;
	return 0;
}

/* An SPI target has to be told how much to receive. */
static unsigned int osp_answer_size(const struct osp_telegram *request)
{
	switch (request->id) {
	case OSP_READSTAT:
	case OSP_READCOMST:
	case OSP_READLEDST:
	case OSP_READTEMP:
	case OSP_READSETUP:
	case OSP_READADC:
	case OSP_READI2CCFG:
		return 1;
	case OSP_READOTTH:
		return OSP_OTTH_SIZE;
	case OSP_IDENTIFY:
	case OSP_READTCOEFFCHN:
		return 4;
	case OSP_READPWM:
		return request->payload[0] >= OSP_PWM_CURRENTS ? OSP_COLORS : 2 * OSP_COLORS;
	case OSP_READLAST:
	case OSP_READOTP:
		return OSP_MAX_PAYLOAD;
	default:
		return 2;
	}
}

static int osp_send_raw(struct osp *osp, const struct osp_telegram *request)
{
	struct osp_telegram answer = { .size = osp_answer_size(request) };
	struct osp_branch *branch;
	u32 wait_ns = 0;
	int size, err;

	/* No telegram takes longer than ASKTINFO. */
	osp_for_each_branch(osp, branch)
		wait_ns = max(wait_ns, osp_cast_ns(osp, branch, OSP_ASKTINFO));

	osp->raw_answer_size = 0;
	if (!osp->chain->readable) {
		if (request->id == OSP_RESET && request->address == OSP_BROADCAST)
			osp_put_reset(osp);
		else
			osp_put(osp, request);
		spi_stream_pause(osp->stream, wait_ns / NSEC_PER_USEC);
		return osp_flush(osp);
	}
	err = osp_exchange(osp, request, wait_ns, &answer);
	if (err)
		return osp_ignore_silence(err);
	size = osp_pack(&answer, osp->raw_answer);
	if (size > 0)
		osp->raw_answer_size = size;
	return 0;
}

static ssize_t osp_telegram_write(struct file *file, const char __user *buf, size_t count,
				  loff_t *pos)
{
	struct osp *osp = file->private_data;
	struct osp_telegram request;
	char *text;
	u8 command;
	int err;

	if (count > MAX_TEXT_SIZE)
		return -EINVAL;
	text = memdup_user_nul(buf, count);
	if (IS_ERR(text))
		return PTR_ERR(text);
	err = osp_parse_telegram(text, &request);
	kfree_sensitive(text);
	if (err)
		return err;

	command = request.id & ~OSP_STATUS_REQUEST;
	if (command == OSP_BURN || command == OSP_FOUNDRY)
		return -EPERM;
	if (command == OSP_RESET && !osp->can_reset)
		return -EPERM;
	err = ledchain_lock(osp->chain);
	if (err)
		return err;
	err = ledchain_bus_error(osp->chain, osp_send_raw(osp, &request));
	ledchain_unlock(osp->chain);
	if (err)
		return err;
	return count;
}

static ssize_t osp_telegram_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct osp *osp = file->private_data;
	char text[3 * OSP_MAX_TELEGRAM + 1];
	int err, len = 0;

	err = ledchain_lock(osp->chain);
	if (err)
		return err;
	if (osp->raw_answer_size)
		len = scnprintf(text, sizeof(text), "%*ph\n", osp->raw_answer_size,
				osp->raw_answer);
	ledchain_unlock(osp->chain);
	if (!len)
		return -ENODATA;
	return simple_read_from_buffer(buf, count, pos, text, len);
}

static const struct file_operations telegram_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = osp_telegram_read,
	.write = osp_telegram_write,
	.llseek = default_llseek,
};

void osp_debugfs_add(struct osp *osp)
{
	debugfs_create_file("telegram", 0600, osp->chain->debugfs, osp, &telegram_fops);
}
