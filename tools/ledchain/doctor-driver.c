// SPDX-License-Identifier: GPL-2.0-only
/* ledchain doctor: is the module installed and loaded, and does its chain work? */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "doctor.h"

static bool is_loaded(const char *module)
{
	char *name = need(strdup(module));
	bool loaded;

	for (char *dash = name; (dash = strchr(dash, '-'));)
		*dash = '_';
	loaded = exists("%s/sys/module/%s", options.root, name);
	free(name);
	return loaded;
}

static bool is_installed(const char *module, const char *release)
{
	char *list = read_text("%s/lib/modules/%s/modules.dep", options.root, release);
	char *file = format("%s.ko", module);
	bool found = list && strstr(list, file);

	free(file);
	free(list);
	return found;
}

/* The Pi's 64-bit kernels are "v8" and "2712". */
static bool is_32_bit_system_on_64_bit_kernel(const char *release)
{
	return (strstr(release, "-v8") || strstr(release, "-2712")) &&
	       exists("%s/lib/ld-linux-armhf.so.3", options.root) &&
	       !exists("%s/lib/ld-linux-aarch64.so.1", options.root);
}

static bool is_too_old(const char *release)
{
	return strverscmp(release, "6.1") < 0;
}

/* DKMS keeps its build folder only after a build that failed. */
static const char *how_to_build_with_headers(void)
{
	const char *fix =
		"run 'sudo dkms autoinstall', or 'make && sudo make install' in the source";
	glob_t logs;

	find_files(&logs, options.root, "var/lib/dkms/ledchain/*/build/make.log");
	if (logs.gl_pathc)
		fix = format("a build failed, and %s tells why; mend that, and run '%s'",
			     logs.gl_pathv[logs.gl_pathc - 1] + strlen(options.root),
			     "sudo dkms autoinstall");
	globfree(&logs);
	return fix;
}

static const char *how_to_build(const char *release)
{
	if (is_too_old(release))
		return "upgrade the kernel: the drivers need Linux 6.1 or later";
	if (exists("%s/lib/modules/%s/build/Makefile", options.root, release))
		return how_to_build_with_headers();
	if (is_32_bit_system_on_64_bit_kernel(release))
		return format("%s; install the 64-bit system, or up to Pi 4 %s",
			      "a 32-bit system has no headers for a 64-bit kernel",
			      "add arm_64bit=0 to config.txt");
	return format("run 'sudo apt install linux-headers-%s', then 'sudo dkms autoinstall'",
		      release);
}

/* Returns whether the module is loaded. Given NULL, checks only that the core is installed. */
bool check_module(const char *module)
{
	const char *release = kernel_release();
	const char *name = module ?: "ledchain";

	if (is_loaded(name)) {
		fine("module", "%s is loaded", name);
		return true;
	}
	if (!is_installed(name, release))
		problem("module", format("%s is not installed for Linux %s", name, release),
			how_to_build(release));
	else if (module)
		problem("module", format("%s is not loaded", name),
			format("run 'sudo modprobe %s'", name));
	else
		fine("module", "%s is installed", name);
	return false;
}

void check_bound(const struct described *chain)
{
	bool bound = false;
	glob_t links;

	find_files(&links, options.root, "sys/class/ledchain/*/device/of_node");
	for (size_t i = 0; i < links.gl_pathc && !bound; i++)
		bound = is_same_file(links.gl_pathv[i], chain->entry);
	globfree(&links);
	if (!bound)
		problem("driver", format("%s has made no chain of %s", chain->driver->module,
					 entry_name(chain->entry)),
			"'sudo dmesg | grep ledchain' names the cause; if no chip answers, check power and wiring");
}

static void check_access(const struct chain *chain)
{
	char *device = format("/dev/%s", chain->name);

	if (!access(format("%s%s", options.root, device), R_OK | W_OK))
		fine("access", "you may write to %s", device);
	else if (errno == EACCES)
		problem("access", format("you may not write to %s", device),
			"run 'sudo adduser $USER ledchain' and log in again; 60-ledchain.rules must be installed");
	else
		problem("access", format("%s: %s", device, strerror(errno)),
			"mount devtmpfs on /dev; in a container, pass the device in");
}

void check_running(const struct chain *chain)
{
	char *faults = chain_attribute(chain, "faults");

	if (has_word(faults, "unreachable"))
		problem("chain", format("nodes of %s do not answer", chain->name),
			"check power and wiring at the first that 'ledchain status' calls unreachable");
	else if (is_faulty(faults))
		problem("chain", format("%s reports %s", chain->name, faults),
			"'ledchain status' names the nodes and outputs to look at");
	else
		fine("chain", "%s has %u nodes and %s", chain->name, chain->num_nodes,
		     strcmp(faults, "unknown") ? "no fault" : "a link that cannot read faults");
	free(faults);
	check_access(chain);
}
