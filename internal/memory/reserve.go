// Package memory allocates large arrays without ending the program when that fails.
package memory

import (
	"fmt"
	"unsafe"

	"github.com/dustin/go-humanize"
)

// Memory below this size, that of a large page, is not worth a system call.
const largePage = 2 << 20

// Reserve returns n zeros, or an error where make would end the program.
func Reserve[T any](n int) ([]T, error) {
	if size := n * int(unsafe.Sizeof(*new(T))); size >= largePage && !canMap(size) {
		return nil, fmt.Errorf("the index needs %s more memory than is available; "+
			"free some, or rebuild it with --engine labels", humanize.IBytes(uint64(size)))
	}
	return make([]T, n), nil
}

// Scattered returns n zeros that will be read at random. It asks for large pages:
// with small ones nearly every such read misses the TLB as well as the cache.
func Scattered[T any](n int) []T {
	values := make([]T, n)
	UseLargePages(BytesOf(values))
	return values
}

func UseLargePages(memory []byte) {
	if len(memory) >= largePage {
		adviseHugePages(memory)
	}
}

func BytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(*new(T))))
}
