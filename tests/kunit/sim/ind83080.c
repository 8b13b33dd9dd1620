// SPDX-License-Identifier: GPL-2.0-only
/*
 * The iND83080 model, by raw frames. No capture of this chip is public: the
 * expected values are worked out from the datasheet's formulas and tables.
 */
#include <linux/crc16.h>
#include <linux/unaligned.h>

#include "port.h"

#define PORT(test, ...) \
	port_open(BOARD(test, "ind83080", NO_DRIVER, DT_DELETE(BUS, "ledchain,echo"), \
			DT_FLAG(MODEL, "ledchain,manual-clock"), ##__VA_ARGS__))

#define SEND(port, literal)	send(port, literal, sizeof(literal) - 1)
#define INJECT(port, ...)	board_inject((port)->board, __VA_ARGS__)
#define EXPECT_LIGHT(port, node, output, value) \
	KUNIT_EXPECT_EQ(test, board_light((port)->board, node, output), value)
#define EXPECT_STATE(port, node, name, value) \
	KUNIT_EXPECT_EQ(test, board_state((port)->board, node, name), value)
#define EXPECT_REG(port, id, address, mask, value) \
	KUNIT_EXPECT_EQ(test, get(port, id, address) & (mask), value)

/* The 4-byte read of REV on id 0, with CRC seed 0 and with 0xffff. */
#define READ_REV	"\x55\x5b\x03\x48\x71\x15"
#define READ_REV_FFFF	"\x55\x5b\x03\x48\x00\xd5"

enum { WRITE_4 = 0x1a, WRITE_25 = 0x32, READ_4 = 0x5b, BROADCAST_1 = 0xc4, BROADCAST_4 = 0x9c };

static void send(struct port *port, const void *bytes, size_t len)
{
	port_break(port);
	port_write(port, bytes, len);
}

static void command(struct port *port, u8 cmd, u8 id, u16 address, const void *data, size_t len)
{
	u8 frame[38] = { 0x55, cmd, id << 3 | address >> 8, address };

	memcpy(frame + 4, data, len);
	put_unaligned_le16(crc16(0, frame + 1, 3 + len), frame + 4 + len);
	send(port, frame, 6 + len);
}

static void put(struct port *port, u8 id, u16 address, u32 value)
{
	__le32 data = cpu_to_le32(value);

	command(port, WRITE_4, id, address, &data, 4);
}

static u32 get(struct port *port, u8 id, u16 address)
{
	u8 answer[6];

	command(port, READ_4, id, address, "", 0);
	port_take(port, answer, sizeof(answer));
	KUNIT_EXPECT_EQ(port->test, crc16(0, answer, sizeof(answer)), 0);
	return get_unaligned_le32(answer);
}

/* Bytes reach the host in order. If an injected marker comes first, nothing else was sent. */
static void expect_silence(struct port *port)
{
	u8 marker[2];

	INJECT(port, "zeros 2");
	port_take(port, marker, sizeof(marker));
	KUNIT_EXPECT_MEMEQ(port->test, marker, "\0\0", sizeof(marker));
}

static void light_up(struct port *port, u8 id, u32 widths)
{
	put(port, id, 0x114, widths);
	put(port, id, 0x110, 0x1000);
}

static void answers_a_read_after_each_kind_of_break(struct kunit *test)
{
	struct port *port = PORT(test);
	u8 answer[6];

	SEND(port, READ_REV);
	port_take(port, answer, 6);
	KUNIT_EXPECT_MEMEQ(test, answer, "\x30\x41\0\0", 4);
	KUNIT_EXPECT_EQ(test, get_unaligned_le16(answer + 4), crc16(0, answer, 4));
	KUNIT_EXPECT_EQ(test, sim_bus_time_ns(port->board->bus), 14000 + 60000 + 2500 + 60000);

	port_set_baud(port, 500000);
	port_write(port, "\xc0", 1);
	port_set_baud(port, 1000000);
	port_write(port, READ_REV, 6);
	port_take(port, answer, 6);

	serdev_device_set_parity(port->serdev, SERDEV_PARITY_EVEN);
	port_write(port, "\0", 1);
	serdev_device_set_parity(port->serdev, SERDEV_PARITY_NONE);
	port_write(port, READ_REV, 6);
	port_take(port, answer, 6);
	EXPECT_STATE(port, 1, "frames", 3);

	INJECT(port, "answer-zeros 2");
	SEND(port, READ_REV);
	port_take(port, answer, 4);
	KUNIT_EXPECT_MEMEQ(test, answer, "\0\0\x30\x41", 4);
}

static void has_the_other_crc_and_byte_order(struct kunit *test)
{
	struct port *port = PORT(test, DT_U32(MODEL, "ledchain,crc-seed", 0xffff),
				 DT_FLAG(MODEL, "ledchain,crc-continues"),
				 DT_FLAG(MODEL, "ledchain,big-endian"));
	u8 answer[6];

	SEND(port, READ_REV);
	EXPECT_STATE(port, 1, "comm_errors", 0x02);
	KUNIT_EXPECT_STREQ(test, board_take_violations(port->board), "");
	put(port, 0, 0x114, 0);
	port_expect_violation(port, "wrong CRC in a write");

	SEND(port, READ_REV_FFFF);
	port_take(port, answer, 6);
	KUNIT_EXPECT_MEMEQ(test, answer, "\0\0\x41\x30", 4);
	KUNIT_EXPECT_EQ(test, get_unaligned_le16(answer + 4), crc16(0xd500, answer, 4));
}

static void can_send_the_crc_high_byte_first(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,crc-high-first"));
	u8 answer[6];

	SEND(port, "\x55\x5b\x03\x48\x15\x71");
	port_take(port, answer, 6);
	KUNIT_EXPECT_EQ(test, get_unaligned_be16(answer + 4), crc16(0, answer, 4));
}

/* This CRC is also known as CRC-16/UMTS. Its check value, for "123456789", is 0xfee8. */
static void can_use_a_crc_that_is_not_reflected(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,crc-not-reflected"));
	u8 answer[6];

	SEND(port, READ_REV);
	expect_silence(port);
	SEND(port, "\x55\x5b\x03\x48\x6f\x8f");
	port_take(port, answer, 6);
	KUNIT_EXPECT_MEMEQ(test, answer, "\x30\x41\x00\x00\x1e\xc5", 6);
}

static bool is_heard(struct port *port)
{
	long frames = board_state(port->board, 1, "frames");

	put(port, 0, 0x114, 0);
	return board_state(port->board, 1, "frames") > frames;
}

/* At 31250 baud, 200 bit times are 6.4 ms. A busy host may take that long in any one try. */
static void can_time_out_after_a_break(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,break-times-out"),
				 DT_U32(MODEL, "ledchain,baud-rate", 31250));

	port_set_baud(port, 31250);
	port_break(port);
	fsleep(7000);
	port_write(port, READ_REV, 6);
	expect_silence(port);
	EXPECT_STATE(port, 1, "comm_errors", 0x04);
	KUNIT_EXPECT_TRUE(test, eventually(is_heard(port)));
}

static void changes_rate_and_acknowledges(struct kunit *test)
{
	struct port *port = PORT(test, DT_U32(MODEL, "ledchain,baud-rate", 125000),
				 DT_U32(MODEL, "ledchain,chip-ids", 31, 7));
	u8 ack;

	command(port, READ_4, 7, 0x348, "", 0);
	KUNIT_EXPECT_STREQ(test, board_take_violations(port->board), "");
	put(port, 7, 0x114, 0);
	port_expect_violation(port, "wrong baud rate");
	expect_silence(port);

	port_set_baud(port, 125000);
	EXPECT_REG(port, 7, 0x408, ~0, 0x01);
	EXPECT_REG(port, 7, 0x408, ~0, 0);
	command(port, BROADCAST_1, 0, 0x404, "\x23", 1);
	EXPECT_STATE(port, 1, "baud", 500000);
	port_set_baud(port, 500000);
	put(port, 31, 0x114, 0);
	port_take(port, &ack, 1);
	KUNIT_EXPECT_EQ(test, ack, 0x7f);

	INJECT(port, "power-cycle 1");
	EXPECT_STATE(port, 1, "baud", 125000);
	put(port, 31, 0x114, 0);
	expect_silence(port);
}

static void updates_all_chips_together(struct kunit *test)
{
	struct port *port = PORT(test);
	u8 widths[25] = { 0xff, 0x0f, 0x01, 0x00, [22] = 0x00, 0x08 };

	command(port, WRITE_25, 0, 0x114, widths, 25);
	EXPECT_LIGHT(port, 1, 0, 0);
	command(port, BROADCAST_4, 0, 0x110, "\x00\x10\0\0", 4);
	EXPECT_LIGHT(port, 1, 0, 65535);
	EXPECT_LIGHT(port, 1, 1, 16);
	EXPECT_LIGHT(port, 1, 11, 32776);

	command(port, BROADCAST_4, 0, 0x100, "\x93\x00\xa2\xe9", 4);
	command(port, WRITE_25, 3, 0x114, widths, 25);
	put(port, 0, 0x114, 0);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(port->board), 3);
	command(port, BROADCAST_1, 0, 0x12c, "\x01", 1);
	EXPECT_LIGHT(port, 1, 0, 0);
	EXPECT_LIGHT(port, 4, 0, 65535);
	EXPECT_STATE(port, 4, "changed_in_frame", 6);
	EXPECT_STATE(port, 4, "pwm_hz", 244);
	EXPECT_STATE(port, 4, "phase_shift", 341);
	EXPECT_STATE(port, 1, "flashes", 3);
	EXPECT_STATE(port, 1, "dropouts", 2);
}

