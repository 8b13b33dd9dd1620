// SPDX-License-Identifier: GPL-2.0-only
/* Edits a flattened device tree in place. The kernel does not export libfdt. */
#include <linux/libfdt.h>
#include <linux/sizes.h>

#include "dt-edit.h"

#define ROOM_TO_GROW	SZ_32K

struct tree {
	struct kunit *test;
	struct fdt_header *header;
	size_t capacity;
};

/* dtc puts the strings last, so both blocks can grow towards the end. */
static char *strings_of(struct tree *tree)
{
	return (char *)tree->header + fdt_off_dt_strings(tree->header);
}

static void grow(fdt32_t *field, int by)
{
	*field = cpu_to_fdt32(fdt32_to_cpu(*field) + by);
}

static u32 tag_at(const void *item)
{
	return fdt32_to_cpu(*(const fdt32_t *)item);
}

static char *next_item(char *item)
{
	if (tag_at(item) == FDT_BEGIN_NODE)
		return item + FDT_TAGSIZE + ALIGN(strlen(item + FDT_TAGSIZE) + 1, FDT_TAGSIZE);
	if (tag_at(item) == FDT_PROP)
		return item + sizeof(struct fdt_property) +
		       ALIGN(tag_at(item + FDT_TAGSIZE), FDT_TAGSIZE);
	return item + FDT_TAGSIZE;
}

static void make_room(struct tree *tree, int size)
{
	grow(&tree->header->totalsize, size);
	KUNIT_ASSERT_LE(tree->test, fdt_totalsize(tree->header), tree->capacity);
}

/* Replaces old_size bytes of the structure block by new_size zeros. */
static void splice(struct tree *tree, char *at, int old_size, int new_size)
{
	char *end = (char *)tree->header + fdt_totalsize(tree->header);

	make_room(tree, new_size - old_size);
	memmove(at + new_size, at + old_size, end - at - old_size);
	memset(at, 0, new_size);
	grow(&tree->header->size_dt_struct, new_size - old_size);
	grow(&tree->header->off_dt_strings, new_size - old_size);
}

static u32 add_string(struct tree *tree, const char *text)
{
	u32 offset = fdt_size_dt_strings(tree->header);

	make_room(tree, strlen(text) + 1);
	memcpy(strings_of(tree) + offset, text, strlen(text) + 1);
	grow(&tree->header->size_dt_strings, strlen(text) + 1);
	return offset;
}

static bool is_node(const char *item, const char *name, size_t len, const char *endings)
{
	return tag_at(item) == FDT_BEGIN_NODE && !strncmp(item + FDT_TAGSIZE, name, len) &&
	       strchr(endings, item[FDT_TAGSIZE + len]);
}

static char *find_or_add_child(struct tree *tree, char *parent, const char *name, size_t len)
{
	size_t name_size = ALIGN(len + 1, FDT_TAGSIZE);
	int depth = 0;
	char *item;

	for (item = next_item(parent); depth || tag_at(item) != FDT_END_NODE;
	     item = next_item(item)) {
		if (!depth && is_node(item, name, len, ""))
			return item;
		if (tag_at(item) == FDT_BEGIN_NODE)
			depth++;
		else if (tag_at(item) == FDT_END_NODE)
			depth--;
	}

	splice(tree, item, 0, 2 * FDT_TAGSIZE + name_size);
	*(fdt32_t *)item = cpu_to_fdt32(FDT_BEGIN_NODE);
	memcpy(item + FDT_TAGSIZE, name, len);
	*(fdt32_t *)(item + FDT_TAGSIZE + name_size) = cpu_to_fdt32(FDT_END_NODE);
	return item;
}

static char *find_node(struct tree *tree, const char *path)
{
	char *node = (char *)tree->header + fdt_off_dt_struct(tree->header);
	size_t len = strcspn(path, "/");

	while (!is_node(node, path, len, "@")) {
		KUNIT_ASSERT_NE_MSG(tree->test, tag_at(node), FDT_END, "no node for %s", path);
		node = next_item(node);
	}
	while (path[len]) {
		path += len + 1;
		len = strcspn(path, "/");
		node = find_or_add_child(tree, node, path, len);
	}
	return node;
}

static void apply_edit(struct tree *tree, const struct dt_edit *edit)
{
	size_t i, size = edit->bytes && !edit->size ? strlen(edit->bytes) + 1 : edit->size;
	char *item = next_item(find_node(tree, edit->path));
	struct fdt_property *property;

	for (; tag_at(item) == FDT_PROP; item = next_item(item)) {
		property = (struct fdt_property *)item;
		if (!strcmp(strings_of(tree) + fdt32_to_cpu(property->nameoff), edit->property)) {
			splice(tree, item, next_item(item) - item, 0);
			break;
		}
	}
	if (edit->delete)
		return;

	splice(tree, item, 0, sizeof(*property) + ALIGN(size, FDT_TAGSIZE));
	property = (struct fdt_property *)item;
	property->tag = cpu_to_fdt32(FDT_PROP);
	property->len = cpu_to_fdt32(size);
	property->nameoff = cpu_to_fdt32(add_string(tree, edit->property));
	if (edit->bytes)
		memcpy(property->data, edit->bytes, size);
	for (i = 0; edit->cells && i < size / sizeof(u32); i++)
		((fdt32_t *)property->data)[i] = cpu_to_fdt32(edit->cells[i]);
}

void *dt_edit_blob(struct kunit *test, const void *blob, const struct dt_edit *edits)
{
	struct tree tree = { .test = test, .capacity = fdt_totalsize(blob) + ROOM_TO_GROW };

	tree.header = kunit_kzalloc(test, tree.capacity, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, tree.header);
	memcpy(tree.header, blob, fdt_totalsize(blob));
	for (; edits && edits->path; edits++)
		apply_edit(&tree, edits);
	return tree.header;
}
