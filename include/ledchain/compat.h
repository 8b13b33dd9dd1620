/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every kernel version check in the project. The drivers are written for 6.12;
 * each switch stands at the release that changed the interface.
 */
#ifndef LEDCHAIN_COMPAT_H
#define LEDCHAIN_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "ledchain needs Linux 6.1 or later"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#include <linux/hrtimer.h>
#define hrtimer_setup(timer, callback, clock, mode) ({	\
	struct hrtimer *timer__ = (timer);		\
							\
	hrtimer_init(timer__, clock, mode);		\
	timer__->function = (callback);			\
})
#endif

#endif
