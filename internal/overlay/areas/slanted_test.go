package areas

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
)

// randomSlantedSite has triangles as obstacles and as doors, boxes with rules, and halves of boxes
// with rules whose slanted border is a wall. No two of them share a coordinate by chance.
func randomSlantedSite(rng *rand.Rand) *site {
	s := &site{size: pt(40, 30)}
	point := func() geom.Point { return pt(44*rng.Float64()-2, 34*rng.Float64()-2) }
	triangle := func() geom.Ring {
		a := point()
		return geom.Ring{a, along(a, point(), 0.6), along(a, point(), 0.5)}
	}
	for range 1 + rng.IntN(3) {
		s.obstacles = append(s.obstacles, triangle())
	}
	for range rng.IntN(3) {
		s.areas, s.closed = append(s.areas, floor.Area{Polygons: polygonOf(triangle()), Factor: 1}), append(s.closed, rng.IntN(3) > 0)
	}
	for range 1 + rng.IntN(3) {
		a, b := point(), point()
		ring := rect(a.X, a.Y, b.X, b.Y)
		if rng.IntN(4) == 0 {
			s.obstacles = append(s.obstacles, geom.Ring{ring[2], ring[3], ring[0]})
			ring = ring[:3]
		}
		s.areas, s.closed = append(s.areas, randomRule(rng, polygonOf(ring))), append(s.closed, rng.IntN(8) == 0)
	}
	return s
}

// slantedCosts draws both lines through each point, corner and crossing of borders. In each box
// between those lines it joins all its corners and all crossings of its sides with borders.
func (s *site) slantedCosts(points []geom.Point) (all []float64) {
	var lines [2][]float64
	note := func(p geom.Point) { lines[0], lines[1] = append(lines[0], p.X), append(lines[1], p.Y) }
	for _, p := range points {
		note(p)
	}
	for _, ring := range s.rings() {
		eachEdge(ring, func(a, b geom.Point) {
			for _, share := range s.crossings(a, b) {
				note(along(a, b, share))
			}
		})
	}
	for axis := range lines {
		slices.Sort(lines[axis])
		lines[axis] = slices.CompactFunc(lines[axis], func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })
	}
	var graph bruteGraph
	nodes := map[geom.Point]int{}
	node := func(p geom.Point) int {
		key := pt(math.Round(p.X*1e7), math.Round(p.Y*1e7))
		if _, known := nodes[key]; !known {
			nodes[key], graph = len(graph), append(graph, nil)
		}
		return nodes[key]
	}
	for i, right := range lines[0][1:] {
		for k, top := range lines[1][1:] {
			var onBox []geom.Point
			eachEdge(rect(lines[0][i], lines[1][k], right, top), func(a, b geom.Point) {
				for _, share := range s.crossings(a, b) {
					if p := along(a, b, share); !slices.ContainsFunc(onBox, func(q geom.Point) bool { return node(p) == node(q) }) {
						onBox = append(onBox, p)
					}
				}
			})
			for _, pair := range pairsOf(onBox) {
				isDiagonal := pair.S.X != pair.T.X && pair.S.Y != pair.T.Y
				if pair.S == pair.T {
					continue
				}
				factor := s.factorOf(pair.S, pair.T)
				if (isDiagonal || len(onBox) > 4) && factor < inf {
					_, most := s.factorsOf(pair.S, pair.T)
					factor = max(factor, most)
				}
				tail, head := node(pair.S), node(pair.T)
				graph[tail] = append(graph[tail], bruteArc{head, factor * pair.S.L1(pair.T)})
			}
		}
	}
	for _, from := range points {
		costs := graph.costs(bruteQueue{{head: node(from)}})
		for _, to := range points {
			all = append(all, costs[node(to)])
		}
	}
	return all
}

func (s *site) freePoints(rng *rand.Rand, n int) (points []geom.Point) {
	for try := 0; len(points) < n && try < 100*n; try++ {
		if p := pt(s.size.X*rng.Float64(), s.size.Y*rng.Float64()); s.factorAt(p, geom.Point{}) < inf {
			points = append(points, p)
		}
	}
	return points
}

func TestSlantedWallsMatchBruteForce(t *testing.T) {
	eachSeed(t, 12, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := randomSlantedSite(rng)
		file, warnings := choiceOf(seed).built(t, s.domain(), s.areas, build.Options{})
		require.Empty(t, warnings)
		points := s.freePoints(rng, 12)
		want := s.slantedCosts(points)
		requireCosts(t, file, s.closed, points, want, func(pair geom.Pair, _ query.PathStyle, cost float64, path []geom.Point) {
			s.requirePath(t, pair, cost, path)
		})
		if len(points) == 0 {
			return
		}

		_, solver := solverOf(t, file, s.closed, accel.None)
		from := floor.Sources{Points: []floor.Source{{At: points[0], End: points[0]}}, Way: floor.Way(rng.IntN(2))}
		dearest := 0.0
		for i, p := range points[1:] {
			cost := want[[...]int{i + 1, (i + 1) * len(points)}[from.Way]]
			zones, err := solver.Zones(t.Context(), from, []float64{min(cost, 1e4) - 1e-3, min(cost, 1e4) + 1e-3}, false, 1)
			require.NoError(t, err)
			require.False(t, inPolygons(zones[0].Polygons, p), "%v costs %v", p, cost)
			require.Equal(t, cost < inf, inPolygons(zones[1].Polygons, p), "%v costs %v", p, cost)
			if cost < inf {
				dearest = max(dearest, cost)
			}
		}
		requireFarthest(t, solver, from, dearest, false)
	})
}
