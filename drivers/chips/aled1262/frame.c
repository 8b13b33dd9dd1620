// SPDX-License-Identifier: GPL-2.0-only
/* Turns duties into gains, and sends the changed ones in one message. */
#include <linux/string.h>

#include "aled1262.h"

int aled1262_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct aled1262 *chip = chain->priv;
	struct aled1262_message message;
	u8 gains[ALED1262_OUTPUTS];
	unsigned int output;
	bool changed;

	for (output = 0; output < ALED1262_OUTPUTS; output++)
		gains[output] = aled1262_gain(update->duty[output]);
	changed = aled1262_encode_gains(&message, gains, update->shown ? chip->setup.gains : NULL);
	memcpy(chip->setup.gains, gains, sizeof(gains));

	if (chip->setup_owed)
		return aled1262_send_owed_setup(chip);
	if (!changed)
		return 0;
	return aled1262_send(chip, &message);
}
