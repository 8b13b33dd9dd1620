// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS1163's I2C bridge (6.8). It knows two transfers: a write of 2 to 7 bytes,
 * and a write of a register address followed by a read.
 */
#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>

#include "osp.h"

/* SCL is the clock divided by 16 * speed + 14 (6.8.2). */
#define CLOCK_HZ		19200000
#define SCL_HZ(speed)		(CLOCK_HZ / (16 * (speed) + 14))
#define SLOWEST_SPEED		15
#define CLOCKS_PER_BYTE		9
/* Beyond the telegram's payload: a second address, start and stop, and 5 % for a slow clock. */
#define SPARE_BYTES		2

#define BUSY_READS		10
#define BUSY_WAIT_US		1000

struct osp_bridge {
	struct osp_node *node;
	u8 speed;
	struct i2c_adapter adapter;
};

/* Reads I2CCFG until the bridge is idle. If it stays busy, @config says so. */
static int osp_wait_for_bridge(struct osp_node *n, u8 *config)
{
	unsigned int reads;
	int err;

	for (reads = 0; reads < BUSY_READS; reads++) {
		err = osp_read(n, OSP_READI2CCFG, config, 1);
		if (err || !(*config & OSP_I2C_BUSY))
			return err;
		fsleep(BUSY_WAIT_US);
	}
	return 0;
}

/* Returns the I2CCFG bits that the request needs. */
static int osp_make_i2c_request(struct osp_node *n, const struct i2c_msg *write,
				const struct i2c_msg *read, struct osp_telegram *request)
{
	*request = (struct osp_telegram) { .address = n->address, .payload = { write->addr << 1 } };
	if (!read) {
		/* On the I2C bus, a write looks the same in both address modes. */
		request->id = OSP_I2CWRITE;
		request->size = 1 + write->len;
		if ((write->flags & I2C_M_RD) || write->len < 2 || request->size == 7 ||
		    (request->size == 5 && n->behind_e3731i))
			return -EOPNOTSUPP;
		memcpy(request->payload + 1, write->buf, write->len);
		return 0;
	}

	request->id = OSP_I2CREAD;
	request->size = 3;
	if (write->len == 1) {
		request->payload[1] = write->buf[0];
		request->payload[2] = read->len;
		return 0;
	}
	if (write->buf[0] > 0x0f)
		return -EOPNOTSUPP;
	put_unaligned_be16(get_unaligned_be16(write->buf) << 4 | read->len, request->payload + 1);
	return OSP_I2C_12_BIT;
}

/*
 * @config comes in as the I2CCFG that the request needs, and goes out as the I2CCFG that
 * was read last, which shows a NACK or a busy bridge. An error is one of the OSP link.
 */
static int osp_run_i2c_request(struct osp_bridge *bridge, const struct osp_telegram *request,
			       struct i2c_msg *read, u8 *config)
{
	unsigned int bytes = request->size + (read ? read->len : 0) + SPARE_BYTES;
	u32 busy_ns = bytes * CLOCKS_PER_BYTE * (NSEC_PER_SEC / SCL_HZ(bridge->speed));
	struct osp_node *n = bridge->node;
	u8 wanted = *config, last[OSP_MAX_PAYLOAD];
	int err;

	err = osp_wait_for_bridge(n, config);
	if (err || (*config & OSP_I2C_BUSY))
		return err;
	if ((*config & (OSP_I2C_12_BIT | OSP_I2C_SPEED)) != wanted) {
		err = osp_command(n, OSP_TELEGRAM(n->address, OSP_SETI2CCFG, wanted), OSP_TRIES,
				  NULL);
		if (err)
			return err;
	}
	/*
	 * The node must confirm the request, because I2CCFG shows a lost one as a success.
	 * It is not retried, because an I2C transfer may have side effects.
	 */
	err = osp_slow_command(n, request, busy_ns);
	if (err)
		return err;

