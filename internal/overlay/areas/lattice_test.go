package areas

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/space/grid"
)

// eachSeed runs a property on so many seeds, times L1SP_SOAK.
func eachSeed(t *testing.T, seeds int, property func(t *testing.T, seed uint64, rng *rand.Rand)) {
	t.Helper()
	soak, _ := strconv.Atoi(os.Getenv("L1SP_SOAK"))
	for seed := range uint64(seeds * max(soak, 1)) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, seed, rand.New(rand.NewPCG(seed, 24))) })
	}
}

func randomRule(rng *rand.Rand, polygons []geom.Polygon) floor.Area {
	factors := []float64{0.25, 0.3, 1, 1, 1, 2, 3, 7}
	a := floor.Area{Polygons: polygons, Factor: factors[rng.IntN(len(factors))]}
	if rng.IntN(5) < 2 {
		a.OneWay = floor.Direction(1 + rng.IntN(4))
	}
	return a
}

// pitch is the distance between the lines on which the borders of a lattice's site lie.
const pitch = 3

func randomLatticeSite(rng *rand.Rand) *site {
	columns, rows := 6+rng.IntN(8), 6+rng.IntN(8)
	box := func(most int) geom.Ring {
		x, y := rng.IntN(columns), rng.IntN(rows)
		right, top := min(x+1+rng.IntN(most), columns), min(y+1+rng.IntN(most), rows)
		return rect(float64(pitch*x), float64(pitch*y), float64(pitch*right), float64(pitch*top))
	}
	s := &site{size: pt(float64(pitch*columns), float64(pitch*rows)), open: rng.IntN(6) == 0}
	for range rng.IntN(12) {
		s.obstacles = append(s.obstacles, box(2))
	}
	for i := range 1 + rng.IntN(8) {
		rings := []geom.Ring{box(2 + rng.IntN(9))}
		if rng.IntN(4) == 0 {
			rings = append(rings, box(3), box(3))
		}
		s.areas = append(s.areas, randomRule(rng, polygonOf(rings...)))
		s.closed = append(s.closed, i > 0 && rng.IntN(5) == 0)
	}
	return s
}

// A lattice has a node at each corner of each free unit square, so that no way passes a contact.
// It reaches past the site by a margin.
type lattice struct {
	columns, rows int
	graph         bruteGraph
	free          []bool
}

const margin = 2

func newLattice(s *site) *lattice {
	l := &lattice{columns: int(s.size.X) + 2*margin, rows: int(s.size.Y) + 2*margin}
	l.graph, l.free = make(bruteGraph, 4*l.columns*l.rows), make([]bool, l.columns*l.rows)
	corner := func(c int) geom.Point { return pt(float64(c%2), float64(c/2)) }
	for square := range l.free {
		centre := pt(float64(square%l.columns-margin)+0.5, float64(square/l.columns-margin)+0.5)
		if l.free[square] = s.factorAt(centre, geom.Point{}) < inf; !l.free[square] {
			continue
		}
		for c := range 4 {
			for _, d := range [...]int{c ^ 1, c ^ 2} {
				l.graph[4*square+c] = append(l.graph[4*square+c], bruteArc{4*square + d, s.factorAt(centre, corner(d).Sub(corner(c)))})
			}
		}
		weld := func(other, c, d int) {
			if l.free[other] {
				l.graph[4*square+c] = append(l.graph[4*square+c], bruteArc{head: 4*other + d})
				l.graph[4*other+d] = append(l.graph[4*other+d], bruteArc{head: 4*square + c})
			}
		}
		if square%l.columns > 0 {
			weld(square-1, 0, 1)
			weld(square-1, 2, 3)
		}
		if square >= l.columns {
			weld(square-l.columns, 0, 2)
			weld(square-l.columns, 1, 3)
		}
	}
	return l
}

func (l *lattice) nodesAt(p geom.Point, cost float64) (nodes bruteQueue) {
	for c := range 4 {
		if square := (int(p.Y)+margin-c/2)*l.columns + int(p.X) + margin - c%2; l.free[square] {
			nodes = append(nodes, bruteArc{4*square + c, cost})
		}
	}
	return nodes
}

func (l *lattice) costAt(costs []float64, p geom.Point) float64 {
	least := math.NaN()
	for _, node := range l.nodesAt(p, 0) {
		if !(least < costs[node.head]) {
			least = costs[node.head]
		}
	}
	return least
}

func (l *lattice) allCosts(points []geom.Point) (all []float64) {
	for _, from := range points {
		starts := l.nodesAt(from, 0)
		free, costs := len(starts) > 0, l.graph.costs(starts)
		for _, to := range points {
			if all = append(all, l.costAt(costs, to)); !free {
				all[len(all)-1] = math.NaN()
			}
		}
	}
	return all
}

