// SPDX-License-Identifier: GPL-2.0-only
/* The ALED1262ZT: reading, emulating and burning the OTP. */
#include <kunit/resource.h>
#include <linux/cred.h>
#include <linux/i2c.h>
#include <linux/workqueue.h>

#include "common.h"

#define ALLOW_BURN	"/sys/module/ledchain/parameters/allow_otp_burn"
/* The manual's example: outputs 0-3 in the second pattern, Hamming code, outage, 0x25. */
#define DATA		"ff ff f0 c5"
#define READ_BACK	"42 42 28, 43, 42 42 81 20, 43"

/* A chip at 0x25 that no driver knows of, and a device at 0x26 that does not answer. */
static const struct dt_edit neighbours[] = {
	DT_STRING(BUS "/model@25", "compatible", "ledchain,sim-aled1262"),
	DT_U32(BUS "/model@25", "reg", 0x25),
	DT_BYTES(BUS "/model@25", "ledchain,otp", "\xff\xff\xff\x05"),
	DT_STRING("i2c/gpio@26", "compatible", "ledchain,no-driver"),
	DT_U32("i2c/gpio@26", "reg", 0x26),
	{ }
};

static const char *read_nvmem(struct kunit *test)
{
	u8 bytes[8];
	ssize_t len = file_load(test, ALED_NVMEM, bytes, sizeof(bytes));

	KUNIT_ASSERT_GT(test, len, 0);
	return test_sprintf(test, "%*ph", (int)len, bytes);
}

static bool is_claimed(struct board *board, u8 address)
{
	int bus = i2c_adapter_id(to_i2c_client(board_device(board))->adapter);
	char *path = test_sprintf(board->test, "/sys/bus/i2c/devices/%d-%04x/name", bus, address);

	return file_exists(board->test, path);
}

static void forbid_burn(void *test)
{
	attr_try_write(test, ALLOW_BURN, "0");
}

static void allow_burn(struct kunit *test)
{
	KUNIT_ASSERT_EQ(test, kunit_add_action(test, forbid_burn, test), 0);
	attr_write(test, ALLOW_BURN, "1");
}

static int burn(struct kunit *test, const char *data)
{
	attr_write(test, ALED_NODE "otp_staged", "%s", data);
	return attr_try_write(test, ALED_NODE "otp_burn", "%s", data);
}

/* Neither the wire, in either framing, nor the model has seen a burn command. */
static void expect_no_burn(struct board *board)
{
	struct wire *wire = board_take_wire(board);
	struct kunit *test = board->test;
	size_t i;

	for (i = 0; i < wire->count; i++) {
		const struct sim_record *record = wire->record[i];
		const u8 *data = record->data;

		if (record->len >= 3 && data[1] == data[0])
			KUNIT_EXPECT_NE(test, data[2], 0x21);
		else if (record->len >= 5)
			KUNIT_EXPECT_MEMNEQ(test, data + 3, "\x27\x1e", 2);
	}
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burn_commands"), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "cs"), 0);
}

static void nvmem_has_the_version_and_the_otp(struct kunit *test)
{
	struct file *file;
	u8 bytes[2];

	HAMMING(test, DT_BYTES(MODEL, "ledchain,otp", "\x12\x34\x56\xe1"));
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 12 34 56 e1");
	file = file_open(test, ALED_NVMEM, O_RDONLY);
	KUNIT_ASSERT_EQ(test, file_read(file, bytes, 2), 2);
	KUNIT_ASSERT_EQ(test, file_read(file, bytes, 2), 2);
	KUNIT_EXPECT_MEMEQ(test, bytes, "\x34\x56", 2);
	file_close(test, file);
}

static void emulation_sets_patterns_and_response(struct kunit *test)
{
	struct board *board = PLAIN(test);

	attr_write(test, ALED_NODE "otp_emulate", "7e fd bf 61");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
	attr_write(test, CHAIN_DIR "mode", "standalone");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(8) | BIT(1));
	board_inject(board, "otp-select 1 1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(11) | BIT(6));
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "outage"), 1);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "flg_driven"), 1);
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 7e fd bf 61");
	expect_no_burn(board);
}