	err = osp_wait_for_bridge(n, config);
	if (err || !read || (*config & (OSP_I2C_BUSY | OSP_I2C_NACK)))
		return err;
	err = osp_read(n, OSP_READLAST, last, sizeof(last));
	if (!err)
		memcpy(read->buf, last + sizeof(last) - read->len, read->len);
	return err;
}

static int osp_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct osp_bridge *bridge = i2c_get_adapdata(adapter);
	struct i2c_msg *read = count == 2 ? &msgs[1] : NULL;
	struct osp *osp = osp_of(bridge->node);
	struct osp_telegram request;
	int mode, err;
	u8 config;

	if ((msgs[0].flags | msgs[count - 1].flags) & (I2C_M_TEN | I2C_M_RECV_LEN))
		return -EOPNOTSUPP;
	mode = osp_make_i2c_request(bridge->node, &msgs[0], read, &request);
	if (mode < 0)
		return mode;
	config = mode | FIELD_PREP(OSP_I2C_SPEED, bridge->speed);

	err = ledchain_lock(osp->chain);
	if (err)
		return err;
	err = -ENODATA;
	if (bridge->node->part == OSP_AS1163)
		err = osp_run_i2c_request(bridge, &request, read, &config);
	err = ledchain_user_result(osp->chain, err);
	ledchain_unlock(osp->chain);

	if (err)
		return err == -ENODATA ? -EIO : err;
	if (config & OSP_I2C_BUSY)
		return -ETIMEDOUT;
	return config & OSP_I2C_NACK ? -ENXIO : count;
}

static u32 osp_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA;
}

static const struct i2c_algorithm osp_i2c_algorithm = {
	.master_xfer = osp_i2c_xfer,
	.functionality = osp_i2c_functionality,
};

static const struct i2c_adapter_quirks osp_i2c_quirks = {
	.flags = I2C_AQ_COMB_WRITE_THEN_READ | I2C_AQ_NO_ZERO_LEN | I2C_AQ_NO_CLK_STRETCH,
	.max_write_len = OSP_MAX_PAYLOAD - 1,
	.max_read_len = OSP_MAX_PAYLOAD,
	.max_comb_1st_msg_len = 2,
	.max_comb_2nd_msg_len = OSP_MAX_PAYLOAD,
};

static void osp_put_fwnode(void *fwnode)
{
	fwnode_handle_put(fwnode);
}

int osp_bridge_register(struct osp_node *n)
{
	struct fwnode_handle *fwnode = fwnode_get_named_child_node(n->node->fwnode, "i2c");
	u32 bus_hz = I2C_MAX_STANDARD_MODE_FREQ;
	struct osp *osp = osp_of(n);
	struct osp_bridge *bridge;
	int err;

	err = devm_add_action_or_reset(osp->dev, osp_put_fwnode, fwnode);
	if (err)
		return err;
	err = ledchain_read_u32(osp->dev, fwnode, "clock-frequency", SCL_HZ(SLOWEST_SPEED),
				I2C_MAX_FAST_MODE_PLUS_FREQ, &bus_hz);
	if (err)
		return err;
	bridge = devm_kzalloc(osp->dev, sizeof(*bridge), GFP_KERNEL);
	if (!bridge)
		return -ENOMEM;
	bridge->node = n;
	for (bridge->speed = 1; SCL_HZ(bridge->speed) > bus_hz; bridge->speed++)
		;

	bridge->adapter.owner = THIS_MODULE;
	bridge->adapter.algo = &osp_i2c_algorithm;
	bridge->adapter.quirks = &osp_i2c_quirks;
	/* As the chain's child, the adapter suspends before the chain and resumes after it. */
	bridge->adapter.dev.parent = &osp->chain->dev;
	device_set_node(&bridge->adapter.dev, fwnode);
	snprintf(bridge->adapter.name, sizeof(bridge->adapter.name), "%s-node%u",
		 dev_name(&osp->chain->dev), n->node->number);
	i2c_set_adapdata(&bridge->adapter, bridge);
	err = osp_gpio_register(n, bridge->adapter.name);
	if (err)
		return err;
	return devm_i2c_add_adapter(osp->dev, &bridge->adapter);
}
