# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests of the makefiles and the package, in which the compiler is not the point.

# A git hook sets these, and the tests would then commit to the user's repository.
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE

# mock_kernel DIR RELEASE [OPTION=VALUE...]: headers whose kbuild makes empty modules at once.
# Like the real one, it quotes no path. It prints the variables that choose the tools.
mock_kernel() {
	local dir=$1 release=$2

	mkdir -p "$dir"/include/{config,generated}
	echo "#define UTS_RELEASE \"$release\"" >"$dir/include/generated/utsrelease.h"
	printf 'CONFIG_%s\n' LEDS_CLASS_MULTICOLOR=m CRC8=m CRC16=y I2C=y SPI_MASTER=y \
		SERIAL_DEV_BUS=y "${@:3}" | tee "$dir/.config" >"$dir/include/config/auto.conf"
	cat >"$dir/Makefile" <<'END'
release := $(shell cut -d'"' -f2 $(or $(O),.)/include/generated/utsrelease.h)
include $(or $(O),.)/include/config/auto.conf
MODLIB = $(INSTALL_MOD_PATH)/lib/modules/$(release)
names := $(shell cd $(M) && grep -ro --include=Kbuild '^obj-.* ledchain.*\.o' drivers | \
	sed 's/Kbuild:.* //; s/o$$/ko/')

modules:
	@echo kbuild: $(release) $(foreach name,CC LD LLVM LLVM_IAS, \
		$(if $(filter command,$(origin $(name))),$(name)=$($(name))))
	@test -z "$(CONFIG_BROKEN)"
	@printf '.section .modinfo,"a"\n.asciz "version=%s"\n.asciz "vermagic=%s"\n.globl x\nx:\n' \
		$$(sh $(M)/tools/version) $(release) | as -o $(M)/.module.o
	@cd $(M) && tee $(names) <.module.o >/dev/null && echo $(names) >modules.order

modules_install:
	@mkdir -p $(MODLIB)/$(INSTALL_MOD_DIR)
	@cd $(M) && cp --parents $(names) $(MODLIB)/$(INSTALL_MOD_DIR)
	@$(if $(CONFIG_MODULE_SIG_ALL),echo "kbuild: signing")

clean:
END
}

# copy_checkout DIR: what the makefiles need, without history and without what was built.
copy_checkout() {
	mkdir -p "$1"
	git -c safe.directory="$PWD" ls-files -z --cached --others --exclude-standard -- . ':!tests' |
		tar --null --files-from - --ignore-failed-read -c | (cd "$1" && tar -x --no-same-owner)
}

# commit_all DIR [DATE]
commit_all() {
	[ -e "$1/.git" ] || git -C "$1" init -q --initial-branch main
	git -C "$1" add --all
	GIT_COMMITTER_DATE=${2:-$(date -R)} git -C "$1" -c user.name=test \
		-c user.email=test@example.invalid commit -q --allow-empty -m change
}

# Every module's name, from the Kbuild files.
module_names() {
	grep -rhoE '^obj-.* ledchain\S*\.o' drivers --include=Kbuild |
		sed 's/.* //; s/\.o$//' | sort | xargs
}

# modules_in DIR
modules_in() {
	find "$1" -name 'ledchain*.ko*' -printf '%f\n' | sed 's/\.ko.*//' | sort | xargs
}
