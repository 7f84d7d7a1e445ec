package memory

import (
	"math"
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// canMap reports whether Go would get addresses for size more bytes.
func canMap(size int64) bool {
	if size >= min(beyondAnyMachine, math.MaxInt-addressStep) {
		return false
	}
	if Capped() {
		fits := func() bool { return size <= addressRoom(os.DirFS("/"), currentLimits(), readHeapUse()) }
		if fits() {
			return true
		}
		runtime.GC()
		return fits()
	}
	// The kernel has its own rule for how much it promises.
	probe, err := unix.Mmap(-1, 0, int(size)+addressStep, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	return err == nil && unix.Munmap(probe) == nil
}

func adviseHugePages(memory []byte) {
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % uintptr(os.Getpagesize()))
	_ = unix.Madvise(memory[skip:], unix.MADV_HUGEPAGE) // only a hint
}

// collapseHugePages covers every large page that memory touches. Both requests are only hints.
func collapseHugePages(memory []byte) {
	start := uintptr(unsafe.Pointer(&memory[0]))
	first := start &^ (largePage - 1)
	end := (start + uintptr(len(memory)) + largePage - 1) &^ (largePage - 1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, first, end-first, unix.MADV_HUGEPAGE)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, first, end-first, unix.MADV_COLLAPSE)
}
