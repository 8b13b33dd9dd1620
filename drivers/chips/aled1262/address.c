// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps track of the chip's place: its address and its framing. Both come from
 * the OTP's shadow registers, so emulation moves the chip at once (section 18.1),
 * and a power cycle moves it back to its "home".
 *
 * The driver never scans for the chip. Port expanders use the same addresses,
 * and would take the bytes of a search for output levels.
 */
#include <linux/bitfield.h>
#include <linux/string.h>

#include "aled1262.h"

static bool aled1262_same_place(const struct i2c_link *a, const struct i2c_link *b)
{
	return a->address == b->address && a->hamming == b->hamming;
}

static struct i2c_link aled1262_place(struct aled1262 *chip, u8 address, bool hamming)
{
	struct i2c_link link = chip->link;

	link.address = address;
	link.hamming = hamming;
	return link;
}

/* Registers a dummy client, so that no other driver can bind to the address. */
static int aled1262_claim_address(struct aled1262 *chip, u8 address)
{
	struct i2c_client **claim = &chip->claims[address - ALED1262_BLANK_ADDRESS];
	struct i2c_client *dummy;

	if (*claim || address == chip->client->addr)
		return 0;
	dummy = i2c_new_dummy_device(chip->link.adapter, address);
	if (dummy == ERR_PTR(-EBUSY))
		return -EADDRINUSE;
	if (IS_ERR(dummy))
		return PTR_ERR(dummy);
	*claim = dummy;
	return 0;
}

static void aled1262_release_spare_addresses(struct aled1262 *chip)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chip->claims); i++) {
		u8 address = ALED1262_BLANK_ADDRESS + i;

		if (address != chip->link.address && address != chip->home.address) {
			i2c_unregister_device(chip->claims[i]);
			chip->claims[i] = NULL;
		}
	}
}

static void aled1262_use_place(struct aled1262 *chip, const struct i2c_link *link)
{
	chip->link = *link;
	WRITE_ONCE(chip->node->address, link->address);
	chip->chain->frame_time_ns = i2c_link_write_ns(link, ALED1262_FRAME_SIZE);
}

static bool aled1262_already_tried(const struct i2c_link *places, unsigned int index)
{
	unsigned int i;

	for (i = 0; i < index; i++)
		if (aled1262_same_place(&places[i], &places[index]))
			return true;
	return false;
}

/*
 * Looks for the chip where it was last, then at its home, then where the device
 * tree puts it. Updates chip->memory. Returns -ENXIO if nothing answers.
 */
int aled1262_find(struct aled1262 *chip)
{
	/* Try Hamming code first: a plain message sets Msg_err in a chip that expects code. */
	const struct i2c_link places[] = {
		chip->link,
		chip->home,
		aled1262_place(chip, chip->client->addr, chip->framing != ALED1262_PLAIN),
		aled1262_place(chip, chip->client->addr, chip->framing == ALED1262_HAMMING),
	};
	int err = -ENXIO;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(places); i++) {
		int result;

		if (aled1262_already_tried(places, i))
			continue;
		result = aled1262_identify(chip, &places[i]);
		if (!result)
			break;
		if (!i2c_link_is_nack(result))
			err = result;
	}
	chip->present = i < ARRAY_SIZE(places);
	if (!chip->present)
		return err;

	/* Only a power cycle moves the chip without this driver, so the new place is its home. */
	if (i > 0) {
		chip->home = places[i];
		aled1262_use_place(chip, &places[i]);
		aled1262_release_spare_addresses(chip);
	}
	return 0;
}

/* Reads the shadow registers. Returns -EIO if they differ from "otp". */
int aled1262_verify_shadow(struct aled1262 *chip, const u8 *otp)
{
	int err;

	err = aled1262_find(chip);
	if (err)
		return err;
	if (memcmp(chip->memory.last_read.otp, otp, ALED1262_OTP_SIZE))
		return -EIO;
	return 0;
}

static int aled1262_reserve_address(struct aled1262 *chip, u8 address)
{
	int err;

	if (address == chip->link.address)
		return 0;
	err = aled1262_claim_address(chip, address);
	if (err)
		return err;
	return i2c_link_check_vacant(&chip->link, address);
}

static int aled1262_write_shadow(struct aled1262 *chip, const u8 *otp,
				 const struct i2c_link *target)
{
	struct aled1262_message message;
	int err;

	aled1262_encode_shadow(&message, otp);
	err = aled1262_send(chip, &message);
	chip->memory.emulated = true;
	chip->memory.ever_emulated = true;
	/* The chip may have received the message despite an error, so look at the new place. */
	if (!err || !aled1262_identify(chip, target))
		aled1262_use_place(chip, target);
	return err;
}

/* Writes the shadow registers and reads them back. The caller has just found the chip. */
int aled1262_emulate(struct aled1262 *chip, const u8 *otp)
{
	u8 setting = otp[ALED1262_OTP_SETTING];
	u8 address = ALED1262_BLANK_ADDRESS + FIELD_GET(ALED1262_SETTING_ADDRESS, setting);
	struct i2c_link target = aled1262_place(chip, address, setting & ALED1262_SETTING_HAMMING);
	int err;

	err = aled1262_reserve_address(chip, address);
	if (err)
		goto release;
	err = aled1262_write_shadow(chip, otp, &target);
	if (err)
		goto release;
	err = aled1262_verify_shadow(chip, otp);
release:
	aled1262_release_spare_addresses(chip);
	return err;
}

/* Undoes an emulated address and framing, so that the next probe can find the chip. */
void aled1262_send_home(struct aled1262 *chip)
{
	u8 otp[ALED1262_OTP_SIZE], *setting = &otp[ALED1262_OTP_SETTING];
	int err;

	if (aled1262_same_place(&chip->link, &chip->home) || aled1262_find(chip))
		return;
	memcpy(otp, chip->memory.last_read.otp, sizeof(otp));
	if (chip->home.hamming)
		*setting |= ALED1262_SETTING_HAMMING;
	else
		*setting &= ~ALED1262_SETTING_HAMMING;
	u8p_replace_bits(setting, chip->home.address - ALED1262_BLANK_ADDRESS,
			 ALED1262_SETTING_ADDRESS);
	err = aled1262_emulate(chip, otp);
	if (err)
		dev_warn(&chip->client->dev, "left at 0x%02x until its power goes: %pe\n",
			 chip->link.address, ERR_PTR(err));
}

static void aled1262_address_exit(void *data)
{
	struct aled1262 *chip = data;
	unsigned int i;

	aled1262_send_home(chip);
	for (i = 0; i < ARRAY_SIZE(chip->claims); i++)
		i2c_unregister_device(chip->claims[i]);
}

int aled1262_address_init(struct aled1262 *chip)
{
	chip->home = aled1262_place(chip, chip->client->addr, chip->framing != ALED1262_PLAIN);
	aled1262_use_place(chip, &chip->home);
	return devm_add_action_or_reset(&chip->client->dev, aled1262_address_exit, chip);
}
