package test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/engine"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

var distancesAreTrue = withOracle(func(sc scene, space *oracle.Space) error {
	return setup{}.gives(sc, space.Distances(sc.points), space.Tolerance)
})

func gridOracle(c mapgen.Cells) oracle.Grid { return oracle.Grid{W: c.W, H: c.H, Free: c.Free} }

// readGrid takes the cells through the Moving AI reader, which traces outlines.
func readGrid(t *testing.T, c mapgen.Cells) geom.Domain {
	file, err := maps.Options{}.Read("grid.map", bytes.NewReader(c.MovingAI()))
	require.NoError(t, err)
	polygons, err := file.Grid.Polygons(repair.MaxVertices)
	require.NoError(t, err)
	return geom.Domain{Polygons: polygons}
}

func TestDistancesEqualTheOracle(t *testing.T) {
	holdsOn(t, everyFamily, 20, 36, distancesAreTrue)
}

func TestMapsOffTheLattice(t *testing.T) {
	forScenes(t, offLattice, 10, 20, func(t *testing.T, _ *rand.Rand, sc scene) {
		holds(t, sc, distancesAreTrue)
		holds(t, sc, tautPathsAreTrue)
		holds(t, sc, axisPathsAreTrue)
	})
}

func TestDistancesOnLargerGrids(t *testing.T) {
	t.Parallel()
	forSeeds(t, 12, func(t *testing.T, rng *rand.Rand) {
		cells := mapgen.Grid(rng, 16+rng.IntN(16), 16+rng.IntN(16), 0.03+0.35*rng.Float64())
		if rng.IntN(4) == 0 {
			cells = mapgen.Cave(rng, 70, 60, 5)
		}
		sc := scene{domain: readGrid(t, cells), points: mapgen.Points(rng, cells.Domain(), 60)}
		require.NoError(t, setup{}.gives(sc, gridOracle(cells).Distances(sc.points), 0), "%s", cells.MovingAI())
	})
}

// These maps have enough holes for several levels of cut-lines.
var crowded = []family{
	{"grid", func(rng *rand.Rand) geom.Domain { return mapgen.Grid(rng, 28, 20, 0.03+0.2*rng.Float64()).Domain() }},
	{"boxes", func(rng *rand.Rand) geom.Domain { return scatter(rng, mapgen.Boxes) }},
	{"diamonds", func(rng *rand.Rand) geom.Domain { return scatter(rng, mapgen.Diamonds) }},
	{"triangles", func(rng *rand.Rand) geom.Domain { return scatter(rng, mapgen.Triangles) }},
	{"town", func(rng *rand.Rand) geom.Domain { return mapgen.Town(rng.Uint64(), 24, 4) }},
}

// scatter spreads small clusters of obstacles over the open plane, which leaves
// long sight lines between them.
func scatter(rng *rand.Rand, shape mapgen.Shape) geom.Domain {
	d := geom.Domain{Obstacles: true}
	for range 16 {
		by := geom.Point{X: float64(rng.IntN(40)), Y: float64(rng.IntN(40))}
		cluster := mapgen.Transform(mapgen.Lattice(rng, 9, 2, shape, mapgen.Plane), shift(by))
		d.Polygons = append(d.Polygons, cluster.Polygons...)
	}
	return d
}

func TestDistancesAmongManyHoles(t *testing.T) {
	holdsOn(t, crowded[1:], 2, 60, distancesAreTrue)
}

var methodsAreIdentical = withOracle(func(sc scene, space *oracle.Space) error {
	all, err := setup{}.subjects(sc)
	if err != nil {
		return err
	}
	scan := all[0].table(sc.points)
	for i, sub := range all[1:] {
		tolerance := 0.0
		if onTrees := i+1 < len(engines[0].methods); !onTrees {
			tolerance = space.Tolerance
		}
		if err := compare(sc.points, sub.table(sc.points), scan, tolerance); err != nil {
			return fmt.Errorf("%s against %s: %w", sub.name, all[0].name, err)
		}
	}
	return nil
})

func TestMethodsAreIdentical(t *testing.T) {
	t.Run("small", func(t *testing.T) { holdsOn(t, onLattice, 4, 70, methodsAreIdentical) })
	t.Run("crowded", func(t *testing.T) { holdsOn(t, crowded, 2, 150, methodsAreIdentical) })
	// Without divisions, this would hold the scan against the scan.
	t.Run("dividing", func(t *testing.T) {
		crowd, _ := mapgen.Crowd(48)
		for _, d := range []geom.Domain{crowd, mapgen.Town(1, 60, 5)} {
			pairs := mapgen.AllPairs(mapgen.Points(rand.New(rand.NewPCG(1, 0)), d, 250))
			file := indexes.Bytes(t, d, build.Options{Engine: "trees"})
			scan, ofScan, _ := counted(t, file, engine.Scan, pairs)
			dc, ofDC, _ := counted(t, file, engine.DC, pairs)
			require.True(t, slices.EqualFunc(scan, dc, func(a, b float64) bool { return agree(a, b, 0) }))
			require.Positive(t, ofDC.Divisions)
			require.Zero(t, ofScan.Divisions)
		}
	})
}

func TestFarPointsInTheOpenPlane(t *testing.T) {
	forScenes(t, openPlane, 10, 10, func(t *testing.T, rng *rand.Rand, sc scene) {
		sc.points = append(sc.points, mapgen.FarPoints(rng, sc.domain, 14)...)
		holds(t, sc, distancesAreTrue)
		holds(t, sc, tautPathsAreTrue)
		holds(t, sc, axisPathsAreTrue)
	})
}

func TestFreePointsEqualTheEvenOddRule(t *testing.T) {
	forScenes(t, onLattice, 6, 200, func(t *testing.T, rng *rand.Rand, sc scene) {
		for _, p := range sc.points {
			sc.points = append(sc.points, geom.Point{X: p.X + rng.Float64() - 0.5, Y: p.Y + rng.Float64() - 0.5})
		}
		sc.points = append(sc.points, geom.Point{X: math.NaN(), Y: 1})
		holds(t, sc, withOracle(func(sc scene, space *oracle.Space) error {
			want := make([]bool, len(sc.points))
			for i, p := range sc.points {
				want[i] = space.Free(p)
			}
			return setup{}.each(sc, func(sub subject) error {
				for i, p := range sc.points {
					if sub.Free(p) != want[i] {
						return fmt.Errorf("Free(%v) is %v", p, !want[i])
					}
				}
				return nil
			})
		}))
	})
}