func (s *site) latticePoints(rng *rand.Rand, n int) (points []geom.Point) {
	for range n {
		points = append(points, pt(float64(rng.IntN(int(s.size.X)+3)-1), float64(rng.IntN(int(s.size.Y)+3)-1)))
	}
	return points
}

func TestCostsAndPathsMatchTheLattice(t *testing.T) {
	tables, outers := 0, 0
	eachSeed(t, 48, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := randomLatticeSite(rng)
		file, warnings := choiceOf(seed).built(t, s.domain(), s.areas, build.Options{})
		require.Empty(t, warnings)
		points := s.latticePoints(rng, 14)
		if requireCosts(t, file, s.closed, points, newLattice(s).allCosts(points), func(pair geom.Pair, style query.PathStyle, cost float64, path []geom.Point) {
			s.requirePath(t, pair, cost, path)
			for i, p := range path[1:] {
				require.True(t, style == query.Taut || p.X == path[i].X || p.Y == path[i].Y, "a slant in %v", path)
			}
		}) {
			tables++
		}
		if file.Has(outerPrefix + "info") {
			outers++
		}
	})
	require.Positive(t, tables, "no table answered")
	require.Positive(t, outers, "no outer index answered")
}

// The same sites, turned and moved so that no coordinate is exact, have the same costs.
func TestTurnedSitesMatchTheLattice(t *testing.T) {
	eachSeed(t, 16, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := randomLatticeSite(rng)
		angle := 1 + 88*rng.Float64()
		sin, cos := math.Sincos(angle * math.Pi / 180)
		turn := func(p *geom.Point) { *p = pt(p.X*cos-p.Y*sin+1000.1, p.X*sin+p.Y*cos-77.7) }
		d, areas := s.domain(), slices.Clone(s.areas)
		if d.Polygons, d.Blocked = clonePolygons(d.Polygons), clonePolygons(d.Blocked); len(d.Polygons) == 0 {
			return
		}
		eachPoint(slices.Concat(d.Polygons, d.Blocked), turn)
		for i := range areas {
			areas[i].Polygons = clonePolygons(areas[i].Polygons)
			eachPoint(areas[i].Polygons, turn)
		}
		var opt build.Options
		opt.Rotate = angle
		file, warnings := choiceOf(seed).built(t, d, areas, opt)
		require.Empty(t, warnings)
		points := s.latticePoints(rng, 12)
		want := newLattice(s).allCosts(points)
		eachPoint(polygonOf(points), turn)
		requireCosts(t, file, s.closed, points, want, func(geom.Pair, query.PathStyle, float64, []geom.Point) {})
	})
}

func TestZonesMatchTheLattice(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := randomLatticeSite(rng)
		file, _ := choiceOf(seed).built(t, s.domain(), s.areas, build.Options{})
		_, solver := solverOf(t, file, s.closed, accel.None)
		l := newLattice(s)
		from := floor.Sources{Way: floor.Way(rng.IntN(2))}
		if from.Way == floor.Inward {
			l.graph = l.graph.reversed()
		}
		// Costs jump only on lines through borders and sources, and the probes lie on neither.
		var starts bruteQueue
		for range 1 + rng.IntN(4) {
			at := pt(float64(pitch*rng.IntN(int(s.size.X)/pitch)+rng.IntN(2)), float64(pitch*rng.IntN(int(s.size.Y)/pitch)+rng.IntN(2)))
			cost := float64(rng.IntN(3) * rng.IntN(8))
			from.Points, starts = append(from.Points, floor.Source{At: at, End: at, Cost: cost}), append(starts, l.nodesAt(at, cost)...)
		}
		costs := l.graph.costs(starts)
		limits := []float64{3.021, 9.013, 21.017, 44.019}
		dearest, cutOff := 0.0, false
		for _, beyond := range []bool{false, !s.open} {
			zones, err := solver.Zones(t.Context(), from, limits, beyond, 1)
			require.NoError(t, err)
			for x := 2.0; x < s.size.X; x += pitch {
				for y := 2.0; y < s.size.Y; y += pitch {
					cost := l.costAt(costs, pt(x, y))
					for i, limit := range limits {
						want := !beyond && cost <= limit || beyond && cost > limit
						require.Equal(t, want, inPolygons(zones[i].Polygons, pt(x, y)), "%v %v costs %v, limit %v, beyond %v, %v", x, y, cost, limit, beyond, from)
					}
					if cutOff = cutOff || cost == inf; cost < inf {
						dearest = max(dearest, cost)
					}
				}
			}
		}
		if !s.open && dearest > 0 {
			requireFarthest(t, solver, from, dearest, cutOff)
		}
	})
}