static void falls_to_limp_home_and_leaves_by_code(struct kunit *test)
{
	struct port *port = PORT(test, DT_U32(MODEL, "ledchain,limp-home-levels",
					      0, 15, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0));

	light_up(port, 0, 0xfff);
	put(port, 0, 0x80, 0x004);
	INJECT(port, "elapse 1 1048");
	put(port, 0, 0x80, 0x104);
	INJECT(port, "elapse 1 131");
	put(port, 20, 0x114, 0);
	INJECT(port, "elapse 1 131");
	EXPECT_LIGHT(port, 1, 0, 65535);
	INJECT(port, "elapse 1 1");
	EXPECT_REG(port, 1, 0x32c, 0xa0, 0x80);
	EXPECT_REG(port, 0, 0x32c, 0xa0, 0x20);
	EXPECT_LIGHT(port, 1, 0, 0);
	EXPECT_LIGHT(port, 1, 1, 65535);
	EXPECT_LIGHT(port, 1, 2, 21845);

	put(port, 0, 0x334, 0x19116);
	port_expect_violation(port, "earlier write");
	EXPECT_LIGHT(port, 1, 0, 0);
	put(port, 0, 0x334, 0x19116);
	EXPECT_LIGHT(port, 1, 0, 65535);
	EXPECT_STATE(port, 1, "limp_homes", 1);
}

