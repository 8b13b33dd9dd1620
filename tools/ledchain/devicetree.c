// SPDX-License-Identifier: GPL-2.0-only
/* The running device tree, as sysfs shows it. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "doctor.h"

static const struct driver drivers[] = {
	{ "ams,as1163", "ledchain-osp", LINK_SPI_STREAM },
	{ "ams,as3820", "ledchain-as3820", LINK_SPI },
	{ "ams,e3731i", "ledchain-osp", LINK_SPI_STREAM },
	{ "dominant,seddled3", "ledchain-seddled", LINK_SPI_STREAM },
	{ "indie,ind83080", "ledchain-ind83080", LINK_UART },
	{ "st,aled1262zt", "ledchain-aled1262", LINK_I2C },
};

struct search {
	struct described *chains;
	size_t count;
};

const char *tree_root(void)
{
	static char *root;

	if (!root)
		root = format("%s/sys/firmware/devicetree/base", options.root);
	return root;
}

/* Returns the entry's path within the device tree. */
const char *entry_name(const char *entry)
{
	return entry + strlen(tree_root());
}

static char *read_property(const char *entry, const char *name, size_t *size)
{
	char *path = format("%s/%s", entry, name);
	char *value = read_file(path, size);

	free(path);
	return value;
}

bool entry_is_compatible(const char *entry, const char *compatible)
{
	size_t size;
	char *list = read_property(entry, "compatible", &size);
	bool found = false;

	for (size_t at = 0; list && at < size && !found; at += strlen(list + at) + 1)
		found = !strcmp(list + at, compatible);
	free(list);
	return found;
}

bool entry_is_enabled(const char *entry)
{
	char *status = read_text("%s/status", entry);
	bool enabled = !status || !strcmp(status, "okay") || !strcmp(status, "ok");

	free(status);
	return enabled;
}

bool entry_has_alias(const char *entry, const char *alias)
{
	char *target = read_text("%s/aliases/%s", tree_root(), alias);
	bool same = target && !strcmp(target, entry_name(entry));

	free(target);
	return same;
}

bool entries_share_address(const char *first, const char *second)
{
	size_t first_size, second_size;
	char *a = read_property(first, "reg", &first_size);
	char *b = read_property(second, "reg", &second_size);
	bool same = a && b && first_size == second_size && !memcmp(a, b, first_size);

	free(a);
	free(b);
	return same;
}

static const struct driver *driver_of(const char *entry)
{
	if (!exists("%s/compatible", entry))
		return NULL;
	for (size_t i = 0; i < LENGTH(drivers); i++)
		if (entry_is_compatible(entry, drivers[i].compatible))
			return &drivers[i];
	return NULL;
}

static bool is_simulator(const char *entry)
{
	char *compatible = read_text("%s/compatible", entry);
	bool found = after_prefix(compatible, "ledchain,sim-");

	free(compatible);
	return found;
}

static void search_below(struct search *search, const char *parent, bool simulated)
{
	const struct driver *driver;
	struct stat status;
	glob_t children;

	if (is_simulator(parent))
		simulated = true;
	find_files(&children, parent, "*");
	for (size_t i = 0; i < children.gl_pathc; i++) {
		const char *entry = children.gl_pathv[i];

		if (lstat(entry, &status) || !S_ISDIR(status.st_mode))
			continue;
		driver = driver_of(entry);
		if (!driver) {
			search_below(search, entry, simulated);
		} else if (entry_is_enabled(entry)) {
			search->chains = need(reallocarray(search->chains, search->count + 1,
							   sizeof(*search->chains)));
			search->chains[search->count++] = (struct described) {
				driver, need(strdup(entry)), need(strdup(parent)), simulated
			};
		}
	}
	globfree(&children);
}

size_t find_described_chains(struct described **chains)
{
	struct search search = { };

	search_below(&search, tree_root(), false);
	*chains = search.chains;
	return search.count;
}
