// SPDX-License-Identifier: GPL-2.0-only
/* Passes the violations that the chip logic finds to the log of the virtual bus. */
#include "../model.h"
#include "chip.h"

void sim_ind_violation(struct ind_chain *chain, const char *format, ...)
{
	struct va_format message = { .fmt = format };
	va_list args;

	va_start(args, format);
	message.va = &args;
	sim_violation(chain->model, "%pV", &message);
	va_end(args);
}
