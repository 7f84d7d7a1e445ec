package query

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/space/repair"
)

// This file holds what differs on an index whose points are the cells of a grid.

// ErrNoCell reports a point between the cells of an index that steps from cell to cell.
var ErrNoCell = fmt.Errorf("%w, whose points are whole column and row numbers", ErrBlocked)

// Cells returns the bitmap of an index that steps from cell to cell. It returns nil for
// any other, and after a fault that Err then reports.
func (m *Index) Cells() *cells.Bitmap {
	if !m.info.Cells {
		return nil
	}
	return m.bitmap()
}

func (m *Index) newBitmap() *cells.Bitmap {
	if m.Unpack() != nil {
		return nil
	}
	b, err := cells.NewBitmap(m.space, m.info.Columns, m.info.Rows)
	m.fail(err)
	return b
}

// find is Locator.Find for places that come from steps. A cell lies on the walls of its
// trapezoids, where the locator is slow, so beyond the first few the bitmap finds them.
func (s *Solver) find(places []space.Place) {
	const few = 64
	if s.info.Cells {
		if s.cellsAsked += len(places); s.cellsAsked > few && s.Cells() != nil {
			s.Cells().Find(places)
			return
		}
	}
	s.locator.Find(places)
}

// ontoCell moves an x at the end of a stub back to the stub's cell.
func (m *Index) ontoCell(x float64) float64 {
	if !m.info.Cells {
		return x
	}
	return math.Round(x*m.unit) * m.space.Scale
}

// sampleCells returns random free cells, all equally likely.
func (m *Index) sampleCells(seed uint64) (iter.Seq[geom.Point], error) {
	b := m.Cells()
	if b == nil {
		return nil, m.Err()
	}
	// Each run of free cells down a column is listed with the number of those before it.
	type run struct{ column, row, before int32 }
	var runs []run
	var total int32
	for column := range b.Columns {
		for row := range b.Rows {
			if !b.Free(column, row) {
				continue
			}
			if !b.Free(column, row-1) {
				runs = append(runs, run{int32(column), int32(row), total})
			}
			total++
		}
	}
	return func(yield func(geom.Point) bool) {
		s := &sampler{random: rand.NewPCG(seed, 0)}
		for {
			pick := int32(s.uniform() * float64(total))
			r := runs[sort.Search(len(runs), func(i int) bool { return runs[i].before > pick })-1]
			if !yield(geom.Point{X: float64(r.column), Y: float64(r.row + pick - r.before)}) {
				return
			}
		}
	}, nil
}

// outlineOfCells is Outline with each cell as the unit square round its column and row.
func (m *Index) outlineOfCells() (rings []geom.Ring) {
	b := m.Cells()
	if b == nil {
		return nil
	}
	polygons, err := b.Grid(b.Free).Polygons(repair.MaxVertices)
	m.fail(err)
	for _, polygon := range polygons {
		for i, ring := range polygon.Rings {
			if isOuter := i == 0; isCounterClockwise(ring) != isOuter {
				slices.Reverse(ring)
			}
			rings = append(rings, ring)
		}
	}
	return rings
}

func isCounterClockwise(ring geom.Ring) bool {
	twiceArea := 0.0
	for i, p := range ring {
		next := ring[(i+1)%len(ring)]
		twiceArea += (p.X - next.X) * (p.Y + next.Y)
	}
	return twiceArea > 0
}
