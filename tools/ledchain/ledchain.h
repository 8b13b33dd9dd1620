/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the ledchain command share. */
#ifndef LEDCHAIN_COMMAND_H
#define LEDCHAIN_COMMAND_H

#include <glob.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdnoreturn.h>

#define LENGTH(array)	(sizeof(array) / sizeof(*(array)))

#define FULL_DUTY	65535
#define RGB		3

enum exit_status {
	EXIT_FINE,
	EXIT_FOUND,
	EXIT_USAGE,
	EXIT_NO_CHAIN,
	EXIT_FAILED,
};

/* A number that was not given is 0. */
struct options {
	const char *chain;
	const char *root;
	bool json;
	bool once;
	unsigned int count;
	unsigned int duration_ms;
	unsigned int step_ms;
	unsigned int level_percent;
};

extern struct options options;

struct chain {
	unsigned int number;
	char *name;
	char *path;
	char *label;
	char *chip;
	unsigned int num_nodes;
	unsigned int num_pixels;
	unsigned int num_values;
};

struct color {
	uint16_t value[RGB];
};

struct frame {
	const struct chain *chain;
	char *path;
	int fd;
	/* Where each pixel starts in values, and then where the last one ends. */
	unsigned int *first;
	/* Little endian, as the device has them. */
	uint16_t *values;
};

/* The lists are NULL where the chip cannot tell, or has no such fault. */
struct node_faults {
	char *now;
	char *seen;
	char *open;
	char *shorted;
};

/*
 * The faults of a whole chain, which also cover the nodes that have no node device.
 * "nodes" is NULL if the list of faulty nodes is too long for sysfs.
 */
struct chain_faults {
	char *now;
	char *seen;
	char *nodes;
};

/* The files, from the lowest layer up. Each calls only the files above it in this list. */

/* text.c */
__printf(2, 3) noreturn void fail(enum exit_status status, const char *pattern, ...);
void *need(void *allocated);
__printf(1, 2) char *format(const char *pattern, ...);
const char *after_prefix(const char *text, const char *prefix);
bool has_word(const char *words, const char *word);
bool is_faulty(const char *faults);
void flush_output(void);

/* files.c */
char *read_file(const char *path, size_t *size);
__printf(1, 2) char *read_text(const char *pattern, ...);
__printf(1, 2) bool exists(const char *pattern, ...);
void find_files(glob_t *found, const char *directory, const char *pattern);
const char *kernel_release(void);
bool is_same_file(const char *first, const char *second);

/* parse.c */
bool parse_number(const char *text, unsigned int max, unsigned int *number);
bool parse_seconds(const char *text, unsigned int *ms);
bool parse_range(const char **list, unsigned int *first, unsigned int *last);
bool parse_color(const char *text, struct color *color);

/* json.c: the key is NULL in an array and at the top. */
void json_open(const char *key, char bracket);
void json_close(char bracket);
void json_string(const char *key, const char *text);
void json_number(const char *key, long long number);
void json_bool(const char *key, bool value);
void json_faults(const char *key, const char *faults);
void json_outputs(const char *key, const char *list);

/* clock.c */
void start_clock(void);
uint64_t elapsed_ms(void);
bool time_is_up(void);
bool wait_until(uint64_t ms);

/* chain.c */
size_t find_all_chains(struct chain **chains);
size_t find_chosen_chains(struct chain **chains);
struct chain *find_one_chain(void);
char *chain_attribute(const struct chain *chain, const char *name);
unsigned long chain_number(const struct chain *chain, const char *name);
bool node_has_device(const struct chain *chain, unsigned int node);
unsigned int count_node_devices(const struct chain *chain);
char *node_attribute(const struct chain *chain, unsigned int node, const char *name);

/* frame.c */
void frame_open(struct frame *frame, const struct chain *chain, int flags);
size_t frame_size(const struct frame *frame);
void frame_read(struct frame *frame);
void frame_show(struct frame *frame);
bool pixel_is_rgb(const struct frame *frame, unsigned int pixel);
struct color get_pixel(const struct frame *frame, unsigned int pixel);
void set_pixel(struct frame *frame, unsigned int pixel, struct color color);

/* faults.c */
void read_node_faults(const struct chain *chain, unsigned int node, struct node_faults *faults);
void free_node_faults(struct node_faults *faults);
char *faults_except(const char *words, const char *first, const char *second);
void print_node_faults(const struct node_faults *faults);
void json_node_faults(const struct node_faults *faults);
void read_chain_faults(const struct chain *chain, struct chain_faults *faults);
void free_chain_faults(struct chain_faults *faults);
void print_chain_faults(const struct chain_faults *faults);
void json_chain_faults(const struct chain_faults *faults);

/* The subcommands. Each gets a list of operands that ends in NULL, and returns the exit status. */
int run_doctor(char **operands);
int run_list(char **operands);
int run_set(char **operands);
int run_status(char **operands);
int run_test(char **operands);
int run_view(char **operands);
int run_watch(char **operands);

#endif
