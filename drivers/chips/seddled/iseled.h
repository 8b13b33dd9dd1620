/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The constants of ISELED, grouped by their source. Inova's command
 * document, AN-INLC_04, is not public and was not used.
 *
 * The chip has calibration writes and one-time memory. Add no instruction here
 * that is not documented.
 */
#ifndef SEDDLED_ISELED_H
#define SEDDLED_ISELED_H

/* From Dominant's seddLED3.0 A3A-FKG datasheet, "Serial Communication". */
#define ISELED_RATE_HZ			2000000
#define ISELED_IDLE_BITS		6
#define ISELED_FRAME_SYNC_BITS		15
#define ISELED_FREQ_SYNC		0x15
#define ISELED_FREQ_SYNC_BITS		5
#define ISELED_MAX_ZEROS		4
#define ISELED_PAUSE_PERCENT		43
#define ISELED_POWER_UP_US		150

/*
 * From what NXP has published about its ISELED library: the generated sources
 * of its S32K144 demo, and community.nxp.com topics 961912 and 1221167. The
 * longest chain is that of element14's review of the demo.
 */
#define ISELED_BROADCAST		0
#define ISELED_FIRST_ADDRESS		1
#define ISELED_MAX_LEDS			4079
#define ISELED_ADDRESS_BITS		12
#define ISELED_REPLY_DATA_BITS		12

/* From github.com/sicreative/NXPISELEDDemo alone: how far the raw value falls in 100 degrees. */
#define ISELED_RAW_PER_100_DEGREES	87

/*
 * From one source alone: IlasCodec.cs, a third party's published C# codec, and
 * the notes that come with it. Those say that it draws on the INLC10AQ datasheet
 * and on tables taken from an executable of NXP's, so these values are not
 * clean-room. They serve here as facts that interoperation needs; no code was taken.
 */
#define ISELED_RESET			0x2
#define ISELED_SET_RGB			0x4
#define ISELED_READ_TEMP		0x8
#define ISELED_INIT			0x9

#define ISELED_INSTRUCTION_BITS		4
#define ISELED_COMMAND_DATA_BITS	24

/* This data for INIT turns the CRC on. The meaning of its single bits is not known. */
#define ISELED_DEFAULT_CONFIG		0x000005
/* The wait after RESET. IlasCodec.cs uses this value; no specification gives one. */
#define ISELED_RESET_US			2000

/* The symbol for each nibble. This is not the 4b5b code of FDDI. */
#define ISELED_SYMBOL_BITS		5
#define ISELED_SYMBOLS {				\
	0x04, 0x09, 0x14, 0x0a, 0x11, 0x0b, 0x0e, 0x19,	\
	0x12, 0x13, 0x16, 0x0d, 0x1a, 0x1b, 0x1c, 0x1d,	\
}

/* Both CRCs cover the line-coded bits in wire order, start at all ones, and are sent inverted. */
#define ISELED_COMMAND_CRC_BITS		8
#define ISELED_COMMAND_CRC_POLY		0x07
#define ISELED_REPLY_CRC_BITS		4
#define ISELED_REPLY_CRC_POLY		0x3

#endif
