// SPDX-License-Identifier: GPL-2.0-only
/* Injected faults. The bus handles its own, and passes the rest to the models. */
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bus.h"

#define PPM	1000000

bool sim_event_is(const struct sim_event *event, const char *word, unsigned int num_args)
{
	return event->num_args == num_args && !strcmp(event->word, word);
}

bool sim_transfer_fails(struct sim_bus *bus)
{
	if (!bus->errors_left)
		return false;
	if (bus->errors_after) {
		bus->errors_after--;
		return false;
	}
	bus->errors_left--;
	return true;
}

void sim_add_noise(struct sim_bus *bus, u8 *data, size_t len)
{
	/* At low rates two flips in a byte are rare, so one random number serves all 8 bits. */
	unsigned int step = bus->noise_ppm <= PPM / 100 ? BITS_PER_BYTE : 1;
	size_t bit;

	if (!bus->noise_ppm)
		return;
	for (bit = 0; bit < len * BITS_PER_BYTE; bit += step) {
		u32 draw = prandom_u32_state(&bus->noise) % PPM;

		if (draw < bus->noise_ppm * step)
			data[bit / BITS_PER_BYTE] ^= BIT((bit + draw % step) % BITS_PER_BYTE);
	}
}

static void sim_bus_heal(struct sim_bus *bus)
{
	struct sim_model *model;

	bus->noise_ppm = 0;
	bus->errors_left = 0;
	sim_bus_end_stall(bus);
	sim_for_each_model(bus, model)
		model->ops->heal(model);
}

static int sim_inject_into_model(struct sim_bus *bus, const char *word, const int *numbers,
				 int count)
{
	struct sim_event event = { .word = word, .node = numbers[0], .num_args = count - 1 };
	struct sim_model *model = sim_model_of_node(bus, &event.node);

	if (!model)
		return -ERANGE;
	memcpy(event.args, numbers + 1, sizeof(event.args));
	return model->ops->inject(model, &event);
}

static int sim_inject_word(struct sim_bus *bus, const char *word, const int *numbers, int count)
{
	if (bus->inject) {
		int err = bus->inject(bus, word, numbers, count);

		if (err != -ENOENT)
			return err;
	}

	if (!strcmp(word, "heal") && count == 0) {
		sim_bus_heal(bus);
	} else if (!strcmp(word, "stall") && count <= 1) {
		if (numbers[0] < 0)
			return -ERANGE;
		bus->stall_after = numbers[0];
		WRITE_ONCE(bus->stalled, true);
	} else if (!strcmp(word, "flow") && count == 0) {
		sim_bus_end_stall(bus);
	} else if (!strcmp(word, "bus-error") && (count == 1 || count == 2)) {
		if (numbers[0] < 0 || numbers[1] < 0)
			return -ERANGE;
		bus->errors_after = numbers[1];
		bus->errors_left = numbers[0];
	} else if (!strcmp(word, "noise") && count == 2) {
		if (numbers[0] < 0 || numbers[0] > PPM)
			return -ERANGE;
		bus->noise_ppm = numbers[0];
		prandom_seed_state(&bus->noise, numbers[1]);
	} else if (count) {
		return sim_inject_into_model(bus, word, numbers, count);
	} else {
		return -EINVAL;
	}
	return 0;
}

/**
 * sim_bus_inject() - inject a fault or an input
 * @bus: the virtual bus
 * @line: a word and its numbers, as written to the debugfs file "inject"
 *
 * Return: 0, -EINVAL for an unknown word or a malformed line, -ERANGE for a number out
 * of range, or -ENOMEM.
 */
int sim_bus_inject(struct sim_bus *bus, const char *line)
{
	int numbers[1 + SIM_EVENT_ARGS] = { };
	int argc, i, err = 0;
	char **argv;

	argv = argv_split(GFP_KERNEL, line, &argc);
	if (!argv)
		return -ENOMEM;
	if (argc < 1 || argc > 1 + ARRAY_SIZE(numbers))
		err = -EINVAL;
	for (i = 1; i < argc && !err; i++)
		err = kstrtoint(argv[i], 0, &numbers[i - 1]);

	if (!err) {
		sim_bus_lock(bus);
		err = sim_inject_word(bus, argv[0], numbers, argc - 1);
		sim_bus_unlock(bus);
	}
	argv_free(argv);
	return err;
}
EXPORT_SYMBOL_GPL(sim_bus_inject);