// requireFarthest holds the farthest point to its own cost, and to the greatest of some probes.
func requireFarthest(t *testing.T, s floor.Solver, from floor.Sources, dearest float64, cutOff bool) {
	t.Helper()
	far, err := s.Farthest(t.Context(), from)
	require.NoError(t, err)
	require.GreaterOrEqual(t, far.JoinedDistance, dearest-1e-6)
	require.True(t, !cutOff || far.Distance == inf)
	for at, want := range map[geom.Point]float64{far.At: far.Distance, far.JoinedAt: far.JoinedDistance} {
		least, cost := inf, []float64{0}
		for _, source := range from.Points {
			s.Costs([]geom.Pair{[...]geom.Pair{{S: source.At, T: at}, {S: at, T: source.At}}[from.Way]}, cost)
			if source.Cost+cost[0] < least {
				least = source.Cost + cost[0]
			}
		}
		require.True(t, want == least || math.Abs(want-least) < 1e-4, "%v costs %v, not %v, from %v", at, least, want, from)
	}
}

func TestCellsMatchASearchOfTheGrid(t *testing.T) {
	eachSeed(t, 24, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := randomLatticeSite(rng)
		s.open = false
		g := &grid.Grid{Width: int(s.size.X), Height: int(s.size.Y)}
		cellAt := func(i int) geom.Point { return pt(float64(i%g.Width), float64(i/g.Width)) }
		centre := func(p geom.Point) geom.Point { return p.Add(pt(0.5, 0.5)) }
		for i := range g.Width * g.Height {
			g.Free = append(g.Free, (&site{size: s.size, obstacles: s.obstacles}).factorAt(centre(cellAt(i)), geom.Point{}) < inf)
		}
		areas := slices.Clone(s.areas)
		for i := range areas {
			areas[i].Polygons = clonePolygons(areas[i].Polygons)
			eachPoint(areas[i].Polygons, func(p *geom.Point) { *p = p.Sub(pt(0.5, 0.5)) })
		}
		stepCost := func(a, move geom.Point) float64 {
			return (s.factorAt(centre(a), move) + s.factorAt(centre(a.Add(move)), move)) / 2
		}
		graph := make(bruteGraph, len(g.Free))
		for i := range graph {
			for _, move := range []geom.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
				if cost := stepCost(cellAt(i), move); cost < inf {
					graph[i] = append(graph[i], bruteArc{i + int(move.X) + int(move.Y)*g.Width, cost})
				}
			}
		}
		var cells []int
		var points []geom.Point
		for range 200 {
			if i := rng.IntN(len(graph)); len(cells) < 10 && s.factorAt(centre(cellAt(i)), geom.Point{}) < inf {
				cells, points = append(cells, i), append(points, cellAt(i))
			}
		}
		var want []float64
		for _, from := range cells {
			costs := graph.costs(bruteQueue{{head: from}})
			for _, to := range cells {
				want = append(want, costs[to])
			}
		}
		file, _ := choiceOf(seed).built(t, geom.Domain{}, areas, build.Options{Cells: g, Columns: g.Width, Rows: g.Height, CellSize: 1})
		requireCosts(t, file, s.closed, points, want, func(_ geom.Pair, _ query.PathStyle, cost float64, path []geom.Point) {
			for i, to := range path[1:] {
				if length := path[i].L1(to); length > 0 {
					move := pt((to.X-path[i].X)/length, (to.Y-path[i].Y)/length)
					require.Zero(t, move.X*move.Y)
					for at := path[i]; at != to; at = at.Add(move) {
						require.Equal(t, stepCost(path[i], move), stepCost(at, move), "%v", path)
					}
					cost -= length * stepCost(path[i], move)
				}
			}
			require.InDelta(t, 0, cost, 1e-6)
		})
		if len(cells) == 0 {
			return
		}

		_, solver := solverOf(t, file, s.closed, accel.None)
		from := floor.Sources{Points: []floor.Source{{At: points[0], End: points[0], Cost: 2}}, Way: floor.Inward}
		within, dearest := 0.0, 0.0
		for _, cost := range graph.reversed().costs(bruteQueue{{cells[0], 2}}) {
			if cost <= 14+1e-9 {
				within++
			}
			if cost < inf {
				dearest = max(dearest, cost)
			}
		}
		zones, err := solver.Zones(t.Context(), from, []float64{14}, false, 1)
		require.NoError(t, err)
		require.Equal(t, within, zones[0].Area)
		requireFarthest(t, solver, from, dearest, false)
	})
}
