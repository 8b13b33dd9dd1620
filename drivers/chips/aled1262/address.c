// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps track of the chip. Its address and framing come from the OTP's shadow
 * registers, so emulation moves it at once (section 18.1) and a power cycle
 * moves it back. It is looked for only where it has reason to be: its range of
 * addresses is shared with port expanders, which take any byte for output levels.
 */
#include <linux/bitfield.h>

#include "aled1262.h"

static bool same_place(const struct i2c_link *a, const struct i2c_link *b)
{
	return a->address == b->address && a->hamming == b->hamming;
}

static struct i2c_link place(struct aled1262 *chip, u8 address, bool hamming)
{
	struct i2c_link link = chip->link;

	link.address = address;
	link.hamming = hamming;
	return link;
}

static int claim_address(struct aled1262 *chip, u8 address)
{
	struct i2c_client **claim = &chip->claims[address - ALED1262_BLANK_ADDRESS];
	struct i2c_client *dummy;

	if (*claim || address == chip->client->addr)
		return 0;
	dummy = i2c_new_dummy_device(chip->link.adapter, address);
	if (IS_ERR(dummy))
		return PTR_ERR(dummy) == -EBUSY ? -EADDRINUSE : PTR_ERR(dummy);
	*claim = dummy;
	return 0;
}

static void release_spare_addresses(struct aled1262 *chip)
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

static void follow(struct aled1262 *chip, const struct i2c_link *link)
{
	chip->link = *link;
	WRITE_ONCE(chip->node->address, link->address);
	chip->chain->frame_time_ns = i2c_link_write_ns(link, ALED1262_OUTPUTS);
}

static bool is_repeat(const struct i2c_link *places, unsigned int index)
{
	unsigned int i;

	for (i = 0; i < index; i++)
		if (same_place(&places[i], &places[index]))
			return true;
	return false;
}

/* Identifies the chip wherever it may be, and so brings chip->memory up to date. */
int aled1262_find(struct aled1262 *chip)
{
	/* Hamming goes first: a plain message would set Msg_err in a chip that expects code. */
	const struct i2c_link places[] = {
		chip->link,
		chip->home,
		place(chip, chip->client->addr, chip->framing != ALED1262_PLAIN),
		place(chip, chip->client->addr, chip->framing == ALED1262_HAMMING),
	};
	int err = -ENXIO;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(places) && err; i++) {
		int result = is_repeat(places, i) ? err : aled1262_identify(chip, &places[i]);

		if (!result && i) {
			chip->home = places[i];
			follow(chip, &places[i]);
			release_spare_addresses(chip);
		}
		if (!i2c_link_is_nack(result))
			err = result;
	}
	chip->present = !err;
	return err;
}

static int write_shadow(struct aled1262 *chip, const u8 *otp, const struct i2c_link *target)
{
	int err = i2c_link_write(&chip->link, ALED1262_EMULATE_OTP, otp, ALED1262_OTP_SIZE);

	chip->memory.emulated = true;
	/* A message that failed may have arrived all the same. */
	if (!err || !aled1262_identify(chip, target))
		follow(chip, target);
	return err;
}

/* For a chip that has just been found. Succeeds only if the data read back. */
int aled1262_emulate(struct aled1262 *chip, const u8 *otp)
{
	u8 setting = otp[ALED1262_OTP_SETTING];
	u8 address = ALED1262_BLANK_ADDRESS + FIELD_GET(ALED1262_SETTING_ADDRESS, setting);
	struct i2c_link target = place(chip, address, setting & ALED1262_SETTING_HAMMING);
	int err = 0;

	if (address != chip->link.address)
		err = claim_address(chip, address) ?: i2c_link_check_vacant(&chip->link, address);
	if (!err)
		err = write_shadow(chip, otp, &target) ?: aled1262_find(chip);
	release_spare_addresses(chip);
	if (err)
		return err;
	return memcmp(chip->memory.last_read.otp, otp, ALED1262_OTP_SIZE) ? -EIO : 0;
}

/* Ends an emulated address and framing, with which the next probe would not find the chip. */
void aled1262_send_home(struct aled1262 *chip)
{
	u8 otp[ALED1262_OTP_SIZE], *setting = &otp[ALED1262_OTP_SETTING];
	int err;

	if (same_place(&chip->link, &chip->home) || aled1262_find(chip))
		return;
	memcpy(otp, chip->memory.last_read.otp, sizeof(otp));
	u8p_replace_bits(setting, chip->home.hamming, ALED1262_SETTING_HAMMING);
	u8p_replace_bits(setting, chip->home.address - ALED1262_BLANK_ADDRESS,
			 ALED1262_SETTING_ADDRESS);
	err = aled1262_emulate(chip, otp);
	if (err)
		dev_warn(&chip->client->dev, "left at 0x%02x until its power goes: %pe\n",
			 chip->link.address, ERR_PTR(err));
}

static void leave(void *data)
{
	struct aled1262 *chip = data;
	unsigned int i;

	aled1262_send_home(chip);
	for (i = 0; i < ARRAY_SIZE(chip->claims); i++)
		i2c_unregister_device(chip->claims[i]);
}

int aled1262_address_init(struct aled1262 *chip)
{
	chip->home = place(chip, chip->client->addr, chip->framing != ALED1262_PLAIN);
	follow(chip, &chip->home);
	return devm_add_action_or_reset(&chip->client->dev, leave, chip);
}
