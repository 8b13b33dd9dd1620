// SPDX-License-Identifier: GPL-2.0-only
/* The I2C framing, against the ALED1262ZT model. Sections are those of DS12631 Rev 4. */
#include <linux/bitops.h>

#include <ledchain/i2c-link.h>

#include "bus/hamming.c"
#include "harness/board.h"

#define MAX_MESSAGE	40
#define BURN		0x21
#define BURN_MS		81
#define READ_OTP	0x28

static const u8 table_28[16] = {
	0x00, 0x1e, 0x27, 0x39, 0x55, 0x4b, 0x72, 0x6c,
	0x93, 0x8d, 0xb4, 0xaa, 0xc6, 0xd8, 0xe1, 0xff,
};

static void codes_are_those_of_table_28(struct kunit *test)
{
	unsigned int value;

	for (value = 0; value <= U8_MAX; value++) {
		u8 expected[] = { table_28[value >> 4], table_28[value & 0xf] };
		u8 data = value, decoded = ~value, codes[2];

		ledchain_hamming_encode(codes, &data, 1);
		KUNIT_ASSERT_MEMEQ(test, codes, expected, sizeof(codes));
		KUNIT_ASSERT_EQ(test, ledchain_hamming_decode(&decoded, expected, 1), 0);
		KUNIT_ASSERT_EQ(test, decoded, value);
	}
}

static void up_to_three_wrong_bits_are_caught(struct kunit *test)
{
	unsigned int nibble, wrong, place, caught = 0;

	for (nibble = 0; nibble < ARRAY_SIZE(table_28); nibble++) {
		for (wrong = 1; wrong <= U8_MAX; wrong++) {
			for (place = 0; place < 4 && hweight8(wrong) <= 3; place++) {
				u8 codes[4] = { }, data[2] = { 0x5a, 0x5a };

				codes[place] = table_28[nibble] ^ wrong;
				if (ledchain_hamming_decode(data, codes, 2) == -EBADMSG &&
				    data[0] == 0x5a && data[1] == 0x5a)
					caught++;
			}
		}
	}
	KUNIT_EXPECT_EQ(test, caught, 16 * (8 + 28 + 56) * 4);
}

static void open_link(struct board *board, struct i2c_link *link)
{
	struct i2c_client *client = to_i2c_client(board_device(board));

	KUNIT_ASSERT_EQ(board->test, i2c_link_init(link, client, I2C_MAX_FAST_MODE_FREQ), 0);
}

/* Sends the command and data of the message "plain", and expects the bytes "hex" on the wire. */
static void replay(struct board *board, struct i2c_link *link, const char *plain, const char *hex)
{
	u8 message[MAX_MESSAGE], expected[MAX_MESSAGE], reply;
	size_t len = parse_hex(board->test, plain, message, sizeof(message));
	size_t expected_len = parse_hex(board->test, hex, expected, sizeof(expected));
	struct kunit *test = board->test;
	u8 command = message[2];
	struct wire *wire;

	link->address = message[0] >> 1;
	board_take_wire(board);
	if (command == BURN)
		KUNIT_ASSERT_EQ(test, i2c_link_run(link, command, BURN_MS), 0);
	else if (len == 3)
		KUNIT_ASSERT_EQ(test, i2c_link_read(link, command, &reply, 1), 0);
	else
		KUNIT_ASSERT_EQ(test, i2c_link_write(link, command, message + 3, len - 3), 0);
	wire = board_take_wire(board);
	KUNIT_ASSERT_GT(test, wire->count, 0);
	KUNIT_ASSERT_EQ_MSG(test, wire->record[0]->len, expected_len, "%s", hex);
	KUNIT_EXPECT_MEMEQ_MSG(test, wire->record[0]->data, expected, expected_len, "%s", hex);
}