static void follow_the_chip(struct board *board)
{
	static const u8 settings[] = { 0x81, 0x9f, 0x1f, 0x00, 0x85 };
	struct kunit *test = board->test;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		u8 address = 0x20 + (settings[i] & 0x1f);
		bool hamming = settings[i] & 0x80;
		u16 values[OUTPUTS] = { };

		attr_write(test, ALED_NODE "otp_emulate", "ffffff%02x", settings[i]);
		KUNIT_EXPECT_EQ(test, board_state(board, 1, "address"), address);
		KUNIT_EXPECT_EQ(test, attr_read_long(test, ALED_NODE "address"), address);
		EXPECT_ATTR(test, ALED_NODE "framing", hamming ? "hamming" : "plain");
		EXPECT_ATTR(test, CHAIN_DIR "frame_time_us", hamming ? "703" : "365");
		KUNIT_EXPECT_TRUE(test, is_claimed(board, address));
		values[i] = FULL;
		chain_show(board, aled_frame(test, values));
		KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(i));
		chain_poll_once(board);
	}
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	KUNIT_EXPECT_FALSE(test, is_claimed(board, 0x3f));

	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "reset");
	EXPECT_ATTR(test, ALED_NODE "address", "33");
	KUNIT_EXPECT_EQ(test, aled_lit(board), BIT(4));
	KUNIT_EXPECT_FALSE(test, is_claimed(board, 0x25));
	board_remove(board);
}

static void driver_follows_the_chip(struct kunit *test)
{
	follow_the_chip(PLAIN(test));
	follow_the_chip(PLAIN(test, HARSH));
}

static void rebind_finds_a_chip_that_had_moved(struct kunit *test)
{
	struct board *board = BLANK(test);

	attr_write(test, ALED_NODE "otp_emulate", DATA);
	board_unbind(board);
	KUNIT_EXPECT_FALSE(test, is_claimed(board, 0x25));
	board_bind(board);
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 ff ff f0 40");

	/* Unbind also finds a chip that a power cycle has moved back since the last poll. */
	attr_write(test, ALED_NODE "otp_emulate", DATA);
	board_inject(board, "power-cycle 1");
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0);
}

static void taken_addresses_are_refused(struct kunit *test)
{
	static const char *const taken[] = { "00 00 00 05", "00 00 00 06" };
	struct board *board = board_load(test, "aled1262-pins", neighbours);
	unsigned int i;

	allow_burn(test);
	for (i = 0; i < ARRAY_SIZE(taken); i++) {
		KUNIT_EXPECT_EQ(test, attr_try_write(test, ALED_NODE "otp_emulate", "%s", taken[i]),
				-EADDRINUSE);
		KUNIT_EXPECT_EQ(test, burn(test, taken[i]), -EADDRINUSE);
		expect_no_burn(board);
	}
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 00 00 00 00");
	KUNIT_EXPECT_FALSE(test, is_claimed(board, 0x25));
}

static void burn_has_the_form_of_section_19(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	board_take_wire(board);
	KUNIT_EXPECT_EQ(test, burn(test, "00 00 00 01"), 0);
	KUNIT_EXPECT_STREQ(test, aled_take_wire(board),
			   "40 40 28, 41, 42, 40 40 81 20 00 00 00 01, " READ_BACK ", " READ_BACK
			   ", 42 42 20 00 00 00 01, " READ_BACK ", 42 42 21, 42 42 21, "
			   READ_BACK);
	board_inject(board, "power-cycle 1");
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 00 00 00 01");
}

