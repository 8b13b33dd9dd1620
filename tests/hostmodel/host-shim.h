/* SPDX-License-Identifier: GPL-2.0-only */
/* The few kernel helpers that the chip logic uses, for an ordinary program. */
#ifndef HOST_SHIM_H
#define HOST_SHIM_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include <linux/types.h>

#define u8	__u8
#define u16	__u16
#define u32	__u32
#define u64	__u64
#define s64	__s64

#define NSEC_PER_MSEC	1000000L
#define NSEC_PER_SEC	1000000000L

#define __printf(string, first)	__attribute((__format__(__printf__, string, first)))

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(n)			(1UL << (n))
#define GENMASK(high, low)	(~0U >> (31 - (high)) & ~0U << (low))

static inline u32 FIELD_GET(u32 mask, u32 value)
{
	return (value & mask) >> __builtin_ctz(mask);
}

static inline u32 FIELD_PREP(u32 mask, u32 value)
{
	return value << __builtin_ctz(mask) & mask;
}

static inline u32 DIV_ROUND_CLOSEST(u32 dividend, u32 divisor)
{
	return (dividend + divisor / 2) / divisor;
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline unsigned int hweight8(u8 byte)
{
	return __builtin_popcount(byte);
}

#define min(a, b)		({ __auto_type a_ = (a); __auto_type b_ = (b); a_ < b_ ? a_ : b_; })
#define max(a, b)		({ __auto_type a_ = (a); __auto_type b_ = (b); a_ > b_ ? a_ : b_; })
#define min_t(type, a, b)	({ type a_ = (a), b_ = (b); a_ < b_ ? a_ : b_; })

#endif
