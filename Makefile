# SPDX-License-Identifier: GPL-2.0-only
# Documentation/installing.md explains the targets and variables. The scripts in tools/ do the work.

BOARD ?= as1163

# kbuild heeds these only on the command line, and a script cannot tell where they came from.
typed = $(filter command,$(origin $1))
ifneq ($(call typed,O),)
override KBUILD_OUTPUT := $(value O)
endif
export LEDCHAIN_TOOLCHAIN_GIVEN := $(call typed,CC)$(call typed,LD)$(LLVM)
export LEDCHAIN_KERNEL := $(if $(call typed,KERNEL_VERSION),$(value KERNEL_VERSION))
export MAKE

include tools/lib/paths.mk

# Yocto names the kernel by KERNEL_SRC or KERNEL_PATH, and packages only the modules.
# A kernel's cross compiler often has no C library, and only a Pi needs dtc.
ifneq ($(if $(KDIR),,$(KERNEL_SRC)$(KERNEL_PATH)),)
parts := modules
else
parts := modules $(if $(CROSS_COMPILE),,command) $(if $(shell command -v dtc),overlays,no-overlays)
endif

.PHONY: all modules command overlays no-overlays headers deb clean help
.PHONY: install install-modules modules_install install-command install-overlays uninstall
.PHONY: demo test test-all lint bench soak coverage

all: $(parts)

modules: headers
	+@tools/build modules

headers:
	@tools/build headers

command:
	@$(MAKE) --no-print-directory -C tools/ledchain

overlays:
	@tools/build overlays

no-overlays:
	@echo "No overlays: they need dtc (device-tree-compiler)."

%.dtbo: export overlay = $@
%.dtbo: overlays
	@test -e "$$overlay"

install: all
	@tools/install $(patsubst command,command udev,$(filter-out no-overlays,$(parts)))

install-modules: modules
	@tools/install modules

# Like kbuild's target of this name, it builds nothing by itself.
modules_install: $(filter all modules,$(MAKECMDGOALS))
	@tools/install modules

install-command: command
	@tools/install command udev

install-overlays: overlays
	@tools/install overlays

uninstall:
	@tools/uninstall modules command udev overlays

deb:
	@tools/build deb

clean:
	@tools/build clean

demo:
	@tests/demo "$$BOARD"

# SUITE and CHIP are lists, and a * in them is not for the shell.
test:
	@set -f; tests/run $${SUITE:-quick}

test-all:
	@tests/run all

lint:
	@tests/lint

bench:
	@set -f; tests/bench/run $$CHIP

soak:
	@SOAK=1 tests/run $$(tests/run --list | grep ^endurance-) selftest-reload hosttest-fuzz soak

coverage:
	@tests/coverage

help:
	@echo "make [KDIR=...] [LEDCHAIN_CHIPS=...]  build the modules, the command and the overlays"
	@echo "make modules, command or overlays     build one of them"
	@echo "make install [DESTDIR=...]            install them; uninstall removes them"
	@echo "make modules_install                  install only the modules, once they are built"
	@echo "make deb                              build a DKMS package, in build/"
	@echo "make demo [BOARD=...]                 light a virtual board under QEMU"
	@echo "make test [SUITE=...]                 run the linters and the main tests, or one suite"
	@echo "make test-all                         run the linters and all tests"
	@echo "make bench [CHIP=...]                 measure bus time, instructions and memory"
	@echo "make soak                             run the long form of the endurance tests"
	@echo "make coverage                         count the lines of the drivers that KUnit runs"
	@echo "make clean                            remove all that was built"
