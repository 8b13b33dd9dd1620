// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the time for a subcommand that runs until --seconds have passed or a signal comes. */
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "ledchain.h"

static uint64_t start_ms;
static sig_atomic_t signalled;

static uint64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void note_signal(int number)
{
	__atomic_store_n(&signalled, 1, __ATOMIC_RELAXED);
}

/* A second signal of a kind ends the process at once, in case the bus hangs. */
void start_clock(void)
{
	struct sigaction action = {
		.sa_handler = note_signal,
		.sa_flags = SA_RESTART | SA_RESETHAND,
	};

	sigaction(SIGHUP, &action, NULL);
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	start_ms = now_ms();
}

uint64_t elapsed_ms(void)
{
	return now_ms() - start_ms;
}

bool time_is_up(void)
{
	return __atomic_load_n(&signalled, __ATOMIC_RELAXED) ||
	       (options.duration_ms && elapsed_ms() >= options.duration_ms);
}

/* Sleeps until "ms" after start_clock(). Returns false if the subcommand should end. */
bool wait_until(uint64_t ms)
{
	uint64_t now;

	while (!time_is_up() && (now = elapsed_ms()) < ms)
		usleep(1000 * (ms - now < 50 ? ms - now : 50));
	return !time_is_up();
}
