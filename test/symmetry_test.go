package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/oracle"
)

func shift(by geom.Point) func(geom.Point) geom.Point {
	return func(p geom.Point) geom.Point { return geom.Point{X: p.X + by.X, Y: p.Y + by.Y} }
}

func turn(degrees float64) func(geom.Point) geom.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return func(p geom.Point) geom.Point { return geom.Point{X: p.X*cos - p.Y*sin, Y: p.X*sin + p.Y*cos} }
}

// distancesFollow says that the changed scene, built under s, has the
// original's true distances times scale.
func distancesFollow(s setup, scale float64, change func(scene) scene) property {
	return withOracle(func(sc scene, space *oracle.Space) error {
		want := space.Distances(sc.points)
		for i := range want {
			want[i] *= scale
		}
		changed := change(sc)
		if err := s.gives(changed, want, oracle.Tolerance(changed.domain)); err != nil {
			return fmt.Errorf("%w\n%v\nwhich is a change of", err, changed)
		}
		return nil
	})
}

func distancesSurvive(s setup, move func(geom.Point) geom.Point) property {
	return distancesFollow(s, 1, func(sc scene) scene { return sc.moved(move) })
}

// restated shuffles polygons and holes, and gives each ring another start, a
// random direction and at times a closing point.
func restated(sc scene) scene {
	rng := rand.New(rand.NewPCG(uint64(len(sc.points)), 2))
	sc = sc.moved(shift(geom.Point{}))
	shuffle(rng, sc.domain.Polygons)
	for _, polygon := range sc.domain.Polygons {
		shuffle(rng, polygon.Rings[1:])
		for i, ring := range polygon.Rings {
			start := rng.IntN(len(ring))
			ring = slices.Concat(ring[start:], ring[:start+rng.IntN(2)])
			if rng.IntN(2) == 0 {
				slices.Reverse(ring)
			}
			polygon.Rings[i] = ring
		}
	}
	return sc
}

func shuffle[E any](rng *rand.Rand, list []E) {
	rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

func TestOrderAndDirectionOfRingsDoNotMatter(t *testing.T) {
	holdsOn(t, everyFamily, 5, 24, distancesFollow(setup{}, 1, restated))
}

func TestDistancesFollowExactMoves(t *testing.T) {
	for name, move := range map[string]func(geom.Point) geom.Point{
		"translate": shift(geom.Point{X: 612300, Y: -5734100.25}),
		"mirror-x":  func(p geom.Point) geom.Point { return geom.Point{X: -p.X, Y: p.Y} },
		"mirror-y":  func(p geom.Point) geom.Point { return geom.Point{X: p.X, Y: -p.Y} },
		"swap-axes": func(p geom.Point) geom.Point { return geom.Point{X: p.Y, Y: p.X} },
	} {
		t.Run(name, func(t *testing.T) { holdsOn(t, everyFamily, 4, 24, distancesSurvive(setup{}, move)) })
	}
}

func TestDistancesFollowScale(t *testing.T) {
	for _, scale := range []float64{0x1p-20, 0x1p20} {
		scaled := func(sc scene) scene {
			return sc.moved(func(p geom.Point) geom.Point { return geom.Point{X: p.X * scale, Y: p.Y * scale} })
		}
		t.Run(fmt.Sprint(scale), func(t *testing.T) { holdsOn(t, everyFamily, 2, 24, distancesFollow(setup{}, scale, scaled)) })
	}
}

// Rounding opens or overlaps a contact between a corner and a slanted wall by
// far less than the tolerance. These maps have no ring without area, which
// rounding would give some.
var roundable = slices.Concat(rectilinear, diamonds, towns)

func TestContactsSurviveDecimalCoordinates(t *testing.T) {
	decimal := func(sc scene) scene {
		return sc.moved(func(p geom.Point) geom.Point { return geom.Point{X: p.X/10 + 7.3, Y: p.Y/10 - 0.7} })
	}
	holdsOn(t, roundable, 6, 24, distancesFollow(setup{}, 0.1, decimal))
}

func TestRotateUndoesATurn(t *testing.T) {
	forScenes(t, roundable, 8, 24, func(t *testing.T, rng *rand.Rand, sc scene) {
		degrees := []float64{29, -45, 90, 180, 720*rng.Float64() - 360}[rng.IntN(5)]
		t.Log("turned by", degrees)
		holds(t, sc, distancesSurvive(setup{Options: repair.Options{Rotate: degrees}}, turn(degrees)))
	})
}
