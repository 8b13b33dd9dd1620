# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
BOARD ?= as1163

.PHONY: modules install clean help demo test lint headers

modules: headers
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

# kbuild skips depmod where the headers have no System.map, as on Debian.
install: modules
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules_install
	PATH=$$PATH:/usr/sbin:/sbin depmod -b $(or $(INSTALL_MOD_PATH),/) \
		$$(cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)

clean: headers
	$(MAKE) -C $(KDIR) M=$(CURDIR) clean

headers:
	@test -e $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR). Install them, or set KDIR." >&2; exit 1; }

demo:
	@tools/demo $(BOARD)

test:
	@tools/test $(SUITE)

lint:
	@tools/lint

help:
	@echo "make [KDIR=...] [LEDCHAIN_CHIPS=...]  build the modules for a kernel"
	@echo "make install                          install them"
	@echo "make demo [BOARD=...]                 light a virtual board under QEMU"
	@echo "make test [SUITE=...]                 run the linters and all tests, or one suite"
