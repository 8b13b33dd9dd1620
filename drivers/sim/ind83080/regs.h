/* SPDX-License-Identifier: GPL-2.0-only */
/* The registers (datasheet 6) and the MTP map (5.17.1), as the model reads them. */
#ifndef SIM_IND83080_REGS_H
#define SIM_IND83080_REGS_H

#define CRGARSTN		0x004
#define  POR_FLAG		BIT(9)
#define  BOR_FLAG		BIT(8)
#define  POR_FLAG_CLR		BIT(7)
#define  BOR_FLAG_CLR		BIT(6)
#define  REQ_SOFT_RSTN		BIT(4)
#define  REQ_MTP_RSTN		BIT(3)
#define  REQ_PWM_RSTN		BIT(2)
#define  REQ_ELINS_RSTN		BIT(1)
#define  REQ_ADC_RSTN		BIT(0)

#define CP_CFG_STS		0x040
#define  CLR_VCPP_ERROR		BIT(16)

#define WDT_CTRL		0x080
#define  WDT_RUNNING		BIT(24)
#define  WDT_UPDATE		BIT(8)
#define  TIMEOUT_SEL		GENMASK(2, 0)
#define WDT_CNTVAL		0x088

#define PWM_CTRL		0x100
#define  CODE_MANU_UPDATE	GENMASK(31, 16)
#define  MANUAL_UPDATE_CODE	0xe9a2
#define  PWM_FREQ_SEL		GENMASK(7, 4)
#define  FPHASE_SEL		GENMASK(1, 0)
#define ENA_REQ_STS		0x110
#define  ENA_STS		GENMASK(27, 16)
#define  SAFE_MODE		BIT(15)
#define  FORCE_INACTIVE		BIT(14)
#define  CLR_REQ_ALL		BIT(13)
#define  ENA_REQ_ALL		BIT(12)
#define  ENA_REQ		GENMASK(11, 0)
#define PWMWIDTH(pair)		(0x114 + 4 * (pair))
#define PWM_UPDATE		0x12c
#define  UPDATE			BIT(0)
#define SMARTBUSY		0x16c
#define SRTCH0(channel)		(0x170 + 8 * (channel))
#define  HOLD_TIMEUNIT_SEL	GENMASK(30, 28)
#define  DELAY_TIMEUNIT_SEL	GENMASK(26, 24)
#define  NUM_DECIM		GENMASK(19, 16)
#define  STEP_PRD		GENMASK(13, 8)
#define  CUR_SEL		GENMASK(6, 4)
#define  SMART_NXT		BIT(2)
#define  SMART_NOW		BIT(1)
#define  SMART_PLAY		BIT(0)
#define SRTCH1(channel)		(0x174 + 8 * (channel))
#define  SMART_HOLD		GENMASK(31, 24)
#define  SMART_DELAY		GENMASK(23, 16)
#define  STOP_STEP		GENMASK(15, 8)
#define  START_STEP		GENMASK(7, 0)

#define SAR_CTRL		0x280
#define  SAR_BUSY		BIT(16)
#define  EN_AVER		BIT(14)
#define  AVER_SEL		GENMASK(13, 12)
#define  AUTO_TRG_EN		BIT(9)
#define  SAR_CONT		BIT(8)
#define  DIG_RESET		BIT(4)
#define  SAR_CONVERT		BIT(3)
#define  SAR_AFE_EN		BIT(2)
#define  SAR_PREAMP_EN		BIT(1)
#define  SAR_ENA_REQ		BIT(0)
#define SAR_CFG			0x284
#define  SAR_INPUT_GAIN		GENMASK(3, 2)
#define  ADC_VREF_SEL		GENMASK(1, 0)
#define SAR_CHAN_CONF		0x288
#define  CHAN_SEQ_NUM		GENMASK(1, 0)
#define ADC_DATA(pair)		(0x28c + 4 * (pair))
#define SAR_INT			0x2a0
#define  INT_OT			BIT(25)
#define  INT_SAR_DONE		BIT(24)
#define  STS_OT(block)		BIT(20 - (block))
#define  STS_OT_ALL		GENMASK(20, 17)
#define  STS_SAR_DONE		BIT(16)
#define  INT_OT_CLR		BIT(9)
#define  INT_SAR_DONE_CLR	BIT(8)
#define  INT_OT_ENA		BIT(1)
#define  INT_SAR_DONE_ENA	BIT(0)

