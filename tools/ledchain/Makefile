# SPDX-License-Identifier: GPL-2.0-only
# The ledchain command. O names the folder for the result.

O ?= .
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g

# __printf() as in the kernel, whose headers are not ours to include.
defines := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	'-D__printf(string,first)=__attribute__((format(printf,string,first)))'
sources := $(sort $(wildcard *.c))

$(O)/ledchain: $(sources) $(wildcard *.h)
	$(CC) -std=gnu11 $(defines) -Wall -Wextra -Wno-unused-parameter \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(sources)

install: $(O)/ledchain
	install -D -m 755 $(O)/ledchain $(DESTDIR)$(PREFIX)/bin/ledchain
	install -D -m 644 ledchain.1 $(DESTDIR)$(PREFIX)/share/man/man1/ledchain.1

uninstall:
	$(RM) $(DESTDIR)$(PREFIX)/bin/ledchain $(DESTDIR)$(PREFIX)/share/man/man1/ledchain.1

clean:
	$(RM) $(O)/ledchain

.PHONY: install uninstall clean