static void provision(struct board *board)
{
	struct kunit *test = board->test;

	chain_show_filled(board, STEP_114);
	attr_write(test, ALED_NODE "otp_emulate", "00 00 00 09");
	attr_write(test, ALED_NODE "otp_emulate", DATA);
	expect_no_burn(board);
	allow_burn(test);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "cs"), 0);
	KUNIT_EXPECT_EQ(test, burn(test, "ff ff f0 c6"), -EEXIST);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burn_commands"), 2);

	/* From now on a power cycle takes it to the burnt address, not the device tree's. */
	attr_write(test, ALED_NODE "otp_emulate", "00 00 00 09");
	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "reset");
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 " DATA);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
	board_unbind(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "address"), 0x25);
	board_remove(board);
}

static void provisions_a_blank_chip(struct kunit *test)
{
	provision(BLANK(test));
}

static void provisions_a_chip_that_reads_its_cells(struct kunit *test)
{
	provision(BLANK(test, DT_FLAG(MODEL, "ledchain,reads-cells")));
}

/* Section 18: all blank chips take the messages, but only the one with 15 V on CS is burnt. */
static void provisions_blank_chips_that_share_a_bus(struct kunit *test)
{
	struct board *board = PLAIN(test, DT_U32(CHAIN, "reg", 0x20),
				    DT_DELETE(MODEL, "ledchain,otp"),
				    DT_STRING(BUS "/model@22", "compatible",
					      "ledchain,sim-aled1262"),
				    DT_U32(BUS "/model@22", "reg", 0x22));
	unsigned int chip;

	allow_burn(test);
	for (chip = 1; chip <= 2; chip++) {
		aled_drive_line(board, 8 * (chip - 1) + LINE_CS, 1);
		KUNIT_EXPECT_EQ(test, burn(test, test_sprintf(test, "ffffff%02x", chip)), 0);
		aled_drive_line(board, 8 * (chip - 1) + LINE_CS, 0);
		board_inject(board, "power-cycle 1");
		board_inject(board, "power-cycle 2");
		KUNIT_EXPECT_EQ(test, board_state(board, chip, "address"), 0x20 + chip);
		board_unbind(board);
		board_bind(board);
	}
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "address"), 0x21);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "burns"), 2);
	KUNIT_EXPECT_NOT_NULL(test, strstr(board_take_violations(board), "two chips answer"));
}

/* Section 18.2 asks for two burns, and a Pi 3 or 4 gives up on each command after 35 ms. */
static void adapter_timeout_does_not_halve_a_burn(struct kunit *test)
{
	struct board *board = BLANK(test, HARSH);

	allow_burn(test);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EIO);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "cs"), 0);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "the chip may be burnt all the same"), 1);

	/* The same data may be burnt again, and no others. */
	KUNIT_EXPECT_EQ(test, burn(test, "ff ff f1 c5"), -EEXIST);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EIO);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 4);
	board_inject(board, "power-cycle 1");
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 " DATA);
}

static void blank_chip_may_need_cs_to_answer(struct kunit *test)
{
	struct board *board = BLANK(test, DT_FLAG(MODEL, "ledchain,blank-needs-cs"));

	EXPECT_ATTR(test, CHAIN_DIR "faults", "unreachable");
	KUNIT_EXPECT_EQ(test, board_log_count(board, "may answer only while CS is high"), 1);
	allow_burn(test);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
}

static void burn_that_did_not_hold_is_reported(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	board_inject(board, "burn-fails 1 2");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), 0);
	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "memory");
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 00 00 00 00");

	/* Only the first of the two burn commands fails, so the burn holds. */
	board_inject(board, "burn-fails 1 1");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), 0);
	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	chain_poll_once(board);
	EXPECT_ATTR(test, CHAIN_DIR "faults", "none");
	KUNIT_EXPECT_STREQ(test, read_nvmem(test), "07 " DATA);
}

struct chatter {
	struct work_struct work;
	struct i2c_adapter *adapter;
	unsigned int answers;
	bool stop;
};

static void chatter_work(struct work_struct *work)
{
	struct chatter *chatter = container_of(work, struct chatter, work);
	struct i2c_msg empty_write = { .addr = 0x21 };

	while (!READ_ONCE(chatter->stop)) {
		if (i2c_transfer(chatter->adapter, &empty_write, 1) == 1)
			chatter->answers++;
		usleep_range(10000, 11000);
	}
}

