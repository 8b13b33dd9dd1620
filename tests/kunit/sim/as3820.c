// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820 model, by raw transfers. Figures are those of the ams datasheet v2-00. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/spi/spi.h>

#include "harness/board.h"

#define MAX_FRAME	80
#define FULL		65535
#define OPTION(name)	DT_FLAG(MODEL, "ledchain," name)
#define CHIPS(test, ...) BOARD(test, "as3820", NO_DRIVER, ##__VA_ARGS__)

#define EXPECT_STATE(board, node, name, value) \
	KUNIT_EXPECT_EQ(test, board_state(board, node, name), value)
#define EXPECT_LIGHT(board, node, output, value) \
	KUNIT_EXPECT_EQ(test, board_light(board, node, output), value)

static struct spi_device *spi_of(struct board *board)
{
	return to_spi_device(board_device(board));
}

/* Sends bytes given in hex, and returns MISO in hex. */
static const char *send(struct board *board, const char *mosi)
{
	u8 tx[MAX_FRAME], rx[MAX_FRAME];
	struct spi_transfer xfer = { .tx_buf = tx, .rx_buf = rx };

	xfer.len = parse_hex(board->test, mosi, tx, sizeof(tx));
	KUNIT_ASSERT_EQ(board->test, spi_sync_transfer(spi_of(board), &xfer, 1), 0);
	return test_sprintf(board->test, "%*ph", (int)xfer.len, rx);
}

/* Writes the same block of registers to all three chips. */
static void set(struct board *board, u8 reg, const char *values)
{
	send(board, test_sprintf(board->test, "80 %02zx %02x %s 00 00",
				 (strlen(values) + 1) / 3, reg, values));
}

static u8 get(struct board *board, unsigned int node, u8 reg)
{
	u8 command[] = { 0x40 + node, 0x80 + reg }, answer[4];

	KUNIT_ASSERT_EQ(board->test, spi_write_then_read(spi_of(board), command, 2, answer, 4), 0);
	return answer[3];
}

/* Unlocked, period 4095, outputs 0 and 1 fully on and with feedback. */
static struct board *light_up(struct board *board)
{
	set(board, 0x36, "ca");
	set(board, 0x14, "ff 0f");
	set(board, 0x37, "ff 0f ff 0f");
	set(board, 0x0e, "03");
	set(board, 0x01, "03");
	return board;
}

/* Reads only the GPIO line, so the model does not catch up with the clock. */
static int pin_level(struct board *board, unsigned int line)
{
	struct gpio_device *gdev = gpio_device_find_by_label(dev_name(sim_bus_device(board->bus)));
	int level;

	KUNIT_ASSERT_NOT_NULL(board->test, gdev);
	level = gpiod_get_raw_value_cansleep(gpio_device_get_desc(gdev, line));
	gpio_device_put(gdev);
	return level;
}

static void expect_violation(struct board *board, const char *mosi, const char *text)
{
	const char *seen;

	send(board, mosi);
	seen = board_take_violations(board);
	KUNIT_EXPECT_NOT_NULL_MSG(board->test, strstr(seen, text), "%s gave \"%s\"", mosi, seen);
}

static void all_frame_forms_match_the_figures(struct kunit *test)
{
	/* Figures 104-113, and then registers 0x01 and 0x02 of each chip. */
	static const struct {
		const char *mosi, *miso;
		u16 enabled[3];
	} frames[] = {
		{ "41 02 03", "00 00 00", { 0x300, 0, 0 } },
		{ "43 02 0f 00 00", "00 00 00 43 02", { 0x300, 0, 0xf00 } },
		{ "41 82 00 00 00 00", "00 00 00 41 82 03", { 0x300, 0, 0xf00 } },
		{ "43 82 00 00 00 00", "00 00 00 43 82 0f", { 0x300, 0, 0xf00 } },
		{ "ff 02 03 04 05 00 00", "00 00 00 ff 02 03 04", { 0x300, 0x400, 0x500 } },
		{ "c0 02 03 00 00", "00 00 00 c0 02", { 0x300, 0x300, 0x300 } },
		{ "bf 02 02 03 04 05 06 07 08 00 00", "00 00 00 bf 02 02 03 04 05 06 07",
		  { 0x300, 0x500, 0x700 } },
		{ "01 03 02 03 04 05", "00 00 00 01 03 02", { 0x300, 0x500, 0x700 } },
		{ "01 03 82 00 00 00 00 00 00", "00 00 00 01 03 82 03 04 05",
		  { 0x300, 0x500, 0x700 } },
		{ "80 03 02 03 04 05 00 00", "00 00 00 80 03 02 03 04", { 0x300, 0x300, 0x300 } },
	};
	struct board *board = CHIPS(test);
	unsigned int i, node;

	set(board, 0x36, "ca");
	for (i = 0; i < ARRAY_SIZE(frames); i++) {
		KUNIT_EXPECT_STREQ(test, send(board, frames[i].mosi), frames[i].miso);
		for (node = 1; node <= 3; node++)
			EXPECT_STATE(board, node, "enabled", frames[i].enabled[node - 1]);
	}
}

