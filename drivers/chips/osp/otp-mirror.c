// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OTP's mirror and its password (6.2). The chip works from a copy of its fuses
 * in RAM, the mirror, and telegrams can read and write only that. Writing needs the
 * node to be unlocked.
 */
#include <linux/delay.h>

#include "osp.h"

#define WRITE_SIZE	7
#define ACCESS_US	60

/* Any wrong password locks a node. */
#define RELOCK(n)	OSP_TELEGRAM((n)->address, OSP_SETTESTPW, 0, 0, 0, 0, 0, 0)

/* Reads eight bytes from @offset on. The chip sends the highest address first. */
int osp_read_otp_row(struct osp *osp, struct osp_branch *branch, u16 address, u8 offset, u8 *data)
{
	u8 row[OSP_MAX_PAYLOAD];
	int err;

	err = osp_read_at(osp, branch, OSP_TELEGRAM(address, OSP_READOTP, offset), OSP_TRIES,
			  row, sizeof(row));
	if (err)
		return err;
	put_unaligned_le64(get_unaligned_be64(row), data);
	fsleep(ACCESS_US);
	return 0;
}

int osp_read_mirror(struct osp_node *n, unsigned int offset, u8 *data, size_t len)
{
	u8 row[OSP_MAX_PAYLOAD];
	size_t done;
	int err;

	for (done = 0; done < len; done += sizeof(row)) {
		err = osp_read_otp_row(osp_of(n), n->branch, n->address, offset + done, row);
		if (err)
			return err;
		memcpy(data + done, row, min(len - done, sizeof(row)));
	}
	return 0;
}

/* A node sets its OTP error flag while it is unlocked, so that flag is no fault here. */
static int osp_otp_command(struct osp_node *n, const struct osp_telegram *telegram)
{
	u8 status;
	int err = osp_command(n, telegram, OSP_TRIES, &status);

	if (!err)
		osp_note_status(n, status & ~OSP_STAT_OTP);
	fsleep(ACCESS_US);
	return err;
}

/* @id is CUST, LOAD, GLOAD or IDLE. */
int osp_set_otp_mode(struct osp_node *n, u8 id)
{
	return osp_otp_command(n, OSP_TELEGRAM(n->address, id));
}

/* Writes the user's OSP_OTP_USER_SIZE bytes. A locked node confirms this, but ignores it. */
int osp_write_mirror(struct osp_node *n, const u8 *data)
{
	struct osp_telegram telegram = { .address = n->address, .id = OSP_SETOTP, .size = 8 };
	unsigned int done, i;
	int err;

	for (done = 0; done < OSP_OTP_USER_SIZE; done += WRITE_SIZE) {
		for (i = 0; i < WRITE_SIZE; i++)
			telegram.payload[WRITE_SIZE - 1 - i] =
				done + i < OSP_OTP_USER_SIZE ? data[done + i] : 0;
		telegram.payload[WRITE_SIZE] = OSP_OTP_CONFIG + done;
		err = osp_otp_command(n, &telegram);
		if (err)
			return err;
	}
	return 0;
}

/* Copies the fuses to the mirror. With @strict, a weakly burned fuse counts as not burned. */
int osp_load_mirror(struct osp_node *n, bool strict)
{
	int err;

	err = osp_set_otp_mode(n, OSP_CUST);
	if (err)
		return err;
	if (strict) {
		err = osp_set_otp_mode(n, OSP_GLOAD);
		if (err)
			return err;
	}
	err = osp_set_otp_mode(n, OSP_LOAD);
	if (err)
		return err;
	return osp_set_otp_mode(n, OSP_IDLE);
}

int osp_unlock(struct osp_node *n)
{
	struct osp_telegram telegram = {
		.address = n->address, .id = OSP_SETTESTPW, .size = OSP_PASSWORD_SIZE,
	};
	int err;

	memcpy(telegram.payload, osp_of(n)->password, OSP_PASSWORD_SIZE);
	n->unlocked = true;
	err = osp_otp_command(n, &telegram);
	memzero_explicit(&telegram, sizeof(telegram));
	return err;
}

/*
 * An unlocked node passes nothing on to the nodes behind it. If it does not confirm
 * the lock, it stays marked as unlocked, and each visit of a poll sends the lock again.
 */
int osp_relock(struct osp_node *n)
{
	unsigned int tries;
	int err = -EIO;

	for (tries = 0; tries < OSP_TRIES && err; tries++)
		err = osp_otp_command(n, RELOCK(n));
	n->unlocked = err != 0;
	n->watched = true;
	return err;
}

/* Adds the lock to the burst, if the node may be unlocked. */
void osp_put_relock(struct osp_node *n)
{
	if (n->unlocked)
		osp_put(osp_of(n), RELOCK(n));
}
