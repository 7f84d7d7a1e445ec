// Package vector holds loops over long rows of lengths. Each has a portable form here and
// a twin in AVX2 assembly, chosen at run time, with equal results.
package vector

import (
	"math"
	"unsafe"

	"l1sp/internal/graph"
)

// An Unsigned is a number of a packed table.
type Unsigned interface {
	uint16 | uint32 | uint64
}

// MinPlus lowers each dst[i] to src[i] * 2^shift + add.
func MinPlus[T Unsigned](dst []int64, src []T, shift uint8, add int64) {
	dst, shift = dst[:len(src)], shift&63
	if n := len(src) &^ 3; vectors && n > 0 {
		minPlusAVX2(&dst[0], unsafe.Pointer(&src[0]), unsafe.Sizeof(src[0]), n, int64(shift), add)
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
	if n := len(steps) &^ 3; vectors && n > 0 {
		lengthsAVX2(&dst[0], &steps[0], n, unit, add, graph.Far/2-1)
		dst, steps = dst[n:], steps[n:]
	}
	for i, v := range steps {
		dst[i] = Length(v, unit) + add
	}
}

// Fill sets all values by doubling, so that the copies run at memory speed.
func Fill(values []int64, v int64) {
	for done := copy(values, []int64{v}); done < len(values); {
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
