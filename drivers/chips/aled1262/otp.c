// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads, emulates and burns the OTP (section 18). Emulation writes the shadow
 * registers, which the chip acts on until it loses power. A burn copies the
 * shadow registers into the cells for good.
 */
#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/string.h>

#include "aled1262.h"

#define ALED1262_BURN_OTP	0x21

/* Section 18.2: the burn command is sent twice, and takes "about 80 ms" each time. */
#define BURN_PASSES		2
#define BURN_MS			100
/* Time for the board's switch to put 15 V on CS. The datasheet gives no figure. */
#define CS_SETTLE_MS		20

static int aled1262_otp_read(struct ledchain_node *node, unsigned int offset, u8 *data, size_t len)
{
	struct aled1262 *chip = node->chain->priv;
	int err = aled1262_find(chip);

	if (i2c_link_is_nack(err))
		return -ENODATA;
	if (err)
		return err;
	memcpy(data, (u8 *)&chip->memory.last_read + offset, len);
	return 0;
}

static int aled1262_otp_emulate(struct ledchain_node *node, const u8 *data)
{
	struct aled1262 *chip = node->chain->priv;
	int err;

	err = aled1262_find(chip);
	if (err)
		return err;
	return aled1262_emulate(chip, data);
}

static void aled1262_raise_cs(struct aled1262 *chip)
{
	if (!chip->burn_gpio)
		return;
	gpiod_set_value_cansleep(chip->burn_gpio, 1);
	msleep(CS_SETTLE_MS);
}

static int aled1262_prepare_burn(struct aled1262 *chip, const u8 *data)
{
	const u8 *cells = chip->memory.cells;
	int err = aled1262_find(chip);

	/* Section 15 can be read to say that a blank chip answers only with CS high. */
	if (i2c_link_is_nack(err) && chip->burn_gpio) {
		aled1262_raise_cs(chip);
		err = aled1262_find(chip);
	}
	if (err)
		return err;

	/* The cells include an ECC word, so a second burn must have the same data. */
	if (memchr_inv(cells, 0, ALED1262_OTP_SIZE) && memcmp(cells, data, ALED1262_OTP_SIZE))
		return -EEXIST;
	return aled1262_emulate(chip, data);
}

static int aled1262_burn_shadow(struct aled1262 *chip)
{
	struct aled1262_memory *memory = &chip->memory;
	unsigned int pass;
	int err;

	memcpy(memory->cells, memory->last_read.otp, ALED1262_OTP_SIZE);
	memory->burnt = true;
	memory->burn_lost = false;
	chip->home = chip->link;

	aled1262_raise_cs(chip);
	for (pass = 0; pass < BURN_PASSES; pass++) {
		err = i2c_link_run(&chip->link, ALED1262_BURN_OTP, BURN_MS);
		if (err)
			return err;
	}
	return 0;
}

static int aled1262_otp_burn(struct ledchain_node *node, const u8 *data)
{
	struct aled1262 *chip = node->chain->priv;
	int err;

	/* Section 7: address 0x20 is reserved for blank chips. */
	if (!FIELD_GET(ALED1262_SETTING_ADDRESS, data[ALED1262_OTP_SETTING]))
		return -EADDRNOTAVAIL;

	err = aled1262_prepare_burn(chip, data);
	if (!err)
		err = aled1262_burn_shadow(chip);
	gpiod_set_value_cansleep(chip->burn_gpio, 0);
	if (err)
		return err;

	/*
	 * The shadow registers differ now if the chip was reset during the burn. The
	 * cells themselves can be checked only after the next power cycle.
	 */
	return aled1262_verify_shadow(chip, data);
}

const struct ledchain_otp aled1262_otp = {
	.size = sizeof(struct aled1262_identity),
	.user_size = ALED1262_OTP_SIZE,
	.read = aled1262_otp_read,
	.emulate = aled1262_otp_emulate,
	.burn = aled1262_otp_burn,
};
