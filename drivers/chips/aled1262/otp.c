// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OTP (section 18). The bus reaches only its shadow registers, which the
 * chip loads from the cells at power-up; what the cells hold follows from
 * watching those.
 */
#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/string.h>

#include "aled1262.h"

#define ALED1262_BURN_OTP	0x21

/* Section 18.2: twice, and "about 80 ms" each. */
#define BURN_PASSES		2
#define BURN_MS			100
/* For the board's switch; the datasheet gives no figure. */
#define CS_SETTLE_MS		20

static bool describes(const struct aled1262_identity *identity, const struct i2c_link *link)
{
	u8 setting = identity->otp[ALED1262_OTP_SETTING];
	u8 address = ALED1262_BLANK_ADDRESS + FIELD_GET(ALED1262_SETTING_ADDRESS, setting);

	return address == link->address && !!(setting & ALED1262_SETTING_HAMMING) == link->hamming;
}

static void note_load(struct aled1262_memory *memory, const u8 *otp)
{
	if (memory->burnt)
		memory->burn_lost = memcmp(otp, memory->cells, ALED1262_OTP_SIZE);
	memory->burnt = false;
	memcpy(memory->cells, otp, ALED1262_OTP_SIZE);
}

static int read_identity(const struct i2c_link *link, struct aled1262_identity *identity)
{
	return i2c_link_read(link, ALED1262_READ_OTP, (u8 *)identity, sizeof(*identity));
}

/* Gives -ENODEV if something else answers there. */
int aled1262_identify(struct aled1262 *chip, const struct i2c_link *link)
{
	struct aled1262_memory *memory = &chip->memory;
	struct aled1262_identity identity, again;
	bool news;
	int err;

	err = read_identity(link, &identity);
	if (err)
		return err;

	/* A burn depends on this, and plain framing has no check of its own. */
	news = !memory->known || memcmp(&identity, &memory->last_read, sizeof(identity));
	if (news) {
		err = read_identity(link, &again);
		if (err)
			return err;
		if (memcmp(&identity, &again, sizeof(identity)))
			return -EBADMSG;
	}
	if (FIELD_GET(ALED1262_VERSION_DEVICE, identity.version) || !describes(&identity, link))
		return -ENODEV;

	if (news && !memory->emulated)
		note_load(memory, identity.otp);
	memory->last_read = identity;
	memory->known = true;
	memory->emulated = false;
	return 0;
}

static int aled1262_otp_read(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len)
{
	struct aled1262 *chip = node->chain->priv;
	int err = aled1262_find(chip);

	if (err)
		return i2c_link_is_nack(err) ? -ENODATA : err;
	memcpy(data, (u8 *)&chip->memory.last_read + offset, len);
	return 0;
}

static int aled1262_otp_emulate(struct ledchain_node *node, const u8 *data)
{
	struct aled1262 *chip = node->chain->priv;

	return aled1262_find(chip) ?: aled1262_emulate(chip, data);
}

static void raise_cs(struct aled1262 *chip)
{
	if (!chip->burn_gpio)
		return;
	gpiod_set_value_cansleep(chip->burn_gpio, 1);
	msleep(CS_SETTLE_MS);
}

static int prepare_burn(struct aled1262 *chip, const u8 *data)
{
	const u8 *cells = chip->memory.cells;
	int err = aled1262_find(chip);

	/* Section 15 can be read to say that a blank chip answers only with CS high. */
	if (i2c_link_is_nack(err) && chip->burn_gpio) {
		raise_cs(chip);
		err = aled1262_find(chip);
	}
	if (err)
		return err;

	/* The cells include an ECC word, so a burn can be repeated but not amended. */
	if (memchr_inv(cells, 0, ALED1262_OTP_SIZE) && memcmp(cells, data, ALED1262_OTP_SIZE))
		return -EEXIST;
	return aled1262_emulate(chip, data);
}

static int burn_shadow(struct aled1262 *chip)
{
	struct aled1262_memory *memory = &chip->memory;
	unsigned int pass;
	int err = 0;

	memcpy(memory->cells, memory->last_read.otp, ALED1262_OTP_SIZE);
	memory->burnt = true;
	memory->burn_lost = false;
	chip->home = chip->link;

	raise_cs(chip);
	for (pass = 0; pass < BURN_PASSES && !err; pass++)
		err = i2c_link_run(&chip->link, ALED1262_BURN_OTP, BURN_MS);
	return err;
}

static int aled1262_otp_burn(struct ledchain_node *node, const u8 *data)
{
	struct aled1262 *chip = node->chain->priv;
	int err;

	/* Section 7: that address is for blank chips only. */
	if (!FIELD_GET(ALED1262_SETTING_ADDRESS, data[ALED1262_OTP_SETTING]))
		return -EADDRNOTAVAIL;

	err = prepare_burn(chip, data) ?: burn_shadow(chip);
	gpiod_set_value_cansleep(chip->burn_gpio, 0);

	/* This shows a reset during the burn. The cells themselves show after the next. */
	err = err ?: aled1262_find(chip);
	if (err)
		return err;
	return memcmp(chip->memory.last_read.otp, data, ALED1262_OTP_SIZE) ? -EIO : 0;
}

const struct ledchain_otp aled1262_otp = {
	.size = sizeof(struct aled1262_identity),
	.user_size = ALED1262_OTP_SIZE,
	.read = aled1262_otp_read,
	.emulate = aled1262_otp_emulate,
	.burn = aled1262_otp_burn,
};
