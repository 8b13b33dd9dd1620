// SPDX-License-Identifier: GPL-2.0-only
/* Numbers, lists and colours, as a user types them. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "ledchain.h"

static const struct {
	const char *name;
	const char *hex;
} color_names[] = {
	{ "off", "000000" }, { "black", "000000" }, { "on", "ffffff" }, { "white", "ffffff" },
	{ "red", "ff0000" }, { "green", "00ff00" }, { "blue", "0000ff" }, { "yellow", "ffff00" },
	{ "cyan", "00ffff" }, { "magenta", "ff00ff" }, { "orange", "ff4000" },
};

/* Takes decimal digits off the front of the text. */
static bool take_number(const char **text, unsigned int max, unsigned int *number)
{
	unsigned long long value;
	char *end;

	if (!isdigit((unsigned char)**text))
		return false;
	value = strtoull(*text, &end, 10);
	*text = end;
	*number = value;
	return value <= max;
}

static bool take_char(const char **text, char wanted)
{
	if (**text != wanted)
		return false;
	++*text;
	return true;
}

bool parse_number(const char *text, unsigned int max, unsigned int *number)
{
	return take_number(&text, max, number) && !*text;
}

bool parse_seconds(const char *text, unsigned int *ms)
{
	char *end;
	double seconds = strtod(text, &end);

	if (*end || !(seconds >= 0.001 && seconds <= 1e6))
		return false;
	*ms = seconds * 1000 + 0.5;
	return true;
}

/* Takes one item off a list such as "0,4-7,9-". An open end is UINT_MAX. */
bool parse_range(const char **list, unsigned int *first, unsigned int *last)
{
	if (!take_number(list, INT_MAX, first))
		return false;
	*last = *first;
	if (take_char(list, '-')) {
		*last = UINT_MAX;
		if (**list && **list != ',' && !take_number(list, INT_MAX, last))
			return false;
	}
	return *first <= *last && (!**list || (take_char(list, ',') && **list));
}

static bool parse_hex(const char *text, struct color *color)
{
	unsigned long rgb;

	take_char(&text, '#');
	if (strlen(text) != 2 * RGB || strspn(text, "0123456789abcdefABCDEF") != 2 * RGB)
		return false;
	rgb = strtoul(text, NULL, 16);
	for (int i = RGB - 1; i >= 0; i--, rgb >>= 8)
		color->value[i] = (rgb & 0xff) * 257;
	return true;
}

/* 0 to 255, or 0% to 100%. */
static bool take_level(const char **text, uint16_t *duty)
{
	unsigned int level;

	if (!take_number(text, UINT8_MAX, &level))
		return false;
	if (take_char(text, '%')) {
		*duty = (level * FULL_DUTY + 50) / 100;
		return level <= 100;
	}
	*duty = level * 257;
	return true;
}

static bool parse_levels(const char *text, struct color *color)
{
	if (!take_level(&text, &color->value[0]))
		return false;
	color->value[1] = color->value[0];
	color->value[2] = color->value[0];
	return !*text || (take_char(&text, ',') && take_level(&text, &color->value[1]) &&
			  take_char(&text, ',') && take_level(&text, &color->value[2]) && !*text);
}

bool parse_color(const char *text, struct color *color)
{
	for (size_t i = 0; i < LENGTH(color_names); i++)
		if (!strcasecmp(text, color_names[i].name))
			return parse_hex(color_names[i].hex, color);
	return parse_hex(text, color) || parse_levels(text, color);
}
