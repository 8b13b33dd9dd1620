# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the variables come with common.sh and kernels.sh
# The kernel that KUnit runs on, built from Debian's source.

debug_kernel_packages=(gcc libc6-dev flex bison bc perl)

# KASAN and UBSAN leave out these parts of the kernel, which are slow to build and to run
# with them. They watch our modules, and the code that follows pointers into our memory:
# locks, waits, timers, work, lists, sysfs, and the driver core with all its subsystems.
unwatched_objects=(
	arch/% init/% security/%
	drivers/{char,clk,clocksource,firmware,irqchip,tty/serial,virtio}/%
	fs/{binfmt_elf,dcache,eventpoll,exec,fs-writeback,inode,locks,namei,namespace}.o
	fs/{pipe,pnode,super,xattr}.o fs/{devpts,proc,ramfs,tracefs}/%
	kernel/{exit,fork,ptrace,signal,sys}.o kernel/{dma,futex,module,printk,rcu,trace}/%
	kernel/locking/lockdep%.o kernel/sched/{build_policy,core,fair}.o
	kernel/time/{tick-,posix-,timekeeping}%.o lib/{maple_tree,radix-tree,xarray}.o
	mm/{backing-dev,filemap,gup,memblock,memory,mlock,mm_init,mmap,mprotect,mremap}.o
	mm/{oom_kill,page-writeback,page_alloc,percpu,rmap,shmem,swap,vma,vmscan,vmstat}.o
)

use_debug_kernel() {
	kernel=$cache/debug-$({
		grep ^CONFIG "$top/tests/kunit/.kunitconfig"
		echo "${unwatched_objects[*]}"
	} | cksum | cut -d' ' -f1)
	once "$kernel" build_debug_kernel
}

build_debug_kernel() {
	local dir=$1 config=$top/tests/kunit/.kunitconfig refused
	local make=(make -C "$kernel_source" O="$dir/build" "${cross[@]}" -j"$(nproc)")
	local verdict="\$(if \$(filter ${unwatched_objects[*]},\$@),n)"

	need_packages "${debug_kernel_packages[@]}"
	need_kernel_source
	say "building the debug kernel; this happens once, and takes some minutes"
	quietly "${make[@]}" KCONFIG_ALLCONFIG="$config" allnoconfig
	refused=$(grep ^CONFIG "$config" | grep -vxFf "$dir/build/.config") &&
		die "the kernel's configuration refused: $refused"
	# In the environment, so that the kernel's own makefiles can still override them.
	KASAN_SANITIZE=$verdict UBSAN_SANITIZE=$verdict quietly "${make[@]}" Image modules
	ln -s build/arch/arm64/boot/Image "$dir/Image"
}
