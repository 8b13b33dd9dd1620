// SPDX-License-Identifier: GPL-2.0-only
#include <linux/crc8.h>

#include "osp-host.h"

#define HALF_BIT_RATE	4800000
/* In half bits: 10 us of idle before a telegram, and 300 us after it for the answer. */
#define LEAD		48
#define ANSWER_TIME	1440

struct osp_host *osp_host_attach(struct board *board)
{
	struct osp_host *host = test_alloc(board->test, sizeof(*host));

	host->board = board;
	host->half = to_spi_device(board_device(board))->max_speed_hz / HALF_BIT_RATE;
	host->xfer.tx_buf = host->mosi;
	host->xfer.rx_buf = host->miso;
	return host;
}

static const char *to_hex(struct osp_host *host, const u8 *bytes, int size)
{
	return size > 0 ? test_sprintf(host->board->test, "%*ph", size, bytes) : "";
}

const char *osp_host_frame(struct osp_host *host, unsigned int address, const char *body)
{
	u8 bytes[12], table[CRC8_TABLE_SIZE];
	size_t size = 2 + parse_hex(host->board->test, body, bytes + 2, sizeof(bytes) - 3);
	unsigned int code = min_t(size_t, size - 3, 7);

	bytes[0] = 0xa0 | address >> 6;
	bytes[1] = address << 2 | code >> 1;
	bytes[2] |= code << 7;
	crc8_populate_msb(table, 0x2f);
	bytes[size] = crc8(table, bytes, size, 0);
	return to_hex(host, bytes, size + 1);
}

static void put_samples(struct osp_host *host, bool level, size_t count)
{
	KUNIT_ASSERT_LE(host->board->test, host->samples + count, 8 * sizeof(host->mosi));
	if (!host->samples)
		memset(host->mosi, 0xff, sizeof(host->mosi));
	for (; !level && count; count--, host->samples++)
		host->mosi[host->samples / 8] &= ~(0x80 >> host->samples % 8);
	host->samples += count;
}

void osp_host_idle(struct osp_host *host, unsigned int half_bits)
{
	put_samples(host, true, half_bits * host->half);
}

void osp_host_put(struct osp_host *host, const char *telegram)
{
	u8 bytes[12];
	size_t bit, size = parse_hex(host->board->test, telegram, bytes, sizeof(bytes));

	for (bit = 0; bit < 8 * size; bit++) {
		bool one = bytes[bit / 8] & (0x80 >> bit % 8);

		put_samples(host, !one, host->half);
		put_samples(host, one, host->half);
	}
}

void osp_host_flush(struct osp_host *host)
{
	struct spi_device *spi = to_spi_device(board_device(host->board));

	host->xfer.len = DIV_ROUND_UP(host->samples, 8);
	host->samples = 0;
	KUNIT_ASSERT_EQ(host->board->test, spi_sync_transfer(spi, &host->xfer, 1), 0);
}

static bool miso_at(struct osp_host *host, size_t sample)
{
	return sample >= 8 * host->xfer.len || (host->miso[sample / 8] & (0x80 >> sample % 8));
}

/* Decodes an answer by sampling the middle of each half bit, so only at the nominal rate. */
const char *osp_host_decode(struct osp_host *host, size_t from)
{
	unsigned int bits = 0;
	u8 bytes[12] = { };

	while (from < 8 * host->xfer.len && miso_at(host, from))
		from++;
	host->answer_at = from;
	for (from += host->half / 2; bits < 8 * sizeof(bytes); from += 2 * host->half, bits++) {
		if (miso_at(host, from) == miso_at(host, from + host->half))
			break;
		if (miso_at(host, from + host->half))
			bytes[bits / 8] |= 0x80 >> bits % 8;
	}
	return to_hex(host, bytes, bits / 8);
}

const char *osp_host_raw(struct osp_host *host, const char *telegram)
{
	size_t end;

	osp_host_idle(host, LEAD);
	osp_host_put(host, telegram);
	end = host->samples;
	osp_host_idle(host, ANSWER_TIME);
	osp_host_flush(host);
	return osp_host_decode(host, end + host->half);
}

/* Returns the answer's payload, once its CRC has been checked. */
const char *osp_host_send(struct osp_host *host, unsigned int address, const char *body)
{
	const char *answer = osp_host_raw(host, osp_host_frame(host, address, body));
	u8 bytes[12], table[CRC8_TABLE_SIZE];
	int size = parse_hex(host->board->test, answer, bytes, sizeof(bytes));

	crc8_populate_msb(table, 0x2f);
	KUNIT_EXPECT_EQ(host->board->test, crc8(table, bytes, size, 0), 0);
	return to_hex(host, bytes + 3, size - 4);
}
