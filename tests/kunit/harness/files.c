// SPDX-License-Identifier: GPL-2.0-only
#include <kunit/resource.h>
#include <linux/file.h>
#include <linux/sizes.h>

#include "files.h"

KUNIT_DEFINE_ACTION_WRAPPER(free_memory, kvfree, void *);
/* In a kernel thread, plain fput() would put the release off. */
KUNIT_DEFINE_ACTION_WRAPPER(put_file, __fput_sync, struct file *);

static void *keep(struct kunit *test, void *memory)
{
	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_memory, memory), 0);
	return memory;
}

void *test_alloc(struct kunit *test, size_t size)
{
	return keep(test, kvzalloc(size ?: 1, GFP_KERNEL));
}

char *test_sprintf(struct kunit *test, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = kvasprintf(GFP_KERNEL, format, args);
	va_end(args);
	return keep(test, text);
}

struct search {
	struct dir_context context;
	const char *prefix;
	size_t prefix_len;
	char found[NAME_MAX + 1];
};

static bool match_entry(struct dir_context *context, const char *name, int len, loff_t offset,
			u64 inode, unsigned int type)
{
	struct search *search = container_of(context, struct search, context);

	if (name[0] == '.' || len < search->prefix_len ||
	    strncmp(name, search->prefix, search->prefix_len))
		return true;
	memcpy(search->found, name, len);
	return false;
}

static const char *expand(struct kunit *test, const char *path)
{
	const char *star = strchr(path, '*');
	struct search search = { .context.actor = match_entry };
	struct file *dir;
	int dir_len;

	if (!star)
		return path;
	for (search.prefix = star; search.prefix[-1] != '/'; search.prefix--)
		search.prefix_len++;
	dir_len = search.prefix - path;

	dir = filp_open(test_sprintf(test, "%.*s", dir_len, path), O_RDONLY | O_DIRECTORY, 0);
	if (IS_ERR(dir))
		return path;
	iterate_dir(dir, &search.context);
	__fput_sync(dir);
	if (!search.found[0])
		return path;
	return expand(test, test_sprintf(test, "%.*s%s%s", dir_len, path, search.found, star + 1));
}

struct file *file_try_open(struct kunit *test, const char *path, int flags)
{
	struct file *file = filp_open(expand(test, path), flags, 0);

	if (!IS_ERR(file))
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_file, file), 0);
	return file;
}

struct file *file_open(struct kunit *test, const char *path, int flags)
{
	struct file *file = file_try_open(test, path, flags);

	KUNIT_ASSERT_EQ_MSG(test, PTR_ERR_OR_ZERO(file), 0, "opening %s", path);
	return file;
}

void file_close(struct kunit *test, struct file *file)
{
	kunit_release_action(test, put_file, file);
}

ssize_t file_write(struct file *file, const void *data, size_t size)
{
	return kernel_write(file, data, size, &file->f_pos);
}

ssize_t file_read(struct file *file, void *data, size_t size)
{
	return kernel_read(file, data, size, &file->f_pos);
}

bool file_exists(struct kunit *test, const char *path)
{
	struct file *file = file_try_open(test, path, O_PATH);

	if (!IS_ERR(file))
		file_close(test, file);
	return !IS_ERR(file);
}

/* Reads until the end of the file or of the buffer. */
ssize_t file_load(struct kunit *test, const char *path, void *data, size_t size)
{
	struct file *file = file_open(test, path, O_RDONLY);
	ssize_t got, total = 0;

	do {
		got = file_read(file, data + total, size - total);
		total += got;
	} while (got > 0 && total < size);
	file_close(test, file);
	return got < 0 ? got : total;
}

static const char *try_read(struct kunit *test, const char *path)
{
	char *page = test_alloc(test, PAGE_SIZE);
	ssize_t size = file_load(test, path, page, PAGE_SIZE - 1);
	const char *text = ERR_PTR(size);

	if (size >= 0)
		text = test_sprintf(test, "%.*s", (int)size - (size && page[size - 1] == '\n'),
				    page);
	kunit_release_action(test, free_memory, page);
	return text;
}

const char *attr_read(struct kunit *test, const char *path)
{
	const char *text = try_read(test, path);

	KUNIT_ASSERT_EQ_MSG(test, PTR_ERR_OR_ZERO(text), 0, "reading %s", path);
	return text;
}

long attr_read_long(struct kunit *test, const char *path)
{
	const char *text = attr_read(test, path);
	long value;

	KUNIT_ASSERT_EQ_MSG(test, kstrtol(text, 0, &value), 0, "%s holds \"%s\"", path, text);
	return value;
}

int attr_read_error(struct kunit *test, const char *path)
{
	return PTR_ERR_OR_ZERO(try_read(test, path));
}

int attr_try_write(struct kunit *test, const char *path, const char *format, ...)
{
	struct file *file = file_open(test, path, O_WRONLY);
	ssize_t written;
	va_list args;
	char *text;

	va_start(args, format);
	text = kvasprintf(GFP_KERNEL, format, args);
	va_end(args);
	KUNIT_ASSERT_NOT_NULL(test, text);
	written = file_write(file, text, strlen(text));
	kfree(text);
	file_close(test, file);
	return min_t(ssize_t, written, 0);
}

bool has_word(const char *words, const char *word)
{
	size_t len = strlen(word);
	const char *at;

	for (at = strstr(words, word); at; at = strstr(at + 1, word))
		if ((at == words || at[-1] == ' ') && (!at[len] || at[len] == ' '))
			return true;
	return false;
}

void vectors_open(struct kunit *test, struct vectors *vectors, const char *name)
{
	const char *path = test_sprintf(test, "/vectors/%s", name);

	if (!file_exists(test, path))
		kunit_skip(test, "VECTORS names no folder with %s", name);
	vectors->rest = test_alloc(test, SZ_256K);
	KUNIT_ASSERT_GT(test, file_load(test, path, vectors->rest, SZ_256K - 1), 0);
	strsep(&vectors->rest, "\n");
	KUNIT_ASSERT_TRUE_MSG(test, vectors->rest && *vectors->rest, "%s has no rows", name);
}

bool vectors_next(struct vectors *vectors)
{
	char *row = strsep(&vectors->rest, "\n");
	unsigned int i;

	if (!row || !*row)
		return false;
	for (i = 0; i < VECTOR_COLUMNS; i++)
		vectors->column[i] = strsep(&row, "\t") ?: "";
	return true;
}

/* Pairs of hex digits, with or without spaces between them. */
size_t parse_hex(struct kunit *test, const char *text, u8 *bytes, size_t size)
{
	size_t count = 0;

	for (text = skip_spaces(text); *text; text = skip_spaces(text + 2)) {
		KUNIT_ASSERT_LT(test, count, size);
		KUNIT_ASSERT_EQ_MSG(test, hex2bin(&bytes[count++], text, 1), 0, "at \"%s\"", text);
	}
	return count;
}
