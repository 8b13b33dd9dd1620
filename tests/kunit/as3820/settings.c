// SPDX-License-Identifier: GPL-2.0-only
/* The AS3820's current, PWM, supply feedback and pins. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>

#include "helpers.h"

struct expected_state {
	const char *name;
	long value;
};

static void expect_states(struct board *board, unsigned int node,
			  const struct expected_state *state)
{
	for (; state->name; state++)
		KUNIT_EXPECT_EQ_MSG(board->test, board_state(board, node, state->name),
				    state->value, "%s of node %u", state->name, node);
}

#define EXPECT_STATES(board, node, ...) \
	expect_states(board, node, (const struct expected_state[]){ __VA_ARGS__, { } })

static void defaults_are_safe_and_locked(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test);

	EXPECT_STATES(board, 3, { "flashes", 0 }, { "unlocked", 0 }, { "enabled", 0xffff },
		      { "dac_uv", 250000 }, { "slew_us", 16 }, { "bias_compensation", 0 },
		      { "ac_feedback", 1 }, { "period", 4095 }, { "clock_source", 0 },
		      { "vsync_update", 0 }, { "fb_enabled", 0xffff }, { "fb2_outputs", 0 },
		      { "trip_sixths", 5 }, { "fb_up_us", 256 }, { "fb_down_us", 2048 },
		      { "fault_ctrl", 0x8f }, { "bist_ctrl", 0 }, { "bist_steps", 255 },
		      { "comp_mv", 12000 }, { "xfault_config", 0 });
	EXPECT_ATTR(test, CHAIN_DIR "pwm_period", "4095");
	EXPECT_ATTR(test, CHAIN_DIR "pwm_frequency_hz", "122");
}

static void the_backlight_sets_the_dac_and_blanks(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test);

	chain_show_filled(board, FULL);
	KUNIT_EXPECT_EQ(test, attr_read_long(test, BACKLIGHT("max_brightness")), 1023);
	attr_write(test, BACKLIGHT("brightness"), "461");
	EXPECT_STATES(board, 3, { "dac", 461 }, { "unlocked", 0 }, { "dropouts", 0 });

	attr_write(test, BACKLIGHT("bl_power"), "4");
	EXPECT_STATE(board, 2, "enabled", 0);
	chain_show_filled(board, 0x1111);
	board_inject(board, "power-cycle 2");
	chain_poll_once(board);
	EXPECT_LIT(board, 0);

	attr_write(test, BACKLIGHT("bl_power"), "0");
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 15), 0x1111);
	EXPECT_STATE(board, 2, "dac", 461);
}

static void the_tightest_current_limit_is_the_ceiling(struct kunit *test)
{
	/* 90 mA through 2 ohms is 180 mV, which is 368.64 steps of 500 mV / 1024. */
	struct board *board = THREE_CHIPS(test, SHUNT(2), DT_U32(CHAIN, "led-max-microamp", 200000),
					  DT_U32(NODE(2), "reg", 2),
					  DT_U32(NODE(2), "led-max-microamp", 90000));

	KUNIT_EXPECT_EQ(test, attr_read_long(test, BACKLIGHT("max_brightness")), 368);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, BACKLIGHT("brightness"), "369"), -EINVAL);
	EXPECT_STATE(board, 1, "dac", 368);
	board_remove(board);

	/* 600 mV is just 768 steps of 800 mV / 1024, and 250 mV is 320. */
	board = THREE_CHIPS(test, SHUNT(5), DT_U32(CHAIN, "led-max-microamp", 120000),
			    DT_U32(CHAIN, "ams,dac-reference-microvolt", 800000));
	EXPECT_STATES(board, 1, { "dac_ref_mv", 800 }, { "dac", 320 });
	KUNIT_EXPECT_EQ(test, attr_read_long(test, BACKLIGHT("max_brightness")), 768);
	attr_write(test, BACKLIGHT("brightness"), "768");
	EXPECT_STATE(board, 1, "dac_uv", 600000);
}

