/* SPDX-License-Identifier: GPL-2.0-only */
/* What the checks of "ledchain doctor" share. A node is a directory of the device tree. */
#ifndef LEDCHAIN_DOCTOR_H
#define LEDCHAIN_DOCTOR_H

#include "ledchain.h"

enum link {
	/* No chip select, and the timing is in the data. */
	LINK_SPI_STREAM,
	LINK_SPI,
	LINK_I2C,
	LINK_UART,
};

struct driver {
	const char *compatible;
	const char *module;
	enum link link;
};

/* A chain as the device tree describes it. */
struct described {
	const struct driver *driver;
	char *node;
	char *bus;
	bool simulated;
};

/* What config.txt says to this model. A frequency that it leaves alone is 0. */
struct pi_config {
	/* As the user knows it, without --root. NULL if there is no config.txt. */
	const char *directory;
	unsigned int core_freq;
	unsigned int core_freq_min;
	bool core_freq_fixed;
	bool force_turbo;
	char **overlays;
	size_t num_overlays;
};

/* devicetree.c */
const char *tree_root(void);
const char *node_name(const char *node);
bool node_is_compatible(const char *node, const char *compatible);
bool node_is_enabled(const char *node);
bool node_has_alias(const char *node, const char *alias);
bool nodes_share_address(const char *first, const char *second);
size_t find_described_chains(struct described **chains);

/* doctor.c */
__printf(2, 3) void fine(const char *check, const char *pattern, ...);
void problem(const char *check, const char *finding, const char *fix);

/* doctor-bus.c */
void check_bus(const struct described *chain, const struct pi_config *config);
void check_core_clock(const struct pi_config *config);

/* doctor-driver.c */
bool check_module(const char *module);
void check_bound(const struct described *chain);
void check_running(const struct chain *chain);

/* pi-config.c */
bool is_pi(void);
bool pi_model_has(const char *text);
void read_pi_config(struct pi_config *config);
char *boot_file(const struct pi_config *config, const char *name);

#endif
