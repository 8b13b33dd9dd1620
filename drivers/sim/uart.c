// SPDX-License-Identifier: GPL-2.0-only
/*
 * The virtual serial port. Like a tty, it returns from a write while the bytes
 * are still going out, and delivers from a work item once bytes have arrived.
 */
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/serdev.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include <ledchain/compat.h>

#include "bus.h"
#include "uart.h"

#define BAUD_AT_OPEN	9600
#define CHAR_BITS	10
/* Under load the length of a break varies, so the bus time counts this many bits for each. */
#define BREAK_BITS	14
#define MAX_JUNK	1024
#define MAX_LATE_MS	10000

/* Bytes on their way to the host. The host has already accepted the first @taken. */
struct arrival {
	struct list_head link;
	u64 due_ns;
	size_t taken;
	size_t len;
	u8 data[];
};

/* The next @count echoes or answers each lose @bytes, as when a receive FIFO overruns. */
struct overrun {
	unsigned int count;
	unsigned int bytes;
};

/*
 * The bus lock covers all fields that change. @self is a stand-in model, through which
 * the port logs its own violations.
 */
struct sim_uart {
	struct sim_bus *bus;
	struct sim_model *model;
	struct sim_model self;
	struct serdev_controller *ctrl;
	bool echo;
	bool can_break;
	bool ignores_break;
	u32 chunk_size;
	u32 tx_delay_us;

	bool open;
	bool flow_control;
	enum serdev_parity parity;
	u32 baud;
	bool breaking;
	u64 break_from_ns;
	u64 sent_ns;
	u64 answered_ns;
	struct list_head arrivals;
	struct work_struct deliver;

	struct arrival *before_answer;
	unsigned int bad_echoes;
	struct overrun echo_overrun;
	struct overrun answer_overrun;
	unsigned int dropped_breaks;
	unsigned int late_ms;
};

static u64 sim_uart_bits_ns(struct sim_uart *uart, unsigned int bits)
{
	return div_u64((u64)bits * NSEC_PER_SEC, uart->baud);
}

static struct arrival *sim_uart_new_arrival(const u8 *data, size_t len)
{
	struct arrival *arrival = kzalloc(struct_size(arrival, data, len), GFP_KERNEL);

	if (arrival) {
		arrival->len = len;
		if (data)
			memcpy(arrival->data, data, len);
	}
	return arrival;
}

/* Takes ownership of @arrival. If it is NULL, the bytes are lost, as in an overrun. */
static void sim_uart_queue_arrival(struct sim_uart *uart, struct arrival *arrival, u64 due_ns)
{
	if (!arrival || !arrival->len || !uart->open) {
		kfree(arrival);
		return;
	}
	/* Bytes are delivered in order, so all later ones wait behind a late one. */
	arrival->due_ns = due_ns + (u64)uart->late_ms * NSEC_PER_MSEC;
	uart->late_ms = 0;
	list_add_tail(&arrival->link, &uart->arrivals);
	queue_work(system_highpri_wq, &uart->deliver);
}

static bool sim_uart_deliver_whole(struct sim_uart *uart, struct arrival *arrival)
{
	s64 early_ns = arrival->due_ns - ktime_get_ns();

	if (early_ns > 0) {
		unsigned long us = DIV_ROUND_UP_ULL(early_ns, NSEC_PER_USEC);

		usleep_range(us, us + 10);
	}
	while (arrival->taken < arrival->len) {
		size_t taken = min_t(size_t, arrival->len - arrival->taken, uart->chunk_size);

		taken = serdev_controller_receive_buf(uart->ctrl, arrival->data + arrival->taken,
						      taken);
		if (!taken)
			return false;
		arrival->taken += taken;
	}
	return true;
}

