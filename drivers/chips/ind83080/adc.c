// SPDX-License-Identifier: GPL-2.0-only
/*
 * Conversions on demand (datasheet 5.8). Between them the ADC triggers itself,
 * for the sake of the overtemperature flags.
 */
#include <linux/delay.h>
#include <linux/log2.h>
#include <linux/math64.h>

#include "ind83080.h"

#define RESULTS			10
#define SAMPLE_US		20
#define WAIT_TRIES		10

/* TSP - TSN, from datasheet 5.8.2. */
#define SENSOR_UV_AT_0C		108675
#define SENSOR_UV_PER_C		400

const u8 ind_gain_numerators[IND_NUM_GAINS] = { 14, 22, 31 };
const u32 ind_reference_uv[IND_NUM_REFERENCES] = { 1212500, 2425000, 5000000 };

/* The lower reference would halve the 3 C steps, but the sensors' own level is unpublished. */
static const struct ind_adc_config sensor_config = {
	.gain = IND_GAIN_31,
	.reference = IND_REF_DOUBLE_BANDGAP,
	.samples = 8,
};

static int wait_for_bit(struct ind_chip *chip, u16 reg, u32 bit, u32 wanted, unsigned int step_us)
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

static int run_sequence(struct ind_chip *chip, const struct ind_adc_config *config)
{
	unsigned int time_us = RESULTS * SAMPLE_US * config->samples;
	u32 control = IND_SAR_ON;
	int err;

	if (config->samples > 1)
		control |= IND_SAR_AVERAGE |
			   FIELD_PREP(IND_SAR_AVERAGE_COUNT, ilog2(config->samples) - 2);

	/* An automatic conversion may be under way, and CONVERT must come after all settings. */
	err = ind_write(chip, IND_SAR, IND_SAR_SETTINGS, control) ?:
	      wait_for_bit(chip, IND_SAR, IND_SAR_BUSY, 0, time_us) ?:
	      ind_write(chip, IND_SAR_INPUT, IND_SAR_INPUT_GAIN | IND_SAR_INPUT_REFERENCE,
			FIELD_PREP(IND_SAR_INPUT_GAIN, config->gain) |
			FIELD_PREP(IND_SAR_INPUT_REFERENCE, config->reference)) ?:
	      ind_trigger(chip, IND_SAR_INT, IND_SAR_INT_CLEAR_DONE) ?:
	      ind_trigger(chip, IND_SAR, IND_SAR_ON | IND_SAR_CONVERT);
	if (err)
		return err;
	fsleep(time_us);
	return wait_for_bit(chip, IND_SAR_INT, IND_SAR_INT_DONE, IND_SAR_INT_DONE, time_us);
}

/* How a negative result is coded is unpublished. No input is far below ground. */
static int code_of(u32 field)
{
	return field & IND_SAR_DATA_SIGN ? 0 : field;
}

/* Gives two codes for each register. */
static int convert(struct ind_chip *chip, const struct ind_adc_config *config, u16 reg,
		   unsigned int count, int *codes)
{
	u32 pairs[IND_BLOCKS];
	bool errors;
	int err;

	err = ind_may_ask(chip);
	if (err)
		return err;
	err = run_sequence(chip, config) ?:
	      elins_read_many(&chip->ind->link, chip->id, reg, pairs, count) ?:
	      ind_write(chip, IND_SAR, IND_SAR_SETTINGS, IND_SAR_ON | IND_SAR_AUTO_TRIGGER) ?:
	      ind_read_errors(chip, &errors);
	/* With a write lost, the result may be an old one or on another scale. */
	if (err || errors) {
		ind_suspect(chip);
		return ind_user_result(chip, err ?: -EIO);
	}
	while (count--) {
		codes[2 * count] = code_of(FIELD_GET(IND_PAIR_EVEN, pairs[count]));
		codes[2 * count + 1] = code_of(FIELD_GET(IND_PAIR_ODD, pairs[count]));
	}
	return 0;
}

/* The pins are 1 and 2. */
int ind_read_pin(struct ind_chip *chip, unsigned int pin, int *code)
{
	int codes[2];
	int err = convert(chip, &chip->adc, IND_SAR_PIN_DATA, 1, codes);

	if (!err)
		*code = codes[pin - 1];
	return err;
}

/*
 * The datasheet does not say if the results are four TSP and four TSN, or pairs.
 * TSP is the higher at any temperature, so the right reading has the larger sum.
 */
static int sensor_difference(const int *codes, unsigned int block)
{
	int in_fours = 0, in_pairs = 0;
	unsigned int i;

	for (i = 0; i < IND_BLOCKS; i++) {
		in_fours += codes[i] - codes[IND_BLOCKS + i];
		in_pairs += codes[2 * i] - codes[2 * i + 1];
	}
	return in_fours >= in_pairs ? codes[block] - codes[IND_BLOCKS + block] :
				      codes[2 * block] - codes[2 * block + 1];
}

int ind_read_temperature(struct ind_chip *chip, unsigned int block, long *millicelsius)
{
	int codes[2 * IND_BLOCKS], difference, err;
	long uv;

	err = convert(chip, &sensor_config, IND_SAR_SENSOR_DATA, IND_BLOCKS, codes);
	if (err)
		return err;
	difference = sensor_difference(codes, block);
	if (difference <= 0)
		return -ENODATA;
	uv = div_u64((u64)difference * ind_reference_uv[sensor_config.reference] *
		     IND_GAIN_DENOMINATOR, IND_ADC_STEPS * ind_gain_numerators[sensor_config.gain]);
	*millicelsius = div_s64((s64)(uv - SENSOR_UV_AT_0C) * 1000, SENSOR_UV_PER_C);
	return 0;
}
