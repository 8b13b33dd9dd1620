# SPDX-License-Identifier: GPL-2.0-only
# Hands the user's paths to the scripts through the environment, exactly as they were typed.
# No recipe may have one in its text, where make and the shell would split and expand it.

paths := DESTDIR PREFIX O OVERLAY_BUILD BOARD KDIR KERNEL_SRC KERNEL_PATH KBUILD_OUTPUT \
	INSTALL_MOD_PATH INSTALL_MOD_DIR INSTALL_FW_PATH MODLIB

# The user may have meant these as make's references, and kbuild would expand them as such.
references := $$( $${

define export_as_typed
$$(foreach start,$$(references),$$(if $$(findstring $$(start),$$(value $1)), \
	$$(error $1 has "$$(start)" in it, which make would expand. Give the path in full)))
override $1 := $$(value $1)
export $1
endef

$(foreach name,$(paths),$(if $(filter undefined,$(origin $(name))),, \
	$(eval $(call export_as_typed,$(name)))))
