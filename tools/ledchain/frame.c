// SPDX-License-Identifier: GPL-2.0-only
/* Reads and writes a frame by pixel. It uses the 16-bit device, so no value is rounded. */
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ledchain.h"

/* The mask is hexadecimal with commas, and pixel 0 is its last digit's lowest bit. */
static void read_layout(struct frame *frame)
{
	const struct chain *chain = frame->chain;
	char *mask = chain_attribute(chain, "rgb_pixel_mask");
	unsigned int pixel = 0, *first;

	first = need(calloc(chain->num_pixels + 1, sizeof(*first)));
	for (size_t i = strlen(mask); i--;) {
		char digit[] = { mask[i], '\0' };
		unsigned long bits = strtoul(digit, NULL, 16);

		if (!isxdigit((unsigned char)*digit))
			continue;
		for (int bit = 0; bit < 4 && pixel < chain->num_pixels; bit++, pixel++)
			first[pixel + 1] = first[pixel] + (bits >> bit & 1 ? RGB : 1);
	}
	free(mask);
	if (!pixel || pixel != chain->num_pixels || first[pixel] != chain->num_values)
		fail(EXIT_FAILED, "%s: rgb_pixel_mask does not fit num_values", chain->name);
	frame->first = first;
}

static noreturn void device_failed(const struct frame *frame)
{
	if (errno == ENODEV)
		fail(EXIT_NO_CHAIN, "%s is gone", frame->chain->name);
	fail(EXIT_FAILED, "%s: %s%s", frame->path, strerror(errno),
	     errno == EACCES ? "; join the group ledchain, or use sudo" : "");
}

size_t frame_size(const struct frame *frame)
{
	return frame->chain->num_values * sizeof(*frame->values);
}

/* Opens the frame device, and reads the frame that the chain shows now. */
void frame_open(struct frame *frame, const struct chain *chain, int flags)
{
	frame->chain = chain;
	read_layout(frame);
	frame->values = need(malloc(frame_size(frame)));
	frame->path = format("%s/dev/%s_16", options.root, chain->name);
	frame->fd = open(frame->path, flags | O_CLOEXEC);
	if (frame->fd < 0)
		device_failed(frame);
	frame_read(frame);
}

static void check_transfer(const struct frame *frame, ssize_t size)
{
	if (size < 0)
		device_failed(frame);
	if ((size_t)size != frame_size(frame))
		fail(EXIT_FAILED, "%s: %zd bytes, but a frame has %zu",
		     frame->path, size, frame_size(frame));
}

void frame_read(struct frame *frame)
{
	check_transfer(frame, pread(frame->fd, frame->values, frame_size(frame), 0));
}

/* Returns when the frame is on the wire. */
void frame_show(struct frame *frame)
{
	check_transfer(frame, pwrite(frame->fd, frame->values, frame_size(frame), 0));
	while (fsync(frame->fd))
		if (errno != EINTR)
			device_failed(frame);
}

bool pixel_is_rgb(const struct frame *frame, unsigned int pixel)
{
	return frame->first[pixel + 1] - frame->first[pixel] == RGB;
}

/* For a single-colour pixel, all three values of the result are the pixel's. */
struct color get_pixel(const struct frame *frame, unsigned int pixel)
{
	const uint16_t *values = frame->values + frame->first[pixel];
	struct color color;

	for (int i = 0; i < RGB; i++)
		color.value[i] = le16toh(values[pixel_is_rgb(frame, pixel) ? i : 0]);
	return color;
}

/* A single-colour pixel takes the highest of the three values. */
void set_pixel(struct frame *frame, unsigned int pixel, struct color color)
{
	uint16_t *values = frame->values + frame->first[pixel];
	uint16_t highest = 0;

	for (int i = 0; i < RGB; i++) {
		if (pixel_is_rgb(frame, pixel))
			values[i] = htole16(color.value[i]);
		if (color.value[i] > highest)
			highest = color.value[i];
	}
	if (!pixel_is_rgb(frame, pixel))
		*values = htole16(highest);
}
