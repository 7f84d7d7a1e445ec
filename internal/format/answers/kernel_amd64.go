package answers

import (
	"slices"

	"golang.org/x/sys/cpu"
)

// hasKernel says that the processor has every instruction set that print_amd64.s uses.
var hasKernel = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// printKernel is appendEach for four distances at a time, for a grain of at most
// eight decimals. It returns how many it printed: it stops at a four with a
// number that is negative, or has over eight digits before the point.
func printKernel(dst []byte, distances []float64, g *grain, end byte) (_ []byte, done int) {
	const room = 8 + 1 + 8 + 1 // the most that one distance writes to
	dst = slices.Grow(dst, room*len(distances))
	done, size := printAVX2(dst[len(dst):cap(dst)], distances, min(g.limit, 1e8-1), g.scale, float64(g.pad), end)
	return dst[:len(dst)+size], done
}

//go:noescape
func printAVX2(dst []byte, distances []float64, limit, scale, pad float64, end byte) (done, size int)
