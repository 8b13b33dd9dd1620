// SPDX-License-Identifier: GPL-2.0-only
/* ledchain watch */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "ledchain.h"

/* How late the end of --seconds may be noticed. */
#define WAKE_MS	200

struct watched {
	const struct chain *chain;
	/* Each node's faults at the last scan, indexed by node number. */
	struct node_faults *nodes;
	struct chain_faults whole;
	bool lacks_devices;
	bool scanned;
};

static unsigned int num_events;
static bool saw_fault;

static bool is_done(void)
{
	return options.count && num_events >= options.count;
}

/* Node 0 is the chain itself. */
static void begin_event(const struct chain *chain, unsigned int node)
{
	time_t now = time(NULL);
	char clock[16];

	if (options.json) {
		json_open(NULL, '{');
		json_number("time", now);
		json_string("chain", chain->name);
		if (node)
			json_number("node", node);
	} else {
		strftime(clock, sizeof(clock), "%T", localtime(&now));
		printf(node ? "%s %s node%u: " : "%s %s: ", clock, chain->name, node);
	}
}

static void end_event(const char *faults, const char *passed)
{
	if (options.json) {
		json_faults("passed", passed);
		json_close('}');
	} else {
		printf(*passed ? "; passed: %s\n" : "\n", passed);
	}
	flush_output();
	num_events++;
	if (is_faulty(faults) || *passed)
		saw_fault = true;
}

static bool differ(const char *a, const char *b, const char *absent)
{
	if (!a)
		a = absent;
	if (!b)
		b = absent;
	return strcmp(a, b) != 0;
}

/* faults_seen needs no bus traffic, and a node with nothing there has no fault now. */
static bool is_clean(const struct chain *chain, unsigned int node)
{
	char *seen = node_attribute(chain, node, "faults_seen");
	bool clean = !is_faulty(seen);

	free(seen);
	return clean;
}

static void scan_node(struct watched *watched, unsigned int node)
{
	struct node_faults *old = &watched->nodes[node], new = { };
	char *passed;

	if (is_faulty(old->now) || !is_clean(watched->chain, node)) {
		read_node_faults(watched->chain, node, &new);
		/* A bus error says nothing about the node. */
		if (!new.now) {
			free_node_faults(&new);
			return;
		}
	}
	/* A fault that began and ended since the last scan shows only in faults_seen. */
	passed = faults_except(watched->scanned ? new.seen : NULL, old->seen, new.now);
	if (*passed || differ(old->now, new.now, "none") || differ(old->open, new.open, "") ||
	    differ(old->shorted, new.shorted, "")) {
		begin_event(watched->chain, node);
		if (options.json)
			json_node_faults(&new);
		else
			print_node_faults(&new);
		end_event(new.now, passed);
	}
	free(passed);
	free_node_faults(old);
	*old = new;
}

static void scan_other_nodes(struct watched *watched)
{
	struct chain_faults *old = &watched->whole, new;
	char *passed;

	read_chain_faults(watched->chain, &new);
	passed = faults_except(watched->scanned ? new.seen : NULL, old->seen, new.now);
	if (*passed || differ(old->now, new.now, "none") || differ(old->nodes, new.nodes, "")) {
		begin_event(watched->chain, 0);
		if (options.json)
			json_chain_faults(&new);
		else
			print_chain_faults(&new);
		end_event(new.now, passed);
	}
	free(passed);
	free_chain_faults(old);
	*old = new;
}

/* poll(2) reports changes since "faults" was last read. Reading it before the nodes loses none. */
static void scan_chain(struct watched *watched, int fd)
{
	char text[256];

	if (pread(fd, text, sizeof(text), 0) < 0)
		fail(EXIT_NO_CHAIN, "%s is gone", watched->chain->name);
	for (unsigned int node = 1; node <= watched->chain->num_nodes && !is_done(); node++)
		scan_node(watched, node);
	if (watched->lacks_devices && !is_done())
		scan_other_nodes(watched);
	watched->scanned = true;
}

static bool begin_watching(const struct chain *chain, struct watched *watched, struct pollfd *entry)
{
	char *faults = chain_attribute(chain, "faults");
	bool readable = strcmp(faults, "unknown") != 0;
	char *path;

	free(faults);
	if (!readable) {
		fprintf(stderr, "ledchain: the link of %s is write-only\n", chain->name);
		return false;
	}
	if (!chain_number(chain, "poll_interval_ms"))
		fprintf(stderr, "ledchain: %s is not being checked, as poll_interval_ms is 0\n",
			chain->name);
	path = format("%s/faults", chain->path);
	entry->fd = open(path, O_RDONLY | O_CLOEXEC);
	if (entry->fd < 0)
		fail(EXIT_FAILED, "%s: %s", path, strerror(errno));
	free(path);
	entry->events = POLLPRI;
	watched->chain = chain;
	watched->lacks_devices = count_node_devices(chain) < chain->num_nodes;
	watched->nodes = need(calloc(chain->num_nodes + 1, sizeof(*watched->nodes)));
	return true;
}

int run_watch(char **operands)
{
	struct chain *chains;
	size_t count = 0, num_chains = find_chosen_chains(&chains);
	struct watched *watched = need(calloc(num_chains, sizeof(*watched)));
	struct pollfd *entries = need(calloc(num_chains, sizeof(*entries)));

	for (size_t i = 0; i < num_chains; i++)
		if (begin_watching(&chains[i], &watched[count], &entries[count]))
			count++;
	if (!count)
		fail(EXIT_FAILED, "no chain can report faults");

	start_clock();
	for (;;) {
		for (size_t i = 0; i < count; i++)
			if (entries[i].revents || !watched[i].scanned)
				scan_chain(&watched[i], entries[i].fd);
		if (is_done() || time_is_up())
			return saw_fault ? EXIT_FOUND : EXIT_FINE;
		if (poll(entries, count, WAKE_MS) < 0 && errno != EINTR)
			fail(EXIT_FAILED, "poll: %s", strerror(errno));
	}
}
