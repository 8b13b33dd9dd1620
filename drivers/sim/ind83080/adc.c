// SPDX-License-Identifier: GPL-2.0-only
/* The ADC and the overtemperature comparator that depends on it (datasheet 5.8, 6.5). */
#include "chip.h"

#define NUM_RESULTS	10
#define SAMPLE_NS	20000
#define AUTO_PERIOD_NS	(128 * NSEC_PER_MSEC)
#define BANDGAP_UV	1212500
#define SUPPLY_UV	5000000
#define CORE_UV		1500000
/* The datasheet gives only TSP - TSN. */
#define TSN_UV		600000

enum input { GROUND, PAD_ADC1, PAD_ADC2, TSP, TSN, ADDR0, REFP, VDD_1P5 };

static unsigned int sim_ind_adc_slots(const struct ind_chip *chip)
{
	return FIELD_GET(CHAN_SEQ_NUM, REG(chip, SAR_CHAN_CONF)) + 1;
}

static enum input sim_ind_adc_input(const struct ind_chip *chip, unsigned int slot)
{
	return REG(chip, SAR_CHAN_CONF) >> 4 * (slot + 1) & 7;
}

static unsigned int sim_ind_results_of(enum input input)
{
	return input == TSP || input == TSN ? IND_BLOCKS : 1;
}

static unsigned int sim_ind_adc_results(const struct ind_chip *chip)
{
	unsigned int slot, count = 0;

	for (slot = 0; slot < sim_ind_adc_slots(chip); slot++)
		count += sim_ind_results_of(sim_ind_adc_input(chip, slot));
	return count;
}

unsigned int sim_ind_adc_averaging(const struct ind_chip *chip)
{
	u32 control = REG(chip, SAR_CTRL);

	return control & EN_AVER ? 4 << FIELD_GET(AVER_SEL, control) : 1;
}

static u32 sim_ind_adc_sequence_ns(const struct ind_chip *chip)
{
	return sim_ind_adc_results(chip) * sim_ind_adc_averaging(chip) * SAMPLE_NS;
}

static u32 sim_ind_reference_uv(const struct ind_chip *chip)
{
	static const u32 uv[] = { BANDGAP_UV, 2 * BANDGAP_UV, SUPPLY_UV, SUPPLY_UV };

	return uv[FIELD_GET(ADC_VREF_SEL, REG(chip, SAR_CFG))];
}

static u32 sim_ind_input_uv(const struct ind_chip *chip, enum input input, unsigned int block)
{
	switch (input) {
	case PAD_ADC1:
	case PAD_ADC2:
		return chip->world.adc_microvolts[input - PAD_ADC1];
	case TSP:
		return TSN_UV + 108675 + chip->world.millicelsius[block] * 2 / 5;
	case TSN:
		return TSN_UV;
	case ADDR0:
		return SUPPLY_UV / 16 * (2 * (chip->id % 8) + 1);
	case REFP:
		return sim_ind_reference_uv(chip);
	case VDD_1P5:
		return CORE_UV;
	default:
		return 0;
	}
}

static void sim_ind_store_result(struct ind_chip *chip, unsigned int index, enum input input,
				 unsigned int block)
{
	static const u8 gain_32nds[] = { 14, 22, 31, 31 };
	u32 gain = input == ADDR0 ? 31 : gain_32nds[FIELD_GET(SAR_INPUT_GAIN, REG(chip, SAR_CFG))];
	u32 reference = input == ADDR0 ? SUPPLY_UV : sim_ind_reference_uv(chip);
	u32 steps = chip->chain->variant.adc_unsigned ? 4096 : 2048;
	u64 scaled = (u64)sim_ind_input_uv(chip, input, block) * gain * (steps / 32);
	u32 code = min_t(u64, div_u64(scaled + reference / 2, reference), steps - 1);
	unsigned int shift = 16 * (index % 2);

	if (index >= NUM_RESULTS)
		return;
	if (chip->chain->variant.adc_needs_preamp && !(REG(chip, SAR_CTRL) & SAR_PREAMP_EN))
		code = 0;
	REG(chip, ADC_DATA(index / 2)) &= ~(0xffffU << shift);
	REG(chip, ADC_DATA(index / 2)) |= code << shift;
}

