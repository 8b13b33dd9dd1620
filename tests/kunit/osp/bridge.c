// SPDX-License-Identifier: GPL-2.0-only
/* The I2C bridge, with the kernel's own client drivers on it. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>

#include "sent.h"

#define I2C_BUS		NODE(1) "/i2c"

/* Node 1 bridges to a 24C32 at 0x50 and an LM75 at 0x48. */
#define BRIDGE_BOARD(test, ...) BOARD(test, "as1163", USE_MODE, NO_LEDS, LENGTH(2),	\
	FUSES(1, 0x0d, 0x01), DT_U32(NODE(1), "reg", 1),				\
	DT_U32(I2C_BUS, "#address-cells", 1), DT_U32(I2C_BUS, "#size-cells", 0),	\
	DT_U32(MODEL, "ledchain,eeprom-24c32", 1, 0x50),				\
	DT_U32(MODEL, "ledchain,sensor-lm75", 1, 0x48), ##__VA_ARGS__)

static int is_adapter(struct device *dev, void *unused)
{
	return i2c_verify_adapter(dev) ? 1 : 0;
}

static struct i2c_adapter *adapter_of(struct board *board)
{
	struct device *chain = device_find_child_by_name(board_device(board), "ledchain0");
	struct device *dev = device_find_child(chain, NULL, is_adapter);

	put_device(chain);
	put_device(dev);
	KUNIT_ASSERT_NOT_NULL(board->test, dev);
	return to_i2c_adapter(dev);
}

static const char *client_attr(struct board *board, u8 address, const char *name)
{
	return test_sprintf(board->test, "/sys/bus/i2c/devices/%d-%04x/%s",
			    adapter_of(board)->nr, address, name);
}

static int transfer(struct board *board, u8 address, const char *hex, u8 *answer, u16 size)
{
	u8 bytes[16];
	struct i2c_msg msgs[] = {
		{ address, 0, parse_hex(board->test, hex, bytes, sizeof(bytes)), bytes },
		{ address, I2C_M_RD, size, answer },
	};

	return i2c_transfer(adapter_of(board), msgs, size ? 2 : 1);
}

static void at24_reads_and_writes_the_eeprom(struct kunit *test)
{
	static const char text[] = "behind four nodes";
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);
	struct file *file = file_open(test, client_attr(board, 0x50, "eeprom"), O_WRONLY);
	u8 contents[256], raw[3];

	file->f_pos = 101;
	KUNIT_ASSERT_EQ(test, file_write(file, text, sizeof(text)), sizeof(text));
	KUNIT_ASSERT_EQ(test, file_load(test, client_attr(board, 0x50, "eeprom"), contents, 256),
			256);
	KUNIT_EXPECT_STREQ(test, (char *)contents + 101, text);
	KUNIT_ASSERT_EQ(test, transfer(board, 0x50, "66", raw, 3), 2);
	KUNIT_EXPECT_MEMEQ(test, raw, "ehi", 3);

	/* Its telegram would have 5 bytes, and node 4 is an E3731i. */
	KUNIT_EXPECT_EQ(test, transfer(board, 0x50, "00 01 02 03", NULL, 0), -EOPNOTSUPP);
}

static void lm75_reads_the_sensor(struct kunit *test)
{
	struct board *board = BRIDGE_BOARD(test, DT_U32(I2C_BUS "/sensor@48", "reg", 0x48),
		DT_STRING(I2C_BUS "/sensor@48", "compatible", "national,lm75"));

	board_inject(board, "i2c-temp 1 -12500");
	EXPECT_ATTR(test, client_attr(board, 0x48, "hwmon/hwmon*/temp1_input"), "-12500");
}

/* The read is that of the vendor's aoosp_i2c12.ino, here with a status request. */
static void register_addresses_can_have_12_bits(struct kunit *test)
{
	struct board *board = BRIDGE_BOARD(test);
	u8 bytes[8];

	KUNIT_ASSERT_EQ(test, transfer(board, 0x50, "01 00 d0 d1 d2 d3 d4", NULL, 0), 1);
	KUNIT_ASSERT_TRUE(test, eventually(transfer(board, 0x50, "01 05 d5 d6", NULL, 0) == 1));
	KUNIT_ASSERT_TRUE(test, eventually(transfer(board, 0x50, "01 02", bytes, 8) == 2));
	KUNIT_EXPECT_MEMEQ(test, bytes, "\xd2\xd3\xd4\xd5\xd6", 5);
	KUNIT_EXPECT_GE(test, osp_count_sent(osp_take_sent(board), "a0 05 b8 a0 10 28"), 1);
	KUNIT_EXPECT_EQ(test, transfer(board, 0x50, "10 00", bytes, 1), -EOPNOTSUPP);
}

