// SPDX-License-Identifier: GPL-2.0-only
/* The command line. */
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

static const char usage[] =
	"usage: ledchain COMMAND [OPTION...]\n"
	"\n"
	"  list                     the chains\n"
	"  status                   each node's part, temperature and faults\n"
	"  watch                    faults as they come and go\n"
	"  set COLOR [PIXELS]       COLOR: red, ff8000, 255,128,0, 128, 50%, off\n"
	"                           PIXELS: 0,4-7 or 8-; by default all\n"
	"  test order|walk|rainbow  a pattern, and then the earlier frame again\n"
	"  view                     the live frame, in colour\n"
	"  doctor                   what is wrong with the set-up, and how to fix it\n"
	"\n"
	"  -c, --chain CHAIN        a number, a name such as ledchain0, or a label\n"
	"  -j, --json               list, status, watch, view, doctor: report as JSON\n"
	"  -t, --seconds SECONDS    watch, test, view: stop after this long\n"
	"  -n, --count COUNT        watch: stop after this many events\n"
	"  -l, --level PERCENT      test: the duty (default 25)\n"
	"  -s, --step MILLISECONDS  test: how long each picture stays\n"
	"  -1, --once               view: draw one frame\n"
	"  -r, --root DIRECTORY     look for /sys, /dev, /boot and the rest in there\n"
	"  -h, --help               this text; \"man ledchain\" has more\n"
	"  -V, --version            the version of this command\n"
	"\n"
	"Exit status: 0 fine, 1 a fault or problem was found, 2 wrong usage,\n"
	"3 no such chain, 4 the operation failed.\n";

static const struct option long_options[] = {
	{ "chain", required_argument, NULL, 'c' },
	{ "count", required_argument, NULL, 'n' },
	{ "help", no_argument, NULL, 'h' },
	{ "json", no_argument, NULL, 'j' },
	{ "level", required_argument, NULL, 'l' },
	{ "once", no_argument, NULL, '1' },
	{ "root", required_argument, NULL, 'r' },
	{ "seconds", required_argument, NULL, 't' },
	{ "step", required_argument, NULL, 's' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static const struct command {
	const char *name;
	int (*run)(char **operands);
	const char *options;
	const char *operands;
	int min_operands;
	int max_operands;
} commands[] = {
	{ "doctor", run_doctor, "rj", "no operand", 0, 0 },
	{ "list", run_list, "rcj", "no operand", 0, 0 },
	{ "set", run_set, "rc", "COLOR [PIXELS]", 1, 2 },
	{ "status", run_status, "rcj", "no operand", 0, 0 },
	{ "test", run_test, "rctls", "one of order, walk and rainbow", 1, 1 },
	{ "view", run_view, "rcjt1", "no operand", 0, 0 },
	{ "watch", run_watch, "rcjtn", "no operand", 0, 0 },
};

static bool given[UCHAR_MAX + 1];

static unsigned int positive(const char *name, unsigned int max)
{
	unsigned int number;

	if (!parse_number(optarg, max, &number) || !number)
		fail(EXIT_USAGE, "--%s takes 1 to %u, not '%s'", name, max, optarg);
	return number;
}

static void take_option(int letter)
{
	switch (letter) {
	case '1':
		options.once = true;
		break;
	case 'V':
		puts("ledchain " LEDCHAIN_VERSION);
		flush_output();
		exit(EXIT_FINE);
	case 'c':
		options.chain = optarg;
		break;
	case 'h':
		fputs(usage, stdout);
		exit(EXIT_FINE);
	case 'j':
		options.json = true;
		break;
	case 'l':
		options.level_percent = positive("level", 100);
		break;
	case 'n':
		options.count = positive("count", INT_MAX);
		break;
	case 'r':
		if (!exists("%s/", optarg))
			fail(EXIT_USAGE, "--root: '%s' is no directory", optarg);
		options.root = optarg;
		break;
	case 's':
		options.step_ms = positive("step", 60000);
		break;
	case 't':
		if (!parse_seconds(optarg, &options.duration_ms))
			fail(EXIT_USAGE, "--seconds takes 0.001 to 1000000, not '%s'", optarg);
		break;
	default:
		fail(EXIT_USAGE, "try 'ledchain --help'");
	}
	given[letter] = true;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < LENGTH(commands); i++)
		if (!strcmp(commands[i].name, name))
			return &commands[i];
	fail(EXIT_USAGE, "no command '%s'; try 'ledchain --help'", name);
}

static void check_usage(const struct command *command, int num_operands)
{
	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !strchr(command->options, option->val))
			fail(EXIT_USAGE, "%s has no option --%s", command->name, option->name);
	if (num_operands < command->min_operands || num_operands > command->max_operands)
		fail(EXIT_USAGE, "%s takes %s", command->name, command->operands);
}

int main(int argc, char **argv)
{
	const struct command *command;
	int letter, status;

	while ((letter = getopt_long(argc, argv, "1Vc:hjl:n:r:s:t:", long_options, NULL)) != -1)
		take_option(letter);
	if (optind >= argc) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}
	command = find_command(argv[optind++]);
	check_usage(command, argc - optind);
	status = command->run(argv + optind);
	flush_output();
	return status;
}
