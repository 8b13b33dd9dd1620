// SPDX-License-Identifier: GPL-2.0-only
/*
 * The I2C framing of ST's DS12631, section 17. W and R are the address bytes.
 *
 *	write	S | W | [W] | [command] | [data] ... | P
 *	read	S | W | [W] | [command] | Sr | R | [data] ... | P
 *	read at	S | W | [W] | [command] | [register] | Sr | R | [data] ... | P
 *
 * In Hamming mode each byte in brackets is two code bytes. A chip that is in the
 * other mode does not acknowledge the repeated address, so it never sees the command.
 */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include <ledchain/hamming.h>
#include <ledchain/i2c-link.h>

#define HEADER_SIZE		2
#define MAX_MESSAGE		((HEADER_SIZE + I2C_LINK_MAX_DATA) * HAMMING_CODES_PER_BYTE)

#define CLOCKS_PER_BYTE		9
#define CLOCKS_PER_CONDITION	1	/* a start or a stop */

static size_t i2c_link_wire_size(const struct i2c_link *link, size_t len)
{
	return link->hamming ? len * HAMMING_CODES_PER_BYTE : len;
}

/* The bus time for messages that hold "bytes" in all, not counting their address bytes. */
static u64 i2c_link_transfer_ns(const struct i2c_link *link, unsigned int messages, size_t bytes)
{
	u64 clocks = (messages + bytes) * CLOCKS_PER_BYTE + (messages + 1) * CLOCKS_PER_CONDITION;

	return clocks * DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, link->rate_hz);
}

/**
 * i2c_link_write_ns() - work out the bus time of an i2c_link_write()
 * @link: the link, with the framing that the write would have
 * @len: the number of data bytes
 *
 * Return: the time in nanoseconds.
 */
u64 i2c_link_write_ns(const struct i2c_link *link, size_t len)
{
	return i2c_link_transfer_ns(link, 1, i2c_link_wire_size(link, HEADER_SIZE + len));
}
EXPORT_SYMBOL_GPL(i2c_link_write_ns);

/**
 * i2c_link_read_ns() - work out the bus time of an i2c_link_read()
 * @link: the link, with the framing that the read would have
 * @len: the number of bytes in the reply
 *
 * Return: the time in nanoseconds.
 */
u64 i2c_link_read_ns(const struct i2c_link *link, size_t len)
{
	return i2c_link_transfer_ns(link, 2, i2c_link_wire_size(link, HEADER_SIZE + len));
}
EXPORT_SYMBOL_GPL(i2c_link_read_ns);

static void i2c_link_charge(const struct i2c_link *link, u64 ns)
{
	if (link->charge)
		link->charge(link->charge_context, ns);
}

static void i2c_link_append(const struct i2c_link *link, struct i2c_msg *msg, const u8 *data,
			    size_t len)
{
	if (link->hamming)
		ledchain_hamming_encode(msg->buf + msg->len, data, len);
	else
		memcpy(msg->buf + msg->len, data, len);
	msg->len += i2c_link_wire_size(link, len);
}

static struct i2c_msg i2c_link_begin_message(const struct i2c_link *link, u8 command, u8 *buffer)
{
	struct i2c_msg msg = { .addr = link->address, .buf = buffer };
	const u8 header[HEADER_SIZE] = { i2c_8bit_addr_from_msg(&msg), command };

	i2c_link_append(link, &msg, header, sizeof(header));
	return msg;
}

/* Turns the result of i2c_transfer() for "count" messages into 0 or an error. */
static int i2c_link_result(int result, int count)
{
	if (result < 0)
		return result;
	return result == count ? 0 : -EIO;
}

/**
 * i2c_link_write() - send a command and its data as one message
 * @link: the link
 * @command: the command
 * @data: the bytes that follow the command
 * @len: their number, at most I2C_LINK_MAX_DATA
 *
 * Return: 0, -EMSGSIZE if @len is too large, or the adapter's error.
 */
int i2c_link_write(const struct i2c_link *link, u8 command, const u8 *data, size_t len)
{
	u8 buffer[MAX_MESSAGE];
	struct i2c_msg msg = i2c_link_begin_message(link, command, buffer);

	if (len > I2C_LINK_MAX_DATA)
		return -EMSGSIZE;
	i2c_link_append(link, &msg, data, len);
	i2c_link_charge(link, i2c_link_write_ns(link, len));
	return i2c_link_result(i2c_transfer(link->adapter, &msg, 1), 1);
}
EXPORT_SYMBOL_GPL(i2c_link_write);

static int i2c_link_exchange(const struct i2c_link *link, const struct i2c_msg *request, u8 *data,
			     size_t len)
{
	u8 reply[MAX_MESSAGE];
	struct i2c_msg msgs[] = {
		*request,
		{
			.addr = link->address,
			.flags = I2C_M_RD,
			.len = i2c_link_wire_size(link, len),
			.buf = reply,
		},
	};
	int err;

	if (len > I2C_LINK_MAX_DATA)
		return -EMSGSIZE;
	i2c_link_charge(link, i2c_link_transfer_ns(link, ARRAY_SIZE(msgs),
						   msgs[0].len + msgs[1].len));
	err = i2c_link_result(i2c_transfer(link->adapter, msgs, ARRAY_SIZE(msgs)),
			      ARRAY_SIZE(msgs));
	if (err)
		return err;
	if (link->hamming)
		return ledchain_hamming_decode(data, reply, len);
	memcpy(data, reply, len);
	return 0;
}