/* The model reports any message during a burn as a violation, which fails the test. */
static void bus_is_silent_during_a_burn(struct kunit *test)
{
	struct board *board = BLANK(test);
	struct chatter *chatter = test_alloc(test, sizeof(*chatter));
	struct file *file;

	allow_burn(test);
	attr_write(test, ALED_NODE "otp_emulate", "ff ff ff 01");
	attr_write(test, ALED_NODE "otp_staged", "ff ff ff 01");
	file = file_open(test, ALED_NODE "otp_burn", O_WRONLY);
	chatter->adapter = to_i2c_client(board_device(board))->adapter;
	INIT_WORK(&chatter->work, chatter_work);
	queue_work(system_unbound_wq, &chatter->work);
	KUNIT_EXPECT_TRUE(test, eventually(READ_ONCE(chatter->answers)));
	KUNIT_EXPECT_EQ(test, file_write(file, "ffffff01", 8), 8);
	WRITE_ONCE(chatter->stop, true);
	flush_work(&chatter->work);
	file_close(test, file);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);
}

static void burn_needs_the_parameter(struct kunit *test)
{
	struct board *board = BLANK(test);

	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EPERM);
	expect_no_burn(board);
}

static void burn_needs_cap_sys_rawio(struct kunit *test)
{
	struct board *board = BLANK(test);
	const struct cred *old;
	struct file *file;
	struct cred *cred;

	allow_burn(test);
	attr_write(test, ALED_NODE "otp_staged", DATA);
	file = file_open(test, ALED_NODE "otp_burn", O_WRONLY);
	cred = prepare_creds();
	KUNIT_ASSERT_NOT_NULL(test, cred);
	cap_lower(cred->cap_effective, CAP_SYS_RAWIO);
	old = override_creds(cred);
	KUNIT_EXPECT_EQ(test, file_write(file, DATA, strlen(DATA)), -EPERM);
	revert_creds(old);
	put_cred(cred);
	file_close(test, file);
	expect_no_burn(board);
}

static void burn_needs_the_staged_bytes(struct kunit *test)
{
	static const char *const wrong[] = { "ff ff f0 c4", "ff ff f0", DATA " 00", "1", "yes" };
	struct board *board = BLANK(test);
	unsigned int i;

	allow_burn(test);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, ALED_NODE "otp_burn", DATA), -ENODATA);
	attr_write(test, ALED_NODE "otp_staged", DATA);
	for (i = 0; i < ARRAY_SIZE(wrong); i++)
		KUNIT_EXPECT_EQ(test, attr_try_write(test, ALED_NODE "otp_burn", "%s", wrong[i]),
				-EINVAL);
	expect_no_burn(board);
}

static void burn_refuses_the_blank_address(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	KUNIT_EXPECT_EQ(test, burn(test, "ff ff ff e0"), -EADDRNOTAVAIL);
	expect_no_burn(board);
}

static void burn_refuses_a_programmed_chip(struct kunit *test)
{
	struct board *board = BLANK(test, DT_U32(CHAIN, "reg", 0x21), TWO_LIT);

	allow_burn(test);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EEXIST);

	/* The burn is still refused after emulating a blank chip, or the data itself. */
	attr_write(test, ALED_NODE "otp_emulate", "00 00 00 00");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EEXIST);
	attr_write(test, ALED_NODE "otp_emulate", DATA);
	board_inject(board, "vddd-dip 1");
	chain_poll_once(board);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EEXIST);
	expect_no_burn(board);
}

/* At probe, emulated data look the same as burnt data. */
static void rebind_does_not_open_a_programmed_chip(struct kunit *test)
{
	struct board *board = BLANK(test, DT_U32(CHAIN, "reg", 0x21), TWO_LIT);

	allow_burn(test);
	attr_write(test, ALED_NODE "otp_emulate", "ff ff 0f 01");
	board_unbind(board);
	board_bind(board);
	KUNIT_EXPECT_EQ(test, burn(test, "ff ff 0f 01"), -EEXIST);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "ecc_broken"), 0);
	expect_no_burn(board);
}