static void plays_curves(struct kunit *test)
{
	struct port *port = PORT(test);

	light_up(port, 0, 0xfff);
	put(port, 0, 0x330, 0x07078001);
	EXPECT_LIGHT(port, 1, 0, 0);

	/* Curve 1 is 4095 - x^2 / 16: x = 16, 20 ... 32 for 10 ms each, after 12 ms, held 20 ms. */
	put(port, 0, 0x174, 0x02022010);
	put(port, 0, 0x170, 0x43030911);
	INJECT(port, "elapse 1 11");
	EXPECT_LIGHT(port, 1, 0, 0);
	INJECT(port, "elapse 1 1");
	EXPECT_LIGHT(port, 1, 0, DIV_ROUND_CLOSEST(4079 * 65535, 4095));
	INJECT(port, "elapse 1 69");
	EXPECT_LIGHT(port, 1, 0, DIV_ROUND_CLOSEST(4031 * 65535, 4095));

	put(port, 0, 0x174, 0x0900);
	put(port, 0, 0x170, 0x35);
	EXPECT_REG(port, 0, 0x170, 0x7, 0x5);
	INJECT(port, "elapse 1 1");
	EXPECT_LIGHT(port, 1, 0, 32776);
	put(port, 0, 0x170, 0x13);
	EXPECT_LIGHT(port, 1, 0, 65535);
	EXPECT_REG(port, 0, 0x16c, ~0, 1);
	INJECT(port, "elapse 1 10");
	EXPECT_REG(port, 0, 0x16c, ~0, 0);
	EXPECT_LIGHT(port, 1, 0, 0);
}

