// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ways from an SPI controller to the first node, and back.
 *
 *	type A	Manchester on MOSI; no answers
 *	type B	clock and data; no answers
 *	USE	Manchester on MOSI, and Manchester back on MISO
 *	loop	type A or B, with the last node answering into an SPI target
 */
#include <linux/delay.h>
#include <linux/spi/spi.h>

#include "osp.h"

/* Section 5 of the datasheet */
#define BIT_RATE_HZ		2400000
#define MCU_MIN_RATE_HZ		2230000
#define MCU_MAX_RATE_HZ		2620000
#define USE_MIN_RATE_HZ		2310000
#define USE_MAX_RATE_HZ		2550000
#define GAP_NS			8300
/* 7.12.1. The nodes read their straps meanwhile, so the line must stay idle. */
#define RESET_NS		160000

/*
 * Per node: the vendor's measurements, plus the 5 % that a node's clock may be
 * slow. A telegram is passed on as it arrives, but a serial cast only when it is
 * whole, and the ASK ones have two bytes more.
 */
#define HOP_NS			8000
#define CAST_HOP_NS		18000
#define ASK_HOP_NS		25000
/* The wait before an answer, the longest answer, and as much again to spare. */
#define ANSWER_NS		100000

#define TYPE_B_MAX_PADDING	256

/* Samples for half a bit. The fewest come late: they leave the least margin. */
static const u8 use_oversampling[] = { 4, 5, 3, 6, 0 };

static int read_link(struct osp *osp, struct spi_stream_config *config)
{
	static const char *const names[] = {
		[OSP_TYPE_A] = "type-a", [OSP_TYPE_B] = "type-b", [OSP_USE] = "use",
	};
	struct fwnode_handle *fwnode = dev_fwnode(osp->dev);
	unsigned int link = OSP_TYPE_A, per_bit;
	int err;

	err = ledchain_read_string_choice(osp->dev, fwnode, "ams,link", names, ARRAY_SIZE(names),
					  &link) ?:
	      ledchain_read_u32(osp->dev, fwnode, "ams,min-transfer-size", 0, TYPE_B_MAX_PADDING,
				&config->clocked_min_transfer);
	if (err)
		return err;

	osp->link = link;
	per_bit = link == OSP_TYPE_B ? 1 : 2;
	config->rate_hz = per_bit * BIT_RATE_HZ;
	config->min_rate_hz = per_bit * (link == OSP_USE ? USE_MIN_RATE_HZ : MCU_MIN_RATE_HZ);
	config->max_rate_hz = per_bit * (link == OSP_USE ? USE_MAX_RATE_HZ : MCU_MAX_RATE_HZ);
	config->packet_symbols = per_bit * BITS_PER_BYTE * OSP_MAX_TELEGRAM;
	config->oversampling = link == OSP_USE ? use_oversampling : NULL;
	config->clocked = link == OSP_TYPE_B;
	return 0;
}

int osp_link_init(struct osp *osp, struct spi_device *spi)
{
	struct spi_stream_config config = { .gap_ns = GAP_NS, .max_hold_ns = RESET_NS };
	bool loop = device_property_present(osp->dev, "ams,return-port");
	int err = read_link(osp, &config);
	u8 test[OSP_MAX_TELEGRAM];

	if (err)
		return err;
	if (osp->link == OSP_TYPE_B && (spi->mode & SPI_MODE_X_MASK) != SPI_MODE_0)
		return dev_err_probe(osp->dev, -EINVAL,
				     "spi-cpol and spi-cpha must be absent: type B needs mode 0\n");
	if (loop && osp->link == OSP_USE)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,return-port needs an ams,link of type-a or type-b\n");
	if (loop) {
		err = osp_return_port_attach(osp);
		if (err)
			return err;
	}

	config.clocked_test = test;
	config.clocked_test_size = osp_pack(OSP_TELEGRAM(OSP_BROADCAST, OSP_CLRERROR), test);
	osp->chain->readable = loop || osp->link == OSP_USE;
	osp->stream = devm_spi_stream_create(spi, &config);
	return PTR_ERR_OR_ZERO(osp->stream);
}

static unsigned int symbols_for(struct osp *osp, unsigned int bytes)
{
	return bytes * BITS_PER_BYTE << (osp->link != OSP_TYPE_B);
}

u64 osp_telegram_ns(struct osp *osp, unsigned int payload)
{
	return spi_stream_packet_ns(osp->stream, symbols_for(osp, OSP_TELEGRAM_SIZE(payload)));
}