static void each_node_takes_its_own_properties(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_U32(CHAIN, "ams,slew-time-us", 8),
		DT_U32(CHAIN, "default-brightness", 3), DT_U32(NODE(2), "reg", 2),
		DT_U32(NODE(2), "ams,slew-time-us", 4),
		DT_FLAG(NODE(2), "ams,bipolar-transistors"),
		DT_FLAG(NODE(2), "ams,dac-unbuffered"),
		DT_U32(NODE(2), "unused-outputs", 0, 9),
		DT_U32(NODE(2), "ams,fb2-outputs", 1, 15),
		DT_U32(NODE(2), "ams,no-feedback-outputs", 4),
		DT_U32(NODE(2), "ams,fb-trip-sixths", 3),
		DT_U32(NODE(2), "ams,fb-up-step-us", 16),
		DT_U32(NODE(2), "ams,fb-down-step-us", 4096),
		DT_U32(NODE(2), "ams,fb2-microamp", 99),
		DT_U32(NODE(2), "ams,short-test-steps", 40),
		DT_U32(NODE(2), "ams,short-test-step-us", 128),
		DT_STRING(NODE(2), "ams,short-test-action", "retry"),
		DT_U32(NODE(2), "ams,short-comparator-microvolt", 5000000),
		DT_FLAG(NODE(2), "ams,no-open-detection"),
		DT_FLAG(NODE(2), "ams,no-undervoltage-turn-off"),
		DT_STRING(NODE(2), "ams,fault-pin-drive", "push-pull"));

	EXPECT_STATES(board, 2, { "slew_us", 4 }, { "bias_compensation", 1 }, { "ac_feedback", 0 },
		      { "dac_unbuffered", 1 }, { "enabled", 0xfdfe }, { "fb2_outputs", 0x8002 },
		      { "fb_enabled", 0xfdee }, { "trip_sixths", 3 }, { "fb_up_us", 16 },
		      { "fb_down_us", 4096 }, { "fb1_manual", 0 }, { "fb2_manual", 1 },
		      { "fb2_counter", 99 }, { "bist_steps", 40 }, { "bist_ctrl", 0x1c },
		      { "comp_mv", 5000 }, { "fault_ctrl", 0x04 }, { "xfault_config", 1 });
	EXPECT_STATES(board, 3, { "slew_us", 8 }, { "dac", 3 }, { "bias_compensation", 0 },
		      { "fb2_manual", 0 }, { "fault_ctrl", 0x8f });
	EXPECT_ATTR(test, CHAIN_DIR "num_pixels", "46");
	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 46);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

static void the_clock_can_be_hsync_or_the_pll(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_STRING(CHAIN, "ams,pwm-clock", "hsync"),
					  DT_U32(MODEL, "ledchain,hsync-hz", 135000));

	EXPECT_STATE(board, 1, "clock_hz", 135000);
	KUNIT_EXPECT_EQ(test, attr_read_error(test, CHAIN_DIR "pwm_frequency_hz"), -ENODATA);
	board_remove(board);

	board = THREE_CHIPS(test, DT_STRING(CHAIN, "ams,pwm-clock", "pll"),
			    DT_STRING(CHAIN, "ams,vsync-edge", "falling"));
	EXPECT_STATES(board, 1, { "clock_source", 2 }, { "pll_multiplier", 4094 },
		      { "vsync_falling", 1 }, { "vsync_update", 1 }, { "vsync_detect", 1 },
		      { "bist_ctrl", 2 });
	board_remove(board);

	board = THREE_CHIPS(test, DT_STRING(CHAIN, "ams,pwm-clock", "pll"), WITH_VSYNC,
			    DT_U32(CHAIN, "ams,pll-multiplier", 16379));
	EXPECT_STATES(board, 1, { "pll_multiplier", 16379 }, { "vsync_falling", 0 });
}

static void a_value_is_a_duty_at_any_period(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_DELETE(CHAIN, "ams,pwm-period"),
					  DT_U32(CHAIN, "pwm-frequency-hz", 20000));
	struct frame *frame = frame_filled(test, 0);

	frame->value[0] = 1;
	frame->value[1] = FULL / 5;
	frame->value[2] = FULL;
	EXPECT_STATE(board, 1, "period", 25);
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), FULL / 25);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 1), FULL / 5);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 2), FULL);
	board_remove(board);

	/* The high time has 12 bits, so the duty ends at 4095 / 6825. */
	board = THREE_CHIPS(test, DT_U32(CHAIN, "ams,pwm-period", 6825));
	chain_show(board, frame);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 1), FULL / 5);
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 2), FULL / 5 * 3);
}

