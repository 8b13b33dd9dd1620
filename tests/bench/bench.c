// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs in the guest, under QEMU's -icount with one CPU: an instruction takes a
 * nanosecond there, and the PMU counts them. Prints "NAME FIGURE..." lines. With
 * the argument "probe" it measures only the probe.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/perf_event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define CHAIN	"/sys/class/ledchain/ledchain0/"
#define BUS	"/sys/kernel/debug/ledchain-sim/bus0/"
#define ROUNDS	4
#define PROBES	5

/* In this time, polls cover the whole of any write-only chain. */
#define WAIT_SECONDS	7
#define WAIT_PAUSE_US	4000

static int instruction_counter, device;
static size_t num_values, pixel_size;
static unsigned char *frame;
static glob_t leds;

static long long read_number(const char *path)
{
	FILE *file = fopen(path, "r");
	long long number;

	if (!file || fscanf(file, "%lld", &number) != 1)
		err(1, "%s", path);
	fclose(file);
	return number;
}

static void write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err(1, "%s", path);
	close(fd);
}

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static long long instructions(void)
{
	long long count;

	if (read(instruction_counter, &count, sizeof(count)) != sizeof(count))
		err(1, "reading the PMU");
	return count;
}

static long long wire_bytes(void)
{
	FILE *file = fopen(BUS "wire", "r");
	long long digits = 0;
	char *line = NULL;
	size_t size;

	if (!file)
		err(1, BUS "wire");
	while (getline(&line, &size, file) > 0)
		if (strchr(line, ' '))
			digits += strcspn(strchr(line, ' ') + 1, "\n");
	free(line);
	fclose(file);
	return digits / 2;
}

static void write_frame(void)
{
	if (write(device, frame, num_values) != (ssize_t)num_values)
		err(1, "writing a frame");
}

static void settle(void)
{
	if (fsync(device))
		err(1, "fsync");
}

static void show(void)
{
	write_frame();
	settle();
}

/* Each of these makes the frame for a round. Round 0 is not measured. */

static void random_frame(int round)
{
	for (size_t i = 0; i < num_values; i++)
		frame[i] = rand();
}

static void one_pixel(int round)
{
	memset(frame + num_values - pixel_size, 60 + 40 * round, pixel_size);
}

static void one_colour(int round)
{
	for (size_t i = 0; i < num_values; i++)
		frame[i] = 60 + 30 * round + 20 * (i % pixel_size);
}

static void moving_dot(int round)
{
	one_colour(0);
	memset(frame + round * pixel_size % num_values, 255, pixel_size);
}

static void new_background(int round)
{
	one_colour(round);
	for (size_t i = 0; i < 3; i++)
		memset(frame + i * num_values / pixel_size / 3 * pixel_size, 250 + i, pixel_size);
}

static void unchanged(int round)
{
}

static void set_led(size_t pixel)
{
	char level[8];

	sprintf(level, "%d", 1 + rand() % 255);
	write_text(leds.gl_pathv[pixel % leds.gl_pathc], level);
}

static void set_every_led(void)
{
	for (size_t pixel = 0; pixel < leds.gl_pathc; pixel++)
		set_led(pixel);
	settle();
}

static void set_one_led_and_wait(void)
{
	set_led(rand());
	settle();
}

/* Prints the mean bus time in ns, bytes and instructions of a round. The model's are left out. */
static void measure(const char *name, void (*prepare)(int round), void (*act)(void), int rounds)
{
	long long bus_ns = 0, bytes = 0, spent = 0;

	prepare(0);
	act();
	for (int round = 1; round <= rounds; round++) {
		prepare(round);
		write_text(BUS "wire", "\n");
		bus_ns -= read_number(BUS "bus_time_ns");
		spent += read_number(BUS "model_time_ns");
		spent -= instructions();
		act();
		spent += instructions();
		spent -= read_number(BUS "model_time_ns");
		bus_ns += read_number(BUS "bus_time_ns");
		bytes += wire_bytes();
	}
	printf("%s %lld %lld %lld\n", name, bus_ns / rounds, bytes / rounds, spent / rounds);
}

/* Prints the longest time for write() and fsync() of a one-pixel change, less its bus time. */
static void measure_wait(const char *name, const char *poll_interval)
{
	long long worst = 0, own, end, took;

	one_pixel(0);
	show();
	one_pixel(1);
	own = read_number(BUS "bus_time_ns");
	show();
	own = read_number(BUS "bus_time_ns") - own;

	write_text(CHAIN "poll_interval_ms", poll_interval);
	end = now_ns() + WAIT_SECONDS * 1000000000LL;
	for (int round = 0; now_ns() < end; round++) {
		usleep(rand() % WAIT_PAUSE_US);
		one_pixel(round % 2);
		took = now_ns();
		show();
		took = now_ns() - took - own;
		worst = took > worst ? took : worst;
	}
	write_text(CHAIN "poll_interval_ms", "0");
	printf("%s %lld\n", name, worst);
}

