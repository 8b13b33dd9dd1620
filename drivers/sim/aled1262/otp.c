// SPDX-License-Identifier: GPL-2.0-only
/* Burning the OTP cells of the ALED1262ZT (section 18.2). */
#include <linux/string.h>
#include <linux/time64.h>

#include "chip.h"

#define BURN_NS		(80 * NSEC_PER_MSEC)

/* The first burn fixes the ECC word, so a later burn of other data breaks the ECC. */
static bool sim_aled_contradicts_cells(const struct aled_otp *otp)
{
	return memchr_inv(otp->cells, 0, SAM_SIZE) && memcmp(otp->cells, otp->burning, SAM_SIZE);
}

void sim_aled_burn(struct aled_chip *chip)
{
	struct aled_otp *otp = &chip->otp;

	otp->burn_commands++;
	memcpy(otp->burning, chip->regs.sam, SAM_SIZE);
	if (!otp->emulated)
		sim_violation(chip->model, "burn without emulating first");
	if (sim_aled_contradicts_cells(otp))
		sim_violation(chip->model, "burn of %4ph over different cells %4ph",
			      otp->burning, otp->cells);

	/* A missing voltage is a violation only if the host controls CS. */
	if (otp->cs_high)
		otp->burn_end_ns = sim_now_ns(chip->model) + BURN_NS;
	else if (otp->cs_driven)
		sim_violation(chip->model, "burn without 15 V on CS");
}

/* Completes a burn whose time is up. Returns whether one is still running. */
bool sim_aled_advance_burn(struct aled_chip *chip)
{
	struct aled_otp *otp = &chip->otp;
	unsigned int i;

	if (!otp->burn_end_ns)
		return false;
	if (sim_now_ns(chip->model) < otp->burn_end_ns)
		return true;

	otp->burn_end_ns = 0;
	otp->burns++;
	if (chip->faults.failing_burns) {
		chip->faults.failing_burns--;
		return false;
	}
	if (sim_aled_contradicts_cells(otp))
		otp->ecc_broken = true;
	for (i = 0; i < SAM_SIZE; i++)
		otp->cells[i] |= otp->burning[i];
	return false;
}

void sim_aled_drive_cs(struct aled_chip *chip, bool high)
{
	struct aled_otp *otp = &chip->otp;

	otp->cs_driven = true;
	otp->cs_high = high || otp->cs_tied_high;
	if (sim_aled_advance_burn(chip) && !otp->cs_high) {
		sim_violation(chip->model, "CS dropped within 80 ms of a burn");
		otp->burn_end_ns = 0;
	}
}
