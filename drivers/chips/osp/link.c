// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sending telegrams and receiving answers, on each of the four kinds of link.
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
#define MIN_GAP_NS		8300
/* 7.12.1. The nodes read their straps meanwhile, so the line must stay idle. */
#define RESET_NS		160000

/*
 * The delay in each node: the vendor's measurements, plus the 5 % that a node's clock
 * may be slow. A node passes an ordinary telegram on while it arrives, but a serial cast
 * only once it is complete. ASKTINFO and ASKVINFO are two bytes longer than other casts.
 */
#define HOP_NS			8000
#define CAST_HOP_NS		18000
#define ASK_HOP_NS		25000
/* The wait before an answer, the longest answer, and as much again to spare. */
#define ANSWER_NS		100000

#define TYPE_B_MAX_PADDING	256
/* An SPI transfer's delay in nanoseconds has 16 bits. */
#define MAX_GAP_NS		60000

/* Samples for half a bit, best first. 3 leaves the decoder the least margin. */
static const u8 use_oversampling[] = { 4, 5, 3, 6, 0 };

static unsigned int osp_symbols_per_bit(struct osp *osp)
{
	return osp->link == OSP_TYPE_B ? 1 : 2;
}

static int osp_read_link_properties(struct osp *osp, struct spi_stream_config *config)
{
	static const char *const names[] = {
		[OSP_TYPE_A] = "type-a", [OSP_TYPE_B] = "type-b", [OSP_USE] = "use",
	};
	struct fwnode_handle *fwnode = dev_fwnode(osp->dev);
	unsigned int link = OSP_TYPE_A, per_bit;
	int err;

	err = ledchain_read_string_choice(osp->dev, fwnode, "ams,link", names, ARRAY_SIZE(names),
					  &link);
	if (err)
		return err;
	err = ledchain_read_u32(osp->dev, fwnode, "ams,min-transfer-size", 0, TYPE_B_MAX_PADDING,
				&config->clocked_min_transfer);
	if (err)
		return err;
	err = ledchain_read_u32(osp->dev, fwnode, "ams,telegram-gap-ns", MIN_GAP_NS, MAX_GAP_NS,
				&config->gap_ns);
	if (err)
		return err;

	osp->link = link;
	per_bit = osp_symbols_per_bit(osp);
	config->rate_hz = per_bit * BIT_RATE_HZ;
	config->min_rate_hz = per_bit * (link == OSP_USE ? USE_MIN_RATE_HZ : MCU_MIN_RATE_HZ);
	config->max_rate_hz = per_bit * (link == OSP_USE ? USE_MAX_RATE_HZ : MCU_MAX_RATE_HZ);
	config->packet_symbols = per_bit * BITS_PER_BYTE * OSP_MAX_TELEGRAM;
	config->oversampling = link == OSP_USE ? use_oversampling : NULL;
	config->clocked = link == OSP_TYPE_B;
	return 0;
}

/*
 * On type B, the clock and data lines hold levels that select another mode. Linux cannot
 * release them within the microseconds that a node takes to read its straps after RESET.
 */
static int osp_read_reset_properties(struct osp *osp, bool padded)
{
	bool releases = device_property_present(osp->dev, "ams,auto-release");

	if (releases && (osp->link != OSP_TYPE_B || padded))
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,auto-release needs an ams,link of type-b, and no ams,min-transfer-size\n");
	osp->can_reset = osp->link != OSP_TYPE_B || releases;
	osp->recovers_by_reset = device_property_present(osp->dev, "ams,recover-by-reset");
	if (osp->recovers_by_reset && !osp->can_reset)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,recover-by-reset needs ams,auto-release on type B\n");
	return 0;
}

static int osp_choose_base_setup(struct osp *osp, bool loop)
{
	osp->base_setup = OSP_SETUP_DEFAULT | OSP_SETUP_CRC;
	if (!device_property_present(osp->dev, "ams,invert-return-clock"))
		return 0;
	if (!loop)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,invert-return-clock needs ams,return-port\n");
	osp->base_setup |= OSP_SETUP_INVERT_CLOCK;
	return 0;
}

