// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading, emulating and burning the OTP for the user (6.2.1). BURN copies the mirror to
 * the fuses, and LOAD copies the fuses back.
 *
 * The steps of a burn fail in two ways. They return an error of the link. If the link
 * works but the chip's contents are wrong, they return 0 and set *refusal to the error
 * that the user gets.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "osp.h"

#define BURN_US		5500
/* Time for the fixture to bring the supply back, and for the nodes to come up. */
#define SUPPLY_US	5000
/* What 6.2.1 overwrites the mirror with, to show that LOAD has replaced it. */
#define TEST_PATTERN	0x1a

/* Sets *refusal to @mismatch if the user's bytes of the mirror are not @data. */
static int osp_compare_mirror(struct osp_node *n, const u8 *data, int mismatch, int *refusal)
{
	u8 mirror[OSP_OTP_USER_SIZE];
	int err;

	err = osp_read_mirror(n, OSP_OTP_CONFIG, mirror, sizeof(mirror));
	if (err)
		return err;
	if (memcmp(mirror, data, sizeof(mirror)))
		*refusal = mismatch;
	return 0;
}

static int osp_write_and_compare(struct osp_node *n, const u8 *data, int mismatch, int *refusal)
{
	int err;

	err = osp_write_mirror(n, data);
	if (err)
		return err;
	return osp_compare_mirror(n, data, mismatch, refusal);
}

static int osp_check_otp_access(struct osp_node *n)
{
	struct osp_node *other;

	if (!osp_of(n)->has_password)
		return -ENOKEY;
	/* An unlocked node carries out SETOTP whatever the address (7.13.21). */
	osp_for_each_node(osp_of(n), other)
		if (other->unlocked && osp_relock(other))
			return -EBUSY;
	if (n->part != OSP_AS1163 || !osp_is_reachable(n))
		return -ENODATA;
	return 0;
}

static int osp_otp_read(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len)
{
	struct osp_node *n = osp_node_of(node);

	return ledchain_user_result(n->node->chain, osp_read_mirror(n, offset, data, len));
}

/* The chip does not say whether it took the password. If it did not, the mirror is unchanged. */
static int osp_otp_emulate(struct ledchain_node *node, const u8 *data)
{
	struct osp_node *n = osp_node_of(node);
	int err, relock_err, refusal = 0;

	err = osp_check_otp_access(n);
	if (err)
		return err;
	err = osp_unlock(n);
	if (!err)
		err = osp_write_and_compare(n, data, -EACCES, &refusal);
	relock_err = osp_relock(n);
	if (refusal)
		return refusal;
	if (!err)
		err = relock_err;
	return ledchain_user_result(node->chain, err);
}

/* The supply must drop within 15 us of BURN. Linux cannot time that, so it arms a fixture. */
static int osp_send_burn(struct osp_node *n)
{
	struct osp *osp = osp_of(n);
	int err, burn_err;

	gpiod_set_value_cansleep(osp->burn_gpio, 1);
	osp_put(osp, OSP_TELEGRAM(n->address, OSP_BURN));
	spi_stream_pause(osp->stream, osp_travel_ns(osp) / NSEC_PER_USEC + BURN_US);
	burn_err = osp_flush(osp);
	gpiod_set_value_cansleep(osp->burn_gpio, 0);
	fsleep(SUPPLY_US);

	err = osp_set_otp_mode(n, OSP_IDLE);
	if (err)
		return err;
	return burn_err;
}

/* The first two bytes keep their data. They assign pins and ports, and could cut the node off. */
static void osp_make_pattern(u8 *pattern, const u8 *data)
{
	memset(pattern, TEST_PATTERN, OSP_OTP_USER_SIZE);
	memcpy(pattern, data, 2);
}

