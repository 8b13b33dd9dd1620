/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every kernel version check in the project. The drivers are written for 6.12;
 * each switch stands at the release that changed the interface.
 */
#ifndef LEDCHAIN_COMPAT_H
#define LEDCHAIN_COMPAT_H

#include <linux/leds.h>
#include <linux/serdev.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "ledchain needs Linux 6.1 or later"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* Until then, kernel.h declared hex2bin() and its kin. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(7, 0, 0)
#include <linux/hex.h>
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

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
static inline const char *led_get_color_name(u8 color_id)
{
	/* The LED core exports its table, but declares it in a private header. */
	extern const char *const led_colors[LED_COLOR_ID_MAX];

	return led_colors[color_id];
}
#endif

/* The member of struct i2c_driver for a probe that takes only the client. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define LEDCHAIN_I2C_PROBE	probe_new
#else
#define LEDCHAIN_I2C_PROBE	probe
#endif

/* For a serdev controller. Break control came in 6.4. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define SERDEV_BREAK_CTL_OP(function)
#define serdev_device_break_ctl(serdev, state)	(-EOPNOTSUPP)
#else
#define SERDEV_BREAK_CTL_OP(function)	.break_ctl = (function)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define serdev_write_buf_t	int
#else
#define serdev_write_buf_t	ssize_t
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define serdev_receive_buf_t	int
#elif LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define serdev_receive_buf_t	ssize_t
#else
#define serdev_receive_buf_t	size_t
#endif

static inline struct serdev_controller *serdev_controller_alloc_for(struct device *dev, size_t size)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
	return serdev_controller_alloc(dev, size);
#else
	return serdev_controller_alloc(dev, dev, size);
#endif
}

/* Defines "name", for gpio_chip.set, from a function that returns an error. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define LEDCHAIN_GPIO_SETTER(name, function)				\
static void name(struct gpio_chip *chip, unsigned int line, int value)	\
{									\
	function(chip, line, value);					\
}
#else
#define LEDCHAIN_GPIO_SETTER(name, function)				\
static int name(struct gpio_chip *chip, unsigned int line, int value)	\
{									\
	return function(chip, line, value);				\
}
#endif

#endif
