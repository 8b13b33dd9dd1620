// SPDX-License-Identifier: GPL-2.0-only
/* Small files, read whole. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ledchain.h"

#define CHUNK	4096

/* Returns the contents with a NUL added, which the caller frees, or NULL with errno set. */
char *read_file(const char *path, size_t *size)
{
	int err, fd = open(path, O_RDONLY | O_CLOEXEC);
	char *data = NULL;
	ssize_t got;

	if (fd < 0)
		return NULL;
	for (*size = 0; ; *size += got) {
		data = need(realloc(data, *size + CHUNK));
		got = read(fd, data + *size, CHUNK);
		if (got <= 0)
			break;
	}
	err = errno;
	close(fd);
	if (got < 0) {
		free(data);
		errno = err;
		return NULL;
	}
	data[*size] = '\0';
	return need(realloc(data, *size + 1));
}

/* Like read_file(), without the last newline. */
char *read_text(const char *pattern, ...)
{
	char path[PATH_MAX], *text;
	va_list args;
	size_t size;

	va_start(args, pattern);
	vsnprintf(path, sizeof(path), pattern, args);
	va_end(args);
	text = read_file(path, &size);
	if (text && size && text[size - 1] == '\n')
		text[size - 1] = '\0';
	return text;
}

bool exists(const char *pattern, ...)
{
	char path[PATH_MAX];
	va_list args;

	va_start(args, pattern);
	vsnprintf(path, sizeof(path), pattern, args);
	va_end(args);
	return !access(path, F_OK);
}

/* Only the pattern has wildcards. The caller ends with globfree(). */
void find_files(glob_t *found, const char *directory, const char *pattern)
{
	char *whole = need(malloc(2 * strlen(directory) + strlen(pattern) + 2));
	char *end = whole;

	for (; *directory; directory++) {
		if (strchr("*?[\\", *directory))
			*end++ = '\\';
		*end++ = *directory;
	}
	sprintf(end, "/%s", pattern);
	*found = (glob_t) { };
	if (glob(whole, 0, NULL, found) == GLOB_NOSPACE)
		need(NULL);
	free(whole);
}

/* The running kernel's release, such as "6.12.0+rpt-rpi-v8". */
const char *kernel_release(void)
{
	static const char *release;

	if (!release)
		release = read_text("%s/proc/sys/kernel/osrelease", options.root);
	return release ?: "unknown";
}

bool is_same_file(const char *first, const char *second)
{
	char *a = realpath(first, NULL), *b = realpath(second, NULL);
	bool same = a && b && !strcmp(a, b);

	free(a);
	free(b);
	return same;
}
