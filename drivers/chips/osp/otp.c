// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OTP (6.2). The chip works from a mirror in RAM, which is all that can be
 * read or written. BURN copies the mirror to the fuses, and LOAD copies back.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "osp.h"

#define USER_SIZE	(OSP_OTP_SIZE - OSP_OTP_CONFIG)
#define WRITE_SIZE	7
#define ACCESS_US	60
#define BURN_US		5500
/* For the fixture to bring the supply back, and the nodes to come up. */
#define SUPPLY_US	5000
/* What 6.2.1 overwrites the mirror with, to show that LOAD has replaced it. */
#define TEST_PATTERN	0x1a

/* Eight bytes from the offset on. They come highest address first. */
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

static int read_mirror(struct osp_node *n, unsigned int offset, u8 *data, size_t len)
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

/* An unlocked node shows the flag for a bad OTP. */
static int command(struct osp_node *n, const struct osp_telegram *telegram)
{
	u8 status;
	int err = osp_command(n, telegram, OSP_TRIES, &status);

	if (!err)
		osp_note_status(n, status & ~OSP_STAT_OTP);
	fsleep(ACCESS_US);
	return err;
}

static int set_mode(struct osp_node *n, u8 id)
{
	return command(n, OSP_TELEGRAM(n->address, id));
}

static int write_mirror(struct osp_node *n, const u8 *data)
{
	struct osp_telegram telegram = { .address = n->address, .id = OSP_SETOTP, .size = 8 };
	unsigned int done, i;
	int err = 0;

	for (done = 0; done < USER_SIZE && !err; done += WRITE_SIZE) {
		for (i = 0; i < WRITE_SIZE; i++)
			telegram.payload[WRITE_SIZE - 1 - i] =
				done + i < USER_SIZE ? data[done + i] : 0;
		telegram.payload[WRITE_SIZE] = OSP_OTP_CONFIG + done;
		err = command(n, &telegram);
	}
	return err;
}

/* Returns 1 if the mirror holds something else. */
static int compare_mirror(struct osp_node *n, const u8 *data)
{
	u8 mirror[USER_SIZE];

	return read_mirror(n, OSP_OTP_CONFIG, mirror, USER_SIZE) ?:
	       !!memcmp(mirror, data, USER_SIZE);
}

static int load_mirror(struct osp_node *n, bool strict)
{
	return set_mode(n, OSP_CUST) ?: (strict ? set_mode(n, OSP_GLOAD) : 0) ?:
	       set_mode(n, OSP_LOAD) ?: set_mode(n, OSP_IDLE);
}

static int unlock(struct osp_node *n)
{
	struct osp_telegram telegram = {
		.address = n->address, .id = OSP_SETTESTPW, .size = OSP_PASSWORD_SIZE,
	};
	int err;

	memcpy(telegram.payload, osp_of(n)->password, OSP_PASSWORD_SIZE);
	n->unlocked = true;
	err = command(n, &telegram);
	memzero_explicit(&telegram, sizeof(telegram));
	return err;
}

#define RELOCK(n)	OSP_TELEGRAM((n)->address, OSP_SETTESTPW, 0, 0, 0, 0, 0, 0)

/* An unlocked node cuts off those behind it. Until it confirms, every visit tries again. */
static int relock(struct osp_node *n)
{
	unsigned int tries;
	int err = -EIO;

	for (tries = 0; tries < OSP_TRIES && err; tries++)
		err = command(n, RELOCK(n));
	n->unlocked = err;
	n->watched = true;
	return err;
}

void osp_put_relock(struct osp_node *n)
{
	if (n->unlocked)
		osp_put(osp_of(n), RELOCK(n));
}

static int check_access(struct osp_node *n)
{
	struct osp_node *other;

	if (!osp_of(n)->has_password)
		return -ENOKEY;
	/* An unlocked node carries out SETOTP whatever the address (7.13.21). */
	osp_for_each_node(osp_of(n), other)
		if (other->unlocked && relock(other))
			return -EBUSY;
	return n->part == OSP_AS1163 && osp_is_reachable(n) ? 0 : -ENODATA;
}

static int osp_otp_read(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len)
{
	struct osp_node *n = osp_node_of(node);

	return ledchain_user_result(n->node->chain, read_mirror(n, offset, data, len));
}

/* The chip does not say whether it took the password; only the mirror shows it. */
static int osp_otp_emulate(struct ledchain_node *node, const u8 *data)
{
	struct osp_node *n = osp_node_of(node);
	int result, relock_err;

	result = check_access(n);
	if (result)
		return result;
	result = unlock(n) ?: write_mirror(n, data) ?: compare_mirror(n, data);
	relock_err = relock(n);
	if (result > 0)
		return -EACCES;
	return ledchain_user_result(n->node->chain, result ?: relock_err);
}

