// SPDX-License-Identifier: GPL-2.0-only
/* ledchain doctor: is the bus fit for the chain, and free for it? */
#include <stdlib.h>
#include <string.h>

#include "doctor.h"

static const char mini_uart[] = "brcm,bcm2835-aux-uart";

/* The firmware lowers the core clock when idle. SPI follows it, and Linux is not told. */
void check_core_clock(const struct pi_config *config)
{
	unsigned int busy = 250, idle = 250;

	if (entry_is_compatible(tree_root(), "brcm,bcm2712")) {
		fine("core-clock", "this model's SPI has a clock of its own");
		return;
	}
	if (entry_is_compatible(tree_root(), "brcm,bcm2711")) {
		busy = 500;
		idle = 200;
	} else if (entry_is_compatible(tree_root(), "brcm,bcm2837") || pi_model_has("Zero")) {
		busy = 400;
	}
	if (config->core_freq)
		busy = config->core_freq;
	if (config->core_freq_min)
		idle = config->core_freq_min;

	if (config->core_freq_fixed || config->force_turbo || idle >= busy)
		fine("core-clock", "it is pinned");
	else
		problem("core-clock",
			format("it moves from %u to %u MHz, and the SPI rate with it", idle, busy),
			format("add core_freq=%u and core_freq_min=%u as lines of %s, and reboot",
			       busy, busy, boot_file(config, "config.txt")));
}

static bool gets_in_the_way(const struct described *chain, const char *other)
{
	if (!strcmp(other, chain->entry) || !exists("%s/compatible", other) ||
	    !entry_is_enabled(other))
		return false;
	return chain->driver->link == LINK_SPI_STREAM || chain->driver->link == LINK_UART ||
	       entries_share_address(chain->entry, other);
}

static void report_clash(const struct described *chain, const char *other)
{
	static const char *const reasons[] = {
		[LINK_SPI_STREAM] = "is on the bus of a chain that has no chip select",
		[LINK_SPI] = "has the chain's chip select",
		[LINK_I2C] = "has the chain's address",
		[LINK_UART] = "has the chain's port",
	};
	const char *name = strrchr(other, '/') + 1;
	char *finding = format("%s %s", entry_name(other), reasons[chain->driver->link]);

	if (after_prefix(name, "spidev") || entry_is_compatible(other, "spidev"))
		problem("spidev", finding,
			"disable that entry: on a Pi, make the ledchain overlay the last SPI line in config.txt, and reboot");
	else if (after_prefix(name, "bluetooth") && is_pi())
		problem("bus", finding, "add dtoverlay=disable-bt to config.txt, and reboot");
	else
		problem("bus", finding, "move that device, or the chain, to another bus");
}

static void check_neighbours(const struct described *chain)
{
	bool clash = false;
	glob_t others;

	find_files(&others, chain->bus, "*");
	for (size_t i = 0; i < others.gl_pathc; i++) {
		if (gets_in_the_way(chain, others.gl_pathv[i])) {
			report_clash(chain, others.gl_pathv[i]);
			clash = true;
		}
	}
	globfree(&others);
	if (!clash)
		fine("bus", "nothing on %s is in the chain's way", entry_name(chain->bus));
}

static bool has_numbered_alias(const char *entry, const char *stem, const char *number)
{
	char *alias = format("%s%s", stem, number);
	bool found = entry_has_alias(entry, alias);

	free(alias);
	return found;
}

/* A port that a driver uses has no tty in sysfs, so this goes by the device tree's aliases. */
static bool tty_is_port(const char *tty, const char *port)
{
	const char *number = tty + strcspn(tty, "0123456789");

	if (after_prefix(tty, "serial"))
		return entry_has_alias(port, tty);
	if (!after_prefix(tty, "tty") || number == tty + strlen("tty"))
		return false;
	if (!is_pi())
		return has_numbered_alias(port, "serial", number);
	if (after_prefix(tty, "ttyS"))
		return entry_is_compatible(port, mini_uart);
	if (!after_prefix(tty, "ttyAMA"))
		return false;
	/* The Pi's own trees call ttyAMA<N> uart<N>; mainline's do not. */
	return has_numbered_alias(port, exists("%s/aliases/uart0", tree_root()) ? "uart" : "serial",
				  number);
}

/* Returns the file's console= argument that names the port, or NULL if it has none. */
static char *find_console(const char *file, const char *port)
{
	char *line = read_text("%s%s", options.root, file);
	char *word, *rest = line, *found = NULL;

	while (!found && (word = strsep(&rest, " \t\r\n"))) {
		const char *value = after_prefix(word, "console=") ?: "";
		char *tty = need(strndup(value, strcspn(value, ",")));

		if (tty_is_port(tty, port))
			found = need(strdup(word));
		free(tty);
	}
	free(line);
	return found;
}

static void check_console(const struct described *chain, const struct pi_config *config)
{
	char *file = cmdline_file(config);
	char *configured = find_console(file, chain->bus);
	char *running = find_console("/proc/cmdline", chain->bus);
	char *finding = format("a serial console is on the port %s", entry_name(chain->bus));

	if (configured)
		problem("console", finding,
			format("remove %s from %s, and reboot", configured, file));
	else if (running)
		problem("console", finding,
			format("boot without %s on the kernel's command line", running));
	else
		fine("console", "none is on the chain's port");
}

/* SPI1 and SPI2 cannot use DMA. A Pi 4's SPI3 to SPI6 are like SPI0, but have no channels. */
static bool is_pi_spi_without_dma(const char *bus)
{
	return entry_is_compatible(bus, "brcm,bcm2835-aux-spi") ||
	       (entry_is_compatible(bus, "brcm,bcm2835-spi") && !exists("%s/dmas", bus));
}

void check_bus(const struct described *chain, const struct pi_config *config)
{
	const char *name = entry_name(chain->bus);
	enum link link = chain->driver->link;

	if (!entry_is_enabled(chain->bus))
		problem("bus", format("%s is disabled", name),
			"enable it in the device tree; on a Pi, look in config.txt for a line that turns it off");
	if (link == LINK_SPI_STREAM && is_pi_spi_without_dma(chain->bus))
		problem("bus", format("%s has no DMA, so it pauses between bytes", name),
			"move the chain to SPI0, the only bus with DMA before the Pi 5");
	if (link == LINK_UART && entry_is_compatible(chain->bus, mini_uart))
		problem("bus", format("%s is the mini UART, which follows the core clock", name),
			"add dtoverlay=disable-bt to config.txt, put the chain on uart0, and reboot");
	check_neighbours(chain);
	if (link == LINK_UART)
		check_console(chain, config);
}