/* Checks the password and the fuses, and leaves @data in the mirror. */
static int osp_prepare_burn(struct osp_node *n, const u8 *data, int *refusal)
{
	u8 fuses[OSP_OTP_USER_SIZE], pattern[OSP_OTP_USER_SIZE];
	unsigned int i;
	int err;

	/* If the mirror takes a pattern, the password is right, and so LOAD will work. */
	osp_make_pattern(pattern, data);
	err = osp_write_and_compare(n, pattern, -EACCES, refusal);
	if (err || *refusal)
		return err;
	err = osp_load_mirror(n, false);
	if (err)
		return err;
	err = osp_read_mirror(n, OSP_OTP_CONFIG, fuses, sizeof(fuses));
	if (err)
		return err;

	for (i = 0; i < sizeof(fuses); i++)
		if (fuses[i] & ~data[i])
			*refusal = -EINVAL;
	if (fuses[OSP_OTP_LOCK_BYTE - OSP_OTP_CONFIG] & OSP_OTP_LOCK)
		*refusal = -EROFS;
	if (*refusal)
		return 0;
	return osp_write_and_compare(n, data, -EIO, refusal);
}

static int osp_verify_burn(struct osp_node *n, const u8 *data, int *refusal)
{
	u8 pattern[OSP_OTP_USER_SIZE];
	int err;

	osp_make_pattern(pattern, data);
	err = osp_write_mirror(n, pattern);
	if (err)
		return err;
	err = osp_load_mirror(n, true);
	if (err)
		return err;
	return osp_compare_mirror(n, data, -EIO, refusal);
}

/* 6.2.1 begins with RESET, which also keeps the LEDs dark while the mirror holds patterns. */
static int osp_reset_for_burn(struct osp *osp)
{
	struct osp_branch *branch;
	int err;

	osp_request_reset(osp);
	osp_put_reset(osp);
	err = osp_flush(osp);
	if (err)
		return err;
	osp_for_each_branch(osp, branch) {
		err = osp_address_branch(osp, branch);
		if (err)
			return err;
	}
	/* RESET has turned CRC checking off, so a corrupted SETOTP would be carried out. */
	return osp_send(osp, OSP_TELEGRAM(OSP_BROADCAST, OSP_SETSETUP, osp->base_setup));
}

/* May leave the node unlocked, whatever the result. */
static int osp_run_burn(struct osp_node *n, const u8 *data, int *refusal)
{
	int err;

	err = osp_reset_for_burn(osp_of(n));
	if (err)
		return err;
	err = osp_unlock(n);
	if (err)
		return err;
	err = osp_prepare_burn(n, data, refusal);
	if (err || *refusal)
		return err;
	err = osp_set_otp_mode(n, OSP_CUST);
	if (err)
		return err;
	err = osp_send_burn(n);
	if (err)
		return err;
	return osp_verify_burn(n, data, refusal);
}

static int osp_otp_burn(struct ledchain_node *node, const u8 *data)
{
	struct osp_node *n = osp_node_of(node);
	struct osp *osp = osp_of(n);
	int err, relock_err, refusal = 0;

	if (!osp->burn_gpio)
		return -EOPNOTSUPP;
	err = osp_check_otp_access(n);
	if (err)
		return err;

	err = osp_run_burn(n, data, &refusal);
	/* What was not burned must not stay in the mirror. */
	if ((err || refusal) && n->unlocked)
		osp_load_mirror(n, false);
	relock_err = osp_relock(n);
	if (!err)
		err = relock_err;
	if (err)
		return ledchain_user_result(osp->chain, err);
	return refusal;
}

const struct ledchain_otp osp_otps[OSP_FOREIGN] = {
	[OSP_AS1163] = {
		.size = OSP_OTP_SIZE,
		.user_size = OSP_OTP_USER_SIZE,
		.read = osp_otp_read,
		.emulate = osp_otp_emulate,
		.burn = osp_otp_burn,
	},
	[OSP_E3731I] = {
		.size = OSP_OTP_SIZE,
		.read = osp_otp_read,
	},
};
