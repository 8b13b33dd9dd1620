/* SPDX-License-Identifier: GPL-2.0-only */
/* A plain OSP host for the tests of the model. Telegrams are given in hex. */
#ifndef LEDCHAIN_KUNIT_OSP_HOST_H
#define LEDCHAIN_KUNIT_OSP_HOST_H

#include <linux/spi/spi.h>

#include "harness/board.h"

/**
 * struct osp_host - builds one transfer at a time
 * @board: where it goes
 * @xfer: the transfer; a test may change its rate and delay
 * @half: samples in half a bit
 * @samples: how many there are so far
 * @mosi: the samples
 * @miso: what came back
 * @answer_at: the sample at which the last answer began
 */
struct osp_host {
	struct board *board;
	struct spi_transfer xfer;
	unsigned int half;
	size_t samples;
	u8 mosi[2048];
	u8 miso[2048];
	size_t answer_at;
};

struct osp_host *osp_host_attach(struct board *board);
const char *osp_host_frame(struct osp_host *host, unsigned int address, const char *body);
void osp_host_idle(struct osp_host *host, unsigned int half_bits);
void osp_host_put(struct osp_host *host, const char *telegram);
void osp_host_flush(struct osp_host *host);
const char *osp_host_decode(struct osp_host *host, size_t from);

/*
 * osp_host_raw() takes and returns whole telegrams. osp_host_send() takes an ID and a
 * payload, and returns the payload of the answer.
 */
const char *osp_host_raw(struct osp_host *host, const char *telegram);
const char *osp_host_send(struct osp_host *host, unsigned int address, const char *body);

#endif
