// SPDX-License-Identifier: GPL-2.0-only
/* ledchain doctor: prints each finding as text or JSON, and counts the problems. */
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

void begin_report(void)
{
	if (options.json) {
		json_open(NULL, '{');
		json_open("checks", '[');
	}
}

/* Returns the number of problems. */
unsigned int end_report(void)
{
	if (options.json) {
		json_close(']');
		json_number("problems", num_problems);
		json_close('}');
	} else if (num_problems) {
		printf("%u problem%s found.\n", num_problems, num_problems == 1 ? "" : "s");
	} else {
		puts("No problem found.");
	}
	return num_problems;
}