static void all_vectors_are_reproduced(struct kunit *test)
{
	struct vectors vectors;
	struct board *board;
	const char *miso;

	vectors_open(test, &vectors, "as3820.tsv");
	board = CHIPS(test);
	set(board, 0x36, "ca");
	while (vectors_next(&vectors)) {
		/* What the read examples find in the registers. */
		send(board, "01 03 02 03 04 05");
		send(board, "43 02 0f 00 00");

		KUNIT_ASSERT_STREQ(test, vectors.column[0], "MOSI");
		miso = send(board, vectors.column[1]);
		KUNIT_ASSERT_TRUE(test, vectors_next(&vectors));
		KUNIT_EXPECT_EQ_MSG(test, strcasecmp(miso, vectors.column[1]), 0, "%s: %s",
				    vectors.column[3], miso);
	}
}

static void longest_chain_takes_a_frame_in_one_transfer(struct kunit *test)
{
	struct board *board = BOARD(test, "as3820-62", NO_DRIVER);
	size_t len = 3 + 62 * 32 + 61;
	u8 *frame = test_alloc(test, len);
	unsigned int i;

	parse_hex(test, "c0 36 ca", frame, len);
	KUNIT_ASSERT_EQ(test, spi_write(spi_of(board), frame, 3 + 61), 0);
	parse_hex(test, "80 02 14 ff 00", frame, len);
	KUNIT_ASSERT_EQ(test, spi_write(spi_of(board), frame, 5 + 61), 0);
	parse_hex(test, "80 02 01 ff ff", frame, len);
	KUNIT_ASSERT_EQ(test, spi_write(spi_of(board), frame, 5 + 61), 0);
	parse_hex(test, "bf 20 37 00 00", frame, len);
	for (i = 0; i < 62 * 16; i++)
		frame[3 + 2 * i] = i % 251;
	KUNIT_ASSERT_EQ(test, spi_write(spi_of(board), frame, len), 0);
	for (i = 0; i < 62 * 16; i++)
		KUNIT_ASSERT_EQ(test, board_light(board, i / 16 + 1, i % 16), i % 251 * 257);
}

static void each_rule_is_enforced(struct kunit *test)
{
	struct board *board = CHIPS(test, OPTION("lqfp44"));
	struct spi_device *spi = spi_of(board);

	expect_violation(board, "00 41 37 01", "padding");
	expect_violation(board, "01 02", "in its header");
	expect_violation(board, "40 37 01", "disagree");
	expect_violation(board, "c1 37 01 00 00", "disagree");
	expect_violation(board, "c0 b7 00 00 00 00", "broadcast read");
	expect_violation(board, "01 00 37", "no bytes");
	expect_violation(board, "44 37 01 00 00 00", "no chip 4");
	expect_violation(board, "41 b7 00 00 00", "5 bytes of 6");
	expect_violation(board, "c0 37 01 00", "4 bytes of 5");
	KUNIT_EXPECT_EQ(test, get(board, 2, 0x37), 1);
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x37), 0);
	expect_violation(board, "41 37 01 41 39 01", "filler");
	expect_violation(board, "41 80 00 00 00 00", "read of internal");
	expect_violation(board, "41 57 00", "read-only");
	expect_violation(board, "41 5a 00", "undefined");
	expect_violation(board, "41 70 00", "factory");
	expect_violation(board, "41 38 10", "reserved");
	set(board, 0x36, "ca");
	expect_violation(board, "01 02 65 0a 00", "factory test register 0x66");
	expect_violation(board, "41 07 40", "reserved");
	expect_violation(board, "41 07 10", "bias");
	expect_violation(board, "41 04 01", "LQFP44");
	expect_violation(board, "41 03 10", "LQFP44");

	spi->max_speed_hz++;
	expect_violation(board, "41 37 00", "10 MHz");
	spi->mode |= SPI_CPHA;
	expect_violation(board, "41 37 00", "mode 0");
}

