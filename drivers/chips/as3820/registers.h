/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The AS3820's registers (datasheet v2-00, figure 115). Masks of outputs and
 * times take two registers, low byte first, unless a comment says otherwise.
 */
#ifndef AS3820_REGISTERS_H
#define AS3820_REGISTERS_H

#include <linux/bits.h>

#define AS3820_OUTPUTS			16

#define AS3820_CUR_ON			0x01

#define AS3820_FAULT			0x03
#define   AS3820_UV_TURN_OFF		BIT(7)
#define   AS3820_BIST_RUN		BIT(6)
#define   AS3820_COMP_ENABLE(loop)	BIT(4 + (loop))
#define   AS3820_OPEN_RETRY		BIT(3)
#define   AS3820_OT_TURN_OFF		BIT(2)
#define   AS3820_OPEN_DETECT		BIT(1)
#define   AS3820_OPEN_TURN_OFF		BIT(0)

#define AS3820_GPIO_CTRL		0x04
#define   AS3820_XFAULT_MODE		GENMASK(7, 6)
#define   AS3820_MODE3D			GENMASK(5, 3)
#define   AS3820_DCDCEN			GENMASK(2, 0)
#define   AS3820_PIN_SHIFT(pin)		(3 * (pin))
/* Within the fields of MODE3D and DCDCEN. With neither mode, a pin is open drain. */
#define     AS3820_PIN_INPUT		BIT(2)
#define     AS3820_PIN_PUSH_PULL	BIT(1)
#define     AS3820_PIN_HIGH		BIT(0)

#define AS3820_FB_SEL			0x05

#define AS3820_CURR_CTRL		0x07
#define   AS3820_AC_FEEDBACK_OFF	BIT(5)
#define   AS3820_BIAS_COMPENSATION	BIT(4)
#define   AS3820_DAC_UNBUFFERED		BIT(3)
#define   AS3820_DAC_REF		BIT(2)
#define   AS3820_SLEW_RATE		GENMASK(1, 0)

#define AS3820_SHORTLED			0x08
#define AS3820_OPENLED			0x0a

/* The DAC's code: bits 9:2 in the first register, and bits 1:0 in the second. */
#define AS3820_VDAC			0x0c
#define   AS3820_DAC_STEPS		1024

#define AS3820_FB_ON			0x0e
#define AS3820_FB_COUNTER(loop)		(0x10 + (loop))

#define AS3820_FBLOOP_CTRL		0x12
#define   AS3820_FB_TRIP		GENMASK(7, 6)
#define   AS3820_FB_MANUAL(loop)	BIT(4 + (loop))
#define   AS3820_FB_DOWN_TIME		GENMASK(3, 2)
#define   AS3820_FB_UP_TIME		GENMASK(1, 0)

#define AS3820_PWM_CTRL			0x13
#define   AS3820_USE_PLL_MULTI		BIT(7)
#define   AS3820_CLOCK_PLL		BIT(6)
#define   AS3820_INVERT			BIT(5)
#define   AS3820_VSYNC_DETECT		BIT(4)
#define   AS3820_VSYNC_FALLING		BIT(3)
#define   AS3820_DIRECT_PWM		BIT(2)
#define   AS3820_UPDATE_ON_VSYNC	BIT(1)
#define   AS3820_CLOCK_HSYNC		BIT(0)

#define AS3820_PERIOD			0x14
#define   AS3820_MAX_PERIOD		8191

#define AS3820_DELAY			0x16
#define AS3820_HIGH_TIME		0x37
/* These two apply to both the delays and the high times. */
#define   AS3820_TIMES_SIZE		(2 * AS3820_OUTPUTS)
#define   AS3820_MAX_TIME		4095

/* The high nibble locks or unlocks register group 1, and the low nibble group 2. */
#define AS3820_LOCK			0x36
#define   AS3820_UNLOCK_GROUP1		0xcc
#define   AS3820_UNLOCK_BOTH		0xca
#define   AS3820_LOCK_BOTH		0xac

#define AS3820_ID			0x57
#define   AS3820_ID_PART		GENMASK(15, 4)
#define   AS3820_ID_REVISION		GENMASK(3, 0)
#define   AS3820_PART			0x20a

#define AS3820_STATUS			0x60
#define   AS3820_NO_VSYNC		BIT(7)
#define   AS3820_OVERTEMP		BIT(6)
#define   AS3820_FAST_VSYNC		BIT(3)
#define   AS3820_COMP_SHORT(loop)	BIT(1 + (loop))
#define   AS3820_COMP_SHORTS		GENMASK(2, 1)
#define   AS3820_POWER_GOOD		BIT(0)
#define   AS3820_STATUS_FLAGS		GENMASK(3, 1)

/* High byte first. */
#define AS3820_PLL_MULTI		0x61

#define AS3820_BIST_CTRL		0x63
#define   AS3820_BIST_RETRY		BIT(4)
#define   AS3820_BIST_STEP_TIME		BIT(3)
#define   AS3820_BIST_TURN_OFF		BIT(2)
#define   AS3820_BIST_WAIT		GENMASK(1, 0)

#define AS3820_BIST_STEPS		0x64

#define AS3820_COMP_CTRL		0x65
#define   AS3820_COMP_RETRY		BIT(5)
#define   AS3820_COMP_TURN_OFF		BIT(4)
#define   AS3820_COMP_LEVEL		GENMASK(3, 0)

/* From here on the addresses are for factory use, except that COMPREG may be read. */
#define AS3820_NUM_REGS			0x66
#define AS3820_COMPREG			0x6c

#endif
