// SPDX-License-Identifier: GPL-2.0-only
/* The AS1163's ADC through IIO. Raw values follow from 6.4: 3.494 mV a count, less 2. */
#include "sent.h"

static const char *iio_attr(struct kunit *test, unsigned int node, const char *name)
{
	return node_attr(test, node, test_sprintf(test, "iio:device*/%s", name));
}

static void each_output_has_its_forward_voltage(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);
	unsigned int output;

	chain_show_filled(board, 0x4000);
	EXPECT_ATTR(test, iio_attr(test, 9, "label"), "node9");
	EXPECT_ATTR(test, iio_attr(test, 9, "in_voltage_scale"), "3.494000");
	EXPECT_ATTR(test, iio_attr(test, 9, "in_voltage_offset"), "-2");
	for (output = 0; output < 9; output++)
		board_inject(board, "vf 9 %u %u", output, (500 + 50 * output) * 3494 / 1000);
	for (output = 0; output < 9; output++) {
		const char *name = test_sprintf(test, "in_voltage%u_raw", output);

		KUNIT_EXPECT_EQ(test, attr_read_long(test, iio_attr(test, 9, name)),
				502 + 50 * output);
	}
	KUNIT_EXPECT_EQ(test, board_state(board, 9, "adc"), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 9, "adc_hung"), 0);
	KUNIT_EXPECT_FALSE(test, file_exists(test, iio_attr(test, 4, "name")));
}

static void dark_pin_is_an_input_and_a_dim_one_has_no_reading(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);

	board_inject(board, "input 1 4 1747");
	EXPECT_ATTR(test, iio_attr(test, 1, "in_voltage4_raw"), "502");
	chain_show_filled(board, 0x5ff);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, iio_attr(test, 1, "in_voltage4_raw")),
			-ENODATA);
}

static void reading_cures_a_hung_multiplexer(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);

	chain_show_filled(board, 0x4000);
	board_inject(board, "adc-hang 2");
	board_inject(board, "vf 2 0 1747");
	EXPECT_ATTR(test, iio_attr(test, 2, "in_voltage0_raw"), "502");
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "adc_hung"), 0);
}

static void first_silicon_numbers_its_inputs_by_pin(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS,
				    DT_FLAG(CHAIN, "ams,adc-in-pin-order"));

	board_take_wire(board);
	attr_read(test, iio_attr(test, 1, "in_voltage1_raw"));
	KUNIT_EXPECT_EQ(test, osp_count_sent(osp_take_sent(board), "a0 04 f5 12"), 1);
}

/* The model's own scale is 0.25 mA a count. */
static void currents_are_measured_raw(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);

	chain_show_filled(board, 0x4000);
	board_inject(board, "open 3 4");
	EXPECT_ATTR(test, iio_attr(test, 3, "in_current0_raw"), "12");
	EXPECT_ATTR(test, iio_attr(test, 3, "in_current3_raw"), "6");
	EXPECT_ATTR(test, iio_attr(test, 3, "in_current4_raw"), "0");
	KUNIT_EXPECT_FALSE(test, file_exists(test, iio_attr(test, 3, "in_current_scale")));
	KUNIT_EXPECT_FALSE(test, file_exists(test, CHAIN_DIR "iio:device*/name"));
}

static void chain_has_its_highest_and_lowest_voltage(struct kunit *test)
{
	struct board *board = BOARD(test, "as1163", USE_MODE, NO_LEDS);

	chain_show_filled(board, 0x4000);
	board_inject(board, "vf 5 3 3138");
	msleep(20);
	EXPECT_ATTR(test, CHAIN_DIR "iio:device*/in_voltage0_label", "highest");
	EXPECT_ATTR(test, CHAIN_DIR "iio:device*/in_voltage0_raw", "900");
	/* Every other node's highest is the blue LED's 2858 mV. */
	EXPECT_ATTR(test, CHAIN_DIR "iio:device*/in_voltage1_raw", "820");
}

/* The vendor's 0x600 is for the slow rate. Other modes have shorter pulses (6.7). */
static void short_pulse_has_no_reading_in_any_mode(struct kunit *test)
{
	const struct dt_edit *modes[] = {
		DT_EDITS(NO_LEDS, DT_U32(CHAIN, "pwm-frequency-hz", 1172)),
		DT_EDITS(NO_LEDS, DT_FLAG(CHAIN, "ams,dithering")),
	};
	static const u16 least[] = { 0xc00, 0x3000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(modes); i++) {
		struct board *board = board_load(test, "osp-fixture", modes[i]);
		const char *voltage = iio_attr(test, 1, "in_voltage4_raw");

		board_inject(board, "vf 1 4 1747");
		chain_show_filled(board, least[i] - 4);
		KUNIT_EXPECT_EQ(test, attr_read_error(test, voltage), -ENODATA);
		KUNIT_EXPECT_EQ(test, attr_read_error(test, iio_attr(test, 1, "in_current4_raw")),
				-ENODATA);
		chain_show_filled(board, least[i]);
		EXPECT_ATTR(test, voltage, "502");
		board_remove(board);
	}
}

/* The vendor's aoosp_prt.cpp gives 10.64 mV a count, with no offset. */
static void each_node_measures_its_supply(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS, HARSH);

	board_inject(board, "vdd 9 4522");
	EXPECT_ATTR(test, iio_attr(test, 9, "in_voltage9_label"), "VDD");
	EXPECT_ATTR(test, iio_attr(test, 9, "in_voltage9_scale"), "10.640000");
	EXPECT_ATTR(test, iio_attr(test, 9, "in_voltage9_offset"), "0");
	EXPECT_ATTR(test, iio_attr(test, 9, "in_voltage9_raw"), "425");
	EXPECT_ATTR(test, iio_attr(test, 1, "in_voltage9_raw"), "470");
	EXPECT_ATTR(test, iio_attr(test, 1, "in_voltage5_label"), "B1");
	KUNIT_EXPECT_EQ(test, board_state(board, 9, "adc"), 0);
}

static struct kunit_case osp_adc_cases[] = {
	KUNIT_CASE(each_output_has_its_forward_voltage),
	KUNIT_CASE(dark_pin_is_an_input_and_a_dim_one_has_no_reading),
	KUNIT_CASE(reading_cures_a_hung_multiplexer),
	KUNIT_CASE(first_silicon_numbers_its_inputs_by_pin),
	KUNIT_CASE(currents_are_measured_raw),
	KUNIT_CASE(chain_has_its_highest_and_lowest_voltage),
	KUNIT_CASE(short_pulse_has_no_reading_in_any_mode),
	KUNIT_CASE(each_node_measures_its_supply),
	{ }
};

LEDCHAIN_SUITE("osp-adc", osp_adc_cases);
