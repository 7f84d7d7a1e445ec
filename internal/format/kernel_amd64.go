package format

import (
	"math"
	"slices"
	"sync"

	"golang.org/x/sys/cpu"

	"l1sp/internal/geom"
)

// hasKernel says that the processor can run the vector kernels. They use LZCNT
// too, which came with BMI2 on all processors.
var hasKernel = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// kernelWidth is the most bytes in a number that the kernel reads, sign included.
const kernelWidth = 16

// A shape tells the kernel how to read all numbers of one length, sign and
// position of the decimal mark.
type shape struct {
	// shuffle moves the digits to the right end of a vector and zeroes the rest.
	shuffle [kernelWidth]byte
	// divisor is a power of ten, and carries the sign.
	divisor float64
	_       [8]byte
}

// shapes is indexed by length less one, by the position of the mark (the
// length, if there is none) and by 1 for a minus sign.
type shapes [kernelWidth][kernelWidth + 1][2]shape

var allShapes = sync.OnceValue(func() *shapes {
	all := new(shapes)
	for length := 1; length <= kernelWidth; length++ {
		for mark := range length + 1 {
			for minus := range 2 {
				all[length-1][mark][minus] = shapeOf(length, mark, minus)
			}
		}
	}
	return all
})

func shapeOf(length, mark, minus int) (s shape) {
	at := kernelWidth
	for i := length - 1; i >= minus; i-- {
		if i != mark {
			at--
			s.shuffle[at] = byte(i)
		}
	}
	if at == kernelWidth {
		// There is no digit. Picking the first byte makes the check of digits fail.
		at--
	}
	for i := range at {
		s.shuffle[i] = 0x80
	}
	s.divisor = math.Pow10(max(length-1-mark, 0)) * float64(1-2*minus)
	return s
}

// scanKernel is scanPlain for pairs, a line at a time in vector registers and
// with no branch that depends on the digits. It stops early at a number of over
// 16 bytes, an exponent, a plus sign, padding or a lone CR, and within 83 bytes
// of the end of b.
func scanKernel(b []byte, out []geom.Pair, d dialect) (rows, size int) {
	return scanAVX2(b, out, allShapes(), d.sep, d.mark)
}

//go:noescape
func scanAVX2(b []byte, out []geom.Pair, table *shapes, sep, mark byte) (rows, size int)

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
