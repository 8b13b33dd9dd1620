// SPDX-License-Identifier: GPL-2.0-only
/* The two logs of a virtual bus: what the host sent, and which rules it broke. */
#include <linux/device.h>
#include <linux/export.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "bus.h"

#define WIRE_LOG_SIZE		SZ_4M
#define VIOLATIONS_SIZE		SZ_16K

static size_t sim_wire_line_size(const struct sim_record *record)
{
	if (!record->len)
		return strlen("break\n");
	return snprintf(NULL, 0, "%u ", record->rate_hz) + 2 * record->len + strlen("\n");
}

static void sim_wire_drop_oldest(struct sim_bus *bus)
{
	struct sim_record *oldest = list_first_entry(&bus->wire, struct sim_record, link);

	bus->wire_size -= sim_wire_line_size(oldest);
	list_del(&oldest->link);
	kvfree(oldest);
}

void sim_wire_log(struct sim_bus *bus, u32 rate_hz, const u8 *data, size_t len, u32 delay_ns)
{
	struct sim_record *record = kvmalloc(struct_size(record, data, len), GFP_KERNEL);

	if (!record)
		return;
	record->rate_hz = rate_hz;
	record->delay_ns = delay_ns;
	record->len = len;
	if (len)
		memcpy(record->data, data, len);

	list_add_tail(&record->link, &bus->wire);
	bus->wire_size += sim_wire_line_size(record);
	while (bus->wire_size > WIRE_LOG_SIZE)
		sim_wire_drop_oldest(bus);
}

void sim_wire_clear(struct sim_bus *bus)
{
	while (!list_empty(&bus->wire))
		sim_wire_drop_oldest(bus);
}

/**
 * sim_bus_take_wire() - take all records out of the wire log
 * @bus: the virtual bus
 * @records: the list to which each &struct sim_record is added, oldest first
 *
 * The caller frees each record with kvfree().
 */
void sim_bus_take_wire(struct sim_bus *bus, struct list_head *records)
{
	sim_bus_lock(bus);
	list_splice_tail_init(&bus->wire, records);
	bus->wire_size = 0;
	sim_bus_unlock(bus);
}
EXPORT_SYMBOL_GPL(sim_bus_take_wire);

/*
 * Logs a rule that the host has broken. A full log keeps its first lines, because
 * later violations often follow from them.
 */
void sim_violation(struct sim_model *model, const char *format, ...)
{
	struct sim_bus *bus = model->bus;
	char line[160];
	va_list args;

	/* While noise is injected, a bad packet may not be the fault of the host. */
	if (bus->noise_ppm)
		return;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	if (seq_buf_buffer_left(&bus->violations) > sizeof(line))
		seq_buf_printf(&bus->violations, "%s\n", line);
}

/**
 * sim_bus_take_violations() - read and clear the log of rules that the host has broken
 * @bus: the virtual bus
 *
 * Return: a string with one line for each violation, which the caller frees with
 * kfree(), or NULL if there is no memory for it.
 */
char *sim_bus_take_violations(struct sim_bus *bus)
{
	char *text;

	sim_bus_lock(bus);
	text = kmemdup_nul(bus->violations.buffer, seq_buf_used(&bus->violations), GFP_KERNEL);
	seq_buf_clear(&bus->violations);
	sim_bus_unlock(bus);
	return text;
}
EXPORT_SYMBOL_GPL(sim_bus_take_violations);

static void sim_wire_free(void *bus)
{
	sim_wire_clear(bus);
}

int sim_wire_init(struct sim_bus *bus)
{
	char *text = devm_kzalloc(bus->dev, VIOLATIONS_SIZE, GFP_KERNEL);

	if (!text)
		return -ENOMEM;
	seq_buf_init(&bus->violations, text, VIOLATIONS_SIZE);
	INIT_LIST_HEAD(&bus->wire);
	return devm_add_action_or_reset(bus->dev, sim_wire_free, bus);
}
