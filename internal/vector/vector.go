// Package vector holds loops over long rows of lengths. Each has a portable form, and most
// a twin in AVX2 assembly, chosen at run time, with equal results.
package vector

import (
	"math"
	"unsafe"

	"l1sp/internal/accel"
	"l1sp/internal/graph"
)

// These say which of the assembly may run. Tests turn them off to reach the portable twins.
var (
	sweepKernel = HasAVX2 && accel.Enabled(accel.SweepKernel)
	rowKernel   = HasAVX2 && accel.Enabled(accel.RowKernel)
)

// An Unsigned is a number of a packed table.
type Unsigned interface {
	uint16 | uint32 | uint64
}

// Width returns the bytes of a number.
func Width[T Unsigned]() int { return int(unsafe.Sizeof(T(0))) }

// View returns the memory of words as numbers, without a copy. The byte order of a table
// in the index file is therefore the machine's; package index keeps big-endian machines
// from building.
func View[T Unsigned](words []uint64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*(8/Width[T]()))
}

// MinPlus lowers each dst[i] to src[i] * 2^shift + add.
func MinPlus[T Unsigned](dst []int64, src []T, shift uint8, add int64) {
	dst = dst[:len(src)]
	shift &= 63
	if n := len(src) &^ 3; rowKernel && n > 0 {
		minPlusAVX2(&dst[0], unsafe.Pointer(&src[0]), Width[T](), n, int64(shift), add)
		dst, src = dst[n:], src[n:]
	}
	for i, v := range src {
		dst[i] = min(dst[i], int64(v)<<shift+add)
	}
}

// Length returns a length of so many integer steps of the given size, with Far as +Inf.
func Length(steps int64, unit float64) float64 {
	if steps >= graph.Far/2 {
		return math.Inf(1)
	}
	return float64(steps) * unit
}

// Lengths sets each dst[i] to the Length of steps[i], which is not negative, plus add.
func Lengths(dst []float64, steps []int64, unit, add float64) {
	dst = dst[:len(steps)]
	for i, v := range steps {
		// The conversion forbids a fused multiply-add, so every platform rounds alike.
		dst[i] = float64(Length(v, unit)) + add
	}
}

// Fill sets all values by doubling, so that the copies run at memory speed.
func Fill[T any](values []T, v T) {
	if len(values) == 0 {
		return
	}
	values[0] = v
	for done := 1; done < len(values); {
		done += copy(values[done:], values[:done])
	}
}

// Bit returns 1 for true and 0 for false. A loop that counts with it has no branch to mispredict.
func Bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
