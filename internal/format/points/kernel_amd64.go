//go:build !purego

package points

import (
	"math"
	"sync"

	"golang.org/x/sys/cpu"

	"l1sp/internal/geom"
)

// hasKernel says that the processor has every instruction set that the assembly uses.
var hasKernel = cpu.X86.HasAVX && cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasFMA

// kernelWidth is the most bytes in a number that the kernel reads, sign included.
const kernelWidth = 16

// A pattern tells the kernel how to read all numbers of one length, sign and
// position of the decimal mark.
type pattern struct {
	// shuffle moves the digits to the right end of a vector and zeroes the rest.
	shuffle [kernelWidth]byte
	// divisor is a power of ten, and carries the sign.
	divisor float64
	_       [8]byte
}

// patterns is indexed by length less one, by the position of the mark (the
// length, if there is none) and by 1 for a minus sign.
type patterns [kernelWidth][kernelWidth + 1][2]pattern

var allPatterns = sync.OnceValue(func() *patterns {
	all := new(patterns)
	for length := 1; length <= kernelWidth; length++ {
		for mark := range length + 1 {
			for minus := range 2 {
				all[length-1][mark][minus] = patternOf(length, mark, minus)
			}
		}
	}
	return all
})

func patternOf(length, mark, minus int) (s pattern) {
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
	return scanAVX2(b, out, allPatterns(), d.sep, d.mark)
}

//go:noescape
func scanAVX2(b []byte, out []geom.Pair, all *patterns, sep, mark byte) (rows, size int)

// scanLongKernel is scanKernel for numbers of up to 8 digits before the mark and 15
// after it, as programs print a float64 in full. It takes a little longer for a line,
// and stops within 160 bytes of the end of b.
func scanLongKernel(b []byte, out []geom.Pair, d dialect) (rows, size int) {
	return scanLongAVX2(b, out, d.sep, d.mark)
}

//go:noescape
func scanLongAVX2(b []byte, out []geom.Pair, sep, mark byte) (rows, size int)
