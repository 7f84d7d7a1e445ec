package npy

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"l1sp/internal/memory"
)

// Rows gives the numbers of an array in C's order, some rows at a time. A row is all numbers with one first index.
type Rows struct {
	header Header
	stream io.Reader
	// whole holds all numbers of an array in Fortran's order, and is nil for any other.
	whole io.ReaderAt
	// runs tells where each number of a row goes, in the order in which Fortran's order has their runs.
	runs   []int
	next   int64  // row
	raw    []byte // read, and not yet decoded
	column []float64
}

var errMoreData = errors.New("more data follows the array; join the arrays with numpy.concatenate, or give each a file of its own")

// NewRows returns the rows that stream holds after the header, which has at least one dimension and a few
// numbers to a row. If stream is a file, file gives its random access; else it is nil. Without that, an array in
// Fortran's order is read into memory, since its first row ends among its last numbers.
func NewRows(h Header, stream io.Reader, file *io.SectionReader) (*Rows, error) {
	r := &Rows{header: h, stream: stream, runs: fortranOrder(h.Shape[1:])}
	if !h.Fortran || h.Shape[0] <= 1 && len(h.Shape) <= 2 {
		return r, nil
	}
	want := h.Shape[0] * int64(r.rowSize())
	if file == nil {
		numbers, err := readUpTo(stream, want+1)
		if err != nil {
			return nil, err
		}
		file = io.NewSectionReader(bytes.NewReader(numbers), 0, int64(len(numbers)))
	} else {
		file = io.NewSectionReader(file, int64(h.Size), file.Size()-int64(h.Size))
	}
	switch size := int64(h.Type.Size); {
	case file.Size() < want:
		return nil, fmt.Errorf("the array ends after %d of its %d numbers; copy the file again", file.Size()/size, want/size)
	case file.Size() > want:
		return nil, errMoreData
	}
	r.whole = file
	return r, nil
}

// fortranOrder lists the positions that an array's numbers have in C's order, with the first index running fastest.
func fortranOrder(shape Shape) []int {
	if len(shape) == 0 {
		return []int{0}
	}
	var positions []int
	inner := fortranOrder(shape[1:])
	for _, position := range inner {
		for i := range int(shape[0]) {
			positions = append(positions, i*len(inner)+position)
		}
	}
	return positions
}

// readUpTo reads at most limit bytes. Its memory follows the bytes that come, and not what a header claims.
func readUpTo(r io.Reader, limit int64) (all []byte, err error) {
	for int64(len(all)) < limit {
		more := min(limit-int64(len(all)), max(int64(len(all)), 64<<10))
		if err := memory.Check(int64(len(all)) + more); err != nil {
			return nil, fmt.Errorf("%w; an array in Fortran's order streams only from an unpacked file, so save it with numpy.ascontiguousarray", err)
		}
		all = slices.Grow(all, int(more))
		n, err := io.ReadFull(r, all[len(all):][:more])
		if all = all[:len(all)+n]; isEnd(err) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (r *Rows) rowSize() int { return len(r.runs) * r.header.Type.Size }

// Read fills dst with as many whole rows as fit and are at hand, and returns the count of numbers. It waits
// only for the first row, for which dst must have room. After the last row it returns io.EOF.
func (r *Rows) Read(dst []float64) (numbers int, err error) {
	rows := int(min(int64(len(dst)/len(r.runs)), r.header.Shape[0]-r.next))
	dst = dst[:rows*len(r.runs)]
	switch {
	case rows == 0:
		return 0, r.end()
	case r.whole != nil:
		err = r.gather(dst, rows)
	default:
		rows, err = r.take(dst)
	}
	r.next += int64(rows)
	return rows * len(r.runs), err
}

// end returns io.EOF if the file ends with the array.
func (r *Rows) end() error {
	if r.whole != nil {
		return io.EOF
	}
	if _, err := io.ReadFull(r.stream, make([]byte, 1)); err != nil {
		return err
	}
	return errMoreData
}

// take reads rows from the stream, and returns their number.
func (r *Rows) take(dst []float64) (rows int, err error) {
	size, started := r.rowSize(), len(r.raw)
	// Numbers that need no conversion are read where they belong.
	inPlace := r.header.Type == Type{Kind: Float, Size: 8, BigEndian: hostIsBigEndian}
	buffer := bytesOf(dst)
	if !inPlace {
		want := len(dst) * r.header.Type.Size
		r.raw = slices.Grow(r.raw, want)
		buffer = r.raw[:want]
	}
	copy(buffer, r.raw)
	n, err := io.ReadAtLeast(r.stream, buffer[started:], size-started)
	if isEnd(err) {
		return 0, fmt.Errorf("the array ends after %d of its %d rows; copy the file again", r.next, r.header.Shape[0])
	} else if err != nil {
		return 0, err
	}
	rows = (started + n) / size
	if !inPlace {
		r.header.Type.Decode(dst[:rows*len(r.runs)], buffer)
	}
	r.raw = append(r.raw[:0], buffer[rows*size:started+n]...)
	return rows, nil
}

// gather reads rows from their runs.
func (r *Rows) gather(dst []float64, rows int) error {
	t := r.header.Type
	r.raw = slices.Grow(r.raw[:0], rows*t.Size)[:rows*t.Size]
	r.column = slices.Grow(r.column[:0], rows)[:rows]
	for run, position := range r.runs {
		first := int64(run)*r.header.Shape[0] + r.next
		if n, err := r.whole.ReadAt(r.raw, first*int64(t.Size)); n < len(r.raw) {
			return fmt.Errorf("cannot read the rest of the array: %v", err) //nolint:errorlint // an early end is no io.EOF
		}
		t.Decode(r.column, r.raw)
		for row, v := range r.column {
			dst[row*len(r.runs)+position] = v
		}
	}
	return nil
}
