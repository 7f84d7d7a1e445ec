package test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

// A scene is a map and the points between which a property is tried.
type scene struct {
	domain geom.Domain
	within []geom.Polygon
	points []geom.Point
}

func (sc scene) String() string {
	text := fmt.Sprintf("obstacles: %v\n%spoints: %v", sc.domain.Obstacles, mapgen.WKT(sc.domain), sc.points)
	if sc.within != nil {
		text += fmt.Sprintf("\nwithin:\n%s", mapgen.WKT(geom.Domain{Polygons: sc.within}))
	}
	return text
}

// moved returns the scene with move applied to its map and its points.
func (sc scene) moved(move func(geom.Point) geom.Point) scene {
	moved := scene{domain: mapgen.Transform(sc.domain, move)}
	for _, p := range sc.points {
		moved.points = append(moved.points, move(p))
	}
	return moved
}

// A family is a kind of small random map.
type family struct {
	name string
	draw func(*rand.Rand) geom.Domain
}

func smallGrid(rng *rand.Rand) mapgen.Cells {
	return mapgen.Grid(rng, 3+rng.IntN(9), 3+rng.IntN(9), 0.1+0.35*rng.Float64())
}

var (
	grids = []family{
		{"grid", func(rng *rand.Rand) geom.Domain { return smallGrid(rng).Domain() }},
		{"tiles", func(rng *rand.Rand) geom.Domain { return smallGrid(rng).Tiles() }},
	}
	towns = []family{
		{"town", func(rng *rand.Rand) geom.Domain { return mapgen.Town(rng.Uint64(), 2+rng.IntN(9), 4+rng.IntN(4)) }},
	}
	boxes     = lattices("boxes", mapgen.Boxes)
	diamonds  = lattices("diamonds", mapgen.Diamonds)
	triangles = lattices("triangles", mapgen.Triangles)
	tangles   = lattices("tangles", mapgen.Tangles)

	rectilinear = slices.Concat(grids, boxes)
	onLattice   = slices.Concat(rectilinear, diamonds, triangles, tangles)
	everyFamily = slices.Concat(onLattice, towns)
	openPlane   = slices.Concat([]family{boxes[mapgen.Plane], diamonds[mapgen.Plane], triangles[mapgen.Plane], tangles[mapgen.Plane]}, towns)
)

// offLattice holds maps whose coordinates use many digits.
var offLattice = []family{
	// Contacts turn into overlaps and into gaps of about a hundred tolerances.
	{"thin-gaps", func(rng *rand.Rand) geom.Domain {
		d := rectilinear[rng.IntN(len(rectilinear))].draw(rng)
		for _, ring := range mapgen.Rings(d) {
			nudge := shift(geom.Point{X: 0x1p-20 * float64(rng.IntN(3)-1), Y: 0x1p-20 * float64(rng.IntN(3)-1)})
			for i, p := range ring {
				ring[i] = nudge(p)
			}
		}
		return d
	}},
	{"general-position", func(rng *rand.Rand) geom.Domain {
		return mapgen.Transform(tangles[rng.IntN(len(tangles))].draw(rng), func(p geom.Point) geom.Point {
			return geom.Point{X: p.X + rng.Float64(), Y: p.Y + rng.Float64()}
		})
	}},
}

// lattices returns a family for each layout, in the order of the layouts.
func lattices(name string, shape mapgen.Shape) []family {
	var families []family
	for layout, place := range []string{mapgen.Room: "room", mapgen.Plane: "plane", mapgen.Islands: "islands"} {
		families = append(families, family{name + "-" + place, func(rng *rand.Rand) geom.Domain {
			most := 14
			if mapgen.Layout(layout) == mapgen.Islands {
				most = 5
			}
			return mapgen.Lattice(rng, 6+rng.IntN(12), 1+rng.IntN(most), shape, mapgen.Layout(layout))
		}})
	}
	return families
}

// forSeeds runs a subtest for each of n seeds, or of more in a soak, and stops
// at the first that fails.
func forSeeds(t *testing.T, n int, test func(*testing.T, *rand.Rand)) {
	if soak := os.Getenv("L1SP_SOAK"); soak != "" {
		factor, err := strconv.Atoi(soak)
		require.NoError(t, err, "L1SP_SOAK")
		require.Positive(t, factor, "L1SP_SOAK")
		n *= factor
	}
	for seed := range uint64(n) {
		if !t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 1))) }) {
			return
		}
	}
}

// forScenes runs test on scenes of each family, with the given number of points.
func forScenes(t *testing.T, families []family, seeds, points int, test func(*testing.T, *rand.Rand, scene)) {
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			forSeeds(t, seeds, func(t *testing.T, rng *rand.Rand) {
				d := f.draw(rng)
				test(t, rng, scene{domain: d, points: mapgen.Points(rng, d, points)})
			})
		})
	}
}

// holdsOn tries a property on scenes of each family.
func holdsOn(t *testing.T, families []family, seeds, points int, p property) {
	forScenes(t, families, seeds, points, func(t *testing.T, _ *rand.Rand, sc scene) { holds(t, sc, p) })
}
