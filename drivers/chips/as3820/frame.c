// SPDX-License-Identifier: GPL-2.0-only
/* Turns duties into high times, and sends the changed ones in the fewest bytes. */
#include "as3820.h"

/* Commands share no cache line, as a controller may use DMA for only some of a message. */
#define COMMAND_STRIDE		256
/* The estimated time for a pulse of the chip select, in bytes. */
#define COMMAND_OVERHEAD	8

static_assert(AS3820_MAX_COMMANDS * COMMAND_STRIDE <= AS3820_BUFFER_SIZE);

/**
 * struct changes - the registers that an update has changed in the images
 * @first: the lowest changed register of any chip
 * @end: one above the highest
 * @chips: how many chips changed
 * @size: the cost in bytes of sending each of those chips a command of its own
 * @commands: those commands, as many as fit
 */
struct changes {
	u8 first;
	u8 end;
	unsigned int chips;
	size_t size;
	struct as3820_command commands[AS3820_MAX_COMMANDS];
};

static void as3820_note_change(struct as3820 *as, struct changes *changes, u8 chip, u8 first,
			       u8 end)
{
	struct as3820_command command = as3820_plan(as, chip, first, end - first);

	changes->first = min(changes->first, first);
	changes->end = max(changes->end, end);
	changes->size += as3820_write_size(&command) + COMMAND_OVERHEAD;
	if (changes->chips < AS3820_MAX_COMMANDS)
		changes->commands[changes->chips] = command;
	changes->chips++;
}

static void as3820_update_image(struct ledchain_node *node, const struct ledchain_update *update,
				struct changes *changes)
{
	u8 *image = as3820_chip_of(node)->regs + AS3820_HIGH_TIME;
	const u16 *duty = update->duty + node->first_output;
	unsigned int output, first = 0, end = AS3820_TIMES_SIZE;
	struct as3820 *as = as3820_of(node);
	u8 times[AS3820_TIMES_SIZE];

	if (update->shown &&
	    !memcmp(duty, update->shown + node->first_output, AS3820_OUTPUTS * sizeof(*duty)))
		return;
	for (output = 0; output < AS3820_OUTPUTS; output++)
		put_unaligned_le16(as3820_high_time(as, duty[output]), times + 2 * output);

	if (update->shown) {
		while (first < end && times[first] == image[first])
			first++;
		while (first < end && times[end - 1] == image[end - 1])
			end--;
		if (first == end)
			return;
	}
	memcpy(image, times, sizeof(times));
	if (as3820_chip_of(node)->found)
		as3820_track_detectors(node);
	as3820_note_change(as, changes, node->number, AS3820_HIGH_TIME + first,
			   AS3820_HIGH_TIME + end);
}

/* Leaves the commands to send in "changes", and returns their number. */
static unsigned int as3820_choose_commands(struct as3820 *as, struct changes *changes)
{
	/* With VSYNC, send one command: an edge between two would show half of the frame. */
	unsigned int most = as->pwm_ctrl & AS3820_UPDATE_ON_VSYNC ? 1 : AS3820_MAX_COMMANDS;
	struct as3820_command broadcast;

	if (changes->chips <= 1)
		return changes->chips;
	broadcast = as3820_plan(as, AS3820_ALL, changes->first, changes->end - changes->first);
	if (changes->chips <= most &&
	    changes->size < as3820_write_size(&broadcast) + COMMAND_OVERHEAD)
		return changes->chips;
	changes->commands[0] = broadcast;
	return 1;
}

static void as3820_flight_done(void *context)
{
	struct as3820_flight *flight = context;
	int err = flight->message.status;
	unsigned int i;

	for (i = 0; i < flight->count && !err; i++)
		err = as3820_verify(flight->as, &flight->transfers[i], flight->echo_delay);
	ledchain_update_done(flight->update, err);
}

static int as3820_send_update(struct as3820 *as, struct ledchain_update *update,
			      const struct as3820_command *commands, unsigned int count)
{
	struct as3820_flight *flight = &as->flights[as->next_flight];
	unsigned int i, bytes = 0;
	int size, err;

	for (i = 0; i < count; i++) {
		size = as3820_encode_image(as, &commands[i], flight->mosi + i * COMMAND_STRIDE);
		if (size < 0)
			return size;
		bytes += size;
		flight->transfers[i] = (struct spi_transfer) {
			.tx_buf = flight->mosi + i * COMMAND_STRIDE,
			.rx_buf = as->length ? flight->miso + i * COMMAND_STRIDE : NULL,
			.len = size,
			.cs_change = i + 1 < count,
			.cs_change_delay = as->spi->cs_inactive,
		};
	}
	flight->update = update;
	flight->count = count;
	flight->echo_delay = as->length;
	spi_message_init_with_transfers(&flight->message, flight->transfers, count);
	flight->message.complete = as3820_flight_done;
	flight->message.context = flight;

	as3820_charge(as, bytes);
	err = spi_async(as->spi, &flight->message);
	if (err)
		return err;
	as->next_flight = (as->next_flight + 1) % ARRAY_SIZE(as->flights);
	return -EINPROGRESS;
}

/* In direct PWM mode the duty comes from a pin, so a frame only switches outputs on or off. */
static u16 as3820_direct_outputs(struct ledchain_node *node, const struct ledchain_update *update)
{
	unsigned int output;
	u16 outputs = 0;

	for (output = 0; output < AS3820_OUTPUTS; output++)
		if (update->duty[node->first_output + output])
			outputs |= BIT(output);
	return outputs;
}

static int as3820_send_switches(struct as3820 *as)
{
	int err;

	as3820_derive_switches(as);
	if (as->unlocked)
		return as3820_write_switches(as);
	err = as3820_write_byte(as, AS3820_ALL, AS3820_LOCK, AS3820_UNLOCK_GROUP1);
	if (!err)
		err = as3820_write_switches(as);
	return as3820_lock_groups(as, AS3820_ALL, err);
}

/* Outside direct PWM mode, only a frame that is all dark switches the outputs off. */
static int as3820_switch_outputs(struct as3820 *as, const struct ledchain_update *update)
{
	bool dark = !memchr_inv(update->duty, 0, as->chain->num_outputs * sizeof(*update->duty));
	bool changed = !update->shown;
	struct ledchain_node *node;

	ledchain_for_each_node(as->chain, node) {
		u16 outputs = dark ? 0 : node->used_outputs;

		if (as->pwm_ctrl & AS3820_DIRECT_PWM)
			outputs = as3820_direct_outputs(node, update);
		if (outputs != as3820_chip_of(node)->outputs)
			changed = true;
		as3820_chip_of(node)->outputs = outputs;
	}
	if (!changed)
		return 0;
	return as3820_send_switches(as);
}

int as3820_show(struct ledchain *chain, struct ledchain_update *update)
{
	struct changes changes = { .first = U8_MAX };
	struct as3820 *as = chain->priv;
	struct ledchain_node *node;
	unsigned int count;
	int err;

	if (as->pwm_ctrl & AS3820_DIRECT_PWM)
		return as3820_switch_outputs(as, update);

	/* High times need the PWM clock and perhaps VSYNC (figure 48). CUR_ON needs neither. */
	if (as->may_freeze) {
		err = as3820_switch_outputs(as, update);
		if (err)
			return err;
	}
	ledchain_for_each_node(chain, node)
		as3820_update_image(node, update, &changes);
	count = as3820_choose_commands(as, &changes);
	if (!count)
		return 0;
	return as3820_send_update(as, update, changes.commands, count);
}
