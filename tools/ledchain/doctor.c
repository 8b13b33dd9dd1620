// SPDX-License-Identifier: GPL-2.0-only
/* ledchain doctor: runs the checks in order. It changes nothing. */
#include "doctor.h"

/* Returns whether the firmware can find each of our overlays that config.txt names. */
static bool check_overlay_files(const struct pi_config *config)
{
	bool complete = true;

	for (size_t i = 0; i < config->num_overlays; i++) {
		char *file = overlay_file(config, config->overlays[i]);

		if (exists("%s%s", options.root, file))
			continue;
		problem("overlay", format("config.txt asks for %s, but there is no %s",
					  config->overlays[i], file),
			"correct the name, or run 'sudo /usr/lib/ledchain/firmware-overlays add' or 'sudo make install-overlays'; then reboot");
		complete = false;
	}
	return complete;
}

static void check_overlays(const struct described *chains, size_t count,
			   const struct pi_config *config)
{
	static const char no_chain[] = "the device tree describes no chain";

	for (size_t i = 0; i < count; i++)
		fine("overlay", "%s at %s", chains[i].driver->compatible,
		     entry_name(chains[i].entry));
	if (!check_overlay_files(config) || count)
		return;

	if (config->num_overlays)
		problem("overlay",
			format("config.txt asks for %s, but %s", config->overlays[0], no_chain),
			"reboot; if that does not help, 'sudo vclog --msg' tells why it was refused");
	else if (is_pi())
		problem("overlay", no_chain,
			format("add a line such as %s below [all] in %s, and reboot",
			       "dtoverlay=ledchain-as1163,length=8,max_microamp=3000",
			       boot_file(config, "config.txt")));
	else
		problem("overlay", no_chain, "add an entry for it to the board's device tree");
}

static void check_described(const struct described *chain, const struct pi_config *config)
{
	bool loaded = check_module(chain->driver->module);

	if (!chain->simulated)
		check_bus(chain, config);
	else if (!check_module("ledchain-sim"))
		loaded = false;
	if (loaded)
		check_bound(chain);
}

static void run_checks(void)
{
	struct described *described;
	size_t count = find_described_chains(&described);
	bool needs_steady_clock = false;
	struct pi_config config;
	struct chain *chains;

	read_pi_config(&config);
	check_overlays(described, count, &config);
	if (!count)
		check_module(NULL);
	for (size_t i = 0; i < count; i++) {
		check_described(&described[i], &config);
		if (described[i].driver->link == LINK_SPI_STREAM && !described[i].simulated)
			needs_steady_clock = true;
	}
	check_copies();
	if (needs_steady_clock && is_pi())
		check_core_clock(&config);

	count = find_all_chains(&chains);
	for (size_t i = 0; i < count; i++)
		check_running(&chains[i]);
}

int run_doctor(char **operands)
{
	begin_report();
	run_checks();
	return end_report() ? EXIT_FOUND : EXIT_FINE;
}
