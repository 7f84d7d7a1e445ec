package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// Several free points may be nearest, so the path from a point to itself says
// which one the subject took.
func snapsToNearest(reach float64) property {
	return withOracle(func(sc scene, space *oracle.Space) error {
		return setup{snap: reach}.each(sc, func(sub subject) error {
			moved := make([]geom.Point, len(sc.points))
			for i, p := range sc.points {
				gap := space.Gap(p)
				_, path := sub.Path(geom.Pair{S: p, T: p}, query.Taut, nil)
				found := len(path) > 0
				if found != (gap <= reach+space.Tolerance) || found != sub.Free(p) {
					return fmt.Errorf("%v is %v from free space, yet its path is %v and Free is %v", p, gap, path, sub.Free(p))
				}
				if moved[i] = p; !found {
					continue
				}
				if moved[i] = path[0]; !space.Free(moved[i]) || math.Abs(oracle.L1(p, moved[i])-gap) > space.Tolerance {
					return fmt.Errorf("%v moves to %v, want a free point %v away", p, moved[i], gap)
				}
			}
			return compare(sc.points, sub.table(sc.points), space.Distances(moved), space.Tolerance)
		})
	})
}

func TestSnap(t *testing.T) {
	forScenes(t, everyFamily, 6, 20, func(t *testing.T, rng *rand.Rand, sc scene) {
		sc.points = append(sc.points, mapgen.FarPoints(rng, sc.domain, 4)...)
		reach := []float64{0.3, 0.5, 1, 2.5, 1e6}[rng.IntN(5)]
		t.Log("snap", reach)
		holds(t, sc, snapsToNearest(reach))
	})
}
