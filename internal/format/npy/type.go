package npy

import (
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

// A Kind is a family of types, by NumPy's letter for it.
type Kind byte

// The kinds of plain numbers.
const (
	Bool     Kind = 'b'
	Signed   Kind = 'i'
	Unsigned Kind = 'u'
	Float    Kind = 'f'
)

// A Type is the type of an array's numbers.
type Type struct {
	Kind Kind
	// Size is the bytes of one number.
	Size      int
	BigEndian bool
}

var sizesOfKind = map[Kind][]int{Bool: {1}, Signed: {1, 2, 4, 8}, Unsigned: {1, 2, 4, 8}, Float: {2, 4, 8, longDoubleSize}}

// longDoubleSize is that of numpy.longdouble where it is more than a float64.
const longDoubleSize = 16

// parseType reads a name such as "<f8".
func parseType(name string) (Type, error) {
	if code := strings.TrimLeft(name, "<>|="); code != "" {
		size, _ := strconv.Atoi(code[1:]) // 0 is the size of no type
		if kind := Kind(code[0]); slices.Contains(sizesOfKind[kind], size) {
			return Type{Kind: kind, Size: size, BigEndian: name[0] == '>'}, nil
		}
	}
	return Type{}, fmt.Errorf("the array's type is %.20q; save it with .astype(float) or .astype(int)", name)
}

// Decode fills dst with the numbers at the start of src, each rounded to the nearest float64.
// It may reorder the bytes of src.
func (t Type) Decode(dst []float64, src []byte) {
	src = src[:len(dst)*t.Size]
	if t.BigEndian != hostIsBigEndian {
		reverseEach(src, t.Size)
	}
	switch (Type{Kind: t.Kind, Size: t.Size}) {
	case Type{Kind: Float, Size: 8}:
		copy(bytesOf(dst), src)
	case Type{Kind: Float, Size: 4}:
		widen[float32](dst, src)
	case Type{Kind: Float, Size: 2}:
		widen[uint16](dst, src)
		for i, bits := range dst {
			dst[i] = fromHalf(uint16(bits))
		}
	case Type{Kind: Float, Size: longDoubleSize}:
		for i := range dst {
			dst[i] = fromLongDouble(src[i*longDoubleSize:][:longDoubleSize])
		}
	case Type{Kind: Signed, Size: 1}:
		widen[int8](dst, src)
	case Type{Kind: Signed, Size: 2}:
		widen[int16](dst, src)
	case Type{Kind: Signed, Size: 4}:
		widen[int32](dst, src)
	case Type{Kind: Signed, Size: 8}:
		widen[int64](dst, src)
	case Type{Kind: Unsigned, Size: 2}:
		widen[uint16](dst, src)
	case Type{Kind: Unsigned, Size: 4}:
		widen[uint32](dst, src)
	case Type{Kind: Unsigned, Size: 8}:
		widen[uint64](dst, src)
	default:
		widen[uint8](dst, src)
	}
}

// AppendFloats appends numbers as little-endian float64.
func AppendFloats(dst []byte, numbers []float64) []byte {
	start := len(dst)
	dst = append(dst, bytesOf(numbers)...)
	if hostIsBigEndian {
		reverseEach(dst[start:], 8)
	}
	return dst
}

var hostIsBigEndian = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

func reverseEach(numbers []byte, size int) {
	for number := range slices.Chunk(numbers, size) {
		slices.Reverse(number)
	}
}

type number interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64 | float32 | float64
}

func bytesOf[T number](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(T(0))))
}

// widen converts numbers in the host's byte order. They pass through an array, since src need not be aligned.
func widen[T number](dst []float64, src []byte) {
	var aligned [128]T
	for piece := range slices.Chunk(dst, len(aligned)) {
		src = src[copy(bytesOf(aligned[:]), src):]
		for i, v := range aligned[:len(piece)] {
			piece[i] = float64(v)
		}
	}
}

// fromHalf converts IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func fromHalf(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	size := math.Ldexp(1<<10+fraction, exponent-25)
	switch exponent {
	case 0:
		size = math.Ldexp(fraction, -24)
	case 0x1f:
		size = notFinite(fraction != 0)
	}
	return withSign(size, bits)
}

// fromLongDouble converts C's long double, in the host's byte order. A file does not tell which of two
// formats it has, so like NumPy this takes the host's: the x87's 80 bits, or else IEEE 754's binary128.
func fromLongDouble(b []byte) float64 {
	low, high := binary.NativeEndian.Uint64(b), binary.NativeEndian.Uint64(b[8:])
	if hostIsBigEndian {
		low, high = high, low
	}
	if runtime.GOARCH == "amd64" || runtime.GOARCH == "386" {
		return fromExtended(uint16(high), low)
	}
	significand := 1<<63 | high<<16>>1 | low>>49
	if low<<15 != 0 {
		significand |= 1 // the dropped bits break a tie
	}
	return fromExtended(uint16(high>>48), significand)
}

// fromExtended converts a sign and 15 bits of exponent, and a significand whose top bit counts 1.
func fromExtended(signAndExponent uint16, significand uint64) float64 {
	const bias, top = 0x3fff, 0x7fff
	exponent := int(signAndExponent & top)
	if exponent == top {
		return withSign(notFinite(significand<<1 != 0), signAndExponent)
	}
	return withSign(math.Ldexp(float64(significand), exponent-bias-63), signAndExponent)
}

func notFinite(hasFraction bool) float64 {
	if hasFraction {
		return math.NaN()
	}
	return math.Inf(1)
}

// withSign gives size the sign that is the top one of bits.
func withSign(size float64, bits uint16) float64 {
	if bits>>15 == 1 {
		return -size
	}
	return size
}
