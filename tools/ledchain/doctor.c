// SPDX-License-Identifier: GPL-2.0-only
/* ledchain doctor: the order of the checks, and their report. It changes nothing. */
#include <stdarg.h>
#include <stdio.h>

#include "doctor.h"

static unsigned int num_problems;

static void report(const char *check, const char *finding, const char *fix)
{
	if (options.json) {
		json_open(NULL, '{');
		json_string("check", check);
		json_bool("ok", !fix);
		json_string("finding", finding);
		json_string("fix", fix);
		json_close('}');
	} else if (fix) {
		printf("PROBLEM  %s: %s\n         fix: %s\n", check, finding, fix);
	} else {
		printf("ok       %s: %s\n", check, finding);
	}
}

void fine(const char *check, const char *pattern, ...)
{
	char finding[512];
	va_list args;

	va_start(args, pattern);
	vsnprintf(finding, sizeof(finding), pattern, args);
	va_end(args);
	report(check, finding, NULL);
}

void problem(const char *check, const char *finding, const char *fix)
{
	num_problems++;
	report(check, finding, fix);
}

/* Returns whether all that config.txt asks for are there. */
static bool check_overlay_files(const struct pi_config *config)
{
	bool complete = true;

	for (size_t i = 0; i < config->num_overlays; i++) {
		char *file = boot_file(config, format("overlays/%s.dtbo", config->overlays[i]));

		if (exists("%s%s", options.root, file))
			continue;
		problem("overlay", format("config.txt asks for %s, but there is no %s",
					  config->overlays[i], file),
			"correct the name, or install the overlays; then reboot");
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
		     node_name(chains[i].node));
	if (!check_overlay_files(config) || count)
		return;

	if (config->num_overlays)
		problem("overlay",
			format("config.txt asks for %s, but %s", config->overlays[0], no_chain),
			"reboot; if that does not help, 'sudo vclog --msg' tells why it was refused");
	else if (is_pi())
		problem("overlay", no_chain,
			format("add a line such as %s below [all] in %s, and reboot",
			       "dtoverlay=ledchain-as1163,length=8",
			       boot_file(config, "config.txt")));
	else
		problem("overlay", no_chain, "add a node for it to the board's device tree");
}

static void check_described(const struct described *chain, const struct pi_config *config)
{
	bool loaded = check_module(chain->driver->module);

	if (chain->simulated)
		loaded &= check_module("ledchain-sim");
	else
		check_bus(chain, config);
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
		needs_steady_clock |= described[i].driver->link == LINK_SPI_STREAM &&
				      !described[i].simulated;
	}
	if (needs_steady_clock && is_pi())
		check_core_clock(&config);

	count = find_all_chains(&chains);
	for (size_t i = 0; i < count; i++)
		check_running(&chains[i]);
}

int run_doctor(char **operands)
{
	if (options.json) {
		json_open(NULL, '{');
		json_open("checks", '[');
	}
	run_checks();
	if (options.json) {
		json_close(']');
		json_number("problems", num_problems);
		json_close('}');
	} else if (num_problems) {
		printf("%u problem%s found.\n", num_problems, num_problems == 1 ? "" : "s");
	} else {
		puts("No problem found.");
	}
	return num_problems ? EXIT_FOUND : EXIT_FINE;
}