static void sends_the_examples_of_section_19(struct kunit *test)
{
	static const char *const examples[] = {
		"40 40 20 00 00 00 01", "42 42 21", "42 42 21", "42 42 28", "42 42 00 a0 00",
		"42 42 03 80", "42 42 02 b0 00 f2 f2 f2 f2 f2 f2 f2 f2 f2 f2 f2 f2", "42 42 08",
		"42 42 0a", "42 42 20 00 00 00 81",
	};
	struct board *board = BOARD(test, "aled1262", NO_DRIVER, DT_DELETE(MODEL, "ledchain,otp"),
				    DT_FLAG(MODEL, "ledchain,cs-always-high"));
	struct i2c_link link;
	unsigned int i;

	open_link(board, &link);
	for (i = 0; i < ARRAY_SIZE(examples); i++)
		replay(board, &link, examples[i], examples[i]);
	KUNIT_EXPECT_EQ(test, board_state(board, 1, "burns"), 2);

	link.hamming = true;
	replay(board, &link, "42 42 00 a0 00", "42 55 27 00 00 b4 00 00 00");
	KUNIT_EXPECT_EQ(test, board_light(board, 1, 11), 65535);
}

static void sends_the_plain_vectors(struct kunit *test)
{
	struct vectors vectors;
	struct i2c_link link;
	struct board *board;

	vectors_open(test, &vectors, "aled1262zt.tsv");
	board = BOARD(test, "aled1262", NO_DRIVER, DT_DELETE(MODEL, "ledchain,otp"));
	open_link(board, &link);
	while (vectors_next(&vectors))
		if (strstarts(vectors.column[0], "write") && !strstr(vectors.column[2], "Hamming"))
			replay(board, &link, vectors.column[1], vectors.column[1]);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 12);
}

static void bad_reply_is_no_data(struct kunit *test)
{
	struct board *board = BOARD(test, "aled1262-hamming", NO_DRIVER);
	u8 data[I2C_LINK_MAX_DATA + 1] = { };
	struct i2c_link link;

	open_link(board, &link);
	KUNIT_EXPECT_EQ(test, i2c_link_read(&link, READ_OTP, data, 5), -EREMOTEIO);
	link.hamming = true;
	board_inject(board, "corrupt-read 1 9 1");
	KUNIT_EXPECT_EQ(test, i2c_link_read(&link, READ_OTP, data, 5), -EBADMSG);
	KUNIT_EXPECT_NULL(test, memchr_inv(data, 0, sizeof(data)));
	KUNIT_EXPECT_EQ(test, i2c_link_read(&link, READ_OTP, data, 5), 0);
	KUNIT_EXPECT_MEMEQ(test, data, "\x07\xff\xff\xff\x81", 5);

	KUNIT_EXPECT_EQ(test, i2c_link_read(&link, READ_OTP, data, sizeof(data)), -EMSGSIZE);
	KUNIT_EXPECT_EQ(test, i2c_link_write(&link, 0x01, data, sizeof(data)), -EMSGSIZE);
}

static void finds_vacant_addresses(struct kunit *test)
{
	static const struct i2c_adapter_quirks no_empty_write = { .flags = I2C_AQ_NO_ZERO_LEN };
	struct board *board = BOARD(test, "aled1262", NO_DRIVER);
	struct i2c_link link;

	open_link(board, &link);
	KUNIT_EXPECT_EQ(test, i2c_link_check_vacant(&link, 0x21), -EADDRINUSE);
	KUNIT_EXPECT_EQ(test, i2c_link_check_vacant(&link, 0x22), 0);
	KUNIT_EXPECT_EQ(test, board_take_wire(board)->bytes, 2);
	board_inject(board, "bus-error 1");
	KUNIT_EXPECT_EQ(test, i2c_link_check_vacant(&link, 0x22), -EIO);

	link.adapter->quirks = &no_empty_write;
	KUNIT_EXPECT_EQ(test, i2c_link_check_vacant(&link, 0x22), 0);
	KUNIT_EXPECT_EQ(test, i2c_link_check_vacant(&link, 0x21), -EADDRINUSE);
	/* The model reports a read without a command (section 17.4.5). Its reply is not used. */
	KUNIT_EXPECT_STRNEQ(test, board_take_violations(board), "");
}