/* How long a telegram takes to the farthest node. */
u32 osp_travel_ns(struct osp *osp)
{
	struct osp_branch *branch;
	u32 hops = 0;

	osp_for_each_branch(osp, branch)
		hops = max_t(u32, hops, branch->trunk + branch->extent);
	return hops * HOP_NS;
}

/* In a loop, whatever is not passed on as a request is passed on as the answer. */
static u32 round_trip_ns(struct osp *osp, struct osp_branch *branch, unsigned int nodes,
			 u32 hop_ns)
{
	if (osp->link == OSP_USE)
		return ANSWER_NS + 2 * HOP_NS * branch->trunk + (hop_ns + HOP_NS) * nodes;
	return ANSWER_NS + HOP_NS * (branch->trunk + branch->extent - nodes) + hop_ns * nodes;
}

/* How long a serial cast through that many nodes keeps the chain busy. */
u32 osp_cast_ns(struct osp *osp, struct osp_branch *branch, u8 id, unsigned int nodes)
{
	return round_trip_ns(osp, branch, nodes,
			     id == OSP_ASKTINFO || id == OSP_ASKVINFO ? ASK_HOP_NS : CAST_HOP_NS);
}

/* Returns the number of symbols. */
static __always_inline unsigned int to_symbols(struct osp *osp, const struct osp_telegram *telegram,
					       __be16 symbols[OSP_MAX_TELEGRAM])
{
	u8 bytes[OSP_MAX_TELEGRAM];
	int size = osp_pack(telegram, osp->link == OSP_TYPE_B ? (u8 *)symbols : bytes);

	if (WARN_ON_ONCE(size < 0))
		return 0;
	if (osp->link != OSP_TYPE_B)
		osp_manchester_encode(bytes, size, symbols);
	return symbols_for(osp, size);
}

/* Adds a telegram that has no answer to the stream's burst. */
void osp_put(struct osp *osp, const struct osp_telegram *telegram)
{
	__be16 symbols[OSP_MAX_TELEGRAM];

	spi_stream_put(osp->stream, (u8 *)symbols, to_symbols(osp, telegram, symbols));
}

void osp_put_reset(struct osp *osp)
{
	static const struct osp_telegram reset = { .address = OSP_BROADCAST, .id = OSP_RESET };
	__be16 symbols[OSP_MAX_TELEGRAM];
	unsigned int count = to_symbols(osp, &reset, symbols);

	spi_stream_put_and_hold(osp->stream, (u8 *)symbols, count, RESET_NS);
}

/* Between bursts. A check lets frames pass here, and is not charged for them. */
void osp_yield(struct osp *osp, unsigned int us)
{
	u64 before = spi_stream_time_ns(osp->stream);

	ledchain_yield(osp->chain, us);
	osp->yielded_ns += spi_stream_time_ns(osp->stream) - before;
}

u64 osp_spent_ns(struct osp *osp)
{
	return spi_stream_time_ns(osp->stream) - osp->yielded_ns;
}

/* Sends the burst, and waits for it. */
int osp_flush(struct osp *osp)
{
	int err = spi_stream_sync(osp->stream);

	osp_yield(osp, 0);
	return err;
}

int osp_send(struct osp *osp, const struct osp_telegram *telegram)
{
	osp_put(osp, telegram);
	return osp_flush(osp);
}

struct answer_listener {
	struct spi_stream_listener base;
	u8 id;
	struct osp_telegram *answer;
	bool heard;
};

static bool decode_answer(struct spi_stream_listener *base, struct runs *runs)
{
	struct answer_listener *listener = container_of(base, struct answer_listener, base);

	/* An echo can look just like the answer. */
	runs->position = base->request_end;
	while (!listener->heard &&
	       osp_manchester_decode(runs, base->oversampling, listener->answer))
		listener->heard = listener->answer->id == listener->id;
	return listener->heard;
}

/* One attempt. A return port needs to find the expected size in the answer. */
int osp_exchange(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
		 struct osp_telegram *answer)
{
	struct answer_listener listener = {
		.base = { .duration_ns = wait_ns, .attempt = osp->misses, .decode = decode_answer },
		.id = request->id,
		.answer = answer,
	};
	__be16 symbols[OSP_MAX_TELEGRAM];
	int err;

	if (!osp->chain->readable)
		return -ENXIO;
	if (osp->return_port)
		err = osp_return_port_exchange(osp, request, wait_ns, answer);
	else
		err = spi_stream_exchange(osp->stream, (u8 *)symbols,
					  to_symbols(osp, request, symbols), &listener.base) ?:
		      listener.heard ? 0 : -ENXIO;
	osp->misses += err == -ENXIO;
	osp_yield(osp, 0);
	return err;
}

