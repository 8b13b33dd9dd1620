/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip logic needs from the kernel. tests/hostmodel supplies it on the host. */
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

/* violation.c, or the host program */
__printf(2, 3) void sim_ind_violation(struct ind_chain *chain, const char *format, ...);

#endif