#define SYS_STATUS		0x32c
#define  STATUS_WDT_RUNNING	BIT(7)
#define  STATUS_PWM_RUNNING	BIT(6)
#define  STATUS_LHM_MODE	BIT(5)
#define  STATUS_MTP_ERROR	BIT(4)
#define  STATUS_VCPP_ERROR	BIT(3)
#define  STATUS_OT		BIT(2)
#define  STATUS_SC		BIT(1)
#define  STATUS_OV		BIT(0)
#define SYS_CFG			0x330
#define  EN_TS_CFG		BIT(15)
#define  UPDATE_SHADOW		BIT(4)
#define  WORK_MODE		GENMASK(1, 0)
#define  WORK_MODE_SMART	1
#define LHM_DEACTIVE		0x334
#define  DEACTIVE_LHM		BIT(16)
#define  DEACTIVE_LHM_CODE	0x9116
#define FLAG_OV_SC		0x340
#define  SEL_SC_DGH		GENMASK(30, 29)
#define  CLR_SC			BIT(28)
#define  FLAG_SC		GENMASK(27, 16)
#define  CLR_OV			BIT(12)
#define  FLAG_OV		GENMASK(11, 0)
#define ASICNAME		0x344
#define SILICON_REV		0x348

#define ELINS_CTRL		0x404
#define  TWCMIN			GENMASK(6, 4)
#define  PRESCAL		GENMASK(3, 1)
#define  ACKENA			BIT(0)
#define ELINS_ERROR		0x408
#define  ERROR_FRAME		BIT(6)
#define  ERROR_PARITY		BIT(3)
#define  ERROR_TIMEOUT		BIT(2)
#define  ERROR_CHK		BIT(1)
#define  ERROR_BIT		BIT(0)
#define  ERROR_ALL		0x6f
#define ELINS_ID		0x40c

#define MTP_CTRL0		0x540
#define  MTP_START		BIT(17)
#define  MTP_MODE		GENMASK(6, 0)
#define MTP_CTRL2		0x548
#define  CLR_ECC_FAIL		BIT(3)
#define  CLR_DATA_ERR		BIT(2)
#define MTP_ADDR		0x54c
#define  MTP_NUM_RD		GENMASK(15, 8)
#define  MTP_FIRST		GENMASK(7, 0)
#define MTP_RD			0x554
#define MTP_STS			0x55c
#define  FLAG_DATA_ERR_2B	BIT(11)
#define  FLAG_DATA_ERR_1B	BIT(10)
#define  MTP_PERR		GENMASK(9, 8)
#define  MTP_BUSY		BIT(1)

#define REGS_END		0x560

#define MTP_SPEEDS		0x0f
#define  MTP_ELINS_SPEED	GENMASK(6, 4)
#define  MTP_PWM_FREQ		GENMASK(3, 0)
#define MTP_CURVES		0x10
#define MTP_CALI_BRI		0x50
#define MTP_DEFWIDTH		0x5c
#define MTP_TS_CFG		0x62
#define MTP_SEL_PWM_SW		0x65
#define MTP_SAM_CFG		0x70
#define  SEL_SAM_NORM		BIT(7)
#define  SAM_CFG_WIDTH		GENMASK(6, 4)
#define MTP_SAM_DELAY		0x71
#define MTP_SAM_ON		0x73
#define MTP_SAM_OFF		0x74

#endif
