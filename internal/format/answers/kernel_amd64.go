//go:build !purego

package answers

import (
	"encoding/binary"
	"slices"

	"golang.org/x/sys/cpu"

	"l1sp/internal/geom"
)

// hasKernel says that the processor has every instruction set that print_amd64.s uses.
var hasKernel = cpu.X86.HasAVX && cpu.X86.HasAVX2

// kernelNumbers is the most numbers that one call of the assembly takes.
const kernelNumbers = 64

// printKernel is appendEach for four distances at a time, for a grain of at most
// eight decimals. It returns how many it printed: it stops at a four with a
// number that is negative, or has over eight digits before the point.
func printKernel(dst []byte, distances []float64, g *grain, end byte) (_ []byte, done int) {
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

//go:noescape
func printAVX2(dst []byte, distances []float64, limit, scale, pad float64, end byte) (done, size int)

// printPointsKernel is appendEachPoint for two points at a time. It returns how many
// it printed: it stops at a two with a coordinate beyond its grain's limit. End has at
// most four bytes.
func printPointsKernel(dst []byte, points []geom.Point, g *pointGrains, sep byte, end string) (_ []byte, done int) {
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
func printPointsAVX2(dst []byte, points []geom.Point, grains *pointGrains, sep byte, end uint32, endSize int) (done, size int)
