# SPDX-License-Identifier: GPL-2.0-only

# The folders of drivers/chips to build; all of them unless the user says.
LEDCHAIN_CHIPS ?= $(notdir $(wildcard $(src)/drivers/chips/*))
export LEDCHAIN_CHIPS := $(LEDCHAIN_CHIPS)

# Outside a kernel tree, all that the kernel has a bus for is a module.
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

# Only one file of each module gets this, so that a new version rebuilds no other.
export LEDCHAIN_VERSION_FLAG := -DLEDCHAIN_VERSION='"0.2.0"'

subdir-ccflags-y += -I$(src)/include

obj-m += drivers/
obj-$(LEDCHAIN_KUNIT) += tests/kunit/
