package network

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"l1sp/internal/geom"
)

// A line is a stretch from low to high along one axis, at a position on the other.
type line struct {
	storey        int
	at, low, high float64
}

// An axis holds coordinates, of which those that differ by rounding alone have become one.
type axis []float64

func newAxis(values []float64, margin float64) (a axis) {
	slices.Sort(values)
	for _, v := range values {
		if len(a) == 0 || v > a[len(a)-1]+margin {
			a = append(a, v)
		}
	}
	return a
}

// of returns the coordinate that stands for one of the values.
func (a axis) of(v float64) float64 {
	return a[max(sort.Search(len(a), func(i int) bool { return a[i] > v })-1, 0)]
}

// A grid is the rays of some sources, joined into lines.
type grid struct {
	xs, ys axis
	// Both are sorted by storey and position, and then along it.
	horizontals, verticals []line
}

// newGrid shoots the rays within a box.
func (s *solver) newGrid(sources []source, box geom.Box) *grid {
	var xs, ys []float64
	for _, p := range sources {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	g := &grid{xs: newAxis(xs, s.margin()), ys: newAxis(ys, s.margin())}
	lineThrough := func(walls *wallGrid, p geom.Point, storey int, low, high float64) line {
		low, high = walls.shoot(p, min(low, p.X), s.Tolerance), walls.shoot(p, max(high, p.X), s.Tolerance)
		return line{storey, p.Y, low - s.Tolerance, high + s.Tolerance}
	}
	for _, from := range sources {
		p, walls := g.snap(from.Point).Point, &s.walls[from.Storey]
		within := box.Intersection(geom.NoBox().With(p).Grown(from.reach))
		g.horizontals = append(g.horizontals, lineThrough(&walls[0], p, from.Storey, within.Min.X, within.Max.X))
		g.verticals = append(g.verticals, lineThrough(&walls[1], swap(p), from.Storey, within.Min.Y, within.Max.Y))
	}
	g.horizontals, g.verticals = joinLines(g.horizontals), joinLines(g.verticals)
	return g
}

// margin is the most by which two coordinates differ and count as one.
func (m *Map) margin() float64 { return m.Tolerance / 64 }

// snap returns the crossing that stands for a source.
func (g *grid) snap(p Point) Point {
	return Point{geom.Point{X: g.xs.of(p.X), Y: g.ys.of(p.Y)}, p.Storey}
}

func compareLines(a, b line) int {
	return cmp.Or(cmp.Compare(a.storey, b.storey), cmp.Compare(a.at, b.at), cmp.Compare(a.low, b.low))
}

// joinLines sorts lines, and makes one of those that overlap.
func joinLines(lines []line) []line {
	slices.SortFunc(lines, compareLines)
	joined := lines[:0]
	for _, l := range lines {
		if n := len(joined) - 1; n >= 0 && joined[n].storey == l.storey && joined[n].at == l.at && l.low <= joined[n].high {
			joined[n].high = max(joined[n].high, l.high)
		} else {
			joined = append(joined, l)
		}
	}
	return joined
}

// crossings yields the positions of each horizontal and each vertical that crosses it, by storey, y and x.
func (g *grid) crossings(yield func(horizontal, vertical int) bool) {
	for h, across := range g.horizontals {
		v, _ := slices.BinarySearchFunc(g.verticals, line{across.storey, across.low, math.Inf(-1), 0}, compareLines)
		for ; v < len(g.verticals) && g.verticals[v].storey == across.storey && g.verticals[v].at <= across.high; v++ {
			if along := &g.verticals[v]; along.low <= across.at && across.at <= along.high && !yield(h, v) {
				return
			}
		}
	}
}

// hasAtMost reports whether there are no more crossings than so many.
func (g *grid) hasAtMost(most int) bool {
	for range g.crossings {
		if most--; most < 0 {
			return false
		}
	}
	return true
}
