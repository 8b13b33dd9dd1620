# SPDX-License-Identifier: GPL-2.0-only
# The ledchain command. O names the folder for the result.

O ?= .
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g

sources := $(sort $(wildcard *.c))

$(O)/ledchain: $(sources) $(wildcard *.h)
	$(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra -Wno-unused-parameter \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(sources)

install: $(O)/ledchain
	install -D -m 755 $(O)/ledchain $(DESTDIR)$(PREFIX)/bin/ledchain
	install -D -m 644 ledchain.1 $(DESTDIR)$(PREFIX)/share/man/man1/ledchain.1

uninstall:
	$(RM) $(DESTDIR)$(PREFIX)/bin/ledchain $(DESTDIR)$(PREFIX)/share/man/man1/ledchain.1

clean:
	$(RM) $(O)/ledchain

.PHONY: install uninstall clean