static void flags_faults_until_cleared(struct kunit *test)
{
	struct port *port = PORT(test);

	/* 128 us is 256 steps at 488 Hz. */
	INJECT(port, "open 1 0");
	INJECT(port, "short 1 1");
	INJECT(port, "pump-fault 1 2");
	EXPECT_REG(port, 0, 0x340, 0x0fff0fff, 0);
	light_up(port, 0, 256 << 16 | 1);
	EXPECT_REG(port, 0, 0x340, 0x0fff0fff, 0x00001);
	put(port, 0, 0x114, 257 << 16 | 1);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(port->board), 0);
	INJECT(port, "heal");
	EXPECT_REG(port, 0, 0x340, 0x0fff0fff, 0x20001);
	EXPECT_REG(port, 0, 0x40, 0xf, 0x4);
	EXPECT_REG(port, 0, 0x32c, 0x31f, 0x30b);

	put(port, 0, 0x340, 0x10001000);
	put(port, 0, 0x40, 0x10000);
	put(port, 0, 0x4, 0xc0);
	EXPECT_REG(port, 0, 0x32c, 0x31f, 0);
	EXPECT_STATE(port, 1, "deglitch_us", 32);
	INJECT(port, "brown-out 1");
	EXPECT_REG(port, 0, 0x32c, 0x31f, 0x100);
	EXPECT_LIGHT(port, 1, 0, 0);

	INJECT(port, "cut 3");
	command(port, READ_4, 3, 0x348, "", 0);
	expect_silence(port);
	INJECT(port, "heal");
	EXPECT_REG(port, 3, 0x348, ~0, 0x4130);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(port->board->bus, "open 1 12"), -ERANGE);
	KUNIT_EXPECT_EQ(test, sim_bus_inject(port->board->bus, "open 1"), -EINVAL);
}

static void convert(struct port *port)
{
	put(port, 0, 0x280, 0x7);
	put(port, 0, 0x280, 0xf);
	KUNIT_ASSERT_TRUE(port->test, eventually(get(port, 0, 0x2a0) & BIT(16)));
}

/* By default a code is 2.425 V / 2048 * 32 / 14. TSP is 108.675 mV + 0.4 mV/K above TSN. */
static void converts_pins_and_temperatures(struct kunit *test)
{
	struct port *port = PORT(test);

	INJECT(port, "adc 1 1 1000");
	INJECT(port, "adc 1 2 5000");
	INJECT(port, "block-temp 1 1 165000");
	EXPECT_REG(port, 0, 0x2a0, 0x1f0000, 0);
	convert(port);
	EXPECT_REG(port, 0, 0x28c, ~0, 1847 << 16 | 369);
	EXPECT_REG(port, 0, 0x290, ~0, (222 + 64) << 16 | (222 + 44));
	EXPECT_REG(port, 0, 0x298, ~0, 222 << 16 | 222);
	EXPECT_REG(port, 0, 0x2a0, 0x1e0000, BIT(19));
}

static void can_pair_the_temperature_results(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,adc-pairs"));

	convert(port);
	EXPECT_REG(port, 0, 0x290, ~0, 222 << 16 | (222 + 44));
	EXPECT_REG(port, 0, 0x29c, ~0, 222 << 16 | (222 + 44));
}

static u8 read_mtp(struct port *port, u8 id, u8 address)
{
	put(port, id, 0x54c, address);
	put(port, id, 0x540, BIT(17));
	return get(port, id, 0x554);
}

static void follows_its_mtp(struct kunit *test)
{
	struct port *port = PORT(test, DT_U32(MODEL, "ledchain,pwm-blocks", 0, 1, 0, 3),
				 DT_U32(MODEL, "ledchain,mtp", 0, 0x51, 16, 0, 0x5c, 0x0f,
					2, 0x02, 0, 3, 0x70, 0xc0));

	KUNIT_EXPECT_EQ(test, read_mtp(port, 0, 0x00), 0x88);
	KUNIT_EXPECT_EQ(test, read_mtp(port, 0, 0x65), 0xc4);
	light_up(port, 0, 2048 << 16 | 4095);
	EXPECT_LIGHT(port, 1, 6, 65535);
	EXPECT_LIGHT(port, 1, 1, DIV_ROUND_CLOSEST(1792 * 65535, 4095));
	INJECT(port, "open 1 6");
	EXPECT_LIGHT(port, 1, 0, 0);

	/* Node 2 has a wrong load code, node 3 is standalone. */
	light_up(port, 1, 4095);
	EXPECT_LIGHT(port, 2, 6, 0);
	light_up(port, 2, 4095);
	EXPECT_LIGHT(port, 3, 0, 0);
	INJECT(port, "flashlight 3 1");
	EXPECT_LIGHT(port, 3, 0, DIV_ROUND_CLOSEST(2047 * 65535, 4095));
	INJECT(port, "elapse 3 256");
	EXPECT_LIGHT(port, 3, 0, 0);

	INJECT(port, "safe-mode 4");
	EXPECT_LIGHT(port, 4, 0, 65535);
	EXPECT_REG(port, 3, 0x110, BIT(15), BIT(15));
	EXPECT_REG(port, 3, 0x55c, ~0, 0xa00);
	EXPECT_REG(port, 3, 0x32c, BIT(4), BIT(4));
}

