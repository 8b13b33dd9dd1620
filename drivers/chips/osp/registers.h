/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Telegram IDs and payloads. Sections are those of the AS1163 datasheet,
 * DS001075 v2-00; the E3731i's differences are from ams OSRAM's OSP libraries.
 */
#ifndef OSP_REGISTERS_H
#define OSP_REGISTERS_H

#include <linux/bits.h>

/* 7.10 */
#define OSP_RESET		0x00
#define OSP_CLRERROR		0x01
#define OSP_INITBIDIR		0x02
#define OSP_INITLOOP		0x03
#define OSP_GOSLEEP		0x04
#define OSP_GOACTIVE		0x05
#define OSP_GODEEPSLEEP		0x06
#define OSP_IDENTIFY		0x07
#define OSP_P4ERRBIDIR		0x08
#define OSP_P4ERRLOOP		0x09
#define OSP_ASKTINFO		0x0a
#define OSP_ASKVINFO		0x0b
#define OSP_READMULT		0x0c
#define OSP_SETMULT		0x0d
#define OSP_SYNC		0x0f
#define OSP_IDLE		0x11
#define OSP_FOUNDRY		0x12
#define OSP_CUST		0x13
#define OSP_BURN		0x14
#define OSP_LOAD		0x16
#define OSP_GLOAD		0x17
#define OSP_I2CREAD		0x18
#define OSP_I2CWRITE		0x19
#define OSP_READLAST		0x1e

/* 7.11 */
#define OSP_READSTAT		0x40
#define OSP_READTEMPSTAT	0x42
#define OSP_READCOMST		0x44
#define OSP_READLEDST		0x46
#define OSP_READTEMP		0x48
#define OSP_READOTTH		0x4a
#define OSP_SETOTTH		0x4b
#define OSP_READSETUP		0x4c
#define OSP_SETSETUP		0x4d
#define OSP_READPWM		0x4e
#define OSP_SETPWM		0x4f
#define OSP_READCURCHN		0x50
#define OSP_SETCURCHN		0x51
#define OSP_READTCOEFFCHN	0x52
#define OSP_SETTCOEFFCHN	0x53
#define OSP_READADC		0x54
#define OSP_SETADC		0x55
#define OSP_READI2CCFG		0x56
#define OSP_SETI2CCFG		0x57
#define OSP_READOTP		0x58
#define OSP_SETOTP		0x59
#define OSP_READADCDAT		0x5c
#define OSP_SETTESTPW		0x5f

/* Added to a unicast's ID, asks for an answer of temperature and status. */
#define OSP_STATUS_REQUEST	BIT(5)

/* That answer, in the order of the vendor's captures; 7.13.2 has it reversed. */
enum { OSP_ANSWER_TEMP, OSP_ANSWER_STATUS, OSP_ANSWER_TEMP_STATUS_SIZE };

#define OSP_ID_PART		GENMASK(27, 6)
#define OSP_ID_AS1163		1
#define OSP_ID_E3731I		0

/* 7.13.1. Reading clears the flags. */
#define OSP_STAT_STATE		GENMASK(7, 6)
#define OSP_STATE_ACTIVE	2
#define OSP_STAT_OTP		BIT(5)
#define OSP_STAT_OVERVOLTAGE	BIT(4)	/* on an E3731i, the direction instead */
#define OSP_STAT_COMM		BIT(3)
#define OSP_STAT_LED		BIT(2)
#define OSP_STAT_OVERTEMP	BIT(1)
#define OSP_STAT_UNDERVOLTAGE	BIT(0)
#define OSP_STAT_FLAGS		GENMASK(5, 0)

/* 7.13.3 */
#define OSP_COMST_SIO1		GENMASK(1, 0)
#define OSP_COMST_SIO2		GENMASK(3, 2)

/* 7.13.4. Red is the top bit of each. */
#define OSP_LEDST_OPEN		GENMASK(6, 4)
#define OSP_LEDST_SHORT		GENMASK(2, 0)
/* The test needs a pulse of more than 512 clock periods (6.11.4, and LED_Pers in section 5). */
#define OSP_DETECTION_CLOCKS	513

