package query

import (
	"iter"
	"math/rand/v2"
	"slices"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
)

// sampleCells returns random free cells, all equally likely, and their number.
func (m *Index) sampleCells(seed uint64) (iter.Seq[geom.Point], float64, error) {
	b := m.located.Cells()
	if b == nil {
		return nil, 0, m.Err()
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
	}, float64(total), nil
}

// outlineOfCells is Outline with each cell as the unit square round its column and row.
func (m *Index) outlineOfCells() (rings []geom.Ring) {
	b := m.located.Cells()
	if b == nil {
		return nil
	}
	polygons, err := b.Grid(b.Free).Polygons(repair.MaxVertices)
	m.located.Fail(err)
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
