//go:build !purego

package answers

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"golang.org/x/sys/cpu"

	"l1sp/internal/geom"
)

// hasKernel says that the processor has every instruction set that the assembly uses.
var hasKernel = cpu.X86.HasAVX && cpu.X86.HasAVX2

// kernelNumbers is the most numbers that one call of the assembly takes.
const kernelNumbers = 64

// printKernel is appendEach for four distances at a time, for a rounding of at most
// eight decimals. It returns how many it printed: it stops at a four with a
// number that is negative, or has over eight digits before the point.
func printKernel(dst []byte, distances []float64, g *rounding, end byte) (_ []byte, done int) {
	const room = 8 + 1 + 8 + 1 // the most that one distance writes to
	dst = slices.Grow(dst, room*len(distances))
	for piece := range slices.Chunk(distances, kernelNumbers) {
		n, size := printAVX2(dst[len(dst):cap(dst)], piece, min(g.limit, kernelLimit), g.scale, float64(g.pad), end)
		dst = dst[:len(dst)+size]
		if done += n; n < len(piece) {
			break
		}
	}
	return dst, done
}

// A digitLayout tells how to print sixteen digits, eight on each side of the point.
//
//nolint:unused // for the assembly
type digitLayout struct {
	// These two give the bytes before the point, and from the point on. Each is by the set of
	// those of the eight digits that are zero, with the first digit in the lowest bit.
	wholeSize, fractionSize [256]uint8
	// byWholeSize drops the leading zeros and makes room for the point.
	byWholeSize [9]struct {
		shuffle    [16]uint8
		characters [16]byte // to add to the digits
	}
}

var layout = newDigitLayout() //nolint:unused // for the assembly

//nolint:unused // for the assembly
func newDigitLayout() (l digitLayout) {
	for zeros := range 256 {
		others := ^uint8(zeros)
		l.wholeSize[zeros] = uint8(max(8-bits.TrailingZeros8(others), 1))
		if others != 0 {
			l.fractionSize[zeros] = uint8(1 + bits.Len8(others))
		}
	}
	for size := range l.byWholeSize {
		const none = 0x80
		to, digit := &l.byWholeSize[size], uint8(8-size)
		for i := range to.shuffle {
			if i == size {
				to.shuffle[i], to.characters[i] = none, '.'
				continue
			}
			to.shuffle[i], to.characters[i] = digit, '0'
			digit++
		}
	}
	return l
}

//go:noescape
func printAVX2(dst []byte, distances []float64, limit, scale, pad float64, end byte) (done, size int)

// printPointsKernel is appendEachPoint for two points at a time. It returns how many
// it printed: it stops at a two with a coordinate beyond its rounding's limit. End has at
// most four bytes.
func printPointsKernel(dst []byte, points []geom.Point, g *pointRoundings, sep byte, end string) (_ []byte, done int) {
	const room = 2 * (1 + 8 + 1 + 16 + 4) // the most that one point writes to
	var endBytes [4]byte
	copy(endBytes[:], end)
	for piece := range slices.Chunk(points, kernelNumbers/2) {
		dst = slices.Grow(dst, room*len(piece))
		n, size := printPointsAVX2(dst[len(dst):cap(dst)], piece, g, sep, binary.LittleEndian.Uint32(endBytes[:]), len(end))
		dst = dst[:len(dst)+size]
		if done += n; n < len(piece) {
			break
		}
	}
	return dst, done
}

//go:noescape
func printPointsAVX2(dst []byte, points []geom.Point, roundings *pointRoundings, sep byte, end uint32, endSize int) (done, size int)
