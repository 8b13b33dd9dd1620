/* SPDX-License-Identifier: GPL-2.0-only */
/* What the checks of "ledchain doctor" share. An entry is a directory of the device tree. */
#ifndef LEDCHAIN_DOCTOR_H
#define LEDCHAIN_DOCTOR_H

#include "ledchain.h"

enum link {
	/* The chips have no chip select, and take their timing from the data line. */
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
	char *entry;
	char *bus;
	bool simulated;
};

/* The settings of config.txt that apply to this model. A frequency that is not set is 0. */
struct pi_config {
	/* Where config.txt is, not counting --root. NULL if there is none. */
	const char *directory;
	/* The firmware puts these before the names of the files that it loads. */
	const char *os_prefix;
	const char *overlay_prefix;
	unsigned int core_freq;
	unsigned int core_freq_min;
	bool core_freq_fixed;
	bool force_turbo;
	char **overlays;
	size_t num_overlays;
};

/* As in ledchain.h, a file calls only the files above it. */

/* devicetree.c */
const char *tree_root(void);
const char *entry_name(const char *entry);
bool entry_is_compatible(const char *entry, const char *compatible);
bool entry_is_enabled(const char *entry);
bool entry_has_alias(const char *entry, const char *alias);
bool entries_share_address(const char *first, const char *second);
size_t find_described_chains(struct described **chains);

/* pi-config.c */
bool is_pi(void);
bool pi_model_has(const char *text);
void read_pi_config(struct pi_config *config);
char *boot_file(const struct pi_config *config, const char *name);
char *overlay_file(const struct pi_config *config, const char *overlay);
char *cmdline_file(const struct pi_config *config);

/* doctor-report.c */
void begin_report(void);
__printf(2, 3) void fine(const char *check, const char *pattern, ...);
void problem(const char *check, const char *finding, const char *fix);
unsigned int end_report(void);

/* doctor-copies.c */
void check_copies(void);

/* doctor-bus.c */
void check_bus(const struct described *chain, const struct pi_config *config);
void check_core_clock(const struct pi_config *config);

/* doctor-driver.c */
bool check_module(const char *module);
void check_bound(const struct described *chain);
void check_running(const struct chain *chain);

#endif