static void groups_lock_separately(struct kunit *test)
{
	struct board *board = CHIPS(test);

	expect_violation(board, "41 01 ff", "locked");
	EXPECT_STATE(board, 1, "enabled", 0);
	set(board, 0x36, "c0");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x36), 1);
	set(board, 0x07, "37");
	expect_violation(board, "41 0c 00", "locked");
	set(board, 0x36, "aa");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x36), 2);
	set(board, 0x0c, "c0 01");
	expect_violation(board, "41 65 00", "locked");
	set(board, 0x36, "ac");
	EXPECT_STATE(board, 1, "unlocked", 0);
	EXPECT_STATE(board, 1, "dac_uv", 600781);
	EXPECT_STATE(board, 1, "slew_us", 2);
}

static void resets_cuts_and_noise_are_not_held_against_the_host(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));
	unsigned int i;

	board_inject(board, "cut 2");
	KUNIT_EXPECT_STREQ(test, send(board, "c0 01 01 00 00"), "ff ff ff ff ff");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 1);
	board_inject(board, "heal");
	board_inject(board, "power-cycle 1");
	set(board, 0x01, "ff");
	EXPECT_STATE(board, 1, "enabled", 0);
	EXPECT_STATE(board, 3, "dropouts", 2);
	KUNIT_EXPECT_STREQ(test, send(board, "03 02 d7 00 00 00 00 00"), "00 00 00 03 02 d7 a0 20");

	board_inject(board, "noise 100000 1");
	for (i = 0; i < 100; i++)
		set(board, 0x37, "00 00");
}

static void miso_may_be_unwired(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("no-miso"), OPTION("miso-rests-low")));

	KUNIT_EXPECT_STREQ(test, send(board, "41 d7 00 00 00 00"), "00 00 00 00 00 00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 6);
}

static void light_follows_the_clock_and_the_latch(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));

	set(board, 0x37, "55 05");
	EXPECT_LIGHT(board, 2, 0, FULL / 3);
	set(board, 0x13, "20");
	EXPECT_LIGHT(board, 2, 0, FULL / 3 * 2);
	set(board, 0x13, "01");
	EXPECT_LIGHT(board, 2, 0, 0);
	board_inject(board, "hsync-rate 1 1000000");
	EXPECT_STATE(board, 2, "clock_hz", 1000000);

	set(board, 0x13, "03");
	set(board, 0x37, "ff 0f");
	EXPECT_LIGHT(board, 2, 0, FULL / 3);
	board_inject(board, "vsync 1");
	EXPECT_LIGHT(board, 2, 0, FULL);
	board_inject(board, "vsync-rate 1 120");
	set(board, 0x37, "00 00");
	KUNIT_EXPECT_TRUE(test, eventually(!board_light(board, 2, 0)));

	set(board, 0x61, "0f fe");
	set(board, 0x13, "c2");
	EXPECT_STATE(board, 2, "clock_hz", 120 * 4094);
	board_inject(board, "vsync-rate 1 1954");
	EXPECT_STATE(board, 2, "status", 0x01);
	board_inject(board, "vsync-rate 1 1955");
	board_inject(board, "heal");
	EXPECT_STATE(board, 2, "status", 0x09);
}

static void lost_vsync_blanks_and_pulls_xfault(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, DT_U32(MODEL, "ledchain,vsync-hz", 60)));

	set(board, 0x13, "10");
	KUNIT_EXPECT_EQ(test, pin_level(board, 0), 1);
	board_inject(board, "vsync-rate 1 0");
	KUNIT_EXPECT_TRUE(test, eventually(!pin_level(board, 0)));
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x60), 0x81);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, eventually(pin_level(board, 0)));
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 6);
}