/* A unicast with an answer, to an address that need not have a node yet. */
int osp_read_at(struct osp *osp, struct osp_branch *branch, const struct osp_telegram *request,
		unsigned int tries, u8 *data, size_t size)
{
	u32 wait_ns = round_trip_ns(osp, branch, request->address - branch->address + 1, HOP_NS);
	struct osp_telegram answer;
	unsigned int attempt;
	int err;

	for (attempt = 0; attempt < tries; attempt++) {
		answer.size = size;
		err = osp_exchange(osp, request, wait_ns, &answer);
		if (!err && answer.address == request->address && answer.size == size) {
			memcpy(data, answer.payload, size);
			return 0;
		}
		if (err && err != -ENXIO)
			return err;
	}
	return -ENXIO;
}

int osp_read(struct osp_node *n, u8 id, u8 *data, size_t size)
{
	return osp_read_at(osp_of(n), n->branch, OSP_TELEGRAM(n->address, id), OSP_TRIES,
			   data, size);
}

int osp_read_selected(struct osp_node *n, u8 id, u8 selector, u8 *data, size_t size)
{
	return osp_read_at(osp_of(n), n->branch, OSP_TELEGRAM(n->address, id, selector), OSP_TRIES,
			   data, size);
}

/* A write whose arrival the node confirms. Unless the caller takes the status, it is noted. */
int osp_command(struct osp_node *n, const struct osp_telegram *telegram, unsigned int tries,
		u8 *status)
{
	u8 answer[OSP_ANSWER_TEMP_STATUS_SIZE];
	struct osp_telegram request = *telegram;
	int err;

	request.id |= OSP_STATUS_REQUEST;
	err = osp_read_at(osp_of(n), n->branch, &request, tries, answer, sizeof(answer));
	memzero_explicit(&request, sizeof(request));
	if (err)
		return err;
	if (status)
		*status = answer[OSP_ANSWER_STATUS];
	else
		osp_note_status(n, answer[OSP_ANSWER_STATUS]);
	return 0;
}

/* A serial cast, which one of the branch's first nodes answers with two bytes. */
int osp_cast(struct osp *osp, struct osp_branch *branch, u8 id, unsigned int nodes,
	     unsigned int tries, struct osp_telegram *answer)
{
	unsigned int attempt;
	int err = -ENXIO;

	for (attempt = 0; attempt < tries && err == -ENXIO; attempt++) {
		answer->size = 2;
		err = osp_exchange(osp, OSP_TELEGRAM(branch->address, id),
				   osp_cast_ns(osp, branch, id, nodes), answer);
		if (!err && answer->size != 2)
			err = -ENXIO;
	}
	return err;
}

/*
 * Gives an address to each node that has none, and returns the number of nodes
 * if the last one answers. On a write-only link it only adds to the burst, and
 * sends that answer to the far end: coming back, it would fight MOSI.
 */
int osp_init_branch(struct osp *osp, struct osp_branch *branch, unsigned int tries)
{
	u8 id = osp->link == OSP_USE ? OSP_INITBIDIR : OSP_INITLOOP;
	struct osp_telegram answer;
	int err;

	if (!osp->chain->readable) {
		osp_put(osp, OSP_TELEGRAM(branch->address, id));
		spi_stream_pause(osp->stream,
				 osp_cast_ns(osp, branch, id, branch->extent) / NSEC_PER_USEC);
		return -ENXIO;
	}
	err = osp_cast(osp, branch, id, branch->extent, tries, &answer);
	if (err)
		return err;
	return answer.address < branch->address ? 0 : answer.address - branch->address + 1;
}

/* ASKTINFO or ASKVINFO over all branches. An E3731i knows neither. */
int osp_ask_extremes(struct osp *osp, u8 id, unsigned int tries, u8 *highest, u8 *lowest)
{
	struct osp_telegram answer;
	struct osp_branch *branch;
	int err;

	if (osp->has_others)
		return -ENXIO;
	*highest = 0;
	*lowest = U8_MAX;
	osp_for_each_branch(osp, branch) {
		err = osp_cast(osp, branch, id, branch->extent, tries, &answer);
		if (err)
			return err;
		*highest = max(*highest, answer.payload[0]);
		*lowest = min(*lowest, answer.payload[1]);
	}
	return 0;
}
