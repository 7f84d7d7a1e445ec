package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/space"
	"l1sp/internal/testkit/mapgen"
)

var styles = []Style{Taut, Axis, FewestBends}

// A fixture is a built map, whose core a test may damage.
type fixture struct {
	core  *core.Core
	roles *engine.Roles
	open  bool
}

func newFixture(t *testing.T, d geom.Domain) fixture { return newFixtureWithout(t, d, accel.None) }

func newFixtureWithout(t *testing.T, d geom.Domain, off accel.IDs) fixture {
	file, _, err := build.Build(t.Context(), d, build.Options{})
	require.NoError(t, err)
	c, err := core.Open(file, accel.NewSet(off))
	require.NoError(t, err)
	roles, err := build.OpenRoles(file, c, c.Space.Raster)
	require.NoError(t, err)
	return fixture{c, roles, file.Info.Open}
}

func (f fixture) atlas() *Atlas { return NewAtlas(f.core.Space, f.open) }

func (f fixture) tracer(t *testing.T, a *Atlas) *Tracer {
	searcher, err := f.roles.Pairs[engine.Auto](nil)
	assert.NoError(t, err)
	walker, err := f.roles.Paths()
	assert.NoError(t, err)
	walls, err := f.core.CutLineWalls()
	assert.NoError(t, err)
	return a.Tracer(f.core, walls, walker, searcher)
}

// traceAlone returns the path of a pair that is planned on its own.
func (t *Tracer) traceAlone(from, to *locate.Point, style Style) (path []Point, ok bool) {
	t.Plan([]locate.Pair{{From: *from, To: *to}}, style)
	_, path, ok = t.Trace(0)
	return path, ok
}

// endAt returns the end at a free point of the map.
func (f fixture) endAt(t *testing.T, p geom.Point) *locate.Point {
	s := f.core.Space
	locator := space.Locator{Space: s}
	places := locator.Near(nil, (p.X-s.Origin.X)*s.Scale, (p.Y-s.Origin.Y)*s.Scale, 0)
	require.NotEmpty(t, places, "%v is not free", p)
	return &locate.Point{Places: places}
}

// randomEnds returns ends in the middle of random trapezoids.
func (f fixture) randomEnds(rng *rand.Rand, n int) []*locate.Point {
	ends := make([]*locate.Point, n)
	for i := range ends {
		trap := space.TrapID(rng.IntN(len(f.core.Space.Parent)))
		left, right := f.core.Space.Sides(trap)
		middle := space.Place{X: (left.X + right.X) / 2, Y: (left.Lo + left.Hi + right.Lo + right.Hi) / 4, Trap: trap}
		ends[i] = &locate.Point{Places: []space.Place{middle}}
	}
	return ends
}

// hall returns a hall 1,000 long and 10 high over a floor of so many vertices. If looped,
// it is a part of a corridor, and otherwise of pockets.
func hall(vertices int, floor func(i int, x float64) float64, looped bool) geom.Domain {
	var ring geom.Ring
	for i := range vertices {
		x := 1000 * float64(i) / float64(vertices-1)
		ring = append(ring, geom.Point{X: x, Y: floor(i, x)})
	}
	rings := []geom.Ring{append(ring, geom.Point{X: 1000, Y: 10}, geom.Point{Y: 10})}
	if looped {
		rings = []geom.Ring{append(ring, geom.Point{X: 1000, Y: 20}, geom.Point{Y: 20}), mapgen.Rectangle(1, 10, 999, 19)}
	}
	return geom.Domain{Polygons: []geom.Polygon{{Rings: rings}}}
}

