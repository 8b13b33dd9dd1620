# SPDX-License-Identifier: GPL-2.0-only

# The folders of drivers/chips to build; all of them unless the user says.
LEDCHAIN_CHIPS ?= $(notdir $(wildcard $(src)/drivers/chips/*))
export LEDCHAIN_CHIPS := $(LEDCHAIN_CHIPS)

subdir-ccflags-y += -I$(src)/include

obj-m += drivers/
obj-$(LEDCHAIN_KUNIT) += tests/kunit/