/**
 * i2c_link_read() - send a command and take its reply, in one transfer
 * @link: the link
 * @command: the command
 * @data: receives the reply; not written after an error
 * @len: the size of the reply, at most I2C_LINK_MAX_DATA
 *
 * Return: 0, -EMSGSIZE if @len is too large, -EBADMSG for a bad code byte, or
 * the adapter's error.
 */
int i2c_link_read(const struct i2c_link *link, u8 command, u8 *data, size_t len)
{
	u8 buffer[HEADER_SIZE * HAMMING_CODES_PER_BYTE];
	struct i2c_msg request = i2c_link_begin_message(link, command, buffer);

	return i2c_link_exchange(link, &request, data, len);
}
EXPORT_SYMBOL_GPL(i2c_link_read);

/**
 * i2c_link_read_at() - send a command and a register's address, and take the reply
 * @link: the link
 * @command: the command
 * @reg: the first register to read
 * @data: receives the reply; not written after an error
 * @len: the size of the reply, at most I2C_LINK_MAX_DATA
 *
 * Return: the same as i2c_link_read().
 */
int i2c_link_read_at(const struct i2c_link *link, u8 command, u8 reg, u8 *data, size_t len)
{
	u8 buffer[(HEADER_SIZE + sizeof(reg)) * HAMMING_CODES_PER_BYTE];
	struct i2c_msg request = i2c_link_begin_message(link, command, buffer);

	i2c_link_append(link, &request, &reg, sizeof(reg));
	return i2c_link_exchange(link, &request, data, len);
}
EXPORT_SYMBOL_GPL(i2c_link_read_at);

/**
 * i2c_link_run() - send a command that keeps the chip busy, and wait for its end
 * @link: the link
 * @command: a command without data
 * @busy_ms: how long to wait. The wait follows an error too, because the chip
 *	may have received the command.
 *
 * A busy chip stretches the clock of any transfer on the bus, and not every
 * adapter supports that. So the bus stays locked during the wait, and the wait
 * is charged as bus time.
 *
 * Return: 0 or a negative error.
 */
int i2c_link_run(const struct i2c_link *link, u8 command, unsigned int busy_ms)
{
	u8 buffer[HEADER_SIZE * HAMMING_CODES_PER_BYTE];
	struct i2c_msg msg = i2c_link_begin_message(link, command, buffer);
	int result;

	i2c_link_charge(link, i2c_link_write_ns(link, 0) + (u64)busy_ms * NSEC_PER_MSEC);
	i2c_lock_bus(link->adapter, I2C_LOCK_SEGMENT);
	result = __i2c_transfer(link->adapter, &msg, 1);
	msleep(busy_ms);
	i2c_unlock_bus(link->adapter, I2C_LOCK_SEGMENT);
	return i2c_link_result(result, 1);
}
EXPORT_SYMBOL_GPL(i2c_link_run);

/**
 * i2c_link_check_vacant() - check that no device answers at an address
 * @link: any link on that bus
 * @address: the 7-bit address
 *
 * No data is sent to the address. The test is an empty write, or a read of one
 * byte if the adapter cannot do an empty write.
 *
 * Return: 0 if nothing answers, -EADDRINUSE if something does, or the adapter's
 * error if the test failed.
 */
int i2c_link_check_vacant(const struct i2c_link *link, u8 address)
{
	u8 ignored;
	struct i2c_msg msg = { .addr = address, .buf = &ignored };
	int err;

	if (i2c_check_quirks(link->adapter, I2C_AQ_NO_ZERO_LEN_WRITE)) {
		msg.flags = I2C_M_RD;
		msg.len = sizeof(ignored);
	}
	i2c_link_charge(link, i2c_link_transfer_ns(link, 1, msg.len));
	err = i2c_link_result(i2c_transfer(link->adapter, &msg, 1), 1);
	if (i2c_link_is_nack(err))
		return 0;
	if (err)
		return err;
	return -EADDRINUSE;
}
EXPORT_SYMBOL_GPL(i2c_link_check_vacant);

/* Behind multiplexers, the rate is that of the controller at their root. */
static u32 i2c_link_bus_rate_hz(struct i2c_adapter *adapter)
{
	u32 rate_hz = 0;

	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);
	if (device_property_read_u32(&adapter->dev, "clock-frequency", &rate_hz) &&
	    adapter->dev.parent)
		device_property_read_u32(adapter->dev.parent, "clock-frequency", &rate_hz);
	if (!rate_hz)
		return I2C_MAX_STANDARD_MODE_FREQ;
	return rate_hz;
}

/**
 * i2c_link_init() - set a link up, with the client's address and plain framing
 * @link: the link
 * @client: the chip
 * @max_rate_hz: the fastest clock that the chip allows
 *
 * Return: 0 or a negative error, which has been logged.
 */
int i2c_link_init(struct i2c_link *link, struct i2c_client *client, u32 max_rate_hz)
{
	*link = (struct i2c_link) {
		.adapter = client->adapter,
		.rate_hz = i2c_link_bus_rate_hz(client->adapter),
		.address = client->addr,
	};
	if (!i2c_check_functionality(link->adapter, I2C_FUNC_I2C))
		return dev_err_probe(&client->dev, -EOPNOTSUPP,
				     "the adapter must do I2C transfers, not only SMBus\n");
	if (link->rate_hz > max_rate_hz)
		return dev_err_probe(&client->dev, -EINVAL,
				     "the bus's clock-frequency must be at most %u\n", max_rate_hz);
	return 0;
}
EXPORT_SYMBOL_GPL(i2c_link_init);

MODULE_AUTHOR("The ledchain authors");
MODULE_DESCRIPTION("I2C framing with a repeated address and Hamming code for LED chains");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEDCHAIN_VERSION);