/* What the driver refuses is offered again when more arrives, as a tty does. */
static void sim_uart_deliver(struct work_struct *work)
{
	struct sim_uart *uart = container_of(work, struct sim_uart, deliver);
	struct arrival *arrival;

	sim_bus_lock(uart->bus);
	while (uart->open && !list_empty(&uart->arrivals)) {
		arrival = list_first_entry(&uart->arrivals, struct arrival, link);
		sim_bus_unlock(uart->bus);
		if (!sim_uart_deliver_whole(uart, arrival))
			return;
		sim_bus_lock(uart->bus);
		list_del(&arrival->link);
		kfree(arrival);
	}
	sim_bus_unlock(uart->bus);
}

static void sim_uart_disturb(struct sim_uart *uart)
{
	if (uart->model)
		uart->model->ops->uart->disturbed(uart->model);
}

/* Takes bytes out of the middle of @data, and returns how many are left. */
static size_t sim_uart_overrun(struct sim_uart *uart, struct overrun *overrun, u8 *data, size_t len)
{
	size_t left = len - min_t(size_t, overrun->bytes, len);

	if (!overrun->count)
		return len;
	overrun->count--;
	memmove(data + left - left / 2, data + len - left / 2, left / 2);
	sim_uart_disturb(uart);
	return left;
}

static void sim_uart_expect_drained(struct sim_uart *uart, const char *what)
{
	if (ktime_get_ns() < uart->sent_ns)
		sim_violation(&uart->self, "%s while bytes are still going out", what);
}

static void sim_uart_expect_free_line(struct sim_uart *uart)
{
	if (max(ktime_get_ns(), uart->sent_ns) < uart->answered_ns)
		uart->model->ops->uart->collision(uart->model);
}

static void sim_uart_send_answer(struct sim_uart *uart, struct sim_uart_answer *answer)
{
	struct sim_bus *bus = uart->bus;

	if (uart->before_answer) {
		sim_uart_queue_arrival(uart, uart->before_answer, bus->now_ns);
		uart->before_answer = NULL;
		sim_uart_disturb(uart);
	}
	sim_bus_spend(bus, answer->wait_ns + sim_uart_bits_ns(uart, answer->len * CHAR_BITS));
	uart->answered_ns = bus->now_ns;
	sim_add_noise(bus, answer->data, answer->len);
	answer->len = sim_uart_overrun(uart, &uart->answer_overrun, answer->data, answer->len);
	sim_uart_queue_arrival(uart, sim_uart_new_arrival(answer->data, answer->len), bus->now_ns);
}

static void sim_uart_send_chars(struct sim_uart *uart, const struct arrival *line,
				struct sim_uart_answer *answer)
{
	struct sim_uart_char c = {
		.baud = uart->baud,
		.has_parity = uart->parity != SERDEV_PARITY_NONE,
	};
	u64 char_ns = sim_uart_bits_ns(uart, c.has_parity ? CHAR_BITS + 1 : CHAR_BITS);
	size_t i;

	for (i = 0; i < line->len; i++) {
		c.start_ns = uart->bus->now_ns;
		c.value = line->data[i];
		c.parity = hweight8(c.value) & 1;
		if (uart->parity == SERDEV_PARITY_ODD)
			c.parity = !c.parity;
		sim_bus_spend(uart->bus, char_ns);
		if (uart->model)
			uart->model->ops->uart->receive(uart->model, &c, answer);
	}
	uart->sent_ns = uart->bus->now_ns;
}

