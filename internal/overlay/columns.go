package overlay

import (
	"math"
	"slices"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// columns are points of one floor as the targets of rows, for any number of goroutines.
type columns struct {
	level  *level
	points []geom.Point
	way    floor.Way
	// targets is the floor's form of the points, made on first use.
	targets func() (floor.Targets, error)
	kept    *accel.Accelerator[endRows]
}

// fewColumns is the most for which a row is quicker asked as pairs.
const fewColumns = 32

func newColumns(l *level, points []geom.Point, way floor.Way, set *accel.Set) *columns {
	c := &columns{level: l, points: points, way: way}
	c.targets = sync.OnceValues(func() (floor.Targets, error) {
		solver, err := l.Solver(floor.Options{})
		if err != nil {
			return nil, err
		}
		return solver.Targets(points, way)
	})
	c.addEndRows(set)
	return c
}

func (c *columns) areFew() bool { return len(c.points) <= fewColumns }

// prepare does now what the first row would.
func (c *columns) prepare() (err error) {
	if !c.areFew() {
		_, err = c.targets()
	}
	return err
}

// appendPairs appends those whose costs are the row of p.
func (c *columns) appendPairs(dst []geom.Pair, p geom.Point) []geom.Pair {
	n := len(dst)
	dst = slices.Grow(dst, len(c.points))[:n+len(c.points)]
	added := dst[n:]
	if c.way == floor.Outward {
		for i, column := range c.points {
			added[i] = geom.Pair{S: p, T: column}
		}
		return dst
	}
	for i, column := range c.points {
		added[i] = geom.Pair{S: column, T: p}
	}
	return dst
}

// row returns the costs between p and each column, in the memory of out.
func (s *Solver) row(c *columns, p geom.Point, out []float64) []float64 {
	out = resized(out, len(c.points))
	solver := s.floor(c.level.storey)
	switch {
	case solver == nil:
		fill(out, math.NaN())
	case c.areFew():
		s.rowPairs = c.appendPairs(s.rowPairs[:0], p)
		solver.Costs(s.rowPairs, out)
	default:
		targets, err := c.targets()
		if s.fail(err); err == nil {
			solver.Row(p, targets, out)
		}
	}
	return out
}

// rowOfEnd is row for an end on the columns' floor. The result is read-only, and valid until the next call.
func (s *Solver) rowOfEnd(c *columns, end endID) []float64 {
	i := int(end - c.level.first)
	if kept := c.kept.For(1); kept != nil {
		return kept.row(i)
	}
	s.endRow = s.row(c, c.level.ends[i], s.endRow)
	return s.endRow
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func fill[T any](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}