static void inversion_never_lights_a_dark_output(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_FLAG(CHAIN, "ams,pwm-inverted"),
					  WITH_VSYNC, NO_LOSS_DETECTION);
	struct frame *frame = frame_filled(test, 0);

	frame->value[0] = FULL / 5;
	chain_show(board, frame);
	board_inject(board, "vsync 1");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 0), FULL / 5);
	board_inject(board, "power-cycle 2");
	chain_poll_once(board);
	EXPECT_STATE(board, 2, "inverted", 1);
	board_unbind(board);
	EXPECT_STATE(board, 1, "flashes", 1);
	EXPECT_STATE(board, 2, "flashes", 0);
}

static void delays_are_staggered_unless_given(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, WITH_VSYNC, DT_U32(CHAIN, "ams,pwm-period", 2800),
		DT_U32(NODE(2), "reg", 2), DT_U32(NODE(2), "unused-outputs", 1),
		DT_U32(NODE(2), "parallel-outputs", 4), DT_U32(NODE(3), "reg", 3),
		DT_U32(NODE(3), "ams,pwm-delays", 4095, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13,
		       14, 0x123));
	unsigned int output;

	for (output = 0; output < OUTPUTS; output++)
		EXPECT_STATE(board, 1, test_sprintf(test, "delay%u", output), 175 * output);
	EXPECT_STATES(board, 2, { "delay2", 200 }, { "delay3", 400 }, { "delay4", 400 },
		      { "delay15", 2600 });
	EXPECT_STATES(board, 3, { "delay0", 4095 }, { "delay15", 0x123 });
}

static void expect_lit_after_vsync(struct board *board, unsigned int lit, unsigned int warnings)
{
	chain_show_filled(board, FULL);
	board_inject(board, "vsync 1");
	EXPECT_LIT(board, lit);
	KUNIT_EXPECT_EQ(board->test, board_log_count(board, "may stay dark"), warnings);
	board_remove(board);
}

#define AT_240_HZ(test, ...) \
	THREE_CHIPS(test, NO_LEDS, WITH_VSYNC, VSYNC_HZ(240), OPTION("long-delay-is-dark"), \
		    ##__VA_ARGS__)

static void the_plls_default_delays_end_before_the_next_vsync(struct kunit *test)
{
	expect_lit_after_vsync(AT_240_HZ(test), 48, 0);
	expect_lit_after_vsync(AT_240_HZ(test, DT_U32(CHAIN, "ams,pwm-period", 16)), 48, 0);
	expect_lit_after_vsync(AT_240_HZ(test, DT_U32(CHAIN, "ams,pll-multiplier", 2000)), 48, 0);

	/* The oscillator gives 2083 clocks, and the delays of outputs 9 to 15 are longer. */
	expect_lit_after_vsync(AT_240_HZ(test, DT_STRING(CHAIN, "ams,pwm-clock", "internal")),
			       27, 0);
	expect_lit_after_vsync(AT_240_HZ(test, DT_U32(CHAIN, "ams,pwm-delays", 4094, 4093, 0, 0, 0,
						      0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)), 45, 3);
}

static void expect_lit_after_dark_frame(struct board *board, unsigned int lit)
{
	chain_show_filled(board, FULL);
	board_inject(board, "vsync 1");
	EXPECT_LIT(board, 48);
	chain_show_filled(board, 0);
	EXPECT_LIT(board, lit);
	board_remove(board);
}

static void immediate_updates_serve_a_chip_whose_switches_wait(struct kunit *test)
{
	const struct dt_edit *waits = DT_EDITS(OPTION("switches-wait-for-vsync"), NO_LEDS,
					       WITH_VSYNC, NO_LOSS_DETECTION);
	const struct dt_edit *immediate = DT_EDITS(DT_FLAG(CHAIN, "ams,immediate-updates"));

	expect_lit_after_dark_frame(board_load(test, "as3820", waits), 48);
	expect_lit_after_dark_frame(board_load_variant(test, "as3820", waits, immediate), 0);
}

static void an_as3820e_is_taken_over(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, AS3820E);
	struct frame *frame = frame_filled(test, 0);

	frame->value[16] = FULL / 3;
	/* Each output was lit once, by the chip itself. */
	EXPECT_STATES(board, 2, { "direct", 0 }, { "flashes", 16 }, { "dropouts", 16 },
		      { "fault_ctrl", 0x8f });
	chain_show(board, frame);
	board_inject(board, "power-cycle 2");
	EXPECT_LIT(board, 16);
	chain_poll_once(board);
	EXPECT_LIT(board, 1);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 0), FULL / 3);
}

