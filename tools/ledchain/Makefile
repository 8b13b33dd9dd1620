# SPDX-License-Identifier: GPL-2.0-only
# The ledchain command. O names the folder for the result.

CFLAGS ?= -O2 -g

include ../lib/paths.mk

# __printf() as in the kernel, whose headers are not ours to include.
defines := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	'-D__printf(string,first)=__attribute__((format(printf,string,first)))'

# O may be a path that make cannot have in a rule, so the script decides whether to compile.
ledchain:
	@../build command $(CC) -std=gnu11 $(defines) -Wall -Wextra -Wno-unused-parameter \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS)

%/ledchain: ledchain ;

install: ledchain
	@../install command

uninstall:
	@../uninstall command

clean:
	@../build clean-command

.PHONY: ledchain install uninstall clean
