# SPDX-License-Identifier: GPL-2.0-only
# A libFuzzer program for each decoder, from the drivers' own source files.
# O names the folder for the results, and DRIVERS another copy of drivers/.

O ?= build
DRIVERS ?= ../../drivers
CLANG ?= clang
CFLAGS ?= -O1 -g

targets := as3820 elins hamming iseled manchester osp-telegram runs uart-parser

all: $(addprefix $(O)/,$(targets))

$(O)/as3820: $(O)/drivers/chips/as3820/codec.o
$(O)/elins: $(O)/drivers/chips/ind83080/elins.o
$(O)/hamming: $(O)/drivers/bus/hamming.o
$(O)/iseled: $(O)/drivers/chips/seddled/codec.o $(O)/drivers/bus/runs.o $(O)/line.o
$(O)/manchester: $(O)/drivers/chips/osp/manchester.o $(O)/drivers/bus/runs.o $(O)/line.o
$(O)/manchester $(O)/osp-telegram: $(O)/drivers/chips/osp/telegram.o $(O)/osp-oracle.o
$(O)/runs: $(O)/drivers/bus/runs.o $(O)/line.o
$(O)/uart-parser: $(O)/drivers/bus/uart-parser.o

# These are empty: shim.h comes before every file, and stands in for them all.
stubs := $(addprefix $(O)/include/,asm/byteorder.h ledchain/compat.h \
	$(patsubst %,linux/%.h,bitfield bitops bits crc16 crc8 errno export kernel string types))

sanitize := -fsanitize=address,undefined -fno-sanitize-recover=all
compile = $(CLANG) -std=gnu11 -Wall -MMD -include shim.h -I$(O)/include -I../../include \
	-I$(DRIVERS)/chips -D'EXPORT_SYMBOL_GPL(symbol)=' $(sanitize) $(CFLAGS) -c -o $@ $<
# Only the decoders steer the fuzzer, and not by addresses, which differ between runs.
coverage := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth,trace-cmp

# Before clang 17, ASan can collide with a program that is loaded at a random address.
$(addprefix $(O)/,$(targets)): $(O)/%: $(O)/%.o $(O)/fuzz.o $(O)/shim.o
	$(CLANG) -no-pie -fsanitize=fuzzer $(sanitize) $(LDFLAGS) -o $@ $^

$(O)/drivers/%.o: $(DRIVERS)/%.c | $(stubs)
	@mkdir -p $(@D)
	$(compile) $(coverage)

$(O)/%.o: %.c | $(stubs)
	$(compile)

$(stubs):
	@mkdir -p $(@D)
	@touch $@

list:
	@echo $(targets)

clean:
	$(RM) -r $(addprefix $(O)/,$(targets) drivers include *.o *.d)

-include $(wildcard $(O)/*.d $(O)/drivers/*/*.d $(O)/drivers/*/*/*.d)

.PHONY: all list clean
