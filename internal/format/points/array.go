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
	// form has all of arrayRows but the numbers.
	form arrayRows
}

// readArray returns the reader of a .npy file. file is what in was made from.
func readArray(in *features.Input, file io.Reader, opt *Options) (*Reader, error) {
	form := arrayRows{layout: opt.bareLayout(), dimensions: 2}
	header, err := npy.ReadHeader(in)
	if err == nil {
		// On the only storey, points may do without a z.
		if opt.storeys != nil && (len(opt.Map.Storeys) > 1 || len(header.Shape) > 0 && header.Shape[len(header.Shape)-1]%3 == 0) {
			form.dimensions = 3
		}
		header.Shape, err = shapeOfRows(header.Shape, opt.Kind, int64(form.dimensions))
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
	return &Reader{cutter: &arrayCutter{rows, header.Shape[0], form}, opening: opening{firstLine: 1}}, nil
}

// shapeOfRows returns a shape of the same numbers whose first dimension counts the rows.
func shapeOfRows(shape npy.Shape, kind Kind, dimensions int64) (npy.Shape, error) {
	columns := dimensions * int64(kind.points())
	isRow := func(sides npy.Shape) bool {
		return slices.Equal(sides, npy.Shape{columns}) || kind == Pairs && slices.Equal(sides, npy.Shape{2, dimensions})
	}
	remedy := fmt.Sprintf("save each %s", kind.form())
	if dimensions == 3 {
		remedy = "save each point as x, y and the z of its storey"
	}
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
	room := max(size/8, a.form.columns())
	buffer := slices.Grow(c.array.buffer[:0], room)[:room]
	n, err := a.rows.Read(buffer)
	c.array = a.form
	c.array.buffer, c.array.numbers = buffer, buffer[:n]
	return err
}

func (a *arrayCutter) Close() error { return nil }

// arrayRows are a chunk's rows of an array.
type arrayRows struct {
	buffer []float64
	// numbers is the part of buffer that is not yet parsed.
	numbers []float64
	layout  *layout
	// dimensions is 3 if each point has the z of its storey, and otherwise 2.
	dimensions int
}

func (a *arrayRows) columns() int { return a.dimensions * a.layout.kind.points() }

// parseArray fills b with the next rows of an array.
func (c *Chunk) parseArray(b *Batch) {
	columns := c.array.columns()
	rows := min(len(c.array.numbers)/columns, BatchSize)
	taken := c.array.numbers[:rows*columns]
	c.array.numbers = c.array.numbers[len(taken):]
	b.reset(c.lines, 0)
	if columns == 4 && allInRange(taken) {
		b.Rows = b.Rows[:rows]
		copy(recast.Coordinates(recast.PointsOfPairs(b.Rows)), taken)
	} else {
		for row := range rows {
			var v numbers
			var hints [2]storeyHint
			for point := range c.array.layout.kind.points() {
				coordinates := taken[row*columns+point*c.array.dimensions:][:c.array.dimensions]
				v[2*point], v[2*point+1] = coordinates[0], coordinates[1]
				if len(coordinates) == 3 {
					hints[point].z = height{coordinates[2], true}
				}
			}
			b.addSpots(c.array.layout, v, nil, hints, c.lines+row, rangeFault(v))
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