static void power_cycle_shows_that_a_chip_is_blank(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	attr_write(test, ALED_NODE "otp_emulate", DATA);
	board_unbind(board);
	board_bind(board);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EEXIST);
	board_inject(board, "power-cycle 1");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);
}

/* Makes the driver send every kind of message that it has, apart from those of a burn. */
static void use_everything_but_the_burn(struct board *board)
{
	struct kunit *test = board->test;
	u16 values[OUTPUTS] = { };
	unsigned int span, output;

	board_unbind(board);
	board_bind(board);
	for (span = 1; span <= OUTPUTS; span++) {
		for (output = 0; output < span; output++)
			values[output] = span % 2 ? FULL : STEP_114;
		chain_show(board, aled_frame(test, values));
	}
	board_inject(board, "open 1 0");
	chain_poll_once(board);
	board_inject(board, "power-cycle 1");
	chain_poll_once(board);
	read_nvmem(test);
	attr_write(test, CHAIN_DIR "pwm_frequency_hz", "110");
	attr_write(test, CHAIN_DIR "mode", "standalone");
	attr_write(test, ALED_NODE "otp_emulate", "0f 55 aa 45");
	chain_suspend(board);
	chain_resume(board);
	board_unbind(board);
}

/* Only plain framing matters: in Hamming code, the chip detects up to three wrong bits. */
static void no_command_is_one_bit_from_the_burn(struct kunit *test)
{
	struct board *board = BLANK(test, DT_STRING(CHAIN, "st,framing", "plain"));
	unsigned int commands = 0;
	struct wire *wire;
	size_t i;

	use_everything_but_the_burn(board);
	wire = board_take_wire(board);
	for (i = 0; i < wire->count; i++) {
		const struct sim_record *record = wire->record[i];

		if (record->len < 3)
			continue;
		commands++;
		KUNIT_EXPECT_GE_MSG(test, hweight8(record->data[2] ^ 0x21), 2, "%*ph",
				    (int)record->len, record->data);
	}
	KUNIT_EXPECT_GT(test, commands, OUTPUTS);
}

static void burn_needs_a_sound_bus(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	board_inject(board, "corrupt-read 1 2 16");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EBADMSG);
	board_inject(board, "bus-error 1");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EIO);
	board_inject(board, "cut 1");
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -ENXIO);
	expect_no_burn(board);
}

static const struct i2c_algorithm *sound_algorithm;

static bool is_emulation(const struct i2c_msg *msg)
{
	return msg->len == 7 && msg->buf[1] == 0x81 && msg->buf[2] == 0x20;
}

static bool is_emulate_command(const struct i2c_msg *msg)
{
	return msg->len == 6 && msg->buf[1] == 0x20;
}

static int spoil_the_emulate_command(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	if (is_emulate_command(msgs))
		msgs->buf[3] ^= 0x10;
	return sound_algorithm->master_xfer(adapter, msgs, count);
}

static int turn_emulate_into_burn(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	if (is_emulate_command(msgs))
		msgs->buf[1] ^= 0x01;
	return sound_algorithm->master_xfer(adapter, msgs, count);
}

static int flip_a_pattern_bit(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	if (is_emulation(msgs))
		msgs->buf[3] ^= 0x10;
	return sound_algorithm->master_xfer(adapter, msgs, count);
}

static int miss_the_last_ack(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int result = sound_algorithm->master_xfer(adapter, msgs, count);

	return is_emulation(msgs) ? -EREMOTEIO : result;
}

/* Replaces the adapter's transfer function, because injected noise cannot pick one message. */
static void tamper_with_adapter(struct board *board, typeof(flip_a_pattern_bit) *transfer)
{
	struct i2c_adapter *adapter = to_i2c_client(board_device(board))->adapter;
	static struct i2c_algorithm tampering;

	sound_algorithm = adapter->algo;
	tampering = *sound_algorithm;
	tampering.master_xfer = transfer;
	adapter->algo = &tampering;
}

