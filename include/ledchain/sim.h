/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the debugfs files of a virtual bus offer, for tests that run in the kernel.
 * Nodes count from 1 across all models of the bus.
 */
#ifndef LEDCHAIN_SIM_H
#define LEDCHAIN_SIM_H

#include <linux/list.h>
#include <linux/types.h>

#define SIM_MAX_OUTPUTS	16
#define SIM_STATE_SIZE	1024

struct device;
struct sim_bus;

/**
 * struct sim_record - one line of the wire log
 * @link: in the log, oldest first
 * @rate_hz: the clock or baud rate
 * @delay_ns: the pause that the host asked for afterwards
 * @len: the number of bytes; 0 stands for a UART break
 * @data: what the host sent
 */
struct sim_record {
	struct list_head link;
	u32 rate_hz;
	u32 delay_ns;
	size_t len;
	u8 data[];
};

struct sim_bus *sim_bus_find(unsigned int number);
struct device *sim_bus_device(struct sim_bus *bus);
unsigned int sim_bus_num_nodes(struct sim_bus *bus);
unsigned int sim_bus_light(struct sim_bus *bus, unsigned int node, u16 light[SIM_MAX_OUTPUTS]);
void sim_bus_state(struct sim_bus *bus, unsigned int node, char state[SIM_STATE_SIZE]);
u64 sim_bus_time_ns(struct sim_bus *bus);
bool sim_bus_is_held(struct sim_bus *bus);
int sim_bus_inject(struct sim_bus *bus, const char *line);
void sim_bus_take_wire(struct sim_bus *bus, struct list_head *records);
char *sim_bus_take_violations(struct sim_bus *bus);

#endif