// The work is counted in the hourglasses of the sleeve and the vertices that go into the funnel.
func TestAStraightPathPassesALongWallInFewSteps(t *testing.T) {
	const vertices, fewSteps = 20_000, 120
	for name, c := range map[string]struct {
		floor    func(i int, x float64) float64
		from, to geom.Point
	}{
		"saw": {func(i int, _ float64) float64 { return float64(i % 2) }, geom.Point{X: 3, Y: 5}, geom.Point{X: 990, Y: 5}},
		// Every vertex of this floor pushes the traveller from the start.
		"arc": {func(_ int, x float64) float64 { return 5 * math.Sin(x/700) }, geom.Point{X: 3, Y: 2}, geom.Point{X: 990, Y: 9.9}},
	} {
		for _, looped := range []bool{false, true} {
			f := newFixture(t, hall(vertices, c.floor, looped))
			tracer := f.tracer(t, f.atlas())
			for _, style := range styles {
				path, ok := tracer.traceAlone(f.endAt(t, c.from), f.endAt(t, c.to), style)
				require.True(t, ok)
				assert.LessOrEqual(t, len(path), 3, name)
				steps := len(tracer.sleeve.hourglasses) + len(tracer.stringPuller.vertices)
				assert.Less(t, steps, fewSteps, "%s in style %d", name, style)
			}
		}
	}
}

func TestAShortPathPreparesLittle(t *testing.T) {
	town, crossings := mapgen.StreetGrid(12)
	f := newFixture(t, town)
	a := f.atlas()
	_, ok := f.tracer(t, a).traceAlone(f.endAt(t, crossings[5*12+5]), f.endAt(t, crossings[6*12+6]), Taut)
	require.True(t, ok)
	assert.Positive(t, a.regions.made())
	assert.Less(t, a.regions.made(), len(a.regions.values)/3)
}

func TestPathsDependOnNeitherCachesNorGoroutines(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, d := range []geom.Domain{mapgen.Town(1, 60, 8), mapgen.Grid(rng, 30, 30, 0.25).Domain()} {
		f := newFixture(t, d)
		ends := f.randomEnds(rng, 200)
		trace := func(tracer *Tracer, i int) (points []xy) {
			path, ok := tracer.traceAlone(ends[i-1], ends[i], styles[i%len(styles)])
			assert.True(t, ok)
			for _, p := range path {
				points = append(points, p.xy())
			}
			return points
		}
		want := make([][]xy, len(ends))
		for i := 1; i < len(ends); i++ {
			want[i] = trace(f.tracer(t, f.atlas()), i)
		}
		shared := f.atlas()
		var group sync.WaitGroup
		for range 4 {
			order := rng.Perm(len(ends) - 1)
			group.Go(func() {
				tracer := f.tracer(t, shared)
				for _, i := range slices.Concat(order, order) {
					assert.Equal(t, want[i+1], trace(tracer, i+1))
				}
			})
		}
		group.Wait()
	}
}

// The damage here is of the kinds that the checks of a file cannot see.
func TestDamageNeitherPanicsNorHangs(t *testing.T) {
	lost := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := mapgen.Town(seed, 12, 6)
		if seed%2 == 0 {
			d = mapgen.Grid(rng, 12, 12, 0.25).Domain()
		}
		f := newFixture(t, d)
		s, ends := f.core.Space, f.randomEnds(rng, 40)
		for range 1 + rng.IntN(12) {
			region := &s.Regions[rng.IntN(len(s.Regions))]
			w, other := space.WallID(rng.IntN(len(s.Walls))), s.Walls[rng.IntN(len(s.Walls))]
			switch cutLine := space.CutLineID(rng.IntN(s.CutLines)); rng.IntN(5) {
			case 0:
				region.From = cutLine
			case 1:
				region.To = cutLine
			case 2:
				s.Walls[w].Lo, s.Walls[w].Hi = other.Lo, other.Hi
			case 3:
				if other.X != s.Walls[w.Opposite()].X {
					s.Walls[w].X = other.X
				}
			case 4:
				for i := range min(3, len(f.core.Bands)) {
					band := &f.core.Bands[(int(w)+i)%len(f.core.Bands)]
					band.Ends[space.Right] = max(cutLine, band.Ends[space.Right])
				}
			}
		}
		tracer := f.tracer(t, f.atlas())
		for i := 1; i < len(ends); i++ {
			for _, style := range styles {
				if _, ok := tracer.traceAlone(ends[i-1], ends[i], style); !ok {
					lost++
				}
			}
		}
	}
	assert.Positive(t, lost, "no damage was reported")
}
