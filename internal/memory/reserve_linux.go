package memory

import (
	"math"
	"os"
	"runtime"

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
