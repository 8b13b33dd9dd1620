// SPDX-License-Identifier: GPL-2.0-only
/* ledchain doctor: is ledchain installed twice, as by both the package and "make install"? */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "doctor.h"

static const char keep_one[] =
	"keep one: run 'sudo make uninstall' in the source, or 'sudo apt remove ledchain-dkms'";

struct copies {
	/* The kernel's folder of modules, and the text of its modules.dep. */
	char *directory;
	char *dependencies;
	unsigned int count;
	const char *names;
};

/* A line of modules.dep begins with the path of a module that modprobe would load. */
static bool modprobe_loads(const char *line, const char *module)
{
	while (line) {
		if (after_prefix(after_prefix(line, module), ":"))
			return true;
		line = after_prefix(strchr(line, '\n'), "\n");
	}
	return false;
}

static void add_copy(struct copies *copies, const char *path)
{
	const char *module = path + strlen(copies->directory) + 1;
	bool used = modprobe_loads(copies->dependencies, module);

	copies->names = format("%s%s%s%s", copies->names, copies->count ? " and " : "", module,
			       used ? " (which modprobe loads)" : "");
	copies->count++;
}

/* Links are not followed, because "build" and "source" lead to the kernel's headers. */
static void find_copies(struct copies *copies, const char *directory)
{
	struct stat status;
	glob_t files;

	find_files(&files, directory, "*");
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i];
		const char *name = strrchr(path, '/') + 1;

		if (lstat(path, &status))
			continue;
		if (S_ISDIR(status.st_mode))
			find_copies(copies, path);
		else if (S_ISREG(status.st_mode) && after_prefix(name, "ledchain.ko"))
			add_copy(copies, path);
	}
	globfree(&files);
}

static void check_module_copies(void)
{
	struct copies copies = {
		.directory = format("%s/lib/modules/%s", options.root, kernel_release()),
		.names = "",
	};

	copies.dependencies = read_text("%s/modules.dep", copies.directory);
	find_copies(&copies, copies.directory);
	if (copies.count > 1)
		problem("copies", format("/lib/modules/%s has %s", kernel_release(), copies.names),
			keep_one);
	free(copies.dependencies);
}

static void check_command_copies(void)
{
	char *local = format("%s/usr/local/bin/ledchain", options.root);
	char *packaged = format("%s/usr/bin/ledchain", options.root);

	if (exists("%s", local) && exists("%s", packaged) && !is_same_file(local, packaged))
		problem("copies", "/usr/local/bin/ledchain hides /usr/bin/ledchain", keep_one);
	free(local);
	free(packaged);
}

void check_copies(void)
{
	check_module_copies();
	check_command_copies();
}
