// SPDX-License-Identifier: GPL-2.0-only
/* ledchain list */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

static void list_as_json(const struct chain *chains, size_t count)
{
	json_open(NULL, '[');
	for (const struct chain *chain = chains; chain < chains + count; chain++) {
		char *faults = chain_attribute(chain, "faults");

		json_open(NULL, '{');
		json_string("name", chain->name);
		json_string("label", *chain->label ? chain->label : NULL);
		json_string("chip", chain->chip);
		json_number("num_nodes", chain->num_nodes);
		json_number("num_pixels", chain->num_pixels);
		json_number("num_values", chain->num_values);
		json_number("frame_time_us", chain_number(chain, "frame_time_us"));
		json_faults("faults", faults);
		json_close('}');
		free(faults);
	}
	json_close(']');
}

static void list_as_table(const struct chain *chains, size_t count)
{
	int width = strlen("LABEL");

	for (size_t i = 0; i < count; i++)
		if ((int)strlen(chains[i].label) > width)
			width = strlen(chains[i].label);
	printf("CHAIN       %-*s  CHIP        NODES  PIXELS  VALUES  FRAME TIME  FAULTS\n",
	       width, "LABEL");
	for (const struct chain *chain = chains; chain < chains + count; chain++) {
		char *faults = chain_attribute(chain, "faults");

		printf("%-11s %-*s  %-11s %5u  %6u  %6u  %7.2f ms  %s\n", chain->name,
		       width, *chain->label ? chain->label : "-", chain->chip, chain->num_nodes,
		       chain->num_pixels, chain->num_values,
		       chain_number(chain, "frame_time_us") / 1000.0, faults);
		free(faults);
	}
}

int run_list(char **operands)
{
	struct chain *chains;
	size_t count;

	/* Without a chain, --json still prints an empty list, so that a program can parse it. */
	if (options.json && !options.chain)
		count = find_all_chains(&chains);
	else
		count = find_chosen_chains(&chains);

	if (options.json)
		list_as_json(chains, count);
	else
		list_as_table(chains, count);
	return count ? EXIT_FINE : EXIT_NO_CHAIN;
}
