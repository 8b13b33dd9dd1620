/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Changes to a board's overlay before it is applied, so that a variant of a
 * board needs no file of its own.
 *
 * A path starts at the first node, at any depth, that has its first component
 * as name, with or without the unit address. Nodes below it are created as needed.
 */
#ifndef LEDCHAIN_KUNIT_DT_EDIT_H
#define LEDCHAIN_KUNIT_DT_EDIT_H

#include <kunit/test.h>

#define BUS	"ledchain-sim"
#define CHAIN	"led-controller"
#define MODEL	"model"

struct dt_edit {
	const char *path;
	const char *property;
	const char *bytes;
	const u32 *cells;
	size_t size;
	bool delete;
};

#define DT_U32(node, name, ...) \
	{ .path = (node), .property = (name), .cells = (const u32[]){ __VA_ARGS__ }, \
	  .size = sizeof((const u32[]){ __VA_ARGS__ }) }
#define DT_STRING(node, name, text) \
	{ .path = (node), .property = (name), .bytes = (text) }
/* For a byte array or a list of strings, from a literal without its last NUL. */
#define DT_BYTES(node, name, literal) \
	{ .path = (node), .property = (name), .bytes = (literal), .size = sizeof(literal) - 1 }
#define DT_FLAG(node, name) \
	{ .path = (node), .property = (name) }
#define DT_DELETE(node, name) \
	{ .path = (node), .property = (name), .delete = true }

/* A list of edits, which may be empty. */
#define DT_EDITS(...)	((const struct dt_edit[]){ { }, ##__VA_ARGS__, { } } + 1)

void *dt_edit_blob(struct kunit *test, const void *blob, const struct dt_edit *edits);

#endif
