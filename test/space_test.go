package test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func TestWithinCutsFreeSpace(t *testing.T) {
	forScenes(t, onLattice, 8, 20, func(t *testing.T, rng *rand.Rand, sc scene) {
		cut := mapgen.Lattice(rng, 14, 1+rng.IntN(3), mapgen.Shape(rng.IntN(4)), mapgen.Islands)
		sc.within = cut.Polygons
		sc.points = append(sc.points, mapgen.Points(rng, cut, 16)...)
		holds(t, sc, distancesAreTrue)
	})
}

func TestClearanceOnGridsIsBreadthFirstSearch(t *testing.T) {
	t.Parallel()
	forSeeds(t, 30, func(t *testing.T, rng *rand.Rand) {
		cells := mapgen.Grid(rng, 4+rng.IntN(14), 4+rng.IntN(14), 0.1+0.3*rng.Float64())
		centres := cells.Centres()
		shuffle(rng, centres)
		sc := scene{domain: readGrid(t, cells), points: centres[:min(40, len(centres))]}
		if rng.IntN(2) == 0 {
			sc.domain = cells.Tiles()
		}
		// The traveller has 0.0001 of play to each side, and gains at most twice that in a cell.
		play := 0.0002 * float64(len(centres))
		narrow := setup{Options: repair.Options{Reach: geom.Point{X: 0.4999, Y: 0.4999}}}
		require.NoError(t, narrow.gives(sc, gridOracle(cells).Moves(sc.points), play), "%s", cells.MovingAI())
	})
}

// grown adds to obstacles in the open plane all that a square of reach r covers
// as it slides along their edges: a square at each vertex, and what its two
// diagonals sweep.
func grown(d geom.Domain, r float64) geom.Domain {
	polygons := slices.Clone(d.Polygons)
	for _, polygon := range d.Polygons {
		if oracle.New(geom.Domain{Polygons: []geom.Polygon{polygon}}).Empty() {
			continue
		}
		ring := polygon.Rings[0]
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			covered := []geom.Ring{mapgen.Rectangle(a.X-r, a.Y-r, a.X+r, a.Y+r)}
			for _, dy := range []float64{-r, r} {
				on, back := shift(geom.Point{X: r, Y: dy}), shift(geom.Point{X: -r, Y: -dy})
				covered = append(covered, geom.Ring{on(a), on(b), back(b), back(a)})
			}
			for _, ring := range covered {
				polygons = append(polygons, geom.Polygon{Rings: []geom.Ring{ring}})
			}
		}
	}
	return geom.Domain{Polygons: polygons, Obstacles: true}
}

func TestClearanceGrowsObstacles(t *testing.T) {
	t.Parallel()
	forSeeds(t, 18, func(t *testing.T, rng *rand.Rand) {
		d := mapgen.Lattice(rng, 12, 2+rng.IntN(4), mapgen.Shape(rng.IntN(3)), mapgen.Plane)
		r := []float64{0.25, 0.5, 1}[rng.IntN(3)]
		t.Log("clearance", r)
		points := append(mapgen.Points(rng, grown(d, r), 40), mapgen.FarPoints(rng, d, 4)...)
		holds(t, scene{domain: d, points: points}, func(sc scene) error {
			space := oracle.New(grown(sc.domain, r))
			return setup{Options: repair.Options{Reach: geom.Point{X: r, Y: r}}}.gives(sc, space.Distances(sc.points), space.Tolerance)
		})
	})
}
