# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
BOARD ?= as1163

# Either of DESTDIR and kbuild's INSTALL_MOD_PATH moves the whole installation.
DESTDIR ?= $(INSTALL_MOD_PATH)
PREFIX ?= /usr/local
OVERLAY_BUILD ?= build/overlays

release = $(shell cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)
kbuild = -C $(KDIR) M=$(CURDIR)
command = -C tools/ledchain DESTDIR=$(abspath $(DESTDIR)) PREFIX=$(PREFIX)
udev_dir = $(DESTDIR)$(PREFIX)/lib/udev/rules.d
overlay_dir = $(DESTDIR)$(PREFIX)/lib/ledchain/overlays
firmware_dir = $(firstword $(wildcard $(addprefix $(DESTDIR)/boot/,firmware/overlays overlays)))
overlays := $(patsubst dts-overlays/%-overlay.dts,$(OVERLAY_BUILD)/%.dtbo, \
	$(wildcard dts-overlays/*-overlay.dts))

# A kernel's cross compiler often has no C library, and only a Pi needs dtc.
parts := modules $(if $(CROSS_COMPILE),,command) $(if $(shell command -v dtc),overlays)

export PATH := $(PATH):/usr/sbin:/sbin

.PHONY: all modules command overlays headers deb clean demo test lint bench soak coverage help
.PHONY: install install-modules install-command install-overlays uninstall

all: $(parts)
	@command -v dtc >/dev/null || echo "No overlays: they need dtc (device-tree-compiler)."

modules: headers
	$(MAKE) $(kbuild) modules

headers:
	@tools/check-headers $(KDIR)

command:
	$(MAKE) $(command)

overlays: $(overlays)

# These checks misread __overrides__, __dormant__ and a disabled node.
$(OVERLAY_BUILD)/%.dtbo: dts-overlays/%-overlay.dts $(wildcard dts-overlays/*.dtsi)
	@mkdir -p $(@D)
	dtc -@ -Wno-label_is_string -Wno-unit_address_vs_reg -Wno-unique_unit_address \
		-O dtb -o $@ $<

install: $(addprefix install-,$(parts))

# kbuild skips depmod where the headers have no System.map, as on Debian.
install-modules: modules
	$(MAKE) $(kbuild) INSTALL_MOD_PATH=$(abspath $(DESTDIR)) INSTALL_MOD_DIR=updates/ledchain \
		modules_install
	depmod -b $(or $(abspath $(DESTDIR)),/) $(release)

install-command: command
	$(MAKE) $(command) install
	install -D -m 644 -t $(udev_dir) udev/60-ledchain.rules
	$(if $(DESTDIR),,groupadd --force --system ledchain)

# The firmware's partition is FAT, which has no modes for install to set.
install-overlays: overlays
	install -D -m 644 -t $(overlay_dir) $(overlays)
	$(if $(firmware_dir),cp $(overlays) $(firmware_dir))

uninstall: headers
	$(RM) -r $(DESTDIR)/lib/modules/$(release)/updates/ledchain $(DESTDIR)$(PREFIX)/lib/ledchain
	$(RM) $(udev_dir)/60-ledchain.rules
	$(RM) $(if $(firmware_dir),$(addprefix $(firmware_dir)/,$(notdir $(overlays))))
	$(MAKE) $(command) uninstall
	depmod -b $(or $(abspath $(DESTDIR)),/) $(release)

# dpkg-buildpackage writes beside the source, so it gets a copy.
deb:
	@dpkg-checkbuilddeps || { \
		echo "Run: sudo apt install build-essential debhelper dh-dkms device-tree-compiler" >&2; \
		exit 1; }
	$(RM) -r build/deb build/*.deb
	mkdir -p build/deb/ledchain
	cp -r --parents -t build/deb/ledchain Documentation Kbuild Makefile debian dkms.conf \
		drivers dts-overlays include tools/check-headers tools/ledchain udev
	cd build/deb/ledchain && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	mv build/deb/ledchain-dkms_*.deb build/
	$(RM) -r build/deb

# Without kbuild, so that it needs no headers.
clean:
	$(RM) -r build
	$(RM) Module.symvers modules.order .*.cmd .*.o
	find $(wildcard drivers tests/kunit) -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o \
		-name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name modules.order \) -delete
	$(MAKE) $(command) clean

demo:
	@tests/demo $(BOARD)

test:
	@tests/run $(SUITE)

lint:
	@tests/lint

bench:
	@tests/bench/run $(CHIP)

soak:
	@SOAK=1 tests/run $$(tests/run --list | grep ^endurance-) selftest-reload hosttest-fuzz soak

coverage:
	@tests/coverage

help:
	@echo "make [KDIR=...] [LEDCHAIN_CHIPS=...]  build the modules, the command and the overlays"
	@echo "make modules, command or overlays     build one of them"
	@echo "make install [DESTDIR=...]            install them; uninstall removes them"
	@echo "make deb                              build a DKMS package, in build/"
	@echo "make demo [BOARD=...]                 light a virtual board under QEMU"
	@echo "make test [SUITE=...]                 run the linters and all tests, or one suite"
	@echo "make bench [CHIP=...]                 measure bus time, instructions and memory"
	@echo "make soak                             run the long form of the endurance tests"
	@echo "make coverage                         count the lines of the drivers that KUnit runs"
	@echo "make clean                            remove all that was built"
