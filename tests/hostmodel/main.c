// SPDX-License-Identifier: GPL-2.0-only
/*
 * The iND83080 model at the far end of a QEMU serial port. The socket carries
 * neither breaks nor baud rates, so a zero byte between frames is the break,
 * and every chip hears every frame.
 */
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "chip.h"

/* How often the watchdog and the curves are looked at while the line is quiet. */
#define IDLE_MS		20
#define ANY_BREAK_NS	1
#define LINE_SIZE	160

static const char usage[] =
	"usage: ind83080-model [OPTION...] SOCKET REPORT\n"
	"Listens on the Unix socket SOCKET, serves one connection, and keeps the light\n"
	"and the violations in the file REPORT.\n"
	"  --ids LIST         the chips, such as 0,7,31; by default 0,1,2,3\n"
	"  --echo             the host hears its own bytes\n"
	"  --no-watchdog      time stands still for the watchdog and the curves\n"
	"  --crc-seed-ffff, --crc-continues, --crc-high-first, --big-endian, --adc-pairs\n"
	"                     the model's variants\n";

static struct ind_chip chips[IND_MAX_CHIPS];
static struct ind_chain chain = { .chips = chips };
static const char *socket_path, *report_path;
static bool echo;

static char violations[16384];
static bool report_is_stale = true;
static u16 reported[IND_MAX_CHIPS][IND_OUTPUTS];