static void variant_e_starts_lit(struct kunit *test)
{
	struct board *board = CHIPS(test, OPTION("as3820e"));

	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 48);
	set(board, 0x36, "ca");
	set(board, 0x13, "00");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "power-cycle 2");
	EXPECT_STATE(board, 2, "flashes", 32);
}

static void check_open_flag(struct kunit *test, struct board *board, const char *keeps,
			    const char *clears)
{
	set(board, 0x03, "86");
	set(board, 0x39, "4b 00");
	board_inject(board, "open 2 1");
	EXPECT_STATE(board, 2, "fb1_counter", 255);
	EXPECT_STATE(board, 2, "open_flags", 0);
	set(board, 0x39, "4c 00");
	KUNIT_EXPECT_EQ(test, get(board, 2, 0x60), 0x21);
	KUNIT_EXPECT_EQ(test, pin_level(board, 0), 0);
	set(board, 0x03, "87");
	EXPECT_STATE(board, 2, "fb1_counter", 128);

	set(board, 0x0a, clears);
	board_inject(board, "heal");
	set(board, 0x0a, keeps);
	KUNIT_EXPECT_EQ(test, get(board, 2, 0x0a), 0x02);
	set(board, 0x0a, clears);
	KUNIT_EXPECT_EQ(test, get(board, 2, 0x0a), 0);
	KUNIT_EXPECT_EQ(test, pin_level(board, 0), 1);
	board_remove(board);
}

static void open_needs_150_us_and_clears_either_way(struct kunit *test)
{
	check_open_flag(test, light_up(CHIPS(test)), "00", "ff");
	check_open_flag(test, light_up(CHIPS(test, OPTION("flags-clear-on-zero"))), "ff", "00");
}

static void comparators_need_300_us_together_and_retry(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));

	/* Output 1 rises 149 clocks of 2 us before output 0 falls. */
	set(board, 0x13, "02");
	set(board, 0x18, "53 03");
	set(board, 0x37, "e8 03 e8 03");
	board_inject(board, "vsync 1");
	set(board, 0x03, "b4 24");
	send(board, "42 05 03 00");
	set(board, 0x65, "3a");
	board_inject(board, "short 1 0");
	board_inject(board, "short 2 0 12001");
	board_inject(board, "short 3 0 12000");
	KUNIT_EXPECT_EQ(test, pin_level(board, 0), 1);

	set(board, 0x18, "52 03");
	board_inject(board, "vsync 1");
	EXPECT_STATE(board, 1, "status", 0x03);
	EXPECT_STATE(board, 2, "status", 0x05);
	EXPECT_STATE(board, 3, "status", 0x01);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 1);
	board_inject(board, "heal");
	KUNIT_EXPECT_TRUE(test, eventually(board_lit_outputs(board) == 6));
}

static void self_test_waits_for_vsync_and_names_the_output(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));

	board_inject(board, "short 3 1");
	board_inject(board, "short 3 2");
	set(board, 0x64, "00");
	set(board, 0x03, "c4");
	board_inject(board, "vsync 1");
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x03), 0xc4);
	board_inject(board, "vsync 1");
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x03), 0x84);
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x08), 0x02);
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x60), 0x11);

	set(board, 0x08, "ff");
	set(board, 0x63, "04 ff");
	set(board, 0x03, "c4");
	KUNIT_EXPECT_TRUE(test, eventually(!pin_level(board, 0)));
	board_inject(board, "heal");
	EXPECT_LIGHT(board, 3, 1, 0);
	set(board, 0x63, "14");
	KUNIT_EXPECT_TRUE(test, eventually(board_light(board, 3, 1) == FULL));
}

static void heat_pauses_outputs_but_undervoltage_clears_them(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));

	board_inject(board, "temp 1 140000");
	board_inject(board, "temp 1 130000");
	board_inject(board, "undervoltage 2");
	board_inject(board, "brownout 3");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x60), 0x41);
	KUNIT_EXPECT_EQ(test, get(board, 2, 0x60), 0x00);
	KUNIT_EXPECT_EQ(test, get(board, 3, 0x60), 0x01);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 0);
	board_inject(board, "heal");
	EXPECT_LIGHT(board, 1, 0, FULL);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 2);
}

