// Package npy reads and writes NumPy's .npy files of plain numbers. A file is
//
//	magic    "\x93NUMPY"
//	version  2 bytes: 1, 2 or 3, and a minor number
//	length   of the header, little-endian: 2 bytes in version 1, and else 4
//	header   a dictionary in Python's syntax: {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }
//	numbers  with the last index running fastest or, in Fortran's order, the first
//
// Errors give cause and remedy; the caller adds the name of the file.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

const magic = "\x93NUMPY"

// MaxHeader is the most bytes in the text of a header.
const MaxHeader = 1<<16 - 1

// Is reports whether a file that starts so is a .npy file.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// A Header describes an array.
type Header struct {
	Type Type
	// Fortran says that the first index runs fastest, and not the last.
	Fortran bool
	// Shape holds the dimensions. The array's size in bytes fits an int64, even with 1 for each 0.
	Shape Shape
	// Size is the number of bytes in the file before the first number.
	Size int
}

// A Shape is the dimensions of an array.
type Shape []int64

// String spells the shape as Python does.
func (s Shape) String() string {
	sides := make([]string, len(s))
	for i, side := range s {
		sides[i] = strconv.FormatInt(side, 10)
	}
	if len(s) == 1 {
		return "(" + sides[0] + ",)"
	}
	return "(" + strings.Join(sides, ", ") + ")"
}

// ErrHeader is the error for a header that is cut short or cannot be parsed.
var ErrHeader = errors.New("the header of the .npy file is damaged; save the array again with numpy.save")

// ReadHeader reads up to the first number of a file, and no further.
func ReadHeader(r io.Reader) (Header, error) {
	var start [len(magic) + 2]byte
	if err := readHeaderPart(r, start[:]); err != nil {
		return Header{}, err
	}
	version := start[len(magic)]
	if !Is(start[:]) || version < 1 || version > 3 {
		return Header{}, ErrHeader
	}
	var length [4]byte
	lengthSize := len(length)
	if version == 1 {
		lengthSize = 2
	}
	if err := readHeaderPart(r, length[:lengthSize]); err != nil {
		return Header{}, err
	}
	textSize := binary.LittleEndian.Uint32(length[:])
	if textSize > MaxHeader {
		return Header{}, ErrHeader
	}
	text := make([]byte, textSize)
	if err := readHeaderPart(r, text); err != nil {
		return Header{}, err
	}
	header, err := parseDictionary(string(text))
	if err != nil {
		return Header{}, err
	}
	if !header.sizeFits() {
		return Header{}, ErrHeader
	}
	header.Size = len(start) + lengthSize + len(text)
	return header, nil
}

func readHeaderPart(r io.Reader, part []byte) error {
	_, err := io.ReadFull(r, part)
	if isEnd(err) {
		return ErrHeader
	}
	return err
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// sizeFits reports whether every offset into the file fits an int64.
func (h Header) sizeFits() bool {
	room := math.MaxInt64 / 2 / int64(h.Type.Size)
	for _, side := range h.Shape {
		room /= max(side, 1)
	}
	return room > 0
}

// writtenHeaderSize is the size of each header that AppendHeader writes. NumPy wants a multiple of 64.
const writtenHeaderSize = 128

// AppendHeader appends the header of an array of little-endian float64 in C's order, with one or two dimensions.
func AppendHeader(dst []byte, shape Shape) []byte {
	const textSize = writtenHeaderSize - len(magic) - 4
	dst = append(dst, magic+"\x01\x00"...)
	dst = binary.LittleEndian.AppendUint16(dst, uint16(textSize))
	dictionary := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': %v, }", shape)
	return fmt.Appendf(dst, "%-*s\n", textSize-1, dictionary)
}
