// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the chip's version and the shadow registers of its OTP (section 18).
 *
 * No command is sure to read the OTP's cells. The chip copies them into the shadow
 * registers at power-up. So if the shadow registers change, and this driver has
 * not written them, their new values are what the cells hold.
 */
#include <linux/bitfield.h>
#include <linux/string.h>

#include "aled1262.h"

/* A real chip answers at the address and in the framing that its shadow registers give. */
static bool aled1262_identity_fits(const struct aled1262_identity *identity,
				   const struct i2c_link *link)
{
	u8 setting = identity->otp[ALED1262_OTP_SETTING];
	u8 address = ALED1262_BLANK_ADDRESS + FIELD_GET(ALED1262_SETTING_ADDRESS, setting);
	bool hamming = setting & ALED1262_SETTING_HAMMING;

	return address == link->address && hamming == link->hamming;
}

/* The chip has loaded "otp" from its cells. That shows whether the last burn worked. */
static void aled1262_note_load(struct aled1262_memory *memory, const u8 *otp)
{
	bool as_burnt = !memcmp(otp, memory->burnt, ALED1262_OTP_SIZE);

	if (memory->burn_unproven)
		memory->burn_lost = !as_burnt;
	memory->burn_unproven = false;
	if (!as_burnt)
		memset(memory->burnt, 0, ALED1262_OTP_SIZE);
	memory->blank = !memchr_inv(otp, 0, ALED1262_OTP_SIZE);
}

static int aled1262_read_identity(const struct aled1262_memory *memory, const struct i2c_link *link,
				  struct aled1262_identity *identity)
{
	int err = i2c_link_read(link, ALED1262_READ_OTP, (u8 *)identity, sizeof(*identity));

	if (err || !memory->ever_emulated)
		return err;
	/* Table 29 can be read to say that this command does not show emulated values. */
	return i2c_link_read_at(link, ALED1262_DIRECT, ALED1262_REG_OTP, identity->otp,
				sizeof(identity->otp));
}

/* Updates chip->memory. Returns -ENODEV if the device at "link" is no ALED1262ZT. */
int aled1262_identify(struct aled1262 *chip, const struct i2c_link *link)
{
	struct aled1262_memory *memory = &chip->memory;
	struct aled1262_identity identity, again;
	bool changed;
	int err;

	err = aled1262_read_identity(memory, link, &identity);
	if (err)
		return err;

	/* Read a new value twice: a burn relies on it, and plain framing detects no errors. */
	changed = !memory->known || memcmp(&identity, &memory->last_read, sizeof(identity));
	if (changed) {
		err = aled1262_read_identity(memory, link, &again);
		if (err)
			return err;
		if (memcmp(&identity, &again, sizeof(identity)))
			return -EBADMSG;
	}
	if (FIELD_GET(ALED1262_VERSION_DEVICE, identity.version) ||
	    !aled1262_identity_fits(&identity, link))
		return -ENODEV;

	if (changed && !memory->emulated)
		aled1262_note_load(memory, identity.otp);
	memory->last_read = identity;
	memory->known = true;
	memory->emulated = false;
	return 0;
}