static void leds_are_on_where_no_switch_can_close(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,weak-pump-lights"));

	INJECT(port, "unplug 2");
	EXPECT_LIGHT(port, 2, 11, 65535);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(port->board), 12);
	INJECT(port, "pump-fault 1 2");
	EXPECT_LIGHT(port, 1, 6, 65535);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(port->board), 12 + 3);
	INJECT(port, "heal");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(port->board), 0);
}

static void loses_breaks_and_answers(struct kunit *test)
{
	struct port *port = PORT(test);

	INJECT(port, "drop-break 1");
	SEND(port, READ_REV);
	expect_silence(port);
	EXPECT_STATE(port, 1, "frames", 0);
	INJECT(port, "drop-answer 1 6");
	SEND(port, READ_REV);
	expect_silence(port);
	EXPECT_STATE(port, 1, "frames", 1);
	EXPECT_REG(port, 0, 0x348, ~0, 0x4130);
}

static void has_other_readings_of_the_watchdog(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,watchdog-needs-no-update"),
				 DT_FLAG(MODEL, "ledchain,exit-in-one-write"),
				 DT_FLAG(MODEL, "ledchain,limp-home-ignores-force"),
				 DT_U32(MODEL, "ledchain,mtp", 1, 0x5c, 0x0f));

	put(port, 0, 0x110, BIT(14));
	put(port, 0, 0x80, 0x004);
	INJECT(port, "elapse 1 132");
	EXPECT_LIGHT(port, 1, 0, 65535);
	put(port, 0, 0x334, 0x19116);
	EXPECT_LIGHT(port, 1, 0, 0);
}

static bool convert_does_nothing(struct port *port)
{
	long conversions = board_state(port->board, 1, "conversions");

	put(port, 0, 0x280, 0x207);
	put(port, 0, 0x280, 0x20f);
	INJECT(port, "elapse 1 1");
	return board_state(port->board, 1, "conversions") == conversions;
}

static void has_other_readings_of_its_triggers(struct kunit *test)
{
	struct port *port = PORT(test, DT_FLAG(MODEL, "ledchain,mode-needs-shadow-update"),
				 DT_FLAG(MODEL, "ledchain,trigger-blocks-convert"));

	put(port, 0, 0x330, 0x07078001);
	EXPECT_STATE(port, 1, "smart", 0);
	put(port, 0, 0x330, 0x07078011);
	EXPECT_STATE(port, 1, "smart", 1);
	/* An automatic conversion may fall into any one try. */
	KUNIT_EXPECT_TRUE(test, eventually(convert_does_nothing(port)));
}

static void bad_frames_are_violations(struct kunit *test)
{
	struct port *port = PORT(test);

	port_write(port, "\0" READ_REV, 7);
	port_expect_violation(port, "without a break");
	SEND(port, "\x54");
	port_expect_violation(port, "outside a frame");
	SEND(port, "\x55\x1b");
	port_expect_violation(port, "wrong parity");
	SEND(port, "\x55\x80");
	port_expect_violation(port, "invalid command");
	SEND(port, "\x55\x5b\x03\x48\x71\x16");
	port_expect_violation(port, "wrong CRC in a read");
	SEND(port, "\x55\x5b");
	SEND(port, "\x55\x5b");
	port_expect_violation(port, "cut short");
	fsleep(1000);
	port_write(port, "\x03", 1);
	port_expect_violation(port, "200 bit times");
	serdev_device_set_parity(port->serdev, SERDEV_PARITY_ODD);
	SEND(port, READ_REV);
	port_expect_violation(port, "parity bit");
	serdev_device_set_parity(port->serdev, SERDEV_PARITY_NONE);
	EXPECT_REG(port, 0, 0x408, ~0, 0x4e);
}

