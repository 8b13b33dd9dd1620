/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Between a virtual bus and the chip models on it.
 *
 * A model is written from the datasheet and includes nothing of its driver's,
 * so that one mistake cannot hide in both. Nodes count from 1 within the model.
 */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include <linux/compiler.h>
#include <linux/seq_buf.h>
#include <linux/types.h>

#include <ledchain/sim.h>

/* Model number M of a bus, in the order of "reg", has its GPIO lines from 8 M. */
#define SIM_PINS_PER_MODEL	8
#define SIM_EVENT_ARGS		4

struct device;
struct fwnode_handle;
struct sim_model_ops;

/**
 * struct sim_model - the chips behind one chip select, address or port
 * @ops: the chips' behaviour
 * @bus: the bus that they are on
 * @dev: for devm and messages
 * @fwnode: the model's own device-tree entry
 * @wired: the entry that the driver binds to, or NULL. It only supplies defaults, so a
 *	test can describe the model differently from what the driver is told.
 * @reg: the chip select or address
 * @num_nodes: set by create
 * @priv: set by create
 */
struct sim_model {
	const struct sim_model_ops *ops;
	struct sim_bus *bus;
	struct device *dev;
	struct fwnode_handle *fwnode;
	struct fwnode_handle *wired;
	u32 reg;
	unsigned int num_nodes;
	void *priv;
};

/**
 * struct sim_event - a line written to "inject": WORD NODE [ARG...]
 * @word: such as "open"
 * @node: within the model's range
 * @num_args: how many numbers follow the node
 * @args: those numbers, unchecked
 */
struct sim_event {
	const char *word;
	unsigned int node;
	unsigned int num_args;
	int args[SIM_EVENT_ARGS];
};

/**
 * struct sim_model_ops - a chip's behaviour; all but create run under the bus lock
 * @compatible: of the model's device-tree entry
 * @create: allocates with devm, reads the device tree and powers the chips up
 * @light: fills in what each output emits now, 0-65535, and returns their number
 * @state: prints " name=integer" for whatever else can be observed, such as currents
 * @inject: returns -EINVAL for an unknown word or a bad argument
 * @heal: ends every injected condition
 * @pin: optional; the host has driven one of the model's GPIO lines
 * @spi: for a model on an SPI bus
 * @i2c: for a model on an I2C bus
 * @uart: for a model on a serial port
 */
struct sim_model_ops {
	const char *compatible;
	int (*create)(struct sim_model *model);
	unsigned int (*light)(struct sim_model *model, unsigned int node, u16 *light);
	void (*state)(struct sim_model *model, unsigned int node, struct seq_buf *out);
	int (*inject)(struct sim_model *model, const struct sim_event *event);
	void (*heal)(struct sim_model *model);
	void (*pin)(struct sim_model *model, unsigned int pin, bool level);
	const struct sim_spi_ops *spi;
	const struct sim_i2c_ops *i2c;
	const struct sim_uart_ops *uart;
};

/* bus.c */
u64 sim_now_ns(struct sim_model *model);
bool sim_model_is_harsh(struct sim_model *model);
bool sim_model_harsh_flag(struct sim_model *model, const char *name);
int sim_model_read_length(struct sim_model *model, unsigned int max);

/* wire.c */
__printf(2, 3) void sim_violation(struct sim_model *model, const char *format, ...);

/* inject.c */
bool sim_event_is(const struct sim_event *event, const char *word, unsigned int num_args);

/* pins.c */
#if IS_ENABLED(CONFIG_GPIOLIB)
void sim_pin_drive(struct sim_model *model, unsigned int pin, bool level);
#else
static inline void sim_pin_drive(struct sim_model *model, unsigned int pin, bool level) {}
#endif

/* The models */
extern const struct sim_model_ops sim_as3820_ops;
extern const struct sim_model_ops sim_aled1262_ops;
extern const struct sim_model_ops sim_seddled_ops;
extern const struct sim_model_ops sim_osp_ops;
extern const struct sim_model_ops sim_ind83080_ops;

/* models.c */
const struct sim_model_ops *sim_find_model(struct fwnode_handle *fwnode);

#endif
