/* SPDX-License-Identifier: GPL-2.0-only */
/* The registers (datasheet 6), and the MTP, which is the chip's non-volatile memory (5.17). */
#ifndef IND83080_REGS_H
#define IND83080_REGS_H

#include <linux/bitfield.h>
#include <linux/bits.h>

#define IND_RESET			0x004
#define  IND_RESET_CLEAR_FLAGS		GENMASK(7, 6)

#define IND_PUMP			0x040
#define  IND_PUMP_FAILED		GENMASK(3, 0)
#define  IND_PUMP_CLEAR			BIT(16)

#define IND_WDT				0x080
#define  IND_WDT_TIMEOUT		GENMASK(2, 0)
#define  IND_WDT_UPDATE			BIT(8)

#define IND_PWM				0x100
#define  IND_PWM_PHASE			GENMASK(1, 0)
#define  IND_PWM_FREQUENCY		GENMASK(7, 4)
#define  IND_PWM_UPDATE_CODE		GENMASK(31, 16)
#define   IND_MANUAL_UPDATE		0xe9a2

#define IND_ENABLE			0x110
#define  IND_ENABLE_CHANNELS		GENMASK(11, 0)
#define  IND_ENABLE_FORCE_INACTIVE	BIT(14)
#define  IND_ENABLE_SAFE_MODE		BIT(15)

/* The first of six registers with two widths each. The ADC's ten results are paired alike. */
#define IND_WIDTHS			0x114
#define  IND_PAIR_EVEN			GENMASK(11, 0)
#define  IND_PAIR_ODD			GENMASK(27, 16)

#define IND_UPDATE			0x12c
#define  IND_UPDATE_TRIGGER		BIT(0)

#define IND_SMART_BUSY			0x16c
#define  IND_SMART_BUSY_CHANNELS	GENMASK(11, 0)

#define IND_SMART0(channel)		(0x170 + 8 * (channel))
#define  IND_SMART0_PLAY		BIT(0)
#define  IND_SMART0_NOW			BIT(1)
#define  IND_SMART0_NEXT		BIT(2)
#define  IND_SMART0_CURVE		GENMASK(6, 4)
#define  IND_SMART0_STEP_PERIOD		GENMASK(13, 8)
#define  IND_SMART0_DECIMATION		GENMASK(19, 16)
#define  IND_SMART0_DELAY_UNIT		GENMASK(26, 24)
#define  IND_SMART0_HOLD_UNIT		GENMASK(30, 28)

#define IND_SMART1(channel)		(0x174 + 8 * (channel))
#define  IND_SMART1_START		GENMASK(7, 0)
#define  IND_SMART1_STOP		GENMASK(15, 8)
#define  IND_SMART1_DELAY		GENMASK(23, 16)
#define  IND_SMART1_HOLD		GENMASK(31, 24)

#define IND_SAR				0x280
#define  IND_SAR_ENABLE			BIT(0)
#define  IND_SAR_PREAMP			BIT(1)
#define  IND_SAR_FRONT_END		BIT(2)
#define  IND_SAR_CONVERT		BIT(3)
#define  IND_SAR_AUTO_TRIGGER		BIT(9)
#define  IND_SAR_AVERAGE_COUNT		GENMASK(13, 12)
#define  IND_SAR_AVERAGE		BIT(14)
#define  IND_SAR_BUSY			BIT(16)
#define  IND_SAR_ON			(IND_SAR_ENABLE | IND_SAR_PREAMP | IND_SAR_FRONT_END)
#define  IND_SAR_SETTINGS		(GENMASK(14, 8) | GENMASK(2, 0))

#define IND_SAR_INPUT			0x284
#define  IND_SAR_INPUT_REFERENCE	GENMASK(1, 0)
#define  IND_SAR_INPUT_GAIN		GENMASK(3, 2)

#define IND_SAR_SEQUENCE		0x288
#define  IND_SAR_SEQUENCE_FIELDS	0x77773
/* The reset value: convert ADC1, ADC2, and the sensor pins TSP and TSN of each block. */
#define  IND_SAR_SEQUENCE_ALL		0x43213

#define IND_SAR_PIN_DATA		0x28c
#define IND_SAR_SENSOR_DATA		0x290
#define  IND_SAR_DATA_SIGN		BIT(11)

