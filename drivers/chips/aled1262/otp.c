// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads, emulates and burns the OTP (section 18). Emulation writes the shadow
 * registers, which the chip acts on until it loses power. A burn copies the
 * shadow registers into the cells for good.
 */
#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/string.h>

#include "aled1262.h"

#define ALED1262_EMULATE_OTP	0x20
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

/*
 * Table 14, note 3: if the response changes to outage while an LED is open, the lit
 * outputs get 30 mA. The chip may be in standalone mode, so the response changes while
 * both patterns are dark.
 */
static int aled1262_emulate_safely(struct aled1262 *chip, const u8 *data)
{
	const u8 dark[ALED1262_OTP_SIZE] = { 0xff, 0xff, 0xff, data[ALED1262_OTP_SETTING] };
	int err;

	if (data[ALED1262_OTP_SETTING] & ALED1262_SETTING_OUTAGE) {
		err = aled1262_emulate(chip, dark);
		if (err)
			return err;
	}
	return aled1262_emulate(chip, data);
}

static int aled1262_otp_emulate(struct ledchain_node *node, const u8 *data)
{
	struct aled1262 *chip = node->chain->priv;
	int err;

	err = aled1262_find(chip);
	if (err)
		return err;
	return aled1262_emulate_safely(chip, data);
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
	int err = aled1262_find(chip);

	/* Section 15 can be read to say that a blank chip answers only with CS high. */
	if (i2c_link_is_nack(err) && chip->burn_gpio) {
		aled1262_raise_cs(chip);
		err = aled1262_find(chip);
	}
	if (err)
		return err;

	/*
	 * The cells include an ECC word, so a second burn must have the same data. What the
	 * probe found does not show those data, because it may have been emulated.
	 */
	if (!chip->memory.blank && memcmp(chip->memory.burnt, data, ALED1262_OTP_SIZE))
		return -EEXIST;
	return aled1262_emulate_safely(chip, data);
}

static void aled1262_note_burn(struct aled1262 *chip, const u8 *data)
{
	struct aled1262_memory *memory = &chip->memory;

	memcpy(memory->burnt, data, ALED1262_OTP_SIZE);
	memory->blank = false;
	memory->burn_unproven = true;
	memory->burn_lost = false;
	chip->home = chip->link;
}

/* An adapter may time out on a command that the chip carries out, so an error stops nothing. */
static int aled1262_send_burn_commands(struct aled1262 *chip)
{
	unsigned int pass;
	int result = 0;

	aled1262_raise_cs(chip);
	for (pass = 0; pass < BURN_PASSES; pass++) {
		int err = i2c_link_run(&chip->link, ALED1262_BURN_OTP, BURN_MS);

		if (err)
			result = err;
	}
	if (result)
		dev_warn(&chip->client->dev,
			 "a burn command gave %pe, but the chip may be burnt all the same; cycle its power and read the OTP\n",
			 ERR_PTR(result));
	return result;
}

/* The shadow registers already hold the data. */
static int aled1262_burn_shadow(struct aled1262 *chip, const u8 *data)
{
	int err;

	/*
	 * Section 18.2 asks for the emulate command before a burn. One wrong bit turns it
	 * into the burn command, so the burn counts from here.
	 */
	aled1262_note_burn(chip, data);
	err = i2c_link_write(&chip->link, ALED1262_EMULATE_OTP, data, ALED1262_OTP_SIZE);
	chip->memory.emulated = true;
	if (err)
		return err;
	err = aled1262_verify_shadow(chip, data);
	if (err)
		return err;
	return aled1262_send_burn_commands(chip);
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
		err = aled1262_burn_shadow(chip, data);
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