/* Linux cannot drop the supply within 15 us of BURN. The fixture does, once it is armed. */
static int fire(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	int err;

	gpiod_set_value_cansleep(osp->burn_gpio, 1);
	osp_put(osp, OSP_TELEGRAM(n->address, OSP_BURN));
	spi_stream_pause(osp->stream, osp_travel_ns(osp) / NSEC_PER_USEC + BURN_US);
	err = osp_flush(osp);
	gpiod_set_value_cansleep(osp->burn_gpio, 0);
	fsleep(SUPPLY_US);
	return set_mode(n, OSP_IDLE) ?: err;
}

/* The first two bytes assign pins and ports, and junk in them could cut the node off. */
static void make_pattern(u8 *pattern, const u8 *data)
{
	memset(pattern, TEST_PATTERN, USER_SIZE);
	memcpy(pattern, data, 2);
}

/* Returns an error of the link; why else nothing was burned goes into the verdict. */
static int prepare_burn(struct osp_node *n, const u8 *data, int *verdict)
{
	u8 fuses[USER_SIZE], pattern[USER_SIZE];
	unsigned int i;
	int ret;

	/* A mirror that takes a pattern proves the password, and so that LOAD will work. */
	make_pattern(pattern, data);
	ret = write_mirror(n, pattern) ?: compare_mirror(n, pattern);
	if (ret > 0)
		*verdict = -EACCES;
	ret = ret ?: load_mirror(n, false) ?: read_mirror(n, OSP_OTP_CONFIG, fuses, USER_SIZE);
	if (ret)
		return min(ret, 0);

	for (i = 0; i < USER_SIZE; i++)
		if (fuses[i] & ~data[i])
			*verdict = -EINVAL;
	if (fuses[OSP_OTP_LOCK_BYTE - OSP_OTP_CONFIG] & OSP_OTP_LOCK)
		*verdict = -EROFS;
	if (*verdict)
		return 0;

	ret = write_mirror(n, data) ?: compare_mirror(n, data);
	if (ret > 0)
		*verdict = -EIO;
	return min(ret, 0);
}

static int burn_and_verify(struct osp_node *n, const u8 *data, int *verdict)
{
	u8 pattern[USER_SIZE];
	int ret = prepare_burn(n, data, verdict);

	if (ret || *verdict)
		return ret;
	make_pattern(pattern, data);
	ret = set_mode(n, OSP_CUST) ?: fire(n) ?:
	      write_mirror(n, pattern) ?: load_mirror(n, true) ?: compare_mirror(n, data);
	if (ret > 0)
		*verdict = -EIO;
	return min(ret, 0);
}

/* 6.2.1 begins with RESET, which also keeps the LEDs dark while the mirror holds patterns. */
static int reset_chain(struct osp *osp)
{
	struct osp_branch *branch;
	int err;

	osp_request_reset(osp);
	osp_put_reset(osp);
	err = osp_flush(osp);
	osp_for_each_branch(osp, branch)
		err = err ?: osp_address_branch(osp, branch);
	/* CRC checking is off after RESET, and a spoilt SETOTP would be carried out. */
	return err ?: osp_send(osp, OSP_TELEGRAM(OSP_BROADCAST, OSP_SETSETUP,
						 OSP_SETUP_DEFAULT | OSP_SETUP_CRC));
}

static int osp_otp_burn(struct ledchain_node *node, const u8 *data)
{
	struct osp_node *n = osp_node_of(node);
	struct osp *osp = osp_of(n);
	int err, relock_err, verdict = 0;

	if (!osp->burn_gpio)
		return -EOPNOTSUPP;
	err = check_access(n);
	if (err)
		return err;

	err = reset_chain(osp) ?: unlock(n) ?: burn_and_verify(n, data, &verdict);
	/* What was not burned must not stay in the mirror. */
	if ((err || verdict) && n->unlocked)
		load_mirror(n, false);
	relock_err = relock(n);
	return ledchain_user_result(osp->chain, err ?: relock_err) ?: verdict;
}

const struct ledchain_otp osp_otps[OSP_FOREIGN] = {
	[OSP_AS1163] = {
		.size = OSP_OTP_SIZE,
		.user_size = USER_SIZE,
		.read = osp_otp_read,
		.emulate = osp_otp_emulate,
		.burn = osp_otp_burn,
	},
	[OSP_E3731I] = {
		.size = OSP_OTP_SIZE,
		.read = osp_otp_read,
	},
};
