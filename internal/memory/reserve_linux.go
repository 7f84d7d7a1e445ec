package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// canMap reports whether the kernel would grant size bytes, and the spare that
// Go's allocator adds to them.
func canMap(size int) bool {
	const spare = 128 << 20
	memory, err := unix.Mmap(-1, 0, size+spare, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	return err == nil && unix.Munmap(memory) == nil
}

func adviseHugePages(memory []byte) {
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % uintptr(os.Getpagesize()))
	_ = unix.Madvise(memory[skip:], unix.MADV_HUGEPAGE) // only a hint
}
