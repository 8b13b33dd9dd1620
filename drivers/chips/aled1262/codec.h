/* SPDX-License-Identifier: GPL-2.0-only */
/* The ALED1262ZT's commands and registers. Sections and tables are those of DS12631 Rev 4. */
#ifndef ALED1262_CODEC_H
#define ALED1262_CODEC_H

#include <linux/bits.h>
#include <linux/types.h>

#define ALED1262_OUTPUTS		12
#define ALED1262_ALL_OUTPUTS		GENMASK(ALED1262_OUTPUTS - 1, 0)

/*
 * Table 29. Each of these is at least two bits away from the burn command, 0x21.
 * That rules out 0x01 and 0x20. Only otp.c defines 0x20 and 0x21, for use in a burn.
 */
#define ALED1262_WRITE_ALL		0x02
#define ALED1262_WRITE_PRESCALER	0x03
#define ALED1262_READ_FAULTY		0x09
#define ALED1262_READ_ALL		0x0a
#define ALED1262_READ_OTP		0x28
#define ALED1262_DIRECT			0x81

#define ALED1262_REG_GAIN0		0x05
#define ALED1262_REG_OTP		0x20

/* The data of a whole frame: the first register's address, and the gains. */
#define ALED1262_FRAME_SIZE		(1 + ALED1262_OUTPUTS)

/* Section 11: with the prescaler, at the slowest clock. */
#define ALED1262_LONGEST_PERIOD_US	10000

/* BDM_conf_1. In the low nibble and in BDM_conf_2, a set bit turns an output off. */
#define ALED1262_CONF_BUS_DRIVEN	BIT(7)
#define ALED1262_CONF_OUTAGE		BIT(6)
#define ALED1262_CONF_DRIVE_FLAG	BIT(5)
#define ALED1262_CONF_PWM		BIT(4)
#define ALED1262_CONF_MODE		GENMASK(7, 4)

#define ALED1262_STATUS_REXT_FAULT	BIT(7)
#define ALED1262_STATUS_MSG_ERR		BIT(6)
#define ALED1262_STATUS_GLOBAL_EN	BIT(5)
#define ALED1262_STATUS_DIAG_EN		BIT(4)
#define ALED1262_STATUS_T_ALERT		BIT(3)
#define ALED1262_STATUS_T_FAIL		BIT(2)
#define ALED1262_STATUS_EXT_FAULT	BIT(1)
#define ALED1262_STATUS_LED_FAULT	BIT(0)

/* Faulty_ch_1 */
#define ALED1262_PRESCALER		BIT(7)

#define ALED1262_GAIN_ON		BIT(7)
#define ALED1262_GAIN_STEP		GENMASK(6, 0)

#define ALED1262_VERSION_DEVICE		GENMASK(7, 3)
#define ALED1262_VERSION_REVISION	GENMASK(2, 0)

/* The OTP registers 0x20 to 0x23, of which the last is BA_n_SAM_setting. */
#define ALED1262_OTP_SIZE		4
#define ALED1262_OTP_SETTING		3
#define ALED1262_SETTING_HAMMING	BIT(7)
#define ALED1262_SETTING_OUTAGE		BIT(6)
#define ALED1262_SETTING_ADDRESS	GENMASK(4, 0)

#define ALED1262_BLANK_ADDRESS		0x20
#define ALED1262_NUM_ADDRESSES		32

/* The reply to ALED1262_READ_OTP. */
struct aled1262_identity {
	u8 version;
	u8 otp[ALED1262_OTP_SIZE];
};

/* The reply to ALED1262_READ_ALL. Each pair of bytes holds outputs 11 to 8, then 7 to 0. */
struct aled1262_state {
	u8 conf[2];
	u8 status;
	u8 faulty[2];
	u8 gains[ALED1262_OUTPUTS];
};

/**
 * struct aled1262_setup - what the chip's writable registers are to hold
 * @mode: the ALED1262_CONF_MODE bits
 * @prescaler: 0 or ALED1262_PRESCALER
 * @enabled: a bit for each output that may light
 * @gains: the PWM_gain registers
 */
struct aled1262_setup {
	u8 mode;
	u8 prescaler;
	u16 enabled;
	u8 gains[ALED1262_OUTPUTS];
};

struct aled1262_message {
	u8 command;
	u8 len;
	u8 data[2 + ALED1262_OUTPUTS];
};

u8 aled1262_gain(u16 duty);
void aled1262_encode_setup(struct aled1262_message *message, const struct aled1262_setup *setup);
bool aled1262_encode_gains(struct aled1262_message *message, const u8 *gains, const u8 *shown);
void aled1262_encode_shadow(struct aled1262_message *message, const u8 *otp);

bool aled1262_was_reset(const struct aled1262_state *state, const struct aled1262_setup *setup);
bool aled1262_holds(const struct aled1262_state *state, const struct aled1262_setup *setup);
u16 aled1262_faulty_outputs(const struct aled1262_state *state);
u16 aled1262_driven_outputs(const struct aled1262_state *state, u8 otp_setting);
u16 aled1262_monitored_outputs(const struct aled1262_state *state, u8 otp_setting);

#endif
