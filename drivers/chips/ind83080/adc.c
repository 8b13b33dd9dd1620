// SPDX-License-Identifier: GPL-2.0-only
/*
 * Conversions on demand (datasheet 5.8). Between them the ADC triggers itself,
 * because the chip detects overtemperature only during a conversion.
 */
#include <linux/delay.h>
#include <linux/log2.h>
#include <linux/math64.h>

#include "ind83080.h"

#define RESULTS			10
#define SAMPLE_US		20
#define WAIT_TRIES		10

/* The voltage between a temperature sensor's two pins, TSP and TSN (datasheet 5.8.2). */
#define SENSOR_UV_AT_0C		108675
#define SENSOR_UV_PER_C		400

const u8 ind_gain_numerators[IND_NUM_GAINS] = { 14, 22, 31 };
const u32 ind_reference_uv[IND_NUM_REFERENCES] = { 1212500, 2425000, 5000000 };

/*
 * This gives steps of 3 C. The lower reference would halve them, but might clip: the
 * datasheet does not give the sensors' voltage to ground.
 */
static const struct ind_adc_config sensor_config = {
	.gain = IND_GAIN_31,
	.reference = IND_REF_DOUBLE_BANDGAP,
	.samples = 8,
};

static int ind_wait_for_bit(struct ind_chip *chip, u16 reg, u32 bit, u32 wanted,
			    unsigned int step_us)
{
	unsigned int tries;
	u32 value;
	int err;

	for (tries = 0; tries < WAIT_TRIES; tries++) {
		err = ind_read(chip, reg, bit, &value);
		if (err || value == wanted)
			return err;
		fsleep(step_us);
	}
	return -ENXIO;
}

static int ind_run_sequence(struct ind_chip *chip, const struct ind_adc_config *config)
{
	unsigned int time_us = RESULTS * SAMPLE_US * config->samples;
	u32 control = IND_SAR_ON;
	int err;

	if (config->samples > 1)
		control |= IND_SAR_AVERAGE |
			   FIELD_PREP(IND_SAR_AVERAGE_COUNT, ilog2(config->samples) - 2);

	/* An automatic conversion may be under way, and CONVERT must come after all settings. */
	err = ind_write(chip, IND_SAR, IND_SAR_SETTINGS, control);
	if (err)
		return err;
	err = ind_wait_for_bit(chip, IND_SAR, IND_SAR_BUSY, 0, time_us);
	if (err)
		return err;
	err = ind_write(chip, IND_SAR_INPUT, IND_SAR_INPUT_GAIN | IND_SAR_INPUT_REFERENCE,
			FIELD_PREP(IND_SAR_INPUT_GAIN, config->gain) |
			FIELD_PREP(IND_SAR_INPUT_REFERENCE, config->reference));
	if (err)
		return err;
	err = ind_trigger(chip, IND_SAR_INT, IND_SAR_INT_CLEAR_DONE);
	if (err)
		return err;
	err = ind_trigger(chip, IND_SAR, IND_SAR_ON | IND_SAR_CONVERT);
	if (err)
		return err;
	fsleep(time_us);
	return ind_wait_for_bit(chip, IND_SAR_INT, IND_SAR_INT_DONE, IND_SAR_INT_DONE, time_us);
}

/* The coding of negative results is unpublished. They count as 0: no input is far below ground. */
static int ind_adc_code(u32 field)
{
	return field & IND_SAR_DATA_SIGN ? 0 : field;
}

/* Converts, reads so many result registers, and switches the automatic trigger back on. */
static int ind_measure(struct ind_chip *chip, const struct ind_adc_config *config, u16 reg,
		       unsigned int count, u32 *pairs)
{
	bool errors;
	int err;

	err = ind_run_sequence(chip, config);
	if (err)
		return err;
	err = elins_read_many(&chip->ind->link, chip->id, reg, pairs, count);
	if (err)
		return err;
	err = ind_write(chip, IND_SAR, IND_SAR_SETTINGS, IND_SAR_ON | IND_SAR_AUTO_TRIGGER);
	if (err)
		return err;
	err = ind_read_errors(chip, &errors);
	if (err)
		return err;
	/* If the chip has missed a write, the result may be an old one or on another scale. */
	if (errors)
		return -EIO;
	return 0;
}

/* Measures for a user. Each of the "count" result registers gives two codes. */
static int ind_read_codes(struct ind_chip *chip, const struct ind_adc_config *config, u16 reg,
			  unsigned int count, int *codes)
{
	u32 pairs[IND_BLOCKS];
	int err;

	err = ind_begin_user_access(chip);
	if (err)
		return err;
	err = ind_measure(chip, config, reg, count, pairs);
	if (err) {
		ind_mark_stale(chip);
		return ind_end_user_access(chip, err);
	}
	while (count--) {
		codes[2 * count] = ind_adc_code(FIELD_GET(IND_PAIR_EVEN, pairs[count]));
		codes[2 * count + 1] = ind_adc_code(FIELD_GET(IND_PAIR_ODD, pairs[count]));
	}
	return 0;
}

/* The pin is 1 for ADC1, or 2 for ADC2. */
int ind_read_pin(struct ind_chip *chip, unsigned int pin, int *code)
{
	int codes[2], err;

	err = ind_read_codes(chip, &chip->adc, IND_SAR_PIN_DATA, 1, codes);
	if (err)
		return err;
	*code = codes[pin - 1];
	return 0;
}

/*
 * Returns TSP - TSN of a block. The datasheet does not say whether the results are four
 * TSP and then four TSN, or four pairs. TSP is the higher at any temperature, so the
 * right layout is the one in which the differences have the larger sum.
 */
static int ind_sensor_difference(const int *codes, unsigned int block)
{
	int in_fours = 0, in_pairs = 0;
	unsigned int i;

	for (i = 0; i < IND_BLOCKS; i++) {
		in_fours += codes[i] - codes[IND_BLOCKS + i];
		in_pairs += codes[2 * i] - codes[2 * i + 1];
	}
	if (in_fours >= in_pairs)
		return codes[block] - codes[IND_BLOCKS + block];
	return codes[2 * block] - codes[2 * block + 1];
}

int ind_read_temperature(struct ind_chip *chip, unsigned int block, long *millicelsius)
{
	int codes[2 * IND_BLOCKS], difference, err;
	long uv;

	err = ind_read_codes(chip, &sensor_config, IND_SAR_SENSOR_DATA, IND_BLOCKS, codes);
	if (err)
		return err;
	difference = ind_sensor_difference(codes, block);
	if (difference <= 0)
		return -ENODATA;
	uv = div_u64((u64)difference * ind_reference_uv[sensor_config.reference] *
		     IND_GAIN_DENOMINATOR, IND_ADC_STEPS * ind_gain_numerators[sensor_config.gain]);
	*millicelsius = div_s64((s64)(uv - SENSOR_UV_AT_0C) * 1000, SENSOR_UV_PER_C);
	return 0;
}
