// SPDX-License-Identifier: GPL-2.0-only
/* What the device tree says of the line and of the chips on it. */
#include "ind83080.h"

const struct ind_variant ind_variants[ELINS_VARIANT_BITS] = {
	{ "indie,crc-seed", { "zeros", "ones" } },
	{ "indie,crc-byte-order", { "little-endian", "big-endian" } },
	{ "indie,answer-crc-covers", { "data", "command-and-data" } },
	{ "indie,register-byte-order", { "little-endian", "big-endian" } },
};

static int ind_read_variant(struct ind *ind)
{
	const struct ind_variant *variant;
	unsigned int bit, choice;
	int err;

	for (bit = 0; bit < ELINS_VARIANT_BITS; bit++) {
		variant = &ind_variants[bit];
		choice = UINT_MAX;
		err = ledchain_read_string_choice(ind->dev, dev_fwnode(ind->dev), variant->property,
						  variant->choices, ARRAY_SIZE(variant->choices),
						  &choice);
		if (err)
			return err;
		if (choice == UINT_MAX)
			ind->unsettled |= BIT(bit);
		else
			ind->link.mode.variant |= choice << bit;
	}
	return 0;
}

static int ind_read_link(struct ind *ind)
{
	struct elins_link *link = &ind->link;
	unsigned int rate = IND_ANY_RATE;
	int err;

	err = ledchain_read_u32_choice(ind->dev, dev_fwnode(ind->dev), "current-speed",
				       elins_bauds, ELINS_NUM_RATES, &rate);
	if (err)
		return err;
	ind->wanted_rate = rate;
	link->mode.rate = rate == IND_ANY_RATE ? 0 : rate;
	link->acknowledged = device_property_present(ind->dev, "indie,acknowledge-writes");
	ind->zero_break_only = device_property_present(ind->dev, "indie,zero-byte-break");
	link->mode.zero_break = ind->zero_break_only;
	ind->waits_for_period = device_property_present(ind->dev, "indie,wait-for-pwm-period");
	return ind_read_variant(ind);
}

static int ind_read_id_list(struct ind *ind, const char *name, u32 length)
{
	int i, count = device_property_count_u32(ind->dev, name);
	u32 ids[ELINS_NUM_IDS], seen = 0;

	if (count < 1 || count > ELINS_NUM_IDS || (length && count != length) ||
	    device_property_read_u32_array(ind->dev, name, ids, count))
		goto wrong;
	for (i = 0; i < count; i++) {
		if (ids[i] >= ELINS_NUM_IDS || seen & BIT(ids[i]))
			goto wrong;
		seen |= BIT(ids[i]);
		ind->chips[i].id = ids[i];
	}
	ind->num_chips = count;
	return 0;

wrong:
	return dev_err_probe(ind->dev, -EINVAL,
			     "%pfwP: %s must list a different id from 0 to %u for each node\n",
			     dev_fwnode(ind->dev), name, ELINS_NUM_IDS - 1);
}

/* If the device tree names no chips, the table gets every id, for a scan. */
static int ind_read_ids(struct ind *ind, bool *scan)
{
	static const char name[] = "indie,chip-ids";
	bool listed = device_property_present(ind->dev, name);
	unsigned int i;
	u32 length;
	int err;

	err = ledchain_read_length(ind->dev, ELINS_NUM_IDS, false, &length);
	if (err)
		return err;
	for (i = 0; i < ELINS_NUM_IDS; i++) {
		ind->chips[i].ind = ind;
		ind->chips[i].id = i;
		ind->chips[i].power_on_rate = IND_ANY_RATE;
	}
	*scan = !length && !listed;
	if (listed)
		return ind_read_id_list(ind, name, length);
	ind->num_chips = *scan ? ELINS_NUM_IDS : length;
	return 0;
}

/* Without its supply a chip cannot close its switches (datasheet 5.1, 5.5). */
static void ind_check_supply(struct ind *ind)
{
	if (device_property_present(ind->dev, "vdd-supply") &&
	    !device_property_present(ind->dev, "enable-gpios"))
		dev_warn(ind->dev, "LEDs that have current are fully on while vdd-supply is off; switch their current source with enable-gpios\n");
}

int ind_read_properties(struct ind *ind, bool *scan)
{
	int err;

	err = ind_read_ids(ind, scan);
	if (err)
		return err;
	ind_check_supply(ind);
	return ind_read_link(ind);
}