static void an_as3820e_can_stay_in_direct_mode(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, AS3820E, DT_FLAG(CHAIN, "ams,direct-pwm"),
					  DT_U32(MODEL, "ledchain,direct-duty", 30000),
					  SHUNT(1), DT_U32(CHAIN, "led-max-microamp", 125000));
	struct frame *frame = frame_filled(test, 0);

	frame->value[17] = 1;
	chain_poll_once(board);
	EXPECT_LIT(board, 48);
	EXPECT_STATES(board, 2, { "direct", 1 }, { "dropouts", 0 }, { "dac", 256 },
		      { "fault_ctrl", 0xbf }, { "comp_ctrl", 0x1a }, { "dcdcen_config", 2 });
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");

	chain_show(board, frame);
	EXPECT_LIT(board, 1);
	KUNIT_EXPECT_EQ(test, board_light(board, 2, 1), 30000);
	EXPECT_STATE(board, 2, "unlocked", 0);
}

/* In direct mode a frame writes CUR_ON, which must be unlocked and which a check compares. */
static void direct_mode_frame_may_pass_any_command_of_a_poll(struct kunit *test)
{
	const struct dt_edit *const links[] = { NULL, DT_EDITS(WRITE_ONLY, NO_MISO) };
	const struct dt_edit *direct = DT_EDITS(AS3820E, DT_FLAG(CHAIN, "ams,direct-pwm"), NO_LEDS,
						DT_U32(MODEL, "ledchain,direct-duty", 30000));
	unsigned int link, place;

	for (link = 0; link < ARRAY_SIZE(links); link++) {
		struct board *board = board_load_variant(test, "as3820", direct, links[link]);
		struct frame *frame = frame_filled(test, 0);

		for (place = 0; chain_poll_into_stall(board, place); place++) {
			frame->value[place] = 1;
			chain_write(board, frame);
			board_inject(board, "flow");
			chain_sync(board);
			attr_write(test, CHAIN_DIR "poll_interval_ms", "0");
			EXPECT_LIT(board, place + 1);
			EXPECT_STATE(board, 1, "unlocked", 0);
		}
		KUNIT_EXPECT_GE(test, place, 6);
		EXPECT_ATTR(test, CHAIN_DIR "faults_seen", link ? "unknown" : "none");
		board_remove(board);
	}
}

struct dimmer {
	struct work_struct work;
	struct file *brightness;
};

static void dim(struct work_struct *work)
{
	file_write(container_of(work, struct dimmer, work)->brightness, "100", 3);
}

static void frame_leaves_a_waiting_backlight_change_to_its_writer(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, AS3820E, DT_FLAG(CHAIN, "ams,direct-pwm"), NO_LEDS);
	struct dimmer *dimmer = test_alloc(test, sizeof(*dimmer));
	struct frame *frame = frame_filled(test, 0);

	dimmer->brightness = file_open(test, BACKLIGHT("brightness"), O_WRONLY);
	INIT_WORK(&dimmer->work, dim);
	KUNIT_ASSERT_TRUE(test, chain_poll_into_stall(board, 0));
	chain_write(board, frame);
	schedule_work(&dimmer->work);
	msleep(100);
	board_inject(board, "flow");
	flush_work(&dimmer->work);
	chain_poll_once(board);
	EXPECT_STATE(board, 1, "dac", 100);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
}