#define IND_SAR_INT			0x2a0
#define  IND_SAR_INT_ENABLES		GENMASK(1, 0)
#define  IND_SAR_INT_CLEAR_DONE		BIT(8)
#define  IND_SAR_INT_CLEAR_OVERTEMP	BIT(9)
#define  IND_SAR_INT_DONE		BIT(16)
#define  IND_SAR_INT_OVERTEMPS		GENMASK(20, 17)
#define  IND_SAR_INT_OVERTEMP(block)	BIT(20 - (block))

#define IND_STATUS			0x32c
#define  IND_STATUS_OPEN		BIT(0)
#define  IND_STATUS_SHORT		BIT(1)
#define  IND_STATUS_OVERTEMP		BIT(2)
#define  IND_STATUS_PUMP		BIT(3)
#define  IND_STATUS_MTP			BIT(4)
#define  IND_STATUS_LIMP_HOME		BIT(5)
#define  IND_STATUS_BROWN_OUT		BIT(8)
#define  IND_STATUS_POWER_ON		BIT(9)
#define  IND_STATUS_WAS_RESET		(IND_STATUS_POWER_ON | IND_STATUS_BROWN_OUT)
#define  IND_STATUS_FLAGS		GENMASK(9, 0)

#define IND_CONFIG			0x330
#define  IND_CONFIG_MODE		GENMASK(1, 0)
#define   IND_MODE_DIRECT		0
#define   IND_MODE_SMART		1
#define  IND_CONFIG_SENSORS		BIT(15)

#define IND_LIMP_HOME			0x334
#define  IND_LIMP_HOME_CODE		GENMASK(15, 0)
#define   IND_EXIT_CODE			0x9116
#define  IND_LIMP_HOME_EXIT		BIT(16)

#define IND_LEDS			0x340
#define  IND_LEDS_OPEN			GENMASK(11, 0)
#define  IND_LEDS_CLEAR_OPEN		BIT(12)
#define  IND_LEDS_SHORTED		GENMASK(27, 16)
#define  IND_LEDS_CLEAR_SHORTED		BIT(28)
#define  IND_LEDS_DEGLITCH		GENMASK(30, 29)

#define IND_NAME			0x344
#define IND_REVISION			0x348

#define IND_ELINS			0x404
#define  IND_ELINS_ACKNOWLEDGE		BIT(0)
#define  IND_ELINS_RATE			GENMASK(3, 1)
#define  IND_ELINS_WAIT_BITS		GENMASK(6, 4)

#define IND_ERRORS			0x408
#define  IND_ERRORS_FLAGS		(GENMASK(6, 5) | GENMASK(3, 0))
/* The errors of a stop bit, a start bit and a byte's framing. */
#define  IND_ERRORS_OF_BITS		(GENMASK(6, 5) | BIT(0))

#define IND_MTP_CONTROL			0x540
#define  IND_MTP_CONTROL_MODE		GENMASK(6, 0)
#define  IND_MTP_CONTROL_START		BIT(17)

#define IND_MTP_CLEAR			0x548
#define  IND_MTP_CLEAR_FLAGS		GENMASK(3, 2)

#define IND_MTP_ADDRESS			0x54c
#define  IND_MTP_ADDRESS_FIRST		GENMASK(7, 0)
#define  IND_MTP_ADDRESS_MORE		GENMASK(15, 8)

#define IND_MTP_DATA			0x554

#define IND_MTP_STATUS			0x55c
#define  IND_MTP_STATUS_BUSY		BIT(1)
#define  IND_MTP_STATUS_ECC		GENMASK(9, 8)
#define   IND_ECC_FAILED		2
#define  IND_MTP_STATUS_CORRECTED	BIT(10)
#define  IND_MTP_STATUS_UNCORRECTED	BIT(11)

#define IND_MTP_SIZE			256

#define IND_MTP_RATES			0x0f
#define  IND_MTP_RATES_PWM		GENMASK(3, 0)
#define  IND_MTP_RATES_ELINS		GENMASK(6, 4)
#define  IND_MTP_RATES_DEFAULT		0x04
#define IND_MTP_CURVE(curve)		(0x10 + 8 * (curve))
#define IND_MTP_CALIBRATION		0x50
#define  IND_MTP_CALIBRATION_VALUE	GENMASK(4, 0)
#define IND_MTP_LIMP_HOME		0x5c
#define IND_MTP_THERMAL			0x62
#define  IND_MTP_THERMAL_LIMIT		GENMASK(2, 0)
#define IND_MTP_BLOCKS			0x65
#define  IND_MTP_BLOCKS_DEFAULT		0xe4
#define IND_MTP_STANDALONE		0x70
#define  IND_MTP_STANDALONE_ON		BIT(7)

#endif