/* Bytes that queue behind two seconds of others keep their timing, however slow the host. */
static void haste_is_a_violation(struct kunit *test)
{
	struct port *port = PORT(test);
	u8 reset[] = { 0x55, 0x42, 0x00, 0x04, 0x10, 0, 0 };
	struct serdev_device *serdev = port->serdev;

	put_unaligned_le16(crc16(0, reset + 1, 4), reset + 5);
	port_set_baud(port, 5);
	serdev_device_write_buf(serdev, "\0", 1);
	port_set_baud(port, 1000000);
	serdev_device_write_buf(serdev, READ_REV, 6);
	port_set_baud(port, 500000);
	serdev_device_write_buf(serdev, "\0", 1);
	port_expect_violation(port, "while a chip answers");

	port_set_baud(port, 1000000);
	serdev_device_write_buf(serdev, reset, sizeof(reset));
	port_set_baud(port, 500000);
	serdev_device_write_buf(serdev, "\0", 1);
	port_set_baud(port, 1000000);
	serdev_device_write_buf(serdev, READ_REV, 6);
	port_expect_violation(port, "within 2 ms of a soft reset");

	port_break(port);
	serdev_device_write_buf(serdev, READ_REV, 6);
	port_expect_violation(port, "without a break");
}

static void bad_writes_are_violations(struct kunit *test)
{
	static const struct { u16 address; u32 value; const char *text; } writes[] = {
		{ 0x104, 0, "unlisted register 0x104" },
		{ 0x32c, 0, "read-only register" },
		{ 0x114, 0x1000, "reserved bits" },
		{ 0x110, 0x3000, "ENA_REQ_ALL together" },
		{ 0x404, 0x01010021, "only a broadcast" },
		{ 0x170, 0x1, "in direct mode" },
		{ 0x170, 0x6, "NOW together" },
		{ 0x330, 0x10, "UPDATE_SHADOW" },
		{ 0x330, 0x2, "WORK_MODE" },
		{ 0x280, 0x8, "without SAR_ENA_REQ" },
		{ 0x280, 0xd, "changes its settings" },
		{ 0x288, 0x33333 },
		{ 0x280, 0xd, "more than 10" },
		{ 0x540, 0x1, "MTP_MODE" },
		{ 0x54c, 0xff01 },
		{ 0x540, 0x20000, "past address 255" },
	};
	struct port *port = PORT(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(writes); i++) {
		put(port, 0, writes[i].address, writes[i].value);
		if (writes[i].text)
			port_expect_violation(port, writes[i].text);
	}
	EXPECT_STATE(port, 1, "ack", 0);
}

static struct kunit_case sim_ind83080_cases[] = {
	KUNIT_CASE(answers_a_read_after_each_kind_of_break),
	KUNIT_CASE(has_the_other_crc_and_byte_order),
	KUNIT_CASE(can_send_the_crc_high_byte_first),
	KUNIT_CASE(can_use_a_crc_that_is_not_reflected),
	KUNIT_CASE(can_time_out_after_a_break),
	KUNIT_CASE(changes_rate_and_acknowledges),
	KUNIT_CASE(updates_all_chips_together),
	KUNIT_CASE(falls_to_limp_home_and_leaves_by_code),
	KUNIT_CASE(plays_curves),
	KUNIT_CASE(flags_faults_until_cleared),
	KUNIT_CASE(converts_pins_and_temperatures),
	KUNIT_CASE(can_pair_the_temperature_results),
	KUNIT_CASE(follows_its_mtp),
	KUNIT_CASE(leds_are_on_where_no_switch_can_close),
	KUNIT_CASE(loses_breaks_and_answers),
	KUNIT_CASE(has_other_readings_of_the_watchdog),
	KUNIT_CASE(has_other_readings_of_its_triggers),
	KUNIT_CASE(bad_frames_are_violations),
	KUNIT_CASE(haste_is_a_violation),
	KUNIT_CASE(bad_writes_are_violations),
	{ }
};

LEDCHAIN_SUITE("sim-ind83080", sim_ind83080_cases);
