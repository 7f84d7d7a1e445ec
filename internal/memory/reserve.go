// Package memory tells how much memory is left, and allocates large arrays
// without ending the program when that fails.
package memory

import (
	"fmt"
	"math"
	"unsafe"

	"github.com/dustin/go-humanize"
)

// No array of this many bytes is asked for.
const beyondAnyMachine = 1 << 40

// Reserve returns n zeros, or an error that wraps ErrShort where filling them
// would end the program.
func Reserve[T any](n int) ([]T, error) {
	if err := Check(sizeOf[T](n)); err != nil {
		return nil, err
	}
	return ReserveSparse[T](n)
}

// ReserveSparse is Reserve for an array of which little may ever be written.
// Only its addresses must fit; the caller should Check each part that it fills.
func ReserveSparse[T any](n int) ([]T, error) {
	if size := sizeOf[T](n); size >= largePage && !canMap(size) {
		return nil, fmt.Errorf("%w: %s more is needed, and less is available", ErrShort, humanize.IBytes(uint64(size)))
	}
	return make([]T, n), nil
}

// sizeOf returns the bytes of n values, or the greatest number if they overflow it.
func sizeOf[T any](n int) int64 {
	each := int64(unsafe.Sizeof(*new(T)))
	if each > 0 && int64(n) > math.MaxInt64/each {
		return math.MaxInt64
	}
	return int64(n) * each
}

// BytesOf returns the memory of values, without a copy.
func BytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(*new(T))))
}
