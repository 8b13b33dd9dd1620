// SPDX-License-Identifier: GPL-2.0-only
/* ledchain view */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ledchain.h"

#define REFRESH_MS	33
/* The number of a row's first pixel, and a space. */
#define MARGIN		6

struct grid {
	unsigned int cell_width;
	unsigned int per_row;
	unsigned int shown;
};

/* A screen's light is roughly the square of its level, so this returns the duty's square root. */
static unsigned int screen_level(unsigned int duty)
{
	unsigned int root = 0;

	for (unsigned int bit = 128; bit; bit >>= 1)
		if ((root | bit) * (root | bit) <= duty)
			root |= bit;
	return root;
}

/* A live picture has to fit the screen, as the cursor cannot go above it. */
static struct grid plan_grid(unsigned int num_pixels, bool live)
{
	struct winsize size = { };
	unsigned int width, rows;
	struct grid grid;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) || size.ws_col < MARGIN + 3 || size.ws_row < 3)
		size = (struct winsize) { .ws_row = 24, .ws_col = 80 };
	width = size.ws_col - MARGIN - 1;
	rows = size.ws_row - 2;
	grid.cell_width = num_pixels <= width / 2 * rows ? 2 : 1;
	grid.per_row = width / grid.cell_width;
	if (grid.per_row > 10)
		grid.per_row -= grid.per_row % 10;
	grid.shown = live && num_pixels > grid.per_row * rows ? grid.per_row * rows : num_pixels;
	return grid;
}

static void draw_pixel(struct color color, int width)
{
	bool dark = !color.value[0] && !color.value[1] && !color.value[2];

	printf("\033[48;2;%u;%u;%um%-*s", screen_level(color.value[0]),
	       screen_level(color.value[1]), screen_level(color.value[2]), width, dark ? "." : "");
}

/* Returns the number of lines. */
static unsigned int draw(const struct frame *frame, bool live)
{
	unsigned int num_pixels = frame->chain->num_pixels, lines = 0;
	struct grid grid = plan_grid(num_pixels, live);

	for (unsigned int first = 0; first < grid.shown; first += grid.per_row, lines++) {
		printf("%*u ", MARGIN - 1, first);
		for (unsigned int i = first; i < first + grid.per_row && i < grid.shown; i++)
			draw_pixel(get_pixel(frame, i), grid.cell_width);
		fputs(live ? "\033[0m\033[K\n" : "\033[0m\n", stdout);
	}
	if (grid.shown < num_pixels) {
		printf("+%u\033[K\n", num_pixels - grid.shown);
		lines++;
	}
	return lines;
}

static void draw_live(struct frame *frame)
{
	uint16_t *drawn = need(malloc(frame_size(frame)));
	unsigned int lines = 0;

	start_clock();
	do {
		frame_read(frame);
		if (lines && !memcmp(drawn, frame->values, frame_size(frame)))
			continue;
		memcpy(drawn, frame->values, frame_size(frame));
		if (lines)
			printf("\r\033[%uA", lines);
		lines = draw(frame, true);
		flush_output();
	} while (wait_until(elapsed_ms() + REFRESH_MS));
	free(drawn);
}

static void frame_as_json(const struct frame *frame)
{
	json_open(NULL, '{');
	json_string("name", frame->chain->name);
	json_open("pixels", '[');
	for (unsigned int pixel = 0; pixel < frame->chain->num_pixels; pixel++) {
		struct color color = get_pixel(frame, pixel);

		json_open(NULL, '[');
		for (int i = 0; i < (pixel_is_rgb(frame, pixel) ? RGB : 1); i++)
			json_number(NULL, color.value[i]);
		json_close(']');
	}
	json_close(']');
	json_close('}');
}

int run_view(char **operands)
{
	struct frame frame;

	frame_open(&frame, find_one_chain(), O_RDONLY);
	if (options.json)
		frame_as_json(&frame);
	else if (options.once || !(isatty(STDOUT_FILENO) || options.duration_ms))
		draw(&frame, false);
	else
		draw_live(&frame);
	return EXIT_FINE;
}