static void osp_charge(void *chain, u64 ns)
{
	ledchain_charge(chain, ns);
}

int osp_link_init(struct osp *osp, struct spi_device *spi)
{
	struct spi_stream_config config = {
		.gap_ns = MIN_GAP_NS,
		.max_hold_ns = RESET_NS,
		.charge = osp_charge,
		.charge_context = osp->chain,
	};
	bool loop = device_property_present(osp->dev, "ams,return-port");
	int err = osp_read_link_properties(osp, &config);
	u8 test[OSP_MAX_TELEGRAM];

	if (err)
		return err;
	if (osp->link == OSP_TYPE_B && (spi->mode & SPI_MODE_X_MASK) != SPI_MODE_0)
		return dev_err_probe(osp->dev, -EINVAL,
				     "spi-cpol and spi-cpha must be absent: type B needs mode 0\n");
	if (loop && osp->link == OSP_USE)
		return dev_err_probe(osp->dev, -EINVAL,
				     "ams,return-port needs an ams,link of type-a or type-b\n");
	err = osp_read_reset_properties(osp, config.clocked_min_transfer > 0);
	if (err)
		return err;
	err = osp_choose_base_setup(osp, loop);
	if (err)
		return err;
	if (loop) {
		err = osp_return_port_attach(osp);
		if (err)
			return err;
	}

	/* No single wrong bit turns SYNC into RESET, although a new node checks no CRC. */
	config.clocked_test = test;
	config.clocked_test_size = osp_pack(OSP_TELEGRAM(OSP_BROADCAST, OSP_SYNC), test);
	osp->chain->readable = loop || osp->link == OSP_USE;
	osp->stream = devm_spi_stream_create(spi, &config);
	return PTR_ERR_OR_ZERO(osp->stream);
}

static unsigned int osp_symbols_for(struct osp *osp, unsigned int bytes)
{
	return bytes * BITS_PER_BYTE * osp_symbols_per_bit(osp);
}

u64 osp_telegram_ns(struct osp *osp, unsigned int payload)
{
	return spi_stream_packet_ns(osp->stream, osp_symbols_for(osp, OSP_TELEGRAM_SIZE(payload)));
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

/* The request passes @nodes nodes. The answer passes them again, or in a loop all others. */
static u32 osp_round_trip_ns(struct osp *osp, struct osp_branch *branch, unsigned int nodes,
			     u32 hop_ns)
{
	if (osp->link == OSP_USE)
		return ANSWER_NS + 2 * HOP_NS * branch->trunk + (hop_ns + HOP_NS) * nodes;
	return ANSWER_NS + HOP_NS * (branch->trunk + branch->extent - nodes) + hop_ns * nodes;
}

/* The longest time from a unicast to the end of its answer. */
u32 osp_unicast_ns(struct osp *osp, struct osp_branch *branch, u16 address)
{
	return osp_round_trip_ns(osp, branch, address - branch->address + 1, HOP_NS);
}

/* The longest time from a serial cast to the end of its answer. */
u32 osp_cast_ns(struct osp *osp, struct osp_branch *branch, u8 id)
{
	bool asks = id == OSP_ASKTINFO || id == OSP_ASKVINFO;

	return osp_round_trip_ns(osp, branch, branch->extent, asks ? ASK_HOP_NS : CAST_HOP_NS);
}

/* Turns a telegram into what goes out on MOSI. Returns the number of symbols. */
static __always_inline unsigned int osp_encode(struct osp *osp, const struct osp_telegram *telegram,
					       __be16 symbols[OSP_MAX_TELEGRAM])
{
	u8 bytes[OSP_MAX_TELEGRAM];
	int size = osp_pack(telegram, osp->link == OSP_TYPE_B ? (u8 *)symbols : bytes);

	if (WARN_ON_ONCE(size < 0))
		return 0;
	if (osp->link != OSP_TYPE_B)
		osp_manchester_encode(bytes, size, symbols);
	return osp_symbols_for(osp, size);
}

/* Adds a telegram that has no answer to the stream's burst. */
void osp_put(struct osp *osp, const struct osp_telegram *telegram)
{
	__be16 symbols[OSP_MAX_TELEGRAM];

	spi_stream_put(osp->stream, (u8 *)symbols, osp_encode(osp, telegram, symbols));
}

static void osp_put_reset_telegram(struct osp *osp)
{
	static const struct osp_telegram reset = { .address = OSP_BROADCAST, .id = OSP_RESET };
	__be16 symbols[OSP_MAX_TELEGRAM];
	unsigned int count = osp_encode(osp, &reset, symbols);

	spi_stream_put_and_hold(osp->stream, (u8 *)symbols, count, RESET_NS);
}

/*
 * Makes all nodes dark, and ready for INIT. Without osp->can_reset they keep their addresses
 * and registers, and a set-up must begin with osp_put_defaults().
 */
void osp_put_reset(struct osp *osp)
{
	const struct osp_telegram *setup = OSP_TELEGRAM(OSP_BROADCAST, OSP_SETSETUP,
							osp->base_setup);

	if (!osp->can_reset) {
		/* GOSLEEP is one bit from RESET, so the check of the CRC is turned on first. */
		osp_put(osp, setup);
		osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, OSP_GOSLEEP));
		osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, OSP_GOSLEEP));
		/* An E3731i may have flagged the SYNC with which the link has tested its rate. */
		osp_put(osp, OSP_TELEGRAM(OSP_BROADCAST, OSP_CLRERROR));
		return;
	}
	osp_put_reset_telegram(osp);
	/* The answer to INIT must already have the clock that the return port expects. */
	if (osp->base_setup & OSP_SETUP_INVERT_CLOCK)
		osp_put(osp, setup);
}

