// SPDX-License-Identifier: GPL-2.0-only
/*
 * How answers come back in a loop: the last node clocks them into a second SPI
 * controller, in target mode. The SPI core has no timeout for such a transfer.
 */
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "osp.h"

/* Nothing tells when the target's message pump has armed the hardware. */
#define ARMING_US	100
#define LATENCY_MS	10

struct osp_return_port {
	struct spi_device *spi;
	struct completion received;
	u8 bytes[OSP_MAX_TELEGRAM] __aligned(ARCH_KMALLOC_MINALIGN);
};

static void osp_answer_received(void *context)
{
	complete(context);
}

/* An abort that comes before the transfer has begun does nothing, so it is repeated. */
static void osp_wait_or_abort(struct osp_return_port *port, unsigned long timeout)
{
	while (!wait_for_completion_timeout(&port->received, timeout)) {
		spi_target_abort(port->spi);
		timeout = msecs_to_jiffies(LATENCY_MS);
	}
}

/*
 * A stray clock pulse before an answer moves it by one bit, and pushes the last bit of the
 * CRC out. This moves the bytes back, and fills that bit in. The other seven are still checked.
 */
static void osp_align_answer(u8 *bytes, unsigned int size)
{
	unsigned int i, last = size - 1;

	if (bytes[0] >> 4 == OSP_PREAMBLE)
		return;
	for (i = 0; i < last; i++)
		bytes[i] = bytes[i] << 1 | bytes[i + 1] >> 7;
	bytes[last] = bytes[last] << 1 | (osp_crc(bytes, last) & 1);
}

/* Arms the port, sends the encoded request, and receives an answer of @answer->size bytes. */
int osp_return_port_exchange(struct osp *osp, const u8 *request, unsigned int symbols, u32 wait_ns,
			     struct osp_telegram *answer)
{
	struct osp_return_port *port = osp->return_port;
	struct spi_transfer transfer = {
		.rx_buf = port->bytes,
		.len = OSP_TELEGRAM_SIZE(answer->size),
	};
	struct spi_message message;
	int err;

	reinit_completion(&port->received);
	spi_message_init_with_transfers(&message, &transfer, 1);
	message.complete = osp_answer_received;
	message.context = &port->received;
	err = spi_async(port->spi, &message);
	if (err)
		return err;

	/* After every other missed answer, the target gets more time to arm. */
	fsleep(osp->misses % 2 ? 10 * ARMING_US : ARMING_US);
	/* The timeout is this pause, which scales with the chain, plus the latency. */
	spi_stream_put(osp->stream, request, symbols);
	spi_stream_pause(osp->stream, wait_ns / NSEC_PER_USEC);
	err = spi_stream_sync(osp->stream);
	osp_wait_or_abort(port, err ? 0 : msecs_to_jiffies(LATENCY_MS) + 1);
	if (err)
		return err;

	if (message.status)
		return -ENXIO;
	osp_align_answer(port->bytes, transfer.len);
	return osp_unpack(port->bytes, transfer.len, answer) ? -ENXIO : 0;
}

static int osp_return_port_probe(struct spi_device *spi)
{
	if (!spi_controller_is_target(spi->controller))
		return dev_err_probe(&spi->dev, -EINVAL, "the controller must be in target mode\n");
	return 0;
}

static const struct of_device_id osp_return_port_of_match[] = {
	{ .compatible = "ams,osp-return-port" },
	{ }
};

static const struct spi_device_id osp_return_port_ids[] = {
	{ "osp-return-port" },
	{ }
};

static struct spi_driver osp_return_port_driver = {
	.driver = {
		.name = "ledchain-osp-return",
		.of_match_table = osp_return_port_of_match,
	},
	.id_table = osp_return_port_ids,
	.probe = osp_return_port_probe,
};

int osp_return_port_attach(struct osp *osp)
{
	struct fwnode_handle *fwnode;
	struct device_link *link;
	struct device *dev;

	osp->return_port = devm_kzalloc(osp->dev, sizeof(*osp->return_port), GFP_KERNEL);
	if (!osp->return_port)
		return -ENOMEM;
	init_completion(&osp->return_port->received);

	fwnode = fwnode_find_reference(dev_fwnode(osp->dev), "ams,return-port", 0);
	if (IS_ERR(fwnode))
		return dev_err_probe(osp->dev, -EINVAL, "ams,return-port must be a phandle\n");
	dev = driver_find_device_by_fwnode(&osp_return_port_driver.driver, fwnode);
	fwnode_handle_put(fwnode);
	if (!dev)
		return dev_err_probe(osp->dev, -EPROBE_DEFER, "waiting for ams,return-port\n");

	/* The link holds the device, and unbinds the chain before the port. */
	link = device_link_add(osp->dev, dev, DL_FLAG_AUTOREMOVE_CONSUMER);
	osp->return_port->spi = to_spi_device(dev);
	put_device(dev);
	return link ? 0 : -ENOMEM;
}

int osp_return_port_register(void)
{
	return spi_register_driver(&osp_return_port_driver);
}

void osp_return_port_unregister(void)
{
	spi_unregister_driver(&osp_return_port_driver);
}