/* Prints the time from one frame to the next when the writer does not call fsync() between. */
static void measure_stream(void)
{
	long long start = now_ns();

	for (int round = 0; round < 4 * ROUNDS; round++) {
		random_frame(round);
		write_frame();
	}
	settle();
	printf("stream %lld\n", (now_ns() - start) / (4 * ROUNDS));
}

/* Returns the memory that the slab caches hold but have not given out. */
static long long free_slab_bytes(void)
{
	long long bytes = 0, active, size, pages, slabs;
	FILE *caches = fopen("/proc/slabinfo", "r");
	char line[256];

	while (caches && fgets(line, sizeof(line), caches))
		if (sscanf(line, "%*s %lld %*d %lld %*d %lld :%*[^:]: slabdata %*d %lld",
			   &active, &size, &pages, &slabs) == 4)
			bytes += slabs * pages * getpagesize() - active * size;
	if (!caches || fclose(caches))
		err(1, "/proc/slabinfo");
	return bytes;
}

/* Includes the free pages on each CPU's own list. */
static long long free_page_bytes(void)
{
	FILE *zones = fopen("/proc/zoneinfo", "r");
	long long pages = 0, count;
	char line[128];

	while (zones && fgets(line, sizeof(line), zones))
		if (sscanf(line, " pages free %lld", &count) == 1 ||
		    sscanf(line, " count: %lld", &count) == 1)
			pages += count;
	if (!zones || fclose(zones))
		err(1, "/proc/zoneinfo");
	return pages * getpagesize();
}

/* A cache counts its objects exactly only just after it has been shrunk. */
static long long free_bytes(void)
{
	glob_t caches;

	write_text(BUS "wire", "\n");
	if (glob("/sys/kernel/slab/*/shrink", 0, NULL, &caches))
		errx(1, "no slab caches in sysfs");
	write_text("/proc/sys/vm/drop_caches", "3");
	sleep(1);
	for (size_t i = 0; i < caches.gl_pathc; i++)
		write_text(caches.gl_pathv[i], "1");
	globfree(&caches);
	write_text("/proc/sys/vm/stat_refresh", "1");
	return free_slab_bytes() + free_page_bytes();
}

static int compare(const void *a, const void *b)
{
	long long difference = *(const long long *)a - *(const long long *)b;

	if (difference < 0)
		return -1;
	return difference > 0 ? 1 : 0;
}

static long long median(long long *figures)
{
	qsort(figures, PROBES, sizeof(*figures), compare);
	return figures[PROBES / 2];
}

static void measure_probe(void)
{
	char *parent = realpath(CHAIN "device", NULL);
	char *driver = realpath(CHAIN "device/driver", NULL);
	long long took[PROBES], bytes[PROBES];

	if (!parent || !driver || chdir(driver))
		err(1, "finding the driver");
	for (int i = 0; i < PROBES; i++) {
		write_text("unbind", strrchr(parent, '/') + 1);
		bytes[i] = free_bytes();
		took[i] = now_ns();
		write_text("bind", strrchr(parent, '/') + 1);
		took[i] = now_ns() - took[i];
		write_text(CHAIN "poll_interval_ms", "0");
		bytes[i] -= free_bytes();
	}
	printf("probe %lld %lld\n", median(took), median(bytes));
}

int main(int argc, char **argv)
{
	struct perf_event_attr event = {
		.size = sizeof(event),
		.type = PERF_TYPE_HARDWARE,
		.config = PERF_COUNT_HW_INSTRUCTIONS,
	};

	instruction_counter = syscall(SYS_perf_event_open, &event, -1, 0, -1, 0);
	if (instruction_counter < 0)
		err(1, "opening the PMU");
	measure_probe();

	num_values = read_number(CHAIN "num_values");
	pixel_size = num_values / read_number(CHAIN "num_pixels");
	printf("pixels %zu\n", num_values / pixel_size);
	frame = calloc(num_values, 1);
	device = open("/dev/ledchain0", O_WRONLY);
	if (!frame || device < 0)
		err(1, "/dev/ledchain0");

	if (argc > 1 && !strcmp(argv[1], "probe"))
		return 0;
	if (!glob("/sys/class/leds/ledchain0:*/brightness", 0, NULL, &leds)) {
		measure("sysfs", unchanged, set_every_led, 1);
		measure("blocking", unchanged, set_one_led_and_wait, 50);
		return 0;
	}
	measure("random", random_frame, show, ROUNDS);
	measure("one-pixel", one_pixel, show, ROUNDS);
	measure("one-colour", one_colour, show, ROUNDS);
	measure("background", new_background, show, ROUNDS);
	measure("moving-dot", moving_dot, show, ROUNDS);
	measure("unchanged", unchanged, show, ROUNDS);
	measure_stream();
	measure_wait("wait-quiet", "0");
	measure_wait("wait-polling", "500");
	return 0;
}
