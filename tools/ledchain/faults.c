// SPDX-License-Identifier: GPL-2.0-only
/* A node's faults: reading them, and putting them into words. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

/* Reading a list of outputs uses the bus, so it is read only if the node has that fault. */
void read_node_faults(const struct chain *chain, unsigned int node, struct node_faults *faults)
{
	*faults = (struct node_faults) { .now = node_attribute(chain, node, "faults") };
	if (has_word(faults->now, "open"))
		faults->open = node_attribute(chain, node, "open_outputs");
	if (has_word(faults->now, "short"))
		faults->shorted = node_attribute(chain, node, "shorted_outputs");
	faults->seen = node_attribute(chain, node, "faults_seen");
}

void free_node_faults(struct node_faults *faults)
{
	free(faults->now);
	free(faults->seen);
	free(faults->open);
	free(faults->shorted);
}

/* Returns the "words" that are in neither "first" nor "second". The caller frees the text. */
char *faults_except(const char *words, const char *first, const char *second)
{
	char *copy = need(strdup(is_faulty(words) ? words : ""));
	char *kept = need(calloc(strlen(copy) + 1, 1));
	char *word, *rest = copy, *end = kept;

	while ((word = strsep(&rest, " ")))
		if (!has_word(first, word) && !has_word(second, word))
			end += sprintf(end, "%s%s", end == kept ? "" : " ", word);
	free(copy);
	return kept;
}

/* For example "open(0,4-5) overtemp". */
void print_node_faults(const struct node_faults *faults)
{
	char *copy = need(strdup(faults->now ?: "unreadable"));
	char *word, *rest = copy;

	while ((word = strsep(&rest, " "))) {
		const char *outputs = NULL;

		if (!strcmp(word, "open"))
			outputs = faults->open;
		else if (!strcmp(word, "short"))
			outputs = faults->shorted;
		printf("%s%s", word == copy ? "" : " ", word);
		if (outputs && *outputs)
			printf("(%s)", outputs);
	}
	free(copy);
}

void json_node_faults(const struct node_faults *faults)
{
	json_faults("faults", faults->now);
	json_faults("faults_seen", faults->seen);
	json_outputs("open_outputs", faults->open);
	json_outputs("shorted_outputs", faults->shorted);
}

void read_chain_faults(const struct chain *chain, struct chain_faults *faults)
{
	faults->now = chain_attribute(chain, "faults");
	faults->seen = chain_attribute(chain, "faults_seen");
	faults->nodes = read_text("%s/faulty_nodes", chain->path);
}

void free_chain_faults(struct chain_faults *faults)
{
	free(faults->now);
	free(faults->seen);
	free(faults->nodes);
}

/* For example "open overtemp (nodes 2,7-8)". */
void print_chain_faults(const struct chain_faults *faults)
{
	printf(faults->nodes && *faults->nodes ? "%s (nodes %s)" : "%s", faults->now,
	       faults->nodes);
}

void json_chain_faults(const struct chain_faults *faults)
{
	json_faults("faults", faults->now);
	json_faults("faults_seen", faults->seen);
	if (faults->nodes)
		json_outputs("faulty_nodes", faults->nodes);
	else
		json_string("faulty_nodes", NULL);
}