static void counters_are_read_and_in_manual_mode_set(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_U32(CHAIN, "ams,fb2-outputs", 8, 9));

	chain_show_filled(board, FULL);
	board_inject(board, "demand 2 1 40");
	board_inject(board, "demand 2 2 200");
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb1_microamp", "40");
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb2_microamp", "200");
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb_tripped_outputs", "");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "node2/fb2_microamp", "9"), -EBUSY);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "node2/fb2_mode", "on"), -EINVAL);

	attr_write(test, CHAIN_DIR "node2/fb2_mode", "manual");
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb2_mode", "manual");
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb1_mode", "automatic");
	EXPECT_STATES(board, 2, { "fb2_manual", 1 }, { "fb2_counter", 200 });
	attr_write(test, CHAIN_DIR "node2/fb2_microamp", "150");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "node2/fb2_microamp", "256"), -ERANGE);
	EXPECT_STATES(board, 2, { "fb2_counter", 150 }, { "unlocked", 0 });
	EXPECT_STATE(board, 1, "fb2_manual", 0);
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb_tripped_outputs", "8-9");

	attr_write(test, CHAIN_DIR "node2/fb2_mode", "automatic");
	EXPECT_ATTR(test, CHAIN_DIR "node2/fb2_microamp", "200");
}

static void each_chip_can_have_its_own_resistor(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, SHUNT(4), DT_U32(CHAIN, "led-max-microamp", 100000),
		DT_U32(NODE(2), "reg", 2), DT_U32(NODE(2), "shunt-resistor-micro-ohms", 1000000));

	/* 62.5 mA on both. */
	EXPECT_STATE(board, 1, "dac_uv", 250000);
	EXPECT_STATE(board, 2, "dac_uv", 62500);

	/* 100 mA is 819.2 steps with 4 ohms, and 204.8 with 1 ohm. */
	EXPECT_ATTR(test, BACKLIGHT("max_brightness"), "819");
	attr_write(test, BACKLIGHT("brightness"), "819");
	EXPECT_STATE(board, 2, "dac", 204);
	EXPECT_STATE(board, 3, "dac", 819);
	attr_write(test, BACKLIGHT("brightness"), "1");
	EXPECT_STATE(board, 2, "dac", 1);
}

static void each_chip_can_have_its_own_share_of_the_current(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, SHUNT(2), DT_U32(CHAIN, "led-max-microamp", 125000),
					  DT_U32(NODE(2), "reg", 2),
					  DT_U32(NODE(2), "led-max-microamp", 62500),
					  DT_U32(NODE(2), "ams,current-permille", 500));
	const char *limited = CHAIN_DIR "node2/current_permille";

	EXPECT_ATTR(test, BACKLIGHT("max_brightness"), "512");
	EXPECT_STATE(board, 1, "dac_uv", 250000);
	EXPECT_STATE(board, 2, "dac_uv", 125000);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, limited, "502"), -ERANGE);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, limited, "0"), -ERANGE);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, limited, "\n"), -EINVAL);
	EXPECT_ATTR(test, limited, "500");

	attr_write(test, CHAIN_DIR "node3/current_permille", "250");
	EXPECT_STATES(board, 3, { "dac", 128 }, { "unlocked", 0 });
	attr_write(test, BACKLIGHT("brightness"), "400");
	board_inject(board, "power-cycle 3");
	chain_poll_once(board);
	EXPECT_STATE(board, 1, "dac", 400);
	EXPECT_STATE(board, 2, "dac", 200);
	EXPECT_STATE(board, 3, "dac", 100);
}

static void ac_feedback_can_be_off_by_itself(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_FLAG(CHAIN, "ams,no-ac-feedback"),
					  DT_U32(NODE(2), "reg", 2),
					  DT_FLAG(NODE(2), "ams,bipolar-transistors"));

	EXPECT_STATES(board, 1, { "ac_feedback", 0 }, { "bias_compensation", 0 });
	EXPECT_STATES(board, 2, { "ac_feedback", 0 }, { "bias_compensation", 1 });
}

static void a_mask_can_name_the_unused_outputs(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_U32(CHAIN, "ams,unused-output-mask", 0xc001),
					  DT_U32(NODE(2), "reg", 2),
					  DT_U32(NODE(2), "unused-outputs", 4));

	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 38);
	EXPECT_STATES(board, 1, { "enabled", 0x3ffe }, { "fb_enabled", 0x3ffe });
	EXPECT_STATE(board, 2, "enabled", 0x3fee);
}

