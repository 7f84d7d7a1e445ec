package space

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

func foundTraps(l *Locator) (traps []TrapID) {
	for _, c := range l.found {
		traps = append(traps, c.trap)
	}
	slices.Sort(traps)
	return slices.Compact(traps)
}

// The points lie at corners and on walls, and about as far from those as the tolerance reaches.
func TestCascadeFindsAllWithinTheTolerance(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	maps := []geom.Domain{mapgen.Town(1, 60, 8)}
	for shape := range mapgen.Shape(4) {
		maps = append(maps, mapgen.Lattice(rng, 30, 12, shape, mapgen.Plane))
	}
	for _, family := range []mapgen.Family{mapgen.Comb, mapgen.Crowd, mapgen.Shelves} {
		d, _ := family(100)
		maps = append(maps, d)
	}
	// The walls of these shelves lean, and are still nearly in line.
	shelves, _ := mapgen.Shelves(100)
	maps = append(maps, mapgen.Transform(shelves, func(p geom.Point) geom.Point { return geom.Point{X: p.X + 2e-5*p.Y, Y: p.Y} }))
	for i, d := range maps {
		s := spaceOf(t, d)
		plain, all := Locator{Space: s, Plain: true}, Locator{Space: s}
		for k := range 1000 {
			at := pointIn(rng, s, TrapID(rng.IntN(len(s.Parent))))
			if wall := s.Walls[at.Trap.Inner()+WallID(k&1)]; k%3 > 0 {
				at.X, at.Y = wall.X, []int64{wall.Lo, wall.Hi, at.Y}[rng.IntN(3)]
			}
			x, y := float64(at.X)+s.tolerance*rng.NormFloat64()/2, float64(at.Y)+s.tolerance*rng.NormFloat64()/2
			plain.collect(x, y)
			all.x, all.y, all.radius, all.found = x, y, s.tolerance, nil
			for trap := range TrapID(len(s.Parent)) {
				all.try(trap)
			}
			require.Equal(t, foundTraps(&all), foundTraps(&plain), "map %d, (%v, %v)", i, x, y)
		}
		require.True(t, s.cascade.Settled())
	}
}
