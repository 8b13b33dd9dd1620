// SPDX-License-Identifier: GPL-2.0-only
/* Reads config.txt as the Raspberry Pi's firmware would on this model. */
#include <stdlib.h>
#include <string.h>

#include "doctor.h"

#define MAX_INCLUDE_DEPTH	8

/* A filter matches by the SoC, by a part of the model's name, or by both. */
static const struct model_filter {
	const char *name;
	const char *soc;
	const char *model;
} model_filters[] = {
	{ "[pi0]", NULL, "Pi Zero" },
	{ "[pi0w]", NULL, "Pi Zero W" },
	{ "[pi0w]", NULL, "Pi Zero 2" },
	{ "[pi02]", NULL, "Pi Zero 2" },
	{ "[pi1]", NULL, "Pi Model" },
	{ "[pi1]", "brcm,bcm2835", "Compute Module" },
	{ "[cm1]", "brcm,bcm2835", "Compute Module" },
	{ "[pi2]", NULL, "Pi 2" },
	{ "[pi3]", NULL, "Pi 3" },
	{ "[pi3]", NULL, "Compute Module 3" },
	{ "[pi3+]", "brcm,bcm2837", " Plus" },
	{ "[cm3]", NULL, "Compute Module 3" },
	{ "[cm3+]", NULL, "Compute Module 3 Plus" },
	{ "[pi4]", "brcm,bcm2711", NULL },
	{ "[pi400]", NULL, "Pi 400" },
	{ "[cm4]", NULL, "Compute Module 4 " },
	{ "[cm4s]", NULL, "Compute Module 4S" },
	{ "[pi5]", "brcm,bcm2712", NULL },
	{ "[pi500]", NULL, "Pi 500" },
	{ "[cm5]", NULL, "Compute Module 5" },
};

/*
 * Why the current lines do not apply. A model filter lasts until the next model filter.
 * Any other filter cannot be tested here, so its lines are skipped until [all].
 */
struct filters {
	bool other_model;
	bool other_condition;
};

bool pi_model_has(const char *text)
{
	char *model = read_text("%s/model", tree_root());
	bool found = model && strstr(model, text);

	free(model);
	return found;
}

bool is_pi(void)
{
	return pi_model_has("Raspberry Pi");
}

static void take_filter(struct filters *filters, const char *name)
{
	bool is_model = false, matches = false;

	for (size_t i = 0; i < LENGTH(model_filters); i++) {
		const struct model_filter *filter = &model_filters[i];

		if (strcasecmp(name, filter->name))
			continue;
		is_model = true;
		if ((!filter->soc || entry_is_compatible(tree_root(), filter->soc)) &&
		    (!filter->model || pi_model_has(filter->model)))
			matches = true;
	}
	if (is_model)
		filters->other_model = !matches;
	else if (!strcasecmp(name, "[all]"))
		*filters = (struct filters) { };
	else
		filters->other_condition = true;
}

static void take_setting(struct pi_config *config, const char *name, const char *value)
{
	if (!strcmp(name, "core_freq")) {
		config->core_freq = atoi(value);
	} else if (!strcmp(name, "core_freq_min")) {
		config->core_freq_min = atoi(value);
	} else if (!strcmp(name, "core_freq_fixed")) {
		config->core_freq_fixed = atoi(value) != 0;
	} else if (!strcmp(name, "force_turbo")) {
		config->force_turbo = atoi(value) != 0;
	} else if (!strcmp(name, "os_prefix")) {
		config->os_prefix = need(strdup(value));
	} else if (!strcmp(name, "overlay_prefix")) {
		config->overlay_prefix = need(strdup(value));
	} else if (!strcmp(name, "dtoverlay") && after_prefix(value, "ledchain")) {
		char *overlay = need(strndup(value, strcspn(value, ",:")));

		config->overlays = need(reallocarray(config->overlays, config->num_overlays + 1,
						     sizeof(*config->overlays)));
		config->overlays[config->num_overlays++] = overlay;
	}
}

static char *trim(char *line)
{
	size_t len = strcspn(line, "#\r");

	while (len && strchr(" \t", line[len - 1]))
		len--;
	line[len] = '\0';
	return line + strspn(line, " \t");
}

static void read_settings(struct pi_config *config, struct filters *filters, const char *name,
			  int depth)
{
	char *text = read_text("%s%s/%s", options.root, config->directory, name);
	char *line, *setting, *rest = text;

	while ((line = strsep(&rest, "\n"))) {
		line = trim(line);
		if (*line == '[')
			take_filter(filters, line);
		if (filters->other_model || filters->other_condition)
			continue;
		if (after_prefix(line, "include ") && depth < MAX_INCLUDE_DEPTH) {
			read_settings(config, filters, trim(strchr(line, ' ')), depth + 1);
			continue;
		}
		setting = strsep(&line, "=");
		if (line)
			take_setting(config, setting, line);
	}
	free(text);
}

void read_pi_config(struct pi_config *config)
{
	/* Where both exist, the second only says that the file has moved. */
	static const char *const directories[] = { "/boot/firmware", "/boot" };
	struct filters filters = { };

	*config = (struct pi_config) { .os_prefix = "", .overlay_prefix = "overlays/" };
	for (size_t i = 0; i < LENGTH(directories) && !config->directory; i++)
		if (exists("%s%s/config.txt", options.root, directories[i]))
			config->directory = directories[i];
	if (config->directory)
		read_settings(config, &filters, "config.txt", 0);
}

/* Returns the path of a file on the boot partition, not counting --root. */
char *boot_file(const struct pi_config *config, const char *name)
{
	return format("%s/%s", config->directory ?: "/boot/firmware", name);
}

/* The firmware uses os_prefix for overlays only if it finds a file README among them. */
char *overlay_file(const struct pi_config *config, const char *overlay)
{
	char *prefix = boot_file(config, format("%s%s", config->os_prefix, config->overlay_prefix));

	if (!exists("%s%sREADME", options.root, prefix))
		prefix = boot_file(config, config->overlay_prefix);
	return format("%s%s.dtbo", prefix, overlay);
}

/* The firmware ignores an os_prefix under which no system is installed. */
char *cmdline_file(const struct pi_config *config)
{
	char *file = boot_file(config, format("%scmdline.txt", config->os_prefix));

	if (exists("%s%s", options.root, file))
		return file;
	return boot_file(config, "cmdline.txt");
}