static void put_gpio_device(void *gdev)
{
	gpio_device_put(gdev);
}

static struct gpio_desc *request_line(struct kunit *test, unsigned int line,
				      enum gpio_lookup_flags flags)
{
	struct gpio_device *gdev = gpio_device_find_by_label("ledchain0");

	KUNIT_ASSERT_NOT_NULL(test, gdev);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_gpio_device, gdev), 0);
	return gpiochip_request_own_desc(gpio_device_get_chip(gdev), line, "test", flags,
					 GPIOD_OUT_HIGH);
}

static void dcdcen_and_mode3d_are_gpio_lines(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test);
	struct gpio_desc *dcdcen = request_line(test, 2, GPIO_ACTIVE_HIGH);
	struct gpio_desc *mode3d = request_line(test, 5, GPIO_OPEN_DRAIN);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dcdcen);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mode3d);
	EXPECT_STATES(board, 2, { "dcdcen", 1 }, { "dcdcen_config", 1 }, { "mode3d", 0 });
	EXPECT_STATES(board, 3, { "mode3d", 1 }, { "mode3d_config", 0 }, { "dcdcen", 0 });
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(dcdcen), 1);

	gpiod_set_value_cansleep(dcdcen, 0);
	gpiod_set_value_cansleep(mode3d, 0);
	EXPECT_STATES(board, 2, { "dcdcen", 0 }, { "dcdcen_config", 1 }, { "unlocked", 0 });
	EXPECT_STATES(board, 3, { "mode3d", 0 }, { "mode3d_config", 0 });

	KUNIT_EXPECT_EQ(test, gpiod_direction_input(dcdcen), 0);
	EXPECT_STATE(board, 2, "dcdcen_config", 2);
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(dcdcen), -ENODATA);
	gpiochip_free_own_desc(dcdcen);
	gpiochip_free_own_desc(mode3d);
}

static void an_input_is_read_if_the_chip_shows_its_level(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, OPTION("pins-read-back"));
	struct gpio_desc *input = request_line(test, 3, GPIO_ACTIVE_HIGH);
	struct gpio_desc *released = request_line(test, 4, GPIO_OPEN_DRAIN);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, input);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, released);
	KUNIT_EXPECT_EQ(test, gpiod_direction_input(input), 0);
	board_inject(board, "pin-low 2 2");
	board_inject(board, "pin-low 3 1");
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(input), 0);
	chain_poll_once(board);
	board_inject(board, "heal");
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(input), 1);
	chain_poll_once(board);
	EXPECT_STATES(board, 2, { "mode3d_config", 2 }, { "unlocked", 0 });
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	gpiochip_free_own_desc(input);
	gpiochip_free_own_desc(released);
}

static void dcdcen_can_enable_the_converter(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, OPTION("dcdcen-powers-leds"));

	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 0);
	board_remove(board);

	board = THREE_CHIPS(test, OPTION("dcdcen-powers-leds"),
			    DT_STRING(CHAIN, "ams,dcdcen-drive", "push-pull"));
	chain_show_filled(board, FULL);
	KUNIT_ASSERT_EQ(test, board_lit_outputs(board), 48);
	EXPECT_STATE(board, 1, "dcdcen_config", 1);
	KUNIT_EXPECT_TRUE(test, IS_ERR(request_line(test, 0, GPIO_ACTIVE_HIGH)));
	chain_suspend(board);
	EXPECT_STATE(board, 1, "dcdcen", 0);
	chain_resume(board);
	EXPECT_LIT(board, 48);
	board_unbind(board);
	EXPECT_STATES(board, 1, { "dcdcen", 0 }, { "unlocked", 0 });
	board_remove(board);

	board = THREE_CHIPS(test, AS3820E, DIRECT_PWM,
			    DT_STRING(CHAIN, "ams,dcdcen-drive", "open-drain"));
	EXPECT_STATES(board, 1, { "dcdcen", 1 }, { "dcdcen_config", 0 }, { "fault_ctrl", 0xaf });
}

