/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the chip logic takes from its surroundings. tests/hostmodel has the other half. */
#ifndef SIM_IND83080_SHIM_H
#define SIM_IND83080_SHIM_H

#ifdef __KERNEL__
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/time64.h>
#else
#include "host-shim.h"
#endif

struct ind_chain;

__printf(2, 3) void ind_violation(struct ind_chain *chain, const char *format, ...);

#endif