/* A full log drops new lines, because the first violation usually causes the later ones. */
void sim_ind_violation(struct ind_chain *unused, const char *format, ...)
{
	size_t used = strlen(violations);
	char line[LINE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	if (sizeof(violations) - used > 2 * sizeof(line))
		snprintf(violations + used, sizeof(violations) - used, "violation: %s\n", line);
	report_is_stale = true;
}

static u64 read_clock(void)
{
	struct timespec now;
	u64 ns;

	clock_gettime(CLOCK_MONOTONIC, &now);
	ns = (u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
	sim_ind_set_time(&chain, ns);
	return ns;
}

/* Writes a new file and renames it, so that a reader never sees half a report. */
static void write_report(void)
{
	unsigned int node, output;
	char draft[PATH_MAX];
	FILE *file;

	if (snprintf(draft, sizeof(draft), "%s.new", report_path) >= sizeof(draft))
		errx(1, "%s: name too long", report_path);
	file = fopen(draft, "w");
	if (!file)
		err(1, "%s", draft);
	for (node = 0; node < chain.num_chips; node++) {
		fprintf(file, "%u:", node + 1);
		for (output = 0; output < IND_OUTPUTS; output++)
			fprintf(file, " %u", reported[node][output]);
		fputc('\n', file);
	}
	fputs(violations, file);
	if (fclose(file) || rename(draft, report_path))
		err(1, "%s", report_path);
}

static void update_report(void)
{
	unsigned int node;

	for (node = 0; node < chain.num_chips; node++) {
		sim_ind_catch_up(&chips[node]);
		if (memcmp(reported[node], chips[node].light, sizeof(*reported)))
			report_is_stale = true;
		memcpy(reported[node], chips[node].light, sizeof(*reported));
	}
	if (report_is_stale)
		write_report();
	report_is_stale = false;
}

static void send_all(int line, const u8 *data, size_t len)
{
	while (len) {
		ssize_t sent = send(line, data, len, MSG_NOSIGNAL);

		/* The next read finds that the other end has gone. */
		if (sent < 0)
			return;
		data += sent;
		len -= sent;
	}
}

/* Updates the report before it replies, so the report is current when the host gets a reply. */
static void receive(int line, const u8 *data, size_t len, u64 now_ns)
{
	size_t i, echoed = 0;

	for (i = 0; i < len; i++) {
		struct ind_char c = { .start_ns = now_ns, .baud = IND_ANY_BAUD, .value = data[i] };
		struct ind_answer answer = { };

		if (!c.value && !chain.rx.in_frame)
			sim_ind_break(&chain, ANY_BREAK_NS, now_ns);
		else
			sim_ind_receive(&chain, &c, &answer);
		if (!answer.len && i + 1 < len)
			continue;

		update_report();
		if (echo)
			send_all(line, data + echoed, i + 1 - echoed);
		echoed = i + 1;
		send_all(line, answer.data, answer.len);
	}
}

static void serve(int line)
{
	struct pollfd waiting = { .fd = line, .events = POLLIN };
	u8 data[256];
	ssize_t len;

	for (;;) {
		if (poll(&waiting, 1, IDLE_MS) < 1) {
			read_clock();
			update_report();
			continue;
		}
		len = read(line, data, sizeof(data));
		if (!len || (len < 0 && errno == ECONNRESET))
			return;
		if (len < 0)
			err(1, "%s", socket_path);
		receive(line, data, len, read_clock());
	}
}

/* Removes the socket's file once the host has connected. Fails if the file already exists. */
static int wait_for_host(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int line, listener = socket(AF_UNIX, SOCK_STREAM, 0);

	if (strlen(socket_path) >= sizeof(address.sun_path))
		errx(1, "%s: name too long", socket_path);
	memcpy(address.sun_path, socket_path, strlen(socket_path));
	if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(listener, 1))
		err(1, "%s", socket_path);
	line = accept(listener, NULL, NULL);
	if (line < 0)
		err(1, "%s", socket_path);
	close(listener);
	unlink(socket_path);
	return line;
}

static void add_chips(const char *list)
{
	char *end;

	do {
		unsigned long id = strtoul(list, &end, 10);

		if (end == list || (*end && *end != ',') || id >= IND_MAX_CHIPS ||
		    !sim_ind_add_chip(&chain, id))
			errx(2, "--ids takes distinct numbers from 0 to 31, with commas");
		list = end + 1;
	} while (*end);
}

static void parse_arguments(int argc, char **argv)
{
	static int echoes, no_watchdog, seed, continues, high_first, big_endian, adc_pairs;
	static const struct option options[] = {
		{ "ids", required_argument, NULL, 'i' },
		{ "help", no_argument, NULL, 'h' },
		{ "echo", no_argument, &echoes, true },
		{ "no-watchdog", no_argument, &no_watchdog, true },
		{ "crc-seed-ffff", no_argument, &seed, 0xffff },
		{ "crc-continues", no_argument, &continues, true },
		{ "crc-high-first", no_argument, &high_first, true },
		{ "big-endian", no_argument, &big_endian, true },
		{ "adc-pairs", no_argument, &adc_pairs, true },
		{ }
	};
	const char *ids = "0,1,2,3";
	int option;

	/* getopt_long() returns 0 for an option that only sets a variable. */
	while ((option = getopt_long(argc, argv, "", options, NULL)) == 'i' || !option)
		if (option == 'i')
			ids = optarg;
	if (option != -1 || argc - optind != 2) {
		fputs(usage, option == 'h' ? stdout : stderr);
		exit(option == 'h' ? 0 : 2);
	}
	socket_path = argv[optind];
	report_path = argv[optind + 1];
	echo = echoes;
	chain.manual_clock = no_watchdog;
	chain.variant = (struct ind_variant) {
		.crc_seed = seed,
		.crc_continues = continues,
		.crc_high_first = high_first,
		.big_endian = big_endian,
		.adc_pairs = adc_pairs,
	};
	add_chips(ids);
}

int main(int argc, char **argv)
{
	struct ind_chip *chip;
	int line;

	parse_arguments(argc, argv);
	update_report();
	line = wait_for_host();
	read_clock();
	for (chip = chips; chip < sim_ind_chips_end(&chain); chip++)
		sim_ind_power_up(chip, POR_FLAG | BOR_FLAG);
	serve(line);
	return 0;
}