static void predicts_bus_time(struct kunit *test)
{
	struct board *board = BOARD(test, "aled1262-hamming", NO_DRIVER,
				    DT_U32(BUS, "clock-frequency", 200000));
	struct i2c_link link;
	u8 gains[12] = { };

	open_link(board, &link);
	link.hamming = true;
	KUNIT_ASSERT_EQ(test, i2c_link_write(&link, 0x01, gains, sizeof(gains)), 0);
	KUNIT_EXPECT_EQ(test, i2c_link_write_ns(&link, sizeof(gains)), sim_bus_time_ns(board->bus));
	KUNIT_ASSERT_EQ(test, i2c_link_read(&link, 0x0b, gains, sizeof(gains)), 0);
	KUNIT_EXPECT_EQ(test, i2c_link_write_ns(&link, sizeof(gains)) +
			i2c_link_read_ns(&link, sizeof(gains)), sim_bus_time_ns(board->bus));
}

static void add_charge(void *context, u64 ns)
{
	u64 *charged_ns = context;

	*charged_ns += ns;
}

static void charges_every_transfer(struct kunit *test)
{
	struct board *board = BOARD(test, "aled1262-hamming", NO_DRIVER);
	u8 data[I2C_LINK_MAX_DATA + 1] = { };
	struct i2c_link link;
	u64 charged_ns = 0;

	open_link(board, &link);
	link.hamming = true;
	link.charge = add_charge;
	link.charge_context = &charged_ns;

	KUNIT_ASSERT_EQ(test, i2c_link_write(&link, 0x01, data, 12), 0);
	KUNIT_EXPECT_EQ(test, charged_ns, sim_bus_time_ns(board->bus));
	KUNIT_ASSERT_EQ(test, i2c_link_read(&link, READ_OTP, data, 5), 0);
	KUNIT_EXPECT_EQ(test, charged_ns, sim_bus_time_ns(board->bus));
	KUNIT_ASSERT_EQ(test, i2c_link_read_at(&link, 0x81, 0x22, data, 2), 0);
	KUNIT_EXPECT_MEMEQ(test, data, "\xff\x81", 2);
	KUNIT_EXPECT_EQ(test, charged_ns, sim_bus_time_ns(board->bus));
	KUNIT_ASSERT_EQ(test, i2c_link_check_vacant(&link, 0x22), 0);
	KUNIT_EXPECT_EQ(test, charged_ns, sim_bus_time_ns(board->bus));

	/* A message that is too long never reaches the bus. */
	charged_ns = 0;
	KUNIT_ASSERT_EQ(test, i2c_link_write(&link, 0x01, data, sizeof(data)), -EMSGSIZE);
	KUNIT_ASSERT_EQ(test, i2c_link_read(&link, READ_OTP, data, sizeof(data)), -EMSGSIZE);
	KUNIT_EXPECT_EQ(test, charged_ns, 0);

	/* No chip is at this address. The command counts in full, and so does the wait. */
	link.address = 0x22;
	KUNIT_ASSERT_TRUE(test, i2c_link_is_nack(i2c_link_run(&link, BURN, 2)));
	KUNIT_EXPECT_EQ(test, charged_ns, i2c_link_write_ns(&link, 0) + 2 * NSEC_PER_MSEC);
}

static struct kunit_case i2c_link_cases[] = {
	KUNIT_CASE(codes_are_those_of_table_28),
	KUNIT_CASE(up_to_three_wrong_bits_are_caught),
	KUNIT_CASE(sends_the_examples_of_section_19),
	KUNIT_CASE(sends_the_plain_vectors),
	KUNIT_CASE(bad_reply_is_no_data),
	KUNIT_CASE(finds_vacant_addresses),
	KUNIT_CASE(predicts_bus_time),
	KUNIT_CASE(charges_every_transfer),
	{ }
};

LEDCHAIN_SUITE("bus-i2c-link", i2c_link_cases);
