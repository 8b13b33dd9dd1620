// SPDX-License-Identifier: GPL-2.0-only
/* The options of this run. main.c sets them, and the other files only read them. */
#include "ledchain.h"

struct options options = { .root = "" };
