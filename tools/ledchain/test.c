// SPDX-License-Identifier: GPL-2.0-only
/* ledchain test */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ledchain.h"

#define DEFAULT_LEVEL_PERCENT	25
#define RAINBOW_MAX_PIXELS	48
#define RAINBOW_TURN_MS		3000
/* Red to green, green to blue, and blue to red. */
#define HUE_STEPS		256
#define HUES			(RGB * HUE_STEPS)

static unsigned int level;

/* Each pattern draws one step on a dark frame, and returns false after its last step. */

static bool draw_order(struct frame *frame, unsigned int step)
{
	static const char *const names[RGB] = { "red", "green", "blue" };
	struct color color = { };

	color.value[step] = level;
	for (unsigned int pixel = 0; pixel < frame->chain->num_pixels; pixel++)
		if (pixel_is_rgb(frame, pixel))
			set_pixel(frame, pixel, color);
	puts(names[step]);
	return step + 1 < RGB;
}

static bool draw_walk(struct frame *frame, unsigned int step)
{
	set_pixel(frame, step, (struct color) { { level, level, level } });
	printf("pixel %u%c", step, isatty(STDOUT_FILENO) ? '\r' : '\n');
	return step + 1 < frame->chain->num_pixels;
}

/* The colours depend on the time and not the step, so they move equally fast on any chain. */
static bool draw_rainbow(struct frame *frame, unsigned int step)
{
	unsigned int count = frame->chain->num_pixels;
	unsigned int span = count < RAINBOW_MAX_PIXELS ? count : RAINBOW_MAX_PIXELS;
	unsigned int start = elapsed_ms() % RAINBOW_TURN_MS * HUES / RAINBOW_TURN_MS;

	for (unsigned int pixel = 0; pixel < count; pixel++) {
		unsigned int hue = (start + pixel * HUES / span) % HUES;
		unsigned int rising = level * (hue % HUE_STEPS) / HUE_STEPS;
		struct color color = { };

		color.value[hue / HUE_STEPS] = level - rising;
		color.value[(hue / HUE_STEPS + 1) % RGB] = rising;
		/* A single-colour pixel shows only the red part, so that it fades in and out. */
		if (!pixel_is_rgb(frame, pixel))
			color = (struct color) { { color.value[0] } };
		set_pixel(frame, pixel, color);
	}
	return true;
}

static const struct pattern {
	const char *name;
	bool (*draw)(struct frame *frame, unsigned int step);
	unsigned int step_ms;
	bool needs_rgb;
	const char *advice;
} patterns[] = {
	{ "order", draw_order, 1000, true,
	  "If you saw other colours, set color-order to their initials, in the order seen.\n" },
	{ "walk", draw_walk, 200, false, "" },
	{ "rainbow", draw_rainbow, 20, false, "" },
};

static const struct pattern *find_pattern(const char *name)
{
	for (size_t i = 0; i < LENGTH(patterns); i++)
		if (!strcmp(patterns[i].name, name))
			return &patterns[i];
	fail(EXIT_USAGE, "no test '%s'; there are order, walk and rainbow", name);
}

/* Plays the pattern once, or repeats it until --seconds have passed. */
static void play(struct frame *frame, const struct pattern *pattern)
{
	unsigned int step = 0;
	uint64_t next;
	bool more;

	start_clock();
	do {
		next = elapsed_ms() + (options.step_ms ?: pattern->step_ms);
		memset(frame->values, 0, frame_size(frame));
		more = pattern->draw(frame, step);
		step = more ? step + 1 : 0;
		frame_show(frame);
	} while (!fflush(stdout) && wait_until(next) && (more || options.duration_ms));
}

int run_test(char **operands)
{
	const struct pattern *pattern = find_pattern(operands[0]);
	struct chain *chain = find_one_chain();
	struct frame frame, earlier;

	if (pattern->needs_rgb && chain->num_values == chain->num_pixels)
		fail(EXIT_USAGE, "%s has no RGB pixel; try 'ledchain test walk'", chain->name);
	level = ((options.level_percent ?: DEFAULT_LEVEL_PERCENT) * FULL_DUTY + 50) / 100;
	frame_open(&earlier, chain, O_RDWR);
	frame = earlier;
	frame.values = need(malloc(frame_size(&frame)));

	/* The earlier frame must come back even if the reader of our output has left. */
	signal(SIGPIPE, SIG_IGN);
	play(&frame, pattern);
	frame_show(&earlier);
	free(frame.values);
	printf("%s%s", isatty(STDOUT_FILENO) ? "\r\033[K" : "", pattern->advice);
	return EXIT_FINE;
}
