// SPDX-License-Identifier: GPL-2.0-only
/* Writes JSON, one document a line. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "ledchain.h"

static unsigned int depth;
static bool needs_comma;

/* The length of the well-formed UTF-8 sequence here, or 0 (RFC 3629, section 4). */
static size_t sequence_length(const unsigned char *text)
{
	/* The range of the second byte, which is narrower after some first bytes. */
	unsigned char low = 0x80, high = 0xbf;
	size_t len;

	if (*text < 0x80)
		return 1;
	if (*text < 0xe0)
		len = 2;
	else if (*text < 0xf0)
		len = 3;
	else
		len = 4;

	if (*text == 0xe0)
		low = 0xa0;
	else if (*text == 0xed)
		high = 0x9f;
	else if (*text == 0xf0)
		low = 0x90;
	else if (*text == 0xf4)
		high = 0x8f;
	if (*text < 0xc2 || *text > 0xf4 || text[1] < low || text[1] > high)
		return 0;
	for (size_t i = 2; i < len; i++)
		if ((text[i] & 0xc0) != 0x80)
			return 0;
	return len;
}

static void put_string(const char *text, size_t size)
{
	const unsigned char *next = (const unsigned char *)text, *end = next + size;

	putchar('"');
	while (next < end) {
		size_t len = sequence_length(next);

		if (!len)
			fputs("\\ufffd", stdout);
		else if (*next < ' ')
			printf("\\u%04x", *next);
		else if (*next == '"' || *next == '\\')
			printf("\\%c", *next);
		else
			fwrite(next, 1, len, stdout);
		next += len ? len : 1;
	}
	putchar('"');
}

static void begin_value(const char *key)
{
	if (needs_comma)
		putchar(',');
	needs_comma = true;
	if (key)
		printf("\"%s\":", key);
}

void json_open(const char *key, char bracket)
{
	begin_value(key);
	putchar(bracket);
	needs_comma = false;
	depth++;
}

void json_close(char bracket)
{
	putchar(bracket);
	depth--;
	needs_comma = depth > 0;
	if (!depth)
		putchar('\n');
}

/* Writes JSON's null if the text is NULL. */
void json_string(const char *key, const char *text)
{
	begin_value(key);
	if (text)
		put_string(text, strlen(text));
	else
		fputs("null", stdout);
}

void json_number(const char *key, long long number)
{
	begin_value(key);
	printf("%lld", number);
}

void json_bool(const char *key, bool value)
{
	begin_value(key);
	fputs(value ? "true" : "false", stdout);
}

/* Writes an array of the fault words, or null if the link cannot read faults. */
void json_faults(const char *key, const char *faults)
{
	if (!faults || !strcmp(faults, "unknown")) {
		json_string(key, NULL);
		return;
	}
	json_open(key, '[');
	while (is_faulty(faults)) {
		size_t len = strcspn(faults, " ");

		begin_value(NULL);
		put_string(faults, len);
		faults += len + strspn(faults + len, " ");
	}
	json_close(']');
}

/* "0,4-5" gives [0,4,5]. */
void json_outputs(const char *key, const char *list)
{
	unsigned int first, last;

	json_open(key, '[');
	while (list && parse_range(&list, &first, &last) && last != UINT_MAX)
		while (first <= last)
			json_number(NULL, first++);
	json_close(']');
}