static void counters_and_pins_obey_their_modes(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));

	set(board, 0x05, "02");
	board_inject(board, "demand 1 2 77");
	set(board, 0x12, "15");
	set(board, 0x10, "11 22");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x10), 0x11);
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x11), 77);
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x6c), 0x01);

	set(board, 0x04, "13");
	KUNIT_EXPECT_EQ(test, pin_level(board, 1), 1);
	KUNIT_EXPECT_EQ(test, pin_level(board, 2), 0);
	set(board, 0x04, "9a");
	board_inject(board, "overtemp 1");
	EXPECT_STATE(board, 1, "xfault", 1);
	EXPECT_STATE(board, 3, "dcdcen", 0);
	EXPECT_STATE(board, 3, "mode3d", 1);
	EXPECT_STATE(board, 3, "mode3d_config", 1);
}

static void vsync_cuts_the_period_short(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, DT_U32(MODEL, "ledchain,vsync-hz", 250)));

	/* A frame has 2000 clocks. It holds one pulse of 400, or 1.5 with a period of 1800. */
	set(board, 0x37, "90 01");
	EXPECT_LIGHT(board, 1, 0, FULL / 5);
	set(board, 0x14, "08 07");
	EXPECT_LIGHT(board, 1, 0, DIV_ROUND_CLOSEST(FULL * 600, 2000));
	set(board, 0x13, "20");
	EXPECT_LIGHT(board, 1, 0, DIV_ROUND_CLOSEST(FULL * 1400, 2000));
}

static void a_stopped_clock_can_leave_outputs_on(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("clock-stops-high"),
					     OPTION("pll-stops")));

	set(board, 0x37, "01 00 00 00");
	set(board, 0x13, "01");
	set(board, 0x37, "00 00");
	EXPECT_LIGHT(board, 1, 0, FULL);
	EXPECT_LIGHT(board, 1, 1, 0);
	board_inject(board, "hsync-rate 1 100000");
	EXPECT_LIGHT(board, 1, 0, 0);
	set(board, 0x13, "40");
	EXPECT_STATE(board, 1, "clock_hz", 0);
}

static void an_open_can_cut_the_pwm_and_be_slow_to_return(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("open-cuts-pwm"),
					     OPTION("slow-redetection")));
	ktime_t cleared;

	set(board, 0x03, "87");
	board_inject(board, "open 1 0");
	board_inject(board, "heal");
	EXPECT_LIGHT(board, 1, 0, 0);
	cleared = ktime_get();
	set(board, 0x0a, "01");
	EXPECT_LIGHT(board, 1, 0, FULL);

	/* 255 steps of 256 us, and 32 ms. */
	board_inject(board, "open 1 0");
	KUNIT_EXPECT_TRUE(test, eventually(!pin_level(board, 0)));
	KUNIT_EXPECT_GE(test, ktime_ms_delta(ktime_get(), cleared), 97);
}

static void check_comparator_with_an_output_off(struct kunit *test, struct board *board, u8 status)
{
	set(board, 0x01, "01 00 94 04");
	board_inject(board, "short 1 0");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x60), status);
	KUNIT_EXPECT_EQ(test, get(board, 2, 0x60), status);
	board_remove(board);
}

static void an_off_output_masks_or_trips_its_comparator(struct kunit *test)
{
	struct board *board = CHIPS(test);

	check_comparator_with_an_output_off(test, light_up(board), 0x01);
	board = CHIPS(test, OPTION("comparator-sees-off-outputs"));
	check_comparator_with_an_output_off(test, light_up(board), 0x03);
}

static void reads_can_show_pins_and_hide_locked_registers(struct kunit *test)
{
	struct board *board = CHIPS(test, OPTION("pins-read-back"), OPTION("locks-hide-registers"));

	KUNIT_EXPECT_EQ(test, get(board, 1, 0x64), 0);
	set(board, 0x36, "ca");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x64), 0xff);
	set(board, 0x04, "24");
	board_inject(board, "pin-low 1 1");
	KUNIT_EXPECT_EQ(test, get(board, 1, 0x04), 0x2c);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "pin-low 1 3"), -ERANGE);
}

