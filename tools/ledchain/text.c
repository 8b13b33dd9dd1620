// SPDX-License-Identifier: GPL-2.0-only
/* Strings and messages. Memory that is allocated only once in a run is never freed. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

void fail(enum exit_status status, const char *pattern, ...)
{
	va_list args;

	fflush(stdout);
	fputs("ledchain: ", stderr);
	va_start(args, pattern);
	vfprintf(stderr, pattern, args);
	va_end(args);
	fputc('\n', stderr);
	exit(status);
}

void *need(void *allocated)
{
	if (!allocated)
		fail(EXIT_FAILED, "out of memory");
	return allocated;
}

char *format(const char *pattern, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, pattern);
	len = vasprintf(&text, pattern, args);
	va_end(args);
	return need(len < 0 ? NULL : text);
}

/* Returns the text after the prefix, or NULL if the text is NULL or lacks the prefix. */
const char *after_prefix(const char *text, const char *prefix)
{
	size_t len = strlen(prefix);

	return text && !strncmp(text, prefix, len) ? text + len : NULL;
}

bool has_word(const char *words, const char *word)
{
	while (words && *words) {
		size_t len = strcspn(words, " ");

		if (len == strlen(word) && !strncmp(words, word, len))
			return true;
		words += len + strspn(words + len, " ");
	}
	return false;
}

/* Whether the text of a "faults" attribute names any fault. */
bool is_faulty(const char *faults)
{
	return faults && *faults && strcmp(faults, "none") && strcmp(faults, "unknown");
}

void flush_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		fail(EXIT_FAILED, "standard output: %s", strerror(errno));
}
