// SPDX-License-Identifier: GPL-2.0-only
/* ledchain status */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

#define NO_READING	LONG_MIN

struct node_status {
	unsigned int number;
	char *part;
	char *address;
	long millicelsius;
	struct node_faults faults;
};

static const char *const statistics[] = { "frames", "bus_errors", "partial_frames", "recoveries" };

/* A sensor's label begins with "nodeK". Of a node's sensors, the highest reading is kept. */
static void read_sensor(const struct chain *chain, const char *label_path, long *temperatures)
{
	int stem = strlen(label_path) - strlen("label");
	char *label = read_text("%s", label_path);
	unsigned long node = strtoul(after_prefix(label, "node") ?: "0", NULL, 10);
	char *input = NULL;

	if (node >= 1 && node <= chain->num_nodes)
		input = read_text("%.*sinput", stem, label_path);
	if (input && atol(input) > temperatures[node])
		temperatures[node] = atol(input);
	free(input);
	free(label);
}

/* Returns an array that is indexed by node number. The caller frees it. */
static long *read_temperatures(const struct chain *chain)
{
	long *temperatures = need(calloc(chain->num_nodes + 1, sizeof(*temperatures)));
	glob_t labels;

	for (unsigned int node = 1; node <= chain->num_nodes; node++)
		temperatures[node] = NO_READING;
	find_files(&labels, chain->path, "device/hwmon/hwmon*/temp*_label");
	for (size_t i = 0; i < labels.gl_pathc; i++)
		read_sensor(chain, labels.gl_pathv[i], temperatures);
	globfree(&labels);
	return temperatures;
}

static unsigned long statistic(const struct chain *chain, const char *name)
{
	char *path = format("statistics/%s", name);
	unsigned long count = chain_number(chain, path);

	free(path);
	return count;
}

static void begin_json(const struct chain *chain)
{
	json_open(NULL, '{');
	json_string("name", chain->name);
	json_string("label", *chain->label ? chain->label : NULL);
	json_string("chip", chain->chip);
	json_open("statistics", '{');
	for (size_t i = 0; i < LENGTH(statistics); i++)
		json_number(statistics[i], statistic(chain, statistics[i]));
	json_close('}');
	json_open("nodes", '[');
}

static void begin_table(const struct chain *chain)
{
	printf(*chain->label ? "%s (%s):" : "%s%s:", chain->name, chain->label);
	for (size_t i = 0; i < LENGTH(statistics); i++)
		printf("%s %s %lu", i ? "," : "", statistics[i], statistic(chain, statistics[i]));
	puts("\nNODE  ADDRESS  PART            TEMP  FAULTS");
}

static void node_as_json(const struct node_status *node)
{
	json_open(NULL, '{');
	json_number("node", node->number);
	json_number("address", atol(node->address));
	json_string("part", node->part);
	if (node->millicelsius == NO_READING)
		json_string("temp_millicelsius", NULL);
	else
		json_number("temp_millicelsius", node->millicelsius);
	json_node_faults(&node->faults);
	json_close('}');
}

static void node_as_row(const struct node_status *node)
{
	char *earlier = faults_except(node->faults.seen, node->faults.now, NULL);

	printf("%4u  %7s  %-11s ", node->number, node->address, node->part);
	if (node->millicelsius == NO_READING)
		printf("%8s  ", "-");
	else
		printf("%6.1f C  ", node->millicelsius / 1000.0);
	print_node_faults(&node->faults);
	if (*earlier)
		printf("; earlier: %s", earlier);
	putchar('\n');
	free(earlier);
}

/* Returns whether something is wrong with the node. */
static bool report_node(const struct chain *chain, unsigned int number, long millicelsius)
{
	struct node_status node = {
		.number = number,
		.part = node_attribute(chain, number, "part"),
		.address = node_attribute(chain, number, "address"),
		.millicelsius = millicelsius,
	};
	bool wrong;

	if (!node.part || !node.address)
		fail(EXIT_NO_CHAIN, "node %u of %s is gone", number, chain->name);
	read_node_faults(chain, number, &node.faults);
	if (options.json)
		node_as_json(&node);
	else
		node_as_row(&node);
	wrong = !node.faults.now || is_faulty(node.faults.now);
	free_node_faults(&node.faults);
	free(node.address);
	free(node.part);
	return wrong;
}

/* Reports the chain's faults, for the nodes without a device. Returns whether it has any. */
static bool report_other_nodes(const struct chain *chain)
{
	struct chain_faults faults;
	bool wrong;

	read_chain_faults(chain, &faults);
	if (options.json) {
		json_chain_faults(&faults);
	} else {
		char *earlier = faults_except(faults.seen, faults.now, NULL);

		printf("Nodes without a device are left out. Faults of the chain: ");
		print_chain_faults(&faults);
		printf(*earlier ? "; earlier: %s\n" : "\n", earlier);
		free(earlier);
	}
	wrong = is_faulty(faults.now);
	free_chain_faults(&faults);
	return wrong;
}

static bool report_chain(const struct chain *chain)
{
	long *temperatures = read_temperatures(chain);
	bool wrong = false;

	if (options.json)
		begin_json(chain);
	else
		begin_table(chain);
	for (unsigned int node = 1; node <= chain->num_nodes; node++)
		if (node_has_device(chain, node) && report_node(chain, node, temperatures[node]))
			wrong = true;
	if (options.json)
		json_close(']');
	if (count_node_devices(chain) < chain->num_nodes && report_other_nodes(chain))
		wrong = true;
	if (options.json)
		json_close('}');
	free(temperatures);
	return wrong;
}

int run_status(char **operands)
{
	struct chain *chains;
	size_t count = find_chosen_chains(&chains);
	bool wrong = false;

	if (options.json)
		json_open(NULL, '[');
	for (size_t i = 0; i < count; i++) {
		if (i && !options.json)
			putchar('\n');
		if (report_chain(&chains[i]))
			wrong = true;
	}
	if (options.json)
		json_close(']');
	return wrong ? EXIT_FOUND : EXIT_FINE;
}
