package grids

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
	"codeberg.org/sbinet/npyio/npy/float16"

	"l1sp/internal/space/grid"
)

// IsNumPy reports whether a file that starts so is a .npy file.
func IsNumPy(head []byte) bool { return bytes.HasPrefix(head, npy.Magic[:]) }

// NumPy reads a matrix as numpy.save writes it. It takes the numbers as they come,
// since they need up to eight times the memory of the grid.
func (r *Reader) NumPy(in io.Reader) (*grid.Grid, error) {
	numbers := bufio.NewReaderSize(in, 64<<10)
	header, err := readNumPyHeader(numbers)
	if err != nil {
		return nil, r.errorf("%w", err)
	}
	sides := header.Descr.Shape
	for len(sides) > 2 && slices.Contains(sides, 1) { // as in (1, h, w) or (h, w, 1)
		i := slices.Index(sides, 1)
		sides = slices.Delete(slices.Clone(sides), i, i+1)
	}
	if len(sides) != 2 {
		return nil, r.errorf("the array has the dimensions %v; save a matrix of rows and columns", header.Descr.Shape)
	}
	size, decode := numberDecoder(strings.Trim(header.Descr.Type, `'"`))
	if decode == nil {
		return nil, r.errorf("the array's type is %q; save it with .astype(int)", strings.Trim(header.Descr.Type, `'"`))
	}
	s, err := r.newClassifier()
	if err != nil {
		return nil, err
	}
	if strings.Contains(header.Descr.Type, "f4") {
		for i, v := range s.free {
			s.free[i] = float64(float32(v)) // 0.1 is not quite that in the file
		}
	}
	g, err := newGrid(sides[1], sides[0])
	if err != nil {
		return nil, r.errorf("%w", err)
	}
	// The file has one run of numbers for each row or, in Fortran's order, each column.
	runs, runLength, runStep, cellStep := g.Height, g.Width, g.Width, 1
	if header.Descr.Fortran {
		runs, runLength, runStep, cellStep = g.Width, g.Height, 1, g.Width
	}
	run := make([]byte, runLength*size)
	for i := range runs {
		if n, err := io.ReadFull(numbers, run); isEnd(err) {
			return nil, r.errorf("the array ends after %d of its %d numbers; copy the file again", i*runLength+n/size, len(g.Free))
		} else if err != nil {
			return nil, r.errorf("%w", err)
		}
		for j := range runLength {
			v := decode(run[j*size:])
			g.Free[i*runStep+j*cellStep] = s.isFree(v)
		}
	}
	if _, err := numbers.Peek(1); err != nil && !isEnd(err) { // the checksum of a packed file comes last
		return nil, r.errorf("%w", err)
	}
	return s.finishMatrix(g)
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

var errNumPyHeader = errors.New("the header of the .npy file is damaged; save the array again with numpy.save")

// readNumPyHeader gives the library the header in the one spelling that it knows:
// version 1, and a comma after the last entry, which NumPy writes and others do not.
func readNumPyHeader(in *bufio.Reader) (header npy.Header, err error) {
	const versionAt, lengthAt, longest = 6, 8, 10_000
	start, _ := in.Peek(lengthAt + 4)
	if len(start) < lengthAt+4 || start[versionAt] < 1 || start[versionAt] > 3 {
		return header, errNumPyHeader
	}
	length, textAt := binary.LittleEndian.Uint32(start[lengthAt:]), lengthAt+4
	if start[versionAt] == 1 {
		length, textAt = length&0xffff, lengthAt+2
	}
	if length > longest {
		return header, errNumPyHeader
	}
	whole := make([]byte, textAt+int(length))
	if _, err := io.ReadFull(in, whole); err != nil {
		return header, errNumPyHeader
	}
	entries := strings.TrimRight(string(whole[textAt:]), " ,}\n\x00")
	entries = strings.NewReplacer("L,", ",", "L)", ")").Replace(entries) + ", }\n" // Python 2 wrote 3L for 3
	usual := binary.LittleEndian.AppendUint16(append(npy.Magic[:], 1, 0), uint16(len(entries)))
	defer func() {
		if recover() != nil { // the library slices the header unchecked
			err = errNumPyHeader
		}
	}()
	parsed, err := npy.NewReader(bytes.NewReader(append(usual, entries...)))
	if err != nil {
		return header, errNumPyHeader
	}
	return parsed.Header, nil
}

// numberDecoder returns the size and the decoder of a type such as "<f8", or nil if
// that is no plain number.
func numberDecoder(dtype string) (size int, decode func([]byte) float64) {
	var order binary.ByteOrder = binary.LittleEndian
	if strings.HasPrefix(dtype, ">") {
		order = binary.BigEndian
	}
	switch strings.TrimLeft(dtype, "<>|=") {
	case "b1", "u1":
		return 1, func(b []byte) float64 { return float64(b[0]) }
	case "i1":
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }
	case "u2":
		return 2, func(b []byte) float64 { return float64(order.Uint16(b)) }
	case "i2":
		return 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case "u4":
		return 4, func(b []byte) float64 { return float64(order.Uint32(b)) }
	case "i4":
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case "u8":
		return 8, func(b []byte) float64 { return float64(order.Uint64(b)) }
	case "i8":
		return 8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }
	case "f2":
		return 2, func(b []byte) float64 { return float64(float16.Float16Frombits(order.Uint16(b)).Float32()) }
	case "f4":
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case "f8":
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	}
	return 0, nil
}