static void sim_ind_compare_temperatures(struct ind_chip *chip)
{
	int limit = 160000 - 10000 * (chip->loaded[MTP_TS_CFG] & 7);
	unsigned int block;

	for (block = 0; block < IND_BLOCKS; block++)
		if (chip->world.millicelsius[block] > limit)
			REG(chip, SAR_INT) |= STS_OT(block);
}

static void sim_ind_adc_convert(struct ind_chip *chip)
{
	bool sensors_on = REG(chip, SYS_CFG) & EN_TS_CFG;
	unsigned int slot, block, index = 0, sampled = 0;

	for (slot = 0; slot < sim_ind_adc_slots(chip); slot++) {
		enum input input = sim_ind_adc_input(chip, slot);
		bool sensor = sim_ind_results_of(input) > 1;
		bool paired = chip->chain->variant.adc_pairs && sensor &&
			      slot + 1 < sim_ind_adc_slots(chip) &&
			      sim_ind_results_of(sim_ind_adc_input(chip, slot + 1)) > 1;
		enum input partner = paired ? sim_ind_adc_input(chip, ++slot) : GROUND;

		sampled |= BIT(input) | BIT(partner);
		for (block = 0; block < sim_ind_results_of(input); block++) {
			sim_ind_store_result(chip, index++, sensor && !sensors_on ? GROUND : input,
					     block);
			if (paired)
				sim_ind_store_result(chip, index++, sensors_on ? partner : GROUND,
						     block);
		}
	}
	if (sensors_on && (sampled & BIT(TSP)) && (sampled & BIT(TSN)))
		sim_ind_compare_temperatures(chip);
	if ((REG(chip, SAR_INT) & INT_SAR_DONE_ENA) || !chip->chain->variant.adc_done_needs_enable)
		REG(chip, SAR_INT) |= STS_SAR_DONE;
	chip->conversions++;
}

/*
 * Several conversions may be due. Inputs change only after a call of this function, so
 * all of them would give the same results, and one is enough.
 */
void sim_ind_adc_catch_up(struct ind_chip *chip)
{
	u32 period_ns, control = REG(chip, SAR_CTRL);
	u64 late_ns = chip->chain->now_ns - chip->converted_ns;

	if (chip->chain->now_ns < chip->converted_ns)
		return;
	sim_ind_adc_convert(chip);
	chip->converting = control & (AUTO_TRG_EN | SAR_CONT);
	period_ns = control & AUTO_TRG_EN ? AUTO_PERIOD_NS : sim_ind_adc_sequence_ns(chip);
	chip->converted_ns += (div_u64(late_ns, period_ns) + 1) * period_ns;
}

bool sim_ind_adc_busy(const struct ind_chip *chip)
{
	return chip->converting &&
	       chip->converted_ns - chip->chain->now_ns <= sim_ind_adc_sequence_ns(chip);
}

static const char *sim_ind_why_not_convert(const struct ind_chip *chip,
					   const struct ind_write *write)
{
	u32 control = REG(chip, SAR_CTRL);

	if (!(control & SAR_ENA_REQ) || !(control & SAR_AFE_EN))
		return "without SAR_ENA_REQ and SAR_AFE_EN";
	if ((write->set & SAR_CONVERT) && control != write->before)
		return "in the write that changes its settings";
	if (sim_ind_adc_results(chip) > NUM_RESULTS)
		return "on a sequence of more than 10 results";
	return NULL;
}

void sim_ind_adc_written(struct ind_chip *chip, const struct ind_write *write)
{
	u32 control = REG(chip, SAR_CTRL);
	bool automatic = (control & AUTO_TRG_EN) && (control & SAR_ENA_REQ);
	const char *reason;

	if ((write->set & DIG_RESET) || !(control & SAR_ENA_REQ) ||
	    (write->before & ~control & (AUTO_TRG_EN | SAR_CONT)))
		chip->converting = false;
	if (!(write->set & SAR_CONVERT) && (chip->converting || !automatic))
		return;
	if (chip->converting && automatic && chip->chain->variant.trigger_blocks_convert)
		return;

	reason = sim_ind_why_not_convert(chip, write);
	if (reason) {
		if (!chip->upset)
			sim_ind_violation(chip->chain, "id %u: ADC started %s", chip->id, reason);
		return;
	}
	chip->converting = true;
	if (write->set & SAR_CONVERT)
		chip->converted_ns = chip->chain->now_ns + sim_ind_adc_sequence_ns(chip);
	else
		chip->converted_ns = chip->chain->now_ns + AUTO_PERIOD_NS;
}
