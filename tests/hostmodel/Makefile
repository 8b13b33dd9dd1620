# SPDX-License-Identifier: GPL-2.0-only
# The iND83080 model as a host program. O names the folder for the result.

O ?= .
CFLAGS ?= -O2 -g

model := ../../drivers/sim/ind83080
sources := main.c $(addprefix $(model)/,regs.c mtp.c adc.c smart.c pwm.c chip.c access.c elins.c)

$(O)/ind83080-model: $(sources) host-shim.h $(wildcard $(model)/*.h)
	$(CC) -std=gnu11 -Wall -I. -I$(model) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(sources)

clean:
	$(RM) $(O)/ind83080-model

.PHONY: clean