static void absent_and_busy_pins_are_not_offered(struct kunit *test)
{
	struct board *board = THREE_CHIPS(test, DT_STRING(CHAIN, "ams,short-comparators", "fb2"),
					  DT_U32(NODE(3), "reg", 3),
					  DT_STRING(NODE(3), "ams,package", "lqfp44"),
					  DT_STRING(NODE(3), "ams,short-comparators", "none"));

	KUNIT_EXPECT_TRUE(test, IS_ERR(request_line(test, 1, GPIO_ACTIVE_HIGH)));
	KUNIT_EXPECT_TRUE(test, IS_ERR(request_line(test, 4, GPIO_ACTIVE_HIGH)));
	EXPECT_STATES(board, 1, { "mode3d_config", 2 }, { "dcdcen_config", 0 });
	board_remove(board);

	board = THREE_CHIPS(test, DT_STRING(CHAIN, "ams,package", "lqfp44"),
			    DT_FLAG(MODEL, "ledchain,lqfp44"));
	KUNIT_EXPECT_NULL(test, gpio_device_find_by_label("ledchain0"));
	chain_show_filled(board, FULL);
	EXPECT_LIT(board, 48);
}

static void expect_settings_kept(struct board *board)
{
	struct kunit *test = board->test;
	struct gpio_desc *dcdcen = request_line(test, 2, GPIO_ACTIVE_HIGH);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dcdcen);
	chain_show_filled(board, FULL);
	attr_write(test, BACKLIGHT("brightness"), "700");
	attr_write(test, CHAIN_DIR "node2/fb1_mode", "manual");
	attr_write(test, CHAIN_DIR "node2/fb1_microamp", "33");
	board_inject(board, "power-cycle 2");
	chain_poll_once(board);
	EXPECT_STATES(board, 2, { "dac", 700 }, { "fb1_counter", 33 }, { "dcdcen", 1 });
	EXPECT_STATES(board, 1, { "dropouts", 0 }, { "unlocked", 0 });

	/* A brightness that is set during suspend takes effect at resume. */
	chain_suspend(board);
	attr_write(test, BACKLIGHT("brightness"), "701");
	EXPECT_LIT(board, 0);
	board_inject(board, "power-cycle 2");
	chain_resume(board);
	EXPECT_STATES(board, 2, { "dac", 701 }, { "fb1_counter", 33 }, { "dcdcen", 1 });
	EXPECT_LIT(board, 48);
	gpiochip_free_own_desc(dcdcen);
}

static void settings_survive_reset_and_suspend(struct kunit *test)
{
	expect_settings_kept(THREE_CHIPS(test));
}

static void settings_survive_without_miso(struct kunit *test)
{
	expect_settings_kept(THREE_CHIPS(test, WRITE_ONLY, NO_MISO));
}

static void wrong_timing_is_refused(struct kunit *test)
{
	EXPECT_REFUSED(test, "ams,pwm-period must be 2 to 8191",
		       DT_U32(CHAIN, "ams,pwm-period", 8192));
	EXPECT_REFUSED(test, "ams,pwm-inverted needs a period of at most 4095",
		       DT_U32(CHAIN, "ams,pwm-period", 4096), DT_FLAG(CHAIN, "ams,pwm-inverted"));
	EXPECT_REFUSED(test, "pwm-frequency-hz needs", DT_U32(CHAIN, "pwm-frequency-hz", 200));
	EXPECT_REFUSED(test, "must not be pll", DT_STRING(CHAIN, "ams,pwm-clock", "pll"));
	EXPECT_REFUSED(test, "needs the pll clock", DT_U32(CHAIN, "ams,pll-multiplier", 9));
	EXPECT_REFUSED(test, "needs ams,vsync-edge", DT_FLAG(CHAIN, "ams,vsync-loss-detection"));
	EXPECT_REFUSED(test, "ams,immediate-updates needs ams,vsync-edge",
		       DT_FLAG(CHAIN, "ams,immediate-updates"));
	EXPECT_REFUSED(test, "contradicts ams,vsync-loss-detection",
		       WITH_VSYNC, NO_LOSS_DETECTION, DT_FLAG(CHAIN, "ams,vsync-loss-detection"));
	EXPECT_REFUSED(test, "must be absent", WITH_VSYNC, DT_FLAG(CHAIN, "ams,direct-pwm"));
	EXPECT_REFUSED(test, "must be 0 without", DT_U32(CHAIN, "ams,short-test-wait-frames", 1));
}

