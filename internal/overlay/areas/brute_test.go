package areas

import (
	"bytes"
	"container/heap"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
)

// A site is a map with areas, as the brute-force solvers of these tests see it. They share no
// logic with the floor.
type site struct {
	size      geom.Point
	obstacles []geom.Ring
	areas     []floor.Area
	closed    []bool
	// open makes all beyond the box free too.
	open bool
}

func pt(x, y float64) geom.Point { return geom.Point{X: x, Y: y} }

func rect(left, bottom, right, top float64) geom.Ring {
	return geom.Box{Min: pt(left, bottom), Max: pt(right, top)}.Ring()
}

func polygonOf(rings ...geom.Ring) []geom.Polygon { return []geom.Polygon{{Rings: rings}} }

func inRing(ring geom.Ring, p geom.Point) (inside bool) {
	for i, a := range ring {
		if b := ring[(i+1)%len(ring)]; a.Y > p.Y != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

func inPolygons(polygons []geom.Polygon, p geom.Point) bool {
	holds := func(ring geom.Ring) bool { return inRing(ring, p) }
	return slices.ContainsFunc(polygons, func(g geom.Polygon) bool { return holds(g.Rings[0]) && !slices.ContainsFunc(g.Rings[1:], holds) })
}

// factorAt returns that of a move at a point on no border, or +Inf if the move is forbidden there.
func (s *site) factorAt(p, move geom.Point) float64 {
	if !s.open && !(geom.Box{Max: s.size}).Contains(p) || slices.ContainsFunc(s.obstacles, func(r geom.Ring) bool { return inRing(r, p) }) {
		return inf
	}
	factor, way := 1.0, floor.AnyWay
	for i, a := range s.areas {
		if inPolygons(a.Polygons, p) {
			if s.closed[i] {
				return inf
			}
			factor, way = a.Factor, a.OneWay
		}
	}
	if along := [...]float64{floor.North: move.Y, floor.South: -move.Y, floor.East: move.X, floor.West: -move.X}; along[way] < -1e-7 {
		return inf
	}
	return factor
}

// factorOf returns that of a segment that crosses no border: the one of its cheaper side.
func (s *site) factorOf(a, b geom.Point) float64 {
	move, middle := b.Sub(a), geom.Box{Min: a, Max: b}.Centre()
	aside := pt(-move.Y, move.X).Scaled(pt(1e-6/a.L1(b), 1e-6/a.L1(b)))
	return min(s.factorAt(middle.Add(aside), move), s.factorAt(middle.Sub(aside), move))
}

func (s *site) rings() []geom.Ring {
	rings := append(slices.Clone(s.obstacles), rect(0, 0, s.size.X, s.size.Y))
	for _, a := range s.areas {
		for _, polygon := range a.Polygons {
			rings = append(rings, polygon.Rings...)
		}
	}
	return rings
}

// crossings returns the shares of the way from a to b at which it meets a border, with 0 and 1.
func (s *site) crossings(a, b geom.Point) []float64 {
	cross := func(u, v geom.Point) float64 { return u.X*v.Y - u.Y*v.X }
	shares := []float64{0, 1}
	for _, ring := range s.rings() {
		for i, c := range ring {
			d := ring[(i+1)%len(ring)]
			turn := cross(b.Sub(a), d.Sub(c))
			share, other := cross(c.Sub(a), d.Sub(c))/turn, cross(c.Sub(a), b.Sub(a))/turn
			if math.Abs(turn) > 1e-9 && share > 0 && share < 1 && other > -1e-7 && other < 1+1e-7 {
				shares = append(shares, share)
			}
		}
	}
	slices.Sort(shares)
	return shares
}

func along(a, b geom.Point, share float64) geom.Point {
	return a.Add(b.Sub(a).Scaled(pt(share, share)))
}

// factorsOf returns the least and the greatest factor along any segment.
func (s *site) factorsOf(a, b geom.Point) (least, most float64) {
	least = inf
	shares := s.crossings(a, b)
	for i, share := range shares[1:] {
		if from, to := along(a, b, shares[i]), along(a, b, share); from.L1(to) > 1e-5 {
			factor := s.factorOf(from, to)
			least, most = min(least, factor), max(most, factor)
		}
	}
	return min(least, most), most
}

// requirePath holds a path to its cost, with one factor on each segment.
func (s *site) requirePath(t *testing.T, pair geom.Pair, cost float64, path []geom.Point) {
	t.Helper()
	require.Less(t, pair.S.L1(path[0])+pair.T.L1(path[len(path)-1]), 1e-9)
	total := 0.0
	for i, to := range path[1:] {
		least, most := s.factorsOf(path[i], to)
		require.Equal(t, least, most, "segment %d of %v", i, path)
		total += most * path[i].L1(to)
	}
	require.InDelta(t, cost, total, 1e-4, "%v", path)
}

// A bruteGraph is searched by the plainest Dijkstra.
type bruteGraph [][]bruteArc

type bruteArc struct {
	head int
	cost float64
}

type bruteQueue []bruteArc

func (q *bruteQueue) Len() int           { return len(*q) }
func (q *bruteQueue) Less(i, k int) bool { return (*q)[i].cost < (*q)[k].cost }
func (q *bruteQueue) Swap(i, k int)      { (*q)[i], (*q)[k] = (*q)[k], (*q)[i] }
func (q *bruteQueue) Push(v any)         { *q = append(*q, v.(bruteArc)) }
func (q *bruteQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func (g bruteGraph) costs(starts bruteQueue) []float64 {
	costs := slices.Repeat([]float64{inf}, len(g))
	for heap.Init(&starts); len(starts) > 0; {
		if at := heap.Pop(&starts).(bruteArc); at.cost < costs[at.head] {
			costs[at.head] = at.cost
			for _, a := range g[at.head] {
				if costs[a.head] == inf {
					heap.Push(&starts, bruteArc{a.head, at.cost + a.cost})
				}
			}
		}
	}
	return costs
}

func (g bruteGraph) reversed() bruteGraph {
	back := make(bruteGraph, len(g))
	for tail, arcs := range g {
		for _, a := range arcs {
			back[a.head] = append(back[a.head], bruteArc{tail, a.cost})
		}
	}
	return back
}

func (s *site) domain() geom.Domain {
	var obstacles []geom.Polygon
	for _, ring := range s.obstacles {
		obstacles = append(obstacles, polygonOf(ring)...)
	}
	if s.open {
		return geom.Domain{Polygons: obstacles, Obstacles: true}
	}
	return geom.Domain{Polygons: polygonOf(rect(0, 0, s.size.X, s.size.Y)), Blocked: obstacles}
}

// A choice is one of the ways to build and open a floor, which all give the same costs.
type choice struct {
	engine string
	outer  bool
}

func choiceOf(seed uint64) choice { return choice{build.Engines()[seed%2], seed/2%2 == 1} }

// built returns the file of a floor, as it is read back.
func (c choice) built(t testing.TB, d geom.Domain, areas []floor.Area, opt build.Options) (*index.File, []string) {
	t.Helper()
	opt.Engine, opt.Threads = c.engine, 1
	file, _, warnings, err := buildWith(t.Context(), d, areas, opt, func(int, int) bool { return c.outer })
	require.NoError(t, err)
	var data bytes.Buffer
	_, err = file.Write(&data)
	require.NoError(t, err)
	file, err = query.Read(&data)
	require.NoError(t, err)
	return file, warnings
}

func solverOf(t testing.TB, file *index.File, closed []bool, off accel.IDs) (floor.Floor, floor.Solver) {
	t.Helper()
	f, err := Open(file, off)
	require.NoError(t, err)
	f, err = f.Closing(closed)
	require.NoError(t, err)
	s, err := f.Solver(floor.Options{})
	require.NoError(t, err)
	return f, s
}

func requireCost(t *testing.T, want, got float64, where ...any) {
	t.Helper()
	if math.IsNaN(want) {
		require.True(t, math.IsNaN(got), "%v, not NaN: %v", got, where)
	} else if math.IsInf(want, 1) {
		require.Equal(t, want, got, "%v", where)
	} else {
		require.InDelta(t, want, got, 1e-6, "%v", where)
	}
}

func pairsOf(points []geom.Point) (pairs []geom.Pair) {
	for _, s := range points {
		for _, t := range points {
			pairs = append(pairs, geom.Pair{S: s, T: t})
		}
	}
	return pairs
}

var allStyles = []query.PathStyle{query.Taut, query.Axis, query.FewestBends}

// requireCosts holds pairs, rows in both ways and paths against the costs between all points, row
// by row. It reports whether the table has answered too.
func requireCosts(t *testing.T, file *index.File, closed []bool, points []geom.Point, want []float64, checkPath func(geom.Pair, query.PathStyle, float64, []geom.Point)) bool {
	t.Helper()
	pairs, n := pairsOf(points), len(points)
	_, s := solverOf(t, file, closed, accel.Of(accel.AreaTable))
	got := make([]float64, len(pairs))
	s.Costs(pairs, got)
	for i, pair := range pairs {
		requireCost(t, want[i], got[i], pair)
		style := allStyles[i%len(allStyles)]
		path, cost := s.AppendPath(nil, pair, style)
		requireCost(t, want[i], cost, "path", pair)
		if require.Equal(t, cost < inf, len(path) > 1); cost < inf {
			checkPath(pair, style, cost, path)
		}
	}
	prepared, fast := solverOf(t, file, closed, accel.None)
	require.NoError(t, prepared.Prepare(t.Context()))
	again := make([]float64, len(pairs))
	fast.Costs(pairs, again)
	for i := range pairs {
		require.True(t, got[i] == again[i] || math.IsNaN(got[i]) && math.IsNaN(again[i]), "%v: %v, and with the table %v", pairs[i], got[i], again[i])
	}
	for _, s := range []floor.Solver{s, fast} {
		for _, way := range []floor.Way{floor.Outward, floor.Inward} {
			targets, err := s.Targets(points, way)
			require.NoError(t, err)
			for i, p := range points {
				s.Row(p, targets, got[:n])
				for k := range points {
					requireCost(t, want[[...]int{i*n + k, k*n + i}[way]], got[k], "row", way, p, points[k])
				}
			}
		}
		require.NoError(t, s.Err())
	}
	return prepared.(*view).accelerators.Ran().Has(accel.AreaTable)
}
