package core

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
)

// A testMap is a core that has been through its file, without an engine.
type testMap struct {
	*Core
	name    string
	turned  bool
	domain  geom.Domain
	file    *index.File
	sketch  *Sketch
	locator space.Locator
}

// newTestMap returns nil for a map without free space.
func newTestMap(t *testing.T, name string, d geom.Domain) *testMap {
	t.Helper()
	cut, _, err := repair.Cut(t.Context(), d, repair.Options{})
	if err != nil {
		return nil
	}
	m := testMapOf(t, name, cut)
	m.domain = d
	return m
}

func testMapOf(t *testing.T, name string, cut *repair.Decomposition) *testMap {
	t.Helper()
	free, cutLineX, _ := space.Divide(cut)
	m := &testMap{name: name, sketch: SketchOf(free, cutLineX)}
	ofSpace, err := free.Sections(t.Context(), 1, "")
	require.NoError(t, err)
	ofCore, err := m.sketch.Graph(1).Core().Sections(t.Context(), 1)
	require.NoError(t, err)
	m.file = index.New(index.Info{Tolerance: cut.Tolerance}, append(ofSpace, ofCore...))
	m.Core, err = Open(m.file, nil)
	require.NoError(t, err)
	m.locator.Space = m.Space
	return m
}

// testMaps yields small maps full of ties, contacts and slanted walls, in rooms and in the
// open plane. L1SP_SOAK multiplies their number.
func testMaps(t *testing.T, n int) iter.Seq2[*testMap, *rand.Rand] {
	soak, _ := strconv.Atoi(os.Getenv("L1SP_SOAK"))
	return func(yield func(*testMap, *rand.Rand) bool) {
		for seed := range n * max(soak, 1) {
			rng := rand.New(rand.NewPCG(uint64(seed), 7))
			d, turned := randomDomain(rng, seed), seed/18%4 == 3
			if turned {
				sin, cos := math.Sincos(rng.Float64())
				d = mapgen.Transform(d, func(p geom.Point) geom.Point { return geom.Point{X: p.X*cos - p.Y*sin, Y: p.X*sin + p.Y*cos} })
			}
			m := newTestMap(t, fmt.Sprint("seed ", seed), d)
			if m == nil {
				continue
			}
			m.turned = turned
			if !yield(m, rng) {
				return
			}
		}
	}
}

func randomDomain(rng *rand.Rand, seed int) geom.Domain {
	switch kind := seed % 6; kind {
	case 4:
		return mapgen.Grid(rng, 14, 14, 0.1+0.3*rng.Float64()).Domain()
	case 5:
		return specks(rng)
	default:
		return mapgen.Lattice(rng, 8+rng.IntN(30), 4+rng.IntN(24), mapgen.Shape(kind), mapgen.Layout(seed/6%3))
	}
}

// specks returns many small triangles on a lattice, between which run many canals.
func specks(rng *rand.Rand) geom.Domain {
	d := geom.Domain{Obstacles: true}
	for range 40 {
		x, y := rng.IntN(24), rng.IntN(24)
		var ring geom.Ring
		for range 3 {
			ring = append(ring, geom.Point{X: float64(x + rng.IntN(6)), Y: float64(y + rng.IntN(6))})
		}
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{ring}})
	}
	return d
}

func (m *testMap) endOf(at space.Place) (end End) {
	m.Room(at.Trap).SetEnd(&end, &at)
	return end
}

// randomEnds returns the ends of points in random trapezoids. Many are on a wall, or level with a node.
func (m *testMap) randomEnds(rng *rand.Rand, n int) []End {
	ends := make([]End, n)
	for i := range ends {
		at := space.Place{Trap: space.TrapID(rng.IntN(len(m.Space.Parent)))}
		left, right := m.Space.Sides(at.Trap)
		at.X = []int64{left.X, right.X, left.X + rng.Int64N(right.X-left.X)}[min(rng.IntN(5), 2)]
		floor, ceiling := space.Heights(left, right, float64(at.X))
		at.Y = space.Round(floor + rng.Float64()*(ceiling-floor))
		if len(m.G.Y) > 0 && rng.IntN(2) == 0 {
			at.Y = min(max(m.G.Y[rng.IntN(len(m.G.Y))], space.Round(floor)), space.Round(ceiling))
		}
		ends[i] = m.endOf(at)
	}
	return ends
}

// A meshSearch finds distances through the core without G: an entry walks along its cut-line
// to the mesh, or along the bands at its own height.
type meshSearch struct {
	*testMap
	mesh   *Graph
	search *graph.Search
	from   End
	dist   []int64 // by node of the mesh
}

func (m *testMap) newMeshSearch() *meshSearch {
	mesh := m.sketch.Graph(OneLevel)
	return &meshSearch{testMap: m, mesh: mesh, search: graph.NewSearch(mesh.Edges()), dist: make([]int64, len(mesh.Y))}
}

// neighbours yields the nodes next to an entry, each with the cost of the way there.
func (s *meshSearch) neighbours(e Entry) iter.Seq2[graph.NodeID, int64] {
	return func(yield func(graph.NodeID, int64) bool) {
		above, _ := s.mesh.Find(e.CutLine, e.Y)
		for v := max(above-1, s.mesh.FirstNode[e.CutLine]); v < min(above+1, s.mesh.FirstNode[e.CutLine+1]); v++ {
			yield(v, e.Cost+space.Abs(s.mesh.Y[v]-e.Y))
		}
	}
}

func (s *meshSearch) start(from End) {
	s.from = from
	for v := range s.dist {
		s.dist[v] = graph.Far
	}
	for _, e := range from {
		for root, cost := range s.neighbours(e) {
			s.search.Run(root, nil)
			for v, d := range s.search.Dist {
				s.dist[v] = min(s.dist[v], cost+d)
			}
		}
	}
}

func (s *meshSearch) to(end End) int64 {
	best := graph.Far
	for _, e := range end {
		for v, cost := range s.neighbours(e) {
			best = min(best, s.dist[v]+cost)
		}
		for _, from := range s.from {
			if s.sees(from, e.CutLine) {
				best = min(best, s.Straight(&from, &e))
			}
		}
	}
	return best
}

// sees reports whether the horizontal line through an entry meets a cut-line.
func (s *meshSearch) sees(e Entry, goal space.CutLineID) bool {
	side := space.Side(bit(goal > e.CutLine))
	for j := e.CutLine; j != goal; {
		next := j
		for _, b := range s.BandsAt()[side].Of(int(j)) {
			if b.Lo <= e.Y && e.Y <= b.Hi {
				next = b.Ends[side]
			}
		}
		if next == j {
			return false
		}
		j = next
	}
	return true
}
