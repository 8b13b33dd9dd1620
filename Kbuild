# SPDX-License-Identifier: GPL-2.0-only
# The build outside a kernel tree. Inside one, drivers/Kconfig offers the choices made here.

# The folders of drivers/chips to build; all of them unless the user says.
all-chips := $(notdir $(wildcard $(src)/drivers/chips/*))
chips-given := $(LEDCHAIN_CHIPS)
LEDCHAIN_CHIPS ?= $(all-chips)
export LEDCHAIN_CHIPS := $(LEDCHAIN_CHIPS)

built-in := $(filter y,$(CONFIG_LEDCHAIN))

# All that the kernel has a bus for is a module.
export CONFIG_LEDCHAIN := m
export CONFIG_LEDCHAIN_SIM := m
export CONFIG_LEDCHAIN_SPI_STREAM := $(if $(CONFIG_SPI_MASTER),m)
export CONFIG_LEDCHAIN_I2C_LINK := $(if $(CONFIG_I2C),m)
export CONFIG_LEDCHAIN_UART := $(if $(CONFIG_SERIAL_DEV_BUS),m)
export CONFIG_LEDCHAIN_ALED1262 := $(CONFIG_LEDCHAIN_I2C_LINK)
export CONFIG_LEDCHAIN_AS3820 := $(if $(CONFIG_SPI_MASTER),m)
export CONFIG_LEDCHAIN_IND83080 := $(CONFIG_LEDCHAIN_UART)
export CONFIG_LEDCHAIN_OSP := $(CONFIG_LEDCHAIN_SPI_STREAM)
export CONFIG_LEDCHAIN_SEDDLED := $(CONFIG_LEDCHAIN_SPI_STREAM)

# The kernel's options that each chip's driver needs: its bus, and a library.
bus-of-aled1262 := CONFIG_I2C
bus-of-as3820 := CONFIG_SPI_MASTER
bus-of-ind83080 := CONFIG_SERIAL_DEV_BUS
bus-of-osp := CONFIG_SPI_MASTER
bus-of-seddled := CONFIG_SPI_MASTER
library-of-ind83080 := CONFIG_CRC16
library-of-osp := CONFIG_CRC8

# $(call lacking,OPTION): the option's name, if the kernel does not have it.
lacking = $(if $1,$(if $($1),,$1))

define check-chip
ifeq ($(filter $1,$(all-chips)),)
$$(error ledchain: LEDCHAIN_CHIPS names "$1", but there are only: $(sort $(all-chips)))
else ifneq ($(call lacking,$(bus-of-$1)),)
$(if $(chips-given),$$(warning ledchain: $1 is left out, as the kernel lacks $(bus-of-$1)))
else ifneq ($(call lacking,$(library-of-$1)),)
$$(error ledchain: $1 needs a kernel with $(library-of-$1). Enable that, or set LEDCHAIN_CHIPS \
	to the other chips)
endif
endef

# "make clean" reads this file without the kernel's configuration.
ifdef CONFIG_MODULES

ifneq ($(filter 2.% 3.% 4.% 5.% 6.0,$(VERSION).$(PATCHLEVEL)),)
$(error ledchain: the drivers need Linux 6.1 or later, and this is $(VERSION).$(PATCHLEVEL))
endif
ifndef CONFIG_LEDS_CLASS_MULTICOLOR
$(error ledchain: the drivers need a kernel with CONFIG_LEDS_CLASS_MULTICOLOR)
endif
ifneq ($(built-in),)
$(error ledchain: this kernel has the drivers built in, so modules cannot replace them)
endif
$(foreach chip,$(LEDCHAIN_CHIPS),$(eval $(call check-chip,$(chip))))

# This file may be a link, in a tree of links that keeps the objects out of the checkout.
ledchain-version := $(or $(LEDCHAIN_VERSION), \
	$(shell sh "$$(dirname "$$(readlink -f $(src)/Kbuild)")/tools/version"), \
	$(error ledchain: tools/version gave no version. Set LEDCHAIN_VERSION))

endif

# Only one file of each module gets this, so that a new version rebuilds no other.
export LEDCHAIN_VERSION_FLAG := -DLEDCHAIN_VERSION='"$(ledchain-version)"'

subdir-ccflags-y += -I$(src)/include

obj-m += drivers/
# The package's source has no tests, and "make clean" enters every folder that is named here.
ifneq ($(wildcard $(src)/tests/kunit/Kbuild),)
obj-$(LEDCHAIN_KUNIT) += tests/kunit/
endif