static void the_period_can_be_one_clock_longer(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("period-one-longer")));

	set(board, 0x13, "20");
	EXPECT_LIGHT(board, 1, 0, 16);
}

static void a_turn_off_can_outlast_its_flag(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("short-outlasts-flag")));

	set(board, 0x03, "94 04");
	set(board, 0x65, "1a");
	board_inject(board, "short 1 0");
	board_inject(board, "heal");
	set(board, 0x60, "0e");
	EXPECT_STATE(board, 1, "status", 0x01);
	EXPECT_LIGHT(board, 1, 0, 0);
	set(board, 0x65, "0a");
	EXPECT_LIGHT(board, 1, 0, FULL);
}

static void the_switches_can_wait_for_vsync(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("switches-wait-for-vsync")));

	set(board, 0x13, "02");
	set(board, 0x01, "00");
	EXPECT_LIGHT(board, 1, 0, FULL);
	board_inject(board, "vsync 1");
	EXPECT_LIGHT(board, 1, 0, 0);
}

static void a_write_just_after_vsync_can_be_lost(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, OPTION("vsync-drops-write")));

	board_inject(board, "vsync-before-write 1");
	set(board, 0x01, "00");
	EXPECT_LIGHT(board, 1, 0, FULL);
	set(board, 0x01, "00");
	EXPECT_LIGHT(board, 1, 0, 0);
}

/* At 200 Hz a frame has 2500 clocks. Both outputs are high for 819 of 4095. */
static void a_delay_beyond_the_frame_escapes_the_restart(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test, DT_U32(MODEL, "ledchain,vsync-hz", 200)));

	set(board, 0x13, "02");
	set(board, 0x16, "c3 09 c4 09");
	set(board, 0x37, "33 03 33 03");
	board_inject(board, "vsync 1");
	EXPECT_LIGHT(board, 1, 0, 21469);
	EXPECT_LIGHT(board, 1, 1, FULL / 5);
}

static void bad_injections_are_refused(struct kunit *test)
{
	struct board *board = light_up(CHIPS(test));

	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "open 1"), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "open 1 16"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "short 1 0 -1"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "demand 1 3 0"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(board->bus, "vsync-rate 1 -1"), -ERANGE);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 6);
}

static struct kunit_case sim_as3820_cases[] = {
	KUNIT_CASE(all_frame_forms_match_the_figures),
	KUNIT_CASE(all_vectors_are_reproduced),
	KUNIT_CASE(longest_chain_takes_a_frame_in_one_transfer),
	KUNIT_CASE(each_rule_is_enforced),
	KUNIT_CASE(groups_lock_separately),
	KUNIT_CASE(resets_cuts_and_noise_are_not_held_against_the_host),
	KUNIT_CASE(miso_may_be_unwired),
	KUNIT_CASE(light_follows_the_clock_and_the_latch),
	KUNIT_CASE(lost_vsync_blanks_and_pulls_xfault),
	KUNIT_CASE(variant_e_starts_lit),
	KUNIT_CASE(open_needs_150_us_and_clears_either_way),
	KUNIT_CASE(comparators_need_300_us_together_and_retry),
	KUNIT_CASE(self_test_waits_for_vsync_and_names_the_output),
	KUNIT_CASE(heat_pauses_outputs_but_undervoltage_clears_them),
	KUNIT_CASE(counters_and_pins_obey_their_modes),
	KUNIT_CASE(vsync_cuts_the_period_short),
	KUNIT_CASE(a_stopped_clock_can_leave_outputs_on),
	KUNIT_CASE(an_open_can_cut_the_pwm_and_be_slow_to_return),
	KUNIT_CASE(an_off_output_masks_or_trips_its_comparator),
	KUNIT_CASE(reads_can_show_pins_and_hide_locked_registers),
	KUNIT_CASE(the_period_can_be_one_clock_longer),
	KUNIT_CASE(a_turn_off_can_outlast_its_flag),
	KUNIT_CASE(the_switches_can_wait_for_vsync),
	KUNIT_CASE(a_write_just_after_vsync_can_be_lost),
	KUNIT_CASE(a_delay_beyond_the_frame_escapes_the_restart),
	KUNIT_CASE(bad_injections_are_refused),
	{ }
};

LEDCHAIN_SUITE("sim-as3820", sim_as3820_cases);
