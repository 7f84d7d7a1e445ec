package grids

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"

	"l1sp/internal/format/npy"
	"l1sp/internal/space/grid"
)

// NumPy reads a matrix as numpy.save writes it. It takes the numbers as they come,
// since they need up to eight times the memory of the grid.
func (r *Reader) NumPy(in io.Reader) (*grid.Grid, error) {
	numbers := bufio.NewReaderSize(in, 64<<10)
	header, err := npy.ReadHeader(numbers)
	if err != nil {
		return nil, r.errorf("%w", err)
	}
	sides := header.Shape
	for len(sides) > 2 && slices.Contains(sides, 1) { // as in (1, h, w) or (h, w, 1)
		i := slices.Index(sides, 1)
		sides = slices.Delete(slices.Clone(sides), i, i+1)
	}
	if len(sides) != 2 {
		return nil, r.errorf("the array has the dimensions %v; save a matrix of rows and columns", header.Shape)
	}
	s, err := r.newMatrixClassifier()
	if err != nil {
		return nil, err
	}
	if header.Type.Kind == npy.Float && header.Type.Size == 4 {
		for i, v := range s.free {
			s.free[i] = float64(float32(v)) // 0.1 is not quite that in the file
		}
	}
	g, err := newGrid(int(min(sides[1], math.MaxInt32)), int(min(sides[0], math.MaxInt32)))
	if err != nil {
		return nil, r.errorf("%w", err)
	}
	// The file has one run of numbers for each row or, in Fortran's order, each column.
	runs, runLength, runStep, cellStep := g.Height, g.Width, g.Width, 1
	if header.Fortran {
		runs, runLength, runStep, cellStep = g.Width, g.Height, 1, g.Width
	}
	size := header.Type.Size
	run, values := make([]byte, runLength*size), make([]float64, runLength)
	for i := range runs {
		if n, err := io.ReadFull(numbers, run); isEnd(err) {
			return nil, r.errorf("the array ends after %d of its %d numbers; copy the file again", i*runLength+n/size, len(g.Free))
		} else if err != nil {
			return nil, r.errorf("%w", err)
		}
		header.Type.Decode(values, run)
		for j, v := range values {
			g.Free[i*runStep+j*cellStep] = s.isFree(v)
		}
	}
	if _, err := numbers.Peek(1); err != nil && !isEnd(err) { // the checksum of a packed file comes last
		return nil, r.errorf("%w", err)
	}
	return s.finishMatrix(g)
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }
