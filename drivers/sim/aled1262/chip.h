/* SPDX-License-Identifier: GPL-2.0-only */
/* The ALED1262ZT model. Sections and tables are those of ST's DS12631 Rev 4. */
#ifndef SIM_ALED1262_CHIP_H
#define SIM_ALED1262_CHIP_H

#include <linux/bits.h>
#include <linux/time64.h>

#include "../i2c.h"

#define NUM_CHANNELS		12
#define ALL_CHANNELS		GENMASK(NUM_CHANNELS - 1, 0)

/* Table 13 */
#define REG_CONF_1		0x00
#define   CONF_BDM		BIT(7)
#define   CONF_PWM		BIT(4)
#define REG_CONF_2		0x01
#define REG_STATUS		0x02
#define   STATUS_REXT		BIT(7)
#define   STATUS_MSG_ERR	BIT(6)
#define   STATUS_GLOBAL_EN	BIT(5)
#define   STATUS_DIAG_EN	BIT(4)
#define   STATUS_T_ALERT	BIT(3)
#define   STATUS_T_FAIL		BIT(2)
#define   STATUS_EXT		BIT(1)
#define   STATUS_LED		BIT(0)
#define   STATUS_LATCHED	(STATUS_MSG_ERR | STATUS_T_ALERT | STATUS_T_FAIL)
#define REG_FAULTY_1		0x03
#define   FAULTY_PRESCALER	BIT(7)
#define REG_FAULTY_2		0x04
#define REG_GAIN_FIRST		0x05
#define REG_GAIN_LAST		0x10
#define   GAIN_ON		BIT(7)
#define   GAIN_STEP		GENMASK(6, 0)
#define REG_SAM_FIRST		0x20
#define REG_SAM_LAST		0x23

enum { SAM_CONF_1_2, SAM_CONF_1, SAM_CONF_2, SAM_SETTING, SAM_SIZE };

#define SETTING_HAMMING		BIT(7)
#define SETTING_ADDRESS		GENMASK(4, 0)
#define BLANK_ADDRESS		0x20

/* Section 11: the longest period without the prescaler. */
#define PWM_PERIOD_NS		(5 * NSEC_PER_MSEC)

/* D[1:0], at the same place in BDM_conf_1 and BA_n_SAM_setting */
#define RESPONSE_OUTAGE		BIT(6)
#define RESPONSE_FLG		BIT(5)

enum { PIN_FLG, PIN_CS, PIN_OTP_SELECT, PIN_GPWM, PIN_RAISE_FLG };

enum aled_phase {
	PHASE_IDLE,
	PHASE_ADDRESS,		/* the repeated address is due */
	PHASE_COMMAND,
	PHASE_REGISTER,		/* the direct address is due */
	PHASE_DATA,
	PHASE_REPLY,
	PHASE_DISCARD,		/* after a bad code byte */
};

/* The state of one I2C message, from a start condition to the next start or stop. */
struct aled_transfer {
	enum aled_phase phase;
	const struct aled_command *command;
	bool hamming;
	bool mid_byte;		/* only the first of two code bytes has passed */
	u8 byte;		/* the byte that they encode */
	unsigned int reg;
	unsigned int count;	/* registers so far */
	unsigned int replied;	/* bytes on the wire so far */
	bool conf_1_pending;
	u8 conf_1;
	bool status_read;
};

/* What a loss of both supplies clears. */
struct aled_registers {
	u8 conf_1;
	u8 conf_2;
	u8 status;
	bool prescaler;
	u16 faulty;
	u8 gain[NUM_CHANNELS];
	u8 sam[SAM_SIZE];
};

/* What "inject" sets and "heal" ends. */
struct aled_faults {
	u16 open;
	u16 shorted;
	int millicelsius;
	bool cut;
	bool vddd_off;
	bool undervoltage;
	bool power_bad;
	bool rext_short;
	bool external;
	unsigned int corrupt_index;
	u8 corrupt_mask;
	unsigned int failing_burns;
};

struct aled_otp {
	u8 cells[SAM_SIZE];
	u8 burning[SAM_SIZE];
	u64 burn_end_ns;	/* 0 unless a burn is running */
	bool emulated;
	bool ecc_broken;
	bool cs_tied_high;
	bool cs_driven;
	bool cs_high;
	unsigned int burn_commands;
	unsigned int burns;
};

struct aled_outputs {
	u16 light[NUM_CHANNELS];
	u8 gain[NUM_CHANNELS];	/* as the PWM generator has them */
	u64 gain_due_ns;	/* when it takes the registers, or 0 */
	u16 recovering;		/* open channels for which the others are off */
	bool recovery_current;
	bool was_bus_driven;
	u64 next_pulse_ns;	/* until then, no fault bit is set again */
	bool alert;
	bool shutdown;
	bool flg;
	unsigned int flashes;
	unsigned int dropouts;
	unsigned int overcurrents;
};

/* Other readings of the datasheet. The model's binding describes each. */
struct aled_readings {
	bool acks_bad_code;
	bool stretches_burn;
	bool reads_cells;
	bool status_clears_faulty;
	bool blank_needs_cs;
	bool low_nibble_first;
	bool mode_reads_zero;
	bool heat_flags_once;
	bool steps_wait;
	bool steps_need_output;
	bool gpwm_keeps_global_en;
	bool note_3_bus_driven_only;
};

struct aled_chip {
	struct sim_model *model;
	struct aled_transfer xfer;
	struct aled_registers regs;
	struct aled_faults faults;
	struct aled_otp otp;
	struct aled_outputs out;
	struct aled_readings readings;
	bool otp_select;
	bool gpwm;
	bool flg_raised;
	u8 version;
	unsigned int refused;
	unsigned int surplus;
};

static inline u8 sim_aled_address(const struct aled_chip *chip)
{
	return BLANK_ADDRESS | (chip->regs.sam[SAM_SETTING] & SETTING_ADDRESS);
}

/* The register whose D[1:0] is in force. */
static inline u8 sim_aled_response(const struct aled_chip *chip)
{
	return chip->regs.conf_1 & CONF_BDM ? chip->regs.conf_1 : chip->regs.sam[SAM_SETTING];
}

static inline u64 sim_aled_period_ns(const struct aled_chip *chip)
{
	return chip->regs.prescaler ? 2 * PWM_PERIOD_NS : PWM_PERIOD_NS;
}

/* outputs.c */
u16 sim_aled_enabled_channels(const struct aled_chip *chip);
void sim_aled_catch_up(struct aled_chip *chip);
void sim_aled_update(struct aled_chip *chip);

/* otp.c */
void sim_aled_burn(struct aled_chip *chip);
bool sim_aled_advance_burn(struct aled_chip *chip);
void sim_aled_drive_cs(struct aled_chip *chip, bool high);

/* registers.c */
bool sim_aled_register_exists(unsigned int reg);
void sim_aled_write_register(struct aled_chip *chip, unsigned int reg, u8 value);
u8 sim_aled_read_register(struct aled_chip *chip, unsigned int reg);

/* protocol.c */
extern const struct sim_i2c_ops sim_aled_i2c_ops;

#endif
