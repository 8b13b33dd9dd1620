/* SPDX-License-Identifier: GPL-2.0-only */
/* What the virtual controllers share: the clock, the logs and the injected faults. */
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/wait.h>

#include "model.h"

#define SIM_MAX_MODELS	8

/**
 * struct sim_controller - one kind of virtual controller
 * @name: of the bus's child entry that holds the devices
 * @accepts: whether a model can be wired to this kind
 * @create: registers the controller, with devm
 */
struct sim_controller {
	const char *name;
	bool (*accepts)(const struct sim_model_ops *ops);
	int (*create)(struct sim_bus *bus);
};

/**
 * struct sim_bus - a virtual controller and the models on it
 * @dev: the platform device
 * @number: N in busN
 * @port: the device-tree entry of the controller
 * @controller: the controller's own state
 * @spi_target: a second controller, which receives what a chip clocks out; or NULL
 * @inject: optional; gets each inject word first, and returns -ENOENT to pass it on
 * @pins: the GPIO lines
 * @models: in the order of "reg"
 * @num_models: how many there are
 * @lock: covers the models and everything below
 * @now_ns: the bus clock. It follows monotonic time, but within a message it advances only
 *	by wire time.
 * @busy_ns: the total of wire time
 * @locked_at_ns: when the lock was taken
 * @model_ns: how long the lock has been held in all, which is the simulation's CPU time
 * @wire: the log, of struct sim_record
 * @wire_size: the size of that log as text
 * @violations: the rules that the host has broken, one on each line
 * @noise_ppm: the share of bits that flip
 * @noise: the random generator that chooses those bits
 * @errors_after: how many transfers succeed before the injected errors begin
 * @errors_left: transfers still to fail
 * @stalled: messages wait until the stall ends
 * @stall_after: how many messages pass before the stall begins
 * @held: how many messages are waiting
 * @unstalled: wakes the waiting messages
 */
struct sim_bus {
	struct device *dev;
	unsigned int number;
	struct fwnode_handle *port;
	void *controller;
	struct sim_spi_target *spi_target;
	int (*inject)(struct sim_bus *bus, const char *word, const int *numbers, int count);
	struct sim_pins *pins;
	struct sim_model models[SIM_MAX_MODELS];
	unsigned int num_models;

	struct mutex lock; /* see above */
	u64 now_ns;
	u64 busy_ns;
	u64 locked_at_ns;
	u64 model_ns;
	struct list_head wire;
	size_t wire_size;
	struct seq_buf violations;
	u32 noise_ppm;
	struct rnd_state noise;
	unsigned int errors_after;
	unsigned int errors_left;
	bool stalled;
	unsigned int stall_after;
	unsigned int held;
	wait_queue_head_t unstalled;
};

#define sim_for_each_model(bus, model) \
	for ((model) = (bus)->models; (model) < (bus)->models + (bus)->num_models; (model)++)

/* bus.c. A controller calls sim_message_begin() and sim_message_end() for each message. */
void sim_bus_lock(struct sim_bus *bus);
void sim_bus_unlock(struct sim_bus *bus);
void sim_message_begin(struct sim_bus *bus);
void sim_message_end(struct sim_bus *bus);
void sim_bus_end_stall(struct sim_bus *bus);
void sim_bus_spend(struct sim_bus *bus, u64 ns);
struct sim_model *sim_model_of_node(struct sim_bus *bus, unsigned int *node);

/* wire.c, under the lock */
int sim_wire_init(struct sim_bus *bus);
void sim_wire_log(struct sim_bus *bus, u32 rate_hz, const u8 *data, size_t len, u32 delay_ns);
void sim_wire_clear(struct sim_bus *bus);

/* inject.c, under the lock */
bool sim_transfer_fails(struct sim_bus *bus);
void sim_add_noise(struct sim_bus *bus, u8 *data, size_t len);

/* pins.c */
#if IS_ENABLED(CONFIG_GPIOLIB)
int sim_pins_create(struct sim_bus *bus);
#else
static inline int sim_pins_create(struct sim_bus *bus)
{
	return 0;
}
#endif

/* debugfs.c */
void sim_debugfs_init(void);
void sim_debugfs_exit(void);
int sim_debugfs_add(struct sim_bus *bus);

/* i2c.c, spi.c and uart.c */
extern const struct sim_controller sim_i2c_controller;
extern const struct sim_controller sim_spi_controller;
extern const struct sim_controller sim_uart_controller;

#endif
