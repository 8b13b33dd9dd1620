/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tests reach the drivers as programs do, through files. A path may be a
 * pattern whose components end in '*', which stands for the first match.
 * Whatever these return lasts until the test ends.
 */
#ifndef LEDCHAIN_KUNIT_FILES_H
#define LEDCHAIN_KUNIT_FILES_H

#include <kunit/test.h>
#include <linux/fs.h>

__printf(2, 3) char *test_sprintf(struct kunit *test, const char *format, ...);
void *test_alloc(struct kunit *test, size_t size);

struct file *file_try_open(struct kunit *test, const char *path, int flags);
struct file *file_open(struct kunit *test, const char *path, int flags);
void file_close(struct kunit *test, struct file *file);
ssize_t file_write(struct file *file, const void *data, size_t size);
ssize_t file_read(struct file *file, void *data, size_t size);
bool file_exists(struct kunit *test, const char *path);
ssize_t file_load(struct kunit *test, const char *path, void *data, size_t size);

/* Text comes without its last newline. The _error call returns 0 if the read works. */
const char *attr_read(struct kunit *test, const char *path);
long attr_read_long(struct kunit *test, const char *path);
int attr_read_error(struct kunit *test, const char *path);
__printf(3, 4) int attr_try_write(struct kunit *test, const char *path, const char *format, ...);

#define attr_write(test, path, ...) \
	KUNIT_ASSERT_EQ(test, attr_try_write(test, path, __VA_ARGS__), 0)

bool has_word(const char *words, const char *word);

/*
 * A table of captured bytes, with tabs between the columns and a heading. These
 * are not part of the project; vectors_open() skips the test if it is not given one.
 */
#define VECTOR_COLUMNS	6

struct vectors {
	char *rest;
	const char *column[VECTOR_COLUMNS];
};

void vectors_open(struct kunit *test, struct vectors *vectors, const char *name);
bool vectors_next(struct vectors *vectors);
size_t parse_hex(struct kunit *test, const char *text, u8 *bytes, size_t size);

#endif
