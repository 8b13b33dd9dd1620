// SPDX-License-Identifier: GPL-2.0-only
/* Finds chains in /sys/class/ledchain, and reads their attributes. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

static noreturn void unreadable(const struct chain *chain, const char *name)
{
	int err = errno;

	if (err == ENODEV || !exists("%s", chain->path))
		fail(EXIT_NO_CHAIN, "%s is gone", chain->name);
	fail(EXIT_FAILED, "%s/%s: %s", chain->path, name, strerror(err));
}

/* Reads an attribute that every chain has, and exits if that fails. The caller frees it. */
char *chain_attribute(const struct chain *chain, const char *name)
{
	char *text = read_text("%s/%s", chain->path, name);

	if (!text)
		unreadable(chain, name);
	return text;
}

unsigned long chain_number(const struct chain *chain, const char *name)
{
	char *text = chain_attribute(chain, name);
	unsigned long number = strtoul(text, NULL, 10);

	free(text);
	return number;
}

/* Returns NULL if the attribute cannot be read. The caller frees the text. */
char *node_attribute(const struct chain *chain, unsigned int node, const char *name)
{
	return read_text("%s/node%u/%s", chain->path, node, name);
}

/* With no-node-devices in the device tree, a node may have no directory in sysfs. */
bool node_has_device(const struct chain *chain, unsigned int node)
{
	return exists("%s/node%u", chain->path, node);
}

unsigned int count_node_devices(const struct chain *chain)
{
	unsigned int count = 0;

	for (unsigned int node = 1; node <= chain->num_nodes; node++)
		if (node_has_device(chain, node))
			count++;
	return count;
}

static bool load_chain(struct chain *chain, const char *path)
{
	const char *name = strrchr(path, '/') + 1;

	if (!parse_number(after_prefix(name, "ledchain"), INT_MAX, &chain->number))
		return false;
	chain->path = need(strdup(path));
	chain->name = need(strdup(name));
	chain->label = chain_attribute(chain, "label");
	chain->chip = chain_attribute(chain, "chip");
	chain->num_nodes = chain_number(chain, "num_nodes");
	chain->num_pixels = chain_number(chain, "num_pixels");
	chain->num_values = chain_number(chain, "num_values");
	return true;
}

static int by_number(const void *a, const void *b)
{
	const struct chain *first = a, *second = b;

	return (int)first->number - (int)second->number;
}

size_t find_all_chains(struct chain **chains)
{
	size_t count = 0;
	glob_t found;

	find_files(&found, options.root, "sys/class/ledchain/ledchain*");
	*chains = need(calloc(found.gl_pathc + 1, sizeof(**chains)));
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (load_chain(*chains + count, found.gl_pathv[i]))
			count++;
	globfree(&found);
	qsort(*chains, count, sizeof(**chains), by_number);
	return count;
}

/* If "wanted" is one chain's number or name and another's label, the first is chosen. */
static struct chain *choose(struct chain *chains, size_t count, const char *wanted)
{
	const char *name = after_prefix(wanted, "/dev/") ?: wanted;
	struct chain *labelled = NULL;
	unsigned int number;

	if (parse_number(after_prefix(name, "ledchain") ?: name, INT_MAX, &number))
		for (size_t i = 0; i < count; i++)
			if (chains[i].number == number)
				return &chains[i];
	for (size_t i = 0; i < count; i++) {
		if (!*wanted || strcmp(chains[i].label, wanted))
			continue;
		if (labelled)
			fail(EXIT_USAGE, "%s and %s both have the label '%s'",
			     labelled->name, chains[i].name, wanted);
		labelled = &chains[i];
	}
	if (!labelled)
		fail(EXIT_NO_CHAIN, "no chain '%s'; 'ledchain list' shows them", wanted);
	return labelled;
}

/* Finds the chain that --chain names, or else all chains. Exits if there is none. */
size_t find_chosen_chains(struct chain **chains)
{
	size_t count = find_all_chains(chains);

	if (!count)
		fail(EXIT_NO_CHAIN, "there is no chain; 'ledchain doctor' may tell why");
	if (!options.chain)
		return count;
	*chains = choose(*chains, count, options.chain);
	return 1;
}

struct chain *find_one_chain(void)
{
	struct chain *chains;
	size_t count = find_chosen_chains(&chains);

	if (count > 1)
		fail(EXIT_USAGE, "there are %zu chains; choose one with --chain", count);
	return chains;
}