static int sim_uart_transmit(struct sim_uart *uart, const u8 *data, size_t len)
{
	struct sim_uart_answer answer = { };
	struct sim_bus *bus = uart->bus;
	struct arrival *line;

	if (!uart->open || !len)
		return 0;
	if (sim_transfer_fails(bus)) {
		sim_uart_disturb(uart);
		return -EIO;
	}
	if (uart->flow_control)
		sim_violation(&uart->self, "write with flow control on: nothing drives CTS");
	if (uart->breaking) {
		sim_violation(&uart->self, "write during a break");
		return len;
	}
	line = sim_uart_new_arrival(data, len);
	if (!line)
		return -ENOMEM;

	sim_uart_expect_free_line(uart);
	sim_wire_log(bus, uart->baud, data, len, 0);
	sim_add_noise(bus, line->data, len);
	bus->now_ns += (u64)uart->tx_delay_us * NSEC_PER_USEC;
	sim_uart_send_chars(uart, line, &answer);

	if (uart->echo && uart->bad_echoes) {
		uart->bad_echoes--;
		line->data[len - 1] ^= 0x10;
		sim_uart_disturb(uart);
	}
	if (uart->echo) {
		line->len = sim_uart_overrun(uart, &uart->echo_overrun, line->data, len);
		sim_uart_queue_arrival(uart, line, uart->sent_ns);
	} else {
		kfree(line);
	}
	if (answer.len)
		sim_uart_send_answer(uart, &answer);
	if (bus->noise_ppm)
		sim_uart_disturb(uart);
	return len;
}

static serdev_write_buf_t sim_uart_write(struct serdev_controller *ctrl, const u8 *data, size_t len)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);
	int ret;

	sim_message_begin(uart->bus);
	ret = sim_uart_transmit(uart, data, len);
	sim_bus_unlock(uart->bus);
	return ret;
}

static void sim_uart_begin_break(struct sim_uart *uart)
{
	struct sim_bus *bus = uart->bus;

	sim_uart_expect_drained(uart, "break");
	sim_uart_expect_free_line(uart);
	uart->break_from_ns = bus->now_ns;
	bus->busy_ns += sim_uart_bits_ns(uart, BREAK_BITS);
	sim_wire_log(bus, uart->baud, NULL, 0, 0);
	if (uart->echo)
		sim_uart_queue_arrival(uart, sim_uart_new_arrival(NULL, 1),
				       bus->now_ns + sim_uart_bits_ns(uart, CHAR_BITS));
}

static void sim_uart_end_break(struct sim_uart *uart)
{
	if (uart->dropped_breaks) {
		uart->dropped_breaks--;
		sim_uart_disturb(uart);
	} else if (uart->model) {
		uart->model->ops->uart->line_break(uart->model,
						   uart->bus->now_ns - uart->break_from_ns);
	}
}

/* As on a PL011, only -1 starts a break. */
static int __maybe_unused sim_uart_break(struct serdev_controller *ctrl, unsigned int state)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);
	bool on = (int)state == -1;

	if (!uart->can_break)
		return -EOPNOTSUPP;

	sim_bus_lock(uart->bus);
	/* The serial core reports success for a port that has no way to make a break. */
	if (on && uart->ignores_break) {
		sim_uart_disturb(uart);
		on = false;
	}
	if (on && !uart->breaking)
		sim_uart_begin_break(uart);
	if (!on && uart->breaking)
		sim_uart_end_break(uart);
	uart->breaking = on;
	sim_bus_unlock(uart->bus);
	return 0;
}

static unsigned int sim_uart_set_baudrate(struct serdev_controller *ctrl, unsigned int baud)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);

	sim_bus_lock(uart->bus);
	if (baud && baud != uart->baud) {
		sim_uart_expect_drained(uart, "baud rate change");
		uart->baud = baud;
	}
	baud = uart->baud;
	sim_bus_unlock(uart->bus);
	return baud;
}

static int sim_uart_set_parity(struct serdev_controller *ctrl, enum serdev_parity parity)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);

	sim_bus_lock(uart->bus);
	if (parity != uart->parity)
		sim_uart_expect_drained(uart, "parity change");
	uart->parity = parity;
	sim_bus_unlock(uart->bus);
	return 0;
}

static void sim_uart_set_flow_control(struct serdev_controller *ctrl, bool enable)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);

	sim_bus_lock(uart->bus);
	uart->flow_control = enable;
	sim_bus_unlock(uart->bus);
}