/* 7.13.6 */
enum { OSP_OTTH_CYCLES, OSP_OTTH_RELEASE, OSP_OTTH_TRIP, OSP_OTTH_SIZE };

/* The defaults. 6.11.3 allows no higher limits. */
#define OSP_OTTH_MAX_CYCLES	3
#define OSP_OTTH_MAX_RELEASE	0xe6
#define OSP_OTTH_MAX_TRIP	0xf0

/* 7.13.8 */
#define OSP_SETUP_FAST_PWM	BIT(7)
#define OSP_SETUP_INVERT_CLOCK	BIT(6)
#define OSP_SETUP_CRC		BIT(5)
#define OSP_SETUP_SLEEP_OTP	BIT(4)	/* AS1163 */
#define OSP_SETUP_SLOW_TEMP	BIT(4)	/* E3731i */
#define OSP_SETUP_SLEEP_COMM	BIT(3)
#define OSP_SETUP_SLEEP_LED	BIT(2)
#define OSP_SETUP_SLEEP_TEMP	BIT(1)
#define OSP_SETUP_SLEEP_VOLTAGE	BIT(0)
#define OSP_SETUP_DEFAULT	0x13

/* 7.13.10: what READPWM selects, plus the channel. */
#define OSP_PWM_AS_SET		0
#define OSP_PWM_CORRECTED	3
#define OSP_PWM_CURRENTS	6
/* SETPWMCHN's second byte is padding, as no telegram can have a payload of 7 bytes. */
#define OSP_PWM_PAD		0xff
#define OSP_E3731I_DAY		BIT(15)
#define OSP_E3731I_SLOW_FULL	0x7fff
#define OSP_E3731I_FAST_FULL	0x3fff

/* 7.13.12 */
#define OSP_CUR_SYNC		BIT(14)
#define OSP_CUR_DITHER		BIT(12)
#define OSP_CUR_SHIFT(color)	(8 - 4 * (color))
#define OSP_CUR_LEVEL		0xf
#define OSP_CUR_MAX_LEVEL	4

/* 7.13.14: the reference temperature, then red, green and blue. */
#define OSP_TCOEFF_SIZE		4

/* 7.13.16 */
#define OSP_ADC_CURRENTS	BIT(5)
#define OSP_ADC_NO_SYNC		BIT(4)
#define OSP_ADC_DATA		GENMASK(9, 0)

/* 7.13.18 */
#define OSP_I2C_INT_LOW		BIT(7)
#define OSP_I2C_12_BIT		BIT(6)
#define OSP_I2C_NACK		BIT(5)
#define OSP_I2C_BUSY		BIT(4)
#define OSP_I2C_SPEED		GENMASK(3, 0)

/* 6.2 */
#define OSP_OTP_SIZE		32
#define OSP_OTP_CONFIG		0x0d
/* The user's bytes run from there to the end. */
#define OSP_OTP_USER_SIZE	(OSP_OTP_SIZE - OSP_OTP_CONFIG)
#define OSP_CONFIG_CLUSTERING	GENMASK(7, 5)
#define OSP_MAX_CLUSTERING	7
#define OSP_CONFIG_HAPTIC	BIT(4)
#define OSP_CONFIG_SPI_MODE	BIT(3)
#define OSP_CONFIG_SYNC_PIN	BIT(2)
#define OSP_CONFIG_BRANCH_HEAD	BIT(1)
#define OSP_CONFIG_I2C_BRIDGE	BIT(0)
/* As in the memory map; the text of 6.2.1 says 0x1f. */
#define OSP_OTP_LOCK_BYTE	0x1e
#define OSP_OTP_LOCK		BIT(7)
/* In the same byte, the vendor's evaluation boards mark the channels that have no LED. */
#define OSP_OTP_EMPTY_CHANNELS	GENMASK(2, 0)
#define OSP_PASSWORD_SIZE	6

#endif