static void wrong_currents_and_options_are_refused(struct kunit *test)
{
	EXPECT_REFUSED(test, "needs shunt-resistor", DT_U32(CHAIN, "led-max-microamp", 1000));
	EXPECT_REFUSED(test, "led-max-microamp must be at least 489", SHUNT(1),
		       DT_U32(CHAIN, "led-max-microamp", 488));
	EXPECT_REFUSED(test, "default-brightness must be 0 to 2", SHUNT(1),
		       DT_U32(CHAIN, "led-max-microamp", 1000),
		       DT_U32(CHAIN, "default-brightness", 3));
	EXPECT_REFUSED(test, "must also be in the chain's entry", DT_U32(NODE(2), "reg", 2),
		       DT_U32(NODE(2), "shunt-resistor-micro-ohms", 1000000));
	EXPECT_REFUSED(test, "ams,dcdcen-drive needs the pin",
		       DT_STRING(CHAIN, "ams,dcdcen-drive", "push-pull"),
		       DT_STRING(CHAIN, "ams,short-comparators", "fb1"));
	EXPECT_REFUSED(test, "ams,slew-time-us must be one of 16, 8, 4, 2",
		       DT_U32(CHAIN, "ams,slew-time-us", 3));
	EXPECT_REFUSED(test, "ams,pwm-delays must be 16 values",
		       DT_U32(CHAIN, "ams,pwm-delays", 0));
	EXPECT_REFUSED(test, "ams,short-comparators must be one of none",
		       DT_STRING(CHAIN, "ams,package", "lqfp44"),
		       DT_STRING(CHAIN, "ams,short-comparators", "fb1"));
}

static struct kunit_case as3820_settings_cases[] = {
	KUNIT_CASE(defaults_are_safe_and_locked),
	KUNIT_CASE(the_backlight_sets_the_dac_and_blanks),
	KUNIT_CASE(the_tightest_current_limit_is_the_ceiling),
	KUNIT_CASE(each_node_takes_its_own_properties),
	KUNIT_CASE(the_clock_can_be_hsync_or_the_pll),
	KUNIT_CASE(a_value_is_a_duty_at_any_period),
	KUNIT_CASE(inversion_never_lights_a_dark_output),
	KUNIT_CASE(delays_are_staggered_unless_given),
	KUNIT_CASE(the_plls_default_delays_end_before_the_next_vsync),
	KUNIT_CASE(immediate_updates_serve_a_chip_whose_switches_wait),
	KUNIT_CASE(an_as3820e_is_taken_over),
	KUNIT_CASE(an_as3820e_can_stay_in_direct_mode),
	KUNIT_CASE(direct_mode_frame_may_pass_any_command_of_a_poll),
	KUNIT_CASE(frame_leaves_a_waiting_backlight_change_to_its_writer),
	KUNIT_CASE(counters_are_read_and_in_manual_mode_set),
	KUNIT_CASE(each_chip_can_have_its_own_resistor),
	KUNIT_CASE(each_chip_can_have_its_own_share_of_the_current),
	KUNIT_CASE(ac_feedback_can_be_off_by_itself),
	KUNIT_CASE(a_mask_can_name_the_unused_outputs),
	KUNIT_CASE(dcdcen_and_mode3d_are_gpio_lines),
	KUNIT_CASE(an_input_is_read_if_the_chip_shows_its_level),
	KUNIT_CASE(dcdcen_can_enable_the_converter),
	KUNIT_CASE(absent_and_busy_pins_are_not_offered),
	KUNIT_CASE(settings_survive_reset_and_suspend),
	KUNIT_CASE(settings_survive_without_miso),
	KUNIT_CASE(wrong_timing_is_refused),
	KUNIT_CASE(wrong_currents_and_options_are_refused),
	{ }
};

LEDCHAIN_SUITE("as3820-settings", as3820_settings_cases);