static void what_the_bridge_cannot_do_is_refused(struct kunit *test)
{
	struct board *board = BRIDGE_BOARD(test);
	u8 bytes[9];
	struct i2c_msg bare_read = { 0x50, I2C_M_RD, 2, bytes };

	board_take_wire(board);
	KUNIT_EXPECT_EQ(test, transfer(board, 0x50, "", NULL, 0), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, transfer(board, 0x50, "00", NULL, 0), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, transfer(board, 0x50, "00 01 02 03 04 05", NULL, 0), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, transfer(board, 0x50, "00", bytes, 9), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, i2c_transfer(adapter_of(board), &bare_read, 1), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->count, 0);
	KUNIT_EXPECT_FALSE(test, i2c_check_functionality(adapter_of(board), I2C_FUNC_SMBUS_QUICK));
}

static void failures_have_their_own_errors(struct kunit *test)
{
	struct board *board = BRIDGE_BOARD(test);
	u8 byte;

	KUNIT_EXPECT_EQ(test, transfer(board, 0x51, "00", &byte, 1), -ENXIO);
	KUNIT_EXPECT_EQ(test, transfer(board, 0x51, "00 00", NULL, 0), -ENXIO);
	board_inject(board, "i2c-stuck 1");
	KUNIT_EXPECT_EQ(test, transfer(board, 0x48, "00", &byte, 1), -ETIMEDOUT);
	board_inject(board, "heal");
	KUNIT_EXPECT_EQ(test, transfer(board, 0x48, "00", &byte, 1), 2);
	board_inject(board, "cut 1");
	KUNIT_EXPECT_EQ(test, transfer(board, 0x48, "00", &byte, 1), -EIO);
}

/* By the formula of 6.8.2 */
static void speed_is_the_fastest_within_clock_frequency(struct kunit *test)
{
	struct board *board = BRIDGE_BOARD(test, DT_U32(I2C_BUS, "clock-frequency", 400000));
	u8 byte;

	KUNIT_ASSERT_EQ(test, transfer(board, 0x48, "00", &byte, 1), 2);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "i2c_hz"), 19200000 / 62);
	board_remove(board);

	REFUSES("osp-mixed", "clock-frequency must be 75590 to 1000000",
		DT_U32(NODE(5) "/i2c", "clock-frequency", 50000));
}

/* The longest transfers, at the slowest speed */
static void node_may_answer_only_after_the_transfer(struct kunit *test)
{
	struct board *board = BRIDGE_BOARD(test, HARSH, DT_U32(I2C_BUS, "clock-frequency", 75590));
	u8 bytes[8];

	KUNIT_ASSERT_EQ(test, transfer(board, 0x50, "01 00 d0 d1 d2 d3 d4", NULL, 0), 1);
	KUNIT_ASSERT_TRUE(test, eventually(transfer(board, 0x50, "01 00", bytes, 8) == 2));
	KUNIT_EXPECT_MEMEQ(test, bytes, "\xd0\xd1\xd2\xd3\xd4\xff\xff\xff", 8);
}

static void interrupt_pin_is_a_gpio_input(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-mixed", NO_LEDS);
	struct gpio_device *gpio = gpio_device_find_by_label("ledchain0-node5");

	KUNIT_ASSERT_NOT_NULL(test, gpio);
	KUNIT_EXPECT_EQ(test, gpiod_get_raw_value_cansleep(gpio_device_get_desc(gpio, 0)), 1);
	board_inject(board, "i2c-interrupt 5 1");
	KUNIT_EXPECT_EQ(test, gpiod_get_raw_value_cansleep(gpio_device_get_desc(gpio, 0)), 0);
	gpio_device_put(gpio);
}

static struct kunit_case osp_bridge_cases[] = {
	KUNIT_CASE(at24_reads_and_writes_the_eeprom),
	KUNIT_CASE(lm75_reads_the_sensor),
	KUNIT_CASE(register_addresses_can_have_12_bits),
	KUNIT_CASE(what_the_bridge_cannot_do_is_refused),
	KUNIT_CASE(failures_have_their_own_errors),
	KUNIT_CASE(speed_is_the_fastest_within_clock_frequency),
	KUNIT_CASE(node_may_answer_only_after_the_transfer),
	KUNIT_CASE(interrupt_pin_is_a_gpio_input),
	{ }
};

LEDCHAIN_SUITE("osp-bridge", osp_bridge_cases);