static void burn_needs_the_data_to_read_back(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	tamper_with_adapter(board, flip_a_pattern_bit);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EIO);
	expect_no_burn(board);

	to_i2c_client(board_device(board))->adapter->algo = sound_algorithm;
	tamper_with_adapter(board, spoil_the_emulate_command);
	KUNIT_EXPECT_EQ(test, burn(test, "ff ff f0 05"), -EIO);
	expect_no_burn(board);
}

static void wrong_bit_in_a_burn_cannot_burn_other_data(struct kunit *test)
{
	struct board *board = BLANK(test, DT_FLAG(MODEL, "ledchain,cs-always-high"));

	allow_burn(test);
	attr_write(test, ALED_NODE "otp_emulate", "0f 55 aa 00");
	tamper_with_adapter(board, turn_emulate_into_burn);
	KUNIT_EXPECT_LT(test, burn(test, "ff ff f0 05"), 0);
	KUNIT_ASSERT_TRUE(test, eventually(board_state(board, 1, "burns") == 1));
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "otp0"), 0xff);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "otp3"), 0x05);
	KUNIT_EXPECT_EQ(test, burn(test, "ff ff f0 06"), -EEXIST);
	/* The data bytes of the spoilt message reached a chip that was burning. */
	KUNIT_EXPECT_NOT_NULL(test, strstr(board_take_violations(board), "clock stretching"));
}

static void failed_emulation_stops_the_burn_and_keeps_the_chip(struct kunit *test)
{
	struct board *board = BLANK(test);

	allow_burn(test);
	tamper_with_adapter(board, miss_the_last_ack);
	KUNIT_EXPECT_EQ(test, burn(test, DATA), -EREMOTEIO);
	expect_no_burn(board);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "address"), 0x25);
	chain_show_filled(board, FULL);
	KUNIT_EXPECT_EQ(test, aled_lit(board), 0xfff);
}

static struct kunit_case aled1262_otp_cases[] = {
	KUNIT_CASE(nvmem_has_the_version_and_the_otp),
	KUNIT_CASE(emulation_sets_patterns_and_response),
	KUNIT_CASE(driver_follows_the_chip),
	KUNIT_CASE(rebind_finds_a_chip_that_had_moved),
	KUNIT_CASE(taken_addresses_are_refused),
	KUNIT_CASE(burn_has_the_form_of_section_19),
	KUNIT_CASE(provisions_a_blank_chip),
	KUNIT_CASE(provisions_a_chip_that_reads_its_cells),
	KUNIT_CASE(provisions_blank_chips_that_share_a_bus),
	KUNIT_CASE(adapter_timeout_does_not_halve_a_burn),
	KUNIT_CASE(blank_chip_may_need_cs_to_answer),
	KUNIT_CASE(burn_that_did_not_hold_is_reported),
	KUNIT_CASE(bus_is_silent_during_a_burn),
	KUNIT_CASE(burn_needs_the_parameter),
	KUNIT_CASE(burn_needs_cap_sys_rawio),
	KUNIT_CASE(burn_needs_the_staged_bytes),
	KUNIT_CASE(burn_refuses_the_blank_address),
	KUNIT_CASE(burn_refuses_a_programmed_chip),
	KUNIT_CASE(rebind_does_not_open_a_programmed_chip),
	KUNIT_CASE(power_cycle_shows_that_a_chip_is_blank),
	KUNIT_CASE(no_command_is_one_bit_from_the_burn),
	KUNIT_CASE(burn_needs_a_sound_bus),
	KUNIT_CASE(burn_needs_the_data_to_read_back),
	KUNIT_CASE(wrong_bit_in_a_burn_cannot_burn_other_data),
	KUNIT_CASE(failed_emulation_stops_the_burn_and_keeps_the_chip),
	{ }
};

LEDCHAIN_SUITE("aled1262-otp", aled1262_otp_cases);