/* Waits in whole jiffies, as the serial core does, to be no faster than a real port. */
static void sim_uart_wait_until_sent(struct serdev_controller *ctrl, long timeout)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);
	unsigned long start = jiffies;
	u64 sent_ns;

	sim_bus_lock(uart->bus);
	sent_ns = uart->sent_ns;
	sim_bus_unlock(uart->bus);
	while (ktime_get_ns() < sent_ns && (!timeout || jiffies - start <= timeout))
		schedule_timeout_uninterruptible(1);
}

static int sim_uart_open(struct serdev_controller *ctrl)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);

	sim_bus_lock(uart->bus);
	uart->open = true;
	uart->flow_control = true;
	uart->parity = SERDEV_PARITY_NONE;
	uart->baud = BAUD_AT_OPEN;
	sim_bus_unlock(uart->bus);
	return 0;
}

static void sim_uart_close(struct serdev_controller *ctrl)
{
	struct sim_uart *uart = serdev_controller_get_drvdata(ctrl);
	struct arrival *arrival, *next;

	sim_uart_wait_until_sent(ctrl, 0);
	sim_bus_lock(uart->bus);
	uart->open = false;
	uart->breaking = false;
	sim_bus_unlock(uart->bus);

	/* Nothing joins the list of a closed port. */
	cancel_work_sync(&uart->deliver);
	list_for_each_entry_safe(arrival, next, &uart->arrivals, link)
		kfree(arrival);
	INIT_LIST_HEAD(&uart->arrivals);
}

static const struct serdev_controller_ops sim_uart_serdev_ops = {
	.open = sim_uart_open,
	.close = sim_uart_close,
	.write_buf = sim_uart_write,
	.set_baudrate = sim_uart_set_baudrate,
	.set_parity = sim_uart_set_parity,
	.set_flow_control = sim_uart_set_flow_control,
	.wait_until_sent = sim_uart_wait_until_sent,
	SERDEV_BREAK_CTL_OP(sim_uart_break)
};

/* Sends @count random bytes to the host, or zeros if @seed is NULL. */
static int sim_uart_inject_bytes(struct sim_uart *uart, int count, const int *seed,
				 bool before_answer)
{
	struct arrival *arrival;
	struct rnd_state random;

	if (count < 1 || count > MAX_JUNK)
		return -ERANGE;
	arrival = sim_uart_new_arrival(NULL, count);
	if (!arrival)
		return -ENOMEM;
	if (seed) {
		prandom_seed_state(&random, *seed);
		prandom_bytes_state(&random, arrival->data, count);
	}
	if (before_answer) {
		kfree(uart->before_answer);
		uart->before_answer = arrival;
	} else {
		sim_uart_queue_arrival(uart, arrival, uart->bus->now_ns);
		sim_uart_disturb(uart);
	}
	return 0;
}

static int sim_uart_inject_number(unsigned int *setting, int value, int max)
{
	if (value < 0 || value > max)
		return -ERANGE;
	*setting = value;
	return 0;
}

static int sim_uart_inject_overrun(struct overrun *overrun, int count, int bytes)
{
	if (count < 0 || bytes < 1)
		return -ERANGE;
	*overrun = (struct overrun) { count, bytes };
	return 0;
}