/* Sends the burst and waits for it. During a check, a waiting frame then goes out. */
int osp_flush(struct osp *osp)
{
	int err = spi_stream_sync(osp->stream);

	ledchain_yield(osp->chain, 0);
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

static bool osp_decode_answer(struct spi_stream_listener *base, struct runs *runs)
{
	struct answer_listener *listener = container_of(base, struct answer_listener, base);

	/* Skip the request: a transceiver echoes it, and the echo can look like the answer. */
	runs->position = base->request_end;
	while (!listener->heard &&
	       osp_manchester_decode(runs, base->oversampling, listener->answer))
		listener->heard = listener->answer->id == listener->id;
	return listener->heard;
}

static int osp_exchange_on_miso(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
				struct osp_telegram *answer)
{
	struct answer_listener listener = {
		.base = {
			.duration_ns = wait_ns,
			.attempt = osp->misses,
			.decode = osp_decode_answer,
		},
		.id = request->id,
		.answer = answer,
	};
	__be16 symbols[OSP_MAX_TELEGRAM];
	unsigned int count = osp_encode(osp, request, symbols);
	int err;

	err = spi_stream_exchange(osp->stream, (u8 *)symbols, count, &listener.base);
	if (err)
		return err;
	return listener.heard ? 0 : -ENXIO;
}

static int osp_exchange_in_loop(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
				struct osp_telegram *answer)
{
	__be16 symbols[OSP_MAX_TELEGRAM];
	unsigned int count = osp_encode(osp, request, symbols);
	int err;

	err = osp_return_port_exchange(osp, (u8 *)symbols, count, wait_ns, answer);
	if (err)
		return err;
	return answer->id == request->id ? 0 : -ENXIO;
}

/*
 * Sends a request once, and waits for its answer. The caller sets @answer->size to the
 * size that it expects, which a return port has to know beforehand.
 */
int osp_exchange(struct osp *osp, const struct osp_telegram *request, u32 wait_ns,
		 struct osp_telegram *answer)
{
	int err;

	if (!osp->chain->readable)
		return -ENXIO;
	if (osp->return_port)
		err = osp_exchange_in_loop(osp, request, wait_ns, answer);
	else
		err = osp_exchange_on_miso(osp, request, wait_ns, answer);
	if (err == -ENXIO)
		osp->misses++;
	ledchain_yield(osp->chain, 0);
	return err;
}
