package points

import (
	"fmt"
	"io"
	"math"
	"slices"

	"l1sp/internal/format/features"
	"l1sp/internal/format/npy"
	"l1sp/internal/recast"
)

// An arrayCutter fills chunks from a NumPy array. Each row counts as a line, from 1.
type arrayCutter struct {
	rows  *npy.Rows
	count int64
	kind  Kind
}

// readArray returns the reader of a .npy file. file is what in was made from.
func readArray(in *features.Input, file io.Reader, kind Kind) (*Reader, error) {
	header, err := npy.ReadHeader(in)
	if err == nil {
		header.Shape, err = shapeOfRows(header.Shape, kind)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	var whole *io.SectionReader
	if at, ok := file.(io.ReaderAt); ok && in.Size > 0 {
		whole = io.NewSectionReader(at, 0, in.Size)
	}
	rows, err := npy.NewRows(header, in, whole)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	return &Reader{cutter: &arrayCutter{rows, header.Shape[0], kind}, opening: opening{firstLine: 1}}, nil
}

// shapeOfRows returns a shape of the same numbers whose first dimension counts the rows.
func shapeOfRows(shape npy.Shape, kind Kind) (npy.Shape, error) {
	columns := int64(kind.numbers())
	isRow := func(sides npy.Shape) bool {
		return slices.Equal(sides, npy.Shape{columns}) || kind == Pairs && slices.Equal(sides, npy.Shape{2, 2})
	}
	remedy := fmt.Sprintf("save each %s", kind.form())
	switch {
	case len(shape) > 0 && isRow(shape[1:]):
		return shape, nil
	case slices.Equal(shape, npy.Shape{columns}):
		return npy.Shape{1, columns}, nil
	case slices.Equal(shape, npy.Shape{0}):
		return npy.Shape{0, columns}, nil
	case len(shape) == 2 && shape[0] == columns && shape[1] > 4:
		remedy = "save its transpose, array.T"
	}
	return nil, fmt.Errorf("the array has the shape %v, and %ss need (n, %d); %s", shape, kind.noun(), columns, remedy)
}

// Rows returns the number of rows if the start of the file tells it, and else npy.Unknown.
func (r *Reader) Rows() int64 {
	if array, ok := r.cutter.(*arrayCutter); ok {
		return array.count
	}
	return npy.Unknown
}

func (a *arrayCutter) next(c *Chunk, size int) error {
	c.clear()
	room := max(size/8, a.kind.numbers())
	buffer := slices.Grow(c.array.buffer[:0], room)[:room]
	n, err := a.rows.Read(buffer)
	c.array = arrayRows{buffer: buffer, numbers: buffer[:n], kind: a.kind}
	return err
}

func (a *arrayCutter) Close() error { return nil }

// arrayRows are a chunk's rows of an array.
type arrayRows struct {
	buffer []float64
	// numbers is the part of buffer that is not yet parsed.
	numbers []float64
	kind    Kind
}

// parseArray fills b with the next rows of an array.
func (c *Chunk) parseArray(b *Batch) {
	columns := c.array.kind.numbers()
	rows := min(len(c.array.numbers)/columns, BatchSize)
	taken := c.array.numbers[:rows*columns]
	c.array.numbers = c.array.numbers[len(taken):]
	b.reset(c.lines, 0)
	if c.array.kind == Pairs && allInRange(taken) {
		b.Rows = b.Rows[:rows]
		copy(recast.Coordinates(recast.PointsOfPairs(b.Rows)), taken)
	} else {
		for row := range rows {
			var v numbers
			copy(v[:], taken[row*columns:][:columns])
			b.add(v, c.lines+row, rangeFault(v))
		}
	}
	c.lines += rows
}

// allInRange reports whether no coordinate of some pairs has a rangeFault.
func allInRange(coordinates []float64) bool {
	// Without its sign, the bits of a float rise with its size, and those of NaN are above all.
	limit := magnitudeBits(maxMagnitude)
	var room uint64
	for ; len(coordinates) >= 4; coordinates = coordinates[4:] {
		room |= (limit - magnitudeBits(coordinates[0])) | (limit - magnitudeBits(coordinates[1])) |
			(limit - magnitudeBits(coordinates[2])) | (limit - magnitudeBits(coordinates[3]))
	}
	return room&signBit == 0
}

const signBit = 1 << 63

func magnitudeBits(v float64) uint64 { return math.Float64bits(v) &^ signBit }

func rangeFault(v numbers) error {
	for _, coordinate := range v {
		if !(math.Abs(coordinate) <= maxMagnitude) {
			return fmt.Errorf("a coordinate is %v; give a finite number of at most %v", coordinate, maxMagnitude)
		}
	}
	return nil
}