static int sim_uart_inject(struct sim_bus *bus, const char *word, const int *numbers, int count)
{
	struct sim_uart *uart = bus->controller;
	size_t prefix = str_has_prefix(word, "answer-");
	bool before_answer = prefix > 0;

	if (!strcmp(word + prefix, "junk") && count == 2)
		return sim_uart_inject_bytes(uart, numbers[0], &numbers[1], before_answer);
	if (!strcmp(word + prefix, "zeros") && count == 1)
		return sim_uart_inject_bytes(uart, numbers[0], NULL, before_answer);
	if (!strcmp(word, "bad-echo") && count == 1)
		return sim_uart_inject_number(&uart->bad_echoes, numbers[0], INT_MAX);
	if (!strcmp(word, "drop-echo") && count == 2)
		return sim_uart_inject_overrun(&uart->echo_overrun, numbers[0], numbers[1]);
	if (!strcmp(word, "drop-answer") && count == 2)
		return sim_uart_inject_overrun(&uart->answer_overrun, numbers[0], numbers[1]);
	if (!strcmp(word, "drop-break") && count == 1)
		return sim_uart_inject_number(&uart->dropped_breaks, numbers[0], INT_MAX);
	if (!strcmp(word, "receive-late") && count == 1)
		return sim_uart_inject_number(&uart->late_ms, numbers[0], MAX_LATE_MS);
	if (!strcmp(word, "heal") && count == 0) {
		kfree(uart->before_answer);
		uart->before_answer = NULL;
		uart->bad_echoes = 0;
		uart->echo_overrun.count = 0;
		uart->answer_overrun.count = 0;
		uart->dropped_breaks = 0;
		uart->late_ms = 0;
	}
	return -ENOENT;
}

static void sim_uart_put_controller(void *data)
{
	struct sim_uart *uart = data;

	sim_bus_lock(uart->bus);
	uart->bus->inject = NULL;
	sim_bus_unlock(uart->bus);
	sim_uart_close(uart->ctrl);
	kfree(uart->before_answer);
	serdev_controller_put(uart->ctrl);
}

static void sim_uart_remove_controller(void *ctrl)
{
	serdev_controller_remove(ctrl);
}

static int sim_uart_create(struct sim_bus *bus)
{
	struct device *dev = bus->dev;
	struct serdev_controller *ctrl;
	struct sim_uart *uart;
	u32 chunk_size = U32_MAX;
	int err;

	device_property_read_u32(dev, "ledchain,rx-chunk-size", &chunk_size);
	if (!chunk_size)
		return dev_err_probe(dev, -EINVAL, "ledchain,rx-chunk-size must be 1 or more\n");
	if (bus->num_models > 1)
		return dev_err_probe(dev, -EINVAL, "a serial port takes one model\n");

	ctrl = serdev_controller_alloc_for(dev, sizeof(*uart));
	if (!ctrl)
		return -ENOMEM;
	ctrl->ops = &sim_uart_serdev_ops;
	device_set_node(&ctrl->dev, bus->port);

	uart = serdev_controller_get_drvdata(ctrl);
	uart->bus = bus;
	uart->model = bus->num_models ? bus->models : NULL;
	uart->self.bus = bus;
	uart->ctrl = ctrl;
	uart->echo = device_property_read_bool(dev, "ledchain,echo");
	uart->can_break = !device_property_read_bool(dev, "ledchain,no-break-control");
	uart->ignores_break = device_property_read_bool(dev, "ledchain,ignores-break");
	uart->chunk_size = chunk_size;
	device_property_read_u32(dev, "ledchain,tx-delay-us", &uart->tx_delay_us);
	uart->baud = BAUD_AT_OPEN;
	INIT_LIST_HEAD(&uart->arrivals);
	INIT_WORK(&uart->deliver, sim_uart_deliver);

	sim_bus_lock(bus);
	bus->controller = uart;
	bus->inject = sim_uart_inject;
	sim_bus_unlock(bus);

	err = devm_add_action_or_reset(dev, sim_uart_put_controller, uart);
	if (err)
		return err;
	err = serdev_controller_add(ctrl);
	if (err)
		return err;
	return devm_add_action_or_reset(dev, sim_uart_remove_controller, ctrl);
}

static bool sim_uart_accepts(const struct sim_model_ops *ops)
{
	return ops->uart;
}

const struct sim_controller sim_uart_controller = {
	.name = "serial",
	.accepts = sim_uart_accepts,
	.create = sim_uart_create,
};
